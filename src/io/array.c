/* Rows of numbers between blanks. */
#include "io/read.h"

#include "io/number.h"

static slong count_words(hx_span rest)
{
    slong count = 0;
    while (hx_span_word(&rest).length > 0)
        count++;
    return count;
}

hamexp_status hx_read_array(hamexp_matrix **matrix, hx_source *source, hx_shape shape)
{
    hamexp_context *ctx = source->ctx;
    hamexp_matrix *all = hx_matrix_new(HAMEXP_MAX_ORDER, HAMEXP_MAX_ORDER);
    hamexp_status status = HAMEXP_OK;
    hx_text line = {0};
    hx_number x;
    hx_number_init(&x);
    slong rows = 0, columns = 0;
    while (!status && hx_source_line(source, &line)) {
        hx_span rest = hx_span_of_text(&line);
        rest = hx_span_cut(&rest, '#');
        const slong count = count_words(rest);
        if (count == 0)
            continue;
        status = hx_require_order(ctx, (uint64_t)FLINT_MAX(count, rows + 1));
        if (!status && rows > 0 && count != columns)
            status = hx_fail(ctx, HAMEXP_BAD_INPUT, "%ld entries, but the rows above have %ld",
                             count, columns);
        for (slong j = 0; j < count && !status; j++) {
            status = hx_parse_number(&x, hx_span_word(&rest), 0, ctx);
            hx_matrix_set(all, rows, j, x.re, x.is_complex ? x.im : NULL);
        }
        hx_source_locate(source, source->line, status);
        columns = count;
        rows++;
    }
    if (!status && (rows == 0 || (shape == HX_SQUARE ? rows != columns : rows > 1 && columns > 1)))
        status =
            hx_fail(ctx, HAMEXP_BAD_INPUT, "%s: %ld rows of %ld entries are not %s", source->name,
                    rows, columns, shape == HX_SQUARE ? "a square matrix" : "a vector");
    const slong order = FLINT_MAX(rows, columns);
    *matrix = status ? NULL : hx_matrix_new(order, shape == HX_SQUARE ? order : 1);
    for (slong k = 0; k < rows * columns && !status; k++)
        hx_matrix_set(*matrix, k / hx_columns(*matrix), k % hx_columns(*matrix),
                      fmpq_mat_entry(all->re, k / columns, k % columns),
                      all->is_complex ? fmpq_mat_entry(all->im, k / columns, k % columns) : NULL);
    hx_number_clear(&x);
    hx_text_clear(&line);
    hamexp_matrix_free(all);
    return status;
}
