/* One magnet, drift or cavity, or an element of the user's own.  docs/beam.md has the model. */
#ifndef HX_BEAM_ELEMENT_H
#define HX_BEAM_ELEMENT_H

#include "beam/map.h"

typedef enum {
    HX_DRIFT,
    HX_QUADRUPOLE,
    HX_BEND,
    HX_EDGE,
    HX_SOLENOID,
    HX_ROTATION,
    HX_MULTIPOLE,
    HX_CAVITY,
    HX_OWN_HAMILTONIAN,
    HX_OWN_MATRIX,
    HX_ELEMENT_KINDS
} hx_element_kind;

/* Each is named as its column is. */
typedef enum {
    HX_L,
    HX_ANGLE,
    HX_K0L,
    HX_K0SL,
    HX_K1L,
    HX_K1SL,
    HX_KSI,
    HX_TILT,
    HX_E1,
    HX_E2,
    HX_H1,
    HX_FINT,
    HX_FINTX,
    HX_HGAP,
    HX_LRAD,
    HX_VOLT,
    HX_LAG,
    HX_FREQ,
    HX_A11, /* and the rest of that upper triangle, by rows */
    HX_RM11 = HX_A11 + HX_COORDINATES * (HX_COORDINATES + 1) / 2, /* and the rest of that matrix */
    HX_PARAMETERS = HX_RM11 + HX_COORDINATES * HX_COORDINATES
} hx_parameter;

/* It ends with NULL. */
extern const char *const hx_parameter_names[HX_PARAMETERS + 1];

/* The keywords that the model knows. */
typedef struct {
    const char *word;
    hx_element_kind kind;
} hx_keyword;

/* The list starts with DRIFT, and ends with a NULL word. */
extern const hx_keyword hx_keywords[];

/* What the amount of a derivative is added to. */
typedef struct {
    bool is_on;
    hx_parameter parameter;
    bool with_fintx; /* which stands for FINT */
} hx_variation;

typedef struct {
    hx_element_kind kind;
    fmpq *of; /* up to hx_kind_span; FINTX is the one in force, and never stands for FINT */
    hx_variation variation;
} hx_element;

typedef struct {
    fmpq_t gamma; /* above 1 */
    fmpq_t pc;    /* in GeV; above 0 if a cavity is powered */
} hx_particle;

/* With all its parameters 0. */
void hx_element_init(hx_element *element, hx_element_kind kind);
void hx_element_clear(hx_element *element);

/* Whether this kind of element has the parameter; and a number that those it has lie below. */
bool hx_kind_uses(hx_element_kind kind, hx_parameter parameter);
int hx_kind_span(hx_element_kind kind);

/* What a parameter is if it is not given: 0, but 1 on the diagonal of RM. */
int hx_parameter_default(hx_parameter parameter);

/* The row and the column of an entry of A or RM. */
void hx_parameter_place(slong place[2], hx_parameter parameter);

static inline bool hx_is_varied(const hx_element *element, hx_parameter parameter)
{
    const hx_variation *v = &element->variation;
    return v->is_on && (parameter == v->parameter || (parameter == HX_FINTX && v->with_fintx));
}

/* Whether a parameter within the span differs from its default, or is varied. */
bool hx_is_active(const hx_element *element, hx_parameter parameter);

/* Why the model has no matrix or no derivative for an element, or NULL.  It is given every
 * parameter below HX_A11, whether its kind has them or not. */
const char *hx_element_objection(const hx_element *element, const hx_particle *particle);

/* Whether it changes pt, or what it does depends on t. */
bool hx_element_has_timing(const hx_element *element);

/* transfer.c.  The matrix of an element without an objection, and its slope if `out` has one.  With
 * `by_path`, t leaves out the effect of the speed; the element then has no timing. */
void hx_element_matrix(arb_mat_t out, const hx_element *element, const hx_particle *particle,
                       bool by_path, slong prec);

#endif
