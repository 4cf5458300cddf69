//! Pictures: plots, images of a field, and animations of them.
//!
//! ```
//! use dg_io::picture::{Plot, Series};
//!
//! let errors = [[0.1, 1e-3], [0.05, 6e-5], [0.025, 4e-6]];
//! let picture = Plot::new("element size (m)", "error")
//!     .log_x()
//!     .log_y()
//!     .series(Series::line(errors).with_dots().label("N = 3"))
//!     .draw();
//! assert!(picture.png().starts_with(b"\x89PNG"));
//! ```

mod animation;
mod axes;
mod canvas;
mod field;
mod plot;

pub use animation::Animation;
pub use axes::{round_ticks, si_prefix};
pub use field::{ColorScale, FieldImage, Mark};
pub use plot::{Plot, Series};

use std::{fs, io, path::Path};

type Rgb = [u8; 3];

const WHITE: Rgb = [255; 3];
const INK: Rgb = [34; 3];

/// A finished picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<Rgb>,
}

impl Picture {
    fn blank(width: usize, height: usize) -> Self {
        let (width, height) = (width.max(1), height.max(1));
        let pixels = vec![WHITE; width * height];
        Self {
            width,
            height,
            pixels,
        }
    }

    /// Lays pictures out in rows of `columns`, each centred in a cell that fits the largest.
    pub fn grid(pictures: &[Picture], columns: usize) -> Self {
        let columns = columns.clamp(1, pictures.len().max(1));
        let width = pictures.iter().map(|p| p.width).max().unwrap_or(1);
        let height = pictures.iter().map(|p| p.height).max().unwrap_or(1);
        let mut sheet = Self::blank(width * columns, height * pictures.len().div_ceil(columns));
        for (i, picture) in pictures.iter().enumerate() {
            let left = i % columns * width + (width - picture.width) / 2;
            let top = i / columns * height + (height - picture.height) / 2;
            for (y, row) in picture.pixels.chunks(picture.width).enumerate() {
                sheet.pixels[(top + y) * sheet.width + left..][..row.len()].copy_from_slice(row);
            }
        }
        sheet
    }

    /// Width and height in pixels.
    pub fn size(&self) -> [usize; 2] {
        [self.width, self.height]
    }

    /// Red, green and blue of each pixel, row by row from the top left.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    /// The bytes of a PNG file.
    pub fn png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_filter(png::Filter::Up);
        encoder.set_deflate_compression(png::DeflateCompression::Level(3));
        encoder
            .write_header()
            .and_then(|mut writer| {
                writer.write_image_data(self.pixels.as_flattened())?;
                writer.finish()
            })
            .expect("a picture is never empty, and memory takes every write");
        bytes
    }

    /// Writes a PNG file.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        fs::write(path, self.png())
    }
}
