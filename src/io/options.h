/* The options that define a table.  The program, manifests and table headers all set them here. */
#ifndef HX_IO_OPTIONS_H
#define HX_IO_OPTIONS_H

#include "core/rounding.h"

typedef enum { HX_INPUT_UNSET, HX_INPUT_EXACT, HX_INPUT_BINARY64 } hx_input;
typedef enum { HX_OUTPUT_UNSET, HX_DECIMAL, HX_BINARY32, HX_BINARY64, HX_BINARY128 } hx_output;

/* All zero is the default. */
struct hamexp_options {
    char *tau, *apply;
    slong digits;
    mpfr_rnd_t mode;
    hx_input input;
    hx_output output;
    hamexp_form form;
    bool hessian, project;
};

/* The options, or the defaults for NULL. */
const hamexp_options *hx_options(const hamexp_options *options);

const char *hx_mode_name(mpfr_rnd_t mode);
const char *hx_output_name(hx_output output);

#endif
