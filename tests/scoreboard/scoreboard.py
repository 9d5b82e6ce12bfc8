"""Runs each installed code under `suite` and `hunt`, and prints the tables of docs/scoreboard.md.

The status is 1 if a run could not be made, or if mpmath does not confirm a finding.
"""
import argparse
import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable

from codes import CODES, DRIVERS, Code, find
from confirm import Opinion, second_opinion

GRADES = ["rounded", "entrywise", "normwise", "inconclusive", "wrong"]
# The matrices are small, so more threads would only add to the processor time.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1",
              "XLA_FLAGS": "--xla_cpu_multi_thread_eigen=false"}
USER_TIME = 11  # its place after the name in /proc/PID/stat; the system time is next


@dataclass(frozen=True)
class Run:
    report: dict[str, Any]
    own_seconds: float  # of processor time, in hamexp
    code_seconds: float


@dataclass(frozen=True)
class Score:
    code: Code
    version: str
    suite: Run
    hunt: Run
    opinions: list[Opinion]


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def own_seconds(process: int) -> float:
    """Waits for its end, and returns its time without its children's, which only Linux tells."""
    stat = Path(f"/proc/{process}/stat")
    if not stat.exists():
        return math.nan
    os.waitid(os.P_PID, process, os.WEXITED | os.WNOWAIT)
    fields = stat.read_text().rpartition(")")[2].split()
    ticks = int(fields[USER_TIME]) + int(fields[USER_TIME + 1])
    return ticks / os.sysconf("SC_CLK_TCK")


def run(arguments: list[str], kept: Path) -> Run:
    before = seconds_of_children()
    with kept.open("w") as output:
        with subprocess.Popen([*arguments, "--persistent", "--json"], stdout=output) as process:
            own = own_seconds(process.pid)
    if process.returncode not in (0, 1):
        raise subprocess.CalledProcessError(process.returncode, arguments)
    total = seconds_of_children() - before
    return Run(json.loads(kept.read_text()), own, total - own)


def measure(code: Code, version: str, options: argparse.Namespace) -> Score:
    command = code.build(options.folder)
    tested = ["--command", command, *code.options()]
    suite = run([options.program, "suite", options.dataset, *tested],
                options.folder / f"{code.name}-suite.json")
    hunt = run([options.program, "hunt", *tested, "--tries", options.tries],
               options.folder / f"{code.name}-hunt.json")
    opinions = [second_opinion(command, finding, code.kind, code.precision)
                for finding in hunt.report["findings"]]
    return Score(code, version, suite, hunt, opinions)


def print_table(heads: list[str], rows: Iterable[list[Any]]) -> None:
    print("| " + " | ".join(heads) + " |")
    print("|---" * len(heads) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print()


def total_row(score: Score) -> list[Any]:
    grades = [score.suite.report["grades"][grade] for grade in GRADES]
    return [score.code.name, score.code.kind, score.version, *grades, len(score.opinions),
            score.hunt.report["tried"], f"{score.hunt.own_seconds:.0f} s",
            f"{score.hunt.code_seconds:.0f} s"]


def family_row(family: str, scores: list[Score]) -> list[Any]:
    grades = [[case["grade"] for case in score.suite.report["cases"] if case["family"] == family]
              for score in scores]
    return [family, max(map(len, grades)), *(of_code.count("wrong") for of_code in grades)]


def finding_rows(score: Score) -> Iterable[list[Any]]:
    for opinion in score.opinions:
        error = f"{opinion.error:.1e}" if math.isfinite(opinion.error) else "∞"
        yield [score.code.name, opinion.problem, opinion.entry, error, f"{opinion.condition:.2g}",
               "yes" if opinion.confirmed else "NO"]


def print_families(scores: list[Score]) -> None:
    families = sorted({case["family"] for score in scores
                       for case in score.suite.report["cases"]})
    print_table(["Family", "Cases", *(score.code.name for score in scores)],
                (family_row(family, scores) for family in families))


def print_scores(scores: list[Score]) -> None:
    print_table(["Code", "Kind", "Version", *GRADES, "Findings", "Problems tried", "In `hunt`",
                 "In the code"], map(total_row, scores))
    for kind in dict.fromkeys(score.code.kind for score in scores):
        print_families([score for score in scores if score.code.kind == kind])
    print_table(["Code", "Problem", "Worst entry", "Error", "Condition", "Confirmed"],
                (row for score in scores for row in finding_rows(score)))


def prefix(text: str) -> Path:
    """A mistyped one must not leave the system's older codes to be run in silence."""
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"{text} is not a folder")
    return Path(text).resolve()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of hamexp")
    parser.add_argument("folder", type=Path, help="for the compiled drivers and each run's JSON")
    parser.add_argument("--codes", nargs="+", choices=CODES, default=list(CODES))
    parser.add_argument("--prefixes", nargs="+", type=prefix, default=[], metavar="FOLDER",
                        help="such as conda environments; each code is taken from the first that"
                             " has it, or else from the system")
    parser.add_argument("--tries", default="20000", help="of each hunt")
    parser.add_argument("--dataset", default=str(DRIVERS.parent))
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    options.folder.mkdir(parents=True, exist_ok=True)
    os.environ.update(ONE_THREAD)
    scores = []
    complete = True
    for name in options.codes:
        found = find(name, options.prefixes)
        if found is None:
            note(f"Skipped {name}, which needs {CODES[name].package}.")
            continue
        code, version = found
        note(f"Running {code.name} {version}.")
        try:
            scores.append(measure(code, version, options))
        except subprocess.CalledProcessError as error:
            note(f"{code.name} is left out: {error}")
            complete = False
    if not scores:
        note("No code was run.")
        return 1
    print_scores(scores)
    confirmed = all(opinion.confirmed for score in scores for opinion in score.opinions)
    if not confirmed:
        note("mpmath does not confirm the findings that are marked NO.")
    return 0 if complete and confirmed else 1


if __name__ == "__main__":
    sys.exit(main())
