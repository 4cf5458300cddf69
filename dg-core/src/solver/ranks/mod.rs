//! One solver spread over several processes, or *ranks*.
//!
//! Rank 0 plans as a single process does, and deals out whole blocks, so every block computes the
//! same numbers wherever it runs. The other ranks get only their blocks and the mesh under them. Rank 0
//! then tells them what to do next, behind the engine's usual face, while traces go straight between neighbours.

mod assignment;
mod communicator;
mod exchange;
mod follower;
mod leader;
mod pages;
mod partition;
mod protocol;

pub use communicator::Communicator;
pub(super) use exchange::{Exchange, Halo};
pub use follower::Follower;
pub use partition::{Partition, Share};
