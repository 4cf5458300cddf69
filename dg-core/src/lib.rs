//! A discontinuous Galerkin solver for any symmetric hyperbolic wave system.

mod linalg;
mod matrix;
mod physics;

pub use matrix::Matrix;
pub use physics::{Constitutive, Coupling, Field, SymmetricHyperbolic};
