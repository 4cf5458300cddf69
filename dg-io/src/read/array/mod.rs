//! Arrays of samples, from raw f32, .npy, text or SEG-Y.

mod lines;
mod npy;
mod samples;
mod scalar;
mod segy;

use super::dialect::{Dialect, lines};
use super::encoding::{is_text, refuse_foreign};
use super::{Reason, Result, decode};
pub(super) use samples::MAX_SAMPLES;
use samples::sample_count;
pub use samples::{Array, TraceOrder};

impl Array {
    fn new(shape: Vec<usize>, values: Vec<f32>) -> Self {
        Self {
            shape,
            values,
            trace_order: TraceOrder::Plain,
        }
    }

    /// Reads an array with `axes` axes, and tells its format from its content.
    ///
    /// `shape` is needed for raw little-endian f32, and for text that is not one row a line.
    /// Where the file has a shape too, the two must agree.
    pub fn parse(bytes: &[u8], axes: usize, shape: Option<&[usize]>) -> Result<Self> {
        let count = shape.map(sample_count).transpose()?;
        if bytes.is_empty() {
            return Err(Reason::Empty { wanted: "samples" }.into());
        } else if bytes.starts_with(npy::MAGIC) {
            return npy::parse(bytes)?.shaped(axes, shape);
        } else if is_text(bytes) {
            let as_text = decode(bytes).and_then(|decoded| {
                let mut array = text(&decoded, count)?;
                // Programs wrap lines where they like, so rows that fit no axis say nothing of the shape.
                if shape.is_some_and(|shape| !shape.iter().rev().eq(&array.shape)) {
                    array.shape = vec![array.values.len()];
                }
                array.shaped(axes, shape)
            });
            if as_text.is_ok() || !could_be_raw(bytes) {
                return as_text;
            }
        }
        if count == Some(bytes.len() / 4) && bytes.len().is_multiple_of(4) {
            raw(bytes)?.shaped(axes, shape)
        } else if segy::is_segy(bytes) {
            Self::parse_segy(bytes, axes, shape)
        } else {
            refuse_foreign(bytes, "a grid")?;
            Err(wrong_size(bytes.len(), count).into())
        }
    }

    /// Reads SEG-Y: IBM or IEEE floats or integers, in either byte order. Each trace is a run of the last index.
    ///
    /// With three axes, the first runs with the traces' inline numbers and the second with their crossline numbers,
    /// whatever their order in the file.
    pub fn parse_segy(bytes: &[u8], axes: usize, shape: Option<&[usize]>) -> Result<Self> {
        shape.map(sample_count).transpose()?;
        segy::parse(bytes, axes, shape, true)?.shaped(axes, shape)
    }

    /// As [`parse_segy`](Self::parse_segy), but the traces stay in the file's order.
    pub fn parse_segy_unsorted(bytes: &[u8], axes: usize, shape: Option<&[usize]>) -> Result<Self> {
        shape.map(sample_count).transpose()?;
        segy::parse(bytes, axes, shape, false)?.shaped(axes, shape)
    }

    /// Gives the array the shape wanted, which may split its own axes but not reorder them.
    fn shaped(mut self, axes: usize, wanted: Option<&[usize]>) -> Result<Self> {
        let own = &self.shape;
        let Some(wanted) = wanted else {
            let long: Vec<usize> = own.iter().copied().filter(|&n| n > 1).collect();
            if own.len() != axes && long.len() == axes {
                self.shape = long;
            } else if own.len() != axes {
                let cause =
                    format!("its samples have the shape {own:?}, and {axes} axes are needed");
                return Err(
                    Reason::invalid(cause, "give the shape, with the fastest index last").into(),
                );
            }
            return Ok(self);
        };
        if sample_count(wanted)? != self.values.len() {
            let cause = format!(
                "has {} samples, but the shape {wanted:?} has {}",
                self.values.len(),
                sample_count(wanted)?
            );
            return Err(Reason::invalid(
                cause,
                "correct the shape, or check that the file is whole",
            )
            .into());
        }
        let sizes = |shape: &[usize]| {
            (0..=shape.len())
                .map(|i| shape[i..].iter().product())
                .collect::<Vec<usize>>()
        };
        if !sizes(own).iter().all(|size| sizes(wanted).contains(size)) {
            let cause = format!("its samples have the shape {own:?}, not {wanted:?}");
            return Err(Reason::invalid(
                cause,
                "give the shape in the file's order, with the fastest index last",
            )
            .into());
        }
        self.shape = wanted.to_vec();
        Ok(self)
    }
}

fn wrong_size(bytes: usize, count: Option<usize>) -> Reason {
    let Some(count) = count else {
        return Reason::invalid(
            "is not text, .npy or SEG-Y, so it has no shape",
            "for raw f32, give the shape",
        );
    };
    let remedy = match bytes {
        _ if bytes == 8 * count => "that is the size of f64 samples: save them as f32 or as .npy",
        _ if bytes == 4 * count + 8 => {
            "Fortran's record marks would explain that: write it with access='stream'"
        }
        _ => "correct the shape, or check that the file is whole",
    };
    Reason::invalid(
        format!(
            "has {bytes} bytes, but {count} samples of raw f32 take {}",
            4 * count
        ),
        remedy,
    )
}

/// Whether printable bytes may be f32, as 2.8 is `333@`. In a table of numbers, some fourth byte is a separator,
/// and that would make an f32 below 1e-9.
fn could_be_raw(bytes: &[u8]) -> bool {
    let (words, rest) = bytes.as_chunks::<4>();
    let is_likely = |value: f32| value == 0.0 || (1e-9..1e13).contains(&value.abs());
    rest.is_empty()
        && words
            .iter()
            .all(|&word| is_likely(f32::from_le_bytes(word)))
}

fn raw(bytes: &[u8]) -> Result<Array> {
    let (words, _) = bytes.as_chunks::<4>();
    let is_sane = |value: f32| value == 0.0 || (1e-12..1e13).contains(&value.abs());
    let some = || words.iter().step_by(words.len().div_ceil(1000));
    let wild = some()
        .filter(|&&word| !is_sane(f32::from_le_bytes(word)))
        .count();
    if 4 * wild > some().count() && some().all(|&word| is_sane(f32::from_be_bytes(word))) {
        let remedy =
            "raw samples must be little-endian f32: swap their bytes, or save them as .npy";
        return Err(Reason::invalid("its samples make sense only as big-endian", remedy).into());
    }
    Ok(Array::new(
        vec![words.len()],
        words.iter().map(|&word| f32::from_le_bytes(word)).collect(),
    ))
}

fn text(text: &str, count: Option<usize>) -> Result<Array> {
    let mut dialect = Dialect::of(text)?;
    let rows = |dialect: Dialect| lines(text).skip_while(move |line| dialect.is_title(line.text));
    // One column with decimal commas looks like two columns of whole numbers.
    if dialect == Dialect::Commas
        && rows(dialect).all(|line| Dialect::Blanks.value(line.text.trim()).is_some())
    {
        match (count, rows(dialect).next()) {
            (Some(count), _) if count == rows(dialect).count() => dialect = Dialect::Blanks,
            (None, Some(line)) => {
                return Err(Reason::Ambiguous {
                    text: line.text.trim().to_owned(),
                    readings: "it may be two numbers, or one with a decimal comma",
                    remedy: "give the shape",
                }
                .on_line(line.number));
            }
            _ => {}
        }
    }
    let (mut values, mut width, mut ragged) = (vec![], None, None);
    for line in rows(dialect) {
        let before = values.len();
        for field in dialect.fields(line.text) {
            values.push(dialect.number(field, "a sample", line.number)? as f32);
        }
        let found = values.len() - before;
        if found != *width.get_or_insert(found) {
            ragged.get_or_insert((line.number, found));
        }
    }
    let width = width
        .filter(|_| !values.is_empty())
        .ok_or(Reason::Empty { wanted: "samples" })?;
    let shape = match (ragged, count) {
        (Some((line, found)), None) => {
            let cause = format!("this row has {found} samples, and the first has {width}");
            return Err(Reason::invalid(
                cause,
                "give every row the same number, or give the shape",
            )
            .on_line(line));
        }
        (None, _) if width > 1 => vec![values.len() / width, width],
        _ => vec![values.len()],
    };
    Ok(Array::new(shape, values))
}
