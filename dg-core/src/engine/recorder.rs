//! Receivers inside a step.
//!
//! The terms of a step, Σ c_j (dt L)^j u, are also a polynomial in time, Σ c_j θ^j (dt L)^j u, that is
//! as accurate inside the step as at its end. Recording each term gives a receiver at any time.

use crate::Signal;
use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::{MAX_WIDTH, Real};
use crate::kernel::routines::Kernel;
use crate::kernel::shape::Shape;

/// One receiver's part in one block.
pub(crate) struct BlockReceiver<T> {
    pub first_channel: usize,
    pub fields: Vec<usize>,
    /// Laid out as one field of the block, with zeros in the lanes that do not count.
    weights: Buffer<T>,
    /// For each local step, each power of θ and each field, the polynomial's coefficient.
    terms: Vec<f64>,
}

impl<T: Real> BlockReceiver<T> {
    pub fn new(shape: &Shape, first_channel: usize, fields: &[usize]) -> Self {
        let weights = Buffer::zeros(shape.modes() * shape.width);
        Self {
            first_channel,
            fields: fields.to_vec(),
            weights,
            terms: Vec::new(),
        }
    }

    /// Sets the weights on one element's modes.
    pub fn set_weights(&mut self, shape: &Shape, lane: usize, weights: &[f64]) {
        for (place, &weight) in self.weights[lane..]
            .iter_mut()
            .step_by(shape.width)
            .zip(weights)
        {
            *place = T::of(weight);
        }
    }

    pub fn clear(&mut self) {
        self.terms.clear();
    }

    /// Appends the next coefficient: `factor` times the value of a block's fields.
    pub fn record(&mut self, kernel: &dyn Kernel<T>, values: &[T], factor: f64) {
        let (size, mut lanes) = (self.weights.len(), [T::zero(); MAX_WIDTH]);
        for &field in &self.fields {
            kernel.products(&self.weights, &values[field * size..][..size], &mut lanes);
            self.terms
                .push(factor * lanes.iter().map(|value| value.wide()).sum::<f64>());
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
