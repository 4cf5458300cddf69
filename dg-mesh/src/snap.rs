//! Moves vertices up or down onto the surfaces that they stand for.

use std::sync::OnceLock;

use crate::vector::bounds;
use crate::{Mesh, Simplex};

/// The rounds of averaging by which the other vertices follow.
const SWEEPS: usize = 6;

/// An element keeps this share of its measure.
const LEAST_SHARE: f64 = 0.35;

/// An element whose inradius is under this share of its diameter keeps nearly all of its measure.
const FLAT: f64 = 0.02;

impl<const D: usize> Mesh<D> {
    /// This straight mesh with each vertex that has a height moved to it, and those around them along.
    ///
    /// A vertex goes only part of the way if it would flatten an element.
    #[doc(hidden)]
    pub fn snapped(mut self, heights: &[Option<f64>]) -> Self {
        // By class, so that periodic images move together.
        let mut pinned = vec![None; self.vertices.len()];
        for (vertex, height) in (0..).zip(heights) {
            let shift = height.map(|z| z - self.vertices[vertex as usize][D - 1]);
            pinned[self.class(vertex)] = pinned[self.class(vertex)].or(shift);
        }
        let mut shifts = self.spread(&pinned);
        for round in 0.. {
            let flattened: Vec<usize> = (0..self.element_count())
                .filter(|&element| self.is_flattened(element, &shifts))
                .flat_map(|element| self.element(element).iter().map(|&v| self.class(v)))
                .collect();
            if flattened.is_empty() {
                break;
            }
            let (before, factor) = (shifts.clone(), if round < 12 { 0.7 } else { 0.0 });
            (flattened.into_iter()).for_each(|class| shifts[class] = factor * before[class]);
        }
        for vertex in 0..self.vertices.len() {
            self.vertices[vertex][D - 1] += shifts[self.class(vertex as u32)];
        }
        self.bounds = bounds(self.corners.iter().map(|&v| self.vertices[v as usize]));
        self.index = OnceLock::new();
        self
    }

    /// This mesh with other numbers for its regions.
    #[doc(hidden)]
    pub fn with_regions(mut self, renumber: impl Fn(u32) -> u32) -> Self {
        (self.regions.iter_mut()).for_each(|region| *region = renumber(*region));
        self
    }

    fn spread(&self, pinned: &[Option<f64>]) -> Vec<f64> {
        let mut shifts: Vec<f64> = pinned.iter().map(|own| own.unwrap_or(0.0)).collect();
        for _ in 0..SWEEPS {
            let mut sums = vec![[0.0; 2]; shifts.len()];
            for corners in self.corners.chunks_exact(D + 1) {
                let total: f64 = corners.iter().map(|&v| shifts[self.class(v)]).sum();
                // Small elements are the stiffer, since they have the less room.
                let weight = Simplex::from_fn(|i| self.vertices[corners[i] as usize])
                    .inradius()
                    .recip();
                for class in corners.iter().map(|&v| self.class(v)) {
                    sums[class][0] += weight * (total - shifts[class]) / D as f64;
                    sums[class][1] += weight;
                }
            }
            for ((shift, [sum, weight]), pinned) in shifts.iter_mut().zip(sums).zip(pinned) {
                *shift = pinned.unwrap_or(if weight > 0.0 { sum / weight } else { 0.0 });
            }
        }
        shifts
    }

    fn is_flattened(&self, element: usize, shifts: &[f64]) -> bool {
        let (before, corners) = (self.simplex(element), self.element(element));
        let after = Simplex::from_fn(|i| {
            let mut corner = before.corners()[i];
            corner[D - 1] += shifts[self.class(corners[i])];
            corner
        });
        let share = after.determinant() / before.determinant();
        share < LEAST_SHARE || share < 0.8 && after.inradius() < FLAT * after.diameter()
    }
}
