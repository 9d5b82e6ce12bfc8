"""The verdict on another code's result."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from . import _c, _input
from ._c import lib
from ._input import Array
from ._line import MAP_SHAPE, Lattice, Line
from ._problem import Function, Problems, each_matrix, is_complex
from ._session import Session, plain_arithmetic, run, run_with_warnings


@dataclass(frozen=True)
class Fault:
    """An element of a beam line whose own step misses."""

    name: str
    index: int  # in the lattice, from 0
    error: float  # of that step: relative, in norm
    entry: str  # the one most to blame, such as "RE16"
    value: float
    expected: float


@dataclass(frozen=True)
class Report:
    """Its text, which `str` gives, is that of `hamexp check`.  It is true if the result passed."""

    passed: bool  # no value of tau failed, and one at least was conclusive
    grade: str  # the worst: "rounded", "entrywise", "normwise", "inconclusive" or "wrong"
    max_ulp: float
    max_error: float  # relative, in norm
    condition: float
    diagnosis: str
    text: str = field(repr=False)
    faults: list[Fault] = field(default_factory=list, hash=False)  # of a line, the worst first

    def __str__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        return self.passed


@dataclass(frozen=True)
class _Verdict:
    """On one matrix of a stack."""

    outcome: int
    grade: int
    report: Report

    def badness(self) -> tuple[bool, int, float]:
        return self.outcome == _c.FAILED, self.grade, self.report.max_error


def _demand(session: Session, require: str, max_error: float | None, precision: str) -> int:
    by_grade = max_error is None or require != "normwise"
    return session.options({"require": str(require) if by_grade else None,
                            "max-error": None if max_error is None else str(max_error),
                            "precision": str(precision)})


def _floats(result: object) -> Array:
    values = _input.exact(result, "the result")
    if values.dtype == object:
        raise ValueError("the result must hold floats of at most 64 bits; round it to those")
    return values


def _judge(session: Session, subject: object, values: Array, taus: Array, options: int) -> _Verdict:
    values = _input.packed(values, np.complex128 if is_complex(subject) else np.float64)
    return _verdict(session, session.new(lib.hamexp_subject_check, lib.hamexp_report_free, subject,
                                         values.ctypes.data, taus.ctypes.data, len(taus), options))


def _verdict(session: Session, report: object) -> _Verdict:
    outcome, grade = lib.hamexp_report_outcome(report), lib.hamexp_report_grade(report)
    return _Verdict(outcome, grade, Report(
        passed=outcome == _c.PASSED,
        grade=_c.text(lib.hamexp_grade_name(grade)),
        max_ulp=lib.hamexp_report_figure(report, _c.MAX_ULP),
        max_error=lib.hamexp_report_figure(report, _c.MAX_ERROR),
        condition=lib.hamexp_report_figure(report, _c.CONDITION),
        diagnosis=_c.text(lib.hamexp_report_diagnosis(report)),
        text=session.written(lib.hamexp_report_write, report, None)))


def _combine(verdicts: dict[tuple[int, ...], _Verdict]) -> Report:
    index, worst = max(verdicts.items(), key=lambda item: item[1].badness())
    if not index:
        return worst.report
    outcomes = [verdict.outcome for verdict in verdicts.values()]
    reports = [verdict.report for verdict in verdicts.values()]
    return replace(
        worst.report,
        passed=_c.PASSED in outcomes and _c.FAILED not in outcomes,
        max_ulp=float(np.max([report.max_ulp for report in reports])),
        max_error=float(np.max([report.max_error for report in reports])),
        text=f"Of {len(outcomes)} matrices, {outcomes.count(_c.FAILED)} failed.  The worst is "
             f"matrix {list(index)}:\n{worst.report.text}")


def _double_taus(session: Session, taus: Array) -> Array:
    if taus.dtype != object:
        return taus
    return np.array([_input.tau_as_double(session, tau) for tau in taus.flat]).reshape(taus.shape)


@plain_arithmetic()
def check(F: object, result: object, tau: object = 1, *, require: str = "normwise",
          precision: str | None = None, kind: str = "expm", operand: object = None, index: int = 1,
          max_error: float | None = None) -> Report:
    """Grades `result`, which a code gave for exp(F tau), and which has the shape of `expm`'s.

    It passes at the grade `require` or a better one.  The code is taken to work in the precision
    of its input, unless `precision` is "binary32" or "binary64".  `kind` names another function:
    "state", "frechet", "phi", "integral", "gramian" or "logm", with its `operand` and `index`.  A
    `max_error` in norm decides alone, unless `require` is stricter than its default.
    """
    problems = Problems(Function(kind, index), F, operand, tau)
    values = _floats(result)
    shape = problems.shape
    if values.shape != shape + problems.tail:
        raise ValueError(f"the result has the shape {values.shape}, but F and tau call for "
                         f"{shape + problems.tail}")
    if values.size == 0:
        raise ValueError("the result is empty, so there is nothing to check")
    if precision is None:
        is_single = problems.dtype.name in ("float32", "complex64")
        precision = "binary32" if is_single else "binary64"

    def work(session: Session) -> Report:
        options = _demand(session, require, max_error, str(precision))
        rows = values.reshape(-1, *problems.tail)
        flat_taus = np.broadcast_to(_double_taus(session, problems.taus), shape).ravel()
        verdicts = {}
        for place, own in problems.by_matrix():
            with each_matrix(session, place):
                # The imaginary parts of a complex result are judged too.
                subject = problems.new_subject(session, place, values.dtype.kind == "c")
                verdicts[place] = _judge(session, subject, rows[own], flat_taus[own], options)
        return _combine(verdicts)

    return run(work)


def _faults(session: Session, report: object) -> list[Fault]:
    written = session.written(lib.hamexp_report_write, report, session.options({"json": True}))
    return [Fault(fault["name"], fault["row"] - 1, float(fault["error"]), fault["entry"],
                  np.nan if fault["value"] is None else float(fault["value"]),
                  float(fault["expected"])) for fault in json.loads(written)["faults"]]


def _line_values(matrices: object, count: int) -> Array:
    values = _floats(matrices)
    shape = (count, *MAP_SHAPE)
    if values.shape != shape and (1, *values.shape) != shape:
        raise ValueError(f"the result has the shape {values.shape}, but the lattice calls for "
                         f"{shape}: a matrix for each element")
    if values.imag.any():
        raise ValueError("the result is not real")
    return _input.packed(values.real, np.float64)


def check_line(lattice: Lattice, matrices: object, *, gamma: object = None, pc: object = None,
               each: bool = False, coordinates: str = "madx", derivative: str | None = None,
               of: str | None = None, require: str = "normwise", max_error: float | None = None,
               precision: str = "binary64", as_drift: str | Iterable[str] | None = None) -> Report:
    """Grades the matrices that a code gave for a beam line, which have the shape of `line`'s.

    They lead from the start to each element, or once round a ring from it; with `each` they are the
    elements' own.  The report's `faults` are the elements whose own step misses, the worst first.
    The lattice's numbers are rounded to `precision`.  The rest is as for `line` and `check`.
    """
    given = Line(lattice, gamma, pc, coordinates, derivative, of, as_drift)

    def work(session: Session) -> Report:
        options = _demand(session, require, max_error, precision)
        given.settings["input-as"] = str(precision)
        subject = given.new_subject(session, b"line-each" if each else b"line")
        count = lib.hamexp_subject_places(subject)
        values = _line_values(matrices, count)
        report = session.new(lib.hamexp_subject_check, lib.hamexp_report_free, subject,
                             values.ctypes.data, None, count, options)
        return replace(_verdict(session, report).report, faults=_faults(session, report))

    return run_with_warnings(work)
