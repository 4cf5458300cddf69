//! What the automatic choices depend on.

use crate::spatial::Point;
use crate::waveform::Band;

/// The extent of a run in space, time and frequency.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Scope {
    pub dimension: usize,
    /// The least and greatest corner of the model.
    pub bounds: (Point, Point),
    pub duration: f64,
    /// That of all sources together.
    pub band: Band,
    /// The relative error that seismograms should stay under.
    pub accuracy: f64,
}

impl Scope {
    /// The point whose material stands for the model's, where one answer is needed.
    pub fn centre(&self) -> Point {
        let (min, max) = self.bounds;
        std::array::from_fn(|i| 0.5 * (min[i] + max[i]))
    }
}
