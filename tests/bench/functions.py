"""The section `functions` of the benchmark: from Python, at order 6, beside SciPy and mpmath."""
import time

import mpmath
import numpy
import scipy.linalg

from stacks import TURNS, dense, heading, line, micro, ratio

COUNT = 5000  # of a stack
FEW = 3  # matrices at 50 digits


def race(work, count, ours, name, theirs):
    def seconds(function):
        start = time.process_time()
        function()
        return (time.process_time() - start) / count

    mine, other = zip(*((seconds(ours), seconds(theirs)) for _ in range(TURNS)))
    line(work, micro(mine), f"{name} {micro(other)}", ratio(mine, other))


def van_loan(f, q):
    m = mpmath.expm(mpmath.matrix(numpy.block([[-f, q], [0 * f, f.T]]).tolist()))
    return m[6:, 6:].T * m[:6, 6:]


def report():
    import hamexp  # only this section needs the package
    f = dense(6, 3)[:COUNT]
    e = f[::-1].copy()
    zero, one = 0 * f, 0 * f + numpy.eye(6)
    heading("Dense, order 6, norm 3", "hamexp", "Beside", "Ours over theirs")
    race("`frechet`, a stack of doubles", COUNT, lambda: hamexp.frechet(f, e), "`expm_frechet`",
         lambda: [scipy.linalg.expm_frechet(a, b) for a, b in zip(f, e)])
    for work, ours, block in (
            ("`integral`, likewise", lambda: hamexp.integral(f, e), [[f, e], [zero, zero]]),
            ("`phi`, likewise", lambda: hamexp.phi(f), [[f, one], [zero, zero]]),
            ("`phi`, index 2", lambda: hamexp.phi(f, index=2),
             [[f, one, zero], [zero, zero, one], [zero, zero, zero]])):
        blocks = numpy.block(block)
        race(work, COUNT, ours, "`expm` of the block", lambda: scipy.linalg.expm(blocks))
    mpmath.mp.dps = 50
    few = f[:FEW]
    q, maps = few @ few.transpose(0, 2, 1), hamexp.expm(few)
    race("`gramian`, 50 digits", FEW, lambda: hamexp.gramian(few, q, digits=50), "mpmath",
         lambda: list(map(van_loan, few, q)))
    race("`logm`, 50 digits", FEW, lambda: hamexp.logm(maps, digits=50), "mpmath",
         lambda: [mpmath.logm(mpmath.matrix(m.tolist())) for m in maps])
