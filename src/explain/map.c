#include "explain/map.h"

#include "core/rounding.h"
#include "matrix/charpoly.h"
#include "matrix/symplectic.h"
#include "spectrum/jordan.h"
#include "spectrum/krein.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond the digits; a rough choice, as the precision rises where it is too low. */
#define GUARD_BITS 64

/* However large the defect, it excuses no more growth than this, about 0.1% a turn. */
#define LOG2_WIDEST_MARGIN (-10)

/* A mode that grows faster than this may be truly antidamped.  A rough choice, which leaves room
 * for a map that is printed with six digits. */
#define LOG2_MOST_EXCUSED (-15)

/* A matrix is taken for a map if |M^T J M - J| is below 2^-this, as for one with four digits; and
 * if it is further than 2^that from being Hamiltonian. */
#define NEARLY_SYMPLECTIC_BITS 7
#define LOG2_FAR_FROM_HAMILTONIAN (-4)

/* Entries with three digits can put a product of two off by 1%, which is below 2^-this. */
#define ROUNDED_PRODUCT_BITS 6

/* An uncoupled map fits two forms alike, but for rounding.  So one is better only by this power of
 * two in the squares of the defects: a thousand times. */
#define LOG2_FAR_BETTER 20

/* A mode is mostly in a plane that has this part of it; a rough choice, clear of a half. */
#define MOSTLY 0.55

static void sum_squares(fmpq_t sum, const fmpq_mat_t m)
{
    fmpq_zero(sum);
    for (slong i = 0; i < fmpq_mat_nrows(m); i++)
        for (slong j = 0; j < fmpq_mat_ncols(m); j++)
            fmpq_addmul(sum, fmpq_mat_entry(m, i, j), fmpq_mat_entry(m, i, j));
}

/* |M^T J M - J|^2. */
static void squared_defect(fmpq_t square, const fmpq_mat_t m, hamexp_form form)
{
    const slong n = fmpq_mat_nrows(m);
    fmpq_mat_t j, product;
    fmpq_mat_init(j, n, n);
    fmpq_mat_init(product, n, n);
    for (slong i = 0; i < n; i++)
        fmpq_set_si(fmpq_mat_entry(j, i, hx_form_partner(form, n, i)), hx_form_sign(form, n, i), 1);
    fmpq_mat_transpose(product, m);
    fmpq_mat_mul(product, product, j);
    fmpq_mat_mul(product, product, m);
    fmpq_mat_sub(product, product, j);
    sum_squares(square, product);
    fmpq_mat_clear(j);
    fmpq_mat_clear(product);
}

/* Whether entry (a, b) of M^T J M - J is small beside 1 or beside its own terms.  The norm of M
 * would not do as the scale: a large beta function would hide any defect. */
static bool is_entry_kept(const fmpq_mat_t m, hamexp_form form, slong a, slong b)
{
    const slong n = fmpq_mat_nrows(m);
    fmpq_t sum, size, term;
    fmpq_init(sum);
    fmpq_init(size);
    fmpq_init(term);
    if (b == hx_form_partner(form, n, a))
        fmpq_set_si(sum, -hx_form_sign(form, n, a), 1);
    for (slong i = 0; i < n; i++) {
        fmpq_mul(term, fmpq_mat_entry(m, i, a), fmpq_mat_entry(m, hx_form_partner(form, n, i), b));
        fmpq_mul_si(term, term, hx_form_sign(form, n, i));
        fmpq_add(sum, sum, term);
        fmpq_abs(term, term);
        fmpq_add(size, size, term);
    }
    fmpq_abs(sum, sum);
    fmpq_mul_2exp(sum, sum, ROUNDED_PRODUCT_BITS);
    const bool is_kept = fmpq_cmp(sum, size) <= 0 || fmpq_cmp_ui(sum, 1) <= 0;
    fmpq_clear(sum);
    fmpq_clear(size);
    fmpq_clear(term);
    return is_kept;
}

static bool is_symplectic(const fmpq_mat_t m, hamexp_form form)
{
    for (slong a = 0; a < fmpq_mat_nrows(m); a++)
        for (slong b = 0; b < a; b++)
            if (!is_entry_kept(m, form, a, b))
                return false;
    return true;
}

/* A form that was given, and fits, leaves no doubt.  At order 2 the three fit the same maps. */
static void find_fits(hx_map_analysis *map, const fmpq_mat_t m, const fmpq_t square, bool was_given)
{
    map->is_symplectic = is_symplectic(m, map->form);
    if (map->order == 2 || (was_given && map->is_symplectic))
        return;
    fmpq_t other;
    fmpq_init(other);
    for (hamexp_form form = HAMEXP_INTERLEAVED; form <= HAMEXP_BLOCK; form++) {
        if (form == map->form || !is_symplectic(m, form))
            continue;
        squared_defect(other, m, form);
        fmpq_div_2exp(other, other, LOG2_FAR_BETTER);
        map->also_fits[form] = fmpq_cmp(other, square) <= 0;
    }
    fmpq_clear(other);
}

static hamexp_form choose_form(fmpq_t square, const fmpq_mat_t m, hamexp_form given)
{
    const hamexp_form others[] = {HAMEXP_FLIPPED, HAMEXP_BLOCK};
    hamexp_form form = given ? given : HAMEXP_INTERLEAVED;
    fmpq_t other;
    fmpq_init(other);
    squared_defect(square, m, form);
    for (int k = 0; k < 2 && !given; k++) {
        squared_defect(other, m, others[k]);
        fmpq_mul_2exp(other, other, LOG2_FAR_BETTER);
        if (fmpq_cmp(other, square) < 0) {
            fmpq_div_2exp(square, other, LOG2_FAR_BETTER);
            form = others[k];
        }
    }
    fmpq_clear(other);
    return form;
}

bool hx_looks_like_map(const hamexp_matrix *matrix)
{
    const slong n = hx_order(matrix);
    if (matrix->is_complex || n % 2 == 1 || n > HX_MAX_MAP_ORDER)
        return false;
    hx_defect defect;
    fmpq_t square;
    hx_defect_init(&defect, matrix, HAMEXP_NO_FORM);
    fmpq_init(square);
    choose_form(square, matrix->re, HAMEXP_NO_FORM);
    fmpq_mul_2exp(square, square, UWORD(2) * NEARLY_SYMPLECTIC_BITS);
    const bool looks = fmpq_cmp_ui(square, 1) < 0 &&
                       arf_cmp_2exp_si(arb_midref(defect.distance), LOG2_FAR_FROM_HAMILTONIAN) > 0;
    hx_defect_clear(&defect);
    fmpq_clear(square);
    return looks;
}

/* A change of e in M moves a double eigenvalue by about sqrt(e |M|), and a simple one by less. */
static void find_defect(hx_map_analysis *map, mag_t absolute, const fmpq_mat_t m, hamexp_form given,
                        slong prec)
{
    fmpq_t square;
    arb_t norm;
    fmpq_init(square);
    arb_init(norm);
    map->form = choose_form(square, m, given);
    find_fits(map, m, square, given != HAMEXP_NO_FORM);
    arb_set_fmpq(map->defect, square, prec);
    arb_sqrt(map->defect, map->defect, prec);
    arb_get_mag(absolute, map->defect);
    sum_squares(square, m);
    arb_set_fmpq(norm, square, prec);
    arb_sqrt(map->margin, norm, prec);
    arb_mul(map->margin, map->margin, map->defect, prec);
    arb_sqrtpos(map->margin, map->margin, prec);
    arb_div(map->defect, map->defect, norm, prec);
    arb_one(norm);
    arb_mul_2exp_si(norm, norm, LOG2_WIDEST_MARGIN);
    arb_min(map->margin, map->margin, norm, prec);
    fmpq_clear(square);
    arb_clear(norm);
}

typedef struct {
    hx_map_analysis *map;
    const hamexp_matrix *matrix;
    fmpq_poly_t polynomial;
    hx_spectrum spectrum;
    hx_jordan jordan;
    mag_t defect; /* |M^T J M - J| */
    slong prec, moduli;
    bool in_doubt, is_repeated; /* this attempt; it is not the first */
} examination;

/* A root of an irreducible polynomial is on the unit circle if the polynomial is its own reverse,
 * and the root's mirror image in the circle, which is then a root too, can be no other. */
static bool is_on_circle(const examination *x, const hx_root *root)
{
    const fmpz_poly_struct *factor = x->spectrum.factors[root->factor].polynomial;
    if (fmpz_poly_degree(factor) == 1)
        return fmpz_cmpabs(factor->coeffs, factor->coeffs + 1) == 0;
    fmpz_poly_t reverse;
    acb_t image;
    fmpz_poly_init(reverse);
    acb_init(image);
    fmpz_poly_reverse(reverse, factor, factor->length);
    bool is_on = fmpz_poly_equal(reverse, factor) && !arb_contains_zero(acb_imagref(root->value));
    acb_inv(image, root->value, x->prec);
    acb_conj(image, image);
    is_on = is_on && arb_is_positive(acb_imagref(image));
    for (const hx_root *other = x->spectrum.roots;
         other < x->spectrum.roots + x->spectrum.root_count; other++)
        if (other != root && other->factor == root->factor && acb_overlaps(image, other->value))
            is_on = false;
    fmpz_poly_clear(reverse);
    acb_clear(image);
    return is_on;
}

/* Whether the root has left the unit circle with a partner, as in a weak sum resonance: it is much
 * further from it than the defect, and another root is much nearer to its mirror image than it is
 * itself.  The factors are rough choices; where they err, a stable map is left undecided. */
static bool has_partner(const examination *x, const hx_root *root)
{
    const slong log2_further = 4, log2_nearer = -2;
    acb_t image, difference;
    mag_t own, distance;
    acb_init(image);
    acb_init(difference);
    mag_init(own);
    mag_init(distance);
    acb_inv(image, root->value, x->prec);
    acb_conj(image, image);
    acb_sub(difference, image, root->value, x->prec);
    acb_get_mag_lower(own, difference);
    mag_mul_2exp_si(distance, x->defect, log2_further);
    const bool has_left = mag_cmp(own, distance) > 0;
    mag_mul_2exp_si(own, own, log2_nearer);
    bool found = false;
    for (slong k = 0; k < x->spectrum.root_count && has_left && !found; k++) {
        acb_sub(difference, image, x->spectrum.roots[k].value, x->prec);
        acb_get_mag(distance, difference);
        found = mag_cmp(distance, own) < 0;
    }
    acb_clear(image);
    acb_clear(difference);
    mag_clear(own);
    mag_clear(distance);
    return found;
}

/* For a root on the unit circle.  That t slips in a ring without a cavity is no instability; it
 * takes a map of three planes, and makes 1 a double eigenvalue. */
static bool is_secular(const examination *x, const hx_root *root)
{
    const slong three_planes = 6;
    const bool is_one = hx_root_is_real(root) && arb_is_positive(acb_realref(root->value));
    const bool may_slip = is_one && root->multiplicity == 2 && x->map->order >= three_planes;
    return !may_slip && x->jordan.blocks[root->factor][0] > 1;
}

/* Each plane's share in the trace of the form -i v* J v, over the rows of `span`, relative to the
 * square of its norm. */
static void find_shares(double *shares, const acb_mat_t span, const arb_t square,
                        const examination *x)
{
    const slong n = x->map->order;
    acb_t sum, term;
    acb_init(sum);
    acb_init(term);
    for (slong i = 0; i < n; i++) {
        const slong partner = hx_form_partner(x->map->form, n, i);
        if (partner < i)
            continue;
        acb_zero(sum);
        for (slong b = 0; b < n; b++) {
            acb_conj(term, acb_mat_entry(span, b, i));
            acb_addmul(sum, term, acb_mat_entry(span, b, partner), x->prec);
        }
        acb_div_arb(sum, sum, square, x->prec);
        if (arb_contains_zero(acb_imagref(sum)))
            acb_zero(sum);
        *shares = hx_form_sign(x->map->form, n, i) *
                  arf_get_d(arb_midref(acb_imagref(sum)), ARF_RND_NEAR);
        shares++;
    }
    acb_clear(sum);
    acb_clear(term);
}

/* How many of the root's modes a plane holds.  `span` is a multiple of their projector, whose trace
 * is their number; unlike the shares, its parts do not depend on the beta functions. */
static double count_in_plane(const acb_mat_t span, slong plane, const examination *x,
                             const hx_root *root)
{
    const slong n = x->map->order, i = x->map->form == HAMEXP_BLOCK ? plane : 2 * plane;
    const slong partner = hx_form_partner(x->map->form, n, i);
    acb_t part, trace;
    acb_init(part);
    acb_init(trace);
    acb_mat_trace(trace, span, x->prec);
    acb_add(part, acb_mat_entry(span, i, i), acb_mat_entry(span, partner, partner), x->prec);
    acb_div(part, part, trace, x->prec);
    const double fraction = arf_get_d(arb_midref(acb_realref(part)), ARF_RND_NEAR);
    acb_clear(part);
    acb_clear(trace);
    return fraction * (double)root->multiplicity;
}

/* Gives the mode the plane with the greatest share of its sign, which is then used up. */
static void take_plane(hx_map_mode *mode, double *shares, slong planes)
{
    mode->plane = 0;
    for (slong plane = 1; plane < planes; plane++)
        if (mode->krein * shares[plane] > mode->krein * shares[mode->plane])
            mode->plane = plane;
    mode->is_shared = !(mode->krein * shares[mode->plane] > 0);
    shares[mode->plane] = 0;
}

/* Whether more bits may yet give a root its signs.  In an exact map they will.  In any other,
 * v* J v may be 0, or just as large as the growth; so the root is left without signs once that is
 * known far more sharply than the entries are given, and a second set of probes has failed. */
static bool may_get_signs(const examination *x, const arb_t size)
{
    const slong sharp = GUARD_BITS + 2 * hx_matrix_length(x->matrix);
    return mag_is_zero(x->defect) || !x->is_repeated ||
           mag_cmp_2exp_si(arb_radref(size), -sharp) > 0;
}

/* Sets `krein` and `plane` of the root's modes, if it has any.  For an eigenvector,
 * (|z|^2 - 1) v* J v = v* (M^T J M - J) v.  So of the two factors on the left, one is small in a
 * nearly symplectic map, and the eigenvalue is a mode if that is the first. */
static bool sign_modes(hx_map_mode *modes, examination *x, const hx_root *root, const arb_t modulus)
{
    const slong n = x->map->order, prec = x->prec;
    double shares[HX_MAX_MAP_ORDER / 2] = {0};
    acb_mat_t span, gram;
    arb_t square, size, growth;
    acb_mat_init(span, n, n);
    acb_mat_init(gram, n, n);
    arb_init(square);
    arb_init(size);
    arb_init(growth);
    const slong positive =
        hx_krein_of_root(span, gram, x->matrix, x->map->form, x->polynomial, root, prec);
    acb_mat_frobenius_norm(square, span, prec);
    arb_sqr(square, square, prec);
    acb_mat_frobenius_norm(size, gram, prec);
    arb_div(size, size, square, prec);
    arb_sqr(growth, modulus, prec);
    arb_sub_ui(growth, growth, 1, prec);
    arb_abs(growth, growth);
    const bool is_signed = positive >= 0 && arb_lt(growth, size);
    if (!is_signed && !arb_gt(growth, size) && may_get_signs(x, size))
        x->in_doubt = true;
    find_shares(shares, span, square, x);
    for (slong k = 0; k < root->multiplicity && is_signed; k++) {
        modes[k].krein = k < positive ? 1 : -1;
        take_plane(modes + k, shares, n / 2);
        if (count_in_plane(span, modes[k].plane, x, root) < MOSTLY)
            modes[k].is_shared = true;
    }
    acb_mat_clear(span);
    acb_mat_clear(gram);
    arb_clear(square);
    arb_clear(size);
    arb_clear(growth);
    return is_signed;
}

/* A pair within the margin of the real axis may be a double real eigenvalue that the defect has
 * split, and is no mode. */
static bool add_modes(examination *x, const hx_root *root, const arb_t modulus)
{
    hx_map_analysis *map = x->map;
    hx_map_mode *modes = map->modes + map->mode_count;
    if (!arb_gt(acb_imagref(root->value), map->margin) || has_partner(x, root))
        return false;
    if (!sign_modes(modes, x, root, modulus))
        return false;
    for (hx_map_mode *mode = modes; mode < modes + root->multiplicity; mode++) {
        arb_const_pi(mode->modulus, x->prec);
        acb_arg(mode->tune, root->value, x->prec);
        arb_div(mode->tune, mode->tune, mode->modulus, x->prec);
        arb_mul_2exp_si(mode->tune, mode->tune, -1);
        if (mode->krein < 0) {
            arb_sub_ui(mode->tune, mode->tune, 1, x->prec);
            arb_neg(mode->tune, mode->tune);
        }
        arb_set(mode->modulus, modulus);
    }
    map->mode_count += root->multiplicity;
    return true;
}

static void add_root(examination *x, const hx_root *root)
{
    hx_map_analysis *map = x->map;
    arb_t modulus, excess;
    arb_init(modulus);
    arb_init(excess);
    const bool is_on = is_on_circle(x, root);
    if (is_on)
        arb_one(modulus);
    else
        acb_abs(modulus, root->value, x->prec);
    arb_sub_ui(excess, modulus, 1, x->prec);
    if (x->moduli == 0 || arf_cmp(arb_midref(excess), arb_midref(map->excess)) > 0)
        arb_set(map->excess, excess);
    for (slong k = 0; k < root->multiplicity * (hx_root_is_real(root) ? 1 : 2); k++)
        arb_set(map->moduli + x->moduli++, modulus);

    const bool is_mode = add_modes(x, root, modulus);
    const bool is_excused = is_mode && arf_cmp_2exp_si(arb_midref(excess), LOG2_MOST_EXCUSED) < 0;
    hx_map_stability stability = HX_MAP_MARGINAL;
    if (arb_gt(excess, map->margin))
        stability = HX_MAP_UNSTABLE;
    else if (is_on && is_secular(x, root))
        stability = HX_MAP_SECULAR;
    else if (is_excused || arb_is_nonpositive(excess))
        stability = HX_MAP_STABLE;
    map->stability = FLINT_MAX(map->stability, stability);
    if (!arb_is_zero(excess) && arb_rel_accuracy_bits(excess) < GUARD_BITS / 2)
        x->in_doubt = true;
    arb_clear(modulus);
    arb_clear(excess);
}

static int falling(const void *a, const void *b)
{
    return arf_cmp(arb_midref((arb_srcptr)b), arb_midref((arb_srcptr)a));
}

static int by_plane(const void *left, const void *right)
{
    const hx_map_mode *a = left, *b = right;
    if (a->plane != b->plane)
        return a->plane < b->plane ? -1 : 1;
    return falling(b->tune, a->tune);
}

static hamexp_status examine(examination *x, hamexp_context *ctx)
{
    hx_map_analysis *map = x->map;
    const slong max_bits = hx_max_bits(ctx, x->prec + hx_polynomial_allowance(x->polynomial));
    for (;; x->prec *= 2) {
        hamexp_status status = hx_spectrum_refine_parts(&x->spectrum, x->prec, max_bits, ctx);
        x->in_doubt = false;
        x->moduli = 0;
        map->mode_count = 0;
        map->stability = HX_MAP_STABLE;
        for (slong k = 0; k < x->spectrum.root_count && !status; k++) {
            add_root(x, x->spectrum.roots + k);
            status = hx_poll(ctx);
        }
        if (status || !x->in_doubt)
            return status;
        if (2 * x->prec > max_bits)
            return hx_precision_limit(ctx, max_bits, "decide the moduli and the Krein signs");
        x->is_repeated = true;
    }
}

/* The moduli of a symplectic matrix come in reciprocal pairs.  So one far below 1, with none above,
 * shows a defect that large terms have hidden from is_entry_kept, as at a large alpha function. */
static bool is_damped(const hx_map_analysis *map)
{
    const double least = arf_get_d(arb_midref(map->moduli + map->order - 1), ARF_RND_NEAR);
    return map->stability < HX_MAP_SECULAR && 1 - least > ldexp(1, -ROUNDED_PRODUCT_BITS);
}

static hamexp_status require_map(const hamexp_matrix *matrix, hamexp_context *ctx)
{
    const slong n = hx_order(matrix);
    if (matrix->is_complex || n % 2 == 1 || fmpq_mat_is_zero(matrix->re))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "a map must be real, of even order, and not 0");
    if (n > HX_MAX_MAP_ORDER)
        return hx_fail(ctx, HAMEXP_LIMIT, "a map of order %ld is above the limit of %d", n,
                       HX_MAX_MAP_ORDER);
    return HAMEXP_OK;
}

hamexp_status hx_map_analysis_init(hx_map_analysis *map, const hamexp_matrix *matrix,
                                   hamexp_form form, slong digits, hamexp_context *ctx)
{
    const slong n = hx_order(matrix);
    *map = (hx_map_analysis){.order = n,
                             .digits = digits,
                             .moduli = _arb_vec_init(n),
                             .modes = hx_array(n, sizeof(hx_map_mode))};
    arb_init(map->defect);
    arb_init(map->margin);
    arb_init(map->excess);
    for (slong k = 0; k < n; k++) {
        arb_init(map->modes[k].tune);
        arb_init(map->modes[k].modulus);
    }
    hamexp_status status = require_map(matrix, ctx);
    if (status)
        return status;
    examination x = {.map = map, .matrix = matrix, .prec = hx_digit_bits(digits) + GUARD_BITS};
    fmpq_poly_t imaginary;
    fmpq_poly_init(x.polynomial);
    fmpq_poly_init(imaginary);
    mag_init(x.defect);
    find_defect(map, x.defect, matrix->re, form, x.prec);
    status = hx_charpoly(x.polynomial, imaginary, matrix, HX_FASTEST, ctx);
    if (!status) {
        hx_spectrum_init(&x.spectrum, x.polynomial);
        status = hx_jordan_init(&x.jordan, matrix, &x.spectrum, ctx);
        if (!status)
            status = examine(&x, ctx);
        hx_jordan_clear(&x.jordan);
        hx_spectrum_clear(&x.spectrum);
    }
    qsort(map->moduli, (size_t)n, sizeof *map->moduli, falling);
    qsort(map->modes, (size_t)map->mode_count, sizeof *map->modes, by_plane);
    if (!status && is_damped(map)) {
        map->is_symplectic = false;
        memset(map->also_fits, 0, sizeof map->also_fits);
    }
    fmpq_poly_clear(x.polynomial);
    fmpq_poly_clear(imaginary);
    mag_clear(x.defect);
    return status;
}

void hx_map_analysis_clear(hx_map_analysis *map)
{
    arb_clear(map->defect);
    arb_clear(map->margin);
    arb_clear(map->excess);
    for (slong k = 0; k < map->order; k++) {
        arb_clear(map->modes[k].tune);
        arb_clear(map->modes[k].modulus);
    }
    _arb_vec_clear(map->moduli, map->order);
    flint_free(map->modes);
}
