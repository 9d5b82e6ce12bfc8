/* A manifest, and the tables of a dataset. */
#ifndef HX_CLI_DATASET_MANIFEST_H
#define HX_CLI_DATASET_MANIFEST_H

#include "cli/common/cli.h"

typedef struct {
    char *name; /* the table is NAME.txt */
    char *path; /* of the table, in a list of tables */
    long line;
    const char *family, *gap; /* NULL without the tag */
    char **words;             /* the command, its file and its options */
    int word_count;
    bool in_manifest;
} entry;

typedef struct {
    char *text, *split; /* as read; and cut into the words that the entries point to */
    size_t size;
    entry *entries;
    size_t count, capacity;
} manifest;

/* manifest.c.  Must be freed whatever the status. */
hamexp_status manifest_read(manifest *m, const char *path);
void manifest_free(manifest *m);
entry *manifest_add(manifest *m, char *name);

/* sweep.c.  Removes the temporary files of these outputs, whoever made them. */
void sweep(char *const *paths, size_t count);

/* tables.c.  The tables below a folder, and those that a MANIFEST there names, sorted by path.
 * They and the manifests are claimed as inputs. */
typedef struct {
    manifest tables; /* the names are relative to the folder */
    manifest *sources;
    size_t source_count;
} table_list;

hamexp_status find_tables(table_list *list, const char *folder);
void table_list_free(table_list *list);

#endif
