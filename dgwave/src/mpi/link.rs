//! What a run needs of MPI.

use dg_core::Communicator;

/// What a run needs beyond the solver's own messages.
pub(super) trait Link: Communicator {
    /// The name of this rank's machine.
    fn machine(&self) -> String;
    /// On rank 0: whether another rank has had Ctrl-C or SIGTERM.
    fn other_rank_interrupted(&self) -> bool;
    /// Ends the link. All ranks must call it.
    fn close(&self);
}
