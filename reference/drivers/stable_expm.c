/* The routine of ../stable under test:
 *   cc -O2 stable_expm.c -o stable_expm -lm
 *   hamexp suite --class hamiltonian --persistent --command ./stable_expm */
#include "../stable/hamiltonian_exp.h"
#include "driver.h"

static void exponential(double *m, const double *f, int n, double tau)
{
    hamiltonian_exp(n, f, tau, m);
}
