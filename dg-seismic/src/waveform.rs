//! The time functions of sources, and their frequencies.

use std::f64::consts::PI;
use std::fmt;
use std::sync::Arc;

/// The frequencies that a source radiates, in Hz. They choose the mesh size and the defaults for Q and sampling.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// Where the energy is centred.
    pub dominant: f64,
    /// The frequency below which all but 1.4e-4 of the energy lies: 2.5 times a Ricker wavelet's.
    pub highest: f64,
}

impl Band {
    /// From its two frequencies.
    pub const fn new(dominant: f64, highest: f64) -> Self {
        Self { dominant, highest }
    }

    /// The highest of the bands' frequencies, and the geometric mean of their dominant ones.
    #[doc(hidden)]
    pub fn of_all(bands: impl Iterator<Item = Self> + Clone) -> Self {
        let first = bands.clone().next().map_or(0.0, |band| band.dominant);
        let logarithms = bands.clone().map(|band| (band.dominant / first).ln());
        let spread = logarithms.sum::<f64>() / bands.clone().count() as f64;
        Self::new(
            first * spread.exp(),
            bands.map(|band| band.highest).fold(0.0, f64::max),
        )
    }

    /// Measures a function's band from `count` samples between two times; `None` if it is constant there.
    ///
    /// A cosine transform sees no jump at the ends, so a step that stays up has the band of its rise.
    #[doc(hidden)]
    pub fn measure(
        function: impl Fn(f64) -> f64,
        start: f64,
        end: f64,
        count: usize,
    ) -> Option<Self> {
        const TAIL: f64 = 1.4e-4;
        let n = count as f64;
        let mut values: Vec<f64> = (0..count)
            .map(|i| function(start + (end - start) * (i as f64 + 0.5) / n))
            .collect();
        let mean = values.iter().sum::<f64>() / n;
        values.iter_mut().for_each(|value| *value -= mean);
        let total: f64 = values.iter().map(|value| value * value).sum();
        if !(end > start && total > 1e-20 * n * mean * mean) {
            return None;
        }
        let (mut energy, mut second_moment, mut frequency) = (0.0, 0.0, 0.0);
        for k in 1..count {
            // Clenshaw's recurrence for the sum of values[i] cos(angle (i + 1/2)).
            let angle = PI * k as f64 / n;
            let twice_cosine = 2.0 * angle.cos();
            let (b0, b1) = values.iter().rev().fold((0.0, 0.0), |(b1, b2), value| {
                (value + twice_cosine * b1 - b2, b1)
            });
            let share = 2.0 / n * ((b0 - b1) * (0.5 * angle).cos()).powi(2) / total;
            frequency = 0.5 * k as f64 / (end - start);
            energy += share;
            second_moment += share * frequency * frequency;
            if energy >= 1.0 - TAIL {
                break;
            }
        }
        Some(Self::new((second_moment / energy).sqrt(), frequency))
    }
}

/// A function of time with its band. Clones share the function.
#[derive(Clone)]
pub struct Waveform {
    function: Arc<dyn Fn(f64) -> f64 + Send + Sync>,
    band: Band,
}

impl Waveform {
    /// From w(t), with t in seconds from the start of the run.
    pub fn new(band: Band, function: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self {
            function: Arc::new(function),
            band,
        }
    }

    /// A Ricker wavelet of height 1 whose spectrum peaks at `frequency`. It peaks at t = 1.2 / `frequency`.
    pub fn ricker(frequency: f64) -> Self {
        ricker(frequency, RICKER_LEAD / frequency)
    }

    /// The value at a time.
    pub fn at(&self, time: f64) -> f64 {
        (self.function)(time)
    }

    /// The frequencies.
    pub fn band(&self) -> Band {
        self.band
    }
}

impl fmt::Debug for Waveform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Waveform")
            .field("band", &self.band)
            .finish_non_exhaustive()
    }
}

/// The time in which a Ricker wavelet rises from nothing to its peak, in periods.
#[doc(hidden)]
pub const RICKER_LEAD: f64 = 1.2;

/// (1 − 2a) exp(−a), with a = (π f (t − delay))².
#[doc(hidden)]
pub fn ricker(frequency: f64, delay: f64) -> Waveform {
    Waveform::new(Band::new(frequency, 2.5 * frequency), move |t| {
        let a = (PI * frequency * (t - delay)).powi(2);
        (1.0 - 2.0 * a) * (-a).exp()
    })
}
