#include "cli/commands/commands.h"
#include "cli/dataset/manifest.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Each run that starts meanwhile may sweep a file away once; see sweep.c.  The limit is a rough
 * one, above the number of runs that a job array starts at once. */
#define MOST_ATTEMPTS 1000

typedef struct {
    const invocation *call;
    const char *source, *folder;
    uint64_t shard, shards;
    manifest list;
    size_t written, current, failed;
    int attempts; /* at the present file */
} dataset;

static bool read_shard(dataset *d, const char *text)
{
    const char *slash = strchr(text, '/');
    if (!slash || strchr(slash + 1, '/'))
        return false;
    char *first = format("%.*s", (int)(slash - text), text);
    const bool are_counts = to_count(&d->shard, hamexp_parse_double(first)) &&
                            to_count(&d->shards, hamexp_parse_double(slash + 1));
    free(first);
    return are_counts && d->shard < d->shards;
}

static hamexp_status parse_shard(dataset *d, const char *text)
{
    d->shards = 1;
    if (text && !read_shard(d, text))
        return fail(HAMEXP_BAD_INPUT, "--shard: '%s' is not I/N with I from 0 to N - 1", text);
    return HAMEXP_OK;
}

static void resolve_option(const dataset *d, const invocation *line, const char *name)
{
    const char *value = option_value(line, name), *file = option_input(line, name);
    if (!file)
        return;
    char *path = path_beside(d->source, file);
    char *resolved = format("%.*s%s", (int)(file - value), value, path);
    hamexp_options_set(line->options, name, resolved, line->ctx);
    free(resolved);
    free(path);
}

/* The limits of the command hold for each line that has none of its own. */
static hamexp_status parse_entry(invocation *line, const dataset *d, const entry *e)
{
    bool done = false;
    line->outer = d->call;
    hamexp_status status = parse_arguments(line, e->word_count, e->words, &done);
    const char *form = option_value(line, "format");
    const bool is_stored_form = !form || strcmp(form, "text") == 0 || strcmp(form, "hex") == 0;
    const bool is_verdict =
        option_value(line, "check") || option_value(line, "json") || option_value(line, "plot");
    if (!status && (done || option_value(line, "output") || !is_stored_form || is_verdict))
        status = fail(HAMEXP_BAD_INPUT, "a dataset holds text or hex tables under their NAME, so "
                                        "no other output can be asked for");
    for (const char *const *name = line->command->options; *name; name++)
        resolve_option(d, line, *name);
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

/* Whether a file must be written anew, because another run swept it away. */
static bool again(dataset *d, const output *out)
{
    d->attempts = out->swept ? d->attempts + 1 : 0;
    return out->swept;
}

static hamexp_status build_table(dataset *d, output *out, const invocation *line, char *path)
{
    const hamexp_function *function = line->command->function;
    char *source = path_beside(d->source, line->operands[0]);
    hamexp_subject *s = NULL;
    hamexp_status status = hamexp_subject_read(&s, function, source, line->options, line->ctx);
    if (!status)
        status = hamexp_subject_is_current(path, s, line->options, line->ctx);
    if (status == HAMEXP_OK) {
        d->current++;
    } else if (status != HAMEXP_DIFFERENT) {
        report(status, line->ctx);
    } else {
        status = open_shared(d, out, path);
        if (!status) {
            status = hamexp_subject_write(out->stream, s, line->options, line->ctx);
            status = output_close(out, output_report(out, status, line->ctx));
        }
        if (!status)
            d->written++;
    }
    hamexp_subject_free(s);
    free(source);
    return status;
}

static char *table_path(const dataset *d, const entry *e)
{
    return format("%s/%s.txt", d->folder, e->name);
}

/* Whether replacing it would lose anything. */
static bool has_content(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode) && info.st_size > 0;
}

/* For the lines of every shard, since one may read what another writes. */
static hamexp_status claim_entry(const dataset *d, const entry *e, const invocation *line)
{
    char *path = table_path(d, e);
    hamexp_status status = claim_inputs(line, d->source);
    if (!status)
        status = claim_output(path, "table");
    free(path);
    return status;
}

static hamexp_status spare_other_file(const dataset *d, const entry *e)
{
    char *path = table_path(d, e), *place = final_place(path);
    hamexp_status status = HAMEXP_OK;
    set_place(d->source, e->line);
    if (has_content(place) && !hamexp_is_table(place))
        status = fail(
            HAMEXP_BAD_INPUT,
            "%s: is no table, and would be replaced; remove it, or give the table another name",
            path);
    set_place(NULL, 0);
    free(place);
    free(path);
    return status;
}

/* Without `build`, the line's options are examined and its files are claimed. */
static hamexp_status take_entry(dataset *d, const entry *e, bool build)
{
    invocation line;
    command values;
    invocation_init(&line);
    describe_function(&values, hamexp_function_find(e->words[0]));
    line.command = &values;
    set_place(d->source, e->line);
    hamexp_status status = parse_entry(&line, d, e);
    if (!status && !build)
        status = claim_entry(d, e, &line);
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

/* The bytes of the file if it is the manifest or a first part of that, and otherwise -1. */
static ssize_t copied_bytes(const dataset *d, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return -1;
    char *text = resize(NULL, d->list.size + 1);
    const size_t size = fread(text, 1, d->list.size + 1, file);
    const bool same = size <= d->list.size && memcmp(text, d->list.text, size) == 0;
    free(text);
    fclose(file);
    return same ? (ssize_t)size : -1;
}

static bool holds_manifest(const dataset *d, const char *path)
{
    return same_file(path, d->source) || copied_bytes(d, path) == (ssize_t)d->list.size;
}

/* Beside the manifest given, a MANIFEST that names none of its tables is no older copy of it. */
static bool is_older_manifest(const dataset *d, const char *path)
{
    char *beside = path_beside(d->source, "MANIFEST");
    manifest old;
    const bool is_manifest = manifest_read(&old, path) == HAMEXP_OK;
    bool is_older = !same_file(path, beside);
    for (size_t i = 0; i < old.count && !is_older; i++)
        for (size_t j = 0; j < d->list.count && !is_older; j++)
            is_older = strcmp(old.entries[i].name, d->list.entries[j].name) == 0;
    manifest_free(&old);
    free(beside);
    return is_manifest && is_older;
}

static hamexp_status claim_manifest(const dataset *d, const char *path)
{
    char *place = final_place(path);
    hamexp_status status =
        holds_manifest(d, place) ? claim_input(path, "manifest") : claim_renewal(path, "manifest");
    if (!status && has_content(place) && copied_bytes(d, place) < 0 && !is_older_manifest(d, place))
        status =
            fail(HAMEXP_BAD_INPUT,
                 "%s: is not of this dataset, and would be replaced; give another --out", path);
    free(place);
    return status;
}

static hamexp_status write_manifest(const dataset *d, output *out, char *path)
{
    if (holds_manifest(d, path))
        return HAMEXP_OK;
    const hamexp_status status = open_shared(d, out, path);
    if (status)
        return status;
    fwrite(d->list.text, 1, d->list.size, out->stream);
    return output_close(out, HAMEXP_OK);
}

static hamexp_status copy_manifest(dataset *d, char *path)
{
    hamexp_status status;
    output out;
    do {
        out = (output){0};
        status = write_manifest(d, &out, path);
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
    hamexp_status status = claim_manifest(d, paths[0]);
    for (size_t i = d->shard; i < d->list.count && !status; i += d->shards)
        status = spare_other_file(d, d->list.entries + i);
    if (!status) {
        sweep(paths, count);
        status = copy_manifest(d, paths[0]);
    }
    for (size_t i = 0; i < count; i++)
        free(paths[i]);
    free(paths);
    return status;
}

/* One bad table does not hold up the rest of a long job; a full disk does. */
static hamexp_status build_shard(dataset *d)
{
    hamexp_status status = HAMEXP_OK;
    for (size_t i = d->shard; i < d->list.count && status != HAMEXP_BAD_OUTPUT; i += d->shards) {
        const size_t in_shard = (d->list.count - d->shard - 1) / d->shards + 1;
        show_progress("tables", i / d->shards, in_shard);
        const hamexp_status result = take_entry(d, d->list.entries + i, true);
        if (result) {
            status = result;
            d->failed++;
        }
    }
    end_progress();
    return status;
}

static hamexp_status build_and_report(dataset *d)
{
    output out;
    hamexp_status status = output_open(&out, option_value(d->call, "output"));
    if (status)
        return status;
    status = build_shard(d);
    if (option_value(d->call, "json")) {
        hamexp_json *json = start_report();
        put_count(json, "written", d->written);
        put_count(json, "current", d->current);
        put_count(json, "failed", d->failed);
        finish_report(out.stream, json);
    } else {
        fprintf(out.stream, "Wrote %zu tables; %zu were up to date.\n", d->written, d->current);
    }
    const hamexp_status closed = output_close(&out, HAMEXP_OK);
    return closed ? closed : status;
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
    if (!status)
        status = build_and_report(&d);
    manifest_free(&d.list);
    return status;
}

const command dataset_command = {
    "dataset",
    "MANIFEST",
    "write all the tables of a manifest",
    "Write DIR/NAME.txt for each line 'NAME table|expm MATRIX OPTIONS...' of MANIFEST,\n"
    "and DIR/MANIFEST.  Paths are relative to the manifest.  A table that is complete,\n"
    "and was made from the same matrix and options, is kept.  For a beam line,\n"
    "write 'NAME line LATTICE OPTIONS...'.",
    "hamexp dataset reference/MANIFEST --out golden --shard 0/4",
    {"out", "shard", "json", "output", "method", "threads", CLI_LIMIT_OPTIONS},
    .added = {"json", "output"},
    .run = run,
};
