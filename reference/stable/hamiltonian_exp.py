"""M = exp(F tau) for a Hamiltonian F of even order up to 32, in any form.  One file to copy.

The method is that of C. Baumgarten, "Analytic Expressions for Exponentials of Specific Hamiltonian
Matrices", up to the roots.  For the order 2n, G = F^2 satisfies

    G^n + p_1 G^(n-1) + ... + p_n = 0,

and the p_k follow from the traces of its powers.  So each of the two series in
exp(F) = C(G) + F S(G) folds into n terms.  No root is taken and nothing is divided by a gap, so
frequencies may meet or vanish.

For any other matrix the result is WRONG, without a sign of it; see hamiltonian_defect.

There are only products, sums and traces, so F may be a tensor of PyTorch.  Its derivatives are
right for changes that keep F Hamiltonian, such as that of a magnet's strength, also at 0.
"""
import math
from typing import Any

import numpy

MAX_ORDER = 32
# tau is halved until |G| tau^2 is at most this, so that no angle is above 4.  A larger one would
# cancel digits in the series, and each squaring doubles the error.
REACH = 16
# Of each series: the first term left out is at most 4^34 / 34!, which is 1e-18.
TERMS = 17


def hamiltonian_exp(f: Any, tau: Any = 1.0) -> Any:
    """exp(f tau), as an array or tensor like f."""
    f = f if hasattr(f, "shape") else numpy.asarray(f)
    order = len(f)
    if tuple(f.shape) != (order, order) or order not in range(2, MAX_ORDER + 1, 2):
        raise ValueError(f"f has the shape {tuple(f.shape)}, but must be square, "
                         f"of an even order up to {MAX_ORDER}")
    if math.prod(numpy.shape(tau)) != 1:
        raise ValueError("tau must be one number; call this once for each")
    a = f * (1.0 * tau)
    g = a @ a
    squarings = 0
    while REACH < abs(g).sum(1).max() < math.inf:
        a = a / 2
        g = g / 4
        squarings += 1

    identity = 0 * a
    for i in range(order):
        identity[i, i] = 1
    powers = [identity]
    for _ in range(order // 2):
        powers.append(powers[-1] @ g)
    p = polynomial([power.diagonal().sum() / 2 for power in powers])
    even = sum(x * power for x, power in zip(series(p, 0), powers))
    odd = sum(x * power for x, power in zip(series(p, 1), powers))
    m = even + a @ odd

    # Square the matrix.  To double the coefficients instead would be cheaper, and is unstable.
    for _ in range(squarings):
        m = m @ m
    return m


def polynomial(half_traces: list[Any]) -> list[Any]:
    """The recurrence of Faddeev and LeVerrier.  The paper's t_k is (-1)^k half_traces[k]."""
    p: list[Any] = [1]
    for k in range(1, len(half_traces)):
        p.append(-sum(p[k - j] * half_traces[j] for j in range(1, k + 1)) / k)
    return p


def series(p: list[Any], odd: int) -> list[Any]:
    """The coefficients of 1, G, G^2, ... in C(G), or if `odd` is 1 in S(G), by Horner's rule:

    C(w) = 1 + w/(1 2) (1 + w/(3 4) (1 + ...)),   S(w) = 1 + w/(2 3) (1 + w/(4 5) (1 + ...)).
    """
    n = len(p) - 1
    x: list[Any] = [1] + [0] * (n - 1)
    for last in range(2 * TERMS - 2 + odd, 1, -2):
        *shifted, top = [0, *x]  # the top is that of G^n, which the polynomial replaces
        x = [(shifted[k] - p[n - k] * top) / ((last - 1) * last) for k in range(n)]
        x[0] = x[0] + 1
    return x


def hamiltonian_defect(f: Any) -> float:
    """F is Hamiltonian if J F is symmetric.  This is how far it is from that, relative to its size.

    Above 1e-15 or so, F is outside the contract.  The nearest of three forms counts: the
    coordinates (q1, p1, q2, p2, ...); the same with the last pair exchanged; and
    (q1, q2, ..., p1, p2, ...).
    """
    f = numpy.asarray(f)
    if len(f) % 2:
        return math.inf
    pair = numpy.array([[0, 1], [-1, 0]])
    signs = numpy.eye(len(f) // 2)
    forms = [numpy.kron(signs, pair), numpy.kron(pair, signs)]
    signs[-1, -1] = -1
    forms.append(numpy.kron(signs, pair))
    defect = min(abs(j @ f - (j @ f).T).sum() for j in forms)
    return float(defect / abs(f).sum()) if defect else 0.0
