//! The discrete δ function, through which point sources act and probes listen.
//!
//! Its plain form is the L² projection onto the element. At a vertex or an edge that leans on the
//! highest modes, which are the least accurate. There δ is spread over the elements nearby instead,
//! by a Gaussian with vanishing moments, which gives the same value for any wave that the mesh resolves.

use std::collections::BTreeMap;

use dg_mesh::{Location, Neighbor};

use crate::matrix::dot;
use crate::reference::Basis;
use crate::{Discretization, Matrix};

/// Spreading costs set-up time and some twenty element updates in every stage, so only this many
/// sources, and as many probes, may have it: in 2D and in 3D.
const MOST_SPREAD: [usize; 2] = [128, 32];

/// The mean square of the basis functions above which a point counts as near an edge.
const NEAR_AN_EDGE: f64 = 2.5;

/// The points of the stencil on each side, along each axis.
const HALF_COUNT: usize = 9;

/// Their spacing, in standard deviations of the Gaussian.
const SPACING: f64 = 0.7;

/// The stencil is exact for polynomials of degree below twice this.
const MOMENTS: usize = 5;

type Weights = Vec<(usize, Vec<f64>)>;

#[derive(Clone, Copy)]
pub(super) struct Deltas<'a, const D: usize> {
    discretization: &'a Discretization<D>,
    basis: &'a Basis,
    may_spread: bool,
}

impl<'a, const D: usize> Deltas<'a, D> {
    pub fn new(discretization: &'a Discretization<D>, basis: &'a Basis) -> Self {
        Self {
            discretization,
            basis,
            may_spread: false,
        }
    }

    /// Counting from the start of the list, adding a point never changes what earlier ones give.
    pub fn for_point(self, index: usize) -> Self {
        Self {
            may_spread: index < MOST_SPREAD[D - 2],
            ..self
        }
    }

    /// For each element concerned, the weights on its modes that give a field's value at a point,
    /// or its derivative along an axis.
    pub fn at(&self, position: [f64; D], locations: &[Location], axis: Option<usize>) -> Weights {
        let plain = |at: &Location| {
            let values = match axis {
                None => self.basis.values(&at.barycentric),
                Some(axis) => {
                    let gradients = self
                        .discretization
                        .mesh()
                        .simplex(at.element)
                        .barycentric_gradients();
                    self.basis
                        .derivatives(&at.barycentric, &gradients.map(|gradient| gradient[axis]))
                }
            };
            (
                at.element,
                values.iter().map(|value| value * at.weight).collect(),
            )
        };
        // On a level surface or interface, δ can still be spread along it.
        let mut spread = [D, D - 1]
            .into_iter()
            .filter(|&axes| axis.is_none_or(|axis| axis < axes) && self.needs_spreading(locations));
        spread
            .find_map(|axes| self.spread(position, locations[0].element, axes, axis))
            .unwrap_or_else(|| locations.iter().map(plain).collect())
    }

    /// The squares of the basis functions sum to their number on average, and to far more near an edge.
    fn needs_spreading(&self, locations: &[Location]) -> bool {
        let values = self.basis.values(&locations[0].barycentric);
        self.may_spread && dot(&values, &values) > NEAR_AN_EDGE * values.len() as f64
    }

    /// δ spread along the first `axes` axes; `None` if that would reach a boundary or another material.
    fn spread(
        &self,
        position: [f64; D],
        home: usize,
        axes: usize,
        derivative: Option<usize>,
    ) -> Option<Weights> {
        let deviation =
            self.discretization.mesh().simplex(home).diameter() / (self.basis.order + 1) as f64;
        let stencils = [
            stencil(false),
            stencil(true).map(|weight| weight / deviation),
        ];
        let (mut weights, mut element) = (BTreeMap::new(), home);
        for index in 0..(2 * HALF_COUNT).pow(axes as u32) {
            let (mut point, mut weight, mut size) = (position, 1.0, 1.0);
            for axis in 0..axes {
                let k = index / (2 * HALF_COUNT).pow(axis as u32) % (2 * HALF_COUNT);
                point[axis] += offset(k) * deviation;
                weight *= stencils[usize::from(derivative == Some(axis))][k];
                size *= stencils[0][k].abs();
            }
            if size > 1e-11 {
                let barycentric;
                (element, barycentric) = self.walk(element, point)?;
                let sums = weights
                    .entry(element)
                    .or_insert_with(|| vec![0.0; self.basis.len()]);
                sums.iter_mut()
                    .zip(self.basis.values(&barycentric))
                    .for_each(|(sum, value)| *sum += weight * value);
            }
        }
        Some(weights.into_iter().collect())
    }

    /// Walks to the element that holds a point, through elements of one material.
    fn walk(&self, mut element: usize, point: [f64; D]) -> Option<(usize, [f64; 4])> {
        let mesh = self.discretization.mesh();
        // The limit ends a walk that keeps crossing a periodic face.
        for _ in 0..64 {
            let barycentric = mesh.simplex(element).barycentric(point);
            let face = (0..=D).min_by(|&a, &b| barycentric[a].total_cmp(&barycentric[b]))?;
            if barycentric[face] > -1e-9 {
                return Some((element, barycentric));
            }
            match mesh.neighbor(element, face) {
                Neighbor::Element { element: next, .. }
                    if self.discretization.is_seamless(element, next) =>
                {
                    element = next
                }
                _ => return None,
            }
        }
        None
    }
}

fn offset(k: usize) -> f64 {
    (k as f64 + 0.5 - HALF_COUNT as f64) * SPACING
}

/// The weights along one axis for a value or a derivative: a Gaussian times the polynomial that gives the right moments.
fn stencil(derivative: bool) -> [f64; 2 * HALF_COUNT] {
    let gaussian = |k: usize| (-offset(k).powi(2) / 2.0).exp();
    let power = |k: usize, i: usize| offset(k).powi((2 * i + usize::from(derivative)) as i32);
    let moments = Matrix::from_fn(MOMENTS, MOMENTS, |i, j| {
        (0..2 * HALF_COUNT)
            .map(|k| gaussian(k) * power(k, i) * power(k, j))
            .sum()
    });
    let inverse = moments.balanced_inverse();
    std::array::from_fn(|k| {
        gaussian(k)
            * (0..MOMENTS)
                .map(|i| inverse[(i, 0)] * power(k, i))
                .sum::<f64>()
    })
}
