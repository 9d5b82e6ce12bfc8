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

/* The keywords that the model knows. */
typedef struct {
    const char *word;
    hx_element_kind kind;
} hx_keyword;

/* The list ends with a NULL word. */
extern const hx_keyword hx_keywords[];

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
} hx_claims;

struct hamexp_lattice {
    char *source; /* the name of the file, for messages */
    hx_particle particle;
    hx_lattice_row *rows;
    hx_design *designs;
    slong row_count, design_count, capacity;
    slong *buckets;     /* `capacity` of them: the first design with each hash, or -1 */
    slong longest;      /* the most bits that a parameter takes */
    bool all_doubles;   /* every parameter is one */
    hamexp_ieee format; /* to which they were rounded when read; 0 for none */
    hx_claims claims;

    hamexp_lattice *self; /* through which a const one is shared */
    atomic_long owners;
};

/* Without rows, and with gamma and PC still 0. */
hamexp_lattice *hx_lattice_new(const char *source);

/* The same lattice, which hamexp_lattice_free must now be given once more. */
hamexp_lattice *hx_lattice_share(const hamexp_lattice *lattice);

/* Appends a row.  HAMEXP_BAD_INPUT, with the cause but not the place, for an element that the model
 * does not cover; HAMEXP_LIMIT for one too many.  The particle must be set. */
hamexp_status hx_lattice_add(hamexp_lattice *lattice, const char *name, const hx_keyword *keyword,
                             const fmpq parameters[HX_PARAMETERS], slong line, hamexp_context *ctx);

static inline const hx_element *hx_lattice_element(const hamexp_lattice *lattice, slong row)
{
    return &lattice->designs[lattice->rows[row].design].element;
}

/* "element 12 (QF)", counting from 1; or without a name, "element 12". */
void hx_lattice_describe(hx_text *text, const hamexp_lattice *lattice, slong row);

#endif
