#!/usr/bin/env python3
"""Runs random realistic cases with their defaults, and again far more accurately, and compares the two.

It fails unless 95 % of the cases are within their accuracy, and none is over three times it without a warning.
"""

import argparse
import csv
import json
import math
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from models import Model

Traces = dict[str, list[float]]


def run(
    dgwave: str, case: Path, accuracy: float, settings: list[str]
) -> tuple[Traces, dict[str, Any]]:
    """Each receiver's components, one after another, and the run's summary."""
    out = case.parent / f"{accuracy:g}"
    keys = [part for key in [f"solver.accuracy={accuracy}", *settings] for part in ("--set", key)]
    command = [dgwave, "run", str(case), "--out", str(out), "--quiet", "--threads", "1", *keys]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(done.stderr.strip())
    with (out / "seismograms.csv").open() as file:
        columns = list(zip(*csv.reader(file)))
    traces: Traces = defaultdict(list)
    for name, *values in columns[1:]:
        traces[name.split(".")[0]].extend(map(float, values))
    return traces, json.loads((out / "summary.json").read_text())


def try_case(seed: int, folder: Path, options: argparse.Namespace) -> tuple[float, bool]:
    """The worst receiver's error, and whether there was a warning."""
    folder.mkdir(parents=True, exist_ok=True)
    model, case = Model(seed, options.dimension, folder), folder / "case.toml"
    case.write_text(model.text())
    try:
        traces, summary = run(options.dgwave, case, options.accuracy, options.set)
        better, finer = run(options.dgwave, case, max(options.accuracy / options.finer, 1e-4), [])
    except RuntimeError as failure:
        print(f"{seed:4} {model.kind:9} failed: {failure}", flush=True)
        return math.inf, False
    error = max(math.dist(traces[name], own) / math.hypot(*own) for name, own in better.items())
    seconds = [own["setup_seconds"] + own["solve_seconds"] for own in (summary, finer)]
    print(
        f"{seed:4} {model.kind:9} {100 * error:7.3f} % {summary['elements']:6} elements,",
        f"{seconds[0]:.1f} s and {seconds[1]:.1f} s",
        *summary["warnings"],
        flush=True,
    )
    return error, bool(summary["warnings"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dgwave", help="the command")
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="the number of cases")
    parser.add_argument("--dimension", type=int, choices=[2, 3], default=2)
    parser.add_argument("--accuracy", type=float, default=0.01)
    parser.add_argument(
        "--finer", type=float, default=20, help="how many times more accurate the second run is"
    )
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="for the first run only"
    )
    parser.add_argument(
        "--keep", type=Path, help="a folder in which to leave the cases and their results"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.keep or Path(temporary)
        seeds = range(options.first, options.first + options.count)
        results = [try_case(seed, folder / str(seed), options) for seed in seeds]
    within = sum(error <= options.accuracy for error, _ in results)
    silent = max((error for error, warned in results if not warned), default=0.0)
    errors = sorted(error for error, _ in results)
    print(
        f"{within} of {len(results)} within {100 * options.accuracy:g} %; median {100 * errors[len(errors) // 2]:.2g} %;",
        f"{sum(warned for _, warned in results)} warned; the worst without a warning {100 * silent:.2g} %",
    )
    return int(within < 0.95 * len(results) or silent > 3 * options.accuracy)


if __name__ == "__main__":
    sys.exit(main())
