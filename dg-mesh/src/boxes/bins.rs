//! A grid over a box, of the cubes that its Hilbert curve fills one after another.

use std::array::from_fn;

use super::generator::Bounds;
use crate::HilbertCurve;

pub(super) struct Bins<const D: usize> {
    curve: HilbertCurve<D>,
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
            curve,
            shift,
        }
    }

    pub fn len(&self) -> usize {
        self.counts.iter().product()
    }

    pub fn of(&self, point: [f64; D]) -> usize {
        self.number(self.holding(point))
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

    /// Tells quickly whether a box meets any of the marked bins.
    pub fn finder(&self, marked: impl Fn(usize) -> bool) -> impl Fn(Bounds<D>) -> bool {
        // Each sum counts the marks in the bins that lie no further along any axis.
        let mut sums: Vec<i32> = (0..self.len()).map(|bin| marked(bin).into()).collect();
        let mut stride = 1;
        for count in self.counts {
            for bin in (0..sums.len()).filter(|bin| bin / stride % count > 0) {
                sums[bin] += sums[bin - stride];
            }
            stride *= count;
        }
        move |(min, max)| {
            let [first, last] = [min, max].map(|corner| self.holding(corner));
            let term = |corner: u32| {
                let mut indices = last;
                for axis in (0..D).filter(|axis| corner >> axis & 1 == 1) {
                    indices[axis] = first[axis].checked_sub(1)?;
                }
                Some(sums[self.number(indices)] * (-1i32).pow(corner.count_ones()))
            };
            (0..1 << D).filter_map(term).sum::<i32>() > 0
        }
    }

    /// The indices of the bin nearest to a point.
    fn holding(&self, point: [f64; D]) -> [usize; D] {
        let cell = self.curve.cell(point);
        from_fn(|axis| (cell[axis] >> self.shift).min(self.counts[axis] - 1))
    }

    fn number(&self, indices: [usize; D]) -> usize {
        (0..D)
            .rev()
            .fold(0, |bin, axis| bin * self.counts[axis] + indices[axis])
    }

    fn indices(&self, mut bin: usize) -> [usize; D] {
        from_fn(|axis| {
            let index = bin % self.counts[axis];
            bin /= self.counts[axis];
            index
        })
    }
}
