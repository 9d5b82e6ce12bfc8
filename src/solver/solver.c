#include "solver/state.h"

hamexp_status hx_solver_new(hx_solver **solver, const hx_exponential *wanted, hamexp_context *ctx)
{
    *solver = NULL;
    hx_solver *s = hx_array(1, sizeof *s);
    const hamexp_status status = hx_system_init(&s->system, wanted, ctx);
    const slong count = s->system.quantity.count;
    hx_exact_init(&s->exact, &s->system);
    hx_spectral_init(&s->spectral, &s->system);
    s->series.system = &s->system;
    s->vanishing = hx_array(count, sizeof *s->vanishing);
    s->expansion = (hx_expansion){.order = s->system.order,
                                  .count = count,
                                  .polynomial = s->system.polynomial,
                                  .weights = s->spectral.weights,
                                  .constants = hx_array(count, sizeof(fmpq_poly_struct *))};
    if (status)
        hx_solver_free(s);
    else
        *solver = s;
    return status;
}

void hx_solver_free(hx_solver *solver)
{
    if (!solver)
        return;
    flint_free(solver->expansion.constants);
    flint_free(solver->vanishing);
    hx_series_clear(&solver->series);
    hx_spectral_clear(&solver->spectral);
    hx_exact_clear(&solver->exact);
    hx_system_clear(&solver->system);
    flint_free(solver);
}

const hx_quantity *hx_solver_quantity(const hx_solver *solver)
{
    return &solver->system.quantity;
}

bool hx_solver_is_whole(const hx_solver *solver)
{
    return solver->system.is_whole;
}

const hamexp_matrix *hx_solver_generator(const hx_solver *solver)
{
    return solver->system.a;
}

double hx_solver_size(const hx_solver *solver, const fmpq_t tau)
{
    return solver->system.scale + (double)hx_magnitude(tau);
}

void hx_solver_expect(hx_solver *solver, slong taus)
{
    solver->taus_ahead = taus;
}

slong hx_solver_handed_over(const hx_solver *solver)
{
    return solver->handed_over;
}
