use dg_core::{Constitutive, Coupling, Matrix, SymmetricHyperbolic};

use crate::{ElasticError, Stiffness, voigt};

/// Linear elasticity in velocity and stress, for a solid of any anisotropy or a fluid.
///
/// ```text
/// ∂σ/∂t = C ε(v)        ρ ∂v/∂t = div σ
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Elastic<const D: usize> {
    density: f64,
    stiffness: Stiffness,
}

impl<const D: usize> Elastic<D> {
    /// Refuses a stiffness whose restriction to `D` dimensions is neither definite nor a fluid's.
    pub fn new(density: f64, stiffness: &Stiffness) -> Result<Self, ElasticError> {
        ElasticError::require_positive("density", density)?;
        stiffness.check_admissible(D)?;
        Ok(Self {
            density,
            stiffness: *stiffness,
        })
    }

    /// An isotropic solid, or a fluid if `vs` is zero.
    pub fn isotropic(density: f64, vp: f64, vs: f64) -> Result<Self, ElasticError> {
        Self::new(density, &Stiffness::isotropic(density, vp, vs)?)
    }
}

impl<const D: usize> SymmetricHyperbolic<D> for Elastic<D> {
    const VELOCITIES: usize = D;
    const STRESSES: usize = voigt::kept(D).len();
    const COUPLINGS: &'static [Coupling] = voigt::strain_couplings(D);
    const FIELD_NAMES: &'static [&'static str] = match D {
        2 => &["vx", "vz", "sxx", "szz", "sxz"],
        _ => &["vx", "vy", "vz", "sxx", "syy", "szz", "syz", "sxz", "sxy"],
    };

    fn constitutive(&self) -> Constitutive {
        Constitutive::Stiffness(self.stiffness.restricted(D))
    }

    fn density(&self) -> Matrix {
        Matrix::diagonal(&[self.density; D])
    }
}
