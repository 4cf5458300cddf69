//! The attenuation type `constant-q`.

use std::fmt;

use physics_viscoelastic::{self as physics, Material, MaterialError, Quality};
use schemars::JsonSchema;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::attenuation::sample;
use super::voigt_table::VoigtTable;
use super::{AttenuationModel, Parameter, Rock};
use crate::document::either::scalars_become;
use crate::units::{Frequency, Quantity, Ratio, rounded, show};
use crate::{Context, InputError, Spatial};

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
                if let Some(warning) = context.take_quality_warning() {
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

    fn fit(&self, context: &Context<'_>) -> Result<physics::ConstantQ, InputError> {
        let source = context.band();
        let [low, high] = physics::ConstantQ::default_band(source.dominant);
        let band = self.band.map_or([low, high.max(source.highest)], |band| {
            band.map(Quantity::si)
        });
        let reference = self
            .reference_frequency
            .map_or(source.dominant, Quantity::si);
        let fit = physics::ConstantQ::new(band, reference, self.mechanisms).map_err(|error| {
            let key = match error {
                MaterialError::BadBand { .. } => "band",
                MaterialError::MechanismCount { .. } => "mechanisms",
                _ => "reference_frequency",
            };
            context.at(key).blame(error.into())
        })?;
        context.at("band").fill(band);
        context.at("reference_frequency").fill(reference);
        context.at("mechanisms").fill(fit.mechanisms());
        if !(band[0]..=band[1]).contains(&source.dominant) {
            context.at("band").warn(format_args!(
                "the sources' dominant frequency, {}, is outside the band, where the loss fades; widen the band or leave it out",
                show(source.dominant, "Hz")
            ));
        }
        Ok(fit)
    }
}

#[typetag::deserialize(name = "constant-q")]
impl AttenuationModel for ConstantQ {
    fn load(
        &self,
        rock: Spatial<Rock>,
        context: &Context<'_>,
    ) -> Result<Spatial<Material>, InputError> {
        /// Beyond this error in Q, amplitudes are off by more than the discretization's error.
        const POOR_FIT: f64 = 0.1;
        const TYPICAL_Q: f64 = 80.0;
        let quality = self.quality(&rock, context)?;
        let mut fit = self.fit(context)?;
        let middle = sample(&rock, context).zip(quality.at(context.centre()).ok());
        let varies = rock.as_uniform().is_none() || quality.as_uniform().is_none();
        // In 2D the mechanisms cost little enough on their own.
        if varies && context.dimension() == 3 {
            fit = fit.in_proportion_near(match middle {
                Some((_, Quality::Uniform(q))) => q,
                Some((_, Quality::Waves { qp, qs })) => 2.0 / (1.0 / qp + 1.0 / qs),
                _ => TYPICAL_Q,
            });
        }
        if let Some((rock, quality)) = &middle
            && let Ok(material) = fit.material(rock.density, &rock.stiffness, quality)
        {
            let error = fit.worst_error(&material, quality);
            let [low, high] = fit.band().map(|frequency| show(frequency, "Hz"));
            let text = format!(
                "{} mechanisms hold Q to {} % from {low} to {high}",
                fit.mechanisms(),
                rounded((1000.0 * error).round() / 10.0)
            );
            if error > POOR_FIT {
                context.warn(format_args!("{text}; add mechanisms or narrow the band"));
            } else {
                context.note(text);
            }
        }
        if let Some((rock, Quality::Entries(q))) = &middle
            && let kept = physics_elastic::voigt::kept(context.dimension())
            && let Some((i, j)) = kept
                .iter()
                .flat_map(|&i| kept.iter().map(move |&j| (i, j)))
                .find(|&(i, j)| rock.stiffness[(i, j)] != 0.0 && q[i][j].is_infinite())
        {
            let entry = format!("{}{}", i + 1, j + 1);
            let error = context
                .at("q")
                .error(format!("c{entry} is not zero, but q{entry} is missing"));
            return Err(error.with_remedy("give a Q for each entry of the stiffness, in the material's own axes; a huge one means no loss"));
        }
        let key = context.key().clone();
        // Outside the band the fit has neither the Q nor the speed that was asked for.
        let [low, high] = fit.band();
        let inside = Some(fit.reference_frequency()).filter(|f| (low..=high).contains(f));
        context.set_reference_frequency(inside.unwrap_or(context.band().dominant));
        rock.zip(quality).map(move |(rock, quality)| {
            fit.material(rock.density, &rock.stiffness, &quality)
                .map_err(|error| InputError::from(error).or_key(&key))
        })
    }
}
