//! Some of a mesh's elements as bytes, for another process of the same program.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::mesh::{Link, Tags};
use crate::{CUT, Mesh, Neighbor};

/// Stands for the face of a neighbour that is a boundary.
const NO_FACE: u32 = 4;

impl<const D: usize> Mesh<D> {
    /// These elements, which must ascend, in time and space proportional to their number. Faces whose
    /// neighbour is left out get the tag [`CUT`]. The bytes are not a stored format.
    #[doc(hidden)]
    pub fn excerpt(&self, elements: &[u32]) -> Vec<u8> {
        let (mut vertices, mut vertex_numbers, mut words) =
            (Vec::new(), HashMap::new(), Vec::new());
        for element in elements.iter().map(|&element| element as usize) {
            words.push(self.region(element));
            for (face, &vertex) in self.element(element).iter().enumerate() {
                words.push(*vertex_numbers.entry(vertex).or_insert_with(|| {
                    vertices.push(vertex);
                    vertices.len() as u32 - 1
                }));
                words.extend(match self.neighbor(element, face) {
                    Neighbor::Element { element, face } => elements
                        .binary_search(&(element as u32))
                        .map_or([CUT, NO_FACE], |number| [number as u32, face as u32]),
                    Neighbor::Boundary(tag) => [tag, NO_FACE],
                });
            }
        }
        let mut class_numbers = HashMap::new();
        let classes = (0..)
            .zip(&vertices)
            .map(|(number, &vertex)| *class_numbers.entry(self.class(vertex)).or_insert(number));
        let counts =
            [D, elements.len(), vertices.len(), self.periods.len()].map(|count| count as u32);
        let mut bytes: Vec<u8> = counts
            .into_iter()
            .chain(words)
            .chain(classes)
            .flat_map(u32::to_le_bytes)
            .collect();
        let points = vertices
            .iter()
            .map(|&vertex| &self.vertices[vertex as usize])
            .chain(&self.periods)
            .chain([&self.bounds.0, &self.bounds.1]);
        bytes.extend(points.flatten().flat_map(|x| x.to_le_bytes()));
        bytes
    }

    /// The mesh of an [`excerpt`](Self::excerpt) of this dimension. It keeps the whole mesh's bounds.
    #[doc(hidden)]
    pub fn from_excerpt(bytes: &[u8]) -> Option<Self> {
        let mut words = bytes
            .as_chunks()
            .0
            .iter()
            .map(|&word| u32::from_le_bytes(word));
        let [dimension, elements, vertices, periods] =
            [words.next()?, words.next()?, words.next()?, words.next()?];
        if dimension as usize != D {
            return None;
        }
        let (mut regions, mut corners, mut links, mut tags) =
            (Vec::new(), Vec::new(), Vec::new(), Tags::default());
        for _ in 0..elements {
            regions.push(words.next()?);
            for _ in 0..=D {
                corners.push(words.next()?);
                links.push(match (words.next()?, words.next()?) {
                    (tag, NO_FACE) => tags.link(tag),
                    (element, face) => Link::element(element as usize, face as usize),
                });
            }
        }
        let classes = words.by_ref().take(vertices as usize).collect();
        let numbers = bytes[bytes.len() - 4 * words.len()..].as_chunks().0;
        let mut points = numbers
            .as_chunks::<D>()
            .0
            .iter()
            .map(|point| point.map(f64::from_le_bytes));
        Some(Self {
            vertices: points.by_ref().take(vertices as usize).collect(),
            periods: points.by_ref().take(periods as usize).collect(),
            bounds: (points.next()?, points.next()?),
            tags: tags.list,
            index: OnceLock::new(),
            corners,
            links,
            regions,
            classes,
        })
    }
}
