/* From options to a hunt. */
#include "command/options.h"
#include "function/subject.h"
#include "hunt/element_draw.h"
#include "hunt/findings.h"
#include "read/lattice.h"

#include <inttypes.h>

/* Under a minute for a fast code, and about 60 problems in any band of the usual norms that is 10%
 * wide. */
#define DEFAULT_TRIES 20000

/* 2, 3, 4, 5, 6 and 8, as bits. */
#define DEFAULT_ORDERS UINT64_C(0x17c)

/* The bits of the even orders. */
#define EVEN_ORDERS UINT64_C(0x5555555555555554)

static hamexp_status find_class(hx_domain *domain, hamexp_context *ctx)
{
    if (domain->is_complex && domain->matrix_class == HX_CLASS_HAMILTONIAN)
        domain->matrix_class = HX_CLASS_SKEW;
    if (domain->is_complex && domain->matrix_class == HX_CLASS_RIGID)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--class: a rigid motion is real, so leave out --complex");
    if (domain->matrix_class == HX_CLASS_HAMILTONIAN && (domain->orders & EVEN_ORDERS) == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--order: a Hamiltonian matrix has an even order, and none is given");
    /* One that turns has at least a plane to turn in. */
    const int least = domain->matrix_class == HX_CLASS_RIGID ? 3 : 2;
    if (domain->matrix_class >= HX_CLASS_SKEW && domain->orders >> least == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "--order: this class needs an order from %d up",
                       least);
    return HAMEXP_OK;
}

static hamexp_status find_matrices(hx_domain *domain, const hamexp_options *options,
                                   hamexp_context *ctx)
{
    const hamexp_function *function = domain->function;
    for (slong k = 0; k < options->order_count; k++) {
        const uint64_t order = options->orders[k];
        if (order == 0)
            return hx_fail(ctx, HAMEXP_BAD_INPUT, "--order: must be 1 or more");
        if (order > HX_HUNT_MAX_ORDER)
            return hx_fail(ctx, HAMEXP_LIMIT,
                           "--order: %" PRIu64 " is above a search's limit of %d", order,
                           HX_HUNT_MAX_ORDER);
        const slong shape[] = {(slong)order, function->naming->indices == 2 ? (slong)order : 1};
        const hamexp_status status = hx_admit(function, (slong)order, shape, domain->index, ctx);
        if (status)
            return status;
        domain->orders |= UINT64_C(1) << order;
    }
    return find_class(domain, ctx);
}

static hamexp_status find_elements(hx_domain *domain, hamexp_context *ctx)
{
    static const char *const usual[] = {"DRIFT", "QUADRUPOLE", "SBEND", "SOLENOID"};
    uint64_t keywords = 0;
    for (size_t k = 0; k < sizeof usual / sizeof *usual; k++)
        keywords |= hx_keyword_bit(hx_keyword_named(hx_span_of(usual[k])));
    if (!domain->repertoire.keywords)
        domain->repertoire.keywords = keywords;
    domain->derivative.of = NULL;
    return hx_admit_elements(domain, ctx);
}

static hamexp_status find_domain(hx_domain *domain, const hamexp_function *function,
                                 const hamexp_options *options, hamexp_context *ctx)
{
    *domain = (hx_domain){.function = function,
                          .index = hx_index(options),
                          .matrix_class = options->matrix_class,
                          .is_complex = options->is_complex,
                          .orders = options->order_count > 0 ? 0 : DEFAULT_ORDERS,
                          .unit_tau = options->unit_tau,
                          .format = hx_working_format(options),
                          .repertoire = options->repertoire,
                          .derivative = hx_derivative_of(options),
                          .convention = hx_convention_of(options)};
    if (function->axis == HX_NO_AXIS)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "there is no search for %s", function->name);
    hamexp_status status = hx_require_fitting_options(function, options, ctx);
    if (!status)
        status = function->axis == HX_ALONG_TAU ? find_matrices(domain, options, ctx)
                                                : find_elements(domain, ctx);
    return status ? status : hx_require_working_format(options, ctx);
}

hamexp_status hamexp_function_hunt(hamexp_findings **findings, const hamexp_function *function,
                                   hamexp_answerer *answer, void *data,
                                   const hamexp_options *options, hamexp_context *ctx)
{
    if (findings)
        *findings = NULL;
    if (!findings || !function || !answer)
        return hx_misuse(ctx, __func__);
    options = hx_options(options);
    hx_guard guard;
    hx_referee referee = {.space =
                              function->axis == HX_ALONG_TAU ? &hx_matrix_space : &hx_element_space,
                          .answer = answer,
                          .data = data,
                          .guard = &guard,
                          .required = hx_required_grade(options),
                          .ctx = ctx};
    hx_enter(&guard);
    hamexp_status status = find_domain(&referee.domain, function, options, ctx);
    if (status)
        return hx_leave(&guard, status);
    status =
        hx_hunt(findings, &referee, options->tries ? options->tries : DEFAULT_TRIES, options->seed);
    if (status) {
        hamexp_findings_free(*findings);
        *findings = NULL;
    } else if ((*findings)->count > 0) {
        status = hx_fail(ctx, HAMEXP_DIFFERENT, "%s",
                         hamexp_report_diagnosis((*findings)->list->report));
    }
    return hx_leave(&guard, status);
}

hamexp_status hamexp_findings_write(FILE *stream, const hamexp_findings *findings,
                                    const hamexp_options *options, hamexp_context *ctx)
{
    if (!stream || !findings)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_text text = {0};
    hx_enter(&guard);
    if (hx_options(options)->json)
        hx_print_findings_json(&text, findings);
    else
        hx_print_findings(&text, findings);
    return hx_leave(&guard, hx_text_finish(&text, stream, HAMEXP_OK, ctx));
}
