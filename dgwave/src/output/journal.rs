//! Files that only grow, so that a checkpoint can name a point in them.

use std::fs::File;
use std::io::{BufReader, Read, Write};
use std::path::PathBuf;

use dg_io::checkpoint::Digest;
use dg_io::write::csv;
use serde::{Deserialize, Serialize};

use super::{FileError, Folder, folder};

/// A file's content up to some point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub bytes: u64,
    pub crc32: u32,
}

impl From<Digest> for Mark {
    fn from(digest: Digest) -> Self {
        Self {
            bytes: digest.length,
            crc32: digest.crc,
        }
    }
}

/// A file that is appended to in whole records.
pub(super) struct Journal {
    file: File,
    path: PathBuf,
    written: Digest,
    pending: Vec<u8>,
}

impl Journal {
    /// Starts a file, or goes on from a mark in it.
    pub fn open(folder: &mut Folder, name: &str, mark: Mark) -> Result<Self, FileError> {
        let file = if mark.bytes == 0 {
            folder.create(name)?
        } else {
            folder.reopen(name, mark.bytes)?
        };
        let written = Digest {
            length: mark.bytes,
            crc: mark.crc32,
        };
        Ok(Self {
            file,
            path: folder.path(name),
            written,
            pending: Vec::new(),
        })
    }

    pub fn append(&mut self, record: impl IntoIterator<Item = u8>) -> Result<(), FileError> {
        self.pending.extend(record);
        if self.pending.len() >= 1 << 16 {
            self.flush()
        } else {
            Ok(())
        }
    }

    pub fn flush(&mut self) -> Result<(), FileError> {
        if let Err(cause) = self.file.write_all(&self.pending) {
            // A full disk must not leave half a record, which would read as a wrong number.
            let _ = self.file.set_len(self.written.length);
            return Err(FileError::writing(&self.path)(cause));
        }
        self.written.add(&self.pending);
        self.pending.clear();
        Ok(())
    }

    /// Waits until all is on the disk.
    pub fn sync(&mut self) -> Result<Mark, FileError> {
        self.flush()?;
        folder::sync(&self.file).map_err(FileError::writing(&self.path))?;
        Ok(self.written.into())
    }

    pub fn path(&self) -> &PathBuf {
        &self.path
    }

    /// Reads back what was flushed, as rows of `width` little-endian `f64`.
    pub fn for_each_row(
        &self,
        width: usize,
        mut visit: impl FnMut(u64, &[f64]) -> Result<(), FileError>,
    ) -> Result<(), FileError> {
        let failed = FileError::reading(&self.path);
        let mut file = BufReader::with_capacity(1 << 16, File::open(&self.path).map_err(&failed)?);
        let (mut bytes, mut row) = (vec![[0; 8]; width], vec![0.0; width]);
        for index in 0..self.written.length / (8 * width as u64) {
            file.read_exact(bytes.as_flattened_mut()).map_err(&failed)?;
            row.iter_mut()
                .zip(&bytes)
                .for_each(|(value, bytes)| *value = f64::from_le_bytes(*bytes));
            visit(index, &row)?;
        }
        Ok(())
    }
}

/// Rows of a time and its values, kept exactly in a journal and readably in a CSV file.
///
/// A resumed run makes the CSV file anew from the journal, so it does no harm to have edited it.
pub(super) struct Series {
    pub journal: Journal,
    pub rows: u64,
    /// The values in a row, with its time.
    pub width: usize,
    table: Journal,
    digits: csv::Digits,
    line: String,
}

impl Series {
    pub fn open(
        folder: &mut Folder,
        [table, journal]: [&str; 2],
        columns: &[String],
        digits: csv::Digits,
        mark: Mark,
    ) -> Result<Self, FileError> {
        let (journal, width) = (Journal::open(folder, journal, mark)?, 1 + columns.len());
        let mut table = Journal::open(folder, table, Mark::default())?;
        table.append(
            csv::header(["t"].into_iter().chain(columns.iter().map(String::as_str))).bytes(),
        )?;
        let mut line = String::new();
        journal.for_each_row(width, |_, row| {
            append_line(&mut table, &mut line, row, digits)
        })?;
        table.flush()?;
        Ok(Self {
            journal,
            rows: mark.bytes / (8 * width as u64),
            width,
            table,
            digits,
            line,
        })
    }

    /// Appends a time and its values.
    pub fn push(&mut self, row: &[f64]) -> Result<(), FileError> {
        self.rows += 1;
        self.journal
            .append(row.iter().flat_map(|value| value.to_le_bytes()))?;
        append_line(&mut self.table, &mut self.line, row, self.digits)
    }

    pub fn flush(&mut self) -> Result<(), FileError> {
        self.table.flush()?;
        self.journal.flush()
    }

    pub fn sync(&mut self) -> Result<Mark, FileError> {
        self.table.flush()?;
        self.journal.sync()
    }

    pub fn for_each_row(
        &self,
        visit: impl FnMut(u64, &[f64]) -> Result<(), FileError>,
    ) -> Result<(), FileError> {
        self.journal.for_each_row(self.width, visit)
    }
}

fn append_line(
    table: &mut Journal,
    line: &mut String,
    row: &[f64],
    digits: csv::Digits,
) -> Result<(), FileError> {
    line.clear();
    csv::push_row(line, row[0], &row[1..], digits);
    table.append(line.bytes())
}
