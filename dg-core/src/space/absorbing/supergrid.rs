//! The supergrid's damping in one element (after Petersson and Sjögreen 2014).
//!
//! The stretched mesh is a mesh like any other, so the energy estimate holds on it. Two terms are added,
//! and each can only lose energy. A viscosity along the normal takes each wave away as the growing elements
//! cease to resolve it, and a sponge near the wall takes the longest ones.

use dg_mesh::Simplex;
use serde::{Deserialize, Serialize};

use super::members::extent;
use super::side::{SPONGE, Side};
use crate::matrix::dot;
use crate::{Material, Matrix, ReferenceElement};

/// The viscosity far in, over the speed and the nodes' spacing. With less, waves return from where they cease
/// to be resolved; with more, from the viscosity itself.
const VISCOSITY: f64 = 0.03;

/// The nodes in a dominant wavelength with which a wave needs no viscosity: about those of an automatic mesh.
const RESOLVING_NODES: f64 = 14.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Supergrid {
    /// The rate at which all fields decay.
    pub sponge: f64,
    /// The kinematic viscosity ν, which is symmetric and semi-definite.
    viscosity: [[f64; 3]; 3],
}

impl Supergrid {
    /// Adds one side's damping, for a stretched element at a stretched depth.
    pub(super) fn add<const D: usize>(
        &mut self,
        side: &Side<D>,
        depth: f64,
        simplex: &Simplex<D>,
        material: &Material,
        order: usize,
    ) {
        let (normal, whole) = (&side.plane.normal, side.sponge_depth());
        self.sponge += 4.0 * SPONGE * side.needs.speed / whole * (depth / whole).powi(3);

        let [slowest, fastest] = material.speed_range(normal);
        let spacing = extent(simplex, normal) / order as f64;
        // It sets in gently, since a sudden viscosity would echo, and no sooner on a finer mesh.
        let grown = side.growth_per_node() * depth;
        let needed = (slowest / (RESOLVING_NODES * side.needs.frequency))
            .hypot(grown)
            .max(spacing);
        let viscosity =
            VISCOSITY * (slowest * fastest).sqrt() * (grown.powi(3) / needed.powi(2)).min(spacing);
        for (i, j) in (0..D).flat_map(|i| (0..D).map(move |j| (i, j))) {
            self.viscosity[i][j] += viscosity * normal[i] * normal[j];
        }
    }

    /// a · ν b.
    pub fn between(&self, a: &[f64], b: &[f64]) -> f64 {
        let row = |(a, row): (&f64, &[f64; 3])| a * dot(&row[..b.len()], b);
        a.iter().zip(&self.viscosity).map(row).sum()
    }

    /// A bound on the rate at which it damps any field.
    pub fn rate<const D: usize>(&self, simplex: &Simplex<D>, gradient_bound: f64) -> f64 {
        let slopes = simplex.barycentric_gradients();
        let along = slopes[..=D].iter().map(|slope| self.between(slope, slope));
        self.sponge + gradient_bound * along.sum::<f64>()
    }
}

/// A diagonal that stands for ρ in the viscous stress, and is nowhere greater.
pub(crate) fn viscous_density(material: &Material) -> Vec<f64> {
    let inverse = material.inverse_density();
    let diagonal: Vec<f64> = (0..inverse.rows())
        .map(|i| inverse[(i, i)].recip())
        .collect();
    let excess = (material.per_density(&Matrix::diagonal(&diagonal))).largest_eigenvalue();
    let factor = excess * material.rate_factor().powi(2);
    diagonal.iter().map(|density| density / factor).collect()
}

/// The means of the products of the nodal functions' derivatives along two edges, for each pair of edges.
pub(crate) fn gradient_products(
    reference: &ReferenceElement,
    dimension: usize,
) -> impl Iterator<Item = Matrix> {
    (0..dimension * dimension).map(move |n| {
        let [a, b] = [n / dimension, n % dimension].map(|edge| reference.derivative(edge));
        &(&a.transpose() * reference.mass()) * b
    })
}

/// A C for which ∫ (∂u/∂n)² ≤ C Σ (∂λ/∂n)² ∫ u² on any simplex, where the λ are its barycentric coordinates.
///
/// It is the Laplacian's greatest eigenvalue on the regular simplex, which bounds every direction at once.
pub(crate) fn gradient_bound(dimension: usize, order: usize) -> f64 {
    let reference =
        ReferenceElement::new(dimension, order).expect("a discretization's order is valid");
    let weight =
        |n: usize| f64::from(n / dimension == n % dimension) - 1.0 / (dimension + 1) as f64;
    let laplacian = (gradient_products(&reference, dimension).enumerate())
        .fold(reference.mass() * 0.0, |sum, (n, product)| {
            &sum + &(&product * weight(n))
        });
    let to_nodes = reference
        .to_modes()
        .inverse()
        .expect("the nodes are unisolvent");
    (&(&to_nodes.transpose() * &laplacian) * &to_nodes).largest_eigenvalue()
}
