//! A case that all ranks resolve together, each on its own part of the mesh.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dg_core::{Communicator, Worker, World};
use dg_seismic::Subject;
use dg_seismic::stages::Machine;
use serde::{Deserialize, Serialize};

use crate::InputError;
use crate::case::file::Case;
use crate::resolve::{AnyProblem, Problem};

/// The case as typed, with its overrides.
#[derive(Serialize, Deserialize)]
pub(super) struct SharedCase {
    text: String,
    /// Absolute, so that ranks may start anywhere.
    path: PathBuf,
}

/// An error on its way to rank 0, which knows the lines of the case file.
#[derive(Default, Serialize, Deserialize)]
struct RankError {
    message: String,
    remedy: Option<String>,
    key: Option<Vec<String>>,
}

impl RankError {
    fn new(error: &InputError) -> Self {
        Self {
            message: error.message().into(),
            remedy: error.remedy().map(Into::into),
            key: error.subject().map(|key| key.parts().to_vec()),
        }
    }
}

impl SharedCase {
    pub fn new(case: &Case) -> Self {
        let path = case.document.path();
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        Self {
            text: case.document.to_toml(),
            path: Path::new(&*path.to_string_lossy()).into(),
        }
    }

    /// Resolves the case with the others and, if rank 0 then starts the run, serves it. It tells whether that happened.
    pub fn follow(&self, communicator: &Arc<dyn Communicator>, threads: usize, share: f64) -> bool {
        let machine = Machine {
            world: World::new(Arc::clone(communicator)),
            share,
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let case = Case::parse(&self.text, &self.path, &[""; 0]);
        let resolved = pool.map_err(InputError::new).and_then(|pool| {
            let case = case?;
            Ok((pool.install(|| case.resolve_on(&machine))?, pool))
        });
        let resolved = agree(&machine.world, resolved);
        let started = !communicator.broadcast(Vec::new()).is_empty();
        match resolved {
            Ok((AnyProblem::Two(own), pool)) if started => {
                pool.install(|| serve(own, communicator))
            }
            Ok((AnyProblem::Three(own), pool)) if started => {
                pool.install(|| serve(own, communicator))
            }
            _ => {}
        }
        started
    }
}

/// Rank 0's side of [`SharedCase::follow`].
pub(super) fn resolve(
    case: &Case,
    communicator: Arc<dyn Communicator>,
    share: f64,
) -> Result<AnyProblem, InputError> {
    let machine = Machine {
        world: World::new(communicator),
        share,
    };
    agree(&machine.world, case.resolve_on(&machine)).map_err(|error| case.document.locate(error))
}

/// Gives every rank the error of the first that had one. What others made of its absence counts for nothing.
fn agree<T>(world: &World, own: Result<T, InputError>) -> Result<T, InputError> {
    if let Err(error) = &own {
        world.leave(serde_json::json!(RankError::new(error)));
    }
    let Err(dg_core::Error::Rank { rank, cause }) = world.check() else {
        return own;
    };
    if rank == world.rank() && own.is_err() {
        return own;
    }
    // An error that the solver's library found has made every rank fail at the same key.
    let sent = serde_json::from_str(&cause).unwrap_or_else(|_| RankError {
        message: cause,
        ..own.as_ref().err().map(RankError::new).unwrap_or_default()
    });
    let error = InputError::new(format_args!("{} (found by rank {rank})", sent.message));
    let error = sent.remedy.into_iter().fold(error, InputError::with_remedy);
    Err(error.or_subject(&Subject::new(sent.key.unwrap_or_default())))
}

fn serve<const D: usize>(problem: Problem<D>, communicator: &Arc<dyn Communicator>) {
    // The rest of the problem is freed before the fields are made.
    let (plan, materials) = {
        let whole = problem;
        (whole.plan, whole.model.definition.materials)
    };
    let worker = Worker::with_plan(Arc::clone(communicator), plan);
    match materials.check_samples() {
        Ok(()) => worker.serve(),
        Err(error) => worker.refusing(error.message()).serve(),
    }
}
