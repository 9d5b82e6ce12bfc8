/* The rows and the end of a table, in each format. */
#include "io/table.h"

#include "core/ieee.h"
#include "core/print.h"

/* In hex, exactly if tau is a finite binary fraction, and otherwise to 113 bits. */
static void print_hex_tau(hx_text *text, const fmpq_t tau)
{
    hx_target target = {2, 113, WORD_MIN / 4, WORD_MAX / 4, false, MPFR_RNDN};
    if ((slong)fmpz_val2(fmpq_denref(tau)) == hx_bits(fmpq_denref(tau)) - 1)
        target.digits = hx_length(tau);
    hx_rounded rounded;
    hx_rounded_init(&rounded);
    hx_round_rational(&rounded, tau, &target);
    hx_print_hex(text, &rounded);
    hx_rounded_clear(&rounded);
}

void hx_start_row(hx_text *text, const hx_table *table, slong index, const fmpq_t tau)
{
    if (table->format == HX_JSON)
        hx_text_put(text, index ? ",\n    [\"" : "\n    [\"");
    if (table->format == HX_NPY) {
        const double nearest = hx_nearest_double(tau);
        hx_text_append(text, &nearest, sizeof nearest);
    } else if (table->format == HX_HEX) {
        print_hex_tau(text, tau);
    } else if (!hx_print_finite_decimal(text, tau)) {
        hx_print_nearest(text, tau,
                         table->output == HX_DECIMAL ? FLINT_MAX(table->target.digits, 20) : 36);
    }
}

void hx_start_value(hx_text *text, const hx_table *table)
{
    if (table->format == HX_JSON)
        hx_text_put(text, "\", \"");
    else if (table->format != HX_NPY)
        hx_text_char(text, table->format == HX_CSV ? ',' : ' ');
}

void hx_print_value(hx_text *text, const hx_table *table, const hx_rounded *value)
{
    if (table->format == HX_NPY) {
        hx_ieee_store(hx_text_reserve(text, sizeof(double)), value, HAMEXP_BINARY64);
        text->length += sizeof(double);
    } else if (table->format == HX_HEX) {
        hx_print_hex(text, value);
    } else if (table->output == HX_DECIMAL) {
        hx_print_decimal(text, value);
    } else {
        hx_print_binary(text, value, hx_output_ieee(table->output));
    }
}

void hx_end_row(hx_text *text, const hx_table *table)
{
    if (table->format != HX_NPY)
        hx_text_put(text, table->format == HX_JSON ? "\"]" : "\n");
}

void hx_print_footer(hx_text *text, const hx_table *table)
{
    if (table->format == HX_JSON)
        hx_text_put(text, "\n  ]\n}\n");
    else if (table->format == HX_PLAIN || table->format == HX_HEX)
        hx_text_printf(text, "# end of table, rows: %ld\n", table->taus.count);
}
