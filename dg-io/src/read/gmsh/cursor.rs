//! Reads the numbers of a section alike from text and from binary data.

use crate::read::dialect::number_with_comma;
use crate::read::encoding::narrow;
use crate::read::{Place, ReadError, Reason, Result};

/// The most nodes, elements or entries of any other list.
const MAX_COUNT: u64 = 1_000_000_000;

#[derive(Clone, Copy)]
pub(super) struct Binary {
    pub big_endian: bool,
    /// The bytes in a count or a node's number.
    pub size_bytes: usize,
}

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    /// Where the last thing read began.
    start: usize,
    /// Whether places are offsets and not lines.
    pub in_binary_file: bool,
    /// How the numbers ahead are stored, if not as text.
    pub binary: Option<Binary>,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            position: 0,
            start: 0,
            in_binary_file: false,
            binary: None,
        }
    }

    pub fn error(&self, reason: Reason) -> ReadError {
        if self.in_binary_file {
            reason.at(Place::Byte(self.start))
        } else {
            reason.on_line(
                1 + self.bytes[..self.start]
                    .iter()
                    .filter(|&&byte| byte == b'\n')
                    .count(),
            )
        }
    }

    /// The rest of the current line, or nothing at the end of the file.
    pub fn line(&mut self) -> Option<&'a [u8]> {
        let rest = self
            .bytes
            .get(self.position..)
            .filter(|rest| !rest.is_empty())?;
        let length = rest
            .iter()
            .position(|&byte| byte == b'\n')
            .map_or(rest.len(), |end| end + 1);
        self.start = self.position;
        self.position += length;
        Some(rest[..length].trim_ascii())
    }

    /// The first byte of the next word, past blanks and comments.
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.position)? {
                b' ' | b'\t' | b'\n' | b'\r' | b';' => self.position += 1,
                b'#' | b'/' | b'!' | b'%' => _ = self.line(),
                byte => return Some(byte),
            }
        }
    }

    pub fn word(&mut self, what: &str) -> Result<&'a [u8]> {
        if self.peek().is_none() {
            return Err(self.error(Reason::truncated(what)));
        }
        let rest = &self.bytes[self.position..];
        let length = rest
            .iter()
            .position(|&b| b.is_ascii_whitespace() || b == b';')
            .unwrap_or(rest.len());
        self.start = self.position;
        self.position += length;
        Ok(&rest[..length])
    }

    pub fn unexpected(&self, what: &str, found: &[u8]) -> ReadError {
        self.error(Reason::unexpected(
            what,
            &narrow(&found[..found.len().min(200)]),
        ))
    }

    /// The next bytes, least significant first.
    pub fn raw<const N: usize>(&mut self, what: &str) -> Result<[u8; N]> {
        self.start = self.position;
        let Some(&bytes) = self.bytes[self.position..].first_chunk::<N>() else {
            return Err(self.error(Reason::truncated(what)));
        };
        self.position += N;
        let mut bytes = bytes;
        if self.binary.is_some_and(|binary| binary.big_endian) {
            bytes.reverse();
        }
        Ok(bytes)
    }

    pub fn integer(&mut self, what: &str) -> Result<i64> {
        if self.binary.is_some() {
            return Ok(i32::from_le_bytes(self.raw(what)?).into());
        }
        let word = self.word(what)?;
        let whole = |text: &str| {
            let is_whole = |value: &f64| value.fract() == 0.0 && value.abs() < 1e15;
            text.parse().ok().or_else(|| {
                number_with_comma(text)
                    .filter(is_whole)
                    .map(|value| value as i64)
            })
        };
        str::from_utf8(word)
            .ok()
            .and_then(whole)
            .ok_or_else(|| self.unexpected(what, word))
    }

    /// A number that is never negative, and that binary files may store in eight bytes.
    pub fn size(&mut self, what: &str) -> Result<u64> {
        if self.binary.is_some_and(|binary| binary.size_bytes == 8) {
            return Ok(u64::from_le_bytes(self.raw(what)?));
        }
        if self.binary.is_some() {
            return Ok(u32::from_le_bytes(self.raw(what)?).into());
        }
        let value = self.integer(what)?;
        u64::try_from(value).map_err(|_| self.unexpected(what, value.to_string().as_bytes()))
    }

    /// The length of a list. Each entry takes at least a byte, which bounds every loop by the file's size.
    pub fn count(&mut self, things: &'static str) -> Result<usize> {
        let count = self.size(things).map_err(|mut error| {
            if let Reason::Unexpected { expected, .. } | Reason::Truncated { expected } =
                &mut error.fault
            {
                *expected = format!("the number of {things}");
            }
            error
        })?;
        Reason::limit(things, count, MAX_COUNT).map_err(|reason| self.error(reason))?;
        if count > (self.bytes.len() - self.position) as u64 {
            return Err(self.error(Reason::truncated(format!(
                "the {count} {things} that it announces"
            ))));
        }
        Ok(count as usize)
    }

    pub fn real(&mut self, what: &str) -> Result<f64> {
        if self.binary.is_some() {
            return Ok(f64::from_le_bytes(self.raw(what)?));
        }
        let word = self.word(what)?;
        // Gmsh writes the largest double for an empty bounding box, rounded up to infinity.
        let value = str::from_utf8(word)
            .ok()
            .and_then(|text| text.parse().ok().or_else(|| number_with_comma(text)));
        value.ok_or_else(|| self.unexpected(what, word))
    }

    pub fn point(&mut self) -> Result<[f64; 3]> {
        let mut point = [0.0; 3];
        for x in &mut point {
            *x = self.real("a node's coordinate")?;
            if x.is_nan() || x.abs() > 1e30 {
                return Err(self.unexpected("a finite coordinate", format!("{x:e}").as_bytes()));
            }
        }
        Ok(point)
    }

    pub fn skip_reals(&mut self, count: usize, what: &str) -> Result<()> {
        (0..count).try_for_each(|_| self.real(what).map(drop))
    }

    /// A dimension, from 0 to 3.
    pub fn dimension(&mut self) -> Result<usize> {
        const WHAT: &str = "a dimension from 0 to 3";
        match self.integer(WHAT)? {
            value @ 0..=3 => Ok(value as usize),
            value => Err(self.unexpected(WHAT, value.to_string().as_bytes())),
        }
    }

    /// A physical group's number. Its sign, which gives an orientation, is dropped.
    pub fn group(&mut self) -> Result<u32> {
        const WHAT: &str = "a physical group's number";
        let value = self.integer(WHAT)?;
        let number = i32::try_from(value.unsigned_abs());
        number
            .map(i32::unsigned_abs)
            .map_err(|_| self.unexpected(WHAT, value.to_string().as_bytes()))
    }
}
