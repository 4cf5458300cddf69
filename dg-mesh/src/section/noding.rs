//! Cuts polylines where they cross or touch, so that segments meet only at their ends.

use std::collections::HashMap;

use rstar::RTree;

use super::plane::{Point, between, crossing, near, nearest, segment};
use crate::vector::distance;

/// Cutting moves a segment slightly, which can make it meet others.
const ROUNDS: usize = 8;

/// Points, and the segments between them, for the curves in a box. Points within `resolution` become one.
pub(super) fn node(
    curves: &[Vec<Point>],
    walls: (Point, Point),
    resolution: f64,
) -> (Vec<Point>, Vec<[usize; 2]>) {
    let mut nodes = Nodes {
        points: Vec::new(),
        cells: HashMap::new(),
        walls,
        resolution,
    };
    let mut segments = Vec::new();
    for pair in curves.iter().flat_map(|curve| curve.windows(2)) {
        segments.extend(
            nodes
                .clip(pair[0], pair[1])
                .map(|ends| ends.map(|p| nodes.add(p))),
        );
    }
    for round in 0..=ROUNDS {
        segments.retain(|[a, b]| a != b);
        segments.iter_mut().for_each(|ends| ends.sort_unstable());
        segments.sort_unstable();
        segments.dedup();
        if round == ROUNDS {
            break;
        }
        let finer = nodes.cut(&segments);
        if finer.len() == segments.len() {
            break;
        }
        segments = finer;
    }
    (nodes.points, segments)
}

struct Nodes {
    points: Vec<Point>,
    cells: HashMap<[i64; 2], Vec<usize>>,
    walls: (Point, Point),
    resolution: f64,
}

impl Nodes {
    /// The part of a segment that is in the box.
    fn clip(&self, a: Point, b: Point) -> Option<[Point; 2]> {
        let mut ends = [a, b];
        for i in 0..2 {
            for (wall, sign) in [(self.walls.0[i], -1.0), (self.walls.1[i], 1.0)] {
                let [a, b] = ends;
                let beyond = ends.map(|p| sign * (p[i] - wall) > 0.0);
                if beyond == [true; 2] {
                    return None;
                }
                if let Some(end) = beyond.iter().position(|&beyond| beyond) {
                    ends[end] = between(a, b, (wall - a[i]) / (b[i] - a[i]));
                    ends[end][i] = wall;
                }
            }
        }
        Some(ends)
    }

    fn add(&mut self, mut point: Point) -> usize {
        let (min, max) = self.walls;
        for i in 0..2 {
            // The walls must stay exactly straight.
            let wall = [min[i], max[i]]
                .into_iter()
                .find(|wall| (point[i] - wall).abs() < 2.0 * self.resolution);
            point[i] = wall.unwrap_or(point[i]);
        }
        let cell = |shift: [f64; 2]| {
            [0, 1]
                .map(|i| ((point[i] - min[i]) / (2.0 * self.resolution) + shift[i]).floor() as i64)
        };
        let around = [[-0.5, -0.5], [-0.5, 0.5], [0.5, -0.5], [0.5, 0.5]].map(cell);
        let mut close = around
            .iter()
            .filter_map(|cell| self.cells.get(cell))
            .flatten();
        if let Some(&same) = close.find(|&&i| distance(self.points[i], point) < self.resolution) {
            return same;
        }
        self.cells
            .entry(cell([0.0; 2]))
            .or_default()
            .push(self.points.len());
        self.points.push(point);
        self.points.len() - 1
    }

    fn cut(&mut self, segments: &[[usize; 2]]) -> Vec<[usize; 2]> {
        let lines = segments
            .iter()
            .map(|&[a, b]| segment(self.points[a], self.points[b], [a, b]));
        let tree = RTree::bulk_load(lines.collect());
        let reach = 0.7 * self.resolution;
        let mut finer = Vec::new();
        for &ends in segments {
            let own = ends.map(|i| self.points[i]);
            let mut cuts = Vec::new();
            for other in near(&tree, own, reach) {
                let theirs = other.data.map(|i| self.points[i]);
                let touches = |[a, b]: [Point; 2], p: Point| nearest(a, b, p).1 < reach;
                cuts.extend(
                    other
                        .data
                        .into_iter()
                        .filter(|&i| touches(own, self.points[i])),
                );
                if !theirs.iter().any(|&p| touches(own, p))
                    && !own.iter().any(|&p| touches(theirs, p))
                {
                    // Both segments must find the same point.
                    let point = if ends < other.data {
                        crossing(own, theirs)
                    } else {
                        crossing(theirs, own)
                    };
                    cuts.extend(point.map(|point| self.add(point)));
                }
            }
            cuts.retain(|i| !ends.contains(i));
            let along = |i: usize| nearest(own[0], own[1], self.points[i]).0;
            cuts.sort_by(|&i, &j| along(i).total_cmp(&along(j)).then(i.cmp(&j)));
            cuts.dedup();
            let mut from = ends[0];
            for to in cuts.into_iter().chain([ends[1]]) {
                finer.push([std::mem::replace(&mut from, to), to]);
            }
        }
        finer
    }
}
