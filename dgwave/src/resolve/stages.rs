//! The order matters: the sources' band sets the defaults of Q, both set the mesh size, and points need the mesh.

use dg_seismic::stages::{Definition, Domain, Machine, Materials, MeshedModel, Outline};
use dg_seismic::{Band, Cause};

use super::changes::Changes;
use super::format1::Format1Box;
use super::points;
use super::problem::{AnyProblem, Problem, ResolvedCase};
use crate::InputError;
use crate::case::context::{Context, Record};
use crate::case::file::Case;
use crate::case::material::assign;
use crate::case::mesh::AnyDomain;
use crate::case::source::{LoadedSource, SourceTable};

impl Case {
    /// Reads the files that the case names, makes the mesh, fills in defaults and checks everything.
    pub fn resolve(&self) -> Result<AnyProblem, InputError> {
        self.resolve_on(&Machine::default())
    }

    /// All ranks of the machine's world must call it.
    pub(crate) fn resolve_on(&self, machine: &Machine) -> Result<AnyProblem, InputError> {
        self.resolve_with(machine, Changes::default())
    }

    pub(crate) fn resolve_with(
        &self,
        machine: &Machine,
        changes: Changes,
    ) -> Result<AnyProblem, InputError> {
        let record = Record::new(&self.document);
        let resolve = || {
            let context = begin(self, &record)?;
            let mesh = context.at("mesh");
            match self
                .tables
                .mesh
                .open(&mesh)
                .map_err(|error| mesh.blame(error))?
            {
                AnyDomain::Two(domain) => {
                    resolve_in(self, domain, changes, machine, &record, &context)
                        .map(AnyProblem::Two)
                }
                AnyDomain::Three(domain) => {
                    resolve_in(self, domain, changes, machine, &record, &context)
                        .map(AnyProblem::Three)
                }
            }
        };
        resolve().map_err(|error| self.document.locate(error))
    }
}

/// Resolves what comes before the mesh is opened.
fn begin<'a>(case: &Case, record: &'a Record) -> Result<Context<'a>, InputError> {
    let context = record.context(case.tables.duration.si());
    context.at("duration").positive(case.tables.duration)?;
    let geography =
        (case.tables.geography.as_ref()).map(|table| table.resolve(&context.at("geography")));
    Ok(context.with_geography(geography.transpose()?))
}

/// Resolves what needs the mesh's outline but not its elements.
fn define<const D: usize>(
    case: &Case,
    outline: Outline<D>,
    context: &Context<'_>,
) -> Result<(Definition<D>, Vec<LoadedSource>), InputError> {
    let context = context.with_bounds(outline.bounds.0, outline.bounds.1);
    let boundaries =
        (case.tables.boundary).resolve(&outline.boundaries, &context.at("boundary"))?;
    let settings = case.tables.solver.resolve(&context.at("solver"))?;
    if case.sources.is_empty() {
        let error = context.at("source").error("the case has no source");
        return Err(error.with_remedy("add a [[source]]; `dgwave new` writes an example"));
    }
    let load = |(index, table): (usize, &SourceTable)| table.load(&context.at("source").at(index));
    let sources: Vec<_> = case
        .sources
        .iter()
        .enumerate()
        .map(load)
        .collect::<Result<_, _>>()?;
    let points = sources.iter().flat_map(|source| &source.points);
    let context = context
        .with_band(
            Band::of_all(points.map(|point| point.waveform.band())),
            settings.accuracy,
        )
        .at("material");
    let materials = Materials::load(
        assign(&case.materials, &outline.regions, &context)?,
        case.materials.len(),
        |index| case.materials[index].load(&context.at(index)),
        context.scope(),
        context.log(),
    )?;
    Ok((
        Definition {
            scope: *context.scope(),
            outline,
            boundaries,
            materials,
            settings,
        },
        sources,
    ))
}

fn resolve_in<const D: usize>(
    case: &Case,
    mut domain: Domain<D>,
    changes: Changes,
    machine: &Machine,
    record: &Record,
    context: &Context<'_>,
) -> Result<Problem<D>, InputError> {
    let (mut definition, sources) = define(case, domain.outline(), context)?;
    changes.apply(&mut definition, &mut domain);
    let (min, max) = definition.outline.bounds;
    let context = &context
        .with_bounds(min, max)
        .with_band(definition.scope.band, definition.scope.accuracy);
    let log = context.log();
    let is_given = matches!(domain, Domain::Mesh(..));
    let (receivers, sites) = points::load(case, &sources, context)?;
    let model = MeshedModel::new(definition, domain, &[sites], machine, log)?;
    match model.automatic_sizes.as_deref() {
        Some([size]) => context.at("mesh").at("size").fill(size),
        Some(sizes) => context.at("mesh").at("size").fill(sizes),
        None => {}
    }
    if let Some(thickness) = model.lining_thickness {
        context.at("boundary").at("thickness").fill(thickness);
    }

    let format1_box =
        (model.unpadded.clone()).map(|own| Format1Box::new(own, (min, max), &sources));
    let (shot, headers) = points::place(case, (sources, receivers), &model, context)?;
    let free_surface = model.definition.has_free_surface();
    let output = (case.tables.output).resolve(&context.at("output"), free_surface, &shot)?;
    model.warn_of_damped_points(&shot, log);
    if is_given {
        let sources = shot.sources.iter().map(|source| source.position);
        let points: Vec<_> = sources
            .chain(shot.receivers.iter().map(|own| own.position))
            .collect();
        let scope = &model.definition.scope;
        let aim = (scope.band.dominant, scope.accuracy);
        if let Some(warning) = super::facets::warning(&model.discretization, aim, &points) {
            context.at("mesh").at("file").warn(warning);
        }
    }
    model.warn_of_near_receivers(&shot, log);
    let recording = model.recording(&shot, &output.quantities);
    let last_snapshot =
        (output.snapshots.as_ref()).and_then(|snapshots| snapshots.times.last().copied());
    let whole_field_until = output
        .energy
        .then_some(context.duration())
        .or(last_snapshot);
    let plan = model.plan(&shot, &recording, whole_field_until)?;

    let case = ResolvedCase {
        name: case.name(),
        file: case.document.path().into(),
        text: record.filled.borrow().to_toml(),
        typed_text: case.document.to_toml(),
        input_files: record.inputs.take(),
        warnings: Vec::new(),
        notes: Vec::new(),
    };
    let mut problem = Problem {
        case,
        model,
        shot,
        headers,
        output,
        recording,
        plan,
        format1_box,
    };
    let cost = problem
        .model
        .check_cost(&problem.plan, problem.memory_bytes(machine), log);
    cost.map_err(|error| match error.cause() {
        Cause::OutOfMemory { .. } => {
            error.with_subject(context.at("mesh").first_given(&["size", "cells"]).key())
        }
        _ => error,
    })?;
    [problem.case.warnings, problem.case.notes] =
        [log.warnings(), log.notes()].map(|list| list.iter().map(ToString::to_string).collect());
    Ok(problem)
}
