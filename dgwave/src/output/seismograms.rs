//! Samples the receivers as the run goes.

use dg_core::Solver;
use dg_io::write::csv::Digits;
use dg_seismic::stages::{Recording, Sampling};

use super::journal::Series;
use super::{FileError, Folder, Mark};
use crate::case::output::OutputSettings;

pub(crate) struct Seismograms<'a> {
    pub(super) recording: &'a Recording,
    pub(super) series: Series,
    sampling: Sampling,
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
            sampling: settings.sampling,
            channels: Vec::new(),
            row: vec![0.0; 1 + columns.len()],
        })
    }

    /// Writes the samples inside the step just taken; after the `last` step, all that remain.
    pub fn observe<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        last: bool,
    ) -> Result<(), FileError> {
        while let Some(time) = self.sampling.due(self.series.rows, solver, last) {
            self.row[0] = time;
            self.recording
                .sample(solver, time, &mut self.channels, &mut self.row[1..]);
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
