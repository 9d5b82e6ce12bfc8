#include "command/options.h"

#include "core/guard.h"
#include "core/ieee.h"
#include "matrix/symplectic.h"
#include "read/lattice.h"
#include "read/typed_number.h"
#include "tau/grid_syntax.h"
#include "tau/taus.h"

#include <stdlib.h>
#include <string.h>

static const hamexp_options defaults = {.seed = 1, .index = -1, .ulp_limit = -1, .error_limit = -1};

/* Each list ends with NULL, and is in the order of its enumeration. */
static const char *const grades[] = {"rounded", "entrywise", "normwise", NULL};
static const char *const classes[] = {"hamiltonian", "general", "skew", "rigid", NULL};
static const char *const languages[] = {"text", "latex", "python", NULL};

const hamexp_options *hx_options(const hamexp_options *options)
{
    return options ? options : &defaults;
}

hamexp_options *hamexp_options_new(void)
{
    hamexp_options *options = malloc(sizeof *options);
    if (options)
        *options = defaults;
    return options;
}

static void free_rational(fmpq *x)
{
    if (x)
        _fmpq_vec_clear(x, 1);
}

static void free_scale(hx_number *scale)
{
    if (scale)
        hx_number_clear(scale);
    flint_free(scale);
}

void hamexp_options_free(hamexp_options *options)
{
    if (!options)
        return;
    hamexp_free_string(options->tau);
    hamexp_free_string(options->apply);
    hamexp_free_string(options->with);
    hamexp_free_string(options->as_drift);
    hamexp_free_string(options->of);
    flint_free(options->precisions);
    flint_free(options->orders);
    free_rational(options->gap);
    free_rational(options->gamma);
    free_rational(options->pc);
    free_scale(options->scale);
    free(options);
}

/* Each setter below changes the options only if it succeeds. */

static void replace_string(char **string, const char *value)
{
    char *copy = hx_string_copy(value);
    hamexp_free_string(*string);
    *string = copy;
}

/* The text is kept, since "input-as", which may be set later, decides how it is rounded. */
static hamexp_status set_tau(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    if (value[0] != '@') {
        hx_taus taus;
        hx_taus_init(&taus);
        status = hx_taus_parse(&taus, hx_span_of(value), ctx);
        if (!status)
            hx_note_doubtful_range(&taus.grid, hx_span_of(value), ctx);
        hx_taus_clear(&taus);
    }
    if (!status)
        replace_string(&options->tau, value);
    return status;
}

static hamexp_status set_string(void *field, const char *value, hamexp_context *ctx)
{
    (void)ctx;
    replace_string(field, value);
    return HAMEXP_OK;
}

static hamexp_status set_index(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    uint64_t index = 0;
    if (hx_parse_typed_count(&index, hx_span_of(value), ctx) || index > HX_MAX_INDEX)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s is not a whole number from 0 to %d",
                       hx_quote(hx_span_of(value)).text, HX_MAX_INDEX);
    options->index = (slong)index;
    return HAMEXP_OK;
}

hamexp_status hx_require_index(const hamexp_function *function, const hamexp_options *options,
                               hamexp_context *ctx)
{
    if (options->index < 0 || function->has_index)
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_BAD_INPUT, "--index: %s has none", function->name);
}

static hamexp_status set_scale(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    hx_number *scale = hx_array(1, sizeof *scale);
    hx_number_init(scale);
    const hamexp_status status = hx_parse_typed_number(scale, hx_span_of(value), 0, ctx);
    if (status) {
        free_scale(scale);
        return status;
    }
    free_scale(options->scale);
    options->scale = scale;
    return HAMEXP_OK;
}

static hamexp_status set_digits(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    uint64_t digits = 0;
    hamexp_status status = hx_parse_typed_count(&digits, hx_span_of(value), ctx);
    if (!status)
        status = hx_require_digits(ctx, digits);
    if (!status)
        options->digits = (slong)digits;
    return status;
}

static hamexp_status set_pattern(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    hx_pattern pattern = {0};
    hx_span rest = *value ? hx_span_of(value) : (hx_span){0};
    while (rest.data && pattern.sum <= HX_MAX_PATTERN) {
        uint64_t multiplicity = 0;
        if (hx_parse_typed_count(&multiplicity, hx_span_cut(&rest, ','), ctx) || multiplicity == 0)
            return hx_fail(ctx, HAMEXP_BAD_INPUT,
                           "%s is no list of multiplicities from 1 up, such as 2,1",
                           hx_quote(hx_span_of(value)).text);
        pattern.sum += (slong)FLINT_MIN(multiplicity, HX_MAX_PATTERN + 1);
        if (pattern.sum <= HX_MAX_PATTERN)
            pattern.multiplicities[pattern.count++] = (slong)multiplicity;
    }
    options->pattern = pattern;
    return HAMEXP_OK;
}

static hamexp_status set_zeros(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    uint64_t zeros = 0;
    const hamexp_status status = hx_parse_typed_count(&zeros, hx_span_of(value), ctx);
    if (!status)
        options->zeros = zeros;
    return status;
}

static slong count_items(const char *list)
{
    slong count = 0;
    for (hx_span rest = hx_span_of(list); rest.data; count++)
        hx_span_cut(&rest, ',');
    return count;
}

/* A format by its name, or 0. */
static hamexp_ieee format_named(hx_span name)
{
    if (hx_span_equal(name, hx_span_of("binary32")))
        return HAMEXP_BINARY32;
    return hx_span_equal(name, hx_span_of("binary64")) ? HAMEXP_BINARY64 : 0;
}

static hamexp_status set_precision(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    const slong count = count_items(value);
    hx_precision *precisions = hx_array(count, sizeof *precisions);
    hx_span rest = hx_span_of(value);
    for (slong i = 0; i < count; i++) {
        const hx_span word = hx_span_cut(&rest, ',');
        if (format_named(word)) {
            precisions[i].bits = (uint64_t)hx_ieee_target(format_named(word), MPFR_RNDN).digits;
        } else if (hx_parse_typed_count(&precisions[i].bits, word, ctx) || precisions[i].bits < 2) {
            flint_free(precisions);
            return hx_fail(
                ctx, HAMEXP_BAD_INPUT,
                "%s is not binary32 or binary64, nor for a study a number of bits from 2 up",
                hx_quote(word).text);
        }
        precisions[i].quoted = hx_quote(word);
    }
    flint_free(options->precisions);
    options->precisions = precisions;
    options->precision_count = count;
    options->working_format = format_named(hx_span_of(value));
    return HAMEXP_OK;
}

hamexp_status hx_require_working_format(const hamexp_options *options, hamexp_context *ctx)
{
    options = hx_options(options);
    if (options->precision_count == 0 || options->working_format)
        return HAMEXP_OK;
    if (options->precision_count > 1)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "--precision: is a list; use binary32 or binary64");
    return hx_fail(ctx, HAMEXP_BAD_INPUT, "--precision: %s is unknown; use binary32 or binary64",
                   options->precisions->quoted.text);
}

static hamexp_status set_order(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    const slong count = count_items(value);
    uint64_t *orders = hx_array(count, sizeof *orders);
    hx_span rest = hx_span_of(value);
    for (slong i = 0; i < count; i++) {
        const hamexp_status status = hx_parse_typed_count(orders + i, hx_span_cut(&rest, ','), ctx);
        if (status) {
            flint_free(orders);
            return status;
        }
    }
    flint_free(options->orders);
    options->orders = orders;
    options->order_count = count;
    return HAMEXP_OK;
}

static hamexp_status set_tries(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    const uint64_t most = 1000000000; /* days of searching */
    uint64_t tries = 0;
    const hamexp_status status = hx_parse_typed_count(&tries, hx_span_of(value), ctx);
    if (status)
        return status;
    if (tries == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "must be 1 or more");
    if (tries > most)
        return hx_fail(ctx, HAMEXP_LIMIT, "is above the limit of 10^9");
    options->tries = (slong)tries;
    return HAMEXP_OK;
}

static hamexp_status set_seed(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    uint64_t seed = 0;
    const hamexp_status status = hx_parse_typed_count(&seed, hx_span_of(value), ctx);
    if (status)
        return status;
    if (seed == UINT64_MAX) /* the parser gives this for every greater number too */
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "must be below 2^64 - 1");
    options->seed = seed;
    return HAMEXP_OK;
}

static hamexp_status set_rational(void *field, const char *value, hamexp_context *ctx)
{
    fmpq **place = field;
    fmpq *x = _fmpq_vec_init(1);
    const hamexp_status status = hx_parse_typed_real(x, hx_span_of(value), 0, ctx);
    if (status) {
        free_rational(x);
        return status;
    }
    free_rational(*place);
    *place = x;
    return HAMEXP_OK;
}

static hamexp_status set_limit(void *field, const char *value, hamexp_context *ctx)
{
    double *limit = field;
    fmpq_t exact;
    fmpq_init(exact);
    hamexp_status status = hx_parse_typed_real(exact, hx_span_of(value), 0, ctx);
    if (!status && fmpq_sgn(exact) < 0)
        status = hx_fail(ctx, HAMEXP_BAD_INPUT, "must not be negative");
    if (!status)
        *limit = hx_nearest_double(exact);
    fmpq_clear(exact);
    return status;
}

static hamexp_status unknown_word(const char *const words[], const char *value, hamexp_context *ctx)
{
    hx_text list = {0};
    hx_text_put(&list, words[0]);
    for (int i = 1; words[i]; i++)
        hx_text_printf(&list, "%s%s", words[i + 1] ? ", " : " or ", words[i]);
    hx_set_message(ctx, "%s is unknown; use %s", hx_quote(hx_span_of(value)).text,
                   hx_text_string(&list));
    hx_text_clear(&list);
    return HAMEXP_BAD_INPUT;
}

static hamexp_status set_derivative(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    const hx_parameter p = hx_parameter_named(hx_span_of(value));
    if (p == HX_PARAMETERS)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "%s is no parameter of an element, such as L, K1L or ANGLE",
                       hx_quote(hx_span_of(value)).text);
    options->derivative = (int)p + 1;
    return HAMEXP_OK;
}

/* A table's header has it on one line. */
static hamexp_status set_of(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    const char *end = value;
    while ((unsigned char)*end >= ' ')
        end++;
    if (end == value || *end)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "the name is empty, or has a control character");
    replace_string(&options->of, value);
    return HAMEXP_OK;
}

static hamexp_status set_keywords(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    uint64_t keywords = 0;
    for (hx_span rest = hx_span_of(value); rest.data;) {
        const hx_span word = hx_span_trim(hx_span_cut(&rest, ','));
        const hx_keyword *keyword = hx_keyword_named(word);
        if (!keyword)
            return hx_fail(ctx, HAMEXP_BAD_INPUT,
                           "%s is not in the model; 'hamexp line --help' lists those that are",
                           hx_quote(word).text);
        keywords |= hx_keyword_bit(keyword);
    }
    options->repertoire.keywords = keywords;
    return HAMEXP_OK;
}

/* An empty list leaves only L, and a cavity always has its PC. */
static hamexp_status set_columns(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    hx_repertoire narrowed = options->repertoire;
    for (hx_parameter p = HX_ANGLE; p < HX_PARAMETERS; p++)
        narrowed.is_barred[p] = true;
    for (hx_span rest = *value ? hx_span_of(value) : (hx_span){0}; rest.data;) {
        const hx_span word = hx_span_trim(hx_span_cut(&rest, ','));
        const hx_parameter p = hx_span_is(word, "PC") ? HX_L : hx_parameter_named(word);
        if (p == HX_PARAMETERS)
            return hx_fail(ctx, HAMEXP_BAD_INPUT,
                           "%s is no parameter of an element, such as K1L or ANGLE",
                           hx_quote(word).text);
        narrowed.is_barred[p] = false;
    }
    narrowed.has_columns = true;
    options->repertoire = narrowed;
    return HAMEXP_OK;
}

hamexp_status hx_require_fitting_options(const hamexp_function *function,
                                         const hamexp_options *options, hamexp_context *ctx)
{
    const hamexp_options *o = options;
    const bool is_on_elements =
        o->convention || o->derivative || o->repertoire.keywords || o->repertoire.has_columns;
    const bool is_on_matrices = o->matrix_class || o->is_complex || o->order_count > 0;
    if (function->axis == HX_ALONG_TAU && is_on_elements)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--keywords, --columns, --coordinates and --derivative go with --kind line");
    if (function->axis != HX_ALONG_TAU && is_on_matrices)
        return hx_fail(
            ctx, HAMEXP_BAD_INPUT,
            "--class, --complex and --order are for matrices; choose elements with --keywords");
    return hx_require_index(function, options, ctx);
}

hamexp_status hamexp_options_admit(const hamexp_options *options, hamexp_context *ctx)
{
    const hamexp_status status = hx_require_working_format(options, ctx);
    return status
               ? status
               : hx_require_fitting_options(hamexp_options_kind(options), hx_options(options), ctx);
}

/* Any function of a matrix, or the first of a lattice. */
static hamexp_status set_kind(hamexp_options *options, const char *value, hamexp_context *ctx)
{
    enum { ROOM = 32 }; /* for more names than a message could list */
    const char *names[ROOM + 1] = {0};
    int count = 0;
    for (const hamexp_function *const *row = hx_functions; *row && count < ROOM; row++) {
        if ((*row)->axis != HX_ALONG_TAU && (*row)->option)
            continue;
        if (strcmp((*row)->name, value) == 0) {
            options->kind = *row;
            return HAMEXP_OK;
        }
        names[count++] = (*row)->name;
    }
    return unknown_word(names, value, ctx);
}

const hamexp_function *hamexp_options_kind(const hamexp_options *options)
{
    return options && options->kind ? options->kind : hx_default_function;
}

int hamexp_options_index(const hamexp_options *options)
{
    return hamexp_options_kind(options)->has_index ? (int)hx_index(hx_options(options)) : -1;
}

/* An option has a setter, or words to choose from, or neither: then it is a flag, and its
 * argument is NULL. */
typedef struct {
    const char *name, *argument, *help;
    hamexp_status (*set)(hamexp_options *options, const char *value, hamexp_context *ctx);
    hamexp_status (*set_field)(void *field, const char *value, hamexp_context *ctx);
    const char *const *words;
    size_t field; /* the offset of what it sets, unless it has `set` */
    int first;    /* the value of the first word */
} option;

#define FIELD(name) .field = offsetof(hamexp_options, name)

_Static_assert(sizeof(hx_format) == sizeof(int), "an enumeration is stored as an int");

/* A command for which one of these helps would be untrue has its own. */
static const option all_options[] = {
    {"tau", "SPEC",
     "a list 0.5,1,2^-20; a grid START:STOP:COUNT with both ends, START:STOP:step=H or "
     "START:STOP:log=COUNT; or @FILE (default 1)",
     .set = set_tau},
    {"apply", "FILE", "take the state exp(F tau) psi, for the psi in FILE", .set_field = set_string,
     FIELD(apply)},
    {"with", "FILE", "the second matrix: E, B or Q", .set_field = set_string, FIELD(with)},
    {"index", "K", "the k of phi_k, from 0 to 20 (default 1)", .set = set_index},
    {"digits", "D", "significant decimal digits", .set = set_digits},
    {"round", "MODE", "nearest (default; ties to even), up, down or zero", .words = hx_mode_names,
     FIELD(mode)},
    {"input-as", "TYPE",
     "exact (0.1 is 1/10), or binary64 or binary32: first round each number of the input to that "
     "type",
     .words = hx_input_names, FIELD(input), .first = HX_INPUT_EXACT},
    {"output-as", "TYPE",
     "decimal, binary32, binary64 or binary128; by default decimal, but binary64 in hex and npy",
     .words = hx_output_names, FIELD(output), .first = HX_DECIMAL},
    {"format", "FORMAT",
     "text, csv, json, hex or npy; by default that of the ending of --output, or text",
     .words = hx_format_names, FIELD(format)},
    {"form", "FORM",
     "the order of the coordinates, which fixes J: interleaved (q1,p1,...,qn,pn), block "
     "(q...,p...), or flipped (as interleaved, but J's last 2x2 block has the opposite sign, as "
     "for q1,p1,...,pn,qn)",
     .words = hx_form_names, FIELD(form), .first = HAMEXP_INTERLEAVED},
    {"hessian", NULL,
     "MATRIX is the symmetric A of H = psi' A psi / 2; use F = J A, with the J of --form",
     FIELD(hessian)},
    {"project", NULL, "use the nearest matrix that is Hamiltonian in --form", FIELD(project)},
    {"scale", "C",
     "last of all, multiply the matrix by the exact number C: --scale=-1j gives exp(-i H tau)",
     .set = set_scale},
    {"json", NULL, "write the report as JSON", FIELD(json)},
    {"lang", "LANG", "text (default), latex or python", .words = languages, FIELD(language)},
    {"pattern", "M1,M2,...", "the multiplicities of the distinct frequencies", .set = set_pattern},
    {"zeros", "M", "the pairs of zero eigenvalues beside them", .set = set_zeros},
    {"precision", "P", "the format in which the code works: binary64 (default) or binary32",
     .set = set_precision},
    {"family", "NAME", "one of those above; required", .words = hx_family_names, FIELD(family),
     .first = HX_NEAR_DEGENERATE},
    {"order", "N", "the order of the matrix, which is even; required", .set = set_order},
    {"gap", "G", "the G of the family, such as 2^-30", .set_field = set_rational, FIELD(gap)},
    {"seed", "S", "picks the random numbers (default 1)", .set = set_seed},
    {"binary64", NULL, "refuse unless every entry is exactly a double", FIELD(binary64)},
    {"gamma", "G", "the particle's energy over its rest energy, in place of the header's GAMMA",
     .set_field = set_rational, FIELD(gamma)},
    {"pc", "PC", "its momentum in GeV, for cavities, in place of PC", .set_field = set_rational,
     FIELD(pc)},
    {"each", NULL, "take each element's own matrix", FIELD(each)},
    {"coordinates", "NAME",
     "the fifth and sixth coordinates: those of madx (default), ocelot, cheetah, impactx, bmad, "
     "xsuite, elegant or at",
     .words = hx_convention_names, FIELD(convention), .first = 1},
    {"derivative", "COLUMN",
     "take each matrix's derivative by an amount that is added to this parameter",
     .set = set_derivative},
    {"of", "NAME", "add that amount only in the elements of this name", .set = set_of},
    {"as-drift", "LIST", "take the elements with these keywords for drifts",
     .set_field = set_string, FIELD(as_drift)},
    {"keywords", "LIST",
     "the elements to give a code for --kind line (default DRIFT,QUADRUPOLE,SBEND,SOLENOID)",
     .set = set_keywords},
    {"columns", "LIST", "the parameters beside L that may differ from 0 in those; by default all",
     .set = set_columns},
    {"bare", NULL, "print the matrix of --end without a header", FIELD(bare)},
    {"map", NULL, "take MATRIX for a one-turn map, not for a generator", FIELD(map)},
    {"end", NULL, "print only the whole line's matrix, as six rows", FIELD(end)},
    {"kind", "KIND",
     "what the code gives: expm (default), table, state, frechet, phi, integral, gramian, logm or "
     "line",
     .set = set_kind},
    {"require", "GRADE", "normwise (default), entrywise or rounded", .words = grades,
     FIELD(required), .first = 1},
    {"max-ulp", "U",
     "fail if a value is off by more than U ulps; the grade then counts only with --require",
     .set_field = set_limit, FIELD(ulp_limit)},
    {"max-error", "E",
     "fail if a relative error in norm is above E; the grade then counts only with --require",
     .set_field = set_limit, FIELD(error_limit)},
    {"class", "CLASS",
     "only hamiltonian, general, skew or rigid matrices, or maps with such logarithms; by default "
     "all",
     .words = classes, FIELD(matrix_class), .first = HX_CLASS_HAMILTONIAN},
    {"complex", NULL, "take complex matrices, and not real ones", FIELD(is_complex)},
    {"tries", "COUNT", "the number of problems to try (default 20000)", .set = set_tries},
    {"unit-tau", NULL, "search with tau = 1 only", FIELD(unit_tau)},
};

static const option *find_option(const char *name)
{
    for (size_t i = 0; i < sizeof all_options / sizeof *all_options; i++)
        if (strcmp(name, all_options[i].name) == 0)
            return all_options + i;
    return NULL;
}

const char *hamexp_option_help(const char **argument, const char *name)
{
    const option *found = name ? find_option(name) : NULL;
    if (argument)
        *argument = found ? found->argument : NULL;
    return found ? found->help : NULL;
}

static hamexp_status set_word(hamexp_options *options, const option *chosen, const char *value,
                              hamexp_context *ctx)
{
    for (int place = 0; chosen->words[place]; place++) {
        if (strcmp(chosen->words[place], value) != 0)
            continue;
        const int number = chosen->first + place;
        memcpy((char *)options + chosen->field, &number, sizeof number);
        return HAMEXP_OK;
    }
    return unknown_word(chosen->words, value, ctx);
}

static hamexp_status set_flag(hamexp_options *options, const option *chosen, const char *value,
                              hamexp_context *ctx)
{
    if (value)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "takes no value");
    bool *flag = (bool *)((char *)options + chosen->field);
    *flag = true;
    return HAMEXP_OK;
}

static hamexp_status set(hamexp_options *options, const char *name, const char *value,
                         hamexp_context *ctx)
{
    const option *chosen = find_option(name);
    if (!chosen)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "no such option");
    if (!chosen->argument)
        return set_flag(options, chosen, value, ctx);
    if (!value)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "needs a value");
    if (chosen->words)
        return set_word(options, chosen, value, ctx);
    if (chosen->set_field)
        return chosen->set_field((char *)options + chosen->field, value, ctx);
    return chosen->set(options, value, ctx);
}

hamexp_status hamexp_options_set(hamexp_options *options, const char *name, const char *value,
                                 hamexp_context *ctx)
{
    if (!options || !name)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    const hamexp_status status = set(options, name, value, ctx);
    if (status)
        hx_locate(ctx, "--%s", name);
    return hx_leave(&guard, status);
}
