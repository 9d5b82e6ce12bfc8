"""A program written for the Python package of hamexp 1.1.0, which uses each of its names, and must
run unchanged on every later package."""
import contextlib
from collections.abc import Iterator

import numpy as np

import hamexp
from hamexp.testing import assert_accurate

# exp(F tau) = cos(tau) + F sin(tau)
F = [[0, 1], [-1, 0]]
COS_1, SIN_1 = float.fromhex("0x1.14a280fb5068cp-1"), float.fromhex("0x1.aed548f090ceep-1")
M = np.array([[COS_1, SIN_1], [-SIN_1, COS_1]])


@contextlib.contextmanager
def raises(kind: type[Exception]) -> Iterator[None]:
    try:
        yield
    except kind:
        return
    raise AssertionError(f"no {kind.__name__} was raised")


def use_values() -> None:
    assert np.array_equal(hamexp.expm(F), M)
    assert np.array_equal(hamexp.expm(F=[F, F], tau=[0, 1], digits=None), [np.eye(2), M])
    assert hamexp.expm([[1j]]).tolist() == [[complex(COS_1, SIN_1)]]
    assert hamexp.expm(np.float32(F)).dtype == np.float32
    assert hamexp.coefficients(F=F, tau="1", digits=None).tolist() == [COS_1, SIN_1]
    assert hamexp.analyze(F=F)["stable"] is True
    assert hamexp.analyze(F, digits=3, map=True)["tunes"] == ["2.50e-01"]
    with raises(ValueError):
        hamexp.expm([[1, 2]])
    with raises(hamexp.LimitError):
        hamexp.expm(np.zeros((501, 501)))


def use_line() -> None:
    # At gamma = 2 a drift of length L has R12 = L and R56 = L / 3.
    drifts = [{"keyword": "drift", "l": 3}, {"KEYWORD": "DRIFT", "L": "3/2"}]
    assert hamexp.line(drifts, gamma=2)[:, 0, 1].tolist() == [3, 4.5]
    assert hamexp.line(lattice=drifts, gamma=2, each=True)[:, 4, 5].tolist() == [1, 0.5]
    assert hamexp.line(drifts, gamma=2, pc=1, end=True, digits=None)[4, 5] == 1.5


def use_check() -> None:
    report = hamexp.check(F=F, result=M, tau=1, require="rounded", precision="binary64")
    assert isinstance(report, hamexp.Report) and report and report.passed
    assert report.grade == "rounded" and report.max_ulp <= 0.5 and report.max_error < 2**-53
    assert 0.9 < report.condition < 1.1
    assert report.diagnosis in str(report) and report.text.startswith("PASS")
    assert not hamexp.check(F, M.T) and hamexp.check(F, M.T).grade == "wrong"
    assert_accurate(F=F, result=np.float32(M), tau=1, require="rounded", precision="binary32")
    with raises(AssertionError):
        assert_accurate(F, np.float32(M))


def use_cases() -> None:
    case = next(case for case in hamexp.cases() if case.family == "paper")
    assert isinstance(case, hamexp.Case) and repr(case) == case.name
    assert np.array_equal(case.expected, hamexp.expm(case.F, case.taus))


def use_hunt() -> None:
    assert hamexp.hunt(hamexp.expm, tries=20) == []
    finding = hamexp.hunt(function=lambda a: np.eye(2) + a, tries=20, seed=3, require="normwise",
                          precision="binary64", orders=[2], hamiltonian=True)[0]
    assert isinstance(finding, hamexp.Finding) and finding.tau == 1
    report = hamexp.check(finding.matrix, np.eye(2) + finding.matrix)
    assert finding.grade == report.grade == "wrong" and finding.diagnosis
    assert np.allclose([finding.error, finding.condition], [report.max_error, report.condition],
                       rtol=0.1, atol=0)
    assert 0 < finding.norms[0] <= finding.norms[1]


assert hamexp.__version__.startswith("1.")
use_values()
use_line()
use_check()
use_cases()
use_hunt()
