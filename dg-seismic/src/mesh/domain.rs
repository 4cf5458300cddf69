//! A model's shape.

use dg_mesh::Mesh;

use super::layered_box::LayeredBox;
use crate::tags::Outline;

#[doc(hidden)]
pub enum Domain<const D: usize> {
    /// Its elements are made to suit the waves, and an absorbing layer is added outside it.
    Box(LayeredBox<D>),
    /// A mesh as given, whose outer part becomes the absorbing layer.
    Mesh(Box<Mesh<D>>, Outline<D>),
}

impl<const D: usize> Domain<D> {
    pub fn outline(&self) -> Outline<D> {
        match self {
            Self::Box(layered) => layered.outline(),
            Self::Mesh(_, outline) => outline.clone(),
        }
    }
}
