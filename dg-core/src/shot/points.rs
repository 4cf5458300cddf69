//! The sources and receivers of a plan, in the modal basis.
//!
//! A point may lie on several parts, or be spread over them. So rank 0 gathers the elements around the
//! points and projects them all, while each rank projects the volume sources on its own elements.

use std::collections::HashMap;

use rayon::prelude::*;

use super::delta::Deltas;
use super::description::Shot;
use super::receiver::ProjectedReceiver;
use super::source::ProjectedSource;
use super::spread;
use crate::element::modal::Basis;
use crate::space::submesh::Submesh;
use crate::{Discretization, Error};

/// Every source, with the pieces that this rank knows, and on rank 0 the receivers.
/// Their elements are numbered as in the whole mesh.
pub(crate) fn project<const D: usize>(
    discretization: &Discretization<D>,
    shot: &Shot<D>,
    basis: &Basis,
) -> Result<(Vec<ProjectedSource>, Vec<ProjectedReceiver>), Error> {
    let (mut sources, receivers) = match surroundings(discretization, shot)? {
        Some(discretization) => project_points(&discretization, shot, basis)?,
        None => {
            let signals = shot.point_sources.iter().map(|source| &source.signal);
            (
                signals.map(ProjectedSource::elsewhere).collect(),
                Vec::new(),
            )
        }
    };
    for source in &shot.volume_sources {
        let projected = source.project(discretization, basis)?;
        sources.push(projected.renumbered(|element| discretization.mesh().number(element)));
    }
    Ok((sources, receivers))
}

fn project_points<const D: usize>(
    discretization: &Discretization<D>,
    shot: &Shot<D>,
    basis: &Basis,
) -> Result<(Vec<ProjectedSource>, Vec<ProjectedReceiver>), Error> {
    let deltas = Deltas::new(discretization, basis);
    let number = |element| discretization.mesh().number(element);
    let sources = shot.point_sources.par_iter();
    let sources: Vec<_> = sources
        .map(|source| source.project(discretization, &deltas))
        .map(|source| Ok(source?.renumbered(number)))
        .collect();
    let receivers = shot.receivers.par_iter();
    let receivers: Vec<_> = receivers
        .map(|receiver| receiver.project(discretization, &deltas))
        .map(|receiver| Ok(receiver?.renumbered(number)))
        .collect();
    // Collected in order, so that the fault named does not depend on the threads.
    Ok((
        sources.into_iter().collect::<Result<_, Error>>()?,
        receivers.into_iter().collect::<Result<_, Error>>()?,
    ))
}

/// On rank 0, a discretization with all the elements that the points can reach.
fn surroundings<const D: usize>(
    discretization: &Discretization<D>,
    shot: &Shot<D>,
) -> Result<Option<Discretization<D>>, Error> {
    let Some(mesh_part) = discretization.mesh_part() else {
        return Ok(Some(discretization.clone()));
    };
    let (mesh, world) = (discretization.mesh(), &mesh_part.world);
    let sources = shot.point_sources.iter().map(|source| source.position);
    let receivers = shot.receivers.iter().map(|receiver| receiver.position);
    let mut wanted = vec![false; mesh.element_count()];
    let centres: Vec<_> = sources.chain(receivers).collect();
    let mut diameters = vec![0f64; centres.len()];
    for (&centre, diameter) in centres.iter().zip(&mut diameters) {
        for at in mesh.locate(centre) {
            wanted[at.element] = true;
            *diameter = diameter.max(mesh.simplex(at.element).diameter());
        }
    }
    let larger = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a.max(b)).collect();
    let diameters: Vec<f64> = world.merge(diameters, larger);
    let reach = spread::reach(discretization.order());

    // Each point is listed in the cells around its own, which are wider than any distance that counts.
    const SLACK: f64 = 1.5;
    let sizes = (0..mesh.element_count()).map(|element| mesh.simplex(element).diameter());
    let widest = sizes.chain(diameters.iter().copied()).fold(0.0, f64::max);
    let cell = |point: [f64; D]| point.map(|x| (x / ((reach + SLACK) * widest)).floor() as i64);
    let mut nearby = HashMap::<[i64; D], Vec<usize>>::new();
    for (index, own) in centres.iter().map(|&centre| cell(centre)).enumerate() {
        for k in 0..3_i64.pow(D as u32) {
            let around =
                std::array::from_fn(|i| own[i].saturating_add(k / 3_i64.pow(i as u32) % 3 - 1));
            nearby.entry(around).or_default().push(index);
        }
    }
    wanted
        .par_iter_mut()
        .enumerate()
        .for_each(|(element, wanted)| {
            let simplex = mesh.simplex(element);
            let (middle, slack) = (simplex.centroid(), SLACK * simplex.diameter());
            *wanted |= nearby.get(&cell(middle)).into_iter().flatten().any(|&k| {
                let square: f64 = (0..D).map(|i| (middle[i] - centres[k][i]).powi(2)).sum();
                square < (reach * diameters[k] + slack).powi(2)
            });
        });

    let own = discretization.own_elements().filter(|&e| wanted[e]);
    let submeshes = world.gather(Submesh::around(discretization, own));
    if world.rank() > 0 {
        return Ok(None);
    }
    let (near, stretches) = Submesh::join(submeshes, mesh.bounds());
    Ok(Some(discretization.on(near)?.with_stretches(&stretches)))
}
