/* Signs that a lattice file means something else than the model takes it for. */
#include "core/ieee.h"
#include "read/lattice_file.h"

#include <math.h>

/* What other codes, and MAD-X's own input, have in the place of a column of TFS. */
static const struct {
    const char *name;
    hx_parameter instead_of;
} other_names[] = {{"K1", HX_K1L},      {"K1S", HX_K1SL},      {"KS", HX_KSI},
                   {"K0", HX_K0L},      {"K0S", HX_K0SL},      {"KNL", HX_K1L},
                   {"KSL", HX_K1SL},    {"H", HX_H1},          {"ROLL", HX_TILT},
                   {"GAP", HX_HGAP},    {"VOLTAGE", HX_VOLT},  {"PHASE", HX_LAG},
                   {"HARMON", HX_FREQ}, {"FREQUENCY", HX_FREQ}};

/* The letters and digits with which it starts: "K1L" of "K1L [1/m]". */
static hx_span without_unit(hx_span name)
{
    size_t length = 0;
    while (length < name.length &&
           (hx_is_letter(name.data[length]) || hx_is_digit(name.data[length])))
        length++;
    return (hx_span){name.data, length};
}

/* The entry of A or RM that a name such as A21 or R12 may be meant for, or HX_PARAMETERS. */
static hx_parameter resembled_entry(hx_span stem)
{
    if (stem.length != strlen("A21"))
        return HX_PARAMETERS;
    const char *s = stem.data;
    if (hx_lower(s[0]) == 'r')
        return hx_parameter_named(hx_span_of((const char[]){'R', 'M', s[1], s[2], '\0'}));
    const bool is_below = hx_lower(s[0]) == 'a' && s[1] > s[2];
    return is_below ? hx_parameter_named(hx_span_of((const char[]){'A', s[2], s[1], '\0'}))
                    : HX_PARAMETERS;
}

/* The parameter that a column of this name may be meant for, or HX_PARAMETERS. */
static hx_parameter resembled(const hx_lattice_file *file, hx_span stem)
{
    const hx_parameter p = hx_parameter_named(stem);
    if (p < HX_PARAMETERS)
        return file->places[p] < 0 ? p : HX_PARAMETERS;
    for (size_t k = 0; k < sizeof other_names / sizeof *other_names; k++)
        if (hx_span_is(stem, other_names[k].name))
            return other_names[k].instead_of;
    return resembled_entry(stem);
}

void hx_doubt_columns(hx_lattice_file *file)
{
    for (slong place = 0; place < file->records.columns; place++) {
        const hx_span name = hx_records_cell(&file->records, place);
        const hx_span stem = without_unit(name);
        const hx_parameter meant = resembled(file, stem);
        if (meant == HX_PARAMETERS)
            continue;
        const bool is_mirror =
            hx_kind_uses(HX_OWN_HAMILTONIAN, meant) && !hx_span_is(stem, hx_parameter_names[meant]);
        file->lookalikes = flint_realloc(file->lookalikes, (size_t)(file->lookalike_count + 1) *
                                                               sizeof(hx_lookalike));
        file->lookalikes[file->lookalike_count++] =
            (hx_lookalike){place, meant, is_mirror, hx_quote(name)};
    }
}

/* So is a cell that is no number, such as a list of strengths, if it has no digit but 0. */
static bool is_zero(hx_lattice_file *file, hx_span cell)
{
    hx_span rest = cell;
    hx_span_until(&rest, "123456789");
    if (rest.length == 0)
        return true;
    return hx_parse_number(&file->number, cell, 0, NULL) == HAMEXP_OK && !file->number.is_complex &&
           fmpq_is_zero(file->number.re);
}

static bool are_equal(hx_lattice_file *file, hx_span a, hx_span b)
{
    if (hx_span_equal(a, b))
        return true;
    if (hx_parse_number(&file->number, a, 0, NULL) || file->number.is_complex)
        return false;
    fmpq_t first;
    fmpq_init(first);
    fmpq_set(first, file->number.re);
    const bool is_same = hx_parse_number(&file->number, b, 0, NULL) == HAMEXP_OK &&
                         fmpq_equal(first, file->number.re);
    fmpq_clear(first);
    return is_same;
}

hamexp_status hx_doubt_lookalikes(hx_lattice_file *file, hx_element_kind kind)
{
    for (slong k = 0; k < file->lookalike_count; k++) {
        const hx_lookalike *column = file->lookalikes + k;
        const hx_span cell = hx_records_cell(&file->records, column->place);
        const hx_span read = hx_lattice_cell(file, column->meant);
        const char *wanted = hx_parameter_names[column->meant];
        const bool says_nothing =
            hx_parameter_default(column->meant) == 0 ? is_zero(file, cell) : cell.length == 0;
        if (!hx_kind_uses(kind, column->meant) || says_nothing)
            continue;
        if (column->is_mirror && !are_equal(file, cell, read))
            return hx_fail(file->ctx, HAMEXP_BAD_INPUT,
                           "its %s is not its %s; A is symmetric, and its upper triangle is read",
                           column->name.text, wanted);
        if (read.length > 0)
            continue;
        const bool is_integrated = column->meant >= HX_K0L && column->meant <= HX_KSI;
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT,
                       "it has a value in the column %s, which is not read, and none in %s; give "
                       "%s as MAD-X's tables do%s",
                       column->name.text, wanted, wanted,
                       is_integrated ? ", as the strength times the length" : "");
    }
    return HAMEXP_OK;
}

static void note_last_row(const hx_lattice_file *file, const char *text)
{
    hx_text place = {0};
    hx_lattice_describe(&place, file->lattice, file->lattice->row_count - 1);
    hx_note(file->ctx, "%s, line %ld: %s: %s", file->lattice->source, file->records.line,
            hx_text_string(&place), text);
    hx_text_clear(&place);
}

/* Whether the present row has a strength that its kind lacks. */
static bool is_ignored(hx_lattice_file *file, hx_parameter p)
{
    const hx_element_kind kind = file->element.kind;
    if (file->places[p] < 0 || hx_kind_uses(kind, p))
        return false;
    if (p >= HX_A11) /* a 1 on the diagonal of RM may only fill its column */
        return hx_parameter_default(p) == 0 && !is_zero(file, hx_lattice_cell(file, p));
    if (p == HX_TILT) /* the other kinds without it are the same at any tilt */
        return hx_kind_span(kind) > HX_A11 && !fmpq_is_zero(file->element.of + p);
    const bool is_strength =
        p == HX_ANGLE || p == HX_K1L || p == HX_K1SL || p == HX_KSI || p == HX_VOLT;
    const bool repeats_k0l = kind == HX_MULTIPOLE && p == HX_ANGLE;
    return is_strength && !repeats_k0l && !fmpq_is_zero(file->element.of + p);
}

static void doubt_strengths(hx_lattice_file *file, const hx_keyword *keyword)
{
    for (hx_parameter p = HX_ANGLE; p < HX_PARAMETERS; p++) {
        if (file->noted_strength[p] || !is_ignored(file, p))
            continue;
        hx_text text = {0};
        hx_text_printf(&text, "its %s is ignored, since the model's %s has none",
                       hx_parameter_names[p], keyword->word);
        note_last_row(file, hx_text_string(&text));
        hx_text_clear(&text);
        file->noted_strength[p] = true;
    }
}

static void doubt_faces(hx_lattice_file *file, const hx_keyword *keyword)
{
    if (file->noted_faces || !hx_span_is(hx_span_of(keyword->word), "RBEND") ||
        fmpq_is_zero(file->element.of + HX_ANGLE) || hx_lattice_cell(file, HX_E1).length > 0 ||
        hx_lattice_cell(file, HX_E2).length > 0)
        return;
    note_last_row(file, "an RBEND without E1 and E2 is a sector bend here, as in MAD-X's tables; "
                        "for parallel faces, make both ANGLE/2");
    file->noted_faces = true;
}

/* K0L is a product in doubles, and so may differ from ANGLE in its last bits or its last digit. */
bool hx_has_stray_field(const hx_lattice_file *file)
{
    enum { SURE_DIGITS = 15 };
    const fmpq *of = file->element.of;
    if (file->element.kind != HX_BEND || fmpq_is_zero(of + HX_K0L))
        return false;
    const slong digits = FLINT_MIN(FLINT_MAX(file->digits, HX_LEAST_TABLE_DIGITS), SURE_DIGITS);
    const double field = hx_nearest_double(of + HX_K0L);
    const double angle = hx_nearest_double(of + HX_ANGLE);
    return fabs(field - angle) > pow(10, (double)(1 - digits)) * fabs(field);
}

/* It gains VOLT sin(2 pi LAG). */
bool hx_accelerates(const hx_lattice_file *file)
{
    const fmpq *of = file->element.of;
    return file->element.kind == HX_CAVITY && !fmpq_is_zero(of + HX_VOLT) &&
           fmpz_cmp_ui(fmpq_denref(of + HX_LAG), 2) > 0;
}

static void doubt_design_orbit(hx_lattice_file *file)
{
    if (!file->noted_field && hx_has_stray_field(file)) {
        note_last_row(file, "its K0L is neither 0 nor its ANGLE; the model ignores K0L, and gives "
                            "a bend the field of its ANGLE");
        file->noted_field = true;
    }
    if (!file->noted_gain && hx_accelerates(file)) {
        note_last_row(file, "at this LAG the cavity accelerates or slows the beam, but the model "
                            "keeps the energy fixed");
        file->noted_gain = true;
    }
}

/* A file that is cut within its last cell has no other sign of it. */
static void doubt_end(const hx_lattice_file *file)
{
    if (file->records.source->ended_line)
        return;
    for (int column = 0; column < HX_LATTICE_COLUMNS; column++)
        if (file->places[column] == file->records.count - 1 && column != HX_NAME_COLUMN &&
            column != HX_KEYWORD_COLUMN)
            note_last_row(file, "the file has no line end after this row; if it was cut off, so "
                                "may the last number be");
}

void hx_doubt_row(hx_lattice_file *file, const hx_keyword *keyword)
{
    doubt_strengths(file, keyword);
    doubt_faces(file, keyword);
    doubt_design_orbit(file);
    doubt_end(file);
}
