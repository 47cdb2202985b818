#!/usr/bin/env python3
"""Times `fl0wer classify` against other reasoners on every .ofn and .owx file of a folder.

Prints a Markdown table of whole-process medians and peak memory, with the time of `fl0wer info` as
the floor. Needs Konclude and GNU time: on Debian, `apt-get install konclude time`.
"""
import argparse
import os
import shlex
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from plot import Row, Run, plot

LONG_RUN = 5.0


def measure(command: list[str], limit: float, scratch: Path) -> Run | None:
    """One run, or None if it failed or met the limit."""
    peak = scratch / "peak"
    start = time.perf_counter()
    process = subprocess.Popen(["/usr/bin/time", "-f", "%M", "-o", str(peak), *command],
                               stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
    timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
    timer.start()
    status = process.wait()
    seconds = time.perf_counter() - start
    timer.cancel()
    return Run(seconds, int(peak.read_text().split()[-1]) / 1024) if status == 0 else None


def median(command: list[str], runs: int, limit: float, scratch: Path) -> Run | None:
    results: list[Run] = []
    for _ in range(runs):
        run = measure(command, limit, scratch)
        if run is None:
            return None
        results.append(run)
        if run.seconds > LONG_RUN:
            break
    return Run(*map(statistics.median, zip(*results)))


def cell(run: Run | None) -> str:
    return f"{run.seconds:.3g} s, {run.megabytes:.0f} MB" if run else "no answer"


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--bin", default="target/release/fl0wer")
    parser.add_argument("--peer", action="append", default=[], metavar="NAME=COMMAND",
                        help="a further reasoner; its command may have {input} and {output}")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="also draw the times")
    parser.add_argument("--runs", type=int, default=3, help=f"a run of over {LONG_RUN:.0f} s is not repeated")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    return parser.parse_args()


def main() -> None:
    arguments = options()
    commands = {
        "Floor": f"{shlex.quote(arguments.bin)} info {{input}}",
        "fl0wer": f"{shlex.quote(arguments.bin)} classify {{input}} -o {{output}}.ofn",
        "Konclude": f"Konclude classification -w {os.cpu_count()} -i {{input}} -o {{output}}.owx",
        **dict(peer.split("=", 1) for peer in arguments.peer),
    }
    print(f"| Ontology | {' | '.join(commands)} |\n|---|{'--:|' * len(commands)}")
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as scratch:
        for path in sorted(p for p in arguments.folder.iterdir() if p.suffix in (".ofn", ".owx")):
            runs: dict[str, Run | None] = {}
            for name, command in commands.items():
                words = [word.format(input=path, output=f"{scratch}/answer") for word in shlex.split(command)]
                runs[name] = median(words, arguments.runs, arguments.limit, Path(scratch))
            rows.append(Row(path.stem, runs))
            print(f"| {path.stem} | {' | '.join(map(cell, runs.values()))} |", flush=True)
    if arguments.plot:
        arguments.plot.write_text(plot(rows, arguments.limit))


if __name__ == "__main__":
    main()
