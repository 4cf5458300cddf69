//! The true geometry of an element, curved or not.

use std::array::from_fn;

use super::gauss;
use crate::Mesh;
use crate::bernstein::{Bernstein, lattice, lattice_point};
use crate::displacement::MendedFace;
use crate::vector::{bounds, determinant, distance, dot, norm, solve, unit};

impl<const D: usize> Mesh<D> {
    /// The degree of the curved elements' polynomials; 1 if all elements are straight.
    pub fn geometry_degree(&self) -> usize {
        if self.displacements.is_empty() {
            1
        } else {
            self.displacements.basis.degree
        }
    }

    /// Whether an element differs from its [`simplex`](Self::simplex).
    #[inline]
    pub fn is_curved(&self, element: usize) -> bool {
        self.displacements.of(element).is_some()
    }

    /// Whether a face differs from that of the [`simplex`](Self::simplex). Both of its elements agree.
    pub fn is_face_curved(&self, element: usize, face: usize) -> bool {
        let coefficients = self.displacements.of(element).unwrap_or_default();
        (coefficients.iter().zip(&self.displacements.basis.powers))
            .any(|(c, powers)| powers[face] == 0 && *c != [0.0; D])
    }

    /// The point of an element, curved or not, with these barycentric coordinates.
    #[inline]
    pub fn point(&self, element: usize, barycentric: &[f64; 4]) -> [f64; D] {
        let straight = self.simplex(element).point(barycentric);
        let Some(coefficients) = self.displacements.of(element) else {
            return straight;
        };
        let shift = self.displacements.basis.sum(coefficients, barycentric);
        from_fn(|i| straight[i] + shift[i])
    }

    /// The [`point`](Self::point) whose barycentric coordinates are all equal. Unlike the simplex's centroid, it
    /// always lies in the element.
    pub fn middle(&self, element: usize) -> [f64; D] {
        self.point(
            element,
            &std::array::from_fn(|i| f64::from(i <= D) / (D + 1) as f64),
        )
    }

    /// The derivative of the [`point`](Self::point)'s coordinate `i` by the straight simplex's coordinate `k`,
    /// as `[i][k]`. It is the identity in a straight element, and its determinant is the ratio of volumes.
    pub fn jacobian(&self, element: usize, barycentric: &[f64; 4]) -> [[f64; D]; D] {
        let Some(coefficients) = self.displacements.of(element) else {
            return from_fn(unit);
        };
        let gradients = self.simplex(element).barycentric_gradients();
        jacobian(
            &self.displacements.basis,
            coefficients,
            &gradients,
            barycentric,
        )
    }

    /// The sum of the elements' areas or volumes.
    pub fn measure(&self) -> f64 {
        let rule = gauss::rule(D + 1, (D * self.geometry_degree()).div_ceil(2));
        let measure = |element| {
            let ratio = |(at, weight): &(_, f64)| weight * determinant(self.jacobian(element, at));
            let straight = self.simplex(element).measure();
            if self.is_curved(element) {
                straight * rule.iter().map(ratio).sum::<f64>()
            } else {
                straight
            }
        };
        (0..self.element_count()).map(measure).sum()
    }

    /// The faces that are less curved than was asked, because an element would have folded.
    ///
    /// They are among those given to [`curved`](Self::curved), or those that bound a region if the mesh has
    /// [`nodes`](crate::MeshBuilder::nodes). Smaller or thicker elements there would need no mending.
    pub fn mended_faces(&self) -> &[MendedFace] {
        &self.displacements.mended
    }

    /// The least and greatest corners of a box that holds an element.
    pub(crate) fn hull(&self, element: usize) -> [[f64; D]; 2] {
        let simplex = self.simplex(element);
        let Some(coefficients) = self.displacements.of(element) else {
            return bounds(simplex.corners().iter().copied()).into();
        };
        let control_point = |(&powers, c): (_, &[f64; D])| {
            let straight = simplex.point(&lattice_point(powers));
            from_fn(|i| straight[i] + c[i])
        };
        let powers = &self.displacements.basis.powers;
        bounds(powers.iter().zip(coefficients).map(control_point)).into()
    }

    /// No point of an element is farther than this from its place in the straight simplex.
    pub(crate) fn bulge(&self, element: usize) -> f64 {
        let coefficients = self.displacements.of(element).unwrap_or_default();
        coefficients.iter().map(|&c| norm(c)).fold(0.0, f64::max)
    }

    /// For each element, the most by which a path in the straight simplex is longer than its image, as a factor.
    pub(crate) fn contractions(&self) -> impl Iterator<Item = f64> {
        let points = lattice(D + 1, self.geometry_degree() + 1);
        (0..self.element_count()).map(move |element| {
            // The norm of the inverse is at most 1 plus the Frobenius norm of its difference from the identity.
            let at_point = |&powers| {
                let jacobian = self.jacobian(element, &lattice_point(powers));
                let column = |k| distance(solve(jacobian, unit(k)), unit(k));
                1.0 + norm::<D>(from_fn(column))
            };
            let points = if self.is_curved(element) {
                &points[..]
            } else {
                &[]
            };
            points.iter().map(at_point).fold(1.0, f64::max)
        })
    }
}

/// [`Mesh::jacobian`], for a displacement on a simplex with these barycentric gradients.
pub(super) fn jacobian<const D: usize>(
    basis: &Bernstein,
    coefficients: &[[f64; D]],
    gradients: &[[f64; D]; 4],
    at: &[f64; 4],
) -> [[f64; D]; D] {
    let slopes = basis.slopes(coefficients, at);
    from_fn(|i| from_fn(|k| f64::from(i == k) + dot(slopes.map(|s| s[i]), gradients.map(|g| g[k]))))
}

/// Points close enough together to show the extremes of a map of this degree.
pub(super) fn sample_points(corners: usize, degree: usize) -> Vec<[f64; 4]> {
    let steps = if corners == 4 {
        2 * degree + 2
    } else {
        4 * degree
    };
    lattice(corners, steps)
        .into_iter()
        .map(lattice_point)
        .collect()
}
