/* libFuzzer harnesses for the parsers; -DTARGET=name picks one.  Beyond crashes and leaks, each
 * holds that a refusal has a message, and that what was read survives printing and reading back. */
#include "core/print.h"
#include "read/array.h"
#include "read/matrix.h"
#include "results/rows.h"
#include "table/file.h"
#include "table/lattice.h"
#include "table/stored.h"
#include "tau/file.h"

#include <stdlib.h>
#include <string.h>

#ifndef TARGET
#define TARGET table
#endif

/* In bits.  Printing a number of 100,000 digits would take most of the fuzzer's time. */
#define LONGEST_PRINTED 4000

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static hamexp_context ctx;

static void require(bool condition)
{
    if (!condition)
        abort();
}

static bool accepted(hamexp_status status)
{
    require(status == HAMEXP_OK ||
            ((status == HAMEXP_BAD_INPUT || status == HAMEXP_LIMIT) && ctx.message[0]));
    return status == HAMEXP_OK;
}

static void read_back(const hamexp_matrix *matrix, slong i, slong j)
{
    if (hx_length(fmpq_mat_entry(matrix->re, i, j)) + hx_length(fmpq_mat_entry(matrix->im, i, j)) >
        LONGEST_PRINTED)
        return;
    hx_text text = {0};
    hx_number x;
    hx_number_init(&x);
    hx_print_entry(&text, matrix, i, j);
    require(hx_parse_number(&x, hx_span_of_text(&text), 0, NULL) == HAMEXP_OK);
    require(fmpq_equal(x.re, fmpq_mat_entry(matrix->re, i, j)) &&
            fmpq_equal(x.im, fmpq_mat_entry(matrix->im, i, j)));
    hx_number_clear(&x);
    hx_text_clear(&text);
}

void number(hx_span input)
{
    for (unsigned flags = 0; flags <= HX_DECIMAL_COMMA; flags++) {
        hx_number x;
        hx_number_init(&x);
        if (accepted(hx_parse_number(&x, input, flags, &ctx))) {
            hamexp_matrix *matrix = hx_matrix_new(1, 1);
            require(hx_is_number(input, flags));
            hx_matrix_set(matrix, 0, 0, x.re, x.is_complex ? x.im : NULL);
            read_back(matrix, 0, 0);
            hamexp_matrix_free(matrix);
        }
        hx_number_clear(&x);
    }
}

enum { SQUARE, COLUMN, TAU_LIST, RESULTS, USES };

static hamexp_status read_held(int use, hx_source *source)
{
    hamexp_matrix *matrix = NULL;
    const hamexp_status status =
        use == SQUARE ? hx_read_square(&matrix, source) : hx_read_column(&matrix, source, 2);
    if (!status) {
        require(use == SQUARE ? hx_is_square(matrix) : hx_order(matrix) == 2);
        read_back(matrix, hx_order(matrix) - 1, 0);
    }
    hamexp_matrix_free(matrix);
    return status;
}

static hamexp_status take_row(const hx_shape *so_far, void *data)
{
    (void)data;
    require(so_far->count > 0);
    return HAMEXP_OK;
}

/* A few bytes can state a billion zeros, or a range as long. */
static hamexp_status require_short(const hx_shape *shape, void *data, hamexp_context *context)
{
    (void)data;
    if ((double)shape->pages * (double)shape->rows * (double)shape->columns > 1000)
        return hx_fail(context, HAMEXP_LIMIT, "too long");
    return HAMEXP_OK;
}

static hamexp_status take_cell(const hx_cell *cell, const hx_shape *so_far, void *data)
{
    (void)so_far;
    (void)data;
    require(cell->text.length == 0 || hx_is_number(cell->text, HX_NON_FINITE));
    return HAMEXP_OK;
}

static hamexp_status read_for(int use, hx_source *source)
{
    if (use == SQUARE || use == COLUMN)
        return read_held(use, source);
    const hx_use streamed = {.require = require_short,
                             .take = take_cell,
                             .end_row = take_row,
                             .wraps = true,
                             .is_long = true,
                             .is_unchecked = use == TAU_LIST,
                             .is_output = use == RESULTS};
    hx_shape shape;
    const hamexp_status status = hx_read_array(&shape, source, &streamed);
    require(status || shape.is_ragged || shape.count == shape.pages * shape.rows * shape.columns);
    return status;
}

/* The prefix steers the input to one reader. */
static void read_matrix(const char *prefix, hx_span input)
{
    hx_text text = {0};
    hx_text_put(&text, prefix);
    hx_text_append(&text, input.data, input.length);
    for (int use = 0; use < USES; use++) {
        hx_source source;
        hamexp_status status =
            hx_source_open_memory(&source, hx_span_of_text(&text), "input", &ctx);
        if (!status)
            status = read_for(use, &source);
        accepted(hx_source_close(&source, status));
    }
    hx_text_clear(&text);
}

void table(hx_span input)
{
    read_matrix("", input);
}

void pasted(hx_span input)
{
    read_matrix(input.length % 2 ? "F = [" : "{", input);
}

void market(hx_span input)
{
    read_matrix("%%MatrixMarket matrix ", input);
}

void octave(hx_span input)
{
    read_matrix("# name: x\n# type: ", input);
}

void npy(hx_span input)
{
    read_matrix("\x93NUMPY", input);
}

/* Whether a use that streams would come to an end soon. */
static bool is_short(hx_span input)
{
    hx_source source;
    hamexp_status status = hx_source_open_memory(&source, input, "input", &ctx);
    if (!status)
        status = read_for(RESULTS, &source);
    return hx_source_close(&source, status) != HAMEXP_LIMIT;
}

static void judge(const hx_task *task, hx_span input)
{
    const hx_demand demand = {.ulp_limit = 1, .error_limit = -1};
    hamexp_report *report = hx_report_new(&demand);
    hx_source source;
    bool is_ours = false;
    hamexp_status status = hx_source_open_memory(&source, input, "input", &ctx);
    if (!status)
        status = hx_judge_rows(report, &is_ours, task, &source);
    if (accepted(hx_source_close(&source, status)) && report->outcome == HAMEXP_PASSED)
        require(report->rows > 0 && (!task->taus || report->rows == task->taus->count));
    hamexp_report_free(report);
}

/* The first byte picks the task.  The matrices are nilpotent, so that any tau costs little. */
void results(hx_span input)
{
    static const char *const matrices[] = {"0", "0 1; 0 0", "0 1i; 0 0", "0 1 0; 0 0 1; 0 0 0"};
    static const char *const lists[] = {NULL, "1", "1,2", "0,1,2"};
    if (input.length == 0 || !is_short(hx_span_after(input, 1)))
        return;
    const unsigned bits = (unsigned char)input.data[0];
    const char *text = matrices[bits % 4], *spec = lists[bits / 4 % 4];
    const unsigned kind = bits / 16 % 4; /* either, M, the x_k, or a state */
    hamexp_matrix *matrix = NULL;
    require(hamexp_matrix_parse(&matrix, text, strlen(text), "m", NULL, &ctx) == HAMEXP_OK);
    hamexp_matrix *state = hx_matrix_new(hx_order(matrix), 1);
    fmpq_one(fmpq_mat_entry(state->re, hx_order(matrix) - 1, 0));
    hx_taus list;
    hx_taus_init(&list);
    require(!spec || hx_taus_parse(&list, hx_span_of(spec), &ctx) == HAMEXP_OK);
    static const char *const names[] = {"expm", "expm", "table", "state"};
    const hamexp_subject subject = {.function = hamexp_function_find(names[kind]),
                                    .matrix = matrix,
                                    .operand = kind == 3 ? state : NULL};
    const hx_task task = {.subject = &subject,
                          .guess = kind == 0 ? subject.function->guess : NULL,
                          .format = bits & 64 ? HAMEXP_BINARY32 : HAMEXP_BINARY64,
                          .taus = spec ? &list : NULL,
                          .input = bits & 128 ? HX_INPUT_BINARY32 : HX_INPUT_UNSET};
    judge(&task, hx_span_after(input, 1));
    hx_taus_clear(&list);
    hamexp_matrix_free(state);
    hamexp_matrix_free(matrix);
}

void taus(hx_span input)
{
    for (int from_file = 0; from_file < 2; from_file++) {
        hx_taus list;
        hx_source source;
        fmpq_t tau;
        hx_taus_init(&list);
        list.input = (hx_input)(HX_INPUT_EXACT + input.length % 3);
        fmpq_init(tau);
        hamexp_status status = hx_source_open_memory(&source, input, "input", &ctx);
        if (!status)
            status = from_file ? hx_taus_read(&list, &source) : hx_taus_parse(&list, input, &ctx);
        if (accepted(hx_source_close(&source, status))) {
            require(list.count > 0 && hx_taus_rewind(&list, &ctx) == HAMEXP_OK);
            for (slong k = 0; k < FLINT_MIN(list.count, 20); k++) {
                require(hx_taus_next(tau, &list, &ctx) == HAMEXP_OK);
                require(fmpq_cmp(list.least, tau) <= 0 && fmpq_cmp(tau, list.greatest) <= 0);
            }
        }
        fmpq_clear(tau);
        hx_taus_clear(&list);
    }
}

/* The lattice file within the header of its table. */
static void print_lattice(hx_text *file, const hamexp_lattice *elements)
{
    hx_text header = {0};
    hx_print_lattice(&header, elements);
    for (hx_span rest = hx_span_of_text(&header); rest.length > 0;) {
        hx_span line = hx_span_cut(&rest, '\n');
        require(hx_span_take(&line, "# "));
        if (hx_span_take(&line, "lattice: ")) {
            hx_text_append(file, line.data, line.length);
            hx_text_char(file, '\n');
        }
    }
    hx_text_clear(&header);
}

static void read_lattice_back(const hamexp_lattice *first)
{
    hamexp_lattice *second = NULL;
    hx_text once = {0}, twice = {0};
    print_lattice(&once, first);
    require(hamexp_lattice_parse(&second, once.data, once.length, "again", NULL, &ctx) ==
            HAMEXP_OK);
    print_lattice(&twice, second);
    require(strcmp(hx_text_string(&once), hx_text_string(&twice)) == 0);
    require(first->design_count == second->design_count);
    hamexp_lattice_free(second);
    hx_text_clear(&once);
    hx_text_clear(&twice);
}

void lattice(hx_span input)
{
    hamexp_lattice *read = NULL;
    if (!accepted(hamexp_lattice_parse(&read, input.data, input.length, "input", NULL, &ctx))) {
        require(!read);
        return;
    }
    require(hamexp_lattice_count(read) > 0);
    const hx_particle *particle = &read->particle;
    if (read->longest + hx_length(particle->gamma) + hx_length(particle->pc) <= LONGEST_PRINTED)
        read_lattice_back(read);
    hamexp_lattice_free(read);

    hamexp_options *options = hamexp_options_new();
    hamexp_options_set(options, "as-drift", "WIRE,SOLENOID", NULL);
    hamexp_options_set(options, "derivative", hx_parameter_names[input.length % HX_PARAMETERS],
                       NULL);
    if (input.length % 2 == 0)
        hamexp_options_set(options, "of", "Q", NULL);
    if (accepted(hamexp_lattice_parse(&read, input.data, input.length, "input", options, &ctx)))
        accepted(hx_admit_convention(read, HX_AT, &ctx));
    hamexp_lattice_free(read);
    hamexp_options_free(options);
}

void line_table(hx_span input)
{
    hx_source source;
    hx_table stored;
    hx_source_open_memory(&source, input, "input", &ctx);
    hamexp_status status = hx_read_header(&stored, &source, HX_TO_VERIFY);
    if (!status && stored.subject->lattice)
        status = hx_verify_rows(&source, &stored);
    hx_table_clear(&stored);
    status = hx_source_close(&source, status);
    accepted(status == HAMEXP_DIFFERENT ? HAMEXP_BAD_INPUT : status);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ctx = (hamexp_context){.max_memory = 100000000};
    TARGET((hx_span){(const char *)data, size});
    return 0;
}
