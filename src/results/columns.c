#include "results/columns.h"

#include "read/content.h"
#include "read/number.h"

#include <string.h>

/* A name such as im_M_1_2, taken apart. */
typedef struct {
    const hamexp_function *function;
    bool has_part;
    hx_place place; /* with the numbers as they are written */
} name;

static bool parse_index(slong *index, hx_span digits)
{
    hx_span rest = digits;
    uint64_t value = 0;
    if (hx_span_skip(&rest, HX_DIGITS) == 0 || rest.length > 0 ||
        hx_parse_count(&value, digits, NULL))
        return false;
    *index = (slong)FLINT_MIN(value, (uint64_t)WORD_MAX);
    return true;
}

static bool parse_indices(hx_place *place, hx_span label, const hx_naming *naming)
{
    if (!hx_span_take(&label, naming->symbol) || !hx_span_take(&label, naming->joint))
        return false;
    if (naming->indices == 1)
        return parse_index(&place->row, label);
    const hx_span row = hx_span_cut(&label, naming->joint[0]);
    return label.data && parse_index(&place->row, row) && parse_index(&place->column, label);
}

/* M, a state and the x_k are known by their names whatever was asked for. */
static bool may_be_named(const hamexp_function *function, const hamexp_subject *subject)
{
    return function == subject->function || function->sum || hx_is_of_default_command(function);
}

static bool parse_name(name *out, hx_span label, const hamexp_subject *subject)
{
    *out = (name){.has_part = true};
    if (hx_span_take(&label, "im_"))
        out->place.part = 1;
    else
        out->has_part = hx_span_take(&label, "re_");
    for (const hamexp_function *const *row = hx_functions; *row && !out->function; row++)
        if (may_be_named(*row, subject) && parse_indices(&out->place, label, (*row)->naming))
            out->function = *row;
    return out->function != NULL;
}

/* The function that the labels name, going by the first that names a value; NULL if none does.
 * *base is the first index, since other programs may count from 0 where we do from 1, or back. */
static const hamexp_function *survey(hx_quantity *quantity, slong *base, const hx_span *labels,
                                     slong count, const hamexp_subject *subject)
{
    const slong order = hx_order(subject->matrix);
    name first = {0};
    bool has_zero = false, has_order = false;
    for (slong j = 0; j < count; j++) {
        name n;
        if (!parse_name(&n, labels[j], subject))
            continue;
        if (!first.function)
            first = n;
        has_zero = has_zero || n.place.row == 0;
        has_order = has_order || n.place.row == order;
    }
    if (!first.function)
        return NULL;
    const hx_naming *naming = first.function->naming;
    if (has_zero == has_order)
        *base = naming->base;
    else
        *base = has_zero ? 0 : 1;
    const hamexp_subject plain = {.function = first.function, .matrix = subject->matrix};
    const slong columns =
        hx_subject_quantity(first.function == subject->function ? subject : &plain).columns;
    *quantity = hx_quantity_of(naming, order, columns, first.has_part);
    return first.function;
}

/* The value that a name stands for, or -1. */
static slong value_of(name n, const hx_quantity *quantity, slong base)
{
    if (n.function->naming != quantity->naming || n.has_part != hx_quantity_is_complex(quantity))
        return -1;
    n.place.row -= base;
    if (quantity->naming->indices == 2)
        n.place.column -= base;
    if (n.place.row < 0 || n.place.row >= quantity->order || n.place.column < 0 ||
        n.place.column >= quantity->columns)
        return -1;
    return hx_value_at(quantity, n.place);
}

/* A first column of another name, such as t, is tau if no other column is. */
static slong find_tau(const hx_span *labels, slong count, const hamexp_subject *subject)
{
    for (slong j = 0; j < count; j++)
        if (hx_span_is(labels[j], "tau"))
            return j;
    name unused;
    return parse_name(&unused, labels[0], subject) ? -1 : 0;
}

static hamexp_status place_column(hx_named_columns *columns, slong j, hx_span label,
                                  const hamexp_subject *subject, const hx_quantity *quantity,
                                  slong base, hamexp_context *ctx)
{
    name n;
    const slong value = parse_name(&n, label, subject) ? value_of(n, quantity, base) : -1;
    if (hx_span_is(label, "tau") || (value >= 0 && columns->places[value] >= 0))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "the column %s is repeated; keep one",
                       hx_quote(label).text);
    if (value < 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "the column %s is unknown; for this matrix there are tau, and %s to %s",
                       hx_quote(label).text, hx_value_name(quantity, 0).text,
                       hx_value_name(quantity, quantity->count - 1).text);
    columns->places[value] = j;
    return HAMEXP_OK;
}

hamexp_status hx_named_columns_init(hx_named_columns *columns, const hx_span *labels, slong count,
                                    const hamexp_subject *subject, hamexp_context *ctx)
{
    hx_quantity quantity;
    slong base = 0;
    *columns = (hx_named_columns){0};
    const hamexp_function *function = survey(&quantity, &base, labels, count, subject);
    if (!function)
        return HAMEXP_OK;
    *columns = (hx_named_columns){.places = hx_array(quantity.count, sizeof(slong)),
                                  .tau = find_tau(labels, count, subject),
                                  .count = count,
                                  .function = function,
                                  .is_split = hx_quantity_is_complex(&quantity),
                                  .is_ordered = true};
    for (slong v = 0; v < quantity.count; v++)
        columns->places[v] = -1;
    hamexp_status status = HAMEXP_OK;
    for (slong j = 0; j < count && !status; j++)
        if (j != columns->tau)
            status = place_column(columns, j, labels[j], subject, &quantity, base, ctx);
    const slong first = columns->tau < 0 ? 0 : 1;
    for (slong v = 0; v < quantity.count && !status; v++) {
        if (columns->places[v] < 0)
            status = hx_fail(ctx, HAMEXP_BAD_INPUT, "the column %s is missing; give every value",
                             hx_value_name(&quantity, v).text);
        if (columns->places[v] != first + v)
            columns->is_ordered = false;
    }
    return status;
}

/* Sets as many of the line's words as there is room for, and returns how many it set. */
static slong split_labels(hx_span *labels, slong room, hx_span line)
{
    static const char marks[] = HX_DELIMITERS "#%!'|";
    slong count = 0;
    for (hx_span_skip(&line, marks); line.length > 0 && count < room; hx_span_skip(&line, marks)) {
        labels[count] = hx_span_until(&line, marks);
        if (count > 0 || !hx_span_ends(labels[0], ":")) /* as in "columns:" */
            count++;
    }
    return count;
}

slong hx_most_named_entries(const hamexp_subject *subject)
{
    const hx_quantity quantity = hx_subject_quantity(subject);
    return quantity.order * FLINT_MAX(quantity.order, quantity.columns);
}

bool hx_named_columns_search(hx_named_columns *columns, hx_span text, const hamexp_subject *subject)
{
    const slong room = 2 * hx_most_named_entries(subject) + 2; /* with tau, and one too many */
    hx_span *labels = hx_array(room, sizeof *labels);
    bool is_found = false;
    while (text.length > 0 && !is_found) {
        const hx_span line = hx_span_trim(hx_span_until(&text, "\r\n"));
        hx_span_skip(&text, "\r\n");
        const slong count = split_labels(labels, room, line);
        if (count == 0)
            continue;
        if (!strchr("#%!", line.data[0]) && hx_is_number(labels[0], 0) &&
            hx_is_number(labels[count - 1], 0))
            break;
        hx_named_columns named;
        const hamexp_status status = hx_named_columns_init(&named, labels, count, subject, NULL);
        is_found = !status && named.places && !named.is_ordered;
        if (is_found)
            *columns = named;
        else
            hx_named_columns_clear(&named);
    }
    flint_free(labels);
    return is_found;
}

void hx_named_columns_clear(hx_named_columns *columns)
{
    flint_free(columns->places);
}
