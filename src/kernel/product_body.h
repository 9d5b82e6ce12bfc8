/* A plain product of doubles, for estimates.  Nothing is fused or regrouped, so every variant gives
 * the same bits.  kernel/pair_body.h says what to define first. */
#include "kernel/pair_body.h"

#include <string.h>

/* The rows, and the vectors in each, that are computed together: eight sums hide the latency. */
#define PRODUCT_ROWS 4
#define PRODUCT_VECTORS 2

STEP void multiply_tile(double *out, const double *a, const double *b, slong n)
{
    vector sums[PRODUCT_ROWS][PRODUCT_VECTORS] = {0};
    for (slong k = 0; k < n; k++) {
#pragma GCC unroll 2
        for (slong s = 0; s < PRODUCT_VECTORS; s++) {
            vector right;
            memcpy(&right, b + k * n + s * LANES, sizeof right);
#pragma GCC unroll 4
            for (slong r = 0; r < PRODUCT_ROWS; r++)
                sums[r][s] = add(sums[r][s], mul(all(a[r * n + k]), right));
        }
    }
    for (slong r = 0; r < PRODUCT_ROWS; r++)
        memcpy(out + r * n, sums[r], sizeof sums[r]);
}

/* The last tiles overlap those before them. */
ROUTINE void product_kernel(double *out, const double *a, const double *b, slong n)
{
    const slong width = (slong)PRODUCT_VECTORS * LANES;
    for (slong j = 0; j < n; j += width) {
        for (slong i = 0; i < n; i += PRODUCT_ROWS) {
            const slong row = FLINT_MIN(i, n - PRODUCT_ROWS), column = FLINT_MIN(j, n - width);
            multiply_tile(out + row * n + column, a + row * n, b + column, n);
        }
    }
}
