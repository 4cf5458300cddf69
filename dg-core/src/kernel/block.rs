//! The coefficients of a block, which no run changes.

use super::buffer::Buffer;
use super::curved::CurvedBlock;
use super::mixing::Mixing;
use super::pml::PmlBlock;
use super::supergrid::SupergridBlock;
use super::wadg::product::Wadg;

/// The coefficients of one element for each lane.
pub(crate) struct Block<T> {
    pub fields: usize,
    pub faces: Buffer<T>,
    /// −R and S.
    pub loss: Option<Mixing<T>>,
    /// ρ⁻¹ and Q_s. Where they vary, it also reads the fields that `varying` appends to the right-hand side.
    pub inverse_mass: Mixing<T>,
    pub wadg: Option<Box<Wadg<T>>>,
    pub curved: Option<Box<CurvedBlock<T>>>,
    /// In a PML, its fields follow the others in the state and the term.
    pub pml: Option<Box<PmlBlock<T>>>,
    pub supergrid: Option<SupergridBlock<T>>,
}
