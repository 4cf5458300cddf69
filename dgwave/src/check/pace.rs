//! Measures how fast this machine runs a problem, on a sample of its elements.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use dg_core::{Discretization, Plan};
use dg_mesh::MeshBuilder;

use crate::error::Error;
use crate::resolve::Problem;

/// Larger than a processor's caches, and still stepped in a fraction of a second.
const SAMPLE_BYTES: f64 = 128e6;
const SAMPLE_TIME: Duration = Duration::from_millis(60);

/// Roughly what it takes to record one trace in one stage, and to write one of its samples.
const SECONDS_TO_RECORD: f64 = 5e-8;
const SECONDS_TO_WRITE: f64 = 1.5e-7;

/// The seconds that the time loop takes on the current rayon pool.
pub(super) fn expected_seconds<const D: usize>(problem: &Problem<D>) -> Result<f64, Error> {
    let plan = &problem.plan;
    let stages = plan.steps() as f64 * plan.stages() as f64;
    let for_each_trace =
        stages * SECONDS_TO_RECORD + problem.output.sampling.rows as f64 * SECONDS_TO_WRITE;
    Ok(seconds_per_update(problem)? * plan.element_updates() as f64
        + problem.columns() as f64 * for_each_trace)
}

fn seconds_per_update<const D: usize>(problem: &Problem<D>) -> Result<f64, Error> {
    let share = SAMPLE_BYTES / problem.plan.memory_bytes() as f64;
    let discretization = if share >= 1.0 {
        problem.model.discretization.clone()
    } else {
        sample(problem, share)?
    };
    let builder = problem
        .definition()
        .settings
        .builder(&discretization)
        .skip_quiet(false)
        .local_time_stepping(false);
    let plan = builder.plan().map_err(Error::failed)?;
    // A sample has no absorbing layer, whose cost goes with its memory.
    let heavier = bytes_per_element(&problem.plan) / bytes_per_element(&plan);
    let mut solver = plan.build().map_err(Error::failed)?;
    problem.definition().materials.check_samples()?;
    // The first step pays for touching the memory.
    solver.step().map_err(Error::failed)?;
    let (start, before) = (Instant::now(), solver.element_updates());
    while solver.element_updates() == before || start.elapsed() < SAMPLE_TIME {
        solver.step().map_err(Error::failed)?;
    }
    Ok(heavier * start.elapsed().as_secs_f64() / (solver.element_updates() - before) as f64)
}

fn bytes_per_element<const D: usize>(plan: &Plan<D>) -> f64 {
    let whole = plan.partition(NonZeroUsize::MIN).shares()[0];
    whole.memory_bytes as f64 / whole.elements.max(1) as f64
}

/// Patches of neighbouring elements from all over the mesh, so that each material has its share.
fn sample<const D: usize>(problem: &Problem<D>, share: f64) -> Result<Discretization<D>, Error> {
    const PATCHES: usize = 32;
    let mesh = problem.model.discretization.mesh();
    let stride = mesh.element_count().div_ceil(PATCHES);
    let elements = || {
        (0..mesh.element_count())
            .filter(|element| (element % stride) as f64 <= share * stride as f64)
    };
    let corners = elements()
        .flat_map(|element| mesh.element(element))
        .copied()
        .collect();
    let regions = elements().map(|element| mesh.region(element)).collect();
    let patches = MeshBuilder::new(mesh.vertices().to_vec(), corners)
        .regions(regions)
        .build()
        .map_err(Error::failed)?;
    let discretization = Discretization::new(
        patches,
        problem.definition().materials.medium(),
        problem.definition().settings.order,
    )
    .map_err(Error::failed)?;
    Ok(problem.definition().settings.with_flux(discretization))
}
