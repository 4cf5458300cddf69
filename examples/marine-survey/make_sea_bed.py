"""Writes the sea floor, the grids below it and the nodes on it, beside this script."""

from collections.abc import Callable, Iterable
from math import exp, tanh
from pathlib import Path

XS = range(0, 4_001, 50)
ZS = range(0, -1_601, -25)


def sea_floor(x: float) -> float:
    return -350 - 100 * tanh((x - 2_000) / 700)


def vp(x: float, z: float) -> float:
    """Compacting sediment with a pocket of gas, over a folded limestone."""
    sediment = 1_900 + 0.9 * max(0.0, sea_floor(x) - z)
    gas = 450 * exp(-(((x - 2_200) / 350) ** 4) - ((z + 800) / 60) ** 2)
    limestone = -1_250 + 250 * exp(-(((x - 2_200) / 800) ** 2))
    share = 0.5 + 0.5 * tanh((limestone - z) / 15)
    return (1 - share) * (sediment - gas) + share * 4_200


def write(name: str, lines: Iterable[str]) -> None:
    Path(__file__).with_name(name).write_text("".join(line + "\n" for line in lines))


def write_grid(name: str, value: Callable[[float, float], float]) -> None:
    write(name, (" ".join(f"{value(x, z):.0f}" for z in ZS) for x in XS))


write_grid("vp.txt", vp)
# The relation of Gardner, Gardner and Gregory (1974).
write_grid("density.txt", lambda x, z: 310 * vp(x, z) ** 0.25)
write("sea-floor.txt", ["x z", *(f"{x} {sea_floor(x):.1f}" for x in XS)])
nodes = (f"OBN{x // 1_000},{x},{sea_floor(x) - 1:.1f}" for x in (1_000, 2_000, 3_000))
write("nodes.csv", ["name,x,z", *nodes])
