//! The whole field at one time.

use rayon::prelude::*;

use super::engine::FieldView;
use crate::matrix::dot;
use crate::nodal::{accurate_rule, sample};
use crate::reference::Basis;
use crate::{Discretization, Error, Field, Matrix};

/// A view of a solver's fields, in SI units.
#[derive(Clone, Copy)]
pub struct Wavefield<'a, const D: usize> {
    pub(super) discretization: &'a Discretization<D>,
    pub(super) basis: &'a Basis,
    pub(super) engine: &'a dyn FieldView,
    pub(super) time: f64,
}

impl<const D: usize> Wavefield<'_, D> {
    /// The time.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// Names the elements that are about to be read, in about ascending order. Across ranks, reading
    /// them then fetches no others. It never changes a value.
    pub fn will_read(&self, elements: impl IntoIterator<Item = usize>) {
        self.engine.will_read(&mut elements.into_iter());
    }

    /// All the fields at a point; `None` outside the mesh.
    pub fn at(&self, position: [f64; D]) -> Option<Vec<f64>> {
        let locations = self.discretization.locate(position, None).ok()?;
        let mut fields = vec![0.0; self.discretization.fields(locations[0].element)];
        for at in locations {
            for (sum, value) in fields.iter_mut().zip(
                self.modes(at.element)
                    .apply(&self.basis.values(&at.barycentric)),
            ) {
                *sum += at.weight * value;
            }
        }
        Some(fields)
    }

    /// One field at points of an element, given in barycentric coordinates. A memory variable
    /// that the element lacks is zero.
    pub fn evaluate(&self, element: usize, points: &[[f64; 4]], field: Field) -> Vec<f64> {
        let (modes, row) = (
            self.modes(element),
            field.index(self.discretization.material(element).velocities()),
        );
        points
            .iter()
            .map(|point| {
                if row < modes.rows() {
                    dot(modes.row(row), &self.basis.values(point))
                } else {
                    0.0
                }
            })
            .collect()
    }

    /// All the fields at points of an element, with a row for each field and a column for each point.
    pub fn evaluate_all(&self, element: usize, points: &[[f64; 4]]) -> Matrix {
        &self.modes(element) * &self.basis.interpolation(points).transpose()
    }

    /// The energy, ½∫ σᵀQ_s⁻¹σ + vᵀρv.
    pub fn energy(&self) -> f64 {
        self.energy_and_peak().0
    }

    /// The L² norm of each velocity and stress, less what `exact` gives at each point.
    pub fn l2_errors(
        &self,
        exact: impl Fn([f64; D]) -> Vec<f64> + Sync,
    ) -> Result<Vec<f64>, Error> {
        let (mesh, material, rule) = (
            self.discretization.mesh(),
            self.discretization.material(0),
            accurate_rule(self.discretization),
        );
        let (interpolation, count) = (
            self.basis.interpolation(rule.points()).transpose(),
            material.velocities() + material.stresses(),
        );
        let squares = |element: usize| -> Result<Vec<f64>, Error> {
            let errors = &(&self.modes(element) * &interpolation)
                - &sample(self.discretization, element, &rule, &exact)?;
            let mean = |field: usize| {
                errors
                    .row(field)
                    .iter()
                    .zip(rule.weights())
                    .map(|(error, weight)| weight * error * error)
                    .sum::<f64>()
            };
            Ok((0..count)
                .map(|field| mesh.simplex(element).measure() * mean(field))
                .collect())
        };
        let elements = (0..mesh.element_count())
            .into_par_iter()
            .map(squares)
            .collect::<Result<Vec<_>, _>>()?;
        Ok((0..count)
            .map(|field| {
                elements
                    .iter()
                    .map(|squares| squares[field])
                    .sum::<f64>()
                    .sqrt()
            })
            .collect())
    }

    /// The energy, and the element that holds the most.
    pub(super) fn energy_and_peak(&self) -> (f64, usize) {
        let weights = |element: usize| {
            (
                self.discretization.mesh().simplex(element).measure(),
                self.discretization.material(element),
            )
        };
        self.engine.energy(self.time, &weights)
    }

    /// An element's physical fields.
    fn modes(&self, element: usize) -> Matrix {
        let (unknowns, fields) = (self.unknowns(element), self.discretization.fields(element));
        if unknowns.rows() == fields {
            unknowns
        } else {
            unknowns.block(0, 0, fields, unknowns.columns())
        }
    }

    /// Those, and the ones that an absorbing layer adds.
    pub(super) fn unknowns(&self, element: usize) -> Matrix {
        self.engine.modes(element).unwrap_or_else(|| {
            Matrix::zeros(self.discretization.unknowns(element), self.basis.len())
        })
    }
}
