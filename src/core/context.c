#include "core/context.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Keeps sums of precisions far from overflow, and GMP's sizes within an int. */
#define MOST_BITS (WORD(1) << 33)

const char *hamexp_version(void)
{
    return PACKAGE_VERSION;
}

hamexp_context *hamexp_context_new(void)
{
    return calloc(1, sizeof(hamexp_context));
}

void hamexp_context_free(hamexp_context *ctx)
{
    free(ctx);
}

const char *hamexp_context_message(const hamexp_context *ctx)
{
    return ctx ? ctx->message : "";
}

const char *hamexp_context_cause(const hamexp_context *ctx)
{
    return ctx ? ctx->message + ctx->cause : "";
}

int64_t hamexp_context_failed_matrix(const hamexp_context *ctx)
{
    return ctx ? ctx->failed_count - 1 : -1;
}

void hamexp_context_set_flag_spelling(hamexp_context *ctx, const char *before, const char *after)
{
    if (ctx && before && after) {
        ctx->before_flag = before;
        ctx->after_flag = after;
    }
}

void hamexp_context_set_method(hamexp_context *ctx, hamexp_method method)
{
    if (ctx)
        ctx->method = method;
}

void hamexp_context_set_max_bits(hamexp_context *ctx, int64_t bits)
{
    if (ctx)
        ctx->max_bits = FLINT_MIN(FLINT_MAX(bits, 0), MOST_BITS);
}

void hamexp_context_set_max_memory(hamexp_context *ctx, uint64_t bytes)
{
    if (ctx)
        ctx->max_memory = bytes;
}

void hamexp_context_set_note_handler(hamexp_context *ctx, hamexp_note_handler *handler, void *data)
{
    if (ctx) {
        ctx->note_handler = handler;
        ctx->note_data = data;
    }
}

void hamexp_context_set_threads(hamexp_context *ctx, unsigned threads)
{
    if (ctx)
        ctx->threads = threads;
}

void hamexp_context_set_progress_handler(hamexp_context *ctx, hamexp_progress_handler *handler,
                                         void *data)
{
    if (ctx) {
        ctx->progress_handler = handler;
        ctx->progress_data = data;
    }
}

void hamexp_context_set_activity_handler(hamexp_context *ctx, hamexp_activity_handler *handler,
                                         void *data)
{
    if (ctx) {
        ctx->activity_handler = handler;
        ctx->activity_data = data;
    }
}

void hamexp_context_cancel(hamexp_context *ctx)
{
    if (ctx)
        atomic_store(&ctx->cancelled, true);
}

void hamexp_context_resume(hamexp_context *ctx)
{
    if (ctx)
        atomic_store(&ctx->cancelled, false);
}

hamexp_status hx_poll(hamexp_context *ctx)
{
    for (const hamexp_context *owner = ctx; owner; owner = owner->parent)
        if (atomic_load_explicit(&owner->cancelled, memory_order_relaxed))
            return hx_fail(ctx, HAMEXP_CANCELLED, "the call was cancelled");
    return HAMEXP_OK;
}

void hx_context_init_child(hamexp_context *child, const hamexp_context *parent)
{
    *child = (hamexp_context){.parent = parent};
    if (!parent)
        return;
    child->method = parent->method;
    child->max_bits = parent->max_bits;
    child->max_memory = parent->max_memory;
    child->note_handler = parent->note_handler;
    child->note_data = parent->note_data;
    child->activity_handler = parent->activity_handler;
    child->activity_data = parent->activity_data;
    child->threads = parent->threads;
    child->cross_check = parent->cross_check;
}

/* Messages quote users' text, whose control characters must not reach a terminal. */
HX_PRINTF(2, 0) static void format_line(char *line, const char *format, va_list arguments)
{
    vsnprintf(line, HX_MESSAGE_SIZE, format, arguments);
    for (; *line; line++)
        if ((unsigned char)*line < ' ' || *line == '\x7f')
            *line = '?';
}

void hx_set_message(hamexp_context *ctx, const char *format, ...)
{
    if (!ctx)
        return;
    va_list arguments;
    va_start(arguments, format);
    format_line(ctx->message, format, arguments);
    va_end(arguments);
    ctx->cause = 0;
    ctx->failed_count = 0;
}

void hx_pass_failure(hamexp_context *ctx, const hamexp_context *child)
{
    if (!ctx)
        return;
    memcpy(ctx->message, child->message, sizeof ctx->message);
    ctx->cause = child->cause;
    ctx->failed_count = child->failed_count;
}

void hx_locate(hamexp_context *ctx, const char *format, ...)
{
    if (!ctx)
        return;
    char place[HX_MESSAGE_SIZE], cause[HX_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(place, format, arguments);
    va_end(arguments);
    memcpy(cause, ctx->message, sizeof cause);
    /* Each gets just under half of HX_MESSAGE_SIZE, so that a long place cannot hide the cause. */
    enum { MOST = 1000 };
    hx_set_message(ctx, "%.*s: %.*s", MOST, place, MOST, cause);
    ctx->cause = strnlen(place, MOST) + strlen(": ");
}

void hx_note(const hamexp_context *ctx, const char *format, ...)
{
    if (!ctx || !ctx->note_handler)
        return;
    char note[HX_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(note, format, arguments);
    va_end(arguments);
    ctx->note_handler(note, ctx->note_data);
}

void hx_advise(const hamexp_context *ctx, const char *reason, const char *flag)
{
    if (ctx && ctx->before_flag)
        hx_note(ctx, "%s, add %s%s%s", reason, ctx->before_flag, flag, ctx->after_flag);
    else
        hx_note(ctx, "%s, add --%s", reason, flag);
}

void hx_progress(const hamexp_context *ctx, slong done, slong total)
{
    if (ctx && ctx->progress_handler)
        ctx->progress_handler((uint64_t)done, (uint64_t)total, ctx->progress_data);
}
