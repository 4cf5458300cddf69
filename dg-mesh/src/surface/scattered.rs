//! Heights at scattered points.

use spade::handles::DirectedEdgeHandle;
use spade::{
    DelaunayTriangulation, HasPosition, HierarchyHintGenerator, Point2, PositionInTriangulation,
    Triangulation, mitigate_underflow,
};

use crate::vector::{distance, dot, sub};
use crate::{MeshError, Simplex};

/// A triangle this much narrower than it is long is a needle.
const NEEDLE: f64 = 1e-3;

struct Sample {
    position: [f64; 2],
    z: f64,
}

impl HasPosition for Sample {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        mitigate_underflow(self.position.into())
    }
}

type Edge<'a> = DirectedEdgeHandle<'a, Sample, (), (), ()>;

pub(super) struct Scattered(DelaunayTriangulation<Sample, (), (), (), HierarchyHintGenerator<f64>>);

impl Scattered {
    /// The points are finite, and there is at least one.
    pub(super) fn new(points: &[[f64; 3]]) -> Result<Self, MeshError> {
        // Adding zero makes -0 equal to 0 in the sort.
        let mut points: Vec<[f64; 3]> = points.iter().map(|p| p.map(|x| x + 0.0)).collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let mean = |same: &[[f64; 3]]| Sample {
            position: [same[0][0], same[0][1]],
            z: same.iter().map(|p| p[2]).sum::<f64>() / same.len() as f64,
        };
        let samples = points.chunk_by(|a, b| a[..2] == b[..2]).map(mean).collect();
        DelaunayTriangulation::bulk_load(samples)
            .map(Self)
            .map_err(|_| {
                let reach = |p: &&[f64; 3]| p[0].abs().max(p[1].abs());
                let farthest = points.iter().max_by(|a, b| reach(a).total_cmp(&reach(b)));
                MeshError::BadSurfacePoint {
                    position: farthest.map_or(Vec::new(), |p| p.to_vec()),
                }
            })
    }

    pub(super) fn height(&self, x: f64, y: f64) -> f64 {
        if x.is_nan() || y.is_nan() {
            return f64::NAN;
        }
        let at = [x, y].map(|c| c.clamp(-spade::MAX_ALLOWED_VALUE, spade::MAX_ALLOWED_VALUE));
        match self.0.locate(mitigate_underflow(at.into())) {
            PositionInTriangulation::OnVertex(vertex) => self.0.vertex(vertex).data().z,
            PositionInTriangulation::OnEdge(edge) => {
                let edge = self.0.directed_edge(edge);
                height_on(
                    if needle_beside(edge).is_some() {
                        edge
                    } else {
                        edge.rev()
                    },
                    at,
                )
            }
            PositionInTriangulation::OnFace(face) => {
                let face = self.0.face(face);
                if let Some(edge) = face
                    .adjacent_edges()
                    .into_iter()
                    .find(|&edge| needle_beside(edge).is_some())
                {
                    return height_on(edge, at);
                }
                let corners = face.vertices();
                let weights = Simplex::<2>::from_fn(|i| corners[i].data().position).barycentric(at);
                (0..3).map(|i| weights[i] * corners[i].data().z).sum()
            }
            PositionInTriangulation::OutsideOfConvexHull(edge) => {
                let start = self.0.directed_edge(edge);
                let nearest = descend(descend(start, at, |edge| edge.next()), at, |edge| {
                    edge.prev()
                });
                height_on(nearest.rev(), at)
            }
            PositionInTriangulation::NoTriangulation => {
                self.0.vertices().next().map_or(f64::NAN, |v| v.data().z)
            }
        }
    }
}

/// Walks along the hull while that leads nearer.
fn descend<'a>(mut edge: Edge<'a>, at: [f64; 2], step: impl Fn(Edge<'a>) -> Edge<'a>) -> Edge<'a> {
    while nearest_on(step(edge), at).1 < nearest_on(edge, at).1 {
        edge = step(edge);
    }
    edge
}

/// How far along an edge its nearest point is, and the distance to that point.
fn nearest_on(edge: Edge, at: [f64; 2]) -> (f64, f64) {
    let [from, to] = edge.vertices().map(|vertex| vertex.data().position);
    let along = sub(to, from);
    let t = (dot(sub(at, from), along) / dot(along, along)).clamp(0.0, 1.0);
    (t, distance(at, [0, 1].map(|i| from[i] + t * along[i])))
}

/// If the triangle to the left of an edge is a needle along it, how far along its third corner is.
fn needle_beside(edge: Edge) -> Option<f64> {
    let (t, gap) = nearest_on(edge, edge.opposite_vertex()?.data().position);
    (t > 0.0 && t < 1.0 && gap < NEEDLE * edge.length_2().sqrt()).then_some(t)
}

/// The height at the nearest point of an edge. Along a rim that is straight but for rounding, long edges
/// skip samples; the short ones behind them are used.
fn height_on(mut edge: Edge, at: [f64; 2]) -> f64 {
    loop {
        let t = nearest_on(edge, at).0;
        let shorter =
            needle_beside(edge).map(|corner| if t < corner { edge.prev() } else { edge.next() });
        match shorter.filter(|shorter| shorter.length_2() < edge.length_2()) {
            Some(shorter) => edge = shorter.rev(),
            None => return edge.from().data().z + t * (edge.to().data().z - edge.from().data().z),
        }
    }
}
