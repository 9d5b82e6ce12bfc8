/* The space of matrices, with what a function takes beside them. */
#include "hunt/space.h"

#include "core/print.h"
#include "function/subject.h"
#include "hunt/draw.h"
#include "hunt/shrink.h"
#include "hunt/shrinker.h"

#include <string.h>

static void print_number(hx_text *text, const char *before, double x, hamexp_ieee format)
{
    hx_print_figure(text, before, x, hx_shown_digits(x, format));
}

/* As Python would read it. */
static void print_matrix(hx_text *text, const char *name, const hamexp_case *problem,
                         hamexp_input which, hamexp_ieee format)
{
    const slong columns = problem->inputs[which].columns;
    const double *x = problem->inputs[which].numbers;
    hx_text_printf(text, "  %s = [[", name);
    for (slong k = 0; k < problem->inputs[which].rows * columns; k++, x += problem->parts) {
        if (k % columns > 0)
            hx_text_put(text, ", ");
        else if (k > 0)
            hx_text_printf(text, "],\n%*s[", (int)(strlen(name) + strlen("   = [")), "");
        print_number(text, "", x[0], format);
        if (problem->parts == 2 && x[1] != 0) {
            print_number(text, x[1] > 0 ? "+" : "", x[1], format);
            hx_text_char(text, 'j');
        }
    }
    hx_text_put(text, "]]\n");
}

static void describe(hx_text *text, const hamexp_case *problem, hamexp_ieee format)
{
    const hamexp_function *function = problem->subject->function;
    print_matrix(text, function->is_inverse ? "M" : "F", problem, HAMEXP_INPUT_MATRIX, format);
    if (problem->inputs[HAMEXP_INPUT_OPERAND].numbers)
        print_matrix(text, function->operand->symbol, problem, HAMEXP_INPUT_OPERAND, format);
    for (slong k = 0; k < problem->count; k++)
        print_number(text, k == 0 ? "  tau = " : ", ", problem->taus[k], format);
    hx_text_char(text, '\n');
}

/* A complex entry is a list of its two parts. */
static void add_matrix(hx_json *json, const char *key, const hamexp_case *problem,
                       hamexp_input which, hamexp_ieee format)
{
    const double *x = problem->inputs[which].numbers;
    hx_json_array(json, key, HX_JSON_INLINE);
    for (slong i = 0; i < problem->inputs[which].rows; i++) {
        hx_json_array(json, NULL, HX_JSON_INLINE);
        for (slong j = 0; j < problem->inputs[which].columns; j++) {
            if (problem->parts == 2)
                hx_json_array(json, NULL, HX_JSON_INLINE);
            for (slong part = 0; part < problem->parts; part++, x++)
                hx_json_double(json, NULL, *x, hx_shown_digits(*x, format));
            if (problem->parts == 2)
                hx_json_end(json);
        }
        hx_json_end(json);
    }
    hx_json_end(json);
}

static void describe_json(hx_json *json, const hamexp_case *problem, hamexp_ieee format)
{
    add_matrix(json, "matrix", problem, HAMEXP_INPUT_MATRIX, format);
    if (problem->inputs[HAMEXP_INPUT_OPERAND].numbers)
        add_matrix(json, "operand", problem, HAMEXP_INPUT_OPERAND, format);
    hx_json_double(json, "tau", problem->taus[0], hx_shown_digits(problem->taus[0], format));
    hx_json_array(json, "taus", HX_JSON_INLINE);
    for (slong k = 0; k < problem->count; k++)
        hx_json_double(json, NULL, problem->taus[k], hx_shown_digits(problem->taus[k], format));
    hx_json_end(json);
}

/* The code is given the map, so its numbers should be the short ones; but few maps with short
 * numbers have a logarithm in a class. */
static hamexp_status shrink_map(hx_specimen *s, hx_referee *referee)
{
    if (!referee->domain.function->is_inverse || !hx_domain_is_general(&referee->domain))
        return HAMEXP_OK;
    hx_specimen_exponentiate(s, referee->domain.format);
    return hx_shrink(s, referee);
}

static void scale(hx_specimen *s, double factor)
{
    hx_specimen_scale(s, factor);
}

const hx_space hx_matrix_space = {.draw = hx_draw,
                                  .vary = hx_draw_near,
                                  .fit = hx_specimen_fit,
                                  .norm = hx_specimen_norm,
                                  .scale = scale,
                                  .pose = hx_case_new,
                                  .shrink = hx_shrink,
                                  .polish = shrink_map,
                                  .trait = hx_trait_of,
                                  .find_habitat = hx_habitat_find,
                                  .holds = hx_habitat_holds,
                                  .meet = hx_habitats_meet,
                                  .multiples = "Multiples of F failed at 1-norms of F tau",
                                  .describe = describe,
                                  .describe_json = describe_json};
