/* What a lattice file says of its line, beside the elements: the positions, which show whether any
 * is missing; and the matrices of the code that wrote it. */
#include "core/ieee.h"
#include "core/print.h"
#include "read/lattice_file.h"

#include <math.h>

/* Of a figure in a message. */
#define SHOWN_DIGITS 12

hamexp_status hx_survey_header(hx_lattice_file *file, hx_span name, hx_span value)
{
    hamexp_status status = HAMEXP_OK;
    if (hx_span_is(name, "DELTAP")) {
        status = hx_lattice_number(file, value, "DELTAP", 0);
        if (!status)
            hx_orbit_see_deltap(file);
    } else if (hx_span_is(name, "LENGTH") && hx_is_number(value, 0)) {
        status = hx_lattice_number(file, value, "LENGTH", 0);
        fmpq_set(file->said_length, file->number.re);
    } else if (hx_span_is(name, "BV_FLAG") && hx_span_starts(value, "-1")) {
        file->lattice->claims.is_reversed = true;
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
    const double miss = hx_nearest_double(difference);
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

hamexp_status hx_survey_row(hx_lattice_file *file)
{
    const slong row = file->lattice->row_count - 1;
    const hx_span s = hx_lattice_cell(file, HX_S_COLUMN);
    if (row >= file->room)
        make_room(file);
    fmpq_add(file->length, file->length, file->written_length);
    hamexp_status status = hx_lattice_number(file, s, "S", 0);
    if (status)
        return status;
    file->misses[row] = s.length > 0 ? miss_of(file, file->number.re) : 0;
    status = hx_orbit_see_row(file);
    return status || !file->lattice->claims.values ? status : read_claims(file, row);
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
        if (fabs(file->misses[row]) <= allowed_miss(file, row + 1))
            continue;
        hx_text place = {0};
        hx_lattice_describe(&place, lattice, row);
        hx_set_message(file->ctx, "%s: the lengths up to its exit add up to %s, but its S is %s",
                       hx_text_string(&place), hx_brief_of(lattice->rows[row].s, SHOWN_DIGITS).text,
                       file->misses[row] > 0 ? "greater, so elements were left out; save every "
                                               "element, drifts too, with S at its exit"
                                             : "less, as it is at the entry, or inside an element "
                                               "with MAD-X's centre or interpolate; "
                                               "save each element once, with S at its exit");
        hx_text_clear(&place);
        return hx_source_locate(file->records.source, lattice->rows[row].line, HAMEXP_BAD_INPUT);
    }
    if (!fmpq_is_zero(file->said_length) &&
        fabs(miss_of(file, file->said_length)) > allowed_miss(file, lattice->row_count))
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
    else
        hx_orbit_object(&text, file);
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
    hx_claims *claims = &file->lattice->claims;
    claims->is_tfs = file->records.is_tfs;
    find_printing(claims, file);
    find_obstacle(file);
    const hamexp_status status = check_positions(file);
    if (status)
        return status;
    hx_orbit_finish(file);
    if (claims->is_reversed)
        hx_note(file->ctx,
                "%s: its BV_FLAG is -1; MAD-X then departs from the model in bends with edges, and "
                "in rotations",
                file->lattice->source);
    return HAMEXP_OK;
}
