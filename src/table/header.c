#include "table/header.h"

#include "core/json.h"
#include "core/print.h"
#include "matrix/symplectic.h"
#include "read/npy.h"
#include "table/lattice.h"

/* A header goes to the sink whenever it has so many bytes: a rough choice, which bounds the
 * memory that a long one takes. */
#define PIECE_BYTES 65536

/* A line of tau ends once it has so many characters.  This is part of table format 1. */
#define TAU_LINE 80

/* Release 1.0.0 knows no geometric grid, so its points are listed; but no more than these, as the
 * first row waits for the list.  A rough choice, and now part of table format 1. */
#define MOST_LISTED_POINTS 100000

typedef struct {
    hx_table *table;
    const hamexp_subject *subject;
    hx_sink *sink;
    void *data;
    hamexp_context *ctx;
    hamexp_status status;
    hx_text text;
    hx_json json; /* writes to `text` */
} header;

static bool is_json(const header *h)
{
    return h->table->format == HX_JSON;
}

/* Stands between any two numbers of a part that may be long. */
static void pass_on_piece(header *h)
{
    if (h->status || h->text.length < PIECE_BYTES)
        return;
    h->status = hx_poll(h->ctx);
    if (!h->status)
        h->status = h->sink(&h->text, h->data, h->ctx);
}

/* Nothing for NULL. */
static void print_word(header *h, const char *key, const char *word)
{
    if (!word)
        return;
    if (is_json(h))
        hx_json_string(&h->json, key, word);
    else
        hx_text_printf(&h->text, "# %s: %s\n", key, word);
}

static void print_count(header *h, const char *key, slong count)
{
    if (is_json(h))
        hx_json_integer(&h->json, key, count);
    else
        hx_text_printf(&h->text, "# %s: %ld\n", key, count);
}

static void print_line_settings(header *h)
{
    const hx_derivative *derivative = &h->subject->lattice->derivative;
    if (h->subject->convention != HX_MADX)
        print_word(h, "coordinates", hx_convention_names[h->subject->convention]);
    if (derivative->is_on)
        print_word(h, "derivative", hx_parameter_names[derivative->parameter]);
    if (derivative->of && is_json(h))
        print_word(h, "of", derivative->of);
    else if (derivative->of) /* the quotes keep its blanks */
        hx_text_printf(&h->text, "# of: \"%s\"\n", derivative->of);
}

static void print_settings(header *h)
{
    const hx_table *table = h->table;
    print_word(h, "quantity", hx_stored_name(h->subject->function));
    print_word(h, "input-as", hx_input_name(table->places.input));
    print_word(h, "output-as", hx_output_name(table->output));
    if (table->output == HX_DECIMAL)
        print_count(h, "digits", table->target.digits);
    print_word(h, "round", hx_mode_names[table->target.mode]);
    if (table->format == HX_HEX)
        print_word(h, "notation", "hex");
    if (h->subject->lattice) {
        print_line_settings(h);
        return;
    }
    if (h->subject->function->has_index)
        print_count(h, "index", h->subject->index);
    print_word(h, "from-hessian", hx_form_name(h->subject->matrix->from_hessian));
    print_word(h, "projected", hx_form_name(h->subject->matrix->projected));
    print_count(h, "order", hx_order(h->subject->matrix));
}

/* A number has no character that JSON escapes, so it is printed straight into its string. */
static void print_entry(header *h, const hamexp_matrix *matrix, slong i, slong j)
{
    if (is_json(h)) {
        hx_json_start_string(&h->json, NULL);
        hx_print_entry(&h->text, matrix, i, j);
        hx_json_end_string(&h->json);
    } else {
        hx_text_char(&h->text, ' ');
        hx_print_entry(&h->text, matrix, i, j);
    }
    pass_on_piece(h);
}

/* A matrix has a line of the header for each row, or in JSON an array.  A state has just one. */
static void print_matrix(header *h, const char *key, const hamexp_matrix *matrix, bool is_state)
{
    const slong columns = hx_columns(matrix);
    const slong width = is_state ? hx_order(matrix) : columns;
    const bool is_nested = is_json(h) && !is_state;
    if (is_nested)
        hx_json_array(&h->json, key, HX_JSON_LINES);
    for (slong first = 0; first < hx_order(matrix) * columns; first += width) {
        if (is_json(h))
            hx_json_array(&h->json, is_nested ? NULL : key, HX_JSON_INLINE);
        else
            hx_text_printf(&h->text, "# %s:", key);
        for (slong k = first; k < first + width && !h->status; k++)
            print_entry(h, matrix, k / columns, k % columns);
        if (is_json(h))
            hx_json_end(&h->json);
        else
            hx_text_char(&h->text, '\n');
    }
    if (is_nested)
        hx_json_end(&h->json);
}

static void print_matrices(header *h)
{
    const hx_operand *operand = h->subject->function->operand;
    print_matrix(h, "F", h->subject->matrix, false);
    if (operand)
        print_matrix(h, operand->key, h->subject->operand, operand->shape == HX_ONE_COLUMN);
}

/* `line_break` stands for the comma where a line is full. */
static void print_tau_list(header *h, const char *line_break)
{
    hx_taus *taus = &h->table->places;
    size_t line_length = 0;
    fmpq_t tau;
    fmpq_init(tau);
    if (!h->status)
        h->status = hx_taus_rewind(taus, h->ctx);
    for (slong k = 0; k < taus->count && !h->status; k++) {
        h->status = hx_taus_next(tau, taus, h->ctx);
        if (line_length >= TAU_LINE) {
            hx_text_put(&h->text, line_break);
            line_length = 0;
        } else if (k > 0) {
            hx_text_char(&h->text, ',');
        }
        const size_t start = h->text.length;
        hx_print_exact(&h->text, tau);
        line_length += h->text.length - start + 1;
        pass_on_piece(h);
    }
    fmpq_clear(tau);
}

static bool is_listed(const hx_tau_grid *grid)
{
    if (grid->spacing == HX_GEOMETRIC_GRID)
        return grid->count <= MOST_LISTED_POINTS;
    return grid->spacing == HX_NO_GRID;
}

static void print_taus(header *h, const char *line_break)
{
    const hx_taus *taus = &h->table->places;
    if (is_listed(&taus->grid)) {
        print_tau_list(h, line_break);
        return;
    }
    hx_print_exact(&h->text, taus->grid.start);
    hx_text_char(&h->text, ':');
    hx_print_exact(&h->text, taus->grid.stop);
    const char *key = taus->grid.spacing == HX_GEOMETRIC_GRID ? "log=" : "";
    hx_text_printf(&h->text, ":%s%ld", key, taus->count);
}

void hx_print_columns(hx_text *text, const hx_table *table, char separator)
{
    const hx_quantity quantity = hx_subject_quantity(table->subject);
    const char *label = hx_label_name(table->subject);
    /* The rows of a lattice's one matrix are headed by its coordinates. */
    const char *coordinates =
        hx_is_swapped(table->subject->convention) ? "x px y py pt t" : "x px y py t pt";
    hx_text_put(text, label ? label : coordinates);
    for (slong v = 0; v < quantity.count && label; v++)
        hx_text_printf(text, "%c%s", separator, hx_value_name(&quantity, v).text);
}

static void print_matrix_comments(header *h)
{
    print_matrices(h);
    hx_text_put(&h->text, "# tau: ");
    print_taus(h, "\n# tau: ");
    hx_text_char(&h->text, '\n');
}

static void print_comments(header *h)
{
    hx_text_printf(&h->text, HX_TABLE_TITLE "%d\n", HX_TABLE_FORMAT);
    print_settings(h);
    if (h->subject->lattice)
        hx_print_lattice(&h->text, h->subject->lattice);
    else
        print_matrix_comments(h);
    hx_text_put(&h->text, "# columns: ");
    hx_print_columns(&h->text, h->table, ' ');
    hx_text_char(&h->text, '\n');
}

static void print_csv(header *h)
{
    if (h->subject->lattice)
        hx_text_put(&h->text, "name,");
    hx_print_columns(&h->text, h->table, ',');
    hx_text_char(&h->text, '\n');
}

static void print_matrix_json(header *h)
{
    hx_json *json = &h->json;
    print_matrices(h);
    hx_json_start_string(json, "tau");
    print_taus(h, ",");
    hx_json_end_string(json);
}

static void print_lattice_json(header *h)
{
    const hamexp_lattice *lattice = h->subject->lattice;
    hx_json_start_string(&h->json, "gamma");
    hx_print_exact(&h->text, lattice->particle.gamma);
    hx_json_end_string(&h->json);
    if (h->subject->function->axis == HX_NO_AXIS)
        return;
    hx_json_array(&h->json, "names", HX_JSON_INLINE);
    for (slong row = 0; row < lattice->row_count; row++)
        hx_json_string(&h->json, NULL, lattice->rows[row].name);
    hx_json_end(&h->json);
}

/* Leaves the array of rows open; row.c goes on from there. */
static void print_json(header *h)
{
    const hx_quantity quantity = hx_subject_quantity(h->subject);
    hx_json *json = &h->json;
    hx_json_object(json, NULL, HX_JSON_LINES);
    hx_json_string(json, "hamexp", "reference table");
    hx_json_integer(json, "format", HX_TABLE_FORMAT);
    print_settings(h);
    if (h->subject->lattice)
        print_lattice_json(h);
    else
        print_matrix_json(h);
    if (hx_label_name(h->subject)) {
        hx_json_array(json, "columns", HX_JSON_INLINE);
        hx_json_string(json, NULL, hx_label_name(h->subject));
        for (slong v = 0; v < quantity.count; v++)
            hx_json_string(json, NULL, hx_value_name(&quantity, v).text);
        hx_json_end(json);
    }
    hx_json_array(json, "rows", HX_JSON_LINES);
}

/* That of an array of doubles in the machine's byte order: the magic string, version 1.0, the
 * length of the rest, and a dictionary that is padded so that the numbers are aligned. */
static void print_npy(hx_text *text, slong rows, slong columns)
{
    enum { TOTAL = 128, PREFIX = 10 };
    const size_t start = text->length;
    hx_text_put(text, HX_NPY_MAGIC);
    hx_text_append(text, (const char[]){1, 0, TOTAL - PREFIX, 0}, 4);
    hx_text_printf(text, "{'descr': '%cf8', 'fortran_order': False, 'shape': (%ld, %ld), }",
                   __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', rows, columns);
    hx_text_repeat(text, ' ', TOTAL - 1 - (slong)(text->length - start));
    hx_text_char(text, '\n');
}

hamexp_status hx_make_header(hx_table *table, hx_sink *sink, void *data, hamexp_context *ctx)
{
    const hx_table_shape shape = hx_shape_of(table);
    header h = {.table = table, .subject = table->subject, .sink = sink, .data = data, .ctx = ctx};
    h.json.text = &h.text;
    if (hx_has_comments(table))
        print_comments(&h);
    else if (table->format == HX_CSV && shape.labels > 0)
        print_csv(&h);
    else if (table->format == HX_JSON)
        print_json(&h);
    else if (table->format == HX_NPY)
        print_npy(&h.text, shape.rows, shape.labels + shape.width);
    if (!h.status)
        h.status = sink(&h.text, data, ctx);
    hx_text_clear(&h.text);
    return h.status;
}
