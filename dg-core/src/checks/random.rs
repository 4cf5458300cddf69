//! Seeded meshes and states.

use std::array;

use dg_mesh::{BoxMesh, Mesh, MeshBuilder, MeshError, Neighbor};

use super::failure::Failure;
use crate::space::energy_coordinates::EnergyCoordinates;
use crate::{Boundary, Discretization, Material, Matrix, Medium, NodalSpace, SymmetricHyperbolic};

pub(super) const BOUNDARIES: [Boundary; 3] = [Boundary::Free, Boundary::Rigid, Boundary::Absorbing];

/// The SplitMix64 generator, so that a seed means the same in every release.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    fn below(&mut self, count: usize) -> usize {
        (self.next() % count as u64) as usize
    }

    /// Uniform between −1 and 1.
    fn signed(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    }
}

/// A box of so many `cells`, stretched, sheared, renumbered and with every vertex moved, in which each
/// element has one of the `materials` and each wall face one of the tags 0, 1 and 2.
///
/// Those tags are free, rigid and absorbing. With an odd seed and three cells or more along x, that axis
/// is periodic. The cells are within a factor of ten of the size at which waves and loss are equally fast.
pub fn random_discretization<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: &[P],
    cells: [usize; D],
    order: usize,
    seed: u64,
) -> Result<Discretization<D>, Failure> {
    of_length(materials, cells, order, natural_length(materials)?, seed)
}

/// The same, with cells within a factor of ten of this length.
pub(super) fn of_length<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: &[P],
    cells: [usize; D],
    order: usize,
    length: f64,
    seed: u64,
) -> Result<Discretization<D>, Failure> {
    if materials.is_empty() {
        return Err(Failure::NoMaterials);
    }
    let mut random = Random(seed);
    let size = length * 10_f64.powf(random.signed());
    let periodic = seed % 2 == 1 && cells[0] >= 3;
    let mesh = random_mesh(cells, size, materials.len(), periodic, &mut random)?;
    let medium = (0..)
        .zip(materials)
        .fold(Medium::new(), |medium, (region, material)| {
            medium.with_region(region, material.clone())
        });
    let discretization = Discretization::new(mesh, medium, order)?;
    Ok((0..)
        .zip(BOUNDARIES)
        .fold(discretization, |d, (tag, boundary)| {
            d.with_boundary(tag, boundary)
        })
        .allow_unused_tags())
}

/// A rough state with about the same energy in every field. In a fluid, its stress is a pressure.
pub fn random_state<const D: usize>(space: &NodalSpace<D>, seed: u64) -> Vec<f64> {
    let mut random = Random(!seed);
    let mut state = vec![0.0; space.size()];
    let nodes = space.reference().nodes().len();
    for (element, coordinates) in EnergyCoordinates::of_elements(space.discretization())
        .iter()
        .enumerate()
    {
        let values = Matrix::from_fn(coordinates.to_fields.columns(), nodes, |_, _| {
            random.signed()
        });
        space.set(&mut state, element, &(&coordinates.to_fields * &values));
    }
    state
}

/// How far the fastest wave travels in the shortest time of relaxation or drag; 1 without either.
pub(super) fn natural_length<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: &[P],
) -> Result<f64, Failure> {
    let mut length = f64::INFINITY;
    for physics in materials {
        let material = Material::new(physics).map_err(Failure::Admissibility)?;
        length = length.min(material.max_speed() / material.loss_rate());
    }
    Ok(if length.is_finite() { length } else { 1.0 })
}

fn random_mesh<const D: usize>(
    cells: [usize; D],
    size: f64,
    regions: usize,
    periodic: bool,
    random: &mut Random,
) -> Result<Mesh<D>, MeshError> {
    let grid = BoxMesh::new([0.0; D], cells.map(|n| n as f64))
        .cells(cells)
        .build()?;
    let mut points = grid.vertices().to_vec();
    points
        .iter_mut()
        .flatten()
        .for_each(|x| *x += 0.15 * random.signed());

    let mut pairs = Vec::new();
    for (image, place) in grid
        .vertices()
        .iter()
        .enumerate()
        .filter(|(_, p)| periodic && p[0] > cells[0] as f64 - 0.5)
    {
        let opposite =
            |p: &[f64; D]| p[0] < 0.5 && (1..D).all(|axis| (p[axis] - place[axis]).abs() < 0.5);
        if let Some(original) = grid.vertices().iter().position(opposite) {
            points[image] = points[original];
            points[image][0] += cells[0] as f64;
            pairs.push([original, image]);
        }
    }

    let mut numbers: Vec<u32> = (0..points.len() as u32).collect();
    for last in 1..numbers.len() {
        numbers.swap(last, random.below(last + 1));
    }
    let map: [[f64; D]; D] =
        array::from_fn(|i| array::from_fn(|j| size * (f64::from(i == j) + 0.25 * random.signed())));
    let mut vertices = points.clone();
    for (point, &number) in points.iter().zip(&numbers) {
        vertices[number as usize] = map.map(|row| crate::matrix::dot(&row, point));
    }

    let (mut corners, mut faces) = (Vec::new(), Vec::new());
    for element in 0..grid.element_count() {
        let own: Vec<u32> = grid
            .element(element)
            .iter()
            .map(|&vertex| numbers[vertex as usize])
            .collect();
        for face in
            (0..=D).filter(|&face| matches!(grid.neighbor(element, face), Neighbor::Boundary(_)))
        {
            let tag = random.below(BOUNDARIES.len()) as u32;
            faces.push((array::from_fn(|k| own[k + usize::from(k >= face)]), tag));
        }
        corners.extend(own);
    }
    // The first elements take the materials in turn, so that each occurs.
    let region = |element| if element < regions { element } else { random.below(regions) } as u32;
    MeshBuilder::new(vertices, corners)
        .regions((0..grid.element_count()).map(region).collect())
        .boundary_faces(faces)
        .periodic_pairs(
            pairs
                .into_iter()
                .map(|pair| pair.map(|vertex| numbers[vertex])),
        )
        .build()
}
