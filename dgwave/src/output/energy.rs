//! The total energy, known at the ends of steps and interpolated to the seismograms' times.

use dg_core::Solver;
use dg_io::write::csv::Digits;
use serde::{Deserialize, Serialize};

use super::journal::Series;
use super::{FileError, Folder, Mark};
use crate::case::output::OutputSettings;

/// Steps in the interpolating polynomial, which is so of higher order than the time stepping.
const POINTS: usize = 6;

/// Where the energy stood at a checkpoint.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct EnergyMark {
    pub journal: Mark,
    /// The bits of the latest times and energies.
    window: Vec<[u64; 2]>,
}

pub(crate) struct Energy {
    pub(super) series: Series,
    interval: f64,
    rows: u64,
    /// Time and energy at the latest consecutive steps.
    window: Vec<[f64; 2]>,
}

impl Energy {
    pub const TABLE: &str = "energy.csv";
    pub const JOURNAL: &str = ".dgwave/energy";

    pub fn open(
        folder: &mut Folder,
        settings: &OutputSettings,
        mark: &EnergyMark,
    ) -> Result<Self, FileError> {
        Ok(Self {
            series: Series::open(
                folder,
                [Self::TABLE, Self::JOURNAL],
                &["energy".into()],
                Digits::Double,
                mark.journal,
            )?,
            interval: settings.sampling.interval,
            rows: settings.sampling.rows,
            window: mark
                .window
                .iter()
                .map(|point| point.map(f64::from_bits))
                .collect(),
        })
    }

    fn next_time(&self) -> Option<f64> {
        (self.series.rows < self.rows).then_some(self.series.rows as f64 * self.interval)
    }

    /// Call at the start, and after each step.
    pub fn observe<const D: usize>(&mut self, solver: &Solver<D>) -> Result<(), FileError> {
        // The energy costs a pass over the field, so steps far from a sample go without.
        if self
            .next_time()
            .is_none_or(|time| time - solver.time() > (POINTS - 1) as f64 * solver.dt())
        {
            self.window.clear();
            return Ok(());
        }
        if self.window.len() == POINTS {
            self.window.remove(0);
        }
        self.window.push([solver.time(), solver.energy()]);
        if self.window.len() == POINTS {
            self.write_until(self.window[POINTS / 2][0])
        } else {
            Ok(())
        }
    }

    /// Writes the rows that were waiting for later steps, at the end of the run.
    pub fn finish(&mut self, complete: bool) -> Result<(), FileError> {
        if let Some(&[time, _]) = self.window.last() {
            self.write_until(if complete { f64::INFINITY } else { time })?;
        }
        self.flush()
    }

    fn write_until(&mut self, end: f64) -> Result<(), FileError> {
        while let Some(time) = self.next_time().filter(|&time| time <= end) {
            self.series
                .push(&[time, interpolate(&self.window, time).max(0.0)])?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), FileError> {
        self.series.flush()
    }

    pub fn sync(&mut self) -> Result<EnergyMark, FileError> {
        Ok(EnergyMark {
            journal: self.series.sync()?,
            window: self.window.iter().map(|p| p.map(f64::to_bits)).collect(),
        })
    }
}

fn interpolate(points: &[[f64; 2]], time: f64) -> f64 {
    let weight = |own: f64| {
        points
            .iter()
            .filter(|p| p[0] != own)
            .map(|p| (time - p[0]) / (own - p[0]))
            .product::<f64>()
    };
    points.iter().map(|&[own, value]| weight(own) * value).sum()
}
