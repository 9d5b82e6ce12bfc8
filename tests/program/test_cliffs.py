"""Large and sparse matrices, their exact zeros, and the line that a slow value shows."""
import os
import pty
import select
import subprocess
from decimal import Decimal

import mpmath
import numpy

from harness import PROGRAM, Case


def heat(order):
    return numpy.eye(order, k=1) + numpy.eye(order, k=-1) - 2 * numpy.eye(order)


class Cliffs(Case):
    def save(self, name, array):
        numpy.save(self.folder / name, array)
        return name

    def values(self, *arguments):
        self.call("expm", *arguments, "-o", "out.npy")
        values = numpy.load(self.folder / "out.npy")
        (self.folder / "out.npy").unlink()
        return values.ravel()[1:]

    def test_heat_from_a_point_is_a_sum_of_sines(self):
        order, start = 500, 250
        self.save("f.npy", heat(order))
        self.save("v.npy", numpy.eye(order)[start])
        text = self.output("expm", "f.npy", "--apply", "v.npy", "--tau", "0.5,20", "--digits", 25)
        rows = [line.split() for line in text.splitlines() if line[0] != "#"]
        with mpmath.workdps(700):
            angle = mpmath.pi / (order + 1)
            for row in rows:
                weights = [mpmath.exp(mpmath.mpf(row[0]) * (2 * mpmath.cos(k * angle) - 2)) *
                           mpmath.sin(k * (start + 1) * angle) for k in range(1, order + 1)]
                for i in (0, 100, 250, 499):
                    true = mpmath.fdot((w, mpmath.sin(k * (i + 1) * angle))
                                       for k, w in enumerate(weights, 1)) * 2 / (order + 1)
                    self.assertEqual(Decimal(row[1 + i]), Decimal(mpmath.nstr(true, 25)))
        self.assertEqual(len(rows), 2)

    def test_a_density_matrix_keeps_its_real_diagonal_and_its_trace(self):
        levels = 20
        a, one = numpy.diag(numpy.sqrt(numpy.arange(1.0, levels)), 1), numpy.eye(levels)
        number = a.T @ a
        h = number + 0.5 * (a + a.T)
        f = -1j * (numpy.kron(h, one) - numpy.kron(one, h))
        f += 0.1 * (numpy.kron(a, a) - (numpy.kron(number, one) + numpy.kron(one, number)) / 2)
        values = self.values(self.save("f.npy", f), "--tau", 4, "--apply",
                             self.save("v.npy", numpy.eye(levels ** 2)[0]))
        rho = values.view(complex).reshape(levels, levels)
        self.assertTrue((rho == rho.conj().T).all())
        self.assertEqual((values == 0).sum(), levels)
        self.assertAlmostEqual(rho.trace().real, 1, 14)

    def test_a_spin_chain_has_the_zeros_of_the_spectral_route(self):
        states = numpy.arange(16)
        h = numpy.diag([sum(1 - 2 * ((s >> k ^ s >> k + 1) & 1) for k in range(3)) for s in states])
        h = h + 0.7 * sum(numpy.eye(16)[states ^ 1 << k] for k in range(4))
        self.save("f.npy", -1j * h)
        fast, slow = self.values("f.npy"), self.values("f.npy", "--method", "spectral")
        self.assertEqual(fast.tobytes(), slow.tobytes())
        self.assertIn(0, fast)

    def test_the_kernel_gives_the_direct_routes_bytes_above_order_64(self):
        self.save("f.npy", heat(70) + numpy.diag(numpy.linspace(0, 1, 68), 2))
        for mode in ("nearest", "down"):
            fast, slow = (self.values("f.npy", "--round", mode, *more)
                          for more in (["--max-bits", 2], ["--method", "direct"]))
            self.assertEqual(fast.tobytes(), slow.tobytes())

    def test_phi_by_the_series_is_that_by_the_eigenvalues(self):
        self.save("f.npy", heat(12))
        series, spectral = (self.output("phi", "f.npy", "--tau", "0.3,-7,1e-30,0", "--method", way)
                            for way in ("series", "spectral"))
        self.assertEqual(series, spectral)

    def test_a_forced_series_refuses_a_huge_norm(self):
        self.refuse(3, ["series", "norm"], "expm", self.write("f", "0 1e9\n-1e9 0\n"), "--method",
                    "series")

    def test_a_slow_value_says_what_it_is_doing_on_a_terminal(self):
        self.save("f.npy", numpy.random.default_rng(0).uniform(-1, 1, (40, 40)))
        reader, terminal = pty.openpty()
        said = b""
        with subprocess.Popen([PROGRAM, "expm", "f.npy", "--digits", "100000", "--method", "direct",
                               "--max-memory", "100G"], cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=terminal) as run:
            while b" s)" not in said and select.select([reader], [], [], 100)[0]:
                said += os.read(reader, 4096)
            run.kill()
        os.close(reader)
        os.close(terminal)
        self.assertRegex(said, rb"\rscaling and squaring, at 33\d{4} bits \(\d+ s\)")
