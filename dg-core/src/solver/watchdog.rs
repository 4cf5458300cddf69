//! Notices a field whose energy rises by more than its sources put in.

/// Steps between two looks at the energy.
pub(super) const INTERVAL: u64 = 16;

/// The sources' bound is that of the exact equations, so a step gets some room over it.
const INFLOW_MARGIN: f64 = 3.0;

/// The share of its peak by which the energy may rise without a cause: round-off, and what a PML returns.
const RISE: f64 = 2e-5;

/// The factor by which the norm may rise once elements are frozen, since they go on showing their last state.
/// The upwind flux takes a thousand times less from them than this; a flux that damps nothing can take much.
const FROM_FROZEN: [f64; 2] = [3.0, 1.1];

/// In a stable run, the norm √(2 · energy) never exceeds an earlier value by more than the sources have put in since.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Watchdog {
    pub bound: f64,
    pub peak: f64,
}

impl Watchdog {
    /// For a field that starts with this energy.
    pub fn at(energy: f64) -> Self {
        let norm = (2.0 * energy.abs()).sqrt();
        Self {
            bound: norm,
            peak: norm,
        }
    }

    pub fn allow(&mut self, inflow: f64) {
        self.bound += INFLOW_MARGIN * inflow;
    }

    /// Whether this energy is plausible.
    pub fn accepts(&mut self, energy: f64, any_frozen: bool, upwind: bool) -> bool {
        let norm = Self::at(energy).peak;
        let factor = if any_frozen {
            FROM_FROZEN[usize::from(upwind)]
        } else {
            1.0
        };
        let most = (factor * self.bound).hypot(RISE.sqrt() * self.peak);
        (self.bound, self.peak) = (self.bound.min(norm), self.peak.max(norm));
        norm.is_finite() && norm <= most
    }
}

#[test]
fn a_slow_rise_is_caught_before_it_is_heard() {
    // A fading field, and a mode that starts at a millionth of it and doubles in ten looks.
    let parts = |look: i32| [0.9f64.powi(look), 1e-6 * 2f64.powf(f64::from(look) / 10.0)];
    let energy = |look| parts(look).iter().map(|norm| norm * norm / 2.0).sum();
    let mut watchdog = Watchdog::at(energy(0));
    let caught = (1..1000).find(|&look| !watchdog.accepts(energy(look), false, true));
    assert!((1e-3..1e-2).contains(&parts(caught.unwrap())[1]));
    assert!(!Watchdog::at(1.0).accepts(f64::NAN, true, false));
}
