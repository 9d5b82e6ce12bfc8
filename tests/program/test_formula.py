"""The printed Python, run with mpmath, against `table`."""
import itertools
import subprocess
from fractions import Fraction

import mpmath
from harness import Case, needs, rows
from mpmath import cos, mpf, sin
from samples import SPECTRA, oscillators

TAUS = ["0", "0.001", "0.7", "-3", "1000"]


def patterns(n):
    for zeros in range(n + 1):
        for count in range(n - zeros + 1):
            for m in itertools.product(range(1, n + 1), repeat=count):
                if sum(m) + zeros == n:
                    yield m, zeros


class Formula(Case):
    def module(self, *arguments, **keywords):
        names = {}
        exec(self.output("formula", "--lang", "python", *arguments, **keywords), names)
        return names

    def table(self, command, matrix, taus, digits):
        text = self.output(command, "-", "--tau", ",".join(taus), "--digits", digits, stdin=matrix)
        return [row[1:] for row in rows(text)]

    def assert_digits(self, got, wanted, digits):
        self.assertEqual(len(got), len(wanted))
        with mpmath.workdps(digits + 20):
            for k, (a, b) in enumerate(zip(got, map(mpf, wanted))):
                self.assertLessEqual(abs(a - b), abs(b) * mpf(10) ** -digits, f"value {k}")

    def test_every_kind_of_spectrum(self):
        for name, matrix in SPECTRA.items():
            x = self.module("-", "--digits", 30, stdin=matrix)["x"]
            for tau, wanted in zip(TAUS, self.table("table", matrix, TAUS, 40)):
                with self.subTest(name=name, tau=tau):
                    self.assert_digits(x(tau), wanted, 30)

    def test_the_range_of_tau_sets_the_digits_of_the_constants(self):
        matrix, taus = SPECTRA["cubic"], ["1e-40", "1e30"]
        x = self.module("-", "--tau", ",".join(taus), stdin=matrix)["x"]
        for tau, wanted in zip(taus, self.table("table", matrix, taus, 50)):
            self.assert_digits(x(tau), wanted, 40)
        with self.assertWarns(UserWarning):
            self.module("-", stdin=matrix)["x"]("1e-40")

    def test_numbers_longer_than_python_reads_as_decimals(self):
        for matrix, digits in ((SPECTRA["cubic"], 4400), ("0 1\n-2e-9000 0\n", 20)):
            x = self.module("-", "--digits", digits, stdin=matrix)["x"]
            self.assert_digits(x(1), self.table("table", matrix, ["1"], 40)[0], 20)

    def test_the_collapsed_form_sums_to_the_exponential(self):
        for name in ("degenerate", "triple", "hyperbolic", "singular", "repeated cubic",
                     "critical"):
            matrix = SPECTRA[name]
            c = self.module("-", stdin=matrix)["collapsed"]("0.7")
            self.assertLess(len(c), len(rows(matrix)))
            wanted = self.table("expm", matrix, ["0.7"], 50)[0]
            with self.subTest(name=name), mpmath.workdps(60):
                f = mpmath.matrix(rows(matrix))
                m = sum(c[k] * f ** k for k in range(len(c)))
                self.assertLess(max(abs(a - mpf(b)) for a, b in zip(m, wanted)), 1e-35)

    def test_rationals_and_square_roots_stay_exact(self):
        text = self.output("formula", "-", stdin=oscillators(1, 4))
        self.assertIn("x_0(tau) = 4/3*cos(tau) - 1/3*cos(2*tau)\n", text)
        text = self.output("formula", "-", stdin=SPECTRA["surds"])
        self.assertIn("w1 = sqrt(5/2 - 1/2*sqrt(2))", text)
        text = self.output("formula", "-", stdin=SPECTRA["cubic"])
        self.assertIn("f1(z) = z^6 + 10*z^4 + 29*z^2 + 23", text)

    def test_every_pattern_up_to_order_eight(self):
        frequencies = ["1", "1.5", "1.0000000001", "0.25"]
        for m, zeros in [p for n in range(1, 5) for p in patterns(n)] + [((3, 2, 1), 2)]:
            x = self.module("--pattern", ",".join(map(str, m)), "--zeros", zeros)["x"]
            squares = [Fraction(w) ** 2 for w, k in zip(frequencies, m) for _ in range(k)]
            taus = ["0.00001", "-7.3"]
            table = self.table("table", oscillators(*squares, *[0] * zeros), taus, 50)
            for tau, wanted in zip(taus, table):
                with self.subTest(pattern=m, zeros=zeros, tau=tau):
                    self.assert_digits(x(tau, *frequencies[:len(m)]), wanted, 40)

    def test_patterns_give_the_papers_formulas_for_imaginary_frequencies_too(self):
        with mpmath.workdps(60):
            t, a, b = mpf("0.9"), mpf("1.7"), mpmath.mpc(0, "0.6")
            got = self.module("--pattern", "1,1")["x"](t, a, b)
            self.assertLess(abs(got[0] - (a**2 * cos(b * t) - b**2 * cos(a * t)) / (a**2 - b**2)),
                            1e-55)
            got = self.module("--pattern", "1,1", "--zeros", 1)["x"](t, a, b)
            wanted = (((sin(a * t) - a * t) * b**5 - (sin(b * t) - b * t) * a**5)
                      / (a**3 * b**3 * (a**2 - b**2)))
            self.assertLess(abs(got[3] - wanted), 1e-55)

    @needs("pdflatex")
    def test_latex_compiles_alone_and_as_input(self):
        self.call("formula", "--pattern", "2,1", "--lang", "latex", "-o", "a.tex")
        self.call("formula", "-", "--lang", "latex", "-o", "b.tex", stdin=SPECTRA["cluster"])
        self.call("formula", "-", "--lang", "latex", "-o", "c.tex", stdin=SPECTRA["surds"])
        self.write("all.tex", r"\documentclass{article}\begin{document}"
                   r"\input{a}\input{b}\input{c}\end{document}")
        for name in ("a", "all"):
            subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", name],
                           cwd=self.folder, check=True, stdout=subprocess.DEVNULL)
            self.assertNotIn("Overfull", self.read(name + ".log"))

    def test_refusals(self):
        self.refuse(2, ["complex"], "formula", "-", stdin="1i\n")
        self.refuse(2, ["--pattern"], "formula", "--pattern", "2,0")
        self.refuse(2, ["MATRIX"], "formula")
        self.refuse(3, ["limit"], "formula", "--pattern", "6,5")
