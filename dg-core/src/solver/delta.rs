//! The discrete δ function, through which point sources act and probes listen.

use dg_mesh::Location;

use crate::Discretization;
use crate::reference::Basis;

pub(super) struct Deltas<'a, const D: usize> {
    discretization: &'a Discretization<D>,
    basis: &'a Basis,
}

impl<'a, const D: usize> Deltas<'a, D> {
    pub fn new(discretization: &'a Discretization<D>, basis: &'a Basis) -> Self {
        Self {
            discretization,
            basis,
        }
    }

    /// For each element concerned, the weights on its modes that give a field's value at a point,
    /// or its derivative along an axis.
    pub fn at(
        &self,
        _position: [f64; D],
        locations: &[Location],
        axis: Option<usize>,
    ) -> Vec<(usize, Vec<f64>)> {
        let weights = |at: &Location| {
            let values = match axis {
                None => self.basis.values(&at.barycentric),
                Some(axis) => {
                    let gradients = self
                        .discretization
                        .mesh()
                        .simplex(at.element)
                        .barycentric_gradients();
                    self.basis
                        .derivatives(&at.barycentric, &gradients.map(|gradient| gradient[axis]))
                }
            };
            (
                at.element,
                values.iter().map(|value| value * at.weight).collect(),
            )
        };
        locations.iter().map(weights).collect()
    }
}
