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

mod aliases;
pub mod checks;
mod coupling;
mod element;
mod engine;
mod error;
mod kernel;
mod linalg;
mod matrix;
mod operator;
mod parallel;
mod physics;
mod ranks;
mod reference;
mod shot;
mod solver;
mod space;

#[doc(hidden)]
pub use aliases::{Follower, Layer, LayerSide, Probe, Team};
pub use coupling::Coupling;
pub use element::basis::MAX_ORDER;
pub use element::nodal::ReferenceElement;
pub use element::quadrature::Quadrature;
pub use error::{Error, Inadmissible};
pub use kernel::lanes::{InstructionSet, Precision};
pub use matrix::Matrix;
pub use operator::schedule::StepLimit;
pub use parallel::partition::{Partition, Share};
pub use parallel::worker::Worker;
pub use physics::flux::{Boundary, Flux, FluxMatrices, Penalty, Upwind};
pub use physics::material::Material;
pub use physics::medium::Medium;
pub use physics::plane_wave::PlaneWave;
pub use physics::system::{Constitutive, Field, SymmetricHyperbolic};
pub use ranks::communicator::Communicator;
pub use ranks::world::World;
pub use reference::operator::PlainOperator;
pub use shot::description::Shot;
pub use shot::receiver::{Receiver, Signal};
pub use shot::source::{PointSource, VolumeSource};
pub use solver::builder::SolverBuilder;
pub use solver::operator::Operator;
pub use solver::plan::Plan;
pub use solver::run::Solver;
pub use solver::saved::State;
pub use solver::wavefield::Wavefield;
pub use space::absorbing::design::AbsorbingDesign;
pub use space::absorbing::multiaxial::Multiaxial;
pub use space::absorbing::outline::{AbsorbingKind, AbsorbingLayer};
pub use space::absorbing::side::AbsorbingSide;
pub use space::discretization::Discretization;
pub use space::nodal::NodalSpace;
