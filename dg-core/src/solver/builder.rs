//! The choices that a solver is built from.

use dg_time::TimeStepper;

use crate::operator::schedule::Stepping;
use crate::{Discretization, InstructionSet, PointSource, Precision, Receiver, Shot, VolumeSource};

/// Settings for a [`Solver`](crate::Solver). The defaults need no tuning.
#[derive(Clone)]
#[must_use]
pub struct SolverBuilder<const D: usize> {
    pub(crate) discretization: Discretization<D>,
    pub(crate) precision: Precision,
    pub(crate) instruction_set: Option<InstructionSet>,
    pub(crate) stepping: Stepping,
    pub(crate) shot: Shot<D>,
}

impl<const D: usize> SolverBuilder<D> {
    pub(crate) fn new(discretization: &Discretization<D>) -> Self {
        Self {
            discretization: discretization.clone(),
            precision: Precision::default(),
            instruction_set: None,
            stepping: Stepping {
                polynomial: None,
                cfl: 1.0,
                local_time_stepping: true,
                prefer_local: false,
            },
            shot: Shot::new(),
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
    pub fn stepper(mut self, stepper: &dyn TimeStepper) -> Self {
        self.stepping.polynomial = Some(stepper.polynomial());
        self
    }

    /// A factor on the automatic step. Above one, the run may be unstable.
    pub fn cfl(mut self, cfl: f64) -> Self {
        self.stepping.cfl = cfl;
        self
    }

    /// Whether small or fast elements may take shorter steps than the rest. By default they do, where it pays.
    pub fn local_time_stepping(mut self, local_time_stepping: bool) -> Self {
        self.stepping.local_time_stepping = local_time_stepping;
        self
    }

    /// Takes local steps, if they are allowed, even where one global step costs less. It lets tests keep their meshes small.
    #[doc(hidden)]
    pub fn prefer_local_steps(mut self) -> Self {
        self.stepping.prefer_local = true;
        self
    }

    /// Replaces the sources, the receivers and the duration by those of a shot.
    pub fn shot(self, shot: Shot<D>) -> Self {
        Self { shot, ..self }
    }

    /// As [`Shot::duration`].
    pub fn duration(mut self, duration: f64) -> Self {
        self.shot = self.shot.duration(duration);
        self
    }

    /// As [`Shot::skip_quiet`].
    pub fn skip_quiet(mut self, skip_quiet: bool) -> Self {
        self.shot = self.shot.skip_quiet(skip_quiet);
        self
    }

    /// As [`Shot::hear_everything_until`].
    pub fn hear_everything_until(mut self, time: f64) -> Self {
        self.shot = self.shot.hear_everything_until(time);
        self
    }

    /// As [`Shot::source`].
    pub fn source(mut self, source: PointSource<D>) -> Self {
        self.shot = self.shot.source(source);
        self
    }

    /// As [`Shot::volume_source`].
    pub fn volume_source(mut self, source: VolumeSource<D>) -> Self {
        self.shot = self.shot.volume_source(source);
        self
    }

    /// As [`Shot::receiver`].
    pub fn receiver(mut self, receiver: Receiver<D>) -> Self {
        self.shot = self.shot.receiver(receiver);
        self
    }
}
