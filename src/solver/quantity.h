/* How the values that are computed together are laid out in a row. */
#ifndef HX_SOLVER_QUANTITY_H
#define HX_SOLVER_QUANTITY_H

#include "core/text.h"
#include "matrix/matrix.h"

/* How the values of a row are called: the symbol, and then each index after the joint. */
typedef struct {
    const char *symbol, *joint;
    int indices; /* 2 for a matrix, and 1 for a column */
    int base;    /* the first index */
} hx_naming;

/* M_1_2, and x_0. */
extern const hx_naming hx_names_of_m, hx_names_of_x;

/* A row holds an array of `order` by `columns` entries, by rows, each of `parts` values. */
typedef struct {
    const hx_naming *naming;
    slong order, columns;
    slong parts; /* 2 for a complex entry: real, then imaginary; otherwise 1 */
    slong count; /* of values */
} hx_quantity;

hx_quantity hx_quantity_of(const hx_naming *naming, slong order, slong columns, bool is_complex);

static inline bool hx_quantity_is_complex(const hx_quantity *quantity)
{
    return quantity->parts == 2;
}

/* Where a value belongs.  All three count from 0. */
typedef struct {
    slong row, column, part;
} hx_place;

hx_place hx_value_place(const hx_quantity *quantity, slong value);
slong hx_value_at(const hx_quantity *quantity, hx_place place);

/* Such as "M_1_2", with "re_" or "im_" before it if it is complex. */
typedef struct {
    char text[64];
} hx_name;
hx_name hx_value_name(const hx_quantity *quantity, slong value);

/* For the `describe` of a problem of the rounding loop. */
void hx_describe_value(hx_text *where, hx_text *which, const hx_quantity *quantity, slong value,
                       const fmpq_t tau);

#endif
