/* By Cayley and Hamilton.  F = J A is Hamiltonian, so G = F^2 satisfies
 *
 *   G^3 = c_1 G^2 + c_2 G + c_3,
 *
 * where the c_k come from traces, and c_3 = 0 if H lacks a coordinate.  A series in G, without its
 * constant term, is then G times a polynomial of degree below d = 3, or d = 2.  That comes from
 * Horner's rule modulo w^d - c_1 w^(d-1) - ... - c_d.  No root is taken, so no strength is a
 * special case, in the value or in the slope.  docs/method.md, lemma 4. */
#include "beam/flow.h"

#include "beam/jet.h"

#define MOST_DEGREE 3

/* In the size of a jet, the greatest slope of a c_k counts as 2^-this.  Any figure would be right;
 * this one adds few terms. */
#define SLOPE_BITS 16

typedef struct {
    slong degree;
    arb_mat_t powers[MOST_DEGREE]; /* G, G^2, ... */
    hx_jet c[MOST_DEGREE];         /* c_1, c_2, ... */
    mag_t slope_unit;              /* the size of a jet is |value| + |slope| / this; or it is 0 */
    mag_t radius;                  /* r, the sum of the kth roots of the sizes of the c_k */
} recurrence;

static void times_j(arb_mat_t out, const arb_mat_t a)
{
    for (slong i = 0; i < arb_mat_nrows(a); i += 2) {
        for (slong j = 0; j < HX_COORDINATES; j++) {
            arb_set(arb_mat_entry(out, i, j), arb_mat_entry(a, i + 1, j));
            arb_neg(arb_mat_entry(out, i + 1, j), arb_mat_entry(a, i, j));
        }
    }
}

static bool lacks_a_coordinate(const arb_mat_t hessian)
{
    for (slong j = 0; j < HX_COORDINATES; j++) {
        bool is_lacking = true;
        for (slong i = 0; i < arb_mat_nrows(hessian) && is_lacking; i++)
            is_lacking = arb_is_zero(arb_mat_entry(hessian, i, j));
        if (is_lacking)
            return true;
    }
    return false;
}

/* Each eigenvalue of G is double. */
static void find_half_trace(hx_jet *t, const arb_mat_t power, slong prec)
{
    for (slong i = 0; i < arb_mat_nrows(power); i++) {
        arb_ptr sum = i < HX_COORDINATES ? t->value : t->slope;
        arb_add(sum, sum, arb_mat_entry(power, i, i % HX_COORDINATES), prec);
    }
    hx_jet_mul_2exp(t, -1);
}

/* Newton's identities: k c_k = t_k - c_1 t_(k-1) - ... - c_(k-1) t_1. */
static void find_coefficients(recurrence *p, slong prec)
{
    hx_jet t[MOST_DEGREE];
    for (slong k = 0; k < p->degree; k++) {
        hx_jet *c = p->c + k;
        hx_jet_init(t + k);
        find_half_trace(t + k, p->powers[k], prec);
        for (slong j = 0; j < k; j++)
            hx_jet_addmul(c, p->c + j, t + k - 1 - j, prec);
        arb_sub(c->value, t[k].value, c->value, prec);
        arb_sub(c->slope, t[k].slope, c->slope, prec);
        arb_div_si(c->value, c->value, k + 1, prec);
        arb_div_si(c->slope, c->slope, k + 1, prec);
    }
    for (slong k = 0; k < p->degree; k++)
        hx_jet_clear(t + k);
}

static void find_radius(recurrence *p)
{
    mag_t size, share;
    mag_init(size);
    mag_init(share);
    for (slong k = 0; k < p->degree; k++) {
        arb_get_mag(size, p->c[k].slope);
        mag_max(p->slope_unit, p->slope_unit, size);
    }
    mag_mul_2exp_si(p->slope_unit, p->slope_unit, SLOPE_BITS);
    mag_set_ui_2exp_si(share, !mag_is_zero(p->slope_unit), -SLOPE_BITS);
    for (slong k = 0; k < p->degree; k++) {
        arb_get_mag(size, p->c[k].value);
        mag_add(size, size, share);
        mag_root(size, size, (ulong)k + 1);
        mag_add(p->radius, p->radius, size);
    }
    mag_clear(size);
    mag_clear(share);
}

/* It takes g over. */
static void recurrence_init(recurrence *p, arb_mat_t g, slong degree, slong prec)
{
    p->degree = degree;
    *p->powers[0] = *g;
    for (slong k = 1; k < degree; k++) {
        hx_map_init(p->powers[k], hx_map_has_slope(g));
        hx_map_mul(p->powers[k], p->powers[k - 1], g, prec);
    }
    for (slong k = 0; k < degree; k++)
        hx_jet_init(p->c + k);
    mag_init(p->slope_unit);
    mag_init(p->radius);
    find_coefficients(p, prec);
    find_radius(p);
}

static void recurrence_clear(recurrence *p)
{
    for (slong k = 0; k < p->degree; k++) {
        arb_mat_clear(p->powers[k]);
        hx_jet_clear(p->c + k);
    }
    mag_clear(p->slope_unit);
    mag_clear(p->radius);
}

/* How often to halve F, each of which divides r by 4; or -1 if the squarings that undo it would
 * lose every bit.  It brings r below 1, and at a high precision further, where squarings are
 * cheaper than terms.  The divisor is a rough choice, which affects only the time. */
static slong halvings_for(const mag_t radius, slong prec)
{
    const slong depth = (slong)n_sqrt((ulong)prec) / 16;
    if (mag_cmp_2exp_si(radius, 2 * prec) > 0)
        return -1;
    if (mag_cmp_2exp_si(radius, -2 * depth) <= 0)
        return 0;
    return (fmpz_get_si(MAG_EXPREF(radius)) + 2 * depth + 1) / 2;
}

static void halve(recurrence *p, arb_mat_t f, slong halvings)
{
    arb_mat_scalar_mul_2exp_si(f, f, -halvings);
    for (slong k = 0; k < p->degree; k++) {
        arb_mat_scalar_mul_2exp_si(p->powers[k], p->powers[k], -2 * (k + 1) * halvings);
        hx_jet_mul_2exp(p->c + k, -2 * (k + 1) * halvings);
    }
    mag_mul_2exp_si(p->radius, p->radius, -2 * halvings);
}

/* For r <= 1 and N >= d, the terms after the first N add at most 2 r^(N+1-d) / (2N+2)! to the size
 * of each coefficient. */
static slong count_terms(mag_t tail, const recurrence *p, slong prec)
{
    const slong bits = mag_is_zero(p->slope_unit) ? prec : prec + SLOPE_BITS;
    slong terms = p->degree;
    mag_rfac_ui(tail, (ulong)(2 * terms + 2));
    mag_mul(tail, tail, p->radius);
    mag_mul_2exp_si(tail, tail, 1);
    while (mag_cmp_2exp_si(tail, -bits) > 0) {
        terms++;
        mag_mul(tail, tail, p->radius);
        mag_div_ui(tail, tail, (ulong)((2 * terms + 1) * (2 * terms + 2)));
    }
    return terms;
}

/* u becomes w u + weight, modulo the polynomial.  It has room for one coefficient more. */
static void horner_step(hx_jet *u, const recurrence *p, const fmpz_t weight, slong prec)
{
    for (slong k = p->degree; k > 0; k--)
        hx_jet_swap(u + k, u + k - 1);
    arb_set_fmpz(u->value, weight);
    arb_zero(u->slope);
    for (slong k = 0; k < p->degree; k++)
        hx_jet_addmul(u + k, p->c + p->degree - 1 - k, u + p->degree, prec);
}

static void add_multiple(arb_mat_t out, const arb_mat_t power, const hx_jet *u, slong prec)
{
    for (slong k = 0; k < hx_map_size(out); k++) {
        arb_srcptr entry = hx_map_entry(power, k);
        if (arb_is_zero(entry))
            continue;
        arb_addmul(hx_map_entry(out, k), entry, u->value, prec);
        if (k < HX_MAP_ENTRIES && !arb_is_zero(u->slope))
            arb_addmul(hx_map_result(out, k), entry, u->slope, prec);
    }
}

/* The sum of G^m / (2m + odd)! over all m >= 0. */
static void sum_series(arb_mat_t out, const recurrence *p, slong odd, slong prec)
{
    hx_jet u[MOST_DEGREE + 1];
    fmpz_t weight; /* of term m: (2 terms + odd)! / (2m + odd)! */
    mag_t tail, slope_tail;
    for (slong k = 0; k <= MOST_DEGREE; k++)
        hx_jet_init(u + k);
    fmpz_init_set_ui(weight, 1);
    mag_init(tail);
    mag_init(slope_tail);
    for (slong m = count_terms(tail, p, prec); m >= 1; m--) {
        horner_step(u, p, weight, prec);
        fmpz_mul_ui(weight, weight, (ulong)((2 * m + odd) * (2 * m + odd - 1)));
    }
    mag_mul(slope_tail, tail, p->slope_unit);
    arb_mat_one(out);
    for (slong k = 0; k < p->degree; k++) {
        arb_div_fmpz(u[k].value, u[k].value, weight, prec);
        arb_add_error_mag(u[k].value, tail);
        if (!mag_is_zero(p->slope_unit)) {
            arb_div_fmpz(u[k].slope, u[k].slope, weight, prec);
            arb_add_error_mag(u[k].slope, slope_tail);
        }
        add_multiple(out, p->powers[k], u + k, prec);
    }
    for (slong k = 0; k <= MOST_DEGREE; k++)
        hx_jet_clear(u + k);
    fmpz_clear(weight);
    mag_clear(tail);
    mag_clear(slope_tail);
}

/* It spoils f and p. */
static void exponential(arb_mat_t out, arb_mat_t f, recurrence *p, slong prec)
{
    const slong halvings = halvings_for(p->radius, prec);
    if (halvings < 0) {
        for (slong k = 0; k < hx_map_size(out); k++)
            arb_indeterminate(hx_map_entry(out, k));
        return;
    }
    arb_mat_t part;
    hx_map_init(part, hx_map_has_slope(out));
    if (halvings > 0)
        halve(p, f, halvings);
    sum_series(part, p, 1, prec);
    hx_map_mul(out, f, part, prec);
    sum_series(part, p, 0, prec);
    arb_mat_add(out, out, part, prec);
    for (slong k = 0; k < halvings; k++) {
        hx_map_mul(part, out, out, prec);
        arb_mat_swap(out, part);
    }
    arb_mat_clear(part);
}

void hx_flow(arb_mat_t out, const arb_mat_t hessian, slong prec)
{
    arb_mat_t f, g;
    hx_map_init(f, hx_map_has_slope(out));
    hx_map_init(g, hx_map_has_slope(out));
    times_j(f, hessian);
    hx_map_mul(g, f, f, prec);
    if (arb_mat_is_zero(g)) {
        arb_mat_swap(out, f);
        for (slong i = 0; i < HX_COORDINATES; i++)
            arb_add_ui(arb_mat_entry(out, i, i), arb_mat_entry(out, i, i), 1, prec);
        arb_mat_clear(g);
    } else {
        recurrence p;
        recurrence_init(&p, g, lacks_a_coordinate(hessian) ? 2 : MOST_DEGREE, prec);
        exponential(out, f, &p, prec);
        recurrence_clear(&p);
    }
    arb_mat_clear(f);
}
