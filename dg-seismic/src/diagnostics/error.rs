//! A refusal of the input.

use std::fmt;

use physics_elastic::ElasticError;
use physics_viscoelastic::MaterialError;

use super::cause::Cause;
use super::subject::Subject;
use super::text::excerpt;

/// What is wrong with the input: its cause, its subject and what to do about it.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    cause: Cause,
    message: String,
    remedy: Option<String>,
    subject: Option<Subject>,
    origin: Option<Origin>,
}

/// Where the user wrote the input at fault, if a front end knows.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Origin {
    pub name: String,
    /// The line's number and text.
    pub line: Option<(usize, String)>,
}

impl Error {
    /// An error with this message, and no subject yet.
    pub fn new(message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            cause: Cause::Other,
            message: message.to_string(),
            remedy: None,
            subject: None,
            origin: None,
        }))
    }

    /// Adds what the user should do.
    #[must_use]
    pub fn with_remedy(mut self, remedy: impl fmt::Display) -> Self {
        self.0.remedy = Some(remedy.to_string());
        self
    }

    /// The kind of error, with its values.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// The input at fault.
    pub fn subject(&self) -> Option<&Subject> {
        self.0.subject.as_ref()
    }

    /// The cause in words.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What the user should do.
    pub fn remedy(&self) -> Option<&str> {
        self.0.remedy.as_deref()
    }

    /// The subject as text, as `dgwave run --set` would name it.
    pub fn key(&self) -> Option<String> {
        let subject = self.subject().filter(|subject| !subject.parts().is_empty());
        subject.map(Subject::to_string)
    }

    /// The line, counted from 1, if the input came from a case file.
    pub fn line(&self) -> Option<usize> {
        Some(self.0.origin.as_ref()?.line.as_ref()?.0)
    }

    pub(crate) fn with_cause(mut self, cause: Cause) -> Self {
        self.0.cause = cause;
        self
    }

    #[doc(hidden)]
    pub fn with_subject(mut self, subject: &Subject) -> Self {
        self.0.subject = Some(subject.clone());
        self
    }

    #[doc(hidden)]
    pub fn or_subject(mut self, subject: &Subject) -> Self {
        self.0.subject.get_or_insert_with(|| subject.clone());
        self
    }

    #[doc(hidden)]
    pub fn or_origin(mut self, origin: Origin) -> Self {
        self.0.origin.get_or_insert(origin);
        self
    }

    /// Puts words before the message, such as the point at which a material fails.
    #[doc(hidden)]
    pub fn prefixed(mut self, prefix: impl fmt::Display) -> Self {
        self.0.message = format!("{prefix}{}", self.0.message);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let origin = self.0.origin.as_ref();
        let line = origin.and_then(|origin| origin.line.as_ref());
        match (origin, line) {
            (Some(origin), Some((line, _))) => write!(f, "{}:{line}: ", origin.name)?,
            (Some(origin), None) => write!(f, "{}: ", origin.name)?,
            (None, _) => {}
        }
        if let Some(key) = self.key() {
            write!(f, "{}: ", excerpt(&key))?;
        }
        f.write_str(self.message())?;
        if let Some((line, text)) = line {
            write!(f, "\n  line {line} | {}", excerpt(text.trim()))?;
        }
        match self.remedy() {
            Some(remedy) => write!(f, "\n  help: {remedy}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

impl From<ElasticError> for Error {
    fn from(error: ElasticError) -> Self {
        let remedy = match error {
            ElasticError::ShearTooFast { .. } => {
                "lower vs, and check that vp and vs are not swapped and have the same unit"
            }
            ElasticError::NotPositiveDefinite { .. } => {
                "some strain would store no energy, and waves would grow: check the constants and their units; \
                 entries left out are 0, and 2D needs c11, c13, c33 and c55"
            }
            _ => "correct the value; a bare number is in SI units",
        };
        Self::new(&error)
            .with_remedy(remedy)
            .with_cause(Cause::Inadmissible(error.into()))
    }
}

impl From<MaterialError> for Error {
    fn from(error: MaterialError) -> Self {
        let remedy = match error {
            MaterialError::Elastic(error) => return error.into(),
            MaterialError::RelaxedNotPositiveDefinite { .. } => {
                "weaken the attenuation, or stiffen the material"
            }
            MaterialError::QpTooHigh { .. } => "lower qp or raise qs",
            MaterialError::CreatesEnergy { .. } => {
                "lessen the loss in the off-diagonal entries against that on the diagonal"
            }
            _ => "correct the attenuation's values",
        };
        Self::new(&error)
            .with_remedy(remedy)
            .with_cause(Cause::Inadmissible(error))
    }
}
