/* From options to the function that they ask for, and its operand. */
#include "command/command.h"

#include "core/guard.h"
#include "function/subject.h"

static hamexp_status choose_function(const hamexp_function **function,
                                     const hamexp_options *options, hamexp_context *ctx)
{
    const char *option = NULL;
    if ((*function)->axis == HX_ALONG_TAU)
        option = options->apply ? "apply" : NULL;
    else if (options->each && options->end)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "give --each or --end, not both");
    else if (options->each || options->end)
        option = options->each ? "each" : "end";
    if (option)
        *function = hx_function_variant(*function, option);
    if (!*function)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "--%s goes with %s only", option,
                       hx_default_function->command);
    return hx_require_index(*function, options, ctx);
}

/* Leaves *operand NULL if there is none, or for the identity. */
static hamexp_status read_operand(hamexp_matrix **operand, const hamexp_subject *subject,
                                  const hamexp_options *options, hamexp_context *ctx)
{
    const hamexp_function *function = subject->function;
    const char *path = options->apply ? options->apply : options->with;
    if (options->with && options->apply)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "give --apply or --with, not both");
    if (options->with && !function->operand)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--with: %s takes no second matrix; is --kind missing?", function->name);
    if (!path && hx_needs_operand(function))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "give the file of %s with --%s",
                       function->operand->symbol, hx_operand_option(function));
    return path && function->operand ? hx_read_operand(operand, path, subject, options, ctx)
                                     : HAMEXP_OK;
}

hamexp_status hx_complete_subject(hamexp_subject **subject, const hamexp_subject *given,
                                  const hamexp_options *options, hamexp_context *ctx)
{
    hamexp_subject whole = *given;
    hamexp_matrix *operand = NULL;
    *subject = NULL;
    whole.index = hx_index(options);
    whole.convention = hx_convention_of(options);
    hamexp_status status = choose_function(&whole.function, options, ctx);
    if (!status && given->matrix)
        status = read_operand(&operand, &whole, options, ctx);
    whole.operand = operand;
    if (!status)
        status = hx_subject_new(subject, &whole, ctx);
    hamexp_matrix_free(operand);
    return status;
}

hamexp_status hamexp_subject_read(hamexp_subject **subject, const hamexp_function *function,
                                  const char *path, const hamexp_options *options,
                                  hamexp_context *ctx)
{
    if (subject)
        *subject = NULL;
    if (!subject || !function || !path)
        return hx_misuse(ctx, __func__);
    if (function->is_inverse && (hx_options(options)->hessian || hx_options(options)->project))
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--hessian and --project make a generator F, but %s takes a map",
                       function->name);
    hx_guard guard;
    hx_enter(&guard);
    hamexp_matrix *matrix = NULL;
    hamexp_lattice *lattice = NULL;
    hamexp_options of_function = *hx_options(options);
    of_function.kind = function;
    hamexp_status status = hamexp_function_takes_lattice(function)
                               ? hamexp_lattice_read(&lattice, path, options, ctx)
                               : hamexp_matrix_read(&matrix, path, &of_function, ctx);
    const hamexp_subject given = {.function = function, .matrix = matrix, .lattice = lattice};
    if (!status)
        status = hx_complete_subject(subject, &given, hx_options(options), ctx);
    hamexp_matrix_free(matrix);
    hamexp_lattice_free(lattice);
    return hx_leave(&guard, status);
}

int hamexp_subject_is_of_class(const hamexp_subject *subject, const hamexp_options *options)
{
    if (!subject || !subject->matrix)
        return subject != NULL;
    hx_guard guard;
    hx_enter(&guard);
    const bool fits = hx_is_of_class(subject->matrix, hx_options(options)->matrix_class,
                                     subject->function->is_inverse);
    hx_leave(&guard, HAMEXP_OK);
    return fits;
}
