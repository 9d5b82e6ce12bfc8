#include "table/reader.h"

#include "core/print.h"
#include "table/row.h"
#include "table/stored.h"

/* Of a label in a message. */
#define LABEL_DIGITS 20

void hx_reader_init(hx_reader *reader, hx_source *source, hx_table *table)
{
    *reader = (hx_reader){.source = source, .table = table};
    fmpq_init(reader->place);
}

void hx_reader_clear(hx_reader *reader)
{
    hx_text_clear(&reader->line);
    hx_text_clear(&reader->wanted);
    fmpq_clear(reader->place);
}

const char *hx_reader_where(hx_text *text, const hx_reader *reader)
{
    const hamexp_subject *subject = reader->table->subject;
    const char *name = hx_label_name(subject);
    text->length = 0;
    if (name)
        hx_text_printf(text, "%s = %s", name,
                       hx_brief_of(hx_label(subject, reader->place), LABEL_DIGITS).text);
    else
        hx_text_put(text, "the end of the line");
    return hx_text_string(text);
}

static slong count_words(hx_span text)
{
    slong count = 0;
    while (hx_span_word(&text).length > 0)
        count++;
    return count;
}

hamexp_status hx_reader_next_row(hx_reader *reader)
{
    hx_table *table = reader->table;
    const hx_table_shape shape = hx_shape_of(table);
    hamexp_context *ctx = reader->source->ctx;
    hamexp_status status = hx_poll(ctx);
    if (!status && reader->rows % shape.rows_per_place == 0)
        status = hx_taus_next(reader->place, &table->places, ctx);
    if (status)
        return status;
    reader->wanted.length = 0;
    hx_start_row(&reader->wanted, table, reader->rows, reader->place);
    reader->rows++;
    if (!hx_stored_whole_line(reader->source, &reader->line))
        return hx_fail(ctx, HAMEXP_DIFFERENT, "the file is cut off at row %ld of %ld", reader->rows,
                       shape.rows);

    reader->values = hx_span_of_text(&reader->line);
    const hx_span label = shape.labels > 0 ? hx_span_word(&reader->values) : hx_span_of("");
    if (!hx_span_is(label, hx_text_string(&reader->wanted)))
        return hx_fail(ctx, HAMEXP_DIFFERENT,
                       "row %ld, for %s, is missing or changed: the line starts with %s",
                       reader->rows, hx_reader_where(&reader->wanted, reader),
                       hx_quote(label).text);
    const slong count = count_words(reader->values);
    if (count != shape.width)
        return hx_fail(ctx, HAMEXP_DIFFERENT, "row %ld has %ld values, not %ld", reader->rows,
                       count, shape.width);
    return HAMEXP_OK;
}

hamexp_status hx_reader_finish(hx_reader *reader)
{
    hamexp_context *ctx = reader->source->ctx;
    hx_text *line = &reader->line;
    reader->wanted.length = 0;
    hx_print_footer(&reader->wanted, reader->table);
    reader->wanted.length--; /* lines are read without their end */
    if (!hx_stored_whole_line(reader->source, line))
        return hx_fail(ctx, HAMEXP_DIFFERENT, "the file is cut off: its last line is missing");
    if (!hx_span_is(hx_span_of_text(line), hx_text_string(&reader->wanted)))
        return hx_fail(ctx, HAMEXP_DIFFERENT, "%s stands where the table should end",
                       hx_quote(hx_span_of_text(line)).text);
    while (hx_stored_line(reader->source, line))
        if (hx_span_trim(hx_span_of_text(line)).length > 0)
            return hx_fail(ctx, HAMEXP_DIFFERENT, "something follows the end of the table");
    return HAMEXP_OK;
}
