//! Makes the mesh, and bends its faces onto the curves.

use std::collections::{BTreeMap, HashMap};

use super::division::Edge;
use super::padding::Triangles;
use super::plane::{Point, angle, beside, between, nearest};
use crate::vector::{distance, sub};
use crate::{Mesh, MeshBuilder, MeshError};

/// A face within this angle of an edge on a curve, in radians, and about as long, is bent with it.
const FLAT: f64 = 0.5;

/// The mesh, and for each edge how far it was moved off its curve to keep an element from folding.
pub(super) fn curve(
    triangles: &Triangles,
    edges: &[Edge],
    degree: usize,
) -> Result<(Mesh<2>, Vec<f64>), MeshError> {
    let points = &triangles.points;
    let corners = triangles
        .elements
        .iter()
        .flat_map(|(corners, _)| corners.map(|v| v as u32));
    let mesh = MeshBuilder::new(points.clone(), corners.collect())
        .regions(triangles.elements.iter().map(|element| element.1).collect())
        .boundary_faces(
            triangles
                .boundary
                .iter()
                .map(|face| (face.ends.map(|v| v as u32), face.tag)),
        )
        .build()?;
    let mut moved = vec![0.0; edges.len()];
    if edges.iter().all(|edge| edge.bend.is_straight()) {
        return Ok((mesh, moved));
    }
    let key = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
    let numbers: HashMap<_, _> = edges
        .iter()
        .enumerate()
        .map(|(i, edge)| (key(edge.ends), i))
        .collect();
    let on_curves = edges.iter().flat_map(|edge| edge.ends).max().unwrap_or(0);
    let ends_of = |element: usize, face: usize| {
        key([1, 2].map(|k| mesh.element(element)[(face + k) % 3] as usize))
    };
    // For each face to be bent: an element and face, and the edges whose mean displacement it takes.
    let mut bent: BTreeMap<[usize; 2], (_, Vec<usize>)> = BTreeMap::new();
    for (element, face) in (0..mesh.element_count()).flat_map(|e| (0..3).map(move |f| (e, f))) {
        let ends = ends_of(element, face);
        if ends[1] > on_curves {
            continue;
        }
        let leads = match numbers.get(&ends) {
            Some(&own) => vec![own],
            None => {
                let others = [1, 2]
                    .into_iter()
                    .filter_map(|k| numbers.get(&ends_of(element, (face + k) % 3)));
                others
                    .copied()
                    .filter(|&i| {
                        runs_along(ends.map(|v| points[v]), edges[i].ends.map(|v| points[v]))
                    })
                    .collect()
            }
        };
        bent.entry(ends)
            .or_insert(((element, face), Vec::new()))
            .1
            .extend(leads);
    }
    bent.retain(|_, (_, leads)| leads.iter().any(|&i| !edges[i].bend.is_straight()));
    let bent: Vec<_> = bent.into_iter().collect();
    let faces: Vec<_> = bent.iter().map(|(_, (face, _))| *face).collect();
    let mesh = mesh.curved(degree, &faces, |i, mut point| {
        let (ends, (_, leads)) = &bent[i];
        let [from, to] = ends.map(|v| points[v]);
        let t = nearest(from, to, point).0;
        for edge in leads.iter().map(|&i| &edges[i]) {
            let [a, b] = edge.ends.map(|v| points[v]);
            let t = if angle(sub(to, from), sub(b, a)).cos() > 0.0 {
                t
            } else {
                1.0 - t
            };
            let shift = sub(beside(a, b, t, edge.bend.height(t)), between(a, b, t));
            point = [0, 1].map(|k| point[k] + shift[k] / leads.len() as f64);
        }
        point
    })?;
    for mended in mesh.mended_faces() {
        let ends =
            key([1, 2].map(|k| mesh.element(mended.element)[(mended.face + k) % 3] as usize));
        if let Some(&i) = numbers.get(&ends) {
            moved[i] = mended.distance;
        }
    }
    Ok((mesh, moved))
}

fn runs_along([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    angle(sub(b, a), sub(d, c)).sin().abs() < FLAT.sin()
        && (0.75..1.33).contains(&(distance(a, b) / distance(c, d)))
}
