//! What a run writes: the observers behind each file.
//!
//! Observers read the solver and never change it. Every byte goes through [`Folder`].

mod energy;
mod export;
mod folder;
mod journal;
mod report;
mod seismograms;
mod snapshots;
mod summary;

pub use summary::{Status, Summary};

pub(crate) use energy::{Energy, EnergyMark};
pub(crate) use export::Exports;
pub(crate) use folder::{FileError, Folder};
pub(crate) use journal::Mark;
pub(crate) use report::Report;
pub(crate) use seismograms::Seismograms;
pub(crate) use snapshots::{Snapshots, SnapshotsMark};
