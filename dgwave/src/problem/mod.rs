//! A case resolved: validated, in SI, and ready to solve.

mod follower;
mod grids;
mod materials;
mod points;
mod probing;
mod sizing;
mod solver;
mod timing;

use std::path::PathBuf;
use std::sync::OnceLock;

use dg_core::{Discretization, Plan};

use crate::context::Resolution;
use crate::geography::Projection;
use crate::geometry::{AnyGeometry, Geometry};
use crate::layer::{Format1Box, LayerPlan, warn_of_points};
use crate::output::{Fibre, FibreTable, OutputSettings, Recording};
use crate::settings::{Boundaries, SolverSettings};
use crate::source::Source;
use crate::spatial::embed;
use crate::tags::Tags;
use crate::{Band, Case, InputError, Point};
pub(crate) use follower::resolve_part;
pub(crate) use materials::{Filling, Materials};
pub(crate) use points::{PlacedSource, Placer, Receiver};
pub(crate) use probing::at_point;
pub(crate) use sizing::Sizing;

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
    pub(crate) name: String,
    pub(crate) duration: f64,
    pub(crate) discretization: Discretization<D>,
    /// Whether ranks would each make their own part of the mesh.
    pub(crate) comes_in_parts: bool,
    /// The corners of the model that the user asked for.
    pub(crate) bounds: ([f64; D], [f64; D]),
    /// The box as checkpoints of the first release have it, if that differs.
    pub(crate) format1_box: Option<Format1Box<D>>,
    pub(crate) geography: Option<Projection>,
    pub(crate) regions: Tags,
    pub(crate) boundary_tags: Tags,
    pub(crate) boundaries: Boundaries,
    pub(crate) materials: Materials<D>,
    pub(crate) sources: Vec<PlacedSource<D>>,
    pub(crate) band: Band,
    /// The highest frequency that the mesh carries accurately.
    pub(crate) resolved_frequency: f64,
    pub(crate) receivers: Vec<Receiver<D>>,
    pub(crate) fibres: Vec<Fibre>,
    pub(crate) settings: SolverSettings,
    pub(crate) output: OutputSettings,
    pub(crate) warnings: Vec<String>,
    /// Information for `dgwave check`.
    pub(crate) notes: Vec<String>,
    /// The case with its defaults filled in and its paths made absolute.
    pub(crate) case_text: String,
    /// The case as typed, with its overrides.
    pub(crate) typed_text: String,
    /// Where the case says that it came from.
    pub(crate) case_file: PathBuf,
    /// Every file read, but the case itself.
    pub(crate) input_files: Vec<PathBuf>,
    recording: OnceLock<Recording>,
    plan: OnceLock<Result<Plan<D>, InputError>>,
}

impl<const D: usize> Problem<D> {
    /// The mesh, materials, order, flux and boundaries.
    pub fn discretization(&self) -> &Discretization<D> {
        &self.discretization
    }

    /// What is allowed, but probably not meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The case as it will run, with its defaults filled in.
    pub fn case_text(&self) -> &str {
        &self.case_text
    }
}

/// Resolves what comes before the mesh is opened.
fn begin(case: &Case) -> Result<Resolution, InputError> {
    let mut resolution = Resolution::new(&case.document);
    resolution.team = case.team.clone();
    let context = resolution.context();
    resolution.machine_share.set(case.machine_share);
    resolution
        .duration
        .set(context.at("duration").positive(case.tables.duration)?);
    if let Some(table) = &case.tables.geography {
        resolution
            .geography
            .set(Some(table.resolve(&context.at("geography"))?));
    }
    Ok(resolution)
}

pub(crate) fn resolve(case: &Case) -> Result<AnyProblem, InputError> {
    let resolution = begin(case)?;
    let mesh = resolution.context().at("mesh");
    Ok(
        match case
            .tables
            .mesh
            .open(&mesh)
            .map_err(|error| mesh.blame(error))?
        {
            AnyGeometry::Two(geometry) => AnyProblem::Two(resolve_in(case, geometry, resolution)?),
            AnyGeometry::Three(geometry) => {
                AnyProblem::Three(resolve_in(case, geometry, resolution)?)
            }
        },
    )
}

/// What needs the mesh's outline but not its elements. Every rank resolves it.
struct Foundation<const D: usize> {
    boundaries: Boundaries,
    settings: SolverSettings,
    /// Those of each table.
    sources: Vec<Vec<Source>>,
    band: Band,
    materials: Materials<D>,
}

impl<const D: usize> Foundation<D> {
    fn new(
        case: &Case,
        resolution: &Resolution,
        bounds: (Point, Point),
        regions: &Tags,
        boundary_tags: &Tags,
    ) -> Result<Self, InputError> {
        let context = resolution.context();
        context.set_dimension(D);
        resolution.bounds.set(bounds);

        let boundaries = Boundaries::resolve(
            &case.tables.boundary,
            boundary_tags,
            &context.at("boundary"),
        )?;
        let settings = case.tables.solver.resolve(&context.at("solver"))?;
        let sources = points::load_sources(&case.sources, &context.at("source"))?;
        let band = points::band(&sources);
        resolution.band.set(band);
        let materials = Materials::load(&case.materials, regions, &context.at("material"))?;
        Ok(Self {
            boundaries,
            settings,
            sources,
            band,
            materials,
        })
    }
}

/// The order matters: the sources' band sets the defaults of Q, both set the mesh size, and points need the mesh.
fn resolve_in<const D: usize>(
    case: &Case,
    geometry: Box<dyn Geometry<D>>,
    resolution: Resolution,
) -> Result<Problem<D>, InputError> {
    let context = resolution.context();
    let (bounds, regions, boundary_tags) =
        (geometry.bounds(), geometry.regions(), geometry.boundaries());
    let corners = (embed(bounds.0), embed(bounds.1));
    let Foundation {
        boundaries,
        settings,
        sources,
        band,
        materials,
    } = Foundation::new(case, &resolution, corners, &regions, &boundary_tags)?;

    let layer = LayerPlan::new(
        &boundaries,
        &materials,
        bounds,
        settings.order,
        context.at("boundary"),
    );
    let is_free = |&tag: &u32| boundaries.kind(tag) == crate::settings::BoundaryKind::Free;
    let free_surface = boundary_tags.numbers.iter().any(is_free);
    let (sizing, padded) = (
        Sizing::new(&materials, &settings, free_surface, &context),
        geometry.is_padded(),
    );
    let top = geometry.top();
    let mesh = geometry.mesh(&sizing, &layer, &context.at("mesh"));
    let mesh = mesh.map_err(|error| sizing.explained(error))?;
    sizing
        .check_memory(mesh.element_count() as f64)
        .map_err(|error| context.at("mesh").blame(sizing.explained(error)))?;
    grids::survey(&materials, &mesh, &context)?;
    let resolved_frequency = sizing.survey(&mesh, &context.at("mesh"))?;
    let discretization = mesh.discretize(context.team(), materials.medium(), settings.order);
    materials.check_samples()?;
    let discretization = discretization.map_err(|error| {
        context
            .at("material")
            .error(error)
            .with_remedy("check the material's values and units")
    })?;
    let discretization = settings.with_flux(boundaries.apply(discretization));
    boundaries.warn_if_deaf(&boundary_tags, &settings, &context);
    let discretization = layer.apply(discretization, padded, &boundary_tags)?;
    let discretization = discretization.allow_unused_tags();

    let placer = points::Placer {
        discretization: &discretization,
        regions: &regions,
        materials: &materials,
        lid: layer.lid(discretization.mesh(), top.as_ref()),
    };
    let format1_box =
        (layer.unpadded.get()).map(|own| Format1Box::new(own.clone(), bounds, &sources));
    let sources = placer.sources(&case.sources, sources, &context.at("source"))?;
    let receivers = placer.receivers(&case.tables.receiver, &context.at("receiver"))?;
    let fibres = FibreTable::resolve_all(
        &case.tables.fibre,
        &receivers,
        &placer,
        &context.at("fibre"),
    )?;
    let output = case.tables.output.resolve(
        &context.at("output"),
        free_surface,
        &sources,
        &receivers,
        &fibres,
    )?;

    warn_of_points(&discretization, &sources, &receivers, &fibres, &context);

    let duration = context.duration();
    let mut problem = Problem {
        name: case.name(),
        duration,
        discretization,
        comes_in_parts: case.tables.mesh.comes_in_parts(),
        bounds,
        format1_box,
        geography: context.geography(),
        regions,
        boundary_tags,
        boundaries,
        materials,
        sources,
        band,
        resolved_frequency,
        receivers,
        fibres,
        settings,
        output,
        warnings: Vec::new(),
        notes: Vec::new(),
        case_text: resolution.filled.borrow().to_toml(),
        typed_text: case.document.to_toml(),
        case_file: case.document.path().into(),
        input_files: resolution.inputs.take(),
        recording: OnceLock::new(),
        plan: OnceLock::new(),
    };
    problem.check_cost(&context)?;
    problem.warnings = resolution.warnings.take();
    problem.notes = resolution.notes.take();
    Ok(problem)
}
