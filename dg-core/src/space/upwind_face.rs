//! An upwind flux whose impedances are not simply those of the two materials.

use crate::{FluxMatrices, Matrix};

/// With w = Z v − t from each side, v* = Y (w⁻ + w⁺) and t* = Z⁻ v* − w⁻.
pub(crate) struct UpwindFace {
    /// Z⁻.
    pub own: Matrix,
    /// Y = (Z⁻ + Z⁺)⁺, times the boundary's factor.
    pub admittance: Matrix,
    /// δv for a jump in velocity.
    pub v_from_v: Matrix,
}

impl UpwindFace {
    /// On a boundary, these act on the jumps to an outer state of zero.
    pub fn matrices(&self) -> FluxMatrices {
        FluxMatrices {
            t_from_v: &self.own * &self.v_from_v,
            t_from_t: &self.own * &self.admittance,
            v_from_v: self.v_from_v.clone(),
            v_from_t: self.admittance.clone(),
        }
    }
}
