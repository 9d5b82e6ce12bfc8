/* Finds the tables of a dataset. */
#include "cli/manifest.h"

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
    const hamexp_status status = manifest_read(source, path);
    for (size_t i = 0; i < source->count && !status; i++) {
        entry *e = add_table(list, top, format("%s%s.txt", below, source->entries[i].name));
        e->family = source->entries[i].family;
        e->gap = source->entries[i].gap;
        e->in_manifest = true;
    }
    return status;
}

/* `below` is empty or ends with a slash.  Folders found in it join `folders`; links to folders are
 * not followed, as they may loop. */
static hamexp_status visit(table_list *list, manifest *folders, const char *top, const char *below)
{
    char *path = format("%s/%s", top, below);
    DIR *folder = opendir(path);
    hamexp_status status =
        folder ? HAMEXP_OK : fail(HAMEXP_BAD_INPUT, "%s: cannot open: %s", path, strerror(errno));
    for (const struct dirent *item; folder && !status && (item = readdir(folder));) {
        char *file = format("%s%s", path, item->d_name);
        struct stat info;
        if (item->d_name[0] != '.' && lstat(file, &info) == 0 && S_ISDIR(info.st_mode))
            manifest_add(folders, format("%s%s/", below, item->d_name));
        else if (item->d_name[0] == '.' || stat(file, &info) != 0 || !S_ISREG(info.st_mode))
            ; /* hidden, dangling, or a device or pipe */
        else if (strcmp(item->d_name, "MANIFEST") == 0)
            status = add_manifest(list, top, below, file);
        else if (hamexp_is_table(file) || access(file, R_OK) != 0)
            add_table(list, top, format("%s%s", below, item->d_name));
        free(file);
    }
    if (folder)
        closedir(folder);
    free(path);
    return status;
}

static int compare_tables(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    const int order = strcmp(a->name, b->name);
    return order ? order : b->in_manifest - a->in_manifest;
}

hamexp_status find_tables(table_list *list, const char *folder)
{
    manifest folders = {0}, *tables = &list->tables;
    hamexp_status status = HAMEXP_OK;
    *list = (table_list){0};
    if (!*folder)
        return fail(HAMEXP_BAD_INPUT, "the name of the folder is empty");
    manifest_add(&folders, format("%s", ""));
    for (size_t i = 0; i < folders.count && !status; i++)
        status = visit(list, &folders, folder, folders.entries[i].name);
    manifest_free(&folders);
    if (status || tables->count == 0)
        return status ? status : fail(HAMEXP_BAD_INPUT, "%s: holds no hamexp table", folder);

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
