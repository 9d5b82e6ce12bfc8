#include "grade/grade.h"

#include "core/random.h"

#include <math.h>

/* It leaves room as HX_ALLOWANCE does. */
#define ENTRY_CONDITION_ALLOWANCE 1e4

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
void hx_probe_weight(fmpq_t weight, uint64_t *state)
{
    enum { STEPS = 1024 };
    slong sum = 0;
    for (int draw = 0; draw < 3; draw++)
        sum += hx_random(state, -STEPS, STEPS);
    fmpq_set_si(weight, sum, STEPS);
}

void hx_probe_factor(fmpq_t factor, slong depth, uint64_t *state)
{
    hx_probe_weight(factor, state);
    fmpq_div_2exp(factor, factor, (ulong)depth);
    fmpq_add_si(factor, factor, 1);
}

typedef struct {
    hx_grading *out;
    const hx_comparison *c;
    const hx_inquiry *inquiry;
    slong entries, probes;
    double error;    /* in norm, less what printing explains ... */
    double printing; /* ... which could be this much */
    mag_ptr squares; /* by entry, and then of the norm: the sum over the probes so far */
} examination;

/* K from the probes so far, as if the others had shown no change: a lower bound on the estimate. */
static void get_k(mag_t k, const examination *x, slong entry)
{
    mag_div_ui(k, x->squares + entry, HX_PROBES);
    mag_sqrt(k, k);
}

/* |M_ij| + K_ij, without the part of a complex entry that has rightly overflowed. */
static void get_scale(mag_t scale, const examination *x, slong entry)
{
    const hx_comparison *c = x->c;
    const slong parts = c->quantity.parts;
    mag_t part, k;
    mag_init(part);
    mag_init(k);
    mag_zero(scale);
    for (slong v = entry * parts; v < (entry + 1) * parts; v++) {
        arf_get_mag(part, arb_midref(c->truth + v));
        if (!hx_is_right_infinity(c, v))
            mag_hypot(scale, scale, part);
    }
    if (mag_cmp_2exp_si(scale, c->format.emin - 1) < 0)
        mag_set_ui_2exp_si(scale, 1, c->format.emin - 1);
    if (x->probes > 0) {
        get_k(k, x, entry);
        mag_add(scale, scale, k);
    }
    mag_clear(part);
    mag_clear(k);
}

/* What printing may do to an entry of this scale. */
static void get_allowance(mag_t allowance, const mag_t scale, const hx_printing *printing)
{
    mag_t last_place;
    mag_init(last_place);
    mag_set_d(last_place, printing->last_place);
    mag_set_d(allowance, HX_ALLOWANCE * printing->roundoff);
    mag_mul(allowance, allowance, scale);
    mag_max(allowance, allowance, last_place);
    mag_clear(last_place);
}

static double norm_of_squares(mag_t sum, const examination *x)
{
    mag_sqrt(sum, sum);
    return hx_mag_ratio(sum, x->c->norm);
}

/* Finds the entry whose error is the greatest multiple of 100 u (|M_ij| + K_ij).  Printing excuses
 * each entry by itself, so that the large ones do not excuse the small. */
static void find_loss(examination *x)
{
    enum { SCALE, ERROR, ALLOWANCE, FURTHEST, ERRORS, ALLOWANCES, MAGS };
    const hx_inquiry *inquiry = x->inquiry;
    mag_ptr m = _mag_vec_init(MAGS);
    x->out->loss = 0;
    for (slong entry = 0; entry < x->entries; entry++) {
        get_scale(m + SCALE, x, entry);
        get_allowance(m + ALLOWANCE, m + SCALE, &inquiry->printing);
        hx_entry_size(m + ERROR, x->c->differences, entry, x->c->quantity.parts);
        mag_sub_lower(m + ERROR, m + ERROR, m + ALLOWANCE);
        mag_addmul(m + ERRORS, m + ERROR, m + ERROR);
        mag_addmul(m + ALLOWANCES, m + ALLOWANCE, m + ALLOWANCE);
        if (mag_cmp(m + ERROR, m + FURTHEST) > 0) {
            mag_set(m + FURTHEST, m + ERROR);
            x->out->furthest_entry = entry;
        }
        const double loss =
            hx_mag_ratio(m + ERROR, m + SCALE) / (HX_ALLOWANCE * inquiry->unit_roundoff);
        if (loss > x->out->loss) {
            x->out->loss = loss;
            x->out->lost_entry = entry;
        }
    }
    if (inquiry->printing.roundoff > 0) {
        x->error = norm_of_squares(m + ERRORS, x);
        x->printing = norm_of_squares(m + ALLOWANCES, x);
    }
    _mag_vec_clear(m, MAGS);
}

/* Whether K can raise the condition number.  That in norm is of all the values, and says too little
 * of those beside an overflow. */
static bool rests_on_entries(const examination *x)
{
    return !x->inquiry->condition || x->c->errors.overflows > 0;
}

/* tolerance = min(100 u max(1, kappa), max(sqrt(u), 10^4 u kappa_e)), and what the x_k cancel. */
static void find_tolerance(const examination *x)
{
    hx_grading *g = x->out;
    const hx_errors *e = &x->c->errors;
    const double u = x->inquiry->unit_roundoff;
    const double cancelled = HX_ALLOWANCE * u * e->cancellation;
    /* fmax takes the other number for a NaN. */
    const double by_entries = fmax(sqrt(u), ENTRY_CONDITION_ALLOWANCE * u * g->entry_condition);
    if (rests_on_entries(x))
        g->condition = fmax(g->condition, g->entry_condition);
    g->norm_tolerance = HX_ALLOWANCE * u * fmax(1, g->condition) + cancelled;
    g->tolerance = fmin(g->norm_tolerance, by_entries + cancelled);
    /* What the sum cancels does not excuse terms that are off by themselves; nor does the condition
     * of the other values excuse a number that is far from overflowing. */
    if ((e->term_error > by_entries && g->loss > 1) || e->overflow_error > HX_NO_DIGIT)
        g->tolerance = fmin(g->tolerance, HX_NO_DIGIT);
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
    _mag_vec_clear(changes, x->entries + 1);
    find_loss(x);
    find_tolerance(x);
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
    if (x->error > x->out->tolerance)
        return HAMEXP_WRONG;
    if (e->error > HX_NO_DIGIT)
        return HAMEXP_INCONCLUSIVE;
    return x->out->loss <= 1 ? HAMEXP_ENTRYWISE : HAMEXP_NORMWISE;
}

static bool needs_probe(const examination *x, bool in_full)
{
    const hx_grading *g = x->out;
    const bool is_capped = g->tolerance < g->norm_tolerance || rests_on_entries(x);
    if (x->probes == HX_PROBES)
        return false;
    if (in_full && (is_capped || x->probes > 0))
        return true;
    if (g->grade == HAMEXP_NORMWISE || g->grade == HAMEXP_INCONCLUSIVE)
        return g->loss > 1;
    if (g->grade != HAMEXP_WRONG || x->c->errors.non_finite)
        return false;
    return rests_on_entries(x) || x->error <= g->norm_tolerance;
}

hamexp_status hx_grade(hx_grading *grading, const hx_comparison *c, const hx_inquiry *inquiry,
                       bool in_full, hamexp_context *ctx)
{
    const hx_errors *e = &c->errors;
    examination x = {.out = grading,
                     .c = c,
                     .inquiry = inquiry,
                     .entries = c->quantity.count / c->quantity.parts,
                     .error = e->error};
    *grading = (hx_grading){.entry_condition = NAN};
    if (!e->rounded)
        find_loss(&x);
    find_tolerance(&x);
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
    x.squares = _mag_vec_init(x.entries + 1);
    while (!status && needs_probe(&x, in_full)) {
        status = add_probe(&x, ctx);
        grading->grade = apply_rule(&x, is_plainly_good);
    }
    _mag_vec_clear(x.squares, x.entries + 1);
    if (inquiry->condition && in_full && grading->entry_condition > MOST_LINEAR)
        grading->entry_condition = fmin(grading->entry_condition, grading->condition);
    /* So that the whole error is above the tolerance just where the row is wrong. */
    const double explained = grading->grade == HAMEXP_WRONG ? e->error - x.error : INFINITY;
    grading->tolerance += fmin(x.printing, explained);
    return status;
}
