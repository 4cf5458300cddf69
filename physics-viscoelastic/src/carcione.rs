use physics_elastic::{ElasticError, Stiffness};

use crate::factor::Shape;
use crate::{Material, MaterialError, Viscoelastic};

/// One set of Carcione's four pairs of times, in seconds: for dilatation, and for yz, xz and xy shear.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RelaxationTimes {
    /// The strain relaxation times τ_ε.
    pub tau_epsilon: [f64; 4],
    /// The stress relaxation times τ_σ.
    pub tau_sigma: [f64; 4],
}

/// Carcione's anisotropic attenuation, in which the mean bulk modulus and the shear moduli each relax
/// as standard linear solids.
#[derive(Clone, Debug, PartialEq)]
pub struct Carcione {
    sets: Vec<RelaxationTimes>,
    /// The pair, from 0, that relaxes the normal deviator.
    deviator: usize,
}

impl Carcione {
    /// One standard linear solid for each set of times, with the second pair on the normal deviator.
    pub fn new(sets: &[RelaxationTimes]) -> Result<Self, MaterialError> {
        if sets.is_empty() {
            return Err(MaterialError::NoTimes);
        }
        for set in sets {
            for (pair, (tau_epsilon, tau_sigma)) in
                (1..).zip(set.tau_epsilon.into_iter().zip(set.tau_sigma))
            {
                ElasticError::require_positive("tau_epsilon", tau_epsilon)?;
                ElasticError::require_positive("tau_sigma", tau_sigma)?;
                if tau_epsilon < tau_sigma {
                    return Err(MaterialError::TimesSwapped {
                        pair,
                        tau_epsilon,
                        tau_sigma,
                    });
                }
            }
        }
        Ok(Self::unchecked(sets.to_vec()))
    }

    pub(crate) fn unchecked(sets: Vec<RelaxationTimes>) -> Self {
        Self { sets, deviator: 1 }
    }

    /// Chooses the pair of times, 1 to 4, that relaxes the deviator of the normal stresses.
    pub fn with_deviator(self, pair: usize) -> Result<Self, MaterialError> {
        match pair {
            1..=4 => Ok(Self {
                deviator: pair - 1,
                ..self
            }),
            _ => Err(MaterialError::NoSuchDeviator(pair)),
        }
    }

    /// The material that relaxes from `unrelaxed`, which is given in the material's own axes.
    ///
    /// The mean moduli use all six diagonal entries, in 2D too.
    pub fn material(&self, density: f64, unrelaxed: &Stiffness) -> Material {
        let mean = |first: usize| (first..first + 3).map(|i| unrelaxed[(i, i)]).sum::<f64>() / 3.0;
        let shear = mean(3);
        let bulk = mean(0) - 4.0 / 3.0 * shear;

        let mut material = Material::elastic(density, unrelaxed);
        for set in &self.sets {
            let dilatation = Stiffness::from_moduli(bulk * self.strength(set, 0), 0.0);
            material.add_term(set.tau_sigma[0], dilatation, Shape::DILATATION);

            let mut deviator =
                Stiffness::from_moduli(0.0, shear * self.strength(set, self.deviator));
            (3..6).for_each(|i| deviator.set(i, i, 0.0));
            material.add_term(
                set.tau_sigma[self.deviator],
                deviator,
                Shape::NORMAL_DEVIATOR,
            );

            for (pair, i) in (1..).zip(3..6) {
                let mut term = Stiffness::ZERO;
                term.set(i, i, unrelaxed[(i, i)] * self.strength(set, pair));
                material.add_term(set.tau_sigma[pair], term, Shape::shear(i));
            }
        }
        material
    }

    /// The first choice of deviator, if any, with which the material is admissible in `D` dimensions.
    pub fn admissible_deviator<const D: usize>(
        &self,
        density: f64,
        unrelaxed: &Stiffness,
    ) -> Option<usize> {
        (1..=4).find(|pair| {
            let model = Self {
                deviator: pair - 1,
                ..self.clone()
            };
            Viscoelastic::<D>::new(&model.material(density, unrelaxed)).is_ok()
        })
    }

    /// The fraction of a modulus that one set relaxes.
    fn strength(&self, set: &RelaxationTimes, pair: usize) -> f64 {
        let ratio = |set: &RelaxationTimes| set.tau_epsilon[pair] / set.tau_sigma[pair];
        (ratio(set) - 1.0) / self.sets.iter().map(ratio).sum::<f64>()
    }
}
