//! Every text format gives the same data however it was saved.

use dg_io::read::{decode, file, number, text_file, time_series};

use crate::refused;
use crate::samples::text_formats;

/// A description without its line numbers, and in one letter case.
fn data(description: &str) -> String {
    let pieces = description
        .split("line: ")
        .map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_digit()));
    pieces.collect::<String>().to_lowercase()
}

/// Applies `change` to the text outside quotes.
fn unquoted(text: &str, change: impl Fn(&str) -> String) -> Vec<u8> {
    let pieces = text.split('"').enumerate().map(|(i, piece)| {
        if i % 2 == 0 {
            change(piece)
        } else {
            piece.into()
        }
    });
    pieces.collect::<Vec<_>>().join("\"").into_bytes()
}

fn spellings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let wide = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(unit)
            .collect()
    };
    let separated = |piece: &str, by: &str| {
        let lines = piece.split('\n').map(|line| match line.split_once(':') {
            Some((key, value)) => format!("{key}:{by}{}", value.trim_start_matches([':', ' '])),
            None => {
                line.split(' ')
                    .filter(|word| !word.is_empty())
                    .collect::<Vec<_>>()
                    .join(by)
                    + if line.ends_with(' ') { by } else { "" }
            }
        });
        lines.collect::<Vec<_>>().join("\n")
    };
    let fortran = |piece: &str| {
        piece
            .replace(".5 ", ".5D+00 ")
            .replace(".25\n", ".25d0\n")
            .replace("e+", "D+")
    };
    vec![
        ("a byte-order mark", format!("\u{FEFF}{text}").into_bytes()),
        ("UTF-16", wide("\u{FEFF}", u16::to_le_bytes)),
        ("big-endian UTF-16", wide("\u{FEFF}", u16::to_be_bytes)),
        ("UTF-16 with no mark", wide("", u16::to_le_bytes)),
        ("Windows-1252", text.chars().map(|c| c as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
        ("no last line end", text.trim_end().into()),
        (
            "blank lines",
            text.replace('\n', "  \n\n \t\n").into_bytes(),
        ),
        (
            "comment lines",
            text.replace('\n', "\n# checked 2 times, on day 3\n")
                .into_bytes(),
        ),
        (
            "comments after values",
            text.replace("0\n", "0  # as measured; 12 m\n").into_bytes(),
        ),
        ("a code fence", format!("```\n{text}```\n").into_bytes()),
        (
            "a title",
            format!("Survey of the valley, spring 2021\n\n{text}").into_bytes(),
        ),
        ("capitals", text.to_uppercase().into_bytes()),
        ("tabs", unquoted(text, |piece| separated(piece, "\t"))),
        ("semicolons", unquoted(text, |piece| separated(piece, ";"))),
        (
            "decimal commas",
            unquoted(text, |piece| piece.replace('.', ",")),
        ),
        (
            "semicolons and decimal commas",
            unquoted(text, |piece| separated(piece, ";").replace('.', ",")),
        ),
        ("Fortran exponents", unquoted(text, fortran)),
    ]
}

#[test]
fn every_spelling_gives_the_same_data() {
    let mut failures = vec![];
    for (read, text) in text_formats() {
        let expected = data(&read(text.as_bytes()).unwrap());
        for (name, bytes) in spellings(&text) {
            match read(&bytes) {
                Ok(found) if data(&found) == expected => {}
                other => failures.push(format!("{name} in {:?}: {other:?}", text.lines().next())),
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn numbers() {
    for (text, value) in [
        ("1.d15", 1e15),
        ("-2.5D-3", -2.5e-3),
        ("0.125-100", 0.125e-100),
        ("\u{2212}3", -3.0),
        ("+.5", 0.5),
    ] {
        assert_eq!(number(text), Some(value), "{text}");
    }
    for text in ["NaN", "inf", "1e999", "", "12-100", "1,5", "0x10", "d"] {
        assert_eq!(number(text), None, "{text}");
    }
}

#[test]
fn a_stray_byte_leaves_the_rest_of_utf8_alone() {
    assert_eq!(decode(b"53 \xC2\xB5s \x96 5 \xB0").unwrap(), "53 µs – 5 °");
}

#[test]
fn files_of_the_wrong_kind_are_named() {
    refused(decode(b"\x1F\x8B\x08\0rest"), &["gzip"]);
    refused(
        decode(b"version https://git-lfs.github.com/spec/v1\n"),
        &["git lfs pull"],
    );
    refused(decode(b"abc\0\x01\x02\x03"), &["byte 3", "binary"]);
    for (read, _) in text_formats() {
        refused(read(b""), &["holds no"]);
    }
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("forme d'onde é.txt");
    refused(
        file(&path, time_series),
        &["forme d'onde é.txt", "cannot be read"],
    );
    std::fs::write(&path, "0 0\n1 x\n").unwrap();
    refused(
        file(&path, time_series),
        &["forme d'onde é.txt, line 2", "\"x\""],
    );
    refused(text_file(&path, 4), &["8 bytes", "limit is 4"]);
    refused(file(folder.path(), time_series), &["a folder"]);
}
