#include "function/line_blame.h"

#include <math.h>

/* The true element E should carry the claim R before it into the claim R' after it.  That step is
 * R' T = E R, where T is 1 in a line and E in a ring. */
typedef struct {
    arb_mat_t after, turn, own, before;
    arb_mat_t miss;
} step;

static void get_claim(arb_mat_t out, const hx_suspects *suspects, slong row)
{
    for (slong k = 0; k < HX_MAP_ENTRIES; k++)
        arb_set_d(hx_map_entry(out, k), suspects->values[row * HX_MAP_ENTRIES + k]);
}

/* Adds the sizes of the terms of an entry of A B to `terms`. */
static void add_terms(mag_t terms, const arb_mat_t a, const arb_mat_t b, slong entry)
{
    mag_t left, right;
    mag_init(left);
    mag_init(right);
    for (slong k = 0; k < HX_COORDINATES; k++) {
        arb_get_mag(left, arb_mat_entry(a, entry / HX_COORDINATES, k));
        arb_get_mag(right, arb_mat_entry(b, k, entry % HX_COORDINATES));
        mag_addmul(terms, left, right);
    }
    mag_clear(left);
    mag_clear(right);
}

/* The greatest transverse entry of the miss, over the greatest sum of such an entry's terms. */
static double transverse_miss(const step *s)
{
    mag_t greatest, size, entry;
    mag_init(greatest);
    mag_init(size);
    mag_init(entry);
    for (slong k = 0; k < HX_MAP_ENTRIES; k++) {
        if (k / HX_COORDINATES >= HX_T || k % HX_COORDINATES >= HX_T)
            continue;
        arb_get_mag(entry, hx_map_entry(s->miss, k));
        mag_max(greatest, greatest, entry);
        mag_zero(entry);
        add_terms(entry, s->after, s->turn, k);
        add_terms(entry, s->own, s->before, k);
        mag_max(size, size, entry);
    }
    const double ratio = hx_mag_ratio(greatest, size);
    mag_clear(greatest);
    mag_clear(size);
    mag_clear(entry);
    return ratio;
}

static double relative_miss(step *s)
{
    arb_mat_t term;
    mag_t size, norm;
    hx_map_init(term);
    mag_init(size);
    mag_init(norm);
    arb_mat_bound_frobenius_norm(size, s->after);
    arb_mat_bound_frobenius_norm(norm, s->own);
    mag_mul(size, size, norm);
    arb_mat_mul(term, s->own, s->before, HX_MEASURE_BITS);
    arb_mat_mul(s->miss, s->after, s->turn, HX_MEASURE_BITS);
    arb_mat_sub(s->miss, s->miss, term, HX_MEASURE_BITS);
    arb_mat_bound_frobenius_norm(norm, s->miss);
    const double ratio = fmax(hx_mag_ratio(norm, size), transverse_miss(s));
    arb_mat_clear(term);
    mag_clear(size);
    mag_clear(norm);
    return ratio;
}

static double miss_of_step(const hx_suspects *suspects, slong count, bool is_ring,
                           const arb_mat_t own, slong row)
{
    step s;
    arb_mat_struct *const all[] = {s.after, s.turn, s.own, s.before, s.miss};
    for (size_t k = 0; k < sizeof all / sizeof(arb_mat_struct *); k++) {
        hx_map_init(all[k]);
        arb_mat_one(all[k]);
    }
    get_claim(s.after, suspects, row);
    arb_mat_set(s.own, own);
    if (is_ring)
        arb_mat_set(s.turn, own);
    if (is_ring || row > 0)
        get_claim(s.before, suspects, (row + count - 1) % count);
    const double ratio = relative_miss(&s);
    for (size_t k = 0; k < sizeof all / sizeof(arb_mat_struct *); k++)
        arb_mat_clear(all[k]);
    return ratio;
}

/* Codes invert a matrix as if it were symplectic.  If it is not, by a fault or by rounding, the
 * turn that they carry round the ring does not come back to itself.  Then the step from the last
 * row to the first misses though its element is right, by no more than about
 * |J R^T J R + 1| for the last claim R. */
static bool defect_explains(double miss, const hx_suspects *suspects, slong count)
{
    arb_mat_t last, inverse, defect;
    mag_t norm;
    hx_map_init(last);
    hx_map_init(inverse);
    hx_map_init(defect);
    mag_init(norm);
    get_claim(last, suspects, count - 1);
    hx_symplectic_inverse(inverse, last);
    arb_mat_mul(defect, inverse, last, HX_MEASURE_BITS);
    arb_mat_one(last);
    arb_mat_sub(defect, defect, last, HX_MEASURE_BITS);
    arb_mat_bound_frobenius_norm(norm, defect);
    const bool explains = mag_get_d(norm) >= miss;
    arb_mat_clear(last);
    arb_mat_clear(inverse);
    arb_mat_clear(defect);
    mag_clear(norm);
    return explains;
}

/* Among the rows before `end`, or -1.  A step that misses far less than another may owe that to the
 * code's rounding, and is passed over.  A small fault may stay within the tolerance of its own row,
 * and fail a later one or, in a ring, any other. */
static slong find_culprit(const hx_suspects *r, const double *misses, slong end, bool is_ring)
{
    const double rounding = HX_ALLOWANCE * r->unit_roundoff;
    double greatest = rounding;
    slong greatest_row = -1;
    for (slong row = 0; row < end; row++) {
        if (isfinite(misses[row]) && misses[row] > greatest) {
            greatest = misses[row];
            greatest_row = row;
        }
    }
    const double least = fmax(rounding, greatest / HX_ALLOWANCE);
    for (slong row = 0; row < end; row++)
        if (r->points[row].standing >= HX_FALLS_SHORT &&
            (isnan(misses[row]) || misses[row] > least))
            return row;
    /* One wrong claim in a ring spoils the step out of its row too, and may spoil that more. */
    if (is_ring && greatest_row == (r->first + 1) % end)
        return r->first;
    return r->points[r->first].standing == HX_IS_WRONG ? greatest_row : -1;
}

/* A wrong element spoils the later rows of a line, and every row of a ring.  But it shows in the
 * step across it, unless its error commutes with the turn. */
hamexp_status hx_blame_element(hx_suspects *suspects, const hamexp_subject *subject,
                               hamexp_context *ctx)
{
    hx_suspects *r = suspects;
    const hamexp_lattice *lattice = subject->lattice;
    const bool is_ring = subject->function->view == HX_ONE_TURN;
    const slong count = lattice->row_count, end = is_ring ? count : r->first + 1;
    hx_walk *walk = hx_walk_new(lattice, HX_OWN, HX_MEASURE_BITS, ctx);
    double *misses = hx_array(end, sizeof *misses);
    hamexp_status status = HAMEXP_OK;
    for (slong row = 0; row < end && !status; row++) {
        const arb_mat_struct *own = NULL;
        status = hx_poll(ctx);
        if (!status)
            status = hx_walk_to(&own, walk, row, ctx);
        if (!status)
            misses[row] = miss_of_step(r, count, is_ring, own, row);
    }
    if (is_ring && defect_explains(misses[0], r, count))
        misses[0] = 0;
    const slong culprit = find_culprit(r, misses, end, is_ring);
    r->is_located = culprit >= 0 || !is_ring || r->points[r->first].standing != HX_IS_WRONG;
    if (culprit >= 0)
        r->first = culprit;
    flint_free(misses);
    hx_walk_free(walk);
    return status;
}
