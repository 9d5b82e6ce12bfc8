/* The choices that say how a table's numbers are taken and written, and their names. */
#ifndef HX_TABLE_SETTINGS_H
#define HX_TABLE_SETTINGS_H

#include "core/rounding.h"
#include "read/input.h"

typedef enum { HX_OUTPUT_UNSET, HX_DECIMAL, HX_BINARY32, HX_BINARY64, HX_BINARY128 } hx_output;
typedef enum { HX_PLAIN, HX_CSV, HX_JSON, HX_HEX, HX_NPY } hx_format;

#define HX_DEFAULT_DIGITS 40

/* All zero is the default. */
typedef struct {
    hx_input input;
    hx_output output;
    hx_format format;
    slong digits;
    mpfr_rnd_t mode;
} hx_table_settings;

/* The words of options and headers.  Each list ends with NULL, and is in the order of its
 * enumeration, without the value for "unset". */
extern const char *const hx_mode_names[];
extern const char *const hx_output_names[];
extern const char *const hx_format_names[];

const char *hx_output_name(hx_output output);

/* For an output that is binary. */
hamexp_ieee hx_output_ieee(hx_output output);

#endif
