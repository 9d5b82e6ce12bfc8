"""Derivatives, coordinates and the user's own elements, against differences and mpmath."""
import warnings
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import hamexp

pytestmark = pytest.mark.filterwarnings("ignore:.*(columns that it lacks|accelerates)")

GAMMA = Fraction(3, 2)
PARTICLE = {"gamma": GAMMA, "pc": 2}
FULL = [
    {"keyword": "drift", "l": "0.7"},
    {"keyword": "quadrupole", "l": "0.4", "k1l": "0.9", "k1sl": "-0.2", "tilt": "0.3"},
    {"keyword": "sbend", "l": "1.3", "angle": "0.6", "k1l": "-0.5", "tilt": "0.2", "e1": "0.1",
     "e2": "-0.3", "fint": "0.5", "fintx": "0.4", "hgap": "0.03"},
    {"keyword": "dipedge", "h1": "0.2", "e1": "0.4", "fint": "0.6", "hgap": "0.05", "tilt": "1"},
    {"keyword": "solenoid", "l": "0.8", "ksi": "7.5"},
    {"keyword": "srotation", "angle": "0.25"},
    {"keyword": "multipole", "k0l": "0.1", "k0sl": "0.2", "k1l": "0.3", "k1sl": "0.4",
     "tilt": "0.5", "lrad": "0.6"},
    {"keyword": "hamiltonian", "l": "2", "a11": "0.9", "a16": "-1", "a22": "1", "a34": "0.1",
     "a44": "1", "a33": "0.3", "a66": "0.25"},
    {"keyword": "matrix", "l": "0.5", "rm12": "0.5", "rm21": "-0.3", "rm33": "2", "rm56": "1"}]
TIMED = [{"keyword": "rfcavity", "l": "0.5", "volt": "30", "lag": "0.1", "freq": "500"},
         {"keyword": "hamiltonian", "l": "1", "a11": "1", "a22": "2", "a33": "3", "a44": "1",
          "a55": "-0.1", "a66": "0.5", "a25": "0.2"},
         {"keyword": "matrix", "l": "0", "rm65": "0.1"}]
OFF = [{key: value if key in ("keyword", "l", "lrad") else "0" for key, value in element.items()}
       for element in FULL[:-1] + TIMED[:1]]
BALANCED = [{"keyword": "sbend", "l": "1", "angle": "0.3", "k1l": "-0.09"}]


@pytest.fixture(autouse=True)
def digits():
    with mpmath.workdps(90):
        yield


def values(lattice, **options):
    lattice = [{"l": 0, **element} for element in lattice]
    return hamexp.line(lattice, digits=80, **PARTICLE, **options)


def difference(lattice, column, which, **options):
    step = Fraction(1, 10 ** 25)

    def moved(amount):
        return values([{**element, column: Fraction(element.get(column, 0)) + amount}
                       if which(element) else element for element in lattice], **options)

    return (moved(step) - moved(-step)) * step.denominator / 2


def assert_close(got, wanted):
    assert np.max(abs(got - wanted)) <= 1e-40 * max(1, np.max(abs(wanted)))


@pytest.mark.parametrize("element", FULL + TIMED + OFF + BALANCED, ids=lambda e: e["keyword"])
def test_each_derivative_of_each_element(element):
    for column in set(element) - {"keyword"}:
        if column == "fintx" and element[column] == "0":
            continue  # below 0 it stands for FINT
        assert_close(values([element], derivative=column),
                     difference([element], column, lambda _: True))


def test_the_derivative_of_a_line_by_all_elements_or_by_some():
    lattice = [{**element, "name": name} for element, name in zip(2 * FULL[:4], "abcdaBed")]
    for options in {}, {"each": True}, {"end": True}, {"coordinates": "at"}:
        assert_close(values(lattice, derivative="K1L", **options),
                     difference(lattice, "k1l", lambda e: "k1l" in e, **options))
    assert_close(values(lattice, derivative="k1l", of="b"),
                 difference(lattice, "k1l", lambda e: e["name"] in "bB"))
    assert_close(values(lattice, derivative="k1l", of="e"),
                 difference(lattice, "k1l", lambda e: e["name"] == "e"))


def test_an_empty_fintx_moves_with_fint():
    lattice = [FULL[2], {**FULL[2], "fintx": None}, {**FULL[2], "fintx": "0.5"},
               {**FULL[2], "fintx": "-1"}]
    assert_close(values(lattice, derivative="fint"), difference(lattice, "fint", lambda _: True))


def test_the_derivative_of_a_magnet_that_is_off_is_exact():
    slope = hamexp.line([{"keyword": "quadrupole", "l": 3, "k1l": 0}], gamma=2, derivative="k1l")[0]
    assert slope[:2, :2].tolist() == [[-1.5, -1.5], [-1, -1.5]]
    assert slope[2:4, 2:4].tolist() == [[1.5, 1.5], [1, 1.5]]
    assert np.count_nonzero(slope) == 8


def test_a_derivative_that_does_not_exist_is_refused():
    for element, column, words in (
            ({"keyword": "quadrupole", "l": 0, "k1l": 0}, "k1l", "L = 0"),
            ({"keyword": "sbend", "l": 0, "angle": 0}, "angle", "L = 0"),
            ({"keyword": "solenoid", "l": 0, "ksi": 0}, "ksi", "thin"),
            ({"keyword": "hamiltonian", "l": 0, "a11": 1}, "l", "no derivative"),
            ({"keyword": "multipole", "l": 0, "k0l": 1}, "lrad", "no derivative"),
            ({"keyword": "rfcavity", "l": 1}, "volt", "PC"),
            (FULL[0], "k1", "no parameter")):
        with pytest.raises(ValueError, match=words):
            hamexp.line([element], gamma=2, derivative=column)
    named = [{"name": "d", **FULL[0]}]
    for options, words in (({"of": "d"}, "--derivative"), ({"derivative": "l", "of": "x"}, "'x'"),
                           ({"derivative": "k1l", "of": "d"}, "DRIFT has no K1L")):
        with pytest.raises(ValueError, match=words):
            hamexp.line(named, gamma=2, **options)
    with pytest.warns(UserWarning, match="each derivative is 0"):
        assert not hamexp.line(named, gamma=2, derivative="k1l").any()


@pytest.mark.parametrize("name", ["madx", "ocelot", "cheetah", "impactx", "bmad", "xsuite",
                                  "elegant", "at"])
def test_coordinates(name):
    beta = mpmath.sqrt(5) / 3
    fifth, sixth = {"madx": (1, 1), "ocelot": (-1, 1), "cheetah": (-1, 1), "impactx": (-1, -1),
                    "bmad": (beta, 1 / beta), "xsuite": (beta, 1 / beta),
                    "elegant": (-beta, 1 / beta), "at": (-beta, 1 / beta)}[name]
    by_path = name in ("elegant", "at")
    lattice = FULL if by_path else FULL + TIMED
    scale = np.array([mpmath.mpf(x) for x in (1, 1, 1, 1, fifth, sixth)])
    wanted = scale[:, None] * values(lattice) / scale
    if by_path:
        wanted[:, 4, 5] += np.cumsum([mpmath.mpf(e.get("l", 0)) for e in lattice]) * 4 / 9
        for element in TIMED + [{"keyword": "matrix", "l": 0, "rm15": 1}]:
            with pytest.raises(ValueError, match="element 2.*changes pt"):
                values([FULL[0], element], coordinates=name)
    order = [0, 1, 2, 3, 5, 4] if name == "at" else range(6)
    assert_close(values(lattice, coordinates=name), wanted[:, order][:, :, order])


def test_the_users_own_elements():
    j = mpmath.matrix(np.kron(np.eye(3), [[0, 1], [-1, 0]]).tolist())
    for length in 0, 1, 7:
        a = mpmath.zeros(6)
        for key, value in TIMED[1].items():
            if key[0] == "a":
                row, column = int(key[1]) - 1, int(key[2]) - 1
                a[row, column] = a[column, row] = mpmath.mpf(value)
        assert_close(values([{**TIMED[1], "l": length, "a52": "0.20"}], end=True),
                     np.array(mpmath.expm(j * a * (length or 1)).tolist()))
    wanted = np.eye(6)
    wanted[0, 1], wanted[1, 0], wanted[2, 2], wanted[4, 5], wanted[5, 5] = 0.5, -0.3, 2, 1, 0
    assert (hamexp.line([{**FULL[-1], "rm66": 0}], gamma=2, end=True) == wanted).all()
    for element, words in (({"keyword": "matrix", "l": 0}, "RM11 to RM66"),
                           ({"keyword": "hamiltonian", "l": 0}, "A11 to A66"),
                           ({"keyword": "matrix", "l": 0, "rm11": 1, "r12": 2}, "R12"),
                           ({"keyword": "matrix", "l": 0, "rm12": 1, "r11": 0}, "R11"),
                           ({**TIMED[1], "a52": "0.3"}, "A52.* is not its A25"),
                           ({**TIMED[1], "a21": "0.3"}, "A21.* is not its A12")):
        with pytest.raises(ValueError, match=words):
            values([element])
    drift, hamiltonian, matrix = FULL[0], FULL[-2], FULL[-1]
    for element, column in ((drift, "a11"), (drift, "rm12"), (hamiltonian, "rm12"),
                            (hamiltonian, "tilt"), (matrix, "tilt")):
        with pytest.warns(UserWarning, match=f"its {column.upper()} is ignored"):
            assert (values([{**element, column: 1}]) == values([element])).all()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        values([{**drift, "rm11": 1, "rm12": 0, "tilt": 1}, {**matrix, "tilt": 0}])
