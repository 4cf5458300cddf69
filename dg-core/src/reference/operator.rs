//! The DG operator as the paper writes it: nodal, in strong form, in `f64`.

use dg_mesh::Neighbor;

use super::absorbing::{Auxiliary, Viscosity, damped, filter};
use super::curved::Curved;
use super::wadg::Weighted;
use crate::matrix::dot;
use crate::space::absorbing_faces::{layer_flux, sticking_flux};
use crate::space::curved_faces::curved_flux;
use crate::{Discretization, FluxMatrices, Matrix, NodalSpace};

/// The right-hand side L of the semi-discrete system u' = L u, written to be read.
///
/// Use it for spectra, and as a [`dg_time::System`] in experiments. [`Solver`](crate::Solver)
/// computes the same thing, fast.
#[derive(Clone)]
pub struct PlainOperator<const D: usize> {
    space: NodalSpace<D>,
    fluxes: Vec<Vec<FluxMatrices>>,
    wadg: Vec<Option<Weighted>>,
    curved: Vec<Option<Curved<D>>>,
    // Values have a column for each node, so the reference operators act from the right, transposed.
    derivatives: Vec<Matrix>,
    lifts: Vec<Matrix>,
    filter: Matrix,
    viscosity: Viscosity,
}

impl<const D: usize> PlainOperator<D> {
    /// The operator of a discretization.
    pub fn new(discretization: &Discretization<D>) -> Self {
        let (mesh, space) = (discretization.mesh(), NodalSpace::new(discretization));
        let flux = |element: usize, face: usize| {
            let normal = discretization.simplex(element).outward_normal(face);
            let special = [curved_flux, layer_flux, sticking_flux]
                .iter()
                .find_map(|flux| flux(discretization, element, face));
            special.map(|face| face.matrices()).unwrap_or_else(|| {
                discretization.face_flux(
                    discretization.material(element),
                    discretization.beyond(element, face),
                    &normal,
                )
            })
        };
        Self {
            fluxes: (0..mesh.element_count())
                .map(|element| (0..=D).map(|face| flux(element, face)).collect())
                .collect(),
            wadg: Weighted::all(discretization, space.reference()),
            curved: Curved::all(discretization, space.reference()),
            derivatives: (0..D)
                .map(|edge| space.reference().derivative(edge).transpose())
                .collect(),
            lifts: (0..=D)
                .map(|face| space.reference().lift(face).transpose())
                .collect(),
            filter: filter(space.reference(), D, discretization.order()),
            viscosity: Viscosity::new(space.reference(), D),
            space,
        }
    }

    /// The layout of its states.
    pub fn space(&self) -> &NodalSpace<D> {
        &self.space
    }

    /// L u.
    pub fn apply(&self, state: &[f64]) -> Vec<f64> {
        let mut rate = vec![0.0; self.space.size()];
        for element in 0..self.fluxes.len() {
            self.space
                .set(&mut rate, element, &self.element_rate(state, element));
        }
        rate
    }

    /// L as a dense matrix.
    pub fn matrix(&self) -> Matrix {
        let size = self.space.size();
        let (mut matrix, mut unit) = (Matrix::zeros(size, size), vec![0.0; size]);
        for column in 0..size {
            unit[column] = 1.0;
            self.apply(&unit)
                .iter()
                .enumerate()
                .for_each(|(row, &value)| matrix[(row, column)] = value);
            unit[column] = 0.0;
        }
        matrix
    }

    /// The product ∫ σ_aᵀ Q_s⁻¹ σ_b + v_aᵀ ρ v_b. That of u and L u is the rate of change of the energy.
    ///
    /// Where the material varies or the element is curved, the weights are the inverses of the weight-adjusted
    /// products by Q_s and ρ⁻¹.
    pub fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        let discretization = self.space.discretization();
        let in_element = |element: usize| {
            let material = discretization.material(element);
            let ((v_a, stress_a), (v_b, stress_b)) =
                (self.split(a, element), self.split(b, element));
            let weighted = |weight: &Matrix, a: &Matrix, b: &Matrix| {
                dot(
                    a.as_slice(),
                    (&(weight * b) * self.space.reference().mass()).as_slice(),
                )
            };
            let mean = match &self.wadg[element] {
                Some(wadg) => wadg.inner_product([&v_a, &stress_a], [&v_b, &stress_b]),
                None => {
                    weighted(material.density(), &v_a, &v_b)
                        + weighted(material.compliance(), &stress_a, &stress_b)
                }
            };
            discretization.simplex(element).measure() * mean
        };
        (0..self.fluxes.len()).map(in_element).sum()
    }

    /// The energy of a state.
    pub fn energy(&self, state: &[f64]) -> f64 {
        self.inner_product(state, state) / 2.0
    }

    fn element_rate(&self, state: &[f64], element: usize) -> Matrix {
        let discretization = self.space.discretization();
        let (simplex, material) = (
            discretization.simplex(element),
            discretization.material(element),
        );
        let (v, sigma) = self.split(state, element);
        let stress = sigma.block(0, 0, material.stresses(), sigma.columns());

        let (mut gradient, mut force) = (vec![&v * 0.0; D], &v * 0.0);
        let mut add_along = |direction: &[f64; D], change: Matrix| {
            for (derivative, &share) in gradient.iter_mut().zip(direction) {
                *derivative = &*derivative + &(&change * share);
            }
        };
        for (derivative, slope) in self
            .derivatives
            .iter()
            .zip(&simplex.barycentric_gradients()[1..])
        {
            add_along(slope, &v * derivative);
            force = &force + &(&self.traction(state, element, slope) * derivative);
        }

        let (curved, mut strain_rate) = (self.curved[element].as_ref(), &stress * 0.0);
        if let Some(curved) = curved {
            strain_rate = curved.strain_rate(material, &v);
            force = &force + &curved.force(material, &stress);
        }

        for (face, flux) in self.fluxes[element].iter().enumerate() {
            let normal = simplex.outward_normal(face);
            let (v_inner, t_straight) = self.on_face(state, element, face, &normal);
            let t_inner = &t_straight + &self.traction_shift(state, element, face);
            let (v_jump, t_jump) = match discretization.mesh().neighbor(element, face) {
                Neighbor::Element { element, face } => {
                    let (v_outer, t_outer) = self.on_face(state, element, face, &normal);
                    let t_outer = &t_outer - &self.traction_shift(state, element, face);
                    (&v_outer - &v_inner, &t_outer - &t_inner)
                }
                Neighbor::Boundary(_) => (-&v_inner, -&t_inner),
            };
            let delta_v = &(&flux.v_from_v * &v_jump) + &(&flux.v_from_t * &t_jump);
            let delta_t = &(&flux.t_from_v * &v_jump) + &(&flux.t_from_t * &t_jump);
            let lift = &self.lifts[face] * (simplex.face_measure(face) / simplex.measure());
            add_along(&normal, &delta_v * &lift);
            force = &force + &(&(&delta_t + &(&t_inner - &t_straight)) * &lift);
            if let Some(strain) = curved.and_then(|own| own.face_strain(material, face, &delta_v)) {
                strain_rate = &strain_rate + &(&strain * &lift);
            }
        }
        let supergrid = discretization.supergrid(element);
        if let Some(supergrid) = supergrid {
            force = &force + &self.viscosity.force(supergrid, &simplex, material, &v);
        }
        let auxiliary = self
            .auxiliary(state, element)
            .map(|fields| fields.stretch(&mut gradient, &mut force, &stress));
        let strain_rate =
            gradient
                .iter()
                .enumerate()
                .fold(strain_rate, |sum, (axis, derivative)| {
                    &sum + &(&material.coupling(&[0, 1, 2].map(|i| f64::from(i == axis)))
                        * derivative)
                });

        let mut rhs = &sigma * 0.0;
        rhs.set_block(0, 0, &strain_rate);
        let [v_rate, sigma_rate] = match &self.wadg[element] {
            Some(wadg) => wadg.rates([&v, &sigma], [&force, &rhs]),
            None => {
                if let Some(relaxation) = material.relaxation() {
                    rhs = &rhs + &(relaxation * &sigma);
                }
                if let Some(drag) = material.drag() {
                    force = &force - &(drag * &v);
                }
                [
                    &material.inverse_density() * &force,
                    material.stiffness() * &rhs,
                ]
            }
        };
        let mut rate = Matrix::zeros(material.fields(), v.columns());
        rate.set_block(0, 0, &v_rate);
        rate.set_block(v.rows(), 0, &sigma_rate);
        if let Some(supergrid) = supergrid {
            rate = &rate - &(&self.space.get(state, element) * supergrid.sponge);
        }
        match discretization.pml(element).zip(auxiliary) {
            Some((pml, auxiliary)) => damped(
                pml,
                &self.filter,
                &self.space.get(state, element),
                rate,
                auxiliary,
            ),
            None => rate,
        }
    }

    /// An element's v, and its σ with the memory variables.
    fn split(&self, state: &[f64], element: usize) -> (Matrix, Matrix) {
        let (values, material) = (
            self.space.get(state, element),
            self.space.discretization().material(element),
        );
        let (velocities, nodes) = (material.velocities(), values.columns());
        (
            values.block(0, 0, velocities, nodes),
            values.block(velocities, 0, material.fields() - velocities, nodes),
        )
    }

    /// The fields that an absorbing layer adds to an element.
    fn auxiliary(&self, state: &[f64], element: usize) -> Option<Auxiliary<'_>> {
        let discretization = self.space.discretization();
        Some(Auxiliary::new(
            discretization.pml(element)?,
            discretization.material(element),
            &self.space.get(state, element),
        ))
    }

    /// A_nᵀσ at an element's nodes.
    fn traction(&self, state: &[f64], element: usize, normal: &[f64]) -> Matrix {
        let (a, (_, sigma)) = (
            self.space
                .discretization()
                .material(element)
                .coupling(normal),
            self.split(state, element),
        );
        let traction = &a.transpose() * &sigma.block(0, 0, a.rows(), sigma.columns());
        match self.auxiliary(state, element) {
            Some(fields) => fields.traction(normal, traction),
            None => traction,
        }
    }

    /// Velocity and traction at a face's nodes.
    fn on_face(
        &self,
        state: &[f64],
        element: usize,
        face: usize,
        normal: &[f64],
    ) -> (Matrix, Matrix) {
        (
            self.restrict(&self.split(state, element).0, face),
            self.restrict(&self.traction(state, element, normal), face),
        )
    }

    /// What a face's curve adds to the traction along its outward normal.
    fn traction_shift(&self, state: &[f64], element: usize, face: usize) -> Matrix {
        let material = self.space.discretization().material(element);
        let shift = self.curved[element].as_ref().and_then(|curved| {
            let sigma = self.restrict(&self.split(state, element).1, face);
            let stress = sigma.block(0, 0, material.stresses(), sigma.columns());
            curved.face_traction(material, face, &stress)
        });
        let nodes = self.space.reference().face_nodes(face).len();
        shift.unwrap_or_else(|| Matrix::zeros(material.velocities(), nodes))
    }

    fn restrict(&self, values: &Matrix, face: usize) -> Matrix {
        let nodes = self.space.reference().face_nodes(face);
        Matrix::from_fn(values.rows(), nodes.len(), |i, k| values[(i, nodes[k])])
    }
}

impl<const D: usize> dg_time::System for PlainOperator<D> {
    fn evaluate(&mut self, _time: f64, state: &[f64], rate: &mut [f64]) {
        rate.copy_from_slice(&self.apply(state));
    }
}
