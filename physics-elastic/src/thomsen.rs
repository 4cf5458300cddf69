use crate::{ElasticError, Stiffness};

/// Thomsen's (1986) parameters of a solid that is transversely isotropic about z.
///
/// They are used with their exact definitions, so the anisotropy need not be weak.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thomsen {
    vp: f64,
    vs: f64,
    epsilon: f64,
    delta: f64,
    gamma: f64,
}

impl Thomsen {
    /// The speeds along the axis, with no anisotropy yet.
    pub fn new(vp: f64, vs: f64) -> Self {
        Self {
            vp,
            vs,
            epsilon: 0.0,
            delta: 0.0,
            gamma: 0.0,
        }
    }

    /// Sets ε = (c11 − c33) / 2c33.
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets δ = ((c13 + c55)² − (c33 − c55)²) / 2c33(c33 − c55).
    pub fn delta(self, delta: f64) -> Self {
        Self { delta, ..self }
    }

    /// Sets γ = (c66 − c55) / 2c55.
    pub fn gamma(self, gamma: f64) -> Self {
        Self { gamma, ..self }
    }
}

impl Stiffness {
    /// A transversely isotropic solid. With no shear speed, ε or δ it is a fluid.
    pub fn thomsen(density: f64, parameters: Thomsen) -> Result<Self, ElasticError> {
        let Thomsen {
            vp,
            vs,
            epsilon,
            delta,
            gamma,
        } = parameters;
        ElasticError::require_positive("density", density)?;
        ElasticError::require_positive("vp", vp)?;
        ElasticError::require("vs", vs, (0.0..vp).contains(&vs), "at least 0 and below vp")?;
        ElasticError::require("epsilon", epsilon, epsilon > -0.5, "above -0.5")?;
        ElasticError::require("gamma", gamma, gamma > -0.5, "above -0.5")?;
        ElasticError::require("delta", delta, true, "a finite number")?;
        if epsilon == 0.0 && delta == 0.0 && gamma == 0.0 {
            return Self::isotropic(density, vp, vs);
        }

        let (c33, c55) = (density * vp * vp, density * vs * vs);
        let limit = -0.5 * (c33 - c55) / c33;
        if delta < limit {
            return Err(ElasticError::DeltaTooLow { delta, limit });
        }
        let c11 = c33 * (1.0 + 2.0 * epsilon);
        let c66 = c55 * (1.0 + 2.0 * gamma);
        let c13 = (2.0 * c33 * (c33 - c55) * (delta - limit)).sqrt() - c55;
        Ok(Self::orthorhombic([
            c11,
            c11 - 2.0 * c66,
            c13,
            c11,
            c13,
            c33,
            c55,
            c55,
            c66,
        ]))
    }
}
