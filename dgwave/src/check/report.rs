//! The figures of `dgwave check`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use dg_mesh::Neighbor;
use dg_seismic::BoundaryKind;
use dg_seismic::stages::{FIRST_UNNUMBERED, Machine, RegionMaterial, available_memory};
use serde::Serialize;

use super::{pace, ranks};
use crate::error::Error;
use crate::resolve::Problem;

/// Its field names are the keys of `--json`, and must stay.
#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub(super) format: u32,
    pub(super) dimension: usize,
    pub(super) min: Vec<f64>,
    pub(super) max: Vec<f64>,
    pub(super) elements: usize,
    pub(super) order: usize,
    pub(super) precision: String,
    pub(super) boundaries: Vec<BoundaryFaces>,
    pub(super) materials: Vec<MaterialFigures>,
    pub(super) sources: usize,
    pub(super) receivers: usize,
    pub(super) dominant_frequency: f64,
    pub(super) source_frequency: f64,
    pub(super) resolved_frequency: f64,
    pub(super) duration: f64,
    pub(super) dt: f64,
    pub(super) dt_limit: StepLimit,
    pub(super) time_levels: usize,
    pub(super) steps: u64,
    pub(super) element_updates: u64,
    pub(super) memory_bytes: u64,
    pub(super) available_memory_bytes: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) ranks: Vec<ranks::Ranks>,
    pub(super) threads: usize,
    pub(super) expected_seconds: f64,
    pub(super) notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// The element with the shortest stable step.
#[derive(Debug, Serialize)]
pub(super) struct StepLimit {
    pub(super) cause: &'static str,
    pub(super) element: usize,
    pub(super) region: u32,
    pub(super) position: Vec<f64>,
    pub(super) dt: f64,
}

#[derive(Debug, Serialize)]
pub(super) struct BoundaryFaces {
    /// `None` for faces in no physical group.
    pub(super) tag: Option<u32>,
    pub(super) name: Option<String>,
    pub(super) condition: BoundaryKind,
    pub(super) by_default: bool,
    pub(super) faces: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct MaterialFigures {
    pub(super) regions: Vec<u32>,
    pub(super) elements: usize,
    /// Where the figures are taken, if the material varies.
    pub(super) sampled_at: Option<Vec<f64>>,
    pub(super) density: f64,
    pub(super) memory_variables: usize,
    pub(super) reference_frequency: f64,
    pub(super) relaxed: Speeds,
    pub(super) reference: Speeds,
    pub(super) unrelaxed: Speeds,
    /// At the reference frequency; `None` without loss.
    pub(super) qp: Option<f64>,
    pub(super) qs: Option<f64>,
}

/// Along the material's own z axis.
#[derive(Debug, Serialize)]
pub(super) struct Speeds {
    pub(super) vp: f64,
    pub(super) vs: f64,
}

pub(crate) fn report<const D: usize>(
    problem: &Problem<D>,
    ranks: &[NonZeroUsize],
) -> Result<Report, Error> {
    let mesh = problem.model.discretization.mesh();
    let plan = &problem.plan;
    let limit = plan.limit();
    let threads = rayon::current_num_threads();
    Ok(Report {
        format: 1,
        dimension: D,
        min: problem.definition().outline.bounds.0.to_vec(),
        max: problem.definition().outline.bounds.1.to_vec(),
        elements: mesh.element_count(),
        order: problem.definition().settings.order,
        precision: format!("{:?}", problem.definition().settings.precision).to_lowercase(),
        boundaries: boundaries(problem),
        materials: problem
            .definition()
            .materials
            .all
            .iter()
            .map(|material| material_figures(problem, material))
            .collect(),
        sources: problem.shot.sources.len(),
        receivers: problem.shot.receivers.len(),
        dominant_frequency: problem.definition().scope.band.dominant,
        source_frequency: problem.definition().scope.band.highest,
        resolved_frequency: problem.model.resolved_frequency,
        duration: problem.definition().scope.duration,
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
        memory_bytes: problem.memory_bytes(&Machine::default()) as u64,
        available_memory_bytes: available_memory().map(|bytes| bytes as u64),
        ranks: ranks
            .iter()
            .map(|&count| ranks::Ranks::new(problem, plan, count))
            .collect(),
        threads,
        expected_seconds: pace::expected_seconds(problem)?,
        notes: problem.case.notes.clone(),
        warnings: problem.case.warnings.clone(),
    })
}

fn boundaries<const D: usize>(problem: &Problem<D>) -> Vec<BoundaryFaces> {
    let mesh = problem.model.discretization.mesh();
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
        name: problem
            .definition()
            .outline
            .boundaries
            .name(tag)
            .map(Into::into),
        condition: problem.definition().boundaries.kind(tag),
        by_default: !problem.definition().boundaries.named.contains_key(&tag),
        faces,
    };
    faces.into_iter().map(describe).collect()
}

fn material_figures<const D: usize>(
    problem: &Problem<D>,
    material: &RegionMaterial<D>,
) -> MaterialFigures {
    let mesh = problem.model.discretization.mesh();
    let elements = || {
        (0..mesh.element_count()).filter(|&element| {
            material
                .regions
                .binary_search(&mesh.region(element))
                .is_ok()
        })
    };
    let count = elements().count();
    let middle = elements()
        .nth(count / 2)
        .filter(|_| material.varies())
        .map(|element| mesh.simplex(element).centroid());
    let sample = middle
        .and_then(|position| material.at(position).ok())
        .unwrap_or_else(|| material.sample.clone());
    let reference_frequency = material
        .loaded
        .traits
        .reference_frequency
        .unwrap_or(problem.definition().scope.band.dominant);
    let [relaxed, reference, unrelaxed] =
        [0.0, reference_frequency, f64::INFINITY].map(|frequency| sample.axial_waves(frequency));
    let speeds = |waves: physics_viscoelastic::AxialWaves| Speeds {
        vp: waves.vp,
        vs: waves.vs,
    };
    MaterialFigures {
        regions: material.regions.clone(),
        elements: count,
        sampled_at: middle.map(Vec::from),
        density: sample.density(),
        memory_variables: material.physics.memory_variables(),
        reference_frequency,
        relaxed: speeds(relaxed),
        reference: speeds(reference),
        unrelaxed: speeds(unrelaxed),
        qp: Some(reference.qp).filter(|q| q.is_finite()),
        qs: Some(reference.qs).filter(|q| q.is_finite()),
    }
}
