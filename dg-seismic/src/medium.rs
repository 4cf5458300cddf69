//! What fills a layer.

use physics_viscoelastic::Quality;

use crate::diagnostics::{Error, Log};
use crate::material::constant_q::{QOptions, with_constant_q};
use crate::material::property::Property;
use crate::material::regions::{LoadedMaterial, MaterialTraits};
use crate::material::rock::{isotropic, lossless, thomsen};
use crate::scope::Scope;

/// What fills a layer. Each of its numbers is an `f64` or a [`Grid`](crate::Grid).
///
/// [`Simulation::new`](crate::Simulation::new) checks the values.
#[derive(Clone, Debug)]
#[must_use]
pub struct Medium {
    /// Density, vp and vs.
    elastic: [Property; 3],
    /// Epsilon, delta and gamma.
    thomsen: Option<[Property; 3]>,
    /// Tilt and azimuth.
    angles: [Property; 2],
    /// Qp and Qs.
    quality: Option<[Property; 2]>,
}

impl Medium {
    /// An isotropic solid with no loss; a fluid where `vs` is 0.
    pub fn isotropic(
        density: impl Into<Property>,
        vp: impl Into<Property>,
        vs: impl Into<Property>,
    ) -> Self {
        Self {
            elastic: [density.into(), vp.into(), vs.into()],
            thomsen: None,
            angles: [0.0.into(), 0.0.into()],
            quality: None,
        }
    }

    /// Makes it transversely isotropic, by Thomsen's exact definitions. `vp` and `vs` hold along its z axis.
    pub fn thomsen(
        mut self,
        epsilon: impl Into<Property>,
        delta: impl Into<Property>,
        gamma: impl Into<Property>,
    ) -> Self {
        self.thomsen = Some([epsilon.into(), delta.into(), gamma.into()]);
        self
    }

    /// Turns its z axis by `tilt` degrees about y towards x, and then by `azimuth` about z from x towards y.
    pub fn tilted(mut self, tilt: impl Into<Property>, azimuth: impl Into<Property>) -> Self {
        self.angles = [tilt.into(), azimuth.into()];
        self
    }

    /// Gives P and S waves a Q that is constant over the sources' band. The speeds then hold at their dominant frequency.
    pub fn constant_q(mut self, qp: impl Into<Property>, qs: impl Into<Property>) -> Self {
        self.quality = Some([qp.into(), qs.into()]);
        self
    }

    pub(crate) fn load(&self, scope: &Scope, log: &Log) -> Result<LoadedMaterial, Error> {
        let mut traits = MaterialTraits::default();
        let load = |property: &Property,
                    must_be_positive,
                    traits: &mut MaterialTraits,
                    log: Log| match property {
            Property::Gridded(grid) if grid.dimension() != scope.dimension => {
                let message = format!(
                    "the grid is {}D, and the model is {}D",
                    grid.dimension(),
                    scope.dimension
                );
                Err(log.error(message).with_remedy(
                    "give it the model's axes; one sample along an axis makes it constant there",
                ))
            }
            _ => property
                .clone()
                .load(must_be_positive, "the grid", &mut traits.grids, &log),
        };
        let [density, vp, vs] = &self.elastic;
        let density = load(density, true, &mut traits, log.at("density"))?;
        let (vp, vs) = (
            load(vp, true, &mut traits, log.at("vp"))?,
            load(vs, false, &mut traits, log.at("vs"))?,
        );
        let rock = match &self.thomsen {
            None => isotropic([density, vp, vs], log)?,
            Some([epsilon, delta, gamma]) => {
                let epsilon = load(epsilon, false, &mut traits, log.at("epsilon"))?;
                let delta = load(delta, false, &mut traits, log.at("delta"))?;
                let gamma = load(gamma, false, &mut traits, log.at("gamma"))?;
                thomsen(
                    [density, vp, vs, epsilon, delta, gamma],
                    scope.dimension,
                    log,
                )?
            }
        };
        let [tilt, azimuth] = &self.angles;
        let tilted = !matches!(
            self.angles,
            [Property::Uniform(0.0), Property::Uniform(0.0)]
        );
        let rock = traits.felt(rock, tilted, scope, log);
        let mut load = |property: &Property, must_be_positive, log: Log| {
            load(property, must_be_positive, &mut traits, log)
        };
        let angles = [
            load(tilt, false, log.at("tilt"))?,
            load(azimuth, false, log.at("azimuth"))?,
        ];
        let material = match &self.quality {
            None => lossless(rock.clone())?,
            Some([qp, qs]) => {
                let log = log.at("attenuation");
                let both = load(qp, true, log.at("qp"))?.zip(load(qs, true, log.at("qs"))?);
                let quality = both.map(|(qp, qs)| Ok(Quality::Waves { qp, qs }))?;
                let fit = QOptions::default().fit(scope, &log)?;
                with_constant_q(rock.clone(), quality, fit, &mut traits, scope, &log)?
            }
        };
        LoadedMaterial::new(rock, material, angles, traits)
    }
}
