//! Constrained Delaunay triangulations, and the parts that their faces belong to.

use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle, VertexHandle};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

use super::plane::Point;
use crate::MeshError;

pub(super) type Delaunay = ConstrainedDelaunayTriangulation<Point2<f64>>;

pub(super) fn position(vertex: VertexHandle<'_, Point2<f64>, (), spade::CdtEdge<()>>) -> Point {
    vertex.position().into()
}

pub(super) fn too_close(point: Point) -> MeshError {
    MeshError::CurvesTooClose {
        position: point.to_vec(),
    }
}

/// The triangulation, whose vertices have the points' numbers, and the segments that it could not hold.
pub(super) fn triangulate(
    points: &[Point],
    segments: &[[usize; 2]],
) -> Result<(Delaunay, Vec<usize>), MeshError> {
    let vertices = points
        .iter()
        .map(|&p| mitigate_underflow(p.into()))
        .collect();
    let delaunay = Delaunay::try_bulk_load_cdt(vertices, segments.to_vec(), drop)
        .map_err(|_| too_close(points[0]))?;
    if delaunay.num_vertices() < points.len() {
        let mut sorted = points.to_vec();
        sorted.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let repeated = sorted.windows(2).find(|pair| pair[0] == pair[1]);
        return Err(too_close(repeated.map_or(points[0], |pair| pair[0])));
    }
    let is_missing = |&i: &usize| {
        let [a, b] = segments[i].map(FixedVertexHandle::from_index);
        !delaunay.exists_constraint(a, b)
    };
    let failed = (0..segments.len()).filter(is_missing).collect();
    Ok((delaunay, failed))
}

pub(super) fn edge(delaunay: &Delaunay, ends: [usize; 2]) -> Option<FixedDirectedEdgeHandle> {
    let [a, b] = ends.map(FixedVertexHandle::from_index);
    delaunay
        .get_edge_from_neighbors(a, b)
        .map(|edge| edge.fix())
}

/// For each face, the number of the piece that the constraints cut out. What is open to the outside is piece 0.
pub(super) fn pieces(delaunay: &Delaunay) -> Vec<usize> {
    let mut pieces = vec![usize::MAX; delaunay.num_all_faces()];
    pieces[0] = 0;
    let open = delaunay
        .convex_hull()
        .filter(|edge| !edge.is_constraint_edge());
    let mut stack: Vec<_> = open
        .filter_map(|edge| edge.rev().face().as_inner())
        .collect();
    let mut seeds = delaunay.inner_faces();
    for piece in 0.. {
        while let Some(face) = stack.pop() {
            if pieces[face.index()] == usize::MAX {
                pieces[face.index()] = piece;
                let open = face
                    .adjacent_edges()
                    .into_iter()
                    .filter(|edge| !edge.is_constraint_edge());
                stack.extend(open.filter_map(|edge| edge.rev().face().as_inner()));
            }
        }
        match seeds.find(|face| pieces[face.index()] == usize::MAX) {
            Some(face) => stack.push(face),
            None => break,
        }
    }
    pieces
}
