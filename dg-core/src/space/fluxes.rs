//! The flux between elements, and the conditions on the boundary.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{Boundary, Flux, FluxMatrices, Material, Upwind};

/// What lies beyond a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Beyond {
    Material(u32),
    Boundary(Boundary),
}

#[derive(Clone)]
pub(crate) struct Fluxes {
    pub interior: Arc<dyn Flux>,
    /// The kernel has a cheaper form for that flux.
    pub upwind: bool,
    pub boundaries: BTreeMap<u32, Boundary>,
    pub default_boundary: Boundary,
}

impl Default for Fluxes {
    fn default() -> Self {
        Self {
            interior: Arc::new(Upwind),
            upwind: true,
            boundaries: BTreeMap::new(),
            default_boundary: Boundary::default(),
        }
    }
}

impl Fluxes {
    pub fn set_interior<F: Flux>(&mut self, flux: F) {
        self.interior = Arc::new(flux);
        self.upwind = TypeId::of::<F>() == TypeId::of::<Upwind>();
    }

    pub fn boundary(&self, tag: u32) -> Boundary {
        *self.boundaries.get(&tag).unwrap_or(&self.default_boundary)
    }

    /// It acts on the jumps to an outer state of zero.
    pub fn on_boundary(
        &self,
        inner: &Material,
        boundary: Boundary,
        normal: &[f64],
    ) -> FluxMatrices {
        let flux = self.interior.matrices(inner, inner, normal);
        let [v, t] = boundary.jump_factors();
        FluxMatrices {
            v_from_v: &flux.v_from_v * v,
            v_from_t: &flux.v_from_t * t,
            t_from_v: &flux.t_from_v * v,
            t_from_t: &flux.t_from_t * t,
        }
    }
}
