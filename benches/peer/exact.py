"""The benchmark's two cases, and their exact seismograms: a vertical force in an unbounded solid."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.special import hankel2

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Case:
    """What both solvers need of a case file."""

    path: Path
    dimension: int
    half_width: float
    duration: float
    density: float
    vp: float
    vs: float
    frequency: float
    delay: float
    receivers: list[list[float]]


def load(name: str) -> Case:
    path = Path(__file__).with_name(f"{name}.toml")
    case = tomllib.loads(path.read_text())
    rock, wavelet = case["material"][0], case["source"][0]["wavelet"]
    return Case(
        path=path,
        dimension=len(case["mesh"]["max"]),
        half_width=case["mesh"]["max"][0],
        duration=case["duration"],
        density=rock["density"],
        vp=rock["vp"],
        vs=rock["vs"],
        frequency=wavelet["frequency"],
        delay=wavelet["delay"],
        receivers=[receiver["position"] for receiver in case["receiver"]],
    )


def green(case: Case, position: list[float], omega: Array) -> NDArray[np.complex128]:
    """The displacement's spectrum, by component and frequency, for fields that go as exp(iωt)."""
    r = np.linalg.norm(position)
    towards, force = np.array(position) / r, np.eye(case.dimension)[-1]

    def scalar(k: Array) -> tuple[NDArray[np.complex128], ...]:
        """The scalar Green's function, and its first two derivatives in r."""
        if case.dimension == 2:
            g, slope = -0.25j * hankel2(0, k * r), 0.25j * k * hankel2(1, k * r)
        else:
            g = np.exp(-1j * k * r) / (4 * np.pi * r)
            slope = -(1j * k + 1 / r) * g
        return g, slope, -k * k * g - (case.dimension - 1) * slope / r

    s, p = scalar(omega / case.vs), scalar(omega / case.vp)
    radial = towards * towards[-1]
    total = (
        np.outer(force, (omega / case.vs) ** 2 * s[0])
        + np.outer(radial, s[2] - p[2])
        + np.outer(force - radial, (s[1] - p[1]) / r)
    )
    return total / (case.density * omega**2)


def velocities(case: Case, times: Array) -> Array:
    """By time, receiver and component."""
    period = 4.0
    omega = 2 * np.pi / period * np.arange(1.0, 5.5 * case.frequency * period)
    a = (np.pi * case.frequency) ** 2
    ricker = np.sqrt(np.pi) * omega**2 / (2 * a**1.5) * np.exp(-(omega**2) / (4 * a))
    spectra = np.array([green(case, x, omega) for x in case.receivers]) * 1j * omega * ricker
    phases = np.exp(1j * np.outer(times - case.delay, omega))
    return np.einsum("tw,rcw->trc", phases, spectra, optimize=True).real * 2 / period


def error(case: Case, times: Array, computed: Array) -> float:
    """The relative L2 error of all receivers together."""
    kept = times <= case.duration + 1e-9
    expected = velocities(case, times[kept])
    return float(np.linalg.norm(computed[kept] - expected) / np.linalg.norm(expected))
