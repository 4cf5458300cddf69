"""Finds the coefficients of `Polynomial::upwind_fitted`, after Ketcheson and Ahmadia (2012). It needs SciPy.

Among the polynomials of eight stages and fourth order, it seeks the one that is stable on the largest
copy of an outline. For one size that is a linear program, and the size is found by bisection.
The solver does not rely on the outline: it measures its own eigenvalues against the polynomial.
"""

from math import factorial

import numpy as np
from scipy.optimize import linprog

STAGES, ORDER = 8, 4

# The upper half of the outline of upwind DG spectra, scaled to reach -1. It depends little on the order or the mesh.
REAL = [0, 0, -0.008, -0.035, -0.09, -0.18, -0.3, -0.45, -0.6, -0.84, -0.95, -1]
IMAGINARY = [0, 0.2, 0.27, 0.35, 0.44, 0.51, 0.535, 0.53, 0.48, 0.31, 0.15, 0]

# The unit disc is replaced by the polygon of so many tangents.
TANGENTS = 64


def fit(size: float) -> list[float] | None:
    """The higher coefficients, each over the exponential's, if any are stable on the outline of this size."""
    corners = np.array(REAL) + 1j * np.array(IMAGINARY)
    z = size * np.interp(np.linspace(0, len(corners) - 1, 111), range(len(corners)), corners)
    terms = np.array([z**k / factorial(k) for k in range(STAGES + 1)]).T
    # Tangents are turned with exp(z), so that one touches the disc where the polynomial does.
    turns = np.exp(-2j * np.pi * np.arange(TANGENTS)[:, None] / TANGENTS - 1j * z.imag)
    along = (turns[:, :, None] * terms).real.reshape(-1, STAGES + 1)
    room = 1 - along[:, : ORDER + 1].sum(axis=1)
    found = linprog(np.zeros(STAGES - ORDER), along[:, ORDER + 1 :], room, bounds=(None, None))
    return [float(share) for share in found.x] if found.success else None


def main() -> None:
    stable, unstable = 1.0, 2.0 * STAGES
    while unstable - stable > 1e-4:
        size = (stable + unstable) / 2
        stable, unstable = (size, unstable) if fit(size) else (stable, size)
    print(f"stable up to {stable:.3f}, with", *(f"{share:.6f}" for share in fit(stable) or []))


if __name__ == "__main__":
    main()
