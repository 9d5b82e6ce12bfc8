#include "table/row.h"

#include "core/digits.h"
#include "core/ieee.h"
#include "core/json.h"
#include "core/print.h"
#include "table/lattice.h"

/* A label that a row cannot show exactly is rounded; the header has it in full.  These lengths are
 * part of table format 1. */
#define HEX_LABEL_BITS 113     /* those of binary128 */
#define BINARY_LABEL_DIGITS 36 /* which tell any two binary128 apart */
#define LEAST_LABEL_DIGITS 20  /* in a decimal table */

/* The digits that tell any two doubles apart. */
#define DOUBLE_DIGITS 17

/* The depths of a JSON table: it is an object, with an array of rows, each of which is an array. */
enum { AMONG_ROWS = 2, INSIDE_ROW = 3 };

/* Threads print rows apart from each other and from the header, so each takes up the document at
 * the place where its text will stand. */
static hx_json resume_json(hx_text *text, int depth, bool after_row)
{
    return (hx_json){.text = text,
                     .depth = depth,
                     .levels = {{HX_JSON_LINES, '}', true},
                                {HX_JSON_LINES, ']', after_row},
                                {HX_JSON_INLINE, ']', true}}};
}

static void print_hex_label(hx_text *text, const fmpq_t label)
{
    const fmpz *denominator = fmpq_denref(label);
    const bool is_binary_fraction = (slong)fmpz_val2(denominator) == hx_bits(denominator) - 1;
    const slong bits = is_binary_fraction ? hx_length(label) : HEX_LABEL_BITS;
    /* No input comes near the ends of this range of exponents. */
    const hx_target target = {2, bits, WORD_MIN / 4, WORD_MAX / 4, false, MPFR_RNDN};
    hx_rounded rounded;
    hx_rounded_init(&rounded);
    hx_round_rational(&rounded, label, &target);
    hx_print_hex(text, &rounded);
    hx_rounded_clear(&rounded);
}

static void print_decimal_label(hx_text *text, const hx_table *table, const fmpq_t label)
{
    if (hx_print_finite_decimal(text, label))
        return;
    if (table->output == HX_DECIMAL)
        hx_print_nearest(text, label, FLINT_MAX(table->target.digits, LEAST_LABEL_DIGITS));
    else
        hx_print_nearest(text, label, BINARY_LABEL_DIGITS);
}

void hx_start_row(hx_text *text, const hx_table *table, slong index, const fmpq_t place)
{
    const hamexp_subject *subject = table->subject;
    if (table->format == HX_JSON) {
        hx_json json = resume_json(text, AMONG_ROWS, index > 0);
        hx_json_array(&json, NULL, HX_JSON_INLINE);
        hx_json_start_string(&json, NULL);
    }
    if (subject->function->axis == HX_NO_AXIS)
        return;
    if (subject->lattice && table->format == HX_CSV) {
        hx_print_element_name(text, subject->lattice->rows[index].name, true);
        hx_text_char(text, ',');
    }
    if (table->format == HX_HEX)
        print_hex_label(text, hx_label(subject, place));
    else
        print_decimal_label(text, table, hx_label(subject, place));
}

/* In JSON it ends one string and starts the next.  A number has no character to escape, so the
 * kernels can print a whole row's digits straight into the text. */
const char *hx_separator(const hx_table *table)
{
    switch (table->format) {
    case HX_JSON:
        return "\", \"";
    case HX_CSV:
        return ",";
    default:
        return " ";
    }
}

void hx_print_value(hx_text *text, const hx_table *table, const hx_rounded *value)
{
    if (table->format == HX_HEX)
        hx_print_hex(text, value);
    else if (table->output == HX_DECIMAL)
        hx_print_decimal(text, value);
    else
        hx_print_binary(text, value, hx_output_ieee(table->output));
}

void hx_print_double(hx_text *text, const hx_table *table, double value)
{
    if (table->format != HX_HEX) {
        char *start = hx_text_reserve(text, DOUBLE_DIGITS + HX_DIGITS_ROOM);
        const char *end = hx_put_double(start, value);
        if (end) {
            text->length += (size_t)(end - start);
            return;
        }
    }
    hx_rounded rounded;
    hx_rounded_init(&rounded);
    hx_rounded_set_double(&rounded, value);
    hx_print_value(text, table, &rounded);
    hx_rounded_clear(&rounded);
}

void hx_end_row(hx_text *text, const hx_table *table)
{
    if (table->format == HX_JSON) {
        hx_json json = resume_json(text, INSIDE_ROW, true);
        hx_json_end_string(&json);
        hx_json_end(&json);
    } else {
        hx_text_char(text, '\n');
    }
}

void hx_print_footer(hx_text *text, const hx_table *table)
{
    if (table->format == HX_JSON) {
        hx_json json = resume_json(text, AMONG_ROWS, true);
        hx_json_end(&json);
        hx_json_end(&json);
    } else if (hx_has_comments(table)) {
        hx_text_printf(text, "# end of table, rows: %ld\n", hx_shape_of(table).rows);
    }
}
