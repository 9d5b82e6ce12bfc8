#include "table/stored.h"

#include "matrix/symplectic.h"
#include "read/lattice.h"
#include "read/number.h"
#include "table/header.h"

#include <math.h>
#include <string.h>

#define TITLE_LENGTH (sizeof HX_TABLE_TITLE - 1)

/* Enough for the title, and for the key of the line after it. */
#define OPENING_BYTES 128

/* A line may fill this part of the memory.  A rough choice, which leaves room for the growth of
 * its text and for the numbers read from it. */
#define LINE_SHARE 0.125

/* Whether the file ends within the title, or goes on like a table after another first line. */
static bool has_damaged_title(hx_source *source)
{
    hx_span text = hx_source_ahead(source, OPENING_BYTES);
    if (text.length > 0 && text.length <= TITLE_LENGTH &&
        memcmp(text.data, HX_TABLE_TITLE, text.length) == 0)
        return true;
    hx_span_cut(&text, '\n');
    return hx_span_starts(text, "# quantity: ") || hx_span_starts(text, "# input-as: ");
}

int hamexp_is_table(const char *path)
{
    if (!path)
        return 0;
    hx_source source;
    const hamexp_status status = hx_source_open(&source, path, NULL);
    const bool is_table = !status && (hx_starts_table(&source) || has_damaged_title(&source));
    hx_source_close(&source, status);
    return is_table;
}

const hamexp_function *hx_stored_function(hx_span quantity, const hx_span *key)
{
    for (const hamexp_function *const *row = hx_functions; *row; row++) {
        const hx_operand *operand = (*row)->operand;
        const bool fits = !key || (operand && hx_span_is(*key, operand->key));
        if (fits && hx_span_is(quantity, hx_stored_name(*row)))
            return *row;
    }
    return NULL;
}

const hamexp_function *hx_announced_function(hx_source *source)
{
    hx_span text = hx_source_ahead(source, OPENING_BYTES);
    if (!hx_span_take(&text, HX_TABLE_TITLE "1"))
        return NULL;
    hx_span_skip(&text, "\r\n");
    if (!hx_span_take(&text, "# quantity: "))
        return NULL;
    return hx_stored_function(hx_span_until(&text, "\r\n"), NULL);
}

int hamexp_is_line_table(const char *path)
{
    if (!path)
        return 0;
    hx_source source;
    const hamexp_status status = hx_source_open(&source, path, NULL);
    const bool is_one = !status && hamexp_function_takes_lattice(hx_announced_function(&source));
    hx_source_close(&source, status);
    return is_one;
}

hamexp_status hx_require_matrix_table(hx_span quantity, hamexp_context *ctx)
{
    if (!hamexp_function_takes_lattice(hx_stored_function(quantity, NULL)))
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "this is the table of a beam line, which has no matrix F and no tau; for its "
                   "map, give the output of 'hamexp line LATTICE --end', as text or CSV, to "
                   "'hamexp analyze --map'");
}

size_t hx_longest_stored_line(const hamexp_context *ctx)
{
    return (size_t)fmin(LINE_SHARE * hx_max_memory(ctx), (double)(SIZE_MAX / 2));
}

bool hx_stored_line(hx_source *source, hx_text *line)
{
    return hx_source_line(source, line, source->longest_line);
}

bool hx_stored_whole_line(hx_source *source, hx_text *line)
{
    return hx_stored_line(source, line) && source->ended_line;
}

/* A header has the settings, the subject, and the names of the columns.  The subject is a lattice;
 * or else the order, the rows of F, perhaps an operand, and the tau. */
typedef struct {
    hx_table *table;
    hx_purpose purpose;
    hx_source *source;
    hamexp_context *ctx;
    hx_text line;
    hx_table_settings settings;
    const hamexp_function *function;
    hamexp_matrix *matrix, *operand;
    hamexp_form from_hessian, projected;
    slong rows;            /* of F, so far */
    slong operand_entries; /* so far */
    slong index;           /* -1 until it is read */
    double bytes;          /* of the entries so far */
    hx_text lattice;       /* the file within the header */
    hx_convention convention;
    hx_derivative derivative;
    hx_span columns; /* in the last line */
} parser;

static hamexp_status damaged(const parser *p, const char *how)
{
    return hx_fail(p->ctx, HAMEXP_DIFFERENT, "the header %s", how);
}

static hamexp_status unknown_word(const parser *p, const char *key, const char *word)
{
    return hx_fail(p->ctx, HAMEXP_DIFFERENT, "the header has an unknown value of %s: %s", key,
                   hx_quote(hx_span_of(word)).text);
}

/* The place of the word among the names. */
static hamexp_status read_name(int *place, const parser *p, const char *key, const char *word,
                               const char *const names[])
{
    for (int i = 0; names[i]; i++) {
        if (strcmp(names[i], word) == 0) {
            *place = i;
            return HAMEXP_OK;
        }
    }
    return unknown_word(p, key, word);
}

hamexp_form hx_stored_form(const char *name)
{
    for (int i = 0; hx_form_names[i]; i++)
        if (strcmp(hx_form_names[i], name) == 0)
            return (hamexp_form)(HAMEXP_INTERLEAVED + i);
    return HAMEXP_NO_FORM;
}

static hamexp_status read_form(hamexp_form *form, const parser *p, const char *key,
                               const char *word)
{
    *form = hx_stored_form(word);
    return *form ? HAMEXP_OK : unknown_word(p, key, word);
}

static hamexp_status read_digits(parser *p, hx_span value)
{
    uint64_t digits = 0;
    hamexp_status status = hx_parse_count(&digits, value, p->ctx);
    if (!status)
        status = hx_require_digits(p->ctx, digits);
    if (status)
        hx_locate(p->ctx, "digits");
    else
        p->settings.digits = (slong)digits;
    return status;
}

static hamexp_status end_settings(parser *p)
{
    if (!p->function || p->settings.input == HX_INPUT_UNSET ||
        p->settings.output == HX_OUTPUT_UNSET)
        return damaged(p, "lacks an option");
    return hx_table_configure(p->table, &p->settings, p->ctx);
}

static hamexp_status read_order(parser *p, hx_span value)
{
    uint64_t order = 0;
    const hamexp_status status = hx_parse_count(&order, value, p->ctx);
    if (status)
        return status;
    if (order == 0 || order > HAMEXP_MAX_ORDER || hamexp_function_takes_lattice(p->function))
        return damaged(p, "has a wrong order");
    p->matrix = hx_matrix_new((slong)order, (slong)order);
    return end_settings(p);
}

static hamexp_status read_line_setting(parser *p, hx_span key, hx_span value)
{
    int place = 0;
    hamexp_status status = HAMEXP_OK;
    if (hx_span_is(key, "coordinates")) {
        status = read_name(&place, p, "coordinates", value.data, hx_convention_names);
        p->convention = (hx_convention)place;
    } else if (hx_span_is(key, "derivative")) {
        status = read_name(&place, p, "derivative", value.data, hx_parameter_names);
        p->derivative.is_on = true;
        p->derivative.parameter = (hx_parameter)place;
    } else if (hx_span_is(key, "of") && p->derivative.is_on && !p->derivative.of &&
               value.length > 2) {
        hx_text name = {0};
        hx_text_append(&name, value.data + 1, value.length - 2); /* between the quotes */
        p->derivative.of = hx_text_release(&name);
    } else {
        status = damaged(p, "has an unknown line");
    }
    return status;
}

/* The value is the end of a terminated line. */
static hamexp_status read_setting(parser *p, hx_span key, hx_span value)
{
    const char *word = value.data;
    hamexp_status status;
    int place = 0;
    if (hx_span_is(key, "quantity")) {
        p->function = hx_stored_function(value, NULL);
        status = p->function ? HAMEXP_OK : unknown_word(p, "quantity", word);
        if (!status && p->purpose == HX_FOR_PROBLEM)
            status = hx_require_matrix_table(value, p->ctx);
    } else if (hx_span_is(key, "input-as")) {
        status = read_name(&place, p, "input-as", word, hx_input_names);
        p->settings.input = (hx_input)(HX_INPUT_EXACT + place);
    } else if (hx_span_is(key, "output-as")) {
        status = read_name(&place, p, "output-as", word, hx_output_names);
        p->settings.output = (hx_output)(HX_DECIMAL + place);
    } else if (hx_span_is(key, "round")) {
        status = read_name(&place, p, "round", word, hx_mode_names);
        p->settings.mode = (mpfr_rnd_t)place;
    } else if (hx_span_is(key, "notation")) {
        status = read_name(&place, p, "notation", word, hx_format_names);
        p->settings.format = (hx_format)place;
        if (p->settings.format != HX_PLAIN && p->settings.format != HX_HEX)
            status = damaged(p, "has an unknown notation");
    } else if (hx_span_is(key, "digits")) {
        status = read_digits(p, value);
    } else if (hx_span_is(key, "index") && p->function && p->function->has_index) {
        uint64_t index = 0;
        status = hx_parse_count(&index, value, p->ctx);
        p->index = (slong)FLINT_MIN(index, HX_MAX_INDEX + 1);
    } else if (hx_span_is(key, "from-hessian")) {
        status = read_form(&p->from_hessian, p, "from-hessian", word);
    } else if (hx_span_is(key, "projected")) {
        status = read_form(&p->projected, p, "projected", word);
    } else if (hx_span_is(key, "order")) {
        status = read_order(p, value);
    } else if (hamexp_function_takes_lattice(p->function)) {
        status = read_line_setting(p, key, value);
    } else {
        status = damaged(p, "has an unknown line");
    }
    return status;
}

hamexp_status hx_set_stored_entry(hamexp_matrix *matrix, slong i, slong j, hx_span word,
                                  double *bytes, hamexp_context *ctx)
{
    hx_number x;
    hx_number_init(&x);
    *bytes += hx_number_bytes(word, 0);
    hamexp_status status = hx_require_entry_memory(*bytes, ctx);
    if (!status)
        status = hx_parse_number(&x, word, HX_LONG_NUMBERS, ctx);
    if (!status)
        hx_matrix_set(matrix, i, j, x.re, x.is_complex ? x.im : NULL);
    hx_number_clear(&x);
    return status;
}

/* So many entries, from entry `first` on, counting row by row. */
static hamexp_status read_entries(parser *p, hamexp_matrix *matrix, slong first, slong count,
                                  hx_span rest)
{
    const slong columns = hx_columns(matrix);
    hamexp_status status = HAMEXP_OK;
    for (slong k = first; k < first + count && !status; k++)
        status = hx_set_stored_entry(matrix, k / columns, k % columns, hx_span_word(&rest),
                                     &p->bytes, p->ctx);
    if (!status && rest.length > 0)
        return damaged(p, "has a row that is too long");
    return status;
}

/* A state is one line.  The first row of any other operand shows its width. */
static hamexp_status read_operand_line(parser *p, hx_span value)
{
    const bool is_state = p->function->operand->shape == HX_ONE_COLUMN;
    const slong order = hx_order(p->matrix);
    if (!p->operand) {
        slong words = 0;
        for (hx_span rest = value; rest.length > 0; hx_span_word(&rest))
            words++;
        if (words == 0 || words > HAMEXP_MAX_ORDER)
            return damaged(p, "has a row of a wrong length");
        p->operand = hx_matrix_new(order, is_state ? 1 : words);
    }
    const slong first = p->operand_entries;
    if (first == order * hx_columns(p->operand))
        return damaged(p, "has a row too many");
    p->operand_entries += is_state ? order : hx_columns(p->operand);
    return read_entries(p, p->operand, first, p->operand_entries - first, value);
}

static hamexp_status read_matrix_line(parser *p, hx_span key, hx_span value)
{
    const slong order = hx_order(p->matrix);
    if (p->rows < order) {
        if (!hx_span_is(key, "F"))
            return damaged(p, "lacks a row of F");
        const slong first = p->rows * order;
        p->rows++;
        return read_entries(p, p->matrix, first, order, value);
    }
    const hamexp_function *applied =
        hx_stored_function(hx_span_of(hx_stored_name(p->function)), &key);
    if (applied) {
        p->function = applied;
        return read_operand_line(p, value);
    }
    if (p->function->operand &&
        (!p->operand || p->operand_entries < order * hx_columns(p->operand)))
        return damaged(p, "lacks a row of the second matrix");
    if (hx_span_is(key, "tau"))
        return hx_taus_parse(&p->table->places, value, p->ctx);
    return damaged(p, "has an unknown line, or lacks tau");
}

/* An empty line for each of the header's others keeps the numbers of the lines in messages. */
static hamexp_status read_lattice_line(parser *p, hx_span key, hx_span value)
{
    const bool is_first = p->lattice.length == 0;
    if (!hx_span_is(key, "lattice") || !hamexp_function_takes_lattice(p->function))
        return damaged(p, "has an unknown line");
    hx_text_repeat(&p->lattice, '\n', is_first ? p->source->line - 1 : 1);
    hx_text_append(&p->lattice, value.data, value.length);
    return is_first ? end_settings(p) : HAMEXP_OK;
}

static hamexp_status read_line(parser *p, hx_span line)
{
    if (!hx_span_starts(line, "# ") || !hx_span_contains(line, ": "))
        return damaged(p, "ends before the names of the columns");
    hx_span value = hx_span_after(line, strlen("# "));
    const hx_span key = hx_span_cut(&value, ':');
    value = hx_span_trim(value);
    const bool has_lattice = p->lattice.length > 0;
    if (hx_span_is(key, "columns") && (has_lattice || p->table->places.count > 0)) {
        p->columns = value;
        return HAMEXP_OK;
    }
    if (p->matrix)
        return read_matrix_line(p, key, value);
    if (has_lattice || hx_span_is(key, "lattice"))
        return read_lattice_line(p, key, value);
    return read_setting(p, key, value);
}

hamexp_status hx_require_table_format(uint64_t format, hamexp_context *ctx)
{
    if (format == HX_TABLE_FORMAT)
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "this hamexp reads format %d only; the table needs a later one",
                   HX_TABLE_FORMAT);
}

static hamexp_status read_title(const parser *p, hx_span line)
{
    uint64_t format = 0;
    if (line.length <= TITLE_LENGTH ||
        hx_parse_count(&format, hx_span_after(line, TITLE_LENGTH), NULL) != HAMEXP_OK)
        return damaged(p, "has no format number");
    return hx_require_table_format(format, p->ctx);
}

static hamexp_status read_lines(parser *p)
{
    hamexp_status status = HAMEXP_OK;
    while (!status && !p->columns.data) {
        if (!hx_stored_whole_line(p->source, &p->line))
            return damaged(p, "is cut off");
        status = hx_poll(p->ctx);
        if (!status)
            status = read_line(p, hx_span_of_text(&p->line));
    }
    return status;
}

static hamexp_status read_lattice(hamexp_lattice **lattice, parser *p)
{
    const hx_lattice_settings settings = {
        .format = hx_input_ieee(p->settings.input), .derivative = p->derivative, .is_stored = true};
    hx_source inner;
    hx_text_char(&p->lattice, '\n');
    hamexp_status status =
        hx_source_open_memory(&inner, hx_span_of_text(&p->lattice), p->source->name, p->ctx);
    if (!status)
        status = hx_read_lattice(lattice, &inner, &settings);
    return hx_source_close(&inner, status);
}

static hamexp_status set_subject(parser *p)
{
    hamexp_lattice *lattice = NULL;
    hamexp_status status = HAMEXP_OK;
    if (p->matrix) {
        /* Only now, since setting an entry forgets them.  F is not made again from them. */
        p->matrix->from_hessian = p->from_hessian;
        p->matrix->projected = p->projected;
    } else {
        status = read_lattice(&lattice, p);
    }
    const hamexp_subject subject = {.function = p->function,
                                    .matrix = p->matrix,
                                    .operand = p->operand,
                                    .index = p->index,
                                    .lattice = lattice,
                                    .convention = p->convention};
    if (!status)
        status = hx_admit_subject(&subject, p->ctx);
    if (!status)
        hx_table_set_subject(p->table, &subject);
    hamexp_lattice_free(lattice);
    return status ? status : hx_taus_rewind(&p->table->places, p->ctx);
}

static hamexp_status verify_columns(const parser *p)
{
    hx_text wanted = {0};
    hx_print_columns(&wanted, p->table, ' ');
    const bool are_right = hx_span_equal(p->columns, hx_span_of_text(&wanted));
    hx_text_clear(&wanted);
    return are_right ? HAMEXP_OK : damaged(p, "has other names for the columns than it should");
}

static hamexp_status read_after_title(parser *p)
{
    hamexp_status status = read_lines(p);
    hx_source_locate(p->source, p->source->line, status);
    if (!status)
        status = set_subject(p);
    if (!status && p->purpose == HX_TO_VERIFY)
        status = hx_source_locate(p->source, p->source->line, verify_columns(p));
    /* hamexp wrote these numbers, so a bad one is damage. */
    return status == HAMEXP_BAD_INPUT ? HAMEXP_DIFFERENT : status;
}

hamexp_status hx_read_header(hx_table *table, hx_source *source, hx_purpose purpose)
{
    parser p = {
        .table = table, .purpose = purpose, .source = source, .ctx = source->ctx, .index = -1};
    hx_table_init(table);
    table->places.flags = HX_LONG_NUMBERS;
    source->longest_line = hx_longest_stored_line(p.ctx);
    if (source->status)
        return source->status;
    if (!hx_starts_table(source))
        return hx_fail(p.ctx, HAMEXP_BAD_INPUT,
                       "%s: is no hamexp table in text or hex, as its first line shows",
                       source->name);

    hx_stored_line(source, &p.line);
    hamexp_status status = read_title(&p, hx_span_of_text(&p.line));
    status = status ? hx_source_locate(source, source->line, status) : read_after_title(&p);
    hamexp_matrix_free(p.matrix);
    hamexp_matrix_free(p.operand);
    hx_text_clear(&p.lattice);
    hamexp_free_string(p.derivative.of);
    hx_text_clear(&p.line);
    return status == HAMEXP_DIFFERENT && purpose == HX_FOR_PROBLEM ? HAMEXP_BAD_INPUT : status;
}
