/* The reading and printing that a driver in C or C++ needs.  It supplies only one function.
 * Given file names, the program runs one case; given none, it serves `--persistent`.
 *
 * Before including this, define DRIVER_COMPLEX for `--complex`: each entry is then two doubles.
 * Define DRIVER_OPERAND for a `--kind` with a second matrix: frechet, integral, gramian or state.
 */
#ifndef DRIVER_H
#define DRIVER_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_ORDER 32

#ifdef DRIVER_COMPLEX
#define PARTS 2
#else
#define PARTS 1
#endif
#define MAX_NUMBERS (MAX_ORDER * MAX_ORDER * PARTS)

/* All matrices are stored by rows, and f has the order n.  The results start as NaN, so a code that
 * fails need only say why on standard error, and return. */
#ifdef DRIVER_OPERAND
#define HAS_OPERAND 1
/* For each of the `count` tau, a matrix of the operand's shape: n x columns. */
static void evaluate(double *values, const double *f, const double *operand, int n, int columns,
                     const double *taus, int count);
#else
#define HAS_OPERAND 0
/* m = exp(f tau); or phi or the logarithm, if that is the kind. */
static void exponential(double *m, const double *f, int n, double tau);

static void evaluate(double *values, const double *f, const double *operand, int n, int columns,
                     const double *taus, int count)
{
    (void)operand;
    for (int k = 0; k < count; k++)
        exponential(values + (long)k * n * columns * PARTS, f, n, taus[k]);
}
#endif

/* Reads up to `count` numbers, and returns how many there were. */
static int read_doubles(FILE *file, double *x, int count)
{
    char word[64];
    int k = 0;
    while (k < count && fscanf(file, "%63s", word) == 1)
        x[k++] = strtod(word, NULL);
    return k;
}

/* Reads the tau, and prints a row for each. */
static bool print_rows(const double *f, const double *operand, int n, int columns, FILE *tau_file,
                       int count)
{
    const long width = (long)n * columns * PARTS;
    double *taus = (double *)calloc((size_t)count, (size_t)(width + 1) * sizeof(double));
    if (!taus || read_doubles(tau_file, taus, count) != count) {
        free(taus);
        return false;
    }
    double *values = taus + count;
    for (long v = 0; v < count * width; v++)
        values[v] = NAN;
    evaluate(values, f, operand, n, columns, taus, count);
    for (int k = 0; k < count; k++) {
        printf("%.17g", taus[k]);
        for (long v = 0; v < width; v++)
            printf(" %.17g", values[k * width + v]);
        printf("\n");
    }
    free(taus);
    return fflush(stdout) == 0;
}

/* Returns how many numbers the file has, but at most one more than fit. */
static int read_matrix(double *x, const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return 0;
    const int count = read_doubles(file, x, MAX_NUMBERS + 1);
    fclose(file);
    return count;
}

static bool run_files(char **paths)
{
    static double f[MAX_NUMBERS + 1], operand[MAX_NUMBERS + 1];
    const int size = read_matrix(f, paths[0]);
    const int n = (int)lround(sqrt((double)size / PARTS));
    const int operand_size = HAS_OPERAND ? read_matrix(operand, paths[2]) : size;
    if (n == 0 || n * n * PARTS != size || operand_size == 0 || operand_size > MAX_NUMBERS)
        return false;
    FILE *tau_file = fopen(paths[1], "r");
    if (!tau_file)
        return false;
    int count = 0;
    for (double tau; read_doubles(tau_file, &tau, 1) == 1;)
        count++;
    const bool is_done = count > 0 && fseek(tau_file, 0, SEEK_SET) == 0 &&
                         print_rows(f, operand, n, operand_size / (n * PARTS), tau_file, count);
    fclose(tau_file);
    return is_done;
}

/* Each case is a line "N K", the N rows of the matrix, and K values of tau.  With an operand the
 * line is "N K C", and its N rows of C entries follow the matrix. */
static bool run_persistent(void)
{
    static double f[MAX_NUMBERS], operand[MAX_NUMBERS];
    for (char line[64]; scanf(" %63[^\n]", line) == 1;) {
        char *rest = line;
        const long n = strtol(rest, &rest, 10);
        const long count = strtol(rest, &rest, 10);
        const long columns = strtol(rest, &rest, 10);
        if (n < 1 || n > MAX_ORDER || count < 1 || columns > MAX_ORDER ||
            (columns > 0) != HAS_OPERAND)
            return false;
        const int size = (int)(n * n * PARTS);
        const int operand_size = (int)(n * columns * PARTS);
        if (read_doubles(stdin, f, size) != size ||
            read_doubles(stdin, operand, operand_size) != operand_size ||
            !print_rows(f, operand, (int)n, (int)(HAS_OPERAND ? columns : n), stdin, (int)count))
            return false;
    }
    return true;
}

int main(int argc, char **argv)
{
    if (argc == 3 + HAS_OPERAND && run_files(argv + 1))
        return 0;
    if (argc == 1 && run_persistent())
        return 0;
    fprintf(stderr,
            "usage: %s [MATRIX_FILE TAU_FILE%s], up to order %d, with the --kind that it is for\n",
            argv[0], HAS_OPERAND ? " OPERAND_FILE" : "", MAX_ORDER);
    return 2;
}

#endif
