//! Checks that any physics or flux can run on itself.
//!
//! [`Checks`] runs them all, on random meshes and states filled with your materials. Each is also a
//! function of its own, for any [`Discretization`].
//!
//! | check | holds if |
//! |---|---|
//! | [`admissibility`] | Q_s and ρ are symmetric and positive, and S and R only lose energy |
//! | [`energy_identity`] | dE/dt equals the loss in the material and on the faces, to round-off |
//! | [`dissipation`] | no jump at any face can create energy |
//! | [`stable_spectrum`] | no eigenvalue lies right of round-off, with an absorbing layer too |
//! | [`imaginary_spectrum`] | all lie on the imaginary axis, as they must where nothing is lost |
//! | [`stable_step`] | the automatic step amplifies no eigenvector, whether the waves or S and R limit it |
//! | [`convergence`] | the error of plane waves falls at the expected rate |
//! | [`tuned_equals_plain`] | a step of the [`Solver`](crate::Solver) is that of the plain operator |
//! | [`unit_independence`] | a run is the same when each field is measured in another unit |
//!
//! With the cargo feature `proptest`, `Checks::run_over` draws the materials from a strategy.

mod convergence;
mod energy;
mod failure;
mod random;
mod spectrum;
#[cfg(feature = "proptest")]
mod strategy;
mod suite;
mod tuned;
mod units;

pub use convergence::convergence;
pub use energy::{Face, dissipation, energy_identity};
pub use failure::{Counterexample, Failure};
pub use random::{random_discretization, random_state};
pub use spectrum::{imaginary_spectrum, spectrum, stable_spectrum, stable_step};
pub use suite::Checks;
pub use tuned::tuned_equals_plain;
pub use units::unit_independence;

use crate::{Discretization, Material, Matrix, SymmetricHyperbolic};

/// Checks that a material's own matrices let no energy grow.
pub fn admissibility<const D: usize, P: SymmetricHyperbolic<D>>(
    material: &P,
) -> Result<(), Failure> {
    Material::new(material)
        .map(drop)
        .map_err(Failure::Admissibility)
}

/// Coordinates y in which a material's energy density is ½|y|². They span only what it can bear.
struct EnergyCoordinates {
    to_fields: Matrix,
    from_fields: Matrix,
}

impl EnergyCoordinates {
    fn new(material: &Material) -> Self {
        let g = material.inverse_density().range_factor();
        let f = material.stiffness().range_factor();
        Self {
            from_fields: diagonal_blocks(
                &(&g.transpose() * material.density()),
                &(&f.transpose() * material.compliance()),
            ),
            to_fields: diagonal_blocks(&g, &f),
        }
    }

    fn of_elements<const D: usize>(discretization: &Discretization<D>) -> Vec<Self> {
        let elements = 0..discretization.mesh().element_count();
        elements
            .map(|element| {
                let material = discretization.material(element);
                let Some(pml) = discretization.pml(element) else {
                    return Self::new(material);
                };
                // Auxiliary fields hold no energy, so they only get the size of the others.
                let (own, count) = (Self::new(material), pml.auxiliary_fields(material));
                let size = pml.unit / material.density().max_abs().sqrt();
                Self {
                    to_fields: diagonal_blocks(&own.to_fields, &Matrix::scalar(count, size)),
                    from_fields: diagonal_blocks(
                        &own.from_fields,
                        &Matrix::scalar(count, size.recip()),
                    ),
                }
            })
            .collect()
    }
}

/// Factors that turn the square of each field into an energy density, from the diagonals of ρ and Q_s.
fn field_weights(material: &Material) -> Vec<f64> {
    let (density, stiffness) = (material.density(), material.stiffness());
    let stiffest = (0..material.stresses())
        .map(|i| stiffness[(i, i)])
        .fold(0.0, f64::max);
    let modulus = |i: usize| {
        if stiffness[(i, i)] > 0.0 {
            stiffness[(i, i)]
        } else {
            stiffest
        }
    };
    (0..density.rows())
        .map(|i| density[(i, i)])
        .chain((0..stiffness.rows()).map(|i| modulus(i).recip()))
        .collect()
}

fn diagonal_blocks(first: &Matrix, second: &Matrix) -> Matrix {
    let mut both = Matrix::zeros(
        first.rows() + second.rows(),
        first.columns() + second.columns(),
    );
    both.set_block(0, 0, first);
    both.set_block(first.rows(), first.columns(), second);
    both
}

fn require_no_layer<const D: usize>(discretization: &Discretization<D>) -> Result<(), Failure> {
    let mut elements = 0..discretization.mesh().element_count();
    if elements.any(|element| discretization.stretch(element).is_some()) {
        return Err(Failure::Layer);
    }
    Ok(())
}

/// Whether a value is within its bound. NaN never is.
fn within(value: f64, bound: f64) -> bool {
    value <= bound
}
