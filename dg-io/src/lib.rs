//! File formats for dgwave, as plain data.

pub mod read;

pub mod checkpoint;
#[cfg(feature = "picture")]
pub mod picture;
pub mod write;
