/* The public calls that check a code's results: in a file, as bytes, or as an array. */
#include "command/matrix.h"
#include "core/guard.h"
#include "core/ieee.h"
#include "judge/diagnosis.h"
#include "judge/report.h"
#include "judge/rows.h"
#include "read/npy.h"
#include "table/stored.h"
#include "tau/file.h"

#include <math.h>

/* A source of results, and the header that they have if they are a stored table. */
typedef struct {
    hx_source source;
    bool has_header;
    hx_table header;
} results_file;

static hamexp_report *new_report(const hamexp_options *options)
{
    const bool has_limit = options->ulp_limit >= 0 || options->error_limit >= 0;
    const hx_demand demand = {.ulp_limit = options->ulp_limit,
                              .error_limit = options->error_limit,
                              .by_grade = options->has_required || !has_limit,
                              .required = hx_required_grade(options)};
    return hx_report_new(&demand);
}

/* Hands a finished report over, with its verdict; or frees it after a failure. */
static hamexp_status deliver(hamexp_report **out, hamexp_report *report, hamexp_status status,
                             hamexp_context *ctx)
{
    if (status) {
        hamexp_report_free(report);
        return status;
    }
    *out = report;
    hx_diagnose(report);
    if (report->outcome != HAMEXP_FAILED)
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_DIFFERENT, "%s", hamexp_report_diagnosis(report));
}

static hamexp_status read_any_header(results_file *file)
{
    hx_source *source = &file->source;
    file->has_header = hx_starts_table(source);
    if (!file->has_header)
        return HAMEXP_OK;
    const hamexp_status status = hx_read_header(&file->header, source);
    return status == HAMEXP_DIFFERENT ? HAMEXP_BAD_INPUT : status;
}

static hamexp_status close_results(results_file *file, hamexp_status status)
{
    if (file->has_header)
        hx_table_clear(&file->header);
    return hx_source_close(&file->source, status);
}

/* The format in which the code works: as the options say, or else the results themselves. */
static hamexp_ieee find_format(results_file *file, const hamexp_options *options)
{
    if (options->working_format)
        return options->working_format;
    const bool is_single =
        file->has_header ? file->header.output == HX_BINARY32 : hx_npy_is_single(&file->source);
    return is_single ? HAMEXP_BINARY32 : HAMEXP_BINARY64;
}

/* How the results say that their input was taken.  Without a header, it was in their format. */
static hx_input stated_input(const results_file *file, hamexp_ieee format)
{
    if (file->has_header)
        return file->header.taus.input;
    return format == HAMEXP_BINARY32 ? HX_INPUT_BINARY32 : HX_INPUT_BINARY64;
}

/* A state's rows are as wide as those of the x_k, so the header must agree with the options. */
static hamexp_status require_same_kind(const results_file *file, bool has_state)
{
    if (!file->has_header || has_state == (file->header.state != NULL))
        return HAMEXP_OK;
    return hx_fail(file->source.ctx, HAMEXP_BAD_INPUT, "%s: %s", file->source.name,
                   has_state ? "holds no state, though --apply is given"
                             : "holds a state; give the file of psi(0) with --apply");
}

static hamexp_status judge_file(hamexp_report *report, results_file *file, const char *matrix_path,
                                const hamexp_options *given, hamexp_context *ctx)
{
    hamexp_options options = *given;
    const hamexp_ieee format = find_format(file, given);
    if (options.input == HX_INPUT_UNSET)
        options.input = stated_input(file, format);
    hx_task task = {.form = options.form,
                    .format = format,
                    .may_be_table = options.kind != HX_KIND_EXPM,
                    .may_be_expm = options.kind != HX_KIND_TABLE,
                    .input = options.input};
    hamexp_status status = require_same_kind(file, options.apply != NULL);
    hamexp_matrix *matrix = NULL, *state = NULL;
    hx_taus taus;
    hx_taus_init(&taus);
    taus.input = options.input;
    if (!status && options.tau) {
        status = hx_taus_load(&taus, options.tau, ctx);
        task.taus = &taus;
    } else if (file->has_header && options.input == stated_input(file, format)) {
        task.taus = &file->header.taus;
    }
    if (!status)
        status = hamexp_matrix_read(&matrix, matrix_path, &options, ctx);
    if (!status && options.apply)
        status = hx_read_file(&state, options.apply, hx_order(matrix), &options, ctx);
    if (!status) {
        if (file->has_header && (!fmpq_mat_equal(matrix->re, file->header.matrix->re) ||
                                 !fmpq_mat_equal(matrix->im, file->header.matrix->im)))
            hx_note(ctx, "%s: its header has another matrix than %s gives with these options",
                    file->source.name, matrix_path);
        bool is_ours = false;
        task.matrix = matrix;
        task.state = state;
        status = hx_judge_rows(report, &is_ours, &task, &file->source);
    }
    hx_taus_clear(&taus);
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(state);
    return status;
}

hamexp_status hamexp_check(hamexp_report **report, const char *matrix_path,
                           const char *results_path, const hamexp_options *options,
                           hamexp_context *ctx)
{
    if (report)
        *report = NULL;
    if (!report || !matrix_path || !results_path)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    hamexp_report *result = new_report(hx_options(options));
    results_file file = {.has_header = false};
    hamexp_status status = hx_source_open(&file.source, results_path, ctx);
    if (!status)
        status = read_any_header(&file);
    if (!status)
        status = judge_file(result, &file, matrix_path, hx_options(options), ctx);
    status = close_results(&file, status);
    return hx_leave(&guard, deliver(report, result, status, ctx));
}

/* Whether the arguments that say what was to be computed are sound. */
static bool is_problem(const hamexp_matrix *matrix, hamexp_quantity quantity, const double *taus,
                       size_t count)
{
    if (!hx_is_square(matrix) || (count > 0 && !taus))
        return false;
    for (size_t k = 0; k < count; k++)
        if (!isfinite(taus[k]))
            return false;
    return quantity == HAMEXP_COEFFICIENTS || quantity == HAMEXP_EXPONENTIAL;
}

static hamexp_status add_arrays(hamexp_report *report, const double *values, const double *taus,
                                size_t count, hamexp_context *ctx)
{
    const size_t width = (size_t)hx_gauge_quantity(&report->gauge)->count;
    hamexp_status status = HAMEXP_OK;
    fmpq_t tau;
    fmpq_init(tau);
    for (size_t k = 0; k < count && !status; k++) {
        hx_fmpq_set_double(tau, taus[k]);
        status = hx_report_add(report, tau, values + k * width, ctx);
        if (status)
            hx_locate(ctx, "row %zu", k + 1);
    }
    fmpq_clear(tau);
    return status;
}

static hamexp_status check_arrays(hamexp_report **report, hx_question question,
                                  const double *values, const double *taus, size_t count,
                                  const hamexp_options *options, hamexp_context *ctx)
{
    hamexp_report *result = new_report(options);
    question.form = options->form;
    question.format = hx_working_format(options);
    hamexp_status status = hx_gauge_init(&result->gauge, &question, ctx);
    if (!status)
        status = add_arrays(result, values, taus, count, ctx);
    if (!status)
        status = hx_report_finish(result, ctx);
    return deliver(report, result, status, ctx);
}

hamexp_status hamexp_check_doubles(hamexp_report **report, const hamexp_matrix *matrix,
                                   hamexp_quantity quantity, const double *values,
                                   const double *taus, size_t count, const hamexp_options *options,
                                   hamexp_context *ctx)
{
    if (report)
        *report = NULL;
    hx_guard guard;
    hx_enter(&guard);
    if (!report || !values || count == 0 || !is_problem(matrix, quantity, taus, count))
        return hx_leave(&guard, hx_misuse(ctx, __func__));
    const hx_question question = {.matrix = matrix, .quantity = quantity};
    return hx_leave(&guard,
                    check_arrays(report, question, values, taus, count, hx_options(options), ctx));
}

hamexp_status hamexp_check_state_doubles(hamexp_report **report, const hamexp_matrix *matrix,
                                         const hamexp_matrix *state, const double *values,
                                         const double *taus, size_t count,
                                         const hamexp_options *options, hamexp_context *ctx)
{
    const hx_question question = {.matrix = matrix, .quantity = HAMEXP_EXPONENTIAL, .state = state};
    if (report)
        *report = NULL;
    hx_guard guard;
    hx_enter(&guard);
    if (!report || !state || !values || count == 0 ||
        !is_problem(matrix, question.quantity, taus, count))
        return hx_leave(&guard, hx_misuse(ctx, __func__));
    return hx_leave(&guard,
                    check_arrays(report, question, values, taus, count, hx_options(options), ctx));
}

static hamexp_status list_taus(hx_taus *list, const double *taus, size_t count, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    for (size_t k = 0; k < count && !status; k++)
        status = hx_taus_add_double(list, taus[k], ctx);
    return status ? status : hx_taus_rewind(list, ctx);
}

/* A limit that only these bytes run into makes them bad input. */
static hamexp_status judge_bytes(hamexp_report *report, hx_task *task, hx_span bytes,
                                 const char *name, const hamexp_options *options,
                                 hamexp_context *ctx)
{
    results_file file = {.has_header = false};
    bool is_ours = false;
    hamexp_status status = hx_source_open_memory(&file.source, bytes, name, ctx);
    if (!status)
        status = read_any_header(&file);
    if (!status)
        status = require_same_kind(&file, false);
    if (!status) {
        task->format = find_format(&file, options);
        status = hx_judge_rows(report, &is_ours, task, &file.source);
    }
    status = close_results(&file, status);
    return status == HAMEXP_LIMIT && !is_ours ? HAMEXP_BAD_INPUT : status;
}

hamexp_status hamexp_check_bytes(hamexp_report **report, const hamexp_matrix *matrix,
                                 hamexp_quantity quantity, const char *bytes, size_t size,
                                 const char *name, const double *taus, size_t count,
                                 const hamexp_options *options, hamexp_context *ctx)
{
    if (report)
        *report = NULL;
    hx_guard guard;
    hx_enter(&guard);
    if (!report || (!bytes && size > 0) || !name || !is_problem(matrix, quantity, taus, count))
        return hx_leave(&guard, hx_misuse(ctx, __func__));
    hamexp_report *result = new_report(hx_options(options));
    hx_taus list;
    hx_taus_init(&list);
    hx_task task = {.matrix = matrix,
                    .form = hx_options(options)->form,
                    .may_be_table = quantity == HAMEXP_COEFFICIENTS,
                    .may_be_expm = quantity == HAMEXP_EXPONENTIAL,
                    .taus = count > 0 ? &list : NULL};
    hamexp_status status = list_taus(&list, taus, count, ctx);
    if (!status)
        status = judge_bytes(result, &task, (hx_span){bytes, size}, name, hx_options(options), ctx);
    hx_taus_clear(&list);
    return hx_leave(&guard, deliver(report, result, status, ctx));
}

static hamexp_status read_record(double *values, const hx_task *task, hx_span bytes,
                                 const char *name, hamexp_context *ctx)
{
    results_file file = {.has_header = false};
    hamexp_status status = hx_source_open_memory(&file.source, bytes, name, ctx);
    if (!status)
        status = read_any_header(&file);
    if (!status)
        status = require_same_kind(&file, false);
    if (!status)
        status = hx_read_record(values, task, &file.source);
    status = close_results(&file, status);
    return status == HAMEXP_LIMIT ? HAMEXP_BAD_INPUT : status;
}

hamexp_status hamexp_trial_read(const hamexp_trial *trial, const char *bytes, size_t size,
                                const char *name, hamexp_context *ctx)
{
    if (!trial || !trial->values || !isfinite(trial->tau) || (!bytes && size > 0) || !name)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    hx_taus list;
    hx_taus_init(&list);
    hamexp_matrix *matrix = NULL; /* only its order matters */
    hamexp_status status = hamexp_matrix_new(&matrix, trial->order, trial->order, ctx);
    const hx_task task = {
        .matrix = matrix, .format = HAMEXP_BINARY64, .may_be_expm = true, .taus = &list};
    if (!status)
        status = list_taus(&list, &trial->tau, 1, ctx);
    if (!status)
        status = read_record(trial->values, &task, (hx_span){bytes, size}, name, ctx);
    hamexp_matrix_free(matrix);
    hx_taus_clear(&list);
    return hx_leave(&guard, status);
}

hamexp_status hamexp_report_write(FILE *stream, const hamexp_report *report,
                                  const hamexp_options *options, hamexp_context *ctx)
{
    if (!stream || !report)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_text text = {0};
    hx_enter(&guard);
    if (hx_options(options)->json)
        hx_print_report_json(&text, report);
    else
        hx_print_report(&text, report);
    const hamexp_status status = hx_text_write(&text, stream, ctx);
    hx_text_clear(&text);
    return hx_leave(&guard, status);
}
