"""Shows what each of the absorbing layer's tuned constants buys.

Usage: vary_layer.py [NAME]... With no name it varies them all, which takes about half an hour.

In a copy of the sources, it halves and doubles one constant at a time, builds the command, and runs the
waveguides of the echo test. It prints their misfits to an endless model, and their cost in element updates.
The layer's stability is not seen here: after changing a constant, run the tests `layer::`.
"""

import csv
import json
import math
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
GUIDES = ROOT / "dgwave/tests/command/layer/guides"
# It is kept, so that a second run builds less.
COPY = ROOT / "target/vary-layer"

# The file of each, in dg-core/src/space/absorbing.
CONSTANTS = {
    "PML_ZONES": "design.rs",
    "PML_GROWTH": "design.rs",
    "SUPERGRID_ZONES": "design.rs",
    "SUPERGRID_GROWTH": "design.rs",
    "LEAST_NODES": "design.rs",
    "SHIFT": "pml.rs",
    "FILTER": "pml.rs",
    "MOST_DECAY": "side.rs",
    "SPONGE": "side.rs",
    "VISCOSITY": "supergrid.rs",
    "RESOLVING_NODES": "supergrid.rs",
}


def scaled(source: str, name: str, factor: float) -> str:
    """The source with each number of a constant multiplied."""
    found = re.search(rf"const {name}: [^=]+= ([^;]+);", source)
    if not found:
        sys.exit(f"there is no constant {name}")
    value = re.sub(r"\d+\.\d+", lambda number: repr(float(number[0]) * factor), found[1])
    return source[: found.start(1)] + value + source[found.end(1) :]


def samples(path: Path) -> list[float]:
    """All the traces of a table whose first column is the time."""
    rows = csv.reader(line for line in path.read_text().splitlines() if not line.startswith("#"))
    return [float(value) for row in list(rows)[1:] for value in row[1:]]


def measure(case: Path) -> str:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(COPY / "target/debug/dgwave"), "run", str(case), "--out", folder]
        if subprocess.run(command, capture_output=True, check=False).returncode != 0:
            return f"{case.stem} fails"
        got, exact = samples(Path(folder, "seismograms.csv")), samples(case.with_suffix(".csv"))
        updates = json.loads(Path(folder, "summary.json").read_text())["element_updates"]
    misfit = math.dist(got, exact) / math.hypot(*exact)
    return f"{case.stem} {100 * misfit:.3f} % for {updates:.2e}"


def report(title: str) -> None:
    subprocess.run(["cargo", "build", "-q", "--target-dir", "target"], cwd=COPY, check=True)
    print(f"{title:24}", *map(measure, sorted(GUIDES.glob("*.toml"))), sep="   ", flush=True)


def main(names: list[str]) -> None:
    if not set(names) <= set(CONSTANTS):
        sys.exit(f"the constants are {', '.join(CONSTANTS)}")
    shutil.copytree(ROOT, COPY, ignore=shutil.ignore_patterns("target", ".git"), dirs_exist_ok=True)
    # An earlier run may have left a changed file that is newer than this copy of it.
    (COPY / "dg-core/src/lib.rs").touch()
    report("as they are")
    for name in names or CONSTANTS:
        path = COPY / "dg-core/src/space/absorbing" / CONSTANTS[name]
        source = path.read_text()
        for factor in (0.5, 2.0):
            path.write_text(scaled(source, name, factor))
            report(f"{name} x {factor}")
        path.write_text(source)


if __name__ == "__main__":
    main(sys.argv[1:])
