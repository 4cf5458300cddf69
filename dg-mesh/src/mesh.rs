//! The mesh itself.

use std::collections::HashMap;
use std::sync::OnceLock;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::Simplex;
use crate::displacement::Displacements;

/// The most elements that one [`Mesh`] can hold.
pub const MAX_ELEMENTS: usize = 1 << 29;

/// What lies across a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbor {
    /// An element. Across a periodic face it may be far away, or the element itself.
    Element {
        /// Its number.
        element: usize,
        /// Which of its faces this is.
        face: usize,
    },
    /// The outside, with the face's tag.
    Boundary(u32),
}

/// A [`Neighbor`] in four bytes. A boundary holds an index into the mesh's tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link(u32);

impl Link {
    const BOUNDARY: u32 = 1 << 31;

    pub(crate) fn element(element: usize, face: usize) -> Self {
        Self((element * 4 + face) as u32)
    }

    pub(crate) fn boundary(tag_index: usize) -> Self {
        Self(Self::BOUNDARY | tag_index as u32)
    }
}

/// Gathers the tags of a mesh's boundary faces.
#[derive(Default)]
pub(crate) struct Tags {
    pub(crate) list: Vec<u32>,
    indices: HashMap<u32, usize>,
}

impl Tags {
    pub(crate) fn link(&mut self, tag: u32) -> Link {
        Link::boundary(*self.indices.entry(tag).or_insert_with(|| {
            self.list.push(tag);
            self.list.len() - 1
        }))
    }
}

/// A conforming mesh of triangles (`D = 2`) or tetrahedra (`D = 3`).
///
/// Make one with [`BoxMesh`](crate::BoxMesh) or [`MeshBuilder`](crate::MeshBuilder).
#[derive(Clone)]
pub struct Mesh<const D: usize> {
    pub(crate) vertices: Vec<[f64; D]>,
    /// `D + 1` for each element.
    pub(crate) corners: Vec<u32>,
    /// `D + 1` for each element.
    pub(crate) links: Vec<Link>,
    pub(crate) regions: Vec<u32>,
    pub(crate) tags: Vec<u32>,
    /// For each vertex, a number below their count that its periodic images share. Empty if there are none.
    pub(crate) classes: Vec<u32>,
    /// The translations between periodic faces, without their opposites.
    pub(crate) periods: Vec<[f64; D]>,
    /// The elements' numbers in a larger mesh, ascending. Empty if this is the whole.
    pub(crate) numbers: Vec<u32>,
    pub(crate) bounds: ([f64; D], [f64; D]),
    pub(crate) displacements: Displacements<D>,
    pub(crate) index: OnceLock<SpatialIndex<D>>,
}

impl<const D: usize> Mesh<D> {
    /// The number of elements.
    #[inline]
    pub fn element_count(&self) -> usize {
        self.regions.len()
    }

    /// An element's number in the whole mesh. It differs only in a [`Part`](crate::Part) or a selection from a
    /// [`Blueprint`](crate::Blueprint).
    #[inline]
    pub fn number(&self, element: usize) -> usize {
        self.numbers.get(element).map_or(element, |&n| n as usize)
    }

    /// The element with this [`number`](Self::number), if it is here.
    pub fn numbered(&self, number: usize) -> Option<usize> {
        if self.numbers.is_empty() {
            (number < self.element_count()).then_some(number)
        } else {
            self.numbers.binary_search(&number.try_into().ok()?).ok()
        }
    }

    /// The positions of the vertices.
    #[inline]
    pub fn vertices(&self) -> &[[f64; D]] {
        &self.vertices
    }

    /// An element's `D + 1` vertex numbers.
    ///
    /// Two elements list the vertices of a face that they share, periodic or not, in the same order.
    #[inline]
    pub fn element(&self, element: usize) -> &[u32] {
        &self.corners[element * (D + 1)..][..=D]
    }

    /// An element's region.
    #[inline]
    pub fn region(&self, element: usize) -> u32 {
        self.regions[element]
    }

    /// The regions that have elements, ascending.
    pub fn regions(&self) -> Vec<u32> {
        let mut regions: Vec<u32> = self
            .regions
            .chunk_by(|a, b| a == b)
            .map(|run| run[0])
            .collect();
        regions.sort_unstable();
        regions.dedup();
        regions
    }

    /// The tags that boundary faces have, ascending.
    pub fn boundary_tags(&self) -> Vec<u32> {
        let mut tags = self.tags.clone();
        tags.sort_unstable();
        tags
    }

    /// What lies across the face opposite the element's vertex number `face`.
    #[inline]
    pub fn neighbor(&self, element: usize, face: usize) -> Neighbor {
        let Link(link) = self.links[element * (D + 1)..][..=D][face];
        if link & Link::BOUNDARY == 0 {
            Neighbor::Element {
                element: link as usize / 4,
                face: link as usize % 4,
            }
        } else {
            Neighbor::Boundary(self.tags[(link ^ Link::BOUNDARY) as usize])
        }
    }

    /// The straight simplex on an element's corners. A curved element has its own [`point`](Self::point)s.
    #[inline]
    pub fn simplex(&self, element: usize) -> Simplex<D> {
        let corners = self.element(element);
        Simplex::from_fn(|i| self.vertices[corners[i] as usize])
    }

    /// The least and greatest coordinates of the elements.
    pub fn bounds(&self) -> ([f64; D], [f64; D]) {
        self.bounds
    }

    /// The number that a vertex shares with its periodic images.
    #[inline]
    pub(crate) fn class(&self, vertex: u32) -> usize {
        *self.classes.get(vertex as usize).unwrap_or(&vertex) as usize
    }

    /// The vertices of a face, in the element's order.
    #[inline]
    pub(crate) fn face(&self, element: usize, face: usize) -> [u32; D] {
        let corners = self.element(element);
        std::array::from_fn(|i| corners[i + usize::from(i >= face)])
    }
}

impl<const D: usize> std::fmt::Debug for Mesh<D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mesh")
            .field("elements", &self.element_count())
            .field("vertices", &self.vertices.len())
            .field("bounds", &self.bounds)
            .finish_non_exhaustive()
    }
}

/// A tree over short runs of nearby elements, which is much cheaper to build than one over elements.
#[derive(Clone)]
pub(crate) struct SpatialIndex<const D: usize> {
    pub order: Vec<u32>,
    pub runs: RTree<GeomWithData<Rectangle<[f64; D]>, usize>>,
}
