//! SAC binary files: header version 6, little-endian, evenly sampled.

use super::{invalid, put_ascii};
use std::io::{self, Seek, SeekFrom, Write};

const HEADER_BYTES: usize = 632;

/// What a SAC file says of its trace. Without an origin's date, the first sample is at 1970-01-01 00:00:00.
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
    /// `knetwk`, cut to 8 characters.
    pub network: Option<String>,
    /// `khole`, cut to 8 characters.
    pub location: Option<String>,
    /// The source's latitude and longitude in degrees.
    pub source_geographic: Option<[f64; 2]>,
    /// The bearing of true north at the source, from which `az` counts; by default that at the receiver.
    pub source_north: Option<f64>,
    /// The source's depth in metres: `evdp`, which is in kilometres.
    pub source_depth: Option<f64>,
    /// The moment magnitude.
    pub magnitude: Option<f64>,
    /// The seconds from the first sample to the origin time: the marker `o`.
    pub origin: Option<f64>,
    /// The origin's year, month, day, hour, minute and second. If that is a date, it is the reference time.
    pub origin_time: Option<[f64; 6]>,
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
    /// The origin as a year, day of the year, hour, minute, second and millisecond.
    fn reference_time(&self) -> Option<[i32; 6]> {
        const DAY: i32 = 86_400_000;
        let time = self.origin_time?;
        let [year, month, day, hour, minute, _] = time.map(|part| part as i32);
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let months = [
            31,
            28 + i32::from(is_leap),
            31,
            30,
            31,
            30,
            31,
            31,
            30,
            31,
            30,
            31,
        ];
        let before = usize::try_from(month).ok()?.checked_sub(1)?;
        // Catalogues round seconds up to 60.
        let is_date = (1000..=9999).contains(&year)
            && (1..=*months.get(before)?).contains(&day)
            && (0..24).contains(&hour)
            && (0..60).contains(&minute)
            && (0.0..61.0).contains(&time[5]);
        is_date.then(|| {
            let ms = 60_000 * (60 * hour + minute) + (1e3 * time[5]).round() as i32;
            let day = months[..before].iter().sum::<i32>() + day + ms / DAY;
            let (year, day) = if day > months.iter().sum() {
                (year + 1, 1)
            } else {
                (year, day)
            };
            [
                year,
                day,
                ms / 3_600_000 % 24,
                ms / 60_000 % 60,
                ms / 1000 % 60,
                ms % 1000,
            ]
        })
    }
}

/// Degrees clockwise from a north that has the given bearing from the y axis.
fn azimuth(x: f64, y: f64, north: f64) -> f64 {
    let angle = (x.atan2(y).to_degrees() - north).rem_euclid(360.0);
    // Just short of a whole turn would round up to one.
    if x == 0.0 && y == 0.0 || angle as f32 == 360.0 || angle < 1e-9 {
        0.0
    } else {
        angle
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
        bytes.extend(
            integers(count, &self.header)
                .iter()
                .flat_map(|v| v.to_le_bytes()),
        );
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
        let begin = match header.reference_time() {
            Some(_) => 0.0 - header.origin.unwrap_or(0.0),
            None => 0.0,
        };
        words[5] = begin; // b
        if let Some(origin) = header.origin {
            words[7] = begin + origin; // o
        }
        words[6] = begin + header.interval * self.count.saturating_sub(1) as f64; // e
        if self.count > 0 {
            words[1] = self.least.into(); // depmin
            words[2] = self.greatest.into(); // depmax
            words[56] = self.sum / self.count as f64; // depmen
        }
        if let Some(geographic) = header.geographic {
            words[31..33].copy_from_slice(&geographic); // stla, stlo
        }
        if let Some(geographic) = header.source_geographic {
            words[35..37].copy_from_slice(&geographic); // evla, evlo
        }
        if let Some(depth) = header.source_depth {
            words[38] = depth / 1e3; // evdp
        }
        if let Some(magnitude) = header.magnitude {
            words[39] = magnitude; // mag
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
            words[51] = azimuth(east, north, header.source_north.unwrap_or(header.north)); // az
            words[52] = azimuth(-east, -north, header.north); // baz
        }
        if let Some([east, north, up]) = header.direction {
            words[57] = azimuth(east, north, header.north); // cmpaz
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
        let optional = [(3, &header.location), (21, &header.network)];
        let given = optional
            .into_iter()
            .filter_map(|(index, text)| Some((index, text.as_deref()?)));
        for (index, text) in fields.into_iter().chain(given) {
            put_ascii(&mut bytes[8 * index..][..8], text);
        }
        bytes
    }
}

fn integers(count: i32, header: &Header) -> [i32; 40] {
    let mut words = [-12345; 40];
    words[..6].copy_from_slice(&[1970, 1, 0, 0, 0, 0]); // the reference time
    words[6] = 6; // nvhdr
    words[9] = count; // npts
    words[15..18].copy_from_slice(&[1, 5, 9]); // iftype = ITIME, idep = IUNKN, iztype = IB
    if let Some(time) = header.reference_time() {
        words[..6].copy_from_slice(&time);
        words[17] = 11; // iztype = IO
    }
    if header.magnitude.is_some() {
        words[25] = 55; // imagtyp = IMW
    }
    words[35..].copy_from_slice(&[1, 0, 1, 0, 0]); // leven, lpspol, lovrok, lcalda, unused
    words
}
