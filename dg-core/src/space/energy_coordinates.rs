//! Coordinates whose norm is the energy, in which no eigenvalue is moved by the fields' units.

use crate::{Discretization, Material, Matrix};

/// Coordinates y in which a material's energy density is ½|y|². They span only what it can bear.
pub(crate) struct EnergyCoordinates {
    pub to_fields: Matrix,
    pub from_fields: Matrix,
}

impl EnergyCoordinates {
    pub fn new(material: &Material) -> Self {
        let g = material.inverse_density().range_factor();
        let f = material.stiffness().range_factor();
        Self {
            from_fields: diagonal_blocks(
                &(&g.transpose() * material.density()),
                &(&f.transpose() * material.compliance()),
            ),
            to_fields: diagonal_blocks(&g, &f),
        }
    }

    pub fn of_elements<const D: usize>(discretization: &Discretization<D>) -> Vec<Self> {
        let elements = 0..discretization.mesh().element_count();
        elements
            .map(|element| {
                let material = discretization.material(element);
                let Some(pml) = discretization.pml(element) else {
                    return Self::new(material);
                };
                // Auxiliary fields hold no energy, so they only get the size of the others.
                let (own, count) = (Self::new(material), pml.auxiliary_fields(material));
                let size = pml.unit / material.density().max_abs().sqrt();
                Self {
                    to_fields: diagonal_blocks(&own.to_fields, &Matrix::scalar(count, size)),
                    from_fields: diagonal_blocks(
                        &own.from_fields,
                        &Matrix::scalar(count, size.recip()),
                    ),
                }
            })
            .collect()
    }
}

fn diagonal_blocks(first: &Matrix, second: &Matrix) -> Matrix {
    let mut both = Matrix::zeros(
        first.rows() + second.rows(),
        first.columns() + second.columns(),
    );
    both.set_block(0, 0, first);
    both.set_block(first.rows(), first.columns(), second);
    both
}
