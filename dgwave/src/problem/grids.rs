//! Checks each grid against the mesh: every sample that counts, and how far the grid reaches.

use dg_mesh::Location;
use rayon::prelude::*;

use super::materials::{Filling, Materials};
use crate::geometry::Held;
use crate::material::grid::Grid;
use crate::material::parameter;
use crate::spatial::{embed, project};
use crate::units::{percent, show_point};
use crate::{Context, InputError};

pub(super) fn survey<const D: usize>(
    materials: &Materials<D>,
    held: &Held<D>,
    context: &Context<'_>,
) -> Result<(), InputError> {
    for filling in &materials.fillings {
        for grid in &filling.loaded.grids {
            check_samples(grid, filling, held)?;
            tell_coverage(
                grid,
                filling,
                held,
                &grid
                    .key
                    .0
                    .iter()
                    .fold(context.clone(), |context, part| context.at(part)),
            );
        }
    }
    Ok(())
}

/// The solver's own points could step over one bad sample. A sample outside the material's regions may be anything.
fn check_samples<const D: usize>(
    grid: &Grid,
    filling: &Filling<D>,
    held: &Held<D>,
) -> Result<(), InputError> {
    let mesh = held.mesh();
    let within = |corner| embed(filling.within(corner));
    let (min, max) = (within(mesh.bounds().0), within(mesh.bounds().1));
    let fault = |index: [usize; 3]| {
        let (position, value) = grid.sample(index);
        let nearest = std::array::from_fn(|i| position[i].clamp(min[i], max[i]));
        let own =
            parameter::check(value, grid.must_be_positive).map_err(|error| error.or_key(&grid.key));
        let error = own.and_then(|_| filling.loaded.rock.at(nearest)).err()?;
        let fills = |at: &Location| {
            held.owns(at.element) && filling.regions.contains(&mesh.region(at.element))
        };
        let is_felt = mesh.locate(project(nearest)).iter().any(fills);
        is_felt.then(|| {
            let blamed = filling
                .loaded
                .grids
                .iter()
                .find(|other| Some(&other.key) == error.key_path());
            let blamed = blamed.map_or(grid, |blamed| blamed);
            let (place, file) = (show_point(&project::<D>(position)), blamed.path.display());
            let prefix = format!(
                "at {place}, sample {:?} (counted from 0) of {file}: ",
                blamed.index_in_file(position)
            );
            error.prefixed(prefix).or_key(&grid.key)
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
            .find_map(|j| along_z.clone().find_map(|k| fault([i, j, k])))
    });
    first.map_or(Ok(()), Err)
}

fn tell_coverage<const D: usize>(
    grid: &Grid,
    filling: &Filling<D>,
    held: &Held<D>,
    context: &Context<'_>,
) {
    let mesh = held.mesh();
    let (mut beyond, mut total) = (0.0, 0.0);
    for element in held
        .own_elements()
        .filter(|&element| filling.regions.binary_search(&mesh.region(element)).is_ok())
    {
        let simplex = mesh.simplex(element);
        if filling.within(simplex.centroid()) != simplex.centroid() {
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
    let (beyond, total) = context
        .team()
        .merge((beyond, total), |a, b| (a.0 + b.0, a.1 + b.1));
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
    if beyond > 0.75 * total {
        context.warn(format_args!(
            "{text}; check origin and spacing, whose z is negative if the samples run downwards"
        ));
    } else {
        context.note(text);
    }
}
