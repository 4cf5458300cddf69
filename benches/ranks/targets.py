"""Runs a case on one process and on several ranks, and compares seismograms, memory and time.

Each has one thread, and skips nothing. It fails if a figure misses its target.
"""

import argparse
import csv
import json
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

MOST_DIFFERENCE = 1e-5
MOST_MEMORY_SHARE = 0.55
LEAST_SPEED_UP = 1.6


@dataclass(frozen=True)
class Run:
    samples: list[float]
    seconds: float
    memory_bytes: int


def run(binary: str, case: str, ranks: int) -> Run:
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    options = ["--quiet", "--threads", "1", "--set", "solver.skip_quiet=false"]
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([*launcher, binary, "run", case, "--out", folder, *options], check=True)
        summary = json.loads(Path(folder, "summary.json").read_text())
        _, *rows = csv.reader(Path(folder, "seismograms.csv").read_text().splitlines())
    if summary["ranks"] != ranks:
        sys.exit(f"{ranks} ranks were started, but {summary['ranks']} took part")
    samples = [float(cell) for row in rows for cell in row[1:]]
    return Run(samples, summary["solve_seconds"], summary["peak_memory_bytes"])


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dgwave", help="a binary with the mpi feature")
    parser.add_argument("case")
    parser.add_argument(
        "--timed", action="store_true", help="also time two ranks; needs two idle cores"
    )
    arguments = parser.parse_args()

    one, three = (run(arguments.dgwave, arguments.case, ranks) for ranks in (1, 3))
    difference = math.dist(one.samples, three.samples) / math.hypot(*one.samples)
    share = three.memory_bytes / one.memory_bytes
    print(f"three ranks differ from one process by {difference:.1e} (at most {MOST_DIFFERENCE})")
    print(
        f"the largest of three holds {three.memory_bytes / 1e6:.1f} MB, "
        f"{share:.1%} of one's {one.memory_bytes / 1e6:.1f} MB (under {MOST_MEMORY_SHARE:.0%})"
    )
    met = difference <= MOST_DIFFERENCE and share < MOST_MEMORY_SHARE
    if arguments.timed:
        alone = min(one.seconds, run(arguments.dgwave, arguments.case, 1).seconds)
        paired = min(run(arguments.dgwave, arguments.case, 2).seconds for _ in range(2))
        print(
            f"two ranks take {paired:.2f} s and one {alone:.2f} s, "
            f"a speed-up of {alone / paired:.2f} (at least {LEAST_SPEED_UP})"
        )
        met = met and alone / paired >= LEAST_SPEED_UP
    return met


if __name__ == "__main__":
    sys.exit(not main())
