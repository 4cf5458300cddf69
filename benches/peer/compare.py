"""Runs Devito and dgwave in turn on one core, prints error, time and ratio, and plots error against time.

Usage: compare.py DGWAVE PLOT.png
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path

import exact
import finite_differences
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.ticker import LogLocator

REPEATS = 5
# Devito's cheapest spacing, step and order for each target.
DEVITO = {
    "box2d-1e-2": (9.7, 0.00045, 8),
    "box2d-1e-3": (9.0, 0.000138, 12),
    "box3d-1e-2": (24.2, 0.0013, 12),
}
NO_SKIPPING = "solver.skip_quiet=false"


@dataclass(frozen=True)
class Result:
    error: float
    seconds: float
    setup_seconds: float


def run_dgwave(binary: str, path: Path, case: exact.Case, settings: list[str]) -> Result:
    summaries = []
    with tempfile.TemporaryDirectory() as folder:
        command = [
            binary,
            "run",
            str(path),
            "--out",
            folder,
            "--threads",
            "1",
            "--quiet",
        ]
        for _ in range(REPEATS):
            subprocess.run(
                command + [f"--set={s}" for s in settings],
                check=True,
                stderr=subprocess.PIPE,
            )
            summaries.append(json.loads(Path(folder, "summary.json").read_text()))
        table = np.loadtxt(Path(folder, "seismograms.csv"), delimiter=",", skiprows=1)
    error = exact.error(case, table[:, 0], table[:, 1:].reshape(len(table), -1, case.dimension))
    return Result(
        error,
        *(min(s[key] for s in summaries) for key in ["solve_seconds", "setup_seconds"]),
    )


def run_defaults(binary: str, case: exact.Case) -> Result:
    """The case with no size and no order."""
    lines = case.path.read_text().splitlines()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "defaults.toml")
        path.write_text("\n".join(line for line in lines if not line.startswith(("size", "order"))))
        return run_dgwave(binary, path, case, [])


def main(binary: str, plot: str) -> bool:
    """Whether every error met its target."""
    tuned = tomllib.loads((Path(__file__).parent.parent / "tuned.toml").read_text())
    curves: dict[tuple[str, str], list[tuple[float, float]]] = {}
    accurate = True
    print(f"{'target':11} {'solver':23} {'error':>8} {'seconds':>8} {'/ Devito':>9} {'set-up':>7}")
    for target, settings in tuned.items():
        name, tolerance = target.split("-", 1)
        case = exact.load(name)
        devito = Result(*finite_differences.run(case, *DEVITO[target], REPEATS), np.nan)
        results = {
            "Devito": devito,
            "dgwave": run_dgwave(binary, case.path, case, settings),
            "dgwave, skip_quiet off": run_dgwave(binary, case.path, case, [*settings, NO_SKIPPING]),
        }
        if tolerance == "1e-2":
            results["dgwave, defaults"] = run_defaults(binary, case)
        for solver, result in results.items():
            ratio = result.seconds / devito.seconds
            print(
                f"{target:11} {solver:23} {result.error:8.2e} {result.seconds:8.3f} {ratio:9.2f} {result.setup_seconds:7.3f}"
            )
            curves.setdefault((name, solver), []).append((result.seconds, result.error))
            accurate &= solver == "Devito" or result.error <= float(tolerance)

    figure, panels = plt.subplots(1, 2, figsize=(8, 3.4), sharey=True, layout="constrained")
    for (name, solver), points in curves.items():
        panel = panels[int(name == "box3d")]
        panel.loglog(*zip(*points, strict=True), "o-", label=solver)
        panel.set(title=name, xlabel="seconds on one core")
        panel.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        panel.xaxis.set_major_formatter("{x:g}")
        panel.xaxis.set_minor_formatter("")
        panel.grid(visible=True, which="both", alpha=0.3)
    panels[0].set_ylabel("relative L2 error")
    panels[1].legend(loc="lower left")
    figure.savefig(plot, dpi=90)
    return accurate


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) != 3 else not main(*sys.argv[1:]))
