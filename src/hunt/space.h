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

    hamexp_case *(*pose)(const hx_specimen *s, const hx_domain *domain);
    hamexp_status (*shrink)(hx_specimen *s, hx_referee *referee);

    /* The last step for a finding, after which its habitat can no longer be traced. */
    hamexp_status (*polish)(hx_specimen *s, hx_referee *referee);

    /* These tell faults apart; see habitat.h. */
    hx_trait (*trait)(const hx_specimen *s);
    hamexp_status (*find_habitat)(hx_habitat *habitat, const hx_specimen *s, hx_referee *referee,
                                  uint64_t *seed);
    bool (*holds)(const hx_habitat *habitat, const hx_specimen *s, hx_trait trait);
    bool (*meet)(const hx_habitat *a, const hx_habitat *b);

    /* Lines of a finding, and its first keys. */
    void (*describe)(hx_text *text, const hamexp_case *problem, hamexp_ieee format);
    void (*describe_json)(hx_json *json, const hamexp_case *problem, hamexp_ieee format);
} hx_space;

/* NULL if there is none for this function. */
const hx_space *hx_space_of(const hamexp_function *function);

#endif
