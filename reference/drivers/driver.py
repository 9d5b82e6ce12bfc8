"""The reading and printing that a driver in Python needs.  It supplies only the function.

Given file names, the program runs one case; given none, it serves `--persistent`.
"""
import fileinput
import sys
from itertools import islice
from pathlib import Path
from typing import Any, Callable, Iterable

import numpy

Function = Callable[..., Any]
KINDS = ("expm", "phi", "logm", "frechet", "integral", "gramian", "state", "line")


def read_matrix(rows: Iterable[str], is_complex: bool) -> Any:
    matrix = numpy.array([[float(word) for word in row.split()] for row in rows])
    return matrix.view(numpy.complex128) if is_complex else matrix


def at_tau(function: Function, kind: str, f: Any, operand: Any, tau: float) -> Any:
    """The function under test is that for tau = 1, as for hamexp.hunt."""
    if kind == "logm":
        return numpy.asarray(function(f.copy())) / tau
    return function(f * tau) if operand is None else function(f * tau, operand * tau)


def print_rows(function: Function, kind: str, f: Any, operand: Any, taus: list[float]) -> None:
    """A state is asked for all its tau at once."""
    for group in [taus] if kind == "state" else [[tau] for tau in taus]:
        try:
            if kind == "state":
                values = function(f, operand.ravel(), numpy.array(group))
            else:
                values = at_tau(function, kind, f, operand, group[0])
            rows = numpy.asarray(values).reshape(len(group), -1)
        except Exception as error:
            print(repr(error), file=sys.stderr)
            rows = numpy.full((len(group), (f if operand is None else operand).size), numpy.nan)
        if numpy.iscomplexobj(f):
            rows = numpy.ascontiguousarray(rows, numpy.complex128).view(numpy.float64)
        for tau, row in zip(group, rows):
            print(" ".join(f"{x:.17g}" for x in [tau, *row.tolist()]))
    sys.stdout.flush()


def serve_elements(function: Function) -> None:
    """Each line is KEYWORD GAMMA COLUMN=VALUE ..., in the file that is named or on the input."""
    for line in fileinput.input():
        keyword, gamma, *pairs = line.lower().split()
        if not keyword.isalpha():
            sys.exit(f"{sys.argv[0]}: this driver is for --kind line")
        element = {key: float(value) for key, value in (pair.split("=") for pair in pairs)}
        try:
            matrix = numpy.asarray(function({"keyword": keyword, **element}, float(gamma)))
        except Exception as error:
            print(repr(error), file=sys.stderr)
            matrix = numpy.full((6, 6), numpy.nan)
        print(" ".join(f"{x:.17g}" for x in matrix.ravel().tolist()), flush=True)


def run(exponential: Function, kind: str = "expm", complex: bool = False) -> None:
    """Put a function under test that takes a NumPy array A and returns exp(A).

    `kind` and `complex` are those of the command, and the function is then called as by
    hamexp.hunt: function(A) or function(A, operand); for a state, function(A, psi, taus); for
    "line", function(element, gamma).
    """
    if kind not in KINDS:
        raise ValueError(f"kind must be one of {', '.join(KINDS)}")
    has_operand = kind in ("frechet", "integral", "gramian", "state")
    misfit = f"{sys.argv[0]}: this driver is for --kind {kind}"
    if kind == "line":
        serve_elements(exponential)
    elif len(sys.argv) == 1:
        for line in sys.stdin:
            order, count, *columns = map(int, line.split())
            if bool(columns) != has_operand:
                sys.exit(misfit)
            f = read_matrix(islice(sys.stdin, order), complex)
            operand = read_matrix(islice(sys.stdin, order), complex) if has_operand else None
            print_rows(exponential, kind, f, operand, list(map(float, islice(sys.stdin, count))))
    elif len(sys.argv) == (4 if has_operand else 3):
        files = [Path(path).read_text().splitlines() for path in sys.argv[1:]]
        operand = read_matrix(files[2], complex) if has_operand else None
        print_rows(exponential, kind, read_matrix(files[0], complex), operand,
                   list(map(float, files[1])))
    else:
        sys.exit(f"{misfit}; usage: [MATRIX_FILE TAU_FILE{' OPERAND_FILE' * has_operand}]")
