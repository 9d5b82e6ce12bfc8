/* The correct digits of each stage of the paper's method, against certified values. */
#ifndef HX_EXPLAIN_STUDY_H
#define HX_EXPLAIN_STUDY_H

#include "core/text.h"
#include "matrix/matrix.h"

typedef enum {
    HX_TRACES,
    HX_COEFFICIENTS,
    HX_FREQUENCIES,
    HX_STAGE_X,
    HX_STAGE_M,
    HX_STAGES
} hx_stage;

typedef struct {
    hamexp_form form;  /* that was asked for, if any; it only words a refusal */
    slong *precisions; /* in bits, from 2 up */
    slong precision_count;
    fmpq *taus;
    slong tau_count;
    slong digits; /* to find a precision for; 0 if no advice is wanted */
} hx_study_settings;

/* What the method gives at one precision. */
typedef struct {
    slong bits;
    double digits[HX_STAGES]; /* at worst: from 0 to what the precision holds */
    bool broke_down;          /* a result was NaN or infinite */
} hx_study_result;

typedef enum {
    HX_NO_ADVICE,
    HX_ZERO_FREQUENCY,     /* the closed form for distinct frequencies divides by 0 */
    HX_REPEATED_FREQUENCY, /* likewise */
    HX_BITS_SUFFICE,       /* `bits`, and all that were tried above, give `digits` in x and M */
    HX_NO_BITS_SUFFICE,    /* no precision that was tried gave them */
    HX_NO_BITS_RELIABLE    /* some did, but none was found from which on they hold */
} hx_advice_kind;

typedef struct {
    hx_advice_kind kind;
    slong bits, digits;
    slong each_up_to; /* every precision from `bits` to this was tried */
    slong highest;    /* of all that were tried */
} hx_advice;

typedef struct {
    hx_study_result *results; /* in the order of the precisions */
    slong count;
    hx_advice advice;
} hx_study;

/* For a real matrix.  Must be cleared whatever the status.  HAMEXP_BAD_INPUT unless the
 * characteristic polynomial is even; HAMEXP_LIMIT; HAMEXP_CANCELLED. */
hamexp_status hx_study_init(hx_study *study, const hamexp_matrix *matrix,
                            const hx_study_settings *settings, hamexp_context *ctx);
void hx_study_clear(hx_study *study);

/* A table of the results, and the advice. */
void hx_print_study_text(hx_text *text, const hx_study *study);

/* An array of the results. */
void hx_print_study_json(hx_text *text, const hx_study *study);

#endif
