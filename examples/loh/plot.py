"""Plots the LOH runs over their reference traces, and prints the misfits.

Usage: plot.py PICTURE.png RUN_FOLDER...   where each folder is named loh1 or loh3.
The references come from wavenumber integration. It needs NumPy and Matplotlib.
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

RECEIVERS = {"A": "3 km", "B": "5 km", "C": "10 km"}


def main(picture: str, folders: list[Path]) -> None:
    """Draws a row for each run, and a column for each receiver."""
    figure, axes = plt.subplots(
        len(folders),
        3,
        figsize=(11, 3.2 * len(folders)),
        squeeze=False,
        layout="constrained",
    )
    for row, folder in zip(axes, folders):
        reference = Path(__file__).parent / f"{folder.name}-reference.csv"
        got, expected = (
            np.loadtxt(path, delimiter=",", skiprows=1)
            for path in (folder / "seismograms.csv", reference)
        )
        for index, (name, distance) in enumerate(RECEIVERS.items()):
            ours, theirs = (table[:, 1 + 3 * index : 4 + 3 * index] for table in (got, expected))
            misfit = np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)
            print(f"{folder.name} {name}: {misfit:.2%}")
            peak = np.abs(theirs).max()
            offsets = np.array([0.0, -1.6, -3.2])
            panel = row[index]
            wide = panel.plot(got[:, 0], theirs / peak + offsets, color="#f0a860", linewidth=3)
            thin = panel.plot(got[:, 0], ours / peak + offsets, color="#14366b", linewidth=1)
            panel.set_yticks(offsets, ["vx", "vy", "vz"])
            panel.set_xlabel("t (s)")
            panel.set_title(f"LOH.{folder.name[-1]} at {distance}: peak {peak:.2f} m/s", size=10)
            if index == 0:
                panel.legend([thin[0], wide[0]], ["dgwave", "reference"], loc="upper right")
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], [Path(folder) for folder in sys.argv[2:]])
