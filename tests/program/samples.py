"""Matrices with each kind of spectrum, as text."""
from fractions import Fraction


def blocks(*texts):
    """The block-diagonal Hamiltonian matrix, made dense by symplectic transvections."""
    parts = [[[Fraction(x) for x in row.split()] for row in text.split(";")] for text in texts]
    n = sum(map(len, parts))
    f, at = [], 0
    for part in parts:
        f += [[0] * at + row + [0] * (n - at - len(row)) for row in part]
        at += len(part)
    for v in ([1] * n, [(i * i + i // 2) % 3 - 1 for i in range(n)]):
        w = [v[j ^ 1] * (1 if j % 2 else -1) for j in range(n)]
        wf = [sum(w[i] * f[i][j] for i in range(n)) for j in range(n)]
        f = [[f[i][j] + v[i] * wf[j] for j in range(n)] for i in range(n)]
        fv = [sum(f[i][j] * v[j] for j in range(n)) for i in range(n)]
        f = [[f[i][j] - fv[i] * w[j] for j in range(n)] for i in range(n)]
    return "".join(" ".join(map(str, row)) + "\n" for row in f)


def oscillators(*squares):
    return blocks(*(f"0 1; {-Fraction(u)} 0" for u in squares))


COLLISION = "0 1 -1 0; 0 0 0 -1; 1 0 0 1; 0 1 0 0"
QUADRUPLE = "0 1 -1 0; 1e-20 0 0 -1; 1 0 0 1; 0 1 1e-20 0"
SURDS = "0 1 0 0; -2 0 1/2 0; 0 0 0 1; 1/2 0 -3 0"
CHAIN = "0 1 0 0 0 0; -2 0 1 0 0 0; 0 0 0 1 0 0; 1 0 -3 0 1 0; 0 0 0 0 0 1; 0 0 1 0 {} 0"
CLUSTER = ("0 1 0 0 0 0; -4 0 1e-30 0 0 0; 0 0 0 1 0 0; 1e-30 0 -4 0 1e-30 0; 0 0 0 0 0 1;"
           "0 0 1e-30 0 -4.000000000000000000000000000001 0")

SPECTRA = {
    "distinct": oscillators(1, 2, "9/4"),
    "degenerate": oscillators(3, 3),
    "triple": oscillators(2, 2, 2),
    "near-degenerate": oscillators(1, "1.00000000000000000001"),
    "singular": oscillators(2, 0, 0),
    "near-singular": oscillators(1, "1e-40", "-1e-60"),
    "nilpotent": oscillators(0, 0),
    "zero": "0 0\n0 0\n",
    "hyperbolic": oscillators("-1/4", "-1/3", "-1/3"),
    "collision": blocks(COLLISION, "0 1; -5 0"),
    "quadruple": blocks(QUADRUPLE),
    "irrational quadruple": blocks("0 1 0 0; -2 0 1 0; 0 0 0 -1; 1 0 1 0"),
    "surds": blocks(SURDS, SURDS),
    "real and imaginary surds": blocks("0 1 0 0; 1/5 0 1/2 0; 0 0 0 1; 1/2 0 -3 0"),
    "cubic": blocks(CHAIN.format(-5)),
    "cubic with a real pair": blocks(CHAIN.format("1/9"), "0 1; 0 0"),
    "cubic with a quadruple": blocks("0 1 0 0 0 0; -2 0 1 0 0 0; 0 0 0 -1 0 0; 1 0 1 0 1 0;"
                                     "0 0 0 0 0 1; 0 0 1 0 -7 0"),
    "repeated cubic": blocks(CHAIN.format(-5), CHAIN.format(-5)),
    "cluster": blocks(CLUSTER),
    "damped": "-0.1 1 0\n-4 -0.1 0.5\n0 0.25 -2\n",
    "damped pair": "0 1\n-3 -1/2\n",
    "overdamped": "0 1\n-1/5 -1\n",
    "critical": "0 1 0\n-1 -2 0\n0 0 -1\n",
    "shifted quartic": "-1/2 1 0 0\n-2 -1/2 1 0\n0 0 -1/2 -1\n1 0 1 -1/2\n",
}
