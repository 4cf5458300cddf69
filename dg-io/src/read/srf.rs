//! The Standard Rupture Format, versions 1 and 2.

use std::iter::Peekable;

use super::dialect::{Dialect, Line, lines, number_with_comma};
use super::{MAX_ROWS, Reason, Result, decode};

/// A kinematic rupture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rupture {
    /// The points of all its segments.
    pub subfaults: Vec<Subfault>,
    /// The first line that lies beyond the announced points, and was not read.
    pub surplus_line: Option<usize>,
}

/// One point of a rupture, in SI with angles in degrees.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subfault {
    /// Longitude and latitude.
    pub place: [f64; 2],
    /// Below the surface.
    pub depth: f64,
    /// Clockwise from north.
    pub strike: f64,
    /// Down from the horizontal, to the right of the strike.
    pub dip: f64,
    /// The direction of the first slip, anticlockwise from the strike as seen from the hanging wall.
    pub rake: f64,
    /// The area that it stands for.
    pub area: f64,
    /// The time of its first sample.
    pub start: f64,
    /// The time between its samples.
    pub interval: f64,
    /// Its shear modulus, where version 2 gives a speed and a density.
    pub rigidity: Option<f64>,
    /// The final slip along the rake, along the rake plus 90 degrees, and of opening.
    pub slip: [f64; 3],
    /// The samples of each slip's rate.
    pub slip_rates: [Vec<f32>; 3],
    /// Its line in the file.
    pub line: usize,
}

/// The file's words, which programs wrap as they like, each with its line.
struct Words<'a, I: Iterator<Item = (&'a str, usize)>> {
    words: Peekable<I>,
    dialect: Dialect,
    line: usize,
}

impl<'a, I: Iterator<Item = (&'a str, usize)>> Words<'a, I> {
    fn number_where(&mut self, what: &str, is_fit: impl Fn(f64) -> bool) -> Result<f64> {
        let (word, line) = self
            .words
            .next()
            .ok_or_else(|| Reason::truncated(what).on_line(self.line))?;
        self.line = line;
        let value = self
            .dialect
            .value(word)
            .filter(|&value| value.abs() < 1e30 && is_fit(value));
        value.ok_or_else(|| Reason::unexpected(what, word).on_line(line))
    }

    fn number(&mut self, what: &str) -> Result<f64> {
        self.number_where(what, |_| true)
    }

    fn count(&mut self, what: &str) -> Result<u64> {
        Ok(self.number_where(what, |value| value >= 0.0 && value.fract() == 0.0)? as u64)
    }

    fn take_keyword(&mut self, keyword: &str) -> bool {
        self.words
            .next_if(|(word, _)| word.eq_ignore_ascii_case(keyword))
            .is_some()
    }

    /// The file has kilometres for depth, and centimetres and grams for the rest.
    fn subfault(&mut self, has_material: bool) -> Result<Subfault> {
        let longitude = self.number("a point's longitude")?;
        let line = self.line;
        let place = [longitude, self.number("a point's latitude")?];
        let depth = 1e3 * self.number("a point's depth")?;
        let (strike, dip) = (
            self.number("a point's strike")?,
            self.number("a point's dip")?,
        );
        let area = 1e-4
            * self.number_where("a point's area, which is not negative", |area| area >= 0.0)?;
        let (start, interval) = (
            self.number("a point's start time")?,
            self.number("a point's time step")?,
        );
        let mut rigidity = None;
        if has_material {
            // A value that is not known is written as -1.
            let (vs, density) = (
                1e-2 * self.number("a point's vs")?,
                1e3 * self.number("a point's density")?,
            );
            rigidity = (vs > 0.0 && density > 0.0).then_some(density * vs * vs);
        }
        let rake = self.number("a point's rake")?;
        let (mut slip, mut counts) = ([0.0; 3], [0; 3]);
        for i in 0..3 {
            slip[i] = 1e-2 * self.number("a point's slip")?;
            counts[i] = self.count("a whole number of slip-rate samples")?;
        }
        if interval <= 0.0 && counts != [0; 3] {
            return Err(
                Reason::unexpected("a positive time step", &interval.to_string()).on_line(line),
            );
        }
        let mut slip_rates = [vec![], vec![], vec![]];
        for (rates, count) in slip_rates.iter_mut().zip(counts) {
            for _ in 0..count {
                rates.push((1e-2 * self.number("a sample of slip rate")?) as f32);
            }
        }
        Ok(Subfault {
            place,
            depth,
            strike,
            dip,
            rake,
            area,
            start,
            interval,
            rigidity,
            slip,
            slip_rates,
            line,
        })
    }
}

impl Rupture {
    /// Reads a rupture of one or more segments.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?;
        let dialect = Dialect::of(&text)?;
        let mut body = lines(&text).skip_while(|line| {
            let opens_section =
                |word: &str| ["plane", "points"].contains(&word.to_lowercase().as_str());
            let fields = || dialect.fields(line.text);
            dialect.is_title(line.text)
                && !(fields().count() == 2 && fields().next().is_some_and(opens_section))
        });
        let first = body
            .clone()
            .next()
            .ok_or(Reason::Empty { wanted: "rupture" })?;
        let opener = |line: &Line<'_>| {
            dialect
                .fields(line.text)
                .next()
                .unwrap_or_default()
                .to_lowercase()
        };
        let has_material = if ["plane", "points"].contains(&opener(&first).as_str()) {
            // With no version, a point's first line tells: version 2 adds vs and the density to its eight numbers.
            let point = body
                .clone()
                .skip_while(|line| opener(line) != "points")
                .nth(1);
            point.is_some_and(|line| dialect.fields(line.text).count() == 10)
        } else {
            body.next();
            match number_with_comma(&opener(&first)) {
                Some(1.0) => false,
                Some(2.0) => true,
                _ => {
                    return Err(Reason::unexpected(
                        "the SRF version, 1.0 or 2.0",
                        first.text.trim(),
                    )
                    .on_line(first.number));
                }
            }
        };
        let words = body.flat_map(|line| {
            dialect
                .fields(line.text)
                .map(move |word| (word, line.number))
        });
        let mut words = Words {
            words: words.peekable(),
            dialect,
            line: first.number,
        };

        // The planes only describe what the points give in full.
        let mut on_planes = vec![];
        if words.take_keyword("plane") {
            for _ in 0..words.count("the number of planes")? {
                let numbers = (0..11).map(|_| words.number("one of a plane's eleven numbers"));
                let numbers: Vec<f64> = numbers.collect::<Result<_>>()?;
                on_planes.push(numbers[2] * numbers[3]);
            }
        }
        let (mut subfaults, mut segments) = (vec![], 0);
        while words.take_keyword("points") {
            let count = words.count("the number of points")?;
            Reason::limit("points", count, MAX_ROWS)
                .map_err(|reason| reason.on_line(words.line))?;
            for _ in 0..count {
                subfaults.push(words.subfault(has_material)?);
            }
            segments += 1;
        }
        let surplus = words.words.next();
        // Version 2 has a list for each plane, and a file may be cut between two of them.
        let lacks_segment = has_material
            && segments < on_planes.len()
            && (subfaults.len() as f64) < on_planes.iter().sum();
        match surplus {
            Some((word, line))
                if segments == 0
                    || words
                        .words
                        .any(|(word, _)| word.eq_ignore_ascii_case("points")) =>
            {
                Err(Reason::unexpected("POINTS and their number", word).on_line(line))
            }
            _ if segments == 0 || lacks_segment => {
                Err(Reason::truncated("the POINTS of each plane").on_line(words.line))
            }
            _ if subfaults.is_empty() => Err(Reason::Empty { wanted: "points" }.into()),
            _ => Ok(Self {
                subfaults,
                surplus_line: surplus.map(|(_, line)| line),
            }),
        }
    }
}
