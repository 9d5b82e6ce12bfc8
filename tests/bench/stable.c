/* Times the routine of reference/stable at order 6, on the work of eigen_stack.
 * usage: stable new|prepared COUNT < MATRICES, which are raw doubles.  With `prepared` it takes the
 * middle matrix alone, at COUNT values of tau from 0.9 to 1.1.   Prints the processor's seconds. */
#include "../../reference/stable/hamiltonian_exp.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ORDER = 6, SIZE = ORDER * ORDER };

static void run_prepared(double *values, const double *f, size_t count)
{
    hamiltonian_powers powers;
    hamiltonian_prepare(&powers, ORDER, f);
    for (size_t k = 0; k < count; k++)
        hamiltonian_evaluate(&powers, 0.9 + 0.2 * (double)k / (double)count, values + k * SIZE);
}

static int measure(double *values, const double *matrices, size_t count, const char *work)
{
    /* No page is first mapped while the clock runs. */
    memcpy(values, matrices, count * SIZE * sizeof *values);
    const clock_t start = clock();
    if (strcmp(work, "prepared") == 0)
        run_prepared(values, matrices + count / 2 * SIZE, count);
    else
        for (size_t k = 0; k < count; k++)
            hamiltonian_exp(ORDER, matrices + k * SIZE, 1, values + k * SIZE);
    printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC);

    /* The results are used, so that the compiler must compute them. */
    for (size_t e = 0; e < count * SIZE; e++)
        if (!isfinite(values[e]))
            return 1;
    return 0;
}

int main(int argc, char **argv)
{
    const size_t count = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
    double *matrices = count ? calloc(2 * count, SIZE * sizeof *matrices) : NULL;
    int status = 2;
    if (matrices && fread(matrices, SIZE * sizeof *matrices, count, stdin) == count)
        status = measure(matrices + count * SIZE, matrices, count, argv[1]);
    free(matrices);
    return status;
}
