use dg_core::{Constitutive, Coupling, Matrix, SymmetricHyperbolic};
use physics_elastic::{ElasticError, Stiffness, voigt};

use crate::factor::{self, Column};
use crate::{Material, MaterialError};

#[derive(Clone, Debug, PartialEq)]
struct MemoryVariable {
    rate: f64,
    column: Column,
}

/// Viscoelasticity in velocity, stress and memory variables m, for solids and fluids.
///
/// Each term of the Prony series is factored as C_l = B_l B_lᵀ. With all columns side by side in B,
/// and their rates 1/τ in the diagonal matrix Λ:
///
/// ```text
/// ∂σ/∂t = C_U ε(v) − BΛm        ∂m/∂t = Bᵀε(v) − Λm        ρ ∂v/∂t = div σ
/// ```
///
/// So Q_s = [[C_U, B], [Bᵀ, I]] and S = diag(0, −Λ). Without loss there is no m, and this is elasticity.
#[derive(Clone, Debug, PartialEq)]
pub struct Viscoelastic<const D: usize> {
    density: f64,
    unrelaxed: Stiffness,
    memory: Vec<MemoryVariable>,
}

impl<const D: usize> Viscoelastic<D> {
    /// The system with the fewest memory variables, for a region of one material.
    pub fn new(material: &Material) -> Result<Self, MaterialError> {
        let mut system = Self::without_memory(material)?;
        for (tau, term) in material.terms() {
            factor::of_least_rank(tau, &term, D, |column| {
                system.memory.push(MemoryVariable {
                    rate: 1.0 / tau,
                    column,
                });
            })?;
        }
        system.checked(material)
    }

    /// The system at one point of a region whose material varies.
    ///
    /// The memory variables depend only on the attenuation model and its times, and B varies smoothly
    /// with the moduli, the loss and the orientation. A variable that the point does not need, such as
    /// a shear one in a fluid, has a column of zeros. If the azimuth varies in 2D, use
    /// [`varying_in_azimuth`](Self::varying_in_azimuth).
    pub fn varying(material: &Material) -> Result<Self, MaterialError> {
        let keeps_plane = material
            .rotation
            .as_ref()
            .is_none_or(|rotation| rotation.keeps_plane());
        Self::from_own_axes(material, if keeps_plane { D } else { 3 })
    }

    /// As [`varying`](Self::varying), but keeps in 2D the variables that any azimuth can need.
    pub fn varying_in_azimuth(material: &Material) -> Result<Self, MaterialError> {
        Self::from_own_axes(material, 3)
    }

    /// The number of memory variables at a point.
    pub fn memory_variables(&self) -> usize {
        self.memory.len()
    }

    /// Whether the stress is always a pure pressure.
    pub fn is_fluid(&self) -> bool {
        self.unrelaxed.is_fluid(D)
    }

    /// The density, in kg/m³.
    pub fn mass_density(&self) -> f64 {
        self.density
    }

    /// The stiffness at infinite frequency, in the model's axes.
    pub fn unrelaxed(&self) -> &Stiffness {
        &self.unrelaxed
    }

    /// Factors first and turns afterwards: the factor of a turned term can change sign as it turns.
    fn from_own_axes(material: &Material, dimension: usize) -> Result<Self, MaterialError> {
        let mut system = Self::without_memory(material)?;
        system
            .memory
            .reserve(material.terms.len() * voigt::kept(dimension).len());
        let mut columns_of_first = 0;
        for term in &material.terms {
            // Columns that are exact multiples cost the solver little, and factoring afresh would blur that.
            if let Some(ratio) = term
                .multiple_of(&material.terms[0])
                .filter(|_| columns_of_first > 0)
            {
                for first in 0..columns_of_first {
                    let column = system.memory[first]
                        .column
                        .map(|entry| entry * ratio.sqrt());
                    system.memory.push(MemoryVariable {
                        rate: 1.0 / term.tau,
                        column,
                    });
                }
                continue;
            }
            factor::of_fixed_shape(term.tau, &term.stiffness, term.shape, dimension, |column| {
                let column = material
                    .rotation
                    .as_ref()
                    .map_or(column, |r| r.turn_stress(&column));
                system.memory.push(MemoryVariable {
                    rate: 1.0 / term.tau,
                    column,
                });
            })?;
            if std::ptr::eq(term, &material.terms[0]) {
                columns_of_first = system.memory.len();
            }
        }
        system.checked(material)
    }

    fn without_memory(material: &Material) -> Result<Self, MaterialError> {
        ElasticError::require_positive("density", material.density)?;
        let unrelaxed = material.unrelaxed();
        unrelaxed.check_admissible(D)?;
        Ok(Self {
            density: material.density,
            unrelaxed,
            memory: Vec::new(),
        })
    }

    /// Q_s is positive exactly when the relaxed stiffness is.
    fn checked(self, material: &Material) -> Result<Self, MaterialError> {
        if self.memory.is_empty() {
            return Ok(self);
        }
        let relaxed = material.relaxed();
        if relaxed.check_admissible(D).is_ok() && relaxed.is_fluid(D) == self.is_fluid() {
            return Ok(self);
        }
        let eigenvalue = relaxed.smallest_eigenvalue(D);
        Err(MaterialError::RelaxedNotPositiveDefinite {
            dimension: D,
            eigenvalue,
        })
    }
}

impl<const D: usize> SymmetricHyperbolic<D> for Viscoelastic<D> {
    const VELOCITIES: usize = D;
    const STRESSES: usize = voigt::kept(D).len();
    const COUPLINGS: &'static [Coupling] = voigt::strain_couplings(D);
    const FIELD_NAMES: &'static [&'static str] = physics_elastic::Elastic::<D>::FIELD_NAMES;

    fn constitutive(&self) -> Constitutive {
        let kept = voigt::kept(D);
        let size = kept.len() + self.memory.len();
        let mut q = Matrix::identity(size);
        for (i, &row) in kept.iter().enumerate() {
            for (j, &column) in kept.iter().enumerate() {
                q[(i, j)] = self.unrelaxed[(row, column)];
            }
            for (j, variable) in (kept.len()..).zip(&self.memory) {
                q[(i, j)] = variable.column[row];
                q[(j, i)] = variable.column[row];
            }
        }
        Constitutive::Stiffness(q)
    }

    fn density(&self) -> Matrix {
        Matrix::diagonal(&[self.density; D])
    }

    fn relaxation(&self) -> Option<Matrix> {
        if self.memory.is_empty() {
            return None;
        }
        let size = Self::STRESSES + self.memory.len();
        let mut s = Matrix::zeros(size, size);
        for (i, variable) in (Self::STRESSES..).zip(&self.memory) {
            s[(i, i)] = -variable.rate;
        }
        Some(s)
    }
}
