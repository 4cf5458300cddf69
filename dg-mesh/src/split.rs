//! Bisects a mesh and keeps its curves.

use crate::bernstein::{lattice, lattice_point};
use crate::displacement::Displacements;
use crate::{Mesh, MeshError};

impl<const D: usize> Mesh<D> {
    /// As [`bisected`](Self::bisected), for a mesh that may be curved. The new elements fill the same shape.
    #[doc(hidden)]
    pub fn split(&self, chosen: &[usize]) -> Result<Self, MeshError> {
        let straight = Self {
            displacements: Displacements::default(),
            ..self.clone()
        };
        let (flat, _) = straight.bisected(chosen)?;
        if self.displacements.is_empty() {
            return Ok(flat);
        }
        let degree = self.geometry_degree();
        let (mut finer, mut nodes, mut parent) = (flat.clone(), Vec::new(), 0);
        for element in 0..flat.element_count() {
            let simplex = flat.simplex(element);
            // The pieces come in the order of their parents.
            if self.simplex(parent).barycentric(simplex.centroid())[..=D]
                .iter()
                .any(|&x| x < 0.0)
            {
                parent += 1;
            }
            if !self.is_curved(parent) {
                continue;
            }
            let place = |point| self.point(parent, &self.simplex(parent).barycentric(point));
            for (&vertex, &corner) in flat.element(element).iter().zip(simplex.corners()) {
                if vertex as usize >= self.vertices.len() {
                    finer.vertices[vertex as usize] = place(corner);
                }
            }
            let node = |powers| {
                (
                    element,
                    powers,
                    place(simplex.point(&lattice_point(powers))),
                )
            };
            nodes.extend(lattice(D + 1, degree).into_iter().map(node));
        }
        let turns_over =
            |&e: &usize| finer.simplex(e).determinant() * flat.simplex(e).determinant() <= 0.0;
        if let Some(element) = (0..flat.element_count()).find(turns_over) {
            let position = flat.simplex(element).centroid().to_vec();
            return Err(MeshError::Degenerate { element, position });
        }
        finer.bounds = self.bounds;
        finer.through_nodes(degree, nodes)
    }
}
