//! Some of a mesh's elements, as a mesh or as bytes for another process of the same program.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::displacement::Displacements;
use crate::mesh::{Link, Tags};
use crate::{Mesh, Neighbor};

/// The tag of the faces where some elements were cut from the rest of their mesh.
pub const CUT: u32 = u32::MAX;

/// Stands for the face of a neighbour that is a boundary.
const NO_FACE: u32 = 4;

impl<const D: usize> Mesh<D> {
    /// An element's number and region; then for each corner its position, and the neighbour and face opposite;
    /// then the degree and the number of the coefficients of its displacement, which follow the record.
    const RECORD_BYTES: usize = 16 + (D + 1) * 8 * (D + 1);

    /// These elements, with their numbers in the whole mesh. The bytes are not a stored format.
    #[doc(hidden)]
    pub fn excerpt(&self, elements: &[u32]) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(elements.len() * Self::RECORD_BYTES);
        for element in elements.iter().map(|&element| element as usize) {
            let head = [self.number(element) as u32, self.region(element)];
            bytes.extend(head.into_iter().flat_map(u32::to_le_bytes));
            for (face, corner) in self.simplex(element).corners().iter().enumerate() {
                let link = match self.neighbor(element, face) {
                    Neighbor::Element { element, face } => {
                        [self.number(element) as u32, face as u32]
                    }
                    Neighbor::Boundary(tag) => [tag, NO_FACE],
                };
                bytes.extend(corner.iter().flat_map(|x| x.to_le_bytes()));
                bytes.extend(link.into_iter().flat_map(u32::to_le_bytes));
            }
            let coefficients = self.displacements.of(element).unwrap_or_default();
            let tail = [self.geometry_degree() as u32, coefficients.len() as u32];
            bytes.extend(tail.into_iter().flat_map(u32::to_le_bytes));
            bytes.extend(coefficients.iter().flatten().flat_map(|x| x.to_le_bytes()));
        }
        bytes
    }

    /// The mesh of several [`excerpt`](Self::excerpt)s of one of this dimension, which may overlap.
    /// Faces whose neighbour is left out get the tag [`CUT`].
    #[doc(hidden)]
    pub fn from_excerpts<'a>(
        excerpts: impl IntoIterator<Item = &'a [u8]>,
        bounds: ([f64; D], [f64; D]),
    ) -> Self {
        let word = |bytes: &[u8], at: usize| u32::from_le_bytes(bytes.as_chunks().0[at]);
        let tail = Self::RECORD_BYTES / 4 - 2;
        let mut records: Vec<&[u8]> = Vec::new();
        for mut bytes in excerpts {
            while bytes.len() >= Self::RECORD_BYTES {
                let length = Self::RECORD_BYTES + 8 * D * word(bytes, tail + 1) as usize;
                let (record, rest) = bytes.split_at(length);
                records.push(record);
                bytes = rest;
            }
        }
        records.sort_by_key(|record| word(record, 0));
        let copies = || records.chunk_by(|a, b| word(a, 0) == word(b, 0));
        let numbers: Vec<u32> = copies().map(|copies| word(copies[0], 0)).collect();

        let (mut vertices, mut known) = (Vec::new(), HashMap::new());
        let (mut corners, mut links, mut tags) = (Vec::new(), Vec::new(), Tags::default());
        for (copies, face) in copies().flat_map(|copies| (0..=D).map(move |face| (copies, face))) {
            let start = 8 + face * 8 * (D + 1);
            let bits: [[u8; 8]; D] = std::array::from_fn(|i| copies[0][start..].as_chunks().0[i]);
            corners.push(*known.entry(bits).or_insert_with(|| {
                vertices.push(bits.map(f64::from_le_bytes));
                vertices.len() as u32 - 1
            }));
            // A copy from the edge of a halo does not know all its neighbours.
            let link = |copy: &&[u8]| [0, 1].map(|i| word(&copy[start + 8 * D..], i));
            let link = copies.iter().map(link).find(|&link| link != [CUT, NO_FACE]);
            links.push(match link {
                Some([tag, NO_FACE]) => tags.link(tag),
                Some([number, face]) if let Ok(element) = numbers.binary_search(&number) => {
                    Link::element(element, face as usize)
                }
                _ => tags.link(CUT),
            });
        }
        let degree = records.iter().map(|record| word(record, tail)).max();
        let mut displacements = Displacements::new(degree.unwrap_or(1) as usize);
        for (element, copies) in copies().enumerate() {
            let coefficients = |copy: &&[u8]| -> Vec<f64> {
                let numbers = copy[Self::RECORD_BYTES..].as_chunks().0;
                numbers.iter().map(|&x| f64::from_le_bytes(x)).collect()
            };
            // Nor does such a copy know all its curved edges.
            let bent = |x: &Vec<f64>| x.iter().filter(|&&x| x != 0.0).count();
            let fullest = copies.iter().map(coefficients).max_by_key(bent);
            if let Some(coefficients) = fullest.filter(|x| !x.is_empty()) {
                displacements.push(element, coefficients.as_chunks().0);
            }
        }
        Self {
            displacements,
            regions: copies().map(|copies| word(copies[0], 1)).collect(),
            bounds,
            tags: tags.list,
            classes: Vec::new(),
            periods: Vec::new(),
            index: OnceLock::new(),
            vertices,
            corners,
            links,
            numbers,
        }
    }

    /// These elements, which must ascend, with this mesh's bounds and periods.
    pub(crate) fn extract(&self, elements: &[usize]) -> Self {
        const ABSENT: u32 = u32::MAX;
        let mut local = vec![ABSENT; self.element_count()];
        (0..).zip(elements).for_each(|(own, &e)| local[e] = own);
        let mut local_vertex = vec![ABSENT; self.vertices.len()];
        let mut local_class = vec![ABSENT; self.classes.len()];
        let (mut vertices, mut classes, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        let (mut links, mut tags) = (Vec::new(), Tags::default());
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
            numbers: elements.iter().map(|&e| self.number(e) as u32).collect(),
            regions: elements.iter().map(|&e| self.regions[e]).collect(),
            bounds: self.bounds,
            tags: tags.list,
            periods: self.periods.clone(),
            displacements: self.displacements.extract(elements),
            index: OnceLock::new(),
            vertices,
            corners,
            links,
            classes,
        }
    }
}
