//! Makes a shape touch the curves that it all but touches, since the gap would set the time step.

use rstar::RTree;

use super::plane::{Point, Segment, angle, between, near, nearest, segment};
use crate::vector::sub;

/// Curves that meet at a smaller angle than this, in radians, run along each other.
const PARALLEL: f64 = 0.1;
/// A polyline that turns by more than this has a corner.
const CORNER: f64 = 0.35;

/// The segments of the curves so far. Each says whether its ends are corners.
#[derive(Default)]
pub(super) struct Contacts(RTree<Segment<[bool; 2]>>);

impl Contacts {
    pub fn add(&mut self, curve: &[Point]) {
        for (i, pair) in curve.windows(2).enumerate() {
            self.0.insert(segment(
                pair[0],
                pair[1],
                [i, i + 1].map(|i| is_corner(curve, i)),
            ));
        }
    }

    /// A closed outline, moved onto the curves that are within `reach` of it and do not simply cross it.
    pub fn attach(&self, outline: &[Point], reach: impl Fn(Point) -> f64) -> Vec<Point> {
        let runs_along = |a: Point, b: Point, other: &Segment<_>| {
            angle(sub(b, a), sub(other.geom().to, other.geom().from))
                .sin()
                .abs()
                < PARALLEL
        };
        let mut attached = Vec::new();
        for (i, pair) in outline.windows(2).enumerate() {
            let (a, b, reach) = (pair[0], pair[1], reach(pair[0]));
            // Each is the distance, with corners first, or the place along this segment; and a point.
            let (mut targets, mut passed) = (Vec::new(), Vec::new());
            for other in near(&self.0, [a, b], reach) {
                let ends = [other.geom().from, other.geom().to];
                let (t, gap) = nearest(ends[0], ends[1], a);
                if gap < reach && (is_corner(outline, i) || runs_along(a, b, other)) {
                    targets.push((gap, between(ends[0], ends[1], t)));
                }
                for (end, corner) in ends.into_iter().zip(other.data) {
                    let (t, gap) = nearest(a, b, end);
                    if gap < reach && corner && t == 0.0 && is_corner(outline, i) {
                        targets.push((gap - reach, end));
                    } else if gap < reach
                        && 0.0 < t
                        && t < 1.0
                        && (corner || runs_along(a, b, other))
                    {
                        passed.push((t, end));
                    }
                }
            }
            let target = targets.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
            attached.push(target.map_or(a, |(_, point)| point));
            passed.sort_by(|a, b| a.0.total_cmp(&b.0));
            attached.extend(passed.into_iter().map(|(_, point)| point));
        }
        attached.push(attached[0]);
        attached.dedup();
        attached
    }
}

fn is_corner(curve: &[Point], i: usize) -> bool {
    let last = curve.len() - 1;
    let (before, after) = match i == 0 || i == last {
        true if curve[0] != curve[last] => return true,
        true => (last - 1, 1),
        false => (i - 1, i + 1),
    };
    angle(sub(curve[i], curve[before]), sub(curve[after], curve[i])).abs() > CORNER
}
