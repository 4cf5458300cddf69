//! What the layer does to one element.

use dg_mesh::Simplex;
use serde::{Deserialize, Serialize};

use super::pml::{Pml, embedded};
use super::supergrid::Supergrid;

/// An element of the layer: its stretched shape, and its damping.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stretch {
    corners: [[f64; 3]; 4],
    damping: Damping,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Damping {
    Pml(Pml),
    Supergrid(Supergrid),
}

impl Stretch {
    pub(super) fn new<const D: usize>(simplex: &Simplex<D>, damping: Damping) -> Self {
        Self {
            corners: std::array::from_fn(|corner| embedded(&simplex.corners()[corner.min(D)])),
            damping,
        }
    }

    pub fn simplex<const D: usize>(&self) -> Simplex<D> {
        let corners = (self.corners).map(|corner| std::array::from_fn(|axis| corner[axis]));
        Simplex::new(&corners[..=D])
    }

    pub fn pml(&self) -> Option<&Pml> {
        match &self.damping {
            Damping::Pml(pml) => Some(pml),
            Damping::Supergrid(_) => None,
        }
    }

    pub fn supergrid(&self) -> Option<&Supergrid> {
        match &self.damping {
            Damping::Pml(_) => None,
            Damping::Supergrid(supergrid) => Some(supergrid),
        }
    }

    /// How much further from zero the damping moves the operator's fastest eigenvalues.
    pub fn rate<const D: usize>(&self, gradient_bound: f64) -> f64 {
        match &self.damping {
            Damping::Pml(pml) => pml.rate(),
            Damping::Supergrid(supergrid) => supergrid.rate(&self.simplex::<D>(), gradient_bound),
        }
    }
}
