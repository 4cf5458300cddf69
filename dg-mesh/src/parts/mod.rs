//! A mesh in parts, one for each process.

mod blueprint;
mod part;

pub use blueprint::Blueprint;
pub use part::Part;
