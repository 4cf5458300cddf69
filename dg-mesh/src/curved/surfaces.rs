//! Curves faces onto surfaces.

use std::collections::BTreeMap;

use super::blend::Blend;
use super::entities::Entity;
use super::fit::{Fit, check_degree};
use super::gauss;
use crate::vector::sub;
use crate::{Mesh, MeshError};

/// Under this ratio of its Jacobian to the straight one's, an element loses accuracy and shortens the time step.
const LEAST_JACOBIAN: f64 = 0.25;

impl<const D: usize> Mesh<D> {
    /// This mesh with some faces curved, as polynomials of a `degree` from 1 to 10, in place of any earlier curves.
    ///
    /// `faces` lists elements and their faces, on the boundary or inside; one side of a face is enough.
    /// `onto(i, point)` says where a point of the flat face `faces[i]` belongs. Vertices stay, and edges and then
    /// faces are fitted by least squares, so a rough surface is averaged. An edge of several faces takes their mean.
    /// Every element with a curved edge is curved, and the others stay straight.
    /// A solver of order N needs the degree N + 1 for its full accuracy.
    ///
    /// An element whose Jacobian would fall under a quarter of the straight one's is made less curved:
    /// see [`mended_faces`](Self::mended_faces). A [`Part`](crate::Part) keeps the bounds that it had.
    ///
    /// ```
    /// use dg_mesh::{BoxMesh, Neighbor, side};
    ///
    /// let flat = BoxMesh::new([0.0, -1.0], [1.0, 0.0]).cells([1, 1]).build()?;
    /// let top: Vec<_> = (0..flat.element_count())
    ///     .flat_map(|e| (0..3).map(move |f| (e, f)))
    ///     .filter(|&(e, f)| flat.neighbor(e, f) == Neighbor::Boundary(side::TOP))
    ///     .collect();
    /// let mesh = flat.curved(2, &top, |_, [x, _]| [x, 0.6 * x * (1.0 - x)])?;
    /// assert!((mesh.measure() - 1.1).abs() < 1e-12);
    /// # Ok::<(), dg_mesh::MeshError>(())
    /// ```
    pub fn curved(
        self,
        degree: usize,
        faces: &[(usize, usize)],
        onto: impl Fn(usize, [f64; D]) -> [f64; D],
    ) -> Result<Self, MeshError> {
        check_degree(degree)?;
        // By the first copy of each edge and face, its copies in the listed faces.
        let mut listed: BTreeMap<Entity, Vec<(usize, Entity)>> = BTreeMap::new();
        for (index, &(element, face)) in faces.iter().enumerate() {
            if element >= self.element_count() || face > D {
                return Err(MeshError::UnknownFace { element, face });
            }
            for entity in Entity::face::<D>(element, face).closure() {
                let first = entity.copies(&self)[0];
                listed.entry(first).or_default().push((index, entity));
            }
        }
        let mut blend = Blend::new(degree);
        for size in 2..=D.min(degree) {
            // Far more points than unknowns, since a surface may have detail that the degree cannot follow.
            let count = if size == 2 { 6 * degree } else { 3 * degree };
            let fit = Fit::new(size, degree, gauss::rule(size, count));
            for (&first, copies) in listed.iter().filter(|(first, _)| first.size() == size) {
                let mut samples = vec![[0.0; D]; fit.points.len()];
                for &(index, entity) in copies {
                    let simplex = self.simplex(entity.element);
                    for (sample, point) in samples.iter_mut().zip(&fit.points) {
                        let flat = simplex.point(&entity.embed(point));
                        let shift = sub(onto(index, flat), flat);
                        (0..D).for_each(|i| sample[i] += shift[i] / copies.len() as f64);
                    }
                }
                fit.bend(&self, &mut blend, first, samples)?;
            }
        }
        Ok(self.with_bends(&blend, LEAST_JACOBIAN, faces))
    }
}
