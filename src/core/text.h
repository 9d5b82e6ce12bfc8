/* A string that grows.  Start from {0}. */
#ifndef HX_CORE_TEXT_H
#define HX_CORE_TEXT_H

#include "core/context.h"

typedef struct {
    char *data;
    size_t length, capacity;
} hx_text;

void hx_text_clear(hx_text *text);

/* Room for `size` more bytes and a terminator.  Returns where they go; the length is unchanged. */
char *hx_text_reserve(hx_text *text, size_t size);

void hx_text_append(hx_text *text, const void *bytes, size_t size);
void hx_text_put(hx_text *text, const char *string);
void hx_text_char(hx_text *text, char c);
void hx_text_repeat(hx_text *text, char c, slong count);

/* Not for floating-point conversions, which depend on the locale: see core/print.h. */
void hx_text_printf(hx_text *text, const char *format, ...) HX_PRINTF(2, 3);

/* The contents, terminated; valid until the text changes. */
const char *hx_text_string(hx_text *text);

/* Hands the contents over, for hamexp_free_string, and leaves the text empty. */
char *hx_text_release(hx_text *text);

/* A copy of a string, for hamexp_free_string. */
char *hx_string_copy(const char *string);

/* Writes the contents and empties the text.  HAMEXP_BAD_OUTPUT with the system's reason. */
hamexp_status hx_text_write(hx_text *text, FILE *stream, hamexp_context *ctx);

/* Writes the text unless the status is a failure, and clears it either way. */
hamexp_status hx_text_finish(hx_text *text, FILE *stream, hamexp_status status,
                             hamexp_context *ctx);

#endif
