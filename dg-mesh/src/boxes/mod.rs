//! Meshes of a layered box.
//!
//! The box is a stack of horizontal *sheets* of vertices, which follow the surfaces, with a *band* of
//! elements between each two. [`strata`] surveys the surfaces, [`planner`] chooses the sheets and how to fill
//! each band, and [`layout`] numbers the vertices. Any line of cells can then be generated on its own.

mod assemble;
mod axis;
mod band;
mod bins;
mod column;
mod description;
mod fill;
pub(crate) mod generator;
mod layout;
mod part;
mod plan;
mod planner;
mod sheet;
pub mod side;
mod strata;
mod transition;

pub use description::BoxMesh;
