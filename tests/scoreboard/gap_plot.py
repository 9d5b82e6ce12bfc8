"""Draws docs/gap.svg from the JSON that `make scoreboard` leaves: two codes on the same axes.

usage: gap_plot.py FOLDER > gap.svg
"""
import json
import math
import sys
from pathlib import Path
from typing import Any, Iterator

PANELS = {"closed-form": "The closed form", "stable-C": "hamiltonian_exp"}
WIDTH, HEIGHT = 400, 330  # of a panel
LEFT, TOP, BOTTOM = 60, 36, 280  # of its axes


def x_of(gap: float) -> float:
    return LEFT - 20 * math.log10(gap)


def y_of(error: float) -> float:
    """No result stands at the top."""
    return TOP - (BOTTOM - TOP) / 17 * math.log10(min(error, 1))


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f"<text x='{x:.0f}' y='{y:.0f}' text-anchor='{anchor}'>{words}</text>"


def panel(title: str, cases: list[dict[str, Any]]) -> Iterator[str]:
    middle = x_of(1e-8)
    yield text(middle, TOP - 14, f"{title}: the error in norm")
    yield text(middle, BOTTOM + 36, "the gap")
    for decade in range(0, 17, 4):
        x, y = x_of(10 ** -decade), y_of(10 ** -decade)
        yield f"<path d='M{x:.0f} {TOP}V{BOTTOM}M{LEFT} {y:.0f}H{x_of(1e-16):.0f}' stroke='#ddd'/>"
        label = f"1e-{decade}" if decade else "1"
        yield text(x, BOTTOM + 16, label) + text(LEFT - 6, y + 4, label, "end")
    for case in cases:
        if case["family"] == "near-degenerate":
            x = x_of(2 ** -int(case["name"].split("-")[-2]))
            floor = y_of(max(case["condition"], 1) * 2 ** -53)
            colour = "#1f6fd1" if case["outcome"] == "passed" else "#d1361f"
            yield (f"<path d='M{x - 4:.0f} {floor - 4:.0f}h8v8h-8z' fill='none' stroke='#888'/>"
                   f"<circle cx='{x:.0f}' cy='{y_of(case['error'] or 1):.0f}' r='3.5' "
                   f"fill='{colour}'/>")


if __name__ == "__main__":
    print(f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {2 * WIDTH} {HEIGHT}' "
          f"width='{2 * WIDTH}' font-family='sans-serif' font-size='12'>\n"
          "<rect width='100%' height='100%' fill='white'/>")
    for place, (name, title) in enumerate(PANELS.items()):
        report = json.loads((Path(sys.argv[1]) / f"{name}-suite.json").read_text())
        print(f"<g transform='translate({place * WIDTH})'>", *panel(title, report["cases"]), "</g>",
              sep="\n")
    print("</svg>")
