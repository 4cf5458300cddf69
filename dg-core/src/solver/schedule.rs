//! Chooses the stepper and the levels together.

use dg_time::{LowStorage, Polynomial, TimeStepper};

use super::levels::{HALO_DEPTH, Levels, shortest};
use super::step_limit::StepLimits;
use super::{SolverBuilder, StepLimit};
use crate::Error;
use crate::error::positive;

/// With more stages a step is so long that predicting across an interface between levels is unstable.
const MOST_LOCAL_STAGES: usize = 5;

/// Elements whose limits lie within this ratio cannot gain from local steps.
const EVEN: f64 = 1.3;

pub(super) struct Schedule {
    pub polynomial: Polynomial,
    pub levels: Levels,
    pub limit: StepLimit,
}

impl Schedule {
    pub fn new<const D: usize>(settings: &SolverBuilder<D>) -> Result<Self, Error> {
        let (discretization, cfl) = (&settings.discretization, positive("cfl", settings.cfl)?);
        let five_stages = LowStorage::carpenter_kennedy().polynomial();
        let (global, local) = match &settings.polynomial {
            Some(given) => (given.clone(), given.clone()),
            None if discretization.is_upwind() => (Polynomial::upwind_fitted(), five_stages),
            None => (five_stages.clone(), five_stages),
        };
        if global.order() < 3 {
            // Lower orders amplify undamped waves at any step.
            return Err(Error::Setting {
                name: "the stepper's order",
                requirement: "at least 3",
                value: global.order() as f64,
            });
        }
        let limits_of = |polynomial: &Polynomial| {
            let step_limits = StepLimits::new(discretization, polynomial);
            let limits: Vec<f64> = step_limits.all().iter().map(|limit| limit * cfl).collect();
            (limit(&step_limits, limits.clone()), limits)
        };

        let (limit, limits) = limits_of(&global);
        positive("the time step", limit.dt)?;
        let uneven = limits.iter().any(|&other| other > EVEN * limit.dt);
        if settings.local_time_stepping
            && uneven
            && (HALO_DEPTH + 1..=MOST_LOCAL_STAGES).contains(&local.stages())
        {
            let rival = shortest(&limits) * local.stages() as f64 / global.stages() as f64;
            let (limit, limits) = limits_of(&local);
            if let Some(levels) = Levels::local(discretization.mesh(), &limits, rival) {
                return Ok(Self {
                    polynomial: local,
                    levels,
                    limit,
                });
            }
        }
        Ok(Self {
            polynomial: global,
            levels: Levels::global(&limits),
            limit,
        })
    }
}

fn limit<const D: usize>(step_limits: &StepLimits<D>, mut limits: Vec<f64>) -> StepLimit {
    let element = (0..limits.len())
        .min_by(|&a, &b| limits[a].total_cmp(&limits[b]))
        .unwrap_or(0);
    let (dt, middle) = (limits[element], limits.len() / 2);
    let typical_dt = *limits.select_nth_unstable_by(middle, f64::total_cmp).1;
    StepLimit {
        element,
        dt,
        typical_dt,
        relaxation_share: step_limits.loss_share(element),
    }
}
