"""The search for the faults of a function."""

import ctypes
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _c, _input
from ._c import lib
from ._input import Array
from ._line import MAP_SHAPE, Element, element_of, listed, word
from ._problem import Function
from ._session import Session, plain_arithmetic, run


@dataclass(frozen=True, eq=False, repr=False)
class Finding:
    """One fault, by the smallest problem with the shortest numbers that was seen to have it."""

    matrix: Array  # what the function was given; empty for an element
    tau: float  # 1; but for a state the worst of `taus`, and for an element its length
    grade: str
    error: float  # relative, in norm; infinite if there was no result
    condition: float
    norms: tuple[float, float]  # the range of 1-norms, or phases, over which its multiples failed
    diagnosis: str
    marginal: bool = False  # within ten times what is allowed
    operand: Array | None = None
    taus: Array | None = None  # the grid of a state; otherwise the one tau
    element: Element | None = None  # of a beam line, as the function was given it
    gamma: float | None = None

    def __repr__(self) -> str:
        grade = f"{self.grade}, but marginal," if self.marginal else self.grade
        given = f"A = {self.matrix.tolist()}"
        if self.element is not None:
            parameters = {key: value for key, value in self.element.items() if value != 0}
            given = f"{parameters} and gamma = {self.gamma}"
        if self.operand is not None:
            given += f", the operand {self.operand.tolist()}"
        if self.taus is not None and len(self.taus) > 1:
            given += f" and tau = {self.taus.tolist()}"
        return (f"<{grade} at {given}, with the error {self.error:.3g} and "
                f"the condition {self.condition:.3g}.  {self.diagnosis}>")


@plain_arithmetic()
def _inputs(case: int, kind: Function, dtype: Any) -> tuple[Array, Array | None, Array]:
    """New arrays: the matrix, the operand and the tau."""
    def read(which: int, wanted: Any) -> Array:
        shape = _c.Shape()
        numbers = lib.hamexp_case_input(shape, case, which)
        if np.dtype(wanted).kind == "c":
            pairs = np.ctypeslib.as_array(numbers, (shape[0], 2 * shape[1]))
            return pairs.view(np.complex128).astype(wanted)
        return np.ctypeslib.as_array(numbers, tuple(shape)).astype(wanted)

    operand = None
    if kind.has(_c.TRAIT_TESTED_OPERAND):
        operand = read(_c.INPUT_OPERAND, dtype)
        operand = operand.ravel() if kind.has(_c.TRAIT_GRID) else operand
    taus = read(_c.INPUT_TAUS, np.finfo(dtype).dtype).ravel()
    return read(_c.INPUT_MATRIX, dtype), operand, taus


@plain_arithmetic()
def _numbers(result: object, shape: tuple[int, ...], is_complex: bool) -> Array:
    """As the library wants them."""
    values = _input.exact(result, "the result")
    if values.shape != shape:
        raise ValueError(f"the result has the shape {values.shape}, not {shape}")
    if is_complex:
        return _input.packed(values, np.complex128).view(np.float64).ravel()
    if values.dtype.kind == "c" and values.imag.any():
        raise ValueError("the result is not real")
    return values.real.astype(np.float64).ravel()


class _Matrices:
    """What a function of a matrix is given, and what it must return."""

    def __init__(self, kind: Function, precision: str, is_complex: bool) -> None:
        self.kind = kind
        self.handle = kind.handle
        self.is_complex = is_complex
        self.dtype: Any = np.float32 if precision == "binary32" else np.float64
        if is_complex:
            self.dtype = np.result_type(self.dtype, np.complex64)

    def arguments(self, case: int) -> tuple[list[Any], tuple[int, ...]]:
        matrix, operand, taus = _inputs(case, self.kind, self.dtype)
        arguments = [matrix] if operand is None else [matrix, operand]
        shape = arguments[-1].shape
        if self.kind.has(_c.TRAIT_GRID):
            return [*arguments, taus], (len(taus), *shape)
        return arguments, shape

    def fields(self, case: int) -> dict[str, Any]:
        return dict(zip(("matrix", "operand", "taus"), _inputs(case, self.kind, self.dtype)))


class _Elements:
    """The same for an element of a beam line."""

    is_complex = False

    def __init__(self) -> None:
        self.handle = lib.hamexp_function_find(b"line")

    def arguments(self, case: int) -> tuple[list[Any], tuple[int, ...]]:
        return list(element_of(lib.hamexp_case_subject(case))), MAP_SHAPE

    def fields(self, case: int) -> dict[str, Any]:
        element, gamma = element_of(lib.hamexp_case_subject(case))
        return {"matrix": np.empty((0, 0)), "element": element, "gamma": gamma}


def _try(function: Callable[..., object], case: int, space: _Matrices | _Elements) -> None:
    arguments, shape = space.arguments(case)
    try:
        with np.errstate(all="ignore"):  # many of the problems overflow on purpose
            result = function(*arguments)
        numbers = _numbers(result, shape, space.is_complex)
        np.ctypeslib.as_array(lib.hamexp_case_values(case), numbers.shape)[...] = numbers
    except Exception as error:
        message = f"{type(error).__name__}: {error}".replace("\0", " ")
        lib.hamexp_case_fail(case, message.encode("utf-8", "replace"), False)


def _finding(findings: ctypes.c_void_p, index: int, space: _Matrices | _Elements) -> Finding:
    report = lib.hamexp_findings_report(findings, index)
    norms = (ctypes.c_double * 2)()
    lib.hamexp_findings_spread(norms, findings, index)
    return Finding(**space.fields(lib.hamexp_findings_case(findings, index)),
                   tau=lib.hamexp_report_figure(report, _c.WORST_TAU),
                   grade=_c.text(lib.hamexp_grade_name(lib.hamexp_report_grade(report))),
                   error=lib.hamexp_report_figure(report, _c.WORST_ERROR),
                   condition=lib.hamexp_report_figure(report, _c.CONDITION),
                   norms=(norms[0], norms[1]),
                   diagnosis=_c.text(lib.hamexp_report_diagnosis(report)),
                   marginal=bool(lib.hamexp_findings_is_marginal(findings, index)))


def hunt(function: Callable[..., object], kind: str = "expm", complex: bool = False,
         structure: str | None = None, index: int = 1, *, tries: int = 20000, seed: int = 0,
         require: str = "normwise", precision: str = "binary64",
         orders: Iterable[int] | None = None, hamiltonian: bool = False,
         keywords: str | Iterable[str] | None = None, columns: str | Iterable[str] | None = None,
         coordinates: str | None = None, derivative: str | None = None) -> list[Finding]:
    """Searches for real matrices A at which function(A) is not exp(A); the worst come first.

    An exception in the function is a finding.  The function is called in the caller's thread, with
    a new array each time: of float32 if `precision` is "binary32".  `orders` and `structure`
    narrow the search: "hamiltonian", "general", "skew" or "rigid".  `complex` takes complex A.

    `kind` names another function, at tau = 1.  For "frechet", "integral" and "gramian" the call is
    function(A, operand).  For "state" it is function(A, psi, taus), which gives a row for each tau.

    For "line" it is function(element, gamma), which gives the element's 6 x 6 matrix.  The element
    is a dict in lower case, with "keyword", "l" and each parameter of that keyword.  `keywords`
    lists those to draw, and `columns` the parameters that may differ from 0.  `coordinates` and
    `derivative` are as for `line`.
    """
    if not callable(function):
        raise ValueError(f"a {type(function).__name__} is not a function")
    if hamiltonian and structure not in (None, "hamiltonian"):
        raise ValueError("give hamiltonian or structure, not both")
    if kind == "table":
        raise ValueError("there is no search for the x_k")
    space: _Matrices | _Elements = _Elements()
    if kind != "line":
        space = _Matrices(Function(kind, index), precision, bool(complex))
    settings: dict[str, object] = {
        "tries": str(tries), "seed": str(seed), "require": str(require),
        "precision": None if precision is None else str(precision),
        "order": None if orders is None else ",".join(map(str, orders)),
        "class": "hamiltonian" if hamiltonian else structure, "complex": bool(complex),
        "index": None if index == 1 else str(index),
        "unit-tau": not lib.hamexp_function_has(space.handle, _c.TRAIT_GRID),
        "keywords": listed(keywords), "columns": listed(columns),
        "coordinates": word(coordinates), "derivative": word(derivative)}

    def work(session: Session) -> list[Finding]:
        def answer(cases: Any, count: int, _: object) -> int:
            def try_all() -> None:
                for place in range(count):
                    _try(function, cases[place], space)

            return _c.OK if session.in_caller(try_all) else _c.CANCELLED

        findings = session.new(lib.hamexp_function_hunt, lib.hamexp_findings_free,
                               space.handle, _c.Answerer(answer), None,
                               session.options(settings))
        found: list[Finding] = []
        while lib.hamexp_findings_case(findings, len(found)):
            found.append(_finding(findings, len(found), space))
        return found

    return run(work)
