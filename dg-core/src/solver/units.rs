//! The units in which the kernel holds each field, chosen so that all are of one size in a wave.
//! They are powers of two, so converting is exact.

use crate::{Material, Matrix};

/// The units of the stresses and of the memory variables, where that of velocity is one.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Units {
    velocities: usize,
    stresses: usize,
    pub impedance: f64,
    memory: f64,
}

pub(super) fn power_of_two(value: f64) -> f64 {
    2f64.powi(value.log2().round().clamp(-1000.0, 1000.0) as i32)
}

impl Units {
    pub fn new(materials: &[Material]) -> Self {
        let (first, stresses) = (&materials[0], materials[0].stresses());
        let density = first.density().max_abs();
        let mut memories = materials
            .iter()
            .filter(|material| material.fields() > first.velocities() + stresses);
        let memory = memories
            .next()
            .map(|material| material.stiffness()[(stresses, stresses)])
            .filter(|&q| q > 0.0);
        Self {
            velocities: first.velocities(),
            stresses,
            impedance: power_of_two(density * first.max_speed()),
            memory: power_of_two((density * memory.unwrap_or(1.0)).sqrt()),
        }
    }

    pub fn of(&self, field: usize) -> f64 {
        if field < self.velocities {
            1.0
        } else if field < self.velocities + self.stresses {
            self.impedance
        } else {
            self.memory
        }
    }

    /// The matrix with ρ⁻¹ and Q_s on its diagonal, in these units.
    pub fn response(&self, inverse_density: &Matrix, stiffness: &Matrix) -> Matrix {
        let size = self.velocities + stiffness.rows();
        self.convert(size, Some(inverse_density), Some(stiffness), |a, b| {
            self.impedance / (a * b)
        })
    }

    /// The matrix with −R and S on its diagonal, in these units, if the material has any use for it.
    pub fn loss(&self, material: &Material) -> Option<Matrix> {
        let (drag, relaxation) = (material.drag().map(|drag| -drag), material.relaxation());
        let needed = drag.is_some()
            || relaxation.is_some()
            || material.fields() > self.velocities + self.stresses;
        needed.then(|| {
            self.convert(material.fields(), drag.as_ref(), relaxation, |a, b| {
                a * b / self.impedance
            })
        })
    }

    fn convert(
        &self,
        size: usize,
        first: Option<&Matrix>,
        second: Option<&Matrix>,
        factor: impl Fn(f64, f64) -> f64,
    ) -> Matrix {
        let mut whole = Matrix::zeros(size, size);
        first.inspect(|block| whole.set_block(0, 0, block));
        second.inspect(|block| whole.set_block(self.velocities, self.velocities, block));
        Matrix::from_fn(size, size, |i, j| {
            whole[(i, j)] * factor(self.of(i), self.of(j))
        })
    }
}
