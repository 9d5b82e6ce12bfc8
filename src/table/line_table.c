#include "table/line_table.h"

#include "beam/line.h"
#include "core/ieee.h"
#include "core/json.h"
#include "core/print.h"
#include "table/header.h"
#include "table/row.h"

#include <string.h>

const char *const hx_line_view_names[] = {"line", "line-each", "line-end", NULL};

typedef struct {
    const hx_line_table *table;
    hx_line_sink *sink;
    void *data;
    hamexp_context *ctx;
    hx_text text, word;
    hx_json json; /* writes to `text` */
    bool has_begun;
} writer;

slong hx_line_table_rows(const hx_line_table *table)
{
    return table->view == HAMEXP_END ? HX_COORDINATES : table->lattice->row_count;
}

/* A cell of CSV on one line.  A spreadsheet takes one that starts with a sign for a formula, unless
 * an apostrophe comes first. */
static void print_name(hx_text *text, const char *name, bool for_spreadsheet)
{
    hx_text_char(text, '"');
    if (for_spreadsheet && name[0] && strchr("=+-@", name[0]))
        hx_text_char(text, '\'');
    for (; *name; name++) {
        if (*name == '"')
            hx_text_char(text, '"');
        hx_text_append(text, (unsigned char)*name < ' ' ? " " : name, 1);
    }
    hx_text_char(text, '"');
}

static void print_columns(hx_text *text, char separator)
{
    hx_text_char(text, 's');
    for (slong k = 0; k < HX_MAP_ENTRIES; k++)
        hx_text_printf(text, "%cR%ld%ld", separator, k / HX_COORDINATES + 1,
                       k % HX_COORDINATES + 1);
    hx_text_char(text, '\n');
}

static const char *input_name(const hamexp_lattice *lattice)
{
    if (!lattice->format)
        return hx_input_name(HX_INPUT_EXACT);
    return hx_input_name(lattice->format == HAMEXP_BINARY32 ? HX_INPUT_BINARY32
                                                            : HX_INPUT_BINARY64);
}

/* The columns that some element of the lattice has. */
static void find_used(bool used[HX_PARAMETERS], const hamexp_lattice *lattice)
{
    for (hx_parameter p = 0; p < HX_PARAMETERS; p++) {
        used[p] = p == HX_L;
        for (slong k = 0; k < lattice->design_count && !used[p]; k++)
            used[p] = hx_kind_uses(lattice->designs[k].element.kind, p);
    }
}

/* After their key, these lines are a lattice file. */
static void print_lattice(hx_text *text, const hamexp_lattice *lattice)
{
    bool used[HX_PARAMETERS];
    find_used(used, lattice);
    hx_text_put(text, "# lattice: @ GAMMA ");
    hx_print_exact(text, lattice->particle.gamma);
    if (used[HX_VOLT]) {
        hx_text_put(text, "\n# lattice: @ PC ");
        hx_print_exact(text, lattice->particle.pc);
    }
    hx_text_put(text, "\n# lattice: NAME,KEYWORD");
    for (int p = 0; p < HX_PARAMETERS; p++)
        if (used[p])
            hx_text_printf(text, ",%s", hx_parameter_names[p]);
    for (slong row = 0; row < lattice->row_count; row++) {
        const hx_element *element = hx_lattice_element(lattice, row);
        hx_text_put(text, "\n# lattice: ");
        print_name(text, lattice->rows[row].name, false);
        hx_text_printf(text, ",%s", lattice->rows[row].keyword->word);
        for (hx_parameter p = 0; p < HX_PARAMETERS; p++) {
            if (used[p])
                hx_text_char(text, ',');
            if (hx_kind_uses(element->kind, p))
                hx_print_exact(text, element->of + p);
        }
    }
    hx_text_char(text, '\n');
}

void hx_print_line_header(hx_text *text, const hx_line_table *table)
{
    const hx_table *style = &table->style;
    hx_text_printf(text, HX_TABLE_TITLE "%d\n# quantity: %s\n# input-as: %s\n# output-as: %s\n",
                   HX_TABLE_FORMAT, hx_line_view_names[table->view], input_name(table->lattice),
                   hx_output_name(style->output));
    if (style->output == HX_DECIMAL)
        hx_text_printf(text, "# digits: %ld\n", style->target.digits);
    hx_text_printf(text, "# round: %s\n", hx_mode_name(style->target.mode));
    if (style->format == HX_HEX)
        hx_text_put(text, "# notation: hex\n");
    print_lattice(text, table->lattice);
    hx_text_put(text, "# columns: ");
    if (table->view == HAMEXP_END)
        hx_text_put(text, "x px y py t pt\n");
    else
        print_columns(text, ' ');
}

void hx_print_line_footer(hx_text *text, const hx_line_table *table)
{
    hx_text_printf(text, "# end of table, rows: %ld\n", hx_line_table_rows(table));
}

static void begin_json(writer *w)
{
    const hx_line_table *table = w->table;
    hx_json *json = &w->json;
    hx_json_object(json, NULL, HX_JSON_LINES);
    hx_json_string(json, "hamexp", "reference table");
    hx_json_integer(json, "format", HX_TABLE_FORMAT);
    hx_json_string(json, "quantity", hx_line_view_names[table->view]);
    hx_json_string(json, "input-as", input_name(table->lattice));
    hx_json_string(json, "output-as", hx_output_name(table->style.output));
    if (table->style.output == HX_DECIMAL)
        hx_json_integer(json, "digits", table->style.target.digits);
    hx_json_string(json, "round", hx_mode_name(table->style.target.mode));
    hx_print_exact(&w->word, table->lattice->particle.gamma);
    hx_json_text(json, "gamma", &w->word);
    if (table->view != HAMEXP_END) {
        hx_json_array(json, "names", HX_JSON_INLINE);
        for (slong row = 0; row < table->lattice->row_count; row++)
            hx_json_string(json, NULL, table->lattice->rows[row].name);
        hx_json_end(json);
        hx_json_array(json, "columns", HX_JSON_INLINE);
        hx_json_string(json, NULL, "s");
        for (slong k = 0; k < HX_MAP_ENTRIES; k++) {
            hx_text_printf(&w->word, "R%ld%ld", k / HX_COORDINATES + 1, k % HX_COORDINATES + 1);
            hx_json_text(json, NULL, &w->word);
        }
        hx_json_end(json);
    }
    hx_json_array(json, "rows", HX_JSON_LINES);
}

static void begin(writer *w)
{
    const hx_line_table *table = w->table;
    const bool is_end = table->view == HAMEXP_END;
    w->has_begun = true;
    if (table->style.format == HX_JSON) {
        begin_json(w);
    } else if (table->style.format == HX_NPY) {
        hx_print_npy_header(&w->text, hx_line_table_rows(table),
                            is_end ? HX_COORDINATES : 1 + HX_MAP_ENTRIES);
    } else if (table->style.format == HX_CSV && !is_end) {
        hx_text_put(&w->text, "name,");
        print_columns(&w->text, ',');
    } else if (table->style.format != HX_CSV && !table->is_bare) {
        hx_print_line_header(&w->text, table);
    }
}

/* In these three, `row` is NULL for a row of the whole line's matrix. */

static void put_npy(writer *w, const hx_lattice_row *row, const hx_rounded *values, slong count)
{
    double value = row ? hx_nearest_double(row->s) : 0;
    if (row)
        hx_text_append(&w->text, &value, sizeof value);
    for (slong k = 0; k < count; k++) {
        hx_ieee_store(&value, values + k, HAMEXP_BINARY64);
        hx_text_append(&w->text, &value, sizeof value);
    }
}

static void put_json(writer *w, const hx_lattice_row *row, const hx_rounded *values, slong count)
{
    hx_json_array(&w->json, NULL, HX_JSON_INLINE);
    if (row) {
        hx_print_tau(&w->word, &w->table->style, row->s);
        hx_json_text(&w->json, NULL, &w->word);
    }
    for (slong k = 0; k < count; k++) {
        hx_print_value(&w->word, &w->table->style, values + k);
        hx_json_text(&w->json, NULL, &w->word);
    }
    hx_json_end(&w->json);
}

static void put_text(writer *w, const hx_lattice_row *row, const hx_rounded *values, slong count)
{
    const hx_table *style = &w->table->style;
    if (row && style->format == HX_CSV) {
        print_name(&w->text, row->name, true);
        hx_text_char(&w->text, ',');
    }
    if (row)
        hx_print_tau(&w->text, style, row->s);
    for (slong k = 0; k < count; k++) {
        if (row || k > 0)
            hx_text_put(&w->text, hx_separator(style));
        hx_print_value(&w->text, style, values + k);
    }
    hx_text_char(&w->text, '\n');
}

static void put_row(writer *w, const hx_lattice_row *row, const hx_rounded *values, slong count)
{
    if (w->table->style.format == HX_NPY)
        put_npy(w, row, values, count);
    else if (w->table->style.format == HX_JSON)
        put_json(w, row, values, count);
    else
        put_text(w, row, values, count);
}

static hamexp_status take_matrix(const hx_rounded *values, slong row, void *data)
{
    writer *w = data;
    if (!w->has_begun)
        begin(w);
    if (w->table->view == HAMEXP_END) {
        for (slong i = 0; i < HX_COORDINATES; i++)
            put_row(w, NULL, values + i * HX_COORDINATES, HX_COORDINATES);
    } else {
        put_row(w, w->table->lattice->rows + row, values, HX_MAP_ENTRIES);
    }
    return w->sink(&w->text, w->data, w->ctx);
}

hamexp_status hx_make_line_table(const hx_line_table *table, hx_line_sink *sink, void *data,
                                 hamexp_context *ctx)
{
    const hx_format format = table->style.format;
    writer w = {.table = table, .sink = sink, .data = data, .ctx = ctx};
    w.json.text = &w.text;
    hamexp_status status =
        hx_line_rows(table->lattice, table->view, &table->style.target, take_matrix, &w, ctx);
    if (!status && format == HX_JSON) {
        hx_json_end(&w.json);
        hx_json_end(&w.json);
    }
    if (!status && (format == HX_PLAIN || format == HX_HEX) && !table->is_bare)
        hx_print_line_footer(&w.text, table);
    if (!status)
        status = sink(&w.text, data, ctx);
    hx_text_clear(&w.text);
    hx_text_clear(&w.word);
    return status;
}
