//! The nodal operators of the reference element.

use super::basis::MAX_ORDER;
use super::modal::Basis;
use super::nodes;
use super::quadrature::Quadrature;
use crate::{Error, Matrix};

/// The nodal operators of a simplex, on Warp & Blend nodes.
///
/// Points are barycentric coordinates, and face f is opposite vertex f. Integrals are means, so
/// the operators hold for an element of any size.
#[derive(Clone, Debug)]
pub struct ReferenceElement {
    basis: Basis,
    nodes: Vec<[f64; 4]>,
    to_modes: Matrix,
    mass: Matrix,
    derivatives: Vec<Matrix>,
    face_nodes: Vec<Vec<usize>>,
    lifts: Vec<Matrix>,
}

impl ReferenceElement {
    /// The triangle (`dimension` 2) or tetrahedron (3) with polynomials of this order.
    pub fn new(dimension: usize, order: usize) -> Result<Self, Error> {
        check_order(dimension, order)?;
        let basis = Basis::new(dimension, order);
        let nodes = nodes::warp_and_blend(dimension, order);
        let vandermonde = basis.interpolation(&nodes);
        let to_modes = vandermonde
            .inverse()
            .expect("Warp & Blend nodes are unisolvent");
        let derivative = |vertex: usize| {
            let mut rates = [-1.0, 0.0, 0.0, 0.0];
            rates[vertex] += 1.0;
            let rows: Vec<_> = nodes
                .iter()
                .map(|node| basis.derivatives(node, &rates))
                .collect();
            &Matrix::from_fn(nodes.len(), nodes.len(), |i, j| rows[i][j]) * &to_modes
        };
        let lattice = nodes::lattice(dimension, order);
        let on_face = |face: usize| {
            (0..nodes.len())
                .filter(|&node| lattice[node][face] == 0)
                .collect()
        };
        let face_nodes: Vec<Vec<usize>> = (0..=dimension).map(on_face).collect();
        let lift = |face: usize| {
            let (trace, nodes) = (basis.trace(face), &face_nodes[face]);
            let cardinal = Matrix::from_fn(basis.len(), nodes.len(), |mode, k| {
                to_modes[(mode, nodes[k])]
            });
            &vandermonde * &(&trace.transpose() * &(&trace * &cardinal))
        };
        Ok(Self {
            mass: &to_modes.transpose() * &to_modes,
            derivatives: (1..=dimension).map(derivative).collect(),
            lifts: (0..=dimension).map(lift).collect(),
            basis,
            nodes,
            to_modes,
            face_nodes,
        })
    }

    /// The interpolation nodes.
    pub fn nodes(&self) -> &[[f64; 4]] {
        &self.nodes
    }

    /// The nodes on a face, in an order that follows from the order of the face's vertices.
    pub fn face_nodes(&self, face: usize) -> &[usize] {
        &self.face_nodes[face]
    }

    /// The means of the products of the nodal basis functions.
    pub fn mass(&self) -> &Matrix {
        &self.mass
    }

    /// The derivative along the edge from vertex 0 to vertex `edge` + 1, with that edge as the unit of length.
    pub fn derivative(&self, edge: usize) -> &Matrix {
        &self.derivatives[edge]
    }

    /// The inverse mass matrix times a face's mass matrix. Scale it by face measure over element measure.
    pub fn lift(&self, face: usize) -> &Matrix {
        &self.lifts[face]
    }

    /// The matrix from values at the nodes to values at these points.
    pub fn interpolation(&self, points: &[[f64; 4]]) -> Matrix {
        &self.basis.interpolation(points) * &self.to_modes
    }

    /// The matrix from values at a rule's points to the nodal values of their L² projection.
    pub fn projection(&self, rule: &Quadrature) -> Matrix {
        &self.basis.interpolation(&self.nodes) * &self.basis.projection(rule)
    }

    pub(crate) fn to_modes(&self) -> &Matrix {
        &self.to_modes
    }
}

pub(crate) fn check_order(dimension: usize, order: usize) -> Result<(), Error> {
    if !(2..=3).contains(&dimension) {
        Err(Error::Dimension(dimension))
    } else if !(1..=MAX_ORDER).contains(&order) {
        Err(Error::Order(order))
    } else {
        Ok(())
    }
}
