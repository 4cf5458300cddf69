//! Finds the sources that do not act within the run.

use rayon::prelude::*;

use crate::diagnostics::text::show;
use crate::diagnostics::{Cause, Log};
use crate::waveform::Waveform;

/// The most samples that are taken of one waveform in the run. No mesh carries waves through so many periods.
const MOST_SAMPLES: f64 = 1e5;

/// Whether a waveform is zero throughout the run, or stays below half of what it reaches soon after,
/// or is a pulse that has over a tenth of its energy still to come.
fn is_idle(waveform: &Waveform, duration: f64) -> bool {
    let band = waveform.band();
    let step = (0.2 / band.highest).min(duration / 16.0);
    if !(1.0..=MOST_SAMPLES).contains(&(duration / step)) {
        return false;
    }
    // The greatest size, and the integral of the square.
    let measure = |from: f64, span: f64| {
        let count = (span / step).ceil().min(MOST_SAMPLES);
        let values =
            (0..count as u32).map(|i| waveform.at(from + span * (f64::from(i) + 0.5) / count));
        values.fold((0.0, 0.0), |(peak, energy), w| {
            (w.abs().max(peak), energy + w * w * span / count)
        })
    };
    let span = 2.0 / band.dominant;
    let (peak, energy) = measure(0.0, duration);
    let (next_peak, next_energy) = measure(duration, span);
    let (late_peak, _) = measure(duration + span, duration + span);
    let is_pulse = late_peak < 0.1 * peak;
    peak == 0.0 || peak < 0.5 * next_peak.max(late_peak) || is_pulse && 9.0 * next_energy > energy
}

pub(super) fn warn_of_idle(sources: &[&Waveform], duration: f64, log: &Log) {
    let idle: Vec<usize> = (0..sources.len())
        .into_par_iter()
        .filter(|&index| is_idle(sources[index], duration))
        .collect();
    let who = match (&idle[..], sources.len()) {
        ([], _) => return,
        (_, 1) => "the source does".to_owned(),
        ([only], _) => format!("source point {} does", only + 1),
        ([first, ..], all) => format!(
            "{} of {all} source points, the first being number {}, do",
            idle.len(),
            first + 1
        ),
    };
    log.warn_of(Cause::IdleSources { count: idle.len() }, format_args!(
        "{who} not act, or only in part, between t = 0 and the run's end at {}; lengthen the run, or check the delay, the time shift and the width of the time function",
        show(duration, "s")
    ));
}
