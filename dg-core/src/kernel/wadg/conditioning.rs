//! The preconditioner with which the weight-adjusted energy is found.

use super::gathered::Gathered;
use crate::Matrix;
use crate::kernel::lanes::Real;
use crate::kernel::mixing::Mixing;
use crate::kernel::shape::Shape;

pub(super) struct Conditioning<T> {
    /// About the inverse of the mean inverse mass matrix, less the coupling of the memory variables.
    pub inverse: Mixing<T>,
    /// A diagonal at the level of round-off, which keeps a fluid's W from being singular.
    pub floor: Mixing<T>,
}

impl<T: Real> Conditioning<T> {
    pub fn new(
        shape: &Shape,
        inverse_mass: &Gathered,
        [lanes, fields]: [usize; 2],
        weights: &[f64],
    ) -> Self {
        // A fluid's inverse must stay moderate, or single precision loses its pressure.
        const SHIFT: f64 = 1e-3;
        let coupled = shape.velocities + shape.stresses;
        let of_lane = |lane: usize| {
            let diagonal: Vec<f64> = (0..fields)
                .map(|i| inverse_mass.mean(lane, [i, i], weights))
                .collect();
            let shifted = Matrix::from_fn(coupled, coupled, |i, j| {
                if i == j {
                    (1.0 + SHIFT) * diagonal[i]
                } else {
                    inverse_mass.mean(lane, [i, j], weights)
                }
            });
            let reciprocals: Vec<f64> = diagonal
                .iter()
                .map(|&d| if d > 0.0 { d.recip() } else { 0.0 })
                .collect();
            let mut inverse = Matrix::diagonal(&reciprocals);
            inverse.set_block(0, 0, &shifted.balanced_inverse());
            (
                inverse,
                &Matrix::diagonal(&diagonal) * (8.0 * T::epsilon().wide()),
            )
        };
        let (inverses, floors): (Vec<_>, Vec<_>) = (0..lanes).map(of_lane).unzip();
        Self {
            inverse: Mixing::new(shape.width, &inverses.iter().collect::<Vec<_>>()),
            floor: Mixing::new(shape.width, &floors.iter().collect::<Vec<_>>()),
        }
    }
}
