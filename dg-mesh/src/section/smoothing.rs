//! Moves and removes the vertices between the curves, to raise the least inradius and with it the time step.

use super::plane::{Point, between, equivalent_side};
use crate::vector::distance;

/// A vertex whose triangles all have this quality is left alone, which keeps the lattice.
const GOOD: f64 = 0.95;

pub(super) struct Smoother<'a> {
    points: &'a mut [Point],
    fixed: usize,
    sizes: Vec<f64>,
    /// For each vertex, the far side of each of its triangles, anticlockwise. Those on curves have none.
    rings: Vec<Vec<[usize; 2]>>,
}

impl<'a> Smoother<'a> {
    /// The first `fixed` points stay.
    pub fn new(
        points: &'a mut [Point],
        fixed: usize,
        triangles: impl Iterator<Item = [usize; 3]>,
        size: impl Fn(Point) -> f64,
    ) -> Self {
        let mut rings = vec![Vec::new(); points.len()];
        for corners in triangles {
            for i in (0..3).filter(|&i| corners[i] >= fixed) {
                rings[corners[i]].push([corners[(i + 1) % 3], corners[(i + 2) % 3]]);
            }
        }
        Self {
            sizes: points.iter().map(|&p| size(p)).collect(),
            points,
            fixed,
            rings,
        }
    }

    /// The worst of a vertex's triangles, were it at `point`: 1 if equilateral at the size, less if smaller or longer.
    fn quality(&self, vertex: usize, point: Point) -> f64 {
        let of = |&[a, b]: &[usize; 2]| {
            let size = (self.sizes[vertex] + self.sizes[a] + self.sizes[b]) / 3.0;
            let (on_curves, a, b) = (a.max(b) < self.fixed, self.points[a], self.points[b]);
            // No move can mend a short edge on a curve, so its triangle must not spoil the others.
            let possible = if on_curves {
                size.min(1.3 * distance(a, b))
            } else {
                size
            };
            let width = equivalent_side([point, a, b]) / possible;
            width.min((1.29 * size / distance(point, a)).powi(2))
        };
        self.rings[vertex].iter().map(of).fold(f64::MAX, f64::min)
    }

    /// Draws each vertex toward the middle of its neighbours, which spreads a misfit over several rows.
    pub fn relax(&mut self, sweeps: usize) {
        for vertex in (0..sweeps).flat_map(|_| 0..self.rings.len()) {
            let (mut middle, mut total) = (self.points[vertex], 0.0);
            for &[other, _] in &self.rings[vertex] {
                let weight = 1.0 / (self.sizes[vertex] + self.sizes[other]);
                total += weight;
                middle = between(middle, self.points[other], weight / total);
            }
            if distance(middle, self.points[vertex]) > 0.01 * self.sizes[vertex]
                && self.quality(vertex, middle)
                    > self.quality(vertex, self.points[vertex]).min(0.75)
            {
                self.points[vertex] = middle;
            }
        }
    }

    /// Moves each vertex of a poor triangle to where its worst is best, by a pattern search.
    pub fn optimize(&mut self, sweeps: usize) {
        let directions: [_; 7] =
            std::array::from_fn(|i| (i as f64 * std::f64::consts::TAU / 7.0).sin_cos());
        let mut active = vec![true; self.rings.len()];
        for vertex in (0..sweeps).flat_map(|_| 0..self.rings.len()) {
            if !std::mem::take(&mut active[vertex]) {
                continue;
            }
            let start = self.points[vertex];
            let (mut best, mut quality) = (start, self.quality(vertex, start));
            if quality >= GOOD {
                continue;
            }
            for step in [0.1, 0.05, 0.02, 0.01].map(|share| share * self.sizes[vertex]) {
                for (sin, cos) in directions {
                    let trial = [best[0] + step * cos, best[1] + step * sin];
                    let better = self.quality(vertex, trial);
                    if better > quality {
                        (best, quality) = (trial, better);
                    }
                }
            }
            if best != start {
                self.points[vertex] = best;
                self.rings[vertex]
                    .iter()
                    .for_each(|&[other, _]| active[other] = true);
            }
        }
    }

    /// The points, with each crowded pair made one, and without those that have under five triangles and no room.
    pub fn thinned(self) -> Vec<Point> {
        let (mut removed, mut kept) = (
            vec![false; self.points.len()],
            vec![false; self.points.len()],
        );
        for (vertex, ring) in self.rings.iter().enumerate() {
            let point = self.points[vertex];
            if kept[vertex] || self.quality(vertex, point) > 0.85 {
                continue;
            }
            let gap = |other: usize| {
                2.0 * distance(point, self.points[other]) / (self.sizes[vertex] + self.sizes[other])
            };
            let free = ring
                .iter()
                .map(|side| side[0])
                .filter(|&other| !self.rings[other].is_empty() && !kept[other]);
            let twin = free
                .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))
                .filter(|&other| gap(other) < 0.75);
            let cramped = ring.len() < 5 && ring.iter().all(|side| gap(side[0]) < 0.85);
            if let Some(twin) = twin.filter(|_| !cramped) {
                self.points[twin] = between(point, self.points[twin], 0.5);
                self.rings[twin]
                    .iter()
                    .for_each(|side| kept[side[0]] = true);
            }
            if cramped || twin.is_some() {
                removed[vertex] = true;
                ring.iter().for_each(|side| kept[side[0]] = true);
            }
        }
        self.points
            .iter()
            .zip(removed)
            .filter_map(|(&point, removed)| (!removed).then_some(point))
            .collect()
    }
}
