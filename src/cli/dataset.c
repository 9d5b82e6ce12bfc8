#include "cli/manifest.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Each run that starts meanwhile may sweep a file away once; see sweep.c. */
#define MOST_ATTEMPTS 1000

typedef struct {
    const invocation *call;
    const char *source, *folder;
    unsigned long shard, shards;
    manifest list;
    size_t written, current;
    int attempts; /* at the present file */
} dataset;

static hamexp_status parse_shard(dataset *d, const char *text)
{
    char *end = NULL;
    d->shards = 1;
    if (!text)
        return HAMEXP_OK;
    const bool plain = strspn(text, "0123456789/") == strlen(text) && strlen(text) < 20;
    d->shard = strtoul(text, &end, 10);
    if (end == text || *end != '/' || (d->shards = strtoul(end + 1, &end, 10), *end) || !plain ||
        d->shard >= d->shards)
        return fail(HAMEXP_BAD_INPUT, "--shard: '%s' is not I/N with I from 0 to N - 1", text);
    return HAMEXP_OK;
}

/* Makes the folders on the way to a file. */
static hamexp_status make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        struct stat info;
        *slash = '\0';
        const bool there = stat(path, &info) == 0 || mkdir(path, 0777) == 0 || errno == EEXIST;
        const hamexp_status status =
            there ? HAMEXP_OK
                  : fail(HAMEXP_BAD_OUTPUT, "%s: cannot create: %s", path, strerror(errno));
        *slash = '/';
        if (status)
            return status;
    }
    return HAMEXP_OK;
}

static char *beside_manifest(const dataset *d, const char *prefix, const char *path)
{
    const int folder = folder_length(d->source);
    if (*path == '/' || folder == 0)
        return format("%s%s%s", prefix, strcmp(path, "-") ? "" : "./", path);
    return format("%s%.*s%s", prefix, folder, d->source, path);
}

static void resolve_option(const dataset *d, const invocation *line, const char *name,
                           const char *prefix)
{
    const char *value = option_value(line, name);
    if (!value || strncmp(value, prefix, strlen(prefix)) != 0)
        return;
    char *path = beside_manifest(d, prefix, value + strlen(prefix));
    hamexp_options_set(line->options, name, path, line->ctx);
    free(path);
}

/* The limits of the command hold for each line that has none of its own. */
static hamexp_status parse_entry(invocation *line, const dataset *d, const entry *e)
{
    bool done = false;
    line->command = strcmp(e->words[0], "table") == 0 ? &table_command : &expm_command;
    line->outer = d->call;
    hamexp_status status = parse_arguments(line, e->word_count, e->words, &done);
    const char *form = option_value(line, "format");
    if (!status && (done || option_value(line, "output") ||
                    (form && strcmp(form, "text") != 0 && strcmp(form, "hex") != 0)))
        status = fail(HAMEXP_BAD_INPUT, "a dataset holds text or hex tables under their NAME, so "
                                        "no other output can be asked for");
    resolve_option(d, line, "tau", "@");
    resolve_option(d, line, "apply", "");
    return status;
}

static hamexp_status open_shared(const dataset *d, output *out, char *path)
{
    hamexp_status status = make_folders(path);
    if (!status)
        status = output_open(out, path);
    out->may_be_swept = d->attempts < MOST_ATTEMPTS;
    return status;
}

static bool again(dataset *d, const output *out)
{
    d->attempts = out->swept ? d->attempts + 1 : 0;
    return out->swept;
}

static hamexp_status build_table(dataset *d, output *out, const invocation *line, char *path)
{
    const hamexp_quantity quantity =
        line->command == &table_command ? HAMEXP_COEFFICIENTS : HAMEXP_EXPONENTIAL;
    char *source = beside_manifest(d, "", line->operands[0]);
    hamexp_matrix *matrix = NULL;
    hamexp_status status = hamexp_matrix_read(&matrix, source, line->options, line->ctx);
    if (!status)
        status = hamexp_table_is_current(path, matrix, quantity, line->options, line->ctx);
    d->current += status == HAMEXP_OK;
    if (status != HAMEXP_DIFFERENT) {
        report(status, line->ctx);
    } else if (same_file(path, source)) {
        status = fail(HAMEXP_BAD_INPUT,
                      "%s: the table would replace its own matrix; give it another name", path);
    } else if (!(status = open_shared(d, out, path))) {
        status = hamexp_write_table(out->stream, matrix, quantity, line->options, line->ctx);
        status = output_close(out, output_report(out, status, line->ctx));
        d->written += status == HAMEXP_OK;
    }
    hamexp_matrix_free(matrix);
    free(source);
    return status;
}

static char *table_path(const dataset *d, const entry *e)
{
    return format("%s/%s.txt", d->folder, e->name);
}

/* Without `build`, only the line's options are examined. */
static hamexp_status take_entry(dataset *d, const entry *e, bool build)
{
    invocation line;
    invocation_init(&line);
    set_place(d->source, e->line);
    hamexp_status status = parse_entry(&line, d, e);
    if (!status && build) {
        char *path = table_path(d, e);
        output out;
        do {
            out = (output){0};
            status = build_table(d, &out, &line, path);
        } while (again(d, &out));
        free(path);
    }
    set_place(NULL, 0);
    invocation_clear(&line);
    return status;
}

static bool holds_manifest(const dataset *d, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    char *text = resize(NULL, d->list.size + 1);
    const bool same = fread(text, 1, d->list.size + 1, file) == d->list.size &&
                      memcmp(text, d->list.text, d->list.size) == 0;
    free(text);
    fclose(file);
    return same;
}

/* Beside the manifest given, a MANIFEST that names none of its tables is no older copy of it. */
static hamexp_status spare_other_manifest(const dataset *d, const char *path)
{
    char *beside = beside_manifest(d, "", "MANIFEST");
    bool other = same_file(path, beside) && !holds_manifest(d, path);
    free(beside);
    manifest old = {0};
    const size_t count = other && !manifest_read(&old, path) ? old.count : 0;
    for (size_t i = 0; i < count && other; i++)
        for (size_t j = 0; j < d->list.count && other; j++)
            other = strcmp(old.entries[i].name, d->list.entries[j].name) != 0;
    manifest_free(&old);
    return other
               ? fail(HAMEXP_BAD_INPUT,
                      "%s: is not of this dataset, and would be replaced; give another --out", path)
               : HAMEXP_OK;
}

static hamexp_status copy_manifest(dataset *d, char *path)
{
    hamexp_status status = spare_other_manifest(d, path);
    if (status)
        return status;
    output out;
    do {
        out = (output){0};
        status = HAMEXP_OK;
        if (!same_file(path, d->source) && !holds_manifest(d, path) &&
            !(status = open_shared(d, &out, path))) {
            fwrite(d->list.text, 1, d->list.size, out.stream);
            status = output_close(&out, HAMEXP_OK);
        }
    } while (again(d, &out));
    return status;
}

/* Leaves alone the files of other shards, which may be at work. */
static hamexp_status prepare_folder(dataset *d)
{
    char **paths = resize(NULL, (d->list.count + 1) * sizeof *paths);
    size_t count = 0;
    paths[count++] = format("%s/MANIFEST", d->folder);
    for (size_t i = d->shard; i < d->list.count; i += d->shards)
        paths[count++] = table_path(d, d->list.entries + i);
    sweep(paths, count);
    const hamexp_status status = copy_manifest(d, paths[0]);
    while (count > 0)
        free(paths[--count]);
    free(paths);
    return status;
}

static hamexp_status run(const invocation *call)
{
    dataset d = {.call = call, .source = call->operands[0], .folder = option_value(call, "out")};
    if (!d.folder || !*d.folder)
        return fail(HAMEXP_BAD_INPUT, "dataset: needs --out DIR; see 'hamexp dataset --help'");
    hamexp_status status = parse_shard(&d, option_value(call, "shard"));
    if (!status)
        status = manifest_read(&d.list, d.source);
    for (size_t i = 0; i < d.list.count && !status; i++)
        status = take_entry(&d, d.list.entries + i, false);
    if (!status)
        status = prepare_folder(&d);
    const size_t count = status ? 0 : d.list.count;
    /* One bad table does not hold up the rest of a long job; a full disk does. */
    for (size_t i = d.shard; i < count && status != HAMEXP_BAD_OUTPUT; i += d.shards) {
        show_progress("tables", i / d.shards, (count - d.shard - 1) / d.shards + 1);
        const hamexp_status result = take_entry(&d, d.list.entries + i, true);
        status = result ? result : status;
    }
    end_progress();
    if (count > 0)
        printf("Wrote %zu tables; %zu were up to date.\n", d.written, d.current);
    manifest_free(&d.list);
    return status;
}

const command dataset_command = {
    "dataset",
    "MANIFEST",
    1,
    1,
    "write all the tables of a manifest",
    "Write DIR/NAME.txt for each line 'NAME table|expm MATRIX OPTIONS...' of MANIFEST,\n"
    "and DIR/MANIFEST.  Paths are relative to the manifest.  A table that is complete,\n"
    "and was made from the same matrix and options, is kept.",
    "hamexp dataset reference/MANIFEST --out golden --shard 0/4",
    {"out", "shard", "method", "threads", CLI_LIMIT_OPTIONS},
    run,
};
