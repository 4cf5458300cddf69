//! An element's layer as matrices that mix its fields, which is how the tuned kernel takes it.

use dg_mesh::Simplex;

use super::Stretch;
use crate::matrix::dot;
use crate::{Material, Matrix};

/// In SI, with the auxiliary fields in the order and units of [`Stretch`].
pub(crate) struct Equations {
    /// For each face, what the auxiliary fields add to the traction.
    pub tractions: Vec<Matrix>,
    /// What they add to the force and to the strain rate.
    pub drive: Matrix,
    /// Their rates, from the stresses and then themselves.
    pub from_fields: Matrix,
    /// Their rates, from the force.
    pub from_force: Matrix,
    /// Their rates, from each face's share of the derivatives of v.
    pub from_faces: Matrix,
}

impl Equations {
    pub fn new<const D: usize>(
        stretch: &Stretch,
        material: &Material,
        simplex: &Simplex<D>,
    ) -> Self {
        let (velocities, stresses, terms) =
            (material.velocities(), material.stresses(), &stretch.terms);
        let (size, units, volume) = (
            stretch.auxiliary_fields(material),
            stretch.units(material),
            stretch.volume(),
        );
        let chi = |k: usize| k * velocities;
        let y = |k: usize| (terms.len() + k) * velocities;
        let phi = |k: usize| 2 * terms.len() * velocities + k * stresses;
        let add = |matrix: &mut Matrix, row: usize, column: usize, count: usize, value: f64| {
            (0..count).for_each(|i| matrix[(row + i, column + i)] += value);
        };

        let mut drive = Matrix::zeros(velocities + stresses, size);
        let mut from_fields = Matrix::zeros(size, stresses + size);
        let mut from_force = Matrix::zeros(size, velocities);
        let mut from_faces = Matrix::zeros(size, (D + 1) * velocities);
        add(&mut from_fields, 0, stresses, size, -stretch.shift);
        add(&mut from_force, y(0), 0, velocities, units.momentum(0));
        add(&mut from_fields, phi(0), 0, stresses, units.impulse(0));
        for (k, term) in terms.iter().enumerate() {
            drive.set_block(
                velocities,
                chi(k),
                &(&material.coupling(&term.gradient) * -units.strain.recip()),
            );
            add(
                &mut drive,
                0,
                y(k),
                velocities,
                -volume[k] / units.momentum(k),
            );
            for (j, other) in terms.iter().enumerate() {
                add(
                    &mut from_fields,
                    chi(k),
                    stresses + chi(j),
                    velocities,
                    -dot(&term.direction, &other.gradient),
                );
            }
            for (face, slope) in simplex.barycentric_gradients()[..=D].iter().enumerate() {
                let weight = -(D as f64) * dot(&term.direction[..D], slope);
                add(
                    &mut from_faces,
                    chi(k),
                    face * velocities,
                    velocities,
                    weight * units.strain,
                );
            }
            if k > 0 {
                add(
                    &mut from_fields,
                    y(k),
                    stresses + y(k - 1),
                    velocities,
                    units.rate,
                );
            }
            if k > 0 && k < stretch.stress_powers() {
                add(
                    &mut from_fields,
                    phi(k),
                    stresses + phi(k - 1),
                    stresses,
                    units.rate,
                );
            }
        }

        let traction = |face: usize| {
            let mut matrix = Matrix::zeros(velocities, size);
            for (k, normal) in stretch.normals(&simplex.outward_normal(face))
                [..stretch.stress_powers()]
                .iter()
                .enumerate()
            {
                matrix.set_block(
                    0,
                    phi(k),
                    &(&material.coupling(normal).transpose() * units.impulse(k).recip()),
                );
            }
            matrix
        };
        Self {
            tractions: (0..=D).map(traction).collect(),
            drive,
            from_fields,
            from_force,
            from_faces,
        }
    }
}
