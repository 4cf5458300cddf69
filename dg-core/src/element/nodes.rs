//! Warburton's (2006) Warp & Blend interpolation nodes.

use super::quadrature::gauss_jacobi;

/// Warburton's blending parameters for orders 1 to 8, on triangles and on tetrahedra.
const BLEND: [[f64; 8]; 2] = [
    [0.0, 0.0, 1.4152, 0.1001, 0.2751, 0.9800, 1.0999, 1.2832],
    [0.0, 0.0, 0.0, 0.1002, 1.1332, 1.5608, 1.3413, 1.2577],
];

/// The equispaced lattice: barycentric coordinates times the order, in lexicographic order.
/// Each face's points then come in an order that depends only on the order of its vertices.
pub(super) fn lattice(dimension: usize, order: usize) -> Vec<[usize; 4]> {
    let mut points = Vec::new();
    for a in 0..=order {
        for b in 0..=order - a {
            let rest = order - a - b;
            let thirds = if dimension == 2 {
                rest..=rest
            } else {
                0..=rest
            };
            points.extend(thirds.map(|c| [a, b, c, rest - c]));
        }
    }
    points
}

/// The nodes in barycentric coordinates, in the order of the [`lattice`].
pub(super) fn warp_and_blend(dimension: usize, order: usize) -> Vec<[f64; 4]> {
    let interior = gauss_jacobi(order - 1, 1.0, 1.0);
    let warp = Warp {
        order,
        lobatto: interior.iter().map(|rule| rule.0).collect(),
        blend: BLEND[dimension - 2][order - 1],
    };
    let node = |index: [usize; 4]| {
        let point = index.map(|i| i as f64 / order as f64);
        let shift = match index.iter().rposition(|&i| i == 0) {
            Some(opposite) => warp.in_face(&point, opposite),
            None => warp.in_tetrahedron(&point),
        };
        std::array::from_fn(|k| point[k] + shift[k])
    };
    lattice(dimension, order).into_iter().map(node).collect()
}

struct Warp {
    order: usize,
    /// The interior Gauss-Lobatto points on [0, 1].
    lobatto: Vec<f64>,
    blend: f64,
}

impl Warp {
    /// The polynomial that moves equispaced points to Lobatto's, divided by x(1 − x).
    fn along_edge(&self, x: f64) -> f64 {
        let even = |i: usize| (i + 1) as f64 / self.order as f64;
        let term = |i: usize| {
            let others = (0..self.lobatto.len()).filter(|&j| j != i);
            let cardinal: f64 = others
                .map(|j| (x - even(j)) / (even(i) - even(j)))
                .product();
            cardinal * (self.lobatto[i] - even(i)) / (even(i) * (1.0 - even(i)))
        };
        (0..self.lobatto.len()).map(term).sum()
    }

    fn in_face(&self, point: &[f64; 4], opposite: usize) -> [f64; 4] {
        let mut shift = [0.0; 4];
        for turn in 0..3 {
            let [a, b, c] = [0, 1, 2].map(|k| (opposite + 1 + (turn + k) % 3) % 4);
            let along = self.along_edge((1.0 + point[b] - point[a]) / 2.0);
            let amount = point[a] * point[b] * along * (1.0 + (self.blend * point[c]).powi(2));
            shift[b] += amount;
            shift[a] -= amount;
        }
        shift
    }

    fn in_tetrahedron(&self, point: &[f64; 4]) -> [f64; 4] {
        let mut shift = [0.0; 4];
        for opposite in 0..4 {
            let height = point[opposite];
            let fade: f64 = (0..4)
                .filter(|&k| k != opposite)
                .map(|k| point[k] / (point[k] + height / 2.0))
                .product();
            let weight = fade * (1.0 + (self.blend * height).powi(2));
            for (sum, part) in shift.iter_mut().zip(self.in_face(point, opposite)) {
                *sum += weight * part;
            }
        }
        shift
    }
}
