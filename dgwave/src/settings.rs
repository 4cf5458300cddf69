//! `[solver]` and `[boundary]`.

use std::collections::BTreeMap;

use dg_core::{Boundary, Discretization, MAX_ORDER};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::excerpt;
use crate::tags::{TagName, Tags};
use crate::units::{Quantity, Ratio};
use crate::{Context, InputError, resolution};

/// How the equations are solved.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SolverTable {
    /// The polynomial order.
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
pub(crate) enum Precision {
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

/// `[solver]` with its defaults.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SolverSettings {
    pub order: usize,
    pub precision: Precision,
    /// On stress and on velocity; `None` is the upwind flux.
    pub penalties: Option<[f64; 2]>,
    pub cfl: f64,
    pub local_time_stepping: bool,
    pub skip_quiet: bool,
}

fn or_default<T: Serialize + Copy>(given: Option<T>, default: T, context: &Context<'_>) -> T {
    context.fill(default);
    given.unwrap_or(default)
}

impl SolverTable {
    pub fn resolve(&self, context: &Context<'_>) -> Result<SolverSettings, InputError> {
        let order = or_default(
            self.order,
            resolution::default_order(context.dimension()),
            &context.at("order"),
        );
        if !(1..=MAX_ORDER).contains(&order) {
            return Err(context
                .at("order")
                .error(format!("there is no order {order}"))
                .with_remedy(format!("give one from 1 to {MAX_ORDER}")));
        }
        let precision = or_default(self.precision, Precision::F32, &context.at("precision"));
        context.at("flux").at("type").fill("upwind");
        let penalties = self
            .flux
            .as_ref()
            .map_or(Ok(None), |flux| flux.penalties(&context.at("flux")))?;
        let cfl = or_default(
            self.cfl
                .map(|cfl| context.at("cfl").positive(cfl))
                .transpose()?,
            1.0,
            &context.at("cfl"),
        );
        if cfl > 1.0 {
            context.at("cfl").warn("the automatic step is already close to the limit of stability, so a longer one may blow up");
        }
        Ok(SolverSettings {
            order,
            precision,
            penalties,
            cfl,
            local_time_stepping: or_default(
                self.local_time_stepping,
                true,
                &context.at("local_time_stepping"),
            ),
            skip_quiet: or_default(self.skip_quiet, true, &context.at("skip_quiet")),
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
        let [alpha, stress, velocity] = keys.map(|(key, value)| {
            move || or_default(value.map(Quantity::si), PAPER, &context.at(key))
        });
        Ok(match (self.kind, self.alpha_stress, self.alpha_velocity) {
            (FluxKind::Upwind, ..) => None,
            (FluxKind::Penalty, None, None) => Some([alpha(); 2]),
            (FluxKind::Penalty, ..) => Some([stress(), velocity()]),
        })
    }
}

/// The condition on a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum BoundaryKind {
    /// No traction.
    Free,
    /// Lets waves out, with some echo at oblique angles.
    Absorbing,
    /// No motion.
    Rigid,
    /// An absorbing layer, with next to no echo: outside a box, or the outer part of a Gmsh mesh.
    Pml,
    /// As `pml`, but always the thicker kind of layer, which cannot gain energy.
    Supergrid,
}

/// The condition on each boundary of the mesh, by its tag.
pub(crate) struct Boundaries {
    pub default: BoundaryKind,
    pub named: BTreeMap<u32, BoundaryKind>,
    /// That of the absorbing layer, if it is given.
    pub thickness: Option<f64>,
}

impl Boundaries {
    pub fn resolve(
        table: &crate::layer::BoundaryTable,
        tags: &Tags,
        context: &Context<'_>,
    ) -> Result<Self, InputError> {
        let thickness = table.checked_thickness(context)?;
        let table = &table.conditions;
        let default = or_default(
            table.get("default").copied(),
            BoundaryKind::Absorbing,
            &context.at("default"),
        );
        let mut named = BTreeMap::new();
        for (name, &kind) in table.iter().filter(|(name, _)| *name != "default") {
            let context = context.at(name);
            let found = tags
                .find(&TagName::Name(name.clone()), "boundary", &context)
                .map_err(|error| {
                    let remedy = match crate::error::nearest(name, &["default"]) {
                        Some(_) => "did you mean `default`?".to_string(),
                        None => format!(
                            "{}. A periodic side is no boundary",
                            error.remedy().unwrap_or_default()
                        ),
                    };
                    error.with_remedy(remedy)
                })?;
            for tag in found {
                if named.insert(tag, kind).is_some_and(|other| other != kind) {
                    let error = context.error(format!(
                        "faces of `{}` are given another condition too",
                        excerpt(name)
                    ));
                    return Err(error.with_remedy("give each boundary one condition"));
                }
            }
        }
        Ok(Self {
            default,
            named,
            thickness,
        })
    }

    pub fn kind(&self, tag: u32) -> BoundaryKind {
        self.named.get(&tag).copied().unwrap_or(self.default)
    }

    pub fn apply<const D: usize>(&self, discretization: Discretization<D>) -> Discretization<D> {
        let condition = |kind| match kind {
            BoundaryKind::Free => Boundary::Free,
            BoundaryKind::Absorbing | BoundaryKind::Pml | BoundaryKind::Supergrid => {
                Boundary::Absorbing
            }
            BoundaryKind::Rigid => Boundary::Rigid,
        };
        let mut discretization = discretization.with_default_boundary(condition(self.default));
        for (&tag, &kind) in &self.named {
            discretization = discretization.with_boundary(tag, condition(kind));
        }
        discretization
    }

    /// The central flux damps nothing, at an absorbing boundary either.
    pub fn warn_if_deaf(&self, tags: &Tags, solver: &SolverSettings, context: &Context<'_>) {
        let absorbs = |tag| self.kind(tag) == BoundaryKind::Absorbing;
        if solver.penalties == Some([0.0; 2]) && tags.numbers.iter().copied().any(absorbs) {
            context.at("solver").at("flux").warn(
                "with alpha = 0 the absorbing boundaries absorb nothing, and every wave echoes; use alpha = 0.5 or the upwind flux",
            );
        }
    }
}
