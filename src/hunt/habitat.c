#include "hunt/habitat.h"

#include "hunt/draw.h"
#include "hunt/referee.h"
#include "matrix/floating.h"

#include <math.h>

/* The norm is varied by 2^(1/16) at first, so that a narrow band shows its edges; then by doubling.
 * A fault may skip a step where rounding closes a gap, so one sound step does not end the scan. */
#define FINE_STEP 1.0442737824274138
#define FINE_STEPS 16
#define MOST_STEPS 56
#define MOST_MISSES 3

/* Dense problems that are tried in place of the given one. */
#define STAND_INS 8

/* A code may go by any norm, and at these orders they differ from the 1-norm by about this much. */
#define NORM_SLACK 3

/* Eigenvalues count as close at this distance, relative to the largest. */
#define CLOSE 0x1p-5

static bool is_triangular(const hx_specimen *s)
{
    bool has_above = false, has_below = false;
    for (slong i = 0; i < s->order; i++) {
        for (slong j = 0; j < i; j++) {
            has_below = has_below || hx_specimen_size(s, i, j) != 0;
            has_above = has_above || hx_specimen_size(s, j, i) != 0;
        }
    }
    return !has_above || !has_below;
}

/* In F tau, the diagonal is the only place of negative entries, and has one. */
static bool is_markov(const hx_specimen *s)
{
    bool decays = false;
    for (slong k = 0; k < s->order * s->order; k++) {
        if (s->matrix[k] * s->tau >= 0)
            continue;
        if (k / s->order != k % s->order)
            return false;
        decays = true;
    }
    return decays && s->parts == 1;
}

static bool has_close_eigenvalues(const hx_specimen *s)
{
    enum { BITS = 24 };
    hamexp_matrix *matrix = hx_specimen_matrix(s);
    mpc_ptr values = hx_mpc_vec_init(s->order, BITS);
    double re[HX_HUNT_MAX_ORDER], im[HX_HUNT_MAX_ORDER];
    double size = 0, gap = INFINITY;
    const bool is_known = hamexp_eigenvalues((mpc_t *)values, matrix, NULL) == HAMEXP_OK;
    for (slong i = 0; i < s->order && is_known; i++) {
        re[i] = mpfr_get_d(mpc_realref(values + i), MPFR_RNDN);
        im[i] = mpfr_get_d(mpc_imagref(values + i), MPFR_RNDN);
        size = fmax(size, fabs(re[i]) + fabs(im[i]));
        for (slong j = 0; j < i; j++)
            gap = fmin(gap, fabs(re[i] - re[j]) + fabs(im[i] - im[j]));
    }
    hx_mpc_vec_clear(values, s->order);
    hamexp_matrix_free(matrix);
    /* Beside a far larger norm, all of them are close. */
    return gap <= CLOSE * size || size * hx_specimen_reach(s) <= CLOSE * hx_specimen_norm(s);
}

hx_trait hx_trait_of(const hx_specimen *s)
{
    if (is_triangular(s))
        return HX_TRIANGULAR;
    if (is_markov(s))
        return HX_MARKOV;
    return has_close_eigenvalues(s) ? HX_CLOSE_EIGENVALUES : HX_NO_TRAIT;
}

/* The norm of the last multiple, in one direction, that has the fault. */
static hamexp_status scan(double *end, const hx_specimen *s, bool upward, hx_referee *referee)
{
    const hx_space *space = referee->space;
    const slong timeouts = referee->timeouts;
    hamexp_status status = HAMEXP_OK;
    double factor = 1;
    *end = space->norm(s);
    for (slong step = 0, misses = 0; step < MOST_STEPS && misses < MOST_MISSES; step++) {
        hx_specimen multiple;
        factor *= step < FINE_STEPS ? FINE_STEP : 2;
        hx_specimen_init_copy(&multiple, s);
        space->scale(&multiple, upward ? factor : 1 / factor);
        multiple.symptom = HX_SKIPPED;
        if (space->fit(&multiple, &referee->domain))
            status = hx_referee_try(referee, &multiple, 1);
        misses++;
        if (multiple.symptom == s->symptom) {
            misses = 0;
            *end = space->norm(&multiple);
        }
        hx_specimen_clear(&multiple);
        if (status || referee->timeouts > timeouts)
            break;
    }
    return status;
}

hamexp_status hx_habitat_scan(hx_habitat *habitat, const hx_specimen *s, hx_referee *referee)
{
    const hamexp_status status = scan(&habitat->least_norm, s, false, referee);
    return status ? status : scan(&habitat->most_norm, s, true, referee);
}

static double infinity_norm(const hx_specimen *s)
{
    double norm = 0;
    for (slong i = 0; i < s->order; i++) {
        double sum = 0;
        for (slong j = 0; j < s->order; j++)
            sum += hx_specimen_size(s, i, j);
        norm = fmax(norm, sum);
    }
    return norm * hx_specimen_reach(s);
}

static double frobenius_norm(const hx_specimen *s)
{
    double square = 0;
    for (slong k = 0; k < hx_matrix_numbers(s); k++)
        square += s->matrix[k] * s->matrix[k];
    return sqrt(square) * hx_specimen_reach(s);
}

/* A stand-in that overflows, or fails in another way, has no say.  If none has, the norm is so
 * large that it may well explain a NaN or a crash, but not a loss of digits. */
static hamexp_status try_stand_ins(bool *needs_structure, const hx_specimen *s, hx_norm *norm,
                                   hx_referee *referee, uint64_t *seed)
{
    hx_specimen others[STAND_INS];
    slong faulty = 0, sound = 0;
    for (slong k = 0; k < STAND_INS; k++)
        hx_draw_like(others + k, s, norm, &referee->domain, seed);
    const hamexp_status status = hx_referee_try(referee, others, STAND_INS);
    for (slong k = 0; k < STAND_INS; k++) {
        if (others[k].symptom == s->symptom)
            faulty++;
        else if (others[k].symptom == HX_SOUND)
            sound++;
        hx_specimen_clear(others + k);
    }
    *needs_structure = faulty + sound == 0 ? s->symptom == HX_INACCURATE : 3 * faulty < sound;
    return status;
}

static bool is_narrow(const hx_habitat *habitat)
{
    return habitat->most_norm <= NORM_SLACK * habitat->least_norm;
}

/* What a code may treat apart in a grid, as bits: it falls; it starts away from 0; it has a
 * negative tau. */
static unsigned grid_of(const hx_specimen *s)
{
    if (s->steps == 0)
        return 0;
    const bool is_negative = fmin(s->tau, hx_specimen_tau(s, s->steps)) < 0;
    return (s->step < 0 ? 1U : 0) | (s->tau != 0 ? 2U : 0) | (is_negative ? 4U : 0);
}

hamexp_status hx_habitat_find(hx_habitat *habitat, const hx_specimen *s, hx_referee *referee,
                              uint64_t *seed)
{
    /* Only stand-ins of the code's own norm meet a narrow band. */
    static hx_norm *const norms[] = {hx_specimen_norm, infinity_norm, frobenius_norm};
    *habitat = (hx_habitat){.symptom = s->symptom,
                            .tau = s->steps > 0 ? 1 : s->tau,
                            .grid = grid_of(s),
                            .trait = hx_trait_of(s)};
    hamexp_status status = hx_habitat_scan(habitat, s, referee);
    for (size_t k = 0; k < sizeof norms / sizeof *norms && !status && referee->timeouts == 0; k++) {
        status = try_stand_ins(&habitat->needs_structure, s, norms[k], referee, seed);
        if (!habitat->needs_structure || !is_narrow(habitat))
            break;
    }
    return status;
}

bool hx_habitat_meets_norms(const hx_habitat *habitat, double least, double most)
{
    return least <= habitat->most_norm * NORM_SLACK && most * NORM_SLACK >= habitat->least_norm;
}

/* Shrinking makes tau 1 where it can.  So any other stands for its sign and its side of 1. */
static bool is_like_tau(double tau, double needed)
{
    if (needed == 1)
        return true;
    if ((tau < 0) != (needed < 0))
        return false;
    return fabs(needed) == 1 || (fabs(tau) > 1) == (fabs(needed) > 1);
}

/* Such a fault is in how tau is handled, since F tau at tau = 1 or -1 does not have it. */
static bool needs_size_of_tau(const hx_habitat *habitat)
{
    return fabs(habitat->tau) != 1;
}

bool hx_habitat_holds(const hx_habitat *habitat, const hx_specimen *s, hx_trait trait)
{
    if (s->symptom != habitat->symptom || !is_like_tau(s->tau, habitat->tau))
        return false;
    if ((habitat->grid & ~grid_of(s)) != 0)
        return false;
    if (needs_size_of_tau(habitat) || habitat->grid != 0)
        return true;
    if (habitat->needs_structure)
        return trait == habitat->trait;
    const double norm = hx_specimen_norm(s);
    return habitat->tau != 1 || hx_habitat_meets_norms(habitat, norm, norm);
}

static bool spans_norms(const hx_habitat *outer, const hx_habitat *inner)
{
    return inner->least_norm * NORM_SLACK >= outer->least_norm &&
           inner->most_norm <= outer->most_norm * NORM_SLACK;
}

bool hx_habitats_meet(const hx_habitat *a, const hx_habitat *b)
{
    if (a->symptom != b->symptom || !(is_like_tau(a->tau, b->tau) || is_like_tau(b->tau, a->tau)))
        return false;
    if (a->grid != 0 || b->grid != 0)
        return a->grid == b->grid;
    if (needs_size_of_tau(a) && needs_size_of_tau(b))
        return true;
    /* Moving tau into the matrix may spoil a structure; any other fault that it ends is tau's. */
    if ((a->tau == 1) != (b->tau == 1) && !(a->needs_structure && b->needs_structure))
        return false;
    if (is_narrow(a) && is_narrow(b) && hx_habitat_meets_norms(a, b->least_norm, b->most_norm))
        return true;
    if (a->needs_structure && b->needs_structure)
        return a->trait == b->trait;
    /* Where any matrix fails, one with a structure shows nothing new. */
    if (b->needs_structure)
        return spans_norms(a, b);
    return !a->needs_structure && hx_habitat_meets_norms(a, b->least_norm, b->most_norm);
}
