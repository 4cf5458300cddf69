//! File formats for dgwave, as plain data.

pub mod read;

pub mod checkpoint;
pub mod picture;
pub mod write;
