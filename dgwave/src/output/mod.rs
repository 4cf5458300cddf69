//! What a run writes: the `[output]` and `[[fibre]]` tables, and the observers behind each file.
//!
//! Observers read the solver and never change it. Every byte goes through [`Folder`].

mod component;
mod energy;
mod export;
mod fibre;
mod folder;
mod frames;
mod grid;
mod journal;
mod lattice;
mod properties;
mod raster;
mod recording;
mod report;
mod section;
mod seismograms;
mod snapshot_table;
mod snapshots;
mod summary;
mod table;

pub use summary::{Status, Summary};

pub(crate) use energy::{Energy, EnergyMark};
pub(crate) use export::Exports;
pub(crate) use fibre::{Fibre, FibreTable};
pub(crate) use folder::{FileError, Folder};
pub(crate) use journal::Mark;
pub(crate) use recording::Recording;
pub(crate) use report::Report;
pub(crate) use seismograms::Seismograms;
pub(crate) use snapshots::{Snapshots, SnapshotsMark};
pub(crate) use table::{Format, OutputSettings, OutputTable};

/// Whether the solver's clock has come to `time`, forgiving round-off.
pub(crate) fn reached<const D: usize>(solver: &dg_core::Solver<D>, time: f64) -> bool {
    time <= solver.time() + 1e-6 * solver.dt()
}
