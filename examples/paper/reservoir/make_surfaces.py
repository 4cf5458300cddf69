"""Writes the reservoir's topography and horizons as ESRI ASCII grids, beside this script."""

from collections.abc import Callable
from math import exp, pi, sin
from pathlib import Path

CELL = 600
COLUMNS, ROWS = 39, 30  # 22.8 by 17.4 km


def throw(x: float, y: float) -> float:
    """0 on the footwall and 1 on the hanging wall of a fault that strikes north-north-east."""
    across = x - 13_500 - 0.25 * (y - 8_700)
    return min(1.0, max(0.0, 0.5 + across / 1_200))


def dome(x: float, y: float) -> float:
    return exp(-(((x - 9_500) / 5_000) ** 2) - ((y - 8_700) / 4_500) ** 2)


def topography(x: float, y: float) -> float:
    hills = sin(2 * pi * x / 7_600) * sin(2 * pi * y / 8_700 + 1)
    return 250 + 170 * hills + 80 * sin(2 * pi * (x + y) / 12_000)


def write(name: str, height: Callable[[float, float], float]) -> None:
    header = f"ncols {COLUMNS}\nnrows {ROWS}\nxllcenter 0\nyllcenter 0\ncellsize {CELL}\n"
    rows = (
        " ".join(f"{height(i * CELL, j * CELL):.0f}" for i in range(COLUMNS))
        for j in reversed(range(ROWS))
    )
    Path(__file__).with_name(name).write_text(header + "\n".join(rows) + "\n")


write("topography.asc", topography)
write("seal.asc", lambda x, y: -1_600 + 300 * dome(x, y) - 150 * throw(x, y))
write("reservoir.asc", lambda x, y: -3_200 + 600 * dome(x, y) - 500 * throw(x, y))
write("basement.asc", lambda x, y: -4_700 + 700 * dome(x, y) - 800 * throw(x, y))
