"""The script of `make scoreboard`, and its second opinion on a finding."""
import json
import math
import os
import shlex
import subprocess
import sys

import mpmath
import numpy
import scipy.linalg

from harness import PROGRAM, SOURCE, Case, needs

sys.path.insert(0, str(SOURCE / "tests/scoreboard"))
import truths  # noqa: E402
from confirm import second_opinion  # noqa: E402

# In the coordinates `at`.  The path has the wrong sign.
FAULTY_BEND = """
def code(element, gamma):
    length, angle = element["l"], element["angle"]
    h = angle / length
    f = numpy.zeros((6, 6))
    f[0, 1] = f[2, 3] = 1
    f[1, 0], f[1, 4], f[5, 0] = -h * h, h, -h
    return scipy.linalg.expm(f * length)
"""
# It is right only if the two matrices commute.
FAULTY_FRECHET = """
def code(a, e):
    return scipy.linalg.expm(a) @ e
"""


class Scoreboard(Case):
    def printing(self, values):
        """The command of a code that prints these values, whatever it is asked."""
        path = self.folder / self.write("code", f"echo {' '.join(map(str, values))}")
        return f"sh {shlex.quote(str(path))}"

    def planted(self, source, kind, *options):
        """The command of this faulty code, and what hunt finds first in it."""
        path = self.folder / self.write(
            "code.py", f"import driver, numpy, scipy.linalg\n{source}\ndriver.run(code, {kind!r})")
        command = shlex.join(["env", f"PYTHONPATH={SOURCE / 'reference/drivers'}", sys.executable,
                              "-B", str(path)])
        done = self.call("hunt", "--kind", kind, *options, "--command", command, "--persistent",
                         "--tries", 20, "--json", status=1)
        return command, json.loads(done.stdout)["findings"][0]

    def opinion(self, printed, matrix, error, tolerance=1e-14):
        finding = {"matrix": matrix, "tau": 1, "error": error, "tolerance": tolerance}
        return second_opinion(self.printing([1, printed]), finding)

    def test_a_true_finding_is_confirmed(self):
        opinion = self.opinion("1 3 0 1", [[0, 2], [0, 0]], 1 / math.sqrt(6))
        self.assertTrue(opinion.confirmed)
        self.assertEqual(opinion.entry, "M[1,2] = 3.0, not 2.0")
        self.assertAlmostEqual(opinion.condition,
                               scipy.linalg.expm_cond(numpy.array([[0, 2.0], [0, 0]])))
        self.assertTrue(self.opinion("nan", [[1]], math.inf).confirmed)
        self.assertTrue(self.opinion("", [[1]], math.inf).confirmed)

    def test_a_false_finding_is_not(self):
        self.assertFalse(self.opinion("1 2 0 1", [[0, 2], [0, 0]], 0.4).confirmed)
        self.assertFalse(self.opinion("1.5", [[0]], 0.4).confirmed)
        self.assertFalse(self.opinion("1.5", [[0]], 0.5, tolerance=0.6).confirmed)
        self.assertFalse(self.opinion("1", [[0]], math.inf).confirmed)
        self.assertFalse(self.opinion("inf", [[1000]], math.inf).confirmed)

    def test_a_planted_fault_in_a_derivative_is_confirmed(self):
        command, finding = self.planted(FAULTY_FRECHET, "frechet", "--order", 2)
        self.assertTrue(second_opinion(command, finding, "frechet").confirmed)
        a, e = (finding["tau"] * numpy.array(finding[key]) for key in ("matrix", "operand"))
        right = self.printing([finding["tau"], *scipy.linalg.expm_frechet(a, e)[1].ravel()])
        self.assertFalse(second_opinion(right, finding, "frechet").confirmed)

    def test_a_planted_fault_in_a_bend_is_confirmed(self):
        command, finding = self.planted(FAULTY_BEND, "line", "--coordinates", "at",
                                        "--keywords", "SBEND", "--columns", "ANGLE")
        opinion = second_opinion(command, finding, "line")
        self.assertTrue(opinion.confirmed)
        self.assertRegex(opinion.entry, "^R6[125] = ")

    def test_a_false_finding_in_an_element_is_not(self):
        def is_confirmed(r12, error):
            drift = numpy.eye(6)
            drift[0, 1], drift[2, 3] = r12, 1
            finding = {"element": {"keyword": "drift", "l": 1}, "gamma": 2, "error": error,
                       "tolerance": 1e-14}
            return second_opinion(self.printing(drift.ravel()), finding, "line").confirmed

        whole, transverse = math.sqrt(8), math.sqrt(6)
        self.assertTrue(is_confirmed(2, 1 / whole))
        self.assertTrue(is_confirmed(2, 1 / transverse))
        self.assertFalse(is_confirmed(2, 0.5))
        self.assertFalse(is_confirmed(1, 1 / whole))
        self.assertFalse(is_confirmed(1, math.inf))
        self.assertFalse(is_confirmed(1 + 2 ** -40, 2 ** -40 / transverse))  # a part has more room

    def test_the_model_in_mpmath_is_that_of_line(self):
        for keyword, parameters in [
                ("DRIFT", {"l": 3}), ("QUADRUPOLE", {"l": 3, "k1l": -0.75}),
                ("SBEND", {"l": 3, "angle": 0.5, "k1l": 0.25, "e1": 0.125, "e2": -0.375}),
                ("SOLENOID", {"l": 3, "ksi": 1.25})]:
            self.write("one.csv", f"keyword,{','.join(parameters)}\n"
                                  f"{keyword},{','.join(map(str, parameters.values()))}\n")
            given = self.output("line", "one.csv", "--gamma", 1.5, "--coordinates", "at", "--end",
                                "--digits", 40)
            with self.subTest(keyword), mpmath.workdps(50):
                exact = {name: mpmath.mpf(x) for name, x in parameters.items()}
                true = truths.element_in_at(keyword, mpmath.mpf(1.5), exact)
                rows = mpmath.matrix([line.split() for line in given.splitlines()])
                self.assertLess(mpmath.norm(rows - true), 1e-38)

    @needs("cc")
    def test_it_runs_what_is_installed_and_names_the_rest(self):
        self.write("m", "0 1\n0 0\n")
        self.write("MANIFEST", "drift expm m --tau 1 family=drift\n")
        self.call("dataset", "MANIFEST", "--out", "set")
        (self.folder / self.write("bin/Rscript", "exit 127")).chmod(0o755)
        done = subprocess.run(
            [sys.executable, "-B", SOURCE / "tests/scoreboard/scoreboard.py", PROGRAM, "scores",
             "--dataset", "set", "--tries", "50", "--codes", "R-expm", "closed-form"],
            cwd=self.folder, capture_output=True, text=True,
            env={**os.environ, "PATH": f"{self.folder}/bin:{os.environ['PATH']}"})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn("Skipped R-expm, which needs the Debian package r-cran-expm", done.stderr)
        self.assertIn("| drift | 1 | 1 |", done.stdout)
        self.assertRegex(done.stdout, r"\| closed-form \| `\[\[.* \| yes \|")
