//! A material before its attenuation.

use physics_elastic::Stiffness;
use physics_viscoelastic::{Material, RelaxationTimes};

use crate::diagnostics::{Error, Log};
use crate::spatial::Spatial;

/// A material at one point, in its own axes, before attenuation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rock {
    /// In kg/m³.
    pub density: f64,
    /// Unrelaxed; or, with constant Q, at the reference frequency.
    pub stiffness: Stiffness,
    /// Its own times for Carcione's model, which then applies unless a case says otherwise.
    pub times: Option<RelaxationTimes>,
    /// Its own Qp and Qs, with which constant Q applies unless a case says otherwise.
    pub quality: Option<[f64; 2]>,
}

impl Rock {
    /// A rock with no loss of its own.
    pub fn new(density: f64, stiffness: Stiffness) -> Self {
        Self {
            density,
            stiffness,
            times: None,
            quality: None,
        }
    }

    /// An isotropic solid, or a fluid if `vs` is zero.
    pub fn isotropic(density: f64, vp: f64, vs: f64) -> Result<Self, Error> {
        Ok(Self::new(density, Stiffness::isotropic(density, vp, vs)?))
    }
}

/// Rock of this density, vp and vs.
#[doc(hidden)]
pub fn isotropic(numbers: [Spatial<f64>; 3], log: &Log) -> Result<Spatial<Rock>, Error> {
    let subject = log.subject().join("vs");
    Spatial::all(numbers).map(move |[density, vp, vs]| {
        Rock::isotropic(density, vp, vs).map_err(|error| error.or_subject(&subject))
    })
}

/// Rock of this density, vp, vs, epsilon, delta and gamma.
#[doc(hidden)]
pub fn thomsen(
    numbers: [Spatial<f64>; 6],
    dimension: usize,
    log: &Log,
) -> Result<Spatial<Rock>, Error> {
    let subject = log.subject().clone();
    Spatial::all(numbers).map(move |[density, vp, vs, epsilon, delta, gamma]| {
        let blame = |error| Error::from(error).or_subject(&subject);
        let parameters = physics_elastic::Thomsen::new(vp, vs).epsilon(epsilon).delta(delta).gamma(gamma);
        let stiffness = Stiffness::thomsen(density, parameters).map_err(blame)?;
        stiffness.check_admissible(dimension).map_err(|error| {
            blame(error)
                .prefixed(format_args!("no solid has epsilon = {epsilon}, delta = {delta} and gamma = {gamma} with vp = {vp} and vs = {vs} m/s: "))
                .with_remedy("lower delta or gamma, or raise epsilon; vs must be above 0 unless all three are 0")
        })?;
        Ok(Rock::new(density, stiffness))
    })
}

#[doc(hidden)]
pub fn lossless(rock: Spatial<Rock>) -> Result<Spatial<Material>, Error> {
    rock.map(|rock| Ok(Material::elastic(rock.density, &rock.stiffness)))
}
