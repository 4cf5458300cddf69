//! All that the command prints goes through here.

use std::fmt::Display;
use std::io::{self, Write};

use crate::error::Error;

pub(crate) fn warn(warnings: &[String]) {
    /// The rest are in the summary.
    const SHOWN: usize = 20;
    warnings
        .iter()
        .take(SHOWN)
        .for_each(|warning| tell(format_args!("warning: {warning}")));
    if warnings.len() > SHOWN {
        tell(format_args!(
            "warning: {} more; summary.json and `dgwave check --json` list them all",
            warnings.len() - SHOWN
        ));
    }
}

/// A line on standard error. If that is closed, there is nobody to tell.
pub(crate) fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// A result on standard output. A reader that has seen enough, such as `head`, is no failure.
pub(crate) fn print(text: impl Display) -> Result<(), Error> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::failed(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}

pub(crate) fn print_json(value: &impl serde::Serialize) -> Result<(), Error> {
    print(serde_json::to_string_pretty(value).map_err(Error::failed)?)
}
