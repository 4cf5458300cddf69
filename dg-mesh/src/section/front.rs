//! Places the vertices between the curves: a lattice where the size is even, and an advancing front elsewhere.

use std::collections::{BTreeMap, HashSet, VecDeque};

use rstar::RTree;
use spade::handles::FixedDirectedEdgeHandle;
use spade::{Triangulation, mitigate_underflow};

use super::division::{Division, Edge};
use super::geometry::Geometry;
use super::plane::{EQUILATERAL, Point, area, beside, between, near, nearest, segment};
use super::sizes::Limit;
use super::triangulation::{Delaunay, edge, position};
use crate::vector::{distance, dot, sub};

/// A triangle is too large if its circumradius exceeds this share of the size. An equilateral one has 0.577.
const LARGEST_RADIUS: f64 = 0.74;
/// The least distance of a new vertex from the others, and from the curves, as shares of the size.
const CLEARANCE: [f64; 2] = [0.7, 0.5];

/// The points of an equilateral lattice for each size that holds over a wide area, clear of the edges.
pub(super) fn lattice(
    geometry: &Geometry,
    cells: &[Limit],
    division: &Division,
    points: &[Point],
    edges: &[Edge],
) -> Vec<Point> {
    let chords = edges
        .iter()
        .map(|edge| segment(points[edge.ends[0]], points[edge.ends[1]], ()));
    let chords = RTree::bulk_load(chords.collect());
    let mut by_size: BTreeMap<u64, Vec<&Limit>> = BTreeMap::new();
    for cell in cells {
        by_size.entry(cell.size.to_bits()).or_default().push(cell);
    }
    let mut lattice = Vec::new();
    for cells in by_size.into_values() {
        let size = cells[0].size;
        if cells.iter().map(|cell| cell.area()).sum::<f64>() < 20.0 * size * size {
            continue;
        }
        // Whole cells fit the box where that changes them little, so that the rows meet the walls evenly.
        let spacing = [(0, size), (1, EQUILATERAL * size)].map(|(i, ideal)| {
            let extent = geometry.max[i] - geometry.min[i];
            let fitted = extent / (extent / ideal - 0.4).ceil();
            if (fitted / ideal - 1.0).abs() < 0.05 {
                fitted
            } else {
                ideal
            }
        });
        let is_even = |[x, z]: Point| {
            let around = [[0.4, 0.0], [-0.4, 0.0], [0.0, 0.4], [0.0, -0.4]];
            around
                .iter()
                .all(|[dx, dz]| division.size([x + dx * size, z + dz * size]) == size)
        };
        let is_clear = |p: Point| {
            let reach = 0.7 * size;
            near(&chords, [p; 2], reach)
                .all(|chord| nearest(chord.geom().from, chord.geom().to, p).1 > reach)
        };
        for cell in cells {
            let steps = |i: usize, shift: f64| {
                let [first, end] = [cell.min[i], cell.max[i]]
                    .map(|x| ((x - geometry.min[i]) / spacing[i] - shift).ceil() as i64);
                (first..end).map(move |n| (n, geometry.min[i] + (n as f64 + shift) * spacing[i]))
            };
            for (row, z) in steps(1, 0.0) {
                let row = steps(0, 0.5 * (row % 2) as f64).map(|(_, x)| [x, z]);
                lattice.extend(
                    row.filter(|&p| {
                        is_clear(p) && is_even(p) && geometry.part(p).region().is_some()
                    }),
                );
            }
        }
    }
    lattice
}

/// Adds vertices until no triangle is too large, each where it best completes an edge of a finished one (Rebay 1993).
pub(super) fn advance(delaunay: &mut Delaunay, edges: &[Edge], division: &Division) {
    let mut front = VecDeque::new();
    for Edge {
        ends: [a, b],
        sides,
        ..
    } in edges
    {
        front.extend(sides[0].region().map(|_| [*a, *b]));
        front.extend(sides[1].region().map(|_| [*b, *a]));
    }
    let mut finished = HashSet::new();
    while let Some(ends) = front.pop_front() {
        let Some(base) = edge(delaunay, ends) else {
            continue;
        };
        if let Some(apex) = apex(delaunay, base, division) {
            let hint = delaunay.directed_edge(base).from().fix();
            if delaunay
                .insert_with_hint(mitigate_underflow(apex.into()), hint)
                .is_err()
            {
                continue;
            }
        }
        let Some(base) = edge(delaunay, ends).map(|base| delaunay.directed_edge(base)) else {
            continue;
        };
        let mut corners = [ends[0], ends[1], base.next().to().index()];
        corners.sort_unstable();
        if finished.insert(corners) {
            let open = [base.next(), base.prev(), base]
                .into_iter()
                .filter(|edge| !edge.is_constraint_edge());
            front.extend(open.map(|edge| [edge.to().index(), edge.from().index()]));
        }
    }
}

/// A new vertex to the left of an edge, if the triangle there is too large and there is room.
fn apex(delaunay: &Delaunay, base: FixedDirectedEdgeHandle, division: &Division) -> Option<Point> {
    let base = delaunay.directed_edge(base);
    let [a, b, c] = [base.from(), base.to(), base.opposite_vertex()?].map(position);
    let (length, middle) = (distance(a, b), between(a, b, 0.5));
    // The circumcentre's height above the edge.
    let centre = length * dot(sub(a, c), sub(b, c)) / (4.0 * area([a, b, c]));
    let radius = centre.hypot(0.5 * length);
    let size = division.size(beside(a, b, 0.5, 0.4 * division.size(middle) / length));
    if radius <= LARGEST_RADIUS * size {
        return None;
    }
    let ideal = (size * size - 0.25 * length * length)
        .max(0.4 * size * size)
        .sqrt();
    let heights = [ideal, 0.85 * ideal, 0.7 * ideal, centre.min(1.3 * ideal)];
    let candidates = heights
        .into_iter()
        .filter(|&height| height > 0.0 && height < centre + radius);
    candidates
        .map(|height| beside(a, b, 0.5, height / length))
        .find(|&p| has_room(delaunay, base.fix(), p, size.min(division.size(p))))
}

/// Whether a point is clear of all that it would be joined to, and on this side of every curve.
fn has_room(delaunay: &Delaunay, base: FixedDirectedEdgeHandle, point: Point, size: f64) -> bool {
    let mut cavity = Vec::from_iter(delaunay.directed_edge(base).face().as_inner());
    let (mut next, mut inside) = (0, false);
    while let Some(&face) = cavity.get(next) {
        next += 1;
        let mut holds = true;
        for edge in face.adjacent_edges() {
            let [a, b] = edge.vertices().map(position);
            if distance(a, point) < CLEARANCE[0] * size
                || edge.is_constraint_edge() && nearest(a, b, point).1 < CLEARANCE[1] * size
            {
                return false;
            }
            holds &= edge.side_query(point.into()).is_on_left_side_or_on_line();
            if let Some(beyond) = edge.rev().face().as_inner()
                && !edge.is_constraint_edge()
                && !cavity.contains(&beyond)
            {
                let (centre, squared) = beyond.circumcircle();
                if distance(centre.into(), point).powi(2) < squared {
                    cavity.push(beyond);
                }
            }
        }
        inside |= holds;
    }
    inside
}
