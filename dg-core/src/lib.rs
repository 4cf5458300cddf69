//! A discontinuous Galerkin solver for any symmetric hyperbolic wave system.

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
mod varying;

pub use discretization::Discretization;
pub use error::{Error, Inadmissible};
pub use flux::{Boundary, Flux, FluxMatrices, Penalty, Upwind};
pub use kernel::{InstructionSet, Precision};
pub use layer::{Layer, LayerSide, Multiaxial};
pub use material::Material;
pub use matrix::Matrix;
pub use medium::Medium;
pub use nodal::NodalSpace;
pub use physics::{Constitutive, Coupling, Field, SymmetricHyperbolic};
pub use plain::PlainOperator;
pub use plane_wave::PlaneWave;
pub use reference::{MAX_ORDER, Quadrature, ReferenceElement};
pub use solver::{
    Communicator, Follower, Partition, Plan, PointSource, Probe, Share, Signal, Solver,
    SolverBuilder, StepLimit, VolumeSource, Wavefield,
};
