/* The one parser of numbers, for matrices, states, tau and results.  docs/formats.md has the
 * grammar. */
#ifndef HX_READ_NUMBER_H
#define HX_READ_NUMBER_H

#include "core/text.h"
#include "read/span.h"

typedef struct {
    fmpq_t re, im;
    bool is_complex;
    double special[2]; /* by part: NaN or infinity, for which the rational is 0; otherwise 0 */
} hx_number;

enum {
    HX_DECIMAL_COMMA = 1, /* 1,5 is one and a half, and 1.5 is no number */
    HX_LONG_NUMBERS = 2,  /* for text that hamexp wrote, whose exact numbers may have grown long */
    HX_IN_CODE = 4,       /* 1/2i is not hamexp's own i/2, and so is no number */
    HX_NON_FINITE = 8     /* NaN and infinity are numbers */
};

void hx_number_init(hx_number *number);
void hx_number_clear(hx_number *number);
void hx_number_set(hx_number *out, const hx_number *number);
bool hx_number_is_finite(const hx_number *number);

/* Whether all of the text is one number, within the limits or not. */
bool hx_is_number(hx_span text, unsigned flags);

/* About the memory that its value would take. */
double hx_number_bytes(hx_span text, unsigned flags);

/* HAMEXP_LIMIT unless entries of this many bytes leave room for the copies that the work makes. */
hamexp_status hx_require_entry_memory(double bytes, hamexp_context *ctx);

/* The same, after adding one more entry to the sum. */
hamexp_status hx_count_entry_memory(double *bytes, const hx_number *entry, hamexp_context *ctx);

/* HAMEXP_BAD_INPUT, with the reason why the text is no number. */
hamexp_status hx_refuse_number(hx_span text, hamexp_context *ctx);

/* HAMEXP_BAD_INPUT with the cause, or HAMEXP_LIMIT.  The caller adds the place. */
hamexp_status hx_parse_number(hx_number *out, hx_span text, unsigned flags, hamexp_context *ctx);
hamexp_status hx_parse_real(fmpq_t out, hx_span text, unsigned flags, hamexp_context *ctx);

/* A whole number from 0 up, in any spelling; UINT64_MAX if it is greater. */
typedef hamexp_status hx_real_parser(fmpq_t out, hx_span text, unsigned flags, hamexp_context *ctx);
hamexp_status hx_parse_count(uint64_t *out, hx_span text, hamexp_context *ctx);
hamexp_status hx_parse_count_with(uint64_t *out, hx_real_parser *parse, hx_span text,
                                  hamexp_context *ctx);

/* NaN, Inf, Infinity and the like, with any sign and in any case. */
bool hx_is_non_finite(hx_span text);

/* One entry of a matrix, exactly, in a spelling that this parser reads. */
void hx_print_entry(hx_text *text, const hamexp_matrix *matrix, slong i, slong j);

#endif
