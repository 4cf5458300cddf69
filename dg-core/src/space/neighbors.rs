//! An element's neighbours.

use dg_mesh::{Mesh, Neighbor};

pub(crate) fn neighbors<const D: usize>(
    mesh: &Mesh<D>,
    element: usize,
) -> impl Iterator<Item = usize> {
    (0..=D).filter_map(move |face| match mesh.neighbor(element, face) {
        Neighbor::Element { element, .. } => Some(element),
        Neighbor::Boundary(_) => None,
    })
}
