//! The edges, faces and insides of elements, and which elements share them.

use crate::{Mesh, Neighbor};

/// An edge, a face or the inside of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entity {
    pub element: usize,
    /// One bit for each of the element's corners that it has.
    pub mask: u8,
}

impl Entity {
    pub fn face<const D: usize>(element: usize, face: usize) -> Self {
        let mask = ((1 << (D + 1)) - 1) ^ (1 << face);
        Self { element, mask }
    }

    pub fn size(self) -> usize {
        self.mask.count_ones() as usize
    }

    pub fn corners(self) -> impl Iterator<Item = usize> {
        (0..4).filter(move |corner| self.mask >> corner & 1 == 1)
    }

    /// Itself, and its edges and faces.
    pub fn closure(self) -> impl Iterator<Item = Self> {
        (0..=self.mask)
            .filter(move |mask| mask & !self.mask == 0 && mask.count_ones() > 1)
            .map(move |mask| Self { mask, ..self })
    }

    /// Puts values at its own corners in their places among the element's.
    pub fn embed<T: Copy + Default>(self, own: &[T; 4]) -> [T; 4] {
        let mut all = [T::default(); 4];
        self.corners().zip(own).for_each(|(c, &x)| all[c] = x);
        all
    }

    /// The same entity in every element that has it, ascending. All list its corners in the same order.
    ///
    /// Crossing faces, unlike matching vertices, also finds its periodic images.
    pub fn copies<const D: usize>(self, mesh: &Mesh<D>) -> Vec<Self> {
        let (mut copies, mut next) = (vec![self], 0);
        while let Some(&here) = copies.get(next) {
            next += 1;
            for f in (0..=D).filter(|f| here.mask >> f & 1 == 0) {
                if let Neighbor::Element { element, face } = mesh.neighbor(here.element, f) {
                    let on_face = here.corners().map(|c| c - usize::from(c > f));
                    let mask = on_face.map(|i| 1 << (i + usize::from(i >= face))).sum();
                    if !copies.contains(&Self { element, mask }) {
                        copies.push(Self { element, mask });
                    }
                }
            }
        }
        copies.sort_unstable();
        copies
    }
}
