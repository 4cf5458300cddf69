//! Ctrl-C and its kin, as flags that the time loop reads.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

/// Those that stop a run. Open MPI's `mpirun` passes SIGUSR1 on without killing the ranks afterwards.
/// SIGHUP is left alone, or `nohup` would stop working.
const STOPS: &[i32] = &[
    consts::SIGINT,
    consts::SIGTERM,
    #[cfg(unix)]
    consts::SIGUSR1,
];

static SETTING_UP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

#[derive(Default)]
pub(crate) struct Signals {
    stop: Arc<AtomicBool>,
    continued: Arc<AtomicBool>,
}

impl Signals {
    /// Until [`end_set_up`](Self::end_set_up) there is nothing to save, so a signal ends the process at once.
    pub fn exit_during_set_up(status: u8) -> io::Result<()> {
        SETTING_UP.store(true, SeqCst);
        STOPS.iter().try_for_each(|&signal| {
            flag::register_conditional_shutdown(signal, status.into(), SETTING_UP.clone()).map(drop)
        })
    }

    /// A second signal does no more than the first, since `timeout` and `mpirun` may deliver one twice.
    pub fn new(handle: bool) -> io::Result<Self> {
        let signals = Self::default();
        if handle {
            for &signal in STOPS {
                flag::register(signal, Arc::clone(&signals.stop))?;
            }
            #[cfg(unix)]
            flag::register(consts::SIGCONT, Arc::clone(&signals.continued))?;
            // A limit on the size of files then shows as an error that names the file.
            #[cfg(unix)]
            flag::register(consts::SIGXFSZ, Arc::default())?;
        }
        Ok(signals)
    }

    pub fn end_set_up(&self) {
        SETTING_UP.store(false, SeqCst);
    }

    /// Whether the run has been asked to stop.
    pub fn received(&self) -> bool {
        self.stop.load(SeqCst)
    }

    /// Whether SIGCONT has come since the last call.
    pub fn take_continued(&self) -> bool {
        self.continued.swap(false, SeqCst)
    }
}
