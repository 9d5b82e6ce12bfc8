/* Errors and notes, on standard error. */
#include "cli/cli.h"

#include <stdarg.h>

hamexp_status fail(hamexp_status status, const char *format, ...)
{
    char line[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    /* A file name may hold control characters, which must not reach a terminal. */
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
    fprintf(stderr, "hamexp: %s\n", line);
    return status;
}

hamexp_status report(hamexp_status status, const hamexp_context *ctx)
{
    return status ? fail(status, "%s", hamexp_context_message(ctx)) : status;
}

void print_note(const char *note, void *unused)
{
    (void)unused;
    fprintf(stderr, "hamexp: note: %s\n", note);
}

void print_version(void)
{
    printf("hamexp %s\n", hamexp_version());
}
