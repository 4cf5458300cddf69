//! Turns what people type into TOML, where its meaning is beyond doubt. Lines keep their numbers.

use dg_seismic::stages::excerpt;

use super::de_error::explained;
use crate::InputError;
use crate::units::number::{Decimal, NumberError};

/// Mends a title above the first key, Fortran and European numbers, `TRUE`, and lists with semicolons.
///
/// On failure, gives the line and the reason.
pub(super) fn repair(text: &str) -> Result<String, (usize, InputError)> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut out = String::with_capacity(text.len() + 16);
    let mut rest = text.as_str();
    while let Some((line, after)) = rest.split_once('\n') {
        if line.contains('=') && !line.trim_start().starts_with(['#', '='])
            || line.trim_start().starts_with('[')
        {
            break;
        }
        // A mistyped first key is no title.
        if line
            .trim_start()
            .get(..8)
            .is_some_and(|word| word.eq_ignore_ascii_case("duration"))
        {
            break;
        }
        out.push_str("#\n");
        rest = after;
    }
    // For each open bracket or brace of a value: whether a comma between digits is part of the number.
    let mut open: Vec<(char, bool)> = Vec::new();
    let mut in_value = false;
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        let mut replacement = None;
        match c {
            '#' => length = rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => length = string_length(rest, c),
            '=' => in_value = true,
            '\n' if open.is_empty() => in_value = false,
            '[' if in_value => open.push((c, has_semicolons(rest))),
            '{' if in_value => {
                open.push((c, true));
                in_value = false;
            }
            ']' | '}' if !open.is_empty() => {
                open.pop();
                in_value = true;
            }
            ',' | ';' if !open.is_empty() => {
                in_value = matches!(open.last(), Some(('[', _)));
                replacement = Some(",".to_string());
            }
            '\n' => {}
            c if c.is_whitespace() => replacement = Some(" ".to_string()),
            c if in_value && is_word(c) => {
                length = word_length(rest, open.last().is_none_or(|bracket| bracket.1));
                let line = || out.matches('\n').count() + 1;
                replacement =
                    mend_word(&rest[..length]).map_err(|error| (line(), explained(error)))?;
            }
            _ => {}
        }
        out.push_str(replacement.as_deref().unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    Ok(out)
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || "+-−._:".contains(c)
}

fn has_semicolons(list: &str) -> bool {
    list[1..]
        .find([';', '[', ']', '{', '#', '"', '\''])
        .is_some_and(|at| list[1 + at..].starts_with(';'))
}

fn word_length(text: &str, decimal_comma: bool) -> usize {
    let end = |from: usize| {
        text[from..]
            .find(|c| !is_word(c))
            .map_or(text.len(), |at| from + at)
    };
    let first = end(0);
    let after_comma = text[first..].strip_prefix(',');
    if decimal_comma
        && after_comma.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
    {
        end(first + 1)
    } else {
        first
    }
}

fn mend_word(word: &str) -> Result<Option<String>, NumberError> {
    let lower = word.to_ascii_lowercase();
    if let "true" | "false" | "nan" | "inf" = lower.as_str() {
        return Ok(Some(lower));
    }
    if let Ok(whole) = word.parse::<i64>() {
        return Ok(Some(whole.to_string()));
    }
    match Decimal::split(word) {
        Ok((number, "")) => Ok(Some(format!("{:e}", number.scaled(0)))),
        Ok(_) | Err(NumberError::NoNumber) => Ok(None),
        Err(ambiguous) => Err(ambiguous),
    }
}

/// The length of the string that opens `text`, or of the rest of its line if it never closes.
fn string_length(text: &str, quote: char) -> usize {
    let triple = quote.to_string().repeat(3);
    let fence = if text.starts_with(&triple) {
        &triple[..]
    } else {
        &triple[..1]
    };
    let mut chars = text.char_indices().skip(fence.len());
    while let Some((at, c)) = chars.next() {
        if c == '\\' && quote == '"' {
            chars.next();
        } else if text[at..].starts_with(fence) {
            return at + fence.len();
        } else if c == '\n' && fence.len() == 1 {
            return at;
        }
    }
    text.len()
}

/// What to do about a line that is not TOML even after repair.
pub(super) fn syntax_remedy(line: &str, message: &str) -> String {
    let line = line.split('#').next().unwrap_or(line).trim();
    let value = line.split_once('=').map(|(_, value)| value.trim());
    let digits_around_comma = line
        .as_bytes()
        .windows(3)
        .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
    if message.contains("duplicate") {
        "give each key and each [table] once; a table that repeats takes double brackets, as in [[source]]".into()
    } else if line.contains(['“', '”', '‘', '’', '„']) {
        "replace the curly quotes with straight ones (\")".into()
    } else if line.contains('\\') {
        "write paths with / or in single quotes: a backslash in double quotes starts an escape"
            .into()
    } else if line.starts_with([';', '!', '%', '/']) {
        "a comment starts with #".into()
    } else if value.is_none() {
        "write key = value, a [table] or a # comment".into()
    } else if let Some(value) =
        value.filter(|value| !value.is_empty() && !value.contains(['"', '\'', '[', '{', ',']))
    {
        format!(
            "put text, and a number with its unit, in quotes: \"{}\"",
            excerpt(value)
        )
    } else if digits_around_comma {
        "write decimals with a point, and lists in brackets, as in [0.5, 1.5]".into()
    } else {
        "a case file is TOML: write key = value, with text and units in quotes, lists in [ ] and commas between entries".into()
    }
}
