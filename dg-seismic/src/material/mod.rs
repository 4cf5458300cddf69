//! Materials that vary with position: from numbers and grids to the physics of each region.

mod averaged;
pub(crate) mod constant_q;
pub(crate) mod grid;
pub(crate) mod guided;
pub(crate) mod jumps;
pub(crate) mod property;
pub(crate) mod regions;
pub(crate) mod rock;
pub(crate) mod speed;
