//! The link between ranks, over MPI.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};

use dg_core::Communicator;
use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator as _, Destination, Source};

use super::launcher::{IF_SEPARATE, Launch};
use super::link::Link;
use crate::InputError;
use crate::signals::Signals;

const DATA: mpi::Tag = 0;
const INTERRUPT: mpi::Tag = 1;

/// MPI counts a message's length in 31 bits, so a longer one goes in pieces, which arrive in order.
/// The pieces are small in the build that is tested, so that tests split their messages too.
const PIECE: usize = if cfg!(debug_assertions) {
    1 << 12
} else {
    1 << 30
};

thread_local! {
    /// The thread that starts MPI must also end it.
    static UNIVERSE: RefCell<Option<Universe>> = const { RefCell::new(None) };
}

struct Mpi {
    rank: usize,
    ranks: usize,
    /// Ranks other than 0 only pass a signal on, so that all stop at one step, with a checkpoint.
    signals: Signals,
    signal_sent: AtomicBool,
    signals_received: AtomicUsize,
}

pub(super) fn connect(launch: &Launch) -> Result<Option<Arc<dyn Link>>, InputError> {
    let refusal = |cause: &str| InputError::new(format!("{launch}, but {cause}"));
    let (universe, threading) = mpi::initialize_with_threading(Threading::Serialized)
        .ok_or_else(|| refusal("this program has started MPI already"))?;
    let (rank, ranks) = (
        universe.world().rank() as usize,
        universe.world().size() as usize,
    );
    if ranks == 1 && !launch.several {
        return Ok(None);
    }
    if ranks == 1 {
        let remedy = format!(
            "use the mpirun of the MPI that dgwave was built with, or give srun the right --mpi; {IF_SEPARATE}"
        );
        return Err(refusal("its MPI library cannot reach the others").with_remedy(remedy));
    }
    if threading < Threading::Serialized {
        return Err(refusal("its MPI library does not allow threads")
            .with_remedy("build dgwave with one that offers MPI_THREAD_SERIALIZED"));
    }
    UNIVERSE.set(Some(universe));

    // Unwinding would leave the others waiting for this rank.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        SimpleCommunicator::world().abort(1);
    }));
    let signals = Signals::new(rank > 0).unwrap_or_default();
    Ok(Some(Arc::new(Mpi {
        rank,
        ranks,
        signals,
        signal_sent: false.into(),
        signals_received: 0.into(),
    })))
}

impl Communicator for Mpi {
    fn rank(&self) -> usize {
        self.rank
    }

    fn ranks(&self) -> usize {
        self.ranks
    }

    fn exchange(
        &self,
        sends: &[(usize, &[u8])],
        receives: &mut [(usize, &mut [u8])],
        meanwhile: &mut dyn FnMut() -> bool,
    ) {
        let world = SimpleCommunicator::world();
        if self.signals.received() && !self.signal_sent.swap(true, Relaxed) {
            world.process_at_rank(0).send_with_tag(&0u8, INTERRUPT);
        }
        mpi::request::scope(|scope| {
            let process = |rank: usize| world.process_at_rank(rank as mpi::Rank);
            let mut pending = Vec::with_capacity(sends.len() + receives.len());
            for (rank, bytes) in receives {
                for piece in bytes.chunks_mut(PIECE) {
                    pending
                        .push(process(*rank).immediate_receive_into_with_tag(scope, piece, DATA));
                }
            }
            for &(rank, bytes) in sends {
                for piece in bytes.chunks(PIECE) {
                    pending.push(process(rank).immediate_send_with_tag(scope, piece, DATA));
                }
            }
            // Most libraries move a large message on only when they are called.
            let mut all_done = || {
                pending = std::mem::take(&mut pending)
                    .into_iter()
                    .filter_map(|request| request.test().err())
                    .collect();
                pending.is_empty()
            };
            while meanwhile() {
                all_done();
            }
            let since = Instant::now();
            while !all_done() {
                pause(since.elapsed());
            }
        });
    }
}

/// MPI's own wait spins. That would starve ranks that share a core, and rank 0's threads while it works alone.
fn pause(waited: Duration) {
    const BEFORE_SLEEPING: Duration = Duration::from_millis(2);
    const LONGEST_SLEEP: Duration = Duration::from_millis(2);
    if waited < BEFORE_SLEEPING {
        std::thread::yield_now();
    } else {
        std::thread::sleep((waited / 64).min(LONGEST_SLEEP));
    }
}

impl Mpi {
    fn take_signal(&self) {
        SimpleCommunicator::world()
            .any_process()
            .receive_with_tag::<u8>(INTERRUPT);
        self.signals_received.fetch_add(1, Relaxed);
    }
}

impl Link for Mpi {
    fn machine(&self) -> String {
        mpi::environment::processor_name().unwrap_or_default()
    }

    fn other_rank_interrupted(&self) -> bool {
        while SimpleCommunicator::world()
            .any_process()
            .immediate_probe_with_tag(INTERRUPT)
            .is_some()
        {
            self.take_signal();
        }
        self.signals_received.load(Relaxed) > 0
    }

    fn close(&self) {
        // MPI may be ended only when every message has been received.
        let (communicator, sent): (&dyn Communicator, _) =
            (self, self.signal_sent.swap(true, Relaxed));
        let sent = communicator
            .gather(vec![sent.into()])
            .into_iter()
            .filter(|sent| sent == &[1])
            .count();
        while self.signals_received.load(Relaxed) < sent {
            self.take_signal();
        }
        communicator.broadcast(Vec::new());
        drop(UNIVERSE.take());
    }
}
