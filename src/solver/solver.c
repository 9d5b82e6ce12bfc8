#include "solver/solver.h"

#include "core/guard.h"

hamexp_status hx_solver_new(hamexp_solver **solver, const hamexp_matrix *matrix,
                            hamexp_quantity quantity, const hamexp_matrix *state,
                            hamexp_context *ctx)
{
    *solver = NULL;
    if (state && (hx_order(state) != hx_order(matrix) || hx_columns(state) != 1))
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "the state has %ld entries, but the matrix has order %ld",
                       hx_order(state) * hx_columns(state), hx_order(matrix));
    hamexp_solver *s = hx_array(1, sizeof *s);
    const hamexp_status status = hx_system_init(&s->system, matrix, quantity, state, ctx);
    hx_exact_init(&s->exact, &s->system);
    hx_spectral_init(&s->spectral, &s->system);
    s->row = hx_rounded_vec_init(s->system.count);
    s->decided = hx_array(s->system.count, sizeof(bool));
    if (status)
        hamexp_solver_free(s);
    else
        *solver = s;
    return status;
}

hamexp_status hamexp_solver_new(hamexp_solver **solver, const hamexp_matrix *matrix,
                                hamexp_quantity quantity, hamexp_context *ctx)
{
    if (solver)
        *solver = NULL;
    if (!solver || !hx_is_square(matrix) ||
        (quantity != HAMEXP_COEFFICIENTS && quantity != HAMEXP_EXPONENTIAL))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    return hx_leave(&guard, hx_solver_new(solver, matrix, quantity, NULL, ctx));
}

hamexp_status hamexp_solver_new_state(hamexp_solver **solver, const hamexp_matrix *matrix,
                                      const hamexp_matrix *state, hamexp_context *ctx)
{
    if (solver)
        *solver = NULL;
    if (!solver || !hx_is_square(matrix) || !state)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    return hx_leave(&guard, hx_solver_new(solver, matrix, HAMEXP_EXPONENTIAL, state, ctx));
}

void hamexp_solver_free(hamexp_solver *solver)
{
    if (!solver)
        return;
    hx_kernel_free(solver->kernel);
    hx_fixed_free(solver->fixed);
    hx_rounded_vec_clear(solver->row, solver->system.count);
    hx_spectral_clear(&solver->spectral);
    hx_exact_clear(&solver->exact);
    hx_system_clear(&solver->system);
    flint_free(solver->decided);
    flint_free(solver);
}

size_t hamexp_solver_count(const hamexp_solver *solver)
{
    return solver ? (size_t)solver->system.count : 0;
}

hx_name hx_value_name(const hx_system *system, slong value)
{
    hx_name name;
    const char *part = !system->is_complex ? "" : value % 2 ? "im_" : "re_";
    const slong row = hx_system_row(system, value) % hx_order(system->matrix);
    if (system->is_companion)
        snprintf(name.text, sizeof name.text, "%sx_%ld", part, row);
    else if (system->has_state)
        snprintf(name.text, sizeof name.text, "%spsi_%ld", part, row + 1);
    else
        snprintf(name.text, sizeof name.text, "%sM_%ld_%ld", part, row + 1,
                 hx_system_column(system, value) + 1);
    return name;
}
