//! `[solver]`.

use dg_seismic::stages::SolverSettings;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::context::Context;
use crate::InputError;
use crate::units::{Quantity, Ratio};

/// How the equations are solved.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SolverTable {
    /// The relative error that each seismogram should stay under, from 0.1 to 0.0001; 0.01 by default.
    accuracy: Option<Quantity<Ratio>>,
    /// The polynomial order; by default it follows the accuracy.
    #[schemars(range(min = 1, max = 8))]
    order: Option<usize>,
    /// f32 by default.
    precision: Option<Precision>,
    /// Upwind by default.
    flux: Option<FluxTable>,
    /// Scales the automatic time step; above 1 the run may be unstable.
    cfl: Option<Quantity<Ratio>>,
    /// Lets small or fast elements take shorter steps than the rest, where that pays. On by default.
    local_time_stepping: Option<bool>,
    /// Skips elements that no wave has reached, or that no output can still hear. On by default.
    skip_quiet: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Precision {
    F32,
    F64,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct FluxTable {
    #[serde(rename = "type")]
    kind: FluxKind,
    /// The penalty on both jumps; 0.5 by default, and 0 is the central flux.
    alpha: Option<Quantity<Ratio>>,
    /// The penalty on the jump of traction.
    alpha_stress: Option<Quantity<Ratio>>,
    /// The penalty on the jump of velocity.
    alpha_velocity: Option<Quantity<Ratio>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum FluxKind {
    Upwind,
    Penalty,
}

impl SolverTable {
    pub fn resolve(&self, context: &Context<'_>) -> Result<SolverSettings, InputError> {
        let accuracy = self.accuracy.map(Quantity::si);
        let defaults =
            SolverSettings::new(context.dimension(), accuracy, self.order, context.log())?;
        context.at("accuracy").fill(defaults.accuracy);
        context.at("order").fill(defaults.order);
        let precision = match context
            .at("precision")
            .or_default(self.precision, Precision::F32)
        {
            Precision::F32 => dg_core::Precision::F32,
            Precision::F64 => dg_core::Precision::F64,
        };
        context.at("flux").at("type").fill("upwind");
        let penalties = self
            .flux
            .as_ref()
            .map_or(Ok(None), |flux| flux.penalties(&context.at("flux")))?;
        let cfl = context.at("cfl").or_default(
            self.cfl
                .map(|cfl| context.at("cfl").positive(cfl))
                .transpose()?,
            defaults.cfl,
        );
        if cfl > 1.0 {
            context.at("cfl").warn("the automatic step is already close to the limit of stability, so a longer one may blow up");
        }
        Ok(SolverSettings {
            accuracy: defaults.accuracy,
            order: defaults.order,
            precision,
            penalties,
            cfl,
            local_time_stepping: context
                .at("local_time_stepping")
                .or_default(self.local_time_stepping, defaults.local_time_stepping),
            skip_quiet: context
                .at("skip_quiet")
                .or_default(self.skip_quiet, defaults.skip_quiet),
        })
    }
}

impl FluxTable {
    fn penalties(&self, context: &Context<'_>) -> Result<Option<[f64; 2]>, InputError> {
        const PAPER: f64 = 0.5;
        let keys = [
            ("alpha", self.alpha),
            ("alpha_stress", self.alpha_stress),
            ("alpha_velocity", self.alpha_velocity),
        ];
        for (key, value) in keys {
            let (Some(value), context) = (value, context.at(key)) else {
                continue;
            };
            if self.kind == FluxKind::Upwind {
                return Err(context
                    .error("the upwind flux has no penalty")
                    .with_remedy("remove this key, or use type = \"penalty\""));
            }
            if !(0.0..=100.0).contains(&value.si()) {
                return Err(context
                    .error(format!("{} is not a penalty from 0 to 100", value.si()))
                    .with_remedy("0.5 suits most cases"));
            }
            if key != "alpha" && self.alpha.is_some() {
                return Err(context
                    .error("this cannot be given together with alpha")
                    .with_remedy("give alpha, or alpha_stress and alpha_velocity"));
            }
        }
        let [alpha, stress, velocity] = keys
            .map(|(key, value)| move || context.at(key).or_default(value.map(Quantity::si), PAPER));
        Ok(match (self.kind, self.alpha_stress, self.alpha_velocity) {
            (FluxKind::Upwind, ..) => None,
            (FluxKind::Penalty, None, None) => Some([alpha(); 2]),
            (FluxKind::Penalty, ..) => Some([stress(), velocity()]),
        })
    }
}
