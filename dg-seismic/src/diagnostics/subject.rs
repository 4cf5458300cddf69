//! What a message is about.

use std::fmt;

/// The path to the input that a message is about, such as `material.0.vp` or `source.2`.
///
/// Its parts are the keys of a case file, and lists count from 0. It is empty if no one input is meant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subject(Vec<String>);

impl Subject {
    /// The names and indices along the path.
    pub fn parts(&self) -> &[String] {
        &self.0
    }

    #[doc(hidden)]
    pub fn new(parts: Vec<String>) -> Self {
        Self(parts)
    }

    #[doc(hidden)]
    pub fn join(&self, part: impl ToString) -> Self {
        let mut subject = self.clone();
        subject.0.push(part.to_string());
        subject
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("."))
    }
}
