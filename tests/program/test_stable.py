"""The routines of reference/stable/, in each language."""
import importlib.util
import json
import runpy
import subprocess
import sys
import unittest

import numpy

from harness import PROGRAM, SOURCE, Case, needs, rows

sys.path.insert(0, str(SOURCE / "tests/scoreboard"))
from codes import CODES, PYTHON  # noqa: E402

STABLE = SOURCE / "reference/stable"
ROUTINE = runpy.run_path(str(STABLE / "hamiltonian_exp.py"))
TAUS = [0.0, 1e-9, -0.75, 40.0]
ADVICE = "stable/ has hamiltonian_exp"

# Each prints the defect of the matrix that it reads, and then its exponentials, prepared once.
IN_C = r"""#include "hamiltonian_exp.h"
#include <stdio.h>
int main(void) {
    static double f[2000], m[2000];
    static hamiltonian_powers powers;
    int order = 0;
    if (scanf("%d", &order) != 1) return 1;
    for (int e = 0; e < order * order; e++) if (scanf("%lf", f + e) != 1) return 1;
    printf("%g\n", hamiltonian_defect(order, f));
    hamiltonian_prepare(&powers, order, f);
    for (double tau; scanf("%lf", &tau) == 1;) {
        hamiltonian_evaluate(&powers, tau, m);
        for (int e = 0; e < order * order; e++) printf("%.17g\n", m[e]);
    }
}
"""
IN_FORTRAN = """include "hamiltonian_exp.f90"
use hamiltonian_exponential
type(hamiltonian_powers) :: powers
double precision, allocatable :: f(:, :)
double precision :: tau
read *, n
allocate (f(n, n))
read *, (f(i, :), i=1, n)
print "(es26.17e3)", hamiltonian_defect(f)
powers = hamiltonian_prepare(f)
do
    read (*, *, iostat=i) tau
    if (i /= 0) exit
    print "(es26.17e3)", transpose(hamiltonian_evaluate(powers, tau))
end do
end
"""


def forms(pairs):
    turn, signs = numpy.array([[0, 1], [-1, 0]]), numpy.diag([1] * (pairs - 1) + [-1])
    return [numpy.kron(abs(signs), turn), numpy.kron(signs, turn), numpy.kron(turn, abs(signs))]


def definite(order):
    a = numpy.random.default_rng(order).uniform(-1, 1, (order, order)) / order
    return a + a.T + 2 * numpy.eye(order)


class Routines(Case):
    def suite(self, name, *more, status=0):
        return self.output("suite", SOURCE / "reference", "--class", "hamiltonian", "--persistent",
                           "--command", CODES[name].build(self.folder), *more, status=status)

    def passes_the_dataset(self, name):
        cases = json.loads(self.suite(name, "--json"))["cases"]
        self.assertGreater(len(cases), 152)
        self.assertEqual({case["outcome"] for case in cases}, {"passed"})

    def compiled(self, name, text, *compiler):
        subprocess.run([*compiler, f"-I{STABLE}", "-Wall", "-Werror", "-O1", self.write(name, text),
                        "-o", "code"], cwd=self.folder, check=True)

        def run(f, taus):
            numbers = "\n".join(map(repr, [len(f), *f.ravel().tolist(), *taus])) + "\n"
            defect, *values = map(float, subprocess.check_output(
                [self.folder / "code"], input=numbers, text=True, timeout=60).split())
            return defect, numpy.reshape(values, (len(taus), *f.shape))
        return run

    def is_right(self, run, scale=1.0):
        for order in (2, 4, 6, 10, 32):
            for j in forms(order // 2):
                f = j @ definite(order)
                numpy.savetxt(self.folder / "f", f)
                truth = numpy.array(rows(self.output(
                    "expm", "f", "--tau", ",".join(map(str, TAUS)), "--input-as", "binary64",
                    "--output-as", "binary64")), float)[:, 1:].reshape(-1, order, order)
                defect, values = run(f * scale, [tau / scale for tau in TAUS])
                self.assertEqual(defect, 0)
                self.assertEqual(values[0].tolist(), numpy.eye(order).tolist())
                for got, wanted in zip(values, truth):
                    self.assertLess(abs(got - wanted).max(), 1e-12 * abs(wanted).max(), order)
                f[0, 0] -= 1e-6  # a weak damping
                self.assertGreater(run(f, [])[0], 1e-9)
        drift = numpy.array([[0, 3.0], [0, 0]])
        self.assertEqual(run(drift, [1e300])[1].tolist(), [[[1, 3e300], [0, 1]]])
        self.assertEqual(run(0 * drift, [1.0])[0], 0)

    def gives_nan_for_what_it_cannot_take(self, run):
        turn = forms(1)[0] * 1.0
        for f, tau in ((numpy.eye(3), 1.0), (forms(17)[0] * 1.0, 1.0), (turn, numpy.inf),
                       (turn * numpy.nan, 1.0), (turn * 1e200, 1.0)):
            self.assertFalse(numpy.isfinite(run(f, [tau])[1]).any())
        self.assertGreater(run(numpy.eye(3), [])[0], 1)

    @needs("cc")
    def test_c(self):
        self.passes_the_dataset("stable-C")
        run = self.compiled("code.c", IN_C, "cc", "-std=c99", "-pedantic", "-Wextra")
        self.is_right(run, scale=2.0 ** 100)
        self.gives_nan_for_what_it_cannot_take(run)

    @needs("c++")
    def test_cxx(self):
        self.is_right(self.compiled("code.cc", IN_C, "c++", "-pedantic"), scale=2.0 ** -100)

    @needs("gfortran")
    def test_fortran(self):
        self.passes_the_dataset("stable-Fortran")
        run = self.compiled("code.f90", IN_FORTRAN, "gfortran", "-std=f2008", "-fcheck=all")
        self.is_right(run, scale=2.0 ** 100)
        self.gives_nan_for_what_it_cannot_take(run)

    def test_python(self):
        self.passes_the_dataset("stable-Python")
        exp = ROUTINE["hamiltonian_exp"]
        self.is_right(lambda f, taus: (ROUTINE["hamiltonian_defect"](f),
                                       numpy.array([exp(f, tau) for tau in taus])))
        self.assertEqual(exp([[0, 1], [0, 0]], 2).tolist(), [[1, 2], [0, 1]])
        for f in (numpy.eye(3), numpy.eye(34), numpy.ones((2, 4)), numpy.ones((2, 2, 2))):
            self.assertRaisesRegex(ValueError, "shape", exp, f)
        self.assertRaisesRegex(ValueError, "one number", exp, forms(1)[0], numpy.array([1.0, 2.0]))

    @unittest.skipUnless(importlib.util.find_spec("torch"), "needs PyTorch")
    def test_pytorch_differentiates_a_quadrupole_that_is_off(self):
        import torch
        length = 3.0
        drift = torch.tensor([[0, 1.0, 0, 0], [0] * 4, [0, 0, 0, 1], [0] * 4]).double()
        focus = torch.tensor([[0] * 4, [-1.0, 0, 0, 0], [0] * 4, [0, 0, 1, 0]]).double()

        def matrix(strength):
            return ROUTINE["hamiltonian_exp"](drift + strength * focus, length)

        slope = torch.autograd.functional.jacobian(matrix, torch.tensor(0.0).double())
        plane = [[length ** 2 / 2, length ** 3 / 6], [length, length ** 2 / 2]]
        numpy.testing.assert_allclose(slope, numpy.kron([[-1, 0], [0, 1]], plane), rtol=1e-15)
        for strength in (1e-200, -1e-9, 5.0):
            at = torch.tensor(strength, dtype=torch.double, requires_grad=True)
            self.assertTrue(torch.autograd.gradcheck(matrix, at))

    @needs("cc")
    def test_only_a_failure_that_follows_the_gap_points_to_them(self):
        more = ["--only", "triple-6", "--html", "page"]
        self.assertIn(ADVICE, self.suite("closed-form", *more, status=1))
        self.assertIn(ADVICE, self.read("page"))
        self.assertNotIn(ADVICE, self.suite("stable-C", *more))
        transposing = "import driver, scipy.linalg; driver.run(lambda a: scipy.linalg.expm(a).T)"
        # This one fails as the gap closes, but the routines are no cure for those matrices.
        dividing = ("import driver, numpy as n; driver.run(lambda a: (lambda w, v: "
                    "(v * n.exp(w) @ n.linalg.pinv(v, 0)).real)(*n.linalg.eig(a)))")
        self.write("driver.py", (SOURCE / "reference/drivers/driver.py").read_text())
        for text, only in ((transposing, "triple-6"), (dividing, "upper-3"),
                           (transposing.replace(".T", ""), "triangular/")):
            done = subprocess.run(
                [PROGRAM, "suite", SOURCE / "reference", "--only", only, "--persistent",
                 "--command", f"{PYTHON} {self.write('code.py', text)}"],
                cwd=self.folder, capture_output=True, text=True)
            self.assertRegex(done.stdout, r"(?m)^total ")
            self.assertNotIn(ADVICE, done.stdout)

    def test_study_points_to_them(self):
        self.assertRegex(self.output("study", SOURCE / "reference/matrices/resonance.txt"),
                         "hamiltonian_exp.* stable/")

    def test_the_two_classes_divide_the_cases(self):
        self.write("turn", "0 1\n-1 0\n")
        self.write("damped", "0 1\n-1 -1\n")
        self.write("MANIFEST", "turn expm turn\ndamped expm damped\n")
        self.call("dataset", "MANIFEST", "--out", "set")
        for name, case in (("hamiltonian", "turn"), ("general", "damped")):
            report = self.output("suite", "set", "--class", name, "--command", "true", "--json",
                                 status=1)
            self.assertEqual([c["name"] for c in json.loads(report)["cases"]], [case])
        self.refuse(2, ["--class"], "suite", "set", "--class", "general", "--only", "turn",
                    "--command", "true")
