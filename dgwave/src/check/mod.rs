//! `dgwave check`: what a case is, and what it will cost.

mod pace;
mod ranks;
mod text;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use dg_mesh::Neighbor;
use serde::Serialize;

use crate::problem::Filling;
use crate::settings::{BoundaryKind, Precision};
use crate::tags::FIRST_UNNUMBERED;
use crate::{Error, Problem, memory};

/// Its field names are the keys of `--json`, and must stay.
#[derive(Debug, Serialize)]
pub(crate) struct Report {
    format: u32,
    dimension: usize,
    min: Vec<f64>,
    max: Vec<f64>,
    elements: usize,
    order: usize,
    precision: Precision,
    boundaries: Vec<BoundaryFaces>,
    materials: Vec<MaterialFigures>,
    sources: usize,
    receivers: usize,
    dominant_frequency: f64,
    source_frequency: f64,
    resolved_frequency: f64,
    duration: f64,
    dt: f64,
    dt_limit: StepLimit,
    time_levels: usize,
    steps: u64,
    element_updates: u64,
    memory_bytes: u64,
    available_memory_bytes: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    ranks: Vec<ranks::Ranks>,
    threads: usize,
    expected_seconds: f64,
    notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// The element with the shortest stable step.
#[derive(Debug, Serialize)]
struct StepLimit {
    cause: &'static str,
    element: usize,
    region: u32,
    position: Vec<f64>,
    dt: f64,
}

#[derive(Debug, Serialize)]
struct BoundaryFaces {
    /// `None` for faces in no physical group.
    tag: Option<u32>,
    name: Option<String>,
    condition: BoundaryKind,
    by_default: bool,
    faces: usize,
}

#[derive(Debug, Serialize)]
struct MaterialFigures {
    regions: Vec<u32>,
    elements: usize,
    /// Where the figures are taken, if the material varies.
    sampled_at: Option<Vec<f64>>,
    density: f64,
    memory_variables: usize,
    reference_frequency: f64,
    relaxed: Speeds,
    reference: Speeds,
    unrelaxed: Speeds,
    /// At the reference frequency; `None` without loss.
    qp: Option<f64>,
    qs: Option<f64>,
}

/// Along the material's own z axis.
#[derive(Debug, Serialize)]
struct Speeds {
    vp: f64,
    vs: f64,
}

pub(crate) fn report<const D: usize>(
    problem: &Problem<D>,
    ranks: &[NonZeroUsize],
) -> Result<Report, Error> {
    let mesh = problem.discretization.mesh();
    let plan = problem.plan()?;
    let limit = plan.limit();
    let threads = rayon::current_num_threads();
    Ok(Report {
        format: 1,
        dimension: D,
        min: problem.bounds.0.to_vec(),
        max: problem.bounds.1.to_vec(),
        elements: mesh.element_count(),
        order: problem.settings.order,
        precision: problem.settings.precision,
        boundaries: boundaries(problem),
        materials: problem
            .materials
            .fillings
            .iter()
            .map(|filling| material(problem, filling))
            .collect(),
        sources: problem.sources.len(),
        receivers: problem.receivers.len(),
        dominant_frequency: problem.band.dominant,
        source_frequency: problem.band.highest,
        resolved_frequency: problem.resolved_frequency,
        duration: problem.duration,
        dt: plan.dt(),
        dt_limit: StepLimit {
            cause: if limit.relaxation_share > 0.5 {
                "the relaxation times"
            } else {
                "the wave speed"
            },
            element: limit.element,
            region: mesh.region(limit.element),
            position: mesh.simplex(limit.element).centroid().to_vec(),
            dt: limit.dt,
        },
        time_levels: plan.levels().len(),
        steps: plan.steps(),
        element_updates: plan.element_updates(),
        memory_bytes: problem.memory_bytes(plan) as u64,
        available_memory_bytes: memory::available().map(|bytes| bytes as u64),
        ranks: ranks
            .iter()
            .map(|&count| ranks::Ranks::new(problem, plan, count))
            .collect(),
        threads,
        expected_seconds: pace::expected_seconds(problem)?,
        notes: problem.notes.clone(),
        warnings: problem.warnings.clone(),
    })
}

fn boundaries<const D: usize>(problem: &Problem<D>) -> Vec<BoundaryFaces> {
    let mesh = problem.discretization.mesh();
    let mut faces = BTreeMap::new();
    for element in 0..mesh.element_count() {
        for face in 0..=D {
            if let Neighbor::Boundary(tag) = mesh.neighbor(element, face) {
                *faces.entry(tag).or_default() += 1;
            }
        }
    }
    let describe = |(tag, faces)| BoundaryFaces {
        tag: Some(tag).filter(|&tag| tag < FIRST_UNNUMBERED),
        name: problem.boundary_tags.name(tag).map(Into::into),
        condition: problem.boundaries.kind(tag),
        by_default: !problem.boundaries.named.contains_key(&tag),
        faces,
    };
    faces.into_iter().map(describe).collect()
}

fn material<const D: usize>(problem: &Problem<D>, filling: &Filling<D>) -> MaterialFigures {
    let mesh = problem.discretization.mesh();
    let elements = || {
        (0..mesh.element_count())
            .filter(|&element| filling.regions.binary_search(&mesh.region(element)).is_ok())
    };
    let count = elements().count();
    let middle = elements()
        .nth(count / 2)
        .filter(|_| filling.varies())
        .map(|element| mesh.simplex(element).centroid());
    let material = middle
        .and_then(|position| filling.at(position).ok())
        .unwrap_or_else(|| filling.sample.clone());
    let reference_frequency = filling
        .loaded
        .reference_frequency
        .unwrap_or(problem.band.dominant);
    let [relaxed, reference, unrelaxed] =
        [0.0, reference_frequency, f64::INFINITY].map(|frequency| material.axial_waves(frequency));
    let speeds = |waves: physics_viscoelastic::AxialWaves| Speeds {
        vp: waves.vp,
        vs: waves.vs,
    };
    MaterialFigures {
        regions: filling.regions.clone(),
        elements: count,
        sampled_at: middle.map(Vec::from),
        density: material.density(),
        memory_variables: filling.physics.memory_variables(),
        reference_frequency,
        relaxed: speeds(relaxed),
        reference: speeds(reference),
        unrelaxed: speeds(unrelaxed),
        qp: Some(reference.qp).filter(|q| q.is_finite()),
        qs: Some(reference.qs).filter(|q| q.is_finite()),
    }
}
