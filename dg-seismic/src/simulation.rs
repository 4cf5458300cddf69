//! A survey on a meshed model, ready to run.

use dg_core::Operator;

use crate::diagnostics::{Cause, Diagnostic, Error, Log};
use crate::mesh::meshed::{Definition, MeshedModel};
use crate::model::Model;
use crate::seismograms::Seismograms;
use crate::settings::Settings;
use crate::shot::component::{Component, Observable};
use crate::shot::planning::PlacedShot;
use crate::shot::sampling::Sampling;
use crate::survey::{Shot, Survey};

/// A survey on a meshed model. All its shots share one set-up, and several threads may run shots at once.
pub struct Simulation<const D: usize> {
    model: MeshedModel<D>,
    /// `None` for a lone shot, whose own solver can skip more.
    operator: Option<Operator<D>>,
    shots: Vec<PlacedShot<D>>,
    quantities: Vec<Observable>,
    sampling: Sampling,
    warnings: Vec<Diagnostic>,
    notes: Vec<Diagnostic>,
}

impl<const D: usize> Simulation<D> {
    /// Checks everything, fits Q and makes a mesh for the band of all the survey's sources, and places every shot.
    pub fn new(model: &Model<D>, survey: &Survey<D>, settings: &Settings) -> Result<Self, Error> {
        let log = Log::default();
        let band = survey.check(&log)?;
        let sites: Vec<_> = survey.shots.iter().map(Shot::acquisition).collect();
        let model = model.mesh(survey.duration, band, &sites, settings, &log)?;
        let place =
            |(index, shot): (usize, &Shot<D>)| shot.place(&model, &log.at("shot").at(index));
        let shots: Vec<_> = survey
            .shots
            .iter()
            .enumerate()
            .map(place)
            .collect::<Result<_, _>>()?;
        let sampling = Sampling::new(
            survey.interval,
            &model.definition.scope,
            &log.at("output").at("interval"),
        )?;

        // The step, and nearly all of the memory, are the same for every shot.
        let largest = shots
            .iter()
            .max_by_key(|shot| shot.receivers.len())
            .unwrap_or(&shots[0]);
        let recording = model.recording(largest, &survey.quantities);
        let plan = model.plan(largest, &recording, None)?;
        let traces =
            size_of::<f64>() as f64 * recording.columns.len() as f64 * sampling.rows as f64;
        model.check_cost(&plan, plan.memory_bytes() as f64 + traces, &log)?;
        let operator = (shots.len() > 1).then(|| model.solver(largest).operator());
        let operator = operator.transpose().map_err(|error| log.error(error))?;
        model.definition.materials.check_samples()?;
        Ok(Self {
            operator,
            model,
            shots,
            quantities: survey.quantities.clone(),
            sampling,
            warnings: log.warnings(),
            notes: log.notes(),
        })
    }

    /// What is allowed, but probably not meant or not accurate. Nothing prints these, so look at them.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The choices that were made, such as the element sizes and the fit of Q.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// The number of shots.
    pub fn shot_count(&self) -> usize {
        self.shots.len()
    }

    /// Runs one shot, counted from 0, on the current rayon pool.
    pub fn run(&self, shot: usize) -> Result<Seismograms, Error> {
        let log = Log::default().at("shot").at(shot);
        let Some(placed) = self.shots.get(shot) else {
            let error = log.error(format!("there is no shot {shot}"));
            return Err(error.with_remedy(format!("give one from 0 to {}", self.shots.len() - 1)));
        };
        let Definition {
            materials, scope, ..
        } = &self.model.definition;
        let recording = self.model.recording(placed, &self.quantities);
        let solver = match &self.operator {
            Some(operator) => operator.solver(&self.model.recorded(placed, &recording)),
            None => self.model.plan(placed, &recording, None)?.build(),
        };
        let mut solver = solver.map_err(|error| log.error(error))?;
        materials.check_samples()?;

        let values = recording
            .traces(&mut solver, self.sampling, scope.duration)
            .map_err(|error| {
                log.error(error)
                    .with_cause(Cause::Unstable {
                        time: solver.time(),
                    })
                    .with_remedy(
                        "where a side is `Pml`, make it `Supergrid`, which cannot gain energy",
                    )
            })?;
        let times = (0..self.sampling.rows)
            .map(|row| row as f64 * self.sampling.interval)
            .collect();
        let components = self
            .quantities
            .iter()
            .flat_map(|quantity| quantity.components(D));
        Ok(Seismograms {
            times,
            components: components.map(Component::name).collect(),
            values,
        })
    }
}
