//! What differs from run to run on one model.

use super::receiver::Receiver;
use super::source::{PointSource, VolumeSource};
use crate::Error;
use crate::error::positive;

/// The sources, the receivers and the length of one run. An [`Operator`](crate::Operator) can solve any number of them.
#[derive(Clone, Default)]
#[must_use]
pub struct Shot<const D: usize> {
    pub(crate) duration: Option<f64>,
    pub(crate) skip_quiet: bool,
    pub(crate) everything_until: Option<f64>,
    pub(crate) point_sources: Vec<PointSource<D>>,
    pub(crate) volume_sources: Vec<VolumeSource<D>>,
    pub(crate) receivers: Vec<Receiver<D>>,
}

impl<const D: usize> Shot<D> {
    /// One with nothing in it yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Zero if none was given.
    pub(crate) fn checked_duration(&self) -> Result<f64, Error> {
        (self.duration).map_or(Ok(0.0), |duration| positive("the duration", duration))
    }

    /// How long the run will last. A [`Plan`](crate::Plan)'s totals and [`skip_quiet`](Self::skip_quiet) use it.
    pub fn duration(self, duration: f64) -> Self {
        Self {
            duration: Some(duration),
            ..self
        }
    }

    /// Leaves out elements that no source's wave has reached yet, and those that no receiver can hear
    /// before the [`duration`](Self::duration) is over. It is off by default.
    ///
    /// The field is then [known](crate::Wavefield) only where a receiver can still hear it, and the run cannot
    /// go on past its duration. With no receiver and no [`hear_everything_until`](Self::hear_everything_until),
    /// the whole field is kept for all time.
    pub fn skip_quiet(self, skip_quiet: bool) -> Self {
        Self { skip_quiet, ..self }
    }

    /// Keeps the whole field right up to this time, though quiet elements are skipped.
    pub fn hear_everything_until(self, time: f64) -> Self {
        Self {
            everything_until: Some(time),
            ..self
        }
    }

    /// Adds a source at a point.
    pub fn source(mut self, source: PointSource<D>) -> Self {
        self.point_sources.push(source);
        self
    }

    /// Adds a source that is spread out.
    pub fn volume_source(mut self, source: VolumeSource<D>) -> Self {
        self.volume_sources.push(source);
        self
    }

    /// Adds a receiver. Its channels follow those of the earlier ones.
    pub fn receiver(mut self, receiver: Receiver<D>) -> Self {
        self.receivers.push(receiver);
        self
    }
}
