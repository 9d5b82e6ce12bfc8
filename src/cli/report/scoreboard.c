/* The outcomes of a suite for the terminal.  Scripts read the table, so it stays at the end, and
 * its first five columns stay in place. */
#include "cli/report/score.h"

#include <string.h>

/* Of each family, so that the scoreboard of a bad code still fits a screen or two. */
#define FAILURES_SHOWN 3

#define FAMILY_WIDTH 18

/* The two columns of the worst error, with the space before each. */
#define WORST_WIDTH 28

/* No control character reaches the terminal; a line break becomes `line_break`. */
static void print_plain(FILE *stream, const char *text, const char *line_break)
{
    for (; *text; text++) {
        if (*text == '\n')
            fputs(line_break, stream);
        else if (*text == '\t')
            fputc(' ', stream);
        else
            fputc((unsigned char)*text < ' ' ? '?' : *text, stream);
    }
}

static void print_failure(FILE *stream, const outcome *c, bool in_full)
{
    fputs("FAIL ", stream);
    print_plain(stream, c->name, "?");
    fputs(": ", stream);
    print_plain(stream, in_full ? c->message : c->details, "?");
    if (in_full && *c->stderr_end) {
        fputs("\n     stderr: ", stream);
        print_plain(stream, c->stderr_end, "\n             ");
    }
    if (in_full) {
        fputs("\n     repeat: ", stream);
        print_plain(stream, c->repeat, "\n");
    }
    fputc('\n', stream);
}

/* Against a baseline each failure is news, and so each is named. */
static void print_failures(FILE *stream, const scores *s, size_t first)
{
    const tally t = tally_family(s, first);
    size_t shown = 0;
    for (const outcome *c = s->cases + first; c < s->cases + first + t.count; c++) {
        if (c->result != CASE_FAILED || (shown >= FAILURES_SHOWN && !s->baseline))
            continue;
        print_failure(stream, c, shown < FAILURES_SHOWN);
        shown++;
    }
    if (t.failed > shown)
        fprintf(stream, "     and %zu more in this family\n", t.failed - shown);
}

static void print_old_failures(FILE *stream, const scores *s)
{
    for (const outcome *c = s->cases; c < s->cases + s->count; c++) {
        if (c->result != CASE_KNOWN && !c->mended)
            continue;
        fputs(c->mended ? "MENDED " : "KNOWN ", stream);
        print_plain(stream, c->name, "?");
        fputc('\n', stream);
    }
}

static void print_summary(FILE *stream, const scores *s)
{
    fprintf(stream, "%-*s %s, in %s", FAMILY_WIDTH, "Verdict", verdict_name(s->verdict),
            precision_name(s));
    if (s->required)
        fprintf(stream, ", with the grade %s required", s->required);
    fprintf(stream, "\n%-*s", FAMILY_WIDTH, "Grades");
    for (hamexp_grade grade = HAMEXP_ROUNDED; grade <= HAMEXP_WRONG; grade++)
        fprintf(stream, "%s %zu %s", grade == HAMEXP_ROUNDED ? "" : ",", s->total.grades[grade],
                hamexp_grade_name(grade));
    if (s->baseline)
        fprintf(stream, "\n%-*s %zu new, %zu known, %zu mended", FAMILY_WIDTH, "Failures",
                s->total.failed, s->total.known, s->total.mended);
    if (s->skipped > 0)
        fprintf(stream, "\n%-*s %zu that floats cannot hold", FAMILY_WIDTH, "Skipped", s->skipped);
    fputs("\n\n", stream);
}

static void print_row(FILE *stream, const char *name, const tally *t, const scores *s)
{
    const int length = (int)strlen(name);
    print_plain(stream, name, "?");
    fprintf(stream, "%*s %6zu %6zu", length < FAMILY_WIDTH ? FAMILY_WIDTH - length : 0, "",
            t->passed, t->failed);
    if (t->worst)
        fprintf(stream, " %12.1e %14.1e", t->worst->error, t->worst->condition);
    else if (s->total.inconclusive > 0 || s->baseline)
        fprintf(stream, "%*s", WORST_WIDTH, "");
    if (s->total.inconclusive > 0)
        fprintf(stream, " %13zu", t->inconclusive);
    if (s->baseline)
        fprintf(stream, " %6zu", t->known);
    fputc('\n', stream);
}

static void print_table(FILE *stream, const scores *s)
{
    fprintf(stream, "%-*s %6s %6s %12s %14s", FAMILY_WIDTH, "family", "passed", "failed",
            "worst error", "its condition");
    if (s->total.inconclusive > 0)
        fprintf(stream, " %13s", "inconclusive");
    if (s->baseline)
        fprintf(stream, " %6s", "known");
    fputc('\n', stream);
    for (size_t first = 0; first < s->count; first += tally_family(s, first).count) {
        const tally t = tally_family(s, first);
        print_row(stream, s->cases[first].family, &t, s);
    }
    tally total = s->total;
    total.worst = NULL;
    print_row(stream, "total", &total, s);
}

void print_scoreboard(FILE *stream, const scores *s)
{
    print_old_failures(stream, s);
    for (size_t first = 0; first < s->count; first += tally_family(s, first).count)
        print_failures(stream, s, first);
    if (gap_advice(s))
        fprintf(stream, "\n%s\n", gap_advice(s));
    if (s->total.failed + s->total.known + s->total.mended > 0)
        fputc('\n', stream);
    print_summary(stream, s);
    print_table(stream, s);
}
