//! Ctrl-C and SIGTERM, as a flag that the time loop reads.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::{consts, flag};

#[derive(Default)]
pub(crate) struct Signals(Arc<AtomicBool>);

impl Signals {
    /// A second signal does no more than the first, since `timeout` and `mpirun` may deliver one twice.
    /// SIGHUP is left alone, or `nohup` would stop working.
    pub fn new(handle: bool) -> io::Result<Self> {
        let received = Arc::default();
        if handle {
            flag::register(consts::SIGINT, Arc::clone(&received))?;
            flag::register(consts::SIGTERM, Arc::clone(&received))?;
            // A limit on the size of files then shows as an error that names the file.
            #[cfg(unix)]
            flag::register(consts::SIGXFSZ, Arc::default())?;
        }
        Ok(Self(received))
    }

    pub fn received(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
