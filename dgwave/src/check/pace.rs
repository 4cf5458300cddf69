//! Measures how fast this machine runs a problem, on a sample of its elements.

use std::time::{Duration, Instant};

use dg_core::Discretization;
use dg_mesh::MeshBuilder;

use crate::{Error, Problem};

/// Larger than a processor's caches, and still stepped in a fraction of a second.
const SAMPLE_BYTES: f64 = 128e6;
const SAMPLE_TIME: Duration = Duration::from_millis(60);

/// The seconds that one right-hand side of one element takes on the current rayon pool.
pub(super) fn seconds_per_update<const D: usize>(problem: &Problem<D>) -> Result<f64, Error> {
    let share = SAMPLE_BYTES / problem.plan()?.memory_bytes() as f64;
    let discretization = if share >= 1.0 {
        problem.discretization.clone()
    } else {
        sample(problem, share)?
    };
    let builder = problem
        .settings
        .builder(&discretization)
        .skip_quiet(false)
        .local_time_stepping(false);
    let mut solver = builder.build().map_err(Error::failed)?;
    problem.materials.check_samples()?;
    // The first step pays for touching the memory.
    solver.step().map_err(Error::failed)?;
    let (start, before) = (Instant::now(), solver.element_updates());
    while solver.element_updates() == before || start.elapsed() < SAMPLE_TIME {
        solver.step().map_err(Error::failed)?;
    }
    Ok(start.elapsed().as_secs_f64() / (solver.element_updates() - before) as f64)
}

/// Patches of neighbouring elements from all over the mesh, so that each material has its share.
fn sample<const D: usize>(problem: &Problem<D>, share: f64) -> Result<Discretization<D>, Error> {
    const PATCHES: usize = 32;
    let mesh = problem.discretization.mesh();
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
    let discretization =
        Discretization::new(patches, problem.materials.medium(), problem.settings.order)
            .map_err(Error::failed)?;
    Ok(problem.settings.with_flux(discretization))
}
