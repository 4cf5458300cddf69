//! `[[material]]`: a model of the rock, its attenuation and its orientation.

pub(crate) mod attenuation;
pub(crate) mod constant_q;
pub(crate) mod grid;
pub(crate) mod model;
pub(crate) mod models;
pub(crate) mod parameter;
pub(crate) mod profile;
mod quality;
pub(crate) mod tomography;
mod voigt_table;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dg_seismic::stages::{LoadedMaterial, Rock, Spatial, Tags};

use super::context::Context;
use super::tags::TagName;
use crate::InputError;
use crate::document::Reader;
use crate::units::Angle;
use attenuation::{Carcione, Lossless};
use constant_q::ConstantQ;
use model::{AttenuationModel, MaterialModel, sample};
use parameter::Parameter;

/// One `[[material]]`, as typed.
#[derive(Debug)]
pub(crate) struct MaterialTable {
    pub region: Option<Vec<TagName>>,
    model: Box<dyn MaterialModel>,
    tilt: Option<Parameter<Angle>>,
    azimuth: Option<Parameter<Angle>>,
    attenuation: Option<Box<dyn AttenuationModel>>,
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
        let tilted = [&self.tilt, &self.azimuth]
            .into_iter()
            .flatten()
            .any(|angle| !angle.is_zero());
        let rock = (context.material().traits).felt(rock, tilted, context.scope(), context.log());
        let tilt = Parameter::load_or(self.tilt.as_ref(), 0.0, &context.at("tilt"))?;
        let azimuth = Parameter::load_or(self.azimuth.as_ref(), 0.0, &context.at("azimuth"))?;

        let loss = context.at("attenuation");
        let material = match &self.attenuation {
            Some(model) => model.load(rock.clone(), &loss),
            None => own_attenuation(&rock, &loss).load(rock.clone(), &loss),
        }
        .map_err(|error| loss.blame(error))?;
        LoadedMaterial::new(
            rock,
            material,
            [tilt, azimuth],
            std::mem::take(&mut *context.material()).traits,
        )
    }
}

/// The attenuation that a rock brings with it.
fn own_attenuation(rock: &Spatial<Rock>, context: &Context<'_>) -> Box<dyn AttenuationModel> {
    let (name, model): (_, Box<dyn AttenuationModel>) = match sample(rock, context) {
        Some(Rock { times: Some(_), .. }) => ("carcione", Box::<Carcione>::default()),
        Some(Rock {
            quality: Some(_), ..
        }) => ("constant-q", Box::<ConstantQ>::default()),
        _ => ("none", Box::new(Lossless {})),
    };
    context.at("type").fill(name);
    model
}

/// The table that fills each region.
pub(crate) fn assign(
    tables: &[MaterialTable],
    regions: &Tags,
    context: &Context<'_>,
) -> Result<BTreeMap<u32, usize>, InputError> {
    let (mut by_region, mut elsewhere) = (BTreeMap::new(), None);
    for (index, table) in tables.iter().enumerate() {
        let context = context.at(index).at("region");
        let Some(names) = &table.region else {
            if let Some(other) = elsewhere.replace(index) {
                let error = context.error(format!(
                    "neither this material nor material.{other} names a region"
                ));
                return Err(error.with_remedy(
                    "add region = ... to one; only one material can fill the regions that are left",
                ));
            }
            continue;
        };
        for name in names {
            for region in name.find(regions, "region", &context)? {
                if let Some(other) = by_region
                    .insert(region, index)
                    .filter(|&other| other != index)
                {
                    let error = context.error(format!(
                        "region {} already has material.{other}",
                        regions.describe(region)
                    ));
                    return Err(error.with_remedy("give each region one material"));
                }
            }
        }
    }
    for &region in &regions.numbers {
        if let Entry::Vacant(unfilled) = by_region.entry(region) {
            let remedy = format!(
                "add a [[material]] with region = {region}, or one without region for all that are left"
            );
            let missing = || {
                context
                    .error(format!(
                        "region {} has no material",
                        regions.describe(region)
                    ))
                    .with_remedy(remedy)
            };
            unfilled.insert(elsewhere.ok_or_else(missing)?);
        }
    }
    Ok(by_region)
}
