//! Divides the curves into the edges of elements.

use std::collections::HashMap;

use rstar::RTree;

use super::arrangement::Curve;
use super::bend::{Bend, turning};
use super::corners::is_rough;
use super::geometry::Part;
use super::plane::{Point, Segment, near, nearest, segment};
use super::polyline::farthest;
use super::sizes::{Limit, Limits};
use crate::vector::distance;

/// The most that an edge turns, in radians: a little over 45 degrees, so that a circle can have eight.
const MOST_TURN: f64 = 0.82;
/// The shortest that edges are made for the sake of the fit, as shares of the size: on rough curves, and on others.
const FLOORS: [f64; 2] = [0.25, 1.0 / 64.0];
/// Curves closer than this share of the size get their vertices opposite each other, for flat elements between them.
const THIN: f64 = 0.55;

/// An edge on a curve.
pub(super) struct Edge {
    pub ends: [usize; 2],
    pub sides: [Part; 2],
    pub bend: Bend,
    pub curve: usize,
    /// How far along that curve its ends are.
    pub lengths: [f64; 2],
}

pub(super) struct Division<'a> {
    curves: &'a [Curve],
    /// Each has its curve's number, and its own in that curve.
    segments: RTree<Segment<[usize; 2]>>,
    wanted: &'a Limits,
    /// Where the curves need less than the wanted size.
    finer: Vec<Limit>,
    finer_tree: Limits,
    /// For each curve, the lengths at which it has vertices, in order.
    vertices: Vec<Vec<f64>>,
    degree: usize,
}

impl<'a> Division<'a> {
    /// Shortens the edges until they fit the curves to `tolerance` times the wanted size, or reach a floor.
    pub fn new(
        curves: &'a [Curve],
        wanted: &'a Limits,
        finer: Vec<Limit>,
        tolerance: f64,
        degree: usize,
    ) -> Self {
        let segments = curves.iter().enumerate().flat_map(|(c, curve)| {
            let pairs = curve.line.points.windows(2).enumerate();
            pairs.map(move |(i, pair)| segment(pair[0], pair[1], [c, i]))
        });
        let mut division = Self {
            curves,
            segments: RTree::bulk_load(segments.collect()),
            wanted,
            finer_tree: Limits::new(finer.clone()),
            finer,
            vertices: Vec::new(),
            degree,
        };
        let mut fixed: Vec<Vec<f64>> = curves
            .iter()
            .map(|curve| vec![0.0, curve.line.length()])
            .collect();
        for _ in 0..40 {
            division.distribute(&fixed);
            if !division.tighten(&mut fixed, tolerance) {
                break;
            }
        }
        division
    }

    pub fn size(&self, point: Point) -> f64 {
        self.finer_tree.under(point, self.wanted.at(point))
    }

    /// Spaces vertices evenly, as measured in sizes, between the fixed ones.
    fn distribute(&mut self, fixed: &[Vec<f64>]) {
        self.vertices = fixed.to_vec();
        for (c, lengths) in fixed.iter().enumerate() {
            lengths.iter().for_each(|&s| self.mirror(c, s));
        }
        for (c, Curve { line, .. }) in self.curves.iter().enumerate() {
            let mut added = Vec::new();
            for pair in self.vertices[c].windows(2) {
                // Lengths, and the number of sizes up to each.
                let mut table = vec![[pair[0], 0.0]];
                while let Some(&[s, count]) = table.last()
                    && s < pair[1]
                {
                    let next = (s + 0.25 * self.size(line.at(s)))
                        .max(s.next_up())
                        .min(pair[1]);
                    table.push([
                        next,
                        count + (next - s) / self.size(line.at(0.5 * (s + next))),
                    ]);
                }
                // Slightly long edges cost less than one more, which would shorten the step.
                let total = table[table.len() - 1][1];
                let edges = (total - (0.15 * total).min(0.4)).ceil();
                for count in (1..edges as usize).map(|i| total * i as f64 / edges) {
                    let i = table.partition_point(|row| row[1] < count);
                    let (a, b) = (table[i - 1], table[i]);
                    added.push(a[0] + (b[0] - a[0]) * (count - a[1]) / (b[1] - a[1]));
                }
            }
            self.vertices[c].extend(&added);
            self.vertices[c].sort_by(f64::total_cmp);
            added.into_iter().for_each(|s| self.mirror(c, s));
        }
    }

    /// Gives the curves close to a vertex one opposite it, and so on from those.
    fn mirror(&mut self, curve: usize, s: f64) {
        let (mut stack, mut reached) = (vec![(curve, s)], vec![curve]);
        while let Some((curve, s)) = stack.pop() {
            let point = self.curves[curve].line.at(s);
            let size = self.size(point);
            let mut feet: Vec<(usize, f64, f64)> = Vec::new();
            for other in near(&self.segments, [point; 2], THIN * size) {
                let [c, i] = other.data;
                if !reached.contains(&c) {
                    let (t, gap) = nearest(other.geom().from, other.geom().to, point);
                    let lengths = &self.curves[c].line.lengths;
                    feet.push((c, gap, lengths[i] + t * (lengths[i + 1] - lengths[i])));
                }
            }
            feet.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            feet.dedup_by_key(|foot| foot.0);
            for (c, gap, foot) in feet.into_iter().filter(|foot| foot.1 < THIN * size) {
                let vertices = &mut self.vertices[c];
                let i = vertices
                    .partition_point(|&s| s < foot)
                    .clamp(1, vertices.len() - 1);
                let room = (foot - vertices[i - 1]).min(vertices[i] - foot);
                if room > (2.0 * gap).clamp(1e-3 * size, 0.6 * size) {
                    vertices.insert(i, foot);
                    reached.push(c);
                    stack.push((c, foot));
                }
            }
        }
    }

    /// Gives each edge that fits badly a fixed vertex at its kink, or a smaller size. False if there is none.
    fn tighten(&mut self, fixed: &mut [Vec<f64>], tolerance: f64) -> bool {
        let mut changed = false;
        for (c, Curve { line, .. }) in self.curves.iter().enumerate() {
            for pair in self.vertices[c].windows(2) {
                let (from, to, middle) = (pair[0], pair[1], 0.5 * (pair[0] + pair[1]));
                if line.within(from, to).is_empty() {
                    continue;
                }
                let size = self.wanted.at(line.at(middle));
                let excess = turning(line, [from, to]) / MOST_TURN;
                if excess <= 1.0
                    && Bend::fit(line, [from, to], self.degree).misfit.0 <= tolerance * size
                {
                    continue;
                }
                let length = (to - from).min(self.size(line.at(middle)));
                let rough = is_rough(line, middle, size);
                let floor = (size * FLOORS[usize::from(!rough)]).min(line.length() / 8.0);
                let turns = line
                    .within(from, to)
                    .map(|i| (line.turn(i).abs(), line.lengths[i]));
                let (sharpest, kink) = turns
                    .clone()
                    .fold((0.0, from), |a, b| if b.0 > a.0 { b } else { a });
                let i = fixed[c].partition_point(|&s| s < kink).max(1);
                let room = (kink - fixed[c][i - 1]).min(fixed[c][i] - kink);
                if sharpest > 0.3 * turns.map(|turn| turn.0).sum::<f64>() && room > floor {
                    fixed[c].insert(i, kink);
                    changed = true;
                } else if length > 1.2 * floor {
                    let shorter = (length * excess.recip().clamp(0.6, 0.85)).max(floor);
                    // Only the middle, so that the rest may be longer if the curve is gentler there.
                    let [a, b] = [-0.25, 0.25].map(|share| line.at(middle + share * (to - from)));
                    self.finer.push(Limit::around(a, b, shorter));
                    changed = true;
                }
            }
        }
        self.finer_tree = Limits::new(self.finer.clone());
        changed
    }

    /// Cuts edges in two. With `at_kinks` the cut is at the point farthest from the chord, and straight edges stay whole.
    pub fn split<'e>(&mut self, edges: impl Iterator<Item = &'e Edge>, at_kinks: bool) {
        for &Edge {
            curve,
            lengths: [from, to],
            ..
        } in edges
        {
            let line = &self.curves[curve].line;
            let ends = [line.at(from), line.at(to)];
            let s = match farthest(&line.points, line.within(from, to), ends) {
                Some((i, _)) if at_kinks => line.lengths[i],
                None if at_kinks => continue,
                _ => 0.5 * (from + to),
            };
            let i = self.vertices[curve].partition_point(|&other| other <= from);
            // A mirrored vertex may have cut it already.
            if self.vertices[curve][i] == to {
                self.vertices[curve].insert(i, s);
                self.mirror(curve, s);
                self.finer.push(Limit::around(
                    ends[0],
                    ends[1],
                    0.7 * distance(ends[0], ends[1]),
                ));
            }
        }
        self.finer_tree = Limits::new(self.finer.clone());
    }

    /// The vertices, and the edges between them.
    pub fn edges(&self) -> (Vec<Point>, Vec<Edge>) {
        let (mut points, mut numbers, mut edges) = (Vec::new(), HashMap::new(), Vec::new());
        for (curve, Curve { line, sides }) in self.curves.iter().enumerate() {
            for pair in self.vertices[curve].windows(2) {
                let lengths = [pair[0], pair[1]];
                let ends = lengths.map(|s| {
                    let point = line.at(s).map(|x| x + 0.0);
                    *numbers.entry(point.map(f64::to_bits)).or_insert_with(|| {
                        points.push(point);
                        points.len() - 1
                    })
                });
                if ends[0] != ends[1] {
                    let bend = Bend::fit(line, lengths, self.degree);
                    edges.push(Edge {
                        ends,
                        sides: *sides,
                        bend,
                        curve,
                        lengths,
                    });
                }
            }
        }
        (points, edges)
    }
}
