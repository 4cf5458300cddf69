//! The layers' terms in the plain operator.
//!
//! With F = I + ηH and J = det F, an element of a PML solves
//!
//! ```text
//! Q_s⁻¹ ∂σ/∂t = Σ_i A_i (F⁻ᵀ∇)_i v + S σ
//!     ρ ∂v/∂t = J⁻¹ ∇·(J F⁻¹ T) − R v,      T_i = A_iᵀσ
//! ```

use dg_mesh::Simplex;

use crate::element::modal::Basis;
use crate::matrix::dot;
use crate::space::absorbing::pml::{Pml, Units, filter_weight};
use crate::space::absorbing::supergrid::{Supergrid, gradient_products, viscous_density};
use crate::{Material, Matrix, ReferenceElement};

/// An element's auxiliary fields at its nodes, in the order of [`Pml`] but in their natural units.
pub(crate) struct Auxiliary<'a> {
    pml: &'a Pml,
    material: &'a Material,
    units: Units,
    chi: Vec<Matrix>,
    y: Vec<Matrix>,
    phi: Vec<Matrix>,
}

impl<'a> Auxiliary<'a> {
    /// Reads them from all the element's unknowns.
    pub fn new(pml: &'a Pml, material: &'a Material, values: &Matrix) -> Self {
        let (units, count, mut row) = (pml.units(material), pml.terms.len(), material.fields());
        let mut take = |rows: usize, unit: f64| {
            row += rows;
            &values.block(row - rows, 0, rows, values.columns()) * unit.recip()
        };
        let chi = (0..count)
            .map(|_| take(material.velocities(), units.strain))
            .collect();
        let y = (0..count)
            .map(|k| take(material.velocities(), units.momentum(k)))
            .collect();
        let phi = (0..pml.stress_powers())
            .map(|k| take(material.stresses(), units.impulse(k)))
            .collect();
        Self {
            pml,
            material,
            units,
            chi,
            y,
            phi,
        }
    }

    /// Turns the traction along a real normal into that along the complex one, J F⁻ᵀ n.
    pub fn traction(&self, normal: &[f64], real: Matrix) -> Matrix {
        let powers = self.pml.normals(normal).into_iter().zip(&self.phi);
        powers.fold(real, |sum, (normal, phi)| {
            &sum + &(&self.material.coupling(&normal).transpose() * phi)
        })
    }

    /// Applies F⁻ᵀ to the derivatives of v along each axis, and J⁻¹ to the force. Returns the auxiliary fields' rates.
    pub fn stretch(
        &self,
        gradient: &mut [Matrix],
        force: &mut Matrix,
        stress: &Matrix,
    ) -> Vec<Matrix> {
        let (terms, units) = (&self.pml.terms, &self.units);
        for (k, term) in terms.iter().enumerate() {
            for (derivative, &slope) in gradient.iter_mut().zip(&term.gradient) {
                *derivative = &*derivative - &(&self.chi[k] * slope);
            }
            *force = &*force - &(&self.y[k] * self.pml.volume()[k]);
        }

        // u = η w means ∂u/∂t = w − α u.
        let rate = |w: &Matrix, u: &Matrix, unit: f64| &(w - &(u * self.pml.shift)) * unit;
        let along = |direction: &[f64]| {
            Matrix::from_fn(force.rows(), force.columns(), |i, node| {
                dot(
                    &direction[..gradient.len()],
                    &gradient
                        .iter()
                        .map(|derivative| derivative[(i, node)])
                        .collect::<Vec<_>>(),
                )
            })
        };
        let chi = terms
            .iter()
            .zip(&self.chi)
            .map(|(term, chi)| rate(&along(&term.direction), chi, units.strain));
        let y = [&*force]
            .into_iter()
            .chain(&self.y)
            .zip(&self.y)
            .enumerate()
            .map(|(k, (w, y))| rate(w, y, units.momentum(k)));
        let phi = [stress]
            .into_iter()
            .chain(&self.phi)
            .zip(&self.phi)
            .enumerate()
            .map(|(k, (w, phi))| rate(w, phi, units.impulse(k)));
        chi.chain(y).chain(phi).collect()
    }
}

/// The matrix that acts on a row of nodal values as [`filter_weight`] does on the modes.
pub(crate) fn filter(reference: &ReferenceElement, dimension: usize, order: usize) -> Matrix {
    let basis = Basis::new(dimension, order);
    let weights: Vec<f64> = basis
        .modes
        .iter()
        .map(|mode| filter_weight(mode.iter().sum(), order))
        .collect();
    (&(&basis.interpolation(reference.nodes()) * &Matrix::diagonal(&weights))
        * reference.to_modes())
    .transpose()
}

/// All the element's rates: the physical ones, then the auxiliary ones, less the damping of both.
pub(crate) fn damped(
    pml: &Pml,
    filter: &Matrix,
    values: &Matrix,
    physical: Matrix,
    auxiliary: Vec<Matrix>,
) -> Matrix {
    let (mut rate, mut row) = (values * 0.0, 0);
    for part in [physical].iter().chain(&auxiliary) {
        rate.set_block(row, 0, part);
        row += part.rows();
    }
    &rate - &(&(values * filter) * pml.filter)
}

/// A supergrid's viscous force, whose work on any w is −∫ ρ ∇w · ν ∇v over the element.
#[derive(Clone)]
pub(crate) struct Viscosity(Vec<Matrix>);

impl Viscosity {
    pub fn new(reference: &ReferenceElement, dimension: usize) -> Self {
        let to_nodes = reference.mass().pseudo_inverse();
        let products = gradient_products(reference, dimension);
        Self(products.map(|product| &product * &to_nodes).collect())
    }

    pub fn force<const D: usize>(
        &self,
        supergrid: &Supergrid,
        simplex: &Simplex<D>,
        material: &Material,
        v: &Matrix,
    ) -> Matrix {
        let slopes = simplex.barycentric_gradients();
        let momentum = &Matrix::diagonal(&viscous_density(material)) * v;
        self.0
            .iter()
            .enumerate()
            .fold(v * 0.0, |sum, (n, product)| {
                let viscosity = supergrid.between(&slopes[1 + n / D], &slopes[1 + n % D]);
                &sum - &(&(&momentum * product) * viscosity)
            })
    }
}
