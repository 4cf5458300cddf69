//! A case on a box, which all ranks resolve together, each on its own part.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dg_core::{Communicator, Follower, Team};
use serde::{Deserialize, Serialize};

use crate::error::Key;
use crate::{AnyProblem, Case, InputError, Problem};

/// The case as typed, with its overrides.
#[derive(Serialize, Deserialize)]
pub(super) struct Invitation {
    text: String,
    /// Absolute, so that ranks may start anywhere.
    path: PathBuf,
}

/// A fault on its way to rank 0, which knows the lines of the case file.
#[derive(Default, Serialize, Deserialize)]
struct Complaint {
    message: String,
    remedy: Option<String>,
    key: Option<Vec<String>>,
}

impl Complaint {
    fn new(error: &InputError) -> Self {
        Self {
            message: error.message().into(),
            remedy: error.remedy().map(Into::into),
            key: error.key_path().map(|key| key.0.clone()),
        }
    }
}

impl Invitation {
    pub fn new(case: &Case) -> Self {
        let path = case.document.path();
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        Self {
            text: case.document.to_toml(),
            path: Path::new(&*path.to_string_lossy()).into(),
        }
    }

    /// Resolves the case with the others and, if rank 0 then starts the run, serves it. It tells whether that happened.
    pub fn follow(&self, communicator: &Arc<dyn Communicator>, threads: usize) -> bool {
        let team = Team::new(Arc::clone(communicator));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let case = Case::parse(&self.text, &self.path, &[""; 0]);
        let resolved = pool.map_err(InputError::new).and_then(|pool| {
            let mut case = case?;
            case.team = team.clone();
            Ok((pool.install(|| case.resolve())?, pool))
        });
        let resolved = agree(&team, resolved);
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

/// Rank 0's side of [`Invitation::follow`].
pub(super) fn resolve(
    case: &mut Case,
    communicator: Arc<dyn Communicator>,
) -> Result<AnyProblem, InputError> {
    case.team = Team::new(communicator);
    agree(&case.team, case.resolve()).map_err(|error| case.document.locate(error))
}

/// Gives every rank the fault of the first that had one. What others made of its absence counts for nothing.
fn agree<T>(team: &Team, own: Result<T, InputError>) -> Result<T, InputError> {
    if let Err(error) = &own {
        team.leave(serde_json::json!(Complaint::new(error)));
    }
    let Err(dg_core::Error::Rank { rank, cause }) = team.check() else {
        return own;
    };
    if rank == team.rank() && own.is_err() {
        return own;
    }
    // A fault that the solver's library found has made every rank fail at the same key.
    let complaint = serde_json::from_str(&cause).unwrap_or_else(|_| Complaint {
        message: cause,
        ..own.as_ref().err().map(Complaint::new).unwrap_or_default()
    });
    let error = InputError::new(format_args!("{} (found by rank {rank})", complaint.message));
    let error = complaint
        .remedy
        .into_iter()
        .fold(error, InputError::with_remedy);
    Err(error.or_key(&Key(complaint.key.unwrap_or_default())))
}

fn serve<const D: usize>(problem: Problem<D>, communicator: &Arc<dyn Communicator>) {
    let (plan, materials) = problem.into_plan();
    let follower = Follower::with_plan(Arc::clone(communicator), plan);
    match materials.check_samples() {
        Ok(()) => follower.serve(),
        Err(error) => follower.refusing(error.message()).serve(),
    }
}
