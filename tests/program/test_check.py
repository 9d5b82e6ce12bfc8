"""Planted errors must each be caught, and measured rightly."""
import json
import re
import shutil
from xml.etree import ElementTree

import numpy as np
import scipy.linalg
from harness import ROTATION, Case, needs, rows
from samples import SPECTRA

TAUS = "0.04,0.5,-3"
AS_DOUBLES = ["--input-as", "binary64", "--output-as", "binary64"]


class Check(Case):
    def setUp(self):
        super().setUp()
        self.write("m", "0.1 1 0.3 0\n-2 -0.1 0.5 0\n0 0 0 1\n0.5 -0.3 -3 0\n")
        self.exact = self.perfect("expm", TAUS)

    def perfect(self, command, taus):
        return np.array(rows(self.output(command, "m", "--tau", taus, *AS_DOUBLES)), dtype=float)

    def check(self, results, *options, status=0):
        np.savetxt(self.folder / "r", results, fmt="%.17g")
        return json.loads(self.output("check", "m", "r", "--json", *options, status=status))

    def test_a_perfect_code_in_each_format(self):
        for command in ("expm", "table"):
            for name in ("r.txt", "r.csv", "r.npy", "r.hex"):
                self.call(command, "m", "--tau", TAUS, *AS_DOUBLES, "-o", name)
                r = json.loads(self.output("check", "m", name, "--json", "--max-ulp", 0.5))
                self.assertEqual((r["pass"], r["rows"], r["kind"]), (True, 3, command))
                self.assertTrue(0.2 < r["max_ulp"] <= 0.5 and r["symplectic_defect"] < 1e-15)
        np.save(self.folder / "r.npy", np.asfortranarray(self.exact))
        self.call("check", "m", "r.npy", "--max-ulp", 0.5)

    def test_a_header_can_say_that_the_input_is_exact(self):
        self.call("expm", "m", "--tau", "1000/3", "-o", "r")
        self.call("check", "m", "r", "--max-ulp", 0.5)
        self.call("check", "m", "r", "--max-ulp", 0.5, "--input-as", "binary64", status=1)

    def test_seven_ulps(self):
        self.exact[1, 7] += 7 * np.spacing(self.exact[1, 7])
        r = self.check(self.exact, "--max-ulp", 4, status=1)
        self.assertAlmostEqual(r["max_ulp"], 7, delta=0.5)
        self.assertEqual((r["worst"]["tau"], r["worst"]["entry"]), (0.5, "M_2_3"))
        self.check(self.exact, "--max-ulp", 8)

    def test_a_factor_of_one_plus_8e_11(self):
        self.write("m", ROTATION)
        results = self.perfect("expm", "0.04")
        results[:, 1:] *= 1 + 8e-11
        r = self.check(results, status=1)
        self.assertAlmostEqual(r["max_error"] / 8e-11, 1, delta=1e-4)
        self.assertAlmostEqual(r["symplectic_defect"] / (8e-11 * 2 ** 0.5), 1, delta=1e-4)
        self.assertIn("unstable", r["diagnosis"])
        self.check(results, "--max-error", 1e-10)

    def test_nan_fails_under_any_tolerance(self):
        self.exact[2, 3] = np.nan
        r = self.check(self.exact, "--max-error", "1e999", status=1)
        self.assertEqual((r["max_error"], r["worst"]["row"]), (np.inf, 3))

    def test_the_usual_slips(self):
        def transposed(a):
            return np.c_[a[:, 0], a[:, 1:].reshape(-1, 4, 4).transpose(0, 2, 1).reshape(-1, 16)]
        backward = self.exact * np.r_[-1, np.ones(16)]
        self.assertEqual(self.check(transposed(self.exact), status=1)["slips"], ["transposed"])
        self.assertEqual(self.check(backward, status=1)["slips"], ["sign of tau"])
        self.assertEqual(len(self.check(transposed(backward), status=1)["slips"]), 2)

    def test_missing_rows(self):
        for kept in ([0, 1], [0, 2]):
            r = self.check(self.exact[kept], "--tau", TAUS, status=1)
            self.assertIn("missing", r["diagnosis"])
        lines = self.output("expm", "m", "--tau", TAUS).splitlines(keepends=True)
        self.call("check", "m", self.write("r", "".join(lines[:-2])), status=1)
        self.refuse(2, ["no rows"], "check", "m", self.write("r", "# nothing\n"))
        self.refuse(2, ["line 1", "17"], "check", "m", self.write("r", "1 2 3\n"))

    def test_one_plain_matrix_is_for_tau_1_and_several_need_theirs(self):
        at_one = self.perfect("expm", "1")[0, 1:].reshape(4, 4)
        self.assertEqual(self.check(at_one)["grade"], "rounded")
        self.assertIn("tau = 1", self.call("check", "m", "r").stderr)
        np.save(self.folder / "r.npy", at_one)
        self.call("check", "m", "r.npy", "--require", "rounded")
        self.write("psi", "1 0 0 0")
        self.check(at_one[:, 0], "--apply", "psi", "--require", "rounded")
        names = ",".join(f"M_{i}_{j}" for i in range(1, 5) for j in range(1, 5))
        np.savetxt(self.folder / "r", [at_one.ravel()], delimiter=",", header=names, comments="")
        self.call("check", "m", "r", "--require", "rounded")
        for unclear in np.r_[at_one, at_one], [at_one.ravel()]:
            np.savetxt(self.folder / "r", unclear)
            self.refuse(2, ["--tau"], "check", "m", "r")
        np.savetxt(self.folder / "r", [at_one[:, 0]] * 3)
        self.refuse(2, ["--tau"], "check", "m", "r", "--apply", "psi")

    def test_a_plain_matrix_for_another_tau(self):
        m = self.exact[1, 1:].reshape(4, 4)
        self.assertLessEqual(self.check(m, "--tau", 0.5)["max_ulp"], 0.5)
        self.assertNotIn("tau = 1", self.call("check", "m", "r", "--tau", 0.5).stderr)
        self.check(m, status=1)
        self.call("check", "m", self.write("r", f"M = {m.tolist()}"), "--tau", 0.5)
        self.check(m * np.nan, "--tau", 0.5, status=1)

    def test_false_zeros_overflow_and_underflow(self):
        self.write("m", "1 0\n0 -1\n")
        self.check(self.perfect("expm", "730,800"), "--max-ulp", 0.5)
        r = self.check([[0, 1, 3 * 2.0 ** -52, 0, 1]])
        self.assertEqual((r["false_zeros"], r["max_zero_ulp"]), (1, 3))
        self.write("m", "-1\n")
        self.check(self.perfect("expm", "740,1e6"))

    def test_a_perfect_table_passes_though_its_sum_cancels(self):
        self.write("m", "0 1 0 0\n-1e-6 0 0.5 0\n0 0 0 1\n0.5 0 -1e6 0\n")
        table = self.perfect("table", "0.001,100")
        self.assertGreater(self.check(table)["max_error"], 1e-14)
        table[0, 1] *= 1 + 1e-5
        self.check(table, status=1)

    def test_an_ill_conditioned_problem_is_not_the_codes_fault(self):
        results = self.perfect("expm", "1e6")
        results[:, 1:] *= 1 + 1e-10
        self.assertIn("ill-conditioned", self.check(results)["diagnosis"])

    def sentence(self, results, form, *options, status=1):
        np.savetxt(self.folder / "r", np.atleast_2d(results), fmt=form)
        report = json.loads(self.output("check", "m", "r", "--json", *options, status=status))
        return report["diagnosis"]

    def test_few_digits_are_named_where_they_explain_the_error(self):
        for form, words in (("%.2g", "the 2 digits that they have,"), ("%.12g", "the 12 digits"),
                            ("%.4f", "4 digits that they have after the point")):
            self.assertIn(words, self.sentence(self.exact, form))
        for demand in (["--require", "rounded"], ["--max-ulp", 0.5]):
            self.assertIn("the 15 digits", self.sentence(self.exact, "%.15g", *demand))
        self.assertIn("if tau was rounded", self.sentence(self.perfect("expm", "10/3"), "%g"))

    def test_a_false_zero_is_not_right_to_any_digits(self):
        self.write("m", "60 0\n120 0\n")
        row = self.perfect("expm", "1")[0]
        self.assertIn("are right to the 9 digits", self.sentence(row, "%.8e"))
        row[2] = 9e8
        self.assertRegex(self.sentence(row, "%.8e"), "have only 9 digits.* M_1_2 is off")

    def test_a_tau_that_alone_was_printed_short(self):
        row = self.perfect("expm", "10/3")
        for form in "%g", "%.2f", "%.12g":
            self.assertRegex(self.sentence(row, [form] + 16 * ["%.17g"]), "tau = 3.33333333333")
        self.assertIn("unstable", self.sentence(np.r_[3.34, row[0, 1:]], "%.17g"))
        row[0, 1] *= 1 + 1e-7
        self.assertIn("unstable", self.sentence(row, ["%g"] + 16 * ["%.17g"]))

    def test_floats_for_a_matrix_of_doubles_get_a_note(self):
        self.write("m", ROTATION)
        np.save(self.folder / "r.npy", self.perfect("expm", "1").astype(np.float32))
        np.save(self.folder / "m.npy", np.array([[0, 1], [-1, 0]], dtype=np.float32))
        self.assertIn("--precision binary64", self.call("check", "m", "r.npy").stderr)
        self.assertEqual(self.call("check", "m.npy", "r.npy").stderr, "")
        self.assertEqual(self.call("check", "m", "r.npy", "--precision", "binary32").stderr, "")
        self.call("check", "m", "r.npy", "--precision", "binary64", status=1)
        self.call("expm", "m", "--output-as", "binary32", "-o", "r")
        self.assertEqual(self.call("check", "m", "r").stderr, "")

    def test_an_overflow_hides_no_error(self):
        self.write("m", "800 0\n0 1\n")
        for demand in [], ["--max-error", 1e-15], ["--max-ulp", 1]:
            self.check([[1, np.inf, 0, 0, np.e]], *demand)
            for row in [np.inf, 0, 0, 3], [np.inf, 7, 0, np.e], [1e308, 0, 0, np.e]:
                self.check([[1, *row]], *demand, status=1)
        self.check([[1, np.inf, 0, 0, np.e + 1e-15]])
        self.write("m", "1e30\n")
        self.check([[1, np.inf]])
        for wrong in 0, 5, -np.inf:
            self.assertFalse(self.check([[1, wrong]], status=1)["pass"])

    def test_an_overflow_in_a_state_the_x_k_or_a_complex_entry_hides_no_error(self):
        self.write("m", "800 0\n0 0\n")
        self.write("psi", "1 1")
        state, terms = ["--apply", "psi"], ["--kind", "table"]
        for value, status in (1 + 2e-16, 0), (1.001, 1):
            self.check([[1, np.inf, value]], *state, status=status)
            self.check([[1, value, np.inf]], *terms, status=status)
        self.write("m", "800 0\n0 1i\n")
        for part, status in (1e-15, 0), (7, 1):
            self.check([[1, np.inf, part, 0, 0, 0, 0, np.cos(1), np.sin(1)]], status=status)
        report = self.check([[1, np.inf, 1e-13, 0, 0, 0, 0, np.cos(1), np.sin(1)]])
        self.assertEqual(report["lost"]["entry"], "im_M_1_1")
        self.write("m", "710+1.5i\n")
        self.check([[1, 1.58026538298574e307, np.inf]])

    def test_the_values_beside_an_overflow_have_their_own_condition(self):
        self.write("m", "800 0 0\n0 0 1e17\n0 -1e17 0\n")
        self.check([[1, np.inf, 0, 0, 0, 1, 0, 0, 0, 1]], status=3)
        self.check([[1, 5, 0, 0, 0, 1, 0, 0, 0, 1]], status=1)
        self.write("m", "800 0 0\n0 1e5 1e5\n0 -1e5 -1e5\n")
        self.check([[1, np.inf, 0, 0, 0, 100001.01, 100000.01, 0, -100000.01, -99999.01]])

    def test_few_digits_are_not_named_elsewhere(self):
        row = self.perfect("expm", "0.5")[0]
        tolerance = self.check([row])["worst"]["default_tolerance"]
        spread = np.r_[0, np.full(16, 1.5 * tolerance * np.linalg.norm(row[1:]) / 4)]
        self.assertIn("unstable", self.sentence(row + spread, "%.17g"))
        self.assertIn("unstable", self.sentence(row * np.r_[1, [1 + 1e-6] * 16], "%.9g"))
        singles = self.output("expm", "m", "--tau", 0.5, "--input-as", "binary32")
        singles = np.array(rows(singles), dtype=float).astype(np.float32)
        singles[0, 1] += 2 * np.spacing(singles[0, 1])
        self.assertNotIn("digits", self.sentence(singles, "%.9g", "--precision", "binary32",
                                                 "--require", "rounded"))
        self.write("m", "1000 0\n0 999\n")
        self.assertIn("unstable", self.sentence([1, np.inf, 0, 0, 123], "%g"))

    def test_single_precision_is_recognised_however_it_is_printed(self):
        singles = (self.exact * np.r_[1, [1 + 1e-6] * 16]).astype(np.float32)[1:]
        for form in ("%g", "%.8g", "%.9g", "%.17g"):
            self.assertIn("--precision binary32", self.sentence(singles, form))
            self.sentence(singles, form, "--precision", "binary32", status=0)

    def test_the_condition_in_the_entries_stays_below_that_in_norm(self):
        self.write("m", "1e30 1e30\n-1e30 -1e30\n")
        r = self.check([[1, 0, 0, 0, 0]], status=3)
        self.assertAlmostEqual(r["condition"] / (2e60 / 3), 1, delta=1e-6)
        self.assertTrue(0.1 < r["entry_condition"] / r["condition"] < 1.1)

    def test_the_condition_number_where_doubles_overflow(self):
        self.write("m", "0 1\n1 0\n")
        for tau in (600, 709, 2000):
            r = self.check(self.perfect("expm", tau))
            self.assertAlmostEqual(r["condition"] / (tau * 2 ** 0.5), 1, delta=1e-7)

    def test_the_condition_number_is_scipys(self):
        texts = [SPECTRA[name] for name in ("distinct", "collision", "damped", "nilpotent")]
        for text in texts + ["1+2j 3+0j\n0.5j -1+0j\n"]:
            f = np.array([[complex(x) if "j" in x else eval(x) for x in r] for r in rows(text)])
            np.save(self.folder / "f.npy", f)
            shutil.move(self.folder / "f.npy", self.folder / "m")
            for tau in (1e-3, 2.5):
                got = self.check(self.perfect("expm", tau))["condition"]
                self.assertAlmostEqual(got / scipy.linalg.expm_cond(f * tau), 1, delta=1e-5)

    @needs("gnuplot")
    def test_a_plot_has_any_name_and_needs_gnuplot(self):
        self.exact[0, 1] = np.nan
        self.check(self.exact, status=1)
        name = "it's `id` \"x\".svg"
        self.assertIn("gnuplot", self.call("check", "m", "r", "--plot", name, status=4,
                                           env={"PATH": "/absent"}).stderr)
        self.assertEqual(self.names(), ["m", "r"])
        self.call("check", "m", "r", "--plot", name, status=1)
        self.assertIn("relative error", self.read(name))

    def picture(self, results, *options, status):
        """The heights of the marks in each series of a plot, by its title; and their colours."""
        self.check(results, "--plot", "p.svg", *options, status=status)
        heights, colours = {}, {}
        for group in ElementTree.parse(self.folder / "p.svg").iterfind(".//{*}g[@id]"):
            if not group.get("id").startswith("gnuplot_plot") or group.find(".//{*}text") is None:
                continue
            title = "".join(group.find(".//{*}text").itertext()).strip()
            marks = group.findall(".//{*}use")[:-1]  # the last is in the key
            heights[title] = [-float(re.findall(r"[\d.]+", m.get("transform"))[1]) for m in marks]
            channels = re.findall(r"\d+", marks[0].get("color"))
            colours[title] = "#" + "".join(f"{int(x):02x}" for x in channels)
        return heights, colours

    @needs("gnuplot")
    def test_a_plot_shows_the_tolerance_and_each_outcome(self):
        self.write("m", ROTATION)
        results = self.perfect("expm", "1,2,3,1e17")
        results[1, 1:] *= 1 + 1e-9
        results[3, 1:] *= -1
        heights, colours = self.picture(results, status=1)
        self.assertEqual({title: len(marks) for title, marks in heights.items()},
                         {"tolerance": 4, "passed": 2, "failed": 1, "inconclusive": 1})
        self.assertEqual([colours[title] for title in ("passed", "failed", "inconclusive")],
                         ["#1b6ca8", "#d1361f", "#8a8a8a"])
        self.assertGreater(heights["failed"][0], heights["tolerance"][1])
        self.assertLess(max(heights["passed"]), min(heights["tolerance"]))
        self.assertLess(heights["inconclusive"][0], heights["tolerance"][3])

        heights, _ = self.picture(results[:3], "--max-error", 1e-9, "--max-ulp", 1, status=1)
        self.assertAlmostEqual(heights["failed"][0], heights["tolerance"][0], delta=0.5)
        self.assertEqual(list(self.picture(results[:1], "--max-ulp", 1, status=0)[0]), ["passed"])
        results[0, 1] = np.nan
        heights, _ = self.picture(results[:2], status=1)
        self.assertGreater(*heights["failed (NaN on top)"])
