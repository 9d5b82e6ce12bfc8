"""The verdict on another code's result."""

from dataclasses import dataclass, field, replace

import numpy as np

from . import _c, _input
from ._c import lib
from ._input import Array
from ._session import Session, plain_arithmetic, run
from ._values import each_matrix, problems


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


def _judge(session: Session, matrix: Array, values: Array, taus: Array, options: int) -> _Verdict:
    handle = _input.new_matrix(session, matrix)
    if values.dtype.kind == "c" and not lib.hamexp_matrix_is_complex(handle):
        # The factor 1 + 0i makes the matrix complex, so that the imaginary parts are judged too.
        session.call(lib.hamexp_matrix_scale, handle, _input.new_tau(session, 1),
                     _input.new_tau(session, 0))
    is_complex = lib.hamexp_matrix_is_complex(handle)
    values = _input.packed(values, np.complex128 if is_complex else np.float64)
    subject = _input.new_subject(session, "expm", handle)
    report = session.new(lib.hamexp_subject_check, lib.hamexp_report_free, subject,
                         values.ctypes.data, taus.ctypes.data, len(taus), options)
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
          precision: str | None = None) -> Report:
    """Grades `result`, which a code gave for exp(F tau), and which has the shape of `expm`'s.

    It passes at the grade `require` or a better one.  The code is taken to work in the precision
    of F, unless `precision` is "binary32" or "binary64".
    """
    matrices = _input.square(F)
    values = _input.exact(result, "the result")
    if values.dtype == object:
        raise ValueError("the result must hold floats of at most 64 bits; round it to those")
    taus = _input.times(tau)
    shape = _input.common_shape(matrices, taus)
    if values.shape != shape + matrices.shape[-2:]:
        raise ValueError(f"the result has the shape {values.shape}, but F and tau call for "
                         f"{shape + matrices.shape[-2:]}")
    if values.size == 0:
        raise ValueError("the result is empty, so there is nothing to check")
    if precision is None:
        precision = "binary32" if matrices.dtype.name in ("float32", "complex64") else "binary64"

    def work(session: Session) -> Report:
        options = session.options({"require": str(require), "precision": str(precision)})
        rows = values.reshape(-1, *matrices.shape[-2:])
        flat_taus = np.broadcast_to(_double_taus(session, taus), shape).ravel()
        verdicts = {}
        for index, own in problems(matrices, shape):
            with each_matrix(session, index):
                verdicts[index] = _judge(session, matrices[index], rows[own], flat_taus[own],
                                         options)
        return _combine(verdicts)

    return run(work)
