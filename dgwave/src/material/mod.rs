//! `[[material]]`: a model of the rock, its attenuation and its orientation.

pub(crate) mod attenuation;
pub(crate) mod constant_q;
pub(crate) mod grid;
pub(crate) mod models;
pub(crate) mod parameter;
pub(crate) mod profile;
mod quality;
pub(crate) mod speed;
pub(crate) mod tomography;
mod voigt_table;

use std::fmt;
use std::sync::Arc;

use physics_elastic::{ElasticError, Rotation, Stiffness};
use physics_viscoelastic::{Material, MaterialError, RelaxationTimes};

use crate::document::Reader;
use crate::tags::TagName;
use crate::units::Angle;
use crate::{Context, InputError, Spatial};
use grid::Grid;
pub use parameter::Parameter;

/// A material at one point, in its own axes, before attenuation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rock {
    /// In kg/m³.
    pub density: f64,
    /// Unrelaxed; or, with constant Q, at the reference frequency.
    pub stiffness: Stiffness,
    /// Its own times for Carcione's model, which then applies unless the case says otherwise.
    pub times: Option<RelaxationTimes>,
    /// Its own Qp and Qs, with which constant Q applies unless the case says otherwise.
    pub quality: Option<[f64; 2]>,
}

impl Rock {
    /// A rock with no loss of its own.
    pub fn new(density: f64, stiffness: Stiffness) -> Self {
        Self {
            density,
            stiffness,
            times: None,
            quality: None,
        }
    }

    /// An isotropic solid, or a fluid if `vs` is zero.
    pub fn isotropic(density: f64, vp: f64, vs: f64) -> Result<Self, InputError> {
        Ok(Self::new(density, Stiffness::isotropic(density, vp, vs)?))
    }
}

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

impl From<ElasticError> for InputError {
    fn from(error: ElasticError) -> Self {
        let remedy = match error {
            ElasticError::ShearTooFast { .. } => {
                "lower vs, and check that vp and vs are not swapped and have the same unit"
            }
            ElasticError::NotPositiveDefinite { .. } => {
                "some strain would store no energy, and waves would grow: check the constants and their units; \
                 entries left out are 0, and 2D needs c11, c13, c33 and c55"
            }
            _ => "correct the value; a bare number is in SI units",
        };
        Self::new(error).with_remedy(remedy)
    }
}

impl From<MaterialError> for InputError {
    fn from(error: MaterialError) -> Self {
        let remedy = match error {
            MaterialError::Elastic(error) => return error.into(),
            MaterialError::RelaxedNotPositiveDefinite { .. } => {
                "weaken the attenuation, or stiffen the material"
            }
            MaterialError::QpTooHigh { .. } => "lower qp or raise qs",
            MaterialError::CreatesEnergy { .. } => {
                "lessen the loss in the off-diagonal entries against that on the diagonal"
            }
            _ => "correct the attenuation's values",
        };
        Self::new(error).with_remedy(remedy)
    }
}

/// One `[[material]]`, as typed.
#[derive(Debug)]
pub(crate) struct MaterialTable {
    pub region: Option<Vec<TagName>>,
    model: Box<dyn MaterialModel>,
    tilt: Option<Parameter<Angle>>,
    azimuth: Option<Parameter<Angle>>,
    attenuation: Option<Box<dyn AttenuationModel>>,
}

/// A material in the model's axes.
pub(crate) struct LoadedMaterial {
    pub material: Spatial<Material>,
    /// Before attenuation and tilt, which makes it far cheaper to sample.
    pub rock: Spatial<Rock>,
    pub grids: Vec<Arc<Grid>>,
    /// The z of each jump, from the top down.
    pub discontinuities: Vec<f64>,
    pub azimuth_varies: bool,
    /// Where the speeds that the user gave hold, if not at infinite frequency.
    pub reference_frequency: Option<f64>,
}

impl MaterialTable {
    pub fn read(table: &Reader<'_>) -> Result<Self, InputError> {
        Ok(Self {
            model: table.read_except(&["region", "tilt", "azimuth", "attenuation"])?,
            region: table.optional("region")?,
            tilt: table.optional("tilt")?,
            azimuth: table.optional("azimuth")?,
            attenuation: table.optional("attenuation")?,
        })
    }

    pub fn load(&self, context: &Context<'_>) -> Result<LoadedMaterial, InputError> {
        let rock = self
            .model
            .load(context)
            .map_err(|error| context.blame(error))?;
        let tilt = Parameter::load_or(self.tilt.as_ref(), 0.0, &context.at("tilt"))?;
        let azimuth = Parameter::load_or(self.azimuth.as_ref(), 0.0, &context.at("azimuth"))?;
        let azimuth_varies = azimuth.as_uniform().is_none();
        let loss = context.at("attenuation");
        let material = match &self.attenuation {
            Some(model) => model.load(rock.clone(), &loss),
            None => attenuation::own(&rock, &loss).load(rock.clone(), &loss),
        }
        .map_err(|error| loss.blame(error))?;
        context.take_quality_warning();
        let angles = Spatial::all([tilt, azimuth]);
        let material = if angles.as_uniform() == Some(&[0.0; 2]) {
            material
        } else {
            material.zip(angles).map(|(material, [tilt, azimuth])| {
                Ok(material.oriented(Rotation::from_degrees(tilt, azimuth)))
            })?
        };
        Ok(LoadedMaterial {
            material,
            rock,
            grids: context.take_grids(),
            discontinuities: context.take_discontinuities(),
            azimuth_varies,
            reference_frequency: context.take_reference_frequency(),
        })
    }
}
