//! Voigt notation: how symmetric tensors are listed in 2D and 3D.

use dg_core::Coupling;

/// The pair of axes (0 = x, 1 = y, 2 = z) of each of the six Voigt indices.
pub const AXES: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];

/// The Voigt indices that a dimension keeps: (xx, zz, xz) in 2D, and all six in 3D.
pub const fn kept(dimension: usize) -> &'static [usize] {
    match dimension {
        2 => &[0, 2, 4],
        _ => &[0, 1, 2, 3, 4, 5],
    }
}

/// The non-zeros of the matrices A_i that turn the velocity's gradient into the strain rate.
pub const fn strain_couplings(dimension: usize) -> &'static [Coupling] {
    const PLANE: &[Coupling] = &[
        Coupling::new(0, 0, 0, 1.0),
        Coupling::new(1, 1, 1, 1.0),
        Coupling::new(0, 2, 1, 1.0),
        Coupling::new(1, 2, 0, 1.0),
    ];
    const SPACE: &[Coupling] = &[
        Coupling::new(0, 0, 0, 1.0),
        Coupling::new(1, 1, 1, 1.0),
        Coupling::new(2, 2, 2, 1.0),
        Coupling::new(1, 3, 2, 1.0),
        Coupling::new(2, 3, 1, 1.0),
        Coupling::new(0, 4, 2, 1.0),
        Coupling::new(2, 4, 0, 1.0),
        Coupling::new(0, 5, 1, 1.0),
        Coupling::new(1, 5, 0, 1.0),
    ];
    match dimension {
        2 => PLANE,
        _ => SPACE,
    }
}
