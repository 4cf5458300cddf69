//! The discrete δ function, through which point sources act and probes listen.
//!
//! Its plain form is the L² projection onto the element. At a vertex or an edge that leans on the
//! highest modes, which are the least accurate. There δ is spread over the elements nearby instead,
//! by a Gaussian with vanishing moments, which gives the same value for any wave that the mesh resolves.

use std::collections::BTreeMap;

use dg_mesh::{Location, Neighbor};

use crate::Discretization;
use crate::matrix::dot;
use crate::reference::Basis;

/// Spreading costs set-up time and some twenty element updates in every stage, so only this many
/// sources, and as many probes, may have it: in 2D and in 3D.
const MOST_SPREAD: [usize; 2] = [128, 32];

/// The mean square of the basis functions above which a point counts as near an edge.
const NEAR_AN_EDGE: f64 = 1.5;

/// The Gaussian's standard deviation, in element diameters over N + 1.
const DEVIATION: f64 = 0.85;

/// The spread δ is exact for polynomials of degree below twice this.
const MOMENTS: usize = 5;

/// Where it is cut off, in standard deviations. What lies beyond weighs under 1e-7.
const REACH: f64 = 7.5;

/// The spacing of the lattice that integrates it along 1, 2 or 3 axes, in standard deviations.
const SPACING: [f64; 3] = [0.05, 0.2, 0.4];

/// Whether the source, or the probe, with this number may be spread.
pub(super) fn may_spread(dimension: usize, index: usize) -> bool {
    index < MOST_SPREAD[dimension - 2]
}

/// How far a point is spread, in diameters of its element.
pub(super) fn reach(order: usize) -> f64 {
    REACH * DEVIATION / (order + 1) as f64
}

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
            may_spread: may_spread(D, index),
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
        let diameter = self.discretization.mesh().simplex(home).diameter();
        let deviation = DEVIATION * diameter / (self.basis.order + 1) as f64;
        let (mut weights, mut element) = (BTreeMap::new(), home);
        for (offset, volume) in lattice(axes) {
            let u = dot(&offset, &offset) / 2.0;
            let weight = volume
                * match derivative {
                    None => bell(axes, 0.0, u),
                    Some(axis) => offset[axis] / deviation * bell(axes, 1.0, u),
                };
            let barycentric;
            let point = std::array::from_fn(|axis| position[axis] + deviation * offset[axis]);
            (element, barycentric) = self.walk(element, point)?;
            let sums = weights
                .entry(element)
                .or_insert_with(|| vec![0.0; self.basis.len()]);
            sums.iter_mut()
                .zip(self.basis.values(&barycentric))
                .for_each(|(sum, value)| *sum += weight * value);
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

/// The points of a ball in the first `axes` axes, and the volume of each.
///
/// The lattice is askew, because whole planes of points along a mesh's faces would sample the jumps
/// there, which are the very error to be averaged out.
fn lattice(axes: usize) -> impl Iterator<Item = ([f64; 3], f64)> {
    let spacing = SPACING[axes - 1];
    let side = 2 * (REACH / spacing).ceil() as usize;
    let turns =
        [(0, 1, 0.39), (1, 2, 0.61), (0, 2, 0.23)].map(|(i, j, angle)| (i, j, f64::sin_cos(angle)));
    let point = move |index: usize| {
        let mut point = [0.0; 3];
        for axis in 0..axes {
            let k = index / side.pow(axis as u32) % side;
            point[axis] = (k as f64 + 0.5 - (side / 2) as f64) * spacing;
        }
        for &(i, j, (sin, cos)) in turns.iter().filter(|turn| turn.1 < axes) {
            let (a, b) = (point[i], point[j]);
            (point[i], point[j]) = (cos * a - sin * b, sin * a + cos * b);
        }
        point
    };
    (0..side.pow(axes as u32))
        .map(point)
        .filter(|point| dot(point, point) < REACH * REACH)
        .map(move |point| (point, spacing.powi(axes as i32)))
}

/// The unit Gaussian in `axes` dimensions at u = r²/2, times the Laguerre polynomial that cancels its
/// moments. With a `rise` of one it is minus the derivative of that in u.
fn bell(axes: usize, rise: f64, u: f64) -> f64 {
    let (half, mut previous, mut current) = (axes as f64 / 2.0, 0.0, 1.0);
    let alpha = half + rise;
    for k in (1..MOMENTS).map(|k| k as f64) {
        let next = ((2.0 * k - 1.0 + alpha - u) * current - (k - 1.0 + alpha) * previous) / k;
        (previous, current) = (current, next);
    }
    current * (-u).exp() / std::f64::consts::TAU.powf(half)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spread_gives_a_polynomial_and_its_slope() {
        let polynomial = |x: [f64; 3]| (1.0 + 0.3 * x[0] - 0.2 * x[1] + 0.1 * x[2]).powi(7);
        for axes in 1..=3 {
            let (mut value, mut slope) = (0.0, 0.0);
            for (x, volume) in lattice(axes) {
                let u = dot(&x, &x) / 2.0;
                value += volume * bell(axes, 0.0, u) * polynomial(x);
                slope += volume * x[0] * bell(axes, 1.0, u) * polynomial(x);
            }
            assert!((value - 1.0).abs() < 1e-4, "{axes}: {value}");
            assert!((slope - 2.1).abs() < 1e-3, "{axes}: {slope}");
        }
    }
}
