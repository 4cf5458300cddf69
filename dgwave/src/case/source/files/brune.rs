//! Brune's (1970) pulse of unit area, with a corner frequency of one over its rise time.

use std::f64::consts::TAU;

use dg_seismic::{Band, Waveform};

/// Where the smoothed pulse joins the plain one, in radians of the corner frequency.
const JOIN: f64 = 2.31;

/// The rate of 1 − (1 + x) exp(−x), with x = 2π t / `rise`.
pub(super) fn plain(rise: f64) -> Waveform {
    // The energy beyond u corner frequencies is 4 / (3π u³) of the whole.
    pulse(rise, 14.5, |x| x)
}

/// The rate of the same function with ½ x² (1 − x / 2.31)³ added in the bracket up to x = 2.31.
pub(super) fn smooth(rise: f64) -> Waveform {
    // The band's end is from the pulse's Fourier transform.
    pulse(rise, 8.3, |x| {
        let rest = (1.0 - x / JOIN).max(0.0);
        x + (0.5 * x * x - x) * rest.powi(3) + 1.5 * x * x * rest * rest / JOIN
    })
}

/// `factor` times exp(−x), from x = 0 on. The band ends at `reach` corner frequencies.
fn pulse(rise: f64, reach: f64, factor: fn(f64) -> f64) -> Waveform {
    let omega = TAU / rise;
    Waveform::new(Band::new(1.0 / rise, reach / rise), move |t| {
        let x = (omega * t).clamp(0.0, 1e3);
        omega * factor(x) * (-x).exp()
    })
}
