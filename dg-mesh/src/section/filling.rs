//! The straight triangles between the edges on the curves.

use spade::Triangulation;

use super::division::{Division, Edge};
use super::front::advance;
use super::geometry::Part;
use super::padding::{Face, Triangles};
use super::plane::Point;
use super::smoothing::Smoother;
use super::triangulation::{Delaunay, edge, pieces, position, too_close, triangulate};
use crate::MeshError;
use crate::vector::distance;

/// Triangles with their corners anticlockwise, and their regions.
type Elements = Vec<([usize; 3], u32)>;

/// The edges whose chords cross others or pass on the wrong side of them, and the edges near those.
pub(super) fn tangled(points: &[Point], edges: &[Edge]) -> Result<Vec<usize>, MeshError> {
    let segments: Vec<_> = edges.iter().map(|edge| edge.ends).collect();
    let (delaunay, mut wrong) = triangulate(points, &segments)?;
    if wrong.is_empty() {
        wrong = elements(&delaunay, edges).err().unwrap_or_default();
    }
    let touches = |i: usize, j: usize| {
        let ([a, b], [c, d]) = (
            segments[i].map(|v| points[v]),
            segments[j].map(|v| points[v]),
        );
        let reach = 0.25 * distance(c, d);
        (0..2).all(|k| {
            a[k].min(b[k]) <= c[k].max(d[k]) + reach && a[k].max(b[k]) >= c[k].min(d[k]) - reach
        })
    };
    Ok((0..edges.len())
        .filter(|&j| wrong.iter().any(|&i| touches(i, j)))
        .collect())
}

/// The triangles in solid parts; or else the edges that disagree with most others about the part beside them.
fn elements(delaunay: &Delaunay, edges: &[Edge]) -> Result<Elements, Vec<usize>> {
    let pieces = pieces(delaunay);
    let mut claims = vec![Vec::new(); pieces.iter().max().map_or(0, |last| last + 1)];
    for (i, Edge { ends, sides, .. }) in edges.iter().enumerate() {
        let left = delaunay.directed_edge(edge(delaunay, *ends).ok_or(vec![i])?);
        for (edge, part) in [left, left.rev()].into_iter().zip(sides) {
            claims[pieces[edge.face().index()]].push((part.region().map(|_| *part), i));
        }
    }
    let (mut parts, mut wrong) = (Vec::new(), Vec::new());
    for (piece, claims) in claims.iter().enumerate() {
        // Boyer and Moore's majority vote.
        let (mut part, mut lead) = (None, 0);
        for &(claim, _) in claims.iter().filter(|_| piece > 0) {
            part = if lead == 0 { claim } else { part };
            lead += if claim == part { 1 } else { -1 };
        }
        wrong.extend(
            claims
                .iter()
                .filter(|claim| claim.0 != part)
                .map(|claim| claim.1),
        );
        parts.push(part.and_then(Part::region));
    }
    let mut elements = Vec::new();
    for face in delaunay.inner_faces() {
        let region = parts[pieces[face.index()]];
        elements.extend(region.map(|region| (face.vertices().map(|v| v.index()), region)));
    }
    if wrong.is_empty() {
        Ok(elements)
    } else {
        Err(wrong)
    }
}

/// Fills the parts, given the vertices of untangled `edges` and a `lattice` to start from.
pub(super) fn fill(
    mut points: Vec<Point>,
    edges: &[Edge],
    lattice: Vec<Point>,
    division: &Division,
) -> Result<Triangles, MeshError> {
    let (fixed, segments) = (
        points.len(),
        Vec::from_iter(edges.iter().map(|edge| edge.ends)),
    );
    points.extend(lattice);
    let mut triangles = Vec::new();
    // Each triangulation flips the edges that the last round's moves call for.
    for round in 0..6 {
        let (mut delaunay, _) = triangulate(&points, &segments)?;
        if round == 0 || round == 2 {
            advance(&mut delaunay, edges, division);
            points = delaunay.vertices().map(position).collect();
        }
        triangles =
            elements(&delaunay, edges).map_err(|wrong| too_close(points[segments[wrong[0]][0]]))?;
        let mut smoother = Smoother::new(&mut points, fixed, triangles.iter().map(|t| t.0), |p| {
            division.size(p)
        });
        if round < 4 {
            smoother.relax(3);
        }
        if round >= 3 {
            smoother.optimize(4);
        }
        if round < 4 {
            points = smoother.thinned();
        }
    }
    let face = |edge: &Edge| match edge.sides {
        [Part::Void(tag), Part::Solid { region, .. }]
        | [Part::Solid { region, .. }, Part::Void(tag)] => Some(Face {
            ends: edge.ends,
            tag,
            region,
        }),
        _ => None,
    };
    Ok(Triangles {
        points,
        elements: triangles,
        boundary: edges.iter().filter_map(face).collect(),
    })
}
