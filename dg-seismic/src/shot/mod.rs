//! What differs from shot to shot: sources and receivers, their places in the mesh, and the traces.

pub(crate) mod component;
pub(crate) mod fibre;
mod near_receivers;
pub(crate) mod placing;
pub(crate) mod planning;
mod probing;
pub(crate) mod recording;
mod refining;
pub(crate) mod sampling;
pub(crate) mod source;
mod timing;
mod traces;
