//! How a curved element departs from its straight simplex.
//!
//! The equations are solved on the straight simplex. With F the derivative of the map from it, the volume is
//! weighted by j = det F, and a scaled normal n becomes j F⁻ᵀn = n + δ(n).

use std::array::from_fn;

use super::discretization::Discretization;
use crate::Quadrature;
use crate::element::basis::on_face;
use crate::matrix::dot;

/// A mesh keeps j well above this, but a supergrid's stretch may not. Any positive j keeps the energy estimate.
const LEAST_VOLUME: f64 = 0.05;

/// The map of an element at one point.
#[derive(Clone, Copy)]
pub(crate) struct Metric<const D: usize> {
    /// j.
    pub volume: f64,
    /// j F⁻ᵀ − I.
    excess: [[f64; D]; D],
}

impl<const D: usize> Metric<D> {
    fn new(f: [[f64; D]; D]) -> Self {
        let cofactor = |i: usize, k: usize| {
            let at = |a: usize, b: usize| f[(i + a) % D][(k + b) % D];
            match D {
                2 if i == k => at(1, 1),
                2 => -at(1, 1),
                _ => at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1),
            }
        };
        let volume: f64 = (0..D).map(|k| f[0][k] * cofactor(0, k)).sum();
        Self {
            volume: volume.max(LEAST_VOLUME),
            excess: from_fn(|i| from_fn(|k| cofactor(i, k) - f64::from(i == k))),
        }
    }

    /// δ(n).
    pub fn shift(&self, normal: &[f64; D]) -> [f64; D] {
        self.excess.map(|row| dot(&row, normal))
    }

    /// The true gradient of a function that has this one on the straight simplex.
    pub fn gradient(&self, straight: &[f64; D]) -> [f64; D] {
        let shift = self.shift(straight);
        from_fn(|i| (straight[i] + shift[i]) / self.volume)
    }
}

impl<const D: usize> Discretization<D> {
    /// Whether the waves see an element as curved. A PML takes only elements that may as well be straight.
    pub(crate) fn is_curved(&self, element: usize) -> bool {
        self.mesh.is_curved(element) && self.pml(element).is_none()
    }

    pub(crate) fn is_face_curved(&self, element: usize, face: usize) -> bool {
        self.is_curved(element) && self.mesh.is_face_curved(element, face)
    }

    /// The map from the [`simplex`](Self::simplex). In a supergrid, the displacement is added to the stretched one.
    pub(crate) fn metric(&self, element: usize, at: &[f64; 4]) -> Metric<D> {
        if !self.is_curved(element) {
            return Metric::new(from_fn(|i| from_fn(|k| f64::from(i == k))));
        }
        let jacobian = self.mesh.jacobian(element, at);
        let Some(stretch) = self.stretch(element) else {
            return Metric::new(jacobian);
        };
        let (simplex, slopes) = (
            self.mesh.simplex(element),
            stretch.simplex::<D>().barycentric_gradients(),
        );
        let corners = simplex.corners();
        let along_edge = |i: usize, c: usize| {
            let edge: [f64; D] = from_fn(|k| corners[c][k] - corners[0][k]);
            dot(&jacobian[i], &edge) - edge[i]
        };
        let slope = |i, k: usize| {
            (1..=D)
                .map(|c| along_edge(i, c) * slopes[c][k])
                .sum::<f64>()
        };
        Metric::new(from_fn(|i| from_fn(|k| f64::from(i == k) + slope(i, k))))
    }

    /// The map at the points of the WADG rule.
    pub(crate) fn metrics(&self, element: usize) -> impl Iterator<Item = Metric<D>> {
        let points = self.materials.wadg.rule().points();
        points.iter().map(move |at| self.metric(element, at))
    }

    /// The least and the greatest j at those points.
    pub(crate) fn volume_range(&self, element: usize) -> [f64; 2] {
        if !self.is_curved(element) {
            return [1.0; 2];
        }
        let widen = |[a, b]: [f64; 2], own: Metric<D>| [a.min(own.volume), b.max(own.volume)];
        self.metrics(element).fold([f64::INFINITY, 0.0], widen)
    }

    /// The rule of a face's products. Both sides have the same points.
    pub(crate) fn face_rule(&self) -> &Quadrature {
        self.materials.wadg.face_rule()
    }

    /// δ of the straight face's outward unit normal, at the points of that rule; `None` if the face is straight.
    pub(crate) fn normal_shifts(&self, element: usize, face: usize) -> Option<Vec<[f64; D]>> {
        self.is_face_curved(element, face).then(|| {
            let normal = self.simplex(element).outward_normal(face);
            let shift = |at| self.metric(element, &on_face(face, at)).shift(&normal);
            self.face_rule().points().iter().map(shift).collect()
        })
    }
}
