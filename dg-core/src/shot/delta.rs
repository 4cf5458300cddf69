//! The discrete δ function, through which point sources act and receivers listen.
//!
//! Its plain form is the L² projection onto the element. At a vertex or an edge that leans on the
//! highest modes, which are the least accurate. There δ is spread over the elements nearby instead,
//! by a Gaussian with vanishing moments, which gives the same value for any wave that the mesh resolves.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use dg_mesh::{Location, Neighbor};

use super::spread;
use super::spread::{Node, REACH};
use crate::element::modal::Basis;
use crate::matrix::dot;
use crate::{Discretization, MAX_ORDER, Matrix, Quadrature};

/// The mean square of the basis functions above which a point counts as near an edge.
const NEAR_AN_EDGE: f64 = 1.5;

/// The elements at the rim are left out, as long as all of them could add no more than this share of the field.
const NEGLIGIBLE: f64 = 2e-5;

type Weights = Vec<(usize, Vec<f64>)>;

/// What a spread δ must keep out of, since the field is not smooth across it.
#[derive(Clone, Copy, PartialEq)]
enum Obstacle {
    AbsorbingLayer,
    /// A boundary, or another material.
    Other,
}

pub(crate) struct Deltas<'a, const D: usize> {
    discretization: &'a Discretization<D>,
    basis: &'a Basis,
    /// From sums of [`add_monomials`] to those of the basis functions, which cost ten times as much.
    to_modes: OnceLock<Matrix>,
}

impl<'a, const D: usize> Deltas<'a, D> {
    pub fn new(discretization: &'a Discretization<D>, basis: &'a Basis) -> Self {
        Self {
            discretization,
            basis,
            to_modes: OnceLock::new(),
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
                        .simplex(at.element)
                        .barycentric_gradients();
                    let metric = self.discretization.metric(at.element, &at.barycentric);
                    let rates = gradients.map(|gradient| metric.gradient(&gradient)[axis]);
                    self.basis.derivatives(&at.barycentric, &rates)
                }
            };
            (
                at.element,
                values.iter().map(|value| value * at.weight).collect(),
            )
        };
        let in_model = |at: &&Location| self.discretization.stretch(at.element).is_none();
        let home = locations.iter().find(in_model);
        let spread = home.filter(|at| self.needs_spreading(at)).and_then(|at| {
            // On a level surface or interface, δ can still be spread along it.
            let mut choices = [D, D - 1]
                .into_iter()
                .filter(|&axes| axis.is_none_or(|axis| axis < axes));
            choices.find_map(|axes| self.spread(position, at.element, axes, axis))
        });
        spread.unwrap_or_else(|| locations.iter().map(plain).collect())
    }

    /// The squares of the basis functions sum to their number on average, and to far more near an edge.
    fn needs_spreading(&self, at: &Location) -> bool {
        let values = self.basis.values(&at.barycentric);
        dot(&values, &values) > NEAR_AN_EDGE * values.len() as f64
    }

    /// δ spread along the first `axes` axes; `None` if that would reach a boundary or another material.
    /// It stops short of an absorbing layer, and leans the other way to keep its moments.
    fn spread(
        &self,
        position: [f64; D],
        home: usize,
        axes: usize,
        derivative: Option<usize>,
    ) -> Option<Weights> {
        let diameter = self.discretization.mesh().simplex(home).diameter();
        let deviation = spread::deviation(self.basis.order) * diameter;
        let walk = || Walk::new(self.discretization, home, position, deviation);
        let mut weights = self.integrate(walk(), spread::round(axes, derivative));
        if weights == Err(Obstacle::AbsorbingLayer) {
            let mut room = [[0.0; 2]; 3];
            for axis in 0..axes {
                room[axis] = [walk().room(axis, -1.0)?, walk().room(axis, 1.0)?];
            }
            // Where the layer's edge is askew, the box must shrink until its corners are clear.
            while weights == Err(Obstacle::AbsorbingLayer) {
                weights = self.integrate(walk(), &spread::boxed(room, derivative)?);
                room = room.map(|sides| sides.map(|side| 0.8 * side));
            }
        }
        let mut weights = pruned(weights.ok()?);
        if derivative.is_some() {
            let values = weights.iter_mut().flat_map(|(_, values)| values);
            values.for_each(|value| *value /= deviation);
        }
        Some(weights)
    }

    fn integrate(&self, mut walk: Walk<D>, nodes: &[Node]) -> Result<Weights, Obstacle> {
        let mut sums: Vec<Vec<f64>> = Vec::new();
        for &(offset, weight) in nodes {
            let barycentric = walk.go(offset)?;
            sums.resize_with(walk.visited.len(), || vec![0.0; self.basis.len()]);
            add_monomials::<D>(self.basis.order, &barycentric, weight, &mut sums[walk.here]);
        }
        let to_modes = self
            .to_modes
            .get_or_init(|| monomials_to_modes::<D>(self.basis));
        let modes = |(&element, &index): (&usize, &usize)| (element, to_modes.apply(&sums[index]));
        Ok(walk.indices.iter().map(modes).collect())
    }
}

/// Drops the lightest elements. Their means go to the heaviest, so a constant field is read as before.
fn pruned(mut weights: Weights) -> Weights {
    let norm = |(_, values): &(usize, Vec<f64>)| dot(values, values).sqrt();
    // Norms are positive, so their bits sort as they do.
    weights.sort_by_cached_key(|own| norm(own).to_bits());
    let mut total = 0.0;
    let light = weights.iter().take_while(|own| {
        total += norm(own);
        total <= NEGLIGIBLE
    });
    let count = light.count();
    let mean: f64 = weights.drain(..count).map(|(_, values)| values[0]).sum();
    if let Some((_, heaviest)) = weights.last_mut() {
        heaviest[0] += mean;
    }
    weights.sort_by_key(|own| own.0);
    weights.shrink_to_fit();
    weights
}

/// Adds `weight` times each monomial, up to this degree, of the coordinates about an element's middle.
fn add_monomials<const D: usize>(
    order: usize,
    barycentric: &[f64; 4],
    weight: f64,
    sums: &mut [f64],
) {
    let [_, x, y, z] = barycentric.map(|share| 2.0 * (share - 1.0 / (D + 1) as f64));
    let mut powers = [1.0; MAX_ORDER + 1];
    for k in 1..=order {
        powers[k] = powers[k - 1] * x;
    }
    let (mut start, mut outer) = (0, weight);
    for k in 0..=if D == 3 { order } else { 0 } {
        let mut factor = outer;
        for count in (1..=order + 1 - k).rev() {
            for (sum, power) in sums[start..][..count].iter_mut().zip(&powers) {
                *sum += factor * power;
            }
            (start, factor) = (start + count, factor * y);
        }
        outer *= z;
    }
}

fn monomials_to_modes<const D: usize>(basis: &Basis) -> Matrix {
    let rule = Quadrature::new(D, 2 * basis.order);
    let mut values = Matrix::zeros(rule.points().len(), basis.len());
    let rows = values.as_mut_slice().chunks_exact_mut(basis.len());
    for (point, row) in rule.points().iter().zip(rows) {
        add_monomials::<D>(basis.order, point, 1.0, row);
    }
    let in_modes = (&basis.projection(&rule) * &values).transpose();
    in_modes.inverse().expect("the monomials are a basis")
}

/// A walk from element to element around a point, through one material.
struct Walk<'a, const D: usize> {
    discretization: &'a Discretization<D>,
    position: [f64; D],
    deviation: f64,
    /// Each element met, the point's barycentric coordinates in it, and their gradients.
    visited: Vec<(usize, [f64; 4], [[f64; D]; 4])>,
    /// Each of those elements' place in `visited`, and the place of the present one.
    indices: BTreeMap<usize, usize>,
    here: usize,
}

impl<'a, const D: usize> Walk<'a, D> {
    fn new(
        discretization: &'a Discretization<D>,
        home: usize,
        position: [f64; D],
        deviation: f64,
    ) -> Self {
        let mut walk = Self {
            discretization,
            position,
            deviation,
            visited: Vec::new(),
            indices: BTreeMap::new(),
            here: 0,
        };
        walk.enter(home);
        walk
    }

    fn enter(&mut self, element: usize) {
        self.here = *self.indices.entry(element).or_insert_with(|| {
            let simplex = self.discretization.mesh().simplex(element);
            let gradients = simplex
                .barycentric_gradients()
                .map(|own| own.map(|x| x * self.deviation));
            self.visited
                .push((element, simplex.barycentric(self.position), gradients));
            self.visited.len() - 1
        });
    }

    /// Goes to the element that holds an offset from the point, and gives the coordinates there.
    fn go(&mut self, offset: [f64; 3]) -> Result<[f64; 4], Obstacle> {
        let discretization = self.discretization;
        // The limit ends a walk that keeps crossing a periodic face.
        for _ in 0..64 {
            let (element, mut barycentric, gradients) = self.visited[self.here];
            for k in 0..=D {
                barycentric[k] += (0..D).map(|i| gradients[k][i] * offset[i]).sum::<f64>();
            }
            if discretization.is_curved(element) {
                barycentric = self.corrected(offset, barycentric);
            }
            let mut face = 0;
            for k in 0..=D {
                if barycentric[k] < barycentric[face] {
                    face = k;
                }
            }
            if barycentric[face] > -1e-9 {
                return Ok(barycentric);
            }
            let Neighbor::Element { element: next, .. } =
                discretization.mesh().neighbor(element, face)
            else {
                break;
            };
            if discretization.stretch(next).is_some() {
                return Err(Obstacle::AbsorbingLayer);
            }
            if discretization.materials().number(next) != discretization.materials().number(element)
            {
                break;
            }
            self.enter(next);
        }
        Err(Obstacle::Other)
    }

    /// The coordinates of an offset in the present element, which is curved, by Newton's method from the straight ones.
    /// Outside the element its map is continued linearly, which is enough to tell the way.
    fn corrected(&self, offset: [f64; 3], mut at: [f64; 4]) -> [f64; 4] {
        let (element, _, gradients) = self.visited[self.here];
        for _ in 0..12 {
            let inside = at.map(|x| x.max(0.0));
            let inside = inside.map(|x| x / inside.iter().sum::<f64>());
            let point = self.discretization.mesh().point(element, &inside);
            let metric = self.discretization.metric(element, &inside);
            let miss: [f64; D] =
                from_fn(|i| offset[i] + (self.position[i] - point[i]) / self.deviation);
            let next: [f64; 4] =
                from_fn(|k| inside[k] + dot(&metric.gradient(&gradients[k]), &miss));
            let change = (0..=D).map(|k| (next[k] - at[k]).abs()).sum::<f64>();
            at = next;
            if change < 1e-5 {
                break;
            }
        }
        at
    }

    /// How far it is to the layer in one direction, up to the reach; `None` if something else comes first.
    fn room(mut self, axis: usize, sign: f64) -> Option<f64> {
        const STEPS: u8 = 60;
        let distance = |step: u8| REACH * f64::from(step) / f64::from(STEPS);
        for step in 1..=STEPS {
            let mut offset = [0.0; 3];
            offset[axis] = sign * distance(step);
            match self.go(offset) {
                Ok(_) => {}
                Err(Obstacle::AbsorbingLayer) => return Some(distance(step - 1)),
                Err(Obstacle::Other) => return None,
            }
        }
        Some(REACH)
    }
}
