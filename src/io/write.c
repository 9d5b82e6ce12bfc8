/* The one table writer. */
#include "io/table.h"

/* Where a result could pass the limit on exponents, it does so first at an end of the range of
 * tau.  Trying the ends turns a failure after many rows into a refusal before any. */
static hamexp_status try_ends(hx_rounded *values, hamexp_solver *solver, const hx_table *table,
                              hamexp_context *ctx)
{
    const fmpq *const ends[] = {table->taus.greatest, table->taus.least};
    hamexp_status status = HAMEXP_OK;
    for (int i = 0; i < 2 && !status && table->output == HX_DECIMAL && table->taus.count > 1; i++)
        if (solver->system.scale + (double)hx_magnitude(ends[i]) > 46)
            status = hx_solve(values, solver,
                              &(hx_request){ends[i], &table->target, true, false, NULL}, ctx);
    return status;
}

hamexp_status hx_write_table(FILE *stream, hx_table *table, hamexp_context *ctx)
{
    hamexp_solver *solver = NULL;
    hamexp_status status =
        hx_solver_new(&solver, table->matrix, table->quantity, table->state, ctx);
    if (status)
        return status;
    const slong count = solver->system.count;
    hx_rounded *values = hx_rounded_vec_init(count);
    hx_text text = {0};
    fmpq_t tau;
    fmpq_init(tau);
    solver->taus_ahead = table->taus.count;
    status =
        hx_require_memory(ctx, (double)count * (double)hx_target_bits(&table->target), "one row");
    if (!status)
        status = try_ends(values, solver, table, ctx);
    for (slong k = 0; k < table->taus.count && !status; k++) {
        status = hx_taus_next(tau, &table->taus, ctx);
        if (!status)
            status = hx_solve(values, solver, &(hx_request){tau, &table->target, true, false, NULL},
                              ctx);
        if (!status && k == 0) { /* so that a refusal prints nothing */
            status = hx_write_header(stream, &text, table, &solver->system, ctx);
            if (!status)
                status = hx_taus_rewind(&table->taus, ctx);
            if (!status)
                status = hx_taus_next(tau, &table->taus, ctx);
        }
        if (status)
            break;
        hx_start_row(&text, table, k, tau);
        for (slong value = 0; value < count; value++) {
            hx_start_value(&text, table);
            hx_print_value(&text, table, values + value);
        }
        hx_end_row(&text, table);
        if (k + 1 == table->taus.count)
            hx_print_footer(&text, table);
        status = hx_text_write(&text, stream, ctx);
    }
    fmpq_clear(tau);
    hx_text_clear(&text);
    hx_rounded_vec_clear(values, count);
    hamexp_solver_free(solver);
    return status;
}
