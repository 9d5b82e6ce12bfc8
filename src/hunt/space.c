/* The space of real matrices, each with one tau. */
#include "hunt/space.h"

#include "core/print.h"
#include "function/subject.h"
#include "hunt/draw.h"
#include "hunt/shrink.h"

static hamexp_subject *subject_of(const hx_specimen *s, const hamexp_function *function)
{
    hamexp_matrix *matrix = hx_specimen_matrix(s);
    hamexp_subject *subject =
        hx_subject_copy(&(hamexp_subject){.function = function, .matrix = matrix});
    hamexp_matrix_free(matrix);
    return subject;
}

static void describe(hx_text *text, const hx_specimen *s, hamexp_ieee format)
{
    hx_text_put(text, "  F = [[");
    for (slong k = 0; k < s->order * s->order; k++) {
        if (k > 0)
            hx_text_put(text, k % s->order == 0 ? "],\n       [" : ", ");
        hx_print_figure(text, "", s->matrix[k], hx_shown_digits(s->matrix[k], format));
    }
    hx_print_figure(text, "]]\n  tau = ", s->tau, hx_shown_digits(s->tau, format));
    hx_text_char(text, '\n');
}

static void describe_json(hx_json *json, const hx_specimen *s, hamexp_ieee format)
{
    hx_json_array(json, "matrix", HX_JSON_INLINE);
    for (const double *x = s->matrix; x < s->matrix + s->order * s->order; x += s->order) {
        hx_json_array(json, NULL, HX_JSON_INLINE);
        for (slong j = 0; j < s->order; j++)
            hx_json_double(json, NULL, x[j], hx_shown_digits(x[j], format));
        hx_json_end(json);
    }
    hx_json_end(json);
    hx_json_double(json, "tau", s->tau, hx_shown_digits(s->tau, format));
}

const hx_space *hx_space_of(const hamexp_function *function)
{
    static const hx_space matrices = {.draw = hx_draw,
                                      .vary = hx_draw_near,
                                      .subject = subject_of,
                                      .shrink = hx_shrink,
                                      .trait = hx_trait_of,
                                      .find_habitat = hx_habitat_find,
                                      .holds = hx_habitat_holds,
                                      .meet = hx_habitats_meet,
                                      .describe = describe,
                                      .describe_json = describe_json};
    return function->axis == HX_ALONG_TAU && !function->operand ? &matrices : NULL;
}
