//! Factors C = BBᵀ of the semi-definite terms of a Prony series.
//!
//! Both are Cholesky factors, which keep the zeros of C and add those of a triangle.

use physics_elastic::{Stiffness, voigt};

use crate::MaterialError;

/// Pivots and entries this far below the largest entry are round-off.
const NEGLIGIBLE: f64 = 1e-12;
/// What may be left unfactored, so that a singular term typed to seven digits is accepted.
const REMAINDER: f64 = 1e-6;

/// A column of B in Voigt order.
pub(crate) type Column = [f64; 6];

/// The columns that a term can need, whatever the values of its model's parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shape {
    /// The greatest rank of the normal-normal block.
    normal_rank: usize,
    /// Which of yz, xz and xy relax.
    shears: [bool; 3],
}

impl Shape {
    pub const FULL: Self = Self {
        normal_rank: 3,
        shears: [true; 3],
    };
    pub const DILATATION: Self = Self {
        normal_rank: 1,
        shears: [false; 3],
    };
    pub const NORMAL_DEVIATOR: Self = Self {
        normal_rank: 2,
        shears: [false; 3],
    };

    pub fn shear(voigt_index: usize) -> Self {
        Self {
            normal_rank: 0,
            shears: [3, 4, 5].map(|i| i == voigt_index),
        }
    }

    pub fn merged(self, other: Self) -> Self {
        Self {
            normal_rank: (self.normal_rank + other.normal_rank).min(3),
            shears: [0, 1, 2].map(|i| self.shears[i] || other.shears[i]),
        }
    }
}

/// As few columns as the rank of the term's restriction to `dimension`.
pub(crate) fn of_least_rank(
    tau: f64,
    term: &Stiffness,
    dimension: usize,
    mut emit: impl FnMut(Column),
) -> Result<(), MaterialError> {
    let mut elimination = Elimination::new(term, dimension);
    for _ in elimination.kept {
        let diagonal = |i: &usize| elimination.rest[*i][*i];
        let pivot = elimination
            .kept
            .iter()
            .copied()
            .max_by(|a, b| diagonal(a).total_cmp(&diagonal(b)));
        match pivot.and_then(|pivot| elimination.take_column(pivot)) {
            Some(column) => emit(column),
            None => break,
        }
    }
    elimination.finish(tau, term, dimension)
}

/// One column for each pivot of `shape`, in a fixed order, so that B is a closed form in the entries.
pub(crate) fn of_fixed_shape(
    tau: f64,
    term: &Stiffness,
    shape: Shape,
    dimension: usize,
    mut emit: impl FnMut(Column),
) -> Result<(), MaterialError> {
    let mut elimination = Elimination::new(term, dimension);
    for (place, &pivot) in elimination.kept.iter().enumerate() {
        if if pivot < 3 {
            place < shape.normal_rank
        } else {
            shape.shears[pivot - 3]
        } {
            emit(elimination.take_column(pivot).unwrap_or_default());
        }
    }
    elimination.finish(tau, term, dimension)
}

struct Elimination {
    kept: &'static [usize],
    /// The term less the columns taken so far; zero outside the kept rows.
    rest: [[f64; 6]; 6],
    scale: f64,
}

impl Elimination {
    fn new(term: &Stiffness, dimension: usize) -> Self {
        let kept = voigt::kept(dimension);
        let mut rest = [[0.0; 6]; 6];
        for &i in kept {
            for &j in kept {
                rest[i][j] = term[(i, j)];
            }
        }
        Self {
            kept,
            rest,
            scale: term.largest_entry(),
        }
    }

    fn take_column(&mut self, pivot: usize) -> Option<Column> {
        let floor = NEGLIGIBLE * self.scale;
        let diagonal = self.rest[pivot][pivot];
        if diagonal <= floor || !diagonal.is_finite() {
            return None;
        }
        let scale = diagonal.sqrt().recip();
        let column = self.rest[pivot].map(|c| if c.abs() <= floor { 0.0 } else { c * scale });
        for i in 0..6 {
            for j in 0..6 {
                self.rest[i][j] -= column[i] * column[j];
            }
        }
        Some(column)
    }

    /// Anything left over means that the term was not semi-definite.
    fn finish(self, tau: f64, term: &Stiffness, dimension: usize) -> Result<(), MaterialError> {
        let rest = self.rest.as_flattened();
        let finite = rest.iter().all(|c| c.is_finite());
        if finite && rest.iter().all(|c| c.abs() <= REMAINDER * self.scale) {
            return Ok(());
        }
        let eigenvalue = if finite {
            term.smallest_eigenvalue(dimension)
        } else {
            f64::NAN
        };
        Err(MaterialError::CreatesEnergy { tau, eigenvalue })
    }
}
