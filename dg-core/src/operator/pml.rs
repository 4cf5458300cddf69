//! The coefficients of a block in a PML, in the kernel's units.

use dg_mesh::Simplex;

use crate::element::modal::Basis;
use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::Real;
use crate::kernel::pml::{Addition, PmlBlock, PmlScalars};
use crate::kernel::shape::Shape;
use crate::matrix::dot;
use crate::space::absorbing::pml::{Pml, filter_weight};
use crate::space::units::Units;
use crate::{Discretization, Material, Matrix};

/// One element of the block.
struct Lane<'a, const D: usize> {
    pml: &'a Pml,
    material: &'a Material,
    simplex: Simplex<D>,
    /// What turns the kernel's forces and stresses into SI.
    impedance: f64,
}

/// The PML of these elements, which are all of one kind; `None` if they lie outside it.
pub(crate) fn block<const D: usize, T: Real>(
    discretization: &Discretization<D>,
    basis: &Basis,
    shape: &Shape,
    units: Units,
    elements: &[u32],
) -> Option<Box<PmlBlock<T>>> {
    let lane = |element: usize| {
        Some(Lane {
            pml: discretization.pml(element)?,
            material: discretization.material(element),
            simplex: discretization.simplex(element),
            impedance: units.impedance,
        })
    };
    let lanes: Vec<Lane<D>> = elements
        .iter()
        .map(|&element| lane(element as usize))
        .collect::<Option<_>>()?;
    let (terms, first_chi) = (lanes[0].pml.terms.len(), lanes[0].material.fields());
    let first_phi = first_chi + 2 * terms * shape.velocities;
    let addition =
        |first: usize, matrices: Vec<Matrix>| Addition::new(shape.width, first, &matrices);

    let (mut tractions, mut shown) = (Vec::new(), Vec::new());
    for face in 0..=D {
        let matrices: Vec<Matrix> = lanes.iter().map(|lane| lane.traction(face)).collect();
        let lifted = |(matrix, lane): (&Matrix, &Lane<D>)| {
            matrix * (lane.simplex.face_measure(face) / lane.simplex.measure())
        };
        tractions.push(addition(
            first_phi,
            matrices.iter().zip(&lanes).map(lifted).collect(),
        ));
        // The outgoing wave is Z v − t; other fluxes show v, then t.
        let show = |matrix: &Matrix| {
            let mut whole = Matrix::zeros(shape.shown_fields(), matrix.columns());
            whole.set_block(
                whole.rows() - matrix.rows(),
                0,
                &(matrix * if shape.upwind { -1.0 } else { 1.0 }),
            );
            whole
        };
        shown.push(addition(first_phi, matrices.iter().map(show).collect()));
    }

    let weights: Vec<f64> = basis
        .modes
        .iter()
        .map(|mode| filter_weight(mode.iter().sum(), basis.order))
        .collect();
    let [mut scalars, mut decay] =
        [PmlScalars::<f64>::COUNT, weights.len()].map(|count| Buffer::zeros(count * shape.width));
    for (index, lane) in lanes.iter().enumerate() {
        for (k, value) in lane.scalars().values().enumerate() {
            scalars[k * shape.width + index] = T::of(value);
        }
        for (mode, weight) in weights.iter().enumerate() {
            decay[mode * shape.width + index] = T::of(-weight * lane.pml.filter);
        }
    }
    let strain_rate = addition(first_chi, lanes.iter().map(Lane::strain_rate).collect());
    Some(Box::new(PmlBlock {
        terms,
        tractions,
        shown,
        strain_rate,
        scalars,
        decay,
    }))
}

impl<const D: usize> Lane<'_, D> {
    fn traction(&self, face: usize) -> Matrix {
        let (units, stresses, powers) = (
            self.pml.units(self.material),
            self.material.stresses(),
            self.pml.stress_powers(),
        );
        let mut matrix = Matrix::zeros(self.material.velocities(), powers * stresses);
        for (k, normal) in self.pml.normals(&self.simplex.outward_normal(face))[..powers]
            .iter()
            .enumerate()
        {
            let factor = self.pml.unit / (units.impulse(k) * self.impedance);
            matrix.set_block(
                0,
                k * stresses,
                &(&self.material.coupling(normal).transpose() * factor),
            );
        }
        matrix
    }

    fn strain_rate(&self) -> Matrix {
        let (velocities, factor) = (
            self.material.velocities(),
            -self.pml.unit / self.pml.units(self.material).strain,
        );
        let mut matrix = Matrix::zeros(self.material.stresses(), self.pml.terms.len() * velocities);
        for (k, term) in self.pml.terms.iter().enumerate() {
            matrix.set_block(
                0,
                k * velocities,
                &(&self.material.coupling(&term.gradient) * factor),
            );
        }
        matrix
    }

    fn scalars(&self) -> PmlScalars<f64> {
        let (pml, units) = (self.pml, self.pml.units(self.material));
        let (volume, mut chi) = (pml.volume(), [[0.0; 7]; 3]);
        for (k, term) in pml.terms.iter().enumerate() {
            for (j, other) in pml.terms.iter().enumerate() {
                chi[k][j] =
                    -dot(&term.direction, &other.gradient) - if j == k { pml.shift } else { 0.0 };
            }
            for (face, slope) in self.simplex.barycentric_gradients()[..=D]
                .iter()
                .enumerate()
            {
                chi[k][3 + face] =
                    -(D as f64) * dot(&term.direction[..D], slope) * units.strain / pml.unit;
            }
        }
        let scale = self.impedance / pml.unit;
        PmlScalars {
            shift: -pml.shift,
            momentum: units.momentum(0) * scale,
            impulse: units.impulse(0) * scale,
            chain: units.rate,
            force: std::array::from_fn(|k| -volume[k] / (units.momentum(k) * scale)),
            chi,
        }
    }
}
