#include "core/json.h"
#include "core/print.h"
#include "explain/map.h"
#include "matrix/symplectic.h"

/* Of a figure that is only read for its size. */
#define ROUGH_DIGITS 3

/* Of a modulus in a sentence: enough to tell one that is beyond the widest margin from 1. */
#define MODULUS_DIGITS 6

/* A tune just below 1 is not to be printed as 1. */
static void print_tune(hx_text *text, const arb_t tune, slong digits)
{
    fmpq_t most, value;
    fmpq_init(most);
    fmpq_init(value);
    fmpq_set_si(most, -1, 1);
    hx_scale(most, 10, -digits);
    fmpq_add_si(most, most, 1);
    arf_get_fmpq(value, arb_midref(tune));
    hx_print_nearest(text, fmpq_cmp(value, most) > 0 ? most : value, digits);
    fmpq_clear(most);
    fmpq_clear(value);
}

static void print_not_symplectic(hx_text *text, const hx_map_analysis *map)
{
    hx_text_printf(text, "The matrix is not symplectic in %s form: its defect is ",
                   hx_form_name(map->form));
    hx_print_midpoint(text, map->defect, ROUGH_DIGITS);
    hx_text_put(text, ".  Its moduli are from ");
    hx_print_midpoint(text, map->moduli + map->order - 1, MODULUS_DIGITS);
    hx_text_put(text, " to ");
    hx_print_midpoint(text, map->moduli, MODULUS_DIGITS);
    hx_text_put(text, map->stability >= HX_MAP_SECULAR ? ", and the motion grows." : ".");
}

static void print_other_forms(hx_text *text, const hx_map_analysis *map)
{
    for (hamexp_form form = HAMEXP_INTERLEAVED; form <= HAMEXP_BLOCK; form++)
        if (map->also_fits[form])
            hx_text_printf(text, "\nThe matrix %s --form %s, which may give other tunes.\n",
                           map->is_symplectic ? "also fits" : "does fit", hx_form_name(form));
}

static void print_stability(hx_text *text, const hx_map_analysis *map)
{
    if (!map->is_symplectic) {
        print_not_symplectic(text, map);
        return;
    }
    if (map->stability == HX_MAP_SECULAR) {
        hx_text_put(text,
                    "Unstable: a repeated eigenvalue on the unit circle lacks an eigenvector, "
                    "so the motion grows as a power of the number of turns.");
        return;
    }
    if (map->stability != HX_MAP_UNSTABLE && !arb_is_positive(map->excess)) {
        hx_text_put(text, "Stable: no modulus is above 1.");
        return;
    }
    static const char *const openings[] = {[HX_MAP_STABLE] = "Stable, to within its defect",
                                           [HX_MAP_MARGINAL] = "Undecided",
                                           [HX_MAP_UNSTABLE] = "Unstable"};
    static const char *const closings[] = {
        [HX_MAP_STABLE] = "which the defect explains.",
        [HX_MAP_MARGINAL] =
            "which may be true growth or the effect of the defect; give more digits.",
        [HX_MAP_UNSTABLE] = "so a mode grows from turn to turn."};
    hx_text_printf(text, "%s: the largest modulus is 1 + ", openings[map->stability]);
    hx_print_midpoint(text, map->excess, ROUGH_DIGITS);
    hx_text_printf(text, ", %s", closings[map->stability]);
}

void hx_print_map_text(hx_text *text, const hx_map_analysis *map)
{
    print_stability(text, map);
    hx_text_printf(text, "\n\nMap                order %ld, in %s form\nSymplectic defect  ",
                   map->order, hx_form_name(map->form));
    hx_print_midpoint(text, map->defect, ROUGH_DIGITS);
    if (map->is_symplectic) {
        hx_text_put(text, ", which may move a modulus by up to about ");
        hx_print_midpoint(text, map->margin, ROUGH_DIGITS);
    }
    for (slong k = 0; k < map->mode_count; k++) {
        const hx_map_mode *mode = map->modes + k;
        hx_text_printf(text, "\n%-19s", k == 0 ? "Tunes" : "");
        print_tune(text, mode->tune, map->digits);
        hx_text_printf(text, "  Krein sign %c, ", mode->krein > 0 ? '+' : '-');
        if (mode->is_shared)
            hx_text_put(text, "shared between planes");
        else
            hx_text_printf(text, "mostly in plane %ld", mode->plane + 1);
    }
    for (slong k = 0; k < map->order; k++) {
        hx_text_printf(text, "\n%-19s", k == 0 ? "Moduli" : "");
        hx_print_ball(text, map->moduli + k, map->digits);
    }
    hx_text_char(text, '\n');
    print_other_forms(text, map);
    if (2 * map->mode_count < map->order)
        hx_text_printf(text,
                       "\n%ld eigenvalues have no tune, being real, nearly so, off the unit "
                       "circle, or without a Krein sign.\nAt 1 or -1 the motion may grow linearly, "
                       "as t does in a ring "
                       "without a cavity.\n",
                       map->order - 2 * map->mode_count);
}

void hx_print_map_json(hx_text *text, const hx_map_analysis *map)
{
    hx_json json = {.text = text};
    hx_text word = {0};
    hx_json_object(&json, NULL, HX_JSON_LINES);
    hx_json_integer(&json, "order", map->order);
    hx_json_string(&json, "form", hx_form_name(map->form));
    hx_print_ball(&word, map->defect, map->digits);
    hx_json_text(&json, "symplectic_defect", &word);
    hx_print_ball(&word, map->margin, ROUGH_DIGITS);
    hx_json_text(&json, "margin", &word);
    hx_json_boolean(&json, "symplectic", map->is_symplectic);
    hx_json_array(&json, "other_forms", HX_JSON_INLINE);
    for (hamexp_form form = HAMEXP_INTERLEAVED; form <= HAMEXP_BLOCK; form++)
        if (map->also_fits[form])
            hx_json_string(&json, NULL, hx_form_name(form));
    hx_json_end(&json);
    if (map->stability == HX_MAP_MARGINAL ||
        (map->stability == HX_MAP_STABLE && !map->is_symplectic))
        hx_json_null(&json, "stable");
    else
        hx_json_boolean(&json, "stable", map->stability == HX_MAP_STABLE);
    print_stability(&word, map);
    hx_json_text(&json, "stability", &word);
    hx_json_array(&json, "moduli", HX_JSON_LINES);
    for (slong k = 0; k < map->order; k++) {
        hx_print_ball(&word, map->moduli + k, map->digits);
        hx_json_text(&json, NULL, &word);
    }
    hx_json_end(&json);
    hx_json_array(&json, "tunes", HX_JSON_LINES);
    for (slong k = 0; k < map->mode_count; k++) {
        print_tune(&word, map->modes[k].tune, map->digits);
        hx_json_text(&json, NULL, &word);
    }
    hx_json_end(&json);
    hx_json_array(&json, "krein", HX_JSON_INLINE);
    for (slong k = 0; k < map->mode_count; k++)
        hx_json_integer(&json, NULL, map->modes[k].krein);
    hx_json_end(&json);
    hx_json_array(&json, "planes", HX_JSON_INLINE);
    for (slong k = 0; k < map->mode_count; k++)
        hx_json_integer(&json, NULL, map->modes[k].plane + 1);
    hx_json_end(&json);
    hx_json_array(&json, "shared", HX_JSON_INLINE);
    for (slong k = 0; k < map->mode_count; k++)
        hx_json_boolean(&json, NULL, map->modes[k].is_shared);
    hx_json_end(&json);
    hx_json_end(&json);
    hx_text_clear(&word);
}
