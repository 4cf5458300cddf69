//! A wave system: its trait, its materials, fluxes and boundary conditions.

pub(crate) mod flux;
pub(crate) mod material;
pub(crate) mod medium;
pub(crate) mod plane_wave;
pub(crate) mod system;
pub(crate) mod variation;
