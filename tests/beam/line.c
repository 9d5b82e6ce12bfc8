#include "beam/lattices.h"

#include <math.h>

SUITE(beam_line);

/* A roll and its inverse, which hide every exact value of what lies between them. */
#define ROLLED(rows) "KEYWORD,L,ANGLE\nSROTATION,0,0.3\n" rows "SROTATION,0,-0.3\n"

static hamexp_status round_end(hx_rounded *out, const char *csv, hx_target target, slong max_bits)
{
    hamexp_context *ctx = hamexp_context_new();
    hamexp_lattice *lattice = test_lattice(csv);
    hx_line *line = hx_line_new((hx_course){lattice, HX_FROM_START, HX_MADX}, &target);
    hamexp_context_set_max_bits(ctx, max_bits);
    const hamexp_status status = hx_line_round(out, line, lattice->row_count - 1, false, ctx);
    hx_line_free(line);
    hamexp_lattice_free(lattice);
    hamexp_context_free(ctx);
    return status;
}

static bool are_same(const hx_rounded *a, const hx_rounded *b)
{
    return a->sign == b->sign && a->infinite == b->infinite && a->exponent == b->exponent &&
           fmpz_equal(a->mantissa, b->mantissa);
}

/* In every mode, the line has the R11, R12 and R13 of a drift of this length. */
static void expect_drift(const char *csv, hx_target target, const char *length)
{
    const char *const entries[] = {"1", length, "0"};
    hx_rounded *values = hx_rounded_vec_init(HX_MAP_ENTRIES), expected;
    fmpq_t exact;
    hx_rounded_init(&expected);
    fmpq_init(exact);
    for (slong m = 0; m < COUNT(test_modes); m++) {
        target.mode = test_modes[m];
        cr_assert_eq(round_end(values, csv, target, 0), HAMEXP_OK, "%s", csv);
        for (slong k = 0; k < COUNT(entries); k++) {
            test_rational(exact, entries[k]);
            hx_round_rational(&expected, exact, &target);
            cr_expect(are_same(values + k, &expected), "%s: mode %ld, entry %ld", csv, m, k);
        }
    }
    hx_rounded_vec_clear(values, HX_MAP_ENTRIES);
    hx_rounded_clear(&expected);
    fmpq_clear(exact);
}

static hx_target digits(slong count)
{
    return hx_decimal_target(count, MPFR_RNDN);
}

static hx_target format(hamexp_ieee width)
{
    return hx_ieee_target(width, MPFR_RNDN);
}

Test(beam_line, hidden_zeros_and_ties)
{
    expect_drift(ROLLED("DRIFT,0.1,\nDRIFT,0.15,\n"), digits(1), "0.25");
    expect_drift(ROLLED("DRIFT,-0.2,\nDRIFT,-0.15,\n"), digits(1), "-0.35");
    expect_drift(ROLLED("DRIFT,9.5,\n"), digits(1), "9.5");
    expect_drift(ROLLED("DRIFT,0.1,\nDRIFT,-0.1,\n"), digits(30), "0");
    expect_drift(ROLLED("DRIFT,0.1,\n"), digits(10000), "0.1");
    expect_drift(ROLLED("DRIFT,1,\nDRIFT,0x1p-24,\n"), format(HAMEXP_BINARY32), "0x1.000001p0");
    expect_drift(ROLLED("DRIFT,1,\nDRIFT,0x3p-113,\n"), format(HAMEXP_BINARY128),
                 "0x1.00000000000000000000000000018p0");
    expect_drift(ROLLED("DRIFT,-0x1p-1075,\n"), format(HAMEXP_BINARY64), "-0x1p-1075");
}

Test(beam_line, values_near_and_below_the_grid)
{
    expect_drift(ROLLED("DRIFT,1.26e-404,\n"), digits(5), "1.3e-404");
    expect_drift(ROLLED("DRIFT,-6e-406,\n"), digits(5), "-1e-405");
    expect_drift(ROLLED("DRIFT,-4e-406,\n"), digits(5), "0");
    expect_drift(ROLLED("DRIFT,1,\nDRIFT,-4e-406,\n"), digits(5), "1");
    expect_drift(ROLLED("DRIFT,1,\nDRIFT,-6e-406,\n"), digits(5), "0.9999999999");
    expect_drift(ROLLED("DRIFT,-1e-430,\n"), format(HAMEXP_BINARY64), "-1e-430");
    expect_drift(ROLLED("DRIFT,-1e-440,\n"), format(HAMEXP_BINARY64), "0");
    expect_drift("KEYWORD,L\nDRIFT,0x3p-1514", format(HAMEXP_BINARY128), "0x1p-1512");
    expect_drift("KEYWORD,L\nDRIFT,0x1p-1514", format(HAMEXP_BINARY128), "0");
}

Test(beam_line, huge_values)
{
    expect_drift(ROLLED("DRIFT,2.5e3000,\n"), digits(1), "2.5e3000");
    expect_drift(ROLLED("DRIFT,-1e39,\n"), format(HAMEXP_BINARY32), "-1e39");
    hx_rounded *values = hx_rounded_vec_init(HX_MAP_ENTRIES);
    const char *strong = "KEYWORD,L,K1L\nQUADRUPOLE,1,1e40";
    cr_expect_eq(round_end(values, strong, digits(5), 0), HAMEXP_LIMIT);
    cr_assert_eq(round_end(values, strong, format(HAMEXP_BINARY64), 0), HAMEXP_OK);
    cr_expect(values[R(3, 3)].infinite);
    cr_expect_not(values[R(1, 1)].infinite);
    hx_rounded_vec_clear(values, HX_MAP_ENTRIES);
}

Test(beam_line, what_no_ball_settles_is_refused)
{
    hx_rounded *values = hx_rounded_vec_init(HX_MAP_ENTRIES);
    cr_expect_eq(round_end(values, ROLLED("DRIFT,1,\n"), digits(5), 1000), HAMEXP_LIMIT);
    cr_expect_eq(round_end(values, TEST_MIXED_LINE, digits(30), 64), HAMEXP_LIMIT);
    /* Halfway between two points of the grid. */
    cr_expect_eq(round_end(values, "KEYWORD,L\nDRIFT,5e-406", digits(5), 0), HAMEXP_LIMIT);
    hx_rounded_vec_clear(values, HX_MAP_ENTRIES);
}

static void expect_same_ends(const char *one, const char *other)
{
    hx_rounded *a = hx_rounded_vec_init(HX_MAP_ENTRIES), *b = hx_rounded_vec_init(HX_MAP_ENTRIES);
    for (slong m = 0; m < COUNT(test_modes); m++) {
        const hx_target target = hx_decimal_target(60, test_modes[m]);
        cr_assert_eq(round_end(a, one, target, 0), HAMEXP_OK);
        cr_assert_eq(round_end(b, other, target, 0), HAMEXP_OK);
        for (slong k = 0; k < HX_MAP_ENTRIES; k++)
            cr_expect(are_same(a + k, b + k), "%s: mode %ld, entry %ld", one, m, k);
    }
    hx_rounded_vec_clear(a, HX_MAP_ENTRIES);
    hx_rounded_vec_clear(b, HX_MAP_ENTRIES);
}

Test(beam_line, a_magnet_cut_in_two_has_the_same_digits)
{
    expect_same_ends("KEYWORD,L,K1L,K1SL\nQUADRUPOLE,1,3,1",
                     "KEYWORD,L,K1L,K1SL\nQUADRUPOLE,0.3,0.9,0.3\nQUADRUPOLE,0.7,2.1,0.7");
    expect_same_ends("KEYWORD,L,KSI\nSOLENOID,1,5",
                     "KEYWORD,L,KSI\nSOLENOID,0.1,0.5\nSOLENOID,0.9,4.5");
    expect_same_ends("KEYWORD,L,ANGLE,E1,E2,TILT\nRBEND,1,0.4,0.2,0.2,1",
                     "KEYWORD,L,ANGLE,E1,E2,TILT\nSBEND,0.3,0.12,0.2,0,1\nSBEND,0.7,0.28,0,0.2,1");
}

/* Factor by factor, this product would lose thousands of bits. */
Test(beam_line, ten_thousand_half_cells_need_only_the_first_precision)
{
    hx_rounded *values = hx_rounded_vec_init(HX_MAP_ENTRIES);
    hx_text csv = {0};
    hx_text_put(&csv, "KEYWORD,L,ANGLE,K1L\n");
    for (int cell = 0; cell < 5000; cell++)
        hx_text_put(&csv,
                    "QUADRUPOLE,0.5,,0.4\nSBEND,2,0.1,\nQUADRUPOLE,0.5,,-0.4\nSBEND,2,0.1,\n");
    /* The first precision is 275 bits. */
    cr_expect_eq(round_end(values, hx_text_string(&csv), digits(50), 275), HAMEXP_OK);
    hx_text_clear(&csv);
    hx_rounded_vec_clear(values, HX_MAP_ENTRIES);
}

#define TWO_DRIFTS "KEYWORD,L\nDRIFT,0.1\nDRIFT,0.2"

Test(beam_line, doubles_in_each_view)
{
    hamexp_lattice *lattice = test_lattice(TWO_DRIFTS);
    double values[2][HX_MAP_ENTRIES];
    double *all = (double *)values;
    cr_assert_eq(hamexp_line_doubles(all, lattice, HAMEXP_FROM_START, MPFR_RNDN, NULL), HAMEXP_OK);
    cr_expect(values[0][R(1, 2)] == 0.1 && values[1][R(1, 2)] == 0.3);
    cr_assert_eq(hamexp_line_doubles(all, lattice, HAMEXP_EACH, MPFR_RNDN, NULL), HAMEXP_OK);
    cr_expect(values[0][R(1, 2)] == 0.1 && values[1][R(1, 2)] == 0.2);
    cr_assert_eq(hamexp_line_doubles(all, lattice, HAMEXP_END, MPFR_RNDU, NULL), HAMEXP_OK);
    cr_expect(values[0][R(1, 2)] == nextafter(0.3, 1) && values[1][R(1, 2)] == 0.2);
    hamexp_lattice_free(lattice);
}

Test(beam_line, floats_of_one_precision)
{
    hamexp_lattice *lattice = test_lattice(TWO_DRIFTS);
    mpfr_t values[HX_MAP_ENTRIES], expected;
    mpfr_init2(expected, 77);
    for (slong k = 0; k < HX_MAP_ENTRIES; k++)
        mpfr_init2(values[k], 77);
    for (slong m = 0; m < COUNT(test_modes); m++) {
        cr_assert_eq(hamexp_line_fr(values, lattice, HAMEXP_END, test_modes[m], NULL), HAMEXP_OK);
        mpfr_set_str(expected, "0.3", 10, test_modes[m]);
        cr_expect(mpfr_equal_p(values[R(1, 2)], expected));
        cr_expect(mpfr_zero_p(values[R(2, 1)]) && !mpfr_signbit(values[R(2, 1)]));
    }
    mpfr_set_prec(values[R(6, 6)], 78);
    cr_expect_eq(hamexp_line_fr(values, lattice, HAMEXP_END, MPFR_RNDN, NULL), HAMEXP_MISUSE);
    for (slong k = 0; k < HX_MAP_ENTRIES; k++)
        mpfr_clear(values[k]);
    mpfr_clear(expected);
    hamexp_lattice_free(lattice);
}

static void cancel(uint64_t done, uint64_t total, void *ctx)
{
    cr_expect_leq(done, total);
    hamexp_context_cancel(ctx);
}

Test(beam_line, misuse_and_cancellation)
{
    hamexp_lattice *lattice = test_lattice(TWO_DRIFTS);
    hamexp_context *ctx = hamexp_context_new();
    double values[2 * HX_MAP_ENTRIES];
    cr_expect_eq(hamexp_line_doubles(NULL, lattice, HAMEXP_END, MPFR_RNDN, ctx), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_line_doubles(values, NULL, HAMEXP_END, MPFR_RNDN, ctx), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_line_doubles(values, lattice, HAMEXP_END + 1, MPFR_RNDN, ctx),
                 HAMEXP_MISUSE);
    cr_expect_eq(hamexp_line_doubles(values, lattice, HAMEXP_END, MPFR_RNDF, ctx), HAMEXP_MISUSE);
    hamexp_context_set_progress_handler(ctx, cancel, ctx);
    cr_expect_eq(hamexp_line_doubles(values, lattice, HAMEXP_EACH, MPFR_RNDN, ctx),
                 HAMEXP_CANCELLED);
    cr_expect_eq(hamexp_line_doubles(values, lattice, HAMEXP_END, MPFR_RNDN, ctx),
                 HAMEXP_CANCELLED);
    hamexp_context_free(ctx);
    hamexp_lattice_free(lattice);
}
