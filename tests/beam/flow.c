#include "beam/flow.h"
#include "support/support.h"

SUITE(beam_flow);

/* Exact and symmetric, in the rows from `first` on; entries are below 2^size, and some are 0. */
static void random_hessian(arb_mat_t a, slong first, slong absent, uint64_t *state, slong size)
{
    const slong sparseness = hx_random(state, 0, 3), spread = hx_random(state, 0, 12);
    for (slong i = 0; i < HX_COORDINATES; i++) {
        for (slong j = 0; j <= i; j++) {
            if (i == absent || j == absent || hx_random(state, 0, sparseness) > 0)
                continue;
            arb_ptr entry = arb_mat_entry(a, first + i, j);
            arb_set_si(entry, hx_random(state, -15, 15));
            arb_mul_2exp_si(entry, entry, size - 4 - hx_random(state, 0, spread));
            arb_set(arb_mat_entry(a, first + j, i), entry);
        }
    }
}

/* The first columns of exp([F 0; F' F]) are the exponential, and below it its slope. */
static void exponential_by_arb(arb_mat_t out, const arb_mat_t a, slong prec)
{
    const slong n = arb_mat_nrows(a);
    arb_mat_t f;
    arb_mat_init(f, n, n);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < HX_COORDINATES; j++) {
            arb_mul_si(arb_mat_entry(f, i, j), arb_mat_entry(a, i ^ 1, j), i % 2 ? -1 : 1, prec);
            if (i >= HX_COORDINATES)
                arb_set(arb_mat_entry(f, i, HX_COORDINATES + j),
                        arb_mat_entry(f, i - HX_COORDINATES, j));
        }
    }
    arb_mat_exp(f, f, prec);
    for (slong k = 0; k < hx_map_size(out); k++)
        arb_set(hx_map_entry(out, k), hx_map_entry(f, k));
    arb_mat_clear(f);
}

static void expect_flow(const arb_mat_t a, slong prec, slong most_lost, uint64_t seed)
{
    arb_mat_t ours, theirs;
    mag_t allowed;
    hx_map_init(ours, hx_map_has_slope(a));
    hx_map_init(theirs, hx_map_has_slope(a));
    mag_init(allowed);
    hx_flow(ours, a, prec);
    exponential_by_arb(theirs, a, 2 * prec + 300);
    arb_mat_bound_inf_norm(allowed, theirs);
    mag_mul_2exp_si(allowed, allowed, most_lost - prec);
    for (slong k = 0; k < hx_map_size(a); k++) {
        arb_srcptr ball = hx_map_entry(ours, k);
        cr_assert(arb_overlaps(ball, hx_map_entry(theirs, k)), "seed %lu, entry %ld: missed",
                  (ulong)seed, k);
        cr_assert(prec < 2 * most_lost || mag_cmp(arb_radref(ball), allowed) <= 0,
                  "seed %lu, entry %ld: a wide ball", (ulong)seed, k);
    }
    arb_mat_clear(ours);
    arb_mat_clear(theirs);
    mag_clear(allowed);
}

/* Every other Hamiltonian lacks a coordinate; a slope may have it all the same. */
Test(beam_flow, holds_arbs_exponential_and_its_slope_closely)
{
    for (uint64_t seed = 0; seed < 1200; seed++) {
        uint64_t state = seed;
        const slong size = hx_random(&state, -24, 8);
        const slong prec = hx_random(&state, 2, seed % 25 == 0 ? 1500 : 120);
        const slong absent = seed % 2 ? -1 : hx_random(&state, 0, HX_COORDINATES - 1);
        arb_mat_t a;
        hx_map_init(a, seed % 3 == 0);
        random_hessian(a, 0, absent, &state, size);
        if (hx_map_has_slope(a))
            random_hessian(a, HX_COORDINATES, seed % 4 ? absent : -1, &state,
                           hx_random(&state, -40, 40));
        /* A rough allowance: some bits for the series, and for each squaring. */
        expect_flow(a, prec, 20 + 4 * FLINT_MAX(size, 0), seed);
        arb_mat_clear(a);
    }
}

/* Where the polynomial has only the root 0, the series of the value ends, but not that of the
 * slope. */
Test(beam_flow, has_the_slope_of_a_magnet_that_is_off)
{
    arb_mat_t a;
    hx_map_init(a, true);
    arb_one(arb_mat_entry(a, HX_PX, HX_PX));
    arb_set_si(arb_mat_entry(a, HX_X, HX_PT), 1024);
    arb_set_si(arb_mat_entry(a, HX_PT, HX_X), 1024);
    arb_one(arb_mat_entry(a, HX_COORDINATES + HX_X, HX_X));
    for (slong prec = 2; prec <= 200; prec += 7)
        expect_flow(a, prec, 8, (uint64_t)prec);
    arb_mat_clear(a);
}

/* F is one Jordan block, and its slope closes the chain.  The corner of the exponential's slope is
 * then 1/11!, from one late term alone, so no rounding error covers it where that is left out. */
Test(beam_flow, bounds_the_tail_of_the_slope)
{
    static const slong pairs[][2] = {{HX_PX, HX_Y}, {HX_PY, HX_T}, {HX_PT, HX_PT}};
    arb_mat_t a;
    hx_map_init(a, true);
    for (size_t k = 0; k < sizeof pairs / sizeof *pairs; k++) {
        arb_one(arb_mat_entry(a, pairs[k][0], pairs[k][1]));
        arb_one(arb_mat_entry(a, pairs[k][1], pairs[k][0]));
    }
    arb_one(arb_mat_entry(a, HX_COORDINATES + HX_X, HX_X));
    for (slong prec = 2; prec <= 64; prec++)
        expect_flow(a, prec, 8, (uint64_t)prec);
    arb_mat_clear(a);
}

/* With a large G and a small r, the term that is left out outweighs the rounding errors. */
Test(beam_flow, bounds_the_tail_of_a_weak_strong_magnet)
{
    arb_mat_t a;
    hx_map_init(a, false);
    for (slong weakness = 1; weakness <= 40; weakness++) {
        arb_set_si(arb_mat_entry(a, HX_PX, HX_PX), 1);
        arb_set_si(arb_mat_entry(a, HX_X, HX_X), -1);
        arb_mul_2exp_si(arb_mat_entry(a, HX_X, HX_X), arb_mat_entry(a, HX_X, HX_X), -weakness);
        arb_set_si(arb_mat_entry(a, HX_X, HX_PT), 1024);
        arb_set_si(arb_mat_entry(a, HX_PT, HX_X), 1024);
        for (slong prec = 8; prec <= 64; prec += 7)
            expect_flow(a, prec, 20, (uint64_t)(100 * weakness + prec));
    }
    arb_mat_clear(a);
}

Test(beam_flow, keeps_uncoupled_planes_exactly_apart)
{
    arb_mat_t a, m;
    hx_map_init(a, false);
    hx_map_init(m, false);
    for (slong i = HX_X; i <= HX_PY; i++)
        arb_sqrt_ui(arb_mat_entry(a, i, i), (ulong)(1000 + i), 64);
    hx_flow(m, a, 64);
    for (slong i = 0; i < HX_COORDINATES; i++) {
        for (slong j = 0; j < HX_COORDINATES; j++) {
            if (i / 2 != j / 2 || i >= HX_T)
                cr_expect(arb_equal_si(arb_mat_entry(m, i, j), i == j), "%ld, %ld", i, j);
        }
    }
    arb_mat_clear(a);
    arb_mat_clear(m);
}

Test(beam_flow, gives_no_digit_of_a_phase_beyond_its_precision)
{
    arb_mat_t a, m;
    hx_map_init(a, false);
    hx_map_init(m, false);
    arb_ui_pow_ui(arb_mat_entry(a, HX_X, HX_X), 2, 100000, 64);
    arb_one(arb_mat_entry(a, HX_PX, HX_PX));
    hx_flow(m, a, 64);
    cr_expect_not(arb_is_finite(arb_mat_entry(m, HX_X, HX_X)));
    arb_mat_clear(a);
    arb_mat_clear(m);
}
