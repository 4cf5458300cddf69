//! The one place where bytes become text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Place, Reason, Result};

/// Decodes text as editors and spreadsheets save it, and ends every line with `\n` alone.
///
/// A byte-order mark selects UTF-8, UTF-16 or UTF-32; UTF-16 is also recognised without one.
/// Otherwise the text is UTF-8, and any byte that cannot be is Windows-1252.
/// Line numbers are kept. Binary data is refused, by name where its kind is a common one.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    refuse_foreign(bytes, "text")?;
    let text = if let Some(rest) = bytes.strip_prefix(b"\xFF\xFE\0\0") {
        utf32(rest, u32::from_le_bytes)?.into()
    } else if let Some(rest) = bytes.strip_prefix(b"\0\0\xFE\xFF") {
        utf32(rest, u32::from_be_bytes)?.into()
    } else if let Some((encoding, mark)) = utf16(bytes) {
        encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or(Reason::WrongKind {
                found: "damaged or cut-short UTF-16",
                wanted: "text",
            })?
    } else {
        if let Some(offset) = bytes.iter().position(|&byte| byte == 0) {
            return Err(Reason::WrongKind {
                found: "binary data",
                wanted: "text",
            }
            .at(Place::Byte(offset)));
        }
        narrow(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes))
    };
    if text.contains('\0') {
        return Err(Reason::WrongKind {
            found: "binary data",
            wanted: "text",
        }
        .into());
    }
    // Joined files keep their marks in the middle, and DOS tools end a file with Ctrl-Z.
    if text.contains('\r') || text.contains('\u{FEFF}') || text.ends_with('\x1A') {
        let lines = text
            .trim_end_matches('\x1A')
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        return Ok(lines.replace('\u{FEFF}', "").into());
    }
    Ok(text)
}

/// Names the files that people most often pass in place of the one wanted.
pub(super) fn refuse_foreign(bytes: &[u8], wanted: &'static str) -> Result<()> {
    const SIGNATURES: &[(&[u8], &str)] = &[
        (b"\x1F\x8B\x08", "a gzip archive (unpack it first)"),
        (
            b"PK\x03\x04",
            "a zip archive, .npz file or workbook (unpack it, or save it as CSV)",
        ),
        (
            b"\xD0\xCF\x11\xE0\xA1\xB1",
            "an Office document (save it as CSV)",
        ),
        (
            b"\x89HDF\r\n",
            "an HDF5 or NetCDF file (save its array as .npy)",
        ),
        (b"CDF\x01\0", "a NetCDF file (save its array as .npy)"),
        (b"CDF\x02\0", "a NetCDF file (save its array as .npy)"),
        (
            b"MATLAB 5.0",
            "a MATLAB file (save its array as text or raw f32)",
        ),
        (
            b"II*\0\x08\0\0\0",
            "a TIFF image (convert it with gdal_translate -of AAIGrid)",
        ),
        (
            b"MM\0*\0\0\0\x08",
            "a TIFF image (convert it with gdal_translate -of AAIGrid)",
        ),
        (b"\x89PNG\r\n", "a PNG image"),
        (b"%PDF-", "a PDF document"),
        (b"{\\rtf", "rich text (save it as plain text)"),
        (b"<!DOCTYPE html", "a web page (download the raw file)"),
        (
            b"version https://git-lfs",
            "a Git LFS pointer (run git lfs pull)",
        ),
    ];
    match SIGNATURES
        .iter()
        .find(|(signature, _)| bytes.starts_with(signature))
    {
        Some(&(_, found)) => Err(Reason::WrongKind { found, wanted }.into()),
        None => Ok(()),
    }
}

/// Whether a file that could be either is text rather than raw numbers.
pub(super) fn is_text(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096) & !3];
    let Ok(text) = decode(if start.is_empty() { bytes } else { start }) else {
        return false;
    };
    let numeric = text
        .chars()
        .filter(|c| c.is_ascii_digit() || " \t\n.,;+-".contains(*c))
        .count();
    let foreign = text.chars().filter(|c| !c.is_ascii()).count();
    let controls = text
        .chars()
        .any(|c| c.is_ascii_control() && !"\t\n\x0C".contains(c));
    !controls && numeric > foreign && text.contains(|c: char| c.is_ascii_digit())
}

/// The UTF-16 byte order, and the length of its mark.
fn utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let (pairs, _) = bytes[..bytes.len().min(256)].as_chunks::<2>();
    let mostly_ascii = |low: usize| {
        let plain = |pair: &&[u8; 2]| pair[1 - low] == 0 && matches!(pair[low], 9..=13 | 32..=126);
        pairs.len() >= 2 && 10 * pairs.iter().filter(plain).count() >= 8 * pairs.len()
    };
    match bytes {
        [0xFF, 0xFE, ..] => Some((UTF_16LE, 2)),
        [0xFE, 0xFF, ..] => Some((UTF_16BE, 2)),
        _ if mostly_ascii(0) => Some((UTF_16LE, 0)),
        _ if mostly_ascii(1) => Some((UTF_16BE, 0)),
        _ => None,
    }
}

fn utf32(bytes: &[u8], word: fn([u8; 4]) -> u32) -> Result<String> {
    let (words, rest) = bytes.as_chunks::<4>();
    let text: Option<String> = words.iter().map(|&w| char::from_u32(word(w))).collect();
    let damaged = Reason::WrongKind {
        found: "damaged or cut-short UTF-32",
        wanted: "text",
    };
    Ok(text.filter(|_| rest.is_empty()).ok_or(damaged)?)
}

/// UTF-8, with Windows-1252 for the bytes that are not.
pub(super) fn narrow(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text.into()
}
