/* The reading and printing that a driver in C or C++ needs.  It supplies only `exponential`.
 * Given two file names, the program runs one case; given none, it serves `--persistent`. */
#ifndef DRIVER_H
#define DRIVER_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_ORDER 32

/* m = exp(f tau), for matrices of order n that are stored by rows.  m starts as NaN, so a code
 * that fails need only say why on standard error, and return. */
static void exponential(double *m, const double *f, int n, double tau);

/* Reads up to `count` numbers, and returns how many there were. */
static int read_doubles(FILE *file, double *x, int count)
{
    char word[64];
    int k = 0;
    while (k < count && fscanf(file, "%63s", word) == 1)
        x[k++] = strtod(word, NULL);
    return k;
}

static void print_row(const double *f, int n, double tau)
{
    static double m[MAX_ORDER * MAX_ORDER];
    for (int k = 0; k < n * n; k++)
        m[k] = NAN;
    exponential(m, f, n, tau);
    printf("%.17g", tau);
    for (int k = 0; k < n * n; k++)
        printf(" %.17g", m[k]);
    printf("\n");
}

static bool run_files(FILE *matrix_file, FILE *tau_file)
{
    static double f[MAX_ORDER * MAX_ORDER + 1];
    const int count = read_doubles(matrix_file, f, MAX_ORDER * MAX_ORDER + 1);
    const int n = (int)lround(sqrt(count));
    if (count == 0 || n * n != count)
        return false;
    for (double tau; read_doubles(tau_file, &tau, 1) == 1;)
        print_row(f, n, tau);
    return true;
}

/* Each case is a line "N K", the N rows of the matrix, and K values of tau. */
static bool run_persistent(void)
{
    static double f[MAX_ORDER * MAX_ORDER];
    for (double sizes[2]; read_doubles(stdin, sizes, 2) == 2;) {
        const int n = (int)sizes[0], count = (int)sizes[1];
        if (n < 1 || n > MAX_ORDER || read_doubles(stdin, f, n * n) != n * n)
            return false;
        double tau;
        for (int k = 0; k < count && read_doubles(stdin, &tau, 1) == 1; k++)
            print_row(f, n, tau);
        fflush(stdout);
    }
    return true;
}

int main(int argc, char **argv)
{
    FILE *matrix_file = argc == 3 ? fopen(argv[1], "r") : NULL;
    FILE *tau_file = matrix_file ? fopen(argv[2], "r") : NULL;
    if (tau_file && run_files(matrix_file, tau_file))
        return 0;
    if (argc == 1 && run_persistent())
        return 0;
    fprintf(stderr, "usage: %s [MATRIX_FILE TAU_FILE], up to order %d\n", argv[0], MAX_ORDER);
    return 2;
}

#endif
