//! SEG-Y revision 1: big-endian, IEEE floats, traces of one length.

use super::{invalid, put_ascii};
use std::io::{self, Write};

/// What SEG-Y cannot hold.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The sampling interval, in seconds.
    #[error("SEG-Y holds only intervals of whole microseconds from 1 to 32767, and this one is {} µs", (.0 * 1e6) as f32)]
    Interval(f64),
    /// The number of samples in a trace.
    #[error("SEG-Y holds at most 65535 samples in a trace, and these have {0}")]
    Samples(u64),
    /// A coordinate, in metres.
    #[error("SEG-Y holds coordinates up to 2e9 m, and one is {0:e} m")]
    Coordinate(f64),
}

/// The sampling and the coordinate scale of a file, known to fit its headers.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    microseconds: u16,
    samples: u16,
    divisor: i16,
}

impl Layout {
    /// Checks an interval in seconds, a trace length and the largest magnitude of a coordinate.
    pub fn new(interval: f64, samples: u64, largest_coordinate: f64) -> Result<Self, Limit> {
        let microseconds = (interval * 1e6).round();
        if !(1.0..=32767.0).contains(&microseconds)
            || (interval * 1e6 / microseconds - 1.0).abs() > 1e-9
        {
            return Err(Limit::Interval(interval));
        }
        let samples = samples.try_into().map_err(|_| Limit::Samples(samples))?;
        let divisor = [10_000, 1000, 100, 10, 1]
            .into_iter()
            .find(|&d| largest_coordinate * f64::from(d) <= 2e9);
        let divisor = divisor.ok_or(Limit::Coordinate(largest_coordinate))?;
        Ok(Self {
            microseconds: microseconds as u16,
            samples,
            divisor,
        })
    }
}

/// What a trace's header says of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trace {
    /// The receiver's name, cut to the 8 free bytes at the end of the header.
    pub name: String,
    /// The receiver's x, y and z in metres, z up.
    pub receiver: [f64; 3],
    /// The source's x, y and z in metres, z up.
    pub source: [f64; 3],
    /// The source's depth below the surface. The header holds this and the surface's elevation, not the source's z.
    pub source_depth: f64,
    /// The axis that a vector's component lies along: x is in-line, y cross-line and z vertical.
    pub axis: Option<usize>,
    /// Whether this is a pressure sensor.
    pub pressure: bool,
    /// The samples' unit. SEG-Y has codes for `Pa`, `m`, `m/s` and `m/s²`.
    pub unit: String,
}

/// Writes one shot's traces in turn.
pub struct Writer<W> {
    out: W,
    layout: Layout,
    written: i32,
}

/// The printable ASCII characters, from the blank on, in EBCDIC (code page 500).
const EBCDIC: &[u8; 95] = b"\
    \x40\x4F\x7F\x7B\x5B\x6C\x50\x7D\x4D\x5D\x5C\x4E\x6B\x60\x4B\x61\xF0\xF1\xF2\xF3\xF4\xF5\xF6\xF7\
    \xF8\xF9\x7A\x5E\x4C\x7E\x6E\x6F\x7C\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xD1\xD2\xD3\xD4\xD5\xD6\
    \xD7\xD8\xD9\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\x4A\xE0\x5A\x5F\x6D\x79\x81\x82\x83\x84\x85\x86\x87\
    \x88\x89\x91\x92\x93\x94\x95\x96\x97\x98\x99\xA2\xA3\xA4\xA5\xA6\xA7\xA8\xA9\xC0\xBB\xD0\xA1";

/// Puts bytes at a position counted from 1, as the standard does.
fn put<const N: usize>(header: &mut [u8], position: usize, bytes: [u8; N]) {
    header[position - 1..][..N].copy_from_slice(&bytes);
}

impl<W: Write> Writer<W> {
    /// Starts a file of `traces` traces, with up to 38 lines of `text` in its EBCDIC header.
    pub fn new(mut out: W, layout: Layout, traces: usize, text: &[String]) -> io::Result<Self> {
        let mut header = [0; 3600];
        for (i, card) in header[..3200].chunks_mut(80).enumerate() {
            let line = match i {
                38 => "SEG Y REV1",
                39 => "END TEXTUAL HEADER",
                _ => text.get(i).map_or("", String::as_str),
            };
            put_ascii(card, &format!("C{:2} {line}", i + 1));
            card.iter_mut()
                .for_each(|byte| *byte = EBCDIC[usize::from(*byte - b' ')]);
        }
        put(&mut header, 3205, 1i32.to_be_bytes()); // line
        // Readers need a positive count for each ensemble, and the field is narrow.
        put(
            &mut header,
            3213,
            i16::try_from(traces).unwrap_or(i16::MAX).to_be_bytes(),
        );
        put(&mut header, 3217, layout.microseconds.to_be_bytes());
        put(&mut header, 3221, layout.samples.to_be_bytes());
        // IEEE samples, a fold of 1, sorted as recorded, metres, a rise in pressure or a motion
        // upwards as a positive number, revision 1.0, traces of one length.
        for (position, value) in [
            (3225, 5i16),
            (3227, 1),
            (3229, 1),
            (3255, 1),
            (3257, 2),
            (3501, 0x0100),
            (3503, 1),
        ] {
            put(&mut header, position, value.to_be_bytes());
        }
        out.write_all(&header)?;
        Ok(Self {
            out,
            layout,
            written: 0,
        })
    }

    /// Appends a trace, whose first sample is at 1970-01-01 00:00:00.
    pub fn push(&mut self, trace: &Trace, samples: &[f32]) -> io::Result<()> {
        let Layout {
            microseconds,
            samples: length,
            divisor,
        } = self.layout;
        if samples.len() != usize::from(length) {
            return Err(invalid(format!(
                "a trace of {} samples in a file of {length}",
                samples.len()
            )));
        }
        self.written += 1;
        let scaled = |metres: f64| (metres * f64::from(divisor)).round() as i32;
        let ([x, y, z], [sx, sy, sz]) = (trace.receiver, trace.source);
        let offset = (x - sx).hypot(y - sy).copysign(x - sx).round() as i32;
        let mut header = [0; 240];
        let n = self.written;
        for (position, value) in [(1, n), (5, n), (9, 1), (13, n), (17, 1), (37, offset)] {
            put(&mut header, position, value.to_be_bytes());
        }
        for (position, metres) in [
            (41, z),
            (45, sz + trace.source_depth),
            (49, trace.source_depth),
            (73, sx),
            (77, sy),
            (81, x),
            (85, y),
        ] {
            put(&mut header, position, scaled(metres).to_be_bytes());
        }
        let sensor = match trace.axis {
            Some(0) => 14,
            Some(1) => 13,
            Some(_) => 12,
            None if trace.pressure => 11,
            None => 1,
        };
        let unit = match trace.unit.as_str() {
            "Pa" => 1,
            "m" => 5,
            "m/s" => 6,
            "m/s²" => 7,
            _ => -1,
        };
        let scalar = if divisor == 1 { 1 } else { -divisor };
        // Production data, coordinates as lengths, and day 1 of 1970 in UTC.
        let fixed = [(35, 1), (89, 1), (157, 1970), (159, 1), (167, 4)];
        for (position, value) in [(29, sensor), (69, scalar), (71, scalar), (203, unit)]
            .into_iter()
            .chain(fixed)
        {
            put(&mut header, position, i16::to_be_bytes(value));
        }
        put(&mut header, 115, length.to_be_bytes());
        put(&mut header, 117, microseconds.to_be_bytes());
        put_ascii(&mut header[232..], &trace.name);
        self.out.write_all(&header)?;
        self.out.write_all(
            &samples
                .iter()
                .flat_map(|s| s.to_be_bytes())
                .collect::<Vec<_>>(),
        )
    }

    /// Ends the file.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.flush()?;
        Ok(self.out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_the_headers_cannot_hold_is_refused() {
        assert_eq!(
            Layout::new(5e-8, 100, 1.0).unwrap_err(),
            Limit::Interval(5e-8)
        );
        assert_eq!(
            Layout::new(2.5e-6, 100, 1.0).unwrap_err(),
            Limit::Interval(2.5e-6)
        );
        assert_eq!(
            Layout::new(0.05, 100, 1.0).unwrap_err(),
            Limit::Interval(0.05)
        );
        assert_eq!(
            Layout::new(1e-3, 65536, 1.0).unwrap_err(),
            Limit::Samples(65536)
        );
        assert_eq!(Layout::new(1e-3, 65535, 5.1e6).unwrap().divisor, 100);
    }
}
