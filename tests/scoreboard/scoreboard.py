"""Runs each installed code under `suite` and `hunt`, and prints the tables of docs/scoreboard.md.

The status is 1 if a run could not be made, or if mpmath does not confirm a finding.
"""
import argparse
import json
import math
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable

from codes import CODES, DRIVERS, Code
from confirm import Opinion, second_opinion

GRADES = ["rounded", "entrywise", "normwise", "inconclusive", "wrong"]


@dataclass(frozen=True)
class Run:
    report: dict[str, Any]
    seconds: float


@dataclass(frozen=True)
class Score:
    name: str
    version: str
    suite: Run
    hunt: Run
    opinions: list[Opinion]


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(arguments: list[str], kept: Path) -> Run:
    start = time.monotonic()
    with kept.open("w") as output:
        status = subprocess.run([*arguments, "--persistent", "--json"], stdout=output).returncode
    if status not in (0, 1):
        raise subprocess.CalledProcessError(status, arguments)
    return Run(json.loads(kept.read_text()), time.monotonic() - start)


def measure(code: Code, version: str, options: argparse.Namespace) -> Score:
    command = code.build(options.folder)
    tested = ["--command", command]
    if code.hamiltonian_only:
        tested += ["--class", "hamiltonian"]
    suite = run([options.program, "suite", options.dataset, *tested],
                options.folder / f"{code.name}-suite.json")
    hunt = run([options.program, "hunt", *tested, "--tries", options.tries],
               options.folder / f"{code.name}-hunt.json")
    opinions = [second_opinion(command, finding) for finding in hunt.report["findings"]]
    return Score(code.name, version, suite, hunt, opinions)


def print_table(heads: list[str], rows: Iterable[list[Any]]) -> None:
    print("| " + " | ".join(heads) + " |")
    print("|---" * len(heads) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print()


def total_row(score: Score) -> list[Any]:
    return [score.name, score.version, *(score.suite.report["grades"][g] for g in GRADES),
            f"{score.suite.seconds:.1f} s", score.hunt.report["tried"], len(score.opinions),
            f"{score.hunt.seconds:.0f} s"]


def family_row(family: str, scores: list[Score]) -> list[Any]:
    grades = [[case["grade"] for case in score.suite.report["cases"] if case["family"] == family]
              for score in scores]
    return [family, max(map(len, grades)), *(of_code.count("wrong") for of_code in grades)]


def finding_rows(score: Score) -> Iterable[list[Any]]:
    for finding, opinion in zip(score.hunt.report["findings"], score.opinions):
        error = f"{opinion.error:.1e}" if math.isfinite(opinion.error) else "∞"
        yield [score.name, f"`{finding['matrix']}`", finding["tau"], opinion.entry, error,
               f"{opinion.condition:.2g}", "yes" if opinion.confirmed else "NO"]


def print_scores(scores: list[Score]) -> None:
    print_table(["Code", "Version", *GRADES, "`suite`", "Problems tried", "Findings", "`hunt`"],
                map(total_row, scores))
    families = sorted({case["family"] for score in scores
                       for case in score.suite.report["cases"]})
    print_table(["Family", "Cases", *(score.name for score in scores)],
                (family_row(family, scores) for family in families))
    print_table(["Code", "F", "τ", "Worst entry", "Error", "Condition", "Confirmed"],
                (row for score in scores for row in finding_rows(score)))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of hamexp")
    parser.add_argument("folder", type=Path, help="for the compiled drivers and each run's JSON")
    parser.add_argument("--codes", nargs="+", choices=CODES, default=list(CODES))
    parser.add_argument("--tries", default="20000", help="of each hunt")
    parser.add_argument("--dataset", default=str(DRIVERS.parent))
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    options.folder.mkdir(parents=True, exist_ok=True)
    scores = []
    complete = True
    for code in (CODES[name] for name in options.codes):
        version = code.version()
        if version is None:
            note(f"Skipped {code.name}, which needs the Debian package {code.package}.")
            continue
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
