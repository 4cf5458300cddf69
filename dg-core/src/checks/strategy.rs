//! The checks, over a proptest strategy of materials.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::failure::{Counterexample, Failure};
use super::suite::Checks;
use crate::SymmetricHyperbolic;

impl<const D: usize> Checks<D> {
    /// Sets how many times [`run_over`](Self::run_over) draws materials; twice by default.
    pub fn cases(mut self, cases: u32) -> Self {
        self.cases = cases;
        self
    }

    /// Runs the checks on pairs of materials drawn from a strategy. The draws are the same in every run.
    pub fn run_over<S>(&self, strategy: S) -> Result<(), Counterexample>
    where
        S: Strategy<Value: SymmetricHyperbolic<D>>,
    {
        let mut rank = TestRunner::deterministic();
        let pairs = [&strategy, &strategy];
        for seed in 0..self.cases {
            let drawn = pairs.new_tree(&mut rank).map_err(|reason| Counterexample {
                failure: Failure::NoMaterials,
                case: reason.to_string(),
            });
            let materials = drawn?.current();
            self.run(&materials, seed.into())
                .map_err(|found| Counterexample {
                    case: format!("{}\n  and the materials {materials:?}", found.case),
                    failure: found.failure,
                })?;
        }
        Ok(())
    }
}
