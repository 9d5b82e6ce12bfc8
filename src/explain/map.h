/* All that `analyze --map` says of a one-turn matrix.  docs/beam.md defines the terms. */
#ifndef HX_EXPLAIN_MAP_H
#define HX_EXPLAIN_MAP_H

#include "core/text.h"
#include "matrix/matrix.h"

/* Each eigenvalue costs the fourth power of the order; at this one that is seconds. */
#define HX_MAX_MAP_ORDER 24

typedef struct {
    arb_t tune, modulus;
    int krein;      /* 1 if the tune is below 1/2, and otherwise -1 */
    slong plane;    /* the pair of coordinates in which it moves most, from 0 */
    bool is_shared; /* not clearly more than half of it is there */
} hx_map_mode;

typedef enum {
    HX_MAP_STABLE,   /* no modulus is beyond the margin, and no other eigenvalue is in doubt */
    HX_MAP_MARGINAL, /* a modulus above 1, but within the margin, may be true growth */
    HX_MAP_SECULAR,  /* one on the unit circle lacks an eigenvector: growth as a power of the turns
                      */
    HX_MAP_UNSTABLE
} hx_map_stability;

/* The tunes and the moduli are accurate to more than `digits` digits. */
typedef struct {
    slong order, digits;
    hamexp_form form;
    bool
        is_symplectic; /* in that form, but for a rounding of its entries that damps no mode much */
    bool also_fits[HAMEXP_BLOCK + 1]; /* by form: another one that could be meant */
    arb_t defect;                     /* |M^T J M - J| / |M|^2 */
    arb_t margin;                     /* by which the defect can move a modulus */
    arb_ptr moduli;                   /* `order` of them, falling */
    arb_t excess;                     /* of the greatest over 1 */
    hx_map_mode *modes;               /* by plane */
    slong mode_count;
    hx_map_stability stability;
} hx_map_analysis;

/* With HAMEXP_NO_FORM, in the form of the least defect.  It must be cleared whatever the status. */
hamexp_status hx_map_analysis_init(hx_map_analysis *map, const hamexp_matrix *matrix,
                                   hamexp_form form, slong digits, hamexp_context *ctx);
void hx_map_analysis_clear(hx_map_analysis *map);

/* Whether a real matrix is nearly symplectic, and far from Hamiltonian. */
bool hx_looks_like_map(const hamexp_matrix *matrix);

void hx_print_map_text(hx_text *text, const hx_map_analysis *map);
void hx_print_map_json(hx_text *text, const hx_map_analysis *map);

#endif
