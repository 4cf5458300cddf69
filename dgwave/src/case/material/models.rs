//! The material types that need no file.

use dg_seismic::stages::{Rock, Spatial, excerpt, isotropic, thomsen};
use schemars::JsonSchema;
use serde::Deserialize;

use super::model::MaterialModel;
use super::parameter::Parameter;
use super::voigt_table::StiffnessTable;
use crate::InputError;
use crate::case::context::Context;
use crate::suggest::suggest;
use crate::units::{Density, Ratio, Speed};

/// An isotropic solid; a fluid where vs is 0.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Isotropic {
    density: Parameter<Density>,
    /// The P speed.
    vp: Parameter<Speed>,
    /// The S speed.
    vs: Parameter<Speed>,
}

#[typetag::deserialize(name = "isotropic")]
impl MaterialModel for Isotropic {
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
        let density = self.density.load_positive(&context.at("density"))?;
        let vp = self.vp.load_positive(&context.at("vp"))?;
        let vs = self.vs.load(&context.at("vs"))?;
        isotropic([density, vp, vs], context.log())
    }
}

/// A fluid, which bears pressure alone.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fluid {
    density: Parameter<Density>,
    /// The speed of sound.
    vp: Parameter<Speed>,
}

#[typetag::deserialize(name = "fluid")]
impl MaterialModel for Fluid {
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
        let density = self.density.load_positive(&context.at("density"))?;
        let vp = self.vp.load_positive(&context.at("vp"))?;
        Spatial::all([density, vp]).map(|[density, vp]| Rock::isotropic(density, vp, 0.0))
    }
}

/// A solid with up to 21 elastic constants.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Anisotropic {
    density: Parameter<Density>,
    /// c11 to c66 in Voigt order (xx, yy, zz, yz, xz, xy); entries left out are 0.
    stiffness: StiffnessTable,
}

#[typetag::deserialize(name = "anisotropic")]
impl MaterialModel for Anisotropic {
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
        let density = self.density.load_positive(&context.at("density"))?;
        let context = context.at("stiffness");
        let (dimension, key) = (context.dimension(), context.key().clone());
        density
            .zip(self.stiffness.stiffness(&context)?)
            .map(move |(density, stiffness)| {
                stiffness
                    .check_admissible(dimension)
                    .map_err(|error| InputError::from(error).or_subject(&key))?;
                Ok(Rock::new(density, stiffness))
            })
    }
}

/// A solid that is transversely isotropic about its z axis, by Thomsen's exact definitions.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Thomsen {
    density: Parameter<Density>,
    /// The P speed along the axis.
    vp: Parameter<Speed>,
    /// The S speed along the axis.
    vs: Parameter<Speed>,
    /// (c11 − c33) / 2 c33; 0 by default.
    epsilon: Option<Parameter<Ratio>>,
    /// The P anisotropy near the axis; 0 by default.
    delta: Option<Parameter<Ratio>>,
    /// (c66 − c55) / 2 c55; 0 by default.
    gamma: Option<Parameter<Ratio>>,
}

#[typetag::deserialize(name = "thomsen")]
impl MaterialModel for Thomsen {
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
        let numbers = [
            self.density.load_positive(&context.at("density"))?,
            self.vp.load_positive(&context.at("vp"))?,
            self.vs.load(&context.at("vs"))?,
            Parameter::load_or(self.epsilon.as_ref(), 0.0, &context.at("epsilon"))?,
            Parameter::load_or(self.delta.as_ref(), 0.0, &context.at("delta"))?,
            Parameter::load_or(self.gamma.as_ref(), 0.0, &context.at("gamma"))?,
        ];
        thomsen(numbers, context.dimension(), context.log())
    }
}

/// One of the materials of Shukla, Chan and de Hoop. It attenuates unless told otherwise.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Preset {
    #[schemars(extend("enum" = ["clay-shale", "phenolic", "sandstone"]))]
    name: String,
}

#[typetag::deserialize(name = "preset")]
impl MaterialModel for Preset {
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
        use physics_viscoelastic::Preset;
        let preset =
            Preset::from_name(&self.name.trim().replace(['_', ' '], "-")).ok_or_else(|| {
                let known: Vec<_> = Preset::ALL.iter().map(|preset| preset.name()).collect();
                context
                    .at("name")
                    .error(format!("unknown preset `{}`", excerpt(&self.name)))
                    .with_remedy(suggest(&self.name, &known))
            })?;
        let mut rock = Rock::new(preset.density(), preset.stiffness());
        rock.times = Some(preset.times());
        Ok(Spatial::uniform(rock))
    }
}
