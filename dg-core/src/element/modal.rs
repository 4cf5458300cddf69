//! The orthonormal basis of one dimension and order.

use super::basis;
use super::basis::{Mode, on_face};
use super::quadrature::Quadrature;
use crate::Matrix;

/// Polynomials that are orthonormal in the mean over a simplex. The tuned solver stores fields in these.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    pub dimension: usize,
    pub order: usize,
    pub modes: Vec<Mode>,
}

impl Basis {
    pub fn new(dimension: usize, order: usize) -> Self {
        Self {
            dimension,
            order,
            modes: basis::modes(dimension, order),
        }
    }

    pub fn len(&self) -> usize {
        self.modes.len()
    }

    /// Every basis function at a point.
    pub fn values(&self, barycentric: &[f64; 4]) -> Vec<f64> {
        basis::values(self.dimension, &self.modes, barycentric)
    }

    /// Every basis function's derivative, where the barycentric coordinates change at these rates.
    pub fn derivatives(&self, barycentric: &[f64; 4], rates: &[f64; 4]) -> Vec<f64> {
        let derivative =
            |&mode| crate::matrix::dot(&basis::jet(self.dimension, mode, barycentric)[1..], rates);
        self.modes.iter().map(derivative).collect()
    }

    /// The matrix from modes to values at these points.
    pub fn interpolation(&self, points: &[[f64; 4]]) -> Matrix {
        let rows: Vec<_> = points.iter().map(|point| self.values(point)).collect();
        Matrix::from_fn(points.len(), self.len(), |i, j| rows[i][j])
    }

    /// The matrix from values at a rule's points to the modes of their L² projection.
    pub fn projection(&self, rule: &Quadrature) -> Matrix {
        let values = self.interpolation(rule.points());
        Matrix::from_fn(self.len(), values.rows(), |mode, point| {
            rule.weights()[point] * values[(point, mode)]
        })
    }

    /// The matrix from modes to the modes of their trace on a face.
    pub fn trace(&self, face: usize) -> Matrix {
        let rule = Quadrature::new(self.dimension - 1, 2 * self.order);
        let modes = basis::face_modes(self.dimension, self.order);
        let face_basis = Self {
            dimension: self.dimension - 1,
            order: self.order,
            modes,
        };
        let points: Vec<_> = rule
            .points()
            .iter()
            .map(|point| on_face(face, point))
            .collect();
        &face_basis.projection(&rule) * &self.interpolation(&points)
    }
}
