//! What can go wrong, and how it is told.

use std::fmt;
use std::path::PathBuf;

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
}

impl Error {
    /// Wraps a failure that happened while running.
    pub fn failed(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Failed(cause.into())
    }

    /// The command's exit status: 2 for bad input, 1 for a failed run, 130 for an interrupted one.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Failed(_) => 1,
            Self::Interrupted(_) => 130,
        }
    }
}

/// The path to a value in a case, such as `material.0.vp`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Key(pub Vec<String>);

impl Key {
    pub fn join(&self, part: impl ToString) -> Self {
        let mut key = self.clone();
        key.0.push(part.to_string());
        key
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("."))
    }
}

/// Where the user wrote something.
#[derive(Clone, Debug)]
pub(crate) enum Place {
    File(PathBuf),
    Line {
        file: PathBuf,
        line: usize,
        text: String,
    },
    /// The argument of a `--set`.
    Override(String),
}

/// A fault in the user's input: its cause, its place and what to do about it.
#[derive(Clone, Debug)]
pub struct InputError(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    message: String,
    remedy: Option<String>,
    key: Option<Key>,
    place: Option<Place>,
}

impl InputError {
    /// A fault with no key yet; [`Context::error`](crate::Context::error) makes one that has a key.
    pub fn new(message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            message: message.to_string(),
            remedy: None,
            key: None,
            place: None,
        }))
    }

    /// Adds what the user should do.
    #[must_use]
    pub fn with_remedy(mut self, remedy: impl fmt::Display) -> Self {
        self.0.remedy = Some(remedy.to_string());
        self
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What the user should do.
    pub fn remedy(&self) -> Option<&str> {
        self.0.remedy.as_deref()
    }

    /// The key at fault, as `--set` would name it.
    pub fn key(&self) -> Option<String> {
        self.0
            .key
            .as_ref()
            .filter(|key| !key.0.is_empty())
            .map(Key::to_string)
    }

    /// The line of the case file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        match self.0.place {
            Some(Place::Line { line, .. }) => Some(line),
            _ => None,
        }
    }

    pub(crate) fn key_path(&self) -> Option<&Key> {
        self.0.key.as_ref()
    }

    pub(crate) fn or_key(mut self, key: &Key) -> Self {
        self.0.key.get_or_insert_with(|| key.clone());
        self
    }

    pub(crate) fn or_place(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    /// Puts words before the cause, such as the point at which a material fails.
    pub(crate) fn prefixed(mut self, prefix: impl fmt::Display) -> Self {
        self.0.message = format!("{prefix}{}", self.0.message);
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details {
            message,
            remedy,
            place,
            ..
        } = &*self.0;
        match place {
            Some(Place::File(file)) => write!(f, "{}: ", file.display())?,
            Some(Place::Line { file, line, .. }) => write!(f, "{}:{line}: ", file.display())?,
            Some(Place::Override(argument)) => write!(f, "--set {}: ", excerpt(argument))?,
            None => {}
        }
        if let Some(key) = self.key() {
            write!(f, "{}: ", excerpt(&key))?;
        }
        f.write_str(message)?;
        if let Some(Place::Line { line, text, .. }) = place {
            write!(f, "\n  line {line} | {}", excerpt(text.trim()))?;
        }
        match remedy {
            Some(remedy) => write!(f, "\n  help: {remedy}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for InputError {}

/// The user's text, short enough for a message and without what would drive a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 160;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut short: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        short.push_str("...");
    }
    short
}

/// The known name that `unknown` is probably a slip for.
pub(crate) fn nearest<'a, S: AsRef<str>>(unknown: &str, known: &'a [S]) -> Option<&'a str> {
    let unknown = excerpt(unknown).to_lowercase();
    // Jaro-Winkler favours a shared start, as in freq; edit distance separates short names such as vp and vs.
    let likeness = |name: &str| {
        let name = excerpt(name).to_lowercase();
        strsim::normalized_damerau_levenshtein(&unknown, &name)
            + strsim::jaro_winkler(&unknown, &name)
    };
    let scored = known
        .iter()
        .rev()
        .map(|name| (likeness(name.as_ref()), name.as_ref()));
    scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|best| best.0 >= 1.15)
        .map(|best| best.1)
}

/// The remedy for an unknown name: the nearest known one, and the whole list.
pub(crate) fn suggest<S: AsRef<str>>(unknown: &str, known: &[S]) -> String {
    const LISTED: usize = 30;
    let mut list = known
        .iter()
        .take(LISTED)
        .map(|name| excerpt(name.as_ref()))
        .collect::<Vec<_>>()
        .join(", ");
    if known.len() > LISTED {
        list.push_str(", ...");
    }
    match nearest(unknown, known) {
        Some(name) => format!("did you mean `{}`? Known here: {list}", excerpt(name)),
        None if known.is_empty() => "remove it".into(),
        None => format!("use one of: {list}"),
    }
}
