/* The study as a value, and its printers. */
#include "explain/study.h"
#include "support/support.h"

#include <string.h>

SUITE(study);

/* At one precision and tau = 1, with advice for 15 digits. */
static hamexp_status study_of(hx_study *study, const char *rows, slong bits, hamexp_context *ctx)
{
    hamexp_matrix *matrix = test_matrix(rows);
    fmpq_t tau;
    fmpq_init(tau);
    fmpq_one(tau);
    const hx_study_settings settings = {
        .precisions = &bits, .precision_count = 1, .taus = tau, .tau_count = 1, .digits = 15};
    const hamexp_status status = hx_study_init(study, matrix, &settings, ctx);
    fmpq_clear(tau);
    hamexp_matrix_free(matrix);
    return status;
}

Test(study, the_advice_is_a_precision_that_gives_the_digits)
{
    static const char close[] = "0 1 0 0; -1 0 0 0; 0 0 0 1; 0 0 -1.000001 0";
    hx_study first, second;
    cr_assert_eq(study_of(&first, close, 53, NULL), HAMEXP_OK);
    cr_expect_lt(first.results[0].digits[HX_STAGE_X], 12);
    cr_assert_eq(first.advice.kind, HX_BITS_SUFFICE);
    cr_assert_eq(study_of(&second, close, first.advice.bits, NULL), HAMEXP_OK);
    cr_expect_geq(second.results[0].digits[HX_STAGE_X], 15);
    cr_expect_geq(second.results[0].digits[HX_STAGE_M], 15);
    hx_study_clear(&first);
    hx_study_clear(&second);
}

Test(study, the_advice_names_what_the_closed_form_does_not_cover)
{
    hx_study study;
    cr_assert_eq(study_of(&study, "0 1; 0 0", 53, NULL), HAMEXP_OK);
    cr_expect_eq(study.advice.kind, HX_ZERO_FREQUENCY);
    hx_study_clear(&study);
    cr_assert_eq(study_of(&study, "0 1 0 0; -1 0 0 0; 0 0 0 1; 0 0 -1 0", 53, NULL), HAMEXP_OK);
    cr_expect_eq(study.advice.kind, HX_REPEATED_FREQUENCY);
    cr_expect(study.results[0].broke_down);
    hx_study_clear(&study);
}

Test(study, it_can_be_cancelled)
{
    hx_study study;
    hamexp_context *ctx = hamexp_context_new();
    hamexp_context_cancel(ctx);
    cr_expect_eq(study_of(&study, "0 1; -2 0", 53, ctx), HAMEXP_CANCELLED);
    hx_study_clear(&study);
    hamexp_context_free(ctx);
}

Test(study, luck_is_not_reported_as_failure)
{
    const hx_study study = {.advice = {.kind = HX_NO_BITS_RELIABLE, .digits = 15, .highest = 900}};
    hx_text text = {0};
    hx_print_study_text(&text, &study);
    cr_expect_not_null(strstr(hx_text_string(&text), "Some precisions tried, up to 900 bits"));
    hx_text_clear(&text);
}

Test(study, the_printers_round_digits_down)
{
    hx_study_result result = {.bits = 53, .digits = {15.99, 15, 7.25, 0, 0}, .broke_down = true};
    const hx_study study = {
        &result, 1, {.kind = HX_NO_BITS_SUFFICE, .digits = 15, .highest = 1000}};
    hx_text text = {0};
    hx_print_study_json(&text, &study);
    cr_expect_str_eq(hx_text_string(&text),
                     "[\n  {\"bits\": 53, \"t\": 15.9, \"p\": 15.0, \"frequencies\": 7.2, "
                     "\"x\": 0.0, \"M\": 0.0, \"breakdown\": true}\n]\n");
    text.length = 0;
    hx_print_study_text(&text, &study);
    cr_expect_str_eq(
        hx_text_string(&text),
        "Correct digits, at worst, of the paper's method for distinct frequencies\n"
        "in floating point\n\n"
        "  bits       t       p  frequencies       x       M\n"
        "    53    15.9    15.0          7.2     0.0     0.0"
        "  breaks down: division by 0, or overflow\n\n"
        "No precision tried, up to 1000 bits, gives 15 correct digits in x and M.\n"
        "\nThe routine hamiltonian_exp, in the dataset's folder stable/, takes no roots.\n"
        "Copy it for a code in doubles whose frequencies may meet or vanish.\n");
    hx_text_clear(&text);
}
