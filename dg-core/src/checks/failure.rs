use std::fmt;

use num_complex::Complex64;

use crate::{Error, Inadmissible, Precision};

/// A property that does not hold, with the value that shows it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// See [`admissibility`](super::admissibility).
    #[error("admissibility: {0}")]
    Admissibility(Inadmissible),
    /// See [`energy_identity`](super::energy_identity).
    #[error("energy identity: dE/dt is {rate:.12e}, but the losses give {expected:.12e}")]
    EnergyIdentity {
        /// What the operator gives.
        rate: f64,
        /// What the material and the faces lose.
        expected: f64,
    },
    /// See [`dissipation`](super::dissipation).
    #[error(
        "dissipation: face {face} of element {element} can create energy, at {gain:.3e} times the rate at which a wave carries it"
    )]
    Dissipation {
        /// An element with such a face.
        element: usize,
        /// The face's number in it.
        face: usize,
        /// The largest eigenvalue of the face's power, scaled by the impedance.
        gain: f64,
    },
    /// See [`stable_spectrum`](super::stable_spectrum).
    #[error(
        "stable spectrum: the eigenvalue {eigenvalue:.3e} grows; the spectral radius is {radius:.3e}"
    )]
    GrowingMode {
        /// The eigenvalue furthest to the right.
        eigenvalue: Complex64,
        /// The largest magnitude of any.
        radius: f64,
    },
    /// See [`imaginary_spectrum`](super::imaginary_spectrum).
    #[error(
        "imaginary spectrum: the eigenvalue {eigenvalue:.3e} is off the axis; the spectral radius is {radius:.3e}"
    )]
    OffAxis {
        /// The eigenvalue furthest from the axis.
        eigenvalue: Complex64,
        /// The largest magnitude of any.
        radius: f64,
    },
    /// The eigenvalues of a matrix could not be found.
    #[error("spectrum: the matrix is not finite, or its eigenvalues did not converge")]
    NoSpectrum,
    /// See [`stable_step`](super::stable_step).
    #[error(
        "stable step: dt is {dt:.4e}, but the eigenvalue {eigenvalue:.3e} allows only {limit:.4e}"
    )]
    UnstableStep {
        /// The automatic step.
        dt: f64,
        /// The largest stable step.
        limit: f64,
        /// The eigenvalue that sets it.
        eigenvalue: Complex64,
    },
    /// See [`convergence`](super::convergence).
    #[error("convergence: the error went from {:.3e} to {:.3e}, at the rate {rate:.2}, where at least {expected} is expected", errors[0], errors[1])]
    Convergence {
        /// The errors on the coarse and the fine mesh.
        errors: [f64; 2],
        /// The rate that they show.
        rate: f64,
        /// The least rate that passes.
        expected: f64,
    },
    /// See [`tuned_equals_plain`](super::tuned_equals_plain).
    #[error(
        "tuned equals plain: with {simd} in {precision:?}, a step differs by {difference:.3e} of the state"
    )]
    TunedDiffers {
        /// The instruction set.
        simd: &'static str,
        /// The precision.
        precision: Precision,
        /// The relative difference.
        difference: f64,
    },
    /// The check follows the energy term by term, and does not know those of an absorbing layer.
    #[error("the check could not run: it does not apply to an absorbing layer")]
    Layer,
    /// There were no materials to check.
    #[error("the check could not run: it was given no materials")]
    NoMaterials,
    /// The problem for a check could not be set up or run.
    #[error("the check could not run: {0}")]
    Solver(#[from] Error),
    /// The mesh for a check could not be made.
    #[error("the check could not run: {0}")]
    Mesh(#[from] dg_mesh::MeshError),
    /// See [`unit_independence`](super::unit_independence).
    #[error(
        "unit independence: with the fields in other units, {what} differs by {difference:.3e} in {precision:?}"
    )]
    #[non_exhaustive]
    Units {
        /// The step or the state.
        what: &'static str,
        /// The precision.
        precision: Precision,
        /// The relative difference.
        difference: f64,
    },
}

/// A [`Failure`], and the case in which [`Checks`](super::Checks) met it.
#[derive(thiserror::Error)]
#[error("{failure}\n  with {case}")]
#[non_exhaustive]
pub struct Counterexample {
    /// What does not hold.
    pub failure: Failure,
    /// The dimension, flux, boundary and seed, and the materials if they were drawn at random.
    pub case: String,
}

/// As the message, since that is what `unwrap` shows in a test.
impl fmt::Debug for Counterexample {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Whether a value is within its bound. NaN never is.
pub(super) fn within(value: f64, bound: f64) -> bool {
    value <= bound
}
