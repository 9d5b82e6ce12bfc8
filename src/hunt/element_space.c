/* The space of single elements of a beam line. */
#include "core/print.h"
#include "function/subject.h"
#include "hunt/element_draw.h"
#include "hunt/element_shrink.h"
#include "hunt/shrinker.h"
#include "read/span.h"

/* A bend counts as balanced if its focusing is below this share of that of its curvature.  A rough
 * choice, which affects only how faults are told apart. */
#define BALANCED 0x1p-20

/* The greatest angle by which it turns the motion in some plane, or by which that grows. */
static double phase_of(const hx_magnet *m)
{
    const double *of = m->of;
    const double focusing = of[HX_ANGLE] * of[HX_ANGLE] + of[HX_K1L] * of[HX_L];
    return sqrt(fabs(focusing) + fabs(of[HX_K1SL] * of[HX_L])) + fabs(of[HX_KSI]);
}

static double phase_advance(const hx_specimen *s)
{
    return phase_of(&s->magnet);
}

static void scale(hx_specimen *s, double factor)
{
    double *of = s->magnet.of;
    of[HX_ANGLE] *= factor;
    of[HX_KSI] *= factor;
    of[HX_K1L] *= factor * factor;
    of[HX_K1SL] *= factor * factor;
}

static bool is_balanced(const hx_magnet *m)
{
    const double angle = m->of[HX_ANGLE];
    return angle != 0 && phase_of(m) * phase_of(m) <= BALANCED * angle * angle;
}

static hx_trait trait_of(const hx_specimen *s)
{
    return is_balanced(&s->magnet) ? HX_BALANCED : HX_NO_TRAIT;
}

static hamexp_status find_habitat(hx_habitat *habitat, const hx_specimen *s, hx_referee *referee,
                                  uint64_t *seed) /* NOLINT(*-non-const-parameter): a callback */
{
    (void)seed;
    *habitat = (hx_habitat){.symptom = s->symptom, .trait = trait_of(s), .magnet = s->magnet};
    if (habitat->trait == HX_BALANCED || phase_advance(s) == 0)
        return HAMEXP_OK;
    return hx_habitat_scan(habitat, s, referee);
}

/* A drift is part of every element.  Within a range of phases, a bend may have its focusing from
 * its angle or from its gradient. */
static bool has_needs_of(const hx_magnet *m, const hx_habitat *habitat)
{
    const hx_magnet *needed = &habitat->magnet;
    if (m->keyword->kind != needed->keyword->kind)
        return needed->keyword->kind == HX_DRIFT;
    for (hx_parameter p = HX_ANGLE; p < HX_PARAMETERS; p++) {
        const bool is_in_phase = habitat->most_norm > 0 && (p == HX_ANGLE || p == HX_K1L);
        if (hx_magnet_has(needed, p) && !hx_magnet_has(m, p) && !is_in_phase)
            return false;
    }
    return !is_balanced(needed) || is_balanced(m);
}

/* Its phase counts as it is, and without the parameters that the fault does not need. */
static bool holds(const hx_habitat *habitat, const hx_specimen *s, hx_trait trait)
{
    (void)trait;
    if (s->symptom != habitat->symptom || !has_needs_of(&s->magnet, habitat))
        return false;
    hx_magnet bare = s->magnet;
    for (hx_parameter p = HX_ANGLE; p < HX_PARAMETERS; p++)
        if (!hx_magnet_has(&habitat->magnet, p))
            bare.of[p] = 0;
    return habitat->most_norm == 0 ||
           hx_habitat_meets_norms(habitat, phase_advance(s), phase_advance(s)) ||
           hx_habitat_meets_norms(habitat, phase_of(&bare), phase_of(&bare));
}

static bool meet(const hx_habitat *a, const hx_habitat *b)
{
    if (a->symptom != b->symptom || !has_needs_of(&b->magnet, a))
        return false;
    return a->most_norm == 0 || hx_habitat_meets_norms(a, b->least_norm, b->most_norm);
}

static hamexp_case *pose(const hx_specimen *s, const hx_domain *domain)
{
    hamexp_subject *subject = NULL; /* which cannot fail, as the specimen fits */
    hx_subject_of_magnet(&subject, &s->magnet, domain->derivative, domain->convention, NULL);
    return hx_case_of(subject, 1);
}

static void describe(hx_text *text, const hamexp_case *problem, hamexp_ieee format)
{
    const hamexp_lattice *lattice = problem->subject->lattice;
    const double gamma = hamexp_lattice_gamma(lattice);
    double value = 0;
    hx_text_printf(text, "  %s", hamexp_lattice_keyword(lattice, 0));
    hx_print_figure(text, " at gamma = ", gamma, hx_shown_digits(gamma, format));
    for (size_t k = 0; hamexp_lattice_parameter(&value, lattice, 0, k); k++) {
        if (value == 0)
            continue;
        hx_text_printf(text, ", %s", hamexp_lattice_parameter(&value, lattice, 0, k));
        hx_print_figure(text, " = ", value, hx_shown_digits(value, format));
    }
    hx_text_char(text, '\n');
}

/* It is valid until the text changes. */
static const char *lowered(hx_text *text, const char *word)
{
    text->length = 0;
    for (; *word; word++)
        hx_text_char(text, (char)hx_lower(*word));
    return hx_text_string(text);
}

/* As Python has it: in lower case. */
static void describe_json(hx_json *json, const hamexp_case *problem, hamexp_ieee format)
{
    const hamexp_lattice *lattice = problem->subject->lattice;
    const double gamma = hamexp_lattice_gamma(lattice);
    hx_text word = {0};
    double value = 0;
    hx_json_object(json, "element", HX_JSON_INLINE);
    hx_json_string(json, "keyword", lowered(&word, hamexp_lattice_keyword(lattice, 0)));
    for (size_t k = 0; hamexp_lattice_parameter(&value, lattice, 0, k); k++) {
        const char *name = lowered(&word, hamexp_lattice_parameter(&value, lattice, 0, k));
        hx_json_double(json, name, value, hx_shown_digits(value, format));
    }
    hx_json_end(json);
    hx_json_double(json, "gamma", gamma, hx_shown_digits(gamma, format));
    hx_text_clear(&word);
}

const hx_space hx_element_space = {.draw = hx_draw_element,
                                   .vary = hx_draw_element_near,
                                   .fit = hx_element_fit,
                                   .norm = phase_advance,
                                   .scale = scale,
                                   .pose = pose,
                                   .shrink = hx_shrink_element,
                                   .trait = trait_of,
                                   .find_habitat = find_habitat,
                                   .holds = holds,
                                   .meet = meet,
                                   .multiples = "Weaker and stronger ones failed at phase advances",
                                   .describe = describe,
                                   .describe_json = describe_json};
