"""The package in its process: signals, threads, forks, memory, and the layout of C's types."""
import ctypes
import ctypes.util
import os
import platform
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import hamexp
from hamexp import _c

WATCHDOG = 60  # seconds
START = """
import os, signal, sys, threading, time
import numpy as np
import hamexp
rng = np.random.default_rng(0)
"""


def python(script, before="", **variables):
    path = str(Path(hamexp.__file__).parents[1])
    done = subprocess.run([sys.executable, "-c", before + START + script], text=True,
                          capture_output=True, timeout=WATCHDOG,
                          env={**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1",
                               **variables})
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("call", [
    "hamexp.expm(np.broadcast_to(f - f.T, (5000, 16, 16)), 1e300)",
    "hamexp.expm(f - f.T, 1e300 * rng.random(10**5))",
    "hamexp.hunt(hamexp.expm, tries=10**7)",
    "hamexp.hunt(lambda a: time.sleep(1000))"])
def test_ctrl_c_stops_what_would_outlast_the_watchdog(call):
    """A thread of Python sends the signal, which it could not if the call held the GIL."""
    assert python(f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
f = rng.random((16, 16))
try:
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    {call}
except KeyboardInterrupt:
    while threading.active_count() > 1:
        time.sleep(0.01)
    print(hamexp.expm([[1]])[0, 0])
""") == "2.718281828459045"


def test_threads():
    stack = np.random.default_rng(0).normal(size=(40, 4, 4))
    with ThreadPoolExecutor(4) as pool:
        assert (list(pool.map(hamexp.expm, stack)) == hamexp.expm(stack)).all()
        assert (list(pool.map(hamexp.coefficients, stack)) == hamexp.coefficients(stack)).all()


def test_a_fork_after_a_call_with_threads():
    assert python("""
stack = rng.random((20000, 4, 4))
values = hamexp.expm(stack)
if os.fork() == 0:
    signal.alarm(50)
    os._exit(7 if (hamexp.expm(stack) == values).all() else 1)
print(os.waitstatus_to_exitcode(os.wait()[1]))
""") == "7"


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="needs Linux")
def test_no_thread_outlives_a_call():
    assert python("""
counts = {len(os.listdir("/proc/self/task"))}
for entry in [1, "x"] * 1000:
    try:
        hamexp.coefficients([[entry]])
    except ValueError:
        pass
    counts.add(len(os.listdir("/proc/self/task")))
print(len(counts))
""") == "1"


def test_a_long_stack_needs_no_deep_recursion():
    pytest.importorskip("mpmath")
    stack = np.linspace(-1, 1, 3000).reshape(-1, 1, 1)
    values = hamexp.expm(stack)
    assert hamexp.check(stack, values, require="rounded")
    assert (hamexp.coefficients(stack) == values[:, 0]).all()
    assert (hamexp.expm(stack, digits=20).astype(float) == values).all()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="sets a register of x86")
def test_a_process_that_flushes_subnormals_gets_the_same_answers():
    assert python("""
import ctypes
def flush():
    libm, environment = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
    libm.fegetenv(environment)
    environment[7] |= 0x8040  # MXCSR
    libm.fesetenv(environment)
tiny = 2.0**-1060
single = np.array([[0, 1e-40], [0, 0]], np.float32)
result, mixed = hamexp.expm(single), [[0, single[0, 1]], [0, 0.0]]
def answers():
    shear = [[0, 1], [0, 0]]
    return [hamexp.expm(mixed).tobytes(), hamexp.coefficients(shear, single[0, 1]).tobytes(),
            hamexp.expm([["0", tiny], [0, 0]]).tobytes(), hamexp.expm(single, "1").tobytes(),
            hamexp.analyze([[single[0, 1], 0], [0, 0.0]]),
            hamexp.line([{"keyword": "drift", "l": tiny}], gamma=2).tobytes(),
            hamexp.check(single, result, require="rounded").passed,
            hamexp.check(mixed, np.eye(2), require="rounded").passed,
            hamexp.check(single, np.eye(2), require="rounded").passed,
            hamexp.check(shear, [[1, tiny], [0, 1]], f"1/{2**1060}").grade]
plain = answers()
flush()
print([a == b for a, b in zip(plain, answers())].count(True))
seen = set()
hamexp.hunt(lambda a: seen.add((tiny * 1.0).hex()) or hamexp.expm(a), tries=5)
print(*seen)  # the code under test keeps its own arithmetic
""").split() == ["10", "0x0.0p+0"]


def test_only_digits_needs_mpmath():
    assert python("""
assert hamexp.check([["1/3"]], hamexp.expm([["1/3"]]))
try:
    hamexp.expm([[1]], digits=20)
except ImportError as error:
    print(error)
""", before="import sys; sys.modules['mpmath'] = None") == "digits needs the package mpmath"


def test_too_little_memory_is_an_exception():
    pytest.importorskip("mpmath")
    assert python("""
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
for order in (50, 400):
    try:
        hamexp.expm(rng.random((order, order)), digits=10**6)
    except (hamexp.LimitError, MemoryError):
        print("refused")
""").split() == ["refused"] * 2


@pytest.mark.skipif(not hasattr(ctypes.CDLL(None), "mallinfo2"), reason="needs glibc 2.33")
def test_many_calls_leak_nothing():
    """The least block of malloc has 32 bytes, so one lost in each round would be seen.

    It would be in every stretch of rounds, unlike the arena that a thread is now and then given.
    """
    assert float(python("""
import ctypes, gc
class Info(ctypes.Structure):
    _fields_ = [("before", ctypes.c_size_t * 7), ("used", ctypes.c_size_t),
                ("after", ctypes.c_size_t * 2)]
info = ctypes.CDLL(None).mallinfo2
info.restype = Info
def used_after(rounds):
    for _ in range(rounds):
        f = [[0, 1], ["-1/3", 0]]
        hamexp.check(f, hamexp.expm(f, "1/2"), "1/2")
        hamexp.analyze(f)
        hamexp.expm(np.eye(2))
        try:
            hamexp.expm([["x"]])
        except ValueError:
            pass
    gc.collect()
    return info().used
print(np.diff([used_after(rounds) for rounds in (100, 300, 300)]).min() / 300)
""")) < 32


def test_another_malloc_may_be_preloaded():
    jemalloc = ctypes.util.find_library("jemalloc")
    if not jemalloc:
        pytest.skip("needs jemalloc")
    assert python("""
print(hamexp.check([[0]], [[1]]).passed, hamexp.analyze([[0, 1], [-1, 0]])["order"],
      len(hamexp.hunt(lambda a: a, tries=3)) > 0)
""", LD_PRELOAD=jemalloc) == "True 2 True"


def test_the_package_runs_the_program_and_gives_its_status():
    done = subprocess.run([sys.executable, "-m", "hamexp", "expm", "no such file"], text=True,
                          capture_output=True, cwd=Path(hamexp.__file__).parents[1])
    assert done.returncode == 2 and "no such file" in done.stderr


def test_the_declarations_match_the_headers(tmp_path):
    compiler = shlex.split(os.environ.get("CC", "cc"))
    if not shutil.which(compiler[0]):
        pytest.skip("needs a C compiler")
    facts = {f"HAMEXP_{name}": getattr(_c, name) for name in (
        "OK DIFFERENT BAD_INPUT LIMIT BAD_OUTPUT MISUSE CANCELLED PASSED FAILED UNDECIDED "
        "INPUT_MATRIX MAX_DIGITS").split()}
    for name in ("MAX_ULP", "MAX_ERROR", "SYMPLECTIC_DEFECT", "CONDITION", "WORST_TAU",
                 "WORST_ERROR"):
        facts[f"HAMEXP_FIGURE_{name}"] = getattr(_c, name)
    facts.update({"MPFR_RNDN": _c.NEAREST, "HAMEXP_BINARY32": 32, "HAMEXP_BINARY64": 64,
                  "sizeof(mpq_t)": ctypes.sizeof(_c.Rational), "sizeof(mp_limb_t)": 8,
                  "sizeof(mpfr_t)": ctypes.sizeof(_c.Float),
                  "offsetof(__mpfr_struct, _mpfr_exp)": _c.Float.exponent.offset})
    source = tmp_path / "facts.c"
    source.write_text("#include <stddef.h>\n#include <hamexp.h>\n" + "".join(
        f'_Static_assert({fact} == {value}, "{fact}");\n' for fact, value in facts.items()))
    subprocess.run([*compiler, *shlex.split(os.environ.get("CPPFLAGS", "")), "-fsyntax-only",
                    f"-I{Path(__file__).parents[2]}/include", source], check=True)
