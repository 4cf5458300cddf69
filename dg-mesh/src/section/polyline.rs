//! Curves as fine polylines.

use std::ops::Range;

use super::plane::{Point, angle, between, nearest};
use crate::vector::{distance, sub};

/// A function that is rough at every scale is sampled at about so many points.
const MOST_SAMPLES: usize = 100_000;

/// Points of a curve at these parameters, and between them until `is_fine(start, middle, end)` holds.
pub(super) fn sample(
    parameters: impl Iterator<Item = f64>,
    curve: impl Fn(f64) -> Point,
    is_fine: impl Fn(Point, Point, Point) -> bool,
) -> Vec<Point> {
    // Each point says whether the piece that ends at it is done.
    let mut points: Vec<_> = parameters.map(|t| (t, curve(t), false)).collect();
    for _ in 0..48 {
        let mut finer = vec![points[0]];
        for pair in points.windows(2) {
            let [(t0, start, _), (t1, end, mut done)] = [pair[0], pair[1]];
            if !done {
                let t = 0.5 * (t0 + t1);
                let middle = curve(t);
                done = t == t0 || t == t1 || is_fine(start, middle, end);
                finer.extend((!done).then_some((t, middle, false)));
            }
            finer.push((t1, end, done));
        }
        let finished = finer.len() == points.len() || finer.len() > MOST_SAMPLES;
        points = finer;
        if finished {
            break;
        }
    }
    points.into_iter().map(|(_, point, _)| point).collect()
}

/// The point between the ends that is farthest from their chord, and its distance.
pub(super) fn farthest(
    points: &[Point],
    among: Range<usize>,
    [a, b]: [Point; 2],
) -> Option<(usize, f64)> {
    let gaps = among.map(|i| (i, nearest(a, b, points[i]).1));
    gaps.max_by(|a, b| a.1.total_cmp(&b.1))
}

/// The points that Douglas and Peucker's method keeps, in order. `tolerance` takes a point's number.
pub(super) fn simplify(points: &[Point], tolerance: impl Fn(usize) -> f64) -> Vec<usize> {
    let (mut kept, mut ends) = (vec![0], vec![points.len() - 1]);
    while let Some(&end) = ends.last() {
        let start = kept[kept.len() - 1];
        match farthest(points, start + 1..end, [points[start], points[end]]) {
            Some((i, gap)) if gap > tolerance(i) => ends.push(i),
            _ => kept.extend(ends.pop()),
        }
    }
    kept
}

/// At least two points, measured by the length along them.
pub(super) struct Polyline {
    pub points: Vec<Point>,
    pub lengths: Vec<f64>,
}

impl Polyline {
    pub fn new(points: Vec<Point>) -> Self {
        let mut lengths = vec![0.0];
        for (i, pair) in points.windows(2).enumerate() {
            lengths.push(lengths[i] + distance(pair[0], pair[1]));
        }
        Self { points, lengths }
    }

    pub fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    pub fn at(&self, s: f64) -> Point {
        let i = self.lengths.partition_point(|&length| length <= s).max(1);
        match self.lengths.get(i) {
            Some(end) => {
                let t = (s - self.lengths[i - 1]) / (end - self.lengths[i - 1]);
                between(self.points[i - 1], self.points[i], t)
            }
            None => self.points[i - 1],
        }
    }

    /// The points strictly between two lengths, without the ends.
    pub fn within(&self, from: f64, to: f64) -> Range<usize> {
        let first = self.lengths.partition_point(|&s| s <= from).max(1);
        let end = self.lengths.partition_point(|&s| s < to);
        first..end.min(self.points.len() - 1).max(first)
    }

    /// The angle by which it turns left at a point that is not an end.
    pub fn turn(&self, i: usize) -> f64 {
        let p = &self.points;
        angle(sub(p[i], p[i - 1]), sub(p[i + 1], p[i]))
    }
}
