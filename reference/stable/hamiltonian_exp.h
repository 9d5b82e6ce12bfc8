/* M = exp(F tau) for a Hamiltonian F of even order up to 32, in any form, stored by rows.
 * One file to copy, for C99 or C++; it needs no library.
 *
 *   hamiltonian_exp(order, f, tau, m);
 *
 *   hamiltonian_powers powers;                 for many tau; it takes 140 kB
 *   hamiltonian_prepare(&powers, order, f);
 *   hamiltonian_evaluate(&powers, tau, m);
 *
 * The method is that of C. Baumgarten, "Analytic Expressions for Exponentials of Specific
 * Hamiltonian Matrices", up to the roots.  For the order 2n, G = F^2 satisfies
 *
 *   G^n + p_1 G^(n-1) + ... + p_n = 0,
 *
 * and the p_k follow from the traces of its powers.  So each of the two series in
 * exp(F) = C(G) + F S(G) folds into n terms.  No root is taken and nothing is divided by a gap, so
 * frequencies may meet or vanish.
 *
 * For any other matrix the result is WRONG, without a sign of it; see hamiltonian_defect.  For an
 * order that is odd or too large it is NaN. */
#ifndef HAMILTONIAN_EXP_H
#define HAMILTONIAN_EXP_H

#include <float.h>
#include <math.h>

#ifdef __GNUC__
#define HAMILTONIAN_STEP static inline __attribute__((always_inline))
#else
#define HAMILTONIAN_STEP static inline
#endif

enum {
    HAMILTONIAN_MAX_PAIRS = 16,
    HAMILTONIAN_MAX_ENTRIES = 4 * HAMILTONIAN_MAX_PAIRS * HAMILTONIAN_MAX_PAIRS,
    /* tau is halved until |G| tau^2 is at most this, so that no angle is above 4.  A larger one
     * would cancel digits in the series, and each squaring doubles the error. */
    HAMILTONIAN_REACH = 16,
    /* Of each series: the first term left out is at most 4^34 / 34!, which is 1e-18. */
    HAMILTONIAN_TERMS = 17
};

typedef struct {
    int order;
    double norm; /* of F^2.  Below, G is F^2 over this, so that its powers stay in range */
    double p[HAMILTONIAN_MAX_PAIRS + 1];
    double f[HAMILTONIAN_MAX_ENTRIES];
    double g[HAMILTONIAN_MAX_PAIRS * HAMILTONIAN_MAX_ENTRIES]; /* G, G^2, ... end to end */
} hamiltonian_powers;

HAMILTONIAN_STEP int hamiltonian_takes(int order)
{
    const int n = order / 2;
    return n > 0 && n <= HAMILTONIAN_MAX_PAIRS && order == 2 * n;
}

/* c = a b, where c is neither of them. */
HAMILTONIAN_STEP void hamiltonian_multiply(int order, const double *a, const double *b,
                                           double *__restrict c)
{
    for (int i = 0; i < order; i++) {
        for (int j = 0; j < order; j++) {
            double sum = a[i * order] * b[j];
            for (int k = 1; k < order; k++)
                sum += a[i * order + k] * b[k * order + j];
            c[i * order + j] = sum;
        }
    }
}

/* The largest sum of the sizes in a row. */
HAMILTONIAN_STEP double hamiltonian_norm(int order, const double *a)
{
    double norm = 0;
    for (int i = 0; i < order; i++) {
        double sum = 0;
        for (int j = 0; j < order; j++)
            sum += fabs(a[i * order + j]);
        norm = sum > norm ? sum : norm;
    }
    return norm;
}

HAMILTONIAN_STEP double hamiltonian_trace_of_product(int order, const double *a, const double *b)
{
    double trace = 0;
    for (int i = 0; i < order; i++) {
        double entry = 0;
        for (int j = 0; j < order; j++)
            entry += a[i * order + j] * b[j * order + i];
        trace += entry;
    }
    return trace;
}

HAMILTONIAN_STEP void hamiltonian_find_polynomial(int order, hamiltonian_powers *powers,
                                                  const double *f)
{
    const int n = order / 2;
    const int size = order * order;
    double *g = powers->g;
    for (int e = 0; e < size; e++)
        powers->f[e] = f[e];
    hamiltonian_multiply(order, f, f, g);
    const double norm = hamiltonian_norm(order, g);
    powers->norm = norm;
    for (int e = 0; e < size && norm > 0; e++)
        g[e] /= norm;
    for (int k = 2; k < n; k++)
        hamiltonian_multiply(order, g, g + (k - 2) * size, g + (k - 1) * size);

    /* The paper's traces t_k are (-1)^k times these. */
    double half_traces[HAMILTONIAN_MAX_PAIRS + 1];
    half_traces[1] = 0;
    for (int i = 0; i < order; i++)
        half_traces[1] += g[i * order + i] / 2;
    for (int k = 2; k <= n; k++)
        half_traces[k] = hamiltonian_trace_of_product(order, g, g + (k - 2) * size) / 2;

    /* The recurrence of Faddeev and LeVerrier. */
    powers->p[0] = 1;
    for (int k = 1; k <= n; k++) {
        double sum = 0;
        for (int j = 1; j <= k; j++)
            sum -= powers->p[k - j] * half_traces[j];
        powers->p[k] = sum / k;
    }
}

/* The coefficients of 1, G, G^2, ... in x[][0] = C(zG) and x[][1] = S(zG), by Horner's rule for
 *
 *   C(w) = 1 + w/2! + w^2/4! + ...,   S(w) = 1 + w/3! + w^2/5! + ...
 *
 * Both are summed times their largest factorial, which saves a division in each step. */
HAMILTONIAN_STEP void hamiltonian_series(int n, const double *p, double z, double x[][2])
{
    double term[2] = {1, 1};
    for (int k = 0; k < n; k++)
        for (int odd = 0; odd < 2; odd++)
            x[k][odd] = k == 0;
    for (int last = 2 * HAMILTONIAN_TERMS - 2; last > 0; last -= 2) {
        for (int odd = 0; odd < 2; odd++) {
            const double top = x[n - 1][odd]; /* of G^n, which the polynomial replaces */
            term[odd] *= (last + odd - 1) * (last + odd);
            for (int k = n - 1; k > 0; k--)
                x[k][odd] = z * x[k - 1][odd] - z * p[n - k] * top;
            x[0][odd] = term[odd] - z * p[n] * top;
        }
    }
    for (int k = 0; k < n; k++)
        for (int odd = 0; odd < 2; odd++)
            x[k][odd] /= term[odd];
}

/* The series with those coefficients, times a factor. */
HAMILTONIAN_STEP void hamiltonian_combine(int order, const double *g, double x[][2], int odd,
                                          double factor, double *__restrict sum)
{
    const int size = order * order;
    for (int e = 0; e < size; e++) {
        double entry = 0;
        for (int k = order / 2 - 1; k > 0; k--)
            entry += factor * x[k][odd] * g[(k - 1) * size + e];
        sum[e] = entry;
    }
    for (int i = 0; i < order; i++)
        sum[i * order + i] += factor * x[0][odd];
}

HAMILTONIAN_STEP void hamiltonian_sum(int order, const hamiltonian_powers *powers, double tau,
                                      double *m)
{
    const int size = order * order;
    double z = tau * powers->norm * tau;
    int squarings = 0;
    while (z > HAMILTONIAN_REACH && z <= DBL_MAX) {
        tau /= 2;
        z /= 4;
        squarings++;
    }
    double x[HAMILTONIAN_MAX_PAIRS][2];
    double even[HAMILTONIAN_MAX_ENTRIES], work[HAMILTONIAN_MAX_ENTRIES];
    hamiltonian_series(order / 2, powers->p, z, x);
    hamiltonian_combine(order, powers->g, x, 1, tau, work);
    hamiltonian_combine(order, powers->g, x, 0, 1, even);
    hamiltonian_multiply(order, powers->f, work, m);
    for (int e = 0; e < size; e++)
        m[e] += even[e];

    /* Square the matrix.  To double the coefficients instead would be cheaper, and is unstable. */
    for (; squarings > 0; squarings--) {
        hamiltonian_multiply(order, m, m, work);
        for (int e = 0; e < size; e++)
            m[e] = work[e];
    }
}

/* F^2 must neither overflow nor underflow.  Here and below, the usual orders are named only so that
 * the compiler unrolls the loops for them. */
static inline void hamiltonian_prepare(hamiltonian_powers *powers, int order, const double *f)
{
    powers->order = order;
    if (order == 4)
        hamiltonian_find_polynomial(4, powers, f);
    else if (order == 6)
        hamiltonian_find_polynomial(6, powers, f);
    else if (hamiltonian_takes(order))
        hamiltonian_find_polynomial(order, powers, f);
}

static inline void hamiltonian_evaluate(const hamiltonian_powers *powers, double tau, double *m)
{
    const int order = powers->order;
    if (order == 4)
        hamiltonian_sum(4, powers, tau, m);
    else if (order == 6)
        hamiltonian_sum(6, powers, tau, m);
    else if (hamiltonian_takes(order))
        hamiltonian_sum(order, powers, tau, m);
    else
        for (int e = 0; e < order * order; e++)
            m[e] = NAN;
}

/* m may be f. */
static inline void hamiltonian_exp(int order, const double *f, double tau, double *m)
{
    hamiltonian_powers powers;
    for (int e = 0; e < order * order; e++)
        m[e] = f[e] * tau;
    hamiltonian_prepare(&powers, order, m);
    hamiltonian_evaluate(&powers, 1, m);
}

/* Entry (i, j) of J F, for the coordinates (q1, p1, q2, p2, ...) if `form` is 0; the same with the
 * last pair exchanged if it is 1; and (q1, q2, ..., p1, p2, ...) if it is 2. */
static inline double hamiltonian_j_times(int order, const double *f, int form, int i, int j)
{
    const int partner = form == 2 ? (i + order / 2) % order : i ^ 1;
    const int is_exchanged = form == 1 && i >= order - 2;
    const double entry = f[partner * order + j];
    return (i < partner) != is_exchanged ? entry : -entry;
}

/* F is Hamiltonian if J F is symmetric.  This is how far it is from that, relative to its size, in
 * the nearest of those three forms.  Above 1e-15 or so, F is outside the contract. */
static inline double hamiltonian_defect(int order, const double *f)
{
    double least = INFINITY;
    for (int form = 0; form < 3 && order % 2 == 0; form++) {
        double defect = 0;
        double size = DBL_MIN;
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < order; j++) {
                defect += fabs(hamiltonian_j_times(order, f, form, i, j) -
                               hamiltonian_j_times(order, f, form, j, i));
                size += fabs(f[i * order + j]);
            }
        }
        least = defect / size < least ? defect / size : least;
    }
    return least;
}

#endif
