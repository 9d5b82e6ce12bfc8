"""The functions beside exp: their values, and the verdicts and searches on them."""
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

import hamexp

RNG = np.random.default_rng(0)
CORRECT = {"frechet": hamexp.frechet, "gramian": hamexp.gramian, "integral": hamexp.integral,
           "phi": hamexp.phi, "logm": hamexp.logm, "expm": hamexp.expm,
           "state": lambda a, psi, taus: hamexp.expm(a, taus, state=psi)}


def drawn(shape, dtype):
    x = RNG.uniform(-1, 1, shape) + 1j * RNG.uniform(-1, 1, shape)
    return (x if np.dtype(dtype).kind == "c" else x.real).astype(dtype)


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.complex128, np.complex64])
@pytest.mark.parametrize("name, columns, more", [
    ("frechet", 3, {}), ("integral", 2, {}), ("phi", 4, {"index": 1}), ("phi", 1, {"index": 5})])
def test_the_kernel_gives_the_values_of_the_loop(name, columns, more, dtype):
    """A tau that is a Fraction keeps a problem from the kernel."""
    limit = np.finfo(dtype).maxexp
    sizes = [0, 40, -40, limit - 3, 2 - limit, -20 - limit, 0, 0]
    f = drawn((8, 3, 3), dtype) * (RNG.random((8, 3, 3)) < 0.7)
    w = (drawn((8, 3, columns), complex) * np.ldexp(1.0, sizes)[:, None, None])
    w = (w if np.dtype(dtype).kind == "c" else w.real).astype(dtype)
    taus = [0.1, -3, 7, 9, 1, 1, 0, 1e-30]
    function = getattr(hamexp, name)
    got = function(f, w, taus, **more)
    assert got.dtype == dtype
    assert got.tobytes() == function(f, w, [Fraction(tau) for tau in taus], **more).tobytes()


@pytest.mark.parametrize("small", [1e-300, 1.1e-15])
def test_scaling_an_operand_keeps_its_small_entries(small):
    """At the scale of the large entry, the small one is 0 or subnormal."""
    b = np.array([1e300, small])
    assert hamexp.integral(np.zeros((2, 2)), b).tolist() == b.tolist()


def test_the_condition_takes_in_imaginary_changes():
    """M is normal, with the eigenvalues 1/8 and 2, and moves its logarithm most by 8."""
    m = np.array([[17, 15j], [-15j, 17]]) / 16
    exact = 8 * np.hypot(1 / 8, 2) / np.hypot(np.log(8), np.log(2))
    report = hamexp.check(m, hamexp.logm(m) * 1.01, kind="logm")
    assert report.condition == pytest.approx(exact, rel=0.02)


def test_shapes_and_types():
    f, e = drawn((2, 3, 3), float), drawn((3, 3), float)
    assert np.allclose(hamexp.frechet(f, e)[1], scipy.linalg.expm_frechet(f[1], e)[1])
    assert hamexp.gramian(e, f, [[1], [2], [3], [4]]).shape == (4, 2, 3, 3)
    assert hamexp.integral(e, [1, 2, 3], [1, 2]).shape == (2, 3)
    assert hamexp.integral(e.astype(np.float32), 1j * e).dtype == np.complex128
    assert np.allclose(hamexp.expm(e, [1, 2], state=[1, 2, 3]), hamexp.expm(e, [1, 2]) @ [1, 2, 3])
    assert np.allclose(hamexp.logm(hamexp.expm(f), 2), f / 2)
    assert hamexp.phi([[0]], index=3, digits=30)[0, 0] * 6 == pytest.approx(1, abs=1e-15)
    assert hamexp.frechet(f[:0], e).shape == (0, 3, 3)


@pytest.mark.parametrize("call, words", [
    (lambda: hamexp.frechet(np.eye(2), np.ones((2, 3))), r"E has the shape \(2, 3\)"),
    (lambda: hamexp.integral(np.eye(2), [np.nan, 1]), "B is NaN"),
    (lambda: hamexp.gramian(np.eye(2), None), "needs its operand Q"),
    (lambda: hamexp.logm([np.eye(2), -np.eye(2)]), r"matrix \[1\]: .* negative"),
    (lambda: hamexp.logm(np.eye(2), 0), "tau is 0"), (lambda: hamexp.phi([[1]], index=21), "index"),
    (lambda: hamexp.check([[0]], [[1]], operand=[[1]]), "kind"),
    (lambda: hamexp.hunt(abs, structure="rigid", complex=True), "real")])
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("size", [1e-40, 1, 1e40])
def test_the_size_of_the_operand_changes_no_grade(size):
    f, e = np.array([[1, 2], [-3, 0.5]]), np.array([[0, size], [0, 0]])
    right = hamexp.frechet(f, e)
    grades = [hamexp.check(f, right * (1 + error), kind="frechet", operand=e).grade
              for error in (0, 1e-15, 1e-12, 0.05)]
    assert grades == ["rounded", "entrywise", "wrong", "wrong"]
    asked = {"kind": "frechet", "operand": e, "max_error": 1e-9}
    hamexp.testing.assert_accurate(f, right * (1 + 1e-12), **asked)
    assert not hamexp.check(f, right * (1 + 1e-12), require="entrywise", **asked)
    assert not hamexp.check(f, right * (1 + 1e-8), **asked)
    with pytest.raises(AssertionError, match="where entrywise, with an error within 1e-09, is"):
        hamexp.testing.assert_accurate(f, right * (1 + 1e-12), require="entrywise", **asked)


@pytest.mark.parametrize("kind", CORRECT)
def test_the_dataset_has_twenty_cases_of_each(kind):
    cases = hamexp.cases(kind, complex=kind == "expm")
    assert len(cases) >= 20
    for case in cases[::5]:
        report = hamexp.check(case.F, case.expected, case.taus, kind=kind, operand=case.operand)
        assert report.grade == "rounded"


@pytest.mark.parametrize("kind", CORRECT)
@pytest.mark.parametrize("options", [{}, {"complex": True}, {"precision": "binary32"},
                                     {"structure": "rigid"}])
def test_a_correctly_rounded_code_has_no_finding(kind, options):
    assert hamexp.hunt(CORRECT[kind], kind, tries=40, orders=[2, 3, 4], require="rounded",
                       **options) == []


def test_a_fault_for_a_large_operand_is_found_and_shrunk():
    def code(a, e):
        return hamexp.frechet(a, e) * (1.05 if abs(e).max() > 5e7 else 1)

    [finding] = hamexp.hunt(code, "frechet", tries=100, orders=[2])
    assert sorted(abs(finding.operand).ravel()) == [0, 0, 0, 1e8]


@pytest.mark.parametrize("is_faulty, shrunk", [
    (lambda taus: taus[0] >= 3 * (taus[1] - taus[0]) > 0, [3, 4]),
    (lambda taus: taus[1] < taus[0], None)])
def test_a_fault_of_some_grids_is_found_and_shrunk(is_faulty, shrunk):
    def code(a, psi, taus):
        return hamexp.expm(a, taus, state=psi) * (2 if is_faulty(taus) else 1)

    [finding] = hamexp.hunt(code, "state", tries=100, orders=[2])
    assert len(finding.taus) == 2 and is_faulty(finding.taus)
    assert shrunk in (None, finding.taus.tolist())


def test_van_loans_recipe_fails_for_a_stiff_matrix():
    def code(a, q):
        m = hamexp.expm(np.block([[-a, q], [0 * a, a.T]]))
        return m[2:, 2:].T @ m[:2, 2:]

    findings = hamexp.hunt(code, "gramian", tries=150, orders=[2])
    assert any(finding.error > 1e-10 for finding in findings)


def test_the_usual_logarithm_of_a_rotation_fails_near_a_half_turn():
    def code(m):
        assert np.allclose(m @ m.T, np.eye(3))
        angle = np.arccos(np.clip((np.trace(m) - 1) / 2, -1, 1))
        return (m - m.T) / (2 * np.sinc(angle / np.pi))

    findings = hamexp.hunt(code, "logm", structure="skew", tries=100, orders=[3])
    assert any(np.trace(finding.matrix) < -0.99 for finding in findings)
    assert not any("Assertion" in finding.diagnosis for finding in findings)
