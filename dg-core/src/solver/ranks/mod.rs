//! One solver spread over several processes, or *ranks*.
//!
//! A run is *planned* by rank 0 alone if it has the whole mesh, or by all ranks on their parts of a box. Either way the
//! blocks are those of a single process, so each computes the same numbers wherever it runs. They are dealt out by
//! cost, with the mesh under them. Rank 0 then tells the others what to do next, behind the engine's usual face,
//! while traces go straight between neighbours.

mod blocks;
mod dealing;
mod exchange;
mod follower;
mod ground;
mod leader;
mod pages;
mod partition;
mod protocol;
mod runner;

pub(super) use exchange::{Exchange, Halo};
pub use follower::Follower;
pub(super) use ground::Ground;
pub use partition::{Partition, Share};
