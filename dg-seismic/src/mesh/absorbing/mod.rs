//! The absorbing layer: a PML or a supergrid around the model.

mod plan;
mod report;

pub(super) use plan::AbsorbingPlan;
pub use plan::Unpadded;
