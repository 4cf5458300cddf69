//! A case resolved: validated, in SI, and ready to solve.

use std::path::PathBuf;

use dg_core::{Discretization, Plan, SolverBuilder};
use dg_seismic::stages::{Definition, Machine, MeshedModel, PlacedShot, Recording};

use super::format1::Format1Box;
use crate::case::output::OutputSettings;
use crate::case::source::Event;
use crate::projection::Projection;

/// A problem in the dimension that its mesh turned out to have.
#[allow(clippy::large_enum_variant, reason = "there is one in a run")]
pub enum AnyProblem {
    /// Plane strain in x and z.
    Two(Problem<2>),
    /// In x, y and z.
    Three(Problem<3>),
}

/// A valid case in `D` dimensions, with its mesh, materials, sources and receivers in SI.
pub struct Problem<const D: usize> {
    pub(crate) case: ResolvedCase,
    pub(crate) model: MeshedModel<D>,
    pub(crate) shot: PlacedShot<D>,
    pub(crate) headers: Headers,
    pub(crate) output: OutputSettings,
    pub(crate) recording: Recording,
    /// The solver that the outputs need, not yet built.
    pub(crate) plan: Plan<D>,
    /// The box as checkpoints of the first release have it, if that differs.
    pub(crate) format1_box: Option<Format1Box<D>>,
}

/// The text and files that a problem came from, and what was said of them.
pub(crate) struct ResolvedCase {
    pub name: String,
    pub file: PathBuf,
    /// With its defaults filled in and its paths made absolute.
    pub text: String,
    /// As typed, with its overrides.
    pub typed_text: String,
    /// Every file read, but the case itself.
    pub input_files: Vec<PathBuf>,
    pub warnings: Vec<String>,
    /// Information for `dgwave check`.
    pub notes: Vec<String>,
}

/// What only the headers of seismograms need.
pub(crate) struct Headers {
    pub geography: Option<Projection>,
    /// That of the first source.
    pub event: Option<Event>,
    /// That of the first source, below the top of the model.
    pub source_depth: Option<f64>,
    /// For each receiver, the network's code and the station's own, if its file gives a network.
    pub codes: Vec<Option<[String; 2]>>,
}

impl<const D: usize> Problem<D> {
    /// The mesh, materials, order, flux and boundaries.
    pub fn discretization(&self) -> &Discretization<D> {
        &self.model.discretization
    }

    /// What is allowed, but probably not meant.
    pub fn warnings(&self) -> &[String] {
        &self.case.warnings
    }

    /// The case as it will run, with its defaults filled in.
    pub fn case_text(&self) -> &str {
        &self.case.text
    }

    /// A solver with the case's settings, duration and sources, but no receivers.
    ///
    /// Cases [skip quiet elements](SolverBuilder::skip_quiet) by default. Once it has a receiver, such a solver
    /// keeps only the field that its receivers can hear, and stops at the duration.
    pub fn solver(&self) -> SolverBuilder<D> {
        self.model.solver(&self.shot)
    }

    pub(crate) fn definition(&self) -> &Definition<D> {
        &self.model.definition
    }

    /// The most memory that a machine holds at once.
    pub(crate) fn memory_bytes(&self, machine: &Machine) -> f64 {
        let elements = self.discretization().element_count() as f64 * machine.mesh_share();
        self.memory_of(
            self.plan.memory_bytes() as f64 * machine.share,
            elements as usize,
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
        components.sum::<usize>() * self.shot.receivers.len()
    }
}
