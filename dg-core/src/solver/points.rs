//! The sources and probes of a plan, in the modal basis.
//!
//! A point may lie on several parts, or be spread over them. So rank 0 gathers the elements around the
//! points and projects them all, while each rank projects the volume sources on its own elements.

use rayon::prelude::*;

use super::SolverBuilder;
use super::delta::{self, Deltas};
use super::probe::Listener;
use super::ranks::Ground;
use super::source::Projected;
use crate::reference::Basis;
use crate::{Discretization, Error};

/// Every source, with the pieces that this rank knows, and on rank 0 the listeners.
/// Their elements are numbered as in the whole mesh.
pub(super) fn project<const D: usize>(
    settings: &SolverBuilder<D>,
    basis: &Basis,
) -> Result<(Vec<Projected>, Vec<Listener>), Error> {
    let (mut sources, listeners) = match surroundings(settings)? {
        Some(discretization) => project_points(settings, &discretization, basis)?,
        None => {
            let signals = settings.point_sources.iter().map(|source| &source.signal);
            (signals.map(Projected::elsewhere).collect(), Vec::new())
        }
    };
    let discretization = &settings.discretization;
    for source in &settings.volume_sources {
        let projected = source.project(discretization, basis)?;
        sources.push(projected.renumbered(|element| discretization.mesh().number(element)));
    }
    Ok((sources, listeners))
}

fn project_points<const D: usize>(
    settings: &SolverBuilder<D>,
    discretization: &Discretization<D>,
    basis: &Basis,
) -> Result<(Vec<Projected>, Vec<Listener>), Error> {
    let deltas = Deltas::new(discretization, basis);
    let number = |element| discretization.mesh().number(element);
    let sources = settings.point_sources.par_iter().enumerate();
    let sources: Vec<_> = sources
        .map(|(index, source)| source.project(discretization, deltas.for_point(index)))
        .map(|source| Ok(source?.renumbered(number)))
        .collect();
    let probes = settings.probes.par_iter().enumerate();
    let listeners: Vec<_> = probes
        .map(|(index, probe)| probe.project(discretization, deltas.for_point(index)))
        .map(|listener| Ok(listener?.renumbered(number)))
        .collect();
    // Collected in order, so that the fault named does not depend on the threads.
    Ok((
        sources.into_iter().collect::<Result<_, Error>>()?,
        listeners.into_iter().collect::<Result<_, Error>>()?,
    ))
}

/// On rank 0, a discretization with all the elements that the points can reach.
fn surroundings<const D: usize>(
    settings: &SolverBuilder<D>,
) -> Result<Option<Discretization<D>>, Error> {
    let discretization = &settings.discretization;
    let Some(portion) = discretization.portion() else {
        return Ok(Some(discretization.clone()));
    };
    let (mesh, team) = (discretization.mesh(), &portion.team);
    let sources = settings.point_sources.iter().map(|source| source.position);
    let probes = settings.probes.iter().map(|probe| probe.position);
    let mut wanted = vec![false; mesh.element_count()];
    let (mut centres, mut diameters) = (Vec::new(), Vec::new());
    for (index, position) in sources.enumerate().chain(probes.enumerate()) {
        let mut diameter: f64 = 0.0;
        for at in mesh.locate(position) {
            wanted[at.element] = true;
            diameter = diameter.max(mesh.simplex(at.element).diameter());
        }
        if delta::may_spread(D, index) {
            centres.push(position);
            diameters.push(diameter);
        }
    }
    let larger = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a.max(b)).collect();
    let diameters = team.merge(diameters, larger);
    let reach = delta::reach(discretization.order());
    wanted
        .par_iter_mut()
        .enumerate()
        .for_each(|(element, wanted)| {
            let simplex = mesh.simplex(element);
            let (middle, slack) = (simplex.centroid(), 1.5 * simplex.diameter());
            *wanted |= centres.iter().zip(&diameters).any(|(centre, diameter)| {
                let square: f64 = (0..D).map(|i| (middle[i] - centre[i]).powi(2)).sum();
                square < (reach * diameter + slack).powi(2)
            });
        });

    let own = discretization.own_elements().filter(|&e| wanted[e]);
    let grounds = team.gather(Ground::around(discretization, own));
    if team.rank() > 0 {
        return Ok(None);
    }
    let (near, stretches) = Ground::join(grounds, mesh.bounds());
    Ok(Some(discretization.on(near)?.with_stretches(&stretches)))
}
