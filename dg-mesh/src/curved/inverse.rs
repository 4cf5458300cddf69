//! Inverts the map of a curved element, by Newton's method.

use std::array::from_fn;

use super::entities::Entity;
use crate::Mesh;
use crate::bernstein::{lattice, lattice_point};
use crate::vector::{dot, norm, solve, sub};

/// Iterates stay this near the element, as a barycentric coordinate; farther out its polynomial may fold.
const MARGIN: f64 = 0.1;

const MOST_STEPS: usize = 20;

/// Convergence is quadratic, so after a step this short in barycentric coordinates only round-off is left.
const LAST_STEP: f64 = 1e-7;

impl<const D: usize> Mesh<D> {
    /// The barycentric coordinates of a point in a curved element or just outside it.
    pub(crate) fn preimage(&self, element: usize, point: [f64; D]) -> Option<[f64; 4]> {
        let straight = self.simplex(element).barycentric(point);
        let centre = from_fn(|c| f64::from(c <= D) / (D + 1) as f64);
        [straight, centre].into_iter().find_map(|start| {
            self.newton(element, start, |at| {
                (
                    self.jacobian(element, at),
                    sub(point, self.point(element, at)),
                )
            })
        })
    }

    /// Where the vertical line through a point crosses a face of a curved element, or its continuation.
    pub(crate) fn vertical_crossings(
        &self,
        element: usize,
        face: usize,
        point: [f64; D],
    ) -> impl Iterator<Item = [f64; 4]> {
        let gradient = self.simplex(element).barycentric_gradients()[face];
        // An overhanging face is crossed more than once.
        lattice(D, 2).into_iter().filter_map(move |powers| {
            let start = Entity::face::<D>(element, face).embed(&lattice_point(powers));
            self.newton(element, start, |at| {
                let mut matrix = self.jacobian(element, at);
                let mut residual = sub(point, self.point(element, at));
                (matrix[D - 1], residual[D - 1]) = (gradient, -at[face]);
                (matrix, residual)
            })
        })
    }

    /// `linearized` gives the equations for a step in the straight simplex.
    fn newton(
        &self,
        element: usize,
        mut at: [f64; 4],
        linearized: impl Fn(&[f64; 4]) -> ([[f64; D]; D], [f64; D]),
    ) -> Option<[f64; 4]> {
        let simplex = self.simplex(element);
        let gradients = simplex.barycentric_gradients();
        let round_off = 16.0 * f64::EPSILON * norm(simplex.corners()[0]) / simplex.inradius();
        for _ in 0..MOST_STEPS {
            let near = at.map(|x| x.max(-MARGIN));
            at = near.map(|x| x / near.iter().sum::<f64>());
            let (matrix, residual) = linearized(&at);
            let step = solve(matrix, residual);
            let step = gradients.map(|gradient| dot(gradient, step));
            at = from_fn(|c| at[c] + step[c]);
            if norm(step) < LAST_STEP + round_off {
                return Some(at);
            }
        }
        None
    }
}
