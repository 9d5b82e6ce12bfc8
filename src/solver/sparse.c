#include "solver/sparse.h"

hamexp_status hx_sparse_new(hx_sparse **sparse, const hamexp_matrix *matrix, hamexp_context *ctx)
{
    const slong n = hx_order(matrix);
    const slong room = FLINT_MAX(hx_count_nonzero(matrix->re), 1);
    hx_sparse *a = hx_array(1, sizeof *a);
    *a = (hx_sparse){.order = n,
                     .starts = hx_array(n + 1, sizeof(slong)),
                     .columns = hx_array(room, sizeof(slong))};
    hamexp_matrix *entries = hx_matrix_new(1, room);
    slong count = 0;
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            if (fmpq_is_zero(fmpq_mat_entry(matrix->re, i, j)))
                continue;
            fmpq_set(fmpq_mat_entry(entries->re, 0, count), fmpq_mat_entry(matrix->re, i, j));
            a->columns[count++] = j;
        }
        a->starts[i + 1] = count;
    }
    const hamexp_status status = hx_cleared_init(&a->cleared, entries, ctx);
    hamexp_matrix_free(entries);
    a->numerators = fmpz_mat_entry(a->cleared.re, 0, 0);
    if (status)
        hx_sparse_free(a);
    else
        *sparse = a;
    return status;
}

void hx_sparse_free(hx_sparse *sparse)
{
    if (!sparse)
        return;
    hx_cleared_clear(&sparse->cleared);
    flint_free(sparse->starts);
    flint_free(sparse->columns);
    flint_free(sparse);
}

void hx_sparse_apply(fmpz *out, const hx_sparse *a, const fmpz *x)
{
    for (slong i = 0; i < a->order; i++) {
        fmpz_zero(out + i);
        for (slong e = a->starts[i]; e < a->starts[i + 1]; e++)
            fmpz_addmul(out + i, x + a->columns[e], a->numerators + e);
    }
}
