//! The eigenvalues of one element of each class, alone between walls.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dg_mesh::{CUT, MeshBuilder};
use num_complex::Complex64;
use rayon::prelude::*;

use super::classes::{Class, Estimate};
use super::eigenvalues::EnergyOperator;
use crate::element::modal::Basis;
use crate::matrix::dot;
use crate::physics::variation::Sample;
use crate::space::wadg::fill::Materials;
use crate::{Boundary, Discretization};

/// The elements that share a kernel and a task.
const BATCH: usize = 16;

/// Its wall is also made unlike the others, which stands for the waves that run through a lattice of such elements.
const LARGEST_FACE: u32 = 1;

/// How fast an element is, and how early in the whole mesh.
type Rank = (i32, Reverse<usize>);

/// For each class, the outermost eigenvalues of its waves, over the scale. All ranks call it.
pub(super) fn spectra<const D: usize>(
    discretization: &Discretization<D>,
    estimates: &[Estimate],
    basis: &Basis,
) -> BTreeMap<Class, Vec<Complex64>> {
    let (mesh, world) = (discretization.mesh(), discretization.world());
    // The fastest of a class stands for it. Rounding keeps round-off from choosing among equals.
    let rank = |element: usize| {
        let Estimate { scale, excess, .. } = estimates[element];
        let size = ((scale * excess).log2() * 16.0).round() as i32;
        (size, Reverse(mesh.number(element)))
    };
    let keep_greatest = |mut all: BTreeMap<Class, Rank>, (class, own): (Class, Rank)| {
        let best = all.entry(class).or_insert(own);
        *best = own.max(*best);
        all
    };
    let own = discretization
        .own_elements()
        .map(|element| (estimates[element].class, rank(element)));
    let chosen = world.merge(own.fold(BTreeMap::new(), keep_greatest), |a, b| {
        b.into_iter().fold(a, keep_greatest)
    });
    let elements: Vec<usize> = (chosen.values())
        .filter_map(|&(_, Reverse(number))| mesh.numbered(number))
        .filter(|&element| discretization.owns(element))
        .collect();
    let measured = elements.par_chunks(BATCH).flat_map_iter(|batch| {
        let spectra = measure(discretization, batch, estimates, basis)
            .unwrap_or_else(|| vec![vec![[f64::NAN; 2]]; batch.len()]);
        batch
            .iter()
            .map(|&element| estimates[element].class)
            .zip(spectra)
    });
    let complex = |values: Vec<[f64; 2]>| {
        values
            .into_iter()
            .map(|[re, im]| Complex64::new(re, im))
            .collect()
    };
    let all = world.join(measured.collect());
    all.into_iter()
        .map(|(class, values)| (class, complex(values)))
        .collect()
}

fn measure<const D: usize>(
    discretization: &Discretization<D>,
    elements: &[usize],
    estimates: &[Estimate],
    basis: &Basis,
) -> Option<Vec<Vec<[f64; 2]>>> {
    // Each is shrunk to fit a unit ball, and set in a row.
    let (mut vertices, mut scales, mut materials) = (Vec::new(), Vec::new(), Vec::new());
    let mut largest_faces = Vec::new();
    for (place, &element) in elements.iter().enumerate() {
        let simplex = discretization.simplex(element);
        let (corners, first) = (simplex.corners(), simplex.corners()[0]);
        let offsets = corners
            .iter()
            .map(|corner| std::array::from_fn::<_, D, _>(|i| corner[i] - first[i]));
        let size = offsets
            .clone()
            .flatten()
            .fold(0.0, |most, x| x.abs().max(most));
        vertices.extend(offsets.map(|offset| {
            let mut corner = offset.map(|x| x / size);
            corner[0] += 4.0 * place as f64;
            corner
        }));
        let slopes = simplex
            .barycentric_gradients()
            .map(|slope| dot(&slope, &slope));
        let largest = (0..=D).fold(0, |best, face| {
            if slopes[face] > 1.001 * slopes[best] {
                face
            } else {
                best
            }
        });
        let corner = |k: usize| (place * (D + 1) + k + usize::from(k >= largest)) as u32;
        largest_faces.push((std::array::from_fn(corner), LARGEST_FACE));
        scales.push(estimates[element].scale * size);
        let material = discretization.material(element);
        materials.push(material.with_sample(Sample {
            stiffness: material.elastic_stiffness(),
            inverse_density: material.inverse_density(),
            relaxation: None,
            drag: None,
        }));
    }
    let corners = (0..vertices.len() as u32).collect();
    let alone = discretization.of_materials(
        MeshBuilder::new(vertices, corners)
            .boundary_faces(largest_faces)
            .default_tag(CUT)
            .build()
            .ok()?,
        Materials::given(materials),
    );

    let balance = |place: usize| estimates[elements[place]].class.least_balance();
    let mut spectra = vec![Vec::new(); elements.len()];
    let (rigid, free) = (Boundary::Rigid, Boundary::Free);
    for (wall, largest) in [(rigid, rigid), (free, free), (rigid, free), (free, rigid)] {
        let operator = EnergyOperator::new(
            &alone
                .clone()
                .with_boundary(CUT, wall)
                .with_boundary(LARGEST_FACE, largest),
            basis,
        )?;
        let unbalanced = |place| match wall {
            Boundary::Rigid => [1.0, balance(place)],
            _ => [balance(place), 1.0],
        };
        let mut runs = vec![operator.ritz_values(1, &|_| [1.0; 2])];
        if wall == largest && (0..elements.len()).any(|place| balance(place) < 1.0) {
            runs.push(operator.ritz_values(1, &unbalanced));
        }
        for (place, values) in runs.into_iter().flat_map(|run| run.into_iter().enumerate()) {
            spectra[place].extend(
                values
                    .iter()
                    .map(|z| [z.re, z.im].map(|x| x / scales[place])),
            );
        }
    }
    Some(spectra)
}
