/* Root isolation: Aberth's iteration, restarted at the centre and scale of each cluster.
 * All of it is heuristic but `find_discs` and `certify`, which alone decide. */
#include "spectrum/roots.h"

#include <math.h>

#define SWEEPS_BETWEEN_CHECKS 8

typedef struct {
    hx_roots *roots;
    slong degree, prec;
    acb_ptr points; /* exact */
    mag_ptr radii;
    bool *settled; /* the polynomial is lost in rounding noise there */
    slong *cluster, *members;
    slong restarts;
} search;

/* The radii are the slopes of the Newton polygon of c_0 + ... + c_k h^k.  Writes log2 of one
 * radius for each of the k roots, rising. */
static void polygon_radii(double *radii, acb_srcptr c, slong k, slong prec)
{
    double *height = hx_array(k + 1, sizeof *height);
    mag_t size;
    mag_init(size);
    for (slong j = k; j >= 0; j--) {
        acb_get_mag(size, c + j);
        height[j] = mag_is_zero(size) ? -INFINITY : mag_get_d_log2_approx(size);
    }
    if (isinf(height[0]))
        height[0] = height[k] - (double)(k * prec);
    for (slong i = 0; i < k;) {
        slong next = k;
        for (slong j = i + 1; j < k; j++)
            if ((height[j] - height[i]) * (double)(next - i) >
                (height[next] - height[i]) * (double)(j - i))
                next = j;
        const double radius = (height[i] - height[next]) / (double)(next - i);
        for (; i < next; i++)
            radii[i] = radius;
    }
    mag_clear(size);
    flint_free(height);
}

/* Spreads the k members over their circles.  The odd angles avoid every symmetry of the roots. */
static void place_members(search *s, slong k, const acb_t centre, const double *radii)
{
    s->restarts++;
    for (slong first = 0, end; first < k; first = end) {
        for (end = first + 1; end < k && radii[end] <= radii[first];)
            end++;
        const double exponent = floor(radii[first]), size = exp2(radii[first] - exponent);
        for (slong i = first; i < end; i++) {
            const double angle = 6.283185307179586 * (double)(i - first) / (double)(end - first) +
                                 0.7 * (double)(s->restarts + first) + 0.1;
            acb_ptr point = s->points + s->members[i];
            acb_set_d_d(point, size * cos(angle), size * sin(angle));
            acb_mul_2exp_si(point, point, (slong)exponent);
            acb_add(point, point, centre, s->prec);
            acb_get_mid(point, point);
            s->settled[s->members[i]] = false;
        }
    }
}

static void aberth_step(search *s, slong i)
{
    acb_ptr z = s->points + i;
    acb_t value, sum, term;
    acb_init(value);
    acb_init(sum);
    acb_init(term);
    arb_fmpz_poly_evaluate_acb(value, s->roots->polynomial, z, s->prec);
    s->settled[i] = acb_rel_accuracy_bits(value) < 3 || acb_is_zero(value);
    if (!s->settled[i]) {
        arb_fmpz_poly_evaluate_acb(sum, s->roots->derivative, z, s->prec);
        acb_get_mid(value, value);
        acb_div(sum, sum, value, s->prec);
        for (slong j = 0; j < s->degree; j++) {
            /* The repulsion only steers, so that a few bits of it are enough. */
            acb_sub(term, z, s->points + j, FLINT_BITS);
            if (acb_is_zero(term))
                continue;
            acb_inv(term, term, FLINT_BITS);
            acb_sub(sum, sum, term, s->prec);
        }
        acb_get_mid(sum, sum);
        if (acb_is_zero(sum))
            acb_onei(sum);
        acb_inv(sum, sum, s->prec);
        acb_sub(z, z, sum, s->prec);
        acb_get_mid(z, z);
    }
    acb_clear(value);
    acb_clear(sum);
    acb_clear(term);
}

/* Whether any point still moves. */
static bool sweep(search *s)
{
    bool moving = false;
    for (slong i = 0; i < s->degree; i++) {
        if (!s->settled[i])
            aberth_step(s, i);
        moving |= !s->settled[i];
    }
    return moving;
}

/* The discs of radius degree * |g(z_i) / (lead prod (z_i - z_j))| cover the roots, and a disc that
 * meets no other holds exactly one (docs/method.md, lemma 3). */
static void find_discs(search *s)
{
    acb_t x;
    mag_t product, factor;
    acb_init(x);
    mag_init(product);
    mag_init(factor);
    for (slong i = 0; i < s->degree; i++) {
        mag_set_fmpz_lower(product, s->roots->polynomial->coeffs + s->degree);
        for (slong j = 0; j < s->degree; j++) {
            if (j == i)
                continue;
            acb_sub(x, s->points + i, s->points + j, MAG_BITS);
            acb_get_mag_lower(factor, x);
            mag_mul_lower(product, product, factor);
        }
        arb_fmpz_poly_evaluate_acb(x, s->roots->polynomial, s->points + i, s->prec);
        acb_get_mag(factor, x);
        mag_mul_ui(factor, factor, (ulong)s->degree);
        mag_div(s->radii + i, factor, product);
    }
    acb_clear(x);
    mag_clear(product);
    mag_clear(factor);
}

/* Succeeds if the discs stay apart when much enlarged, so that Newton's iteration converges in
 * each.  A disc that meets the real axis is made symmetric about it; its one root is then real. */
static bool certify(const search *s)
{
    hx_roots *roots = s->roots;
    mag_t radius;
    mag_init(radius);
    bool apart = true;
    for (slong i = 0; i < s->degree && apart; i++) {
        acb_ptr value = roots->values + i, home = roots->homes + i;
        acb_set(value, s->points + i);
        acb_add_error_mag(value, s->radii + i);
        if (arb_contains_zero(acb_imagref(value)))
            arb_zero(acb_imagref(value));
        acb_get_mid(home, value);
        mag_mul_ui(radius, s->radii + i, 16 * (ulong)s->degree);
        acb_add_error_mag(home, radius);
        for (slong j = 0; j < i && apart; j++)
            apart = !acb_overlaps(home, roots->homes + j);
    }
    for (slong i = 0; i < s->degree && apart; i++) {
        if (arb_is_negative(acb_imagref(roots->values + i)))
            continue;
        acb_swap(roots->values + roots->count, roots->values + i);
        acb_swap(roots->homes + roots->count++, roots->homes + i);
    }
    mag_clear(radius);
    return apart;
}

/* A cluster of k roots surrounds a simple root of the (k-1)th derivative. */
static void find_centre(acb_t centre, const search *s, slong k)
{
    fmpz_poly_t g, slope;
    acb_t a, b;
    fmpz_poly_init(g);
    fmpz_poly_init(slope);
    acb_init(a);
    acb_init(b);
    fmpz_poly_set(g, s->roots->polynomial);
    for (slong j = 1; j < k; j++)
        fmpz_poly_derivative(g, g);
    fmpz_poly_derivative(slope, g);
    for (slong step = 0; step < hx_bit_count(s->prec); step++) {
        arb_fmpz_poly_evaluate_acb(a, g, centre, s->prec);
        arb_fmpz_poly_evaluate_acb(b, slope, centre, s->prec);
        if (acb_contains_zero(a) || acb_contains_zero(b))
            break;
        acb_div(a, a, b, s->prec);
        acb_sub(centre, centre, a, s->prec);
        acb_get_mid(centre, centre);
    }
    fmpz_poly_clear(g);
    fmpz_poly_clear(slope);
    acb_clear(a);
    acb_clear(b);
}

/* log2 of the distance from `centre` to the farthest of the k members. */
static double spread(const search *s, slong k, const acb_t centre)
{
    acb_t offset;
    mag_t size, most;
    acb_init(offset);
    mag_init(size);
    mag_init(most);
    for (slong i = 0; i < k; i++) {
        acb_sub(offset, s->points + s->members[i], centre, MAG_BITS);
        acb_get_mag(size, offset);
        mag_max(most, most, size);
    }
    const double result = mag_is_zero(most) ? INFINITY : mag_get_d_log2_approx(most);
    acb_clear(offset);
    mag_clear(size);
    mag_clear(most);
    return result;
}

static acb_ptr taylor_coefficients(const search *s, slong k, const acb_t centre)
{
    acb_ptr c = _acb_vec_init(s->degree + 1);
    for (slong j = 0; j <= s->degree; j++)
        acb_set_round_fmpz(c + j, s->roots->polynomial->coeffs + j, s->prec);
    for (slong i = 0; i <= k && !acb_is_zero(centre); i++)
        for (slong j = s->degree - 1; j >= i; j--)
            acb_addmul(c + j, c + j + 1, centre, s->prec);
    return c;
}

/* The iteration approaches a cluster by a few bits a sweep.  This jumps there, if it gains. */
static void restart_cluster(search *s, slong k)
{
    acb_t centre;
    acb_init(centre);
    for (slong i = 0; i < k; i++)
        acb_add(centre, centre, s->points + s->members[i], s->prec);
    acb_div_si(centre, centre, k, s->prec);
    acb_get_mid(centre, centre);
    const double before = spread(s, k, centre);
    find_centre(centre, s, k);
    acb_ptr c = taylor_coefficients(s, k, centre);
    double *radii = hx_array(k, sizeof *radii);
    if (!acb_contains_zero(c + k) && spread(s, k, centre) <= before + 2) {
        polygon_radii(radii, c, k, s->prec);
        if (radii[k - 1] < before - 5)
            place_members(s, k, centre, radii);
    }
    flint_free(radii);
    _acb_vec_clear(c, s->degree + 1);
    acb_clear(centre);
}

static bool discs_meet(const search *s, slong i, slong j)
{
    acb_t offset;
    acb_init(offset);
    acb_sub(offset, s->points + i, s->points + j, MAG_BITS);
    acb_add_error_mag(offset, s->radii + i);
    acb_add_error_mag(offset, s->radii + j);
    const bool meet = acb_contains_zero(offset);
    acb_clear(offset);
    return meet;
}

static void restart_clusters(search *s)
{
    for (slong i = 0; i < s->degree; i++)
        s->cluster[i] = -1;
    for (slong first = 0; first < s->degree; first++) {
        if (s->cluster[first] >= 0)
            continue;
        slong k = 1;
        s->members[0] = s->cluster[first] = first;
        for (slong at = 0; at < k; at++) {
            for (slong j = first + 1; j < s->degree; j++) {
                if (s->cluster[j] < 0 && discs_meet(s, s->members[at], j)) {
                    s->cluster[j] = first;
                    s->members[k++] = j;
                }
            }
        }
        if (k > 1)
            restart_cluster(s, k);
    }
}

static void start(search *s)
{
    acb_t origin;
    acb_init(origin);
    acb_ptr c = taylor_coefficients(s, s->degree, origin);
    double *radii = hx_array(s->degree, sizeof *radii);
    for (slong i = 0; i < s->degree; i++)
        s->members[i] = i;
    polygon_radii(radii, c, s->degree, s->prec);
    place_members(s, s->degree, origin, radii);
    flint_free(radii);
    _acb_vec_clear(c, s->degree + 1);
    acb_clear(origin);
}

static bool search_at_precision(search *s)
{
    for (slong sweeps = 1; sweeps <= SWEEPS_BETWEEN_CHECKS * (8 + s->degree / 2); sweeps++) {
        const bool moving = sweep(s);
        if (moving && sweeps % SWEEPS_BETWEEN_CHECKS)
            continue;
        find_discs(s);
        if (certify(s))
            return true;
        if (!moving)
            break;
        restart_clusters(s);
    }
    return false;
}

bool hx_roots_isolate(hx_roots *roots, slong max_bits)
{
    const slong degree = fmpz_poly_degree(roots->polynomial);
    search s = {.roots = roots,
                .degree = degree,
                .prec = FLINT_BITS,
                .points = _acb_vec_init(degree),
                .radii = _mag_vec_init(degree),
                .settled = hx_array(degree, sizeof(bool)),
                .cluster = hx_array(degree, sizeof(slong)),
                .members = hx_array(degree, sizeof(slong))};
    start(&s);
    while (!search_at_precision(&s) && s.prec < max_bits) {
        s.prec = FLINT_MIN(2 * s.prec, max_bits);
        for (slong i = 0; i < degree; i++)
            s.settled[i] = false;
        restart_clusters(&s);
    }
    roots->loss = s.prec;
    _acb_vec_clear(s.points, degree);
    _mag_vec_clear(s.radii, degree);
    flint_free(s.settled);
    flint_free(s.cluster);
    flint_free(s.members);
    return roots->count > 0;
}
