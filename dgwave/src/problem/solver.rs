//! The solver that a problem asks for, and what it will cost.

use dg_core::{Discretization, Penalty, Plan, PointSource, Solver, SolverBuilder};

use super::{Materials, Problem};
use crate::output::Recording;
use crate::settings::{Precision, SolverSettings};
use crate::units::{rounded, show, show_point};
use crate::{Context, InputError, memory, run};

impl SolverSettings {
    pub fn with_flux<const D: usize>(
        &self,
        discretization: Discretization<D>,
    ) -> Discretization<D> {
        match self.penalties {
            Some([stress, velocity]) => discretization.with_flux(Penalty::split(stress, velocity)),
            None => discretization,
        }
    }

    /// A solver with these settings, and no sources or probes.
    pub fn builder<const D: usize>(&self, discretization: &Discretization<D>) -> SolverBuilder<D> {
        let precision = match self.precision {
            Precision::F32 => dg_core::Precision::F32,
            Precision::F64 => dg_core::Precision::F64,
        };
        // The case's names were checked as it was read, and this may be only a piece of its mesh.
        Solver::builder(&discretization.clone().allow_unused_tags())
            .precision(precision)
            .cfl(self.cfl)
            .local_time_stepping(self.local_time_stepping)
            .skip_quiet(self.skip_quiet)
    }
}

impl<const D: usize> Problem<D> {
    /// A solver with the case's settings, duration and sources, but no probes.
    ///
    /// Cases [skip quiet elements](SolverBuilder::skip_quiet) by default. Once it has a probe, such a solver
    /// keeps only the field that its probes can hear, and stops at the duration.
    pub fn solver(&self) -> SolverBuilder<D> {
        self.sources.iter().fold(
            self.settings
                .builder(&self.discretization)
                .duration(self.duration),
            |builder, source| {
                let waveform = source.waveform.clone();
                let point = PointSource::new(source.position, move |t| waveform.at(t))
                    .force(&source.force)
                    .stress_rate(&source.stress_rate);
                builder.source(match source.region {
                    Some(region) => point.in_region(region),
                    None => point,
                })
            },
        )
    }

    /// The solver that the outputs need, not yet built. It is worked out once.
    pub(crate) fn plan(&self) -> Result<&Plan<D>, InputError> {
        self.plan
            .get_or_init(|| run::plan(self))
            .as_ref()
            .map_err(Clone::clone)
    }

    /// All that a rank other than 0 keeps.
    pub(crate) fn into_plan(self) -> (Plan<D>, Materials<D>) {
        let plan = self.plan.into_inner().and_then(Result::ok);
        (plan.expect("resolving has planned it"), self.materials)
    }

    /// The seismograms' columns and probes. They are worked out once.
    pub(crate) fn recording(&self) -> &Recording {
        self.recording.get_or_init(|| Recording::new(self))
    }

    /// The most memory that a run holds at once.
    pub(crate) fn memory_bytes(&self, plan: &Plan<D>) -> f64 {
        self.memory_of(
            plan.memory_bytes() as f64,
            self.discretization.element_count(),
        )
    }

    /// That of a process with so many bytes of the plan, and so many elements in its mesh.
    pub(crate) fn memory_of(&self, planned: f64, elements: usize) -> f64 {
        // The program, with the pictures that it draws for the report and the snapshots.
        let program = if self.output.snapshots.is_some() {
            36e6
        } else {
            26e6
        };
        const FOR_EACH_ELEMENT: f64 = 250.0;
        // Snapshots and the energy take a trial step on a copy of the fields.
        let peeks = self.output.energy || self.output.snapshots.is_some();
        let fields = planned * if peeks { 4.0 / 3.0 } else { 1.0 };
        const FOR_EACH_COLUMN: f64 = 450.0;
        program
            + fields
            + FOR_EACH_ELEMENT * elements as f64
            + FOR_EACH_COLUMN * self.columns() as f64
    }

    /// The number of the receivers' traces.
    pub(crate) fn columns(&self) -> usize {
        let components = self
            .output
            .quantities
            .iter()
            .map(|quantity| quantity.components(D).len());
        components.sum::<usize>() * self.receivers.len()
    }

    /// Refuses a run that cannot fit or cannot end, and warns of an element that makes it slow.
    pub(super) fn check_cost(&self, context: &Context<'_>) -> Result<(), InputError> {
        /// At a microsecond a step, this many take over a week.
        const MOST_STEPS: u64 = 1_000_000_000_000;
        /// An element that shortens the step by this factor is named.
        const COSTLY: f64 = 5.0;

        let plan = self.plan().map_err(|error| {
            error.with_remedy("check the units of the lengths, speeds and times")
        })?;
        self.materials.check_samples()?;
        let elements = self.discretization.element_count();
        let what = format!("{} elements of order {}", elements, self.settings.order);
        let here = plan.memory_bytes() as f64 * context.machine_share();
        memory::require(
            self.memory_of(here, (elements as f64 * context.mesh_share()) as usize),
            &what,
        )
        .map_err(|error| {
            context
                .at("mesh")
                .first_given(&["size", "cells"])
                .blame(error)
        })?;

        let limit = plan.limit();
        let (mesh, element) = (self.discretization.mesh(), limit.element);
        let describe = |own: usize| (mesh.region(own), show_point(&mesh.simplex(own).centroid()));
        let found = context
            .team()
            .merge(mesh.numbered(element).map(describe), Option::or);
        let (region, place) = found.unwrap_or_default();
        let culprit = format!(
            "element {} at {place}, in region {},",
            limit.element,
            self.regions.describe(region)
        );
        let step = show(limit.dt, "s");
        if self.duration / limit.dt > MOST_STEPS as f64 {
            let error = context.at("duration").error(format!(
                "{culprit} needs steps of {step}, and the run would take {} of them",
                rounded(self.duration / limit.dt)
            ));
            return Err(error.with_remedy("check the units of the duration, the speeds and the relaxation times, and look for a sliver there"));
        }
        let waves_alone = limit.dt / (1.0 - limit.relaxation_share);
        if waves_alone > COSTLY * limit.dt {
            context.at("material").warn(format_args!(
                "a relaxation time in region {} makes the step {:.0} times shorter than its waves need, at {step}; a time far below the sources' period adds cost and almost no loss",
                self.regions.describe(region),
                waves_alone / limit.dt,
            ));
        } else if limit.typical_dt > COSTLY * limit.dt {
            // Against a run in which every element took the typical step.
            let work: f64 = plan
                .levels()
                .iter()
                .enumerate()
                .map(|(level, &count)| count as f64 * 2f64.powi(level as i32) / plan.dt())
                .sum();
            let slowdown = work * limit.typical_dt / elements as f64;
            let message = format!(
                "{culprit} needs steps of {step}, {:.0} times shorter than most, and the run takes about {:.1} times as long for it and its like; thicken a thin layer or remesh a sliver there",
                limit.typical_dt / limit.dt,
                slowdown.max(1.0),
            );
            if slowdown > 2.0 {
                context.at("mesh").warn(message)
            } else {
                context.at("mesh").note(message)
            }
        }
        Ok(())
    }
}
