//! Serde's complaints, in the words of a case file.

use std::fmt::{self, Display};

use dg_seismic::Subject;
use dg_seismic::stages::excerpt;
use serde::de::{self, Expected, Unexpected};

use crate::InputError;
use crate::suggest::suggest;

#[derive(Debug)]
pub(super) enum DeError {
    Other(String),
    UnknownKey(Vec<&'static str>),
    UnknownName(String, &'static [&'static str]),
    Missing(&'static str),
}

impl Display for DeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Other(message) => f.write_str(message),
            Self::UnknownKey(_) => f.write_str("unknown key"),
            Self::UnknownName(name, _) => write!(f, "unknown name `{}`", excerpt(name)),
            Self::Missing(name) => write!(f, "missing field `{name}`"),
        }
    }
}

impl std::error::Error for DeError {}

impl de::Error for DeError {
    fn custom<T: Display>(message: T) -> Self {
        Self::Other(message.to_string())
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let found = match found {
            Unexpected::Seq => "a list".into(),
            Unexpected::Map => "a table".into(),
            Unexpected::Str(text) => format!("\"{}\"", excerpt(text)),
            Unexpected::Float(number) => number.to_string(),
            Unexpected::Signed(whole) => whole.to_string(),
            Unexpected::Bool(flag) => flag.to_string(),
            other => other.to_string(),
        };
        // Serde names Rust's types, which mean nothing in a case file.
        let expected = expected.to_string();
        let expected = match expected.as_str() {
            "u8" | "u16" | "u32" | "u64" | "usize" => "a whole number, not negative and not huge",
            "i32" | "i64" => "a whole number",
            "f32" | "f64" => "a number",
            "a boolean" => "true or false",
            "a string" | "path string" => "text in quotes",
            "a sequence" => "a list in [ ]",
            name if name.starts_with("dyn ") => "a table with a type, as in { type = \"...\" }",
            name if name.starts_with("struct ") || name == "a map" => {
                "a table, as in { key = value }"
            }
            name => name,
        };
        Self::Other(format!("{found} does not fit here\ngive {expected}"))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        let expected = expected
            .to_string()
            .replace("an array of length", "a list of")
            .replace("a tuple of size", "a list of");
        Self::Other(format!("this list has {length} entries\ngive {expected}"))
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::UnknownName(name.into(), known)
    }

    fn unknown_field(_: &str, known: &'static [&'static str]) -> Self {
        Self::UnknownKey(known.to_vec())
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }
}

impl DeError {
    /// The error that this is for the value at `key`.
    pub fn at(&self, key: &Subject) -> InputError {
        let last = key.parts().last().map_or("", String::as_str);
        let error = explained(self);
        match self {
            Self::Other(message) => missing_key(message).map_or(error, missing),
            Self::Missing(name) => missing(name),
            Self::UnknownKey(known) if known.is_empty() => {
                error.with_remedy("remove it, or check its spelling")
            }
            Self::UnknownKey(known) => error.with_remedy(suggest(last, known)),
            Self::UnknownName(name, known) => error.with_remedy(suggest(name, known)),
        }
        .or_subject(key)
    }
}

fn missing(name: &str) -> InputError {
    let remedy = match name {
        "mesh" => "add a [mesh] table; `dgwave new` writes an example".into(),
        "duration" => "add duration = ... at the top, above the first [table]".into(),
        _ => format!("add {name} = ... to this table"),
    };
    InputError::new(format!("`{name}` is missing")).with_remedy(remedy)
}

/// Recognises a missing key after typetag has turned it into text.
fn missing_key(message: &str) -> Option<&str> {
    message.strip_prefix("missing field `")?.strip_suffix('`')
}

/// An error from a message whose second line, if any, is the remedy.
pub(super) fn explained(message: impl Display) -> InputError {
    let message = message.to_string();
    match message.split_once('\n') {
        Some((cause, remedy)) => InputError::new(cause).with_remedy(remedy),
        None => InputError::new(message),
    }
}
