//! The tuned operator: what happens to one block of elements, one in each vector lane.
//!
//! A block's fields are stored field after field, then mode after mode, then lane after lane.

mod buffer;
mod exchange;
mod fields;
mod lanes;
mod mixing;
mod modal;
mod pml;
mod pointwise;
mod prefetch;
mod stage;
mod supergrid;
mod tables;
mod varying;

pub(crate) use buffer::Buffer;
pub use lanes::{InstructionSet, Precision};
pub(crate) use lanes::{Lanes, MAX_WIDTH, Real, Task};
pub(crate) use mixing::Mixing;
pub(crate) use pml::{Addition, PmlBlock, PmlScalars};
pub(crate) use pointwise::{PointwiseFactory, factory};
pub(crate) use prefetch::Prefetch;
pub(crate) use supergrid::SupergridBlock;
use tables::Tables;
pub(crate) use varying::{Coefficients, Collapsed, Gathered, Varying};

use crate::reference::Basis;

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

/// The coefficients and unknowns of one element for each lane.
pub(crate) struct Block<T> {
    pub fields: usize,
    pub faces: Buffer<T>,
    /// −R and S.
    pub loss: Option<Mixing<T>>,
    /// ρ⁻¹ and Q_s. Where they vary, it also reads the fields that `varying` appends to the drive.
    pub response: Mixing<T>,
    pub varying: Option<Box<Varying<T>>>,
    /// In a PML, its fields follow the others in the state and the term.
    pub pml: Option<Box<PmlBlock<T>>>,
    pub supergrid: Option<SupergridBlock<T>>,
    /// u.
    pub state: Buffer<T>,
    /// (dt L)^j u, after stage j.
    pub term: Buffer<T>,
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

/// The routines for one physics, order and instruction set.
pub(crate) trait Kernel<T>: Send + Sync {
    /// Computes the next term.
    fn advance(
        &self,
        block: &mut Block<T>,
        stage: &Stage<T>,
        slots: &Slots,
        traces: &[T],
        ahead: &mut Prefetch,
    );

    /// Writes the traces of the state, or of the term, to the block's slots.
    fn publish(&self, block: &Block<T>, from_state: bool, slots: &mut [T], ahead: &mut Prefetch);

    /// In each lane, the sum over modes of the product of two fields.
    fn products(&self, a: &[T], b: &[T], out: &mut [T]);

    /// In each lane, the product of the state with its image under the inverse response, if the material varies.
    fn adjusted_norms(&self, block: &Block<T>) -> Option<[f64; MAX_WIDTH]>;
}

/// The kernel for `lanes`, given what a [`PointwiseFactory`] made for the same vectors.
pub(crate) fn new<L: Lanes>(
    lanes: L,
    shape: Shape,
    physics: Box<dyn std::any::Any>,
) -> Box<dyn Kernel<L::T>> {
    let physics = *physics
        .downcast()
        .expect("both were made for one instruction set and precision");
    let tables = Tables::new(&Basis::new(shape.dimension, shape.order));
    Box::new(stage::Vectorized {
        lanes,
        shape,
        tables,
        physics,
    })
}
