//! All that is fixed for a model: its time steps, its blocks of elements, and their coefficients.

pub(crate) mod assemble;
pub(crate) mod blocks;
pub(crate) mod curved;
pub(crate) mod face_cache;
pub(crate) mod halo;
pub(crate) mod layout;
pub(crate) mod levels;
pub(crate) mod pml;
pub(crate) mod schedule;
pub(crate) mod step;
pub(crate) mod supergrid;
pub(crate) mod wadg;
pub(crate) mod window;
