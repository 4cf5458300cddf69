//! From a model's shape to its elements: their size, the absorbing layer around them, and checks of both.

pub(crate) mod absorbing;
pub(crate) mod domain;
mod grid_checks;
pub(crate) mod layered_box;
pub(crate) mod layers;
mod local;
pub(crate) mod meshed;
pub(crate) mod resolution;
pub(crate) mod shapes;
mod sizing;
