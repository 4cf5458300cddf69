#!/usr/bin/env python3
"""Checks seismograms under smooth 2D relief against the method of fundamental solutions. It needs NumPy and SciPy.

Usage: hills.py CASE.toml SEISMOGRAMS.csv...

The case has one isotropic solid under a free top, a force with a Ricker wavelet, and bare SI numbers. Line forces
above the ground are fitted so that the ground bears no traction, at complex frequencies whose damping hides its ends.
For each file it prints each receiver's relative error at each frequency, and over all of them, in per cent.
"""

import sys
import tomllib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.special import hankel2

Array = NDArray[np.inexact]


class Solid:
    def __init__(self, material: dict[str, float], omega: complex) -> None:
        self.density, self.vp, self.vs = material["density"], material["vp"], material["vs"]
        self.omega = omega

    def green(self, points: Array, sources: Array) -> Array:
        """The displacement [point, source, component, force] in the whole plane."""
        offsets = points[:, None] - sources[None]
        r = np.linalg.norm(offsets, axis=2)
        unit = offsets / r[..., None]
        p0, p2, s0, s2 = (
            (hankel2(n, self.omega * r / c) / c**2)[..., None, None]
            for c in (self.vp, self.vs)
            for n in (0, 2)
        )
        turn = 2 * unit[..., :, None] * unit[..., None, :] - np.eye(2)
        return ((p0 + s0) * np.eye(2) - (p2 - s2) * turn) / (8j * self.density)

    def traction(self, points: Array, normals: Array, sources: Array) -> Array:
        step = 1e-3 * self.vs / abs(self.omega)
        ahead, behind = (
            [self.green(points + h * e, sources) for e in np.eye(2)] for h in (step, -step)
        )
        slope = (np.stack(ahead, -1) - np.stack(behind, -1)) / (2 * step)
        shear = np.einsum("abijk,ak->abij", slope, normals) + np.einsum(
            "abkji,ak->abij", slope, normals
        )
        swell = np.einsum("abkjk,ai->abij", slope, normals)
        return self.density * ((self.vp**2 - 2 * self.vs**2) * swell + self.vs**2 * shear)


def main() -> None:
    np.set_printoptions(suppress=True)
    path = Path(sys.argv[1])
    case = tomllib.loads(path.read_text())
    material, source = case["material"][0], case["source"][0]
    samples = np.loadtxt(path.parent / case["mesh"]["topography"])
    spline, (first, last) = CubicSpline(*samples.T), samples[[0, -1], 0]
    frequency, delay = source["wavelet"]["frequency"], source["wavelet"]["delay"]
    wavelength = material["vs"] / frequency

    def ground(spacing: float) -> tuple[Array, Array]:
        x = np.arange(first - 5 * wavelength, last + 5 * wavelength, spacing * wavelength)
        slope = spline(x.clip(first, last), 1)
        normals = np.stack([-slope, np.ones_like(x)], 1) / np.hypot(slope, 1)[:, None]
        return np.stack([x, spline(x.clip(first, last))], 1), normals

    (points, normals), (below, upwards) = ground(1 / 30), ground(1 / 17)
    forces, origin = below + 0.24 * wavelength * upwards, np.array([source["position"]], float)
    receivers = np.array([own["position"] for own in case["receiver"]], float)
    tables = [np.loadtxt(name, delimiter=",", skiprows=1) for name in sys.argv[2:]]
    times = tables[0][:, 0]
    a = (np.pi * frequency * (times - delay)) ** 2
    errors, total = np.zeros((len(tables), len(receivers))), np.zeros(len(receivers))
    for hertz in frequency * np.arange(0.4, 2.9, 0.35):
        solid = Solid(material, 2 * np.pi * hertz - 7j / times[-1])
        matrix = solid.traction(points, normals, forces).transpose(0, 2, 1, 3)
        load = solid.traction(points, normals, origin)[:, 0] @ source["force"]
        strengths = np.linalg.lstsq(matrix.reshape(load.size, -1), -load.ravel())[0]
        u = np.einsum("abij,bj->ai", solid.green(receivers, forces), strengths.reshape(-1, 2))
        u += solid.green(receivers, origin)[:, 0] @ source["force"]
        transform = np.exp(-1j * solid.omega * times)
        v = 1j * solid.omega * u * (((1 - 2 * a) * np.exp(-a)) @ transform)
        total += np.linalg.norm(v, axis=1) ** 2
        for name, table, own in zip(sys.argv[2:], tables, errors):
            error = np.linalg.norm((transform @ table[:, 1:]).reshape(-1, 2) - v, axis=1)
            own += error**2
            print(f"{hertz:5.1f} Hz {name}", np.round(100 * error / np.linalg.norm(v, axis=1), 3))
    print("A receiver whose waves have not passed by the end of the record cannot be judged.")
    for name, own in zip(sys.argv[2:], errors):
        print(f"     all {name}", np.round(100 * np.sqrt(own / total), 3))


if __name__ == "__main__":
    main()
