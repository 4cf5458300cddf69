//! SAC binary files: header version 6, little-endian, evenly sampled.

use super::{invalid, put_ascii};
use std::io::{self, Seek, SeekFrom, Write};

const HEADER_BYTES: usize = 632;

/// What a SAC file says of its trace. The first sample is at 1970-01-01 00:00:00.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Header {
    /// Seconds between samples.
    pub interval: f64,
    /// `kstnm`, cut to 8 characters.
    pub station: String,
    /// `kcmpnm`, cut to 8 characters.
    pub component: String,
    /// `kevnm`, cut to 16 characters.
    pub event: String,
    /// The samples' unit, kept in `kinst`, since `idep` would mean nanometres.
    pub unit: String,
    /// The receiver's x, y and z in metres: `user0` to `user2`, and z also as `stel`.
    pub position: [f64; 3],
    /// The receiver's latitude and longitude in degrees.
    pub geographic: Option<[f64; 2]>,
    /// The bearing of true north at the receiver, in degrees clockwise from the y axis.
    pub north: f64,
    /// The component's direction along x, y and z: `cmpaz` and `cmpinc`.
    pub direction: Option<[f64; 3]>,
    /// The source's x, y and z in metres: `user3` to `user5`, and `dist`, `az` and `baz`.
    pub source: Option<[f64; 3]>,
}

/// Writes one trace, in as many pieces as the caller likes.
pub struct Writer<W> {
    out: W,
    header: Header,
    count: usize,
    least: f32,
    greatest: f32,
    sum: f64,
}

impl Header {
    fn azimuth(&self, x: f64, y: f64) -> f64 {
        if x == 0.0 && y == 0.0 {
            0.0
        } else {
            (x.atan2(y).to_degrees() - self.north).rem_euclid(360.0)
        }
    }
}

impl<W: Write + Seek> Writer<W> {
    /// Starts a file.
    pub fn new(mut out: W, header: Header) -> io::Result<Self> {
        out.write_all(&[0; HEADER_BYTES])?;
        Ok(Self {
            out,
            header,
            count: 0,
            least: f32::MAX,
            greatest: f32::MIN,
            sum: 0.0,
        })
    }

    /// Appends samples.
    pub fn push(&mut self, samples: &[f32]) -> io::Result<()> {
        self.count += samples.len();
        for &sample in samples {
            self.least = self.least.min(sample);
            self.greatest = self.greatest.max(sample);
            self.sum += f64::from(sample);
        }
        self.out.write_all(
            &samples
                .iter()
                .flat_map(|s| s.to_le_bytes())
                .collect::<Vec<_>>(),
        )
    }

    /// Writes the header, which depends on all the samples.
    pub fn finish(mut self) -> io::Result<W> {
        let count =
            i32::try_from(self.count).map_err(|_| invalid("SAC holds fewer than 2³¹ samples"))?;
        let mut bytes = Vec::with_capacity(HEADER_BYTES);
        bytes.extend(self.floats().iter().flat_map(|&v| (v as f32).to_le_bytes()));
        bytes.extend(integers(count).iter().flat_map(|v| v.to_le_bytes()));
        bytes.extend(self.texts());
        self.out.seek(SeekFrom::Start(0))?;
        self.out.write_all(&bytes)?;
        self.out.flush()?;
        Ok(self.out)
    }

    fn floats(&self) -> [f64; 70] {
        let header = &self.header;
        let mut words = [-12345.0; 70];
        words[0] = header.interval; // delta
        words[5] = 0.0; // b
        words[6] = header.interval * self.count.saturating_sub(1) as f64; // e
        if self.count > 0 {
            words[1] = self.least.into(); // depmin
            words[2] = self.greatest.into(); // depmax
            words[56] = self.sum / self.count as f64; // depmen
        }
        if let Some(geographic) = header.geographic {
            words[31..33].copy_from_slice(&geographic); // stla, stlo
        }
        words[33] = header.position[2]; // stel
        words[40..43].copy_from_slice(&header.position);
        if let Some(source) = header.source {
            let (east, north) = (
                header.position[0] - source[0],
                header.position[1] - source[1],
            );
            words[43..46].copy_from_slice(&source);
            words[50] = east.hypot(north) / 1e3; // dist, in km
            words[51] = header.azimuth(east, north); // az
            words[52] = header.azimuth(-east, -north); // baz
        }
        if let Some([east, north, up]) = header.direction {
            words[57] = header.azimuth(east, north); // cmpaz
            words[58] = east.hypot(north).atan2(up).to_degrees(); // cmpinc
        }
        words
    }

    fn texts(&self) -> [u8; 192] {
        let header = &self.header;
        let mut bytes = [0; 192];
        bytes
            .chunks_mut(8)
            .for_each(|field| put_ascii(field, "-12345"));
        put_ascii(&mut bytes[8..24], &header.event);
        let fields = [
            (0, &*header.station),
            (17, "x m"),
            (18, "y m"),
            (19, "z m"),
            (20, &header.component),
            (23, &header.unit),
        ];
        for (index, text) in fields {
            put_ascii(&mut bytes[8 * index..][..8], text);
        }
        bytes
    }
}

fn integers(count: i32) -> [i32; 40] {
    let mut words = [-12345; 40];
    words[..6].copy_from_slice(&[1970, 1, 0, 0, 0, 0]); // the reference time
    words[6] = 6; // nvhdr
    words[9] = count; // npts
    words[15..18].copy_from_slice(&[1, 5, 9]); // iftype = ITIME, idep = IUNKN, iztype = IB
    words[35..].copy_from_slice(&[1, 0, 1, 0, 0]); // leven, lpspol, lovrok, lcalda, unused
    words
}
