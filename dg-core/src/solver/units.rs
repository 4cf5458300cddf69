//! The units in which the kernel holds each field, chosen so that all are of one size in a wave.
//! They are powers of two, so converting is exact.

use crate::{Discretization, Material, Matrix};

/// The units of the stresses and of the memory variables, where that of velocity is one.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Units {
    velocities: usize,
    stresses: usize,
    pub impedance: f64,
    memory: f64,
}

pub(super) fn power_of_two(value: f64) -> f64 {
    2f64.powi(value.log2().round().clamp(-1000.0, 1000.0) as i32)
}

fn scales(material: &Material) -> [f64; 2] {
    [material.density().max_abs(), material.max_speed()]
}

fn has_memory(material: &Material) -> bool {
    material.fields() > material.velocities() + material.stresses()
}

fn memory_stiffness(material: &Material) -> Option<f64> {
    let first = material.stresses();
    has_memory(material).then(|| material.stiffness()[(first, first)])
}

impl Units {
    pub fn new(materials: &[Material]) -> Self {
        let memory = materials.iter().find_map(memory_stiffness);
        Self::of_first(&materials[0], scales(&materials[0]), memory)
    }

    /// Those of the whole mesh, whose list of materials has the regions of one material first.
    pub fn agreed<const D: usize>(part: &Discretization<D>) -> Self {
        fn first<T, const D: usize>(
            part: &Discretization<D>,
            elements: impl Iterator<Item = usize>,
            value: impl Fn(&Material) -> T,
        ) -> Option<T>
        where
            T: serde::Serialize + serde::de::DeserializeOwned,
        {
            let mesh = part.mesh();
            let place = |&e: &usize| (part.varying().contains(mesh.region(e)), mesh.number(e));
            let own = elements
                .min_by_key(place)
                .map(|e| (place(&e), value(part.material(e))));
            let earlier = |a: Option<_>, b| a.into_iter().chain(b).min_by_key(|own: &(_, T)| own.0);
            part.team().merge(own, earlier).map(|(_, value)| value)
        }
        let elements = 0..part.mesh().element_count();
        let lossy = elements.clone().filter(|&e| has_memory(part.material(e)));
        let scales = first(part, elements, scales).unwrap_or([1.0; 2]);
        Self::of_first(
            part.material(0),
            scales,
            first(part, lossy, memory_stiffness).flatten(),
        )
    }

    fn of_first(any: &Material, [density, speed]: [f64; 2], memory: Option<f64>) -> Self {
        Self {
            velocities: any.velocities(),
            stresses: any.stresses(),
            impedance: power_of_two(density * speed),
            memory: power_of_two((density * memory.filter(|&q| q > 0.0).unwrap_or(1.0)).sqrt()),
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
