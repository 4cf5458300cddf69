//! What can be wrong with an input file, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file that could not be read: which, where, and why.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// The file, where the bytes came from one.
    pub path: Option<PathBuf>,
    /// The place in it.
    pub place: Option<Place>,
    /// The cause.
    pub fault: Reason,
}

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line of text, counted from 1.
    Line(usize),
    /// An offset in binary data, counted from 0.
    Byte(usize),
}

/// The cause of a [`ReadError`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message shows what its fields mean")]
pub enum Reason {
    #[error("cannot be read: {0}")]
    Io(#[from] std::io::Error),
    #[error("holds no {wanted}")]
    Empty { wanted: &'static str },
    #[error("has {count} {what}, and the limit is {limit}")]
    TooLarge {
        what: &'static str,
        count: u64,
        limit: u64,
    },
    #[error("is {found}, not {wanted}")]
    WrongKind {
        found: &'static str,
        wanted: &'static str,
    },
    #[error("ends before {expected}; the file may have been cut short")]
    Truncated { expected: String },
    #[error("expected {expected}, found {found:?}")]
    Unexpected { expected: String, found: String },
    #[error("{cause}; {remedy}")]
    Invalid { cause: String, remedy: &'static str },
    #[error("{cause}, which is not supported; {remedy}")]
    Unsupported { cause: String, remedy: &'static str },
    #[error("{text:?} is ambiguous: {readings}; {remedy}")]
    Ambiguous {
        text: String,
        readings: &'static str,
        remedy: &'static str,
    },
}

impl Reason {
    pub(super) fn unexpected(expected: impl Into<String>, found: &str) -> Self {
        Self::Unexpected {
            expected: expected.into(),
            found: excerpt(found),
        }
    }

    pub(super) fn truncated(expected: impl Into<String>) -> Self {
        Self::Truncated {
            expected: expected.into(),
        }
    }

    pub(super) fn invalid(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self::Invalid {
            cause: cause.into(),
            remedy,
        }
    }

    pub(super) fn unsupported(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self::Unsupported {
            cause: cause.into(),
            remedy,
        }
    }

    /// Refuses a count beyond its limit.
    pub(super) fn limit(
        what: &'static str,
        count: u64,
        limit: u64,
    ) -> std::result::Result<(), Self> {
        if count > limit {
            Err(Self::TooLarge { what, count, limit })
        } else {
            Ok(())
        }
    }

    pub(super) fn at(self, place: Place) -> ReadError {
        ReadError {
            path: None,
            place: Some(place),
            fault: self,
        }
    }

    pub(super) fn on_line(self, line: usize) -> ReadError {
        self.at(Place::Line(line))
    }
}

/// The start of a piece of input, short enough for a message.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

impl ReadError {
    pub(super) fn in_file(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }
}

impl From<Reason> for ReadError {
    fn from(reason: Reason) -> Self {
        Self {
            path: None,
            place: None,
            fault: reason,
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.path {
            Some(path) => write!(f, "{}", path.display())?,
            None => f.write_str("the input")?,
        }
        match self.place {
            Some(Place::Line(line)) => write!(f, ", line {line}")?,
            Some(Place::Byte(offset)) => write!(f, ", byte {offset}")?,
            None => {}
        }
        write!(f, ": {}", self.fault)
    }
}

impl std::error::Error for ReadError {}

pub(super) type Result<T> = std::result::Result<T, ReadError>;
