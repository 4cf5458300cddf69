//! The choices that a solver is built from.

use dg_time::{Polynomial, TimeStepper};

use super::{Plan, PointSource, Probe, Solver, VolumeSource};
use crate::{Discretization, Error, InstructionSet, Precision};

/// Settings for a [`Solver`]. The defaults need no tuning.
#[derive(Clone)]
#[must_use]
pub struct SolverBuilder<const D: usize> {
    pub(super) discretization: Discretization<D>,
    pub(super) precision: Precision,
    pub(super) instruction_set: Option<InstructionSet>,
    pub(super) polynomial: Option<Polynomial>,
    pub(super) cfl: f64,
    pub(super) local_time_stepping: bool,
    pub(super) duration: Option<f64>,
    pub(super) skip_quiet: bool,
    pub(super) everything_until: Option<f64>,
    pub(super) point_sources: Vec<PointSource<D>>,
    pub(super) volume_sources: Vec<VolumeSource<D>>,
    pub(super) probes: Vec<Probe<D>>,
}

impl<const D: usize> SolverBuilder<D> {
    pub(super) fn new(discretization: &Discretization<D>) -> Self {
        Self {
            discretization: discretization.clone(),
            precision: Precision::default(),
            instruction_set: None,
            polynomial: None,
            cfl: 1.0,
            local_time_stepping: true,
            duration: None,
            skip_quiet: false,
            everything_until: None,
            point_sources: Vec::new(),
            volume_sources: Vec::new(),
            probes: Vec::new(),
        }
    }

    /// The floating-point type of the fields; `f32` by default.
    ///
    /// A system whose fields cannot be scaled to within 1e9 of one another is always held in `f64`.
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// The vector instructions; by default, the fastest that the processor has.
    pub fn instruction_set(self, set: InstructionSet) -> Self {
        Self {
            instruction_set: Some(set),
            ..self
        }
    }

    /// The time stepper; by default, one of fourth order that suits the flux.
    ///
    /// The operator is linear, so the solver applies the stepper's [polynomial](TimeStepper::polynomial).
    /// Local time stepping needs one of four or five stages.
    pub fn stepper(self, stepper: &dyn TimeStepper) -> Self {
        Self {
            polynomial: Some(stepper.polynomial()),
            ..self
        }
    }

    /// A factor on the automatic step. Above one, the run may be unstable.
    pub fn cfl(self, cfl: f64) -> Self {
        Self { cfl, ..self }
    }

    /// Whether small or fast elements may take shorter steps than the rest. By default they do, where it pays.
    pub fn local_time_stepping(self, local_time_stepping: bool) -> Self {
        Self {
            local_time_stepping,
            ..self
        }
    }

    /// How long the run will last. The [`Plan`]'s totals and [`skip_quiet`](Self::skip_quiet) use it.
    pub fn duration(self, duration: f64) -> Self {
        Self {
            duration: Some(duration),
            ..self
        }
    }

    /// Leaves out elements that no source's wave has reached yet, and those that no probe can hear
    /// before the [`duration`](Self::duration) is over. It is off by default.
    ///
    /// The field is then [known](super::Wavefield) only where a probe can still hear it, and the run cannot
    /// go on past its duration. With no probe and no [`hear_everything_until`](Self::hear_everything_until),
    /// the whole field is kept for all time.
    pub fn skip_quiet(self, skip_quiet: bool) -> Self {
        Self { skip_quiet, ..self }
    }

    /// Keeps the whole field right up to this time, though quiet elements are skipped.
    pub fn hear_everything_until(self, time: f64) -> Self {
        Self {
            everything_until: Some(time),
            ..self
        }
    }

    /// Adds a source at a point.
    pub fn source(mut self, source: PointSource<D>) -> Self {
        self.point_sources.push(source);
        self
    }

    /// Adds a source that is spread out.
    pub fn volume_source(mut self, source: VolumeSource<D>) -> Self {
        self.volume_sources.push(source);
        self
    }

    /// Adds a probe. Its channels follow those of the earlier ones.
    pub fn probe(mut self, probe: Probe<D>) -> Self {
        self.probes.push(probe);
        self
    }

    /// Checks the settings and works out the steps and the cost, without allocating the fields.
    pub fn plan(self) -> Result<Plan<D>, Error> {
        Plan::new(self)
    }

    /// Plans and builds the solver.
    pub fn build(self) -> Result<Solver<D>, Error> {
        self.plan()?.build()
    }
}
