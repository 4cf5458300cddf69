use std::f64::consts::TAU;

use num_complex::Complex64;
use physics_elastic::{ElasticError, Rotation, Stiffness};

use crate::MaterialError;
use crate::factor::Shape;

/// One term C_l / (1 + iωτ_l) of a Prony series, in the material's own axes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub tau: f64,
    pub stiffness: Stiffness,
    pub shape: Shape,
}

/// A density and a Prony series C(ω) = C_U − Σ C_l / (1 + iωτ_l), with an orientation.
///
/// It has no dimension; [`Viscoelastic`](crate::Viscoelastic) restricts it to one and checks it there.
#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    pub(crate) density: f64,
    pub(crate) unrelaxed: Stiffness,
    /// No two have the same τ.
    pub(crate) terms: Vec<Term>,
    pub(crate) rotation: Option<Rotation>,
}

/// Phase speeds and quality factors along a material's own z axis, from c33 and c55.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AxialWaves {
    /// The P speed.
    pub vp: f64,
    /// The S speed; zero in a fluid.
    pub vs: f64,
    /// Re c33 / Im c33; infinite without loss.
    pub qp: f64,
    /// Re c55 / Im c55; infinite without loss.
    pub qs: f64,
}

impl Term {
    /// The factor that turns another term's stiffness into this one's, if there is one.
    pub fn multiple_of(&self, other: &Self) -> Option<f64> {
        let size = self.stiffness.largest_entry();
        let ratio = size / other.stiffness.largest_entry();
        let alike = || (self.stiffness - other.stiffness * ratio).largest_entry() <= 1e-14 * size;
        (self.shape == other.shape && ratio.is_finite() && alike()).then_some(ratio)
    }
}

impl Material {
    /// A material with no loss yet. Terms added later relax from this stiffness.
    pub fn elastic(density: f64, stiffness: &Stiffness) -> Self {
        Self {
            density,
            unrelaxed: *stiffness,
            terms: Vec::new(),
            rotation: None,
        }
    }

    /// Adds a term, given in the material's own axes, to the Prony series.
    pub fn with_term(mut self, tau: f64, stiffness: &Stiffness) -> Result<Self, MaterialError> {
        ElasticError::require_positive("tau", tau)?;
        self.add_term(tau, *stiffness, Shape::FULL);
        Ok(self)
    }

    pub(crate) fn add_term(&mut self, tau: f64, stiffness: Stiffness, shape: Shape) {
        match self.terms.iter_mut().find(|term| term.tau == tau) {
            Some(term) => {
                term.stiffness = term.stiffness + stiffness;
                term.shape = term.shape.merged(shape);
            }
            None => self.terms.push(Term {
                tau,
                stiffness,
                shape,
            }),
        }
    }

    /// Sets the orientation of the material's own axes, in place of any earlier one.
    pub fn oriented(self, rotation: Rotation) -> Self {
        Self {
            rotation: Some(rotation),
            ..self
        }
    }

    /// The density, in kg/m³.
    pub fn density(&self) -> f64 {
        self.density
    }

    /// The stiffness at infinite frequency, in the model's axes.
    pub fn unrelaxed(&self) -> Stiffness {
        self.in_model_axes(&self.unrelaxed)
    }

    /// The stiffness at zero frequency, in the model's axes.
    pub fn relaxed(&self) -> Stiffness {
        self.in_model_axes(
            &self
                .terms
                .iter()
                .fold(self.unrelaxed, |c, term| c - term.stiffness),
        )
    }

    /// Each relaxation time with its stiffness, in the model's axes.
    pub fn terms(&self) -> impl Iterator<Item = (f64, Stiffness)> + '_ {
        self.terms
            .iter()
            .map(|term| (term.tau, self.in_model_axes(&term.stiffness)))
    }

    /// An entry of the stiffness, in the material's own axes, at the Laplace variable s = iω.
    pub fn modulus(&self, entry: (usize, usize), s: Complex64) -> Complex64 {
        let lost = self
            .terms
            .iter()
            .map(|term| term.stiffness[entry] / (1.0 + s * term.tau));
        self.unrelaxed[entry] - lost.sum::<Complex64>()
    }

    /// The waves at a frequency in Hz: 0 gives the relaxed speeds, and infinity the unrelaxed ones.
    pub fn axial_waves(&self, frequency: f64) -> AxialWaves {
        let wave = |entry| {
            let modulus = if frequency.is_infinite() {
                self.unrelaxed[entry].into()
            } else {
                self.modulus(entry, Complex64::new(0.0, TAU * frequency))
            };
            let speed = if modulus.re > 0.0 {
                1.0 / (self.density / modulus).sqrt().re
            } else {
                0.0
            };
            (
                speed,
                if modulus.im > 0.0 {
                    modulus.re / modulus.im
                } else {
                    f64::INFINITY
                },
            )
        };
        let ((vp, qp), (vs, qs)) = (wave((2, 2)), wave((4, 4)));
        AxialWaves { vp, vs, qp, qs }
    }

    fn in_model_axes(&self, stiffness: &Stiffness) -> Stiffness {
        self.rotation
            .as_ref()
            .map_or(*stiffness, |rotation| stiffness.rotated(rotation))
    }
}
