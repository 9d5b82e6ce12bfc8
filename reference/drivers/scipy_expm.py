"""SciPy's expm under test:  hamexp suite --command 'python3 scipy_expm.py'"""
import sys

import numpy
import scipy.linalg


def main(matrix_file: str, tau_file: str) -> None:
    f = numpy.loadtxt(matrix_file, ndmin=2)
    for tau in numpy.loadtxt(tau_file, ndmin=1):
        m = scipy.linalg.expm(f * tau)
        print(*(f"{x:.17g}" for x in (tau, *m.flat)))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
