"""The functions that hamexp judges, in mpmath alone.

Those of a matrix take tau and their real matrices.  Those of a beam line's element come last.
"""
from typing import Any

import mpmath

# Twice the 632 decades that doubles span would be safe for any finding, but slow.  With too few, a
# finding is not confirmed, since hamexp then gives another error.
DIGITS = 300
NEAR_IDENTITY = 0.25  # in the 1-norm; nearer, no root of mpmath's leaves the principal branch
MOST_STEPS = 2000  # each halves an eigenvalue that is far off, and doubles end at 2^1024

X, PX, Y, PY, T, PT = range(6)
DELTA, PATH = 4, 5  # of the coordinates `at`
KEYWORDS = ("DRIFT", "QUADRUPOLE", "SBEND", "SOLENOID")
COLUMNS = ("l", "angle", "k1l", "ksi", "e1", "e2")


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


def flow(terms: list[tuple[Any, int, int]], length: Any = 1) -> Any:
    """exp(JAL), where H is the sum of c psi_i psi_j over the terms (c, i, j)."""
    a = mpmath.zeros(6)
    for coefficient, i, j in terms:
        a[i, j] += coefficient
        a[j, i] += coefficient
    form = mpmath.zeros(6)
    for position in (X, Y, T):
        form[position, position + 1] = 1
        form[position + 1, position] = -1
    return mpmath.expm(form * a * length)


def edge(h: Any, angle: Any) -> Any:
    focusing = h * mpmath.tan(angle) / 2
    return flow([(focusing, Y, Y), (-focusing, X, X)])


def speed(gamma: Any) -> Any:
    return mpmath.sqrt(1 - 1 / gamma ** 2)


def element_in_madx(keyword: str, gamma: Any, parameters: dict[str, Any]) -> Any:
    """The model of docs/beam.md.  One H serves all keywords, since a missing strength is 0."""
    if keyword not in KEYWORDS or not set(parameters) <= set(COLUMNS):
        raise NotImplementedError(f"the model here has only {KEYWORDS}, with {COLUMNS}")
    length, angle, k1l, ksi, e1, e2 = (parameters.get(name, 0) for name in COLUMNS)
    h, k1, k = (x / length if x else 0 for x in (angle, k1l, ksi / 2))
    beta = speed(gamma)
    drift = [(0.5, PX, PX), (0.5, PY, PY), (1 / (2 * beta ** 2 * gamma ** 2), PT, PT)]
    bend = [((h ** 2 + k1) / 2, X, X), (-k1 / 2, Y, Y), (-h / beta, X, PT)]
    solenoid = [(k, Y, PX), (-k, X, PY), (k ** 2 / 2, X, X), (k ** 2 / 2, Y, Y)]
    return edge(h, e2) * flow(drift + bend + solenoid, length) * edge(h, e1)


def element_in_at(keyword: str, gamma: Any, parameters: dict[str, Any]) -> Any:
    """With delta = pt / beta, and the extra path: the lag -beta t, without the speed's part."""
    beta = speed(gamma)
    change = mpmath.diag([1, 1, 1, 1, 0, 0])
    change[DELTA, PT] = 1 / beta
    change[PATH, T] = -beta
    matrix = change * element_in_madx(keyword, gamma, parameters) * change ** -1
    matrix[PATH, DELTA] += parameters.get("l", 0) / gamma ** 2
    return matrix
