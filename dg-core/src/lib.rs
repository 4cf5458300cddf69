//! A discontinuous Galerkin solver for any symmetric hyperbolic wave system.
//!
//! Implement [`SymmetricHyperbolic`], put it on a mesh in a [`Discretization`], and step a
//! [`Solver`]. [`PlainOperator`] is the same method, written to be read.
//!
//! ```
//! use dg_core::*;
//!
//! #[derive(Clone)]
//! struct Sound;
//!
//! impl SymmetricHyperbolic<2> for Sound {
//!     const VELOCITIES: usize = 2;
//!     const STRESSES: usize = 1;
//!     const COUPLINGS: &[Coupling] = &[Coupling::new(0, 0, 0, 1.0), Coupling::new(1, 0, 1, 1.0)];
//!
//!     fn constitutive(&self) -> Constitutive {
//!         Constitutive::Compliance(Matrix::identity(1))
//!     }
//!
//!     fn density(&self) -> Matrix {
//!         Matrix::identity(2)
//!     }
//! }
//!
//! let mesh = dg_mesh::BoxMesh::new([0.0; 2], [1.0; 2]).cells([4, 4]).periodic([true; 2]).build()?;
//! let discretization = Discretization::new(mesh, Medium::uniform(Sound), 4)?;
//! let wave = |x: f64| {
//!     let value = (std::f64::consts::TAU * x).sin();
//!     vec![value, 0.0, -value]
//! };
//!
//! let mut solver = Solver::builder(&discretization).build()?;
//! solver.set_field(|[x, _]| wave(x))?;
//! solver.run_until(0.3)?;
//! let errors = solver.field().l2_errors(|[x, _]| wave(x - 0.3))?;
//! assert!(errors.iter().all(|&error| error < 1e-3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod checks;
mod discretization;
mod error;
mod flux;
mod kernel;
mod layer;
mod linalg;
mod material;
mod matrix;
mod medium;
mod nodal;
mod physics;
mod plain;
mod plane_wave;
mod reference;
mod solver;
mod team;
mod varying;

pub use discretization::Discretization;
pub use error::{Error, Inadmissible};
pub use flux::{Boundary, Flux, FluxMatrices, Penalty, Upwind};
pub use kernel::{InstructionSet, Precision};
pub use layer::{Layer, LayerDesign, LayerKind, LayerSide, Multiaxial};
pub use material::Material;
pub use matrix::Matrix;
pub use medium::Medium;
pub use nodal::NodalSpace;
pub use physics::{Constitutive, Coupling, Field, SymmetricHyperbolic};
pub use plain::PlainOperator;
pub use plane_wave::PlaneWave;
pub use reference::{MAX_ORDER, Quadrature, ReferenceElement};
pub use solver::{
    Follower, Partition, Plan, PointSource, Probe, Share, Signal, Solver, SolverBuilder, StepLimit,
    VolumeSource, Wavefield,
};
pub use team::{Communicator, Team};
