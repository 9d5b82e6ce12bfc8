"""The section `stacks` of the benchmark: many different matrices, by hamexp, Eigen and SciPy."""
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import numpy
import scipy.linalg

COUNT = 100_000
SAMPLE = 2000  # of the matrices, for SciPy and for single calls
TURNS = 5

# Prints the processor's seconds for the stack in a file, and for one call on one of its matrices;
# then for the bare C call on the stack, which has to map the pages of a new array too.
PACKAGE = f"""
import sys, time, numpy, hamexp
f = numpy.fromfile(sys.argv[1]).reshape(-1, 6, 6)
start = time.process_time()
hamexp.expm(f)
middle = time.process_time()
for one in f[:{SAMPLE}]:
    hamexp.expm(one)
end = time.process_time()
values = numpy.empty_like(f)
lib = hamexp._c.lib
assert lib.hamexp_function_stack(values.ctypes.data, lib.hamexp_function_find(b"expm"), 1,
                                 f.ctypes.data, None, 6, 6, len(f), None, 64, 0, 0, None) == 0
print(middle - start, (end - middle) / {SAMPLE}, time.process_time() - end)
"""


def dense(order, norm):
    f = numpy.random.default_rng(order).uniform(-1, 1, (COUNT, order, order))
    return f * (norm / abs(f).sum(axis=2).max(axis=1))[:, None, None]


def beam(curvature):
    """Sector bends of random lengths, energies and gradients; drifts if the curvature is 0."""
    length, h, gradient, slip = numpy.random.default_rng(0).uniform(0.5, 1, (4, COUNT))
    h *= curvature
    f = numpy.zeros((COUNT, 6, 6))
    f[:, 0, 1] = f[:, 2, 3] = 1
    f[:, 1, 0] = -h * h * (1 - gradient)
    f[:, 3, 2] = -h * h * gradient
    f[:, 1, 5] = h
    f[:, 4, 0] = -h
    f[:, 4, 5] = slip
    return f * 3 * length[:, None, None]


def run(path, program, *arguments):
    """The processor's seconds, the clock's, and for hamexp the matrices that fell back."""
    command = [f"tests/bench/{program}", *map(str, arguments)]
    with open(path, "rb") as file:
        output = subprocess.check_output(command, stdin=file)
    return [float(word) for word in output.split()]


def scipy_seconds(calls):
    """For each of the SAMPLE matrices in these arguments.  Idle threads of BLAS do not count."""
    start = time.thread_time()
    for argument in calls:
        scipy.linalg.expm(argument)
    return (time.thread_time() - start) / SAMPLE


def micro(times):
    return f"{median(times) * 1e6:.3g} µs"


def ratio(ours, theirs):
    return f"{median(a / b for a, b in zip(ours, theirs)):.2f}"


def line(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells):
    print()
    line(*cells)
    print("|---" * len(cells) + "|")


def whole_stack(path, work, f):
    f.tofile(path)
    order = f.shape[1]
    ours, eigen, python = [], [], []
    for _ in range(TURNS):
        seconds, _, fallbacks = run(path, "stack", order, COUNT, COUNT, 1)
        ours.append(seconds / COUNT)
        eigen.append(run(path, "eigen_stack", order, COUNT)[0] / COUNT)
        python.append(scipy_seconds([f[:SAMPLE]]))
    line(work, micro(ours), micro(eigen), ratio(ours, eigen), micro(python), ratio(ours, python),
         f"{fallbacks:,.0f}")


def calls_and_threads(path, f):
    f.tofile(path)
    ours, python, one, two = [], [], [], []
    for _ in range(TURNS):
        ours.append(run(path, "stack", 6, SAMPLE, 1, 1)[0] / SAMPLE)
        python.append(scipy_seconds(f[:SAMPLE]))
        one.append(run(path, "stack", 6, COUNT, COUNT, 1))
        two.append(run(path, "stack", 6, COUNT, COUNT, 2))
    heading("Dense, order 6, norm 3", "hamexp", "Beside", "Their time over ours")
    line("one matrix a call", micro(ours), f"SciPy {micro(python)}", ratio(python, ours))
    for clock, field in (("by the clock", 1), ("processor time of both", 0)):
        shared, alone = ([turn[field] / COUNT for turn in turns] for turns in (two, one))
        line(f"two threads, {clock}", micro(shared), f"one thread {micro(alone)}",
             ratio(alone, shared))


def package(path, f):
    """The Python package of the source tree, with the library of this build, on one thread."""
    library = Path(".libs/libhamexp.so")
    if not library.exists():
        print("\nThe Python package is not timed: this build has no shared library.")
        return
    f.tofile(path)
    folder = shutil.copytree(Path(__file__).parents[2] / "src/python/hamexp",
                             path.parent / "hamexp")
    shutil.copy(library, folder)
    in_c, stack, single, bare = [], [], [], []
    for _ in range(TURNS):
        in_c.append(run(path, "stack", 6, COUNT, COUNT, 1)[0] / COUNT)
        words = subprocess.check_output([sys.executable, "-c", PACKAGE, path], cwd=path.parent,
                                        env={**os.environ, "OMP_NUM_THREADS": "1"}).split()
        stack.append(float(words[0]) / COUNT)
        single.append(float(words[1]))
        bare.append(float(words[2]) / COUNT)
    heading("Dense, order 6, norm 3", "From Python", "From C", "Python's time over C's")
    line("the stack, both into new memory", micro(stack), micro(bare), ratio(stack, bare))
    line("the stack, C into memory used before", micro(stack), micro(in_c), ratio(stack, in_c))
    line("one matrix a call", micro(single), "", "")


def report(path):
    """`path` names a scratch file."""
    heading("Matrices", "hamexp", "Eigen", "Ours over Eigen's", "SciPy", "Ours over SciPy's",
            "Fell back")
    for order in (2, 4, 6, 8, 12):
        whole_stack(path, f"dense, order {order}, norm 3", dense(order, 3))
    whole_stack(path, "dense, order 6, norm 100", dense(6, 100))
    whole_stack(path, "dense, order 6, norm 1e-8", dense(6, 1e-8))
    whole_stack(path, "bends, order 6", beam(0.5))
    whole_stack(path, "drifts, order 6", beam(0))
    calls_and_threads(path, dense(6, 3))
    package(path, dense(6, 3))


def stable(path):
    """The routine of reference/stable, on Hamiltonian matrices of order 6 and norm 3."""
    a = numpy.random.default_rng(0).uniform(-1, 1, (COUNT, 6, 6))
    f = numpy.kron(numpy.eye(3), [[0, 1], [-1, 0]]) @ (a + a.transpose(0, 2, 1))
    f *= (3 / abs(f).sum(axis=2).max(axis=1))[:, None, None]
    heading("hamiltonian_exp.h, order 6, norm 3", "Its time", "Eigen's", "Eigen's over its")
    for work, matrices in (("new", f),
                           ("prepared", f[0] * numpy.linspace(0.9, 1.1, COUNT)[:, None, None])):
        matrices.tofile(path)
        ours, eigen = zip(*([run(path, *command, COUNT)[0] / COUNT
                             for command in (("stable", work), ("eigen_stack", 6))]
                            for _ in range(3 * TURNS)))
        line(work, micro(ours), micro(eigen), ratio(eigen, ours))
