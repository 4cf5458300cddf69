//! Fits relaxation mechanisms to a Q that is constant over the sources' band.

use physics_viscoelastic::{ConstantQ, Material, MaterialError, Quality};

use super::regions::MaterialTraits;
use super::rock::Rock;
use crate::diagnostics::text::{rounded, show};
use crate::diagnostics::{Cause, Error, Log};
use crate::scope::Scope;
use crate::settings::DEFAULT_ACCURACY;
use crate::spatial::Spatial;

/// What is left open follows the sources' band.
#[derive(Default)]
#[doc(hidden)]
pub struct QOptions {
    pub band: Option<[f64; 2]>,
    pub reference_frequency: Option<f64>,
    pub mechanisms: Option<usize>,
}

impl QOptions {
    pub fn fit(&self, scope: &Scope, log: &Log) -> Result<ConstantQ, Error> {
        let source = scope.band;
        let [low, high] = ConstantQ::default_band(source.dominant);
        let band = self.band.unwrap_or([low, high.max(source.highest)]);
        let reference = self.reference_frequency.unwrap_or(source.dominant);
        // The fit's error falls about three times with each mechanism. There is a most that it takes.
        let more = (DEFAULT_ACCURACY / scope.accuracy).log(3.0) as usize;
        let fit = ConstantQ::new(band, reference, self.mechanisms).map(|usual| {
            let counts = (1..=more).rev().filter(|_| self.mechanisms.is_none());
            let better = |more| ConstantQ::new(band, reference, Some(usual.mechanisms() + more));
            counts.map(better).find_map(Result::ok).unwrap_or(usual)
        });
        let fit = fit.map_err(|error| {
            let subject = match error {
                MaterialError::BadBand { .. } => "band",
                MaterialError::MechanismCount { .. } => "mechanisms",
                _ => "reference_frequency",
            };
            log.at(subject).blame(error.into())
        })?;

        if !(band[0]..=band[1]).contains(&source.dominant) {
            log.at("band").warn(format_args!(
                "the sources' dominant frequency, {}, is outside the band, where the loss fades; widen the band or leave it out",
                show(source.dominant, "Hz")
            ));
        }
        Ok(fit)
    }
}

/// Gives the rock this Q, and records at which frequency its speeds hold.
#[doc(hidden)]
pub fn with_constant_q(
    rock: Spatial<Rock>,
    quality: Spatial<Quality>,
    mut fit: ConstantQ,
    traits: &mut MaterialTraits,
    scope: &Scope,
    log: &Log,
) -> Result<Spatial<Material>, Error> {
    /// Beyond this error in Q, amplitudes are off by more than the discretization's error.
    const POOR_FIT: f64 = 0.1;
    const TYPICAL_Q: f64 = 80.0;

    let middle = rock
        .at(scope.centre())
        .ok()
        .zip(quality.at(scope.centre()).ok());
    let varies = rock.as_uniform().is_none() || quality.as_uniform().is_none();
    // In 2D the mechanisms cost little enough on their own.
    if varies && scope.dimension == 3 {
        fit = fit.in_proportion_near(match middle {
            Some((_, Quality::Uniform(q))) => q,
            Some((_, Quality::Waves { qp, qs })) => 2.0 / (1.0 / qp + 1.0 / qs),
            _ => TYPICAL_Q,
        });
    }
    if let Some((rock, quality)) = &middle
        && let Ok(material) = fit.material(rock.density, &rock.stiffness, quality)
    {
        let error = fit.worst_error(&material, quality);
        let [low, high] = fit.band().map(|frequency| show(frequency, "Hz"));
        let text = format!(
            "{} mechanisms hold Q to {} % from {low} to {high}",
            fit.mechanisms(),
            rounded((1000.0 * error).round() / 10.0)
        );
        let cause = Cause::QFit {
            mechanisms: fit.mechanisms(),
            band: fit.band(),
            error,
        };
        if error > POOR_FIT {
            log.warn_of(
                cause,
                format_args!("{text}; add mechanisms or narrow the band"),
            );
        } else {
            log.report(false, cause, text);
        }
    }
    if let Some((rock, Quality::Entries(q))) = &middle
        && let kept = physics_elastic::voigt::kept(scope.dimension)
        && let Some((i, j)) = kept
            .iter()
            .flat_map(|&i| kept.iter().map(move |&j| (i, j)))
            .find(|&(i, j)| rock.stiffness[(i, j)] != 0.0 && q[i][j].is_infinite())
    {
        let entry = format!("{}{}", i + 1, j + 1);
        let error = log
            .at("q")
            .error(format!("c{entry} is not zero, but q{entry} is missing"));
        return Err(error.with_remedy("give a Q for each entry of the stiffness, in the material's own axes; a huge one means no loss"));
    }
    let subject = log.subject().clone();
    // Outside the band the fit has neither the Q nor the speed that was asked for.
    let [low, high] = fit.band();
    let inside = Some(fit.reference_frequency()).filter(|f| (low..=high).contains(f));
    traits.reference_frequency = Some(inside.unwrap_or(scope.band.dominant));
    rock.zip(quality).map(move |(rock, quality)| {
        fit.material(rock.density, &rock.stiffness, &quality)
            .map_err(|error| Error::from(error).or_subject(&subject))
    })
}
