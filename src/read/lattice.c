#include "core/ieee.h"
#include "core/print.h"
#include "read/lattice_file.h"

/* Of gamma and PC in a message. */
#define SHOWN_DIGITS 17

static hamexp_status round_input(const hx_lattice_file *file, fmpq_t x, const char *what)
{
    if (!file->settings->format || hx_round_to_ieee(x, file->settings->format))
        return HAMEXP_OK;
    return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "%s overflows the format of --input-as", what);
}

static hamexp_status read_constant(hx_lattice_file *file, fmpq_t out, hx_span text,
                                   const char *what)
{
    const hamexp_status status = hx_lattice_number(file, text, what, 0);
    if (status)
        return status;
    if (!fmpq_is_zero(out) && !fmpq_equal(out, file->number.re))
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "the header has two values for %s", what);
    fmpq_set(out, file->number.re);
    return HAMEXP_OK;
}

static hamexp_status read_header(hx_span name, hx_span value, void *data)
{
    hx_lattice_file *file = data;
    if (hx_span_is(name, "GAMMA"))
        return read_constant(file, file->lattice->particle.gamma, value, "GAMMA");
    if (hx_span_is(name, "PC"))
        return read_constant(file, file->lattice->particle.pc, value, "PC");
    return hx_survey_header(file, name, value);
}

static hamexp_status settle_constant(const hx_lattice_file *file, fmpq_t x, const fmpq *given,
                                     const char *option)
{
    if (given && !fmpq_is_zero(x) && !fmpq_equal(x, given))
        hx_note(file->ctx, "%s: %s takes the place of the header's %s", file->lattice->source,
                option, hx_brief_of(x, SHOWN_DIGITS).text);
    if (given)
        fmpq_set(x, given);
    return round_input(file, x, option);
}

static hamexp_status settle_particle(const hx_lattice_file *file)
{
    hx_particle *particle = &file->lattice->particle;
    hamexp_status status = settle_constant(file, particle->gamma, file->settings->gamma, "--gamma");
    if (!status)
        status = settle_constant(file, particle->pc, file->settings->pc, "--pc");
    if (!status && fmpq_is_zero(particle->gamma) && !file->settings->gamma)
        status = hx_fail(file->ctx, HAMEXP_BAD_INPUT,
                         "has no GAMMA in a header; give the particle's energy over its rest "
                         "energy with --gamma");
    if (!status && fmpq_cmp_ui(particle->gamma, 1) <= 0)
        status = hx_fail(file->ctx, HAMEXP_BAD_INPUT,
                         "gamma, the energy over the rest energy, must be above 1, but is %s",
                         hx_brief_of(particle->gamma, SHOWN_DIGITS).text);
    if (status)
        hx_locate(file->ctx, "%s", file->lattice->source);
    file->lattice->all_doubles = hx_is_double(particle->gamma);
    return status;
}

/* The last of them, or -1. */
static slong place_of(const hx_records *records, const char *name, slong end)
{
    slong place = end - 1;
    while (place >= 0 && !hx_span_is(hx_records_cell(records, place), name))
        place--;
    return place;
}

static hamexp_status refuse_xsuite(const hx_lattice_file *file)
{
    static const int wanted[] = {HX_L, HX_ANGLE, HX_K1L, HX_KSI, HX_RE_COLUMN};
    hx_text names = {0};
    for (size_t k = 0; k < sizeof wanted / sizeof *wanted; k++)
        if (file->places[wanted[k]] < 0)
            hx_text_printf(&names, ", %s", hx_lattice_column_name(wanted[k]).text);
    hx_set_message(file->ctx,
                   "the table has ELEMENT_TYPE, as Xsuite's do, but lacks KEYWORD%s%s; give the "
                   "elements MAD-X's keywords and parameters, as 'hamexp line --help' lists them",
                   hx_text_string(&names), file->places[HX_RE_COLUMN] < 0 ? " to RE66" : "");
    hx_text_clear(&names);
    return HAMEXP_BAD_INPUT;
}

static hamexp_status find_columns(hx_lattice_file *file)
{
    const hx_records *records = &file->records;
    for (int column = 0; column < HX_LATTICE_COLUMNS; column++) {
        const hx_column_name own = hx_lattice_column_name(column);
        const char *name = own.text;
        if (column == HX_KEYWORD_COLUMN && place_of(records, name, records->columns) < 0)
            name = "KIND"; /* as in MAD-NG */
        file->places[column] = place_of(records, name, records->columns);
        if (place_of(records, name, file->places[column]) >= 0)
            return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "two columns are named %s", name);
    }
    if (file->places[HX_KEYWORD_COLUMN] < 0)
        return refuse_xsuite(file);
    if (file->places[HX_L] < 0)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "there is no column L, for the lengths");
    hx_doubt_columns(file);
    return HAMEXP_OK;
}

static bool is_listed(const char *word, const char *list)
{
    for (hx_span rest = list ? hx_span_of(list) : (hx_span){0}; rest.data;)
        if (hx_span_is(hx_span_trim(hx_span_cut(&rest, ',')), word))
            return true;
    return false;
}

static hamexp_status find_keyword(const hx_keyword **keyword, const hx_lattice_file *file)
{
    const hx_span word = hx_lattice_cell(file, HX_KEYWORD_COLUMN);
    if (word.length == 0)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT,
                       "its KEYWORD is empty; each row must be an element");
    *keyword =
        is_listed(word.data, file->settings->as_drift) ? hx_keywords : hx_keyword_named(word);
    if (*keyword)
        return HAMEXP_OK;
    return hx_fail(file->ctx, HAMEXP_BAD_INPUT,
                   "the keyword %s is not in the model; 'hamexp line --help' lists those that are, "
                   "and --as-drift takes any other for a drift",
                   hx_quote(word).text);
}

static hx_parameter defining_strength(hx_element_kind kind)
{
    switch (kind) {
    case HX_BEND:
        return HX_ANGLE;
    case HX_QUADRUPOLE:
        return HX_K1L;
    case HX_SOLENOID:
        return HX_KSI;
    default:
        return HX_L;
    }
}

static bool has_own_column(const hx_lattice_file *file, hx_element_kind kind)
{
    for (hx_parameter p = HX_A11; p < HX_PARAMETERS; p++)
        if (hx_kind_uses(kind, p) && file->places[p] >= 0)
            return true;
    return false;
}

static hamexp_status require_columns(const hx_lattice_file *file, const hx_keyword *keyword)
{
    const hx_parameter strength = defining_strength(keyword->kind);
    if (file->places[strength] < 0)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "a %s needs the column %s, which is missing",
                       keyword->word, hx_parameter_names[strength]);
    if (hx_kind_span(keyword->kind) == HX_A11 || has_own_column(file, keyword->kind))
        return HAMEXP_OK;
    return hx_fail(file->ctx, HAMEXP_BAD_INPUT,
                   "a %s needs parameters that the table lacks; give them in the columns %s",
                   keyword->word, keyword->kind == HX_OWN_MATRIX ? "RM11 to RM66" : "A11 to A66");
}

static hamexp_status read_parameter(hx_lattice_file *file, hx_parameter p)
{
    const hx_span cell = hx_lattice_cell(file, p);
    fmpq *x = file->element.of + p;
    const hamexp_status status = hx_lattice_number(file, cell, hx_parameter_names[p], 0);
    if (status)
        return status;
    if (cell.length > 0)
        fmpq_set(x, file->number.re);
    else
        fmpq_set_si(x, hx_parameter_default(p), 1);
    file->bytes += (double)sizeof *x + (double)hx_length(x) / 8;
    return HAMEXP_OK;
}

/* In any letter case; a table's header has a blank for each control character. */
static bool is_called(const char *name, const char *wanted)
{
    for (; *name && *wanted; name++, wanted++)
        if (FLINT_MAX(hx_lower((unsigned char)*name), ' ') != hx_lower((unsigned char)*wanted))
            return false;
    return *name == *wanted;
}

static hamexp_status find_variation(hx_lattice_file *file, const hx_keyword *keyword,
                                    bool lacks_fintx)
{
    const hx_derivative *d = &file->lattice->derivative;
    const bool is_meant =
        d->is_on && (!d->of || is_called(hx_lattice_cell(file, HX_NAME_COLUMN).data, d->of));
    const bool is_on = is_meant && hx_kind_uses(keyword->kind, d->parameter);
    if (is_meant && d->of && !is_on)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "--of names it, but the model's %s has no %s",
                       keyword->word, hx_parameter_names[d->parameter]);
    file->element.variation = (hx_variation){
        .is_on = is_on,
        .parameter = d->parameter,
        .with_fintx = is_on && lacks_fintx && d->parameter == HX_FINT && keyword->kind == HX_BEND};
    if (is_on)
        file->varied_rows++;
    return HAMEXP_OK;
}

/* Into file->element. */
static hamexp_status read_parameters(hx_lattice_file *file, const hx_keyword *keyword)
{
    fmpq *of = file->element.of;
    const int span = hx_kind_span(keyword->kind);
    hamexp_status status = HAMEXP_OK;
    file->element.kind = keyword->kind;
    for (int p = 0; p < span && !status; p++)
        if (p < HX_A11 || hx_kind_uses(keyword->kind, (hx_parameter)p))
            status = read_parameter(file, (hx_parameter)p);
        else
            fmpq_zero(of + p);
    const bool lacks_fintx =
        hx_lattice_cell(file, HX_FINTX).length == 0 || fmpq_sgn(of + HX_FINTX) < 0;
    if (lacks_fintx)
        fmpq_set(of + HX_FINTX, of + HX_FINT);
    fmpq_set(file->written_length, of + HX_L);
    for (int p = 0; p < span && !status; p++)
        status = round_input(file, of + p, hx_parameter_names[p]);
    return status ? status : find_variation(file, keyword, lacks_fintx);
}

static hamexp_status read_element(hx_lattice_file *file)
{
    const hx_keyword *keyword = NULL;
    hamexp_status status = find_keyword(&keyword, file);
    if (!status)
        status = hx_doubt_lookalikes(file, keyword->kind);
    if (!status)
        status = require_columns(file, keyword);
    if (!status)
        status = read_parameters(file, keyword);
    if (!status)
        status = hx_lattice_add(file->lattice, hx_lattice_cell(file, HX_NAME_COLUMN).data, keyword,
                                &file->element, file->records.line, file->ctx);
    if (!status)
        status = hx_survey_row(file);
    if (!status && !file->settings->is_stored)
        hx_doubt_row(file, keyword);
    file->bytes +=
        (double)(sizeof(hx_design) + sizeof(hx_lattice_row)) + (double)hx_length(file->length) / 8;
    return status ? status : hx_require_memory(file->ctx, file->bytes, "this lattice");
}

static void locate_element(const hx_lattice_file *file, slong row, hamexp_status status)
{
    const hx_span name = hx_lattice_cell(file, HX_NAME_COLUMN);
    if (name.length > 0)
        hx_locate(file->ctx, "element %ld (%s)", row + 1, name.data);
    else
        hx_locate(file->ctx, "element %ld", row + 1);
    hx_source_locate(file->records.source, file->records.line, status);
}

/* The line on which a TFS file passes the limit, or 0.  Counting takes a hundredth of the time of
 * parsing rows with RE columns.  It may miss rows: it stops at UTF-16 and at a long line, and does
 * not start on a pipe, or on CSV, whose rows may take several lines. */
static slong line_of_excess(const hx_records *records)
{
    FILE *file = records->source->file;
    fpos_t resume;
    if (!records->source->owns_file || records->separator != ' ' || fgetpos(file, &resume) != 0)
        return 0;
    char text[HX_SOURCE_BLOCK];
    slong line = 0, rows = 0;
    rewind(file);
    while (rows <= HX_MAX_ELEMENTS && !hx_poll(records->source->ctx) &&
           fgets(text, sizeof text, file) && strchr(text, '\n')) {
        const char first = text[strspn(text, HX_BLANKS "\"")];
        line++;
        if (line > records->line && (hx_is_letter(first) || hx_is_digit(first)))
            rows++;
    }
    fsetpos(file, &resume);
    return rows > HX_MAX_ELEMENTS ? line : 0;
}

static hamexp_status read_rows(hx_lattice_file *file)
{
    const slong excess = line_of_excess(&file->records);
    if (excess > 0)
        return hx_source_locate(file->records.source, excess, hx_lattice_too_long(file->ctx));
    hamexp_status status = HAMEXP_OK;
    bool found = true;
    for (slong row = 0; found && !status; row++) {
        status = hx_poll(file->ctx);
        if (!status)
            status = hx_records_next(&file->records, &found);
        if (status || !found)
            break;
        status = read_element(file);
        if (status)
            locate_element(file, row, status);
    }
    if (!status && file->lattice->row_count == 0)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "%s: has no elements", file->lattice->source);
    return status;
}

/* Of those that an element of this lattice has. */
static void note_missing_columns(const hx_lattice_file *file)
{
    const hamexp_lattice *lattice = file->lattice;
    hx_text names = {0};
    for (hx_parameter p = 0; p < HX_A11; p++) {
        bool is_missed = false;
        for (slong k = 0; k < lattice->design_count && file->places[p] < 0; k++)
            is_missed = is_missed || hx_kind_uses(lattice->designs[k].element.kind, p);
        if (is_missed && p != HX_FINTX)
            hx_text_printf(&names, "%s%s", names.length > 0 ? ", " : "", hx_parameter_names[p]);
    }
    if (names.length > 0)
        hx_note(file->ctx, "%s: taking 0 for the columns that it lacks: %s", lattice->source,
                hx_text_string(&names));
    hx_text_clear(&names);
}

static hamexp_status settle_derivative(const hx_lattice_file *file)
{
    const hx_derivative *d = &file->lattice->derivative;
    if (!d->is_on || file->varied_rows > 0)
        return HAMEXP_OK;
    if (d->of)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "%s: --of: no element is called %s",
                       file->lattice->source, hx_quote(hx_span_of(d->of)).text);
    if (!file->settings->is_stored)
        hx_note(file->ctx, "%s: no element has the parameter %s, so each derivative is 0",
                file->lattice->source, hx_parameter_names[d->parameter]);
    return HAMEXP_OK;
}

static void clear_file(hx_lattice_file *file)
{
    hx_records_clear(&file->records);
    hx_number_clear(&file->number);
    file->element.kind = HX_OWN_MATRIX; /* as which it was made */
    hx_element_clear(&file->element);
    hx_text_clear(&file->orbit.where);
    hx_text_clear(&file->orbit.cause);
    fmpq_clear(file->written_length);
    fmpq_clear(file->length);
    fmpq_clear(file->said_length);
    hx_text_clear(&file->blank);
    flint_free(file->misses);
    flint_free(file->lookalikes);
}

hamexp_status hx_read_lattice(hamexp_lattice **lattice, hx_source *source,
                              const hx_lattice_settings *settings)
{
    static const char *const keys[] = {"KEYWORD", "KIND", "ELEMENT_TYPE", NULL};
    hx_lattice_file file = {
        .lattice = hx_lattice_new(source->name), .settings = settings, .ctx = source->ctx};
    file.lattice->format = settings->format;
    file.lattice->derivative = settings->derivative;
    if (settings->derivative.of)
        file.lattice->derivative.of = hx_string_copy(settings->derivative.of);
    hx_number_init(&file.number);
    hx_element_init(&file.element, HX_OWN_MATRIX);
    fmpq_init(file.written_length);
    fmpq_init(file.length);
    fmpq_init(file.said_length);
    hamexp_status status = hx_records_open(&file.records, source, keys, read_header, &file);
    if (!status)
        status = hx_source_locate(source, file.records.line, find_columns(&file));
    if (!status)
        status = settle_particle(&file);
    if (!status)
        status = read_rows(&file);
    if (!status)
        status = hx_lattice_settle_commas(&file);
    if (!status)
        status = hx_survey_finish(&file);
    if (!status)
        status = settle_derivative(&file);
    if (!status)
        note_missing_columns(&file);
    clear_file(&file);
    if (status)
        hamexp_lattice_free(file.lattice);
    *lattice = status ? NULL : file.lattice;
    return status;
}
