//! Curved elements: their geometry, and how a straight mesh gets it.
//!
//! The displacement of an element is a sum over its edges, its faces and its inside. Each term vanishes on every
//! face that does not hold its entity, and elements that share the entity share the term, so the mesh has no gaps.

mod blend;
mod entities;
mod fit;
mod gauss;
mod geometry;
mod inverse;
mod mend;
mod nodes;
mod surfaces;

pub(crate) use nodes::Node;
