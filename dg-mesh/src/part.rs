//! One process's share of a mesh.

use crate::mesh::Link;
use crate::vector::bounds;
use crate::{Mesh, Neighbor};
use std::sync::OnceLock;

/// The tag of the faces where a [`Part`] was cut from the rest of its mesh.
pub const CUT: u32 = u32::MAX;

/// The elements that one process owns, and a halo of those around them.
///
/// Elements have the same corners, in the same order, as in the whole mesh.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part<const D: usize> {
    /// The owned elements and then the halo, each in the order of the whole mesh. Faces whose neighbour
    /// was left out have the tag [`CUT`].
    pub mesh: Mesh<D>,
    /// How many elements are owned.
    pub owned: usize,
    /// Each element's number in the whole mesh.
    pub numbers: Vec<u64>,
    /// The part that owns each element.
    pub owners: Vec<u32>,
    /// How many elements the whole mesh has.
    pub whole_elements: u64,
    /// The whole mesh's least and greatest coordinates.
    pub whole_bounds: ([f64; D], [f64; D]),
}

impl<const D: usize> Mesh<D> {
    /// The elements that `owners` gives to `part`, and those within `depth` faces of them.
    ///
    /// Unless `depth` is 0, the halo also has every element that touches an owned one, so that
    /// [`locate`](Self::locate) gives the whole mesh's weights for any point of an owned element.
    ///
    /// # Panics
    /// Unless there is an owner for each element.
    pub fn part(&self, owners: &[u32], part: u32, depth: usize) -> Part<D> {
        assert_eq!(
            owners.len(),
            self.element_count(),
            "one owner for each element"
        );
        let mut elements: Vec<usize> = (0..owners.len()).filter(|&e| owners[e] == part).collect();
        let owned = elements.len();
        let kept = self.with_halo(&elements, depth);
        elements.extend((0..owners.len()).filter(|&e| kept[e] && owners[e] != part));
        Part {
            mesh: self.extract(&elements),
            owned,
            numbers: elements.iter().map(|&e| e as u64).collect(),
            owners: elements.iter().map(|&e| owners[e]).collect(),
            whole_elements: owners.len() as u64,
            whole_bounds: self.bounds,
        }
    }

    fn with_halo(&self, owned: &[usize], depth: usize) -> Vec<bool> {
        let mut kept = vec![false; self.element_count()];
        owned.iter().for_each(|&e| kept[e] = true);
        let mut layer = owned.to_vec();
        for _ in 0..depth.min(kept.len()) {
            let neighbors = layer
                .iter()
                .flat_map(|&e| (0..=D).map(move |f| self.neighbor(e, f)));
            let unseen = |neighbor| match neighbor {
                Neighbor::Element { element, .. }
                    if !std::mem::replace(&mut kept[element], true) =>
                {
                    Some(element)
                }
                _ => None,
            };
            layer = neighbors.filter_map(unseen).collect();
        }
        if depth > 0 {
            let mut touched = vec![false; self.vertices.len()];
            owned
                .iter()
                .flat_map(|&e| self.element(e))
                .for_each(|&v| touched[self.class(v)] = true);
            for (element, kept) in kept.iter_mut().enumerate() {
                *kept |= self
                    .element(element)
                    .iter()
                    .any(|&v| touched[self.class(v)]);
            }
        }
        kept
    }

    fn extract(&self, elements: &[usize]) -> Self {
        const ABSENT: u32 = u32::MAX;
        let mut local = vec![ABSENT; self.element_count()];
        elements
            .iter()
            .zip(0..)
            .for_each(|(&e, number)| local[e] = number);
        let (mut local_vertex, mut local_class) = (
            vec![ABSENT; self.vertices.len()],
            vec![ABSENT; self.classes.len()],
        );
        let (mut vertices, mut classes, mut corners, mut links) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut tags = crate::mesh::Tags::default();
        for &e in elements {
            for (face, &v) in self.element(e).iter().enumerate() {
                if local_vertex[v as usize] == ABSENT {
                    local_vertex[v as usize] = vertices.len() as u32;
                    if let Some(class) = local_class.get_mut(self.class(v)) {
                        *class = (*class).min(vertices.len() as u32);
                        classes.push(*class);
                    }
                    vertices.push(self.vertices[v as usize]);
                }
                corners.push(local_vertex[v as usize]);
                links.push(match self.neighbor(e, face) {
                    Neighbor::Element { element, .. } if local[element] == ABSENT => tags.link(CUT),
                    Neighbor::Element { element, face } => {
                        Link::element(local[element] as usize, face)
                    }
                    Neighbor::Boundary(tag) => tags.link(tag),
                });
            }
        }
        Self {
            bounds: bounds(vertices.iter().copied()),
            regions: elements.iter().map(|&e| self.regions[e]).collect(),
            tags: tags.list,
            periods: self.periods.clone(),
            index: OnceLock::new(),
            vertices,
            corners,
            links,
            classes,
        }
    }
}
