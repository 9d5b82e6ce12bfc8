/* The work of `hamexp expm` by arb_mat_exp, with midpoints printed and no rounding proved.
 * usage: arb_expm ORDER DIGITS STOP COUNT < MATRIX, for COUNT tau up to STOP. */
#include "core/backend.h"

#include <stdlib.h>

int main(int argc, char **argv)
{
    if (argc != 5)
        return 2;
    const slong n = strtol(argv[1], NULL, 10), digits = strtol(argv[2], NULL, 10);
    const slong stop = strtol(argv[3], NULL, 10), count = strtol(argv[4], NULL, 10);
    const slong prec = digits * 3322 / 1000 + 32;
    arb_mat_t f, m;
    arb_t tau;
    mpfr_t x;
    arb_mat_init(f, n, n);
    arb_mat_init(m, n, n);
    arb_init(tau);
    mpfr_init2(x, prec);
    char word[64], *text = hx_array(digits + 8, 1);
    for (slong k = 0; k < n * n && scanf("%63s", word) == 1; k++)
        arb_set_d(arb_mat_entry(f, k / n, k % n), strtod(word, NULL));
    for (slong i = 1; i <= count; i++) {
        arb_set_si(tau, stop * i);
        arb_div_si(tau, tau, count, prec);
        arb_mat_scalar_mul_arb(m, f, tau, prec);
        arb_mat_exp(m, m, prec);
        for (slong k = 0; k < n * n; k++) {
            mpfr_exp_t exponent = 0;
            arf_get_mpfr(x, arb_midref(arb_mat_entry(m, k / n, k % n)), MPFR_RNDN);
            mpfr_get_str(text, &exponent, 10, (size_t)digits, x, MPFR_RNDN);
            printf("%se%ld%c", text, (long)exponent - digits, k + 1 < n * n ? ' ' : '\n');
        }
    }
    flint_free(text);
    return 0;
}
