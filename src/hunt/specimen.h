/* One problem of a search, in the numbers of the code under test.
 *
 * A seed must give the same search everywhere.  So all of hunt/ computes with IEEE's basic
 * operations and exact scalings only, and never with pow or exp. */
#ifndef HX_HUNT_SPECIMEN_H
#define HX_HUNT_SPECIMEN_H

#include "matrix/matrix.h"

/* Faults show at small orders, and the true value costs the cube of it. */
#define HX_HUNT_MAX_ORDER 32

/* What is searched. */
typedef struct {
    bool hamiltonian, general;
    uint64_t orders; /* bit n for the order n */
    bool unit_tau;
    hamexp_ieee format;
} hx_domain;

static inline bool hx_domain_has_order(const hx_domain *domain, slong order)
{
    return (domain->orders >> order & 1) != 0;
}

/* From best to worst; only the last three are faults. */
typedef enum { HX_SKIPPED, HX_SOUND, HX_INACCURATE, HX_NON_FINITE_RESULT, HX_NO_RESULT } hx_symptom;

typedef struct {
    slong order;
    double *matrix;
    double tau;

    /* Once it has been tried. */
    hx_symptom symptom;
    double score; /* its error over what is allowed; above 1 for a fault */
} hx_specimen;

/* A zero matrix, at tau = 1. */
void hx_specimen_init(hx_specimen *s, slong order);
void hx_specimen_init_copy(hx_specimen *s, const hx_specimen *from);
void hx_specimen_clear(hx_specimen *s);

static inline double *hx_specimen_entry(const hx_specimen *s, slong i, slong j)
{
    return s->matrix + i * s->order + j;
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

/* A norm of F tau. */
typedef double hx_norm(const hx_specimen *s);

/* The 1-norm of F tau. */
double hx_specimen_norm(const hx_specimen *s);

void hx_specimen_scale(const hx_specimen *s, double factor);

/* Sets an entry, and with it the one that must go along for the matrix to stay Hamiltonian. */
void hx_specimen_set_mirrored(const hx_specimen *s, slong i, slong j, double value);

/* Rounds the numbers to the domain's format; false if the problem is then not in the domain. */
bool hx_specimen_fit(hx_specimen *s, const hx_domain *domain);

bool hx_specimen_equal(const hx_specimen *a, const hx_specimen *b);
bool hx_specimen_is_hamiltonian(const hx_specimen *s);
hamexp_matrix *hx_specimen_matrix(const hx_specimen *s);

#endif
