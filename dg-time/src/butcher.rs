//! Runge-Kutta methods given by a Butcher tableau.

use crate::stepper::add_scaled;
use crate::{System, TimeStepper};

/// An explicit Runge-Kutta method in Butcher's form. It stores every stage.
#[derive(Clone, Debug, PartialEq)]
pub struct Butcher {
    rows: Vec<Vec<f64>>,
    weights: Vec<f64>,
}

impl Butcher {
    /// The method whose stage i combines the earlier ones by `rows[i]`, which has i entries.
    /// It is `None` if the lengths do not form a tableau.
    pub fn new(rows: Vec<Vec<f64>>, weights: Vec<f64>) -> Option<Self> {
        let triangular = rows.iter().enumerate().all(|(i, row)| row.len() == i);
        (triangular && !rows.is_empty() && rows.len() == weights.len())
            .then_some(Self { rows, weights })
    }

    /// The classical method of four stages and fourth order.
    pub fn classical() -> Self {
        Self {
            rows: vec![vec![], vec![0.5], vec![0.0, 0.5], vec![0.0, 0.0, 1.0]],
            weights: vec![1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0],
        }
    }
}

impl TimeStepper for Butcher {
    fn stages(&self) -> usize {
        self.weights.len()
    }

    fn step(
        &self,
        system: &mut dyn System,
        state: &mut [f64],
        time: f64,
        dt: f64,
        scratch: &mut Vec<f64>,
    ) {
        let size = state.len();
        scratch.resize((self.stages() + 1) * size, 0.0);
        let (stage, rates) = scratch.split_at_mut(size);
        for (i, row) in self.rows.iter().enumerate() {
            stage.copy_from_slice(state);
            for (j, weight) in row.iter().enumerate() {
                add_scaled(stage, dt * weight, &rates[j * size..]);
            }
            system.evaluate(
                time + dt * row.iter().sum::<f64>(),
                stage,
                &mut rates[i * size..][..size],
            );
        }
        for (j, weight) in self.weights.iter().enumerate() {
            add_scaled(state, dt * weight, &rates[j * size..]);
        }
    }
}
