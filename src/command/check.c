/* The public calls that check a code's results: in a file, as bytes, or as an array. */
#include "command/command.h"

#include "core/guard.h"
#include "hunt/case.h"
#include "judge/array.h"
#include "judge/report.h"
#include "read/npy.h"
#include "results/rows.h"
#include "table/stored.h"
#include "tau/file.h"

#include <math.h>
#include <sys/stat.h>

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
                              .by_grade = options->required || !has_limit,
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

/* M and the x_k, which the layout tells apart. */
static bool is_plain(const hamexp_function *function)
{
    return function == hx_default_function || function == hx_default_function->guess;
}

/* The rows of two functions may be as wide, so a header must agree with what is asked. */
static hamexp_status read_any_header(results_file *file, const hamexp_function *asked)
{
    hx_source *source = &file->source;
    file->has_header = !source->status && hx_starts_table(source);
    if (!file->has_header)
        return source->status;
    const hamexp_status status = hx_read_header(&file->header, source, HX_FOR_PROBLEM);
    const hamexp_function *stored = status ? asked : file->header.subject->function;
    if (stored == asked || (is_plain(stored) && is_plain(asked)))
        return status;
    if (asked->option)
        return hx_fail(source->ctx, HAMEXP_BAD_INPUT, "%s: holds no state, though --apply is given",
                       source->name);
    if (stored->option)
        return hx_fail(source->ctx, HAMEXP_BAD_INPUT,
                       "%s: holds a state; give the file of psi(0) with --apply", source->name);
    return hx_fail(source->ctx, HAMEXP_BAD_INPUT, "%s: holds %s; say so with --kind %s",
                   source->name, stored->words, stored->name);
}

/* --apply says what the results are, whether --kind is that of M or of the x_k. */
static const hamexp_function *asked_function(const hamexp_options *options)
{
    const hamexp_function *kind = hamexp_options_kind(options);
    return options->apply && is_plain(kind) ? hx_function_variant(hx_default_function, "apply")
                                            : kind;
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
    return file->has_header ? file->header.places.input : hx_input_of(format);
}

/* A pipe cannot be looked at before it is read. */
static bool holds_floats(const char *path)
{
    struct stat info;
    if (stat(path, &info) != 0 || !S_ISREG(info.st_mode))
        return false;
    hx_source source;
    const hamexp_status status = hx_source_open(&source, path, NULL);
    const bool holds = !status && hx_npy_is_single(&source);
    hx_source_close(&source, status);
    return holds;
}

static bool differ(const hamexp_matrix *a, const hamexp_matrix *b)
{
    return !fmpq_mat_equal(a->re, b->re) || !fmpq_mat_equal(a->im, b->im);
}

static void note_other_problem(const results_file *file, const hamexp_subject *subject,
                               const char *matrix_path, hamexp_context *ctx)
{
    const hamexp_subject *stored = file->header.subject;
    if (differ(subject->matrix, stored->matrix))
        hx_note(ctx, "%s: its header has another matrix than %s gives with these options",
                file->source.name, matrix_path);
    if (subject->operand && differ(subject->operand, stored->operand))
        hx_note(ctx, "%s: its header has another %s than these options give", file->source.name,
                subject->function->operand->symbol);
    if (subject->function->has_index && subject->index != stored->index)
        hx_note(ctx, "%s: its header has the index %ld; give that with --index", file->source.name,
                stored->index);
}

static hamexp_status judge_file(hamexp_report *report, results_file *file, const char *matrix_path,
                                const hamexp_options *given, hamexp_context *ctx)
{
    hamexp_options options = *given;
    const hamexp_ieee format = find_format(file, given);
    if (options.input == HX_INPUT_UNSET)
        options.input = stated_input(file, format);
    hx_task task = {.form = options.form, .format = format, .input = options.input};
    hamexp_status status = HAMEXP_OK;
    hamexp_subject *subject = NULL;
    hx_taus taus;
    hx_taus_init(&taus);
    taus.input = options.input;
    if (options.tau) {
        status = hx_taus_load(&taus, options.tau, ctx);
        task.taus = &taus;
    } else if (file->has_header && options.input == stated_input(file, format)) {
        task.taus = &file->header.places;
    }
    if (!status)
        status =
            hamexp_subject_read(&subject, asked_function(&options), matrix_path, &options, ctx);
    if (!status) {
        if (file->has_header)
            note_other_problem(file, subject, matrix_path, ctx);
        if (format == HAMEXP_BINARY32 && !given->working_format && !file->has_header &&
            !holds_floats(matrix_path))
            hx_note(ctx,
                    "%s: holds floats, so the code is judged in single precision; if it "
                    "works in doubles, save its results as those, or add --precision binary64",
                    file->source.name);
        bool is_ours = false;
        report->tau_may_be_short = !file->has_header;
        task.subject = subject;
        task.guess = options.kind ? NULL : subject->function->guess;
        status = hx_judge_rows(report, &is_ours, &task, &file->source);
    }
    hx_taus_clear(&taus);
    hamexp_subject_free(subject);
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
    if (hx_require_working_format(options, ctx))
        return HAMEXP_BAD_INPUT;
    if (hamexp_function_takes_lattice(hamexp_options_kind(options)))
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--kind: a beam line is judged by 'hamexp line --check'");
    hx_guard guard;
    hx_enter(&guard);
    hamexp_report *result = new_report(hx_options(options));
    results_file file = {.has_header = false};
    hx_source_open(&file.source, results_path, ctx);
    hamexp_status status = read_any_header(&file, asked_function(hx_options(options)));
    if (!status)
        status = judge_file(result, &file, matrix_path, hx_options(options), ctx);
    status = close_results(&file, status);
    return hx_leave(&guard, deliver(report, result, status, ctx));
}

static bool are_taus(const double *taus, size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (!taus || !isfinite(taus[k]))
            return false;
    return true;
}

static bool are_results(const hamexp_subject *subject, const double *values, const double *taus,
                        size_t count)
{
    if (subject->lattice)
        return !taus && count == hamexp_subject_places(subject);
    return values && count > 0 && are_taus(taus, count);
}

static hamexp_status check_array(hamexp_report *report, const hamexp_subject *subject,
                                 hx_array_of_rows rows, const hamexp_options *options,
                                 hamexp_context *ctx)
{
    const hx_question question = {
        .subject = subject, .form = options->form, .format = hx_working_format(options)};
    if (!rows.values) {
        const hamexp_lattice *lattice = subject->lattice;
        if (lattice->claims.obstacle)
            return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s: %s", lattice->source,
                           lattice->claims.obstacle);
        rows.values = lattice->claims.values;
        rows.digits = lattice->claims.digits;
        rows.decimals = lattice->claims.decimals;
    }
    return hx_judge_array(report, &question, &rows, ctx);
}

hamexp_status hamexp_subject_check(hamexp_report **report, const hamexp_subject *subject,
                                   const double *values, const double *taus, size_t count,
                                   const hamexp_options *options, hamexp_context *ctx)
{
    if (report)
        *report = NULL;
    hx_guard guard;
    hx_enter(&guard);
    if (!report || !subject || !are_results(subject, values, taus, count))
        return hx_leave(&guard, hx_misuse(ctx, __func__));
    if (hx_require_working_format(options, ctx))
        return hx_leave(&guard, HAMEXP_BAD_INPUT);
    hamexp_report *result = new_report(hx_options(options));
    const hx_array_of_rows rows = {.values = values, .taus = taus, .count = (slong)count};
    const hamexp_status status = check_array(result, subject, rows, hx_options(options), ctx);
    return hx_leave(&guard, deliver(report, result, status, ctx));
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
    hx_source_open_memory(&file.source, bytes, name, ctx);
    hamexp_status status = read_any_header(&file, task->subject->function);
    if (!status) {
        task->format = find_format(&file, options);
        status = hx_judge_rows(report, &is_ours, task, &file.source);
    }
    status = close_results(&file, status);
    return status == HAMEXP_LIMIT && !is_ours ? HAMEXP_BAD_INPUT : status;
}

/* They are laid out as any matrix of that order may be. */
static hamexp_status read_element_answer(double *values, const char *bytes, size_t size,
                                         const char *name, hamexp_context *ctx)
{
    const double tau = 1;
    hamexp_matrix *shape = hx_matrix_new(HX_COORDINATES, HX_COORDINATES);
    const hamexp_subject subject = {.function = hx_default_function, .matrix = shape};
    const hamexp_status status = hx_read_answer(values, &subject, &tau, 1, bytes, size, name, ctx);
    if (status == HAMEXP_BAD_INPUT)
        hx_locate(ctx, "expected the %ld entries of a matrix", HX_MAP_ENTRIES);
    hamexp_matrix_free(shape);
    return status;
}

static hamexp_status check_element_bytes(hamexp_report **report, const hamexp_subject *subject,
                                         const char *bytes, size_t size, const char *name,
                                         const hamexp_options *options, hamexp_context *ctx)
{
    double values[HX_MAP_ENTRIES];
    const hamexp_status status = read_element_answer(values, bytes, size, name, ctx);
    return status ? status : hamexp_subject_check(report, subject, values, NULL, 1, options, ctx);
}

hamexp_status hamexp_subject_check_bytes(hamexp_report **report, const hamexp_subject *subject,
                                         const char *bytes, size_t size, const char *name,
                                         const double *taus, size_t count,
                                         const hamexp_options *options, hamexp_context *ctx)
{
    if (report)
        *report = NULL;
    hx_guard guard;
    hx_enter(&guard);
    if (!report || !subject || hamexp_subject_places(subject) > 1 || (!bytes && size > 0) ||
        !name || !are_taus(taus, count))
        return hx_leave(&guard, hx_misuse(ctx, __func__));
    if (subject->lattice)
        return hx_leave(&guard,
                        check_element_bytes(report, subject, bytes, size, name, options, ctx));
    if (hx_require_working_format(options, ctx))
        return hx_leave(&guard, HAMEXP_BAD_INPUT);
    hamexp_report *result = new_report(hx_options(options));
    hx_taus list;
    hx_taus_init(&list);
    hx_task task = {
        .subject = subject, .form = hx_options(options)->form, .taus = count > 0 ? &list : NULL};
    hamexp_status status = list_taus(&list, taus, count, ctx);
    if (!status)
        status = judge_bytes(result, &task, (hx_span){bytes, size}, name, hx_options(options), ctx);
    hx_taus_clear(&list);
    return hx_leave(&guard, deliver(report, result, status, ctx));
}

hamexp_status hx_read_answer(double *values, const hamexp_subject *subject, const double *taus,
                             slong count, const char *bytes, size_t size, const char *name,
                             hamexp_context *ctx)
{
    hx_guard guard;
    hx_enter(&guard);
    hx_taus list;
    hx_taus_init(&list);
    const hx_task task = {.subject = subject, .format = HAMEXP_BINARY64, .taus = &list};
    results_file file = {.has_header = false};
    hx_source_open_memory(&file.source, (hx_span){bytes, size}, name, ctx);
    hamexp_status status = read_any_header(&file, subject->function);
    if (!status)
        status = list_taus(&list, taus, (size_t)count, ctx);
    if (!status)
        status = hx_read_records(values, &task, &file.source);
    status = close_results(&file, status);
    hx_taus_clear(&list);
    return hx_leave(&guard, status == HAMEXP_LIMIT ? HAMEXP_BAD_INPUT : status);
}

hamexp_status hamexp_case_read(hamexp_case *problem, const char *bytes, size_t size,
                               const char *name, hamexp_context *ctx)
{
    if (!problem || (!bytes && size > 0) || !name)
        return hx_misuse(ctx, __func__);
    if (problem->subject->lattice)
        return read_element_answer(problem->values, bytes, size, name, ctx);
    return hx_read_answer(problem->values, problem->subject, problem->taus, problem->count, bytes,
                          size, name, ctx);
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
    return hx_leave(&guard, hx_text_finish(&text, stream, HAMEXP_OK, ctx));
}
