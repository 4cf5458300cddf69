//! An array as it was read, and the limit on its size.

use crate::read::Reason;
use crate::read::error::Result;

/// The most samples in an array or a raster.
pub(in crate::read) const MAX_SAMPLES: u64 = 4_000_000_000;

/// Samples on a regular grid.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Array {
    /// The number of samples along each axis.
    pub shape: Vec<usize>,
    /// The samples, with the last index running fastest. Those from a binary file may be infinite or NaN.
    pub values: Vec<f32>,
    /// What became of the traces of a SEG-Y cube.
    pub trace_order: TraceOrder,
}

/// How the traces of a SEG-Y cube lie in an [`Array`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceOrder {
    /// As in the file, and no line numbers that were read say otherwise.
    Plain,
    /// By rising inline and crossline numbers, which is not the file's order.
    Sorted,
    /// As in the file, because the line numbers do not fit the shape that was given.
    Unsorted,
}

pub(super) fn sample_count(shape: &[usize]) -> Result<usize> {
    let count = shape
        .iter()
        .fold(1_u64, |count, &n| count.saturating_mul(n as u64));
    Reason::limit("samples in its shape", count, MAX_SAMPLES)?;
    if count == 0 {
        return Err(Reason::invalid(
            format!("the shape {shape:?} has no samples"),
            "give each axis one or more",
        )
        .into());
    }
    Ok(count as usize)
}
