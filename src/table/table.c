#include "table/table.h"

#include "core/ieee.h"

void hx_table_init(hx_table *table)
{
    *table = (hx_table){0};
    hx_taus_init(&table->places);
}

void hx_table_clear(hx_table *table)
{
    hamexp_subject_free(table->subject);
    hx_taus_clear(&table->places);
}

static hx_output choose_output(const hx_table_settings *settings)
{
    if (settings->output != HX_OUTPUT_UNSET)
        return settings->output;
    return settings->format == HX_HEX || settings->format == HX_NPY ? HX_BINARY64 : HX_DECIMAL;
}

hamexp_status hx_table_configure(hx_table *table, const hx_table_settings *settings,
                                 hamexp_context *ctx)
{
    if (settings->input != HX_INPUT_UNSET)
        table->places.input = settings->input;
    table->format = settings->format;
    table->output = choose_output(settings);
    if (table->format == HX_NPY && table->output != HX_BINARY64)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "--format npy holds binary64, not --output-as %s",
                       hx_output_name(table->output));
    if (table->format == HX_HEX && table->output == HX_DECIMAL)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--format hex holds a binary format, not --output-as decimal");
    if (table->output == HX_DECIMAL) {
        const slong digits = settings->digits ? settings->digits : HX_DEFAULT_DIGITS;
        table->target = hx_decimal_target(digits, settings->mode);
        return HAMEXP_OK;
    }
    table->target = hx_ieee_target(hx_output_ieee(table->output), settings->mode);
    if (settings->digits)
        hx_note(ctx, "--digits has no effect on %s values", hx_output_name(table->output));
    return HAMEXP_OK;
}

void hx_table_set_subject(hx_table *table, const hamexp_subject *subject)
{
    table->subject = hx_subject_copy(subject);
    if (!subject->lattice)
        return;
    table->places.input = hx_input_of(subject->lattice->format);
    hx_taus_count_up(&table->places, (slong)hamexp_subject_places(subject));
}

hx_table_shape hx_shape_of(const hx_table *table)
{
    const hx_quantity quantity = hx_subject_quantity(table->subject);
    if (table->subject->function->axis == HX_NO_AXIS)
        return (hx_table_shape){quantity.order, quantity.order, 0, quantity.count / quantity.order};
    return (hx_table_shape){1, table->places.count, 1, quantity.count};
}

bool hx_has_comments(const hx_table *table)
{
    return (table->format == HX_PLAIN || table->format == HX_HEX) && !table->is_bare;
}
