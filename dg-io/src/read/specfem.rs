//! SPECFEM's source files, CMTSOLUTION and FORCESOLUTION: blocks of `key: value` lines.

use super::dialect::{lines, number_with_comma};
use super::{Coordinates, Fault, Result, decode};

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
    /// The time function that multiplies it.
    pub shape: ForceShape,
    /// The half duration in seconds; for a Ricker wavelet its frequency, and for a sine its period.
    pub width: f64,
}

/// SPECFEM's time functions for a force, in the order of their codes, 0 to 4.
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
}

/// The spellings of a key, in lower case. Blanks, underscores and case do not count; messages use the first.
type Key = &'static [&'static str];

const NAME: Key = &["event name"];
const SHIFT: Key = &["time shift"];
const WIDTH: Key = &["half duration", "hdurorf0", "f0", "hdur"];
const NORTH: Key = &["latitude", "latorutm"];
const EAST: Key = &["longitude", "longorutm"];
const DEPTH: Key = &["depth"];
const MOMENT: [Key; 6] = [&["mpp"], &["mtt"], &["mrr"], &["mrt"], &["mrp"], &["mtp"]];
const SHAPE: Key = &["source time function"];
const FACTOR: Key = &["factor force source"];
const DIRECTION: [Key; 3] = [
    &["component dir vect source e", "comp dir vect source e"],
    &["component dir vect source n", "comp dir vect source n"],
    &[
        "component dir vect source z_up",
        "comp dir vect source z_up",
        "component dir vect source z",
        "comp dir vect source z",
    ],
];

struct Entry<'a> {
    key: Key,
    spelling: &'static str,
    value: &'a str,
    line: usize,
}

#[derive(Default)]
struct Block<'a> {
    heading: &'a str,
    entries: Vec<Entry<'a>>,
    file: Option<&'a str>,
}

/// Applies `read` to each block. One ends where a key comes again.
fn blocks<T>(
    text: &str,
    keys: &[Key],
    wanted: &'static str,
    read: impl Fn(&Block) -> Result<T>,
) -> Result<Vec<T>> {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        text.bytes()
            .filter(u8::is_ascii_alphanumeric)
            .map(|byte| byte.to_ascii_lowercase())
    }
    let (mut items, mut block, mut heading) = (vec![], Block::default(), None);
    for line in lines(text) {
        let entry = line.text.split_once(':').and_then(|(written, value)| {
            let mut spellings = keys
                .iter()
                .flat_map(|&key| key.iter().map(move |&spelling| (key, spelling)));
            let (key, spelling) =
                spellings.find(|(_, spelling)| letters(spelling).eq(letters(written)))?;
            let value =
                value.trim_matches(|c: char| c.is_whitespace() || matches!(c, ':' | ';' | '"'));
            Some(Entry {
                key,
                spelling,
                value,
                line: line.number,
            })
        });
        let Some(entry) = entry else {
            let text = line.text.trim();
            let is_path = !text.contains(char::is_whitespace) && text.contains(['/', '.']);
            if is_path && !block.entries.is_empty() {
                block.file = Some(text);
            } else {
                heading = Some(line);
            }
            continue;
        };
        if block.find(entry.key).is_some() {
            items.push(read(&std::mem::take(&mut block))?);
        }
        if let Some(line) = heading.take().filter(|_| block.entries.is_empty()) {
            block.heading = line.text;
        }
        block.entries.push(entry);
    }
    if block.entries.is_empty() {
        return Err(Fault::Empty { wanted }.into());
    }
    items.push(read(&block)?);
    match heading
        .filter(|line| origin_time(line.text).is_some() || letters(line.text).take(5).eq(*b"force"))
    {
        Some(line) => Err(Fault::truncated("the source that this line opens").on_line(line.number)),
        None => Ok(items),
    }
}

impl Block<'_> {
    fn find(&self, key: Key) -> Option<&Entry<'_>> {
        self.entries.iter().find(|entry| entry.key[0] == key[0])
    }

    fn number_where(&self, key: Key, rule: &str, is_fit: impl Fn(f64) -> bool) -> Result<f64> {
        let entry = self.find(key).ok_or_else(|| {
            let cause = format!("the source that starts here has no line \"{}:\"", key[0]);
            Fault::invalid(cause, "check the file's kind, and that it is whole")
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
            Fault::unexpected(format!("{rule} for {}", key[0]), entry.value).on_line(entry.line)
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
        })
    }
}

/// The six numbers after the catalogue's code, which may touch the year.
fn origin_time(heading: &str) -> Option<[f64; 6]> {
    let rest = heading.trim_start_matches(|c: char| !c.is_ascii_digit());
    let numbers = rest
        .split(|c: char| c.is_whitespace() || c == ';')
        .filter(|word| !word.is_empty())
        .take(6)
        .map(number_with_comma);
    numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()
}

impl Centroid {
    /// Reads every event of a CMTSOLUTION file.
    pub fn parse(bytes: &[u8]) -> Result<Vec<Self>> {
        let keys = [&[NAME, SHIFT, WIDTH, NORTH, EAST, DEPTH][..], &MOMENT].concat();
        blocks(&decode(bytes)?, &keys, "centroid moment tensor", |block| {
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
        use ForceShape::{Gaussian, Meschede, Monochromatic, Ricker, Step};
        let keys = [
            &[SHIFT, WIDTH, NORTH, EAST, DEPTH, SHAPE, FACTOR][..],
            &DIRECTION,
        ]
        .concat();
        blocks(&decode(bytes)?, &keys, "force", |block| {
            let factor = block.number(FACTOR)?;
            let direction = [
                block.number(DIRECTION[0])?,
                block.number(DIRECTION[1])?,
                block.number(DIRECTION[2])?,
            ];
            let length = direction.into_iter().fold(0.0, f64::hypot);
            if length == 0.0 {
                let fault = Fault::invalid(
                    "the force that starts here has no direction",
                    "give it a component",
                );
                return Err(fault.on_line(block.entries[0].line));
            }
            // Files from before the choice of time function always meant a Ricker wavelet.
            let is_code = |code: f64| (0.0..=4.0).contains(&code) && code.fract() == 0.0;
            let code = block.find(SHAPE).map_or(Ok(1.0), |_| {
                block.number_where(SHAPE, "0, 1, 2, 3 or 4", is_code)
            })?;
            Ok(Self {
                hypocenter: block.hypocenter()?,
                force: direction.map(|component| factor * (component / length)),
                shape: [Gaussian, Ricker, Step, Monochromatic, Meschede][code as usize],
                width: block.width()?,
            })
        })
    }
}
