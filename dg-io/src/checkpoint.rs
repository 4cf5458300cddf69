//! The checkpoint container: a version, a description, a state and a checksum.
//!
//! | bytes | content |
//! |---|---|
//! | 8 | `DGWAVECP` |
//! | 4 | the version |
//! | 8 | the length of the description |
//! | | the description, then the state |
//! | 8 | the length of all the above |
//! | 4 | the CRC-32 of all the above |
//!
//! Integers are little-endian.
//!
//! ```
//! use dg_io::checkpoint;
//! use std::io::{Cursor, Read, Write};
//!
//! let mut writer = checkpoint::Writer::new(Vec::new(), b"step 7")?;
//! writer.write_all(b"state")?;
//! let (description, mut state) = checkpoint::open(Cursor::new(writer.finish()?))?;
//! assert_eq!(description, b"step 7");
//! assert_eq!(state.read_to_end(&mut Vec::new())?, 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::io::{self, Read, Seek, SeekFrom, Take, Write};

const MAGIC: &[u8; 8] = b"DGWAVECP";
const HEAD: u64 = 20;
const TAIL: u64 = 12;

/// The version that is written, and the latest that is read.
pub const VERSION: u32 = 1;

/// Why a checkpoint cannot be opened.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It does not start as a checkpoint does.
    #[error("it is damaged, or no checkpoint: it does not start with DGWAVECP")]
    NotACheckpoint,
    /// Its checksum holds, but its version is unknown.
    #[error("it has format version {0}, and this release reads versions up to {VERSION}")]
    Version(u32),
    /// It is not as long as it says; this is its length.
    #[error("it is damaged: it was cut short or added to, and now has {0} bytes")]
    Length(u64),
    /// Its content has changed since it was written.
    #[error("it is damaged: its checksum is {found:08x}, and should be {stored:08x}")]
    Checksum {
        /// The checksum in the file.
        stored: u32,
        /// The checksum of the content.
        found: u32,
    },
    /// It cannot be read.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The length and the CRC-32 of the bytes seen so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digest {
    /// How many bytes.
    pub length: u64,
    /// Their CRC-32, as zlib computes it.
    pub crc: u32,
}

impl Digest {
    /// The digest of all that a reader gives.
    pub fn of(mut reader: impl Read) -> io::Result<Self> {
        let mut digest = Self::default();
        let mut buffer = vec![0; 1 << 16];
        loop {
            match reader.read(&mut buffer) {
                Ok(0) => return Ok(digest),
                Ok(count) => digest.add(&buffer[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// Takes in more bytes.
    pub fn add(&mut self, bytes: &[u8]) {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.crc);
        hasher.update(bytes);
        *self = Self {
            length: self.length + bytes.len() as u64,
            crc: hasher.finalize(),
        };
    }
}

/// Takes the state, as a [`Write`].
pub struct Writer<W> {
    out: W,
    digest: Digest,
}

impl<W: Write> Writer<W> {
    /// Starts a checkpoint.
    pub fn new(out: W, description: &[u8]) -> io::Result<Self> {
        let mut writer = Self {
            out,
            digest: Digest::default(),
        };
        let length = (description.len() as u64).to_le_bytes();
        writer.write_all(&[MAGIC, &VERSION.to_le_bytes()[..], &length, description].concat())?;
        Ok(writer)
    }

    /// Seals the checkpoint.
    pub fn finish(mut self) -> io::Result<W> {
        self.write_all(&self.digest.length.to_le_bytes())?;
        self.out.write_all(&self.digest.crc.to_le_bytes())?;
        self.out.flush()?;
        Ok(self.out)
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.out.write(bytes)?;
        self.digest.add(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn bytes_at<const N: usize>(file: &mut (impl Read + Seek), position: u64) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.seek(SeekFrom::Start(position))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Verifies the whole of a checkpoint, and only then gives its description and a reader of its state.
pub fn open<R: Read + Seek>(mut file: R) -> Result<(Vec<u8>, Take<R>), Error> {
    let size = file.seek(SeekFrom::End(0))?;
    if size >= 8 && bytes_at(&mut file, 0)? != *MAGIC {
        return Err(Error::NotACheckpoint);
    }
    if size < HEAD + TAIL || u64::from_le_bytes(bytes_at(&mut file, size - TAIL)?) != size - TAIL {
        return Err(Error::Length(size));
    }
    let stored = u32::from_le_bytes(bytes_at(&mut file, size - 4)?);
    file.rewind()?;
    let found = Digest::of(file.by_ref().take(size - 4))?.crc;
    if found != stored {
        return Err(Error::Checksum { stored, found });
    }
    let version = u32::from_le_bytes(bytes_at(&mut file, 8)?);
    if !(1..=VERSION).contains(&version) {
        return Err(Error::Version(version));
    }
    let length = u64::from_le_bytes(bytes_at(&mut file, 12)?);
    let state = (size - HEAD - TAIL)
        .checked_sub(length)
        .ok_or(Error::Length(size))?;
    let mut description = Vec::new();
    file.by_ref().take(length).read_to_end(&mut description)?;
    Ok((description, file.take(state)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Cursor;

    fn sample() -> Vec<u8> {
        let mut writer = Writer::new(Vec::new(), b"description").unwrap();
        writer.write_all(b"the state").unwrap();
        writer.finish().unwrap()
    }

    #[test]
    fn the_checksum_is_the_standard_one() {
        let mut digest = Digest::of(&b"1234"[..]).unwrap();
        digest.add(b"56789");
        assert_eq!(
            digest,
            Digest {
                length: 9,
                crc: 0xcbf4_3926
            }
        );
    }

    #[test]
    fn every_flipped_bit_and_every_cut_is_called_damage() {
        let whole = sample();
        let flipped = (0..8 * whole.len()).map(|bit| {
            let mut bytes = whole.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            bytes
        });
        for bytes in flipped.chain((0..whole.len()).map(|length| whole[..length].to_vec())) {
            assert!(
                open(Cursor::new(bytes))
                    .unwrap_err()
                    .to_string()
                    .contains("damaged")
            );
        }
    }

    #[test]
    fn a_later_version_is_named() {
        let mut bytes = sample();
        bytes[8] = 9;
        let end = bytes.len() - 4;
        let crc = crc32fast::hash(&bytes[..end]);
        bytes[end..].copy_from_slice(&crc.to_le_bytes());
        assert!(matches!(open(Cursor::new(bytes)), Err(Error::Version(9))));
    }
}
