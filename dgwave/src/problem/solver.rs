//! The solver that a problem asks for, and what it will cost.

use dg_core::{Discretization, PointSource, Solver, SolverBuilder};

use super::Problem;
use crate::settings::{Precision, SolverSettings};

impl SolverSettings {
    /// A solver with these settings, and no sources or probes.
    pub fn builder<const D: usize>(&self, discretization: &Discretization<D>) -> SolverBuilder<D> {
        let precision = match self.precision {
            Precision::F32 => dg_core::Precision::F32,
            Precision::F64 => dg_core::Precision::F64,
        };
        Solver::builder(discretization)
            .precision(precision)
            .cfl(self.cfl)
            .local_time_stepping(self.local_time_stepping)
            .skip_quiet(self.skip_quiet)
    }
}

impl<const D: usize> Problem<D> {
    /// A solver with the case's settings, duration and sources, but no probes.
    pub fn solver(&self) -> SolverBuilder<D> {
        self.sources.iter().fold(
            self.settings
                .builder(&self.discretization)
                .duration(self.duration),
            |builder, source| {
                let waveform = source.waveform.clone();
                let point = PointSource::new(source.position, move |t| waveform.at(t))
                    .force(&source.force)
                    .stress_rate(&source.stress_rate);
                builder.source(match source.region {
                    Some(region) => point.in_region(region),
                    None => point,
                })
            },
        )
    }
}
