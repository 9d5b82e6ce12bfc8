"""Holds a finding of `hunt` against mpmath, with nothing of hamexp's in between."""
import math
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Callable, Protocol

import mpmath
import numpy

import truths

STEP = "1e-100"  # of the differences: far above 10^-DIGITS, and far below a double's rounding
AGREEMENT = 1e-3  # hunt gives more digits of an error, and the table shows fewer
SECONDS = 120  # for one small problem, with the start of the code on a busy machine
FORMATS = {"binary32": numpy.float32, "binary64": numpy.float64}


@dataclass(frozen=True)
class Opinion:
    confirmed: bool
    problem: str
    error: float
    condition: float
    entry: str  # the worst, as the code gives it and as it should be


class Problem(Protocol):
    """What a finding poses.  The code answers with rows, and each is a function of the inputs."""
    inputs: list[Any]  # mpmath's matrices
    leeways: list[int]  # for each row, the multiple of the unit roundoff that it is judged by

    def describe(self) -> str: ...

    def ask(self, command: str) -> list[list[float]]:
        """The values that a fresh process of the code gives, by rows."""

    def truth(self, row: int, inputs: list[Any]) -> Any: ...

    def entry_name(self, row: int, i: int, j: int) -> str: ...


def printed_rows(arguments: list[str]) -> list[list[float]]:
    """There are none if the code hangs."""
    try:
        done = subprocess.run(arguments, text=True, capture_output=True, timeout=SECONDS)
    except subprocess.TimeoutExpired:
        return []
    return [[float(word) for word in line.split()] for line in done.stdout.splitlines()]


class AlongTau:
    """A matrix, perhaps with an operand, and a row for each tau.  `symbol` names the values."""

    def __init__(self, function: Callable[..., Any], symbol: str, finding: dict[str, Any],
                 number: Any) -> None:
        self.function = function
        self.symbol = symbol
        self.shown = [finding[key] for key in ("matrix", "operand") if key in finding]
        self.shown_taus = finding.get("taus", [finding["tau"]])
        # A finding has the shortest decimals that read back as numbers of the code's format.
        self.arrays = [numpy.array(matrix, number).tolist() for matrix in self.shown]
        self.taus = numpy.array(self.shown_taus, number).tolist()
        self.inputs = [mpmath.matrix(array) for array in self.arrays]
        self.leeways = [1] * len(self.taus)

    def describe(self) -> str:
        matrices = " with ".join(f"`{matrix}`" for matrix in self.shown)
        taus = ", ".join(map(str, self.shown_taus))
        return f"{matrices} at τ = {taus}"

    def ask(self, command: str) -> list[list[float]]:
        arguments = shlex.split(command)
        with tempfile.TemporaryDirectory() as folder:
            for place, array in enumerate([self.arrays[0], self.taus, *self.arrays[1:]]):
                arguments.append(str(Path(folder, str(place))))
                numpy.savetxt(arguments[-1], array, "%.16e")
            return [row[1:] for row in printed_rows(arguments)]

    def truth(self, row: int, inputs: list[Any]) -> Any:
        return self.function(self.taus[row], *inputs)

    def entry_name(self, row: int, i: int, j: int) -> str:
        when = f"({self.shown_taus[row]})" if len(self.taus) > 1 else ""
        return f"{self.symbol}{when}[{i + 1},{j + 1}]"


class Element:
    """A magnet, in the coordinates `at`.  The rows are the three parts of its matrix that
    docs/method.md judges: all of it, all but R65, and the transverse part."""
    leeways = [1, 100, 100]
    left_out = [[], [(5, 4)], [(i, j) for i, j in numpy.ndindex(6, 6) if max(i, j) >= 4]]

    def __init__(self, finding: dict[str, Any], number: Any) -> None:
        self.shown = dict(finding["element"])
        self.keyword = self.shown.pop("keyword").upper()
        self.shown_gamma = finding["gamma"]
        self.gamma = float(number(self.shown_gamma))
        self.parameters = {name: float(number(value)) for name, value in self.shown.items()}
        self.nonzero = {name: x for name, x in self.parameters.items() if x}
        # With each number an input of its own, the two condition numbers are one, as the rule for
        # a line has it.  The first is a factor, which stands for the rounding of the entries.
        self.inputs = [mpmath.matrix([x]) for x in (1, self.gamma, *self.nonzero.values())]

    def describe(self) -> str:
        values = ", ".join(f"{name.upper()} = {x}" for name, x in self.shown.items() if x)
        return f"{self.keyword} with {values} at γ = {self.shown_gamma}"

    def part(self, row: int, matrix: Any) -> Any:
        part = matrix.copy()
        for place in self.left_out[row]:
            part[place] = 0
        return part

    def ask(self, command: str) -> list[list[float]]:
        pairs = " ".join(f"{name.upper()}={x!r}" for name, x in self.parameters.items())
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "element")
            path.write_text(f"{self.keyword} {self.gamma!r} {pairs}\n")
            entries = sum(printed_rows([*shlex.split(command), str(path)]), [])
        if len(entries) != 36:
            return []
        matrix = numpy.reshape(entries, (6, 6))
        return [self.part(row, matrix).ravel().tolist() for row in range(len(self.left_out))]

    def truth(self, row: int, inputs: list[Any]) -> Any:
        factor, gamma, *values = (each[0] for each in inputs)
        matrix = truths.element_in_at(self.keyword, gamma, dict(zip(self.nonzero, values)))
        return self.part(row, factor * matrix)

    def entry_name(self, row: int, i: int, j: int) -> str:
        return f"R{i + 1}{j + 1}"


# For each --kind, what makes a Problem of a finding and the type of the code's numbers.
KINDS: dict[str, Callable[[dict[str, Any], Any], Problem]] = {
    "expm": partial(AlongTau, truths.expm, "M"),
    "state": partial(AlongTau, truths.state, "ψ"),
    "frechet": partial(AlongTau, truths.frechet, "L"),
    "integral": partial(AlongTau, truths.integral, "int"),
    "gramian": partial(AlongTau, truths.gramian, "G"),
    "logm": partial(AlongTau, truths.logm, "log"),
    "line": Element,
}


def conditions(problem: Problem, row: int, size: Any) -> tuple[float, float]:
    """In the Frobenius norm and in the entries, from the derivative by each entry of each input."""
    exact = problem.truth(row, problem.inputs)
    in_norm = []
    in_entries = []
    for place, matrix in enumerate(problem.inputs):
        step = mpmath.mpf(STEP) * (mpmath.norm(matrix) or 1)
        jacobian = []
        for i, j in numpy.ndindex(matrix.rows, matrix.cols):
            moved = [each.copy() for each in problem.inputs]
            moved[place][i, j] += step
            derivative = (problem.truth(row, moved) - exact) / (step * size)
            jacobian.append(list(derivative * mpmath.norm(matrix)))
            in_entries.append(mpmath.norm(derivative) * matrix[i, j])
        in_norm.append(max(mpmath.svd(mpmath.matrix(jacobian), compute_uv=False)))
    return float(mpmath.norm(in_norm)), float(mpmath.norm(in_entries))


def tolerance(condition: float, in_entries: float, u: float) -> float:
    """The rule of docs/validate.md, with true condition numbers for hamexp's estimates."""
    return min(100 * u * max(1, condition), max(math.sqrt(u), 1e4 * u * in_entries))


def opinion_of_row(problem: Problem, row: int, given: list[float], varies: bool,
                   finding: dict[str, Any], number: Any) -> Opinion:
    exact = problem.truth(row, problem.inputs)
    true = list(exact)
    size = max(mpmath.norm(exact), float(numpy.finfo(number).tiny))  # an underflow is no error
    condition, in_entries = conditions(problem, row, size)
    fits = max(map(abs, true)) <= float(numpy.finfo(number).max)
    if len(given) != len(true):
        return Opinion(fits, problem.describe(), math.inf, condition, "no result")
    misses = [abs(x - y) if math.isfinite(x) else mpmath.inf for x, y in zip(given, true)]
    worst = misses.index(max(misses))
    name = problem.entry_name(row, *divmod(worst, exact.cols))
    entry = f"{name} = {given[worst]!r}, not {float(true[worst])!r}"
    if varies:
        entry += "; it varies from run to run"
    if not all(map(math.isfinite, given)):
        return Opinion(fits, problem.describe(), math.inf, condition, entry)
    error = float(mpmath.norm(misses) / size)
    agrees = math.isclose(error, float(finding["error"] or "inf"), rel_tol=AGREEMENT)
    u = problem.leeways[row] * float(numpy.finfo(number).eps) / 2
    allowed = max(float(finding["tolerance"] or "inf"), tolerance(condition, in_entries, u))
    confirmed = error > allowed and (agrees or varies)
    return Opinion(confirmed, problem.describe(), error, condition, entry)


def second_opinion(command: str, finding: dict[str, Any], kind: str = "expm",
                   precision: str = "binary64") -> Opinion:
    """A finding is confirmed if a row has no finite result where the true one fits; or an error
    beyond the tolerance, both hunt's and ours.  That must be the error that hunt says, unless two
    runs of the code differ, as they do if it reads memory that it never set."""
    number = FORMATS[precision]
    problem = KINDS[kind](finding, number)
    rows = problem.ask(command)
    varies = repr(rows) != repr(problem.ask(command))  # as text, so that NaN equals NaN
    rows += [[]] * (len(problem.leeways) - len(rows))
    with mpmath.workdps(truths.DIGITS):
        opinions = [opinion_of_row(problem, row, rows[row], varies, finding, number)
                    for row in range(len(problem.leeways))]
    return max(opinions, key=lambda opinion: (opinion.confirmed, opinion.error))
