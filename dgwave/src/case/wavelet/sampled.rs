//! Wavelets given as samples.

use std::path::PathBuf;

use dg_io::read;
use dg_seismic::stages::show;
use dg_seismic::{Band, Waveform};
use schemars::JsonSchema;
use serde::Deserialize;

use super::Wavelet;
use crate::InputError;
use crate::case::context::Context;
use crate::units::{Quantity, Time};

/// A wavelet from a file: a cubic spline through its samples, and zero outside them.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct File {
    /// Two columns: the time in seconds, and the value.
    file: PathBuf,
    /// Added to the file's times; 0 by default.
    delay: Option<Quantity<Time>>,
}

#[typetag::deserialize(name = "file")]
impl Wavelet for File {
    fn load(&self, context: &Context<'_>) -> Result<Waveform, InputError> {
        let delay = self.delay.map_or(0.0, Quantity::si);
        context.at("delay").fill(delay);
        let context = context.at("file");
        let mut samples = read::file(&context.file(&self.file)?, read::time_series)
            .map_err(|error| context.error(error))?;
        samples.iter_mut().for_each(|sample| sample[0] += delay);
        let usable = samples
            .windows(2)
            .all(|pair| pair[1][0] - pair[0][0] > 1e-30)
            && samples.as_flattened().iter().all(|x| x.abs() < 1e40);
        if samples.len() < 3 || !usable {
            return Err(context
                .error("these samples make no wavelet")
                .with_remedy("give at least three rows, with rising times and values below 1e40"));
        }
        let spline = Spline::new(samples);
        let duration = context.duration();
        let band = spline.band(duration).ok_or_else(|| {
            context
                .error(format!(
                    "the wavelet does not change between 0 and {}",
                    show(duration, "s")
                ))
                .with_remedy("check that its times are in seconds, or shift them with delay")
        })?;
        let peak = spline.peak();
        let [first, last] = [0, spline.samples.len() - 1].map(|i| spline.samples[i][0]);
        if spline.at(first.max(0.0)).abs() > 0.01 * peak {
            context.warn("the wavelet starts with a jump, which radiates frequencies that the mesh may not resolve; taper it, or add a delay");
        }
        if last < duration && spline.at(last).abs() > 0.01 * peak {
            context.warn(format_args!("the wavelet drops to zero after its last sample, at {}; taper it, or continue it to the end of the run", show(last, "s")));
        }
        Ok(Waveform::new(band, move |t| spline.at(t)))
    }
}

/// The natural cubic spline. Straight lines would put kinks, and so high frequencies, between the samples.
struct Spline {
    samples: Vec<[f64; 2]>,
    curvatures: Vec<f64>,
}

impl Spline {
    fn new(samples: Vec<[f64; 2]>) -> Self {
        let count = samples.len();
        let width = |i: usize| samples[i + 1][0] - samples[i][0];
        let slope = |i: usize| (samples[i + 1][1] - samples[i][1]) / width(i);
        let (mut upper, mut curvatures) = (vec![0.0; count], vec![0.0; count]);
        for i in 1..count - 1 {
            let pivot = 2.0 * (width(i - 1) + width(i)) - width(i - 1) * upper[i - 1];
            upper[i] = width(i) / pivot;
            curvatures[i] =
                (6.0 * (slope(i) - slope(i - 1)) - width(i - 1) * curvatures[i - 1]) / pivot;
        }
        for i in (1..count - 1).rev() {
            curvatures[i] -= upper[i] * curvatures[i + 1];
        }
        Self {
            samples,
            curvatures,
        }
    }

    fn at(&self, time: f64) -> f64 {
        let last = self.samples.len() - 1;
        if !(self.samples[0][0]..=self.samples[last][0]).contains(&time) {
            return 0.0;
        }
        let i = self
            .samples
            .partition_point(|sample| sample[0] <= time)
            .clamp(1, last);
        let ([t0, w0], [t1, w1]) = (self.samples[i - 1], self.samples[i]);
        let b = (time - t0) / (t1 - t0);
        let a = 1.0 - b;
        let bend = (a * a * a - a) * self.curvatures[i - 1] + (b * b * b - b) * self.curvatures[i];
        a * w0 + b * w1 + bend * (t1 - t0).powi(2) / 6.0
    }

    fn peak(&self) -> f64 {
        self.samples
            .iter()
            .fold(0.0, |peak, sample| sample[1].abs().max(peak))
    }

    /// The band of the part that falls within the run.
    fn band(&self, duration: f64) -> Option<Band> {
        let floor = 1e-6 * self.peak();
        let loud = |sample: &[f64; 2]| sample[1].abs() > floor;
        let first = self.samples.iter().position(loud)?.saturating_sub(1);
        let last = (self.samples.iter().rposition(loud)? + 1).min(self.samples.len() - 1);
        let (start, end) = (
            self.samples[first][0].max(0.0),
            self.samples[last][0].min(duration),
        );
        let inside = self
            .samples
            .iter()
            .filter(|sample| (start..=end).contains(&sample[0]))
            .count();
        Band::measure(|t| self.at(t), start, end, (2 * inside).clamp(64, 16384))
    }
}
