//! Takes the whole field at the times asked for, without changing the run.

pub(super) mod frames;
mod lattice;
pub(super) mod properties;
pub(super) mod raster;
mod section;
mod shared;
mod subdivision;
mod vtu;

use std::time::{Duration, Instant};

use dg_core::Solver;
use serde::{Deserialize, Serialize};

use super::{FileError, Folder, Mark};
use crate::case::output::snapshots::{SnapshotFormat, SnapshotSettings};
use crate::resolve::Problem;
use frames::Frames;
use vtu::VtuFiles;

/// Where the snapshots stood at a checkpoint.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct SnapshotsMark {
    pub journal: Mark,
    taken: usize,
}

impl SnapshotsMark {
    /// The files that a resumed run cannot make again.
    pub fn files(&self) -> impl Iterator<Item = String> {
        (0..self.taken).map(vtu::name)
    }
}

pub(crate) struct Snapshots<'a, const D: usize> {
    /// Kept for the report even where no picture is asked for.
    pub(super) frames: Frames<'a>,
    grid: Option<VtuFiles<'a, D>>,
    synced: usize,
    previewed: Instant,
}

impl<'a, const D: usize> Snapshots<'a, D> {
    pub const JOURNAL: &'static str = frames::JOURNAL;

    /// The names of all the files to come.
    pub fn files(settings: &SnapshotSettings) -> Vec<String> {
        let mut files = frames::files(settings);
        if settings.formats.contains(&SnapshotFormat::Vtu) {
            files.extend(vtu::files(settings));
        }
        files
    }

    /// The bytes of the VTU files and the frames' journal, and a guess at those of the pictures.
    pub fn bytes(problem: &Problem<D>, settings: &SnapshotSettings) -> [f64; 2] {
        let view = settings.picture_view;
        let [width, height] = raster::size(problem, view, 1.0, raster::exaggeration(problem, view));
        let pixels = (width * height * settings.fields.len()) as f64;
        let is_vtu = |format: &&SnapshotFormat| **format == SnapshotFormat::Vtu;
        let grids = settings.formats.iter().filter(is_vtu).count();
        let grid = if grids > 0 {
            vtu::bytes(problem, settings)
        } else {
            0.0
        };
        let pictures = pixels * (settings.formats.len() - grids) as f64;
        [2.0 * pixels + grid, pictures].map(|bytes| bytes * settings.times.len() as f64)
    }

    pub fn open(
        folder: &mut Folder,
        problem: &'a Problem<D>,
        settings: &'a SnapshotSettings,
        mark: SnapshotsMark,
    ) -> Result<Self, FileError> {
        let frames = Frames::open(folder, problem, settings, mark.journal, mark.taken)?;
        let grid = settings
            .formats
            .contains(&SnapshotFormat::Vtu)
            .then(|| VtuFiles::new(problem, settings));
        if let Some(grid) = grid.as_ref().filter(|_| mark.taken > 0) {
            grid.write_series(folder, mark.taken)?;
        }
        Ok(Self {
            frames,
            grid,
            synced: mark.taken,
            previewed: Instant::now(),
        })
    }

    /// Takes the snapshots inside the next step; after the `last` step, all that remain.
    pub fn observe(
        &mut self,
        solver: &mut Solver<D>,
        folder: &mut Folder,
        last: bool,
    ) -> Result<(), FileError> {
        const PREVIEW_EVERY: Duration = Duration::from_secs(5);
        while let Some(&time) = self.frames.settings.times.get(self.frames.count()) {
            if !last && time >= solver.time() + (1.0 - 1e-6) * solver.dt() {
                break;
            }
            solver.peek(
                if last {
                    solver.time()
                } else {
                    time.max(solver.time())
                },
                |field| {
                    if let Some(grid) = &self.grid {
                        grid.write(folder, self.frames.count(), field)?;
                    }
                    self.frames.take(field)
                },
            )?;
            if self.previewed.elapsed() > PREVIEW_EVERY {
                self.frames.preview(folder)?;
                self.previewed = Instant::now();
            }
        }
        Ok(())
    }

    pub fn sync(&mut self, folder: &Folder) -> Result<SnapshotsMark, FileError> {
        let taken = self.frames.count();
        if self.grid.is_some() {
            (self.synced..taken).try_for_each(|snapshot| folder.sync(&vtu::name(snapshot)))?;
        }
        self.synced = taken;
        Ok(SnapshotsMark {
            journal: self.frames.journal.sync()?,
            taken,
        })
    }

    pub fn finish(&self, folder: &mut Folder) -> Result<(), FileError> {
        self.frames.finish(folder)
    }
}
