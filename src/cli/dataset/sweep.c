/* Removes the temporary files that a killed run left beside its outputs.
 *
 * No lock tells a dead writer from a live one, since locks are unreliable on cluster file systems.
 * A live writer that loses its file notices (output.swept), and starts that file again. */
#include "cli/dataset/manifest.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int compare(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void sweep_folder(const char *folder, char *const *patterns, size_t count)
{
    const size_t random_part = strlen(CLI_TEMPORARY_END);
    DIR *list = opendir(*folder ? folder : ".");
    if (!list)
        return;
    for (const struct dirent *item = readdir(list); item; item = readdir(list)) {
        const size_t length = strlen(item->d_name);
        if (item->d_name[0] != '.' || length <= random_part)
            continue;
        char *pattern =
            format("%s%.*s" CLI_TEMPORARY_END, folder, (int)(length - random_part), item->d_name);
        if (bsearch(&pattern, patterns, count, sizeof *patterns, compare))
            unlinkat(dirfd(list), item->d_name, 0);
        free(pattern);
    }
    closedir(list);
}

void sweep(char *const *paths, size_t path_count)
{
    char **patterns = resize(NULL, path_count * sizeof *patterns);
    char *last = NULL; /* the folder that was swept last */
    size_t count = 0;
    for (size_t i = 0; i < path_count; i++) {
        char *pattern = temporary_pattern(paths[i]);
        if (pattern)
            patterns[count++] = pattern;
    }
    qsort(patterns, count, sizeof *patterns, compare);
    for (size_t i = 0; i < count; i++) {
        char *folder = format("%.*s", folder_length(patterns[i]), patterns[i]);
        if (!last || strcmp(folder, last) != 0)
            sweep_folder(folder, patterns, count);
        free(last);
        last = folder;
    }
    free(last);
    for (size_t i = 0; i < count; i++)
        free(patterns[i]);
    free(patterns);
}
