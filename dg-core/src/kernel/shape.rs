//! The sizes and the data that every part of the kernel shares.

use super::buffer::Buffer;
use super::lanes::{MAX_WIDTH, Real};
use super::tables;

/// The sizes that fix the layout of blocks and traces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub dimension: usize,
    pub order: usize,
    pub velocities: usize,
    pub stresses: usize,
    /// The upwind flux needs only the outgoing wave from each side, which halves the face data.
    pub upwind: bool,
    /// The number of lanes.
    pub width: usize,
}

impl Shape {
    pub fn faces(&self) -> usize {
        self.dimension + 1
    }

    pub fn modes(&self) -> usize {
        tables::face_modes(self.dimension, self.order) * (self.order + self.dimension)
            / self.dimension
    }

    /// The number of fields that an element shows on each face.
    pub fn shown_fields(&self) -> usize {
        if self.upwind {
            self.velocities
        } else {
            2 * self.velocities
        }
    }

    /// The number of values that an element shows on each face, padded to whole vectors.
    pub fn slot_size(&self) -> usize {
        let values = self.shown_fields() * tables::face_modes(self.dimension, self.order);
        (values + self.width - 1) & !(self.width - 1)
    }

    /// The number of a block's slots. They go face after face, then lane after lane.
    pub fn block_slots(&self) -> usize {
        self.faces() * self.width
    }

    /// The number of coefficients that describe a face.
    pub fn face_coefficients(&self) -> usize {
        let count = self.velocities;
        self.dimension
            + 1
            + if self.upwind {
                count * (count + 1)
            } else {
                4 * count * count
            }
    }
}

/// For each face and lane, the slots in which the two sides' traces lie.
pub(crate) struct Slots {
    pub own: [[u32; MAX_WIDTH]; 4],
    pub other: [[u32; MAX_WIDTH]; 4],
}

/// What one application of the operator reads, and what it does with the result.
#[derive(Clone, Copy)]
pub(crate) struct Stage<T> {
    pub dt: T,
    /// Whether it acts on the state, and not on the last term.
    pub from_state: bool,
    /// The weights with which the last term and the new one join the state. Adding two at a time
    /// halves the traffic to the state.
    pub weights: Option<[T; 2]>,
}

/// A block's unknowns.
pub(crate) struct Registers<T> {
    /// u.
    pub state: Buffer<T>,
    /// (dt L)^j u, after stage j.
    pub term: Buffer<T>,
}

impl<T: Real> Registers<T> {
    /// Zeros for so many fields.
    pub fn at_rest(shape: &Shape, fields: usize) -> Self {
        let [state, term] = [(); 2].map(|()| Buffer::zeros(fields * shape.modes() * shape.width));
        Self { state, term }
    }
}
