//! What a layer needs to know of the mesh that it is fitted to.

use dg_mesh::Mesh;

use crate::space::units::Units;
use crate::{Boundary, Material, World};

/// A mesh with its materials and boundaries, or one rank's part of them.
pub(crate) struct Host<'a, const D: usize> {
    pub mesh: &'a Mesh<D>,
    pub order: usize,
    pub materials: &'a [Material],
    /// Each element's place among the materials.
    pub numbers: &'a [u32],
    pub boundary: &'a (dyn Fn(u32) -> Boundary + Sync),
    pub owns: &'a (dyn Fn(usize) -> bool + Sync),
    pub units: Units,
    pub world: World,
}

impl<const D: usize> Host<'_, D> {
    pub fn material(&self, element: usize) -> &Material {
        &self.materials[self.numbers[element] as usize]
    }
}
