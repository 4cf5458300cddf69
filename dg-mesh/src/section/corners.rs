//! The real corners of curves, as opposed to those of their sampling or their noise.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use super::arrangement::Curve;
use super::plane::{Point, angle};
use super::polyline::{Polyline, farthest, simplify};
use super::sizes::{Limit, Limits};
use crate::vector::sub;

/// The least turn of a corner, in radians. Gentler ones get a vertex only if the fit needs it.
const CORNER: f64 = 0.4;
/// A corner is noise if more than so many others, nearly as sharp, are within half a size.
const CROWD: usize = 8;
/// The field is taken as singular where a part's angle exceeds a straight one by this much.
const SINGULAR: f64 = PI / 6.0;

/// The curves, cut at their corners. A closed curve with none is cut in two.
pub(super) fn cut_at_corners(curves: Vec<Curve>, wanted: &Limits, tolerance: f64) -> Vec<Curve> {
    let mut pieces = Vec::new();
    for Curve { line, sides } in curves {
        let points = &line.points;
        let mut cuts = corners(&line, wanted, tolerance);
        if cuts.is_empty() && points[0] == points[points.len() - 1] {
            cuts.extend(farthest(points, 1..points.len() - 1, [points[0]; 2]).map(|(i, _)| i));
        }
        let mut from = 0;
        for to in cuts.into_iter().chain([points.len() - 1]) {
            pieces.push(Curve {
                line: Polyline::new(points[from..=to].to_vec()),
                sides,
            });
            from = to;
        }
    }
    pieces
}

fn corners(line: &Polyline, wanted: &Limits, tolerance: f64) -> Vec<usize> {
    let size = |i: usize| wanted.at(line.points[i]).min(0.25 * line.length());
    let kept = simplify(&line.points, |i| 0.5 * tolerance * size(i));
    let simple = Polyline::new(kept.iter().map(|&i| line.points[i]).collect());
    let is_open = line.points[0] != line.points[line.points.len() - 1];
    let is_corner = |&k: &usize| {
        let along = line.lengths[kept[k]];
        if is_open && along.min(line.length() - along) < 4.0 * tolerance * size(kept[k]) {
            return false;
        }
        let (turn, s, reach) = (simple.turn(k).abs(), simple.lengths[k], 0.5 * size(kept[k]));
        let mut rivals = simple
            .within(s - reach, s + reach)
            .filter(|&j| simple.turn(j).abs() > 0.3 * turn);
        turn > CORNER && line.turn(kept[k]).abs() > 0.5 * CORNER && rivals.nth(CROWD).is_none()
    };
    (1..kept.len() - 1)
        .filter(is_corner)
        .map(|k| kept[k])
        .collect()
}

/// Whether a curve bends back and forth many times near the length `s`, so that shorter edges would gain little.
pub(super) fn is_rough(line: &Polyline, s: f64, size: f64) -> bool {
    let turns: Vec<f64> = line
        .within(s - 0.5 * size, s + 0.5 * size)
        .map(|i| line.turn(i))
        .collect();
    let sharpest = turns.iter().fold(0.0, |most, turn| turn.abs().max(most));
    let marked: Vec<_> = turns
        .iter()
        .filter(|turn| turn.abs() > 0.1 * sharpest)
        .collect();
    marked
        .windows(2)
        .filter(|pair| pair[0] * pair[1] < 0.0)
        .count()
        >= 5
}

/// Finer sizes at the ends of curves where the field is singular.
pub(super) fn singular(curves: &[Curve], wanted: &Limits, halvings: u32) -> Vec<Limit> {
    if halvings == 0 {
        return Vec::new();
    }
    // At each end: the direction of each curve from it, whether solid lies anticlockwise of that, and the curve's length.
    let mut ends: BTreeMap<[u64; 2], (Point, Vec<_>)> = BTreeMap::new();
    for Curve { line, sides } in curves {
        for (s, inward, left) in [(0.0, 1.0, sides[0]), (line.length(), -1.0, sides[1])] {
            let point = line.at(s);
            let arm = (0.25 * line.length()).min(0.05 * wanted.at(point));
            let direction = angle([1.0, 0.0], sub(line.at(s + inward * arm), point));
            let entry = ends
                .entry(point.map(f64::to_bits))
                .or_insert((point, Vec::new()));
            entry
                .1
                .push((direction, left.region().is_some(), line.length()));
        }
    }
    let mut limits = Vec::new();
    for (point, mut arms) in ends.into_values() {
        arms.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_singular = |i: usize| {
            let opening = (arms[(i + 1) % arms.len()].0 - arms[i].0).rem_euclid(TAU);
            if arms[i].1 {
                opening > PI + SINGULAR
            } else {
                opening < PI - SINGULAR
            }
        };
        if (0..arms.len()).any(is_singular) {
            let size = wanted.at(point) / f64::from(1 << halvings);
            let shortest = arms.iter().map(|arm| arm.2).fold(size, f64::min);
            limits.push(Limit::around(point, point, shortest.max(0.25 * size)));
        }
    }
    limits
}
