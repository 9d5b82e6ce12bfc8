"""The reading and printing that a driver in Python needs.  It supplies only the exponential.

Given two file names, the program runs one case; given none, it serves `--persistent`.
"""
import sys
from typing import Any, Callable, Iterable

import numpy

Exponential = Callable[[Any], Any]


def print_rows(exponential: Exponential, rows: Iterable[str], taus: Iterable[str]) -> None:
    f = numpy.array([[float(word) for word in row.split()] for row in rows])
    for tau in [float(line) for line in taus]:
        try:
            m = numpy.asarray(exponential(f * tau))
        except Exception as error:
            print(repr(error), file=sys.stderr)
            m = numpy.full(f.shape, numpy.nan)
        print(" ".join(f"{x:.17g}" for x in [tau, *m.ravel().tolist()]))
    sys.stdout.flush()


def run(exponential: Exponential) -> None:
    """Put a function under test that takes a NumPy array A and returns exp(A)."""
    if len(sys.argv) == 3:
        with open(sys.argv[1]) as matrix_file, open(sys.argv[2]) as tau_file:
            print_rows(exponential, matrix_file, tau_file)
    elif len(sys.argv) == 1:
        # Each case is a line "N K", the N rows of the matrix, and K lines of tau.
        for sizes in sys.stdin:
            n, count = map(int, sizes.split())
            lines = [sys.stdin.readline() for _ in range(n + count)]
            print_rows(exponential, lines[:n], lines[n:])
    else:
        sys.exit(f"usage: {sys.argv[0]} [MATRIX_FILE TAU_FILE]")
