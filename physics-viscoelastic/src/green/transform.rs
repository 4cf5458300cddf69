//! Passes a signal through a causal filter that is known as a function of the Laplace variable.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// What arrives after the period is folded back into the record, weakened by this factor.
const WRAP_AROUND: f64 = 1e-9;
/// Frequencies this far below the strongest are round-off.
const SILENT: f64 = 1e-13;

/// The outputs at the times 0, `interval`, ..., by a Fourier series along a line Re s > 0.
pub(super) fn filter(
    signal: &dyn Fn(f64) -> f64,
    interval: f64,
    rows: usize,
    transfer: impl Fn(Complex64) -> Vec<Complex64>,
) -> Vec<Vec<f64>> {
    // One period runs from a record's length before the record to two lengths after it.
    let lead = rows.max(16);
    let count = 4 * lead;
    let period = count as f64 * interval;
    let damping = -WRAP_AROUND.ln() / period;
    let time = |n: usize| (n as f64 - lead as f64) * interval;
    let roots: Vec<_> = (0..count)
        .map(|n| Complex64::cis(TAU * n as f64 / count as f64))
        .collect();

    let damped: Vec<f64> = (0..count)
        .map(|n| signal(time(n)) * (-damping * time(n)).exp())
        .collect();
    let coefficient = |k: usize| -> Complex64 {
        let terms = damped.iter().enumerate().filter(|(_, w)| **w != 0.0);
        terms.map(|(n, w)| w * roots[k * n % count].conj()).sum()
    };
    let spectrum: Vec<_> = (0..count / 2).map(coefficient).collect();
    let floor = SILENT * spectrum.iter().map(|w| w.norm()).fold(0.0, f64::max);

    let mut outputs = vec![Vec::new(); rows];
    for (k, w) in spectrum
        .iter()
        .enumerate()
        .filter(|(k, w)| *k == 0 || w.norm() > floor)
    {
        let gains = transfer(Complex64::new(damping, TAU * k as f64 / period));
        let weight = if k == 0 { 1.0 } else { 2.0 } / count as f64;
        for (n, output) in (lead..).zip(&mut outputs) {
            output.resize(gains.len(), 0.0);
            let wave = weight * w * roots[k * n % count];
            for (sum, gain) in output.iter_mut().zip(&gains) {
                *sum += (gain * wave).re;
            }
        }
    }
    for (n, output) in (lead..).zip(&mut outputs) {
        let growth = (damping * time(n)).exp();
        output.iter_mut().for_each(|value| *value *= growth);
    }
    outputs
}
