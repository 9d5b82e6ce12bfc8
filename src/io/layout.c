/* The header, the rows and the end of a table. */
#include "io/table.h"

#include "core/print.h"
#include "matrix/symplectic.h"

#define HEADER_PIECE 65536
#define TAU_LINE 80

void hx_print_entry(hx_text *text, const hamexp_matrix *matrix, slong i, slong j)
{
    hx_print_exact(text, fmpq_mat_entry(matrix->re, i, j));
    if (!matrix->is_complex)
        return;
    if (fmpq_sgn(fmpq_mat_entry(matrix->im, i, j)) >= 0)
        hx_text_char(text, '+');
    hx_print_exact(text, fmpq_mat_entry(matrix->im, i, j));
    hx_text_char(text, 'i');
}

static hamexp_status drain(FILE *stream, hx_text *text, hamexp_context *ctx)
{
    return text->length < HEADER_PIECE ? HAMEXP_OK : hx_text_write(text, stream, ctx);
}

static hamexp_status write_taus(FILE *stream, hx_text *text, hx_taus *taus, hamexp_context *ctx)
{
    if (taus->is_grid) {
        hx_text_put(text, "# tau: ");
        hx_print_exact(text, taus->start);
        hx_text_char(text, ':');
        hx_print_exact(text, taus->stop);
        hx_text_printf(text, ":%ld\n", taus->count);
        return HAMEXP_OK;
    }
    fmpq_t tau;
    fmpq_init(tau);
    hamexp_status status = hx_taus_rewind(taus, ctx);
    for (slong k = 0; k < taus->count && !status;) {
        const size_t start = text->length;
        hx_text_put(text, "# tau: ");
        for (bool more = true; more;) {
            status = hx_taus_next(tau, taus, ctx);
            hx_print_exact(text, tau);
            more = ++k < taus->count && !status && text->length - start < TAU_LINE;
            hx_text_char(text, more ? ',' : '\n');
        }
        if (!status)
            status = drain(stream, text, ctx);
    }
    fmpq_clear(tau);
    return status ? status : hx_taus_rewind(taus, ctx);
}

static void print_options(hx_text *text, const hx_table *table)
{
    hx_text_printf(text, "# quantity: %s\n",
                   table->quantity == HAMEXP_COEFFICIENTS ? "table" : "expm");
    hx_text_printf(text, "# input-as: %s\n", table->taus.to_doubles ? "binary64" : "exact");
    hx_text_printf(text, "# output-as: %s\n", hx_output_name(table->output));
    if (table->output == HX_DECIMAL)
        hx_text_printf(text, "# digits: %ld\n", table->target.digits);
    hx_text_printf(text, "# round: %s\n", hx_mode_name(table->target.mode));
    if (table->hessian)
        hx_text_printf(text, "# from-hessian: %s\n", hx_form_name(table->hessian));
    if (table->projected)
        hx_text_printf(text, "# projected: %s\n", hx_form_name(table->projected));
}

hamexp_status hx_write_header(FILE *stream, hx_text *text, hx_table *table, const hx_system *system,
                              hamexp_context *ctx)
{
    const slong order = hx_order(table->matrix);
    hamexp_status status = HAMEXP_OK;
    hx_text_printf(text, HX_TABLE_TITLE "%d\n", HX_TABLE_FORMAT);
    print_options(text, table);
    hx_text_printf(text, "# order: %ld\n", order);
    for (slong i = 0; i < order + (table->state != NULL) && !status; i++) {
        hx_text_put(text, i < order ? "# F:" : "# state:");
        for (slong j = 0; j < order; j++) {
            hx_text_char(text, ' ');
            if (i < order)
                hx_print_entry(text, table->matrix, i, j);
            else
                hx_print_entry(text, table->state, j, 0);
        }
        hx_text_char(text, '\n');
        status = drain(stream, text, ctx);
    }
    if (!status)
        status = write_taus(stream, text, &table->taus, ctx);
    hx_text_put(text, "# columns: tau");
    for (slong value = 0; value < system->count; value++)
        hx_text_printf(text, " %s", hx_value_name(system, value).text);
    hx_text_char(text, '\n');
    return status;
}

static void print_tau(hx_text *text, const hx_table *table, const fmpq_t tau)
{
    if (hx_print_finite_decimal(text, tau))
        return;
    const slong digits = table->output == HX_DECIMAL ? table->target.digits : 36;
    hx_print_nearest(text, tau, FLINT_MAX(digits, 20));
}

void hx_print_row(hx_text *text, const hx_table *table, const fmpq_t tau, const hx_rounded *values,
                  slong count)
{
    print_tau(text, table, tau);
    for (slong value = 0; value < count; value++) {
        hx_text_char(text, ' ');
        if (table->output == HX_DECIMAL)
            hx_print_decimal(text, values + value);
        else
            hx_print_binary(text, values + value, hx_output_ieee(table->output));
    }
    hx_text_char(text, '\n');
}

void hx_print_footer(hx_text *text, const hx_table *table)
{
    hx_text_printf(text, "# end of table, rows: %ld\n", table->taus.count);
}
