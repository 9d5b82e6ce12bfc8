"""check, assert_accurate, cases and hunt."""
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import hamexp
from hamexp.testing import assert_accurate

F = np.array([[0.5, 1.25], [-2, 0.25]])
M = hamexp.expm(F)


@pytest.mark.parametrize("matrix, result", [
    (F, M.T), (F, M.astype(np.float32)), (F, M + 1e-9j), (F, M + complex(0, np.nan)),
    (F, M * [1, np.nan]), (F, M * [np.inf, 1]), (F, 0 * M), (F * 1j, hamexp.expm(F * 1j).real),
    (F, (M + 1j).astype(object)), ([F] * 3, [M, M.T, M]), ([F] * 3, [M, M, M * np.nan]),
    (F.astype(np.float32), M * 1.001)])
def test_nothing_wrong_passes(matrix, result):
    report = hamexp.check(matrix, result)
    assert (report.passed, bool(report), report.grade) == (False, False, "wrong")
    with pytest.raises(AssertionError, match="wrong") as failure:
        assert_accurate(matrix, result)
    assert report.diagnosis in str(failure.value)
    assert "M_" in str(failure.value)


@pytest.mark.parametrize("matrix, result", [
    (F, M.ravel()), (F, [M]), ([F, F], M), (F, M[0]), (F, None), (np.empty((0, 2, 2)),) * 2])
def test_a_result_of_another_shape_is_refused(matrix, result):
    with pytest.raises(ValueError):
        assert_accurate(matrix, result)


def test_grades():
    assert hamexp.check(F, M + 0j).grade == "rounded"
    assert hamexp.check(F.astype(np.float32), M.astype(np.float32)).grade == "rounded"
    near = np.nextafter(M, 9)
    assert hamexp.check(F, near).passed
    assert not hamexp.check(F, near, require="rounded").passed
    assert "matrix [1]" in str(hamexp.check([F] * 3, [M, M.T, M]))
    assert not hamexp.check([[0, 1e20], [-1e20, 0]], np.eye(2)).passed
    with pytest.raises(ValueError):
        hamexp.check(F, M.T, require="wrong")


@pytest.mark.parametrize("tau", ["0.5", "1/2", Fraction(1, 2), Decimal("0.5"), np.longdouble(0.5),
                                 np.float32(0.5), 2**60, ["0.5", 2]])
def test_a_tau_that_is_a_double(tau):
    drift = [[0, 3], [0, 0]]
    assert hamexp.check(drift, hamexp.expm(drift, tau), tau).grade == "rounded"


@pytest.mark.parametrize("tau", ["0.1", Fraction(1, 3), 2**60 + 1, "1e400", "1e-400"])
def test_a_tau_that_is_no_double(tau):
    with pytest.raises(ValueError, match="not exactly a double"):
        hamexp.check(F, M, tau)


@pytest.mark.parametrize("case", hamexp.cases()[:3])
def test_a_case_is_known_by_its_name(case, request):
    assert request.node.name.endswith(f"[{case.name}]")
    assert case.expected.shape == (len(case.taus), *case.F.shape)
    assert_accurate(case.F, case.expected, case.taus, require="rounded")


def test_hunt_finds_nothing_in_a_right_function():
    assert hamexp.hunt(hamexp.expm, tries=100) == []


def test_hunt_finds_a_fault_that_check_confirms():
    finding = hamexp.hunt(lambda a: hamexp.expm(a).T, tries=50, orders=[2])[0]
    assert hamexp.check(finding.matrix, hamexp.expm(finding.matrix).T).grade == "wrong"


@pytest.mark.parametrize("error, marginal", [(5e-14, True), (5e-12, False)])
def test_a_finding_within_ten_tolerances_is_marginal(error, marginal):
    def code(a):
        return hamexp.expm(a) * (1 + error * (abs(a).sum() < 0.1))

    finding = hamexp.hunt(code, tries=100, orders=[2])[0]
    assert (finding.marginal, "marginal" in repr(finding)) == (marginal, marginal)


@pytest.mark.parametrize("errors", [(1e-10, 1e-6), (1e-6, 1e-10)])
def test_the_greater_of_two_clear_faults_comes_first(errors):
    """They differ in order and in norm, so that shrinking cannot lead from one to the other."""
    def code(a):
        norm = abs(a).sum(axis=0).max()
        first, second = len(a) == 2 and norm < 0.01, len(a) == 4 and 1 <= norm < 4
        return hamexp.expm(a) * (1 + errors[0] * first + errors[1] * second)

    findings = hamexp.hunt(code, tries=300, orders=[2, 4])
    assert [finding.error for finding in findings] == pytest.approx([1e-6, 1e-10], rel=0.01)


@pytest.mark.parametrize("function, word", [
    (lambda a: 1 // 0, "ZeroDivisionError"), (lambda a: None, "shape"),
    (lambda a: hamexp.expm(a) + 1j, "not real")])
def test_a_failure_of_the_function_is_a_finding(function, word):
    assert word in hamexp.hunt(function, tries=20, orders=[2])[0].diagnosis


@pytest.mark.parametrize("precision", ["32", 24, "binary32,binary64", False])
def test_a_precision_must_name_a_format(precision):
    with pytest.raises(ValueError, match="binary32 or binary64"):
        hamexp.check(F, M, precision=precision)
    with pytest.raises(ValueError, match="binary32 or binary64"):
        hamexp.hunt(hamexp.expm, tries=1, precision=precision)
