//! The attenuation type `constant-q`.

use std::fmt;

use dg_seismic::stages::{QOptions, Rock, Spatial, with_constant_q};
use physics_viscoelastic::{Material, Quality};
use schemars::JsonSchema;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::model::{AttenuationModel, sample};
use super::parameter::Parameter;
use super::voigt_table::VoigtTable;
use crate::InputError;
use crate::case::context::Context;
use crate::document::either::scalars_become;
use crate::units::{Frequency, Quantity, Ratio};

/// A quality factor that is constant over a band. The material's speeds hold at the reference frequency.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ConstantQ {
    /// Q of P waves; give it with qs.
    qp: Option<Parameter<Ratio>>,
    /// Q of S waves; give it with qp.
    qs: Option<Parameter<Ratio>>,
    /// One Q for every wave, or q11 to q66 for each entry of the stiffness.
    q: Option<WholeOrEntries>,
    /// The frequencies between which Q is held; by default they follow the sources.
    band: Option<[Quantity<Frequency>; 2]>,
    /// Where the given speeds are the phase speeds; by default the sources' dominant frequency.
    reference_frequency: Option<Quantity<Frequency>>,
    /// The number of relaxation times; by default the fewest that hold Q to 1.5 %.
    mechanisms: Option<usize>,
}

#[derive(Debug, JsonSchema)]
#[schemars(untagged)]
enum WholeOrEntries {
    Whole(Parameter<Ratio>),
    Entries(VoigtTable<Ratio, 'q'>),
}

impl<'de> Deserialize<'de> for WholeOrEntries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = WholeOrEntries;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a number, a grid, or a table such as { q11 = ..., q33 = ... }")
            }

            scalars_become!(WholeOrEntries::Whole);

            fn visit_map<A: MapAccess<'de>>(
                self,
                mut table: A,
            ) -> Result<WholeOrEntries, A::Error> {
                let first: Option<String> = table.next_key()?;
                let entries = first.as_ref().is_some_and(|key| key.starts_with('q'));
                let table = MapAccessDeserializer::new(Peeked { first, table });
                if entries {
                    Deserialize::deserialize(table).map(WholeOrEntries::Entries)
                } else {
                    Deserialize::deserialize(table).map(WholeOrEntries::Whole)
                }
            }
        }
        deserializer.deserialize_any(Either)
    }
}

/// A table whose first key has been looked at, and is given again.
struct Peeked<A> {
    first: Option<String>,
    table: A,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Peeked<A> {
    type Error = A::Error;

    fn next_key_seed<S: de::DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        match self.first.take() {
            Some(key) => seed.deserialize(key.into_deserializer()).map(Some),
            None => self.table.next_key_seed(seed),
        }
    }

    fn next_value_seed<S: de::DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<S::Value, A::Error> {
        self.table.next_value_seed(seed)
    }
}

impl ConstantQ {
    fn quality(
        &self,
        rock: &Spatial<Rock>,
        context: &Context<'_>,
    ) -> Result<Spatial<Quality>, InputError> {
        let remedy = "give either qp and qs, or q";
        let own = sample(rock, context);
        let load = |value: &Parameter<Ratio>, key| value.load_positive(&context.at(key));
        match (&self.q, &self.qp, &self.qs) {
            (Some(WholeOrEntries::Whole(q)), None, None) => {
                load(q, "q")?.map(|q| Ok(Quality::Uniform(q)))
            }
            (Some(WholeOrEntries::Entries(q)), None, None) => q
                .load(f64::INFINITY, &context.at("q"))?
                .map(|q| Ok(Quality::Entries(Box::new(q)))),
            (Some(_), ..) => Err(context
                .error("q cannot be given together with qp or qs")
                .with_remedy(remedy)),
            (None, Some(qp), Some(qs)) => load(qp, "qp")?
                .zip(load(qs, "qs")?)
                .map(|(qp, qs)| Ok(Quality::Waves { qp, qs })),
            (None, Some(qp), None)
                if rock
                    .as_uniform()
                    .is_some_and(|rock| rock.stiffness.is_fluid(2)) =>
            {
                load(qp, "qp")?.map(|q| Ok(Quality::Uniform(q)))
            }
            (None, None, None) if own.is_some_and(|rock| rock.quality.is_some()) => {
                if let Some(warning) = context.material().quality_warning.take() {
                    context.warn(warning);
                }
                rock.clone().map(|rock| {
                    let [qp, qs] = rock.quality.unwrap_or([f64::INFINITY; 2]);
                    Ok(Quality::Waves { qp, qs })
                })
            }
            (None, Some(_), None) => Err(context.error("`qs` is missing").with_remedy(remedy)),
            (None, None, _) => Err(context.error("`qp` is missing").with_remedy(remedy)),
        }
    }
}

#[typetag::deserialize(name = "constant-q")]
impl AttenuationModel for ConstantQ {
    fn load(
        &self,
        rock: Spatial<Rock>,
        context: &Context<'_>,
    ) -> Result<Spatial<Material>, InputError> {
        let quality = self.quality(&rock, context)?;
        let options = QOptions {
            band: self.band.map(|band| band.map(Quantity::si)),
            reference_frequency: self.reference_frequency.map(Quantity::si),
            mechanisms: self.mechanisms,
        };
        let fit = options.fit(context.scope(), context.log())?;
        context.at("band").fill(fit.band());
        context
            .at("reference_frequency")
            .fill(fit.reference_frequency());
        context.at("mechanisms").fill(fit.mechanisms());
        let traits = &mut context.material().traits;
        with_constant_q(rock, quality, fit, traits, context.scope(), context.log())
    }
}
