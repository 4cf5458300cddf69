//! One process's part of a mesh.

use std::sync::Arc;

use super::blueprint::{Blueprint, Source};
use crate::halo::{HALO_DEPTH, with_halo};
use crate::{BoxMesh, Mesh, MeshError, curve_order};

/// The elements that one process owns, and a halo of those around them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part<const D: usize> {
    /// Owned elements and halo together, in the whole mesh's order, with its corners and its bounds.
    /// Faces whose neighbour was left out have the tag [`CUT`](crate::CUT).
    ///
    /// The halo has every element that touches an owned one, and every one within
    /// [`HALO_DEPTH`](Self::HALO_DEPTH) faces. A part that owns nothing still has the first element.
    pub mesh: Mesh<D>,
    /// The part that owns each of those elements.
    pub owners: Vec<u32>,
    /// This part's number, from 0.
    pub number: u32,
    /// The whole mesh.
    pub whole: Arc<Blueprint<D>>,
}

impl<const D: usize> Part<D> {
    /// The faces that one can cross from an owned element without leaving the part.
    pub const HALO_DEPTH: usize = HALO_DEPTH;

    /// Whether an element is this part's own.
    pub fn owns(&self, element: usize) -> bool {
        self.owners[element] == self.number
    }
}

impl<const D: usize> BoxMesh<D> {
    /// Part number `part` of `parts`, without ever holding the whole mesh.
    ///
    /// The parts own about equal stretches of the [`curve_order`](crate::curve_order) of the mesh that
    /// [`build`](Self::build) would make. Each counts all the elements, which is quick but grows with the box.
    pub fn build_part(&self, part: u32, parts: u32) -> Result<Part<D>, MeshError> {
        check_number(part, parts)?;
        let (mesh, owners, whole) = self.generate_part(part, parts)?;
        Ok(Part {
            mesh,
            owners,
            number: part,
            whole: Arc::new(Blueprint(Source::Box(whole.into()))),
        })
    }
}

impl<const D: usize> Mesh<D> {
    /// Part number `part` of `parts`, for processes that each have this whole mesh. The part keeps it, as its blueprint.
    ///
    /// The parts own equal stretches of the [`curve_order`].
    pub fn into_part(self, part: u32, parts: u32) -> Result<Part<D>, MeshError> {
        check_number(part, parts)?;
        let count = self.element_count();
        let mut owners = vec![0; count];
        for (place, element) in (0..).zip(curve_order(&self)) {
            owners[element as usize] = (place * u64::from(parts) / count as u64) as u32;
        }
        let kept = with_halo(&self, |element| owners[element] == part);
        let mut elements = kept
            .filter(|_| self.numbers.is_empty() && count > 0)
            .ok_or(MeshError::OutOfRange {
                what: "the number of elements",
                value: count as f64,
                requirement: "that of a whole mesh, and not of a selection from one",
            })?;
        if elements.is_empty() {
            elements.push(0);
        }
        Ok(Part {
            mesh: self.extract(&elements),
            owners: elements.iter().map(|&element| owners[element]).collect(),
            number: part,
            whole: Arc::new(Blueprint(Source::Mesh(self.into()))),
        })
    }
}

fn check_number(part: u32, parts: u32) -> Result<(), MeshError> {
    if part >= parts {
        return Err(MeshError::OutOfRange {
            what: "the part",
            value: part.into(),
            requirement: "less than the number of parts",
        });
    }
    Ok(())
}
