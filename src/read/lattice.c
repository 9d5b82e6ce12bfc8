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

static hamexp_status find_columns(hx_lattice_file *file)
{
    const hx_records *records = &file->records;
    for (int column = 0; column < HX_LATTICE_COLUMNS; column++) {
        const hx_column_name name = hx_lattice_column_name(column);
        file->places[column] = -1;
        for (slong place = 0; place < records->columns; place++) {
            if (!hx_span_is(hx_records_cell(records, place), name.text))
                continue;
            if (file->places[column] >= 0)
                return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "two columns are named %s", name.text);
            file->places[column] = place;
        }
    }
    if (file->places[HX_L] < 0)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "there is no column L, for the lengths");
    hx_doubt_columns(file);
    return HAMEXP_OK;
}

static hamexp_status find_keyword(const hx_keyword **keyword, hx_span word, hamexp_context *ctx)
{
    for (*keyword = hx_keywords; (*keyword)->word; ++*keyword)
        if (hx_span_is(word, (*keyword)->word))
            return HAMEXP_OK;
    if (word.length == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "its KEYWORD is empty; each row must be an element");
    if (hx_span_is(word, "MATRIX"))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "a MATRIX needs parameters that the table lacks");
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "the keyword %s is not in the model; 'hamexp line --help' lists those that are",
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

static hamexp_status read_parameters(hx_lattice_file *file, fmpq *of)
{
    for (int p = 0; p < HX_PARAMETERS; p++) {
        const hamexp_status status =
            hx_lattice_number(file, hx_lattice_cell(file, p), hx_parameter_names[p], 0);
        if (status)
            return status;
        fmpq_set(of + p, file->number.re);
        file->bytes += (double)hx_length(of + p) / 8;
    }
    if (hx_lattice_cell(file, HX_FINTX).length == 0 || fmpq_sgn(of + HX_FINTX) < 0)
        fmpq_set(of + HX_FINTX, of + HX_FINT);
    return HAMEXP_OK;
}

/* `of` has room for the parameters, and then for L as it is written. */
static hamexp_status read_element(hx_lattice_file *file, fmpq *of)
{
    const hx_keyword *keyword = NULL;
    hamexp_status status =
        find_keyword(&keyword, hx_lattice_cell(file, HX_KEYWORD_COLUMN), file->ctx);
    if (!status)
        status = hx_doubt_lookalikes(file, keyword->kind);
    if (status)
        return status;
    const hx_parameter strength = defining_strength(keyword->kind);
    if (file->places[strength] < 0)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "a %s needs the column %s, which is missing",
                       keyword->word, hx_parameter_names[strength]);
    status = read_parameters(file, of);
    fmpq_set(of + HX_PARAMETERS, of + HX_L);
    for (int p = 0; p < HX_PARAMETERS && !status; p++)
        status = round_input(file, of + p, hx_parameter_names[p]);
    if (!status)
        status = hx_lattice_add(file->lattice, hx_lattice_cell(file, HX_NAME_COLUMN).data, keyword,
                                of, file->records.line, file->ctx);
    if (!status)
        status = hx_survey_row(file, of + HX_PARAMETERS);
    if (!status)
        hx_doubt_row(file, keyword, of);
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
    fmpq *of = _fmpq_vec_init(HX_PARAMETERS + 1);
    hamexp_status status = HAMEXP_OK;
    bool found = true;
    for (slong row = 0; found && !status; row++) {
        status = hx_poll(file->ctx);
        if (!status)
            status = hx_records_next(&file->records, &found);
        if (status || !found)
            break;
        status = read_element(file, of);
        if (status)
            locate_element(file, row, status);
    }
    _fmpq_vec_clear(of, HX_PARAMETERS + 1);
    if (!status && file->lattice->row_count == 0)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "%s: has no elements", file->lattice->source);
    return status;
}

/* Of those that an element of this lattice has. */
static void note_missing_columns(const hx_lattice_file *file)
{
    const hamexp_lattice *lattice = file->lattice;
    hx_text names = {0};
    for (hx_parameter p = 0; p < HX_PARAMETERS; p++) {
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

hamexp_status hx_read_lattice(hamexp_lattice **lattice, hx_source *source,
                              const hx_lattice_settings *settings)
{
    hx_lattice_file file = {
        .lattice = hx_lattice_new(source->name), .settings = settings, .ctx = source->ctx};
    file.lattice->format = settings->format;
    hx_number_init(&file.number);
    fmpq_init(file.length);
    fmpq_init(file.said_length);
    hamexp_status status = hx_records_open(&file.records, source, "KEYWORD", read_header, &file);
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
        note_missing_columns(&file);
    hx_records_clear(&file.records);
    hx_number_clear(&file.number);
    hx_text_clear(&file.orbit);
    fmpq_clear(file.length);
    fmpq_clear(file.said_length);
    hx_text_clear(&file.blank);
    flint_free(file.misses);
    flint_free(file.lookalikes);
    if (status)
        hamexp_lattice_free(file.lattice);
    *lattice = status ? NULL : file.lattice;
    return status;
}
