//! The polynomial that stands for a curve along one edge.

use super::plane::{Point, angle, beside, cross};
use super::polyline::Polyline;
use crate::vector::{bounds, distance, dot, sub};

/// The curve is averaged at so many places along the chord.
const SAMPLES: usize = 96;

/// The height of a curve to the left of its chord, as a share of the chord's length.
#[derive(Clone, Default)]
pub(super) struct Bend {
    /// Of the [`bubbles`]; none if the edge is straight.
    coefficients: Vec<f64>,
    /// How far the true curve gets from the polynomial, and where.
    pub misfit: (f64, Point),
}

impl Bend {
    /// The least-squares fit to a curve between two lengths.
    pub fn fit(line: &Polyline, [from, to]: [f64; 2], degree: usize) -> Self {
        let (a, b, inner) = (
            line.at(from),
            line.at(to),
            &line.points[line.within(from, to)],
        );
        let (chord, length) = (sub(b, a), distance(a, b));
        if inner.is_empty() || length == 0.0 {
            return Self::default();
        }
        let local = |&p: &Point| {
            [dot(chord, sub(p, a)), cross(chord, sub(p, a))].map(|x| x / (length * length))
        };
        let graph: Vec<Point> = [[0.0; 2]]
            .into_iter()
            .chain(inner.iter().map(local))
            .chain([[1.0, 0.0]])
            .collect();
        let (mut sums, mut next) = (vec![[0.0; 2]; degree - 1], 1);
        let mut samples = Vec::with_capacity(SAMPLES);
        for t in (0..SAMPLES).map(|i| (i as f64 + 0.5) / SAMPLES as f64) {
            while graph[next][0] < t {
                next += 1;
            }
            let (p, q) = (graph[next - 1], graph[next]);
            let height = p[1] + (q[1] - p[1]) * (t - p[0]) / (q[0] - p[0]);
            samples.push([t, height]);
            for (sum, value) in sums.iter_mut().zip(bubbles(t)) {
                *sum = [sum[0] + value * height, sum[1] + value * value];
            }
        }
        let mut bend = Self::default();
        if graph.iter().any(|p| p[1].abs() > 1e-7) {
            bend.coefficients = sums.iter().map(|[along, norm]| along / norm).collect();
        }
        for [t, height] in graph.into_iter().chain(samples) {
            let within = t.clamp(0.0, 1.0);
            let gap = length * distance([t, height], [within, bend.height(within)]);
            if gap > bend.misfit.0 {
                bend.misfit = (gap, beside(a, b, t, height));
            }
        }
        bend
    }

    pub fn is_straight(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn height(&self, t: f64) -> f64 {
        self.coefficients
            .iter()
            .zip(bubbles(t))
            .map(|(c, value)| c * value)
            .sum()
    }
}

/// Orthogonal polynomials of degree 2, 3, ... that vanish at 0 and 1: Gegenbauer's of order 5/2, times 1 − x².
fn bubbles(t: f64) -> impl Iterator<Item = f64> {
    let x = 2.0 * t - 1.0;
    (1..).scan((0.0, 1.0 - x * x), move |(before, value), n| {
        let n = f64::from(n);
        (*before, *value) = (
            *value,
            ((2.0 * n + 3.0) * x * *value - (n + 3.0) * *before) / n,
        );
        Some(*before)
    })
}

/// The angle through which a curve turns between two lengths, judged from four chords so as to pass over noise.
pub(super) fn turning(line: &Polyline, [from, to]: [f64; 2]) -> f64 {
    let at = |i: u8| line.at(from + (to - from) * f64::from(i) / 4.0);
    let ([least], [most]) =
        bounds((0..4).map(|i| [angle(sub(at(4), at(0)), sub(at(i + 1), at(i)))]));
    (most - least) * 4.0 / 3.0
}
