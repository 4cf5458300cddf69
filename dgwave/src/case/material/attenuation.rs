//! The attenuation types. Each becomes a Prony series.

use std::fmt;

use dg_seismic::stages::{Rock, Spatial, lossless};
use physics_viscoelastic::{
    self as physics, Material, MaterialError, RelaxationTimes, Viscoelastic,
};
use schemars::JsonSchema;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::model::{AttenuationModel, sample};
use super::voigt_table::StiffnessTable;
use crate::InputError;
use crate::case::context::Context;
use crate::document::either::scalars_become;
use crate::units::{Quantity, Time};

/// No loss.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lossless {}

#[typetag::deserialize(name = "none")]
impl AttenuationModel for Lossless {
    fn load(&self, rock: Spatial<Rock>, _: &Context<'_>) -> Result<Spatial<Material>, InputError> {
        lossless(rock)
    }
}

/// The stiffness C − Σ C_l / (1 + iω tau_l), where C is the material's own.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Prony {
    terms: Vec<Term>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Term {
    /// The relaxation time.
    tau: Quantity<Time>,
    /// The stiffness that relaxes, in the material's own axes.
    stiffness: StiffnessTable,
}

/// Each term costs up to six memory variables; published fits use under ten terms.
const MOST_TERMS: usize = 32;

#[typetag::deserialize(name = "prony")]
impl AttenuationModel for Prony {
    fn load(
        &self,
        rock: Spatial<Rock>,
        context: &Context<'_>,
    ) -> Result<Spatial<Material>, InputError> {
        if self.terms.len() > MOST_TERMS {
            let error = context
                .at("terms")
                .error(format!("{} terms are too many", self.terms.len()));
            return Err(error.with_remedy(format!("fit the loss with at most {MOST_TERMS}")));
        }
        let mut material = Lossless {}.load(rock, context)?;
        for (l, term) in self.terms.iter().enumerate() {
            let context = context.at("terms").at(l);
            let tau = context.at("tau").positive(term.tau)?;
            let stiffness = term.stiffness.stiffness(&context.at("stiffness"))?;
            material = material
                .zip(stiffness)
                .map(move |(material, stiffness)| Ok(material.with_term(tau, &stiffness)?))?;
        }
        Ok(material)
    }
}

/// Carcione's model: the dilatation and the three shears each relax with a pair of times.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Carcione {
    /// Four strain relaxation times, or a list of such lists. A preset has its own.
    tau_epsilon: Option<Vec<TimeOrSet>>,
    /// Four stress relaxation times, or a list of such lists. A preset has its own.
    tau_sigma: Option<Vec<TimeOrSet>>,
    /// Which pair, 1 to 4, relaxes the deviator of the normal stresses; 2 by default.
    deviator: Option<usize>,
}

#[derive(Debug, JsonSchema)]
#[schemars(untagged)]
enum TimeOrSet {
    Time(Quantity<Time>),
    Set([Quantity<Time>; 4]),
}

impl<'de> Deserialize<'de> for TimeOrSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = TimeOrSet;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a time, or a list of four")
            }

            scalars_become!(TimeOrSet::Time);

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<TimeOrSet, A::Error> {
                Deserialize::deserialize(SeqAccessDeserializer::new(list)).map(TimeOrSet::Set)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

fn sets_of_times(
    given: Option<&[TimeOrSet]>,
    own: Option<[f64; 4]>,
    context: &Context<'_>,
) -> Result<Vec<[f64; 4]>, InputError> {
    use TimeOrSet::{Set, Time};
    let remedy = "give four times (dilatation, then yz, xz and xy shear), or a list of such lists";
    let malformed = || {
        context
            .error("these are not sets of four times")
            .with_remedy(remedy)
    };
    let sets = match given {
        None => {
            let own = own.ok_or_else(|| {
                context
                    .error("this is missing, and only a preset has times of its own")
                    .with_remedy(remedy)
            })?;
            context.fill(own);
            return Ok(vec![own]);
        }
        Some(&[Time(a), Time(b), Time(c), Time(d)]) => vec![[a, b, c, d]],
        Some(sets) if (1..=MOST_TERMS).contains(&sets.len()) => sets
            .iter()
            .map(|set| {
                if let Set(set) = set {
                    Ok(*set)
                } else {
                    Err(malformed())
                }
            })
            .collect::<Result<_, _>>()?,
        Some(_) => return Err(malformed()),
    };
    sets.as_flattened()
        .iter()
        .try_for_each(|&time| context.positive(time).map(drop))?;
    Ok(sets.iter().map(|set| set.map(Quantity::si)).collect())
}

#[typetag::deserialize(name = "carcione")]
impl AttenuationModel for Carcione {
    fn load(
        &self,
        rock: Spatial<Rock>,
        context: &Context<'_>,
    ) -> Result<Spatial<Material>, InputError> {
        let own = sample(&rock, context).and_then(|rock| rock.times);
        let epsilon = sets_of_times(
            self.tau_epsilon.as_deref(),
            own.map(|own| own.tau_epsilon),
            &context.at("tau_epsilon"),
        )?;
        let sigma = sets_of_times(
            self.tau_sigma.as_deref(),
            own.map(|own| own.tau_sigma),
            &context.at("tau_sigma"),
        )?;
        if epsilon.len() != sigma.len() {
            let error = context.error(format!(
                "tau_epsilon has {} sets of times, and tau_sigma has {}",
                epsilon.len(),
                sigma.len()
            ));
            return Err(error.with_remedy("give both the same number of sets"));
        }
        let sets: Vec<_> = epsilon
            .into_iter()
            .zip(sigma)
            .map(|(tau_epsilon, tau_sigma)| RelaxationTimes {
                tau_epsilon,
                tau_sigma,
            })
            .collect();
        let deviator = self.deviator.unwrap_or(2);
        context.at("deviator").fill(deviator);
        let model = physics::Carcione::new(&sets)?
            .with_deviator(deviator)
            .map_err(|error| context.at("deviator").blame(error.into()))?;
        if sample(&rock, context).is_some_and(|rock| {
            !rock.stiffness.is_fluid(2) && [1, 3, 5].iter().any(|&i| rock.stiffness[(i, i)] == 0.0)
        }) {
            context.warn("Carcione's model averages over c22, c44 and c66 in 2D too, and those left out count as 0; give them");
        }
        match rock.as_uniform() {
            Some(rock) if context.dimension() == 2 => suggest_deviator::<2>(&model, rock)?,
            Some(rock) => suggest_deviator::<3>(&model, rock)?,
            None => {}
        }
        rock.map(move |rock| Ok(model.material(rock.density, &rock.stiffness)))
    }
}

/// Refuses a material that another choice of deviator would make admissible, and names that choice.
fn suggest_deviator<const D: usize>(
    model: &physics::Carcione,
    rock: &Rock,
) -> Result<(), InputError> {
    let Err(error @ MaterialError::RelaxedNotPositiveDefinite { .. }) =
        Viscoelastic::<D>::new(&model.material(rock.density, &rock.stiffness))
    else {
        return Ok(());
    };
    let admissible = |pair: &usize| {
        let other = model.clone().with_deviator(*pair);
        other.is_ok_and(|other| {
            Viscoelastic::<D>::new(&other.material(rock.density, &rock.stiffness)).is_ok()
        })
    };
    match (1..=4).find(admissible) {
        Some(pair) => Err(InputError::new(error).with_remedy(format!(
            "it is admissible with attenuation = {{ type = \"carcione\", deviator = {pair} }}"
        ))),
        None => Ok(()),
    }
}
