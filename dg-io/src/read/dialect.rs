//! Lines, fields and numbers, however a text file spells them.

use std::borrow::Cow;

use super::error::excerpt;
use super::{Reason, Result};

/// A finite number, also with a Fortran exponent (`1.d15`, `0.1-100`) or a typographic minus sign.
pub fn number(text: &str) -> Option<f64> {
    let value = text.parse().ok().or_else(|| {
        if text.len() > 64 {
            return None;
        }
        let mut plain = text.replace(['d', 'D'], "e").replace('\u{2212}', "-");
        // Fortran drops the letter to make room for a third digit.
        if let Some(sign) = plain.rfind(['+', '-'])
            && sign + 4 == plain.len()
            && plain[..sign].contains('.')
            && !plain.contains(['e', 'E'])
        {
            plain.insert(sign, 'e');
        }
        plain.parse().ok()
    });
    value.filter(|value: &f64| value.is_finite())
}

/// A [`number`] whose decimal mark may be a comma.
pub(super) fn number_with_comma(text: &str) -> Option<f64> {
    if text.contains(',') {
        number(&text.replacen(',', ".", 1))
    } else {
        number(text)
    }
}

/// Whether a field is meant as a number, well formed or not.
pub(super) fn is_meant_as_number(field: &str) -> bool {
    const MISSING: [&str; 8] = ["nan", "inf", "infinity", "n/a", "na", "null", "none", ""];
    let unsigned = field.trim_start_matches(['+', '-', '\u{2212}', '.', '(']);
    unsigned.starts_with(|c: char| c.is_numeric())
        || is_spreadsheet_error(field)
        || MISSING
            .iter()
            .any(|word| unsigned.eq_ignore_ascii_case(word))
            && field.len() <= 9
}

fn is_spreadsheet_error(text: &str) -> bool {
    ["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"]
        .iter()
        .any(|e| text.starts_with(e))
}

/// A line of a file that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    /// Without its comment; or, if the whole line is one, without the comment's marker.
    pub text: &'a str,
    pub is_comment: bool,
}

/// The lines that are not blank, comments included.
pub(super) fn lines_and_comments(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    text.lines().zip(1..).filter_map(|(raw, number)| {
        let start = raw.trim_start();
        let is_comment = (start.starts_with(['#', '!', '%']) && !is_spreadsheet_error(start))
            || start.starts_with("//")
            || start.starts_with("```");
        let text = if is_comment {
            start.trim_start_matches(['#', '!', '%', '/'])
        } else {
            before_comment(raw)
        };
        let is_blank = text
            .chars()
            .all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"'));
        (!is_blank).then_some(Line {
            number,
            text,
            is_comment,
        })
    })
}

/// The lines that hold something other than a comment.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    lines_and_comments(text).filter(|line| !line.is_comment)
}

/// A marker starts a comment where it stands apart or follows a number, so `Geophone #1` is a name.
fn before_comment(line: &str) -> &str {
    let bytes = line.as_bytes();
    let (mut quoted, mut after_number) = (false, false);
    for (i, &byte) in bytes.iter().enumerate() {
        let is_marker = matches!(byte, b'#' | b'!' | b'%') || bytes[i..].starts_with(b"//");
        if is_marker && !quoted && i > 0 && bytes[i - 1].is_ascii_whitespace() {
            let stands_apart = bytes
                .get(i + 1)
                .is_none_or(|&next| next == byte || next.is_ascii_whitespace());
            if stands_apart || after_number && !bytes[i + 1].is_ascii_digit() {
                return line[..i].trim_end();
            }
        }
        quoted ^= byte == b'"';
        if !byte.is_ascii_whitespace() {
            after_number = byte.is_ascii_digit() || byte == b'.';
        }
    }
    line
}

/// How a file separates its fields. Where that is not by commas, a comma is a decimal mark.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Blanks,
    Tabs,
    Commas,
    Semicolons,
}

impl Dialect {
    /// Judges by the lines with most numbers in them, since titles and headers follow no rule.
    pub fn of(text: &str) -> Result<Self> {
        let is_numeric = |line: &Line| {
            let mut words = line
                .text
                .split([' ', '\t', ',', ';', '"'])
                .filter(|w| !w.is_empty());
            words.by_ref().take(16).any(|word| number(word).is_some())
        };
        let mut sample: Vec<&str> = lines(text)
            .filter(is_numeric)
            .take(200)
            .map(|l| l.text)
            .collect();
        // The later lines are the least likely to be a title.
        sample.drain(..sample.len() / 2);
        let most = |test: &dyn Fn(&str) -> bool| {
            2 * sample.iter().filter(|l| test(l)).count() > sample.len()
        };
        let width = |dialect: Self, line: &str| dialect.split(line).count();
        let dialect = if most(&|line| width(Self::Semicolons, line) > 1) {
            Self::Semicolons
        } else if most(&|line| width(Self::Commas, line) > 1 && !has_decimal_commas(line)) {
            Self::Commas
        } else if most(&|line| line.contains('\t') && Self::Tabs.split(line).all(is_one_cell))
            && sample
                .iter()
                .all(|line| width(Self::Tabs, line) == width(Self::Tabs, sample[0]))
        {
            Self::Tabs
        } else {
            Self::Blanks
        };
        if dialect != Self::Commas && text.contains(',') {
            dialect.refuse_thousands(text)?;
        }
        Ok(dialect)
    }

    /// Refuses `1,500` or `1.500` where the rest of the file does not settle what it means.
    fn refuse_thousands(self, text: &str) -> Result<()> {
        // For the comma and the point: the first number that it may group, and whether one shows it decimal.
        let (mut doubtful, mut decimal) = ([None; 2], [false; 2]);
        for line in lines(text) {
            for field in self
                .fields(line.text)
                .filter(|field| number_with_comma(field).is_some())
            {
                for (i, mark) in [',', '.'].into_iter().enumerate() {
                    let digits = field.trim_start_matches(['+', '-']);
                    let Some((whole, part)) = digits.split_once(mark) else {
                        continue;
                    };
                    let may_group = (1..=3).contains(&whole.len())
                        && !whole.starts_with('0')
                        && part.len() == 3
                        && part.bytes().all(|byte| byte.is_ascii_digit());
                    if may_group {
                        doubtful[i].get_or_insert((line.number, field));
                    } else {
                        decimal[i] = true;
                    }
                }
            }
        }
        let comma_is_decimal = decimal[0] || self == Self::Semicolons && !decimal[1];
        let uses_commas = decimal[0] || doubtful[0].is_some();
        let found = if comma_is_decimal {
            doubtful[1].filter(|_| uses_commas && !decimal[1])
        } else {
            doubtful[0]
        };
        match found {
            None => Ok(()),
            Some((line, field)) => Err(Reason::Ambiguous {
                text: excerpt(field),
                readings: "its mark may be decimal or may group thousands",
                remedy: "save the file with decimal points and no thousands separators",
            }
            .on_line(line)),
        }
    }

    /// The fields of a line, trimmed and without their outer quotes. Empty ones count, except between blanks.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> + Clone {
        let mut quoted = false;
        let is_separator = move |c: char| {
            quoted ^= c == '"';
            !quoted
                && match self {
                    Self::Blanks => is_blank(c),
                    Self::Tabs => c == '\t',
                    Self::Commas => c == ',',
                    Self::Semicolons => c == ';',
                }
        };
        line.split(is_separator)
            .map(str::trim)
            .filter(move |field| self != Self::Blanks || !field.is_empty())
            .map(|field| {
                field
                    .strip_prefix('"')
                    .and_then(|f| f.strip_suffix('"'))
                    .unwrap_or(field)
            })
    }

    /// The fields of a line that are not empty, for formats in which a field never holds a blank.
    pub fn fields(self, line: &str) -> impl Iterator<Item = &str> + Clone {
        let mut quoted = false;
        let is_separator = move |c: char| {
            quoted ^= c == '"';
            !quoted && (is_blank(c) || c == ';' || c == ',' && self == Self::Commas)
        };
        line.split(is_separator)
            .map(|field| field.trim_matches('"').trim())
            .filter(|field| !field.is_empty())
    }

    /// The number in a field.
    pub fn value(self, field: &str) -> Option<f64> {
        if self == Self::Commas {
            number(field)
        } else {
            number_with_comma(field)
        }
    }

    /// The number in a field, or an error that says `what` should have been there.
    pub fn number(self, field: &str, what: &str, line: usize) -> Result<f64> {
        self.value(field).ok_or_else(|| {
            Reason::unexpected(format!("a finite number for {what}"), field).on_line(line)
        })
    }

    /// Whether a line above the data is prose, and not a damaged row of numbers.
    pub fn is_title(self, line: &str) -> bool {
        let is_word =
            |field: &&str| field.contains(char::is_alphabetic) && !is_meant_as_number(field);
        let words = self.fields(line).filter(is_word).count();
        let starts_with_number = self.fields(line).next().is_some_and(is_meant_as_number);
        let numbers = self
            .fields(line)
            .filter(|field| self.value(field).is_some())
            .count();
        !starts_with_number && numbers <= words.max(1)
            || words > 0 && 2 * words >= self.fields(line).count()
    }
}

/// No-break spaces group thousands, so they separate nothing.
fn is_blank(c: char) -> bool {
    c.is_whitespace() && c != '\u{A0}' && c != '\u{202F}'
}

/// Whether a line reads as blank-separated fields whose commas all sit inside numbers.
fn has_decimal_commas(line: &str) -> bool {
    let inside_number = |word: &str| {
        !word.ends_with(',') && !word.starts_with(',') && number_with_comma(word).is_some()
    };
    let words = || line.split_whitespace();
    words().nth(1).is_some() && words().filter(|word| word.contains(',')).all(inside_number)
}

/// A cell between tabs may be a name with blanks in it, but not several numbers.
fn is_one_cell(cell: &str) -> bool {
    cell.split(' ')
        .filter(|word| number_with_comma(word).is_some())
        .nth(1)
        .is_none()
}

/// The text of a field, whose quotes CSV doubles.
pub(super) fn unescape(field: &str) -> Cow<'_, str> {
    if field.contains("\"\"") {
        field.replace("\"\"", "\"").into()
    } else {
        field.into()
    }
}

/// The most rows in a table: points, stations, samples of a wavelet or of a profile.
pub(super) const MAX_ROWS: u64 = 50_000_000;
