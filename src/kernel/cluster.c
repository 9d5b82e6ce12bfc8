#include "kernel/cluster.h"

#include <math.h>

/* The clusters are made to last until tau has grown by so many bits.  This and the next are rough
 * choices, and affect only the time. */
#define GROWTH_BITS 2

/* Roots are merged if their terms cancel by more than this in some value.  The kernel for doubles
 * has 43 bits to spare, and smaller tau than the one at hand need some of them. */
#define WORTHWHILE_BITS 16

/* Enough to compare distances. */
#define ROUGH_PREC 30

/* ---- Grouping: any choice of the members and the centre is sound ---- */

/* A part of the root that is within `near` of 0 becomes 0.  So a pair beside the real axis joins
 * its conjugate, and a centre has no part too small for a double. */
static void choose_centre(acb_t centre, const acb_t root, const mag_t near)
{
    acb_get_mid(centre, root);
    if (arf_cmpabs_mag(arb_midref(acb_realref(centre)), near) <= 0)
        arb_zero(acb_realref(centre));
    if (arf_cmpabs_mag(arb_midref(acb_imagref(centre)), near) <= 0)
        arb_zero(acb_imagref(centre));
}

/* Gives the last cluster the free roots within twice `near` of its centre.  Returns how many
 * distinct roots it then stands for. */
static slong gather(hx_clusters *c, const mag_t near)
{
    const hx_spectrum *spectrum = c->expansion->spectrum;
    hx_cluster *cluster = c->list + c->count - 1;
    slong distinct = 0;
    acb_t offset;
    mag_t distance, limit;
    acb_init(offset);
    mag_init(distance);
    mag_init(limit);
    mag_mul_2exp_si(limit, near, 1);
    cluster->degree = 0;
    mag_zero(cluster->radius);
    for (slong r = 0; r < spectrum->root_count; r++) {
        const hx_root *root = spectrum->roots + r;
        acb_sub(offset, root->value, cluster->centre.value, ROUGH_PREC);
        acb_get_mag(distance, offset);
        if (c->places[r] >= 0 || mag_cmp(distance, limit) > 0)
            continue;
        /* A real centre stands for the conjugates too. */
        const slong copies = hx_root_is_real(&cluster->centre) ? hx_root_width(root) : 1;
        c->places[r] = c->count - 1;
        distinct += copies;
        cluster->degree += copies * root->multiplicity;
        mag_max(cluster->radius, cluster->radius, distance);
    }
    acb_clear(offset);
    mag_clear(distance);
    mag_clear(limit);
    return distinct;
}

/* Gives the last cluster the fewest terms K that make the rest small, and finds how far they reach.
 * False if too many.  Beside the last of the cluster's own m terms, the bound of lemma 9 is about
 * 3^K (m-1)!/K! times (rT)^(K-m+1). */
static bool choose_terms(hx_clusters *c, const hx_cluster_plan *plan)
{
    hx_cluster *cluster = c->list + c->count - 1;
    const slong m = cluster->degree;
    const slong radius_bits = fmpz_get_si(MAG_EXPREF(cluster->radius));
    double factor = pow(3, (double)(m - 1));
    for (slong terms = m; terms <= FLINT_MIN(m + plan->most_extra, plan->most_terms); terms++) {
        factor *= 3.0 / (double)terms;
        const double small_bits = ((double)plan->accuracy + log2(factor)) / (double)(terms - m + 1);
        const slong reach_bits = -(slong)ceil(small_bits) - radius_bits;
        if (reach_bits > hx_magnitude(plan->tau) + GROWTH_BITS) {
            cluster->centre.multiplicity = terms;
            c->reach_bits = FLINT_MIN(c->reach_bits, reach_bits);
            return true;
        }
    }
    return false;
}

static void disband(hx_clusters *c)
{
    for (slong r = 0; r < c->expansion->spectrum->root_count; r++)
        if (c->places[r] == c->count - 1)
            c->places[r] = -1;
}

/* Tries to make the last cluster of this root and its neighbours: first those that the most terms
 * might serve, and then nearer ones. */
static bool merge_around(hx_clusters *c, slong root, const hx_cluster_plan *plan)
{
    hx_cluster *cluster = c->list + c->count - 1;
    bool is_merged = false;
    mag_t near;
    mag_init(near);
    for (slong extra = plan->most_extra; extra >= 0 && !is_merged; extra--) {
        const slong tau_bits = hx_magnitude(plan->tau) + GROWTH_BITS;
        mag_set_ui_2exp_si(near, 1, -plan->accuracy / (extra + 1) - tau_bits);
        choose_centre(cluster->centre.value, c->expansion->spectrum->roots[root].value, near);
        is_merged = gather(c, near) > 1 && c->places[root] >= 0 && choose_terms(c, plan);
        if (!is_merged)
            disband(c);
    }
    mag_clear(near);
    return is_merged;
}

/* Without a plan, each root is alone. */
static void group(hx_clusters *c, const hx_cluster_plan *plan)
{
    const hx_spectrum *spectrum = c->expansion->spectrum;
    c->count = 0;
    c->order = 0;
    c->are_merged = false;
    c->reach_bits = WORD_MAX;
    for (slong r = 0; r < spectrum->root_count; r++)
        c->places[r] = -1;
    for (slong r = 0; r < spectrum->root_count; r++) {
        if (c->places[r] >= 0)
            continue;
        hx_cluster *cluster = c->list + c->count;
        c->count++;
        if (plan && merge_around(c, r, plan)) {
            cluster->root = &cluster->centre;
            c->are_merged = true;
        } else {
            cluster->root = spectrum->roots + r;
            c->places[r] = c->count - 1;
        }
        c->order += hx_term_count(cluster->root);
    }
}

/* ---- The weights ---- */

/* The terms of a root z are the real part of exp(c tau) g(tau), where g is the sum of the
 * w_j tau^j/j! exp((z - c) tau).  Adds the derivatives of g at 0 to the moments. */
static void add_moments(acb_ptr moments, const hx_root *centre, const hx_root *root,
                        arb_srcptr weights, slong prec)
{
    const slong m = root->multiplicity;
    const slong width = hx_root_width(root);
    acb_ptr w = _acb_vec_init(m + 1); /* the last stays 0 */
    acb_t offset;
    acb_init(offset);
    acb_sub(offset, root->value, centre->value, prec);
    for (slong j = 0; j < m; j++) {
        arb_set(acb_realref(w + j), weights + width * j);
        if (width == 2)
            arb_neg(acb_imagref(w + j), weights + 2 * j + 1);
    }
    for (slong k = 0; k < centre->multiplicity; k++) {
        acb_add(moments + k, moments + k, w, prec);
        for (slong j = 0; j < m; j++) {
            acb_mul(w + j, w + j, offset, prec);
            acb_add(w + j, w + j, w + j + 1, prec);
        }
    }
    acb_clear(offset);
    _acb_vec_clear(w, m + 1);
}

/* Lemma 9: 3^K T exp(3rT) / K times the largest |mu_j| r^(K-j), for j below the degree. */
static void bound_rest(mag_t bound, acb_srcptr moments, const hx_cluster *cluster, slong reach_bits)
{
    const slong terms = cluster->centre.multiplicity;
    mag_t factor, size;
    mag_init(factor);
    mag_init(size);
    mag_zero(bound);
    for (slong j = 0; j < cluster->degree; j++) {
        acb_get_mag(size, moments + j);
        mag_pow_ui(factor, cluster->radius, (ulong)(terms - j));
        mag_mul(size, size, factor);
        mag_max(bound, bound, size);
    }
    mag_mul_ui(factor, cluster->radius, 3);
    mag_mul_2exp_si(factor, factor, reach_bits);
    mag_exp(factor, factor);
    mag_mul(bound, bound, factor);
    mag_mul_ui(bound, bound, n_pow(3, (ulong)terms));
    mag_mul_2exp_si(bound, bound, reach_bits);
    mag_div_ui(bound, bound, (ulong)terms);
    mag_clear(factor);
    mag_clear(size);
}

static void weigh_cluster(arb_ptr out, const hx_clusters *c, slong place, arb_srcptr weights)
{
    const hx_spectrum *spectrum = c->expansion->spectrum;
    const hx_cluster *cluster = c->list + place;
    const slong terms = cluster->centre.multiplicity;
    const slong width = hx_root_width(&cluster->centre);
    acb_ptr moments = _acb_vec_init(terms);
    mag_t rest;
    mag_init(rest);
    for (slong r = 0; r < spectrum->root_count; r++) {
        if (c->places[r] == place)
            add_moments(moments, &cluster->centre, spectrum->roots + r, weights, c->prec);
        weights += hx_term_count(spectrum->roots + r);
    }
    /* About a real centre only the real parts count, and only they have cancelled. */
    for (slong k = 0; k < terms && width == 1; k++)
        arb_zero(acb_imagref(moments + k));
    bound_rest(rest, moments, cluster, c->reach_bits);
    acb_add_error_mag(moments + terms - 1, rest);
    for (slong k = 0; k < terms; k++) {
        arb_set(out + width * k, acb_realref(moments + k));
        if (width == 2)
            arb_neg(out + 2 * k + 1, acb_imagref(moments + k));
    }
    mag_clear(rest);
    _acb_vec_clear(moments, terms);
}

/* The clusters are in the order of their first roots. */
void hx_clusters_weigh(arb_ptr weights, const hx_clusters *clusters, slong value)
{
    const hx_spectrum *spectrum = clusters->expansion->spectrum;
    arb_srcptr all = clusters->expansion->weights[value];
    for (slong r = 0, place = 0, first = 0; r < spectrum->root_count; r++) {
        const hx_root *root = spectrum->roots + r;
        if (clusters->places[r] == place) {
            const hx_cluster *cluster = clusters->list + place;
            if (cluster->root == root)
                _arb_vec_set(weights, all + first, hx_term_count(root));
            else
                weigh_cluster(weights, clusters, place, all);
            weights += hx_term_count(cluster->root);
            place++;
        }
        first += hx_term_count(root);
    }
}

/* ---- Whether merging pays ---- */

/* Adds each |weight| tau^j of one root to the size, and returns the end of its weights. */
static arb_srcptr add_size(mag_t size, arb_srcptr weights, const hx_root *root, slong tau_bits)
{
    mag_t term;
    mag_init(term);
    for (slong t = 0; t < hx_term_count(root); t++) {
        arb_get_mag(term, weights + t);
        mag_mul_2exp_si(term, term, tau_bits * (t / hx_root_width(root)));
        mag_add(size, size, term);
    }
    mag_clear(term);
    return weights + hx_term_count(root);
}

static bool cancels(const hx_clusters *c, slong value, slong tau_bits)
{
    const hx_spectrum *spectrum = c->expansion->spectrum;
    arb_ptr merged = _arb_vec_init(c->order);
    mag_t before, after;
    mag_init(before);
    mag_init(after);
    arb_srcptr weights = c->expansion->weights[value];
    for (slong r = 0; r < spectrum->root_count; r++)
        weights = add_size(before, weights, spectrum->roots + r, tau_bits);
    hx_clusters_weigh(merged, c, value);
    weights = merged;
    for (slong place = 0; place < c->count; place++)
        weights = add_size(after, weights, c->list[place].root, tau_bits);
    mag_mul_2exp_si(after, after, WORTHWHILE_BITS);
    const bool is_smaller = mag_cmp(after, before) < 0;
    mag_clear(before);
    mag_clear(after);
    _arb_vec_clear(merged, c->order);
    return is_smaller;
}

static bool merging_pays(const hx_clusters *c, const hx_cluster_plan *plan)
{
    if (c->order > plan->most_order)
        return false;
    for (slong value = 0; value < c->expansion->count; value++)
        if (cancels(c, value, hx_magnitude(plan->tau)))
            return true;
    return false;
}

/* The bits that may cancel: those of the gaps beside the largest root, and for each root of a
 * cluster those by which tau is small beside that.  A kernel cannot hold powers of tau that span
 * more than its precision, so a smaller tau adds nothing. */
static slong cancelled_bits(const hx_clusters *c, const hx_solver *solver,
                            const hx_cluster_plan *plan)
{
    slong degree = 0;
    for (slong place = 0; place < c->count; place++)
        if (c->list[place].root == &c->list[place].centre)
            degree = FLINT_MAX(degree, c->list[place].degree);
    const slong small = (slong)fmax(-hx_solver_size(solver, plan->tau), 0);
    const slong excess = FLINT_MAX(-degree * hx_magnitude(plan->tau) - plan->prec, 0);
    return c->expansion->spectrum->cluster_bits + FLINT_MAX(degree * small - excess, 0);
}

hamexp_status hx_clusters_new(hx_clusters **clusters, hx_solver *solver,
                              const hx_cluster_plan *plan, hamexp_context *ctx)
{
    *clusters = NULL;
    hamexp_status status = hx_expand_values(solver, plan->prec, ctx);
    if (status)
        return status;
    const hx_expansion *expansion = hx_solver_expansion(solver);
    const slong roots = expansion->spectrum->root_count;
    hx_clusters *c = hx_array(1, sizeof *c);
    *c = (hx_clusters){.expansion = expansion,
                       .list = hx_array(roots, sizeof(hx_cluster)),
                       .places = hx_array(roots, sizeof(slong))};
    for (slong r = 0; r < roots; r++) {
        acb_init(c->list[r].centre.value);
        mag_init(c->list[r].radius);
    }
    group(c, plan);
    if (c->are_merged) {
        c->prec = plan->prec + cancelled_bits(c, solver, plan);
        status = hx_expand_values(solver, c->prec, ctx);
        /* After a limit the weights of the first expansion still hold. */
        if (status || !merging_pays(c, plan))
            group(c, NULL);
    }
    if (status == HAMEXP_CANCELLED) {
        hx_clusters_free(c);
        return status;
    }
    *clusters = c;
    return HAMEXP_OK;
}

void hx_clusters_free(hx_clusters *clusters)
{
    if (!clusters)
        return;
    for (slong r = 0; r < clusters->expansion->spectrum->root_count; r++) {
        acb_clear(clusters->list[r].centre.value);
        mag_clear(clusters->list[r].radius);
    }
    flint_free(clusters->list);
    flint_free(clusters->places);
    flint_free(clusters);
}
