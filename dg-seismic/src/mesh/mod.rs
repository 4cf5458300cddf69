//! From a model's shape to its elements: their size, the absorbing layer around them, and checks of both.

pub(crate) mod absorbing;
mod box_mesh;
mod demand;
pub(crate) mod domain;
mod grid_checks;
mod lattice;
pub(crate) mod layered_box;
pub(crate) mod layers;
mod local;
pub(crate) mod meshed;
pub(crate) mod near_field;
mod residual;
pub(crate) mod resolution;
mod section;
pub(crate) mod shapes;
mod sizing;
mod strata;
mod warnings;
