//! Numerical fluxes and boundary conditions.

use super::material::Material;
use crate::Matrix;

/// How the two sides of a face are coupled.
///
/// A flux is asked once for each side of each face, during set-up. On a boundary both sides have
/// the same material, and the [`Boundary`] supplies the jumps.
pub trait Flux: Send + Sync + 'static {
    /// The matrices for the inner element, whose outward unit normal is `normal`.
    fn matrices(&self, inner: &Material, outer: &Material, normal: &[f64]) -> FluxMatrices;
}

/// The map from the jumps of velocity and traction (outer minus inner) to their corrections.
///
/// The face adds the lift of A_n δv to the equation of σ, and that of δt to the equation of v.
#[derive(Clone, Debug, PartialEq)]
pub struct FluxMatrices {
    /// δv for a jump in velocity.
    pub v_from_v: Matrix,
    /// δv for a jump in traction.
    pub v_from_t: Matrix,
    /// δt for a jump in velocity.
    pub t_from_v: Matrix,
    /// δt for a jump in traction.
    pub t_from_t: Matrix,
}

/// The exact solution of the Riemann problem, for any anisotropy and any contrast. It is the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Upwind;

impl Flux for Upwind {
    fn matrices(&self, inner: &Material, outer: &Material, normal: &[f64]) -> FluxMatrices {
        let (own, other) = (inner.impedance(normal), outer.impedance(normal));
        let v_from_t = inner.admittance(outer, &(&own + &other));
        let v_from_v = &v_from_t * &other;
        FluxMatrices {
            t_from_v: &own * &v_from_v,
            t_from_t: &own * &v_from_t,
            v_from_v,
            v_from_t,
        }
    }
}

/// The flux of Shukla, Chan and de Hoop: the mean of the two sides, and a penalty on their jumps.
///
/// The penalties are scaled by each velocity's mean impedance, so they are pure numbers; zero gives the central
/// flux. This flux would weld a fluid to its neighbour, so faces that touch a
/// [fluid](Material::is_fluid) use [`Upwind`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Penalty {
    stress: f64,
    velocity: f64,
}

impl Penalty {
    /// The same penalty on both jumps. The paper uses ½.
    pub fn new(alpha: f64) -> Self {
        Self::split(alpha, alpha)
    }

    /// One penalty on the jump of traction, and another on that of velocity.
    pub fn split(alpha_stress: f64, alpha_velocity: f64) -> Self {
        Self {
            stress: alpha_stress,
            velocity: alpha_velocity,
        }
    }

    /// The impedance that scales the penalties where ρ is a scalar: the mean of the two sides' ρ · c_max.
    /// Otherwise each velocity has its own, from its entry on the diagonal of ρ.
    pub fn impedance(inner: &Material, outer: &Material) -> f64 {
        let one =
            |material: &Material| material.density().largest_eigenvalue() * material.max_speed();
        (one(inner) + one(outer)) / 2.0
    }

    /// The weights of the squared jumps of each traction, and of each entry of A_n v. In a solid they are
    /// 1/z and z; in general they follow the fields' units.
    pub(crate) fn weights(inner: &Material, outer: &Material) -> [Vec<f64>; 2] {
        let one = |side: &Material, i: usize| side.density()[(i, i)] * side.max_speed();
        let tractions: Vec<f64> = (0..inner.velocities())
            .map(|i| 2.0 / (one(inner, i) + one(outer, i)))
            .collect();
        let strain = |stress: usize| {
            let row = inner.couplings().iter().filter(|c| c.stress == stress);
            let sizes = row.map(|c| c.value * c.value * tractions[c.velocity]);
            let largest = sizes.fold(0.0, f64::max);
            if largest > 0.0 { largest.recip() } else { 0.0 }
        };
        let strains = (0..inner.stresses()).map(strain).collect();
        [tractions, strains]
    }
}

impl Flux for Penalty {
    fn matrices(&self, inner: &Material, outer: &Material, normal: &[f64]) -> FluxMatrices {
        if inner.is_fluid() || outer.is_fluid() {
            return Upwind.matrices(inner, outer, normal);
        }
        let [tractions, strains] = Self::weights(inner, outer).map(|own| Matrix::diagonal(&own));
        let (size, coupling) = (inner.velocities(), inner.coupling(normal));
        FluxMatrices {
            v_from_v: Matrix::scalar(size, 0.5),
            v_from_t: &tractions * (self.stress / 2.0),
            t_from_v: &(&coupling.transpose() * &(&strains * &coupling)) * (self.velocity / 2.0),
            t_from_t: Matrix::scalar(size, 0.5),
        }
    }
}

/// What happens at a face with no neighbour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Boundary {
    /// No traction.
    Free,
    /// No motion.
    Rigid,
    /// Nothing comes in. Waves leave without an echo at normal incidence only.
    #[default]
    Absorbing,
}

impl Boundary {
    /// The jumps of velocity and traction, as multiples of minus the inner values.
    pub(crate) fn jump_factors(self) -> [f64; 2] {
        match self {
            Self::Free => [0.0, 2.0],
            Self::Rigid => [2.0, 0.0],
            Self::Absorbing => [1.0, 1.0],
        }
    }
}
