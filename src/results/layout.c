#include "results/layout.h"

#include <string.h>

/* In the order in which they are preferred. */
static const struct {
    hx_arrangement arrangement;
    bool has_tau;
} forms[] = {{HX_IN_MATRICES, false}, {HX_IN_ROWS, true},    {HX_IN_ROWS, false},
             {HX_IN_COLUMNS, false},  {HX_IN_COLUMNS, true}, {HX_IN_SEQUENCE, false},
             {HX_IN_SEQUENCE, true}};

typedef enum {
    NO_FIT,
    AS_SLIP, /* it accounts for every cell, but is never taken */
    PARTLY,  /* the rows are as wide as they should be, but too few or too many */
    WHOLLY   /* or may yet, if the number of rows is not known */
} fit;

/* The results without their heading. */
typedef struct {
    const hx_results *results;
    const hx_task *task;
    slong order, taus; /* no tau are 0 */
    hx_tau_clue clue;
    slong start;
    bool is_known; /* the next two are final */
    slong rows, cells;
    slong width;  /* 0 if the rows are uneven */
    bool is_list; /* its line ends, or its rows of one number, need not mean anything */
} outline;

static outline outline_of(const hx_results *r, const hx_task *task)
{
    const hx_shape *shape = &r->shape;
    outline o = {.results = r,
                 .task = task,
                 .order = hx_order(task->subject->matrix),
                 .taus = task->taus ? task->taus->count : 0,
                 .is_known = r->has_ended,
                 .rows = r->rows,
                 .cells = r->cells,
                 .width = r->odd_width > 0 ? 0 : r->width};
    if (shape->division == HX_BY_SIZES) {
        o.is_known = true;
        o.rows = (slong)(shape->pages * shape->rows);
        o.width = (slong)shape->columns;
        o.cells = o.rows * o.width;
    }
    o.is_list = shape->division == HX_BY_LINES || shape->division == HX_BY_LIST || o.width == 1 ||
                (o.is_known && o.rows == 1);
    return o;
}

/* Whether `total` is `each` for every tau.  Their product could overflow. */
static bool is_for_each_tau(const outline *o, slong total, slong each)
{
    return total % each == 0 && total / each == o->taus;
}

static bool records_start_rows(const outline *o, slong width)
{
    for (slong cell = o->start; cell < o->results->cells; cell += width)
        if (hx_results_row_of(o->results, cell)->start != cell)
            return false;
    return true;
}

static fit fit_rows(const outline *o, const hx_layout *layout)
{
    const slong each = layout->arrangement == HX_IN_MATRICES ? o->order : 1;
    if (o->width * each != layout->width)
        return NO_FIT;
    if (o->taus == 0 || !o->is_known || is_for_each_tau(o, o->rows, each))
        return WHOLLY;
    /* A bare row of the wrong count is as likely to be a row with tau that was cut. */
    return layout->has_tau || layout->arrangement == HX_IN_MATRICES ? PARTLY : NO_FIT;
}

static fit fit_columns(const outline *o, const hx_layout *layout)
{
    if (o->taus == 0)
        return NO_FIT;
    if (o->width == o->taus && (o->is_known ? o->rows == layout->width : o->rows <= layout->width))
        return WHOLLY;
    const bool has_count = o->is_known && is_for_each_tau(o, o->cells, layout->width);
    return o->is_list && has_count ? AS_SLIP : NO_FIT;
}

static fit fit_sequence(const outline *o, const hx_layout *layout)
{
    if (!o->is_list || !o->is_known || o->cells % layout->width != 0)
        return NO_FIT;
    /* After a whole row with its tau, lines of other lengths are rows that were cut. */
    if (o->clue != HX_NO_ROW_TELLS && o->results->width == layout->width + 1 && !layout->has_tau)
        return NO_FIT;
    if (o->taus > 0)
        return is_for_each_tau(o, o->cells, layout->width) ? WHOLLY : NO_FIT;
    return o->results->has_ended && records_start_rows(o, layout->width) ? WHOLLY : NO_FIT;
}

static bool is_wanted(const hx_task *task, const hamexp_function *function)
{
    return function == task->subject->function || function == task->guess;
}

static bool agrees_with_names(const hx_layout *layout, const hx_named_columns *names)
{
    /* x_1, x_2, ... may also be the coordinates that head the columns of plain matrices. */
    if (layout->arrangement == HX_IN_MATRICES)
        return strcmp(names->function->naming->symbol, "x") == 0 && names->is_ordered &&
               names->tau < 0;
    return layout->arrangement == HX_IN_ROWS && layout->function == names->function &&
           layout->has_tau == (names->tau >= 0) && layout->is_split == names->is_split;
}

static bool is_complex_task(const hx_task *task)
{
    return hx_subject_quantity(task->subject).parts == 2;
}

/* The cells in a row of a plain matrix, or in a state. */
static slong bare_width(const outline *o)
{
    const slong columns = hx_subject_quantity(o->task->subject).columns;
    const slong entries = columns > 1 ? columns : o->order;
    return is_complex_task(o->task) && !o->results->is_complex ? 2 * entries : entries;
}

static bool is_possible(const outline *o, const hx_layout *layout)
{
    const hx_task *task = o->task;
    if (!layout->has_tau && o->taus == 0)
        return false;
    if (layout->arrangement == HX_IN_MATRICES && layout->function->naming->indices != 2)
        return false;
    if (layout->is_split && o->results->is_complex)
        return false;
    if (o->results->has_names)
        return agrees_with_names(layout, &o->results->columns);
    if (o->taus == 0 && o->width == bare_width(o)) /* --tau was forgotten */
        return false;
    return !layout->is_split || is_complex_task(task);
}

static fit fit_of(const outline *o, const hx_layout *layout)
{
    if (!is_possible(o, layout))
        return NO_FIT;
    fit result;
    if (layout->arrangement == HX_IN_COLUMNS)
        result = fit_columns(o, layout);
    else if (layout->arrangement == HX_IN_SEQUENCE)
        result = fit_sequence(o, layout);
    else
        result = fit_rows(o, layout);
    /* A part of M has the shape of the x_k, so something else must show that a guess is right. */
    const bool is_table_row = layout->arrangement == HX_IN_ROWS && layout->has_tau;
    const bool is_guess =
        layout->function == o->task->guess && !is_table_row && !o->results->has_names;
    return is_guess && result == WHOLLY ? AS_SLIP : result;
}

typedef struct {
    hx_layout layouts[HX_MOST_LAYOUTS];
    fit fits[HX_MOST_LAYOUTS];
    slong count;
} candidates;

static void add_candidate(candidates *c, const outline *o, hx_layout layout)
{
    const hamexp_subject subject = hx_subject_as(o->task->subject, layout.function);
    layout.width = o->order * hx_subject_quantity(&subject).columns;
    if (layout.is_split)
        layout.width *= 2;
    if (layout.has_tau)
        layout.width++;
    c->layouts[c->count] = layout;
    c->fits[c->count] = fit_of(o, &layout);
    if (c->fits[c->count] != NO_FIT)
        c->count++;
}

static void list_candidates(candidates *c, const outline *o)
{
    c->count = 0;
    for (size_t f = 0; f < sizeof forms / sizeof *forms; f++) {
        for (int parts = 2; parts >= 1; parts--) {
            hx_layout layout = {.arrangement = forms[f].arrangement,
                                .function = o->task->subject->function,
                                .has_tau = forms[f].has_tau,
                                .is_split = parts == 2};
            add_candidate(c, o, layout);
            layout.function = o->task->guess;
            if (layout.function)
                add_candidate(c, o, layout);
        }
    }
}

/* The first that fits wholly, or else partly; or -1.  Rows that begin with the tau asked for are
 * taken as that, even if some are missing. */
static slong pick(const candidates *c, const outline *o)
{
    const bool lacks_rows = o->clue == HX_ROWS_TELL && o->rows < o->taus;
    slong partly = -1;
    for (slong i = 0; i < c->count; i++) {
        if (c->fits[i] == WHOLLY || (c->fits[i] == PARTLY && c->layouts[i].has_tau && lacks_rows))
            return i;
        if (c->fits[i] == PARTLY && partly < 0)
            partly = i;
    }
    return partly;
}

/* Whether a first row 0,1,2,... is pandas' heading: yes, unless the count of tau calls for it.
 * Without that count, 0,1 could be tau and exp(0). */
static bool has_heading(const outline *o)
{
    if (!o->results->is_counted || o->rows < 2 || o->width < 2)
        return false;
    if (o->taus == 0 || !o->is_known)
        return o->width > 2;
    candidates c;
    list_candidates(&c, o);
    for (slong i = 0; i < c.count; i++) {
        const hx_layout *layout = c.layouts + i;
        const bool is_unlikely = layout->arrangement == HX_IN_SEQUENCE ||
                                 (layout->arrangement == HX_IN_COLUMNS && layout->has_tau);
        if (c.fits[i] == WHOLLY && !is_unlikely)
            return false;
    }
    return true;
}

static bool mean_the_same(const outline *o, const hx_layout *a, const hx_layout *b)
{
    /* At order 1, x_0 is M. */
    if ((a->function != b->function && o->order > 1) || a->has_tau != b->has_tau ||
        a->is_split != b->is_split)
        return false;
    return (a->arrangement == HX_IN_COLUMNS) == (b->arrangement == HX_IN_COLUMNS) || o->taus == 1 ||
           a->width == 1;
}

/* Whether the rest of the results could neither change the choice nor be needed for a record. */
static bool can_stream(const outline *o, const candidates *c, slong taken)
{
    for (slong i = 0; i < c->count; i++)
        if (c->layouts[i].arrangement == HX_IN_COLUMNS && c->fits[i] == WHOLLY)
            return false;
    return o->is_known || o->taus == 0 || !c->layouts[taken].has_tau || o->clue == HX_ROWS_TELL;
}

hamexp_status hx_require_even_rows(const hx_results *results)
{
    if (results->odd_width == 0)
        return HAMEXP_OK;
    hx_set_message(results->source->ctx, "%ld numbers, but the rows above have %ld",
                   results->odd_width, results->width);
    return hx_results_locate(results, results->odd_row * results->width, HAMEXP_BAD_INPUT);
}

static hamexp_status refuse_names(const outline *o)
{
    const hx_results *r = o->results;
    const hamexp_function *named = r->columns.function;
    hamexp_context *ctx = r->source->ctx;
    if (!is_wanted(o->task, named) && named->operand)
        hx_set_message(ctx, "the columns are named as %s; give the file of %s with --%s",
                       named->words, named->operand->symbol, named->option);
    else if (!is_wanted(o->task, named))
        hx_set_message(ctx, "the columns are named as %s, and those values were not asked for",
                       named->words);
    else if (r->odd_width > 0)
        return hx_require_even_rows(r);
    else if (r->width != r->columns.count)
        hx_set_message(ctx, "%ld columns are named, but a row has %ld numbers", r->columns.count,
                       r->width);
    else if (r->columns.is_split && r->is_complex)
        hx_set_message(ctx, "the columns are real and imaginary parts, but hold complex numbers");
    else if (o->taus == 0)
        hx_set_message(ctx, "no column is tau; add one, or give it with --tau");
    else
        hx_set_message(ctx, "there are %ld rows, for %ld values of tau", o->rows, o->taus);
    hx_locate(ctx, "%s", r->source->name);
    return HAMEXP_BAD_INPUT;
}

static void put_sizes(hx_text *text, const outline *o)
{
    const hamexp_function *function = o->task->subject->function;
    const hamexp_function *whole = function->sum ? function->sum : function;
    const slong row = bare_width(o);
    if (!whole->guess) {
        const bool is_column = hx_subject_quantity(o->task->subject).columns == 1;
        const slong size = is_column ? row : row * o->order;
        hx_text_printf(text, "%s has %ld, or %ld with its tau", function->words, size, size + 1);
        return;
    }
    hx_text_printf(text,
                   "for this matrix a row of %s has %ld, a row of %s %ld, and a row of a plain "
                   "matrix %ld",
                   whole->name, o->order * row + 1, whole->guess->name, row + 1, row);
    if (!o->task->guess)
        hx_text_put(text, "; and --kind says which is wanted");
}

static hamexp_status refuse(const outline *o, const candidates *c)
{
    const hx_results *r = o->results;
    const hamexp_function *function = o->task->subject->function;
    const hamexp_function *guess = o->task->guess;
    if (r->has_names)
        return refuse_names(o);
    if (o->taus == 0 && o->width == bare_width(o)) {
        hx_set_message(r->source->ctx, "a plain %s does not tell its tau; give it with --tau",
                       function->option ? function->operand->key : "matrix");
        return hx_results_locate(r, o->start, HAMEXP_BAD_INPUT);
    }
    hx_text text = {0};
    if (r->odd_width > 0) {
        hx_text_printf(&text,
                       "%ld numbers, but the rows above have %ld; nor are these wrapped "
                       "lines, as ",
                       r->odd_width, r->width);
    } else {
        hx_text_printf(&text, "%ld numbers, but ", r->width);
    }
    put_sizes(&text, o);
    if (o->taus == 0)
        hx_text_put(&text, "; results that do not tell their tau need --tau");
    else
        hx_text_printf(&text, "; there are %ld numbers in all, for %ld tau", o->cells, o->taus);
    if (c->count > 0 && guess && c->layouts[0].function == guess)
        hx_text_printf(&text, "; if they are %s, add --kind %s", guess->words, guess->name);
    hx_set_message(r->source->ctx, "%s", hx_text_string(&text));
    hx_text_clear(&text);
    return hx_results_locate(r, r->odd_width > 0 ? r->odd_row * r->width : o->start,
                             HAMEXP_BAD_INPUT);
}

hamexp_status hx_choose_layout(hx_choice *choice, const hx_results *results, const hx_task *task,
                               hx_tau_clue clue)
{
    outline o = outline_of(results, task);
    o.clue = clue;
    if (has_heading(&o)) {
        o.start = o.width;
        o.cells -= o.width;
        o.rows--;
        o.is_list = false;
    }
    candidates c;
    list_candidates(&c, &o);
    const slong taken = pick(&c, &o);
    *choice = (hx_choice){.start = o.start};
    if (!results->has_ended && (taken < 0 || !can_stream(&o, &c, taken)))
        return HAMEXP_OK;
    if (taken < 0)
        return refuse(&o, &c);
    choice->is_made = true;
    choice->taken = c.layouts[taken];
    /* With a forgotten --tau, values may have been taken for tau. */
    choice->is_doubtful = o.taus == 0 && choice->taken.arrangement == HX_IN_SEQUENCE;
    for (slong i = 0; i < c.count; i++) {
        if (mean_the_same(&o, c.layouts + i, &choice->taken))
            continue;
        if (c.fits[i] != AS_SLIP)
            choice->is_doubtful = true;
        if (c.fits[i] != PARTLY && results->has_ended)
            choice->others[choice->other_count++] = c.layouts[i];
    }
    return HAMEXP_OK;
}

void hx_describe_layout(hx_text *text, const hx_layout *layout)
{
    static const char *const arrangements[] = {
        [HX_IN_MATRICES] = "one matrix after another, (K, N, N)",
        [HX_IN_ROWS] = "a row for each tau",
        [HX_IN_COLUMNS] = "the last index counting the tau",
        [HX_IN_SEQUENCE] = "one tau after another, wherever the lines end"};
    const hamexp_function *function = layout->function;
    hx_text_put(text, layout->has_tau ? "tau and " : "");
    if (function->option)
        hx_text_printf(text, "the %s", function->operand->key);
    else
        hx_text_put(text, function->words);
    if (layout->is_split)
        hx_text_put(text, " in pairs of real and imaginary parts");
    hx_text_printf(text, ", with %s", arrangements[layout->arrangement]);
}
