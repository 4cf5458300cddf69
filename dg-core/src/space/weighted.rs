//! The matrices that the weight-adjusted products of an element apply.

use std::sync::Arc;

use super::discretization::Discretization;
use crate::Matrix;
use crate::physics::variation::Sample;

impl<const D: usize> Discretization<D> {
    /// Whether an element's mass matrix is weight-adjusted, because its material or its Jacobian varies.
    pub(crate) fn is_weighted(&self, element: usize) -> bool {
        self.varies(element) || self.is_curved(element)
    }

    /// Q_s/j, ρ⁻¹/j, jS and jR at the points of the rule, in such an element.
    pub(crate) fn weighted_samples(&self, element: usize) -> Vec<Sample> {
        let wadg = &self.materials.wadg;
        let mut samples: Vec<Sample> = if self.varies(element) {
            wadg.samples(&self.mesh, element).collect()
        } else {
            vec![self.material(element).sample(); wadg.rule().points().len()]
        };
        if self.is_curved(element) {
            for (sample, metric) in samples.iter_mut().zip(self.metrics(element)) {
                for matrix in [&mut sample.stiffness, &mut sample.inverse_density] {
                    (matrix.as_mut_slice().iter_mut()).for_each(|entry| *entry /= metric.volume);
                }
                for loss in [&mut sample.relaxation, &mut sample.drag] {
                    let weigh = |loss: &Matrix| Arc::new(loss * metric.volume);
                    *loss = loss.as_deref().map(weigh);
                }
            }
        }
        samples
    }
}
