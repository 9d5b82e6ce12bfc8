/* The table of functions. */
#include "function/function.h"

#include <string.h>

extern const hamexp_function hx_expm, hx_coefficients, hx_state;
extern const hamexp_function hx_frechet, hx_phi, hx_integral, hx_gramian, hx_logm;
extern const hamexp_function hx_line_from_start, hx_line_each, hx_line_end;

const hamexp_function *const hx_functions[] = {
    &hx_coefficients, &hx_expm, &hx_state,    &hx_line_from_start, &hx_line_each, &hx_line_end,
    &hx_frechet,      &hx_phi,  &hx_integral, &hx_gramian,         &hx_logm,      NULL};

const hamexp_function *const hx_default_function = &hx_expm;

const hamexp_function *hamexp_function_get(size_t index)
{
    return index < sizeof hx_functions / sizeof(hamexp_function *) ? hx_functions[index] : NULL;
}

const hamexp_function *hamexp_function_find(const char *name)
{
    for (const hamexp_function *const *row = hx_functions; *row && name; row++)
        if (strcmp((*row)->name, name) == 0)
            return *row;
    return NULL;
}

const char *hamexp_function_text(const hamexp_function *function, hamexp_text which)
{
    if (!function || (unsigned)which > HAMEXP_TEXT_EXAMPLE)
        return NULL;
    const hamexp_function *f = function;
    const char *const texts[] = {f->name,    f->command,     f->option, f->formula,
                                 f->summary, f->description, f->example};
    return texts[which];
}

int hamexp_function_takes_lattice(const hamexp_function *function)
{
    return function && function->axis != HX_ALONG_TAU;
}

int hamexp_function_has(const hamexp_function *function, hamexp_trait trait)
{
    if (!function || (unsigned)trait > HAMEXP_TRAIT_MAP)
        return 0;
    const hx_operand *operand = function->operand;
    const bool traits[] = {[HAMEXP_TRAIT_OPERAND] = operand != NULL,
                           [HAMEXP_TRAIT_INDEX] = function->has_index,
                           [HAMEXP_TRAIT_TESTED_OPERAND] =
                               operand && operand->in_tests != HX_TESTED_ON_IDENTITY,
                           [HAMEXP_TRAIT_GRID] = function->needs_grid,
                           [HAMEXP_TRAIT_MAP] = function->is_inverse};
    return traits[trait];
}

bool hx_is_of_default_command(const hamexp_function *function)
{
    return strcmp(function->command, hx_default_function->command) == 0;
}

const char *hx_stored_name(const hamexp_function *function)
{
    return function->stored_as ? function->stored_as : function->name;
}

const hamexp_function *hx_function_variant(const hamexp_function *function, const char *option)
{
    for (const hamexp_function *const *row = hx_functions; *row; row++) {
        const bool has_option = (*row)->option && strcmp((*row)->option, option) == 0;
        if (has_option && strcmp((*row)->command, function->command) == 0)
            return *row;
    }
    return NULL;
}
