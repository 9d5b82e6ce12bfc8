/* A study as text and as JSON. */
#include "core/json.h"
#include "explain/study.h"

#include <math.h>

static const struct {
    const char *name;
    int width; /* of its column */
} stages[HX_STAGES] = {[HX_TRACES] = {"t", 8},
                       [HX_COEFFICIENTS] = {"p", 8},
                       [HX_FREQUENCIES] = {"frequencies", 13},
                       [HX_STAGE_X] = {"x", 8},
                       [HX_STAGE_M] = {"M", 8}};

typedef struct {
    char text[32];
} figure;

/* Rounded down to a tenth, so that no more digits are claimed than were seen. */
static figure figure_of(double digits)
{
    const slong tenths = (slong)floor(10 * digits);
    figure result;
    snprintf(result.text, sizeof result.text, "%ld.%ld", tenths / 10, tenths % 10);
    return result;
}

static void print_division_by_zero(hx_text *text, const char *adjective)
{
    hx_text_printf(
        text,
        "\nF has a %s frequency, where the closed form for distinct ones divides by 0.\n"
        "Digits seen above are owed to rounding errors; `hamexp formula` gives the right form.\n",
        adjective);
}

static void print_advice(hx_text *text, const hx_advice *advice)
{
    switch (advice->kind) {
    case HX_NO_ADVICE:
        break;
    case HX_ZERO_FREQUENCY:
        print_division_by_zero(text, "zero");
        break;
    case HX_REPEATED_FREQUENCY:
        print_division_by_zero(text, "repeated");
        break;
    case HX_BITS_SUFFICE:
        hx_text_printf(
            text,
            "\n%ld bits give %ld correct digits in x and M.\n"
            "So does every higher precision tried: each up to %ld bits, and a few up to %ld.\n",
            advice->bits, advice->digits, advice->each_up_to, advice->highest);
        break;
    case HX_NO_BITS_SUFFICE:
        hx_text_printf(
            text, "\nNo precision tried, up to %ld bits, gives %ld correct digits in x and M.\n",
            advice->highest, advice->digits);
        break;
    case HX_NO_BITS_RELIABLE:
        hx_text_printf(
            text,
            "\nSome precisions tried, up to %ld bits, give %ld correct digits in x and M,\n"
            "but none was found from which on they can be relied on.\n",
            advice->highest, advice->digits);
        break;
    }
}

void hx_print_study_text(hx_text *text, const hx_study *study)
{
    hx_text_put(text, "Correct digits, at worst, of the paper's method for distinct frequencies\n"
                      "in floating point\n\n  bits");
    for (int stage = 0; stage < HX_STAGES; stage++)
        hx_text_printf(text, "%*s", stages[stage].width, stages[stage].name);
    hx_text_char(text, '\n');
    for (slong i = 0; i < study->count; i++) {
        const hx_study_result *result = study->results + i;
        hx_text_printf(text, "%6ld", result->bits);
        for (int stage = 0; stage < HX_STAGES; stage++)
            hx_text_printf(text, "%*s", stages[stage].width, figure_of(result->digits[stage]).text);
        if (result->broke_down)
            hx_text_put(text, "  breaks down: division by 0, or overflow");
        hx_text_char(text, '\n');
    }
    print_advice(text, &study->advice);
    hx_text_put(text,
                "\nThe routine hamiltonian_exp, in the dataset's folder stable/, takes no roots.\n"
                "Copy it for a code in doubles whose frequencies may meet or vanish.\n");
}

void hx_print_study_json(hx_text *text, const hx_study *study)
{
    hx_json json = {.text = text};
    hx_json_array(&json, NULL, HX_JSON_LINES);
    for (slong i = 0; i < study->count; i++) {
        const hx_study_result *result = study->results + i;
        hx_json_object(&json, NULL, HX_JSON_INLINE);
        hx_json_integer(&json, "bits", result->bits);
        for (int stage = 0; stage < HX_STAGES; stage++)
            hx_json_number(&json, stages[stage].name, figure_of(result->digits[stage]).text);
        hx_json_boolean(&json, "breakdown", result->broke_down);
        hx_json_end(&json);
    }
    hx_json_end(&json);
}
