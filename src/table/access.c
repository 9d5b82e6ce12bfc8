/* The problem of a stored table, for callers: as values, or as text for another program. */
#include "core/guard.h"
#include "core/ieee.h"
#include "core/print.h"
#include "table/stored.h"

struct hamexp_table {
    hx_table header;
    char *name; /* of the file, for messages */
};

hamexp_status hamexp_table_open(hamexp_table **table, const char *path, hamexp_context *ctx)
{
    if (table)
        *table = NULL;
    if (!table || !path)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_source source;
    hx_enter(&guard);
    hx_source_open(&source, path, ctx);
    hamexp_table *opened = hx_array(1, sizeof *opened);
    opened->name = hx_string_copy(source.name);
    hamexp_status status = hx_read_header(&opened->header, &source, HX_FOR_PROBLEM);
    status = hx_source_close(&source, status);
    if (status)
        hamexp_table_free(opened);
    else
        *table = opened;
    return hx_leave(&guard, status);
}

void hamexp_table_free(hamexp_table *table)
{
    if (!table)
        return;
    hx_table_clear(&table->header);
    hamexp_free_string(table->name);
    flint_free(table);
}

const hamexp_subject *hamexp_table_subject(const hamexp_table *table)
{
    return table ? table->header.subject : NULL;
}

hamexp_status hamexp_subject_of_table(hamexp_subject **subject, const char *path,
                                      hamexp_context *ctx)
{
    if (subject)
        *subject = NULL;
    if (!subject || !path)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_source source;
    hx_table table;
    hx_enter(&guard);
    hx_source_open(&source, path, ctx);
    const hamexp_status status =
        hx_source_close(&source, hx_read_header(&table, &source, HX_TO_VERIFY));
    if (!status)
        *subject = hx_subject_copy(table.subject);
    hx_table_clear(&table);
    return hx_leave(&guard, status == HAMEXP_DIFFERENT ? HAMEXP_BAD_INPUT : status);
}

const hamexp_matrix *hamexp_table_matrix(const hamexp_table *table)
{
    return table ? table->header.subject->matrix : NULL;
}

hamexp_quantity hamexp_table_quantity(const hamexp_table *table)
{
    if (!table || table->header.subject->function->sum)
        return HAMEXP_COEFFICIENTS;
    return hx_is_of_default_command(table->header.subject->function) ? HAMEXP_EXPONENTIAL
                                                                     : HAMEXP_OTHER_QUANTITY;
}

const hamexp_matrix *hamexp_table_state(const hamexp_table *table)
{
    return hamexp_table_quantity(table) == HAMEXP_EXPONENTIAL ? table->header.subject->operand
                                                              : NULL;
}

size_t hamexp_table_tau_count(const hamexp_table *table)
{
    return table ? (size_t)table->header.places.count : 0;
}

static hamexp_status next_tau(fmpq_t tau, hamexp_table *table, hamexp_context *ctx)
{
    const hamexp_status status = hx_poll(ctx);
    return status ? status : hx_taus_next(tau, &table->header.places, ctx);
}

hamexp_status hamexp_table_get_taus(double taus[], hamexp_table *table, hamexp_context *ctx)
{
    if (!taus || !table)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    fmpq_t tau;
    fmpq_init(tau);
    hamexp_status status = hx_taus_rewind(&table->header.places, ctx);
    for (slong k = 0; k < table->header.places.count && !status; k++) {
        status = next_tau(tau, table, ctx);
        taus[k] = hx_nearest_double(tau);
    }
    fmpq_clear(tau);
    return hx_leave(&guard, status);
}

/* One line, of the nearest doubles. */
static hamexp_status export_line(FILE *stream, const fmpq *numbers, slong count, const char *name,
                                 hamexp_context *ctx)
{
    const hx_target target = hx_ieee_target(HAMEXP_BINARY64, MPFR_RNDN);
    hamexp_status status = HAMEXP_OK;
    hx_text line = {0};
    hx_rounded rounded;
    hx_rounded_init(&rounded);
    for (slong k = 0; k < count && !status; k++) {
        hx_round_rational(&rounded, numbers + k, &target);
        hx_print_binary(&line, &rounded, HAMEXP_BINARY64);
        hx_text_char(&line, k + 1 < count ? ' ' : '\n');
        if (rounded.infinite)
            status = hx_fail(ctx, HAMEXP_DIFFERENT, "%s: has a number beyond the range of doubles",
                             name);
    }
    hx_rounded_clear(&rounded);
    return hx_text_finish(&line, stream, status, ctx);
}

static hamexp_status export_problem(FILE *matrix_stream, FILE *tau_stream, hamexp_table *table,
                                    hamexp_context *ctx)
{
    const hamexp_matrix *matrix = hamexp_table_matrix(table);
    if (hamexp_table_quantity(table) == HAMEXP_OTHER_QUANTITY)
        return hx_fail(ctx, HAMEXP_DIFFERENT, "%s: is of %s", table->name,
                       table->header.subject->function->words);
    if (hamexp_table_state(table) || matrix->is_complex)
        return hx_fail(ctx, HAMEXP_DIFFERENT, "%s: is for a complex matrix or a state",
                       table->name);
    hamexp_status status = HAMEXP_OK;
    for (slong i = 0; i < hx_order(matrix) && !status; i++)
        status = export_line(matrix_stream, fmpq_mat_entry(matrix->re, i, 0), hx_order(matrix),
                             table->name, ctx);
    fmpq_t tau;
    fmpq_init(tau);
    for (slong k = 0; k < table->header.places.count && !status; k++) {
        status = next_tau(tau, table, ctx);
        if (!status)
            status = export_line(tau_stream, tau, 1, table->name, ctx);
    }
    fmpq_clear(tau);
    return status;
}

hamexp_status hamexp_table_export(FILE *matrix_stream, FILE *tau_stream, hamexp_quantity *quantity,
                                  const char *path, hamexp_context *ctx)
{
    if (!matrix_stream || !tau_stream || !quantity || !path)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    hamexp_table *table = NULL;
    hamexp_status status = hamexp_table_open(&table, path, ctx);
    *quantity = hamexp_table_quantity(table);
    if (table)
        status = export_problem(matrix_stream, tau_stream, table, ctx);
    hamexp_table_free(table);
    return hx_leave(&guard, status);
}
