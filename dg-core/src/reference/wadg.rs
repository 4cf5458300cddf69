//! The weight-adjusted products of the plain operator.

use std::sync::{Arc, OnceLock};

use crate::element::modal::Basis;
use crate::matrix::dot;
use crate::physics::variation::Sample;
use crate::{Discretization, Matrix, ReferenceElement};

/// One element's material at the points of the rule. Values have a column for each node.
#[derive(Clone)]
pub(crate) struct Weighted {
    rule: Arc<Rule>,
    samples: Vec<Sample>,
    /// The weight-adjusted mass matrices of v and of σ, acting on modes.
    masses: OnceLock<[Matrix; 2]>,
}

/// Matrices that act from the right.
struct Rule {
    to_points: Matrix,
    to_nodes: Matrix,
    to_modes: Matrix,
    modes_to_points: Matrix,
    weights: Vec<f64>,
}

impl Weighted {
    /// That of each element whose material or Jacobian varies.
    pub fn all<const D: usize>(
        discretization: &Discretization<D>,
        reference: &ReferenceElement,
    ) -> Vec<Option<Self>> {
        let (mesh, wadg) = (discretization.mesh(), &discretization.materials().wadg);
        let points = wadg.rule().points();
        let basis = Basis::new(D, discretization.order());
        let rule = Arc::new(Rule {
            to_points: reference.interpolation(points).transpose(),
            to_nodes: reference.projection(wadg.rule()).transpose(),
            to_modes: reference.to_modes().transpose(),
            modes_to_points: basis.interpolation(points).transpose(),
            weights: wadg.rule().weights().to_vec(),
        });
        let weighted = |element: usize| {
            discretization.is_weighted(element).then(|| Self {
                rule: rule.clone(),
                samples: discretization.weighted_samples(element),
                masses: OnceLock::new(),
            })
        };
        (0..mesh.element_count()).map(weighted).collect()
    }

    /// The rates of v and σ, given both and the terms of their equations that hold derivatives and fluxes.
    pub fn rates(
        &self,
        [v, sigma]: [&Matrix; 2],
        [force, strain_rate]: [&Matrix; 2],
    ) -> [Matrix; 2] {
        let force = force - &self.product(|sample| sample.drag.as_deref(), v);
        let rhs = strain_rate + &self.product(|sample| sample.relaxation.as_deref(), sigma);
        [
            self.product(|sample| Some(&sample.inverse_density), &force),
            self.product(|sample| Some(&sample.stiffness), &rhs),
        ]
    }

    /// The mean of v_aᵀ ρ v_b + σ_aᵀ Q_s⁻¹ σ_b, with the inverses of the products by ρ⁻¹ and Q_s as weights.
    pub fn inner_product(&self, a: [&Matrix; 2], b: [&Matrix; 2]) -> f64 {
        let masses = self.masses.get_or_init(|| {
            [
                self.modal(|sample| &sample.inverse_density)
                    .balanced_inverse(),
                self.modal(|sample| &sample.stiffness).balanced_inverse(),
            ]
        });
        let part = |k: usize| {
            let (a, b) = (a[k] * &self.rule.to_modes, b[k] * &self.rule.to_modes);
            dot(a.as_slice(), &masses[k].apply(b.as_slice()))
        };
        part(0) + part(1)
    }

    /// The projection of the product of one of the material's matrices with some fields.
    fn product(&self, part: fn(&Sample) -> Option<&Matrix>, values: &Matrix) -> Matrix {
        let at_points = (values * &self.rule.to_points).transpose();
        let products = Matrix::from_fn(values.rows(), self.samples.len(), |field, point| {
            part(&self.samples[point])
                .map_or(0.0, |matrix| dot(matrix.row(field), at_points.row(point)))
        });
        &products * &self.rule.to_nodes
    }

    /// That product as a matrix on the modes of all the fields.
    fn modal(&self, part: fn(&Sample) -> &Matrix) -> Matrix {
        let (basis, fields) = (&self.rule.modes_to_points, part(&self.samples[0]).rows());
        let (modes, transposed) = (basis.rows(), basis.transpose());
        let mut whole = Matrix::zeros(fields * modes, fields * modes);
        for i in 0..fields {
            for j in 0..fields {
                let weighted = Matrix::from_fn(modes, self.samples.len(), |mode, point| {
                    basis[(mode, point)]
                        * self.rule.weights[point]
                        * part(&self.samples[point])[(i, j)]
                });
                whole.set_block(i * modes, j * modes, &(&weighted * &transposed));
            }
        }
        whole
    }
}
