//! All the observers of a run, as one.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use dg_core::{Precision, Solver};
use dg_io::write::csv::Digits;
use dg_seismic::stages::Recording;
use serde::{Deserialize, Serialize};

use crate::InputError;
use crate::output::{
    Energy, EnergyMark, Exports, FileError, Folder, Mark, Report, Seismograms, Snapshots,
    SnapshotsMark, Summary,
};
use crate::resolve::Problem;

pub(super) const CHECKPOINT: &str = "checkpoint/state.dgw";
const PARTIAL_CHECKPOINT: &str = "checkpoint/state.dgw.partial";
const CASE: &str = "case.toml";
/// Stands in for [`CASE`] when that is the very file being run.
const CASE_AS_RUN: &str = "case-as-run.toml";
const FLUSH_EVERY: Duration = Duration::from_millis(250);

/// Where each observer stood at a checkpoint.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Marks {
    seismograms: Mark,
    energy: EnergyMark,
    snapshots: SnapshotsMark,
}

impl Marks {
    /// The journals that a resumed run goes on with, and what each must start with.
    pub fn journals<const D: usize>(&self) -> [(&'static str, Mark); 3] {
        [
            (Seismograms::JOURNAL, self.seismograms),
            (Energy::JOURNAL, self.energy.journal),
            (Snapshots::<D>::JOURNAL, self.snapshots.journal),
        ]
    }
}

/// The files that only a resumed run needs.
pub(super) fn working_files<const D: usize>() -> [&'static str; 5] {
    [
        CHECKPOINT,
        PARTIAL_CHECKPOINT,
        Seismograms::JOURNAL,
        Energy::JOURNAL,
        Snapshots::<D>::JOURNAL,
    ]
}

/// Takes the output folder, unless the run would replace a file of the user's or one that it reads.
pub(super) fn take_folder<const D: usize>(
    root: &Path,
    problem: &Problem<D>,
    exports: &Exports<D>,
) -> Result<Folder, InputError> {
    let (mut planned, mut inputs) = (files(problem, exports), problem.case.input_files.clone());
    if !is_own_case(problem, &root.join(CASE)) {
        inputs.extend(problem.case.file.canonicalize());
    }
    planned.extend(case_record(problem, &root.join(CASE)).map(String::from));
    Folder::open(root, &planned, &inputs)
}

fn is_own_case<const D: usize>(problem: &Problem<D>, path: &Path) -> bool {
    matches!((problem.case.file.canonicalize(), path.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// The file that is to hold the case as it runs, unless the folder's own case, at `path`, already does.
fn case_record<const D: usize>(problem: &Problem<D>, path: &Path) -> Option<&'static str> {
    if !is_own_case(problem, path) {
        return Some(CASE);
    }
    let is_same = fs::read(path).is_ok_and(|bytes| bytes == problem.case.text.as_bytes());
    (!is_same).then_some(CASE_AS_RUN)
}

/// The names of all the results that a run may write where the user could have a file.
fn files<const D: usize>(problem: &Problem<D>, exports: &Exports<D>) -> Vec<String> {
    let always = [
        CASE,
        Seismograms::TABLE,
        Summary::FILE,
        Report::<D>::FILE,
        CHECKPOINT,
        PARTIAL_CHECKPOINT,
    ];
    let mut files: Vec<_> = always
        .into_iter()
        .chain(problem.output.energy.then_some(Energy::TABLE))
        .map(String::from)
        .collect();
    files.extend(exports.files());
    files.extend(
        problem
            .output
            .snapshots
            .iter()
            .flat_map(Snapshots::<D>::files),
    );
    files
}

pub(super) struct Observers<'a, const D: usize> {
    problem: &'a Problem<D>,
    seismograms: Seismograms<'a>,
    energy: Option<Energy>,
    snapshots: Option<Snapshots<'a, D>>,
    flushed: Instant,
}

impl<'a, const D: usize> Observers<'a, D> {
    /// Replaces an earlier run's files, but for those that a resumed run goes on with.
    pub fn open(
        folder: &mut Folder,
        problem: &'a Problem<D>,
        recording: &'a Recording,
        exports: &Exports<D>,
        resumed: Option<&Marks>,
    ) -> Result<Self, FileError> {
        let marks = resumed.cloned().unwrap_or_default();
        if resumed.is_some() {
            let working = working_files::<D>().map(String::from);
            folder.clear(
                &working
                    .into_iter()
                    .chain(marks.snapshots.files())
                    .chain([CASE.into()])
                    .collect::<Vec<_>>(),
            )?;
        } else {
            // The checkpoint goes first: after a kill, none may be left without its journals.
            folder.remove(&[CHECKPOINT])?;
            folder.clear(&[CASE.into()])?;
        }
        if let Some(name) = case_record(problem, &folder.path(CASE)) {
            folder.swap(name, &problem.case.text)?;
        }
        exports.write_stations(folder)?;
        let output = &problem.output;
        let digits = if problem.definition().settings.precision == Precision::F32 {
            Digits::Single
        } else {
            Digits::Double
        };
        Ok(Self {
            problem,
            seismograms: Seismograms::open(folder, recording, output, digits, marks.seismograms)?,
            energy: output
                .energy
                .then(|| Energy::open(folder, output, &marks.energy))
                .transpose()?,
            snapshots: output
                .snapshots
                .as_ref()
                .map(|settings| Snapshots::open(folder, problem, settings, marks.snapshots))
                .transpose()?,
            flushed: Instant::now(),
        })
    }

    /// `last` says that no step follows.
    pub fn before_step(
        &mut self,
        solver: &mut Solver<D>,
        folder: &mut Folder,
        last: bool,
    ) -> Result<(), FileError> {
        self.snapshots
            .as_mut()
            .map_or(Ok(()), |snapshots| snapshots.observe(solver, folder, last))
    }

    pub fn after_step(&mut self, solver: &Solver<D>, last: bool) -> Result<(), FileError> {
        self.seismograms.observe(solver, last)?;
        self.energy
            .as_mut()
            .map(|energy| energy.observe(solver))
            .transpose()?;
        if self.flushed.elapsed() > FLUSH_EVERY {
            self.seismograms.flush()?;
            self.energy.as_mut().map(Energy::flush).transpose()?;
            self.flushed = Instant::now();
        }
        Ok(())
    }

    /// Waits until all so far is on the disk.
    pub fn sync(&mut self, folder: &Folder) -> Result<Marks, FileError> {
        Ok(Marks {
            seismograms: self.seismograms.sync()?,
            energy: self
                .energy
                .as_mut()
                .map(Energy::sync)
                .transpose()?
                .unwrap_or_default(),
            snapshots: self
                .snapshots
                .as_mut()
                .map(|snapshots| snapshots.sync(folder))
                .transpose()?
                .unwrap_or_default(),
        })
    }

    /// Writes the files that need the whole run, or as much of it as there was before a `failure`.
    pub fn finish(
        &mut self,
        folder: &mut Folder,
        exports: &Exports<D>,
        summary: &Summary,
        failure: Option<String>,
    ) -> Result<(), FileError> {
        self.seismograms.flush()?;
        self.energy
            .as_mut()
            .map(|energy| energy.finish(failure.is_none()))
            .transpose()?;
        exports.write(folder, &self.seismograms)?;
        self.snapshots
            .as_ref()
            .map(|snapshots| snapshots.finish(folder))
            .transpose()?;
        let (energy, snapshots) = (self.energy.as_ref(), self.snapshots.as_ref());
        let report = Report {
            problem: self.problem,
            summary,
            seismograms: &self.seismograms,
            energy,
            snapshots,
            failure,
        };
        folder.write(Report::<D>::FILE, report.html()?)
    }
}
