//! Curves elements through their higher-order nodes.

use std::collections::BTreeMap;

use super::blend::{Blend, inner_powers};
use super::entities::Entity;
use super::fit::{Fit, check_degree};
use crate::bernstein::{Powers, lattice_point};
use crate::vector::sub;
use crate::{Mesh, MeshError, Neighbor};

/// The nodes are the user's own geometry, so they are moved only where an element all but folds.
const LEAST_JACOBIAN: f64 = 0.1;

/// An element, a point of its lattice, and where that point lies.
pub(crate) type Node<const D: usize> = (usize, Powers, [f64; D]);

impl<const D: usize> Mesh<D> {
    /// Interpolates each edge, face and inside whose nodes are all given. The nodes must be valid.
    pub(crate) fn through_nodes(
        self,
        degree: usize,
        mut nodes: Vec<Node<D>>,
    ) -> Result<Self, MeshError> {
        check_degree(degree)?;
        let entity = |&(element, powers, _): &Node<D>| Entity {
            element,
            mask: (0..4).map(|c| powers[c].min(1) << c).sum(),
        };
        nodes.sort_by_key(|node| (entity(node), node.1));
        nodes.dedup_by_key(|node| (node.0, node.1));
        let mut blend = Blend::new(degree);
        for size in 2..=degree.min(D + 1) {
            let inner = inner_powers(size, degree);
            let rule = inner.iter().map(|&powers| (lattice_point(powers), 1.0));
            let fit = Fit::new(size, degree, rule.collect());
            let mut complete = BTreeMap::new();
            for own in nodes.chunk_by(|a, b| entity(a) == entity(b)) {
                let entity = entity(&own[0]);
                if entity.size() == size && own.len() == inner.len() {
                    complete.entry(entity.copies(&self)[0]).or_insert(own);
                }
            }
            for own in complete.into_values() {
                let simplex = self.simplex(own[0].0);
                let shift =
                    |&(_, powers, x): &Node<D>| sub(x, simplex.point(&lattice_point(powers)));
                let samples = own.iter().map(shift).collect();
                fit.bend(&self, &mut blend, entity(&own[0]), samples)?;
            }
        }
        // Only where a face bounds a region does its place matter.
        let bounds_region = |&(e, f): &(usize, usize)| match self.neighbor(e, f) {
            Neighbor::Element { element, .. } => self.region(e) < self.region(element),
            Neighbor::Boundary(_) => true,
        };
        let faces: Vec<_> = (blend.elements().into_iter())
            .flat_map(|e| (0..=D).map(move |f| (e, f)))
            .filter(bounds_region)
            .collect();
        Ok(self.with_bends(&blend, LEAST_JACOBIAN, &faces))
    }
}
