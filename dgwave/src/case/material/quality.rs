//! The bound on Qp in a model file. Shear is part of a P wave, so its loss alone limits Qp to ¾ (vp / vs)² Qs.

use std::fmt::Display;

/// A Q that stands for no loss in a grid.
pub(super) const LOSSLESS: f32 = 1e9;

/// Just within what the fit of constant Q forgives. From the limit up, it gives compression no loss.
const ALLOWANCE: f64 = 1.02 - 1e-9;

/// Qp and Qs, with Qp lowered to its limit if it is beyond.
pub(super) fn capped(vp: f64, vs: f64, [qp, qs]: [f64; 2]) -> [f64; 2] {
    [qp.min(ALLOWANCE * 0.75 * (vp / vs).powi(2) * qs), qs]
}

pub(super) fn warning(place: impl Display) -> String {
    format!(
        "in {place}, Qp is above 0.75 (vp / vs)² Qs, which only a rock that gains energy in compression could have; it is capped there"
    )
}
