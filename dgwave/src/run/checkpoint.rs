//! Saves a run's state, and takes it up again.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read};
use std::time::{Duration, Instant};

use dg_core::Solver;
use dg_io::checkpoint::{self, Digest};
use dg_mesh::Mesh;
use dg_seismic::stages::Recording;
use serde::{Deserialize, Serialize};

use super::identity::Identity;
use super::observers::{CHECKPOINT, Marks};
use crate::output::{FileError, Folder, Mark};
use crate::resolve::Problem;
use crate::{InputError, mpi};

/// How far a run had come.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Position {
    pub steps: u64,
    pub time: f64,
    pub solve_seconds: f64,
    pub stepping_seconds: f64,
    #[serde(flatten)]
    pub marks: Marks,
}

/// The JSON that comes before the solver's state.
#[derive(Serialize, Deserialize)]
struct Description {
    identity: Identity,
    position: Position,
}

pub(super) struct Checkpoints {
    identity: Identity,
    every: Option<f64>,
    latest: Instant,
    /// How long the latest took to write.
    cost: Duration,
    /// Whether to save unasked, since the launcher leaves no time to do so after Ctrl-C.
    precautions: bool,
}

impl Checkpoints {
    pub fn new<const D: usize>(
        problem: &Problem<D>,
        recording: &Recording,
    ) -> Result<Self, InputError> {
        Ok(Self {
            identity: Identity::new(problem, recording)?,
            every: problem.output.checkpoint_every,
            latest: Instant::now(),
            cost: Duration::ZERO,
            precautions: mpi::launcher_kills_at_once(),
        })
    }

    /// One is due after the `last` step too, in case the files that follow it cannot be written.
    pub fn is_due(&self, last: bool) -> bool {
        self.every
            .is_some_and(|every| last || self.latest.elapsed().as_secs_f64() >= every)
    }

    /// Whether to save one that nobody asked for. The launcher's first sign of a kill is SIGCONT.
    pub fn is_prudent(&self, continued: bool) -> bool {
        // So saving takes at most 2 % of the run.
        let wait = (50 * self.cost).max(Duration::from_secs(10));
        self.precautions && (continued || self.every.is_none() && self.latest.elapsed() >= wait)
    }

    pub fn end_precautions(&mut self) {
        self.precautions = false;
    }

    pub fn save<const D: usize>(
        &mut self,
        folder: &mut Folder,
        solver: &Solver<D>,
        position: Position,
    ) -> Result<(), FileError> {
        let began = Instant::now();
        let description = Description {
            identity: self.identity.clone(),
            position,
        };
        folder.replace(CHECKPOINT, |file| {
            let mut writer = checkpoint::Writer::new(file, &serde_json::to_vec(&description)?)?;
            solver.save(&mut writer).map_err(io::Error::other)?;
            writer.finish().map(drop)
        })?;
        (self.latest, self.cost) = (Instant::now(), began.elapsed());
        Ok(())
    }

    /// Puts the solver where the folder's checkpoint left it, if there is one. Only reads.
    pub fn restore<const D: usize>(
        &self,
        folder: &Folder,
        problem: &Problem<D>,
        solver: &mut Solver<D>,
    ) -> Result<Option<Position>, InputError> {
        let path = folder.path(CHECKPOINT);
        let refusal = |cause: &dyn Display| {
            InputError::new(format!("cannot resume from {}: {cause}", path.display()))
        };
        let damaged = |cause: &dyn Display| {
            refusal(cause)
                .with_remedy("put back a copy of the folder, or start afresh without --resume")
        };
        let file = match File::open(&path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            opened => opened.map_err(|cause| damaged(&cause))?,
        };
        let (description, state) = checkpoint::open(file).map_err(|cause| damaged(&cause))?;
        let Description { identity, position } =
            serde_json::from_slice(&description).map_err(|cause| damaged(&cause))?;
        let old_box = problem
            .format1_box
            .as_ref()
            .filter(|_| !identity.stretched_layer);
        let old_mesh = old_box
            .map(|old| old.mesh(problem.definition(), identity.automatic_sizes()))
            .or_else(|| {
                let mesh = problem.model.discretization.mesh();
                let was_straight = !identity.curved_elements && mesh.geometry_degree() > 1;
                was_straight.then(|| mesh.clone().curved(1, &[], |_, point| point))
            })
            .transpose();
        let old_mesh = old_mesh.map_err(|cause| refusal(&cause))?;
        let elements = old_mesh.as_ref().map_or(
            problem.model.discretization.element_count(),
            Mesh::element_count,
        );
        if let Some(difference) = identity.difference(&self.identity.with_elements(elements)) {
            return Err(refusal(&difference).with_remedy(
                "undo the change, or start afresh without --resume or with another --out",
            ));
        }
        for (name, mark) in position
            .marks
            .journals::<D>()
            .into_iter()
            .filter(|(_, mark)| mark.bytes > 0)
        {
            let journal = folder.path(name);
            let found = File::open(&journal).and_then(|file| Digest::of(file.take(mark.bytes)));
            let failure = match found {
                Ok(digest) if Mark::from(digest) == mark => continue,
                Ok(_) => "is damaged".to_owned(),
                Err(cause) => format!("cannot be read: {cause}"),
            };
            return Err(damaged(&format_args!(
                "{}, which holds the output so far, {failure}",
                journal.display()
            )));
        }
        let state = &mut BufReader::new(state);
        match &old_mesh {
            Some(mesh) => solver.restore_from(state, mesh),
            None => solver.restore(state),
        }
        .map_err(|cause| damaged(&cause))?;
        Ok(Some(position))
    }
}
