/* Errors and notes, on standard error. */
#include "cli/common/cli.h"

#include <stdarg.h>

static const char *place_file;
static long place_line;

void set_place(const char *file, long line)
{
    place_file = file;
    place_line = line;
}

hamexp_status fail(hamexp_status status, const char *pattern, ...)
{
    char line[4096];
    int used = 0;
    if (place_file) /* cut, so that there is room for the message */
        used = snprintf(line, sizeof line, "%.1000s, line %ld: ", place_file, place_line);
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(line + used, sizeof line - (size_t)used, pattern, arguments);
    va_end(arguments);
    /* A file name may hold control characters, which must not reach a terminal. */
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
    end_progress();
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
    fail(HAMEXP_OK, "note: %s", note);
}

void print_version(void)
{
    printf("hamexp %s\n", hamexp_version());
}
