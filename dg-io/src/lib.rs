//! File formats for dgwave, as plain data.

pub mod read;
