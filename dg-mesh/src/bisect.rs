//! Local refinement by halving longest edges (Rivara 1984; Plaza and Carey 2000).
//!
//! Edges are marked until each element with a marked edge has one of its longest marked. Every element is then
//! cut at its marked edges, the longest first. Two elements cut a shared face alike, so the mesh stays conforming.

use std::array::from_fn;
use std::cmp::Ordering;
use std::collections::HashMap;

use crate::connect::{Connector, tie_break};
use crate::vector::{norm, sub};
use crate::{MAX_ELEMENTS, Mesh, MeshError, Neighbor};

/// An edge within this share of an element's longest serves as well. On a lattice, ties would spread far.
const NEARLY: f64 = 0.95;

/// An edge and its periodic images: the classes of its ends, and the signs of its direction.
type Edge<const D: usize> = (usize, usize, [i8; D]);

/// A marked edge's length, and its number among the marked ones.
type Marks<const D: usize> = HashMap<Edge<D>, (f64, usize)>;

/// An element or a part of one: its corners, and the tag of each face that is on the boundary.
type Piece = ([u32; 4], [Option<u32>; 4]);

fn pairs<const D: usize>() -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..=D).flat_map(|i| (0..i).map(move |j| (j, i)))
}

impl<const D: usize> Mesh<D> {
    /// This straight, whole mesh with the `chosen` elements cut in two, and others as far as conformity needs.
    ///
    /// Vertices keep their numbers. For each new element, it also gives its old number if it was left whole.
    #[doc(hidden)]
    pub fn bisected(&self, chosen: &[usize]) -> Result<(Self, Vec<Option<usize>>), MeshError> {
        let mut cutter = Cutter {
            mesh: self,
            marks: self.marks(chosen),
            vertices: self.vertices.clone(),
            classes: self.classes.clone(),
            middles: HashMap::new(),
            first_images: HashMap::new(),
            corners: Vec::new(),
            tags: HashMap::new(),
        };
        let (mut regions, mut kept) = (Vec::new(), Vec::new());
        for element in 0..self.element_count() {
            let tag = |face: usize| match self.neighbor(element, face.min(D)) {
                Neighbor::Boundary(tag) => Some(tag),
                Neighbor::Element { .. } => None,
            };
            cutter.cut((from_fn(|i| self.element(element)[i.min(D)]), from_fn(tag)));
            let count = cutter.corners.len() / (D + 1);
            if count > MAX_ELEMENTS {
                return Err(MeshError::TooLarge {
                    elements: count as f64,
                    limit: MAX_ELEMENTS as f64,
                });
            }
            kept.resize(count, (count == kept.len() + 1).then_some(element));
            regions.resize(count, self.region(element));
        }
        let (tags, classes) = (cutter.tags, cutter.classes);
        let connector = Connector::new(cutter.vertices, cutter.corners, regions, classes)?;
        let mesh = connector.finish(|mut face| {
            face.sort_unstable();
            tags.get(&face).copied().unwrap_or_default()
        });
        Ok((mesh, kept))
    }

    /// An edge, and its length.
    fn edge(&self, a: u32, b: u32) -> (Edge<D>, f64) {
        let [from, to] = [a, b].map(|v| (self.class(v), self.vertices[v as usize]));
        let along = sub(to.1, from.1);
        let (length, order) = (norm(along), from.0.cmp(&to.0));
        let forwards = order.then(0f64.total_cmp(&tie_break(along))) == Ordering::Less;
        // In a mesh two cells across, edges that are no images of each other join the same classes.
        let sign =
            |x: f64| i8::from(x.abs() > 1e-3 * length) * if (x > 0.0) == forwards { 1 } else { -1 };
        let edge = (from.0.min(to.0), from.0.max(to.0), along.map(sign));
        (edge, length)
    }

    fn marks(&self, chosen: &[usize]) -> Marks<D> {
        let (mut marks, mut touched) = (Marks::new(), vec![false; self.vertices.len()]);
        // Marks an element's longest edge if need be, and tells whether it did.
        let mut close = |element: usize, is_chosen: bool| {
            let corners = self.element(element);
            if !is_chosen && corners.iter().filter(|&&v| touched[self.class(v)]).count() < 2 {
                return false;
            }
            let edges = pairs::<D>().map(|(i, j)| self.edge(corners[i], corners[j]));
            let longer = |a: (Edge<D>, f64), b: (Edge<D>, f64)| if b.1 > a.1 { b } else { a };
            let marked = edges.clone().filter(|own| marks.contains_key(&own.0));
            let Some((edge, length)) = edges.reduce(longer) else {
                return false;
            };
            let needed = (marked.reduce(longer)).map_or(is_chosen, |own| own.1 < NEARLY * length);
            if needed {
                marks.insert(edge, (length, marks.len()));
                (touched[edge.0], touched[edge.1]) = (true, true);
            }
            needed
        };
        let mut changed = chosen.iter().fold(false, |any, &e| close(e, true) | any);
        while changed {
            changed = (0..self.element_count()).fold(false, |any, e| close(e, false) | any);
        }
        marks
    }
}

struct Cutter<'a, const D: usize> {
    mesh: &'a Mesh<D>,
    marks: Marks<D>,
    vertices: Vec<[f64; D]>,
    classes: Vec<u32>,
    /// The vertex between two others, and the first that was made for each marked edge.
    middles: HashMap<[u32; 2], u32>,
    first_images: HashMap<usize, u32>,
    corners: Vec<u32>,
    tags: HashMap<[u32; D], u32>,
}

impl<const D: usize> Cutter<'_, D> {
    fn cut(&mut self, (corners, tags): Piece) {
        let old = |i: usize| (corners[i] as usize) < self.mesh.vertices.len();
        let mark = |(i, j): (usize, usize)| {
            let edge = (old(i) && old(j)).then(|| self.mesh.edge(corners[i], corners[j]).0)?;
            Some((*self.marks.get(&edge)?, i, j))
        };
        let longest = (pairs::<D>().filter_map(mark))
            .max_by(|(a, ..), (b, ..)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let Some(((_, number), i, j)) = longest else {
            self.corners.extend(&corners[..=D]);
            for (face, tag) in (0..=D).filter_map(|face| Some((face, tags[face]?))) {
                let mut vertices: [u32; D] = from_fn(|k| corners[k + usize::from(k >= face)]);
                vertices.sort_unstable();
                self.tags.insert(vertices, tag);
            }
            return;
        };
        let middle = self.middle(corners[i], corners[j], number);
        for (stays, goes) in [(i, j), (j, i)] {
            let (mut corners, mut tags) = (corners, tags);
            (corners[goes], tags[stays]) = (middle, None);
            self.cut((corners, tags));
        }
    }

    fn middle(&mut self, a: u32, b: u32, mark: usize) -> u32 {
        *self.middles.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            let [a, b] = [a, b].map(|v| self.vertices[v as usize]);
            let middle = self.vertices.len() as u32;
            self.vertices.push(from_fn(|i| 0.5 * (a[i] + b[i])));
            if !self.classes.is_empty() {
                let class = self.first_images.entry(mark).or_insert(middle);
                self.classes.push(*class);
            }
            middle
        })
    }
}
