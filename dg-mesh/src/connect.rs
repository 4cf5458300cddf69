//! Orders each element's vertices, and finds its neighbours.

use std::collections::HashSet;
use std::sync::OnceLock;

use crate::mesh::{Link, Tags};
use crate::vector::{bounds, distance, dot, norm, sub};
use crate::{Mesh, MeshError, Neighbor};

/// Below this ratio of determinant to size, an element is flat but for round-off.
const FLATNESS: f64 = 1e-13;

/// How far periodic faces may be from exact copies, relative to an edge.
const PERIODIC_TOLERANCE: f64 = 1e-4;

/// A prism on a hexagon has four periods. One more than this is recorded, as a sign of some stranger joining.
pub(crate) const MOST_PERIODS: usize = 4;

/// For each vertex, the lowest number among its periodic images. Empty if there are no pairs.
pub(crate) fn periodic_classes(vertex_count: usize, pairs: &[[u32; 2]]) -> Vec<u32> {
    fn root(parents: &mut [u32], mut v: u32) -> u32 {
        while parents[v as usize] != v {
            parents[v as usize] = parents[parents[v as usize] as usize];
            v = parents[v as usize];
        }
        v
    }
    if pairs.is_empty() {
        return Vec::new();
    }
    let mut parents: Vec<u32> = (0..vertex_count as u32).collect();
    for pair in pairs {
        let [a, b] = pair.map(|v| root(&mut parents, v));
        parents[a.max(b) as usize] = a.min(b);
    }
    (0..vertex_count as u32)
        .map(|v| root(&mut parents, v))
        .collect()
}

/// A mesh whose boundary faces have no tags yet.
pub(crate) struct Connector<const D: usize> {
    mesh: Mesh<D>,
    /// Faces, as element and face, that belong to one element alone.
    outer: Vec<(usize, usize)>,
}

impl<const D: usize> Connector<D> {
    /// Vertices with the same number in `classes` are periodic images; it is empty if there are none.
    pub(crate) fn new(
        vertices: Vec<[f64; D]>,
        corners: Vec<u32>,
        regions: Vec<u32>,
        classes: Vec<u32>,
    ) -> Result<Self, MeshError> {
        let mesh = Mesh {
            bounds: used_bounds(&vertices, &corners),
            links: vec![Link::boundary(0); corners.len()],
            vertices,
            corners,
            regions,
            tags: vec![0],
            classes,
            periods: Vec::new(),
            numbers: Vec::new(),
            displacements: Default::default(),
            index: OnceLock::new(),
        };
        let mut connector = Self {
            mesh,
            outer: Vec::new(),
        };
        connector.order_corners();
        let orientations = connector.orientations()?;
        connector.join_shared_faces(&orientations)?;
        connector.join_periodic_faces();
        Ok(connector)
    }

    /// Tags each boundary face by its vertices.
    pub(crate) fn finish(mut self, tag_of: impl Fn([u32; D]) -> u32) -> Mesh<D> {
        let mut tags = Tags::default();
        for &(element, face) in &self.outer {
            if let Neighbor::Boundary(_) = self.mesh.neighbor(element, face) {
                self.mesh.links[element * (D + 1) + face] =
                    tags.link(tag_of(self.mesh.face(element, face)));
            }
        }
        self.mesh.tags = tags.list;
        self.mesh
    }

    /// Refuses pairs that joined no faces, as those of a rotation do.
    pub(crate) fn check_periodic(&self, pairs: &[[u32; 2]]) -> Result<(), MeshError> {
        let joined: HashSet<u32> = (self.outer.iter())
            .filter(|&&(e, f)| matches!(self.mesh.neighbor(e, f), Neighbor::Element { .. }))
            .flat_map(|&(e, f)| self.mesh.face(e, f))
            .collect();
        let outer: HashSet<u32> = match pairs {
            [] => return Ok(()),
            _ => self
                .outer
                .iter()
                .flat_map(|&(e, f)| self.mesh.face(e, f))
                .collect(),
        };
        let mut paired = pairs.iter().filter(|[a, b]| a != b).flatten();
        match paired.find(|v| outer.contains(v) && !joined.contains(v)) {
            Some(&v) => Err(MeshError::UnmatchedPeriodic {
                position: self.mesh.vertices[v as usize].to_vec(),
            }),
            None => Ok(()),
        }
    }

    /// Sorts by an order that periodic translations preserve, so that shared faces line up.
    fn order_corners(&mut self) {
        let Mesh {
            vertices,
            corners,
            classes,
            ..
        } = &mut self.mesh;
        let elements = corners.chunks_exact_mut(D + 1);
        if classes.is_empty() {
            return elements.for_each(|element| element.sort_unstable());
        }
        let along = |v: u32| tie_break(vertices[v as usize]);
        for element in elements {
            element.sort_unstable_by(|&a, &b| {
                let by_class = classes[a as usize].cmp(&classes[b as usize]);
                by_class
                    .then_with(|| along(a).total_cmp(&along(b)))
                    .then(a.cmp(&b))
            });
        }
    }

    /// Whether each element's determinant is positive.
    fn orientations(&self) -> Result<Vec<bool>, MeshError> {
        let orientation = |element| {
            let simplex = self.mesh.simplex(element);
            let corners = simplex.corners();
            if let Some(corner) = corners.iter().find(|c| c.iter().any(|x| !x.is_finite())) {
                return Err(MeshError::NonFinite {
                    element,
                    position: corner.to_vec(),
                });
            }
            let (min, max) = bounds(corners.iter().copied());
            let determinant = simplex.determinant();
            if determinant.is_normal()
                && determinant.abs() > FLATNESS * distance(min, max).powi(D as i32)
            {
                Ok(determinant > 0.0)
            } else {
                Err(MeshError::Degenerate {
                    element,
                    position: simplex.centroid().to_vec(),
                })
            }
        };
        (0..self.mesh.element_count()).map(orientation).collect()
    }

    /// Buckets the faces by their first vertex; equal faces then meet in a short list.
    fn join_shared_faces(&mut self, orientations: &[bool]) -> Result<(), MeshError> {
        let mut ends = vec![0u32; self.mesh.vertices.len() + 1];
        for element in self.mesh.corners.chunks_exact(D + 1) {
            ends[element[0] as usize + 1] += D as u32;
            ends[element[1] as usize + 1] += 1;
        }
        for v in 1..ends.len() {
            ends[v] += ends[v - 1];
        }
        let mut slots = vec![0u32; self.mesh.corners.len()];
        for (e, element) in self.mesh.corners.chunks_exact(D + 1).enumerate() {
            for face in 0..=D {
                let end = &mut ends[element[usize::from(face == 0)] as usize];
                slots[*end as usize] = (e * (D + 1) + face) as u32;
                *end += 1;
            }
        }
        let split = |slot: u32| (slot as usize / (D + 1), slot as usize % (D + 1));
        let mut bucket: Vec<(u64, u32)> = Vec::new();
        let mut start = 0;
        for end in ends.into_iter().map(|end| end as usize) {
            bucket.clear();
            bucket.extend(slots[start..end].iter().map(|&slot| {
                let (element, face) = split(slot);
                let vertices = self.mesh.face(element, face);
                (
                    u64::from(vertices[1]) << 32 | u64::from(vertices[D - 1]),
                    slot,
                )
            }));
            start = end;
            bucket.sort_unstable_by_key(|&(key, _)| key);
            for equal in bucket.chunk_by(|a, b| a.0 == b.0) {
                // Which side of the face an element is on.
                let side =
                    |(element, face): (usize, usize)| orientations[element] ^ (face % 2 == 1);
                match *equal {
                    [(_, only)] => self.outer.push(split(only)),
                    [(_, a), (_, b)] if side(split(a)) != side(split(b)) => {
                        self.join(split(a), split(b))
                    }
                    _ => {
                        return Err(
                            self.clash(equal.iter().map(|&(_, slot)| split(slot)).collect())
                        );
                    }
                }
            }
        }
        Ok(())
    }

    /// Explains why these elements cannot share a face.
    fn clash(&self, mut faces: Vec<(usize, usize)>) -> MeshError {
        let mesh = &self.mesh;
        faces.sort_by_key(|&(e, _)| (mesh.element(e), e));
        if let Some(pair) = faces
            .windows(2)
            .find(|pair| mesh.element(pair[0].0) == mesh.element(pair[1].0))
        {
            let position = mesh.simplex(pair[0].0).centroid().to_vec();
            return MeshError::Duplicate {
                element: pair[1].0,
                other: pair[0].0,
                position,
            };
        }
        faces.sort_unstable();
        let corners = self.positions(faces[0]);
        let position = (0..D)
            .map(|i| corners.iter().map(|c| c[i]).sum::<f64>() / D as f64)
            .collect();
        match faces[..] {
            [(other, _), (element, _)] => MeshError::Folded {
                element,
                other,
                position,
            },
            _ => MeshError::NonManifold {
                elements: faces.iter().take(8).map(|&(e, _)| e).collect(),
                position,
            },
        }
    }

    fn join_periodic_faces(&mut self) {
        if self.mesh.classes.is_empty() {
            return;
        }
        let key = |&(e, f): &(usize, usize)| {
            (
                self.mesh.face(e, f).map(|v| self.mesh.classes[v as usize]),
                (e, f),
            )
        };
        let mut faces: Vec<_> = self.outer.iter().map(key).collect();
        faces.sort_unstable();
        for alike in faces.chunk_by(|a, b| a.0 == b.0) {
            // A mesh of one cell has the most faces alike, and far fewer than this.
            for (i, &(_, a)) in alike.iter().enumerate() {
                let free = |(e, f): (usize, usize)| {
                    matches!(self.mesh.neighbor(e, f), Neighbor::Boundary(_))
                };
                let mut others = alike[i + 1..].iter().take(64).map(|&(_, b)| b);
                if let Some(b) = others.find(|&b| free(a) && free(b) && self.is_translate(a, b)) {
                    self.join(a, b);
                    self.note_period(a, b);
                }
            }
        }
    }

    fn note_period(&mut self, a: (usize, usize), b: (usize, usize)) {
        let period = sub(self.positions(a)[0], self.positions(b)[0]);
        let close = |other: [f64; D]| distance(period, other) <= PERIODIC_TOLERANCE * norm(period);
        let known = self
            .mesh
            .periods
            .iter()
            .any(|&other| close(other) || close(other.map(|x| -x)));
        if !known && !close([0.0; D]) && self.mesh.periods.len() <= MOST_PERIODS {
            self.mesh.periods.push(period);
        }
    }

    fn is_translate(&self, a: (usize, usize), b: (usize, usize)) -> bool {
        let (a, b) = (self.positions(a), self.positions(b));
        (1..D).all(|i| {
            let edge = sub(a[i], a[0]);
            distance(edge, sub(b[i], b[0])) <= PERIODIC_TOLERANCE * norm(edge)
        })
    }

    fn positions(&self, (element, face): (usize, usize)) -> [[f64; D]; D] {
        self.mesh
            .face(element, face)
            .map(|v| self.mesh.vertices[v as usize])
    }

    fn join(&mut self, a: (usize, usize), b: (usize, usize)) {
        self.mesh.links[a.0 * (D + 1) + a.1] = Link::element(b.0, b.1);
        self.mesh.links[b.0 * (D + 1) + b.1] = Link::element(a.0, a.1);
    }
}

/// Images of one vertex meet in an element if the mesh is one cell across.
/// They are ordered along a direction to which no period is perpendicular.
pub(crate) fn tie_break<const D: usize>(position: [f64; D]) -> f64 {
    dot(position, std::array::from_fn(|i| (i as f64 * 0.7).exp()))
}

/// The bounds of the vertices that elements use.
fn used_bounds<const D: usize>(vertices: &[[f64; D]], corners: &[u32]) -> ([f64; D], [f64; D]) {
    let mut used = vec![false; vertices.len()];
    corners.iter().for_each(|&v| used[v as usize] = true);
    bounds(
        vertices
            .iter()
            .zip(used)
            .filter(|(_, used)| *used)
            .map(|(v, _)| *v),
    )
}
