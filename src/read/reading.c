/* Chooses how a plain table is read.  Every plausible way is tried, and all that succeed must
 * agree. */
#include "read/grid.h"

/* In the order in which their errors are preferred. */
static const hx_reading uniform[] = {
    {HX_SEMICOLON, false, 0}, {HX_SEMICOLON, false, HX_DECIMAL_COMMA},
    {HX_TAB, false, 0},       {HX_TAB, false, HX_DECIMAL_COMMA},
    {HX_COMMA, false, 0},     {HX_COMMA, false, HX_DECIMAL_COMMA},
    {HX_BLANK, false, 0},     {HX_BLANK, false, HX_DECIMAL_COMMA},
    {HX_BLANK, true, 0},
};

static const struct {
    const char *character, *name;
} separators[HX_SEPARATORS] = {
    [HX_SEMICOLON] = {";", "semicolons"}, [HX_TAB] = {"\t", "tabs"},
    [HX_COMMA] = {",", "commas"},         [HX_BLANK] = {NULL, "blanks"},
    [HX_MIXED] = {NULL, "several marks"}, [HX_MIXED_BRACKETS] = {NULL, "several marks"}};

typedef struct {
    const hx_sheet *sheet;
    hx_grid *chosen;    /* without rows until a reading succeeds */
    bool is_ambiguous;  /* a second one has, with other numbers */
    slong most_numbers; /* of a reading that failed; its failure is the one reported */
    hamexp_status failure;
} search;

static bool is_plausible(hx_reading reading, hx_span text)
{
    const char *character = separators[reading.separator].character;
    if (character && !hx_span_contains(text, character))
        return false;
    if (reading.flags & HX_DECIMAL_COMMA)
        return hx_span_contains(text, reading.separator == HX_COMMA ? "\"" : ",");
    return !reading.joins || hx_span_contains(text, "j");
}

/* The width of the first row; or of the second, if the first may end with an empty cell. */
static slong find_width(const hx_grid *grid)
{
    if (grid->top == grid->row_count)
        return 0;
    const slong width = hx_grid_width(grid, grid->top);
    if (grid->top + 1 < grid->row_count && grid->rows[grid->top].had_empty_end)
        return FLINT_MAX(width, hx_grid_width(grid, grid->top + 1));
    return width;
}

static hamexp_status require_shape(const hx_grid *grid, slong width, hamexp_context *ctx)
{
    const hx_sheet *sheet = grid->sheet;
    const hx_use *use = sheet->feed->use;
    const hx_shape shape = {.pages = 1,
                            .rows = (uint64_t)(grid->row_count - grid->top),
                            .columns = (uint64_t)FLINT_MAX(width, 0),
                            .division = HX_BY_LINES};
    const hamexp_status status = shape.rows > 0 ? use->require(&shape, use->data, ctx) : HAMEXP_OK;
    if (status)
        hx_locate(ctx, "%s, lines %ld to %ld", sheet->window->source->name,
                  hx_window_line(sheet->window, grid->rows[grid->top].text.data),
                  hx_window_line(sheet->window, grid->rows[grid->row_count - 1].text.data));
    return status;
}

/* Commas that divide the labels, as in "re,im", are no decimal commas in the rows below. */
static bool has_commas_in_labels(const hx_grid *grid)
{
    if (grid->top == 0 || grid->reading.separator != HX_BLANK)
        return false;
    hx_span line = hx_span_trim(grid->rows[grid->top - 1].text);
    return hx_span_contains(hx_span_word(&line), ",") && line.length == 0;
}

/* If it may wrap, the lines can be of any length, unless labels show that they are rows. */
static hamexp_status examine(hx_grid *grid, bool may_wrap, hamexp_context *ctx)
{
    hamexp_status status = hx_find_labels(grid, ctx);
    const slong width = find_width(grid);
    if (!status && (grid->reading.flags & HX_DECIMAL_COMMA) && width == 1 &&
        has_commas_in_labels(grid)) {
        grid->numbers = -1; /* the fault to report is that of the reading with commas */
        return HAMEXP_BAD_INPUT;
    }
    if (!status)
        status = hx_grid_check(grid, may_wrap ? 0 : width, ctx);
    if (!status && !may_wrap)
        status = require_shape(grid, width, ctx);
    if (!status && hx_hides_empty_cells(grid)) {
        grid->numbers = -1; /* the reading with tabs tells where they are */
        return HAMEXP_BAD_INPUT;
    }
    return status;
}

/* Whether the same pieces of the text are the numbers. */
static bool agree(const hx_grid *a, const hx_grid *b)
{
    if (a->row_count - a->top != b->row_count - b->top)
        return false;
    for (slong r = 0; r < a->row_count - a->top; r++) {
        if (hx_grid_width(a, a->top + r) != hx_grid_width(b, b->top + r))
            return false;
        for (slong j = 0; j < hx_grid_width(a, a->top + r); j++) {
            const hx_span x = hx_grid_cell(a, a->top + r, a->left + j);
            const hx_span y = hx_grid_cell(b, b->top + r, b->left + j);
            if (x.data != y.data || x.length != y.length)
                return false;
        }
    }
    return true;
}

static void describe(hx_text *text, const hx_grid *grid)
{
    hx_text_printf(text, "%ld x %ld, separated by %s", grid->row_count - grid->top,
                   find_width(grid), separators[grid->reading.separator].name);
    if (grid->reading.flags & HX_DECIMAL_COMMA)
        hx_text_put(text, " with decimal commas");
}

static void refuse_both(search *s, const hx_grid *other)
{
    hx_text both = {0};
    describe(&both, s->chosen);
    hx_text_put(&both, ", or ");
    describe(&both, other);
    hx_set_message(s->sheet->feed->ctx,
                   "%s: can be read in two ways: %s; use decimal points and one kind of separator",
                   s->sheet->window->source->name, hx_text_string(&both));
    hx_text_clear(&both);
    s->is_ambiguous = true;
}

static void try_reading(search *s, hx_reading reading, bool may_wrap)
{
    if (s->is_ambiguous || !is_plausible(reading, s->sheet->text))
        return;
    hamexp_context scratch = {0};
    hx_grid grid;
    hx_grid_init(&grid, s->sheet, reading);
    const hamexp_status status = examine(&grid, may_wrap, &scratch);
    if (!status && !s->chosen->rows) {
        *s->chosen = grid;
        return;
    }
    /* Lines of any length cannot tell "1. +2.j" from two numbers, but that every cell is complex
     * can. */
    if (!status && may_wrap && reading.joins) {
        hx_grid_clear(s->chosen);
        *s->chosen = grid;
        return;
    }
    if (!status && !agree(s->chosen, &grid)) {
        refuse_both(s, &grid);
    } else if (status && grid.numbers > s->most_numbers) {
        s->most_numbers = grid.numbers;
        s->failure = hx_fail(s->sheet->feed->ctx, status, "%s", scratch.message);
    }
    hx_grid_clear(&grid);
}

static void try_uniform(search *s, bool may_wrap)
{
    for (size_t i = 0; i < sizeof uniform / sizeof *uniform; i++)
        try_reading(s, uniform[i], may_wrap);
}

/* Like the 1 and the 234 of 1,234: one to three digits that do not start with 0, and three more. */
static bool look_grouped(hx_span before, hx_span after)
{
    hx_span_skip(&before, "+-");
    if (hx_span_starts(before, "0") || before.length == 0 || before.length > 3)
        return false;
    hx_span_skip(&before, HX_DIGITS);
    return before.length == 0 && hx_span_skip(&after, HX_DIGITS) == 3 &&
           (after.length == 0 || after.data[0] == '.');
}

/* The first of the commas, if all could mark thousands; otherwise NULL.  They are those within the
 * cells for decimal commas, and else those between them. */
static const char *doubtful_comma(const hx_grid *grid)
{
    const bool is_decimal = grid->reading.flags & HX_DECIMAL_COMMA;
    const char *first = NULL;
    for (slong r = grid->top; r < grid->row_count; r++) {
        for (slong j = grid->left; j < grid->rows[r].count; j++) {
            hx_span before = hx_grid_cell(grid, r, j), after = hx_grid_cell(grid, r, j + 1);
            if (is_decimal) {
                after = before;
                before = hx_span_cut(&after, ',');
            }
            if (after.length == 0 || before.data[before.length] != ',')
                continue;
            if (hx_is_blank(before.data[before.length + 1])) /* it tells nothing of the others */
                continue;
            const bool is_group = before.length == 3 && j > grid->left && first;
            if (after.data != before.data + before.length + 1 ||
                !look_grouped(is_group && !is_decimal ? hx_span_of("1") : before, after))
                return NULL;
            if (!first)
                first = before.data;
        }
    }
    return first;
}

/* Semicolons go with decimal commas, and a known size confirms commas between cells.  Otherwise
 * some comma must show what they all are. */
static hamexp_status check_commas(const hx_grid *grid)
{
    const hx_sheet *sheet = grid->sheet;
    const bool is_decimal = grid->reading.flags & HX_DECIMAL_COMMA;
    if (is_decimal ? grid->reading.separator == HX_SEMICOLON : !sheet->feed->use->is_unchecked)
        return HAMEXP_OK;
    const char *place = doubtful_comma(grid);
    if (!place)
        return HAMEXP_OK;
    hx_span rest = hx_span_from(sheet->text, place);
    hx_set_message(sheet->feed->ctx,
                   "the comma in %s can be read in two ways: as %s, or as a thousands separator; "
                   "use decimal points, no grouping, and a space after a comma",
                   hx_quote(hx_span_until(&rest, HX_BLANKS "\";")).text,
                   is_decimal ? "a decimal comma" : "the end of a number");
    return hx_sheet_locate(sheet, place, HAMEXP_BAD_INPUT);
}

hamexp_status hx_choose_reading(hx_grid *grid, const hx_sheet *sheet)
{
    const hx_use *use = sheet->feed->use;
    search s = {.sheet = sheet, .chosen = grid, .most_numbers = -1};
    *grid = (hx_grid){0};
    /* A known size picks among the readings first; one of a long array is not known yet. */
    if (!use->is_long)
        try_uniform(&s, false);
    if (!grid->rows && use->wraps)
        try_uniform(&s, true);
    /* Without their brackets, R's labels would pass for numbers. */
    const bool has_r_labels =
        hx_span_contains(sheet->text, "[,") || hx_span_contains(sheet->text, "[1,]");
    if (!grid->rows && use->is_long && !has_r_labels)
        try_reading(&s, (hx_reading){use->is_output ? HX_MIXED_BRACKETS : HX_MIXED, false, 0},
                    true);
    if (s.is_ambiguous)
        return HAMEXP_BAD_INPUT;
    return grid->rows ? check_commas(grid) : s.failure;
}
