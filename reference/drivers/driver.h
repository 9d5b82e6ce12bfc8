/* The reading and printing that a C driver needs.  It supplies only `exponential`. */
#ifndef DRIVER_H
#define DRIVER_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_ORDER 32

/* m = exp(f tau), for matrices of order n that are stored by rows. */
static void exponential(double *m, const double *f, int n, double tau);

static bool read_double(FILE *file, double *x)
{
    char word[64];
    if (fscanf(file, "%63s", word) != 1)
        return false;
    *x = strtod(word, NULL);
    return true;
}

int main(int argc, char **argv)
{
    static double f[MAX_ORDER * MAX_ORDER + 1], m[MAX_ORDER * MAX_ORDER];
    FILE *matrix_file = argc == 3 ? fopen(argv[1], "r") : NULL;
    FILE *tau_file = matrix_file ? fopen(argv[2], "r") : NULL;
    int count = 0;
    while (tau_file && count <= MAX_ORDER * MAX_ORDER && read_double(matrix_file, f + count))
        count++;
    const int n = (int)lround(sqrt(count));
    if (count == 0 || n * n != count) {
        fprintf(stderr, "usage: %s MATRIX_FILE TAU_FILE, up to order %d\n", argv[0], MAX_ORDER);
        return 2;
    }
    for (double tau; read_double(tau_file, &tau);) {
        exponential(m, f, n, tau);
        printf("%.17g", tau);
        for (int k = 0; k < count; k++)
            printf(" %.17g", m[k]);
        printf("\n");
    }
    return 0;
}

#endif
