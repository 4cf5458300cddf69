//! What pictures and VTU files of a snapshot have in common.

use dg_core::{Field, Matrix};

pub(super) fn numbered(stem: &str, snapshot: usize, extension: &str) -> String {
    format!("snapshots/{stem}_{:04}.{extension}", snapshot + 1)
}

/// A weighted sum of fields at one point, from the values of all fields at some points.
pub(super) fn sum_of_fields<const D: usize>(
    values: &Matrix,
    point: usize,
    terms: &[(Field, f64)],
) -> f64 {
    terms
        .iter()
        .map(|&(field, weight)| weight * values[(field.index(D), point)])
        .sum()
}
