//! Readers for meshes, models, topography, sources and stations.
//!
//! Each reader is a function from a file's bytes to plain data, and [`file()`] applies one to a path.
//! Every text format goes through [`decode`], and may have comments, blank lines, a title,
//! decimal commas and Fortran exponents. No reader panics, and each takes time and memory
//! in proportion to the file's size.
//!
//! ```
//! let wavelet = dg_io::read::time_series(b"Hammer blow\r\nt (ms);w\r\n0;0\r\n0,5;1,25D1\r\n")?;
//! assert_eq!(wavelet, [[0.0, 0.0], [0.0005, 12.5]]);
//! # Ok::<(), dg_io::read::ReadError>(())
//! ```

mod array;
mod dialect;
mod encoding;
mod error;
pub mod gmsh;
mod profile;
mod specfem;
mod srf;
mod stations;
mod surface;
mod table;
mod tomography;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use array::{Array, TraceOrder};
use dialect::MAX_ROWS;
pub use dialect::number;
pub use encoding::decode;
use error::Result;
pub use error::{Place, ReadError, Reason};
pub use profile::{Profile, ProfileRow};
pub use specfem::{Centroid, ForceShape, Hypocenter, PointForce};
pub use srf::{Rupture, Subfault};
pub use stations::{Coordinates, Height, Station, Stations};
pub use surface::{Raster, Surface};
pub use table::time_series;
pub use tomography::Tomography;

/// The largest file that is read.
const MAX_BYTES: u64 = 16 << 30;

/// Applies a reader to a file of at most 16 GiB, and puts the path in any error.
pub fn file<T>(path: &Path, reader: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    load(path, MAX_BYTES)
        .and_then(|bytes| reader(&bytes))
        .map_err(|error| error.in_file(path))
}

/// Reads a text file of at most `max_bytes` through [`decode`].
pub fn text_file(path: &Path, max_bytes: u64) -> Result<String> {
    let text = load(path, max_bytes).and_then(|bytes| Ok(decode(&bytes)?.into_owned()));
    text.map_err(|error| error.in_file(path))
}

fn load(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let metadata = path.metadata().map_err(Reason::Io)?;
    // A pipe or a device may never open, or never end.
    if !metadata.is_file() {
        let found = if metadata.is_dir() {
            "a folder"
        } else {
            "a pipe or device"
        };
        return Err(Reason::WrongKind {
            found,
            wanted: "a file",
        }
        .into());
    }
    Reason::limit("bytes", metadata.len(), max_bytes)?;
    let mut bytes = vec![];
    let size = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
    bytes
        .try_reserve_exact(size)
        .map_err(|_| Reason::Io(io::ErrorKind::OutOfMemory.into()))?;
    File::open(path)
        .and_then(|file| file.take(max_bytes).read_to_end(&mut bytes))
        .map_err(Reason::Io)?;
    Ok(bytes)
}

// Names of the first release.
#[doc(hidden)]
pub use error::Reason as Fault;
