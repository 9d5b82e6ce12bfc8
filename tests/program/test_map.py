"""`analyze --map`, beside mpmath's eigenvalues of the matrix as it is written."""
import json

import mpmath
import numpy as np
from scipy.linalg import block_diag, expm

from harness import ROTATION, Case

J = np.kron(np.eye(3), [[0, 1], [-1, 0]])
SLIP = np.array([[1, -3.5], [0, 1]])


def plane(tune, beta=1, alpha=0):
    angle = 2 * np.pi * tune
    twiss = np.array([[alpha, beta], [-(1 + alpha**2) / beta, -alpha]])
    return np.cos(angle) * np.eye(2) + np.sin(angle) * twiss


def coupled(*blocks, seed=0):
    """The same modes, in other canonical coordinates."""
    turn = block_diag(*blocks)
    n = len(turn)
    a = np.random.default_rng(seed).normal(0, 0.1, (n, n))
    change = expm(J[:n, :n] @ (a + a.T))
    return change @ turn @ np.linalg.inv(change)


def skewed(first, second, strength):
    kick = np.eye(4)
    kick[1, 2] = kick[3, 0] = strength
    return kick @ block_diag(plane(first), plane(second))


def written(matrix, digits=17):
    return "".join(" ".join(f"{x:.{digits}g}" for x in row) + "\n" for row in matrix)


class Maps(Case):
    def analyze(self, text, *options):
        return json.loads(self.output("analyze", "--map", "-", "--json", *options, stdin=text))

    def assert_digits(self, printed, candidates):
        value = mpmath.mpf(printed)
        unit = mpmath.mpf(10)**(mpmath.floor(mpmath.log10(value)) - 29)
        self.assertLessEqual(min(abs(value - true) for true in candidates), unit)

    def expect(self, matrix, stable, tunes, digits=17):
        text = written(matrix, digits)
        found = self.analyze(text, "--digits", 30)
        self.assertIs(found["stable"], stable, found)
        np.testing.assert_allclose(sorted(map(float, found["tunes"])), sorted(tunes),
                                   atol=10.0**(4 - digits))
        self.assertEqual(found["krein"], [1 if float(q) < 0.5 else -1 for q in found["tunes"]])
        with mpmath.workdps(120):
            exact = mpmath.matrix([row.split() for row in text.splitlines()])
            values = mpmath.eig(exact, right=False)
            for printed, true in zip(found["moduli"], sorted(map(abs, values), reverse=True)):
                self.assert_digits(printed, [true])
            for printed in found["tunes"]:
                self.assert_digits(printed, [mpmath.arg(z) / (2 * mpmath.pi) % 1 for z in values])
            form = mpmath.matrix(J[:len(matrix), :len(matrix)].tolist())
            defect = mpmath.mnorm(exact.T * form * exact - form, "f") / mpmath.mnorm(exact, "f")**2
            if found["form"] == "interleaved" and defect > 1e-100:
                self.assert_digits(found["symplectic_defect"], [defect])
        return found

    def test_tunes_on_both_sides_of_a_half(self):
        for tune in 0.002, 0.25, 0.31, 0.499, 0.501, 0.69, 0.998:
            self.expect(plane(tune, 12, -1.5), True, [tune])

    def test_coupled_rings_with_a_cavity(self):
        for seed, digits in enumerate([17, 17, 10, 10, 6, 6]):
            turn = coupled(plane(0.31, 9, 1), plane(0.82, 4), plane(0.99, 30), seed=seed)
            self.assertEqual(self.expect(turn, True, [0.31, 0.82, 0.99], digits)["planes"],
                             [1, 2, 3])

    def test_equal_tunes(self):
        self.expect(block_diag(plane(0.3, 5), plane(0.3, 5)), True, [0.3, 0.3])
        for seed in range(8):
            self.expect(coupled(plane(0.7, 5), plane(0.7, 2), seed=seed), True, [0.7, 0.7], 10)

    def test_opposite_krein_signs(self):
        self.expect(coupled(plane(0.3), plane(0.71)), True, [0.3, 0.71])
        found = self.analyze("0.6 0.8 0 0\n-0.8 0.6 0 0\n0 0 0.6 -0.8\n0 0 0.8 0.6\n")
        self.assertEqual((found["stable"], found["krein"]), (True, [1, -1]))

    def test_a_sum_resonance(self):
        self.expect(skewed(0.3, 0.7, 0.01), False, [])
        self.expect(skewed(0.3, 0.7, 1e-6), False, [])
        self.expect(skewed(0.3, 0.7, 0.01), False, [], 6)

    def test_a_weak_sum_resonance_is_not_put_down_to_the_defect(self):
        for seed in range(5):
            for strength, digits in (1e-6, 10), (1e-7, 10), (1e-10, 17), (1e-3, 6):
                text = written(coupled(skewed(0.3, 0.7, strength), seed=seed), digits)
                self.assertIsNot(self.analyze(text)["stable"], True, (seed, strength))

    def test_a_missing_eigenvector_is_unstable(self):
        collision = "0.6 0.8 0.6 0.8\n-0.8 0.6 -0.8 0.6\n0 0 0.6 0.8\n0 0 -0.8 0.6\n"
        for text in collision, "-1 1\n0 -1\n", written(block_diag(SLIP, plane(0.25), SLIP)):
            found = self.analyze(text)
            self.assertIs(found["stable"], False)
            self.assertIn("lacks an eigenvector", found["stability"])
        self.assertIs(self.analyze("-1 0\n0 -1\n")["stable"], True)

    def test_a_half_integer_stop_band(self):
        band = np.array([[1, 0], [0.02, 1]]) @ plane(0.501)
        other = np.array([[1, 0], [-0.02, 1]]) @ plane(0.501)
        unstable = max(band, other, key=lambda m: abs(np.trace(m)))
        for digits in 17, 10, 6:
            self.expect(coupled(unstable, plane(0.2)), False, [0.2], digits)

    def test_a_ring_without_a_cavity(self):
        self.expect(block_diag(plane(0.31, 9), plane(0.82, 4), SLIP), True, [0.31, 0.82])
        # The noise splits the eigenvalue 1 along the real axis, or across it and to either side.
        for corner, noise, stable in (1, 1e-16, None), (1, -1e-16, None), (1 - 1e-15, -1e-16, True):
            slip = [[1, 3.5], [noise, corner]]
            self.expect(block_diag(plane(0.31, 9), plane(0.82, 4), slip), stable, [0.31, 0.82])

    def test_damping_and_growth(self):
        self.expect(0.999 * plane(0.31, 9), True, [0.31])
        self.expect(1.0005 * plane(0.31, 9), None, [0.31])
        self.expect(1.01 * plane(0.31, 9), False, [0.31])

    def test_block_form(self):
        order = [0, 2, 1, 3]
        turn = coupled(plane(0.31, 9), plane(0.82, 4))[order][:, order]
        self.assertEqual(self.expect(turn, True, [0.31, 0.82])["form"], "block")

    def test_a_matrix_that_is_not_symplectic_is_not_called_stable(self):
        for matrix, stable, moduli in ((np.eye(4)[[2, 0, 3, 1]], None, "1 to 1."),
                                       (0.5 * plane(0.31, 1000), None, "0.5 to 0.5."),
                                       (0.9 * plane(0.31, 9, 5), None, "0.9 to 0.9."),
                                       (np.diag([2, 0.25]), False, "0.25 to 2, and")):
            first = self.output("analyze", "--map", "-", stdin=written(matrix)).splitlines()[0]
            self.assertRegex(first, "^The matrix is not symplectic.* moduli are from " + moduli)
            found = self.analyze(written(matrix))
            self.assertEqual((found["symplectic"], found["stable"]), (False, stable))
        for seed in range(6):  # the rounding of seed 2 leaves the moduli 0.85 and 0.99
            turn = coupled(plane(0.31, 900, 2), plane(0.82, 4), seed=seed)
            self.assertIs(self.analyze(written(turn, 3))["symplectic"], seed != 2)
        damped = self.analyze(written(block_diag(plane(0.2), 0.97 * plane(0.31, 9, 5))))
        self.assertEqual((damped["symplectic"], damped["other_forms"]), (False, []))
        self.assertIs(self.analyze(written(np.diag([2, 0.5])))["symplectic"], True)
        noisy = block_diag(plane(0.31), plane(0.2))
        noisy[0, 2] = 1e-12
        self.assertIs(self.analyze(written(noisy))["symplectic"], True)

    def test_a_mode_without_a_krein_sign_is_decided(self):
        """v* J v is 0; or is 0 for one of two vectors; or is exactly the growth."""
        turn, half = np.array([[0.6, 0.8], [-0.8, 0.6]]), np.eye(2) / 2
        for matrix, moduli in ((block_diag(turn, half)[[0, 2, 1, 3]][:, [0, 2, 1, 3]],
                                [1, 1, 0.5, 0.5]),
                               (block_diag(turn, 0.5, turn, 0.5), [1, 1, 1, 1, 0.5, 0.5]),
                               ([[1, 1], [-1, 1]], [2**0.5] * 2)):
            found = self.analyze(written(matrix, 6), "--form", "interleaved")
            self.assertEqual(found["tunes"], [])
            np.testing.assert_allclose(list(map(float, found["moduli"])), moduli, rtol=1e-15)

    def test_another_form_that_fits_is_named(self):
        both = written(block_diag(plane(0.3), plane(0.3)))
        self.assertEqual(self.analyze(both)["other_forms"], ["flipped", "block"])
        self.assertIn("also fits --form block", self.output("analyze", "--map", "-", stdin=both))
        self.assertEqual(self.analyze(both, "--form", "block")["other_forms"], [])
        roll = np.kron(plane(1e-4), np.eye(2))
        weakly_coupled = roll @ block_diag(plane(0.31, 9), plane(0.2, 4)) @ roll.T
        self.assertEqual(self.analyze(written(weakly_coupled))["other_forms"], [])
        one = written(coupled(plane(0.31, 9), plane(0.82, 4)))
        self.assertNotIn("--form", self.output("analyze", "--map", "-", stdin=one))
        self.assertIn("does fit --form interleaved",
                      self.output("analyze", "--map", "-", "--form", "block", stdin=one))

    def test_a_mode_that_is_half_in_each_plane(self):
        for angle, shared in (45, True), (44, True), (35, False), (0, False):
            roll = np.kron(plane(angle / 360), np.eye(2))
            text = written(roll @ block_diag(plane(0.31, 9), plane(0.2, 4)) @ roll.T)
            self.assertEqual(self.analyze(text)["shared"], [shared] * 2, angle)
            self.assertEqual("mostly" in self.output("analyze", "--map", "-", stdin=text),
                             not shared)
        circling = "0.6 0 0.8 0\n0 0.6 0 0.8\n-0.8 0 0.6 0\n0 -0.8 0 0.6\n"
        self.assertEqual(self.analyze(circling)["shared"], [True] * 2)
        unequal_betas = "0 100 0 0\n-0.01 0 0 0\n0 0 0 1\n0 0 -1 0\n"
        self.assertEqual(self.analyze(unequal_betas)["shared"], [False] * 2)

    def test_what_is_no_map(self):
        for text in written(np.eye(3)), "0 0\n0 0\n", "1i 0\n0 1\n":
            self.refuse(2, ["real, of even order"], "analyze", "--map", "-", stdin=text)

    def test_a_line_piped_in(self):
        cell = "KEYWORD,L,K1L\nMULTIPOLE,0,0.5\nDRIFT,2,\nMULTIPOLE,0,-0.5\nDRIFT,2,\n"
        turn = self.output("line", self.write("ring.csv", cell + 3 * cell.split("\n", 1)[1]),
                           "--gamma", 2, "--end")
        found = self.analyze(turn, "--digits", 10)
        self.assertIs(found["stable"], True)
        # Four cells of 60 degrees.
        np.testing.assert_allclose(list(map(float, found["tunes"])), [2 / 3, 2 / 3], rtol=1e-9)

    def test_a_map_taken_for_a_generator_points_to_the_flag(self):
        turn = written(coupled(plane(0.31, 9), plane(0.82, 4)), 6)
        self.assertIn("--map", self.output("analyze", "-", stdin=turn))
        self.assertIn("--map", self.call("analyze", "-", "--json", stdin=turn).stderr)
        self.assertNotIn("--map", self.output("analyze", "-", stdin=ROTATION))
