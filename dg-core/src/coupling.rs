//! The constant matrices A_i of a wave system, entry by entry.

/// One non-zero entry of A_i.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coupling {
    /// The axis i.
    pub axis: usize,
    /// The row.
    pub stress: usize,
    /// The column.
    pub velocity: usize,
    /// The entry.
    pub value: f64,
}

impl Coupling {
    /// The term `value` · ∂v\[`velocity`\]/∂x\[`axis`\] in the equation of σ\[`stress`\].
    pub const fn new(axis: usize, stress: usize, velocity: usize, value: f64) -> Self {
        Self {
            axis,
            stress,
            velocity,
            value,
        }
    }
}
