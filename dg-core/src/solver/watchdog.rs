//! Notices a field that grows faster than its sources can make it.

/// Steps between two looks at the energy.
pub(super) const INTERVAL: u64 = 16;

/// In a stable run, the norm √(2 · energy) rises only by what the sources put in.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Watchdog {
    pub bound: f64,
    pub peak: f64,
}

impl Watchdog {
    pub fn allow(&mut self, inflow: f64) {
        self.bound += inflow;
    }

    /// Whether this energy is plausible.
    pub fn accepts(&mut self, energy: f64) -> bool {
        let norm = (2.0 * energy.abs()).sqrt();
        let plausible = norm.is_finite() && norm <= 3.0 * self.bound;
        // The bound follows a fading field down, loosely: absorbing layers store and return a
        // little energy, and round-off sets a floor.
        self.peak = self.peak.max(norm);
        self.bound = self.bound.min(10.0 * norm + 1e-2 * self.peak);
        plausible
    }
}
