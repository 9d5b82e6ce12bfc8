#include "cli/commands/commands.h"
#include "cli/dataset/manifest.h"

#include <sys/stat.h>
#include <unistd.h>

static hamexp_status verify_table(const entry *table, hamexp_context *ctx)
{
    if (table->in_manifest && access(table->path, F_OK) != 0)
        return fail(HAMEXP_DIFFERENT, "%s: is missing, though the MANIFEST names it", table->path);
    const hamexp_status status = report(hamexp_table_verify(table->path, ctx), ctx);
    /* Another file in the place of a table that the manifest names is a difference too. */
    if (status == HAMEXP_BAD_INPUT && table->in_manifest && !hamexp_is_table(table->path))
        return HAMEXP_DIFFERENT;
    return status;
}

/* `json` is NULL for the report in text, which for a lone table says only that it is sound. */
static hamexp_status verify_all(FILE *stream, hamexp_json *json, const manifest *tables,
                                bool is_folder, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    size_t verified = 0;
    if (json)
        hamexp_json_put(json, HAMEXP_JSON_ARRAY, "unverified", NULL);
    for (size_t i = 0; i < tables->count; i++) {
        show_progress("tables", i, tables->count);
        const hamexp_status result = verify_table(tables->entries + i, ctx);
        if (result && json)
            put_string(json, NULL, tables->entries[i].path);
        /* A difference matters more than a table that could not be examined. */
        if (result == HAMEXP_OK)
            verified++;
        else if (status != HAMEXP_DIFFERENT)
            status = result;
    }
    end_progress();
    if (json) {
        put_end(json);
        put_count(json, "verified", verified);
        put_count(json, "tables", tables->count);
        finish_report(stream, json);
    } else if (is_folder) {
        fprintf(stream, "Verified %zu of %zu tables.\n", verified, tables->count);
    } else if (!status) {
        fputs("Every digit is verified.\n", stream);
    }
    return status;
}

static hamexp_status run(const invocation *call)
{
    const char *path = call->operands[0];
    struct stat info;
    const bool is_folder = stat(path, &info) == 0 && S_ISDIR(info.st_mode);
    table_list list = {0};
    hamexp_status status = is_folder ? find_tables(&list, path) : claim_input(path, "table");
    if (!is_folder)
        manifest_add(&list.tables, NULL)->path = format("%s", path);
    output out;
    if (!status)
        status = output_open(&out, option_value(call, "output"));
    if (!status) {
        hamexp_json *json = option_value(call, "json") ? start_report() : NULL;
        status = verify_all(out.stream, json, &list.tables, is_folder, call->ctx);
        if (output_close(&out, HAMEXP_OK))
            status = HAMEXP_BAD_OUTPUT;
    }
    table_list_free(&list);
    return status;
}

const command verify_command = {
    "verify",
    "FILE|DIR",
    "recompute stored tables, and compare every digit",
    "Recompute a table from its own header, by the direct route.  For a folder, do so\n"
    "for every table below it, and report those that a MANIFEST names and that are\n"
    "missing.",
    "hamexp verify reference",
    {"json", "output", CLI_LIMIT_OPTIONS},
    .added = {"json", "output"},
    .run = run,
};
