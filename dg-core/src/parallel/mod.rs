//! One solver spread over several processes, or *ranks*.
//!
//! A run is *planned* by rank 0 alone if it has the whole mesh, or by all ranks on their parts of a box. Either way the
//! blocks are those of a single process, so each computes the same numbers wherever it runs. They are dealt out by
//! cost, with the mesh under them. Rank 0 then tells the others what to do next, behind the engine's usual face,
//! while traces go straight between neighbours.

pub(crate) mod blocks;
pub(crate) mod distribute;
pub(crate) mod local_rank;
pub(crate) mod pages;
pub(crate) mod partition;
pub(crate) mod protocol;
pub(crate) mod root;
pub(crate) mod worker;
