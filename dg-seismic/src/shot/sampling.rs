//! The times at which seismograms are sampled.

use dg_core::Solver;

use crate::diagnostics::text::{rounded, show};
use crate::diagnostics::{Cause, Error, Log};
use crate::scope::Scope;

const MOST_ROWS: f64 = 1e8;

/// Samples at 0, `interval`, ... up to the duration.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Sampling {
    pub interval: f64,
    pub rows: u64,
}

impl Sampling {
    /// The default interval suits the sources' band.
    pub fn new(interval: Option<f64>, scope: &Scope, log: &Log) -> Result<Self, Error> {
        let (duration, highest) = (scope.duration, scope.band.highest);
        // Ten samples in the shortest period make smooth plots.
        let suitable = round_down((0.1 / highest).min(duration / 100.0));
        let interval = interval.map_or(Ok(suitable), |given| log.positive(given))?;

        let rows = whole_steps(duration, interval) + 1.0;
        if rows > MOST_ROWS {
            let message = format!(
                "a sample every {} makes {} rows, and the most is 100 million",
                show(interval, "s"),
                rounded(rows)
            );
            return Err(log
                .error(message)
                .with_remedy("lengthen the interval, or shorten the duration"));
        }
        if rows < 2.0 {
            let message = format!(
                "{} is longer than the duration, {}",
                show(interval, "s"),
                show(duration, "s")
            );
            return Err(log.error(message).with_remedy(format!(
                "give a shorter interval, such as {}",
                rounded(suitable)
            )));
        }
        if interval * highest > 0.5 {
            log.warn_of(
                Cause::Aliasing { interval, highest },
                format!(
                    "samples {} apart alias the sources' band, which reaches {}; {} would do",
                    show(interval, "s"),
                    show(highest, "Hz"),
                    show(round_down(0.5 / highest), "s"),
                ),
            );
        }
        Ok(Self {
            interval,
            rows: rows as u64,
        })
    }

    /// The time of a row, if the solver has come to it. After the `last` step, all rows are due.
    pub fn due<const D: usize>(&self, row: u64, solver: &Solver<D>, last: bool) -> Option<f64> {
        let time = row as f64 * self.interval;
        (row < self.rows && (last || reached(solver, time))).then_some(time)
    }
}

/// Whether the solver's clock has come to `time`, forgiving round-off.
#[doc(hidden)]
pub fn reached<const D: usize>(solver: &dg_core::Solver<D>, time: f64) -> bool {
    time <= solver.time() + 1e-6 * solver.dt()
}

/// How many whole steps fit in a span, forgiving round-off.
#[doc(hidden)]
pub fn whole_steps(span: f64, step: f64) -> f64 {
    (span / step * (1.0 + 1e-12) + 1e-9).floor()
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `value`.
fn round_down(value: f64) -> f64 {
    let exponent = (value.log10() + 1e-9).floor();
    let round = |digit: u8| format!("{digit}e{exponent}").parse().unwrap_or(value);
    [5, 2]
        .map(round)
        .into_iter()
        .find(|&round| round <= value * (1.0 + 1e-9))
        .unwrap_or(round(1))
}
