//! Runge-Kutta methods in Williamson's low-storage form.

use crate::{System, TimeStepper};

/// A method whose stages are k ← a k + dt F(u), u ← u + b k.
#[derive(Clone, Debug, PartialEq)]
pub struct LowStorage {
    stages: Vec<(f64, f64)>,
}

impl LowStorage {
    /// The method with these pairs (a, b). The first a has no effect.
    pub fn new(stages: Vec<(f64, f64)>) -> Self {
        Self { stages }
    }

    /// Carpenter and Kennedy's (1994) method of five stages and fourth order.
    pub fn carpenter_kennedy() -> Self {
        Self::new(vec![
            (0.0, 1432997174477.0 / 9575080441755.0),
            (
                -567301805773.0 / 1357537059087.0,
                5161836677717.0 / 13612068292357.0,
            ),
            (
                -2404267990393.0 / 2016746695238.0,
                1720146321549.0 / 2090206949498.0,
            ),
            (
                -3550918686646.0 / 2091501179385.0,
                3134564353537.0 / 4481467310338.0,
            ),
            (
                -1275806237668.0 / 842570457699.0,
                2277821191437.0 / 14882151754819.0,
            ),
        ])
    }
}

impl TimeStepper for LowStorage {
    fn stages(&self) -> usize {
        self.stages.len()
    }

    fn step(
        &self,
        system: &mut dyn System,
        state: &mut [f64],
        time: f64,
        dt: f64,
        scratch: &mut Vec<f64>,
    ) {
        scratch.clear();
        scratch.resize(2 * state.len(), 0.0);
        let (residual, rate) = scratch.split_at_mut(state.len());
        // Time is one more unknown, with a rate of one.
        let (mut time, mut time_residual) = (time, 0.0);
        for &(a, b) in &self.stages {
            system.evaluate(time, state, rate);
            for ((u, k), rate) in state.iter_mut().zip(&mut *residual).zip(&*rate) {
                *k = a * *k + dt * rate;
                *u += b * *k;
            }
            time_residual = a * time_residual + dt;
            time += b * time_residual;
        }
    }
}
