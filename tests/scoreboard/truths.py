"""The functions that hamexp judges, in mpmath alone.  Each takes tau and its real matrices."""
from typing import Any

import mpmath

# Twice the 632 decades that doubles span would be safe for any finding, but slow.  With too few, a
# finding is not confirmed, since hamexp then gives another error.
DIGITS = 300
NEAR_IDENTITY = 0.25  # in the 1-norm; nearer, no root of mpmath's leaves the principal branch
MOST_STEPS = 2000  # each halves an eigenvalue that is far off, and doubles end at 2^1024


def block_exponential(a: Any, b: Any, d: Any) -> tuple[Any, Any]:
    """The right blocks of exp([a b; 0 d]), upper and lower.  The upper is linear in b."""
    n = a.rows
    size = mpmath.norm(b) or 1
    block = mpmath.zeros(n + d.rows)
    block[:n, :n] = a
    block[:n, n:] = b / size
    block[n:, n:] = d
    m = mpmath.expm(block)
    return m[:n, n:] * size, m[n:, n:]


def expm(tau: float, f: Any) -> Any:
    return mpmath.expm(f * tau)


def state(tau: float, f: Any, psi: Any) -> Any:
    return expm(tau, f) * psi


def frechet(tau: float, f: Any, e: Any) -> Any:
    return block_exponential(f * tau, e * tau, f * tau)[0]


def integral(tau: float, f: Any, b: Any) -> Any:
    return block_exponential(f * tau, b * tau, mpmath.zeros(b.cols))[0]


def gramian(tau: float, f: Any, q: Any) -> Any:
    """Van Loan's block cancels unless the step is short, so take a short one and double it."""
    doublings = max(0, mpmath.mag(mpmath.norm(f * tau)))
    step = mpmath.ldexp(tau, -doublings)
    upper, lower = block_exponential(-f * step, q * step, f.T * step)
    m = lower.T
    g = m * upper
    for _ in range(doublings):
        g = g + m * g * m.T
        m = m * m
    return g


def principal_root(m: Any) -> Any:
    """By Denman and Beavers.  mpmath's sqrtm turns to another branch if it converges slowly."""
    root = m
    inverse_root = mpmath.eye(m.rows)
    for _ in range(MOST_STEPS):
        last = root
        root = (last + inverse_root ** -1) / 2
        inverse_root = (inverse_root + last ** -1) / 2
        # The convergence is quadratic, so what is left is the square of this.
        if mpmath.norm(root - last) < mpmath.sqrt(mpmath.eps) * mpmath.norm(root):
            return root
    raise ArithmeticError("the matrix has no principal square root")


def logm(tau: float, m: Any) -> Any:
    roots = 0
    while mpmath.mnorm(m - mpmath.eye(m.rows), 1) > NEAR_IDENTITY:
        m = principal_root(m)
        roots += 1
    return mpmath.logm(m) * 2 ** roots / tau
