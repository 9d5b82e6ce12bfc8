/* One problem of a search, in the numbers of the code under test.
 *
 * A seed must give the same search everywhere.  So all of hunt/ computes with IEEE's basic
 * operations and exact scalings only, and never with pow or exp. */
#ifndef HX_HUNT_SPECIMEN_H
#define HX_HUNT_SPECIMEN_H

#include "function/function.h"
#include "hunt/repertoire.h"
#include "matrix/class.h"

/* Faults show at small orders, and the true value costs the cube of it. */
#define HX_HUNT_MAX_ORDER 32

/* What is searched. */
typedef struct {
    const hamexp_function *function;
    slong index;
    hx_matrix_class matrix_class;
    bool is_complex;
    uint64_t orders; /* bit n for the order n */
    bool unit_tau;
    hamexp_ieee format;

    /* For elements, in place of the class and the orders. */
    hx_repertoire repertoire;
    hx_derivative derivative;
    hx_convention convention;
} hx_domain;

static inline bool hx_domain_has_order(const hx_domain *domain, slong order)
{
    return (domain->orders >> order & 1) != 0;
}

static inline bool hx_domain_is_general(const hx_domain *domain)
{
    return domain->matrix_class == HX_CLASS_UNSET || domain->matrix_class == HX_CLASS_GENERAL;
}

/* From best to worst; only the last three are faults. */
typedef enum { HX_SKIPPED, HX_SOUND, HX_INACCURATE, HX_NON_FINITE_RESULT, HX_NO_RESULT } hx_symptom;

typedef struct {
    slong order;
    slong columns; /* of the operand; 0 if there is none */
    slong parts;   /* 2 if the numbers are complex */

    /* By rows, one after another: the real parts of F, its imaginary parts, and likewise those of
     * the operand.  For a function that is an inverse, the code is given exp(F tau); unless
     * `is_map`. */
    double *matrix;

    double tau;  /* the first */
    double step; /* to the next */
    slong steps;

    hx_magnet magnet; /* in place of all that, where the order is 0 */
    bool is_map;

    /* Once it has been tried. */
    hx_symptom symptom;
    double score; /* its error over what is allowed; above 1 for a fault */
} hx_specimen;

/* A real zero matrix, at tau = 1. */
void hx_specimen_init(hx_specimen *s, slong order);

/* With zeros, in another shape; the rest is as in the other. */
void hx_specimen_init_shaped(hx_specimen *s, const hx_specimen *other, slong order, slong columns);
void hx_specimen_init_copy(hx_specimen *s, const hx_specimen *from);
void hx_specimen_clear(hx_specimen *s);

/* The numbers of F, and of F and the operand. */
static inline slong hx_matrix_numbers(const hx_specimen *s)
{
    return s->order * s->order * s->parts;
}

static inline slong hx_all_numbers(const hx_specimen *s)
{
    return s->order * (s->order + s->columns) * s->parts;
}

/* The real part; the imaginary one is order^2 further. */
static inline double *hx_specimen_entry(const hx_specimen *s, slong i, slong j)
{
    return s->matrix + i * s->order + j;
}

static inline double *hx_operand_entry(const hx_specimen *s, slong i, slong j, slong part)
{
    return s->matrix + hx_matrix_numbers(s) + (part * s->order + i) * s->columns + j;
}

/* The real or the imaginary parts of F, as a real matrix that shares its numbers. */
static inline hx_specimen hx_specimen_part(const hx_specimen *s, slong part)
{
    return (hx_specimen){
        .order = s->order, .parts = 1, .matrix = s->matrix + part * s->order * s->order, .tau = 1};
}

static inline double hx_specimen_tau(const hx_specimen *s, slong k)
{
    return s->tau + (double)k * s->step;
}

static inline bool hx_specimen_has_fault(const hx_specimen *s)
{
    return s->symptom >= HX_INACCURATE;
}

/* A fault within so many tolerances comes and goes with the last bits. */
#define HX_MARGINAL_SCORE 10

static inline bool hx_specimen_is_marginal(const hx_specimen *s)
{
    return s->symptom == HX_INACCURATE && s->score <= HX_MARGINAL_SCORE;
}

/* A code for states takes a number of steps that grows as the norm, which is therefore kept below
 * 2^this. */
#define HX_MOST_GRID_NORM_BITS 10

/* A norm of F tau. */
typedef double hx_norm(const hx_specimen *s);

/* The largest |tau|; and |re| + |im| of an entry of F. */
double hx_specimen_reach(const hx_specimen *s);
double hx_specimen_size(const hx_specimen *s, slong i, slong j);

/* The 1-norm of F tau, with those two. */
double hx_specimen_norm(const hx_specimen *s);

/* Multiply F, or the operand. */
void hx_specimen_scale(const hx_specimen *s, double factor);
void hx_specimen_scale_operand(const hx_specimen *s, double factor);

/* Sets an entry, and with it the one that must go along for the matrix to stay Hamiltonian. */
void hx_specimen_set_mirrored(const hx_specimen *s, slong i, slong j, double value);

/* Rounds the numbers to the domain's format; false if the problem is then not in the domain. */
bool hx_specimen_fit(hx_specimen *s, const hx_domain *domain);

bool hx_specimen_equal(const hx_specimen *a, const hx_specimen *b);
bool hx_specimen_is_hamiltonian(const hx_specimen *s);

/* F, and the operand or NULL. */
hamexp_matrix *hx_specimen_matrix(const hx_specimen *s);
hamexp_matrix *hx_specimen_operand(const hx_specimen *s);

/* Sets F to exp(F tau), in the format, and makes the specimen a map.  One that overflows becomes
 * 0, which has no logarithm either. */
void hx_specimen_exponentiate(hx_specimen *s, hamexp_ieee format);

#endif
