"""`line --check`, on the tables of a plain code in doubles, sound and with planted faults."""
import json
from itertools import accumulate

import numpy as np
from scipy.linalg import expm

from harness import Case, needs

J = np.kron(np.eye(3), [[0, 1], [-1, 0]])
PARAMETERS = ["L", "K1L", "ANGLE", "KSI", "VOLT", "FREQ", "LAG"]
ENTRIES = [f"RE{i}{j}" for i in range(1, 7) for j in range(1, 7)]
PC = 1.5
CELL = [("MARKER", {}), ("QUADRUPOLE", {"L": 0.3, "K1L": 0.41}), ("DRIFT", {"L": 0.7}),
        ("SBEND", {"L": 1.1, "ANGLE": np.pi / 16}), ("QUADRUPOLE", {"L": 0.3, "K1L": -0.43}),
        ("SOLENOID", {"L": 0.4, "KSI": 0.05}), ("DRIFT", {"L": 4 / 3})]
RING = 3 * CELL
CAVITY = ("RFCAVITY", {"VOLT": 0.2, "FREQ": 50, "LAG": 0.05})
SLOW = 1.00001
WEAK = [("QUADRUPOLE", {"L": 0.5, "K1L": 2.3456789e-4}), ("DRIFT", {"L": 20}),
        ("SBEND", {"L": 1, "ANGLE": 1.2345678e-3}), ("DRIFT", {"L": 3})]


def own_matrix(element, gamma):
    length, k1l, angle, ksi, volt, freq, lag = (element[1].get(key, 0) for key in PARAMETERS)
    a = length * np.diag([0, 1, 0, 1, 0, 1 / (gamma**2 - 1)])
    a[4, 4] = volt / 1000 / PC * 2e6 * np.pi * freq / 299792458 * np.cos(2 * np.pi * lag)
    if length:
        a[0, 0] = k1l + (angle**2 + ksi**2 / 4) / length
        a[2, 2] = -k1l + ksi**2 / 4 / length
        a[0, 5] = a[5, 0] = -angle / np.sqrt(1 - 1 / gamma**2)
        a[1, 2] = a[2, 1] = ksi / 2
        a[0, 3] = a[3, 0] = -ksi / 2
    slip, a[5, 5] = a[5, 5], 0  # it commutes with the rest, and would cost expm digits
    matrix = expm(J @ a)
    matrix[4, 5] += slip
    return matrix


def matrices(elements, gamma=2.5, ring=False, fault=None):
    """A fault is the index of an element, and a factor for its first parameter after L."""
    products, product, known = [], np.eye(6), {}
    for index, element in enumerate(elements):
        if id(element) not in known:
            known[id(element)] = own_matrix(element, gamma)
        own = known[id(element)]
        if fault and fault[0] == index:
            key = list(element[1])[1]
            own = own_matrix((element[0], {**element[1], key: element[1][key] * fault[1]}), gamma)
        product = own @ product
        products.append(product)
    if ring:
        products = [w @ product @ -J @ w.T @ J for w in products]
    return np.array(products)


def table(elements, values, gamma=2.5, digits=17, orbit=0, form=None, write=None):
    """`write` prints the matrices, if they are not in the form of the other numbers."""
    form = form or f".{digits}g"
    write = write or (lambda x: format(x, form))
    lines = [f"@ GAMMA %le {gamma:{form}}", f"@ PC %le {PC}",
             " ".join(["* NAME KEYWORD X", *PARAMETERS, *ENTRIES]), "$ %s %s" + " %le" * 44]
    for index, ((keyword, given), matrix) in enumerate(zip(elements, values)):
        cells = [format(x, form) for x in (orbit, *(given.get(key, 0) for key in PARAMETERS))]
        cells += map(write, matrix.ravel().tolist())
        lines.append(f'"E{index}" "{keyword}" ' + " ".join(cells))
    return "\n".join(lines) + "\n"


class Verdicts(Case):
    def check(self, text, *options, status=0):
        name = self.write("twiss.tfs", text)
        report = json.loads(self.output("line", name, "--check", "--json", *options, status=status))
        self.assertEqual(report["pass"], status == 0)
        return report

    def assert_blames(self, text, element, entry=None):
        report = self.check(text, status=1)
        self.assertEqual(report["first_failure"], f"E{element}", report["diagnosis"])
        self.assertIn("departs", report["diagnosis"])
        if entry:
            self.assertEqual(report["first"]["entry"], entry)

    def test_sound_tables_pass(self):
        for elements, gamma in (RING, 2.5), (RING + [CAVITY], 2.5), (RING, SLOW), (RING[1:], 5e3):
            for kind in "line", "ring":
                for digits in 17, 10, 8, 6:
                    with self.subTest(gamma=gamma, kind=kind, digits=digits):
                        values = matrices(elements, gamma, kind == "ring")
                        report = self.check(table(elements, values, gamma, digits))
                        self.assertEqual(report["kind"], kind)
                        self.assertEqual(report["digits"], None if digits == 17 else digits)

    def test_rounding_that_leaks_from_the_large_entries_passes(self):
        for cells in range(5, 10):
            elements = cells * CELL
            self.check(table(elements, matrices(elements, SLOW, ring=True), SLOW))

    def test_ten_thousand_elements(self):
        elements = (1429 * CELL)[:10000]
        self.assertEqual(self.check(table(elements, matrices(elements)))["rows"], 10000)

    def test_the_programs_own_values_are_rounded(self):
        name = self.write("lattice.tfs", table(RING, matrices(RING)))
        text = self.output("line", name, "--digits", 40, "--input-as", "binary64")
        values = np.loadtxt(text.splitlines())[:, 1:]
        self.assertEqual(self.check(table(RING, values), "--require", "rounded")["grade"],
                         "rounded")

    def test_one_wrong_entry_is_named(self):
        for ring in False, True:
            for digits, error in (17, 1e-10), (10, 1e-4):
                for row, i, j in (0, 0, 1), (9, 4, 5), (20, 3, 2), (13, 5, 0):
                    with self.subTest(ring=ring, digits=digits, row=row):
                        values = matrices(RING, ring=ring)
                        values[row, i, j] += error
                        self.assert_blames(table(RING, values, digits=digits), row,
                                           f"RE{i + 1}{j + 1}")

    def test_one_wrong_element_is_named(self):
        for gamma in 2.5, SLOW:
            for ring in False, True:
                for digits, error in (17, 1e-9), (10, 1e-3):
                    for row in 1, 10, 19:
                        with self.subTest(gamma=gamma, ring=ring, digits=digits, row=row):
                            values = matrices(RING, gamma, ring, fault=(row, 1 + error))
                            self.assert_blames(table(RING, values, gamma, digits), row)

    def test_an_element_that_is_not_symplectic_is_named(self):
        for row in 0, 3, 10, 17:
            owns = [own_matrix(element, 2.5) for element in RING]
            owns[row][0, 0] *= 1.001
            products = list(accumulate(owns, lambda product, own: own @ product))
            turns = [w @ products[-1] @ -J @ w.T @ J for w in products]
            self.assert_blames(table(RING, np.array(turns)), row)
            faults = self.check(table(RING, np.array(turns)), status=1)["faults"]
            self.assertEqual([fault["name"] for fault in faults], [f"E{row}"])

    def test_a_fault_that_its_own_row_tolerates_is_named(self):
        for ring, row, error in (False, 4, 7e-8), (True, 5, 4e-7), (True, 5, 7e-7):
            text = table(RING, matrices(RING, ring=ring, fault=(row, 1 + error)), digits=10)
            self.assert_blames(text, row)
            first = self.check(text, status=1)["first"]
            self.assertGreater(first["error"], first["default_tolerance"])
            self.assertIn(f"First faulty step  element {row + 1} ",
                          self.output("line", "twiss.tfs", "--check", status=1))

    def test_an_error_that_commutes_with_the_turn_blames_no_element(self):
        values = matrices(RING, ring=True)
        values[:, 4, 5] += 1e-6
        self.assertIn("no one step", self.check(table(RING, values), status=1)["diagnosis"])

    def test_a_huge_r56_hides_nothing(self):
        for digits, entry, error in (17, 1, 1e-9), (10, 1, 1e-3), (17, 34, 1e-4), (10, 5, 100):
            values = matrices(RING, SLOW)
            values[12].flat[entry] += error
            self.assert_blames(table(RING, values, SLOW, digits), 12, ENTRIES[entry])

    def test_short_numbers_are_no_excuse(self):
        drift = [("DRIFT", {"L": 2})]
        values = matrices(drift, 3).round(9)
        self.assertEqual(self.check(table(drift, values, 3))["grade"], "rounded")
        for wrong in 2.1, 2.0001, 2.000001:
            values[0, 0, 1] = wrong
            self.assert_blames(table(drift, values, 3, 10), 0, "RE12")

    def test_few_digits_do_not_excuse_a_weak_magnet_that_is_left_out(self):
        for keyword, key in ("QUADRUPOLE", "K1L"), ("SBEND", "ANGLE"), ("SOLENOID", "KSI"):
            for length in 0.5, 0.5005:
                magnet = [(keyword, {"L": length, key: 2e-4})]
                for digits in 6, 10:
                    self.check(table(magnet, matrices(magnet, 3), 3, digits))
                    drift = matrices([("DRIFT", {"L": length})], 3)
                    self.assert_blames(table(magnet, drift, 3, digits), 0)

    def test_a_fixed_count_of_decimals_excuses_just_the_last_place(self):
        def with_decimals(elements, values):
            return table(elements, values, form=".6f")

        weak = [("QUADRUPOLE", {"L": 0.5, "K1L": 2e-6})]
        for elements in RING, weak:
            self.check(with_decimals(elements, matrices(elements)))
        for gamma in 5e3, 1.001:  # R56 is lost, or is long
            text = table(weak, matrices(weak, gamma), gamma, form=".6f")
            self.assertEqual(self.check(text)["digits"], 7)
        values = matrices(weak)
        values[0, 1, 0] = 2e-6
        self.assert_blames(with_decimals(weak, values), 0, "RE21")

    def test_weak_magnets_pass_in_any_print_unless_they_are_left_out(self):
        without = matrices([("DRIFT", {"L": 0.5}), *WEAK[1:]])
        for style in ({"form": ".6f"}, {"write": lambda x: repr(round(x, 6))},
                      {"write": lambda x: f"{x:.8f}" if x else "0"}, {"write": "{:10.4e}".format}):
            with self.subTest(style=style):
                self.check(table(WEAK, matrices(WEAK), **style))
                self.assert_blames(table(WEAK, without, **style), 0)

    def test_short_numbers_that_end_alike_by_chance_excuse_nothing(self):
        for lengths, strength in ((0.5, 10), 2e-5), ((0.5005, 10.0), 2e-5), ((0.5005,), 2e-8):
            drifts = [("DRIFT", {"L": length}) for length in lengths]
            meant = [("QUADRUPOLE", {"L": lengths[0], "K1L": strength}), *drifts[1:]]
            self.assert_blames(table(meant, matrices(drifts, 3), 3, 10), 0)
        meant, drift = [("QUADRUPOLE", {"L": 8, "K1L": 2e-6})], matrices([("DRIFT", {"L": 8})], 3)
        for form in "{:.4e}", "{:.1f}":
            self.assert_blames(table(meant, drift, 3, 10, write=form.format), 0)

    def test_a_nan_among_fixed_decimals_spoils_only_its_row(self):
        values = matrices(WEAK)
        values[2, 0, 0] = np.nan
        report = self.check(table(WEAK, values, form=".4f"), status=1)
        self.assertEqual(report["grades"]["wrong"], 1)

    def test_the_tolerance_of_a_printed_table_agrees_with_its_verdict(self):
        worst = self.check(table(WEAK, matrices(WEAK), digits=6))["worst"]
        self.assertLess(worst["error"], worst["default_tolerance"])
        without = matrices([("DRIFT", {"L": 0.5})])
        worst = self.check(table(WEAK[:1], without, digits=6), status=1)["worst"]
        self.assertGreater(worst["error"], worst["default_tolerance"])

    def test_a_tiny_entry_of_the_wrong_sign_is_named(self):
        weak = [("QUADRUPOLE", {"L": 0.5, "K1L": 1e-16})]
        values = matrices(weak)
        values[0, 1, 0] *= -1
        self.assertIn("RE21 has the wrong sign", self.check(table(weak, values))["diagnosis"])

    def test_what_is_not_finite_is_wrong(self):
        for ring in False, True:
            for row, value in (0, np.nan), (5, np.nan), (20, np.inf):
                values = matrices(RING, ring=ring)
                values[row, 2, 3] = value
                self.assert_blames(table(RING, values), row, "RE34")

    def test_the_two_readings_cannot_be_mixed(self):
        values = matrices(RING)
        values[8:] = matrices(RING, ring=True)[8:]
        self.assert_blames(table(RING, values), 8)

    def test_what_cannot_be_judged(self):
        values = matrices(RING)
        for words, text in (("rmatrix", table(RING, 0 * values)),
                            ("another orbit", table(RING, values, orbit=1e-4)),
                            ("RE66", table(RING, values).replace("RE66", "OTHER"))):
            self.refuse(2, [words], "line", self.write("twiss.tfs", text), "--check")

    def test_require(self):
        values = matrices(RING)
        self.check(table(RING, values), "--require", "rounded", status=1)
        values[2, 0, 2] = 1e-16
        self.assertEqual(self.check(table(RING, values))["grade"], "normwise")
        report = self.check(table(RING, values), "--require", "entrywise", status=1)
        self.assertEqual((report["first_failure"], report["first"]["entry"]), ("E2", "RE13"))

    def test_an_inconclusive_row_withholds_the_pass(self):
        gamma, drifts = 1 + 2**-50, CELL[:1] + CELL[2:3]
        values = matrices(drifts, gamma)
        values[1, 4, 5] *= 1.5
        done = self.call("line", self.write("twiss.tfs", table(drifts, values, gamma)), "--check",
                         status=3)
        self.assertTrue(done.stdout.startswith("INCONCLUSIVE"))
        values[1, 0, 1] *= 1.5
        self.assert_blames(table(drifts, values, gamma), 1, "RE12")

    @needs("gnuplot")
    def test_plot(self):
        name = self.write("twiss.tfs", table(RING, matrices(RING, fault=(10, 1.001))))
        self.call("line", name, "--check", "--plot", "errors.svg", status=1)
        self.assertIn("s (m)", self.read("errors.svg"))
