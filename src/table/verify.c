/* Whether a stored table is right: every value is computed again from the header. */
#include "table/file.h"

#include "core/guard.h"
#include "function/solver.h"
#include "table/reader.h"
#include "table/row.h"
#include "table/stored.h"

/* A quotation is short.  If two values agree for longer than this, it starts a few characters
 * before the first difference. */
#define LONGEST_QUOTED_AGREEMENT 40
#define CHARACTERS_BEFORE_DIFFERENCE 10

static hamexp_status report_difference(const hx_reader *reader, const char *name, slong column,
                                       hx_span found, hx_span wanted)
{
    size_t same = 0;
    while (same < found.length && same < wanted.length && found.data[same] == wanted.data[same])
        same++;
    const size_t skip = same > LONGEST_QUOTED_AGREEMENT ? same - CHARACTERS_BEFORE_DIFFERENCE : 0;
    hx_text where = {0};
    hx_set_message(reader->source->ctx,
                   "%s at %s (column %ld) differs at its character %zu: %s%s should be %s", name,
                   hx_reader_where(&where, reader), column, same + 1, skip > 0 ? "the part " : "",
                   hx_quote(hx_span_after(found, skip)).text,
                   hx_quote(hx_span_after(wanted, skip)).text);
    hx_text_clear(&where);
    return HAMEXP_DIFFERENT;
}

/* The row that was last read, whose values are those of the solver from `first` on. */
static hamexp_status compare_values(hx_reader *reader, const hamexp_solver *solver, slong first)
{
    const hx_table_shape shape = hx_shape_of(reader->table);
    hx_span rest = reader->values;
    for (slong v = 0; v < shape.width; v++) {
        const hx_span found = hx_span_word(&rest);
        reader->wanted.length = 0;
        hx_print_value(&reader->wanted, reader->table, solver->row + first + v);
        if (!hx_span_is(found, hx_text_string(&reader->wanted)))
            return report_difference(reader, hx_value_name(&solver->quantity, first + v).text,
                                     shape.labels + v + 1, found, hx_span_of_text(&reader->wanted));
    }
    return HAMEXP_OK;
}

hamexp_status hx_verify_rows(hx_source *source, hx_table *table)
{
    const hx_table_shape shape = hx_shape_of(table);
    hamexp_solver *solver = NULL;
    hx_reader reader;
    hx_reader_init(&reader, source, table);
    hamexp_status status = hx_open(&solver, table->subject, source->ctx);
    while (!status && reader.rows < shape.rows) {
        const slong within_place = reader.rows % shape.rows_per_place;
        status = hx_reader_next_row(&reader);
        if (!status && within_place == 0)
            status = hx_solve_row(solver, reader.place, &table->target, source->ctx);
        if (!status)
            status = compare_values(&reader, solver, within_place * shape.width);
    }
    if (solver && solver->balls && hx_solver_handed_over(solver->balls) > 0)
        hx_note(source->ctx,
                "%s: the direct route left %ld values undecided; the spectral route checked those",
                source->name, hx_solver_handed_over(solver->balls));
    if (!status)
        status = hx_reader_finish(&reader);
    hamexp_solver_free(solver);
    hx_reader_clear(&reader);
    return hx_source_locate(source, source->line, status);
}

/* After a header was refused.  Standard input cannot be looked at a second time. */
static bool is_title_damaged(const hx_source *source, const char *path)
{
    const bool refused_at_title = !source->status && source->line == 0;
    return refused_at_title && source->owns_file && hamexp_is_table(path);
}

static hamexp_status verify(const char *path, hamexp_context *ctx)
{
    hx_source source;
    hx_table table;
    hx_source_open(&source, path, ctx);
    hamexp_status status = hx_read_header(&table, &source, HX_TO_VERIFY);
    if (!status)
        status = hx_verify_rows(&source, &table);
    else if (is_title_damaged(&source, path))
        status = hx_fail(ctx, HAMEXP_DIFFERENT,
                         "%s, line 1: the title of the table is damaged or cut off", path);
    hx_table_clear(&table);
    return hx_source_close(&source, status);
}

hamexp_status hamexp_table_verify(const char *path, hamexp_context *ctx)
{
    if (!path)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    hamexp_context checking;
    hx_context_init_child(&checking, ctx);
    checking.method = HAMEXP_AUTO;
    checking.cross_check = true;
    const hamexp_status status = verify(path, &checking);
    if (status)
        hx_pass_failure(ctx, &checking);
    return hx_leave(&guard, status);
}
