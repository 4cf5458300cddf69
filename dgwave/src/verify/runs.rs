//! The runs that are compared: the case, a much better one, and the case with one thing changed.

use std::any::Any;

use dg_core::Precision;
use dg_seismic::Observable;
use dg_seismic::stages::{Log, Machine, MeshedModel, PlacedShot, Sampling, SolverSettings};

use super::report::Cause;
use crate::InputError;
use crate::case::file::Case;
use crate::error::Error;
use crate::resolve::{AnyProblem, Changes, Problem};

/// The better run aims at an error this many times smaller.
const GAIN: f64 = 8.0;
/// Along each axis, it resolves at least this many times the case's wavelengths.
const LEAST_REFINEMENT: f64 = 1.25;
/// Refined runs take at most this share of the automatic step, so that they differ in time too and keep a margin.
const CFL: f64 = 0.8;
/// Under this accuracy, round-off and the skipping of quiet elements could be felt.
const FINE: f64 = 1e-3;

pub(super) struct Run<const D: usize> {
    pub model: MeshedModel<D>,
    shot: PlacedShot<D>,
    quantities: Vec<Observable>,
    sampling: Sampling,
}

impl<const D: usize> Run<D> {
    fn new(problem: Problem<D>) -> Self {
        Self {
            model: problem.model,
            shot: problem.shot,
            quantities: problem.output.quantities,
            sampling: problem.output.sampling,
        }
    }

    pub fn traces(self) -> Result<Vec<f64>, Error> {
        let recording = self.model.recording(&self.shot, &self.quantities);
        let plan = self.model.plan(&self.shot, &recording, None)?;
        // The case's traces and the better run's are held too.
        let traces = 24.0 * recording.columns.len() as f64 * self.sampling.rows as f64;
        (self.model).check_cost(&plan, plan.memory_bytes() as f64 + traces, &Log::default())?;
        let mut solver = plan.build().map_err(Error::failed)?;
        let definition = &self.model.definition;
        definition.materials.check_samples()?;
        recording
            .traces(&mut solver, self.sampling, definition.scope.duration)
            .map_err(Error::failed)
    }

    /// That of the absorbing layer, at its thickest.
    fn thickness(&self) -> Option<f64> {
        let sides = self.model.discretization.absorbing_sides().iter();
        sides.map(|side| side.thickness).reduce(f64::max)
    }
}

/// What the other runs need to know of the case's own.
pub(super) struct Runs<'a, const D: usize> {
    case: &'a Case,
    settings: SolverSettings,
    capacity: f64,
    thickness: Option<f64>,
    is_box: bool,
    is_plain: bool,
    /// Whether its elements are plainly too large for the waves.
    pub is_coarse: bool,
}

impl<'a, const D: usize> Runs<'a, D> {
    pub fn new(case: &'a Case, problem: Problem<D>) -> (Self, Run<D>) {
        let own = Run::new(problem);
        let runs = Self {
            case,
            settings: own.model.definition.settings,
            capacity: own.model.capacity(),
            thickness: own.thickness(),
            is_box: own.model.unpadded.is_some(),
            is_plain: own.model.is_plain(),
            is_coarse: own.model.resolved_frequency < 0.7 * own.model.definition.scope.band.highest,
        };
        (runs, own)
    }

    pub fn accuracy(&self) -> f64 {
        self.settings.accuracy
    }

    /// Whether the better run follows surfaces or grids that the case's mesh may miss.
    pub fn has_geometry(&self) -> bool {
        self.is_box && !self.is_plain
    }

    fn resolve(&self, changes: Changes) -> Result<Run<D>, InputError> {
        let problem: Box<dyn Any> = match self.case.resolve_with(&Machine::default(), changes)? {
            AnyProblem::Two(problem) => Box::new(problem),
            AnyProblem::Three(problem) => Box::new(problem),
        };
        let problem = problem
            .downcast()
            .map_err(|_| InputError::new("the mesh's file changed while it was in use"))?;
        Ok(Run::new(*problem))
    }

    pub fn better(&self) -> Result<Run<D>, InputError> {
        let mut settings = SolverSettings {
            accuracy: self.settings.accuracy.min(0.02) / GAIN,
            penalties: None,
            cfl: self.settings.cfl.min(CFL),
            ..self.settings
        };
        if self.settings.accuracy <= FINE {
            (settings.precision, settings.skip_quiet) = (Precision::F64, false);
        }
        let mut run = if self.is_box {
            settings.order = settings
                .order
                .max(SolverSettings::order_for(D, settings.accuracy));
            self.remeshed(settings)?
        } else {
            self.resolve(Changes {
                settings: Some(settings),
                ..Changes::default()
            })?
        };
        while run.model.capacity() < self.least_capacity() {
            run.model.refine_everywhere()?;
        }
        run.model
            .refine_near_sources(&run.shot, settings.accuracy)?;
        Ok(run)
    }

    fn least_capacity(&self) -> f64 {
        self.capacity * LEAST_REFINEMENT.powi(D as i32)
    }

    /// The box on an automatic mesh, made finer still if the case's own is fine, and with a thicker layer.
    fn remeshed(&self, mut settings: SolverSettings) -> Result<Run<D>, InputError> {
        let changes = |settings, thickness| Changes {
            settings: Some(settings),
            automatic_mesh: true,
            thickness: Some(thickness),
        };
        let mut run = self.resolve(changes(settings, None))?;
        for _ in 0..2 {
            if run.model.capacity() < self.least_capacity() {
                settings.accuracy /= GAIN;
                run = self.resolve(changes(settings, None))?;
            }
        }
        match self.thickness {
            Some(own) if run.thickness() < Some(own) => self.resolve(changes(settings, Some(own))),
            _ => Ok(run),
        }
    }

    /// The case with one cause of error lessened; `None` if it has no such cause.
    pub fn changed(&self, cause: Cause) -> Result<Option<Run<D>>, InputError> {
        let settings = SolverSettings {
            cfl: self.settings.cfl.min(CFL),
            ..self.settings
        };
        let own = || {
            self.resolve(Changes {
                settings: Some(settings),
                ..Changes::default()
            })
        };
        match (cause, self.thickness) {
            (Cause::AbsorbingLayer, Some(thickness)) if self.is_box => {
                let with = |thickness| {
                    self.resolve(Changes {
                        thickness: Some(thickness),
                        ..Changes::default()
                    })
                };
                let chosen = with(None)?.thickness().unwrap_or(thickness);
                with(Some(2.0 * chosen.max(thickness))).map(Some)
            }
            (Cause::NearField, _) => {
                let mut run = own()?;
                let changed = run
                    .model
                    .refine_near_sources(&run.shot, self.settings.accuracy)?;
                Ok(changed.then_some(run))
            }
            (Cause::ElementSize, _) => {
                let mut run = own()?;
                run.model.refine_everywhere()?;
                Ok(Some(run))
            }
            _ => Ok(None),
        }
    }
}
