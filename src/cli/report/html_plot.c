/* The plots on the page of a suite, in SVG.  Both axes are logarithmic, and what has no place on
 * them lies in a labelled band at the edge. */
#include "cli/report/html.h"

#include <math.h>

/* In pixels. */
enum { BAND = 18, LEFT = 104, RIGHT_MARGIN = 20, TOP_MARGIN = 28, BOTTOM_MARGIN = 44 };
enum { TICK_DISTANCE = 56, BANDS_ABOVE = 3, BANDS_BELOW = 2 };

/* The errors on the axis reach from two decades below the unit roundoff up to this power of ten. */
#define HIGHEST 2

typedef struct {
    const scores *scores;
    int width, height;
    double (*abscissa)(const outcome *c);

    int from, to; /* the powers of ten at the left and the right end */
    int lowest;   /* and at the bottom */
    bool has_zero, has_infinity;
    int left, right, top, bottom; /* of the part with the axes */
} frame;

static double norm_of(const outcome *c)
{
    return c->norm;
}

static double gap_of(const outcome *c)
{
    return has_gap(c) ? fabs(c->gap) : NAN;
}

bool has_gap(const outcome *c)
{
    return isfinite(c->gap);
}

static double roundoff(const scores *s)
{
    return s->single ? 0x1p-24 : 0x1p-53;
}

/* Fits the axes to the cases, of which those with a NaN are not drawn. */
static void fit(frame *f, const outcome *cases, size_t count)
{
    double least = INFINITY, most = 0;
    for (const outcome *c = cases; c < cases + count; c++) {
        const double x = f->abscissa(c);
        if (x == 0) {
            f->has_zero = true;
        } else if (isinf(x)) {
            f->has_infinity = true;
        } else {
            least = fmin(least, x);
            most = fmax(most, x);
        }
    }
    if (most == 0) {
        least = 1;
        most = 1;
    }
    const double margin = 0.1 + 0.02 * (log10(most) - log10(least)); /* keeps marks off the frame */
    f->from = (int)floor(log10(least) - margin);
    f->to = (int)ceil(log10(most) + margin);
    f->lowest = (int)floor(log10(roundoff(f->scores))) - 2;
    f->left = LEFT + (f->has_zero ? 2 * BAND : 0);
    f->right = f->width - RIGHT_MARGIN - (f->has_infinity ? 2 * BAND : 0);
    f->top = TOP_MARGIN + BANDS_ABOVE * BAND;
    f->bottom = f->height - BOTTOM_MARGIN - BANDS_BELOW * BAND;
}

static double x_of_decade(const frame *f, double decade)
{
    return f->left + (f->right - f->left) * (decade - f->from) / (f->to - f->from);
}

static double y_of_decade(const frame *f, double decade)
{
    return f->bottom + (f->top - f->bottom) * (decade - f->lowest) / (HIGHEST - f->lowest);
}

static double x_of(const frame *f, double value)
{
    if (value == 0)
        return f->left - 1.5 * BAND;
    if (isinf(value))
        return f->right + 1.5 * BAND;
    return x_of_decade(f, log10(value));
}

static double y_of(const frame *f, const outcome *c)
{
    if (!c->measured)
        return f->top - 2.5 * BAND;
    if (!isfinite(c->error))
        return f->top - 1.5 * BAND;
    if (c->error == 0)
        return f->bottom + 1.5 * BAND;
    const double decade = log10(c->error);
    if (decade > HIGHEST)
        return f->top - 0.5 * BAND;
    if (decade < f->lowest)
        return f->bottom + 0.5 * BAND;
    return y_of_decade(f, decade);
}

static void print_band(FILE *stream, const frame *f, int top, const char *label)
{
    fprintf(stream,
            "<rect class='band' x='%d' y='%d' width='%d' height='%d'/>"
            "<text x='%d' y='%d' text-anchor='end'>%s</text>\n",
            LEFT, top + 1, f->width - RIGHT_MARGIN - LEFT, BAND - 2, LEFT - 6, top + 13, label);
}

static void print_side_band(FILE *stream, const frame *f, double value, const char *label)
{
    const double x = x_of(f, value);
    fprintf(stream,
            "<rect class='band' x='%.1f' y='%d' width='%d' height='%d'/>"
            "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>\n",
            x - 0.5 * BAND, f->top, BAND, f->bottom - f->top, x, f->height - BOTTOM_MARGIN + 15,
            label);
}

static void print_bands(FILE *stream, const frame *f)
{
    char above[32], below[32];
    snprintf(above, sizeof above, "above 1e%d", HIGHEST);
    snprintf(below, sizeof below, "below 1e%d", f->lowest);
    print_band(stream, f, f->top - 3 * BAND, "no result");
    print_band(stream, f, f->top - 2 * BAND, "NaN or &#8734;");
    print_band(stream, f, f->top - BAND, above);
    print_band(stream, f, f->bottom, below);
    print_band(stream, f, f->bottom + BAND, "exact");
    if (f->has_zero)
        print_side_band(stream, f, 0, "0");
    if (f->has_infinity)
        print_side_band(stream, f, INFINITY, "&#8734;");
}

static void print_axes(FILE *stream, const frame *f, const char *label)
{
    for (int decade = 0; decade > f->lowest; decade -= f->scores->single ? 2 : 4) {
        const double y = y_of_decade(f, decade);
        fprintf(stream,
                "<path class='grid' d='M%d %.1fH%d'/>"
                "<text x='%d' y='%.1f' text-anchor='end'>1e%d</text>\n",
                f->left, y, f->right, LEFT - 6, y + 4, decade);
    }
    const int step = (f->to - f->from) * TICK_DISTANCE / (f->right - f->left) + 1;
    for (int decade = f->from; decade <= f->to; decade++) {
        const bool crowds_zero = f->has_zero && decade == f->from;
        if (decade % step != 0 || crowds_zero)
            continue;
        const double x = x_of_decade(f, decade);
        fprintf(stream,
                "<path class='grid' d='M%.1f %dV%d'/>"
                "<text x='%.1f' y='%d' text-anchor='middle'>1e%d</text>\n",
                x, f->top, f->bottom, x, f->height - BOTTOM_MARGIN + 15, decade);
    }
    fprintf(stream,
            "<path class='roundoff' d='M%d %.1fH%d'/>\n"
            "<rect class='frame' x='%d' y='%d' width='%d' height='%d'/>\n"
            "<text x='%d' y='%d' text-anchor='middle'>%s</text>\n"
            "<text transform='translate(40 %d) rotate(-90)' text-anchor='middle'>"
            "relative error</text>\n",
            f->left, y_of_decade(f, log10(roundoff(f->scores))), f->right, f->left, f->top,
            f->right - f->left, f->bottom - f->top, (f->left + f->right) / 2, f->height - 10, label,
            (f->top + f->bottom) / 2);
}

/* Each result has a shape of its own, as well as a colour. */
static void print_mark(FILE *stream, case_result result, double x, double y)
{
    static const char *const shapes[] = {[CASE_FAILED] = "m-3.5-3.5l7 7m0-7l-7 7",
                                         [CASE_INCONCLUSIVE] = "m0-4.5l4.5 8h-9z",
                                         [CASE_KNOWN] = "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z"};
    if (result == CASE_PASSED)
        fprintf(stream, "<circle class='passed' cx='%.1f' cy='%.1f' r='2.8'/>", x, y);
    else
        fprintf(stream, "<path class='%s' d='M%.1f %.1f%s'/>", result_name(result), x, y,
                shapes[result]);
}

static void print_case(FILE *stream, const frame *f, const outcome *c)
{
    fputs("<a class='mark'", stream);
    if (c->result == CASE_FAILED || c->result == CASE_KNOWN)
        fprintf(stream, " href='#case-%td'", c - f->scores->cases);
    fputs("><title>", stream);
    print_markup(stream, c->name);
    fputs(": ", stream);
    print_markup(stream, c->measured ? c->details : "no result");
    fputs("</title>", stream);
    print_mark(stream, c->result, x_of(f, f->abscissa(c)), y_of(f, c));
    fputs("</a>\n", stream);
}

/* The failures come last, so that nothing hides them. */
static void print_cases(FILE *stream, const frame *f, const outcome *cases, size_t count)
{
    static const case_result layers[] = {CASE_PASSED, CASE_INCONCLUSIVE, CASE_KNOWN, CASE_FAILED};
    for (size_t k = 0; k < sizeof layers / sizeof *layers; k++)
        for (const outcome *c = cases; c < cases + count; c++)
            if (c->result == layers[k] && !isnan(f->abscissa(c)))
                print_case(stream, f, c);
}

static void start_plot(FILE *stream, const frame *f, const char *kind, const char *title)
{
    fprintf(stream,
            "<svg class='%s' viewBox='0 0 %d %d' width='%d'>\n"
            "<text class='title' x='%d' y='18' text-anchor='middle'>",
            kind, f->width, f->height, f->width, (f->left + f->right) / 2);
    print_markup(stream, title);
    fputs("</text>\n", stream);
    print_bands(stream, f);
}

void print_html_key(FILE *stream, const scores *s)
{
    static const char *const words[] = {[CASE_FAILED] = "failed",
                                        [CASE_PASSED] = "passed",
                                        [CASE_INCONCLUSIVE] = "inconclusive",
                                        [CASE_KNOWN] = "failed in the baseline too"};
    fputs("<p class='key'>", stream);
    for (case_result result = CASE_FAILED; result <= CASE_KNOWN; result++) {
        if (result == CASE_KNOWN && !s->baseline)
            continue;
        fputs("<span><svg width='14' height='12'>", stream);
        print_mark(stream, result, 6, 6);
        fprintf(stream, "</svg> %s</span> ", words[result]);
    }
    fprintf(stream,
            "<span><svg width='28' height='12'><path class='roundoff' d='M0 6h26'/></svg> "
            "u = 2<sup>&minus;%d</sup>, the unit roundoff</span></p>\n",
            -ilogb(roundoff(s)));
}

void print_html_norm_plot(FILE *stream, const scores *s)
{
    frame f = {.scores = s, .width = 1040, .height = 500, .abscissa = norm_of};
    fit(&f, s->cases, s->count);
    start_plot(stream, &f, "norm", "all cases");
    print_axes(stream, &f, "Frobenius norm of F&#964;");
    print_cases(stream, &f, s->cases, s->count);
    fputs("</svg>\n", stream);
}

void print_html_gap_plot(FILE *stream, const scores *s, size_t first, size_t count)
{
    const outcome *cases = s->cases + first;
    size_t drawn = 0;
    for (const outcome *c = cases; c < cases + count; c++)
        if (has_gap(c))
            drawn++;
    if (drawn == 0)
        return;
    frame f = {.scores = s, .width = 510, .height = 370, .abscissa = gap_of};
    fit(&f, cases, count);
    start_plot(stream, &f, "gap", cases->family);
    print_axes(stream, &f, "size of the gap");
    for (const outcome *c = cases; c < cases + count; c++) {
        if (!has_gap(c) || !c->measured)
            continue;
        const double decade = fmin(log10(fmax(c->condition, 1) * roundoff(s)), HIGHEST);
        fprintf(stream, "<rect class='condition' x='%.1f' y='%.1f' width='8' height='8'/>\n",
                x_of(&f, gap_of(c)) - 4, y_of_decade(&f, decade) - 4);
    }
    print_cases(stream, &f, cases, count);
    fputs("</svg>\n", stream);
}
