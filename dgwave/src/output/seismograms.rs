//! Samples the receivers as the run goes.

use dg_core::{Signal, Solver};
use dg_io::write::csv::Digits;

use super::journal::Series;
use super::{FileError, Folder, Mark, OutputSettings, Recording, reached};

pub(crate) struct Seismograms<'a> {
    pub(super) recording: &'a Recording,
    pub(super) series: Series,
    interval: f64,
    rows: u64,
    channels: Vec<f64>,
    row: Vec<f64>,
}

impl<'a> Seismograms<'a> {
    pub const TABLE: &'static str = "seismograms.csv";
    pub const JOURNAL: &'static str = ".dgwave/seismograms";

    pub fn open(
        folder: &mut Folder,
        recording: &'a Recording,
        settings: &OutputSettings,
        digits: Digits,
        mark: Mark,
    ) -> Result<Self, FileError> {
        let columns = recording.column_names();
        Ok(Self {
            recording,
            series: Series::open(folder, [Self::TABLE, Self::JOURNAL], &columns, digits, mark)?,
            interval: settings.interval,
            rows: settings.rows,
            channels: vec![0.0; recording.channels],
            row: vec![0.0; 1 + columns.len()],
        })
    }

    /// Writes the samples inside the step just taken; after the `last` step, all that remain.
    pub fn observe<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        last: bool,
    ) -> Result<(), FileError> {
        while self.series.rows < self.rows {
            let time = self.series.rows as f64 * self.interval;
            if !last && !reached(solver, time) {
                break;
            }
            self.row.fill(0.0);
            self.row[0] = time;
            for (signal, terms) in [Signal::Value, Signal::Rate, Signal::Integral]
                .into_iter()
                .zip(&self.recording.terms)
            {
                if !terms.is_empty() {
                    solver.sample(time.min(solver.time()), signal, &mut self.channels);
                }
                for term in terms {
                    self.row[1 + term.column] += term.weight * self.channels[term.channel];
                }
            }
            self.series.push(&self.row)?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), FileError> {
        self.series.flush()
    }

    pub fn sync(&mut self) -> Result<Mark, FileError> {
        self.series.sync()
    }
}
