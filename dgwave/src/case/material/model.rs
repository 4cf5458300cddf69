//! The traits behind the `type` of a material and of its attenuation.

use std::fmt;

use dg_seismic::stages::{Rock, Spatial};
use physics_viscoelastic::Material;

use crate::InputError;
use crate::case::context::Context;

/// A `type` of `[[material]]`. Register a new one with `#[typetag::deserialize(name = "...")]`.
///
/// The keys `region`, `tilt`, `azimuth` and `attenuation` are handled for every type.
#[typetag::deserialize(tag = "type")]
pub trait MaterialModel: fmt::Debug + Send + Sync {
    /// Checks the values, and gives the rock at each point.
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError>;
}

/// A `type` of a material's `attenuation`. Register a new one with `#[typetag::deserialize(name = "...")]`.
#[typetag::deserialize(tag = "type")]
pub trait AttenuationModel: fmt::Debug + Send + Sync {
    /// Gives the rock its Prony series, in its own axes. The relaxation times must not vary with position.
    fn load(
        &self,
        rock: Spatial<Rock>,
        context: &Context<'_>,
    ) -> Result<Spatial<Material>, InputError>;
}

/// The rock in the middle of the model, which stands for it where one answer is needed.
pub(super) fn sample(rock: &Spatial<Rock>, context: &Context<'_>) -> Option<Rock> {
    rock.at(context.scope().centre()).ok()
}
