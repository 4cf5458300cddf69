//! SPECFEM's source files, CMTSOLUTION and FORCESOLUTION: blocks of `key: value` lines.

mod blocks;

use super::dialect::number_with_comma;
use super::{Coordinates, Reason, Result, decode};
use blocks::{
    Block, CMTSOLUTION, DEPTH, DIRECTION, EAST, FACTOR, FORCESOLUTION, Key, MOMENT, NAME, NORTH,
    SHAPE, SHIFT, WIDTH, origin_time,
};

/// Where and when a source acts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hypocenter {
    /// Longitude and latitude, or metres east and north.
    pub place: [f64; 2],
    /// What the file's keys say that `place` is.
    pub coordinates: Coordinates,
    /// Metres below the surface.
    pub depth: f64,
    /// The time of the centre of its time function, in seconds.
    pub time_shift: f64,
    /// The line at which its block starts.
    pub line: usize,
    /// A file of samples that the block names in place of its own time function.
    pub time_function_file: Option<String>,
    /// How its block was read, where the labels are not in SPECFEM's order.
    pub warning: Option<String>,
}

/// A centroid moment tensor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Centroid {
    /// The event's name.
    pub name: String,
    /// Year, month, day, hour, minute and second of the origin time, if the first line gives them.
    pub origin_time: Option<[f64; 6]>,
    /// Where and when.
    pub hypocenter: Hypocenter,
    /// Half the duration of a triangular moment rate, in seconds.
    pub half_duration: f64,
    /// xx, yy, zz, yz, xz and xy in N m, with x east, y north and z up.
    pub moment: [f64; 6],
}

/// A force at a point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointForce {
    /// Where and when.
    pub hypocenter: Hypocenter,
    /// East, north and up, in N: the file's factor along its direction.
    pub force: [f64; 3],
    /// The file's factor, with its sign. In a fluid, SPECFEM takes this alone, as the strength of a pressure source.
    pub factor: f64,
    /// The time function that multiplies it.
    pub shape: ForceShape,
    /// The half duration in seconds; for a Ricker wavelet its frequency, for a sine its period, and for Brune's its rise time.
    pub width: f64,
}

/// SPECFEM's time functions for a force, in the order of their codes, 0 to 6.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ForceShape {
    /// A Gaussian of unit area that mimics a triangle.
    Gaussian,
    /// A Ricker wavelet.
    Ricker,
    /// The integral of that Gaussian.
    Step,
    /// A sine that sets in gradually.
    Monochromatic,
    /// The Gaussian of Meschede, Myhrvold and Tromp (2011).
    Meschede,
    /// Brune's (1970) pulse, of unit area.
    Brune,
    /// The same with a smooth start.
    SmoothBrune,
}

impl Block<'_> {
    fn number_where(&self, key: Key, rule: &str, is_fit: impl Fn(f64) -> bool) -> Result<f64> {
        let entry = self.find(key).ok_or_else(|| {
            let cause = format!("the source that starts here has no line \"{}:\"", key[0]);
            Reason::invalid(cause, "check the file's kind, and that it is whole")
                .on_line(self.entries[0].line)
        })?;
        // Fortran reads the first item on the line, and people write remarks after it.
        let mut words = entry.value.split_whitespace();
        let value = words
            .next()
            .and_then(number_with_comma)
            .filter(|&value| value.abs() < 1e100 && is_fit(value));
        let value = value.filter(|_| words.next().and_then(number_with_comma).is_none());
        value.ok_or_else(|| {
            Reason::unexpected(format!("{rule} for {}", key[0]), entry.value).on_line(entry.line)
        })
    }

    fn number(&self, key: Key) -> Result<f64> {
        self.number_where(key, "a finite number", |_| true)
    }

    fn width(&self) -> Result<f64> {
        self.number_where(WIDTH, "a number that is not negative", |value| value >= 0.0)
    }

    fn hypocenter(&self) -> Result<Hypocenter> {
        let says_latitude = self
            .find(NORTH)
            .is_some_and(|entry| entry.spelling == NORTH[0]);
        Ok(Hypocenter {
            place: [self.number(EAST)?, self.number(NORTH)?],
            coordinates: if says_latitude {
                Coordinates::Degrees
            } else {
                Coordinates::Unstated
            },
            depth: 1e3 * self.number(DEPTH)?,
            time_shift: self.number(SHIFT)?,
            line: self.entries[0].line,
            time_function_file: self.file.map(str::to_owned),
            warning: self.warning.clone(),
        })
    }
}

impl Centroid {
    /// Reads every event of a CMTSOLUTION file.
    pub fn parse(bytes: &[u8]) -> Result<Vec<Self>> {
        CMTSOLUTION.read(&decode(bytes)?, |block| {
            // The file has dyne cm, with r up, t south and p east.
            let mut moment = [1e-7, 1e-7, 1e-7, -1e-7, 1e-7, -1e-7];
            for (entry, key) in moment.iter_mut().zip(MOMENT) {
                *entry *= block.number(key)?;
            }
            Ok(Self {
                name: block.find(NAME).map_or("", |entry| entry.value).to_owned(),
                origin_time: origin_time(block.heading),
                hypocenter: block.hypocenter()?,
                half_duration: block.width()?,
                moment,
            })
        })
    }
}

impl PointForce {
    /// Reads every force of a FORCESOLUTION file.
    pub fn parse(bytes: &[u8]) -> Result<Vec<Self>> {
        use ForceShape::{Brune, Gaussian, Meschede, Monochromatic, Ricker, SmoothBrune, Step};
        FORCESOLUTION.read(&decode(bytes)?, |block| {
            let factor = block.number(FACTOR)?;
            let direction = [
                block.number(DIRECTION[0])?,
                block.number(DIRECTION[1])?,
                block.number(DIRECTION[2])?,
            ];
            let length = direction.into_iter().fold(0.0, f64::hypot);
            if length == 0.0 {
                let reason = Reason::invalid(
                    "the force that starts here has no direction",
                    "give it a component",
                );
                return Err(reason.on_line(block.entries[0].line));
            }
            // Files from before the choice of time function always meant a Ricker wavelet.
            let is_code = |code: f64| (0.0..=6.0).contains(&code) && code.fract() == 0.0;
            let code = block.find(SHAPE).map_or(Ok(1.0), |_| {
                block.number_where(SHAPE, "a code from 0 to 6", is_code)
            })?;
            Ok(Self {
                hypocenter: block.hypocenter()?,
                force: direction.map(|component| factor * (component / length)),
                factor,
                shape: [
                    Gaussian,
                    Ricker,
                    Step,
                    Monochromatic,
                    Meschede,
                    Brune,
                    SmoothBrune,
                ][code as usize],
                width: block.width()?,
            })
        })
    }
}
