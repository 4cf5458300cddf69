//! The units in which the kernel holds each field, chosen so that all are of one size in a wave.
//! They are powers of two, so converting is exact.

use crate::{Material, Matrix};

/// The fields that can have a unit of their own. Later memory variables have that of their group.
const OWN_UNITS: usize = 32;

/// A field keeps its group's unit unless it is this many powers of two from it.
const TOLERATED: f64 = 8.0;

/// The units of the stresses and of the memory variables, where that of the densest velocity is one.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Units {
    velocities: usize,
    stresses: usize,
    pub impedance: f64,
    memory: f64,
    /// The power of two by which each field's unit departs from its group's.
    pub(crate) shifts: [i16; OWN_UNITS],
}

pub(crate) fn power_of_two(value: f64) -> f64 {
    2f64.powi(value.log2().round().clamp(-1000.0, 1000.0) as i32)
}

/// The largest density, the highest speed, and the size of each velocity and stress.
pub(crate) type Scales = ([f64; 2], Vec<f64>);

pub(crate) fn scales(material: &Material) -> Scales {
    let count = material.velocities() + material.stresses();
    (
        [material.density().max_abs(), material.max_speed()],
        material.field_sizes().take(count).collect(),
    )
}

pub(crate) fn has_memory(material: &Material) -> bool {
    material.fields() > material.velocities() + material.stresses()
}

/// The diagonal of Q_s in the rows of the memory variables.
pub(crate) fn memory_stiffness(material: &Material) -> Option<Vec<f64>> {
    let rows = material.stresses()..material.fields() - material.velocities();
    has_memory(material).then(|| rows.map(|i| material.stiffness()[(i, i)]).collect())
}

/// For each velocity and stress, the first field to which the A_i link it, directly or through others.
fn linked(material: &Material) -> Vec<usize> {
    let velocities = material.velocities();
    let mut first: Vec<usize> = (0..velocities + material.stresses()).collect();
    for coupling in material.couplings() {
        let (a, b) = (
            first[coupling.velocity],
            first[velocities + coupling.stress],
        );
        for own in first.iter_mut().filter(|own| **own == a.max(b)) {
            *own = a.min(b);
        }
    }
    first
}

impl Units {
    pub fn new(materials: &[Material]) -> Self {
        let memory = materials.iter().find_map(memory_stiffness);
        Self::of_first(&materials[0], scales(&materials[0]), memory)
    }

    pub(crate) fn of_first(
        any: &Material,
        ([density, speed], mut sizes): Scales,
        memory: Option<Vec<f64>>,
    ) -> Self {
        let memory = memory.unwrap_or_default();
        let first = memory.first().filter(|&&q| q > 0.0);
        let mut units = Self {
            velocities: any.velocities(),
            stresses: any.stresses(),
            impedance: power_of_two(density * speed),
            memory: power_of_two((density * first.unwrap_or(&1.0)).sqrt()),
            shifts: [0; OWN_UNITS],
        };
        // The kernel's A_i are constants. They keep their values if the velocities that they link are
        // scaled by one factor, and those stresses by its inverse.
        let mut sets = linked(any);
        sets.extend(sizes.len()..sizes.len() + memory.len());
        sizes.extend(memory.iter().map(|q| q.abs().sqrt()));
        let sign = |field: usize| if field < any.velocities() { 1.0 } else { -1.0 };
        for field in 0..sizes.len().min(OWN_UNITS) {
            let members = (0..sizes.len()).filter(|&k| sets[k] == sets[field] && sizes[k] > 0.0);
            let wanted =
                members.map(|k| sign(k) * (sizes[k] * density.sqrt() / units.of(k)).log2());
            let (least, most) = wanted.fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), x| {
                (a.min(x), b.max(x))
            });
            let shift = sign(field) * (least + most) / 2.0;
            if shift.abs() > TOLERATED {
                units.shifts[field] = shift.round().clamp(-500.0, 500.0) as i16;
            }
        }
        units
    }

    /// The unit of the memory variables, and of a PML's fields after them.
    pub fn of_memory(&self) -> f64 {
        self.memory
    }

    /// Whether every field has its group's unit.
    pub fn are_plain(&self) -> bool {
        self.shifts == [0; OWN_UNITS]
    }

    /// The unit in which the kernel holds a field.
    pub fn held(&self, field: usize) -> f64 {
        match self.shifts.get(field) {
            None | Some(0) => self.of(field),
            Some(&shift) => self.of(field) * 2f64.powi(shift.into()),
        }
    }

    /// The unit of the traction that does work on a velocity.
    pub fn traction(&self, velocity: usize) -> f64 {
        self.impedance / self.held(velocity)
    }

    /// The unit of a field's group: the velocities, the stresses or the memory variables.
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
    pub fn inverse_mass(&self, inverse_density: &Matrix, stiffness: &Matrix) -> Matrix {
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
            whole[(i, j)] * factor(self.held(i), self.held(j))
        })
    }
}
