//! A case resolved on one rank's part of the mesh. Rank 0 has checked it, and placed its points.

use dg_core::{Discretization, PointSource, SolverBuilder};
use dg_mesh::Mesh;

use super::{Foundation, Materials, begin};
use crate::ranks::Outline;
use crate::{Case, InputError};

/// The set-up that a [`Follower`](dg_core::Follower) needs, and the materials that it will sample.
pub(crate) fn resolve_part<const D: usize>(
    case: &Case,
    outline: &Outline,
    mesh: Mesh<D>,
) -> Result<(SolverBuilder<D>, Materials<D>), InputError> {
    let resolution = begin(case)?;
    let Foundation {
        boundaries,
        settings,
        sources,
        materials,
        ..
    } = Foundation::<D>::new(
        case,
        &resolution,
        outline.bounds(),
        &outline.regions,
        &outline.boundaries,
    )?;
    let discretization =
        Discretization::new(mesh, materials.medium(), settings.order).map_err(InputError::new)?;
    let builder = settings.builder(&settings.with_flux(boundaries.apply(discretization)));
    let signals = sources
        .into_iter()
        .flatten()
        .map(|source| PointSource::new([0.0; D], move |t| source.waveform.at(t)));
    Ok((signals.fold(builder, SolverBuilder::source), materials))
}
