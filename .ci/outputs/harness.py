"""Runs the binary that $DGWAVE names, and reads its CSV files."""

import csv
import os
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
CASES = Path(__file__).resolve().parent
AWKWARD_NAMES = ["<b>C", "=1+1", "a,b", "../x"]


def command(case: Path, out: Path, settings: Sequence[str] = ()) -> list[str]:
    words = [os.environ["DGWAVE"], "run", str(case), "--out", str(out)]
    return words + [word for setting in settings for word in ("--set", setting)]


def run(case: str, out: Path, *settings: str) -> Path:
    """Runs a case of this folder to its end."""
    words = command(CASES / case, out, settings)
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return out


def rows(path: Path) -> list[list[str]]:
    """A table, without the apostrophes that keep names from being formulas."""
    with path.open(newline="", encoding="utf-8") as file:
        return [[cell.removeprefix("'") for cell in row] for row in csv.reader(file)]


def columns(out: Path) -> dict[str, Array]:
    header, *body = rows(out / "seismograms.csv")
    return dict(zip(header, np.array(body, dtype=float).T, strict=True))


def main(*checks: Callable[[Path], None]) -> None:
    """Gives each check an empty folder."""
    failed = 0
    for check in checks:
        with tempfile.TemporaryDirectory() as folder:
            try:
                check(Path(folder))
                print(f"ok      {check.__name__}", flush=True)
            except AssertionError:
                traceback.print_exc()
                print(f"FAILED  {check.__name__}", flush=True)
                failed += 1
    print(f"{len(checks) - failed} passed, {failed} failed")
    sys.exit(failed > 0)
