//! The units that all ranks use, and whether `f32` can hold them.

use super::discretization::Discretization;
use super::units::{Units, has_memory, memory_stiffness, scales};
use crate::Material;

impl Units {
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
            let place = |&e: &usize| {
                (
                    part.materials().wadg.contains(mesh.region(e)),
                    mesh.number(e),
                )
            };
            let own = elements
                .min_by_key(place)
                .map(|e| (place(&e), value(part.material(e))));
            let earlier = |a: Option<_>, b| a.into_iter().chain(b).min_by_key(|own: &(_, T)| own.0);
            part.world().merge(own, earlier).map(|(_, value)| value)
        }
        let elements = 0..part.mesh().element_count();
        let lossy = elements.clone().filter(|&e| has_memory(part.material(e)));
        let scales =
            first(part, elements, scales).unwrap_or_else(|| super::units::scales(part.material(0)));
        Self::of_first(
            part.material(0),
            scales,
            first(part, lossy, memory_stiffness).flatten(),
        )
    }

    /// Whether `f32` holds all the fields of every material. It cannot if the A_i link fields of very
    /// different units, or if a memory variable's unit differs from region to region.
    pub fn fit_f32<const D: usize>(&self, discretization: &Discretization<D>) -> bool {
        let fits = |material: &Material| {
            let sizes = material
                .field_sizes()
                .enumerate()
                .filter(|&(_, size)| size > 0.0);
            let held = sizes.map(|(field, size)| size / self.held(field));
            let (least, most) = held.fold((f64::INFINITY, 0f64), |(a, b), x| (a.min(x), b.max(x)));
            most <= F32_RANGE * least
        };
        let own = discretization.materials().list.iter().all(fits);
        discretization.world().all(own) && self.shifts.iter().all(|shift| shift.abs() <= F32_SHIFT)
    }
}

/// The kernel rounds what is far below the wave to zero, so in `f32` the fields must lie within this ratio.
const F32_RANGE: f64 = 1e9;

/// Saved states are in the groups' units, which `f32` can express up to this many powers of two away.
const F32_SHIFT: i16 = 50;
