#include "solver/quantity.h"

#include "core/print.h"

const hx_naming hx_names_of_m = {.symbol = "M", .joint = "_", .indices = 2, .base = 1};
const hx_naming hx_names_of_x = {.symbol = "x", .joint = "_", .indices = 1, .base = 0};

hx_quantity hx_quantity_of(const hx_naming *naming, slong order, slong columns, bool is_complex)
{
    const slong parts = is_complex ? 2 : 1;
    return (hx_quantity){naming, order, columns, parts, order * columns * parts};
}

hx_place hx_value_place(const hx_quantity *quantity, slong value)
{
    const slong entry = value / quantity->parts;
    return (hx_place){.row = entry / quantity->columns,
                      .column = entry % quantity->columns,
                      .part = value % quantity->parts};
}

slong hx_value_at(const hx_quantity *quantity, hx_place place)
{
    return (place.row * quantity->columns + place.column) * quantity->parts + place.part;
}

hx_name hx_value_name(const hx_quantity *quantity, slong value)
{
    static const char *const prefixes[] = {"re_", "im_"};
    const hx_place place = hx_value_place(quantity, value);
    const char *prefix = hx_quantity_is_complex(quantity) ? prefixes[place.part] : "";
    const hx_naming *n = quantity->naming;
    hx_name name;
    const size_t length = (size_t)snprintf(name.text, sizeof name.text, "%s%s%s%ld", prefix,
                                           n->symbol, n->joint, place.row + n->base);
    if (n->indices == 2)
        snprintf(name.text + length, sizeof name.text - length, "%s%ld", n->joint,
                 place.column + n->base);
    return name;
}

void hx_describe_value(hx_text *where, hx_text *which, const hx_quantity *quantity, slong value,
                       const fmpq_t tau)
{
    enum { TAU_DIGITS = 20 }; /* which tell any two doubles apart */
    hx_text_printf(where, "tau = %s", hx_brief_of(tau, TAU_DIGITS).text);
    hx_text_put(which, hx_value_name(quantity, value).text);
}
