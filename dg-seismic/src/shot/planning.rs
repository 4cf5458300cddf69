//! The solver of one shot, and what it will cost.

use dg_core::{Plan, PointSource, Shot, SolverBuilder};

use super::component::Observable;
use super::fibre::Fibre;
use super::placing::{PlacedReceiver, PlacedSource};
use super::recording::Recording;
use crate::diagnostics::text::{excerpt, rounded, show, show_point};
use crate::diagnostics::{Cause, Error, Log};
use crate::machine::require_memory;
use crate::mesh::meshed::{Definition, MeshedModel};
use crate::spatial::{embed, project};

/// The sources and receivers of one run, in the mesh.
#[doc(hidden)]
pub struct PlacedShot<const D: usize> {
    pub sources: Vec<PlacedSource<D>>,
    pub receivers: Vec<PlacedReceiver<D>>,
    pub fibres: Vec<Fibre>,
}

impl<const D: usize> MeshedModel<D> {
    /// The columns that hold these quantities at a shot's receivers, and those of its fibres.
    pub fn recording(&self, shot: &PlacedShot<D>, quantities: &[Observable]) -> Recording {
        Recording::new(
            &self.discretization,
            quantities,
            &shot.receivers,
            &shot.fibres,
        )
    }

    /// A solver with a shot's sources, but no receivers.
    pub fn solver(&self, shot: &PlacedShot<D>) -> SolverBuilder<D> {
        let builder = self.definition.settings.builder(&self.discretization);
        builder.shot(self.sources(shot))
    }

    /// A shot's sources and its recording's receivers, as the solver takes them.
    pub fn recorded(&self, shot: &PlacedShot<D>, recording: &Recording) -> Shot<D> {
        recording
            .receivers()
            .fold(self.sources(shot), Shot::receiver)
    }

    fn sources(&self, shot: &PlacedShot<D>) -> Shot<D> {
        let Definition {
            settings, scope, ..
        } = &self.definition;
        let empty = Shot::new()
            .duration(scope.duration)
            .skip_quiet(settings.skip_quiet);
        shot.sources.iter().fold(empty, |all, source| {
            let waveform = source.waveform.clone();
            let point = PointSource::new(source.position, move |t| waveform.at(t))
                .force(&source.force)
                .stress_rate(&source.stress_rate);
            all.source(match source.region {
                Some(region) => point.in_region(region),
                None => point,
            })
        })
    }

    /// Plans a shot and its recording. The whole field stays right up to `whole_field_until`.
    pub fn plan(
        &self,
        shot: &PlacedShot<D>,
        recording: &Recording,
        whole_field_until: Option<f64>,
    ) -> Result<Plan<D>, Error> {
        let builder = self.definition.settings.builder(&self.discretization);
        let mut builder = builder.shot(self.recorded(shot, recording));
        if let Some(time) = whole_field_until {
            builder = builder.hear_everything_until(time);
        }
        let plan = builder.plan().map_err(|error| {
            Error::new(error).with_remedy("check the units of the lengths, speeds and times")
        })?;
        self.definition.materials.check_samples()?;
        Ok(plan)
    }

    /// Warns of sources and receivers inside the absorbing layer.
    pub fn warn_of_damped_points(&self, shot: &PlacedShot<D>, log: &Log) {
        let Some(layer) = self.discretization.absorbing_layer() else {
            return;
        };
        // A point on the wall of a box may be rounded to just outside it.
        let thicknesses = self
            .discretization
            .absorbing_sides()
            .iter()
            .map(|side| side.thickness);
        let tolerance = 1e-6 * thicknesses.fold(0.0, f64::max);
        let warn = |subject: &str,
                    positions: Vec<[f64; D]>,
                    name: &dyn Fn(usize, String) -> String| {
            let mut inside =
                (0..positions.len()).filter(|&i| layer.depth(positions[i]) > tolerance);
            let Some(first) = inside.next() else { return };
            let (name, others) = (name(first, show_point(&positions[first])), inside.count());
            let who = match others {
                0 => format!("{name} lies"),
                _ => format!("{name} and {others} more lie"),
            };
            log.at(subject).warn_of(
                Cause::InAbsorbingLayer { position: embed(positions[first]), count: others + 1 },
                format_args!("{who} in the absorbing layer, where the field is damped and not physical; enlarge the model"),
            );
        };
        let sources = shot.sources.iter().map(|source| source.position);
        warn("source", sources.collect(), &|_, at| {
            format!("the source at {at}")
        });
        let receivers = shot.receivers.iter().map(|receiver| receiver.position);
        warn("receiver", receivers.collect(), &|i, at| {
            format!("receiver `{}` at {at}", excerpt(&shot.receivers[i].name))
        });
        let channels: Vec<_> = shot
            .fibres
            .iter()
            .flat_map(|fibre| &fibre.channels)
            .collect();
        let positions = channels.iter().map(|channel| project(channel.position));
        warn("fibre", positions.collect(), &|i, _| {
            format!("channel `{}`", excerpt(&channels[i].name))
        });
    }

    /// Refuses a run that cannot fit or cannot end, and warns of an element that makes it slow.
    ///
    /// `bytes` is all the memory that the run needs on this machine.
    pub fn check_cost(&self, plan: &Plan<D>, bytes: f64, log: &Log) -> Result<(), Error> {
        /// At a microsecond a step, this many take over a week.
        const MOST_STEPS: u64 = 1_000_000_000_000;
        /// An element that shortens the step by this factor is named.
        const COSTLY: f64 = 5.0;
        /// A sliver's diameter over its inradius, for each dimension: five times a regular element's.
        const SLIVER: f64 = 8.5;

        let Definition {
            scope,
            outline,
            settings,
            ..
        } = &self.definition;
        let elements = self.discretization.element_count();
        let what = format!("{} elements of order {}", elements, settings.order);
        require_memory(bytes, &what).map_err(|error| log.at("mesh").blame(error))?;

        let limit = plan.limit();
        let (mesh, element) = (self.discretization.mesh(), limit.element);
        let describe = |own: usize| (mesh.region(own), show_point(&mesh.simplex(own).centroid()));
        let found = self
            .discretization
            .world()
            .merge(mesh.numbered(element).map(describe), Option::or);
        let (region, place) = found.unwrap_or_default();
        let culprit = format!(
            "element {} at {place}, in region {},",
            limit.element,
            outline.regions.describe(region)
        );
        let step = show(limit.dt, "s");
        let cause = |typical| Cause::ShortStep {
            dt: limit.dt,
            typical,
        };
        if scope.duration / limit.dt > MOST_STEPS as f64 {
            let error = log.at("duration").error(format!(
                "{culprit} needs steps of {step}, and the run would take {} of them",
                rounded(scope.duration / limit.dt)
            ));
            return Err(error.with_cause(cause(limit.typical_dt)).with_remedy("check the units of the duration, the speeds and the relaxation times, and look for a sliver there"));
        }
        let waves_alone = limit.dt / (1.0 - limit.relaxation_share);
        if waves_alone > COSTLY * limit.dt {
            log.at("material").warn_of(cause(waves_alone), format_args!(
                "a relaxation time in region {} makes the step {:.0} times shorter than its waves need, at {step}; a time far below the sources' period adds cost and almost no loss",
                outline.regions.describe(region),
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
            // Grading makes small elements on purpose, but not flat ones.
            let flatness = |own: usize| mesh.simplex(own).diameter() / mesh.simplex(own).inradius();
            let flatness = self
                .discretization
                .world()
                .merge(mesh.numbered(element).map(flatness), Option::or);
            let is_sliver = flatness.is_some_and(|own| own > SLIVER * D as f64);
            let remedy = if is_sliver {
                "; thicken a thin layer or remesh a sliver there"
            } else {
                ""
            };
            let message = format!(
                "{culprit} needs steps of {step}, {:.0} times shorter than most, and the run takes about {:.1} times as long for it and its like{remedy}",
                limit.typical_dt / limit.dt,
                slowdown.max(1.0),
            );
            log.at("mesh").report(
                is_sliver && slowdown > 2.0,
                cause(limit.typical_dt),
                message,
            );
        }
        Ok(())
    }
}
