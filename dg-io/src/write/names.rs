//! Users' names, made safe for places that would read more into them than text.

use std::collections::HashSet;

/// Text for the content or a quoted attribute of an HTML or XML element.
pub fn markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\n' | '\t' => escaped.push(c),
            _ if c.is_control() => escaped.push('\u{fffd}'),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// One file stem for each name: never a path, never hidden, and distinct even where case is ignored.
///
/// Bytes other than ASCII letters, digits, `_` and an inner `-` or `.` are written `%XX`, as in a URL.
/// A stem that would be too long, or clash, ends in `~` and the name's number, counted from 1.
pub fn file_stems(names: &[&str]) -> Vec<String> {
    const LONGEST: usize = 180;
    let mut taken = HashSet::new();
    let stem = |(index, name): (usize, &&str)| {
        let mut stem = String::new();
        for (i, byte) in name.bytes().enumerate() {
            let plain = byte.is_ascii_alphanumeric() || byte == b'_' || (i > 0 && byte == b'-');
            let lone_dot = byte == b'.' && i > 0 && name.as_bytes()[i - 1] != b'.';
            if (plain || lone_dot) && !(i == 0 && is_device(name)) {
                stem.push(byte.into());
            } else {
                stem += &format!("%{byte:02X}");
            }
        }
        if stem.is_empty() || stem.len() > LONGEST || !taken.insert(stem.to_ascii_lowercase()) {
            stem.truncate(LONGEST);
            stem += &format!("~{}", index + 1);
        }
        stem
    };
    names.iter().enumerate().map(stem).collect()
}

/// Whether Windows would open a device for this name, whatever its extension.
fn is_device(name: &str) -> bool {
    let base = name.split('.').next().unwrap_or(name).to_ascii_uppercase();
    matches!(
        base.as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    )
}

/// One distinct code of at most eight ASCII characters for each distinct name, for SAC and SEG-Y.
///
/// A name that fits is its own code. A longer one keeps its start and the digits at its end.
pub fn station_codes(names: &[&str]) -> Vec<String> {
    const ROOM: usize = 8;
    let fits = |name: &str| {
        (1..=ROOM).contains(&name.len())
            && name.trim() == name
            && name.chars().all(|c| c.is_ascii_graphic() || c == ' ')
            && !name.starts_with("-12345") // SAC's mark for an empty field
    };
    let mut taken: HashSet<String> = names
        .iter()
        .filter(|name| fits(name))
        .map(|&name| name.into())
        .collect();
    let mut serial = 0;
    let code = |&name: &&str| {
        if fits(name) {
            return name.to_owned();
        }
        let ascii: String = name
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
            .collect();
        let digits = ascii
            .bytes()
            .rev()
            .take_while(u8::is_ascii_digit)
            .count()
            .min(ROOM - 1);
        let (start, end) = ascii.split_at(ascii.len() - digits);
        let join = |end: &str| format!("{start:.*}{end}", ROOM.saturating_sub(end.len()));
        let mut code = join(end);
        while code.is_empty() || !taken.insert(code.clone()) {
            serial += 1;
            code = join(&format!("~{serial}"));
        }
        code
    };
    names.iter().map(code).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stems_are_plain_and_distinct() {
        let long = "é".repeat(100);
        let stems = file_stems(&[
            "../x", "<b>C", "CI.PAS-1", "a", "A", "aux", "-rf", "a%2F", &long,
        ]);
        assert_eq!(
            stems[..8],
            [
                "%2E%2E%2Fx",
                "%3Cb%3EC",
                "CI.PAS-1",
                "a",
                "A~5",
                "%61ux",
                "%2Drf",
                "a%252F"
            ]
        );
        assert!(stems[8].len() < 200);
    }

    #[test]
    fn codes_fit_and_are_distinct() {
        let names = [
            "surface001",
            "surfa001",
            "surface002",
            "borehole-top",
            "borehole-bottom",
            "Zürich",
            "=1+1",
        ];
        assert_eq!(
            station_codes(&names),
            [
                "surfac~1", "surfa001", "surfa002", "borehole", "boreho~2", "Z_rich", "=1+1"
            ]
        );
    }

    #[test]
    fn markup_is_escaped() {
        assert_eq!(
            markup("<b a=\"'\">&\u{1b}"),
            "&lt;b a=&quot;&#39;&quot;&gt;&amp;\u{fffd}"
        );
    }
}
