//! The tuned operator: what happens to one block of elements, one in each vector lane.
//!
//! A block's fields are stored field after field, then mode after mode, then lane after lane.

pub(crate) mod block;
pub(crate) mod buffer;
pub(crate) mod curved;
pub(crate) mod exchange;
pub(crate) mod fields;
pub(crate) mod lanes;
pub(crate) mod mixing;
pub(crate) mod modal;
pub(crate) mod pml;
pub(crate) mod pointwise;
pub(crate) mod prefetch;
pub(crate) mod routines;
pub(crate) mod scratch;
pub(crate) mod shape;
pub(crate) mod stage;
pub(crate) mod supergrid;
pub(crate) mod tables;
pub(crate) mod wadg;
