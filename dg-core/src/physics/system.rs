//! The trait that describes a wave system.

use crate::{Coupling, Matrix};

/// A linear wave system in `D` dimensions, with "stresses" σ and "velocities" v:
///
/// ```text
/// Q_s⁻¹ ∂σ/∂t = Σ_i A_i ∂v/∂x_i + S σ
///     ρ ∂v/∂t = Σ_i A_iᵀ ∂σ/∂x_i − R v + f
/// ```
///
/// A value is the material at one point. Q_s and ρ are symmetric and positive, S + Sᵀ is negative
/// semi-definite and R + Rᵀ positive semi-definite, so the energy ½∫ σᵀQ_s⁻¹σ + vᵀρv never grows.
/// Wave speeds, fluxes, boundary conditions and the time step all follow from these matrices.
///
/// Rows of Q_s beyond [`STRESSES`](Self::STRESSES) are memory variables. They are never
/// differentiated, and their number may differ from one region to the next.
pub trait SymmetricHyperbolic<const D: usize>: Clone + Send + Sync + 'static {
    /// The number of components of v; at most 8.
    const VELOCITIES: usize;
    /// The number of components of σ that are differentiated; at most 12.
    const STRESSES: usize;
    /// The non-zero entries of the constant matrices A_i.
    const COUPLINGS: &'static [Coupling];
    /// The names of the velocities and then of the differentiated stresses, for [`Field::named`]. There are none by default.
    const FIELD_NAMES: &'static [&'static str] = &[];

    /// Q_s⁻¹ or Q_s, whichever is easier to write.
    fn constitutive(&self) -> Constitutive;

    /// ρ.
    fn density(&self) -> Matrix;

    /// S, of the size of Q_s. There is none by default.
    fn relaxation(&self) -> Option<Matrix> {
        None
    }

    /// R, of the size of ρ. There is none by default.
    fn drag(&self) -> Option<Matrix> {
        None
    }
}

/// The matrix that relates stress to strain, in either direction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Constitutive {
    /// Q_s⁻¹, positive definite.
    Compliance(Matrix),
    /// Q_s, which may be singular, as a fluid's is.
    Stiffness(Matrix),
}

impl Constitutive {
    /// Q_s.
    pub fn into_stiffness(self) -> Matrix {
        match self {
            Self::Compliance(compliance) => compliance.balanced_inverse(),
            Self::Stiffness(stiffness) => stiffness,
        }
    }

    /// Q_s⁻¹. For a singular Q_s, it is an inverse on the stresses that the material can bear.
    pub fn into_compliance(self) -> Matrix {
        match self {
            Self::Compliance(compliance) => compliance,
            Self::Stiffness(stiffness) => stiffness.balanced_inverse(),
        }
    }
}

/// One unknown. Lists of all the unknowns hold the velocities, the stresses, then the memory variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    /// A component of v.
    Velocity(usize),
    /// A component of σ, or a memory variable after those.
    Stress(usize),
}

impl Field {
    /// The field to which a physics gives this [name](SymmetricHyperbolic::FIELD_NAMES), if it has one.
    pub fn named<const D: usize, P: SymmetricHyperbolic<D>>(name: &str) -> Option<Self> {
        const {
            let (names, fields) = (P::FIELD_NAMES.len(), P::VELOCITIES + P::STRESSES);
            assert!(
                names == 0 || names == fields,
                "FIELD_NAMES must name each velocity and stress"
            );
        }
        let index = P::FIELD_NAMES.iter().position(|&own| own == name)?;
        Some(
            index
                .checked_sub(P::VELOCITIES)
                .map_or(Self::Velocity(index), Self::Stress),
        )
    }

    /// The place in a list of all the unknowns, for a system with this many velocities.
    pub fn index(self, velocities: usize) -> usize {
        match self {
            Self::Velocity(i) => i,
            Self::Stress(i) => velocities + i,
        }
    }
}
