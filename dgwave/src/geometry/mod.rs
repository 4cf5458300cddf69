//! `[mesh]`: the model's shape, known in outline before its elements are made.

pub(crate) mod description;
pub(crate) mod gmsh;
mod held;
pub(crate) mod layered_box;
mod layers;
mod surface;

use std::fmt;

use dg_mesh::Surface;

use crate::layer::LayerPlan;
use crate::problem::Sizing;
use crate::tags::Tags;
use crate::{Context, InputError};
pub(crate) use held::Held;

/// A `type` of `[mesh]`.
#[typetag::deserialize(tag = "type")]
pub(crate) trait MeshModel: fmt::Debug + Send + Sync {
    /// Reads what is needed to know the dimension. `context` knows no dimension, band or bounds yet.
    fn open(&self, context: &Context<'_>) -> Result<AnyGeometry, InputError>;
    /// Whether each rank can make its own part of it.
    fn comes_in_parts(&self) -> bool {
        false
    }
}

pub(crate) enum AnyGeometry {
    Two(Box<dyn Geometry<2>>),
    Three(Box<dyn Geometry<3>>),
}

/// A model whose sources and materials are resolved between [`MeshModel::open`] and [`mesh`](Self::mesh).
pub(crate) trait Geometry<const D: usize> {
    fn bounds(&self) -> ([f64; D], [f64; D]);
    fn regions(&self) -> Tags;
    fn boundaries(&self) -> Tags;
    /// Whether an absorbing layer is added outside the bounds, and not taken from inside them.
    fn is_padded(&self) -> bool {
        false
    }
    /// The model's top, where a layer may be added above it.
    fn top(&self) -> Option<Surface> {
        None
    }
    /// Makes the elements. `context` is that of `[mesh]`.
    fn mesh(
        self: Box<Self>,
        sizing: &Sizing<'_, D>,
        layer: &LayerPlan<'_, D>,
        context: &Context<'_>,
    ) -> Result<Held<D>, InputError>;
}
