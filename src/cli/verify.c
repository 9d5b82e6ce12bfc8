#include "cli/manifest.h"

#include <sys/stat.h>
#include <unistd.h>

static hamexp_status verify_table(const entry *table, hamexp_context *ctx)
{
    if (table->in_manifest && access(table->path, F_OK) != 0)
        return fail(HAMEXP_DIFFERENT, "%s: is missing, though the MANIFEST names it", table->path);
    const hamexp_status status = report(hamexp_table_verify(table->path, ctx), ctx);
    return status == HAMEXP_BAD_INPUT && table->in_manifest && !hamexp_is_table(table->path)
               ? HAMEXP_DIFFERENT
               : status;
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
    const size_t count = status ? 0 : list.tables.count;
    size_t failed = 0;
    for (size_t i = 0; i < count; i++) {
        show_progress("tables", i, count);
        const hamexp_status result = verify_table(list.tables.entries + i, call->ctx);
        failed += result != HAMEXP_OK;
        /* A difference matters more than a table that could not be examined. */
        status = result && status != HAMEXP_DIFFERENT ? result : status;
    }
    end_progress();
    if (count > 0)
        printf("Verified %zu of %zu tables.\n", count - failed, count);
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
