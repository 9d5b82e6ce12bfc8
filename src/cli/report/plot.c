#include "cli/report/plot.h"

#include "cli/runner/child.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Errors are drawn within this range, since a logarithmic axis has no place for 0. */
#define LEAST_DRAWN 1e-18
#define MOST_DRAWN 1e30

/* The axis reaches at least this high, so that rounding errors do not fill the picture. */
#define LOWEST_TOP 1e-13

/* Each point of the tolerance costs a condition number, so its line is drawn through this many at
 * most: the worst row, and others evenly through the rest. */
#define TOLERANCE_POINTS 48

/* Rough limits, which only stop a gnuplot that has run away. */
#define GNUPLOT_SECONDS 120
#define GNUPLOT_BYTES (1LL << 32)

static const char *plot_terminal(const char *path)
{
    static const char *const terminals[][2] = {{".svg", "svg size 800,500 background 'white'"},
                                               {".png", "pngcairo size 800,500"},
                                               {".pdf", "pdfcairo"}};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; i < sizeof terminals / sizeof *terminals && ending; i++)
        if (strcasecmp(ending, terminals[i][0]) == 0)
            return terminals[i][1];
    return NULL;
}

hamexp_status require_picture_name(const char *path)
{
    if (plot_terminal(path))
        return HAMEXP_OK;
    return fail(HAMEXP_BAD_INPUT, "--plot: '%s' must end in .svg, .png or .pdf", path);
}

#define OUTCOMES (HAMEXP_UNDECIDED + 1)

/* What the axes must hold. */
typedef struct {
    bool is_line; /* then the horizontal axis is s, and never logarithmic */
    double least, most, top;
    double *taus;
    size_t count;
    bool has_outcome[OUTCOMES], has_tolerance, has_nan; /* the key names only what is drawn */
} extent;

static double drawn(double error)
{
    return fmax(fmin(error, MOST_DRAWN), LEAST_DRAWN);
}

static void write_tolerance(FILE *script, extent *axes, double x, double tolerance)
{
    fprintf(script, "%.17g %.6g\n", x, drawn(tolerance));
    axes->has_tolerance = true;
    axes->top = fmax(axes->top, 3 * drawn(tolerance));
}

/* Columns: tau, the error, whether it is infinite, and the outcome. */
static void write_errors(FILE *script, extent *axes, const hamexp_report *result)
{
    double tau = 0, error = 0;
    fputs("$errors << END\n", script);
    for (size_t i = 0; hamexp_report_point(&tau, &error, result, i); i++) {
        const hamexp_outcome outcome = hamexp_report_point_outcome(result, i);
        if (!isfinite(tau))
            continue;
        fprintf(script, "%.17g %.6g %d %d\n", tau, drawn(error), isinf(error) ? 1 : 0,
                (int)outcome);
        axes->has_outcome[outcome] = true;
        axes->has_nan = axes->has_nan || isinf(error);
        axes->least = fmin(axes->least, tau);
        axes->most = fmax(axes->most, tau);
        if (!isinf(error))
            axes->top = fmax(axes->top, 10 * drawn(error));
        axes->taus = resize(axes->taus, (axes->count + 1) * sizeof tau);
        axes->taus[axes->count++] = tau;
    }
    fputs("END\n", script);
}

static int compare_doubles(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

static hamexp_status write_tolerances(FILE *script, extent *axes, hamexp_report *result,
                                      hamexp_context *ctx)
{
    const double worst = hamexp_report_figure(result, HAMEXP_FIGURE_WORST_TAU);
    const size_t step = axes->count / TOLERANCE_POINTS + 1;
    hamexp_status status = HAMEXP_OK;
    if (axes->count > 0)
        qsort(axes->taus, axes->count, sizeof *axes->taus, compare_doubles);
    for (size_t i = 0; i < axes->count && !status; i++) {
        const double tau = axes->taus[i];
        double tolerance = NAN;
        if (i % step == 0 || i + 1 == axes->count || tau == worst)
            status = report(hamexp_report_tolerance(&tolerance, result, tau, ctx), ctx);
        if (!isnan(tolerance))
            write_tolerance(script, axes, tau, tolerance);
    }
    return status;
}

static void write_axes(FILE *script, const extent *axes, const char *terminal)
{
    fprintf(script,
            "set terminal %s noenhanced\n"
            "set logscale y\n"
            "set format y '%%.0e'\n"
            "set grid\n"
            "set key below\n"
            "set xlabel '%s'\n"
            "set ylabel 'relative error (Frobenius)'\n"
            "set yrange [%g:%g]\n",
            terminal, axes->is_line ? "s (m)" : "tau", LEAST_DRAWN / 2, 2 * axes->top);
    if (!axes->is_line && axes->count > 0 && axes->least > 0 &&
        axes->most > 1000 * axes->least) /* three decades or more */
        fputs("set logscale x\n", script);
    else if (axes->least == axes->most)
        fprintf(script, "set xrange [%g:%g]\n", axes->least - fabs(axes->least) - 1,
                axes->most + fabs(axes->most) + 1);
}

static void write_series(FILE *script, const extent *axes)
{
    const char *failed = axes->has_nan ? "failed (NaN on top)" : "failed";
    const struct {
        hamexp_outcome outcome;
        const char *colour, *title;
    } series[] = {{HAMEXP_PASSED, COLOUR_PASSED, "passed"},
                  {HAMEXP_UNDECIDED, COLOUR_NEUTRAL, "inconclusive"},
                  {HAMEXP_FAILED, COLOUR_FAILED, failed}};
    fprintf(
        script,
        "plot $tolerance using 1:2 with linespoints pointtype 1 linecolor rgb 'black' title '%s'",
        axes->has_tolerance ? "tolerance" : "");
    for (size_t i = 0; i < sizeof series / sizeof *series; i++) {
        if (!axes->has_outcome[series[i].outcome])
            continue;
        fprintf(script,
                ", $errors using 1:($4 != %d ? NaN : $3 > 0 ? %g : $2) with points pointtype 7 "
                "linecolor rgb '%s' title '%s'",
                (int)series[i].outcome, axes->top, series[i].colour, series[i].title);
    }
    fputc('\n', script);
}

/* Only a wrong row of a line has its tolerance worked out in full, so only those show it. */
static void write_known_tolerances(FILE *script, extent *axes, const hamexp_report *result)
{
    double s = 0, error = 0;
    for (size_t i = 0; hamexp_report_point(&s, &error, result, i); i++) {
        const double tolerance = hamexp_report_point_tolerance(result, i);
        if (isfinite(s) && isfinite(error) && !isnan(tolerance))
            write_tolerance(script, axes, s, tolerance);
    }
}

/* The script holds numbers and fixed words only; gnuplot never sees a name of the user's. */
static hamexp_status write_script(FILE *script, hamexp_report *result, bool is_line,
                                  const char *terminal, hamexp_context *ctx)
{
    extent axes = {.is_line = is_line, .least = INFINITY, .most = -INFINITY, .top = LOWEST_TOP};
    hamexp_status status = HAMEXP_OK;
    write_errors(script, &axes, result);
    /* Under --max-ulp alone there is none, and gnuplot would warn of a series without a line. */
    fputs("$tolerance << END\nNaN NaN\n", script);
    if (is_line)
        write_known_tolerances(script, &axes, result);
    else
        status = write_tolerances(script, &axes, result, ctx);
    fputs("END\n", script);
    write_axes(script, &axes, terminal);
    write_series(script, &axes);
    free(axes.taus);
    return status;
}

static hamexp_status run_gnuplot(const output *out, FILE *script)
{
    char program[] = "gnuplot", plain[] = "--default-settings", why[CLI_REASON_SIZE];
    char *const arguments[] = {program, plain, NULL};
    const child_setup setup = {.input = fileno(script),
                               .output = fileno(out->stream),
                               .errors = fileno(stderr),
                               .seconds = GNUPLOT_SECONDS,
                               .most_output = GNUPLOT_BYTES};
    rewind(script);
    if (run_child(arguments, &setup, why, sizeof why))
        return HAMEXP_OK;
    return fail(HAMEXP_BAD_OUTPUT, "%s: gnuplot %s; --plot needs gnuplot 5 (Debian: gnuplot-nox)",
                out->name, why);
}

hamexp_status plot_report(const char *path, hamexp_report *result, bool is_line,
                          hamexp_context *ctx)
{
    scratch script;
    output out;
    hamexp_status status = scratch_open(&script, "plot");
    if (!status)
        status = write_script(script.stream, result, is_line, plot_terminal(path), ctx);
    if (!status)
        status = output_open(&out, path);
    if (!status)
        status = output_close(&out, run_gnuplot(&out, script.stream));
    scratch_close(&script);
    return status;
}
