//! Makes a shape touch the curves that it all but touches, since the gap would set the time step.

use rstar::RTree;

use super::plane::{Point, Segment, angle, between, near, nearest, segment};
use crate::vector::{distance, dot, sub};

/// Curves that meet at a smaller angle than this, in radians, run along each other.
pub(super) const PARALLEL: f64 = 0.3;
/// Gaps up to this many times the reach are narrowed.
const EASED: f64 = 4.0;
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
        let count = outline.len() - 1;
        let reaches: Vec<f64> = outline[..count].iter().map(|&point| reach(point)).collect();
        let mut feet: Vec<_> = (0..count)
            .map(|i| self.foot(outline, i, reaches[i]))
            .collect();
        let mut crosses = vec![false; count];
        let start = feet.iter().position(Option::is_none).unwrap_or(0);
        let order: Vec<usize> = (start..count).chain(0..start).collect();
        for run in order.chunk_by(|&i, &j| feet[i].is_some() == feet[j].is_some()) {
            let [first, last] =
                [run[0], run[run.len() - 1]].map(|i| feet[i].map(|foot| sub(outline[i], foot)));
            if first
                .zip(last)
                .is_some_and(|(first, last)| dot(first, last) < 0.0)
                && run.len() < count
            {
                run.iter()
                    .for_each(|&i| crosses[i] = !is_corner(outline, i));
            }
        }
        (0..count)
            .filter(|&i| crosses[i])
            .for_each(|i| feet[i] = None);
        let moved = |i: usize| match feet[i % count] {
            Some(foot) => between(
                foot,
                outline[i],
                share_left(distance(foot, outline[i]), reaches[i % count]),
            ),
            None => outline[i],
        };
        let mut attached = Vec::new();
        for i in 0..count {
            attached.push(moved(i));
            let touch = [i, i + 1].map(|i| Some(moved(i)) == feet[i % count]);
            let along = touch == [true; 2] || is_corner(outline, i) || is_corner(outline, i + 1);
            attached.extend(self.passed([moved(i), moved(i + 1)], reaches[i], along));
        }
        attached.push(attached[0]);
        attached.dedup();
        attached
    }

    /// The point of the curves that draws a point of an outline to it.
    fn foot(&self, outline: &[Point], i: usize, reach: f64) -> Option<Point> {
        let (point, corner) = (outline[i], is_corner(outline, i));
        let reach = if corner { reach } else { EASED * reach };
        // Each has its distance, which is less for a corner so that corners meet.
        let mut feet = Vec::new();
        for other in near(&self.0, [point; 2], reach) {
            let ends = [other.geom().from, other.geom().to];
            let (t, gap) = nearest(ends[0], ends[1], point);
            if gap < reach && (corner || runs_along([point, outline[i + 1]], ends)) {
                feet.push((gap, between(ends[0], ends[1], t)));
            }
            for (end, _) in ends
                .into_iter()
                .zip(other.data)
                .filter(|end| corner && end.1)
            {
                feet.extend(Some((distance(point, end) - reach, end)).filter(|foot| foot.0 < 0.0));
            }
        }
        let nearest = feet.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, foot)| foot)
    }

    /// The corners that a segment passes, in order; and if it may run `along` a curve, that curve's other points too.
    fn passed(&self, [a, b]: [Point; 2], reach: f64, along: bool) -> impl Iterator<Item = Point> {
        let mut passed = Vec::new();
        for other in near(&self.0, [a, b], reach) {
            let ends = [other.geom().from, other.geom().to];
            for (end, corner) in ends.into_iter().zip(other.data) {
                let (t, gap) = nearest(a, b, end);
                if gap < reach
                    && 0.0 < t
                    && t < 1.0
                    && (corner || along && runs_along([a, b], ends))
                {
                    passed.push((t, end));
                }
            }
        }
        passed.sort_by(|a, b| a.0.total_cmp(&b.0));
        passed.into_iter().map(|(_, point)| point)
    }
}

/// The share of a gap that is left when gaps under `reach` are closed. None changes by more than `reach`.
///
/// Where two curves are tangent, this turns the parabola of their gap into a straight wedge, with no step.
pub(super) fn share_left(gap: f64, reach: f64) -> f64 {
    let root = (gap / reach).sqrt();
    match root {
        ..=1.0 => 0.0,
        ..2.0 => EASED * (root - 1.0) / (root * root),
        _ => 1.0,
    }
}

fn runs_along([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    angle(sub(b, a), sub(d, c)).sin().abs() < PARALLEL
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
