#!/usr/bin/env python3
"""Times `fl0wer classify` against Konclude on every .ofn and .owx file of a folder.

Prints a Markdown table of whole-process medians and peak memory, with the time of `fl0wer info`
as the floor. Needs Konclude and GNU time: on Debian, `apt-get install konclude time`.
"""
import argparse
import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    megabytes: float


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
    return Run(*map(statistics.median, zip(*results)))


def cells(run: Run | None) -> str:
    return f"{run.seconds:.3f} | {run.megabytes:.0f}" if run else "no answer | "


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--bin", default="target/release/fl0wer")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    arguments = parser.parse_args()
    print("| Ontology | Floor s | fl0wer s | MB | Konclude s | MB | Speed-up |\n|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for path in sorted(p for p in arguments.folder.iterdir() if p.suffix in (".ofn", ".owx")):
            commands = (
                [arguments.bin, "info", str(path)],
                [arguments.bin, "classify", str(path), "-o", f"{scratch}/ours.ofn"],
                ["Konclude", "classification", "-w", str(os.cpu_count()), "-i", str(path), "-o", f"{scratch}/theirs.owx"],
            )
            floor, ours, theirs = (median(each, arguments.runs, arguments.limit, Path(scratch)) for each in commands)
            read = f"{floor.seconds:.3f}" if floor else ""
            ratio = f"{theirs.seconds / ours.seconds:.1f}" if ours and theirs else ""
            print(f"| {path.stem} | {read} | {cells(ours)} | {cells(theirs)} | {ratio} |", flush=True)


if __name__ == "__main__":
    main()
