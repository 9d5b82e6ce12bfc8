"""exp(F tau) of a quadrupole with k = 2, as correctly rounded doubles, through ctypes."""
from ctypes import CDLL, byref, c_char_p, c_double, c_size_t, c_void_p
from typing import List

EXPONENTIAL, NEAREST = 1, 0

lib = CDLL("libhamexp.so.0")
lib.hamexp_context_new.restype = c_void_p
lib.hamexp_context_message.restype = c_char_p


def expm(f: List[List[float]], taus: List[float]) -> List[List[float]]:
    """For each tau, the entries of exp(f tau), row by row."""
    n = len(f)
    if any(len(row) != n for row in f):
        raise ValueError("the matrix is not square")
    entries = (c_double * (n * n))(*(x for row in f for x in row))
    times = (c_double * len(taus))(*taus)
    values = (c_double * (n * n * len(taus)))()
    ctx, matrix, solver = c_void_p(lib.hamexp_context_new()), c_void_p(), c_void_p()
    try:
        if (lib.hamexp_matrix_new(byref(matrix), c_size_t(n), c_size_t(n), ctx)
                or lib.hamexp_matrix_set_doubles(matrix, entries, ctx)
                or lib.hamexp_solver_new(byref(solver), matrix, EXPONENTIAL, ctx)
                or lib.hamexp_eval_doubles(values, solver, times, c_size_t(len(taus)),
                                           NEAREST, ctx)):
            raise ValueError(lib.hamexp_context_message(ctx).decode())
    finally:
        lib.hamexp_solver_free(solver)
        lib.hamexp_matrix_free(matrix)
        lib.hamexp_context_free(ctx)
    return [values[k:k + n * n] for k in range(0, len(values), n * n)]


if __name__ == "__main__":
    for m in expm([[0, 1], [-2, 0]], [0.1, 1, 100]):
        print(*(f"{x:.16e}" for x in m))
