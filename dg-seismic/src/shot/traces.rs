//! Runs a solver to its end, and keeps its seismograms in memory.

use dg_core::Solver;

use super::recording::Recording;
use super::sampling::{Sampling, reached};

impl Recording {
    /// Each column's samples, one column after another.
    pub fn traces<const D: usize>(
        &self,
        solver: &mut Solver<D>,
        sampling: Sampling,
        duration: f64,
    ) -> Result<Vec<f64>, dg_core::Error> {
        let (rows, columns) = (sampling.rows as usize, self.columns.len());
        let (mut taken, mut values) = (0, vec![0.0; columns * rows]);
        let (mut row, mut channels) = (vec![0.0; columns], Vec::new());
        loop {
            let last = reached(solver, duration) && taken > 0;
            while let Some(time) = sampling.due(taken as u64, solver, last) {
                self.sample(solver, time, &mut channels, &mut row);
                for (trace, value) in values.chunks_mut(rows).zip(&row) {
                    trace[taken] = *value;
                }
                taken += 1;
            }
            if last {
                return Ok(values);
            }
            solver.step()?;
        }
    }
}
