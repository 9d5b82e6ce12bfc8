/* The one rounding loop.  It asks a problem to enclose the values that are still pending, rounds
 * those that their balls decide, and lets the problem prepare another pass for the rest. */
#ifndef HX_SOLVER_LOOP_H
#define HX_SOLVER_LOOP_H

#include "core/rounding.h"
#include "core/text.h"

/* A value lands this close to a rounding boundary, and needs a second pass, once in 2^24. */
#define HX_GUARD_BITS WORD(24)

/* The default limit on the precision grows by this many times the bits asked for, and those of the
 * exact powers of the input.  docs/formats.md promises it. */
#define HX_ALLOWANCE_FACTOR 4

/* About the memory of so many balls: their limbs, and 64 bytes of structure and overhead each. */
static inline double hx_ball_bytes(slong count, slong prec)
{
    return (double)count * ((double)prec / 8 + 64);
}

/* How the values are to be rounded. */
typedef struct {
    const hx_target *target;  /* for all values, unless ... */
    const hx_target *targets; /* ... this gives one for each */
    bool ternary;             /* the ternary values are wanted too */
    const bool *skip;         /* NULL, or by value: those to leave as they are */
} hx_request;

typedef struct {
    const hx_request *request;
    hx_rounded *out;
    slong count;
    slong target_bits; /* the most that a pending value is to have */

    slong *pending;
    slong pending_count;
    bool *settled; /* by value */

    slong prec;             /* of the current pass */
    arb_ptr balls;          /* by value */
    const fmpq **rationals; /* by value: NULL, or an exact part that the ball leaves out */

    slong lost_bits;   /* the most by which a decided ball was less accurate than `prec` */
    bool out_of_range; /* the failure was a value beyond the limit on decimal exponents */
} hx_loop;

typedef struct {
    /* Sets the ball of each pending value, working at loop->prec. */
    hamexp_status (*enclose)(hx_loop *loop, void *data, hamexp_context *ctx);

    /* Follows a pass that left values pending.  It settles some, or sets loop->prec, or makes the
     * next enclosure sharper in another way; or else it fails, so that the loop ends. */
    hamexp_status (*advance)(hx_loop *loop, void *data, hamexp_context *ctx);

    /* Names a value for a message: where it is, as "tau = 2", and which, as "M_1_2". */
    void (*describe)(hx_text *where, hx_text *which, slong value, const void *data);

    void *data;
} hx_problem;

/* All values but those to skip are pending: in the sequence `order`, or rising if that is NULL. */
void hx_loop_init(hx_loop *loop, hx_rounded *out, slong count, const slong *order,
                  const hx_request *request);
void hx_loop_clear(hx_loop *loop);

/* Rounds a pending value that is known exactly.  It stays in the list until hx_loop_tidy. */
void hx_loop_settle(hx_loop *loop, slong value, const fmpq_t exact);

/* The same for one that another loop has rounded, which is spoilt. */
void hx_loop_take(hx_loop *loop, slong value, hx_rounded *rounded);
void hx_loop_tidy(hx_loop *loop);

const hx_target *hx_loop_target(const hx_loop *loop, slong value);

/* Makes passes, the first at `prec`, until nothing is pending.  After a failure it may be run
 * again, on another problem for the same values. */
hamexp_status hx_loop_run(hx_loop *loop, const hx_problem *problem, slong prec,
                          hamexp_context *ctx);

/* HAMEXP_LIMIT, for the first pending value.  `how` ends the phrase, and may be empty. */
hamexp_status hx_loop_give_up(const hx_loop *loop, const hx_problem *problem, slong max_bits,
                              const char *how, hamexp_context *ctx);

#endif
