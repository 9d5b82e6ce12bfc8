#include "kernel/few.h"

#include "core/ieee.h"
#include "kernel/variant.h"

#include <math.h>

struct hx_few {
    hx_quantity quantity;
    slong order;    /* of the real form */
    double *matrix; /* that form; NULL if the kernel does not apply */
    double *values; /* of that form, for `capacity` tau */
    slong capacity;
    void *room;
};

/* Exact for a double, and much faster than rounding. */
static double get_double(const fmpq_t x)
{
    slong exponent = 0;
    const double fraction = fmpz_get_d_2exp(&exponent, fmpq_numref(x));
    return ldexp(fraction, (int)(exponent + 1 - hx_bits(fmpq_denref(x))));
}

hx_few *hx_few_new(const hx_solver *solver, const hamexp_context *ctx)
{
    const hx_quantity *quantity = hx_solver_quantity(solver);
    const hamexp_matrix *real_form = hx_solver_generator(solver);
    const slong n = hx_order(real_form);
    hx_few *few = hx_array(1, sizeof *few);
    if (!hx_solver_is_whole(solver) || !hx_may_square(n, ctx) || !hx_matrix_is_doubles(real_form))
        return few;
    const slong capacity = n <= HX_MOST_LANE_ORDER ? HX_MOST_LANES : 1;
    const size_t values = (size_t)(capacity * n * n);
    *few = (hx_few){.quantity = *quantity,
                    .order = n,
                    .capacity = capacity,
                    .matrix = hx_array(n * n, sizeof(double)),
                    .values = flint_malloc(values * sizeof(double)),
                    .room = flint_malloc(hx_squaring_room(n))};
    for (slong k = 0; k < n * n; k++)
        few->matrix[k] = get_double(fmpq_mat_entry(real_form->re, k / n, k % n));
    return few;
}

void hx_few_free(hx_few *few)
{
    if (few && few->matrix) {
        flint_free(few->matrix);
        flint_free(few->values);
        flint_free(few->room);
    }
    flint_free(few);
}

bool hx_few_applies(const hx_few *few)
{
    return few->matrix != NULL;
}

bool hx_few_run(const hx_few *few, const hx_kernel_job *job, mpfr_rnd_t mode)
{
    const hx_quantity *q = &few->quantity;
    const slong entries = few->order * few->order;
    bool some_undecided = false;
    for (slong first = 0; first < job->count; first += few->capacity) {
        const hx_squaring_job piece = {.order = few->order,
                                       .count = FLINT_MIN(few->capacity, job->count - first),
                                       .matrices = few->matrix,
                                       .taus = job->high + first,
                                       .is_complex = q->parts == 2,
                                       .mode = mode,
                                       .values = few->values,
                                       .stride = entries,
                                       .room = few->room};
        if (hx_run_squaring(&piece))
            some_undecided = true;
        for (slong k = 0; k < piece.count; k++) {
            for (slong v = 0; v < q->count; v++) {
                const slong from = k * entries + hx_real_form_place(q->order, q->parts, v);
                job->values[(first + k) * job->stride + v] = few->values[from];
            }
        }
    }
    return some_undecided;
}
