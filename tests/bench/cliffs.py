"""The section `cliffs` of the benchmark: one matrix a call, of any order and kind."""
import subprocess
import time
from statistics import median

import numpy
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

from stacks import TURNS, heading, line, ratio, run


def dense(order, count, parts=1):
    f = numpy.random.default_rng(order).uniform(-1, 1, (count, order, order * parts))
    f = f.view(complex) if parts == 2 else f
    return f * (3 / abs(f).sum(axis=2).max(axis=1))[:, None, None]


def chain(forth, back):
    """The generator of a walk with these rates, from each state to the next and back."""
    f = numpy.diag(forth, -1) + numpy.diag(back, 1)
    return f - numpy.diag(f.sum(axis=0))


def heat(order):
    return numpy.eye(order, k=1) + numpy.eye(order, k=-1) - 2 * numpy.eye(order)


def skew(count, angle):
    a = numpy.random.default_rng(0).uniform(-1, 1, (count, 6, 6))
    f = a - a.transpose(0, 2, 1)
    return f * (angle / numpy.linalg.norm(f, 2, axis=(1, 2)))[:, None, None]


def lindbladian(levels):
    """Of a driven, damped oscillator; and the state of a density matrix that is not stationary."""
    a, one = numpy.diag(numpy.sqrt(numpy.arange(1.0, levels)), 1), numpy.eye(levels)
    number = numpy.diag(numpy.arange(levels))
    h = number + 0.5 * (a + a.T)
    f = -1j * (numpy.kron(h, one) - numpy.kron(one, h))
    f += 0.1 * (numpy.kron(a, a) - (numpy.kron(number, one) + numpy.kron(one, number)) / 2)
    return f * (108 / abs(f).sum(axis=1).max()), numpy.eye(levels ** 2)[:, 3 * levels + 3] + 0j


def ising(spins):
    def on(operator, first):
        rest = 2 ** spins // len(operator) // 2 ** first
        return numpy.kron(numpy.kron(numpy.eye(2 ** first), operator), numpy.eye(rest))

    return (sum(on(numpy.diag([1, -1, -1, 1]), k) for k in range(spins - 1)) +
            sum(on(0.7 * numpy.eye(2)[::-1], k) for k in range(spins)))


def milli(times):
    return f"{median(times) * 1e3:.3g} ms"


def beside_eigen(path, work, f, per_call=1):
    f.tofile(path)
    count, order = f.shape[:2]
    kind = ["complex"] * numpy.iscomplexobj(f)
    ours, eigen = [], []
    for _ in range(TURNS):
        seconds, _, fallbacks = run(path, "stack", order, count, per_call, 1, *kind)
        ours.append(seconds / count)
        eigen.append(run(path, "eigen_stack", order, count, *kind)[0] / count)
    line(work, milli(ours), f"Eigen {milli(eigen)}", ratio(ours, eigen),
         f"{fallbacks:.0f} of {count:,}")


def race(work, ours, name, theirs):
    def seconds(function):
        start = time.perf_counter()
        function()
        return time.perf_counter() - start

    mine, other = zip(*((seconds(ours), seconds(theirs)) for _ in range(TURNS)))
    line(work, milli(mine), f"{name} {milli(other)}", ratio(mine, other), "")


def states():
    import hamexp  # only this part needs the package
    for work, (f, v) in (("Lindbladian, order 400", lindbladian(20)),
                         ("heat, order 500, τ = 20", (20 * heat(500), numpy.eye(500)[:, 250]))):
        sparse = scipy.sparse.csr_matrix(f)
        race(f"a state: {work}", lambda: hamexp.expm(f, state=v), "`expm_multiply`",
             lambda: scipy.sparse.linalg.expm_multiply(sparse, v))
    h = ising(7)
    race("Ising chain of 7 spins", lambda: hamexp.expm(-1j * h), "H + 0.1",
         lambda: hamexp.expm(-1j * (h + 0.1 * numpy.eye(len(h)))))


def check(folder):
    f = dense(100, 1)[0]
    numpy.save(folder / "f.npy", f)
    numpy.save(folder / "m.npy", scipy.linalg.expm(f))

    def command(*words):
        return lambda: subprocess.run(["./hamexp", *words], check=True, stdout=subprocess.DEVNULL)

    race("`check` of SciPy's result, order 100",
         command("check", folder / "f.npy", folder / "m.npy"), "`expm` to 30 digits",
         command("expm", folder / "f.npy", "--digits", "30"))


def report(folder):
    path = folder / "cliff"
    heading("Work", "hamexp", "Beside", "Ours over theirs", "Fell back")
    for order in (16, 32, 64, 100, 200):
        beside_eigen(path, f"dense, order {order}", dense(order, 4 * 10 ** 6 // order ** 3 + 3))
    for order in (16, 33, 64):
        beside_eigen(path, f"complex, order {order}", dense(order, 10 ** 6 // order ** 3 + 3, 2))
    steps = numpy.arange(1.0, 30)
    for work, f, count in (
            ("decay chain, order 30", chain(numpy.logspace(-6, 6, 29), 0 * steps), 50),
            ("births near 10⁴, order 30", chain(1e4 + steps, steps), 50),
            ("tridiagonal, order 100", heat(100), 5), ("tridiagonal, order 300", heat(300), 1)):
        beside_eigen(path, work, numpy.array([f] * count))
    beside_eigen(path, "a stack of skew 6×6, angle 10⁶", skew(2000, 1e6), 2000)
    states()
    check(folder)
