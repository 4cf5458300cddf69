//! The curves that separate two parts, from one junction to the next.

use spade::Triangulation;

use super::geometry::{Geometry, Part};
use super::noding::node;
use super::plane::{Point, between, equivalent_side};
use super::polyline::Polyline;
use super::triangulation::{pieces, position, too_close, triangulate};
use crate::vector::distance;
use crate::{MeshError, side};

pub(super) struct Curve {
    pub line: Polyline,
    /// What lies to its left and to its right.
    pub sides: [Part; 2],
}

/// A curve with no junction is closed, and starts at a point that is farthest out.
pub(super) fn curves(geometry: &Geometry) -> Result<Vec<Curve>, MeshError> {
    let (points, segments) = node(
        &geometry.curves,
        (geometry.min, geometry.max),
        geometry.resolution,
    );
    let links = separating(geometry, &points, &segments)?;
    let is_junction = |vertex: usize| match links[vertex][..] {
        [(_, [left, right]), (_, other)] => other != [right, left],
        _ => true,
    };
    let mut passed = vec![false; points.len()];
    let mut curves = Vec::new();
    for closed in [false, true] {
        for start in (0..points.len()).filter(|&start| is_junction(start) != closed) {
            for &(next, sides) in &links[start] {
                if passed[next] || is_junction(next) && (closed || next < start) {
                    continue;
                }
                let mut chain = vec![start, next];
                while let [.., before, last] = chain[..]
                    && last != start
                    && !is_junction(last)
                {
                    passed[last] = true;
                    chain.extend(
                        links[last]
                            .iter()
                            .map(|link| link.0)
                            .find(|&other| other != before),
                    );
                }
                passed[start] |= closed;
                let mut chain: Vec<Point> = chain.into_iter().map(|i| points[i]).collect();
                if closed {
                    chain.pop();
                    let gap = |i: usize| distance(chain[i], points[start]);
                    let first = (0..chain.len()).max_by(|&i, &j| gap(i).total_cmp(&gap(j)));
                    chain.rotate_left(first.unwrap_or(0));
                    chain.push(chain[0]);
                }
                curves.push(Curve {
                    line: Polyline::new(chain),
                    sides,
                });
            }
        }
    }
    Ok(curves)
}

/// The far end of a segment, and what lies to its left and right.
type Link = (usize, [Part; 2]);

/// For each point, the segments from it that bound a solid part.
fn separating(
    geometry: &Geometry,
    points: &[Point],
    segments: &[[usize; 2]],
) -> Result<Vec<Vec<Link>>, MeshError> {
    // Without points between them, fine curves make fans of slivers, which take quadratic time to triangulate.
    let scattered = (1..points.len() / 8).map(|n| {
        let shares = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2]
            .map(|step| (step * n as f64).fract());
        [0, 1].map(|i| geometry.min[i] + shares[i] * (geometry.max[i] - geometry.min[i]))
    });
    let all: Vec<Point> = points.iter().copied().chain(scattered).collect();
    let (delaunay, failed) = triangulate(&all, segments)?;
    if let Some(&i) = failed.first() {
        return Err(too_close(points[segments[i][0]]));
    }
    let pieces = pieces(&delaunay);
    // A piece is judged in its widest triangle, where rounding matters least.
    let mut widest = vec![(f64::MIN, [0.0; 2]); pieces.iter().max().map_or(0, |last| last + 1)];
    for face in delaunay.inner_faces() {
        let [a, b, c] = face.vertices().map(position);
        let (width, best) = (
            equivalent_side([a, b, c]),
            &mut widest[pieces[face.index()]],
        );
        if width > best.0 {
            *best = (width, between(between(a, b, 0.5), c, 1.0 / 3.0));
        }
    }
    let mut parts: Vec<Part> = widest
        .iter()
        .map(|&(_, point)| geometry.part(point))
        .collect();
    parts[0] = Part::Void(side::TOP);
    let mut links = vec![Vec::new(); points.len()];
    for edge in delaunay
        .directed_edges()
        .filter(|edge| edge.is_constraint_edge())
    {
        let [from, to] = edge.vertices().map(|vertex| vertex.index());
        let sides = [edge, edge.rev()].map(|edge| match parts[pieces[edge.face().index()]] {
            Part::Void(tag) => Part::Void(geometry.wall(points[from], points[to]).unwrap_or(tag)),
            solid => solid,
        });
        if sides[0] != sides[1] && sides.iter().any(|side| side.region().is_some()) {
            links[from].push((to, sides));
        }
    }
    Ok(links)
}
