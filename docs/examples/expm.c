/* exp(F tau) of a quadrupole with k = 2, to 30 digits.
 *     cc expm.c $(pkg-config --cflags --libs hamexp) */
#include <hamexp.h>

int main(void)
{
    const double f[] = {0, 1, -2, 0};
    hamexp_context *ctx = hamexp_context_new();
    hamexp_matrix *matrix = NULL;
    hamexp_solver *solver = NULL;
    char *m[4];
    mpq_t tau;
    mpq_init(tau);
    mpq_set_ui(tau, 1, 10);

    hamexp_status status = hamexp_matrix_new(&matrix, 2, 2, ctx);
    if (!status)
        status = hamexp_matrix_set_doubles(matrix, f, ctx);
    if (!status)
        status = hamexp_solver_new(&solver, matrix, HAMEXP_EXPONENTIAL, ctx);
    if (!status)
        status = hamexp_eval_decimal(m, NULL, solver, tau, 30, MPFR_RNDN, ctx);
    if (status)
        fprintf(stderr, "%s\n", hamexp_context_message(ctx));
    for (int i = 0; i < 4 && !status; i++) {
        printf("%s%c", m[i], i % 2 ? '\n' : ' ');
        hamexp_free_string(m[i]);
    }

    mpq_clear(tau);
    hamexp_solver_free(solver);
    hamexp_matrix_free(matrix);
    hamexp_context_free(ctx);
    hamexp_free_cache();
    return (int)status;
}
