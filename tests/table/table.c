#include "support/support.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

SUITE(table);

Test(table, the_header_holds_all_that_defines_the_values)
{
    hamexp_matrix *matrix = test_matrix("0 2/3; 0 0");
    char *table =
        test_table(NULL, matrix, HAMEXP_COEFFICIENTS, "tau 1/3,0x1p-2 digits 3 round up", NULL);
    cr_expect_str_eq(table,
                     "# hamexp reference table, format 1\n# quantity: table\n# input-as: exact\n"
                     "# output-as: decimal\n# digits: 3\n# round: up\n# order: 2\n"
                     "# F: 0 2/3\n# F: 0 0\n# tau: 1/3,0.25\n# columns: tau x_0 x_1\n"
                     "3.3333333333333333333e-01 1.00e+00 3.34e-01\n0.25 1.00e+00 2.50e-01\n"
                     "# end of table, rows: 2\n");
    free(table);
    hamexp_matrix_free(matrix);
}

Test(table, a_grid_has_exact_steps_that_input_as_then_rounds)
{
    hamexp_matrix *matrix = test_matrix("0");
    char *exact =
        test_rows(test_table(NULL, matrix, HAMEXP_EXPONENTIAL, "tau 0.3:0.1:3 digits 1", NULL));
    char *rounded = test_rows(test_table(NULL, matrix, HAMEXP_EXPONENTIAL,
                                         "tau 0:0.1:2 digits 1 input-as binary64", NULL));
    cr_expect_str_eq(exact, "0.3 1e+00\n0.2 1e+00\n0.1 1e+00\n");
    cr_expect_str_eq(rounded,
                     "0 1e+00\n0.1000000000000000055511151231257827021181583404541015625 1e+00\n");
    free(exact);
    free(rounded);
    hamexp_matrix_free(matrix);
}

Test(table, bad_tau_are_refused_with_the_cause)
{
    static const struct {
        const char *tau, *word;
        hamexp_status status;
    } cases[] = {
        {"0:1:0", "COUNT", HAMEXP_BAD_INPUT}, {"0:0.1:1", "COUNT", HAMEXP_BAD_INPUT},
        {"0:1", "grid", HAMEXP_BAD_INPUT},    {"1,,2", "empty", HAMEXP_BAD_INPUT},
        {"1i", "real", HAMEXP_BAD_INPUT},     {"@absent", "absent", HAMEXP_BAD_INPUT},
        {"0:1:1e10", "limit", HAMEXP_LIMIT},  {"1e400", "overflows", HAMEXP_BAD_INPUT},
    };
    hamexp_matrix *matrix = test_matrix("0");
    hamexp_context *ctx = hamexp_context_new();
    for (slong i = 0; i < COUNT(cases); i++) {
        /* Some are refused when they are set, and the others when they are used. */
        hamexp_options *options = test_options("input-as binary64");
        hamexp_status status = hamexp_options_set(options, "tau", cases[i].tau, ctx);
        if (!status)
            status = hamexp_write_table(stdout, matrix, HAMEXP_EXPONENTIAL, options, ctx);
        hamexp_options_free(options);
        cr_expect(status == cases[i].status && strstr(hamexp_context_message(ctx), cases[i].word),
                  "%s: %s", cases[i].tau, hamexp_context_message(ctx));
    }
    hamexp_context_free(ctx);
    hamexp_matrix_free(matrix);
}

Test(table, a_list_too_long_for_memory_keeps_its_order)
{
    hx_text list = {0}, wanted = {0}, options = {0};
    for (int k = 0; k < 3000; k++) {
        hx_text_printf(&list, "%d.1%0400d\n", k, 0);
        hx_text_printf(&wanted, "%d.1 1e+00\n", k);
    }
    char *name = test_file(list.data, list.length);
    hx_text_printf(&options, "digits 1 tau @%s", name);
    hamexp_matrix *matrix = test_matrix("0");
    char *rows = test_rows(test_table(NULL, matrix, HAMEXP_EXPONENTIAL, options.data, NULL));
    cr_expect(strcmp(rows, wanted.data) == 0);
    unlink(name);
    free(name);
    free(rows);
    hamexp_matrix_free(matrix);
    hx_text_clear(&list);
    hx_text_clear(&wanted);
    hx_text_clear(&options);
}

Test(table, notes_come_when_they_should)
{
    static const char *const cases[][3] = {
        {"0 1; -1 0", "tau 0.5 output-as binary64", NULL},
        {"0 1; -1 0", "tau 0.1 output-as binary64 input-as binary64", NULL},
        {"0 1; -1 0", "tau 0:1:11 output-as binary64", "--input-as"},
        {"0 0.1; -1 0", "output-as binary32", "--input-as"},
        {"1 1; -1 0", "", "not Hamiltonian"},
    };
    hamexp_context *ctx = hamexp_context_new();
    for (slong i = 0; i < COUNT(cases); i++) {
        hx_text notes = {0};
        hamexp_context_set_note_handler(ctx, test_collect_note, &notes);
        hamexp_matrix *matrix = test_matrix(cases[i][0]);
        free(test_table(NULL, matrix, HAMEXP_EXPONENTIAL, cases[i][1], ctx));
        cr_expect(cases[i][2] ? strstr(hx_text_string(&notes), cases[i][2]) != NULL
                              : notes.length == 0,
                  "case %ld", i);
        hamexp_matrix_free(matrix);
        hx_text_clear(&notes);
    }
    hamexp_context_free(ctx);
}

Test(table, the_rounding_mode_of_the_caller_moves_no_tau)
{
    static const char options[] = "tau 0:1:3001 input-as binary64 format hex";
    hamexp_matrix *matrix = test_matrix("0 1; -1 0");
    char *wanted =
        test_table(NULL, matrix, HAMEXP_EXPONENTIAL, options, &(hamexp_context){.threads = 1});
    fesetround(FE_UPWARD);
    char *got =
        test_table(NULL, matrix, HAMEXP_EXPONENTIAL, options, &(hamexp_context){.threads = 2});
    fesetround(FE_TONEAREST);
    cr_expect(strcmp(got, wanted) == 0);
    free(wanted);
    free(got);
    hamexp_matrix_free(matrix);
}
