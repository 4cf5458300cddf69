//! The order of accuracy, on plane waves.

use std::array;
use std::f64::consts::TAU;

use dg_mesh::BoxMesh;

use super::failure::{Failure, within};
use super::measures::field_weights;
use super::random::natural_length;
use crate::{Discretization, Flux, Medium, PlaneWave, Precision, Solver, SymmetricHyperbolic};

/// Checks that the error falls at least as h to the power `expected`, and returns the rate.
///
/// The solution is the sum of all the [`PlaneWave`]s of one oblique wave vector, whose frequency is near
/// that of the material's fastest loss. It runs for a period, in periodic boxes with each number of
/// `cells` to a side. Theory gives N + ½ for a flux that damps jumps and N for the central flux; smooth
/// waves usually show N + 1.
pub fn convergence<const D: usize, P: SymmetricHyperbolic<D>>(
    material: &P,
    flux: impl Flux + Clone,
    order: usize,
    cells: [usize; 2],
    expected: f64,
) -> Result<f64, Failure> {
    with_flux(
        material,
        &|discretization| discretization.with_flux(flux.clone()),
        order,
        cells,
        expected,
    )
}

pub(super) fn with_flux<const D: usize, P: SymmetricHyperbolic<D>>(
    material: &P,
    set_flux: &dyn Fn(Discretization<D>) -> Discretization<D>,
    order: usize,
    cells: [usize; 2],
    expected: f64,
) -> Result<f64, Failure> {
    // Loss that is slower than the waves leaves them all travelling.
    let side = 0.5 * TAU * natural_length(std::slice::from_ref(material))?;
    let waves = PlaneWave::travelling(
        material,
        array::from_fn(|axis| [1.0, -1.0, 1.0][axis] * TAU / side),
    );
    let period = TAU
        / waves
            .first()
            .ok_or(Failure::NoSpectrum)?
            .angular_frequency();

    let mut errors = [0.0; 2];
    for (error, cells) in errors.iter_mut().zip(cells) {
        let mesh = BoxMesh::new([0.0; D], [side; D])
            .cells([cells; D])
            .periodic([true; D])
            .build()?;
        let discretization = set_flux(Discretization::new(
            mesh,
            Medium::uniform(material.clone()),
            order,
        )?);
        let mut solver = Solver::builder(&discretization)
            .precision(Precision::F64)
            .build()?;
        solver.set_field(|x| PlaneWave::superpose(&waves, x, 0.0))?;
        let energy = solver.energy();
        solver.run_until(period)?;
        let norms = solver
            .field()
            .l2_errors(|x| PlaneWave::superpose(&waves, x, period))?;
        let squares = norms
            .iter()
            .zip(field_weights(discretization.material(0)))
            .map(|(norm, weight)| weight * norm * norm);
        *error = (squares.sum::<f64>() / (2.0 * energy)).sqrt();
    }

    let rate = (errors[0] / errors[1]).ln() / (cells[1] as f64 / cells[0] as f64).ln();
    if within(expected, rate) {
        return Ok(rate);
    }
    Err(Failure::Convergence {
        errors,
        rate,
        expected,
    })
}
