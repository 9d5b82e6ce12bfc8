#include "cli/runner/worker.h"

#include "cli/runner/input.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The rows of a job take about as many bytes as its matrix times its number of tau.  A code may
 * print this many times that, and this much besides: rough choices, which only stop one that has
 * run away. */
#define NUMBER_BYTES 24
#define OUTPUT_FACTOR 20
#define OUTPUT_ALLOWANCE ((size_t)64 << 20)

/* Rough choices: what a persistent code gets beyond the time limit to start and read its first
 * line, and what it gets to end once its input has ended. */
#define START_SECONDS 10
#define END_SECONDS 1

/* How often to look for what no pipe announces, if it is expected at once, and if not.  Rough
 * choices, by which a job may be lengthened. */
#define SOON_MILLISECONDS 1
#define LATER_MILLISECONDS 50

/* The most of a line that a message quotes. */
#define QUOTED_BYTES 60

#define WORD_ENDS " \t\r,"

enum { MATRIX_FILE, TAU_FILE, OPERAND_FILE };

static int quoted_length(const char *line)
{
    const size_t length = strcspn(line, "\r\n");
    return length < QUOTED_BYTES ? (int)length : QUOTED_BYTES;
}

/* The first line that is neither blank nor a comment, or the end of the text. */
static const char *first_row(const char *text)
{
    text += strspn(text, " \t\r\n");
    while (*text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\r\n");
    }
    return text;
}

/* Returns the code's standard error since the last call, without blank lines at the end. */
static char *take_errors(worker *w)
{
    capture *errors = &w->code.errors;
    const char *text = errors->text, *line_end = strchr(text, '\n');
    if (errors->total > errors->size && line_end && line_end[1]) /* the first line is cut */
        text = line_end + 1;
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        length--;
    char *copy = format("%.*s", (int)length, text);
    capture_drop(errors, errors->size);
    errors->total = 0;
    return copy;
}

static answer take_answer(worker *w)
{
    capture *printed = &w->code.output;
    const answer a = {.index = w->index,
                      .rows = w->rows,
                      .output = resize(NULL, printed->size + 1),
                      .errors = take_errors(w),
                      .size = printed->size,
                      .seconds = seconds_now() - w->started};
    memcpy(a.output, printed->text, printed->size + 1);
    capture_drop(printed, printed->size);
    return a;
}

static void answer_clear(answer *a)
{
    free(a->output);
    free(a->errors);
    *a = (answer){0};
}

/* Gives the answer, if there is one, to the handler, and frees it and the failure. */
static hamexp_status hand_on(crew *c, answer *a, char *failure, bool timed_out)
{
    hamexp_status status = HAMEXP_OK;
    if (a->output) {
        const char *line_end = strrchr(a->errors, '\n');
        const job_result result = {.failure = failure,
                                   .output = a->output,
                                   .size = a->size,
                                   .errors = a->errors,
                                   .last_error = line_end ? line_end + 1 : a->errors,
                                   .timed_out = timed_out,
                                   .seconds = a->seconds};
        if (failure)
            c->failed++;
        else
            c->answered++;
        if (timed_out)
            c->timed_out++;
        status = c->handle(a->index, &result, c->data);
    }
    answer_clear(a);
    free(failure);
    return status;
}

hamexp_status worker_release(worker *w)
{
    return hand_on(w->crew, &w->held, NULL, false);
}

static void forget_job(worker *w)
{
    scratch_close(w->files + MATRIX_FILE);
    scratch_close(w->files + TAU_FILE);
    scratch_close(w->files + OPERAND_FILE);
    free(w->input);
    w->input = NULL;
    w->state = WORKER_IDLE;
}

/* Ends the job and the process.  Takes over the failure, which may be NULL. */
static hamexp_status finish(worker *w, char *failure, bool timed_out)
{
    answer a = take_answer(w);
    process_clear(&w->code);
    forget_job(w);
    return hand_on(w->crew, &a, failure, timed_out);
}

static bool has_run_away(const worker *w)
{
    return w->code.output.size > w->most_output || w->code.errors.total > w->most_output;
}

static hamexp_status stop_runaway(worker *w)
{
    return finish(
        w, format("the command was stopped at the limit of %zu bytes of output", w->most_output),
        false);
}

/* The shell reads the user's command, and gets the names of any files as arguments. */
static hamexp_status start_code(worker *w)
{
    char shell[] = "/bin/sh", option[] = "-c";
    char *arguments[] = {shell,
                         option,
                         w->crew->script,
                         shell,
                         w->files[MATRIX_FILE].path,
                         w->files[TAU_FILE].path,
                         w->files[OPERAND_FILE].path,
                         NULL};
    w->is_fresh = true;
    return process_start(&w->code, arguments, w->crew->persistent);
}

static void enter(worker *w, worker_state state, double seconds)
{
    w->state = state;
    w->deadline = seconds_now() + seconds;
}

static hamexp_status write_scratch(scratch *file, const char *label,
                                   void (*print)(FILE *, const job *), const job *j)
{
    const hamexp_status status = scratch_open(file, label);
    if (status)
        return status;
    print(file->stream, j);
    if (!flush(file->stream))
        return fail(HAMEXP_BAD_OUTPUT, "%s: cannot write: %s", file->path, strerror(errno));
    return HAMEXP_OK;
}

static hamexp_status begin_with_files(worker *w, const job *j)
{
    hamexp_status status =
        j->element ? write_scratch(w->files + MATRIX_FILE, "element", print_job, j)
                   : write_scratch(w->files + MATRIX_FILE, "matrix", print_job_matrix, j);
    if (!status && !j->element)
        status = write_scratch(w->files + TAU_FILE, "tau", print_job_taus, j);
    if (!status && j->operand)
        status = write_scratch(w->files + OPERAND_FILE, "operand", print_job_operand, j);
    if (!status)
        status = start_code(w);
    enter(w, WORKER_RUNNING, w->crew->seconds);
    return status;
}

static hamexp_status step_running(worker *w, bool has_ended, bool is_late)
{
    char why[CLI_REASON_SIZE];
    if (has_run_away(w))
        return stop_runaway(w);
    if (has_ended && process_stop(&w->code, why, sizeof why))
        return finish(w, NULL, false);
    if (has_ended)
        return finish(w, format("the command %s", why), false);
    if (is_late)
        return finish(
            w, format("the command was stopped at the time limit of %g s", w->crew->seconds), true);
    return HAMEXP_OK;
}

/* Sends the line "N K" or an element's keyword, to a new process if none runs. */
static hamexp_status announce(worker *w)
{
    double seconds = w->crew->seconds;
    if (!w->code.pid) {
        const hamexp_status status = start_code(w);
        if (status)
            return status;
        seconds += START_SECONDS;
    }
    w->sent =
        process_send(&w->code, w->input, strcspn(w->input, w->row_words > 0 ? " " : "\n") + 1);
    enter(w, WORKER_ANNOUNCING, seconds);
    return HAMEXP_OK;
}

hamexp_status worker_begin(worker *w, size_t index, const job *j)
{
    w->index = index;
    const size_t numbers =
        j->element ? HAMEXP_MAP_SIZE : j->order * (j->order + j->columns) * j->parts * j->count;
    w->rows = j->element ? 1 : j->count;
    w->row_words = j->element ? HAMEXP_MAP_SIZE : 0;
    w->words_seen = 0;
    w->most_output = OUTPUT_ALLOWANCE + numbers * NUMBER_BYTES * OUTPUT_FACTOR;
    w->scanned = 0;
    w->rows_seen = 0;
    w->started = seconds_now();
    if (!w->crew->persistent)
        return begin_with_files(w, j);
    FILE *stream = checked(open_memstream(&w->input, &w->input_size));
    print_job(stream, j);
    if (fclose(stream) != 0)
        checked(NULL);
    return announce(w);
}

static void note_banner(crew *c, const char *line)
{
    if (!c->noted_banner)
        fail(HAMEXP_OK,
             "note: the command starts with a banner, '%.*s', which is passed over; print it on "
             "standard error",
             quoted_length(line), line);
    c->noted_banner = true;
}

/* Ends a process that has answered.  What it printed since then counts against that answer. */
static hamexp_status retire(worker *w)
{
    const char *row = first_row(w->code.output.text);
    char *failure = NULL;
    if (*row)
        failure = format("the command printed too much: after its row for each tau came '%.*s'",
                         quoted_length(row), row);
    if (failure && !w->held.output && !w->crew->noted_late_rows) {
        print_note(failure, NULL);
        w->crew->noted_late_rows = true;
    }
    process_clear(&w->code);
    return hand_on(w->crew, &w->held, failure, false);
}

static hamexp_status fail_at_end(worker *w, const char *when)
{
    char why[CLI_REASON_SIZE];
    process_stop(&w->code, why, sizeof why);
    return finish(w, format("the command %s %s", why, when), false);
}

static hamexp_status step_announcing(worker *w, bool has_ended, bool is_late, bool has_read)
{
    capture *printed = &w->code.output;
    const char *row = first_row(printed->text);
    if (!w->is_fresh && (*row || has_ended || (is_late && !has_read) || has_run_away(w))) {
        const hamexp_status status = retire(w);
        return status ? status : announce(w);
    }
    if (has_run_away(w))
        return stop_runaway(w);
    if (has_ended)
        return fail_at_end(w, has_read ? "before it answered" : "without reading its input");
    if (has_read) {
        if (*row)
            note_banner(w->crew, row);
        capture_drop(printed, printed->size);
        enter(w, WORKER_ANSWERING, w->crew->seconds);
        w->started = seconds_now();
        w->sent += process_send(&w->code, w->input + w->sent, w->input_size - w->sent);
        return worker_release(w);
    }
    if (is_late)
        return finish(w,
                      format("the command did not read its standard input within the time limit "
                             "of %g s, and %d s more to start",
                             w->crew->seconds, START_SECONDS),
                      true);
    return HAMEXP_OK;
}

/* Whether the line starts with a word, and that is not how some language spells a number. */
static bool is_prose(const char *line)
{
    char *end = NULL;
    (void)strtod(line, &end);
    const bool is_number = end != line && !isalpha((unsigned char)*end);
    return isalpha((unsigned char)*line) && !is_number && strncmp(line, "NA ", 3) != 0;
}

/* Each line does, but for an element, whose matrix may come in lines of six. */
static bool ends_row(worker *w, const char *line, const char *end)
{
    enum { IN_A_LINE = 6 };
    if (w->row_words == 0)
        return true;
    size_t words = 0;
    for (line += strspn(line, WORD_ENDS); line < end; line += strspn(line, WORD_ENDS)) {
        line += strcspn(line, WORD_ENDS "\n");
        words++;
        if (!*line)
            break;
    }
    w->words_seen += words;
    return words != IN_A_LINE || w->words_seen >= w->row_words;
}

/* Counts the new whole lines.  A banner that was not flushed comes out with the first answer. */
static void count_rows(worker *w)
{
    capture *printed = &w->code.output;
    while (true) {
        const char *line = printed->text + w->scanned;
        const char *end = memchr(line, '\n', printed->size - w->scanned);
        if (!end)
            return;
        w->scanned = (size_t)(end - printed->text) + 1;
        line += strspn(line, " \t\r");
        if (line == end || *line == '#')
            continue;
        if (w->is_fresh && w->rows_seen == 0 && is_prose(line)) {
            note_banner(w->crew, line);
            capture_drop(printed, w->scanned);
            w->scanned = 0;
        } else if (ends_row(w, line, end)) {
            w->rows_seen++;
        }
    }
}

/* A code that reads number by number may leave the last line end in the pipe. */
static bool has_input_left(const worker *w)
{
    return w->input_size - w->sent + process_unread(&w->code) > 1;
}

static hamexp_status accept_answer(worker *w)
{
    if (w->rows_seen > w->rows)
        return finish(w,
                      format("the command printed too much: %zu lines for %zu tau, where each tau "
                             "has one%s",
                             w->rows_seen, w->rows,
                             w->is_fresh ? "" : "; some may be unflushed ones of the case before"),
                      false);
    if (has_input_left(w))
        return finish(w, format("the command answered without reading all of its input"), false);
    w->held = take_answer(w);
    w->is_fresh = false;
    forget_job(w);
    return HAMEXP_OK;
}

static hamexp_status step_answering(worker *w, bool has_ended, bool is_late)
{
    if (has_run_away(w))
        return stop_runaway(w);
    count_rows(w);
    if (w->rows_seen >= w->rows)
        return accept_answer(w);
    if (has_ended) {
        char when[CLI_REASON_SIZE];
        snprintf(when, sizeof when, "after %zu of %zu rows", w->rows_seen, w->rows);
        return fail_at_end(w, when);
    }
    if (is_late && has_input_left(w))
        return finish(w,
                      format("the command did not read all of its input within the time limit of "
                             "%g s",
                             w->crew->seconds),
                      true);
    if (is_late) {
        process_close_input(&w->code);
        enter(w, WORKER_OVERDUE, END_SECONDS);
    } else if (w->sent < w->input_size) {
        w->sent += process_send(&w->code, w->input + w->sent, w->input_size - w->sent);
    }
    return HAMEXP_OK;
}

/* `rows_seen` is still what it was at the time limit. */
static hamexp_status step_overdue(worker *w, bool has_ended, bool is_late)
{
    if (!has_ended && !is_late && !has_run_away(w))
        return HAMEXP_OK;
    const bool came_out = has_ended && w->code.output.size > w->scanned;
    const char *hint = "";
    if (came_out)
        hint = "; more came once its input was closed, so it is slow, or does not end its lines "
               "and flush after each case";
    return finish(w,
                  format("the command was stopped at the time limit of %g s, after %zu of %zu "
                         "rows%s",
                         w->crew->seconds, w->rows_seen, w->rows, hint),
                  true);
}

void worker_dismiss(worker *w)
{
    if (!w->code.pid)
        return;
    process_close_input(&w->code);
    enter(w, WORKER_LEAVING, END_SECONDS);
}

/* Words at the very end are a farewell, and no part of an answer. */
static hamexp_status step_leaving(worker *w, bool has_ended, bool is_late)
{
    capture *printed = &w->code.output;
    if (!has_ended && !is_late && !has_run_away(w))
        return HAMEXP_OK;
    if (is_prose(first_row(printed->text)))
        capture_drop(printed, printed->size);
    w->state = WORKER_IDLE;
    return retire(w);
}

hamexp_status worker_step(worker *w)
{
    if (w->state == WORKER_IDLE)
        return HAMEXP_OK;
    /* These come first, so that all that was printed before them is then received. */
    const bool is_late = seconds_now() > w->deadline;
    const bool has_ended = child_has_ended(w->code.pid);
    const bool has_read = w->state == WORKER_ANNOUNCING && process_unread(&w->code) <= 1;
    process_receive(&w->code, w->most_output);
    switch (w->state) {
    case WORKER_RUNNING:
        return step_running(w, has_ended, is_late);
    case WORKER_ANNOUNCING:
        return step_announcing(w, has_ended, is_late, has_read);
    case WORKER_ANSWERING:
        return step_answering(w, has_ended, is_late);
    case WORKER_OVERDUE:
        return step_overdue(w, has_ended, is_late);
    default:
        return step_leaving(w, has_ended, is_late);
    }
}

int worker_watch(struct pollfd watches[], const worker *w)
{
    if (w->state == WORKER_IDLE) {
        for (int i = 0; i < PROCESS_WATCHES; i++)
            watches[i] = (struct pollfd){.fd = -1};
        return LATER_MILLISECONDS;
    }
    const bool is_announcing = w->state == WORKER_ANNOUNCING;
    const bool has_more = w->state == WORKER_ANSWERING && w->sent < w->input_size;
    process_watch(watches, &w->code, has_more || (is_announcing && w->code.tells_empty));
    if (w->code.output.descriptor < 0 || (is_announcing && !w->code.tells_empty))
        return SOON_MILLISECONDS;
    return LATER_MILLISECONDS;
}

void worker_clear(worker *w)
{
    process_clear(&w->code);
    forget_job(w);
    answer_clear(&w->held);
}
