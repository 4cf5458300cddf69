//! Probes inside a step.
//!
//! The terms of a step, Σ c_j (dt L)^j u, are also a polynomial in time, Σ c_j θ^j (dt L)^j u, that is
//! as accurate inside the step as at its end. Recording each term gives a probe at any time.

use super::Signal;
use crate::kernel::{Real, Shape};

/// One probe's part in one element.
pub(super) struct Tap {
    lane: usize,
    pub first_channel: usize,
    pub fields: Vec<usize>,
    weights: Vec<f64>,
    /// For each local step, each power of θ and each field, the polynomial's coefficient.
    terms: Vec<f64>,
}

impl Tap {
    pub fn new(lane: usize, first_channel: usize, fields: &[usize], weights: &[f64]) -> Self {
        Self {
            lane,
            first_channel,
            fields: fields.to_vec(),
            weights: weights.to_vec(),
            terms: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.terms.clear();
    }

    /// Appends the next coefficient: `factor` times the value of a block's fields.
    pub fn record<T: Real>(&mut self, shape: &Shape, values: &[T], factor: f64) {
        for &field in &self.fields {
            let modes = values[field * self.weights.len() * shape.width + self.lane..]
                .iter()
                .step_by(shape.width);
            self.terms.push(
                factor
                    * self
                        .weights
                        .iter()
                        .zip(modes)
                        .map(|(weight, value)| weight * value.wide())
                        .sum::<f64>(),
            );
        }
    }

    /// One field's signal at the share `theta` of the last step, in that step's units of time.
    /// Each local step has `powers` coefficients, unless only the state was recorded.
    pub fn sample(&self, index: usize, powers: usize, theta: f64, signal: Signal) -> f64 {
        let count = self.fields.len();
        let steps = (self.terms.len() / (powers * count)).max(1);
        let step = ((theta * steps as f64) as usize).min(steps - 1);
        let x = theta * steps as f64 - step as f64;
        let coefficients = |step: usize| {
            self.terms
                .iter()
                .skip(step * powers * count + index)
                .step_by(count)
                .take(powers)
                .enumerate()
        };
        let horner = |step: usize, x: f64, skip: usize, weight: fn(f64) -> f64| {
            coefficients(step)
                .skip(skip)
                .rev()
                .fold(0.0, |sum, (power, term)| {
                    sum * x + weight(power as f64) * term
                })
        };
        match signal {
            Signal::Value => horner(step, x, 0, |_| 1.0),
            Signal::Rate => horner(step, x, 1, |power| power) * steps as f64,
            Signal::Integral => {
                let integral =
                    |step: usize, x: f64| x * horner(step, x, 0, |power| (power + 1.0).recip());
                ((0..step).map(|whole| integral(whole, 1.0)).sum::<f64>() + integral(step, x))
                    / steps as f64
            }
        }
    }
}
