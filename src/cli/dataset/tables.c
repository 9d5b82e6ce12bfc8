/* Finds the tables of a dataset. */
#include "cli/dataset/manifest.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static entry *add_table(table_list *list, const char *top, char *name)
{
    entry *e = manifest_add(&list->tables, name);
    e->path = format("%s%s%s", top, top[strlen(top) - 1] == '/' ? "" : "/", name);
    return e;
}

static hamexp_status add_manifest(table_list *list, const char *top, const char *below,
                                  const char *path)
{
    list->sources = resize(list->sources, (list->source_count + 1) * sizeof(manifest));
    manifest *source = list->sources + list->source_count++;
    hamexp_status status = manifest_read(source, path);
    if (!status)
        status = claim_input(path, "manifest");
    for (size_t i = 0; i < source->count && !status; i++) {
        entry *e = add_table(list, top, format("%s%s.txt", below, source->entries[i].name));
        e->family = source->entries[i].family;
        e->gap = source->entries[i].gap;
        e->in_manifest = true;
    }
    return status;
}

/* Links to folders are not followed, as they may loop. */
static bool is_folder(const char *path)
{
    struct stat info;
    return lstat(path, &info) == 0 && S_ISDIR(info.st_mode);
}

/* Not a dangling link, a device or a pipe. */
static bool is_file(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode);
}

/* A file that cannot be read counts as a table, so that it is reported and not passed over. */
static bool may_be_table(const char *path)
{
    return hamexp_is_table(path) || access(path, R_OK) != 0;
}

/* `below` is empty or ends with a slash.  Folders found in it join `folders`. */
static hamexp_status visit(table_list *list, manifest *folders, const char *top, const char *below)
{
    char *path = format("%s/%s", top, below);
    DIR *folder = opendir(path);
    hamexp_status status = HAMEXP_OK;
    if (!folder) {
        status = fail(HAMEXP_BAD_INPUT, "%s: cannot open: %s", path, strerror(errno));
        free(path);
        return status;
    }
    for (const struct dirent *item = readdir(folder); item && !status; item = readdir(folder)) {
        if (item->d_name[0] == '.')
            continue;
        char *file = format("%s%s", path, item->d_name);
        if (is_folder(file))
            manifest_add(folders, format("%s%s/", below, item->d_name));
        else if (strcmp(item->d_name, "MANIFEST") == 0 && is_file(file))
            status = add_manifest(list, top, below, file);
        else if (is_file(file) && may_be_table(file))
            add_table(list, top, format("%s%s", below, item->d_name));
        free(file);
    }
    closedir(folder);
    free(path);
    return status;
}

static int compare_tables(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    const int order = strcmp(a->name, b->name);
    if (order != 0 || a->in_manifest == b->in_manifest)
        return order;
    return a->in_manifest ? -1 : 1;
}

hamexp_status find_tables(table_list *list, const char *folder)
{
    manifest folders = {0};
    manifest *tables = &list->tables;
    hamexp_status status = HAMEXP_OK;
    *list = (table_list){0};
    if (!*folder)
        return fail(HAMEXP_BAD_INPUT, "the name of the folder is empty");
    manifest_add(&folders, format("%s", ""));
    for (size_t i = 0; i < folders.count && !status; i++)
        status = visit(list, &folders, folder, folders.entries[i].name);
    manifest_free(&folders);
    for (size_t i = 0; i < tables->count && !status; i++)
        status = claim_input(tables->entries[i].path, "table");
    if (status)
        return status;
    if (tables->count == 0)
        return fail(HAMEXP_BAD_INPUT, "%s: holds no hamexp table", folder);

    /* A table that is both named and found keeps the entry with the tags. */
    qsort(tables->entries, tables->count, sizeof(entry), compare_tables);
    size_t kept = 1;
    for (size_t i = 1; i < tables->count; i++) {
        entry *e = tables->entries + i;
        if (strcmp(e->name, tables->entries[kept - 1].name) != 0) {
            tables->entries[kept++] = *e;
        } else {
            free(e->name);
            free(e->path);
        }
    }
    tables->count = kept;
    return HAMEXP_OK;
}

void table_list_free(table_list *list)
{
    manifest_free(&list->tables);
    for (size_t i = 0; i < list->source_count; i++)
        manifest_free(list->sources + i);
    free(list->sources);
}
