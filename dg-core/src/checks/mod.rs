//! Checks that any physics or flux can run on itself.
//!
//! [`Checks`] runs them all, on random meshes and states filled with your materials. Each is also a
//! function of its own, for any [`Discretization`](crate::Discretization).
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
mod measures;
mod random;
mod spectrum;
#[cfg(feature = "proptest")]
mod strategy;
mod suite;
mod tuned;
mod units;

pub use convergence::convergence;
pub use energy::{Face, admissibility, dissipation, energy_identity};
pub use failure::{Counterexample, Failure};
pub use random::{random_discretization, random_state};
pub use spectrum::{imaginary_spectrum, spectrum, stable_spectrum, stable_step};
pub use suite::Checks;
pub use tuned::tuned_equals_plain;
pub use units::unit_independence;
