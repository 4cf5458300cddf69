//! NumPy's .npy format, versions 1 to 3.

use super::scalar::{Kind, Scalar, unsigned};
use super::{Array, sample_count};
use crate::read::encoding::narrow;
use crate::read::{Place, Reason, Result};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

pub(super) fn parse(bytes: &[u8]) -> Result<Array> {
    let cut_short = |what: &str| Reason::truncated(what).at(Place::Byte(bytes.len()));
    let start = match bytes.get(6).ok_or_else(|| cut_short("its version"))? {
        1 => 10,
        2 | 3 => 12,
        other => {
            let reason = Reason::unsupported(
                format!("this is .npy version {other}"),
                "save it with numpy.save",
            );
            return Err(reason.at(Place::Byte(6)));
        }
    };
    let length = unsigned(
        bytes.get(8..start).ok_or_else(|| cut_short("its header"))?,
        false,
    ) as usize;
    let (header, data) = bytes[start..]
        .split_at_checked(length)
        .ok_or_else(|| cut_short("the end of its header"))?;

    // The header is a Python dictionary with these three keys.
    let header: String = narrow(header)
        .replace('"', "'")
        .split_whitespace()
        .collect();
    let malformed = |key: &str| {
        Reason::unexpected(format!("a header that gives {key}"), &header).at(Place::Byte(start))
    };
    let value = |key: &str| {
        header
            .split_once(&format!("'{key}':"))
            .map(|(_, rest)| rest)
            .ok_or_else(|| malformed(key))
    };
    let descr = value("descr")?
        .trim_start_matches('\'')
        .split('\'')
        .next()
        .unwrap_or_default();
    let scalar = scalar(descr).ok_or_else(|| {
        let cause = format!(
            "its samples have the type {:.20}",
            descr.escape_debug().to_string()
        );
        Reason::unsupported(cause, "save array.astype('float32')").at(Place::Byte(start))
    })?;
    let is_fortran = match value("fortran_order")? {
        rest if rest.starts_with("True") => true,
        rest if rest.starts_with("False") => false,
        _ => return Err(malformed("fortran_order")),
    };
    let lengths = value("shape")?
        .strip_prefix('(')
        .and_then(|rest| rest.split_once(')'));
    let shape = lengths.and_then(|(lengths, _)| {
        lengths
            .split_terminator(',')
            .map(|n| n.trim_end_matches('L').parse().ok())
            .collect::<Option<Vec<usize>>>()
    });
    let shape = shape
        .filter(|shape| shape.len() <= 64)
        .ok_or_else(|| malformed("shape"))?;

    let count = sample_count(&shape)?;
    let data = data
        .get(..count * scalar.bytes)
        .ok_or_else(|| cut_short(&format!("the last of its {count} samples")))?;
    let values = if is_fortran {
        transposed(scalar.values(data), &shape, count)
    } else {
        scalar.values(data).collect()
    };
    Ok(Array::new(shape, values))
}

fn scalar(descr: &str) -> Option<Scalar> {
    let (kind, bytes) = match descr.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
        [b'f', size @ (b'4' | b'8')] => (Kind::Ieee, size),
        [b'i', size @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Signed, size),
        [b'u', size @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Unsigned, size),
        _ => return None,
    };
    Some(Scalar {
        kind,
        bytes: usize::from(bytes - b'0'),
        big_endian: descr.starts_with('>'),
    })
}

/// Reorders samples whose first index runs fastest.
fn transposed(samples: impl Iterator<Item = f32>, shape: &[usize], count: usize) -> Vec<f32> {
    let mut values = vec![0.0; count];
    for (mut rest, sample) in samples.enumerate() {
        let mut index = 0;
        for &n in shape {
            (index, rest) = (index * n + rest % n, rest / n);
        }
        values[index] = sample;
    }
    values
}
