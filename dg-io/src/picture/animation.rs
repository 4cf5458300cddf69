//! Animated GIF.

use super::field::{OUTSIDE, RECEIVER, SOURCE};
use super::{ColorScale, INK, Picture, Rgb, WHITE};
use std::borrow::Cow;
use std::io::{self, Write};

/// A looping GIF of [`FieldImage`](super::FieldImage)s, written a frame at a time.
pub struct Animation<W: Write> {
    encoder: gif::Encoder<W>,
    size: [usize; 2],
    palette: Vec<Rgb>,
    /// The palette entry for each colour met so far, at six bits a channel.
    nearest: Vec<Option<u8>>,
    previous: Vec<u8>,
}

/// The palette entry that leaves the frame before showing.
const UNCHANGED: u8 = 255;

fn io_error(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::new(io::ErrorKind::InvalidInput, other),
    }
}

impl<W: Write> Animation<W> {
    /// Starts an animation of pictures of `size`, with a palette for images on `scale`.
    pub fn new(out: W, size: [usize; 2], scale: ColorScale) -> io::Result<Self> {
        let (Ok(width), Ok(height)) = (size[0].try_into(), size[1].try_into()) else {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "a GIF has at most 65535 pixels a side",
            ));
        };
        let mut palette = scale.colors(127);
        palette.extend([WHITE, INK, OUTSIDE]);
        palette.extend((3..15).map(|i| [17 * i; 3]));
        for color in [SOURCE, RECEIVER] {
            for other in [color, WHITE, INK] {
                palette.push(std::array::from_fn(|i| color[i].midpoint(other[i])));
            }
        }
        let mut table = palette.clone();
        table.resize(256, WHITE);
        let mut encoder =
            gif::Encoder::new(out, width, height, table.as_flattened()).map_err(io_error)?;
        encoder
            .set_repeat(gif::Repeat::Infinite)
            .map_err(io_error)?;
        Ok(Self {
            encoder,
            size,
            palette,
            nearest: vec![None; 1 << 18],
            previous: Vec::new(),
        })
    }

    /// Adds a frame that shows for `seconds`.
    pub fn push(&mut self, picture: &Picture, seconds: f64) -> io::Result<()> {
        if picture.size() != self.size {
            let message = format!(
                "a frame of {:?} pixels in an animation of {:?}",
                picture.size(),
                self.size
            );
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        let entries: Vec<u8> = picture
            .pixels
            .iter()
            .map(|&color| self.entry(color))
            .collect();
        let changes = entries.iter().enumerate().map(|(i, e)| {
            if self.previous.get(i) == Some(e) {
                UNCHANGED
            } else {
                *e
            }
        });
        let frame = gif::Frame {
            width: self.size[0] as u16,
            height: self.size[1] as u16,
            // Browsers slow down frames of less than two hundredths.
            delay: ((100.0 * seconds).round() as u16).max(2),
            dispose: gif::DisposalMethod::Keep,
            transparent: (!self.previous.is_empty()).then_some(UNCHANGED),
            buffer: Cow::Owned(changes.collect()),
            ..gif::Frame::default()
        };
        self.previous = entries;
        self.encoder.write_frame(&frame).map_err(io_error)
    }

    /// Ends the file.
    pub fn finish(self) -> io::Result<W> {
        self.encoder.into_inner().map_err(io_error)
    }

    fn entry(&mut self, color: Rgb) -> u8 {
        let key = color
            .iter()
            .fold(0, |key, &c| key << 6 | usize::from(c >> 2));
        *self.nearest[key].get_or_insert_with(|| {
            let distance = |other: Rgb| {
                (0..3)
                    .map(|i| u32::from(other[i].abs_diff(color[i])).pow(2))
                    .sum::<u32>()
            };
            (0..self.palette.len())
                .min_by_key(|&i| distance(self.palette[i]))
                .unwrap_or(0) as u8
        })
    }
}
