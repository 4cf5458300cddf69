//! Gathers the higher-order nodes of the elements that are curved.

use std::array::from_fn;
use std::collections::HashMap;

use super::Gmsh;
use super::contents::Element;
use super::lattice::{Steps, in_half, lattice};
use super::shape::Shape;

/// An element is straight if no node is off its place by more than this share of an edge.
const STRAIGHT: f64 = 1e-7;

pub(super) struct Curves {
    lattices: HashMap<Shape, Vec<Steps>>,
    /// The elements whose further nodes could not be used.
    pub left_out: usize,
}

impl Curves {
    /// For the elements of one degree.
    pub fn new(degree: usize) -> Self {
        let shapes = [Shape::Triangle, Shape::Quadrilateral, Shape::Tetrahedron];
        Self {
            lattices: HashMap::from(shapes.map(|shape| (shape, lattice(shape, degree as i32)))),
            left_out: 0,
        }
    }

    /// Adds a cell's nodes to the mesh's last `pieces` elements, which are made of it.
    /// `positions` are those of the nodes after its `corners`, or `None` if the file lacks one.
    pub fn add(
        &mut self,
        mesh: &mut Gmsh,
        (cell, corners): (&Element, [u32; 4]),
        positions: Option<Vec<[f64; 3]>>,
        pieces: usize,
    ) {
        let Some(positions) = positions.filter(|_| usize::from(cell.degree) == mesh.degree) else {
            self.left_out += 1;
            return;
        };
        let (count, degree) = (mesh.element_numbers.len(), i32::from(cell.degree));
        let places = &self.lattices[&cell.shape][cell.shape.corners()..];
        for element in count - pieces..count {
            let own = &mesh.elements[element * (mesh.dimension + 1)..][..=mesh.dimension];
            let half = from_fn(|i| corners.iter().position(|&c| c == own[i]).unwrap_or(i));
            let node = |(&place, &position): (&Steps, &[f64; 3])| {
                let steps = match cell.shape {
                    Shape::Quadrilateral => in_half(place, half, degree)?,
                    _ => place,
                };
                Some((element, steps.map(|n| n as u8), position))
            };
            let nodes: Vec<_> = places.iter().zip(&positions).filter_map(node).collect();
            let vertex = |corner: usize| mesh.vertices[own[corner] as usize];
            let edge: f64 = (0..3).map(|i| (vertex(1)[i] - vertex(0)[i]).abs()).sum();
            let is_in_place = |(_, steps, position): &(usize, [u8; 4], [f64; 3])| {
                let sum = |i: usize| {
                    (0..own.len())
                        .map(|c| f64::from(steps[c]) * vertex(c)[i])
                        .sum::<f64>()
                };
                (0..3).all(|i| (position[i] - sum(i) / f64::from(degree)).abs() <= STRAIGHT * edge)
            };
            if !nodes.iter().all(is_in_place) {
                mesh.nodes.extend(nodes);
            }
        }
    }
}
