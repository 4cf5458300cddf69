//! The whole field at one time.

use rayon::prelude::*;

use crate::element::modal::Basis;
use crate::engine::seam::{FieldView, Unknowns};
use crate::matrix::dot;
use crate::shot::horizon::Known;
use crate::space::nodal::{accurate_rule, sample};
use crate::{Discretization, Error, Field, Matrix};

/// A view of a solver's fields, in SI units. Elements are numbered as in the whole mesh.
///
/// A solver that [skips](crate::SolverBuilder::skip_quiet) elements lets go of the field where no receiver
/// can hear it any more. There the field is unknown, and reads as `None`, an error or NaN.
#[derive(Clone, Copy)]
pub struct Wavefield<'a, const D: usize> {
    pub(super) discretization: &'a Discretization<D>,
    pub(super) basis: &'a Basis,
    pub(super) engine: &'a dyn FieldView,
    pub(super) time: f64,
    pub(super) known: Known<'a>,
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

    /// All the fields at a point; `None` outside the mesh, and where they are unknown.
    pub fn at(&self, position: [f64; D]) -> Option<Vec<f64>> {
        let near = match self.discretization.blueprint() {
            Some(whole) => &self
                .discretization
                .on(whole.meeting(position, position))
                .ok()?,
            None => self.discretization,
        };
        let locations = near.locate(position, None).ok()?;
        let mut fields = vec![0.0; near.fields(locations[0].element)];
        for at in locations {
            let number = near.mesh().number(at.element);
            if !self.known.has(self.discretization, number) {
                return None;
            }
            let modes = self.modes(number);
            for (sum, value) in fields
                .iter_mut()
                .zip(modes.apply(&self.basis.values(&at.barycentric)))
            {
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
            field.index(self.discretization.material(0).velocities()),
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
        if self.known.is_all() {
            self.energy_and_peak().0
        } else {
            f64::NAN
        }
    }

    /// The L² norm of each velocity and stress, less what `exact` gives at each point.
    pub fn l2_errors(
        &self,
        exact: impl Fn([f64; D]) -> Vec<f64> + Sync,
    ) -> Result<Vec<f64>, Error> {
        if !self.known.is_all() {
            return Err(Error::UnknownField(self.time));
        }
        let (material, rule) = (
            self.discretization.material(0),
            accurate_rule(self.discretization),
        );
        let (interpolation, count) = (
            self.basis.interpolation(rule.points()).transpose(),
            material.velocities() + material.stresses(),
        );
        let squares = |page: &Discretization<D>, element: usize| -> Result<Vec<f64>, Error> {
            let (mesh, given) = (page.mesh(), sample(page, element, &rule, &exact)?);
            let modes = self
                .modes(mesh.number(element))
                .block(0, 0, count, self.basis.len());
            let errors = &(&modes * &interpolation) - &given.block(0, 0, count, given.columns());
            let volume = |(at, weight): (_, &f64)| weight * page.metric(element, at).volume;
            let weights: Vec<f64> = rule
                .points()
                .iter()
                .zip(rule.weights())
                .map(volume)
                .collect();
            let mean = |field: usize| {
                errors
                    .row(field)
                    .iter()
                    .zip(&weights)
                    .map(|(error, weight)| weight * error * error)
                    .sum::<f64>()
            };
            Ok((0..count)
                .map(|field| mesh.simplex(element).measure() * mean(field))
                .collect())
        };
        let mut sums = vec![0.0; count];
        for page in self.discretization.pages() {
            let page = page?;
            let elements = (0..page.mesh().element_count()).into_par_iter();
            let elements = elements.map(|element| squares(&page, element));
            for squares in elements.collect::<Result<Vec<_>, _>>()? {
                sums.iter_mut()
                    .zip(squares)
                    .for_each(|(sum, square)| *sum += square);
            }
        }
        Ok(sums.into_iter().map(f64::sqrt).collect())
    }

    /// The energy, and the element that holds the most.
    pub(super) fn energy_and_peak(&self) -> (f64, usize) {
        self.engine
            .energy(self.time, &self.discretization.weights())
    }

    /// An element's physical fields. One that is never updated, in a box that is in parts, shows no memory variables.
    fn modes(&self, element: usize) -> Matrix {
        let rows = || match (
            self.discretization.blueprint(),
            self.discretization.material(0),
        ) {
            (Some(_), any) => any.velocities() + any.stresses(),
            (None, _) => self.discretization.fields(element),
        };
        let modes = match self.engine.unknowns(element) {
            Some(Unknowns { modes, physical }) if modes.rows() == physical => modes,
            Some(Unknowns { modes, physical }) => modes.block(0, 0, physical, modes.columns()),
            None => Matrix::zeros(rows(), self.basis.len()),
        };
        if self.known.has(self.discretization, element) {
            modes
        } else {
            &modes * f64::NAN
        }
    }
}
