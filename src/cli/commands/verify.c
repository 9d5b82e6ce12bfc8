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

static hamexp_status verify_all(const manifest *tables, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    size_t verified = 0;
    for (size_t i = 0; i < tables->count; i++) {
        show_progress("tables", i, tables->count);
        const hamexp_status result = verify_table(tables->entries + i, ctx);
        /* A difference matters more than a table that could not be examined. */
        if (result == HAMEXP_OK)
            verified++;
        else if (status != HAMEXP_DIFFERENT)
            status = result;
    }
    end_progress();
    printf("Verified %zu of %zu tables.\n", verified, tables->count);
    return status;
}

static hamexp_status run(const invocation *call)
{
    const char *path = call->operands[0];
    struct stat info;
    if (stat(path, &info) != 0 || !S_ISDIR(info.st_mode)) {
        const hamexp_status status = report(hamexp_table_verify(path, call->ctx), call->ctx);
        if (!status)
            puts("Every digit is verified.");
        return status;
    }
    table_list list;
    hamexp_status status = find_tables(&list, path);
    if (!status)
        status = verify_all(&list.tables, call->ctx);
    table_list_free(&list);
    return status;
}

const command verify_command = {
    "verify",
    "FILE|DIR",
    1,
    1,
    "recompute stored tables, and compare every digit",
    "Recompute a table from its own header, by the direct route.  For a folder, do so\n"
    "for every table below it, and report those that a MANIFEST names and that are\n"
    "missing.",
    "hamexp verify reference",
    {CLI_LIMIT_OPTIONS},
    run,
};
