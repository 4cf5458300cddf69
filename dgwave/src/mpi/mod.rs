//! A run on several processes, started by `mpirun` or `srun`.
//!
//! Rank 0 is the command: it alone prints and writes files. The others wait for a case, resolve it with
//! rank 0, build their part of the solver, and serve. An empty message, in place of the case or after it, lets them go.

#[cfg(feature = "mpi")]
mod binding;
mod launcher;
mod link;
mod shared_case;

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use dg_core::{Communicator, Solver};
use dg_seismic::stages::Machine;

use crate::case::file::Case;
use crate::resolve::{AnyProblem, Problem};
use crate::{InputError, memory};
use launcher::Launch;
use link::Link;
use shared_case::SharedCase;

pub(crate) use launcher::launcher_kills_at_once;

/// There is one MPI world in a process, and only [`crate::main`] joins it.
static WORLD: OnceLock<Job> = OnceLock::new();

struct Job {
    link: Arc<dyn Link>,
    /// The ranks on this one's machine, and those of them that may use just the same cores. Both count itself.
    on_machine: usize,
    on_cores: usize,
    workers: Mutex<Workers>,
}

#[derive(Clone, Copy)]
enum Workers {
    Waiting,
    Serving,
    /// With the peak memory of the largest.
    Done(u64),
}

/// Runs `command` on rank 0, or in a lone process, and gives this rank's exit status.
/// The other ranks serve it, each with `threads` threads.
pub(crate) fn lead_or_follow(
    threads: Option<usize>,
    command: impl FnOnce() -> u8,
) -> Result<u8, Refusal> {
    let Some(launch) = Launch::of_this_process() else {
        return Ok(command());
    };
    let link = connect(&launch).map_err(|error| Refusal {
        error,
        speaks: launch.speaks(),
    })?;
    let Some(world) = link.map(|link| WORLD.get_or_init(|| Job::new(link))) else {
        return Ok(command());
    };
    let communicator = world.communicator();
    // The launcher reports the worst status, so the others leave that to rank 0.
    let mut status = 0;
    if communicator.rank() == 0 {
        status = command();
        world.dismiss();
    } else if let Ok(case) =
        serde_json::from_slice::<SharedCase>(&communicator.broadcast(Vec::new()))
    {
        let threads = threads.unwrap_or_else(default_threads);
        if case.follow(&communicator, threads, machine().share) {
            communicator.gather(memory::peak().unwrap_or(0).to_le_bytes().into());
        }
    }
    world.link.close();
    Ok(status)
}

/// Several copies were started that cannot work together.
pub(crate) struct Refusal {
    pub error: InputError,
    /// Whether this copy should say so.
    pub speaks: bool,
}

#[cfg(feature = "mpi")]
use binding::connect;

#[cfg(not(feature = "mpi"))]
fn connect(launch: &Launch) -> Result<Option<Arc<dyn Link>>, InputError> {
    if !launch.several {
        return Ok(None);
    }
    let error = InputError::new(format!(
        "{launch}, but it was built without MPI, so each would run the whole case"
    ));
    Err(error.with_remedy(format!(
        "install it with `--features mpi`, or start it without a launcher; {}",
        launcher::IF_SEPARATE
    )))
}

impl Job {
    fn new(link: Arc<dyn Link>) -> Self {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let cores = status
            .lines()
            .find(|line| line.starts_with("Cpus_allowed_list"));
        let communicator: &dyn Communicator = &*link;
        let affinities = communicator
            .gather(format!("{}\n{}", link.machine(), cores.unwrap_or_default()).into());
        let counts = communicator.broadcast(
            sharers(&affinities)
                .as_flattened()
                .iter()
                .flat_map(|count| count.to_le_bytes())
                .collect(),
        );
        let [on_machine, on_cores] =
            [0, 1].map(|i| u32::from_le_bytes(counts.as_chunks().0[2 * link.rank() + i]) as usize);
        Self {
            link,
            on_machine,
            on_cores,
            workers: Mutex::new(Workers::Waiting),
        }
    }

    fn communicator(&self) -> Arc<dyn Communicator> {
        self.link.clone()
    }

    /// Lets the workers go, once any solver has been dropped, and gives the peak memory of the largest.
    fn dismiss(&self) -> u64 {
        let mut workers = self.workers.lock().unwrap_or_else(PoisonError::into_inner);
        let peak = match *workers {
            Workers::Waiting => {
                self.communicator().broadcast(Vec::new());
                0
            }
            Workers::Serving => {
                let peaks = self.communicator().gather(Vec::new());
                peaks
                    .iter()
                    .filter_map(|bytes| bytes.first_chunk().copied())
                    .map(u64::from_le_bytes)
                    .max()
                    .unwrap_or(0)
            }
            Workers::Done(peak) => peak,
        };
        *workers = Workers::Done(peak);
        peak
    }
}

/// For each rank, given as a machine and on a second line its cores: how many share the machine, and how many those cores.
fn sharers(affinities: &[Vec<u8>]) -> Vec<[u32; 2]> {
    fn keys(affinity: &[u8]) -> [&[u8]; 2] {
        [
            affinity
                .split(|&byte| byte == b'\n')
                .next()
                .unwrap_or_default(),
            affinity,
        ]
    }
    let mut counts = HashMap::new();
    affinities
        .iter()
        .flat_map(|affinity| keys(affinity))
        .for_each(|key| *counts.entry(key).or_insert(0) += 1);
    affinities
        .iter()
        .map(|affinity| keys(affinity).map(|key| counts[key]))
        .collect()
}

/// The number of ranks.
pub(crate) fn count() -> NonZeroUsize {
    WORLD
        .get()
        .and_then(|world| NonZeroUsize::new(world.link.ranks()))
        .unwrap_or(NonZeroUsize::MIN)
}

/// This process as one that holds a whole mesh. Its machine has the fields of the ranks that are on it.
pub(crate) fn machine() -> Machine {
    let share = |world: &Job| world.on_machine as f64 / world.link.ranks() as f64;
    Machine {
        share: WORLD.get().map_or(1.0, share),
        ..Machine::default()
    }
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// This rank's share of the cores that it may use. A lone process gets 0, which leaves the choice to rayon.
pub(crate) fn default_threads() -> usize {
    WORLD
        .get()
        .map_or(0, |world| (cores() / world.on_cores).max(1))
}

/// Resolves a case that is to be run, with the other ranks if there are any.
pub(crate) fn resolve(case: &Case) -> Result<AnyProblem, InputError> {
    let Some(world) = WORLD.get() else {
        return case.resolve();
    };
    let call = serde_json::to_vec(&SharedCase::new(case)).map_err(InputError::new)?;
    world.communicator().broadcast(call);
    shared_case::resolve(case, world.communicator(), machine().share)
}

/// Whether another rank has had Ctrl-C or SIGTERM.
pub(crate) fn interrupted() -> bool {
    WORLD
        .get()
        .is_some_and(|world| world.link.other_rank_interrupted())
}

/// Builds a problem's solver, across the ranks if there are several.
pub(crate) fn build<const D: usize>(problem: &Problem<D>) -> Result<Solver<D>, InputError> {
    let plan = &problem.plan;
    let Some(world) = WORLD.get() else {
        return plan.clone().build().map_err(InputError::new);
    };
    *world.workers.lock().unwrap_or_else(PoisonError::into_inner) = Workers::Serving;
    world.communicator().broadcast(vec![1]);
    plan.lead(world.communicator()).map_err(|error| {
        InputError::new(error).with_remedy("every rank needs the same dgwave, the same kind of processor, and the input files at the same paths")
    })
}

/// Ends a solver, and gives the peak memory of the largest of the other ranks.
pub(crate) fn release<const D: usize>(solver: Solver<D>) -> u64 {
    drop(solver);
    WORLD.get().map_or(0, Job::dismiss)
}

#[cfg(test)]
mod tests {
    #[test]
    fn ranks_share_cores_only_on_one_machine() {
        let affinities =
            ["a\n0-7", "a\n0-7", "a\n8-15", "b\n0-7"].map(|affinity| affinity.as_bytes().to_vec());
        assert_eq!(
            super::sharers(&affinities),
            [[3, 2], [3, 2], [3, 1], [1, 1]]
        );
    }
}
