//! What a time stepper is, and what it steps.

use crate::Polynomial;

/// The system u' = F(t, u).
pub trait System {
    /// Writes F(`time`, `state`) to `rate`.
    fn evaluate(&mut self, time: f64, state: &[f64], rate: &mut [f64]);
}

impl<F: FnMut(f64, &[f64], &mut [f64])> System for F {
    fn evaluate(&mut self, time: f64, state: &[f64], rate: &mut [f64]) {
        self(time, state, rate);
    }
}

/// An explicit one-step method.
pub trait TimeStepper {
    /// The number of evaluations in a step.
    fn stages(&self) -> usize;

    /// Advances `state` from `time` by `dt`. `scratch` is resized as needed, and may be reused.
    fn step(
        &self,
        system: &mut dyn System,
        state: &mut [f64],
        time: f64,
        dt: f64,
        scratch: &mut Vec<f64>,
    );

    /// Advances `state` from `start` to `end` in equal steps.
    fn integrate(
        &self,
        system: &mut dyn System,
        state: &mut [f64],
        start: f64,
        end: f64,
        steps: usize,
    ) {
        let dt = (end - start) / steps as f64;
        let mut scratch = Vec::new();
        for step in 0..steps {
            self.step(system, state, start + step as f64 * dt, dt, &mut scratch);
        }
    }

    /// The polynomial P for which a step of u' = Lu gives P(dt L) u.
    fn polynomial(&self) -> Polynomial {
        // On the coefficients of a polynomial, L is a shift by one place.
        let mut shift = |_: f64, u: &[f64], rate: &mut [f64]| {
            rate[0] = 0.0;
            rate[1..].copy_from_slice(&u[..u.len() - 1]);
        };
        let mut coefficients = vec![0.0; self.stages() + 1];
        coefficients[0] = 1.0;
        self.integrate(&mut shift, &mut coefficients, 0.0, 1.0, 1);
        Polynomial::new(coefficients)
    }
}

impl TimeStepper for Polynomial {
    fn stages(&self) -> usize {
        self.coefficients().len().saturating_sub(1)
    }

    fn step(
        &self,
        system: &mut dyn System,
        state: &mut [f64],
        time: f64,
        dt: f64,
        scratch: &mut Vec<f64>,
    ) {
        scratch.resize(2 * state.len(), 0.0);
        let (stage, rate) = scratch.split_at_mut(state.len());
        stage.copy_from_slice(state);
        let mut offset = 0.0;
        for pair in self.coefficients().windows(2).rev() {
            system.evaluate(time + offset, stage, rate);
            offset = dt * pair[1] / pair[0];
            stage.copy_from_slice(state);
            add_scaled(stage, offset, rate);
        }
        state.copy_from_slice(stage);
    }

    fn polynomial(&self) -> Polynomial {
        self.clone()
    }
}

pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}
