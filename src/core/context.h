/* Failures, notes and limits. */
#ifndef HX_CORE_CONTEXT_H
#define HX_CORE_CONTEXT_H

#include "core/backend.h"

#include <stdatomic.h>

#define HX_PRINTF(string, first) __attribute__((format(printf, string, first)))

#define HX_MAX_NUMBER_LENGTH 100000
#define HX_MAX_INPUT_EXPONENT 100000
#define HX_MAX_TAUS 1000000000
#define HX_MAX_RESULT_EXPONENT WORD(1000000000000000)
#define HX_MESSAGE_SIZE 2048

struct hamexp_context {
    hamexp_method method;
    slong max_bits;
    uint64_t max_memory;
    hamexp_note_handler *note_handler;
    void *note_data;
    hamexp_progress_handler *progress_handler;
    void *progress_data;
    hamexp_activity_handler *activity_handler;
    void *activity_data;
    unsigned threads;
    bool cross_check; /* direct route first, and the polynomial by both algorithms */
    atomic_bool cancelled;
    const hamexp_context *parent;         /* whose cancellation holds for this one too, or NULL */
    const char *before_flag, *after_flag; /* in a note; NULL for those of a command line */
    char message[HX_MESSAGE_SIZE];
    size_t cause;       /* where the message goes on after its outermost place */
    slong failed_count; /* the matrix of a stack that this place is, counted from 1; or 0 */
};

/* A context with the settings of `parent`, which may be NULL, and a message of its own. */
void hx_context_init_child(hamexp_context *child, const hamexp_context *parent);

/* HAMEXP_CANCELLED once the caller has asked for that.  Every loop that can run long polls. */
hamexp_status hx_poll(hamexp_context *ctx);

void hx_set_message(hamexp_context *ctx, const char *format, ...) HX_PRINTF(2, 3);

/* Records the message and yields the status.  A macro, so that analysers see which. */
#define hx_fail(ctx, status, ...) (hx_set_message(ctx, __VA_ARGS__), status)

/* Puts a place before the message of a failure that a lower layer reported. */
void hx_locate(hamexp_context *ctx, const char *format, ...) HX_PRINTF(2, 3);

/* Gives a context the failure of its child. */
void hx_pass_failure(hamexp_context *ctx, const hamexp_context *child);

void hx_note(const hamexp_context *ctx, const char *format, ...) HX_PRINTF(2, 3);

/* A note that ends with the advice to add a flag. */
void hx_advise(const hamexp_context *ctx, const char *reason, const char *flag);

void hx_progress(const hamexp_context *ctx, slong done, slong total);

/* They enclose a step that may be long; see hamexp_activity_handler. */
static inline void hx_begin(const hamexp_context *ctx, const char *what, slong bits)
{
    if (ctx && ctx->activity_handler)
        ctx->activity_handler(what, bits, ctx->activity_data);
}

static inline void hx_end(const hamexp_context *ctx)
{
    hx_begin(ctx, NULL, 0);
}

static inline hamexp_status hx_misuse(hamexp_context *ctx, const char *function)
{
    return hx_fail(ctx, HAMEXP_MISUSE,
                   "%s: an argument is null, out of range or of the wrong shape", function);
}

/* The limit on the working precision, for a problem whose digits and input justify `allowance`. */
slong hx_max_bits(const hamexp_context *ctx, slong allowance);

static inline hamexp_status hx_precision_limit(hamexp_context *ctx, slong max_bits,
                                               const char *what)
{
    return hx_fail(ctx, HAMEXP_LIMIT,
                   "cannot %s within the precision limit of %ld bits; raise it with --max-bits",
                   what, max_bits);
}

double hx_max_memory(const hamexp_context *ctx);
bool hx_has_memory(const hamexp_context *ctx, double bytes);

/* HAMEXP_LIMIT if `what`, estimated at `bytes`, does not fit. */
hamexp_status hx_require_memory(hamexp_context *ctx, double bytes, const char *what);

hamexp_status hx_require_order(hamexp_context *ctx, uint64_t order);
hamexp_status hx_require_digits(hamexp_context *ctx, uint64_t digits);

#endif
