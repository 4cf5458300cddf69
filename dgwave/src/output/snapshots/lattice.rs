//! Interpolation between evenly spaced nodes of a triangle, which is far cheaper than the solver's basis.

use dg_core::MAX_ORDER;

pub(super) struct Lattice {
    order: usize,
    /// Barycentric coordinates.
    pub nodes: Vec<[f64; 4]>,
    indices: Vec<[usize; 3]>,
}

impl Lattice {
    pub fn new(order: usize) -> Self {
        let indices: Vec<_> = (0..=order)
            .flat_map(|i| (0..=order - i).map(move |j| [i, j, order - i - j]))
            .collect();
        let node = |&[i, j, k]: &[usize; 3]| [i, j, k, 0].map(|index| index as f64 / order as f64);
        Self {
            order,
            nodes: indices.iter().map(node).collect(),
            indices,
        }
    }

    /// The polynomial with these values at the nodes, at some points.
    pub fn interpolate(&self, values: &[f64], points: &[[f64; 4]]) -> Vec<f64> {
        let at = |point: &[f64; 4]| {
            // Each Lagrange polynomial is a product of one factor for each coordinate.
            let mut factors = [[1.0; 3]; MAX_ORDER + 1];
            for n in 1..=self.order {
                let (shift, share) = ((n - 1) as f64, (n as f64).recip());
                factors[n] = [0, 1, 2]
                    .map(|i| factors[n - 1][i] * (self.order as f64 * point[i] - shift) * share);
            }
            let term = |(&[i, j, k], value): (&[usize; 3], &f64)| {
                value * factors[i][0] * factors[j][1] * factors[k][2]
            };
            self.indices.iter().zip(values).map(term).sum()
        };
        points.iter().map(at).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn polynomials_of_the_order_come_back_exactly() {
        for order in 1..=MAX_ORDER {
            let polynomial = |p: &[f64; 4]| (0.3 + p[0] - 0.7 * p[1]).powi(order as i32) + p[2];
            let (lattice, point) = (Lattice::new(order), [0.23, 0.61, 0.16, 0.0]);
            let values: Vec<_> = lattice.nodes.iter().map(polynomial).collect();
            assert!((lattice.interpolate(&values, &[point])[0] - polynomial(&point)).abs() < 1e-13);
        }
    }
}
