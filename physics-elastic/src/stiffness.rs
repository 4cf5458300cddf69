use std::array;
use std::ops::{Add, Index, Mul, Sub};

use dg_core::Matrix;

use crate::{ElasticError, Rotation, voigt};

/// Entries this far below the largest are round-off.
const ROUND_OFF: f64 = 1e-14;
/// Below this vs/vp, the shear modulus is lost in the round-off of the bulk modulus.
const FLUID_SPEED_RATIO: f64 = 1e-5;

/// A symmetric 6 × 6 Voigt matrix, in Pa. Indices start at zero: `c[(0, 2)]` is c13.
///
/// It need not be definite, so it also holds the parts and differences of a stiffness.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stiffness([[f64; 6]; 6]);

impl Stiffness {
    /// The tensor with every entry zero.
    pub const ZERO: Self = Self([[0.0; 6]; 6]);

    /// All 21 constants: `entry(i, j)` is called for i ≤ j.
    pub fn from_fn(mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        let mut c = Self::ZERO;
        for i in 0..6 {
            for j in i..6 {
                c.set(i, j, entry(i, j));
            }
        }
        c
    }

    /// Sets an entry and its mirror image.
    pub fn set(&mut self, i: usize, j: usize, value: f64) {
        self.0[i][j] = value;
        self.0[j][i] = value;
    }

    /// From c11, c12, c13, c22, c23, c33, c44, c55 and c66.
    pub fn orthorhombic([c11, c12, c13, c22, c23, c33, c44, c55, c66]: [f64; 9]) -> Self {
        Self([
            [c11, c12, c13, 0.0, 0.0, 0.0],
            [c12, c22, c23, 0.0, 0.0, 0.0],
            [c13, c23, c33, 0.0, 0.0, 0.0],
            [0.0, 0.0, 0.0, c44, 0.0, 0.0],
            [0.0, 0.0, 0.0, 0.0, c55, 0.0],
            [0.0, 0.0, 0.0, 0.0, 0.0, c66],
        ])
    }

    /// The isotropic tensor with these bulk and shear moduli.
    pub fn from_moduli(bulk: f64, shear: f64) -> Self {
        let lambda = bulk - 2.0 / 3.0 * shear;
        let p = lambda + 2.0 * shear;
        Self::orthorhombic([p, lambda, lambda, p, lambda, p, shear, shear, shear])
    }

    /// An isotropic solid, or a fluid if `vs` is zero (below 1e-5 of `vp`).
    pub fn isotropic(density: f64, vp: f64, vs: f64) -> Result<Self, ElasticError> {
        ElasticError::require_positive("density", density)?;
        ElasticError::require_positive("vp", vp)?;
        ElasticError::require("vs", vs, vs >= 0.0, "zero or a positive number")?;
        let limit = 0.75_f64.sqrt() * vp;
        if vs >= limit {
            return Err(ElasticError::ShearTooFast { vp, vs, limit });
        }
        let shear = if vs < FLUID_SPEED_RATIO * vp {
            0.0
        } else {
            density * vs * vs
        };
        Ok(Self::from_moduli(
            density * vp * vp - 4.0 / 3.0 * shear,
            shear,
        ))
    }

    /// A fluid with the sound speed `vp`.
    pub fn fluid(density: f64, vp: f64) -> Result<Self, ElasticError> {
        Self::isotropic(density, vp, 0.0)
    }

    /// The tensor in the model's axes. Entries that vanish by symmetry are exactly zero.
    pub fn rotated(&self, rotation: &Rotation) -> Self {
        if self.is_isotropic() {
            return *self;
        }
        let half = self.0.map(|row| rotation.turn_stress(&row));
        let turned: [[f64; 6]; 6] =
            array::from_fn(|j| rotation.turn_stress(&half.map(|row| row[j])));
        let floor = ROUND_OFF * self.largest_entry();
        Self::from_fn(|i, j| {
            if turned[i][j].abs() <= floor {
                0.0
            } else {
                turned[i][j]
            }
        })
    }

    /// The rows and columns that a dimension keeps: see [`voigt::kept`].
    pub fn restricted(&self, dimension: usize) -> Matrix {
        let kept = voigt::kept(dimension);
        Matrix::from_fn(kept.len(), kept.len(), |i, j| self.0[kept[i]][kept[j]])
    }

    /// The largest entry, as (i, j, value), by which strain in the (x, z) plane drives motion along y.
    ///
    /// A 2D model leaves that motion out, so it is exact only if this is `None`.
    pub fn out_of_plane_coupling(&self) -> Option<(usize, usize, f64)> {
        let floor = 1e-9 * self.largest_entry();
        [(0, 3), (0, 5), (2, 3), (2, 5), (3, 4), (4, 5)]
            .into_iter()
            .map(|(i, j)| (i, j, self.0[i][j]))
            .filter(|entry| entry.2.abs() > floor)
            .max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))
    }

    /// The largest magnitude of any entry.
    pub fn largest_entry(&self) -> f64 {
        self.0
            .as_flattened()
            .iter()
            .fold(0.0, |largest, c| c.abs().max(largest))
    }

    /// Whether every rotation leaves the tensor as it is, to round-off.
    pub fn is_isotropic(&self) -> bool {
        let shear = self.0[4][4];
        let nearest = Self::from_moduli(self.0[2][2] - 4.0 / 3.0 * shear, shear);
        (*self - nearest).largest_entry() <= ROUND_OFF * self.0[2][2].abs()
    }

    /// Whether, in this dimension, every strain gives a pure pressure.
    pub fn is_fluid(&self, dimension: usize) -> bool {
        let kept = voigt::kept(dimension);
        let expected = |i: usize, j: usize| if i < 3 && j < 3 { self.0[0][0] } else { 0.0 };
        kept.iter()
            .all(|&i| kept.iter().all(|&j| self.0[i][j] == expected(i, j)))
    }

    /// Passes a tensor that, in this dimension, is positive definite or a fluid's.
    pub fn check_admissible(&self, dimension: usize) -> Result<(), ElasticError> {
        for &entry in self.0.as_flattened() {
            ElasticError::require("an entry of the stiffness", entry, true, "a finite number")?;
        }
        if self.is_definite(dimension) || (self.is_fluid(dimension) && self.0[0][0] > 0.0) {
            return Ok(());
        }
        let eigenvalue = self.smallest_eigenvalue(dimension);
        Err(ElasticError::NotPositiveDefinite {
            dimension,
            eigenvalue,
        })
    }

    /// The smallest eigenvalue of the Voigt matrix restricted to a dimension.
    pub fn smallest_eigenvalue(&self, dimension: usize) -> f64 {
        let (values, _) = self.restricted(dimension).symmetric_eigen();
        values.into_iter().fold(f64::INFINITY, f64::min)
    }

    /// By elimination, which is cheap enough to run at every point of a gridded model.
    fn is_definite(&self, dimension: usize) -> bool {
        let kept = voigt::kept(dimension);
        let mut c = self.0;
        for (step, &p) in kept.iter().enumerate() {
            if c[p][p] <= ROUND_OFF * self.0[p][p].abs() {
                return false;
            }
            for &i in &kept[step + 1..] {
                let factor = c[i][p] / c[p][p];
                for &j in &kept[step + 1..] {
                    c[i][j] -= factor * c[p][j];
                }
            }
        }
        true
    }
}

impl Index<(usize, usize)> for Stiffness {
    type Output = f64;

    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.0[i][j]
    }
}

impl Add for Stiffness {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(array::from_fn(|i| {
            array::from_fn(|j| self.0[i][j] + other.0[i][j])
        }))
    }
}

impl Sub for Stiffness {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(array::from_fn(|i| {
            array::from_fn(|j| self.0[i][j] - other.0[i][j])
        }))
    }
}

impl Mul<f64> for Stiffness {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|row| row.map(|c| c * factor)))
    }
}
