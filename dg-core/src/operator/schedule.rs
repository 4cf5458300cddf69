//! Chooses the stepper and the levels together.

use dg_time::{LowStorage, Polynomial, TimeStepper};

use super::levels::{HALO_DEPTH, Levels};
use super::step::limits::{Spectra, StepLimits};
use crate::element::modal::Basis;
use crate::error::positive;
use crate::{Discretization, Error};

/// With more stages a step is so long that predicting across an interface between levels is unstable.
const MOST_LOCAL_STAGES: usize = 5;

/// Elements whose limits lie within this ratio cannot gain from local steps.
const EVEN: f64 = 1.3;

/// The choices that fix the steps.
#[derive(Clone)]
pub(crate) struct Stepping {
    pub polynomial: Option<Polynomial>,
    pub cfl: f64,
    pub local_time_stepping: bool,
    /// Whether local steps are taken even where one global step costs less.
    pub prefer_local: bool,
}

pub(crate) struct Schedule {
    pub polynomial: Polynomial,
    pub levels: Levels,
    pub limit: StepLimit,
}

impl Schedule {
    pub fn new<const D: usize>(
        discretization: &Discretization<D>,
        basis: &Basis,
        settings: &Stepping,
    ) -> Result<Self, Error> {
        let cfl = positive("cfl", settings.cfl)?;
        let five_stages = LowStorage::carpenter_kennedy().polynomial();
        let (global, local) = match &settings.polynomial {
            Some(given) => (given.clone(), given.clone()),
            None if discretization.fluxes().upwind => (Polynomial::upwind_fitted(), five_stages),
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
        let spectra = Spectra::measure(discretization, basis, &global);
        let limits_of = |polynomial: &Polynomial, local: bool| {
            let limits = spectra.limits(polynomial, cfl, local);
            (limit(discretization, &limits), limits.steps)
        };

        let (limit, limits) = limits_of(&global, false);
        positive("the time step", limit.dt)?;
        let longest = limits.iter().copied().fold(0.0, f64::max);
        let uneven = discretization.world().greatest(longest) > EVEN * limit.dt;
        if settings.local_time_stepping
            && uneven
            && (HALO_DEPTH + 1..=MOST_LOCAL_STAGES).contains(&local.stages())
        {
            let rival = limit.dt * local.stages() as f64 / global.stages() as f64;
            let rival = if settings.prefer_local { 0.0 } else { rival };
            let (limit, limits) = limits_of(&local, true);
            if let Some(levels) = Levels::local(discretization, &limits, limit.dt, rival) {
                return Ok(Self {
                    polynomial: local,
                    levels,
                    limit,
                });
            }
        }
        Ok(Self {
            polynomial: global,
            levels: Levels::global(limit.dt, limits.len()),
            limit,
        })
    }
}

fn limit<const D: usize>(
    discretization: &Discretization<D>,
    StepLimits {
        steps: limits,
        loss_rates,
    }: &StepLimits,
) -> StepLimit {
    let (world, own) = (discretization.world(), discretization.own_elements());
    let least = own.clone().min_by(|&a, &b| limits[a].total_cmp(&limits[b]));
    let describe = |e: usize| {
        (
            limits[e],
            discretization.mesh().number(e),
            loss_rates[e] * limits[e],
        )
    };
    let lesser = |a: (f64, usize, f64), b: (f64, usize, f64)| {
        std::cmp::min_by(a, b, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
    };
    let (dt, element, relaxation_share) =
        world.merge(least.map_or((f64::INFINITY, 0, 0.0), describe), lesser);
    let mut limits: Vec<f64> = own.map(|element| limits[element]).collect();
    StepLimit {
        element,
        dt,
        typical_dt: world.nth_least(&mut limits, discretization.element_count() / 2),
        relaxation_share,
    }
}

/// The element with the shortest stable step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StepLimit {
    /// Its number in the whole mesh.
    pub element: usize,
    /// Its step.
    pub dt: f64,
    /// The median step of all elements, for comparison.
    pub typical_dt: f64,
    /// The share of the limit, from 0 to 1, that is due to relaxation and not to the waves' speed.
    pub relaxation_share: f64,
}
