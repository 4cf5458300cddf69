//! The routines that a stage is made of, behind one seam.

use super::block::Block;
use super::lanes::MAX_WIDTH;
use super::prefetch::Prefetch;
use super::shape::{Registers, Slots, Stage};

/// The routines for one physics, order and instruction set.
pub(crate) trait Kernel<T>: Send + Sync {
    /// Computes the next term.
    fn advance(
        &self,
        block: &Block<T>,
        registers: &mut Registers<T>,
        stage: &Stage<T>,
        slots: &Slots,
        traces: &[T],
        ahead: &mut Prefetch,
    );

    /// Writes the traces of the state, or of the term, to the block's slots.
    fn publish(&self, block: &Block<T>, fields: &[T], slots: &mut [T], ahead: &mut Prefetch);

    /// In each lane, the sum over modes of the product of two fields.
    fn products(&self, a: &[T], b: &[T], out: &mut [T]);

    /// In each lane, the product of the state with its image under the inverse inverse mass matrix, if the material varies.
    fn adjusted_norms(&self, block: &Block<T>, state: &[T]) -> Option<[f64; MAX_WIDTH]>;
}
