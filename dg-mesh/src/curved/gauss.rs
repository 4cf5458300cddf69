//! Gauss quadrature on a simplex.

use std::array::from_fn;
use std::f64::consts::PI;

/// Barycentric points, and weights that sum to one, with `count` points along each collapsed coordinate.
/// The rule is exact up to degree `2 count + 1 − corners`.
pub(super) fn rule(corners: usize, count: usize) -> Vec<([f64; 4], f64)> {
    let line: Vec<_> = (0..count).map(|i| legendre_point(count, i)).collect();
    let mut rule = vec![([1.0, 0.0, 0.0, 0.0], 1.0)];
    for corner in 1..corners {
        let extend = |(base, weight): ([f64; 4], f64)| {
            line.iter().map(move |&(t, w)| {
                let point = from_fn(|i| if i == corner { 1.0 - t } else { t * base[i] });
                (
                    point,
                    weight * w * corner as f64 * t.powi(corner as i32 - 1),
                )
            })
        };
        rule = rule.into_iter().flat_map(extend).collect();
    }
    rule
}

/// Point `i` of `count` on the unit interval, and its weight.
fn legendre_point(count: usize, i: usize) -> (f64, f64) {
    let n = count as f64;
    let (mut x, mut slope) = ((PI * (i as f64 + 0.75) / (n + 0.5)).cos(), 1.0);
    for _ in 0..6 {
        let (mut before, mut value) = (1.0, x);
        for k in (1..count).map(|k| k as f64) {
            (before, value) = (
                value,
                ((2.0 * k + 1.0) * x * value - k * before) / (k + 1.0),
            );
        }
        slope = n * (before - x * value) / (1.0 - x * x);
        x -= value / slope;
    }
    (0.5 * (1.0 + x), 1.0 / ((1.0 - x * x) * slope * slope))
}
