"""A case in Devito: velocity and stress on a staggered grid, leapfrog, float32, one thread.

Only the compiled operator is timed. There is no absorbing layer, since no echo arrives in time.
"""

import time
from typing import Any

import numpy as np
from devito import (
    Buffer,
    Eq,
    Function,
    Grid,
    Operator,
    SparseTimeFunction,
    TimeFunction,
)
from exact import Case, error

SINC_RADIUS = 8
# Keeps float32 fields far from underflow.
FORCE = 1e12


def run(case: Case, spacing: float, dt: float, order: int, repeats: int) -> tuple[float, float]:
    """The error, and the least processor time of the time loop."""
    dimension, axes = case.dimension, range(case.dimension)
    half = int(np.ceil(case.half_width / spacing - 1e-9))
    # The inner loop is a whole number of vectors, and the halos are thin.
    shape = (2 * half + 1,) * (dimension - 1) + (-(-2 * half // 16) * 16,)
    width = max(order // 2, SINC_RADIUS)
    pads = (width,) * (dimension - 1) + (max(width, 16 if dimension == 2 else 8),)
    halo = (max(order, SINC_RADIUS), tuple((pad, pad) for pad in pads))
    # Devito's sinc weights ignore the grid's origin, and round badly for a point right on a node.
    grid = Grid(shape=shape, extent=tuple((n - 1) * spacing for n in shape), dtype=np.float32)
    centre = (np.array(shape) // 2 + 0.001) * spacing
    step, steps = grid.stepping_dim.spacing, int(np.ceil(case.duration / dt))

    def field(name: str) -> Any:
        return TimeFunction(name=name, grid=grid, space_order=halo, time_order=1, save=Buffer(1))

    def material(name: str, value: float) -> Any:
        function = Function(name=name, grid=grid, space_order=halo)
        function.data[:] = value
        return function

    def derivative(f: Any, axis: int, side: int) -> Any:
        x = grid.dimensions[axis]
        return getattr(f, f"d{x.name}")(x0=x + side * x.spacing / 2, fd_order=order)

    def points(name: str, positions: list[list[float]], component: int) -> Any:
        shift = spacing / 2 * (np.eye(dimension)[-1] - np.eye(dimension)[component])
        return SparseTimeFunction(
            name=name,
            grid=grid,
            npoint=len(positions),
            nt=steps,
            interpolation="sinc",
            r=SINC_RADIUS,
            coordinates=centre + np.array(positions) + shift,
        )

    v = [field(f"v{i}") for i in axes]
    stress = {(i, j): field(f"s{i}{j}") for i in axes for j in axes if i <= j}
    buoyancy = material("b", 1 / case.density)
    mu = material("mu", case.density * case.vs**2)
    lame = material("lam", case.density * (case.vp**2 - 2 * case.vs**2))

    equations = []
    for i in axes:
        force = sum(derivative(stress[min(i, j), max(i, j)], j, 1 if i == j else -1) for j in axes)
        equations.append(Eq(v[i].forward, v[i] + step * buoyancy * force))

    source = points("src", [[0.0] * dimension], dimension - 1)
    a = (np.pi * case.frequency * ((np.arange(steps) + 0.5) * dt - case.delay)) ** 2
    source.data[:, 0] = FORCE * (1 - 2 * a) * np.exp(-a) / (case.density * spacing**dimension)
    equations += source.inject(field=v[-1].forward, expr=step * source)

    divergence = sum(derivative(v[i].forward, i, -1) for i in axes)
    for (i, j), s in stress.items():
        if i == j:
            rate = lame * divergence + 2 * mu * derivative(v[i].forward, i, -1)
        else:
            rate = mu * (derivative(v[i].forward, j, 1) + derivative(v[j].forward, i, 1))
        equations.append(Eq(s.forward, s + step * rate))

    receivers = [points(f"rec{i}", case.receivers, i) for i in axes]
    for i in axes:
        equations += receivers[i].interpolate(expr=v[i].forward)

    operator = Operator(equations)
    arguments = operator.arguments(time_m=0, time_M=steps - 1, dt=dt)
    compiled, values = (
        operator.cfunction,
        [arguments[p.name] for p in operator.parameters],
    )
    seconds = np.inf
    for _ in range(repeats):
        for f in [*v, *stress.values()]:
            f.data_with_halo[:] = 0
        started = time.process_time()
        compiled(*values)
        seconds = min(seconds, time.process_time() - started)

    recorded = np.stack([np.array(r.data, float) for r in receivers], -1) / FORCE
    return error(case, (np.arange(steps) + 1.0) * dt, recorded), seconds
