"""Draws the times of several reasoners as dots on a logarithmic scale, in SVG."""
import math
from html import escape
from typing import NamedTuple

COLOURS = ["#999999", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"]
LEFT, TOP, DECADE, LINE = 140, 56, 130, 16
SHORTEST = 0.001


class Run(NamedTuple):
    seconds: float
    megabytes: float


class Row(NamedTuple):
    ontology: str
    runs: dict[str, Run | None]


def across(seconds: float) -> float:
    return LEFT + DECADE * math.log10(max(seconds, SHORTEST) / SHORTEST)


def dot(x: float, y: float, colour: str, filled: bool = True) -> str:
    return f'<circle cx="{x:.0f}" cy="{y}" r="4" stroke="{colour}" fill="{colour if filled else "none"}"/>'


def text(x: float, y: float, anchor: str, content: str) -> str:
    return f'<text x="{x:.0f}" y="{y + 4}" text-anchor="{anchor}">{escape(content)}</text>'


def plot(rows: list[Row], limit: float) -> str:
    """A run with no answer is a ring at the limit."""
    width, height = across(limit) + 30, TOP + LINE * len(rows)
    shapes = ['<rect width="100%" height="100%" fill="white"/>']
    for place, (name, colour) in enumerate(zip(rows[0].runs, COLOURS)):
        shapes += [dot(LEFT + 90 * place, 12, colour), text(LEFT + 90 * place + 8, 12, "start", name)]
    for tick in (10.0**power for power in range(-3, math.floor(math.log10(limit)) + 1)):
        shapes += [f'<path d="M{across(tick):.0f} {TOP - 10}V{height}" stroke="#ccc"/>',
                   text(across(tick), TOP - 20, "middle", f"{tick:g} s")]
    for place, row in enumerate(sorted(rows, key=lambda row: row.runs["fl0wer"] or Run(limit, 0))):
        y = TOP + LINE * place
        shapes += [f'<path d="M{LEFT} {y}H{across(limit):.0f}" stroke="#eee"/>', text(LEFT - 10, y, "end", row.ontology)]
        shapes += [dot(across(run.seconds if run else limit), y, colour, run is not None)
                   for run, colour in zip(row.runs.values(), COLOURS)]
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" font-family="sans-serif" font-size="12">'
    return "\n".join([head, *shapes, "</svg>\n"])
