//! Writers of seismograms and fields, each to any [`std::io::Write`].
//!
//! ```
//! use dg_io::write::csv;
//!
//! let mut table = csv::header(["t", "a,b.vx"]);
//! csv::push_row(&mut table, 0.5, &[1.25e-9], csv::Digits::Double);
//! assert_eq!(table, "t,\"a,b.vx\"\n0.5,1.25e-9\n");
//! ```

pub mod csv;
pub mod names;
pub mod npy;
pub mod sac;
pub mod segy;
pub mod vtu;

use std::io;

fn invalid(message: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

/// Fills a header field with text: blanks follow it, and `?` stands for what ASCII lacks.
fn put_ascii(field: &mut [u8], text: &str) {
    field.fill(b' ');
    for (byte, c) in field.iter_mut().zip(text.chars()) {
        *byte = if c.is_ascii_graphic() || c == ' ' {
            c as u8
        } else {
            b'?'
        };
    }
}
