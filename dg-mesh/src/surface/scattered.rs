//! Heights at scattered points.

use crate::vector::{distance, dot, sub};
use crate::{MeshError, Simplex};
use spade::handles::DirectedEdgeHandle;
use spade::{
    DelaunayTriangulation, HasPosition, HierarchyHintGenerator, Point2, PositionInTriangulation,
    Triangulation, mitigate_underflow,
};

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
            PositionInTriangulation::OnEdge(edge) => nearest_on(self.0.directed_edge(edge), at).1,
            PositionInTriangulation::OnFace(face) => {
                let face = self.0.face(face);
                let corners = face.vertices();
                let triangle = Simplex::<2>::from_fn(|i| corners[i].data().position);
                if triangle.inradius() > 1e-9 * triangle.diameter() {
                    let weights = triangle.barycentric(at);
                    return (0..3).map(|i| weights[i] * corners[i].data().z).sum();
                }
                // Round-off leaves needles along the straight rim of a turned grid.
                let edges = face
                    .adjacent_edges()
                    .map(|edge| (edge.length_2(), nearest_on(edge, at)));
                let beside = edges
                    .into_iter()
                    .filter(|(_, (gap, _))| *gap <= 1e-8 * triangle.diameter());
                beside
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .map_or(corners[0].data().z, |(_, (_, z))| z)
            }
            PositionInTriangulation::OutsideOfConvexHull(edge) => {
                let start = self.0.directed_edge(edge);
                let (a, b) = (
                    descend(start, at, |edge| edge.next()),
                    descend(start, at, |edge| edge.prev()),
                );
                if a.0 <= b.0 { a.1 } else { b.1 }
            }
            PositionInTriangulation::NoTriangulation => {
                self.0.vertices().next().map_or(f64::NAN, |v| v.data().z)
            }
        }
    }
}

/// Walks along the hull while that leads nearer.
fn descend<'a>(
    mut edge: Edge<'a>,
    at: [f64; 2],
    step: impl Fn(Edge<'a>) -> Edge<'a>,
) -> (f64, f64) {
    let mut best = nearest_on(edge, at);
    loop {
        edge = step(edge);
        match nearest_on(edge, at) {
            next if next.0 < best.0 => best = next,
            _ => return best,
        }
    }
}

/// The distance to the nearest point of an edge, and the height there.
fn nearest_on(edge: Edge, at: [f64; 2]) -> (f64, f64) {
    let [from, to] = edge.vertices();
    let (from, to) = (from.data(), to.data());
    let along = sub(to.position, from.position);
    let t = (dot(sub(at, from.position), along) / dot(along, along)).clamp(0.0, 1.0);
    (
        distance(at, [0, 1].map(|i| from.position[i] + t * along[i])),
        from.z + t * (to.z - from.z),
    )
}
