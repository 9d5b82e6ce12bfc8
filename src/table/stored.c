#include "table/stored.h"

#include "matrix/symplectic.h"
#include "read/number.h"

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

/* A header has the settings, which end with the order; the rows of F; perhaps a state; the tau; and
 * the names of the columns. */
typedef struct {
    hx_table *table;
    hamexp_context *ctx;
    hx_table_settings settings;
    hamexp_form from_hessian, projected;
    bool has_quantity, has_columns;
    slong rows;   /* of F, so far */
    double bytes; /* of the entries so far */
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
    static const hamexp_form forms[] = {HAMEXP_INTERLEAVED, HAMEXP_FLIPPED, HAMEXP_BLOCK};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        if (strcmp(hx_form_name(forms[i]), name) == 0)
            return forms[i];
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

static hamexp_status read_order(parser *p, hx_span value)
{
    uint64_t order = 0;
    const hamexp_status status = hx_parse_count(&order, value, p->ctx);
    if (status)
        return status;
    const bool complete = p->has_quantity && p->settings.input != HX_INPUT_UNSET &&
                          p->settings.output != HX_OUTPUT_UNSET;
    if (!complete || order == 0 || order > HAMEXP_MAX_ORDER)
        return damaged(p, "lacks an option, or has a wrong order");
    p->table->matrix = hx_matrix_new((slong)order, (slong)order);
    return hx_table_configure(p->table, &p->settings, p->ctx);
}

/* The value is the end of a terminated line. */
static hamexp_status read_setting(parser *p, hx_span key, hx_span value)
{
    const char *word = value.data;
    hamexp_status status;
    int place = 0;
    if (hx_span_is(key, "quantity")) {
        if (hx_span_starts(value, "line"))
            return hx_refuse_line_table(p->ctx);
        status = read_name(&place, p, "quantity", word, hx_quantity_names);
        p->table->quantity = (hamexp_quantity)place;
        p->has_quantity = true;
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
    } else if (hx_span_is(key, "from-hessian")) {
        status = read_form(&p->from_hessian, p, "from-hessian", word);
    } else if (hx_span_is(key, "projected")) {
        status = read_form(&p->projected, p, "projected", word);
    } else if (hx_span_is(key, "order")) {
        status = read_order(p, value);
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

/* As many entries as the order, from entry `first` on, counting row by row. */
static hamexp_status read_entries(parser *p, hamexp_matrix *matrix, slong first, hx_span rest)
{
    const slong columns = hx_columns(matrix);
    hamexp_status status = HAMEXP_OK;
    for (slong k = first; k < first + hx_order(matrix) && !status; k++)
        status = hx_set_stored_entry(matrix, k / columns, k % columns, hx_span_word(&rest),
                                     &p->bytes, p->ctx);
    if (!status && rest.length > 0)
        return damaged(p, "has a row that is too long");
    return status;
}

static hamexp_status finish(parser *p)
{
    p->has_columns = true;
    /* Only now, since setting an entry forgets them.  F is not made again from them. */
    p->table->matrix->from_hessian = p->from_hessian;
    p->table->matrix->projected = p->projected;
    return hx_taus_rewind(&p->table->taus, p->ctx);
}

static hamexp_status read_line(parser *p, hx_span line)
{
    hx_table *table = p->table;
    if (!hx_span_starts(line, "# ") || !hx_span_contains(line, ": "))
        return damaged(p, "ends before the names of the columns");
    hx_span value = hx_span_after(line, strlen("# "));
    const hx_span key = hx_span_cut(&value, ':');
    value = hx_span_trim(value);
    if (!table->matrix)
        return read_setting(p, key, value);

    const slong order = hx_order(table->matrix);
    if (p->rows < order) {
        if (!hx_span_is(key, "F"))
            return damaged(p, "lacks a row of F");
        const slong first = p->rows * order;
        p->rows++;
        return read_entries(p, table->matrix, first, value);
    }
    if (hx_span_is(key, "state") && !table->state && table->quantity == HAMEXP_EXPONENTIAL) {
        table->state = hx_matrix_new(order, 1);
        return read_entries(p, table->state, 0, value);
    }
    if (hx_span_is(key, "tau"))
        return hx_taus_parse(&table->taus, value, p->ctx);
    if (hx_span_is(key, "columns") && table->taus.count > 0)
        return finish(p);
    return damaged(p, "has an unknown line, or lacks tau");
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

static hamexp_status read_after_title(parser *p, hx_source *source, hx_text *line)
{
    hamexp_status status = HAMEXP_OK;
    while (!status && !p->has_columns) {
        if (!hx_stored_whole_line(source, line))
            return damaged(p, "is cut off");
        status = hx_poll(p->ctx);
        if (!status)
            status = read_line(p, hx_span_of_text(line));
    }
    /* hamexp wrote these numbers, so a bad one is damage. */
    return status == HAMEXP_BAD_INPUT ? HAMEXP_DIFFERENT : status;
}

hamexp_status hx_read_header(hx_table *table, hx_source *source)
{
    parser p = {.table = table, .ctx = source->ctx};
    hx_table_init(table);
    table->taus.flags = HX_LONG_NUMBERS;
    source->longest_line = hx_longest_stored_line(p.ctx);
    if (source->status)
        return source->status;
    if (!hx_starts_table(source))
        return hx_fail(p.ctx, HAMEXP_BAD_INPUT,
                       "%s: is no hamexp table in text or hex, as its first line shows",
                       source->name);

    hx_text line = {0};
    hx_stored_line(source, &line);
    hamexp_status status = read_title(&p, hx_span_of_text(&line));
    if (!status)
        status = read_after_title(&p, source, &line);
    hx_text_clear(&line);
    return hx_source_locate(source, source->line, status);
}

hamexp_status hx_refuse_line_table(hamexp_context *ctx)
{
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "this is the table of a beam line, which has no matrix F and no tau; for its "
                   "map, give the output of 'hamexp line LATTICE --end', as text or CSV, to "
                   "'hamexp analyze --map'");
}
