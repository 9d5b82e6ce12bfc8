"""`make bench`: whole processes on the same work, taking turns.

A ratio is the median of those within a turn, since the speed of a shared machine drifts.

usage, in the build folder: bench.py [SECTION...]
"""
import functools
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import mpmath
import numpy
import scipy.linalg

import cliffs
import functions
import lines
import stacks

SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)
ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1"}


@functools.cache
def matrix(order):
    """Dense and stable: J A for a random positive definite A of doubles."""
    draw = random.Random(order)
    a = [[draw.uniform(-1, 1) / order for _ in range(order)] for _ in range(order)]
    h = [[a[min(i, j)][max(i, j)] + (i == j) * (1.5 + i / order) for j in range(order)]
         for i in range(order)]
    rows = [[x * (-1 if i % 2 else 1) for x in h[i ^ 1]] for i in range(order)]
    path = FOLDER / f"dense-{order}"
    path.write_text("".join(" ".join(x.hex() for x in row) + "\n" for row in rows))
    numpy.savetxt(f"{path}.decimal", rows)
    return path


def generated(family, *gap):
    path = FOLDER / family
    subprocess.run(["./hamexp", "generate", "--family", family, "--order", "6", *gap, "-o", path],
                   check=True)
    return path


def seconds(command, stdin):
    with open(stdin) as file:
        start = time.perf_counter()
        subprocess.run(list(map(str, command)), stdin=file, stdout=subprocess.DEVNULL, check=True,
                       env=ONE_THREAD)
        return time.perf_counter() - start


def race(*commands, stdin=os.devnull, turns=9):
    """For each command, its time in each turn."""
    return list(zip(*([seconds(command, stdin) for command in commands] for _ in range(turns))))


def expm(order, count, *options, stop=100):
    return ["./hamexp", "expm", matrix(order), "--tau", f"{stop}/{count}:{stop}:{count}", *options]


def doubles(count):
    return expm(6, count, "--input-as", "binary64", "--format", "npy")


def row(work, ours, name, theirs):
    ratio = median(b / a for a, b in zip(ours, theirs))
    print(f"| {work} | {median(ours):.3f} s | {name} {median(theirs):.3f} s | {ratio:.3g} |",
          flush=True)


def arb():
    for order, digits, count in ((6, 50, 4000), (4, 50, 4000), (4, 50, 40000), (12, 50, 1000),
                                 (20, 50, 400), (6, 1000, 400), (100, 50, 1)):
        ours, theirs = race(expm(order, count, "--digits", digits),
                            ["tests/bench/arb_expm", order, digits, 100, count],
                            stdin=matrix(order))
        row(f"order {order}, {digits} digits, {count} τ", ours, "Arb", theirs)


def eigen():
    ours, theirs = race(doubles(10 ** 6), ["tests/bench/eigen_expm", 100, 10 ** 6],
                        stdin=f"{matrix(6)}.decimal")
    row("order 6, binary64 to npy, 10⁶ τ", ours, "Eigen", theirs)


def clusters():
    families = ["near-degenerate", "triple", "near-singular", "collision"]
    for work, gap, options in (
            ("doubles to npy, 300,000 τ", "2^-48",
             ["--tau", "1/3000:100:300000", "--input-as", "binary64", "--format", "npy"]),
            ("50 digits, 20,000 τ", "1e-1000", ["--tau", "0.005:100:20000", "--digits", 50])):
        files = [generated("stable"), *(generated(family, "--gap", gap) for family in families)]
        apart, *close = race(*(["./hamexp", "table", file, *options] for file in files))
        for family, ours in zip(families, close):
            row(f"table, {work}, {family}, gap {gap}", ours, "well apart", apart)


def threads():
    """Two processes side by side show how much the machine's second processor can give."""
    halves = ["sh", "-c", '"$@" & "$@" && wait $!', "sh", *expm(6, 2000, "--digits", 1000)]
    two, one, apart = race(*(expm(6, 4000, "--digits", 1000, "--threads", t) for t in (2, 1)),
                           halves)
    row("two threads, 1000 digits, 4000 τ", two, "one thread", one)
    row("two processes, 2000 τ each", apart, "one thread", one)


def memory():
    for power in (6, 7):
        done = subprocess.run(["time", "-f", "%M", *map(str, doubles(10 ** power))], check=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=ONE_THREAD)
        print(f"| peak memory, 10^{power} τ | {int(done.stderr) / 1024:.1f} MB | | |")


def context():
    """Their loops alone, on fewer tau, scaled up; neither proves its digits."""
    f = numpy.loadtxt(f"{matrix(6)}.decimal")
    mpmath.mp.dps = 50
    for work, ours, name, count, sample, function in (
            ("order 6, 50 digits, 4000 τ", expm(6, 4000, "--digits", 50), "mpmath", 4000, 20,
             lambda t: mpmath.expm(mpmath.matrix(f.tolist()) * t)),
            ("order 6, binary64, 10⁶ τ", doubles(10 ** 6), "SciPy", 10 ** 6, 5000,
             lambda t: scipy.linalg.expm(f * t))):
        start = time.perf_counter()
        for i in range(1, sample + 1):
            function(100 * i / sample)
        theirs = [(time.perf_counter() - start) * count / sample]
        row(work, race(ours, turns=1)[0], f"{name}, scaled from {sample} τ,", theirs)


def growth():
    print("\n| Order | Digits | τ | auto | spectral | direct |\n|---|---|---|---|---|---|")
    for order, digits, count in ((6, 50, 1), (6, 50, 1000), (6, 50, 100000), (6, 1000, 1000),
                                 (6, 10000, 10), (6, 100000, 1), (20, 50, 1), (20, 50, 10),
                                 (20, 50, 1000), (50, 50, 1), (50, 50, 10), (50, 50, 100)):
        methods = ["auto", "spectral"] + ["direct"] * (order ** 2.5 * digits ** 1.5 * count < 1e8)
        times = race(*(expm(order, count, "--digits", digits, "--method", m) for m in methods),
                     turns=3)
        cells = [f"{median(t):.3f} s" for t in times] + [""]
        print(f"| {order} | {digits} | {count} | " + " | ".join(cells[:3]) + " |", flush=True)


if __name__ == "__main__":
    wanted = [section for section in (arb, eigen, clusters, threads, memory, context)
              if section.__name__ in sys.argv or len(sys.argv) == 1]
    if wanted:
        print("| Work | hamexp | Beside | Their time over ours |\n|---|---|---|---|")
        print(f"| starting the program | {median(*race(['./hamexp', '--version'])):.3f} s | | |")
    for section in wanted:
        section()
    if "growth" in sys.argv or len(sys.argv) == 1:
        growth()
    if "stacks" in sys.argv or len(sys.argv) == 1:
        stacks.report(FOLDER / "stack")
    if "cliffs" in sys.argv or len(sys.argv) == 1:
        cliffs.report(FOLDER)
    if "stable" in sys.argv or len(sys.argv) == 1:
        stacks.stable(FOLDER / "stack")
    if "functions" in sys.argv or len(sys.argv) == 1:
        functions.report()
    if "lines" in sys.argv or len(sys.argv) == 1:
        lines.report(FOLDER)
