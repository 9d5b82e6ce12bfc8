#include "cli/commands/commands.h"
#include "cli/dataset/manifest.h"

#include <stdlib.h>
#include <string.h>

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

static char *beside_manifest(const dataset *d, const char *prefix, const char *path)
{
    const int folder = *path == '/' ? 0 : folder_length(d->source);
    if (folder == 0 && strcmp(path, "-") == 0) /* a file, and not standard input */
        return format("%s./-", prefix);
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
    line->outer = d->call;
    hamexp_status status = parse_arguments(line, e->word_count, e->words, &done);
    const char *form = option_value(line, "format");
    const bool is_stored_form = !form || strcmp(form, "text") == 0 || strcmp(form, "hex") == 0;
    const bool is_verdict =
        option_value(line, "check") || option_value(line, "json") || option_value(line, "plot");
    if (!status && (done || option_value(line, "output") || !is_stored_form || is_verdict))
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

/* Whether a file must be written anew, because another run swept it away. */
static bool again(dataset *d, const output *out)
{
    d->attempts = out->swept ? d->attempts + 1 : 0;
    return out->swept;
}

static hamexp_status build_table(dataset *d, output *out, const invocation *line, char *path)
{
    const hamexp_function *function = line->command->function;
    char *source = beside_manifest(d, "", line->operands[0]);
    hamexp_subject *s = NULL;
    hamexp_status status = hamexp_subject_read(&s, function, source, line->options, line->ctx);
    if (!status)
        status = hamexp_subject_is_current(path, s, line->options, line->ctx);
    if (status == HAMEXP_OK) {
        d->current++;
    } else if (status != HAMEXP_DIFFERENT) {
        report(status, line->ctx);
    } else if (same_file(path, source)) {
        status =
            fail(HAMEXP_BAD_INPUT, "%s: the table would replace its own %s; give it another name",
                 path, hamexp_function_takes_lattice(function) ? "lattice" : "matrix");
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

/* Without `build`, only the line's options are examined. */
static hamexp_status take_entry(dataset *d, const entry *e, bool build)
{
    invocation line;
    command values;
    invocation_init(&line);
    describe_function(&values, hamexp_function_find(e->words[0]));
    line.command = &values;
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

static bool shares_a_table(const dataset *d, const char *path)
{
    manifest old;
    bool shared = false;
    if (manifest_read(&old, path) == HAMEXP_OK)
        for (size_t i = 0; i < old.count && !shared; i++)
            for (size_t j = 0; j < d->list.count && !shared; j++)
                shared = strcmp(old.entries[i].name, d->list.entries[j].name) == 0;
    manifest_free(&old);
    return shared;
}

/* Beside the manifest given, a MANIFEST that names none of its tables is no older copy of it. */
static hamexp_status spare_other_manifest(const dataset *d, const char *path)
{
    char *beside = beside_manifest(d, "", "MANIFEST");
    const bool is_beside = same_file(path, beside);
    free(beside);
    if (is_beside && !holds_manifest(d, path) && !shares_a_table(d, path))
        return fail(HAMEXP_BAD_INPUT,
                    "%s: is not of this dataset, and would be replaced; give another --out", path);
    return HAMEXP_OK;
}

static hamexp_status write_manifest(const dataset *d, output *out, char *path)
{
    if (same_file(path, d->source) || holds_manifest(d, path))
        return HAMEXP_OK;
    const hamexp_status status = open_shared(d, out, path);
    if (status)
        return status;
    fwrite(d->list.text, 1, d->list.size, out->stream);
    return output_close(out, HAMEXP_OK);
}

static hamexp_status copy_manifest(dataset *d, char *path)
{
    hamexp_status status = spare_other_manifest(d, path);
    if (status)
        return status;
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
    sweep(paths, count);
    const hamexp_status status = copy_manifest(d, paths[0]);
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
        status = spare_input(call, "output", d.source, "manifest");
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
    .run = run,
};
