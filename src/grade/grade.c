#include "grade/grade.h"

#include "core/random.h"

#include <math.h>

/* The rule's other constants.  The first leaves room as HX_ALLOWANCE does; the second is where no
 * digit is right. */
#define ENTRY_CONDITION_ALLOWANCE 1e4
#define NO_DIGIT 0.1

/* Beyond this a probe's change need not be linear, and can overstate the condition in the entries.
 * That in norm bounds it. */
#define MOST_LINEAR 0x1p64

const char *const hx_grade_names[HX_GRADES + 1] = {"rounded",      "entrywise", "normwise",
                                                   "inconclusive", "wrong",     NULL};

const char *hamexp_grade_name(hamexp_grade grade)
{
    return (unsigned)grade < HX_GRADES ? hx_grade_names[grade] : NULL;
}

/* Three uniform draws from -1 to 1 add up to a variance of 1. */
void hx_probe_factor(fmpq_t factor, slong depth, uint64_t *state)
{
    enum { STEPS = 1024 };
    slong sum = 0;
    for (int draw = 0; draw < 3; draw++)
        sum += hx_random(state, -STEPS, STEPS);
    fmpq_set_si(factor, sum, STEPS);
    fmpq_div_2exp(factor, factor, (ulong)depth);
    fmpq_add_si(factor, factor, 1);
}

typedef struct {
    hx_grading *out;
    const hx_comparison *c;
    const hx_inquiry *inquiry;
    slong entries, probes;
    mag_ptr squares; /* by entry, and then of the norm: the sum over the probes so far */
} examination;

/* K from the probes so far, as if the others had shown no change: a lower bound on the estimate. */
static void get_k(mag_t k, const examination *x, slong entry)
{
    mag_div_ui(k, x->squares + entry, HX_PROBES);
    mag_sqrt(k, k);
}

/* The entry whose error is the greatest multiple of 100 u (|M_ij| + K_ij). */
static void find_loss(const examination *x)
{
    const hx_comparison *c = x->c;
    mag_t size, k, error;
    mag_init(size);
    mag_init(k);
    mag_init(error);
    x->out->loss = 0;
    for (slong entry = 0; entry < x->entries; entry++) {
        hx_entry_size(size, c->truth, entry, c->quantity.parts);
        if (mag_cmp_2exp_si(size, c->format.emin - 1) < 0)
            mag_set_ui_2exp_si(size, 1, c->format.emin - 1);
        if (x->probes > 0) {
            get_k(k, x, entry);
            mag_add(size, size, k);
        }
        hx_entry_size(error, c->differences, entry, c->quantity.parts);
        const double loss = hx_mag_ratio(error, size) / (HX_ALLOWANCE * x->inquiry->unit_roundoff);
        if (loss > x->out->loss) {
            x->out->loss = loss;
            x->out->lost_entry = entry;
        }
    }
    mag_clear(size);
    mag_clear(k);
    mag_clear(error);
}

/* tolerance = min(100 u max(1, kappa), max(sqrt(u), 10^4 u kappa_e)), and what the x_k cancel. */
static void find_tolerance(const examination *x)
{
    hx_grading *g = x->out;
    const double u = x->inquiry->unit_roundoff;
    const double cancelled = HX_ALLOWANCE * u * x->c->errors.cancellation;
    /* fmax takes the other number for a NaN. */
    const double by_entries = fmax(sqrt(u), ENTRY_CONDITION_ALLOWANCE * u * g->entry_condition);
    g->norm_tolerance = HX_ALLOWANCE * u * fmax(1, g->condition) + cancelled;
    g->tolerance = fmin(g->norm_tolerance, by_entries + cancelled);
}

static hamexp_status add_probe(examination *x, hamexp_context *ctx)
{
    const hx_inquiry *inquiry = x->inquiry;
    mag_ptr changes = _mag_vec_init(x->entries + 1);
    const hamexp_status status =
        inquiry->probe(changes, changes + x->entries, x->probes, inquiry->data, ctx);
    x->probes++;
    for (slong entry = 0; entry <= x->entries; entry++)
        mag_addmul(x->squares + entry, changes + entry, changes + entry);
    get_k(changes, x, x->entries);
    x->out->entry_condition = hx_mag_ratio(changes, x->c->norm);
    if (!inquiry->condition)
        x->out->condition = x->out->entry_condition;
    _mag_vec_clear(changes, x->entries + 1);
    find_tolerance(x);
    find_loss(x);
    return status;
}

/* By the figures so far.  Greater ones can only make it better. */
static hamexp_grade apply_rule(const examination *x, bool is_plainly_good)
{
    const hx_errors *e = &x->c->errors;
    if (e->rounded)
        return HAMEXP_ROUNDED;
    if (e->non_finite)
        return HAMEXP_WRONG;
    /* Such x_k are right however far their sum cancels. */
    if (is_plainly_good)
        return HAMEXP_ENTRYWISE;
    if (e->error > x->out->tolerance)
        return HAMEXP_WRONG;
    if (e->error > NO_DIGIT)
        return HAMEXP_INCONCLUSIVE;
    return x->out->loss <= 1 ? HAMEXP_ENTRYWISE : HAMEXP_NORMWISE;
}

static bool needs_probe(const examination *x, bool in_full)
{
    const hx_grading *g = x->out;
    const bool is_capped = g->tolerance < g->norm_tolerance || !x->inquiry->condition;
    if (x->probes == HX_PROBES)
        return false;
    if (in_full && (is_capped || x->probes > 0))
        return true;
    if (g->grade == HAMEXP_NORMWISE)
        return true;
    if (g->grade != HAMEXP_WRONG || x->c->errors.non_finite)
        return false;
    return !x->inquiry->condition || x->c->errors.error <= g->norm_tolerance;
}

hamexp_status hx_grade(hx_grading *grading, const hx_comparison *c, const hx_inquiry *inquiry,
                       bool in_full, hamexp_context *ctx)
{
    const hx_errors *e = &c->errors;
    examination x = {.out = grading,
                     .c = c,
                     .inquiry = inquiry,
                     .entries = c->quantity.count / c->quantity.parts};
    *grading = (hx_grading){.entry_condition = NAN};
    find_tolerance(&x);
    if (!e->rounded)
        find_loss(&x);
    const bool is_plainly_good = grading->loss <= 1;
    grading->grade = apply_rule(&x, is_plainly_good);

    hamexp_status status = HAMEXP_OK;
    const bool may_be_excused = grading->grade == HAMEXP_WRONG && !e->non_finite;
    if (inquiry->condition && (in_full || may_be_excused)) {
        /* A little more than the error calls for, so that rounding cannot leave it short. */
        const double needed = 1.001 * e->error / (HX_ALLOWANCE * inquiry->unit_roundoff);
        status = inquiry->condition(&grading->condition, in_full ? INFINITY : needed, inquiry->data,
                                    ctx);
        find_tolerance(&x);
        grading->grade = apply_rule(&x, is_plainly_good);
    }
    if (status || !needs_probe(&x, in_full))
        return status;
    x.squares = _mag_vec_init(x.entries + 1);
    while (!status && needs_probe(&x, in_full)) {
        status = add_probe(&x, ctx);
        grading->grade = apply_rule(&x, is_plainly_good);
    }
    _mag_vec_clear(x.squares, x.entries + 1);
    if (inquiry->condition && in_full && grading->entry_condition > MOST_LINEAR)
        grading->entry_condition = fmin(grading->entry_condition, grading->condition);
    return status;
}
