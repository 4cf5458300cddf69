//! The eigenvalues of the assembled operator.

use num_complex::Complex64;

use super::failure::{Failure, within};
use crate::space::energy_coordinates::EnergyCoordinates;
use crate::{Discretization, Matrix, PlainOperator, Plan};

/// Real parts below this share of the spectral radius are round-off.
const ROUND_OFF: f64 = 1e-11;

/// The eigenvalues of the [`PlainOperator`], on the fields that the materials can bear.
///
/// An absorbing layer is part of it. The matrix is dense, so keep to a few hundred unknowns, or a few thousand with patience.
pub fn spectrum<const D: usize>(
    discretization: &Discretization<D>,
) -> Result<Vec<Complex64>, Failure> {
    // In coordinates whose norm is the energy, no eigenvalue is moved by the fields' units.
    let operator = PlainOperator::new(discretization);
    let (space, coordinates) = (
        operator.space(),
        EnergyCoordinates::of_elements(discretization),
    );
    let root = space.reference().mass().sqrt();
    let (inverse_root, nodes) = (root.pseudo_inverse(), root.rows());
    let weight = |element: usize| discretization.simplex(element).measure().sqrt();

    let mut columns = Vec::new();
    for (element, own) in coordinates.iter().enumerate() {
        let fields = own.to_fields.columns();
        for unknown in 0..fields * nodes {
            let unit = Matrix::from_fn(fields, nodes, |i, j| {
                f64::from(i * nodes + j == unknown) / weight(element)
            });
            let mut state = vec![0.0; space.size()];
            space.set(
                &mut state,
                element,
                &(&(&own.to_fields * &unit) * &inverse_root),
            );
            let rate = operator.apply(&state);

            let mut column = Vec::new();
            for (element, own) in coordinates.iter().enumerate() {
                let values = &(&own.from_fields * &space.get(&rate, element)) * &root;
                column.extend(
                    values
                        .as_slice()
                        .iter()
                        .map(|value| value * weight(element)),
                );
            }
            columns.push(column);
        }
    }
    Matrix::from_fn(columns.len(), columns.len(), |i, j| columns[j][i])
        .eigenvalues()
        .ok_or(Failure::NoSpectrum)
}

/// Checks that no eigenvalue lies to the right of round-off.
pub fn stable_spectrum(spectrum: &[Complex64]) -> Result<(), Failure> {
    let (eigenvalue, radius) = (
        extreme(spectrum, |z| z.re)?,
        extreme(spectrum, |z| z.norm())?.norm(),
    );
    if within(eigenvalue.re, ROUND_OFF * radius) {
        return Ok(());
    }
    Err(Failure::GrowingMode { eigenvalue, radius })
}

/// Checks that every eigenvalue is imaginary, as with a central flux, reflecting walls and no loss.
pub fn imaginary_spectrum(spectrum: &[Complex64]) -> Result<(), Failure> {
    let (eigenvalue, radius) = (
        extreme(spectrum, |z| z.re.abs())?,
        extreme(spectrum, |z| z.norm())?.norm(),
    );
    if within(eigenvalue.re.abs(), ROUND_OFF * radius) {
        return Ok(());
    }
    Err(Failure::OffAxis { eigenvalue, radius })
}

/// Checks that the step of a plan without local steps amplifies no eigenvector, and returns that step
/// over the largest stable one.
pub fn stable_step<const D: usize>(plan: &Plan<D>, spectrum: &[Complex64]) -> Result<f64, Failure> {
    let (dt, polynomial) = (plan.dt(), plan.polynomial());
    // A real part that is positive by round-off would allow no step at all.
    let allowed = |z: &Complex64| {
        if z.norm() * dt < 1e-3 {
            f64::INFINITY
        } else {
            polynomial.stable_step(z.re.min(0.0), z.im)
        }
    };
    let eigenvalue = extreme(spectrum, |z| -allowed(z))?;
    let limit = allowed(&eigenvalue);
    if within(dt, limit) {
        return Ok(dt / limit);
    }
    Err(Failure::UnstableStep {
        dt,
        limit,
        eigenvalue,
    })
}

fn extreme(
    spectrum: &[Complex64],
    measure: impl Fn(&Complex64) -> f64,
) -> Result<Complex64, Failure> {
    let measured = spectrum.iter().map(|z| (measure(z), *z));
    measured
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, z)| z)
        .ok_or(Failure::NoSpectrum)
}
