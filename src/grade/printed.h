/* Whether rows fail only because they were printed with few digits.  It affects no verdict. */
#ifndef HX_GRADE_PRINTED_H
#define HX_GRADE_PRINTED_H

#include "grade/errors.h"

/* For one way to print: the most places that a value has, and the fewest to which one is right. */
typedef struct {
    slong used, right;
    slong poorest; /* the value in its row that has no more right ones */
} hx_places;

typedef struct {
    hx_places digits;   /* significant ones, as by %g */
    hx_places decimals; /* after the point, as by %f */
    bool are_singles;   /* every value is a number of binary32, or the print of one */
    bool is_in_full;    /* a value has more digits than the format is sure to hold */
} hx_printed;

void hx_printed_init(hx_printed *printed);

/* Takes in a row that has failed.  The code itself may have erred by `tolerance`, in norm. */
void hx_printed_add(hx_printed *printed, const hx_comparison *c, const double *row,
                    double tolerance);

/* Whether all of those rows are right to their significant digits, or to their decimals. */
bool hx_printed_explains_digits(const hx_printed *printed);
bool hx_printed_explains_decimals(const hx_printed *printed);

/* The relative error that tau may have from being printed like the values; 0 if it is shorter. */
double hx_printed_tau_error(const hx_printed *printed, double tau, const hx_target *format);

/* Half a unit in the last decimal digit of a number that may have been printed short; or else 0. */
double hx_half_last_place(double x, const hx_target *format);

#endif
