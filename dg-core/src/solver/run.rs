//! Stepping a run, and looking at it.

use super::builder::SolverBuilder;
use super::growth;
use super::growth::{Doubts, GrowthCheck};
use super::plan::Plan;
use super::wavefield::Wavefield;
use crate::element::modal::Basis;
use crate::engine::seam::AnyEngine;
use crate::error::check_length;
use crate::shot::horizon::{Horizon, Known};
use crate::{Discretization, Error, InstructionSet, Precision, Signal};

/// Times that differ by less than this share of a step are the same.
const SAME_TIME: f64 = 1e-5;

/// The fast solver: vector instructions, threads, local time steps.
///
/// It runs on the current rayon pool, and its results do not depend on the number of threads.
pub struct Solver<const D: usize> {
    pub(super) discretization: Discretization<D>,
    pub(super) basis: Basis,
    pub(super) engine: Box<dyn AnyEngine>,
    pub(super) precision: Precision,
    pub(super) instruction_set: InstructionSet,
    pub(super) skip_quiet: bool,
    material_varies: bool,
    pub(super) horizon: Horizon,
    pub(super) clock: Clock,
    /// The length of the step that the receivers have recorded; zero if they hold only the state.
    pub(super) last_step: f64,
    pub(super) element_updates: u64,
    /// Each channel's integral at the start of the last step, and at its end.
    pub(super) integrals: [Vec<f64>; 2],
    pub(super) growth_check: GrowthCheck,
    pub(super) planned_steps: u64,
}

/// Counting steps, and not adding them up, keeps round-off out of the time.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub(super) origin: f64,
    pub(super) steps: u64,
    pub(super) dt: f64,
}

impl Clock {
    pub fn time(&self) -> f64 {
        self.origin + self.steps as f64 * self.dt
    }
}

impl<const D: usize> Solver<D> {
    /// Starts setting up a solver.
    pub fn builder(discretization: &Discretization<D>) -> SolverBuilder<D> {
        SolverBuilder::new(discretization)
    }

    fn new(plan: Plan<D>) -> Result<Self, Error> {
        if !plan.discretization.is_whole() {
            return Err(Error::InParts("a solver on one process"));
        }
        Ok(Self::around(plan.engine(plan.assemble()?), &plan))
    }

    pub(crate) fn around(engine: Box<dyn AnyEngine>, plan: &Plan<D>) -> Self {
        let channels = plan
            .receivers
            .iter()
            .map(|receiver| receiver.fields.len())
            .sum();
        Self {
            engine,
            discretization: plan.discretization.clone(),
            basis: plan.basis.clone(),
            precision: plan.precision,
            instruction_set: plan.instruction_set,
            skip_quiet: plan.skip_quiet,
            material_varies: plan.material_varies,
            horizon: plan.horizon.clone(),
            clock: Clock {
                origin: 0.0,
                steps: 0,
                dt: plan.dt,
            },
            last_step: 0.0,
            element_updates: 0,
            integrals: [vec![0.0; channels], vec![0.0; channels]],
            growth_check: GrowthCheck::default(),
            planned_steps: plan.steps(),
        }
    }

    /// The discretization.
    pub fn discretization(&self) -> &Discretization<D> {
        &self.discretization
    }

    /// The time of the state.
    pub fn time(&self) -> f64 {
        self.clock.time()
    }

    /// How far [`step`](Self::step) advances.
    pub fn dt(&self) -> f64 {
        self.clock.dt
    }

    /// The right-hand sides evaluated so far, summed over the elements.
    pub fn element_updates(&self) -> u64 {
        self.element_updates
    }

    /// The vector instructions in use.
    pub fn instruction_set(&self) -> InstructionSet {
        self.instruction_set
    }

    /// The number of channels of all the receivers.
    pub fn channels(&self) -> usize {
        self.integrals[0].len()
    }

    /// Takes one step. It fails soon after the field starts to grow without a cause.
    ///
    /// A solver that [skips](SolverBuilder::skip_quiet) elements refuses a step that starts after its duration.
    pub fn step(&mut self) -> Result<(), Error> {
        self.check_horizon(self.time())?;
        self.advance(
            self.clock.dt,
            Clock {
                steps: self.clock.steps + 1,
                ..self.clock
            },
        )
    }

    /// Steps up to exactly this time, shortening the last step. A time in the past is an error.
    pub fn run_until(&mut self, time: f64) -> Result<(), Error> {
        if !time.is_finite() {
            return Err(Error::Setting {
                name: "the time to run to",
                requirement: "finite",
                value: time,
            });
        }
        self.check_time("the time to run to", time, self.time(), f64::INFINITY)?;
        if time > self.time() {
            self.check_horizon(time)?;
        }
        while self.time() + self.dt() < time {
            self.step()?;
        }
        if self.time() < time {
            self.advance(
                time - self.time(),
                Clock {
                    origin: time,
                    steps: 0,
                    ..self.clock
                },
            )?;
        }
        Ok(())
    }

    /// As [`try_sample`](Self::try_sample), but where that fails, every channel is NaN.
    ///
    /// # Panics
    ///
    /// Unless `channels` has the length [`channels`](Self::channels).
    pub fn sample(&self, time: f64, signal: Signal, channels: &mut [f64]) {
        assert_eq!(
            channels.len(),
            self.channels(),
            "one place for each channel"
        );
        if self.try_sample(time, signal, channels).is_err() {
            channels.fill(f64::NAN);
        }
    }

    /// Writes a signal of every channel, at any time within the last step, as accurate as the solution.
    ///
    /// Any other time is an error. So is the [`Rate`](Signal::Rate) of a field that was set or restored,
    /// until a step is taken.
    pub fn try_sample(&self, time: f64, signal: Signal, channels: &mut [f64]) -> Result<(), Error> {
        check_length("the list of channels", self.channels(), channels.len())?;
        let now = self.time();
        self.check_time("the time of a sample", time, now - self.last_step, now)?;
        if signal == Signal::Rate && self.last_step == 0.0 && self.engine.amplitude() != 0.0 {
            return Err(Error::Setting {
                name: "the number of steps before a rate is sampled",
                requirement: "at least 1",
                value: 0.0,
            });
        }
        let dt = if self.last_step > 0.0 {
            self.last_step
        } else {
            self.dt()
        };
        let theta = (time - (self.time() - self.last_step)) / dt;
        channels.copy_from_slice(&self.integrals[0]);
        let factor = match signal {
            Signal::Value => 1.0,
            Signal::Rate => dt.recip(),
            Signal::Integral => dt,
        };
        if signal != Signal::Integral {
            channels.fill(0.0);
        }
        self.engine.sample(theta, signal, factor, channels);
        Ok(())
    }

    /// The field now.
    pub fn field(&self) -> Wavefield<'_, D> {
        let start = self.time() - self.last_step.max(SAME_TIME * self.dt());
        Wavefield {
            discretization: &self.discretization,
            basis: &self.basis,
            engine: &*self.engine,
            time: self.time(),
            known: self.horizon.after_step(start, self.time()),
        }
    }

    /// The energy now; NaN if some of the field is [unknown](Wavefield).
    pub fn energy(&self) -> f64 {
        self.field().energy()
    }

    /// Shows the field at a time within the next step, and leaves the run as it was. It costs one step.
    ///
    /// At any other time, the whole field is [unknown](Wavefield).
    pub fn peek<R>(&mut self, time: f64, look: impl FnOnce(&Wavefield<D>) -> R) -> R {
        let (now, ahead) = (self.time(), (time - self.time()).min(self.dt()));
        let within = self.check_time("the time to look at", time, now, now + self.dt());
        if within.is_err() || (ahead > 0.0 && self.check_horizon(now).is_err()) {
            return look(&Wavefield {
                time,
                known: Known::None,
                ..self.field()
            });
        }
        if ahead <= 0.0 {
            return look(&self.field());
        }
        let (mut look, mut result) = (Some(look), None);
        self.engine.peek(now, ahead, &mut |engine| {
            let field = Wavefield {
                discretization: &self.discretization,
                basis: &self.basis,
                engine,
                time: now + ahead,
                known: self.horizon.after_step(now, now + ahead),
            };
            result = look.take().map(|look| look(&field));
        });
        result.expect("the engine shows its state once")
    }

    fn check_time(&self, what: &'static str, time: f64, from: f64, to: f64) -> Result<(), Error> {
        let slack = SAME_TIME * self.dt() + 4.0 * f64::EPSILON * self.time().abs();
        if (from - slack..=to + slack).contains(&time) {
            return Ok(());
        }
        Err(Error::Time {
            what,
            time,
            from,
            to,
        })
    }

    fn check_horizon(&self, time: f64) -> Result<(), Error> {
        let duration = self.horizon.end;
        if time <= duration + SAME_TIME * self.dt() {
            return Ok(());
        }
        Err(Error::PastDuration { time, duration })
    }

    fn advance(&mut self, dt: f64, after: Clock) -> Result<(), Error> {
        let progress = self.engine.step(self.time(), after.time(), dt);
        (self.clock, self.last_step) = (after, dt);
        self.element_updates += progress.element_updates;
        self.growth_check.allow(progress.inflow);
        let [before, now] = &mut self.integrals;
        before.copy_from_slice(now);
        self.engine.sample(1.0, Signal::Integral, dt, now);

        let heard_nonsense = !now.iter().all(|integral| integral.is_finite());
        // Round-off may end a run one step before the plan does.
        let at_end = matches!(
            self.planned_steps.checked_sub(self.clock.steps),
            Some(0 | 1)
        );
        if heard_nonsense || at_end || self.clock.steps.is_multiple_of(growth::INTERVAL) {
            let field = self.field();
            let doubts = Doubts {
                material_varies: self.material_varies,
                any_frozen: !field.known.is_all(),
                other_flux: !self.discretization.fluxes().upwind,
            };
            let (energy, element) = field.energy_and_peak();
            if !self.growth_check.accepts(energy, doubts) {
                return Err(Error::Unstable {
                    time: self.time(),
                    position: self.discretization.centroid(element).to_vec(),
                });
            }
        }
        Ok(())
    }
}

impl<const D: usize> SolverBuilder<D> {
    /// Plans and builds the solver.
    pub fn build(self) -> Result<Solver<D>, Error> {
        self.plan()?.build()
    }
}

impl<const D: usize> Plan<D> {
    /// Allocates the fields, at rest at time zero.
    pub fn build(self) -> Result<Solver<D>, Error> {
        Solver::new(self)
    }
}
