//! Checks each grid against the mesh: every sample that counts, and how far the grid reaches.

use dg_core::World;
use dg_mesh::Location;
use rayon::prelude::*;

use super::local::LocalMesh;
use crate::diagnostics::text::{percent, show_point};
use crate::diagnostics::{Cause, Error, Log};
use crate::material::grid::Grid;
use crate::material::property;
use crate::material::property::NamedGrid;
use crate::material::regions::{Materials, RegionMaterial};
use crate::spatial::{embed, project};

pub(super) fn check_grids<const D: usize>(
    materials: &Materials<D>,
    local: &LocalMesh<D>,
    world: &World,
    log: &Log,
) -> Result<(), Error> {
    for material in &materials.all {
        for named in &material.loaded.traits.grids {
            check_samples(named, material, local)?;
            tell_coverage(
                &named.grid,
                material,
                local,
                world,
                &log.about(named.subject.clone()),
            );
        }
    }
    Ok(())
}

/// The solver's own points could step over one bad sample. A sample outside the material's regions may be anything.
fn check_samples<const D: usize>(
    named: &NamedGrid,
    material: &RegionMaterial<D>,
    local: &LocalMesh<D>,
) -> Result<(), Error> {
    let (grid, mesh) = (&named.grid, local.mesh());
    let within = |corner| embed(material.within(corner));
    let (min, max) = (within(mesh.bounds().0), within(mesh.bounds().1));
    let failure = |index: [usize; 3]| {
        let (position, value) = grid.sample(index);
        let nearest = std::array::from_fn(|i| position[i].clamp(min[i], max[i]));
        let own = property::check(value, named.must_be_positive)
            .map_err(|error| error.or_subject(&named.subject));
        let error = own
            .and_then(|_| material.loaded.given_rock().at(nearest))
            .err()?;
        let fills = |at: &Location| {
            local.owns(at.element) && material.regions.contains(&mesh.region(at.element))
        };
        let is_felt = mesh.locate(project(nearest)).iter().any(fills);
        is_felt.then(|| {
            let blamed = material
                .loaded
                .traits
                .grids
                .iter()
                .find(|other| Some(&other.subject) == error.subject());
            let blamed = blamed.unwrap_or(named);
            let (place, file) = (show_point(&project::<D>(position)), &blamed.name);
            let prefix = format!(
                "at {place}, sample {:?} (counted from 0) of {file}: ",
                blamed.grid.nearest_index(position)
            );
            error.prefixed(prefix).or_subject(&named.subject)
        })
    };
    // A part needs only the samples around it.
    let [least, greatest] = [f64::min, f64::max].map(|pick| {
        let both = |a: [f64; D], b: [f64; D]| std::array::from_fn(|axis| pick(a[axis], b[axis]));
        within(
            mesh.vertices()
                .iter()
                .copied()
                .reduce(both)
                .unwrap_or(mesh.bounds().0),
        )
    });
    let [along_x, along_y, along_z] = grid.window(least, greatest);
    let first = along_x.into_par_iter().find_map_first(|i| {
        along_y
            .clone()
            .find_map(|j| along_z.clone().find_map(|k| failure([i, j, k])))
    });
    first.map_or(Ok(()), Err)
}

fn tell_coverage<const D: usize>(
    grid: &Grid,
    material: &RegionMaterial<D>,
    local: &LocalMesh<D>,
    world: &World,
    log: &Log,
) {
    let mesh = local.mesh();
    let (mut beyond, mut total) = (0.0, 0.0);
    for element in local.own_elements().filter(|&element| {
        material
            .regions
            .binary_search(&mesh.region(element))
            .is_ok()
    }) {
        let simplex = mesh.simplex(element);
        if material.within(simplex.centroid()) != simplex.centroid() {
            // It lies in the absorbing layer.
            continue;
        }
        // One point towards each corner, so that an element across the edge counts in part.
        let points = (0..=D).map(|corner| {
            simplex.point(&std::array::from_fn(|i| {
                if i == corner { 0.6 } else { 0.4 / D as f64 }
            }))
        });
        beyond +=
            simplex.measure() * points.filter(|&point| !grid.covers(embed(point))).count() as f64;
        total += simplex.measure() * (D + 1) as f64;
    }
    let (beyond, total) = world.merge((beyond, total), |a, b| (a.0 + b.0, a.1 + b.1));
    if total == 0.0 {
        return;
    }
    let [first, last] = grid
        .corners()
        .map(|corner| show_point(&project::<D>(corner)));
    let text = format!(
        "{} of the mesh that it fills lies beyond the grid, which runs from {first} to {last}",
        percent(beyond / total)
    );
    let cause = Cause::BeyondGrid {
        share: beyond / total,
    };
    if beyond > 0.75 * total {
        log.warn_of(
            cause,
            format_args!(
                "{text}; check origin and spacing, whose z is negative if the samples run downwards"
            ),
        );
    } else if beyond > 0.005 * total {
        log.report(false, cause, text);
    }
}
