//! The time functions of sources.

pub(crate) mod sampled;

use std::f64::consts::{PI, TAU};
use std::fmt;

use dg_seismic::stages::{RICKER_LEAD, ricker, show};
use dg_seismic::{Band, Waveform};
use schemars::JsonSchema;
use serde::Deserialize;

use super::context::Context;
use crate::InputError;
use crate::units::{Frequency, Quantity, Time};

/// A `type` of a source's `wavelet`. Register a new one with `#[typetag::deserialize(name = "...")]`.
#[typetag::deserialize(tag = "type")]
pub trait Wavelet: fmt::Debug + Send + Sync {
    /// Checks the values, and gives the time function.
    fn load(&self, context: &Context<'_>) -> Result<Waveform, InputError>;
}

/// The time of the wavelet's centre; by default `lead`, by when it has risen from nothing.
fn delay(given: Option<Quantity<Time>>, lead: f64, context: &Context<'_>) -> f64 {
    let context = context.at("delay");
    let delay = given.map_or(lead, Quantity::si);
    context.fill(delay);
    if delay < 0.75 * lead {
        context.warn(format_args!(
            "the wavelet has already begun at t = 0, and the jump radiates frequencies that the mesh may not resolve; a delay of {} avoids that",
            show(lead, "s")
        ));
    } else if delay > context.duration() {
        context.warn(format_args!(
            "the wavelet peaks at {}, after the run ends at {}",
            show(delay, "s"),
            show(context.duration(), "s")
        ));
    }
    delay
}

/// (1 − 2a) exp(−a), with a = (π f (t − delay))².
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ricker {
    /// The peak of the spectrum.
    frequency: Quantity<Frequency>,
    /// The time of the peak; 1.2 / frequency by default.
    delay: Option<Quantity<Time>>,
}

#[typetag::deserialize(name = "ricker")]
impl Wavelet for Ricker {
    fn load(&self, context: &Context<'_>) -> Result<Waveform, InputError> {
        let f = context.at("frequency").positive(self.frequency)?;
        let delay = delay(self.delay, RICKER_LEAD / f, context);
        Ok(ricker(f, delay))
    }
}

/// exp(−(π f s)² / 4) cos(2π f s), with s = t − delay.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Gabor {
    /// The frequency of the cosine.
    frequency: Quantity<Frequency>,
    /// The time of the peak; 2.2 / frequency by default.
    delay: Option<Quantity<Time>>,
}

#[typetag::deserialize(name = "gabor")]
impl Wavelet for Gabor {
    fn load(&self, context: &Context<'_>) -> Result<Waveform, InputError> {
        let f = context.at("frequency").positive(self.frequency)?;
        let delay = delay(self.delay, 2.2 / f, context);
        Ok(Waveform::new(Band::new(f, 1.9 * f), move |t| {
            let phase = PI * f * (t - delay);
            (-phase * phase / 4.0).exp() * (2.0 * phase).cos()
        }))
    }
}

/// A bell curve of unit area: as a moment rate, it releases the whole moment.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Gaussian {
    /// The standard deviation.
    sigma: Quantity<Time>,
    /// The time of the peak; 6 sigma by default.
    delay: Option<Quantity<Time>>,
}

/// The bell curve of unit area that peaks at `delay`.
pub(crate) fn gaussian(sigma: f64, delay: f64) -> Waveform {
    let height = 1.0 / (sigma * TAU.sqrt());
    Waveform::new(Band::new(1.0 / (TAU * sigma), 0.43 / sigma), move |t| {
        height * (-0.5 * ((t - delay) / sigma).powi(2)).exp()
    })
}

#[typetag::deserialize(name = "gaussian")]
impl Wavelet for Gaussian {
    fn load(&self, context: &Context<'_>) -> Result<Waveform, InputError> {
        let sigma = context.at("sigma").positive(self.sigma)?;
        Ok(gaussian(sigma, delay(self.delay, 6.0 * sigma, context)))
    }
}
