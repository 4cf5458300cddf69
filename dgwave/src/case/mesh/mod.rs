//! `[mesh]`: the model's shape, known in outline before its elements are made.

pub(crate) mod description;
pub(crate) mod gmsh;
pub(crate) mod layered_box;
mod measures;
mod shape;
mod surface;

use std::fmt;

use dg_seismic::stages::Domain;

use super::context::Context;
use crate::InputError;

/// A `type` of `[mesh]`.
#[typetag::deserialize(tag = "type")]
pub(crate) trait MeshModel: fmt::Debug + Send + Sync {
    /// Reads what is needed to know the dimension. `context` knows no dimension, band or bounds yet.
    fn open(&self, context: &Context<'_>) -> Result<AnyDomain, InputError>;
}

pub(crate) enum AnyDomain {
    Two(Domain<2>),
    Three(Domain<3>),
}
