//! Errors, warnings and notes, each with its subject and its values.

mod cause;
mod error;
mod log;
mod subject;
pub(crate) mod text;

pub use cause::Cause;
pub use error::{Error, Origin};
pub use log::{Diagnostic, Log};
pub use subject::Subject;
