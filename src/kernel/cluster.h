/* The sum of solver/expansion.h as the kernels take it.  The terms of roots that lie close together
 * cancel, so such a cluster is expanded about its centre, as one multiple root with a few more
 * terms.  The rest of that series goes into the radius of the last weight; docs/kernels.md,
 * lemma 9. */
#ifndef HX_KERNEL_CLUSTER_H
#define HX_KERNEL_CLUSTER_H

#include "solver/expansion.h"

/* Beyond so many terms a cluster is left as it is.  The proof for doubles allows no more. */
#define HX_CLUSTER_MAX_TERMS 12

/* What a kernel can afford.  It affects only the time. */
typedef struct {
    const fmpq *tau;  /* the largest at hand, not 0 */
    slong prec;       /* of the weights */
    slong accuracy;   /* the bits by which the rest of a series should be below its terms */
    slong most_extra; /* terms of a cluster beyond the number of its roots */
    slong most_terms; /* of a cluster */
    slong most_order; /* the terms of all together */
} hx_cluster_plan;

typedef struct {
    const hx_root *root; /* the spectrum's own if it is alone, and else `centre` */
    hx_root centre;      /* exact; its multiplicity is the number of terms */
    slong degree;        /* of the roots that it stands for, with their multiplicities */
    mag_t radius;        /* about the centre, which holds them */
} hx_cluster;

typedef struct {
    const hx_expansion *expansion;
    hx_cluster *list;
    slong count;
    slong *places;    /* by root of the spectrum: its cluster in the list */
    slong order;      /* the terms of solver/basis.h for the roots of the list */
    bool are_merged;  /* some cluster is more than one root */
    slong reach_bits; /* if so, the weights hold only for |tau| <= 2^this */
    slong prec;       /* at which the weights are merged */
} hx_clusters;

/* Expands the solver's values, and merges roots where that saves bits and meets no limit.  The
 * solver must outlive the clusters, which are NULL after a failure. */
hamexp_status hx_clusters_new(hx_clusters **clusters, hx_solver *solver,
                              const hx_cluster_plan *plan, hamexp_context *ctx);
void hx_clusters_free(hx_clusters *clusters);

/* Whether the weights hold at this tau.  It may deny that near the end of their reach. */
static inline bool hx_clusters_reach(const hx_clusters *clusters, const fmpq_t tau)
{
    return !clusters->are_merged || hx_magnitude(tau) < clusters->reach_bits;
}

/* `order` balls.  For each tau within reach they hold weights that give the value exactly. */
void hx_clusters_weigh(arb_ptr weights, const hx_clusters *clusters, slong value);

#endif
