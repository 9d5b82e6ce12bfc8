"""Beam lines from dicts and files, and the analysis of a one-turn map."""
import warnings
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import hamexp

mpmath = pytest.importorskip("mpmath")

QUADRUPOLE = {"name": "QF", "keyword": "quadrupole", "l": 0.5, "k1l": 0.125, "k1sl": 0, "tilt": 0}
DRIFT = {"KEYWORD": "DRIFT", "L": 2}
CELL = [QUADRUPOLE, DRIFT, {**QUADRUPOLE, "k1l": -0.125}, DRIFT]


def test_the_views_agree():
    products, own = hamexp.line(CELL, gamma=3), hamexp.line(CELL, gamma=3, each=True)
    assert products.shape == own.shape == (4, 6, 6)
    assert_array_equal(hamexp.line(iter(CELL), gamma=3, end=True), products[-1])
    assert_allclose(products[-1], own[3] @ own[2] @ own[1] @ own[0], rtol=1e-14)
    assert (own[1, 0, 1], own[1, 4, 5]) == (2, 0.25)


def test_digits_beside_the_closed_form():
    values = hamexp.line([QUADRUPOLE], gamma=3, digits=50)
    assert values.shape == (1, 6, 6)
    assert hamexp.line(CELL, gamma=3, digits=5, end=True).shape == (6, 6)
    with mpmath.workdps(80):
        assert abs(values[0, 0, 0] - mpmath.cos(0.25)) < 1e-55
        assert abs(values[0, 2, 3] - 2 * mpmath.sinh(0.25)) < 1e-55


@pytest.mark.parametrize("length", [0.1, "0.1", Fraction(1, 3), 2**60 + 1, np.float32(0.1)])
def test_nothing_is_rounded_on_the_way_in(length):
    exact = Fraction(length.item() if isinstance(length, np.float32) else length)
    values = hamexp.line([{"keyword": "drift", "l": length}], gamma=1.1, end=True, digits=60)
    for value, true in (values[0, 1], exact), (values[4, 5], exact / (Fraction(1.1)**2 - 1)):
        assert abs(Fraction(*mpmath.libmp.to_rational(value._mpf_)) / true - 1) < 1e-60


def test_a_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-").write_text('@ GAMMA %le 3\n* KEYWORD L\n$ %s %le\n"DRIFT" 2\n')
    for path in "-", b"-", tmp_path / "-":
        assert_array_equal(hamexp.line(path), hamexp.line([DRIFT], gamma=3))
    with pytest.warns(UserWarning, match="takes the place"):
        assert hamexp.line("-", gamma=2)[0, 4, 5] == 2 / 3


@pytest.mark.parametrize("name", ['a,"b";c', "#1", "@ GAMMA", "two\nlines", "\0", "é", 7, None, ""])
def test_odd_names_and_other_keys_change_nothing(name):
    odd = {**DRIFT, "name": name, "note": [name], "remark": name, "a;b\t": 1, 3: 4, "angle": None,
           f"#{name}": name, "": 5}
    assert_array_equal(hamexp.line([odd, odd], gamma=3), hamexp.line([DRIFT] * 2, gamma=3))


def test_a_cavity_needs_pc():
    cavity = [{"keyword": "rfcavity", "l": 0, "volt": 2, "freq": 500, "lag": 0.5}]
    kick = 0.002 / 3 * 2 * np.pi * 500e6 / 299792458
    assert_allclose(hamexp.line(cavity, gamma=3, pc=3)[0, 5, 4], kick, rtol=1e-15)
    with pytest.raises(ValueError, match="PC"):
        hamexp.line(cavity, gamma=3)


def test_notes_are_warnings_at_the_call():
    with pytest.warns(UserWarning, match="lacks.*TILT") as caught:
        hamexp.line([{"keyword": "quadrupole", "l": 1, "k1l": 1}], gamma=3)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("lattice, keywords, words", [
    ([], {}, "no elements"),
    (DRIFT, {}, "list of dicts"),
    (3, {}, "list of dicts"),
    ([DRIFT, 3], {}, "element 2"),
    ([DRIFT, {}], {}, "element 2 has no keyword"),
    ([{**DRIFT, "l": 1}], {}, "two keys"),
    ([{"name": "W1", "keyword": "wiggler", "l": 1}], {}, "W1"),
    ([{"keyword": "quadrupole", "l": 1, "k1": 1}], {}, "K1L"),
    ([{"keyword": "sbend", "l": 1, "angle": 1, "K1L [1/m]": 1}], {}, "K1L .* not read"),
    ([{"keyword": "sbend", "l": 1, "angle": 1, "e1\n(rad)": 1}], {}, "E1.* not read"),
    ([{"keyword": "multipole", "l": 0, "knl": [0, 0.5]}], {}, "KNL.* not read"),
    ([{**DRIFT, "\ufeffl": 1}], {}, "two keys"),
    ([{**DRIFT, "L": float("nan")}], {}, "element 1"),
    ([{**DRIFT, "L": [1]}], {}, "list"),
    ([{**DRIFT, "L": mpmath.pi}], {}, "element 1"),
    ([{**DRIFT, "L": 1j}], {}, "element 1"),
    ([DRIFT], {"gamma": None}, "gamma"),
    ([DRIFT], {"gamma": 1}, "gamma"),
    ([DRIFT], {"each": True, "end": True}, "not both"),
    ([DRIFT], {"digits": 0}, "digits"),
    ("no such file", {}, "no such file"),
    ("a\0b", {}, "not a path")])
def test_bad_input(lattice, keywords, words):
    with pytest.raises(ValueError, match=words):
        hamexp.line(lattice, **{"gamma": 3, **keywords})


def test_the_tunes_of_a_turn():
    turn = hamexp.line(CELL, gamma=3, end=True)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        analysis = hamexp.analyze(turn, map=True)
        hamexp.analyze([[0, 1], [-1, 0]])
    assert analysis["stable"] is True
    tune = np.arccos(np.trace(turn[:2, :2]) / 2) / (2 * np.pi)
    assert_allclose([float(q) for q in analysis["tunes"]], [tune, tune], rtol=1e-12)
    with pytest.warns(UserWarning, match="map=True"):
        hamexp.analyze(turn)
