#include "results/rows.h"

#include "core/ieee.h"
#include "core/print.h"
#include "results/layout.h"

#include <math.h>

/* A tau that the code printed with %g, which keeps six digits, still names its row. */
#define SAME_TAU 1e-5

/* So many rows are looked for among so many tau, to see whether rows begin with their tau.  Rough
 * choices, which matter only where rows are missing and the rest fit another layout. */
#define TELLING_ROWS 4
#define TELLING_TAUS 64

/* The records of the results under one layout, on their way into a report. */
typedef struct {
    const hx_task *task;
    hamexp_context *ctx;
    const hx_results *results;
    hamexp_report *report;
    hx_layout layout;
    slong start; /* the first cell of the first record */
    double *values;
    fmpq_t tau;
    bool tau_was_asked; /* it is the task's, and not merely what the row says */
    bool is_ours;       /* the failure */
} pairing;

static hamexp_status blame_us(pairing *p, hamexp_status status)
{
    p->is_ours = status != HAMEXP_OK;
    return status;
}

/* Once the first four fields are set. */
static hamexp_status start_pairing(pairing *p, const hx_layout *layout, slong start)
{
    const hx_task *task = p->task;
    const hamexp_subject subject = hx_subject_as(task->subject, layout->function);
    const hx_question question = {.subject = &subject,
                                  .form = task->form,
                                  .format = task->format,
                                  .is_complex = layout->is_split || p->results->is_complex};
    p->layout = *layout;
    p->start = start;
    p->values = hx_array(2 * layout->width, sizeof *p->values);
    fmpq_init(p->tau);
    hamexp_status status = hx_report_start(p->report, &question, p->ctx);
    if (!status && task->taus)
        status = hx_taus_rewind(task->taus, p->ctx);
    return blame_us(p, status);
}

static void end_pairing(pairing *p)
{
    if (!p->values)
        return;
    flint_free(p->values);
    fmpq_clear(p->tau);
}

/* Of results that are whole, with a record in each column. */
static slong column_count(const pairing *p)
{
    return (p->results->cells - p->start) / p->layout.width;
}

static slong cell_of(const pairing *p, slong record, slong j)
{
    if (p->layout.arrangement == HX_IN_COLUMNS)
        return p->start + j * column_count(p) + record;
    return p->start + record * p->layout.width + j;
}

/* Cell j of the next record. */
static slong cell_at(const pairing *p, slong j)
{
    return cell_of(p, p->report->rows, j);
}

static bool names_tau(double printed, const fmpq_t tau)
{
    const double wanted = hx_nearest_double(tau);
    return printed == wanted || fabs(printed - wanted) <= SAME_TAU * fabs(wanted);
}

/* Sets the tau of the next record.  A row that is not the one expected goes by its own. */
static hamexp_status find_tau(pairing *p)
{
    hamexp_report *report = p->report;
    hx_taus *expected = p->task->taus;
    const bool has_tau = p->layout.has_tau;
    const slong cell = cell_at(p, has_tau ? p->results->columns.tau : 0);
    const double *printed = hx_results_cell(p->results, cell);
    p->tau_was_asked = false;
    if (has_tau && printed[1] != 0)
        return hx_fail(p->ctx, HAMEXP_BAD_INPUT, "tau is not real");
    if (expected && report->rows < expected->count) {
        const hamexp_status status = hx_taus_next(p->tau, expected, p->ctx);
        if (status)
            return blame_us(p, status);
        p->tau_was_asked = !has_tau || names_tau(printed[0], p->tau);
        if (p->tau_was_asked)
            return HAMEXP_OK;
        if (report->mismatch.length == 0)
            hx_text_printf(
                &report->mismatch,
                "Row %ld should be for tau = %s, but is not: a row is missing or out of order.",
                report->rows + 1, hx_brief_of(p->tau, 17).text);
    } else if (!has_tau) {
        return hx_fail(p->ctx, HAMEXP_BAD_INPUT, "more %s than there are tau",
                       p->layout.arrangement == HX_IN_MATRICES ? "matrices" : "rows");
    }
    if (!hx_fmpq_set_double(p->tau, printed[0]))
        return hx_fail(p->ctx, HAMEXP_BAD_INPUT, "tau, the first number, is not finite");
    if (!p->results->wants_exact_tau)
        return HAMEXP_OK;
    /* A tau in the middle of a line is known only as a double; it is then a mismatch anyway. */
    const hx_results_row *row = hx_results_row_of(p->results, cell);
    if (row->start + p->results->columns.tau == cell)
        fmpq_set(p->tau, row->tau);
    return hx_round_input(p->tau, p->task->input, p->ctx);
}

static hamexp_status gather_values(pairing *p)
{
    const slong *places = p->results->columns.places;
    const bool is_named = places && p->layout.arrangement == HX_IN_ROWS;
    const slong first = p->layout.has_tau ? 1 : 0;
    const bool takes_both =
        !p->layout.is_split && hx_quantity_is_complex(hx_gauge_quantity(&p->report->gauge));
    double *value = p->values;
    for (slong j = 0; j < p->layout.width - first; j++) {
        const double *parts =
            hx_results_cell(p->results, cell_at(p, is_named ? places[j] : first + j));
        *value++ = parts[0];
        if (takes_both)
            *value++ = parts[1];
        else if (parts[1] != 0)
            return hx_fail(p->ctx, HAMEXP_BAD_INPUT,
                           "a complex number, after many that are written as real ones; write "
                           "all of them alike");
    }
    return HAMEXP_OK;
}

static hamexp_status add_record(pairing *p)
{
    const slong first = cell_at(p, 0);
    hamexp_status status = find_tau(p);
    if (!status)
        status = gather_values(p);
    if (!status) {
        status = hx_report_add(p->report, p->tau, p->values, p->ctx);
        p->is_ours = status != HAMEXP_OK && p->tau_was_asked;
    }
    return hx_results_locate(p->results, first, status);
}

/* In a text, a row counts only once it has ended, and so has shown its width. */
static bool has_record(const pairing *p)
{
    const hx_results *r = p->results;
    if (p->layout.arrangement == HX_IN_COLUMNS)
        return p->report->rows < column_count(p);
    return cell_at(p, p->layout.width) <=
           (r->shape.division == HX_BY_SIZES ? r->cells : r->whole_cells);
}

/* Sets *is_right to whether every record passes under another layout. */
static hamexp_status try_layout(bool *is_right, const pairing *taken, const hx_layout *layout)
{
    hamexp_report *report = hx_report_new(&taken->report->demand);
    pairing p = {
        .task = taken->task, .ctx = taken->ctx, .results = taken->results, .report = report};
    hamexp_status status = start_pairing(&p, layout, taken->start);
    *is_right = status == HAMEXP_OK;
    while (*is_right && has_record(&p)) {
        status = add_record(&p);
        *is_right = !status && report->passed == report->rows && report->mismatch.length == 0;
    }
    end_pairing(&p);
    hamexp_report_free(report);
    /* A guess that cannot be measured merely explains nothing. */
    return status == HAMEXP_CANCELLED ? status : HAMEXP_OK;
}

static hamexp_status find_slip(pairing *p, const hx_choice *choice)
{
    hx_text *slip = &p->report->layout_slip;
    for (slong i = 0; i < choice->other_count; i++) {
        const hx_layout *other = choice->others + i;
        bool is_right = false;
        const hamexp_status status = try_layout(&is_right, p, other);
        if (status)
            return status;
        if (!is_right)
            continue;
        hx_text_put(slip, "The values are right in another layout than the one taken: ");
        hx_describe_layout(slip, other);
        if (other->function == p->task->guess && p->layout.function != other->function)
            hx_text_printf(slip, ". Say so with --kind %s.", other->function->name);
        else
            hx_text_put(slip, ". Write a row for each tau, under hamexp's names for the columns.");
        if (p->report->mismatch.length > 0)
            hx_text_printf(&p->report->mismatch, " %s", hx_text_string(slip));
        break;
    }
    return HAMEXP_OK;
}

static hamexp_status finish(pairing *p, const hx_choice *choice)
{
    hamexp_report *report = p->report;
    const hx_taus *expected = p->task->taus;
    if (report->rows * p->layout.width != p->results->cells - p->start)
        return hx_fail(p->ctx, HAMEXP_BAD_INPUT, "%s: ends within a matrix",
                       p->results->source->name);
    if (expected && expected->count != report->rows && report->mismatch.length == 0)
        hx_text_printf(&report->mismatch, "Rows are %s: there are %ld, for %ld values of tau.",
                       report->rows < expected->count ? "missing" : "in excess", report->rows,
                       expected->count);
    hamexp_status status = hx_report_finish(report, p->ctx);
    if (!status && report->outcome == HAMEXP_FAILED)
        status = find_slip(p, choice);
    if (choice->is_doubtful || report->layout_slip.length > 0)
        hx_describe_layout(&report->layout, &p->layout);
    return blame_us(p, status);
}

/* Whether the first rows begin with tau of the task, in their order. */
static hamexp_status find_clue(hx_tau_clue *clue, pairing *p)
{
    const hx_results *r = p->results;
    hx_taus *taus = p->task->taus;
    *clue = HX_NO_ROW_TELLS;
    if (!taus)
        return HAMEXP_OK;
    const slong first = r->is_counted && r->rows > 1 ? 1 : 0;
    const slong end = FLINT_MIN(r->rows, first + FLINT_MIN(taus->count, TELLING_ROWS));
    slong row = first;
    fmpq_t tau;
    fmpq_init(tau);
    hamexp_status status = hx_taus_rewind(taus, p->ctx);
    for (slong k = 0; k < FLINT_MIN(taus->count, TELLING_TAUS) && row < end && !status; k++) {
        const slong cell = r->held_rows[row].start + FLINT_MAX(r->columns.tau, 0);
        status = hx_taus_next(tau, taus, p->ctx);
        if (!status && cell < r->cells && names_tau(hx_results_cell(r, cell)[0], tau))
            row++;
    }
    fmpq_clear(tau);
    if (row > first)
        *clue = row == end ? HX_ROWS_TELL : HX_FIRST_ROW_TELLS;
    return blame_us(p, status);
}

typedef struct {
    hx_results results;
    hx_choice choice;
    pairing pairing;
    hx_task at_one; /* the same task, for tau = 1 */
} judging;

static hamexp_status find_layout(judging *j)
{
    hx_tau_clue clue;
    const hamexp_status status = find_clue(&clue, &j->pairing);
    return status ? status : hx_choose_layout(&j->choice, &j->results, j->pairing.task, clue);
}

/* For results that tell no tau, and were given none: whether they are just one plain matrix or
 * state. One line of a matrix's values is more likely a row with its tau that has lost a number. */
static bool is_one_record(const judging *j)
{
    const hx_layout *layout = &j->choice.taken;
    const bool is_plain = layout->arrangement == HX_IN_MATRICES || j->results.has_names ||
                          layout->function->naming->indices == 1 ||
                          hx_subject_quantity(j->at_one.subject).columns == 1;
    return is_plain && !layout->has_tau && j->results.cells - j->choice.start == layout->width;
}

static hamexp_status assume_one(judging *j)
{
    pairing *p = &j->pairing;
    const hx_task *given = p->task;
    p->task = &j->at_one;
    if (find_layout(j) == HAMEXP_OK && is_one_record(j)) {
        hx_note(p->ctx, "%s: tells no tau, so it is judged for tau = 1; give another with --tau",
                j->results.source->name);
        return HAMEXP_OK;
    }
    p->task = given;
    return find_layout(j);
}

static hamexp_status choose(judging *j)
{
    pairing *p = &j->pairing;
    hamexp_status status = find_layout(j);
    if (status == HAMEXP_BAD_INPUT && !p->task->taus)
        status = assume_one(j);
    if (status || !j->choice.is_made)
        return status;
    if (j->choice.start > 0)
        hx_note(p->ctx, "%s: skipped the first row, which counts from 0, as labels",
                j->results.source->name);
    return start_pairing(p, &j->choice.taken, j->choice.start);
}

static hamexp_status take_batch(void *data)
{
    judging *j = data;
    pairing *p = &j->pairing;
    hamexp_status status = j->choice.is_made ? HAMEXP_OK : choose(j);
    if (status || !j->choice.is_made)
        return status;
    if (p->layout.arrangement != HX_IN_SEQUENCE)
        status = hx_require_even_rows(&j->results);
    while (!status && has_record(p))
        status = add_record(p);
    if (status)
        return status;
    if (j->results.has_ended)
        return finish(p, &j->choice);
    hx_results_release(&j->results, cell_at(p, 0));
    return HAMEXP_OK;
}

hamexp_status hx_judge_rows(hamexp_report *report, bool *is_ours, const hx_task *task,
                            hx_source *source)
{
    judging j = {.pairing = {.task = task, .ctx = source->ctx, .report = report}};
    j.results = (hx_results){.subject = task->subject,
                             .wants_exact_tau =
                                 task->input != HX_INPUT_UNSET && task->input != HX_INPUT_BINARY64,
                             .take_batch = take_batch,
                             .data = &j};
    j.pairing.results = &j.results;
    hx_taus one;
    hx_taus_init(&one);
    j.at_one = *task;
    j.at_one.taus = &one;
    hamexp_status status = hx_taus_add_double(&one, 1, source->ctx);
    if (!status)
        status = hx_read_results(&j.results, source);
    hx_taus_clear(&one);
    *is_ours = j.pairing.is_ours;
    end_pairing(&j.pairing);
    return status;
}

/* One record of results that have ended, for p->tau. */
static hamexp_status copy_record(const pairing *p, slong record)
{
    const hx_results *r = p->results;
    const char *name = r->source->name;
    const hx_quantity quantity = hx_subject_quantity(p->task->subject);
    const slong first = p->layout.has_tau ? 1 : 0;
    const slong cells = p->layout.is_split ? 2 : 1; /* of an entry */
    const bool is_named = r->columns.places && p->layout.arrangement == HX_IN_ROWS;
    if (p->layout.has_tau &&
        !names_tau(hx_results_cell(r, cell_of(p, record, r->columns.tau))[0], p->tau))
        return hx_fail(p->ctx, HAMEXP_BAD_INPUT, "%s: is for another tau than %s", name,
                       hx_brief_of(p->tau, 17).text);
    for (slong v = 0; v < 2 * quantity.order * quantity.columns; v++) {
        const slong j = v * cells / 2;
        const slong part = v % 2;
        const double *parts =
            hx_results_cell(r, cell_of(p, record, is_named ? r->columns.places[j] : first + j));
        const double value = parts[p->layout.is_split ? 0 : part];
        if (part < quantity.parts)
            p->values[record * quantity.count + v / 2 * quantity.parts + part] = value;
        else if (value != 0)
            return hx_fail(p->ctx, HAMEXP_BAD_INPUT, "%s: has a number that is not real", name);
    }
    return HAMEXP_OK;
}

static hamexp_status take_records(void *data)
{
    judging *j = data;
    pairing *p = &j->pairing;
    hx_taus *taus = p->task->taus;
    if (!j->results.has_ended)
        return HAMEXP_OK;
    hamexp_status status = find_layout(j);
    if (status)
        return status;
    p->layout = j->choice.taken;
    p->start = j->choice.start;
    if (j->results.cells - p->start != taus->count * p->layout.width)
        return hx_fail(p->ctx, HAMEXP_BAD_INPUT, "%s: has %ld numbers, where %s tau has %ld",
                       j->results.source->name, j->results.cells - p->start,
                       taus->count == 1 ? "one" : "each", p->layout.width);
    status = hx_taus_rewind(taus, p->ctx);
    for (slong record = 0; record < taus->count && !status; record++) {
        status = hx_taus_next(p->tau, taus, p->ctx);
        if (!status)
            status = copy_record(p, record);
    }
    return status;
}

hamexp_status hx_read_records(double *values, const hx_task *task, hx_source *source)
{
    judging j = {.pairing = {.task = task, .ctx = source->ctx}};
    j.results = (hx_results){.subject = task->subject, .take_batch = take_records, .data = &j};
    j.pairing.results = &j.results;
    j.pairing.values = values;
    fmpq_init(j.pairing.tau);
    const hamexp_status status = hx_read_results(&j.results, source);
    fmpq_clear(j.pairing.tau);
    return status;
}
