//! Gives a mesh its bends, reduced wherever an element would fold.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::blend::Blend;
use super::entities::Entity;
use super::geometry::{jacobian, sample_points};
use crate::Mesh;
use crate::bernstein::{lattice, lattice_point};
use crate::displacement::{Displacements, MendedFace};
use crate::vector::{bounds, determinant, distance, norm};

/// A bend is reduced in so many equal steps, the last of which leaves it straight.
const STEPS: u8 = 10;

impl<const D: usize> Mesh<D> {
    /// Keeps each Jacobian above `least` times the straight one's, and notes which of `faces` that moves.
    pub(super) fn with_bends(
        mut self,
        blend: &Blend<D>,
        least: f64,
        faces: &[(usize, usize)],
    ) -> Self {
        let scales = self.safe_scales(blend, least);
        self.displacements = Displacements::new(blend.basis.degree);
        for element in blend.elements() {
            if blend.bends_of(element).any(|(_, i)| scales[i] > 0.0) {
                let coefficients = blend.displacement(element, |i| scales[i]);
                self.displacements.push(element, &coefficients);
            }
        }
        let points = sample_points(D, blend.basis.degree);
        let mended = |&(element, face): &(usize, usize)| {
            blend.bends_of(element).find(|&(_, i)| scales[i] < 1.0)?;
            let lost = blend.displacement(element, |i| 1.0 - scales[i]);
            let entity = Entity::face::<D>(element, face);
            let moved = |point| norm(blend.basis.sum(&lost, &entity.embed(point)));
            let distance = points.iter().map(moved).fold(0.0, f64::max);
            (distance > 0.0).then_some(MendedFace {
                element,
                face,
                distance,
            })
        };
        self.displacements.mended = faces.iter().filter_map(mended).collect();
        self.index = OnceLock::new();
        // A part cannot see the others' curves, and all parts must have the same bounds.
        if self.numbers.is_empty() {
            self.widen_bounds();
        }
        self
    }

    /// The fraction of each bend that is kept. A round treats all elements at once, so their order does not matter.
    fn safe_scales(&self, blend: &Blend<D>, least: f64) -> Vec<f64> {
        let points = sample_points(D + 1, blend.basis.degree);
        let scale = |steps: u8| f64::from(steps) / f64::from(STEPS);
        let mut kept = vec![STEPS; blend.bends.len()];
        let mut suspects = BTreeSet::from_iter(blend.elements());
        while !suspects.is_empty() {
            let folds = |&element: &usize| {
                let coefficients = blend.displacement(element, |i| scale(kept[i]));
                let gradients = self.simplex(element).barycentric_gradients();
                let ratio = |at| determinant(jacobian(&blend.basis, &coefficients, &gradients, at));
                !points.iter().all(|at| ratio(at) >= least)
            };
            let reduced: BTreeSet<usize> = (suspects.into_iter().filter(folds))
                .flat_map(|element| blend.bends_of(element).map(|(_, i)| i))
                .filter(|&i| kept[i] > 0)
                .collect();
            reduced.iter().for_each(|&i| kept[i] -= 1);
            let copies = reduced.iter().flat_map(|&i| &blend.bends[i].copies);
            suspects = copies.map(|entity| entity.element).collect();
        }
        kept.into_iter().map(scale).collect()
    }

    fn widen_bounds(&mut self) {
        // Rounding must not move a flat side.
        let slack = 1e-9 * distance(self.bounds.0, self.bounds.1);
        let beyond = |(min, max): ([f64; D], [f64; D]), x: [f64; D], i: usize| {
            x[i] < min[i] - slack || x[i] > max[i] + slack
        };
        let points = lattice(D, if D == 2 { 240 } else { 24 });
        for element in 0..self.element_count() {
            let reaches_out = |x| (0..D).any(|i| beyond(self.bounds, x, i));
            if !self.is_curved(element) || !self.hull(element).into_iter().any(reaches_out) {
                continue;
            }
            let faces = (0..=D).filter(|&face| self.is_face_curved(element, face));
            let on_faces = faces.flat_map(|face| {
                let entity = Entity::face::<D>(element, face);
                points.iter().map(move |&p| entity.embed(&lattice_point(p)))
            });
            let (min, max) = bounds(on_faces.map(|at| self.point(element, &at)));
            for (x, i) in [min, max]
                .into_iter()
                .flat_map(|x| (0..D).map(move |i| (x, i)))
            {
                if x[i].is_finite() && beyond(self.bounds, x, i) {
                    self.bounds.0[i] = self.bounds.0[i].min(x[i]);
                    self.bounds.1[i] = self.bounds.1[i].max(x[i]);
                }
            }
        }
    }
}
