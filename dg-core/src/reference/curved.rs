//! What a curved element adds to the plain operator of its straight simplex.
//!
//! The equation of σ is in strong form and that of v in weak form, with the same quadrature. Each added term of one
//! is then minus the transpose of the other's, so the energy estimate holds however inexact the rule is.

use std::array::from_fn;
use std::sync::Arc;

use crate::element::basis::on_face;
use crate::{Discretization, Material, Matrix, ReferenceElement};

/// One element's shifts δ, at the points of the rules. Values have a column for each node.
#[derive(Clone)]
pub(crate) struct Curved<const D: usize> {
    rules: Arc<Rules>,
    /// For each edge from corner 0, δ of the gradient of the barycentric coordinate along it.
    inside: [Vec<[f64; D]>; D],
    /// For each curved face, δ of its unit normal.
    faces: Vec<Option<Vec<[f64; D]>>>,
}

/// Matrices that act from the right.
struct Rules {
    inside: Rule,
    faces: Vec<Rule>,
    /// For each edge, the derivative along it, and that derivative's adjoint in L².
    derivatives: Vec<[Matrix; 2]>,
}

struct Rule {
    to_points: Matrix,
    to_nodes: Matrix,
}

impl<const D: usize> Curved<D> {
    /// That of each curved element.
    pub fn all(
        discretization: &Discretization<D>,
        reference: &ReferenceElement,
    ) -> Vec<Option<Self>> {
        let rules = Arc::new(Rules::new(discretization, reference));
        let curved = |element: usize| {
            let slopes = discretization.simplex(element).barycentric_gradients();
            let shifts = |edge: usize| {
                let metrics = discretization.metrics(element);
                metrics
                    .map(|metric| metric.shift(&slopes[edge + 1]))
                    .collect()
            };
            Self {
                rules: rules.clone(),
                inside: from_fn(shifts),
                faces: (0..=D)
                    .map(|face| discretization.normal_shifts(element, face))
                    .collect(),
            }
        };
        (0..discretization.mesh().element_count())
            .map(|element| discretization.is_curved(element).then(|| curved(element)))
            .collect()
    }

    /// Π Σ_k A(δ_k) ∂_k v.
    pub fn strain_rate(&self, material: &Material, v: &Matrix) -> Matrix {
        let terms = self.inside.iter().zip(&self.rules.derivatives);
        terms.fold(
            Matrix::zeros(material.stresses(), v.columns()),
            |sum, (shifts, [derivative, _])| {
                let coupling = |point: usize| material.coupling(&shifts[point]);
                &sum + &self.rules.inside.product(coupling, &(v * derivative))
            },
        )
    }

    /// Minus the adjoint of that.
    pub fn force(&self, material: &Material, stress: &Matrix) -> Matrix {
        let terms = self.inside.iter().zip(&self.rules.derivatives);
        terms.fold(
            Matrix::zeros(material.velocities(), stress.columns()),
            |sum, (shifts, [_, adjoint])| {
                let coupling = |point: usize| material.coupling(&shifts[point]).transpose();
                &sum - &(&self.rules.inside.product(coupling, stress) * adjoint)
            },
        )
    }

    /// Π A(δ) v on a curved face.
    pub fn face_strain(&self, material: &Material, face: usize, v: &Matrix) -> Option<Matrix> {
        let shifts = self.faces[face].as_ref()?;
        Some(self.rules.faces[face].product(|point| material.coupling(&shifts[point]), v))
    }

    /// Π A(δ)ᵀσ on a curved face.
    pub fn face_traction(
        &self,
        material: &Material,
        face: usize,
        stress: &Matrix,
    ) -> Option<Matrix> {
        let shifts = self.faces[face].as_ref()?;
        let coupling = |point: usize| material.coupling(&shifts[point]).transpose();
        Some(self.rules.faces[face].product(coupling, stress))
    }
}

impl Rules {
    fn new<const D: usize>(
        discretization: &Discretization<D>,
        reference: &ReferenceElement,
    ) -> Self {
        let (rule, face_rule) = (
            discretization.materials().wadg.rule(),
            discretization.face_rule(),
        );
        let face = |face: usize| {
            let points: Vec<_> = face_rule
                .points()
                .iter()
                .map(|at| on_face(face, at))
                .collect();
            let (values, nodes) = (reference.interpolation(&points), reference.face_nodes(face));
            let to_points =
                Matrix::from_fn(nodes.len(), points.len(), |i, k| values[(k, nodes[i])]);
            Rule::new(to_points, face_rule.weights())
        };
        let inverse_mass = reference
            .mass()
            .inverse()
            .expect("a mass matrix is definite");
        let derivative = |edge: usize| {
            let matrix = reference.derivative(edge);
            [
                matrix.transpose(),
                &(reference.mass() * matrix) * &inverse_mass,
            ]
        };
        Self {
            inside: Rule::new(
                reference.interpolation(rule.points()).transpose(),
                rule.weights(),
            ),
            faces: (0..=D).map(face).collect(),
            derivatives: (0..D).map(derivative).collect(),
        }
    }
}

impl Rule {
    fn new(to_points: Matrix, weights: &[f64]) -> Self {
        let weighted = &Matrix::diagonal(weights) * &to_points.transpose();
        let inverse_mass = (&to_points * &weighted).inverse();
        Self {
            to_nodes: &weighted * &inverse_mass.expect("a mass matrix is definite"),
            to_points,
        }
    }

    /// The projection of the product of some fields with a matrix that is given at each point.
    fn product(&self, matrix: impl Fn(usize) -> Matrix, values: &Matrix) -> Matrix {
        let at_points = (values * &self.to_points).transpose();
        let products: Vec<_> = (0..at_points.rows())
            .map(|point| matrix(point).apply(at_points.row(point)))
            .collect();
        &Matrix::from_fn(products[0].len(), products.len(), |i, k| products[k][i]) * &self.to_nodes
    }
}
