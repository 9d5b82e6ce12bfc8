"""The search for the faults of a function."""

import ctypes
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _c, _input
from ._c import lib
from ._input import Array
from ._session import Session, plain_arithmetic, run


@dataclass(frozen=True, eq=False, repr=False)
class Finding:
    """One fault, by the smallest matrix with the shortest numbers that was seen to have it."""

    matrix: Array  # what the function was given
    tau: float  # always 1
    grade: str
    error: float  # relative, in norm; infinite if there was no result
    condition: float
    norms: tuple[float, float]  # the range of 1-norms over which its multiples failed
    diagnosis: str
    marginal: bool = False  # within ten times what is allowed

    def __repr__(self) -> str:
        grade = f"{self.grade}, but marginal," if self.marginal else self.grade
        return (f"<{grade} at A = {self.matrix.tolist()}, with the error {self.error:.3g} and "
                f"the condition {self.condition:.3g}.  {self.diagnosis}>")


@plain_arithmetic()
def _matrix(case: int, dtype: Any) -> Array:
    shape = _c.Shape()
    entries = lib.hamexp_case_input(shape, case, _c.INPUT_MATRIX)
    return np.ctypeslib.as_array(entries, tuple(shape)).astype(dtype)


@plain_arithmetic()
def _real_result(result: object, order: int) -> Array:
    values = _input.exact(result, "the result")
    if values.shape != (order, order):
        raise ValueError(f"the result has the shape {values.shape}, not {(order, order)}")
    if values.dtype.kind == "c" and values.imag.any():
        raise ValueError("the result is not real")
    return values.real.astype(np.float64)


def _try(function: Callable[[Array], object], case: int, dtype: Any) -> None:
    matrix = _matrix(case, dtype)
    values = np.ctypeslib.as_array(lib.hamexp_case_values(case), matrix.shape)
    try:
        with np.errstate(all="ignore"):  # many of the problems overflow on purpose
            result = function(matrix)
        values[...] = _real_result(result, len(values))
    except Exception as error:
        message = f"{type(error).__name__}: {error}".replace("\0", " ")
        lib.hamexp_case_fail(case, message.encode("utf-8", "replace"), False)


def _finding(findings: ctypes.c_void_p, index: int, dtype: Any) -> Finding:
    report = lib.hamexp_findings_report(findings, index)
    norms = (ctypes.c_double * 2)()
    lib.hamexp_findings_spread(norms, findings, index)
    return Finding(matrix=_matrix(lib.hamexp_findings_case(findings, index), dtype),
                   tau=lib.hamexp_report_figure(report, _c.WORST_TAU),
                   grade=_c.text(lib.hamexp_grade_name(lib.hamexp_report_grade(report))),
                   error=lib.hamexp_report_figure(report, _c.WORST_ERROR),
                   condition=lib.hamexp_report_figure(report, _c.CONDITION),
                   norms=(norms[0], norms[1]),
                   diagnosis=_c.text(lib.hamexp_report_diagnosis(report)),
                   marginal=bool(lib.hamexp_findings_is_marginal(findings, index)))


def hunt(function: Callable[[Array], object], *, tries: int = 20000, seed: int = 0,
         require: str = "normwise", precision: str = "binary64",
         orders: Iterable[int] | None = None, hamiltonian: bool = False) -> list[Finding]:
    """Searches for real matrices A at which function(A) is not exp(A); the worst come first.

    An exception in the function is a finding.  The function is called in the caller's thread, with
    a new array each time: of float32 if `precision` is "binary32".  `orders` and `hamiltonian`
    narrow the search.
    """
    if not callable(function):
        raise ValueError(f"a {type(function).__name__} is not a function")
    dtype = np.float32 if precision == "binary32" else np.float64
    settings: dict[str, object] = {
        "tries": str(tries), "seed": str(seed), "require": str(require),
        "precision": None if precision is None else str(precision),
        "order": None if orders is None else ",".join(map(str, orders)),
        "class": "hamiltonian" if hamiltonian else None, "unit-tau": True}

    def work(session: Session) -> list[Finding]:
        def answer(cases: Any, count: int, _: object) -> int:
            def try_all() -> None:
                for index in range(count):
                    _try(function, cases[index], dtype)

            return _c.OK if session.in_caller(try_all) else _c.CANCELLED

        findings = session.new(lib.hamexp_function_hunt, lib.hamexp_findings_free,
                               lib.hamexp_function_find(b"expm"), _c.Answerer(answer), None,
                               session.options(settings))
        found: list[Finding] = []
        while lib.hamexp_findings_case(findings, len(found)):
            found.append(_finding(findings, len(found), dtype))
        return found

    return run(work)
