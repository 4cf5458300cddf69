//! Gauss rules on a simplex, as products of one-dimensional rules in collapsed coordinates.

use crate::Matrix;

/// A rule for the mean of a function over a simplex.
#[derive(Clone, Debug, PartialEq)]
pub struct Quadrature {
    points: Vec<[f64; 4]>,
    weights: Vec<f64>,
}

impl Quadrature {
    /// A rule that is exact for polynomials up to `degree`, in one to three dimensions.
    pub fn new(dimension: usize, degree: usize) -> Self {
        let mut rule = Self {
            points: vec![[1.0, 0.0, 0.0, 0.0]],
            weights: vec![1.0],
        };
        for k in 1..=dimension {
            let (mut points, mut weights) = (Vec::new(), Vec::new());
            for (height, weight) in gauss_jacobi(degree / 2 + 1, (k - 1) as f64, 0.0) {
                for (base, base_weight) in rule.points.iter().zip(&rule.weights) {
                    let mut point = base.map(|x| x * (1.0 - height));
                    point[k] = height;
                    points.push(point);
                    weights.push(weight * base_weight);
                }
            }
            rule = Self { points, weights };
        }
        rule
    }

    /// The points, in barycentric coordinates.
    pub fn points(&self) -> &[[f64; 4]] {
        &self.points
    }

    /// The weights, which are positive and sum to one.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }
}

/// Points on [0, 1] and weights that sum to one, for the weight function (1 − x)^a x^b,
/// by the eigenvalue method of Golub and Welsch.
pub(crate) fn gauss_jacobi(count: usize, a: f64, b: f64) -> Vec<(f64, f64)> {
    let recurrence = Matrix::from_fn(count, count, |i, j| {
        let n = i.max(j) as f64;
        let c = 2.0 * n + a + b;
        match i.abs_diff(j) {
            0 if i == 0 => (b - a) / (c + 2.0),
            0 => (b * b - a * a) / (c * (c + 2.0)),
            1 => 2.0 / c * (n * (n + a) * (n + b) * (n + a + b) / (c * c - 1.0)).sqrt(),
            _ => 0.0,
        }
    });
    let (values, vectors) = recurrence.symmetric_eigen();
    (0..count)
        .map(|i| ((values[i] + 1.0) / 2.0, vectors[(0, i)].powi(2)))
        .collect()
}
