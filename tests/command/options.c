/* Options are checked when they are set. */
#include "command/options.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

SUITE(options);

Test(options, a_bad_value_is_refused_and_changes_nothing)
{
    static const struct {
        const char *name, *value;
        hamexp_status status;
        const char *cause;
    } cases[] = {
        {"tau", "banana", HAMEXP_BAD_INPUT, "banana"},
        {"tau", "1,2,nan", HAMEXP_BAD_INPUT, "NaN"},
        {"tau", "0:1", HAMEXP_BAD_INPUT, "START:STOP:COUNT"},
        {"tau", "0:1:1e10", HAMEXP_LIMIT, "10^9"},
        {"tau", NULL, HAMEXP_BAD_INPUT, "needs a value"},
        {"digits", "1e12", HAMEXP_LIMIT, "limit"},
        {"precision", "53,x", HAMEXP_BAD_INPUT, "bits from 2 up"},
        {"precision", "1", HAMEXP_BAD_INPUT, "bits from 2 up"},
        {"pattern", "3,0", HAMEXP_BAD_INPUT, "multiplicities"},
        {"zeros", "-1", HAMEXP_BAD_INPUT, "-1"},
        {"order", "2.5", HAMEXP_BAD_INPUT, "2.5"},
        {"gap", "wide", HAMEXP_BAD_INPUT, "wide"},
        {"seed", "1e30", HAMEXP_BAD_INPUT, "2^64"},
        {"max-ulp", "-1", HAMEXP_BAD_INPUT, "negative"},
        {"max-error", "small", HAMEXP_BAD_INPUT, "small"},
        {"round", "sideways", HAMEXP_BAD_INPUT, "nearest, zero, up or down"},
        {"json", "yes", HAMEXP_BAD_INPUT, "takes no value"},
        {"colour", "red", HAMEXP_BAD_INPUT, "no such option"},
    };
    hamexp_context *ctx = hamexp_context_new();
    hamexp_options *options = test_options("tau 1,2 digits 7 precision 30,40 pattern 2,1 zeros 1 "
                                           "order 6 gap 1/3 seed 9 max-ulp 2 max-error 3 round up");
    unsigned char before[sizeof *options], after[sizeof *options];
    memcpy(before, options, sizeof before);
    for (slong i = 0; i < COUNT(cases); i++) {
        cr_expect_eq(hamexp_options_set(options, cases[i].name, cases[i].value, ctx),
                     cases[i].status, "case %ld", i);
        const char *message = hamexp_context_message(ctx);
        cr_expect_eq(strstr(message, cases[i].name), message + strlen("--"), "%s", message);
        cr_expect_not_null(strstr(message, cases[i].cause), "%s", message);
        memcpy(after, options, sizeof after);
        cr_expect_arr_eq(before, after, sizeof before, "case %ld", i);
    }
    cr_expect_str_eq(options->tau, "1,2");
    cr_expect_eq(options->precisions[1].bits, 40);
    cr_expect_eq(fmpz_get_si(fmpq_denref(options->gap)), 3);
    hamexp_options_free(options);
    hamexp_context_free(ctx);
}

Test(options, values_are_stored_typed_and_the_last_one_holds)
{
    hamexp_options *options =
        test_options("precision 9 precision 24,1e2 pattern 5 pattern 2,1 gap 7 gap -2^-3 order 0 "
                     "max-ulp 0 max-error 1/4 family collision form block hessian -");
    cr_assert_eq(options->precision_count, 2);
    cr_expect_eq(options->precisions[1].bits, 100);
    cr_expect(options->pattern.count == 2 && options->pattern.sum == 3);
    cr_expect_eq(fmpq_get_d(options->gap), -0.125);
    cr_expect(options->order_count == 1 && options->orders[0] == 0);
    cr_expect(options->ulp_limit == 0 && options->error_limit == 0.25);
    cr_expect(options->family == HX_COLLISION && options->form == HAMEXP_BLOCK);
    cr_expect(options->hessian && !options->project);
    hamexp_options_free(options);
}

Test(options, new_options_have_no_limits_and_the_seed_1)
{
    hamexp_options *options = hamexp_options_new();
    cr_expect(options->ulp_limit < 0 && options->error_limit < 0);
    cr_expect_eq(options->seed, 1);
    hamexp_options_free(options);
}

Test(options, a_file_of_tau_is_read_when_it_is_used)
{
    hamexp_context *ctx = hamexp_context_new();
    hamexp_options *options = test_options("tau @/nonexistent/taus");
    hamexp_matrix *matrix = test_matrix("0 1; -1 0");
    cr_expect_eq(hamexp_write_study(stdout, matrix, options, ctx), HAMEXP_BAD_INPUT);
    cr_expect_not_null(strstr(hamexp_context_message(ctx), "/nonexistent/taus"));
    hamexp_matrix_free(matrix);
    hamexp_options_free(options);
    hamexp_context_free(ctx);
}

Test(options, a_cancelled_command_writes_nothing)
{
    hamexp_context *ctx = hamexp_context_new();
    hamexp_options *options = test_options("family stable order 4 pattern 1");
    hamexp_matrix *matrix = test_matrix("0 1; -1 0");
    FILE *stream = tmpfile();
    cr_assert_not_null(stream);
    hamexp_context_cancel(ctx);
    cr_expect_eq(hamexp_write_study(stream, matrix, options, ctx), HAMEXP_CANCELLED);
    cr_expect_eq(hamexp_write_formula(stream, matrix, options, ctx), HAMEXP_CANCELLED);
    cr_expect_eq(hamexp_write_pattern(stream, options, ctx), HAMEXP_CANCELLED);
    cr_expect_eq(hamexp_write_generated(stream, options, ctx), HAMEXP_CANCELLED);
    cr_expect_eq(ftell(stream), 0);
    fclose(stream);
    hamexp_matrix_free(matrix);
    hamexp_options_free(options);
    hamexp_context_free(ctx);
}

Test(options, describe_themselves)
{
    const char *argument = NULL;
    cr_expect_not_null(strstr(hamexp_option_help(&argument, "digits"), "digits"));
    cr_expect_str_eq(argument, "D");
    cr_expect_not_null(hamexp_option_help(&argument, "json"));
    cr_expect_null(argument);
    cr_expect_not_null(hamexp_option_help(NULL, "tau"));
    cr_expect_null(hamexp_option_help(&argument, "colour"));
    cr_expect_null(hamexp_option_help(&argument, NULL));
}

Test(options, a_number_becomes_the_nearest_double_or_nan)
{
    static const char *const others[] = {"", "x", "2^0.5", "0^-1", "1i", "1,5", "1e9999999", NULL};
    cr_expect_eq(hamexp_parse_double("-2^-40"), -0x1p-40);
    cr_expect_eq(hamexp_parse_double("1/3"), 0x1.5555555555555p-2);
    cr_expect_eq(hamexp_parse_double("2^1024"), INFINITY);
    cr_expect_eq(hamexp_parse_double("-inf"), -INFINITY);
    for (slong i = 0; i < COUNT(others); i++)
        cr_expect(isnan(hamexp_parse_double(others[i])), "case %ld", i);
}

static hamexp_status never_asked(hamexp_trial *trials, size_t count, void *data)
{
    (void)trials;
    (void)count;
    (void)data;
    return HAMEXP_CANCELLED;
}

Test(options, only_a_format_is_the_precision_of_a_code)
{
    static const char *const words[] = {"precision 32", "precision 53", "precision binary32,24"};
    hamexp_matrix *zero = test_matrix("0");
    const double one = 1;
    for (slong k = 0; k < COUNT(words); k++) {
        hamexp_options *options = test_options(words[k]);
        hamexp_report *report = NULL;
        hamexp_findings *findings = NULL;
        hamexp_context ctx = {0};
        cr_expect_eq(
            hamexp_check_doubles(&report, zero, HAMEXP_EXPONENTIAL, &one, &one, 1, options, NULL),
            HAMEXP_BAD_INPUT);
        cr_expect_eq(hamexp_check_bytes(&report, zero, HAMEXP_EXPONENTIAL, "1 1", 3, "r", &one, 1,
                                        options, NULL),
                     HAMEXP_BAD_INPUT);
        cr_expect_eq(hamexp_hunt(&findings, never_asked, NULL, options, NULL), HAMEXP_BAD_INPUT);
        cr_expect_eq(hamexp_check(&report, "absent", "absent", options, &ctx), HAMEXP_BAD_INPUT);
        cr_expect_not_null(strstr(hamexp_context_message(&ctx), "use binary32 or binary64"));
        hamexp_options_free(options);
    }
    hamexp_matrix_free(zero);
}
