//! A mesh from plain arrays.

use std::collections::HashMap;

use crate::connect::{Connector, periodic_classes};
use crate::curved::Node;
use crate::{MAX_ELEMENTS, Mesh, MeshError};

/// Makes a [`Mesh`] from plain arrays, and checks it. Elements and vertices keep their numbers.
///
/// ```
/// use dg_mesh::MeshBuilder;
///
/// let vertices = vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// let mesh = MeshBuilder::new(vertices, vec![0, 1, 2, 0, 2, 3])
///     .regions(vec![1, 2])
///     .boundary_faces([([2, 3], 7)])
///     .build()?;
/// assert_eq!(mesh.boundary_tags(), [0, 7]);
/// # Ok::<(), dg_mesh::MeshError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct MeshBuilder<const D: usize> {
    vertices: Vec<[f64; D]>,
    corners: Vec<u32>,
    regions: Option<Vec<u32>>,
    faces: Vec<([u32; D], u32)>,
    default_tag: u32,
    periodic: Vec<[u32; 2]>,
    degree: usize,
    nodes: Vec<Node<D>>,
}

impl<const D: usize> MeshBuilder<D> {
    /// `elements` holds `D + 1` vertex numbers for each element, counted from 0, in any order.
    pub fn new(vertices: Vec<[f64; D]>, elements: Vec<u32>) -> Self {
        Self {
            vertices,
            corners: elements,
            regions: None,
            faces: Vec::new(),
            default_tag: 0,
            periodic: Vec::new(),
            degree: 1,
            nodes: Vec::new(),
        }
    }

    /// The region of each element; 1 if not given.
    pub fn regions(mut self, regions: Vec<u32>) -> Self {
        self.regions = Some(regions);
        self
    }

    /// Tags faces, each given by its vertices in any order. A face's first tag counts.
    /// Faces that are not on the boundary are ignored.
    pub fn boundary_faces(mut self, faces: impl IntoIterator<Item = ([u32; D], u32)>) -> Self {
        self.faces.extend(faces);
        self
    }

    /// The tag of the other boundary faces; 0 if not given.
    pub fn default_tag(mut self, tag: u32) -> Self {
        self.default_tag = tag;
        self
    }

    /// Pairs of vertices that are periodic images of each other, by a translation.
    /// Boundary faces that are images of each other become neighbours.
    pub fn periodic_pairs(mut self, pairs: impl IntoIterator<Item = [u32; 2]>) -> Self {
        self.periodic.extend(pairs);
        self
    }

    /// Curves elements through the nodes of a `degree` from 1 to 10.
    ///
    /// A node is an element, its steps towards each of that element's vertices as they were given, and its position.
    /// The steps sum to `degree`: the middle of a quadratic element's first edge is `[1, 1, 0, 0]`. An edge, face or
    /// inside that lacks some of its nodes follows its boundary, and one element's nodes serve for all that share them.
    ///
    /// An element whose Jacobian would fall under a tenth of the straight one's is made less curved:
    /// see [`Mesh::mended_faces`].
    pub fn nodes(
        mut self,
        degree: usize,
        nodes: impl IntoIterator<Item = (usize, [u8; 4], [f64; D])>,
    ) -> Self {
        (self.degree, self.nodes) = (degree, nodes.into_iter().collect());
        self
    }

    /// Connects the elements, in time proportional to their number.
    pub fn build(mut self) -> Result<Mesh<D>, MeshError> {
        self.check_arrays()?;
        self.check_nodes()?;
        let given = (!self.nodes.is_empty()).then(|| self.corners.clone());
        let mut tags = HashMap::with_capacity(self.faces.len());
        for (mut face, tag) in self.faces {
            face.sort_unstable();
            tags.entry(face).or_insert(tag);
        }
        let classes = periodic_classes(self.vertices.len(), &self.periodic);
        let regions = self
            .regions
            .unwrap_or_else(|| vec![1; self.corners.len() / (D + 1)]);
        let connector = Connector::new(self.vertices, self.corners, regions, classes)?;
        connector.check_periodic(&self.periodic)?;
        let mesh = connector.finish(|mut face| {
            face.sort_unstable();
            tags.get(&face).copied().unwrap_or(self.default_tag)
        });
        let Some(given) = given else {
            return Ok(mesh);
        };
        // The mesh has put each element's vertices in its own order.
        for (element, steps, _) in &mut self.nodes {
            let given = given[*element * (D + 1)..].iter().zip(*steps).take(D + 1);
            for (steps, vertex) in steps.iter_mut().zip(mesh.element(*element)) {
                *steps = given.clone().find(|(v, _)| *v == vertex).map_or(0, |x| x.1);
            }
        }
        mesh.through_nodes(self.degree, self.nodes)
    }

    fn check_nodes(&self) -> Result<(), MeshError> {
        let degree = self.degree;
        let is_unknown = |(element, steps, _): &Node<D>| {
            let sum = |steps: &[u8]| steps.iter().map(|&n| usize::from(n)).sum::<usize>();
            *element >= self.corners.len() / (D + 1)
                || [sum(steps), sum(&steps[..=D])] != [degree; 2]
        };
        match self.nodes.iter().position(is_unknown) {
            Some(index) => Err(MeshError::UnknownNode { index, degree }),
            None => Ok(()),
        }
    }

    fn check_arrays(&self) -> Result<(), MeshError> {
        let elements = self.corners.len().div_ceil(D + 1);
        if elements == 0 {
            return Err(MeshError::Empty);
        }
        if elements > MAX_ELEMENTS {
            return Err(MeshError::TooLarge {
                elements: elements as f64,
                limit: MAX_ELEMENTS as f64,
            });
        }
        let lengths = [
            (
                "vertex numbers of the elements",
                elements * (D + 1),
                self.corners.len(),
            ),
            (
                "regions, one for each element",
                elements,
                self.regions.as_ref().map_or(elements, Vec::len),
            ),
        ];
        if let Some(&(what, expected, found)) = lengths
            .iter()
            .find(|(_, expected, found)| expected != found)
        {
            return Err(MeshError::WrongCount {
                what,
                expected,
                found,
            });
        }
        let count = self.vertices.len();
        let known =
            |what, index, vertices: &[u32]| match vertices.iter().find(|&&v| v as usize >= count) {
                Some(&vertex) => Err(MeshError::UnknownVertex {
                    what,
                    index,
                    vertex,
                    count,
                }),
                None => Ok(()),
            };
        self.corners
            .chunks(D + 1)
            .enumerate()
            .try_for_each(|(i, corners)| known("element", i, corners))?;
        self.faces
            .iter()
            .enumerate()
            .try_for_each(|(i, (face, _))| known("boundary face", i, face))?;
        self.periodic
            .iter()
            .enumerate()
            .try_for_each(|(i, pair)| known("periodic pair", i, pair))
    }
}
