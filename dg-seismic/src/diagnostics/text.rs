//! Numbers and users' text, as messages show them.

/// The user's text, short enough for a message and without what would drive a terminal.
#[doc(hidden)]
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 160;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut short: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        short.push_str("...");
    }
    short
}

/// A number to four significant digits, for messages.
#[doc(hidden)]
pub fn rounded(value: f64) -> String {
    significant(value, 4)
}

fn significant(value: f64, digits: usize) -> String {
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value == 0.0 {
        "0".into()
    } else if (1e-4..1e9).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// A share from 0 to 1, for messages.
#[doc(hidden)]
pub fn percent(share: f64) -> String {
    format!("{} %", significant(100.0 * share, 3))
}

/// A position for messages, with enough digits for map coordinates.
#[doc(hidden)]
pub fn show_point(point: &[f64]) -> String {
    format!(
        "[{}]",
        point
            .iter()
            .map(|&x| significant(x, 9))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

/// A value in the handiest of the units `m`, `s`, `Hz`, `Pa` or `B` and their multiples.
#[doc(hidden)]
pub fn show(value: f64, unit: &str) -> String {
    let prefixes: &[(&str, f64)] = match unit {
        "m" => &[("k", 1e3), ("", 1.0), ("m", 1e-3), ("µ", 1e-6)],
        "s" => &[("", 1.0), ("m", 1e-3), ("µ", 1e-6), ("n", 1e-9)],
        _ => &[("T", 1e12), ("G", 1e9), ("M", 1e6), ("k", 1e3), ("", 1.0)],
    };
    let (prefix, size) = prefixes
        .iter()
        .find(|(_, size)| value.abs() >= *size)
        .unwrap_or(&("", 1.0));
    format!("{} {prefix}{unit}", significant(value / size, 3))
}

/// A rough length of time on the clock.
#[doc(hidden)]
pub fn show_wall_time(seconds: f64) -> String {
    let units = [
        ("years", 31_557_600.0),
        ("days", 86_400.0),
        ("h", 3600.0),
        ("min", 60.0),
    ];
    let (unit, size) = units
        .into_iter()
        .find(|(_, size)| seconds >= 2.0 * size)
        .unwrap_or(("s", 1.0));
    format!("{} {unit}", significant(seconds / size, 2))
}
