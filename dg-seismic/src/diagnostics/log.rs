//! Gathers warnings and notes.

use std::fmt;
use std::fmt::Display;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::cause::Cause;
use super::error::Error;
use super::subject::Subject;
use super::text::{excerpt, rounded};

/// A warning of what is allowed but probably not meant, or a note of a choice that was made.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The input that it is about.
    pub subject: Subject,
    /// Its kind, with its values.
    pub cause: Cause,
    /// The same in words, with any remedy.
    pub message: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.subject.parts().is_empty() {
            write!(f, "{}: ", excerpt(&self.subject.to_string()))?;
        }
        f.write_str(&self.message)
    }
}

/// Gives its subject to errors, warnings and notes. All the logs made from one share their lists.
#[derive(Clone, Default)]
#[doc(hidden)]
pub struct Log {
    /// The notes, and the warnings.
    lists: Arc<Mutex<[Vec<Diagnostic>; 2]>>,
    subject: Subject,
}

impl Log {
    /// The log of a part of this subject.
    #[must_use]
    pub fn at(&self, part: impl ToString) -> Self {
        self.about(self.subject.join(part))
    }

    pub(crate) fn about(&self, subject: Subject) -> Self {
        Self {
            lists: Arc::clone(&self.lists),
            subject,
        }
    }

    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    pub fn error(&self, message: impl Display) -> Error {
        self.blame(Error::new(message))
    }

    /// Gives this subject to an error that has none.
    pub fn blame(&self, error: Error) -> Error {
        error.or_subject(&self.subject)
    }

    pub fn warn(&self, message: impl Display) {
        self.report(true, Cause::Other, message);
    }

    pub fn note(&self, message: impl Display) {
        self.report(false, Cause::Other, message);
    }

    pub(crate) fn warn_of(&self, cause: Cause, message: impl Display) {
        self.report(true, cause, message);
    }

    /// A warning, or else a note.
    pub(crate) fn report(&self, is_warning: bool, cause: Cause, message: impl Display) {
        let (subject, message) = (self.subject.clone(), message.to_string());
        self.lists()[usize::from(is_warning)].push(Diagnostic {
            subject,
            cause,
            message,
        });
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.lists()[1].clone()
    }

    pub fn notes(&self) -> Vec<Diagnostic> {
        self.lists()[0].clone()
    }

    fn lists(&self) -> MutexGuard<'_, [Vec<Diagnostic>; 2]> {
        self.lists.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Refuses a value that is not above zero.
    pub fn positive(&self, value: f64) -> Result<f64, Error> {
        /// Smaller numbers underflow when they are squared and multiplied.
        const SMALLEST: f64 = 1e-30;
        self.finite(&[value])?;
        let error = if value >= SMALLEST {
            return Ok(value);
        } else if value > 0.0 {
            self.error(format!("{value:e} is too small"))
                .with_remedy(format!("give a number above {SMALLEST:e}"))
        } else {
            self.error(format!("{} is not positive", rounded(value)))
                .with_remedy("give a number above zero")
        };
        Err(error.with_cause(Cause::OutOfRange { value }))
    }

    /// Refuses values that are not finite, or that overflow when they are squared and multiplied.
    pub fn finite(&self, values: &[f64]) -> Result<(), Error> {
        const LARGEST: f64 = 1e40;
        let Some(&value) = values
            .iter()
            .find(|value| !(0.0..=LARGEST).contains(&value.abs()))
        else {
            return Ok(());
        };
        let error = if value.is_finite() {
            self.error(format!("{value:e} is too large"))
                .with_remedy(format!("give a number below {LARGEST:e} in SI units"))
        } else {
            self.error(format!("{value} is not a finite number"))
                .with_remedy("give a finite number")
        };
        Err(error.with_cause(Cause::OutOfRange { value }))
    }
}
