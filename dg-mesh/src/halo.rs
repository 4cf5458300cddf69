//! The elements around those that one process owns.

use crate::{CUT, Mesh, Neighbor};

pub(crate) const HALO_DEPTH: usize = 3;

/// The owned elements and their halo, ascending; `None` if the mesh lacks some of the halo.
pub(crate) fn with_halo<const D: usize>(
    mesh: &Mesh<D>,
    owned: impl Fn(usize) -> bool,
) -> Option<Vec<usize>> {
    let mut kept: Vec<bool> = (0..mesh.element_count()).map(owned).collect();
    let mut front: Vec<usize> = (0..kept.len()).filter(|&e| kept[e]).collect();
    let mut touched = vec![false; mesh.vertices.len()];
    for &vertex in front.iter().flat_map(|&e| mesh.element(e)) {
        touched[mesh.class(vertex)] = true;
    }
    for _ in 0..HALO_DEPTH {
        for (e, face) in std::mem::take(&mut front).into_iter().flat_map(faces::<D>) {
            match mesh.neighbor(e, face) {
                Neighbor::Boundary(CUT) => return None,
                Neighbor::Element { element, .. } if !kept[element] => {
                    kept[element] = true;
                    front.push(element);
                }
                _ => {}
            }
        }
    }
    for (e, face) in (0..kept.len()).flat_map(faces::<D>) {
        if mesh.face(e, face).iter().any(|&v| touched[mesh.class(v)]) {
            kept[e] = true;
            if mesh.neighbor(e, face) == Neighbor::Boundary(CUT) {
                return None;
            }
        }
    }
    Some((0..kept.len()).filter(|&e| kept[e]).collect())
}

fn faces<const D: usize>(element: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=D).map(move |face| (element, face))
}
