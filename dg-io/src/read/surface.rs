//! Topography and interfaces: ESRI ASCII grids and lists of points.

use std::collections::HashMap;

use super::array::MAX_SAMPLES;
use super::dialect::{Dialect, lines};
use super::stations::{DEPTH, LATITUDE, LONGITUDE, X, Y, Z};
use super::table::Table;
use super::{Coordinates, Reason, Result, decode};

/// The height of a surface at some places.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Surface {
    /// An ESRI ASCII grid.
    Raster(Raster),
    /// Points east, north and up, in any order.
    Points(Vec<[f64; 3]>, Coordinates),
    /// Points x and z along a line, in any order.
    Line(Vec<[f64; 2]>),
}

/// Heights at the centres of a grid's cells. The file does not say whether places are in metres or degrees.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Raster {
    /// The centre of the south-western cell.
    pub origin: [f64; 2],
    /// The cells' size, east and north.
    pub spacing: [f64; 2],
    /// The number of cells, east and north.
    pub shape: [usize; 2],
    /// The heights, row by row from the south. NaN marks a cell with no data.
    pub heights: Vec<f64>,
}

const KEYS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];

impl Surface {
    /// Reads an ESRI ASCII grid, or rows of `x y z` or `x z`, whichever the file holds.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?;
        let starts_with_key = |line: &str| {
            Dialect::Commas
                .fields(line)
                .next()
                .is_some_and(|word| key(word).is_some())
        };
        if lines(&text)
            .take(30)
            .filter(|line| starts_with_key(line.text))
            .count()
            >= 2
        {
            raster(&text).map(Self::Raster)
        } else {
            points(without_counts(&text).as_deref().unwrap_or(&text))
        }
    }
}

fn key(word: &str) -> Option<&'static str> {
    KEYS.into_iter().find(|key| word.eq_ignore_ascii_case(key))
}

fn raster(text: &str) -> Result<Raster> {
    let dialect = Dialect::of(text)?;
    let is_nan = |field: &str| {
        let word = field.trim_start_matches('-');
        ["nan", "inf", "null"]
            .iter()
            .any(|mark| word.eq_ignore_ascii_case(mark))
    };
    let mut header: HashMap<&str, (f64, usize)> = HashMap::new();
    let mut rows = lines(text).peekable();
    while let Some(line) = rows.peek() {
        let mut fields = dialect.fields(line.text);
        match (
            fields.next().and_then(key),
            fields.next().unwrap_or_default(),
        ) {
            (Some("nodata_value"), value) if is_nan(value) => {}
            (Some(key), value) => {
                _ = header.insert(key, (dialect.number(value, key, line.number)?, line.number))
            }
            (None, _) if dialect.is_title(line.text) => {}
            (None, _) => break,
        }
        rows.next();
    }
    let header_end = header.values().map(|&(_, line)| line).max().unwrap_or(1);
    let entry = |keys: [&'static str; 2]| {
        let found = keys
            .into_iter()
            .find_map(|key| Some((key, *header.get(key)?)));
        found.ok_or_else(|| {
            Reason::invalid(format!("the header has no {}", keys[1]), "add it").on_line(header_end)
        })
    };
    let (mut shape, mut spacing, mut origin) = ([0; 2], [0.0; 2], [0.0; 2]);
    for axis in 0..2 {
        let (key, (count, line)) = entry([["ncols"; 2], ["nrows"; 2]][axis])?;
        if count < 1.0 || count.fract() != 0.0 {
            return Err(Reason::unexpected(
                format!("a positive whole number for {key}"),
                &count.to_string(),
            )
            .on_line(line));
        }
        let (key, (size, line)) = entry([["dx", "dy"][axis], "cellsize"])?;
        if !(1e-12..1e12).contains(&size) {
            return Err(
                Reason::unexpected(format!("a positive {key}"), &size.to_string()).on_line(line),
            );
        }
        let (key, (start, _)) =
            entry([["xllcenter", "xllcorner"], ["yllcenter", "yllcorner"]][axis])?;
        (shape[axis], spacing[axis]) = (count as usize, size);
        origin[axis] = if key.ends_with("corner") {
            start + 0.5 * size
        } else {
            start
        };
    }
    let count = shape[0].saturating_mul(shape[1]);
    Reason::limit("cells", count as u64, MAX_SAMPLES)
        .map_err(|reason| reason.on_line(header_end))?;

    // The mark is often an f32, written with fewer digits in one place than in the other.
    let no_data = header
        .get("nodata_value")
        .map_or(-9999.0, |&(value, _)| value);
    let is_no_data = |height: f64| height as f32 == no_data as f32 || height.abs() > 1e30;
    let (mut by_rows, mut last_line) = (vec![], header_end);
    for line in rows {
        for field in dialect.fields(line.text) {
            let height = if is_nan(field) {
                f64::NAN
            } else {
                dialect.number(field, "a height", line.number)?
            };
            by_rows.push(if is_no_data(height) { f64::NAN } else { height });
        }
        if by_rows.len() > count {
            let cause = format!(
                "there are more heights than {} columns by {} rows",
                shape[0], shape[1]
            );
            return Err(Reason::invalid(cause, "correct ncols and nrows").on_line(line.number));
        }
        last_line = line.number;
    }
    if by_rows.len() < count {
        return Err(
            Reason::truncated(format!("height {} of {count}", by_rows.len() + 1))
                .on_line(last_line),
        );
    }
    if by_rows.iter().all(|height| height.is_nan()) {
        return Err(Reason::Empty {
            wanted: "cell with data",
        }
        .into());
    }
    // The file's first row is the northernmost.
    let heights = by_rows.rchunks(shape[0]).flatten().copied().collect();
    Ok(Raster {
        origin,
        spacing,
        shape,
        heights,
    })
}

/// Blanks a first line of two counts: the points along x and y, or the rows and the columns. A table reads one count itself.
fn without_counts(text: &str) -> Option<String> {
    let dialect = Dialect::of(text).ok()?;
    let mut rows = lines(text).filter(|line| !dialect.is_title(line.text));
    let first = rows.next()?;
    let counts = first
        .text
        .split([' ', '\t', ',', ';'])
        .filter(|word| !word.is_empty());
    let counts: Vec<usize> = counts
        .map(|word| word.parse().ok())
        .collect::<Option<_>>()?;
    let [a, b] = counts.try_into().ok()?;
    let width = dialect.fields(rows.clone().next()?.text).count();
    let count = rows.count();
    (width == 3 && a.checked_mul(b) == Some(count) || [a, b] == [count, width]).then(|| {
        let kept = text
            .lines()
            .zip(1..)
            .map(|(line, number)| if number == first.number { "" } else { line });
        kept.collect::<Vec<_>>().join("\n")
    })
}

fn points(text: &str) -> Result<Surface> {
    let table = Table::parse(text, &[&X, &Y, &Z, &DEPTH, &LONGITUDE, &LATITUDE], false)?;
    if table.header_line().is_none() && table.width > 3 {
        let cause = format!("there are {} columns and no header", table.width);
        return Err(
            Reason::invalid(cause, "give x y z, or x z in 2D, or head the columns so")
                .on_line(table.lines[0]),
        );
    }
    let rows = 0..table.lines.len();
    let (up, sign) = match (table.find(&Z)?, table.find(&DEPTH)?) {
        (None, Some(depth)) => (Some(depth), -1.0),
        (z, _) => (z, 1.0),
    };
    let is_geographic = table.find(&LATITUDE)?.is_some() && table.find(&X)?.is_none();
    let has_y = table.find(&Y)?.is_some() || table.header_line().is_none();
    if !is_geographic && (table.width == 2 || !has_y) {
        let [x, z] = table.pair([&X, if sign < 0.0 { &DEPTH } else { &Z }])?;
        let points = rows.map(|row| Ok([table.number(row, x)?, sign * table.number(row, z)?]));
        return points.collect::<Result<_>>().map(Surface::Line);
    }
    let [east, north] = if is_geographic {
        [&LONGITUDE, &LATITUDE]
    } else {
        [&X, &Y]
    };
    let (x, y, z) = (
        table.require(east, 0)?,
        table.require(north, 1)?,
        up.map_or_else(|| table.require(&Z, 2), Ok)?,
    );
    let points = rows.map(|row| {
        Ok([
            table.number(row, x)?,
            table.number(row, y)?,
            sign * table.number(row, z)?,
        ])
    });
    let coordinates = match (is_geographic, x.unit) {
        (true, _) => Coordinates::Degrees,
        (false, Some(_)) => Coordinates::Meters,
        (false, None) => Coordinates::Unstated,
    };
    Ok(Surface::Points(points.collect::<Result<_>>()?, coordinates))
}
