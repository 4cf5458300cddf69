"""Seeded random models of the kinds that users have: relief, strata, water, rough grids, plates and inclusions."""

import math
import random
from collections.abc import Callable
from itertools import product
from pathlib import Path

KINDS = ["relief", "strata", "sea", "grid", "sea-grid", "plate", "shapes"]

# Density, vp and vs.
Rock = tuple[float, float, float]
Field = Callable[[list[float]], float]
WATER: Rock = (1000.0, 1500.0, 0.0)


class Model:
    """One case. Its size is a few dominant wavelengths of its slowest solid."""

    def __init__(self, seed: int, dimension: int, folder: Path) -> None:
        self.random = random.Random(seed)
        self.kind = KINDS[seed % len(KINDS)]
        self.dimension, self.folder = dimension, folder
        self.frequency = self.between(3, 20)
        self.vs = self.between(500, 1100) if "sea" in self.kind else self.between(300, 2500)
        self.wavelength = self.vs / self.frequency
        self.width = self.wavelength * (
            self.between(5, 11) if dimension == 2 else self.between(2.5, 3.5)
        )
        self.depth = self.width * self.between(0.4, 0.7)
        self.top: Field = lambda _: 0.0
        self.mesh: list[str] = []
        self.materials: list[str] = []
        self.boundary = 'default = "pml", top = "free"'
        # Where no point may lie, and where only pressure is recorded.
        self.in_hole: Callable[[list[float]], bool] = lambda _: False
        self.floor: Field | None = None
        getattr(self, self.kind.replace("-", "_"))()

    def between(self, least: float, most: float) -> float:
        return self.random.uniform(least, most)

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def rock(self, factor: float = 1.0) -> Rock:
        vs = factor * self.vs
        return (
            self.between(1800, 2700),
            max(vs * self.between(1.6, 2.2), 1600.0 * ("sea" in self.kind)),
            vs,
        )

    def waves(self, shortest: float, longest: float, axes: int, squeeze: float = 1.0) -> Field:
        """A random field of variance one. `squeeze` flattens it along the last axis."""
        terms = []
        for _ in range(24):
            direction = [self.random.gauss(0, 1) for _ in range(axes)]
            length = shortest * (longest / shortest) ** self.random.random()
            vector = [math.tau / length * d / math.hypot(*direction) for d in direction]
            vector[:-1] = [k / squeeze for k in vector[:-1]]
            terms.append((vector, self.between(0, math.tau), math.sqrt(length)))
        norm = math.sqrt(sum(term[2] ** 2 for term in terms) / 2)
        return lambda p: (
            sum(a * math.sin(phase + sum(map(math.prod, zip(k, p)))) for k, phase, a in terms)
            / norm
        )

    def surface(self, name: str, mean: float, height: float, shortest: float) -> Field:
        """Writes a wavy surface; in 2D, now and then one of a few straight slopes."""
        axes = self.dimension - 1
        wave = self.waves(shortest, 2 * self.width, axes)
        count = self.random.choice([6, 12, 100, 400, 400]) if axes == 1 else 40
        places = [
            [self.width * i / count for i in index]
            for index in product(range(count + 1), repeat=axes)
        ]
        heights = [mean + height * wave(place) for place in places]
        rows = (" ".join(map(repr, [*place, z])) for place, z in zip(places, heights))
        (self.folder / name).write_text("\n".join(rows))
        if axes == 2:
            return lambda p: mean + height * wave(p)

        def between_samples(p: list[float]) -> float:
            i, share = divmod(min(p[0] / self.width, 0.999999) * count, 1)
            return heights[int(i)] * (1 - share) + heights[int(i) + 1] * share

        return between_samples

    def hills(self) -> None:
        shortest = self.wavelength * self.between(0.7, 3)
        self.top = self.surface(
            "top.txt", 0, min(shortest * self.between(0.05, 0.2), 0.1 * self.depth), shortest
        )
        self.mesh.append('topography = "top.txt"')

    def fill(self, region: object, rock: Rock) -> None:
        keys = f"region = {region!r}, density = {rock[0]}, vp = {rock[1]}, vs = {rock[2]}"
        if rock[2] > 0 and self.chance(0.2):
            keys += f', attenuation = {{ type = "constant-q", q = {self.between(20, 150)} }}'
        if rock[2] > 0 and self.chance(0.2):
            keys += (
                f", epsilon = {self.between(0.1, 0.3)}, delta = 0.05, tilt = {self.between(0, 90)}"
            )
        self.materials.append(f'type = "{"thomsen" if "epsilon" in keys else "isotropic"}", {keys}')

    def gridded(self, rock: Callable[[list[float]], Rock], spacing: float) -> None:
        extents = [self.width] * (self.dimension - 1) + [1.4 * self.depth]
        shape = [int(extent / spacing) + 2 for extent in extents]
        origin = [0.0] * (self.dimension - 1) + [0.4 * self.depth]
        steps = [spacing] * (self.dimension - 1) + [-spacing]
        samples = [
            rock([o + s * i for o, s, i in zip(origin, steps, index)])
            for index in product(*map(range, shape))
        ]
        keys = ['type = "isotropic"']
        for k, name in enumerate(["density", "vp", "vs"]):
            (self.folder / f"{name}.txt").write_text(
                " ".join(f"{sample[k]:.6g}" for sample in samples)
            )
            keys.append(
                f'{name} = {{ file = "{name}.txt", shape = {shape}, origin = {origin}, spacing = {steps} }}'
            )
        self.materials.append(", ".join(keys))

    def rough_rock(self, spacing: float) -> Callable[[list[float]], Rock]:
        base, growth = self.rock(), self.between(0, 1.5) / self.depth
        wave = self.waves(
            self.between(3, 10) * spacing, self.width, self.dimension, self.random.choice([1, 1, 8])
        )
        strength = self.between(0.01, 0.12)

        def rock(p: list[float]) -> Rock:
            factor = (1 + growth * max(-p[-1], 0)) * math.exp(strength * wave(p))
            return (base[0] * factor**0.25, base[1] * factor, base[2] * factor)

        return rock

    def relief(self) -> None:
        self.hills()
        self.fill(1, self.rock())

    def strata(self) -> None:
        if self.chance(0.5):
            self.hills()
        count, interfaces = self.random.randint(1, 3), []
        for i in range(count):
            mean = -self.depth * (i + self.between(0.8, 1.2)) / (count + 1.5)
            if self.chance(0.7):
                # In 2D, layers may pinch out.
                height = self.depth * self.between(0.01, 0.08 if self.dimension == 2 else 0.02)
                self.surface(
                    f"interface{i}.txt", mean, height, self.wavelength * self.between(1, 3)
                )
            interfaces.append(
                f"interface{i}.txt" if (self.folder / f"interface{i}.txt").exists() else mean
            )
        self.mesh.append(f"interfaces = {interfaces}")
        factors = [1.0] + [self.between(1.1, 3) for _ in range(count)]
        for region, factor in enumerate(sorted(factors) if self.chance(0.7) else factors, 1):
            self.fill(region, self.rock(factor))

    def sea_floor(self) -> Field:
        height = self.depth * self.random.choice([0, 0.02, 0.05])
        self.floor = self.surface(
            "floor.txt", -self.depth * self.between(0.2, 0.45), height, 2 * self.wavelength
        )
        return self.floor

    def sea(self) -> None:
        self.sea_floor()
        self.mesh.append('interfaces = ["floor.txt"]')
        self.fill(1, WATER)
        self.fill(2, self.rock())

    def grid(self) -> None:
        if self.chance(0.4):
            self.hills()
        spacing = self.wavelength / (self.between(5, 30) if self.dimension == 2 else 8)
        self.gridded(self.rough_rock(spacing), spacing)

    def sea_grid(self) -> None:
        floor, spacing = (
            self.sea_floor(),
            self.wavelength / (self.between(8, 20) if self.dimension == 2 else 8),
        )
        rock = self.rough_rock(spacing)
        self.gridded(lambda p: WATER if p[-1] > floor(p[:-1]) else rock(p), spacing)

    def plate(self) -> None:
        self.depth = self.wavelength * 10 ** self.between(-1.3, 0.2)
        self.width /= 2
        self.boundary = (
            f'default = "{self.random.choice(["free", "pml"])}", top = "free", bottom = "free"'
        )
        self.fill(1, self.rock())

    def shapes(self) -> None:
        if self.dimension == 3:
            return self.relief()
        self.fill(1, self.rock(1.5))
        size = self.wavelength * self.between(0.1, 0.9)
        x, z = self.width * self.between(0.3, 0.7), -self.depth * self.between(0, 0.5)
        corners = [[x - size, z - size / 2], [x + size, z + size / 2]]
        shape = self.random.choice(
            [
                f'type = "circle", centre = {[x, z]}, radius = {size}',
                f'type = "rectangle", min = {corners[0]}, max = {corners[1]}',
                f'type = "polygon", points = {[*corners, [x - size / 2, z + size]]}',
            ]
        )
        if self.chance(0.4):
            self.mesh.append(f"shape = [{{ {shape}, hole = true }}]")
            self.in_hole = lambda p: max(abs(p[0] - x), abs(p[1] - z)) < 1.01 * size
        else:
            self.mesh.append(f'shape = [{{ {shape}, region = "body" }}]')
            self.fill("body", self.rock(self.random.choice([1, 3])))

    def point(self, near: list[float] | None = None) -> list[float]:
        """Anywhere in the model, and often on or just under its top or the sea floor."""
        while True:
            place = [self.width * self.between(0.03, 0.97) for _ in range(self.dimension - 1)]
            if near:
                place = [x + self.wavelength * self.between(-0.3, 0.3) for x in near[:-1]]
            if not all(0 < x < self.width for x in place):
                continue
            top = self.top(place)
            level = self.floor(place) if self.floor and self.chance(0.5) else top
            below = (
                self.random.choice([0.02, 0.1, 1, 1]) * self.random.random() * (level + self.depth)
            )
            z = near[-1] + self.wavelength * self.between(-0.1, 0.1) if near else level - below
            if -self.depth < z < top - 0.005 * min(
                self.wavelength, self.depth
            ) and not self.in_hole([*place, z]):
                return [*place, z]

    def text(self) -> str:
        source, axes = self.point(), "xz" if self.dimension == 2 else "xyz"
        if (
            self.floor
            and source[-1] > self.floor(source[:-1]) - 0.2 * self.wavelength
            or self.chance(0.2)
        ):
            action = f'type = "moment", moment = {{ {", ".join(f"{a}{a} = 1e9" for a in axes)} }}'
        elif self.chance(0.5):
            action = f'type = "moment", moment = {{ xx = {self.between(-1, 1)}e9, xz = 1e9 }}'
        else:
            action = f'type = "force", force = {[self.between(-1, 1) for _ in axes]}'
        receivers = [self.point() for _ in range(5)] + (
            [self.point(source)] if self.chance(0.3) else []
        )
        farthest = max(math.dist(source, receiver) for receiver in receivers)
        corners = [
            [0.0] * (self.dimension - 1) + [-self.depth],
            [self.width] * (self.dimension - 1) + [0.0],
        ]
        mesh = ", ".join(['type = "box"', f"min = {corners[0]}", f"max = {corners[1]}", *self.mesh])
        wavelet = f'{{ type = "ricker", frequency = {self.frequency} }}'
        return f"""duration = {self.between(3, 6) / self.frequency + farthest / self.vs}
mesh = {{ {mesh} }}
material = [{", ".join(f"{{ {material} }}" for material in self.materials)}]
boundary = {{ {self.boundary} }}
source = [{{ {action}, position = {source}, wavelet = {wavelet} }}]
receiver = [{", ".join(f"{{ position = {receiver} }}" for receiver in receivers)}]
output = {{ interval = {0.05 / self.frequency} }}
"""
