/* A beam line: its elements in order, and what its file says beside them. */
#ifndef HX_BEAM_LATTICE_H
#define HX_BEAM_LATTICE_H

#include "beam/element.h"
#include "core/text.h"

/* A rough choice, which bounds the time and the memory of reading; see docs/performance.md. */
#define HX_MAX_ELEMENTS 250000

static inline hamexp_status hx_lattice_too_long(hamexp_context *ctx)
{
    return hx_fail(ctx, HAMEXP_LIMIT, "a lattice may have at most %d elements", HX_MAX_ELEMENTS);
}

/* An element, which one row or many have. */
typedef struct {
    hx_element element; /* a parameter that its kind does not use is 0 */
    slong last_row;
    slong next_alike; /* the next with the same hash, or -1 */
} hx_design;

typedef struct {
    char *name; /* may be empty */
    const hx_keyword *keyword;
    slong design;
    slong line; /* in the file */
    fmpq_t s;   /* at the exit: the sum of the lengths */
} hx_lattice_row;

/* The matrices that the code which wrote the file has put in it. */
typedef struct {
    double *values; /* RE11 to RE66, row after row; NULL unless all 36 columns are there */
    slong digits;   /* the most significant digits that any of them is printed with */
    slong decimals; /* to which all of them were rounded; or 0 */
    char *obstacle; /* NULL, or a message that says why they cannot be judged */
    double orbit;   /* the greatest offset from the design orbit, if it is more than rounding */
    bool is_tfs, is_reversed; /* the file is in that format; its BV_FLAG is -1 */
} hx_claims;

/* The derivative that stands in place of each matrix. */
typedef struct {
    bool is_on;
    hx_parameter parameter;
    char *of; /* the name of the elements that are varied; NULL for all that have the parameter */
} hx_derivative;

struct hamexp_lattice {
    char *source; /* the name of the file, for messages */
    hx_particle particle;
    hx_lattice_row *rows;
    hx_design *designs;
    slong row_count, design_count, capacity;
    slong *buckets;      /* `capacity` of them: the first design with each hash, or -1 */
    slong longest;       /* the most bits that a parameter takes */
    bool all_doubles;    /* every parameter is one */
    hamexp_ieee format;  /* to which they were rounded when read; 0 for none */
    bool has_own_matrix; /* which need not be symplectic */
    hx_derivative derivative;
    hx_claims claims;

    hamexp_lattice *self; /* through which a const one is shared */
    atomic_long owners;
};

/* Without rows, and with gamma and PC still 0. */
hamexp_lattice *hx_lattice_new(const char *source);

/* The same lattice, which hamexp_lattice_free must now be given once more. */
hamexp_lattice *hx_lattice_share(const hamexp_lattice *lattice);

/* Appends a row, whose element is as for hx_element_objection.  HAMEXP_BAD_INPUT, with the cause
 * but not the place, for an objection; HAMEXP_LIMIT for one too many.  The particle must be set. */
hamexp_status hx_lattice_add(hamexp_lattice *lattice, const char *name, const hx_keyword *keyword,
                             const hx_element *given, slong line, hamexp_context *ctx);

/* An element in the numbers of a code under test. */
typedef struct {
    const hx_keyword *keyword;
    double gamma, pc;
    double of[HX_PARAMETERS];
} hx_magnet;

/* To nearest, with overflow to infinity. */
hx_magnet hx_lattice_magnet(const hamexp_lattice *lattice, slong row);

/* A lattice of just that, whose numbers are finite.  It has the derivative, which
 * names no element.  HAMEXP_BAD_INPUT as above, or unless gamma is above 1. */
hamexp_status hx_lattice_of_magnet(hamexp_lattice **lattice, const hx_magnet *magnet,
                                   hx_derivative derivative, hamexp_context *ctx);

static inline const hx_element *hx_lattice_element(const hamexp_lattice *lattice, slong row)
{
    return &lattice->designs[lattice->rows[row].design].element;
}

/* "element 12 (QF)", counting from 1; or without a name, "element 12". */
void hx_lattice_describe(hx_text *text, const hamexp_lattice *lattice, slong row);

/* Its name; or without one, that description. */
void hx_lattice_name(hx_text *text, const hamexp_lattice *lattice, slong row);

#endif
