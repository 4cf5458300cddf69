//! The whole mesh, as a process that works on one part of it can reach it.

use std::array::from_fn;
use std::fmt;
use std::ops::Range;

use crate::boxes::generator::Generator;
use crate::{Mesh, Neighbor};

/// The elements in a page, unless a box's lines are far longer.
const PAGE: usize = 1 << 16;

/// The whole mesh that a [`Part`](crate::Part) belongs to. That of a box generates its elements when they are asked
/// for, so its memory grows with the box's area, not its volume.
///
/// It makes any selection of the elements as a [`Mesh`], whose [`number`](Mesh::number) gives their place in the whole.
///
/// # Panics
/// If a selection has elements that [`BoxMesh::build_part`](crate::BoxMesh::build_part) refuses for another part.
pub struct Blueprint<const D: usize>(pub(super) Source<D>);

pub(super) enum Source<const D: usize> {
    Box(Box<Generator<D>>),
    Mesh(Box<Mesh<D>>),
}

impl<const D: usize> Blueprint<D> {
    /// The mesh itself, if the part was [taken from one](Mesh::into_part).
    pub fn mesh(&self) -> Option<&Mesh<D>> {
        match &self.0 {
            Source::Box(_) => None,
            Source::Mesh(mesh) => Some(mesh),
        }
    }

    /// The number of elements.
    pub fn element_count(&self) -> usize {
        match &self.0 {
            Source::Box(own) => own.element_count(),
            Source::Mesh(mesh) => mesh.element_count(),
        }
    }

    /// The elements with these numbers.
    pub fn numbered(&self, numbers: Range<usize>) -> Mesh<D> {
        match &self.0 {
            Source::Box(own) => own.numbered(numbers),
            Source::Mesh(mesh) => mesh.extract(&Vec::from_iter(
                numbers.start..numbers.end.min(mesh.element_count()),
            )),
        }
    }

    /// All the elements in order, some tens of thousands at a time.
    pub fn pages(&self) -> impl Iterator<Item = Mesh<D>> {
        let size = match &self.0 {
            Source::Box(own) => PAGE.max(own.least_page()),
            Source::Mesh(_) => PAGE,
        };
        let firsts = (0..self.element_count()).step_by(size);
        firsts.map(move |first| self.numbered(first..first + size))
    }

    /// The elements that meet the box between two corners, and some near it.
    pub fn meeting(&self, min: [f64; D], max: [f64; D]) -> Mesh<D> {
        let mesh = match &self.0 {
            Source::Box(own) => return own.meeting(min, max),
            Source::Mesh(mesh) => mesh,
        };
        let mut images = vec![[min, max]];
        for period in &mesh.periods {
            let shifted = |image: &[[f64; D]; 2]| {
                [0.0, -1.0, 1.0]
                    .map(|sign| image.map(|corner| from_fn(|i| corner[i] + sign * period[i])))
            };
            images = images.iter().flat_map(shifted).collect();
        }
        let mut elements: Vec<usize> = images
            .into_iter()
            .flat_map(|[min, max]| mesh.candidates(min, max))
            .collect();
        elements.sort_unstable();
        elements.dedup();
        mesh.extract(&elements)
    }

    /// The elements that have a face on the outside.
    pub fn walls(&self) -> Mesh<D> {
        let mesh = match &self.0 {
            Source::Box(own) => return own.walls(),
            Source::Mesh(mesh) => mesh,
        };
        let on_wall = |&element: &usize| {
            (0..=D).any(|face| matches!(mesh.neighbor(element, face), Neighbor::Boundary(_)))
        };
        mesh.extract(&Vec::from_iter((0..mesh.element_count()).filter(on_wall)))
    }
}

impl<const D: usize> fmt::Debug for Blueprint<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Blueprint")
            .field("elements", &self.element_count())
            .finish_non_exhaustive()
    }
}
