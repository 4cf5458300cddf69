//! What can go wrong, and how it is told.

use crate::InputError;

/// A failure of a command.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is at fault, and nothing was written.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A valid case failed while running.
    #[error(transparent)]
    Failed(Box<dyn std::error::Error + Send + Sync>),
    /// The run was stopped by Ctrl-C or SIGTERM; the text says what was kept.
    #[error("{0}")]
    Interrupted(String),
    /// `dgwave verify` found a larger error than the case's accuracy; the text gives both.
    #[error("{0}")]
    Inaccurate(String),
}

impl Error {
    /// Wraps a failure that happened while running.
    pub fn failed(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Failed(cause.into())
    }

    /// The command's exit status: 2 for bad input, 1 for a failed run, 3 for an inaccurate one, 130 for an interrupted one.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Failed(_) => 1,
            Self::Inaccurate(_) => 3,
            Self::Interrupted(_) => 130,
        }
    }
}
