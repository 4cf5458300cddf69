//! Notices a field whose energy rises by more than its sources put in.

/// Steps between two looks at the energy.
pub(super) const INTERVAL: u64 = 16;

/// The sources' bound is that of the exact equations, so a step gets some room over it.
const INFLOW_MARGIN: f64 = 3.0;

/// The share of its peak by which the energy may rise without a cause: what a PML returns, and the round-off of the peak.
const RISE: f64 = 2e-5;

/// The factor by which the norm may rise, by how well it is known. Where the material varies inside elements it is
/// found by iteration, and with air beside rock it wavers by 0.15 %.
const ROUND_OFF: f64 = 1.0001;
const ESTIMATED: f64 = 1.03;

/// The same once elements are frozen, since they go on showing their last state. The upwind flux takes a thousand
/// times less from them than this; a flux that damps nothing can take much.
const FROZEN: f64 = 1.1;
const FROZEN_UNDAMPED: f64 = 3.0;

/// What makes a stable run's energy rise a little.
#[derive(Clone, Copy, Default)]
pub(super) struct Doubts {
    pub material_varies: bool,
    pub any_frozen: bool,
    pub other_flux: bool,
}

impl Doubts {
    fn factor(self) -> f64 {
        match self {
            Self {
                any_frozen: true,
                other_flux: true,
                ..
            } => FROZEN_UNDAMPED,
            Self {
                any_frozen: true, ..
            } => FROZEN,
            Self {
                material_varies: true,
                ..
            } => ESTIMATED,
            _ => ROUND_OFF,
        }
    }
}

/// In a stable run, the norm √(2 · energy) never exceeds an earlier value by more than the sources have put in since.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct GrowthCheck {
    pub bound: f64,
    pub peak: f64,
}

impl GrowthCheck {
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
    pub fn accepts(&mut self, energy: f64, doubts: Doubts) -> bool {
        let norm = Self::at(energy).peak;
        let most = (doubts.factor() * self.bound).hypot(RISE.sqrt() * self.peak);
        // With no loss at all, round-off can make the norm drift.
        self.bound = self.bound.min(norm) * (1.0 + f64::from(f32::EPSILON));
        self.peak = self.peak.max(norm);
        norm.is_finite() && norm <= most
    }
}

#[test]
fn a_slow_rise_is_caught_before_it_is_heard() {
    // A fading field, and a mode that starts at a millionth of it and doubles in ten looks.
    let parts = |look: i32| [0.9f64.powi(look), 1e-6 * 2f64.powf(f64::from(look) / 10.0)];
    let energy = |look| parts(look).iter().map(|norm| norm * norm / 2.0).sum();
    let mut growth_check = GrowthCheck::at(energy(0));
    let caught = (1..1000).find(|&look| !growth_check.accepts(energy(look), Doubts::default()));
    assert!((1e-3..1e-2).contains(&parts(caught.unwrap())[1]));
    assert!(!GrowthCheck::at(1.0).accepts(f64::NAN, Doubts::default()));
}
