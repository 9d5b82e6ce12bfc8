#include "function/solver.h"

#include "core/guard.h"

hamexp_status hx_open(hamexp_solver **solver, const hamexp_subject *subject, hamexp_context *ctx)
{
    hamexp_solver *s = hx_array(1, sizeof *s);
    s->subject = hx_subject_copy(subject);
    s->quantity = hx_subject_quantity(subject);
    s->row = hx_rounded_vec_init(s->quantity.count);
    s->decided = hx_array(s->quantity.count, sizeof(bool));
    const hamexp_status status = subject->function->open(s, ctx);
    if (status)
        hamexp_solver_free(s);
    *solver = status ? NULL : s;
    return status;
}

hamexp_status hamexp_solver_open(hamexp_solver **solver, const hamexp_subject *subject,
                                 hamexp_context *ctx)
{
    if (solver)
        *solver = NULL;
    if (!solver || !subject)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    return hx_leave(&guard, hx_open(solver, subject, ctx));
}

void hamexp_solver_free(hamexp_solver *solver)
{
    if (!solver)
        return;
    if (solver->state)
        solver->subject->function->close(solver->state);
    hx_few_free(solver->few);
    hx_kernel_free(solver->kernel);
    hx_fixed_free(solver->fixed);
    hx_solver_free(solver->balls);
    hx_rounded_vec_clear(solver->row, solver->quantity.count);
    flint_free(solver->decided);
    hamexp_subject_free(solver->subject);
    flint_free(solver);
}

size_t hamexp_solver_count(const hamexp_solver *solver)
{
    return solver ? (size_t)solver->quantity.count : 0;
}

hamexp_status hx_solve_row(hamexp_solver *solver, const fmpq_t place, const hx_target *target,
                           hamexp_context *ctx)
{
    return hx_round(solver->row, solver, place, &(hx_request){.target = target}, ctx);
}

void hx_expect(hamexp_solver *solver, slong places)
{
    if (solver->balls)
        hx_solver_expect(solver->balls, places);
}

hamexp_status hx_open_exponential(hamexp_solver *solver, hx_exponential wanted, hamexp_context *ctx)
{
    wanted.naming = solver->quantity.naming;
    return hx_solver_new(&solver->balls, &wanted, ctx);
}

hamexp_status hx_round_exponential(hx_rounded *out, hamexp_solver *solver, const fmpq_t tau,
                                   const hx_request *request, hamexp_context *ctx)
{
    return hx_solve(out, solver->balls, tau, request, ctx);
}

static void describe(hx_text *where, hx_text *which, slong value, const void *data)
{
    const hx_evaluation *e = data;
    hx_describe_value(where, which, &e->solver->quantity, value, e->tau);
}

hamexp_status hx_evaluation_init(hx_evaluation *e, hamexp_solver *solver, const fmpq_t tau,
                                 const hx_loop *loop, hamexp_context *ctx)
{
    const slong bits = loop->target_bits + hx_length(tau);
    *e = (hx_evaluation){.solver = solver,
                         .tau = tau,
                         .max_bits = hx_subject_max_bits(solver->subject, bits, ctx),
                         .problem = {.describe = describe, .data = e}};
    if (loop->target_bits > e->max_bits)
        return hx_precision_limit(ctx, e->max_bits, "give that many digits");
    return HAMEXP_OK;
}
