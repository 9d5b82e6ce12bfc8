/* The options, as hamexp_options_set has checked and stored them. */
#ifndef HX_COMMAND_OPTIONS_H
#define HX_COMMAND_OPTIONS_H

#include "core/rounding.h"
#include "formula/formula.h"
#include "function/function.h"
#include "hunt/specimen.h"
#include "matrix/family.h"
#include "read/number.h"
#include "table/settings.h"

/* The multiplicities of --pattern.  Reading stops once they add up to more than HX_MAX_PATTERN. */
typedef struct {
    slong count, sum;
    slong multiplicities[HX_MAX_PATTERN];
} hx_pattern;

/* One entry of --precision. */
typedef struct {
    uint64_t bits;
    hx_quoted quoted; /* as it was spelled, for the message if it is above the context's limit */
} hx_precision;

/* An option that is not given is 0 or NULL, unless its line says otherwise. */
struct hamexp_options {
    char *tau;          /* a list or grid that is known to parse, or @FILE */
    char *apply, *with; /* paths */
    slong index;        /* -1 if not given */
    slong digits;
    mpfr_rnd_t mode;
    hx_input input;
    hx_output output;
    hx_format format;
    hamexp_form form;
    bool hessian, project, json;
    hx_number *scale;

    hx_language language;
    hx_pattern pattern;
    uint64_t zeros;

    hx_precision *precisions;
    slong precision_count;

    hx_family family;
    bool binary64;
    uint64_t *orders; /* one for a generated matrix; a list for a hunt */
    slong order_count;
    uint64_t seed; /* 1 if not given */
    fmpq *gap;

    fmpq *gamma, *pc;
    bool each, end, bare, map;
    char *as_drift, *of;
    int convention, derivative; /* the hx_convention and the hx_parameter, plus 1 */
    hx_repertoire repertoire;

    const hamexp_function *kind;
    hamexp_ieee working_format;    /* if "precision" names one */
    int required;                  /* the grade, plus 1 */
    double ulp_limit, error_limit; /* negative if not given */

    hx_matrix_class matrix_class;
    slong tries;
    bool unit_tau, is_complex;
};

/* The options, or the defaults for NULL. */
const hamexp_options *hx_options(const hamexp_options *options);

/* --digits, or the default of the command. */
static inline slong hx_digits(const hamexp_options *options, slong fallback)
{
    return options->digits ? options->digits : fallback;
}

/* --index, or its default. */
static inline slong hx_index(const hamexp_options *options)
{
    return options->index < 0 ? HX_DEFAULT_INDEX : options->index;
}

/* Refuses an --index for a function that has none. */
hamexp_status hx_require_index(const hamexp_function *function, const hamexp_options *options,
                               hamexp_context *ctx);

/* For the calls that judge a code: refuses a --precision that only `study` takes. */
hamexp_status hx_require_working_format(const hamexp_options *options, hamexp_context *ctx);

static inline hx_convention hx_convention_of(const hamexp_options *options)
{
    return options->convention ? (hx_convention)(options->convention - 1) : HX_MADX;
}

/* It borrows the name of --of. */
static inline hx_derivative hx_derivative_of(const hamexp_options *options)
{
    if (!options->derivative)
        return (hx_derivative){0};
    return (hx_derivative){true, (hx_parameter)(options->derivative - 1), options->of};
}

/* For the calls that test a code: refuses the options on matrices for a function of a lattice, and
 * the other way round. */
hamexp_status hx_require_fitting_options(const hamexp_function *function,
                                         const hamexp_options *options, hamexp_context *ctx);

/* --require and --precision, or their defaults. */
static inline hamexp_grade hx_required_grade(const hamexp_options *options)
{
    return options->required ? (hamexp_grade)(options->required - 1) : HAMEXP_NORMWISE;
}

static inline hamexp_ieee hx_working_format(const hamexp_options *options)
{
    return options->working_format ? options->working_format : HAMEXP_BINARY64;
}

#endif
