/* The cases that end the rounding loop: exact values, ties, near misses, the ends of a format. */
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

SUITE(solve);

#define X HAMEXP_COEFFICIENTS
#define M HAMEXP_EXPONENTIAL

typedef struct {
    const char *matrix;
    hamexp_quantity quantity;
    const char *options, *rows;
} example;

static void expect_examples(const example *cases, slong count, hamexp_method last)
{
    hamexp_context *ctx = hamexp_context_new();
    for (slong i = 0; i < count; i++) {
        hamexp_matrix *matrix = test_matrix(cases[i].matrix);
        for (hamexp_method method = HAMEXP_AUTO; method <= last; method++) {
            hamexp_context_set_method(ctx, method);
            char *rows =
                test_rows(test_table(NULL, matrix, cases[i].quantity, cases[i].options, ctx));
            cr_expect_str_eq(rows, cases[i].rows, "%s, %s, method %d:\n%s", cases[i].matrix,
                             cases[i].options, method, rows);
            free(rows);
        }
        hamexp_matrix_free(matrix);
    }
    hamexp_context_free(ctx);
}

Test(solve, exact_values_and_ties)
{
    static const example cases[] = {
        {"0 1; 0 0", X, "tau 2.5,3.5,-0.25 digits 1",
         "2.5 1e+00 2e+00\n3.5 1e+00 4e+00\n-0.25 1e+00 -2e-01\n"},
        {"0 1; 0 0", X, "tau -9.5 digits 1 round down", "-9.5 1e+00 -1e+01\n"},
        {"1/3 1/3; -1/3 -1/3", M, "tau 3 digits 2 round up", "3 2.0e+00 1.0e+00 -1.0e+00 0\n"},
        /* (1 - tau) exp(tau) is 0 at tau = 1 alone. */
        {"0 1; -1 2", X, "tau 1,2 digits 3", "1 0 2.72e+00\n2 -7.39e+00 1.48e+01\n"},
        {"0 1; -1 0", M, "tau 0 digits 2 round zero", "0 1.0e+00 0 0 1.0e+00\n"},
        {"1i", X, "tau 1 digits 4", "1 5.403e-01 8.415e-01\n"},
        {"2+0i", M, "tau 1 digits 4 round up", "1 7.390e+00 0\n"},
        /* 2^53 + 1 is a tie between doubles. */
        {"0 1; 0 0", X, "tau 9007199254740993 output-as binary64",
         "9007199254740993 1.0000000000000000e+00 9.0071992547409920e+15\n"},
    };
    expect_examples(cases, COUNT(cases), HAMEXP_DIRECT);
}

Test(solve, a_hair_from_a_boundary)
{
    static const example cases[] = {
        {"0 1; -1 0", X, "tau 1e-400 digits 3 round down", "1e-400 9.99e-01 9.99e-401\n"},
        {"0 1; 1 0", X, "tau 1e-400 digits 3 round up", "1e-400 1.01e+00 1.01e-400\n"},
        {"0 1; 1 0", X, "tau 2.5e-300 digits 1", "2.5e-300 1e+00 3e-300\n"},
        {"0 1; -1 0", X, "tau 3.5e-300 digits 1", "3.5e-300 1e+00 3e-300\n"},
    };
    expect_examples(cases, COUNT(cases), HAMEXP_SERIES);
}

Test(solve, parts_far_apart_in_size)
{
    static const example cases[] = {
        {"-1 1; 1 -1", M, "tau 1e12 digits 2 round up",
         "1000000000000 5.1e-01 5.0e-01 5.0e-01 5.1e-01\n"},
        {"-1 1; 1 -1", M, "tau 1e12 digits 2 round zero",
         "1000000000000 5.0e-01 4.9e-01 4.9e-01 5.0e-01\n"},
        {"1 0; 0 -1", M, "tau 1e9 digits 3", "1000000000 8.00e+434294481 0 0 1.25e-434294482\n"},
        {"1 0; 0 -1", M, "tau 1e40 output-as binary32 round up", "1e+40 inf 0 0 1.40129846e-45\n"},
    };
    expect_examples(cases, COUNT(cases), HAMEXP_SPECTRAL);
}

Test(solve, subnormals_and_overflow)
{
    static const example cases[] = {
        {"1", M, "tau 709,710 output-as binary64", "709 8.2184074615549724e+307\n710 inf\n"},
        {"1", M, "tau 710 output-as binary64 round zero", "710 1.7976931348623157e+308\n"},
        {"-1", M, "tau 740,745,746 output-as binary64",
         "740 4.1995579896505956e-322\n745 4.9406564584124654e-324\n746 0\n"},
        {"-1 -1; 0 -1", M, "tau 800 output-as binary64", "800 0 -0 0 0\n"},
        {"-1 -1; 0 -1", M, "tau 800 output-as binary64 round down",
         "800 0 -4.9406564584124654e-324 0 0\n"},
        {"1", M, "tau 89,-104 output-as binary32", "89 inf\n-104 0\n"},
        {"1", M, "tau 1,11357 output-as binary128",
         "1 2.71828182845904523536028747135266231e+00\n11357 inf\n"},
    };
    expect_examples(cases, COUNT(cases), HAMEXP_SERIES);
}

Test(solve, limits_are_refusals_before_any_row)
{
    static const struct {
        const char *matrix, *options;
        hamexp_method method;
        int64_t bits;
        uint64_t bytes;
    } cases[] = {
        {"0 1; -1 0", "tau 1e-400 round down", HAMEXP_AUTO, 1000, 0},
        {"0 1; -1 0", "digits 100", HAMEXP_AUTO, 64, 0},
        {"-1 1; 1 -1", "tau 1e12 round up", HAMEXP_DIRECT, 5000, 0},
        {"1 0; 0 -1", "tau 0:1e30:5", HAMEXP_AUTO, 0, 0},
        {"0 1; -1 0", "digits 100000", HAMEXP_AUTO, 0, 100000},
    };
    hamexp_context *ctx = hamexp_context_new();
    for (slong i = 0; i < COUNT(cases); i++) {
        hamexp_matrix *matrix = test_matrix(cases[i].matrix);
        hamexp_status status = HAMEXP_OK;
        hamexp_context_set_method(ctx, cases[i].method);
        hamexp_context_set_max_bits(ctx, cases[i].bits);
        hamexp_context_set_max_memory(ctx, cases[i].bytes);
        char *table = test_table(&status, matrix, M, cases[i].options, ctx);
        cr_expect(status == HAMEXP_LIMIT && strstr(hamexp_context_message(ctx), "limit"),
                  "case %ld", i);
        cr_expect_str_eq(table, "");
        free(table);
        hamexp_matrix_free(matrix);
    }
    hamexp_context_free(ctx);
}
