"""Models the paper's 3D runs on a cluster, from real partitions and this machine's cost of an update.

It prints the table of docs/performance.md. Planning the larger case needs about 5 GB; MPI is not needed.
"""

import argparse
import json
import math
import subprocess
from pathlib import Path
from typing import Any

PAPER = Path(__file__).resolve().parents[2] / "examples/paper"
CASES = {
    "shale3d": [
        "duration=0.48",
        "mesh.min=[-2000, -2000, -2000]",
        "mesh.max=[2000, 2000, 2000]",
        "mesh.cells=[123, 123, 123]",
    ],
    "reservoir": [
        "duration=3.5",
        "source.wavelet.frequency=20",
        "mesh.size=125",
        "solver.order=3",
    ],
}
RANKS = [64, 512, 4096]
BILLION = 1e9

# Assumed, for one rank of many that share a node's network card.
LATENCY_SECONDS = 2e-6
BYTES_A_SECOND = 0.5e9
# Trips along the tree of ranks in a step, each of two messages a hop: the order to step, two for the
# sources' amplitude, the count of updates, and two for each of the receivers' integrals and values.
TREE_TRIPS = 8


def check(binary: str, name: str) -> dict[str, Any]:
    settings = [*CASES[name], "solver.skip_quiet=false", "output={}"]
    command = [binary, "check", str(PAPER / f"{name}.toml"), "--json", "--threads", "1"]
    command += [
        "--ranks",
        ",".join(map(str, RANKS)),
        *(f"--set={setting}" for setting in settings),
    ]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def row(
    name: str, report: dict[str, Any], part: dict[str, Any], update: float, scale: float
) -> str:
    """`scale` multiplies the elements and the ranks alike. No message is taken to overlap with work."""
    ideal = update * report["element_updates"] / report["steps"] / part["count"]
    ranks = round(scale * part["count"])
    messages = part["stages_in_a_step"] * part["most_neighbors"] + 2 * TREE_TRIPS * math.log2(ranks)
    talking = messages * LATENCY_SECONDS + part["most_bytes_in_a_step"] / BYTES_A_SECOND
    step = ideal / part["balance"] + talking
    cells = [
        name,
        ranks,
        part["most_elements"],
        part["most_cut_faces"],
        part["most_neighbors"],
        f"{part['most_bytes_in_a_step'] / 1e6:.1f} MB",
        f"{part['balance']:.0%}",
        f"{step * report['steps']:.0f} s",
        f"{ideal / step:.0%}",
    ]
    return "| " + " | ".join(map(str, cells)) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dgwave")
    parser.add_argument(
        "--nanoseconds", type=float, help="an update's cost [default: as measured now]"
    )
    arguments = parser.parse_args()

    notes = []
    print(
        "| case | ranks | elements | cut faces | neighbours | sent in a step | balance | time loop | efficiency |"
    )
    print("|---" * 9 + "|")
    for name in CASES:
        report = check(arguments.dgwave, name)
        measured = report["expected_seconds"] / report["element_updates"]
        update = 1e-9 * arguments.nanoseconds if arguments.nanoseconds else measured
        for part in report["ranks"]:
            print(row(name, report, part, update, 1))
        print(
            row(
                f"{name}, 10⁹ elements",
                report,
                report["ranks"][1],
                update,
                BILLION / report["elements"],
            )
        )
        notes.append(
            f"{name}: {report['elements']} elements, {report['steps']} steps, {report['time_levels']} levels, "
            f"{1e9 * update:.0f} ns an update, {report['memory_bytes'] / 1e9:.0f} GB in one process"
        )
    print("", *notes, sep="\n")


if __name__ == "__main__":
    main()
