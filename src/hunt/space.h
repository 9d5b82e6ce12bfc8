/* A space of subjects.  The search, the climb and the ranking of faults know no more of it than
 * this.
 */
#ifndef HX_HUNT_SPACE_H
#define HX_HUNT_SPACE_H

#include "core/json.h"
#include "hunt/case.h"
#include "hunt/habitat.h"

typedef struct {
    /* Each initialises s: as any problem of the domain, or as one that is near another. */
    void (*draw)(hx_specimen *s, const hx_domain *domain, uint64_t *seed);
    void (*vary)(hx_specimen *s, const hx_specimen *other, const hx_domain *domain, uint64_t *seed);

    /* Rounds its numbers to the format; false if it is then not in the domain. */
    bool (*fit)(hx_specimen *s, const hx_domain *domain);

    /* Its norm, by which codes choose their method; and a way to multiply that. */
    hx_norm *norm;
    void (*scale)(hx_specimen *s, double factor);

    hamexp_case *(*pose)(const hx_specimen *s, const hx_domain *domain);
    hamexp_status (*shrink)(hx_specimen *s, hx_referee *referee);

    /* The last step for a finding, after which its habitat can no longer be traced; or NULL. */
    hamexp_status (*polish)(hx_specimen *s, hx_referee *referee);

    /* These tell faults apart; see habitat.h. */
    hx_trait (*trait)(const hx_specimen *s);
    hamexp_status (*find_habitat)(hx_habitat *habitat, const hx_specimen *s, hx_referee *referee,
                                  uint64_t *seed);
    bool (*holds)(const hx_habitat *habitat, const hx_specimen *s, hx_trait trait);
    bool (*meet)(const hx_habitat *a, const hx_habitat *b);

    /* Lines of a finding, and its first keys; and the words before its range of norms. */
    const char *multiples;
    void (*describe)(hx_text *text, const hamexp_case *problem, hamexp_ieee format);
    void (*describe_json)(hx_json *json, const hamexp_case *problem, hamexp_ieee format);
} hx_space;

extern const hx_space hx_matrix_space, hx_element_space;

#endif
