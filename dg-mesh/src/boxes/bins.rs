//! A grid over a box, of the cubes that its Hilbert curve fills one after another.

use std::array::from_fn;

use super::blueprint::Bounds;
use crate::curve::HilbertCurve;

pub(super) struct Bins<const D: usize> {
    curve: HilbertCurve<D>,
    origin: [f64; D],
    /// A bin is 2 to this power of the curve's cells wide.
    shift: usize,
    counts: [usize; D],
}

impl<const D: usize> Bins<D> {
    /// The coarsest grid with this many bins.
    pub fn new((min, max): Bounds<D>, least: usize) -> Self {
        let curve = HilbertCurve::new((min, max));
        let last = curve.cell(max);
        let counts = |shift: usize| last.map(|cell| (cell >> shift) + 1);
        let enough = |&shift: &usize| counts(shift).iter().product::<usize>() >= least;
        let shift = (0..HilbertCurve::<D>::BITS).rev().find(enough).unwrap_or(0);
        Self {
            counts: counts(shift),
            origin: min,
            curve,
            shift,
        }
    }

    pub fn len(&self) -> usize {
        self.counts.iter().product()
    }

    pub fn of(&self, point: [f64; D]) -> usize {
        let cell = self.curve.cell(point);
        let along = |axis: usize| (cell[axis] >> self.shift).min(self.counts[axis] - 1);
        (0..D)
            .rev()
            .fold(0, |bin, axis| bin * self.counts[axis] + along(axis))
    }

    /// The part that owns each bin, if parts take equal sums of `weights` along the curve.
    pub fn divide(&self, weights: &[u64], parts: u32) -> Vec<u32> {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by_cached_key(|&bin| {
            (self.curve).key_of_cell(self.indices(bin).map(|index| index << self.shift))
        });
        let total = weights.iter().sum::<u64>() as f64;
        let (mut owners, mut before) = (vec![0; self.len()], 0);
        for bin in order {
            let middle = (before as f64 + weights[bin] as f64 / 2.0) / total;
            owners[bin] = ((middle * f64::from(parts)) as u32).min(parts - 1);
            before += weights[bin];
        }
        owners
    }

    /// Also marks the bins that come within `reach` of a marked one along each axis.
    pub fn widened(&self, mut marks: Vec<bool>, reach: [f64; D], periodic: [bool; D]) -> Vec<bool> {
        let mut stride = 1;
        for axis in 0..D {
            // One more for round-off, and for the narrow last bin that a period ends in.
            let steps = (reach[axis] / self.side()).ceil() as usize + 1;
            let (count, laps) = (self.counts[axis], 1 + usize::from(periodic[axis]));
            let given = marks.clone();
            for start in (0..self.len()).filter(|bin| bin / stride % count == 0) {
                for backwards in [false, true] {
                    let mut left = 0;
                    for k in (0..laps * count).map(|k| k % count) {
                        let bin = start + stride * if backwards { count - 1 - k } else { k };
                        left = if given[bin] { steps + 1 } else { left };
                        marks[bin] |= left > 0;
                        left = left.saturating_sub(1);
                    }
                }
            }
            stride *= count;
        }
        marks
    }

    /// The box around the marked bins.
    pub fn bounds_of(&self, marks: &[bool]) -> Bounds<D> {
        let corners = |bin: usize| {
            let (indices, side) = (self.indices(bin), self.side());
            [0, 1].map(|end| from_fn(|i| self.origin[i] + (indices[i] + end) as f64 * side))
        };
        crate::vector::bounds((0..self.len()).filter(|&bin| marks[bin]).flat_map(corners))
    }

    fn side(&self) -> f64 {
        self.curve.cell_width() * (1 << self.shift) as f64
    }

    fn indices(&self, mut bin: usize) -> [usize; D] {
        from_fn(|axis| {
            let index = bin % self.counts[axis];
            bin /= self.counts[axis];
            index
        })
    }
}
