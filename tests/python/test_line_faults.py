"""check_line and the search over single magnets, with planted faults."""
import math
from itertools import accumulate

import numpy as np
import pytest

import hamexp
from magnets import COLUMNS, focusing, short_series, sound, turn, with_factor

pytestmark = pytest.mark.filterwarnings("ignore:.*(columns that it lacks|accelerates)")

CELL = [{"keyword": "quadrupole", "l": 0.5, "k1l": 0.4}, {"keyword": "drift", "l": 2.0},
        {"keyword": "sbend", "l": 1.0, "angle": 0.3},
        {"keyword": "quadrupole", "l": 0.5, "k1l": -0.45},
        {"keyword": "solenoid", "l": 1.0, "ksi": 0.1}]
LINE = [{**element, "name": f"e{k}"} for k, element in enumerate(20 * CELL)]


def owns(errors):
    return [sound({**element, "l": element["l"] * (1 + errors.get(k, 0))}, 3)
            for k, element in enumerate(LINE)]


def products(matrices):
    return np.array(list(accumulate(matrices, lambda product, own: own @ product)))


def turns(matrices):
    whole = products(matrices)[-1]
    return np.array(list(accumulate(matrices, lambda last, own: own @ last @ np.linalg.inv(own),
                                    initial=whole))[1:])


def names(report):
    return [fault.name for fault in report.faults]


@pytest.mark.parametrize("form", [products, turns, np.array])
def test_a_small_fault_hides_no_other(form):
    options = {"gamma": 3, "each": form is np.array}
    assert hamexp.check_line(LINE, form(owns({})), **options).faults == []
    matrices = form(owns({7: 1e-10, 40: 1e-3, 41: 1e-6}))
    report = hamexp.check_line(LINE, matrices, **options)
    assert not report and names(report) == ["e40", "e41", "e7"]
    assert ("(e40)" if form is turns else "(e7)") in report.diagnosis
    assert report.faults[0].index == 40 and 1e-5 < report.faults[0].error < 1e-2
    assert names(hamexp.check_line(LINE, matrices, max_error=1e-8, **options)) == ["e40", "e41"]
    assert hamexp.check_line(LINE, matrices, max_error=1, **options)


def test_one_wrong_row_is_one_fault():
    for form in products, turns:
        for value in 1e-6, np.nan:
            matrices = form(owns({}))
            matrices[30, 1, 0] += value
            assert names(hamexp.check_line(LINE, matrices, gamma=3)) == ["e30"]


def test_the_text_has_the_ten_worst():
    errors = {5 * k: 2.0 ** -k for k in range(8, 20)}
    report = hamexp.check_line(LINE, products(owns(errors)), gamma=3)
    assert names(report) == [f"e{5 * k}" for k in range(8, 20)]
    listed = str(report).split("Faulty elements    12,")[1]
    assert "(e85)" in listed and "(e90)" not in listed


def test_errors_that_only_add_up_blame_no_element():
    drifts = 50 * [{"keyword": "drift", "l": 0.01}]
    matrices = products(50 * [sound({"keyword": "drift", "l": 0.01 + 1e-9}, 3)])
    report = hamexp.check_line(drifts, matrices, gamma=3, max_error=1e-8)
    assert not report and report.faults == [] and "no one step" in report.diagnosis


def test_a_huge_r56_does_not_hide_an_error_from_the_limit():
    drift = [{"keyword": "drift", "l": 1}]
    for name in "madx", "bmad":
        matrices = hamexp.line(drift, gamma=1 + 2 ** -30, coordinates=name)
        matrices[0, 0, 1] += 1e-3
        assert not hamexp.check_line(drift, matrices, gamma=1 + 2 ** -30, max_error=1e-8,
                                     coordinates=name)


def test_a_lost_entry_is_a_fault_only_if_entrywise_is_required():
    lattice = [CELL[0], {"keyword": "sbend", "l": 1.0, "angle": 1e-18, "name": "weak"}, CELL[1]]
    matrices = hamexp.line(lattice, gamma=3, each=True)
    matrices[1, 0, 5] = 0
    assert hamexp.check_line(lattice, products(matrices), gamma=3)
    report = hamexp.check_line(lattice, products(matrices), gamma=3, require="entrywise")
    assert names(report) == ["weak"] and report.faults[0].entry == "RE16"
    assert "stable code may have" not in str(report)


@pytest.mark.parametrize("name", ["ocelot", "impactx", "bmad", "elegant", "at"])
def test_other_coordinates_are_named(name):
    own = hamexp.line(LINE[:10], gamma=3, each=True, coordinates=name)
    for matrices in products(own), turns(own):
        report = hamexp.check_line(LINE[:10], matrices, gamma=3, coordinates=name)
        assert report and float(str(report).split("Symplectic defect")[1].split()[0]) < 1e-14
        report = hamexp.check_line(LINE[:10], matrices, gamma=3)
        assert not report and report.diagnosis.endswith(f"pass with --coordinates {name}.")
        matrices[8, 0, 0] += 1e-6
        assert "coordinates" not in hamexp.check_line(LINE[:10], matrices, gamma=3).diagnosis


def test_a_ring_with_a_matrix_that_is_not_symplectic():
    lattice = [*CELL, {"keyword": "matrix", "l": 0, "rm11": 0.9}, *CELL]
    assert hamexp.check_line(lattice, turns(hamexp.line(lattice, gamma=3, each=True)), gamma=3)
    singular = [{"keyword": "matrix", "l": 0, "rm11": 0}, *CELL]
    assert hamexp.check_line(singular, hamexp.line(singular, gamma=3), gamma=3)


def test_derivatives_are_judged_step_by_step():
    lattice = LINE[:15]
    options = {"gamma": 3, "derivative": "k1l"}
    own, slopes = owns({})[:15], hamexp.line(lattice, each=True, **options)

    def chain():
        blocks = [np.block([[m, 0 * m], [slope, m]]) for m, slope in zip(own, slopes)]
        return products(blocks)[:, 6:, :6]

    assert hamexp.check_line(lattice, chain(), **options)
    assert not hamexp.check_line(lattice, chain(), of="e0", **options)
    slopes[8] *= 1 + 1e-9
    assert names(hamexp.check_line(lattice, chain(), **options)) == ["e8"]
    assert names(hamexp.check_line(lattice, slopes, each=True, **options)) == ["e8"]


def slope_by_tilt(element, gamma):
    """By the product rule, as automatic differentiation has it."""
    tilt, upright = element["tilt"], sound({**element, "tilt": 0}, gamma)
    generator = np.zeros((6, 6))
    generator[:4, :4] = np.kron([[0, 1], [-1, 0]], np.eye(2))
    return (turn(-tilt) @ upright @ (generator @ turn(tilt))
            - (generator @ turn(-tilt)) @ upright @ turn(tilt))


def test_a_derivative_by_the_tilt_may_cancel():
    assert hunt(slope_by_tilt, derivative="tilt", tries=400) == []
    for strength, factor, faults in (1e-6, 1, []), (1e-6, 1.001, ["q"]), (0.3, 1 + 1e-11, ["q"]):
        weak = {"keyword": "quadrupole", "name": "q", "l": 1, "k1l": strength, "tilt": 0.4}
        report = hamexp.check_line([weak], factor * slope_by_tilt(weak, 3), gamma=3,
                                   derivative="tilt")
        assert names(report) == faults and report.passed == (not faults)


def test_results_of_another_shape_are_refused():
    for result in np.eye(6), np.zeros((4, 6, 6)), np.zeros((5, 36)), 1j * np.ones((5, 6, 6)):
        with pytest.raises(ValueError, match="the result"):
            hamexp.check_line(CELL, result, gamma=3)


def hunt(code, **options):
    return hamexp.hunt(code, kind="line", **{"tries": 1500, "columns": COLUMNS, **options})


def parameters(finding):
    return {key: value for key, value in finding.element.items() if value}


def test_a_sound_code_has_no_finding():
    assert hunt(sound) == []


@pytest.mark.parametrize("options", [
    {"keywords": "sbend,dipedge,srotation,multipole,rfcavity,hamiltonian,matrix"},
    {"coordinates": "at"}, {"derivative": "angle"}, {"precision": "binary32"}])
def test_a_correctly_rounded_code_has_no_finding(options):
    asked = {key: options[key] for key in ("coordinates", "derivative") if key in options}

    def rounded(element, gamma):
        return hamexp.line([element], gamma=gamma, pc=element.get("pc"), end=True, **asked)

    assert hunt(rounded, tries=200, columns=None, require="entrywise", **options) == []


def test_a_gradient_that_cancels_the_focusing():
    [finding] = hunt(with_factor((0, 5), 0, lambda e: e.get("angle") and focusing(e) == 0))
    assert (parameters(finding), finding.gamma) == (
        {"keyword": "sbend", "l": 1, "angle": 1, "k1l": -1}, 2)


def test_weak_magnets():
    for key, entry in ("angle", (0, 5)), ("ksi", (0, 3)):
        [finding] = hunt(with_factor(entry, 0, lambda e: 5e-10 < abs(e.get(key, 0)) < 7e-9))
        assert set(parameters(finding)) == {"keyword", "l", key}
        assert finding.element[key] == float(f"{finding.element[key]:.0e}")


def test_a_half_turn_and_a_short_series_are_told_apart():
    def code(element, gamma):
        matrix = short_series(element, gamma)
        matrix[4, 5] *= 2 if element.get("angle") == math.pi else 1
        return matrix

    half_turn, series = hunt(code)
    assert parameters(half_turn) == {"keyword": "sbend", "l": 1, "angle": math.pi}
    assert len(parameters(series)) == 3 and 0.001 < focusing(series.element) < 0.01


def test_a_tiny_entry_shows_only_entrywise():
    def code(element, gamma):
        matrix = hamexp.line([element], gamma=gamma, end=True)
        matrix[0, 3] *= abs(element["ksi"]) > 1e-17
        return matrix

    assert hunt(code, keywords="solenoid", tries=300) == []
    [finding] = hunt(code, keywords="solenoid", tries=300, require="entrywise")
    assert finding.grade == "normwise" and "R14" in finding.diagnosis


def test_a_derivative_that_divides_zero_by_zero():
    def code(element, gamma):
        slope = hamexp.line([element], gamma=gamma, end=True, derivative="k1l")
        slope[1, 0] *= np.float64(element["k1l"]) / element["k1l"]
        return slope

    [finding] = hunt(code, derivative="k1l", keywords=["drift", "quadrupole"], tries=200)
    assert parameters(finding) == {"keyword": "quadrupole", "l": 1} and "NaN" in finding.diagnosis


def test_what_is_drawn():
    seen = []

    def code(element, gamma):
        seen.append({**element, "gamma": gamma})
        return sound(element, gamma)

    hunt(code, columns=["angle", "k1l"], keywords=["sbend"])
    assert all(set(e) == {"keyword", "l", "angle", "k1l", "tilt", "e1", "e2", "fint", "fintx",
                          "hgap", "gamma"} and e["tilt"] == e["e1"] == 0 for e in seen)
    assert 1.001 <= min(e["gamma"] for e in seen) < 1.002
    angles = [abs(e["angle"]) for e in seen if e["angle"]]
    assert max(angles) / min(angles) > 1e19 and len(angles) < len(seen)
    assert any(0 < abs(e["angle"]) < 1e-10 and focusing(e) == 0 for e in seen)
    assert any(0 < abs(math.remainder(math.log10(angle), 1)) < 1e-6 for angle in angles)


def test_options_that_do_not_fit_are_refused():
    for options, words in (({"keywords": ["wiggler"]}, "wiggler"), ({"columns": ["k1"]}, "k1"),
                           ({"derivative": "volt"}, "VOLT"), ({"complex": True}, "matrices"),
                           ({"keywords": "rfcavity", "coordinates": "at", "columns": None}, "pt")):
        with pytest.raises(ValueError, match=words):
            hunt(sound, **options)
    with pytest.raises(ValueError, match="kind line"):
        hamexp.hunt(np.exp, keywords=["drift"])


def test_the_golden_elements():
    cases = hamexp.cases("line")
    assert {case.element["keyword"] for case in cases} == {"sbend", "quadrupole", "solenoid"}
    failed = {case.family for case in cases if not hamexp.check_line(
        [case.element], case.expected * (1 + 1e-9 * (case.family == "bend-switch")),
        gamma=case.gamma, each=True, require="rounded")}
    assert len(cases) > 100 and failed == {"bend-switch"}
