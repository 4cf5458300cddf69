//! Series of any length, reduced to what a screen can show.

use super::super::FileError;
use super::super::journal::Series;

const BINS: u64 = 600;

/// The least and the greatest sample of some columns in each stretch of time, so that no peak is lost.
pub(super) struct Envelopes {
    bins: usize,
    ranges: Vec<[f64; 2]>,
}

impl Envelopes {
    pub fn read(series: &Series, columns: &[usize]) -> Result<Self, FileError> {
        let bins = series.rows.min(BINS) as usize;
        let mut ranges = vec![[f64::INFINITY, f64::NEG_INFINITY]; bins * columns.len()];
        let bins_per_row =
            bins.saturating_sub(1) as f64 / series.rows.saturating_sub(1).max(1) as f64;
        series.for_each_row(|index, row| {
            let bin = (index as f64 * bins_per_row).round() as usize;
            for (i, &column) in columns.iter().enumerate() {
                let ([low, high], value) = (&mut ranges[i * bins + bin], row[1 + column]);
                (*low, *high) = (low.min(value), high.max(value));
            }
            Ok(())
        })?;
        Ok(Self { bins, ranges })
    }

    /// The envelope of the column that was listed at `index`.
    pub fn get(&self, index: usize) -> &[[f64; 2]] {
        &self.ranges[index * self.bins..][..self.bins]
    }
}

pub(super) fn peak(envelope: &[[f64; 2]]) -> f64 {
    envelope
        .as_flattened()
        .iter()
        .fold(0.0, |peak, value| value.abs().max(peak))
}
