//! Comma-separated tables (RFC 4180, with line feeds), built a row at a time.

use std::borrow::Cow;
use std::fmt::Write;

/// How many digits a number is written with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Digits {
    /// The fewest that identify the nearest `f32`.
    Single,
    /// The fewest that identify the `f64`.
    Double,
}

/// A text as one cell.
///
/// A spreadsheet would run a text that starts with `=`, `+`, `-` or `@`, so an apostrophe goes
/// before it. A text that starts with an apostrophe gets one too, and so no two texts meet.
pub fn cell(text: &str) -> Cow<'_, str> {
    let guarded =
        text.trim_start().starts_with(['=', '+', '-', '@', '\'']) || text.starts_with(['\t', '\r']);
    // Some locales split at semicolons, and NumPy starts a comment at a hash.
    let quoted = text.contains([',', '"', '\n', '\r', ';', '\t', '#']) || text.trim() != text;
    let guard = if guarded { "'" } else { "" };
    match (quoted, guarded) {
        (true, _) => format!("\"{guard}{}\"", text.replace('"', "\"\"")).into(),
        (false, true) => format!("'{text}").into(),
        (false, false) => text.into(),
    }
}

/// The line that names the columns.
pub fn header(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let cells: Vec<_> = names
        .into_iter()
        .map(|name| cell(name.as_ref()).into_owned())
        .collect();
    cells.join(",") + "\n"
}

/// Appends a line with a time and the values at that time.
///
/// The time keeps 14 digits, so that 3 × 0.1 reads 0.3.
pub fn push_row(table: &mut String, time: f64, values: &[f64], digits: Digits) {
    let mut buffer = zmij::Buffer::new();
    let time = format!("{time:.13e}").parse().unwrap_or(time);
    table.push_str(if time == 0.0 {
        "0"
    } else {
        buffer.format(time)
    });
    for &value in values {
        table.push(',');
        match digits {
            _ if value == 0.0 => table.push('0'),
            Digits::Double => table.push_str(buffer.format(value)),
            Digits::Single if (value as f32).is_normal() => {
                table.push_str(buffer.format(value as f32))
            }
            Digits::Single => write!(table, "{value:.7e}").expect("a string takes every write"),
        }
    }
    table.push('\n');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_no_formula_and_no_extra_column() {
        let line = header(["=1+1", "a,b", "say \"x\"", " @a", "'=1+1", "a;=1", "<b>C"]);
        assert_eq!(
            line,
            "'=1+1,\"a,b\",\"say \"\"x\"\"\",\"' @a\",''=1+1,\"a;=1\",<b>C\n"
        );
    }

    #[test]
    fn single_digits_keep_values_beyond_the_range_of_f32() {
        let mut table = String::new();
        push_row(
            &mut table,
            3.0 * 0.1,
            &[1.0 / 3.0, 1e-60, -2e45, -0.0],
            Digits::Single,
        );
        assert_eq!(table, "0.3,0.33333334,1.0000000e-60,-2.0000000e45,0\n");
    }
}
