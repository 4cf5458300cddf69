//! The true measures of elements and faces, curved or not.

use dg_core::{Matrix, Quadrature};
use dg_mesh::Mesh;

pub(super) struct Measures<'a, const D: usize> {
    mesh: &'a Mesh<D>,
    inside: Quadrature,
    on_face: Quadrature,
}

impl<'a, const D: usize> Measures<'a, D> {
    pub fn new(mesh: &'a Mesh<D>) -> Self {
        let degree = D * mesh.geometry_degree();
        Self {
            mesh,
            inside: Quadrature::new(D, degree),
            on_face: Quadrature::new(D - 1, 2 * degree),
        }
    }

    pub fn of_element(&self, element: usize) -> f64 {
        let corners: Vec<usize> = (0..=D).collect();
        match self.mesh.is_curved(element) {
            true => self.integrate(element, &corners, &self.inside),
            false => self.mesh.simplex(element).measure(),
        }
    }

    pub fn of_face(&self, element: usize, face: usize) -> f64 {
        let corners: Vec<usize> = (0..=D).filter(|&corner| corner != face).collect();
        match self.mesh.is_face_curved(element, face) {
            true => self.integrate(element, &corners, &self.on_face),
            false => self.mesh.simplex(element).face_measure(face),
        }
    }

    /// The measure of the image of the simplex on some corners, from the Gram determinant of its edges.
    fn integrate(&self, element: usize, corners: &[usize], rule: &Quadrature) -> f64 {
        let (simplex, count) = (self.mesh.simplex(element), corners.len() - 1);
        let vertex = |k: usize| simplex.corners()[corners[k]];
        let edges = Matrix::from_fn(D, count, |i, k| vertex(k + 1)[i] - vertex(0)[i]);
        let density = |own: &[f64; 4]| {
            let mut at = [0.0; 4];
            corners.iter().zip(own).for_each(|(&c, &x)| at[c] = x);
            let images = &Matrix::from_rows(&self.mesh.jacobian(element, &at)) * &edges;
            let (squares, _) = (&images.transpose() * &images).symmetric_eigen();
            squares.iter().product::<f64>().sqrt()
        };
        let terms = rule.points().iter().zip(rule.weights());
        terms.map(|(at, weight)| weight * density(at)).sum::<f64>()
            / (1..=count).product::<usize>() as f64
    }
}
