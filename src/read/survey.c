/* What a lattice file says of its line, beside the elements: the positions, which show whether any
 * is missing; the orbit; and the matrices of the code that wrote it. */
#include "core/ieee.h"
#include "core/print.h"
#include "read/lattice_file.h"

#include <math.h>

/* In metres or radians.  An orbit below this changes no matrix by more than its rounding does. */
#define ORBIT_ROUNDING 0x1p-46

/* Of a figure in a message. */
#define SHOWN_DIGITS 12

static void see_orbit(hx_lattice_file *file, const char *what, slong row)
{
    const double offset = hx_nearest_double(file->number.re);
    if (file->orbit.length > 0 || fabs(offset) <= ORBIT_ROUNDING)
        return;
    hx_text_printf(&file->orbit, "%s = %s ", what, hx_brief_of(file->number.re, 3).text);
    hx_text_put(&file->orbit, row < 0 ? "in the header" : "at ");
    if (row >= 0)
        hx_lattice_describe(&file->orbit, file->lattice, row);
}

hamexp_status hx_survey_header(hx_lattice_file *file, hx_span name, hx_span value)
{
    hamexp_status status = HAMEXP_OK;
    if (hx_span_is(name, "DELTAP")) {
        status = hx_lattice_number(file, value, "DELTAP", 0);
        if (!status)
            see_orbit(file, "DELTAP", -1);
    } else if (hx_span_is(name, "LENGTH") && hx_is_number(value, 0)) {
        status = hx_lattice_number(file, value, "LENGTH", 0);
        fmpq_set(file->said_length, file->number.re);
    }
    return status;
}

/* The first RE column that the file lacks, or 0. */
static int missing_claim(const hx_lattice_file *file)
{
    for (int column = HX_RE_COLUMN; column < HX_LATTICE_COLUMNS; column++)
        if (file->places[column] < 0)
            return column;
    return 0;
}

static void make_room(hx_lattice_file *file)
{
    hx_claims *claims = &file->lattice->claims;
    file->room = file->lattice->capacity;
    file->misses = flint_realloc(file->misses, (size_t)file->room * sizeof(double));
    if (!missing_claim(file))
        claims->values =
            flint_realloc(claims->values, (size_t)(file->room * HX_MAP_ENTRIES) * sizeof(double));
}

/* Relative to the greatest S so far, since a drift may lead back. */
static double miss_of(hx_lattice_file *file, const fmpq_t s)
{
    fmpq_t difference;
    fmpq_init(difference);
    fmpq_sub(difference, s, file->length);
    file->greatest_s = fmax(file->greatest_s, fabs(hx_nearest_double(s)));
    const double miss = fabs(hx_nearest_double(difference));
    fmpq_clear(difference);
    return miss == 0 ? 0 : miss / file->greatest_s;
}

/* How many places after the point a finite number ends.  A 0 with an exponent has no place. */
static slong last_place(hx_span text, double value)
{
    if (value != 0)
        return hx_written_digits(text) - 1 - (slong)floor(log10(fabs(value)));
    hx_span_skip(&text, "+-0");
    hx_span_skip(&text, ".,");
    const size_t decimals = hx_span_skip(&text, "0");
    return text.length == 0 ? (slong)decimals : 0;
}

static void widen(hx_extent *extent, slong count, bool is_first)
{
    extent->least = is_first ? count : FLINT_MIN(extent->least, count);
    extent->most = is_first ? count : FLINT_MAX(extent->most, count);
}

static void see_printing(hx_claim_style *style, hx_span text, double value)
{
    if (!isfinite(value))
        return;
    const slong place = last_place(text, value), digits = hx_written_digits(text);
    if (value != 0) {
        const bool is_finer = style->finest.most == 0 || place > style->places.most;
        widen(&style->digits, digits, style->digits.most == 0);
        if (is_finer || place == style->places.most)
            widen(&style->finest, digits, is_finer);
    }
    widen(&style->places, place, style->count == 0);
    style->count++;
}

static hamexp_status read_claims(hx_lattice_file *file, slong row)
{
    hx_claims *claims = &file->lattice->claims;
    size_t written = 0;
    for (int k = 0; k < HX_MAP_ENTRIES; k++) {
        const hx_span text = hx_lattice_cell(file, HX_RE_COLUMN + k);
        written += text.length;
        const hamexp_status status = hx_lattice_number(
            file, text, hx_lattice_column_name(HX_RE_COLUMN + k).text, HX_NON_FINITE);
        if (status)
            return status;
        const double special = file->number.special[0];
        claims->values[row * HX_MAP_ENTRIES + k] =
            special != 0 ? special : hx_nearest_double(file->number.re);
        see_printing(&file->style, text, claims->values[row * HX_MAP_ENTRIES + k]);
    }
    if (written == 0 && file->blank.length == 0)
        hx_lattice_describe(&file->blank, file->lattice, row);
    return HAMEXP_OK;
}

hamexp_status hx_survey_row(hx_lattice_file *file, const fmpq_t length)
{
    const slong row = file->lattice->row_count - 1;
    if (row >= file->room)
        make_room(file);
    fmpq_add(file->length, file->length, length);
    file->misses[row] = 0;
    for (int column = HX_S_COLUMN; column < HX_RE_COLUMN; column++) {
        const hx_span text = hx_lattice_cell(file, column);
        if (text.length == 0)
            continue;
        const hx_column_name name = hx_lattice_column_name(column);
        const hamexp_status status = hx_lattice_number(file, text, name.text, 0);
        if (status)
            return status;
        if (column == HX_S_COLUMN)
            file->misses[row] = miss_of(file, file->number.re);
        else
            see_orbit(file, name.text, row);
    }
    return file->lattice->claims.values ? read_claims(file, row) : HAMEXP_OK;
}

/* How far the sum of so many printed lengths may be from a printed position, relatively. */
static double allowed_miss(const hx_lattice_file *file, slong rows)
{
    const slong digits = FLINT_MAX(file->digits, HX_LEAST_TABLE_DIGITS);
    return (double)(rows + 1) * fmax(0x1p-52, pow(10, (double)(1 - digits)));
}

static hamexp_status check_positions(hx_lattice_file *file)
{
    const hamexp_lattice *lattice = file->lattice;
    for (slong row = 0; row < lattice->row_count; row++) {
        if (file->misses[row] <= allowed_miss(file, row + 1))
            continue;
        hx_text place = {0};
        hx_lattice_describe(&place, lattice, row);
        hx_set_message(file->ctx,
                       "%s: the lengths up to its exit add up to %s, but its S is otherwise, so "
                       "elements were left out; save every element, drifts too, with S at its exit",
                       hx_text_string(&place),
                       hx_brief_of(lattice->rows[row].s, SHOWN_DIGITS).text);
        hx_text_clear(&place);
        return hx_source_locate(file->records.source, lattice->rows[row].line, HAMEXP_BAD_INPUT);
    }
    if (!fmpq_is_zero(file->said_length) &&
        miss_of(file, file->said_length) > allowed_miss(file, lattice->row_count))
        hx_note(file->ctx, "%s: the lengths add up to %s, but the header's LENGTH is %s",
                lattice->source, hx_brief_of(file->length, SHOWN_DIGITS).text,
                hx_brief_of(file->said_length, SHOWN_DIGITS).text);
    return HAMEXP_OK;
}

static bool are_all_zero(const double *values, slong count)
{
    for (slong k = 0; k < count; k++)
        if (values[k] != 0)
            return false;
    return true;
}

static void find_obstacle(hx_lattice_file *file)
{
    hx_claims *claims = &file->lattice->claims;
    hx_text text = {0};
    if (!claims->values)
        hx_text_printf(&text,
                       "there is no column %s; --check judges the columns RE11 to RE66, which "
                       "MAD-X writes after TWISS, RMATRIX",
                       hx_lattice_column_name(missing_claim(file)).text);
    else if (are_all_zero(claims->values, file->lattice->row_count * HX_MAP_ENTRIES))
        hx_text_put(&text, "the columns RE11 to RE66 are all 0, as they are if the table was made "
                           "without rmatrix; add that to the TWISS command");
    else if (file->blank.length > 0)
        hx_text_printf(&text,
                       "the cells RE11 to RE66 of %s are all empty; --check needs the matrix at "
                       "every element",
                       hx_text_string(&file->blank));
    else if (file->orbit.length > 0)
        hx_text_printf(&text,
                       "the table's matrices are about another orbit than the design orbit (%s), "
                       "and cannot be judged; turn off the kickers, the errors and DELTAP",
                       hx_text_string(&file->orbit));
    if (text.length > 0)
        claims->obstacle = hx_text_release(&text);
}

/* Whether the numbers were rounded at one place: all end there, as "%f" has it; or, where last
 * zeros were dropped, long and short ones do.  One decimal may be no more than the mark of a float.
 */
static bool has_fixed_decimals(const hx_claim_style *style)
{
    if (style->places.least == style->places.most)
        return style->places.most > 1;
    return style->places.most >= HX_LEAST_TABLE_DIGITS && style->finest.least < style->finest.most;
}

static void find_printing(hx_claims *claims, const hx_lattice_file *file)
{
    const hx_claim_style *style = &file->style;
    /* Short numbers are so by chance, unless "%e" has made all as long, and longer than 1.00. */
    const bool is_padded = style->digits.least == style->digits.most && style->digits.most > 3;
    claims->digits = style->digits.most;
    if (claims->digits < HX_LEAST_TABLE_DIGITS && !is_padded)
        claims->digits = file->digits;
    if (has_fixed_decimals(style)) {
        /* Then only the large numbers are long; the strengths are nearer to 1. */
        claims->decimals = style->places.most;
        claims->digits = FLINT_MIN(claims->digits, claims->decimals + 1);
    }
    claims->digits = FLINT_MAX(claims->digits, HX_LEAST_TABLE_DIGITS);
}

hamexp_status hx_survey_finish(hx_lattice_file *file)
{
    find_printing(&file->lattice->claims, file);
    find_obstacle(file);
    const hamexp_status status = check_positions(file);
    if (!status && file->orbit.length > 0)
        hx_note(file->ctx,
                "%s: the table has another orbit than the design orbit (%s); the true matrices "
                "are those about the design orbit",
                file->lattice->source, hx_text_string(&file->orbit));
    return status;
}
