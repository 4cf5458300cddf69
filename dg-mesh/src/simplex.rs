//! The geometry of one triangle or tetrahedron.

use std::array::from_fn;

use crate::vector::{dot, norm, sub};

/// A triangle (`D = 2`) or a tetrahedron (`D = 3`), of either orientation.
///
/// Arrays over corners or faces have four entries, of which the first `D + 1` are used.
/// Face `f` is opposite corner `f`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Simplex<const D: usize> {
    corners: [[f64; D]; 4],
}

impl<const D: usize> Simplex<D> {
    /// The simplex with these corners.
    ///
    /// # Panics
    /// Unless there are `D + 1` of them.
    pub fn new(corners: &[[f64; D]]) -> Self {
        assert_eq!(corners.len(), D + 1, "a simplex has D + 1 corners");
        Self::from_fn(|i| corners[i])
    }

    #[inline]
    pub(crate) fn from_fn(corner: impl Fn(usize) -> [f64; D]) -> Self {
        const { assert!(D == 2 || D == 3, "meshes have two or three dimensions") };
        Self {
            corners: from_fn(|i| if i <= D { corner(i) } else { [0.0; D] }),
        }
    }

    /// The `D + 1` corners.
    #[inline]
    pub fn corners(&self) -> &[[f64; D]] {
        &self.corners[..=D]
    }

    /// The area or volume.
    #[inline]
    pub fn measure(&self) -> f64 {
        self.determinant().abs() / if D == 2 { 2.0 } else { 6.0 }
    }

    /// The mean of the corners.
    #[inline]
    pub fn centroid(&self) -> [f64; D] {
        from_fn(|i| self.corners().iter().map(|c| c[i]).sum::<f64>() / (D + 1) as f64)
    }

    /// The gradient of each barycentric coordinate.
    #[inline]
    pub fn barycentric_gradients(&self) -> [[f64; D]; 4] {
        let scale = 1.0 / self.determinant();
        self.cofactors().map(|row| row.map(|x| x * scale))
    }

    /// The unit normal of a face, pointing out.
    pub fn outward_normal(&self, face: usize) -> [f64; D] {
        let inward = self.cofactors()[face];
        let scale = -self.determinant().signum() / norm(inward);
        inward.map(|x| x * scale)
    }

    /// The length or area of a face.
    pub fn face_measure(&self, face: usize) -> f64 {
        norm(self.cofactors()[face]) / (D - 1) as f64
    }

    /// The radius of the inscribed circle or sphere: `D` times the measure over that of all faces.
    /// The stable time step is proportional to it.
    pub fn inradius(&self) -> f64 {
        self.determinant().abs() / self.cofactors().into_iter().map(norm).sum::<f64>()
    }

    /// The length of the longest edge.
    pub fn diameter(&self) -> f64 {
        let mut square: f64 = 0.0;
        for i in 1..=D {
            for j in 0..i {
                let edge = sub(self.corners[i], self.corners[j]);
                square = square.max(dot(edge, edge));
            }
        }
        square.sqrt()
    }

    /// No point is farther than this from its nearest corner (Jung's theorem).
    pub(crate) fn reach(&self) -> f64 {
        (D as f64 / (2 * D + 2) as f64).sqrt() * self.diameter()
    }

    /// The barycentric coordinates of a point. Some are negative if it is outside.
    pub fn barycentric(&self, point: [f64; D]) -> [f64; 4] {
        let offset = sub(point, self.corners[0]);
        let mut coordinates = self.barycentric_gradients().map(|g| dot(g, offset));
        coordinates[0] += 1.0;
        coordinates
    }

    /// The point with these barycentric coordinates.
    #[inline]
    pub fn point(&self, barycentric: &[f64; 4]) -> [f64; D] {
        from_fn(|i| (0..=D).map(|c| barycentric[c] * self.corners[c][i]).sum())
    }

    /// Of the edges from corner 0; its sign is the orientation.
    #[inline]
    pub(crate) fn determinant(&self) -> f64 {
        dot(self.cofactors()[1], sub(self.corners[1], self.corners[0]))
    }

    /// The barycentric gradients times the determinant.
    #[inline]
    fn cofactors(&self) -> [[f64; D]; 4] {
        let edge = |i: usize| sub(self.corners[i], self.corners[0]);
        let mut rows = [[0.0; D]; 4];
        if D == 2 {
            let (a, b) = (edge(1), edge(2));
            rows[1] = from_fn(|i| [b[1], -b[0]][i]);
            rows[2] = from_fn(|i| [-a[1], a[0]][i]);
        } else {
            for row in 1..4 {
                let (a, b) = (edge(row % 3 + 1), edge((row + 1) % 3 + 1));
                rows[row] =
                    from_fn(|i| a[(i + 1) % D] * b[(i + 2) % D] - a[(i + 2) % D] * b[(i + 1) % D]);
            }
        }
        rows[0] = from_fn(|i| -(rows[1][i] + rows[2][i] + rows[3][i]));
        rows
    }
}
