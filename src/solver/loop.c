#include "solver/loop.h"

const hx_target *hx_loop_target(const hx_loop *loop, slong value)
{
    return loop->request->targets ? loop->request->targets + value : loop->request->target;
}

void hx_loop_init(hx_loop *loop, hx_rounded *out, slong count, const slong *order,
                  const hx_request *request)
{
    *loop = (hx_loop){.request = request,
                      .out = out,
                      .count = count,
                      .pending = hx_array(count, sizeof(slong)),
                      .settled = hx_array(count, sizeof(bool)),
                      .balls = _arb_vec_init(count),
                      .rationals = hx_array(count, sizeof(const fmpq *))};
    for (slong i = 0; i < count; i++) {
        const slong value = order ? order[i] : i;
        if (request->skip && request->skip[value])
            continue;
        loop->pending[loop->pending_count++] = value;
        const slong bits = hx_target_bits(hx_loop_target(loop, value));
        loop->target_bits = FLINT_MAX(loop->target_bits, bits);
    }
}

void hx_loop_clear(hx_loop *loop)
{
    flint_free(loop->pending);
    flint_free(loop->settled);
    flint_free(loop->rationals);
    _arb_vec_clear(loop->balls, loop->count);
}

void hx_loop_settle(hx_loop *loop, slong value, const fmpq_t exact)
{
    hx_round_rational(loop->out + value, exact, hx_loop_target(loop, value));
    loop->settled[value] = true;
}

void hx_loop_take(hx_loop *loop, slong value, hx_rounded *rounded)
{
    const hx_rounded old = loop->out[value];
    loop->out[value] = *rounded;
    *rounded = old;
    loop->settled[value] = true;
}

void hx_loop_tidy(hx_loop *loop)
{
    slong kept = 0;
    for (slong i = 0; i < loop->pending_count; i++)
        if (!loop->settled[loop->pending[i]])
            loop->pending[kept++] = loop->pending[i];
    loop->pending_count = kept;
}

static hamexp_status beyond_range(const hx_problem *problem, slong value, hamexp_context *ctx)
{
    hx_text where = {0}, which = {0};
    problem->describe(&where, &which, value, problem->data);
    hx_set_message(ctx,
                   "at %s, the decimal exponent of %s is beyond the limit of +-10^15; "
                   "--output-as binary64 overflows or underflows instead",
                   hx_text_string(&where), hx_text_string(&which));
    hx_text_clear(&where);
    hx_text_clear(&which);
    return HAMEXP_LIMIT;
}

hamexp_status hx_loop_give_up(const hx_loop *loop, const hx_problem *problem, slong max_bits,
                              const char *how, hamexp_context *ctx)
{
    hx_text where = {0}, task = {0};
    hx_text_put(&task, "decide ");
    problem->describe(&where, &task, loop->pending[0], problem->data);
    hx_text_printf(&task, " at %s%s", hx_text_string(&where), how);
    const hamexp_status status = hx_precision_limit(ctx, max_bits, hx_text_string(&task));
    hx_text_clear(&where);
    hx_text_clear(&task);
    return status;
}

static hx_decision round_value(const hx_loop *loop, slong value)
{
    hx_rounded *out = loop->out + value;
    arb_srcptr ball = loop->balls + value;
    const hx_target *target = hx_loop_target(loop, value);
    if (loop->rationals[value])
        return hx_round_sum(out, loop->rationals[value], ball, target, loop->request->ternary,
                            loop->prec);
    return hx_round_ball(out, ball, target, loop->request->ternary);
}

static hamexp_status round_pending(hx_loop *loop, const hx_problem *problem, hamexp_context *ctx)
{
    for (slong i = 0; i < loop->pending_count; i++) {
        const slong value = loop->pending[i];
        const hx_decision decision = round_value(loop, value);
        if (decision == HX_OUT_OF_RANGE) {
            loop->out_of_range = true;
            return beyond_range(problem, value, ctx);
        }
        if (decision == HX_DECIDED) {
            const slong accuracy = FLINT_MAX(arb_rel_accuracy_bits(loop->balls + value), 0);
            loop->lost_bits = FLINT_MAX(loop->lost_bits, loop->prec - accuracy);
            loop->settled[value] = true;
        }
    }
    hx_loop_tidy(loop);
    return HAMEXP_OK;
}

hamexp_status hx_loop_run(hx_loop *loop, const hx_problem *problem, slong prec, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    loop->prec = prec;
    loop->lost_bits = 0;
    hx_begin(ctx, "rounding", 0);
    while (loop->pending_count > 0 && !status) {
        hx_begin(ctx, "enclosing the values", loop->prec);
        status = hx_poll(ctx);
        if (!status)
            status = problem->enclose(loop, problem->data, ctx);
        if (!status)
            status = round_pending(loop, problem, ctx);
        hx_end(ctx);
        hx_begin(ctx, "testing for exact values", 0);
        if (!status && loop->pending_count > 0)
            status = problem->advance(loop, problem->data, ctx);
        hx_end(ctx);
    }
    hx_end(ctx);
    return status;
}
