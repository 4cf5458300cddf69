//! The weights in which the checks measure a state.

use crate::Material;

/// Factors that turn the square of each field into an energy density, from the diagonals of ρ and Q_s.
pub(super) fn field_weights(material: &Material) -> Vec<f64> {
    let (density, stiffness) = (material.density(), material.stiffness());
    let stiffest = (0..material.stresses())
        .map(|i| stiffness[(i, i)])
        .fold(0.0, f64::max);
    let modulus = |i: usize| {
        if stiffness[(i, i)] > 0.0 {
            stiffness[(i, i)]
        } else {
            stiffest
        }
    };
    (0..density.rows())
        .map(|i| density[(i, i)])
        .chain((0..stiffness.rows()).map(|i| modulus(i).recip()))
        .collect()
}
