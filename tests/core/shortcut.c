/* The short way to round a ball, against the exact rounding of its two ends. */
#include "support/support.h"

#include "core/rounding.h"

SUITE(shortcut);

/* A few units, or a minute amount, from a power of ten, a decimal number or a tie. */
static void draw_centre(fmpq_t x, slong digits, uint64_t *seed)
{
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_set_si(x, hx_random(seed, 0, 3) == 0 ? 1000 : hx_random(seed, 1000, 9999), 1);
    hx_scale(x, 10, digits - 4);
    fmpq_set_si(offset, hx_random(seed, -1, 1), 2);
    fmpq_add(x, x, offset);
    fmpq_set_si(offset, hx_random(seed, -9, 9), 1);
    hx_scale(offset, 2, -hx_random(seed, 4, 40));
    fmpq_add(x, x, offset);
    hx_scale(x, 10, hx_random(seed, -320, 320) - digits);
    if (hx_random(seed, 0, 1))
        fmpq_neg(x, x);
    fmpq_clear(offset);
}

static bool end_rounds_to(const hx_rounded *claim, const arb_t x, int side, const hx_target *target)
{
    fmpq_t end, radius;
    hx_rounded exact;
    fmpq_init(end);
    fmpq_init(radius);
    hx_rounded_init(&exact);
    arf_get_fmpq(end, arb_midref(x));
    mag_get_fmpq(radius, arb_radref(x));
    fmpq_mul_si(radius, radius, side);
    fmpq_add(end, end, radius);
    hx_round_rational(&exact, end, target);
    const bool is_same = exact.sign == claim->sign && exact.exponent == claim->exponent &&
                         exact.ternary == claim->ternary &&
                         fmpz_equal(exact.mantissa, claim->mantissa);
    fmpq_clear(end);
    fmpq_clear(radius);
    hx_rounded_clear(&exact);
    return is_same;
}

Test(shortcut, decides_only_what_both_ends_agree_on)
{
    enum { ROUNDS = 40000 };
    slong decided = 0;
    fmpq_t centre;
    arb_t x;
    hx_rounded rounded;
    fmpq_init(centre);
    arb_init(x);
    hx_rounded_init(&rounded);
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        const slong digits = hx_random(&seed, 1, round % 2 ? 6 : 60);
        const hx_target target = hx_decimal_target(digits, test_modes[hx_random(&seed, 0, 3)]);
        const slong prec = hx_target_bits(&target) + hx_random(&seed, 4, 60);
        draw_centre(centre, digits, &seed);
        arb_set_fmpq(x, centre, prec);
        if (arb_contains_zero(x) || !hx_round_by_shortcut(&rounded, x, &target, prec + 16))
            continue;
        decided++;
        if (!end_rounds_to(&rounded, x, -1, &target) || !end_rounds_to(&rounded, x, 1, &target))
            cr_assert_fail("seed %lu", round);
    }
    /* Most of these are hard on purpose, but a shortcut that never applies is of no use. */
    cr_expect_gt(decided, ROUNDS / 4);
    fmpq_clear(centre);
    arb_clear(x);
    hx_rounded_clear(&rounded);
}
