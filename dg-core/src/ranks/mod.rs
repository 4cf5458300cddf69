//! Messages between ranks, and the sums that they agree on. One process is the case of one rank.

pub(crate) mod communicator;
pub(crate) mod mesh_part;
pub(crate) mod world;
