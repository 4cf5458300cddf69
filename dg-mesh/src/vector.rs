//! Arithmetic on points.

use std::array::from_fn;

pub(crate) fn sub<const D: usize>(a: [f64; D], b: [f64; D]) -> [f64; D] {
    from_fn(|i| a[i] - b[i])
}

pub(crate) fn dot<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    (0..D).map(|i| a[i] * b[i]).sum()
}

pub(crate) fn norm<const D: usize>(a: [f64; D]) -> f64 {
    dot(a, a).sqrt()
}

pub(crate) fn distance<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    norm(sub(a, b))
}

/// The least and greatest coordinates.
pub(crate) fn bounds<const D: usize>(
    points: impl IntoIterator<Item = [f64; D]>,
) -> ([f64; D], [f64; D]) {
    let empty = ([f64::INFINITY; D], [f64::NEG_INFINITY; D]);
    points.into_iter().fold(empty, |(min, max), p| {
        (from_fn(|i| min[i].min(p[i])), from_fn(|i| max[i].max(p[i])))
    })
}

/// The first of the axes along which a box is longest.
pub(crate) fn longest_axis<const D: usize>((min, max): ([f64; D], [f64; D])) -> usize {
    (1..D).fold(0, |best, i| {
        if max[i] - min[i] > max[best] - min[best] {
            i
        } else {
            best
        }
    })
}

/// The unit vector along an axis.
pub(crate) fn unit<const D: usize>(axis: usize) -> [f64; D] {
    from_fn(|i| f64::from(i == axis))
}

pub(crate) fn determinant<const D: usize>(m: [[f64; D]; D]) -> f64 {
    if D == 2 {
        return m[0][0] * m[1][1] - m[0][1] * m[1][0];
    }
    let minor = |j: usize, k: usize| m[1][j] * m[D - 1][k] - m[1][k] * m[D - 1][j];
    (0..D)
        .map(|i| m[0][i] * minor((i + 1) % D, (i + 2) % D))
        .sum()
}

/// By Cramer's rule; not finite if the matrix, given by its rows, is singular.
pub(crate) fn solve<const D: usize>(matrix: [[f64; D]; D], right: [f64; D]) -> [f64; D] {
    let scale = 1.0 / determinant(matrix);
    let replaced = |k| from_fn(|i| from_fn(|j| if j == k { right[i] } else { matrix[i][j] }));
    from_fn(|k| scale * determinant::<D>(replaced(k)))
}
