//! Lists of receivers: SPECFEM's STATIONS, and tables.

use super::dialect::{lines, number_with_comma, unescape};
use super::table::{Column, DEGREES, Found, LENGTH, Table};
use super::{Reason, Result, decode};

pub(super) const X: Column = Column {
    names: &[
        "x", "easting", "east", "utmx", "xcoord", "gx", "distance", "offset",
    ],
    units: LENGTH,
};
pub(super) const Y: Column = Column {
    names: &["y", "northing", "north", "utmy", "ycoord", "gy"],
    units: LENGTH,
};
pub(super) const Z: Column = Column {
    names: &[
        "z",
        "elevation",
        "elev",
        "height",
        "altitude",
        "alt",
        "zcoord",
        "stel",
        "ele",
    ],
    units: LENGTH,
};
pub(super) const DEPTH: Column = Column {
    names: &["depth", "burial", "burialdepth"],
    units: LENGTH,
};
pub(super) const LATITUDE: Column = Column {
    names: &["latitude", "lat", "stla", "stlat", "latorutm"],
    units: DEGREES,
};
pub(super) const LONGITUDE: Column = Column {
    names: &[
        "longitude",
        "lon",
        "long",
        "lng",
        "stlo",
        "stlon",
        "longorutm",
        "lonorutm",
    ],
    units: DEGREES,
};
/// Short for depth. Beside a column headed z they may mean something else.
const BURIAL: Column = Column {
    names: &["bur", "dep", "stdp", "stbur"],
    units: LENGTH,
};
const PLAIN_Z: Column = Column {
    names: &["z", "zcoord"],
    units: LENGTH,
};
const NAME: Column = Column {
    names: &[
        "name",
        "station",
        "stationname",
        "stationcode",
        "sta",
        "receiver",
        "receivername",
        "code",
        "label",
        "id",
        "stnm",
        "kstnm",
        "stn",
    ],
    units: &[],
};
const NETWORK: Column = Column {
    names: &["network", "networkcode", "net", "knetwk", "netwk"],
    units: &[],
};

/// What a file says that its horizontal coordinates are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// Metres east and north.
    Meters,
    /// Longitude and latitude.
    Degrees,
    /// Its format allows either.
    Unstated,
}

/// Where a point is along the vertical, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Height {
    /// Its z, upwards.
    Z(f64),
    /// Its depth below the surface.
    Depth(f64),
}

/// One receiver.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// Its name, unless the file has none.
    pub name: Option<String>,
    /// Its network's code, unless the file has none.
    pub network: Option<String>,
    /// East and north, or longitude and latitude. In 2D the second is 0.
    pub place: [f64; 2],
    /// Its place along the vertical.
    pub height: Height,
    /// Its line in the file.
    pub line: usize,
}

/// The receivers in a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stations {
    /// In the file's order.
    pub stations: Vec<Station>,
    /// What their places are given in.
    pub coordinates: Coordinates,
    /// The rows and columns that hold data and were left out.
    pub warnings: Vec<String>,
    /// Whether a STATIONS file gives elevations, which its format leaves unused.
    pub has_unused_elevations: bool,
}

/// Which columns hold what.
struct Layout {
    name: Option<usize>,
    network: Option<usize>,
    east: Found,
    north: Option<Found>,
    z: Option<Found>,
    depth: Option<Found>,
    coordinates: Coordinates,
}

impl Stations {
    /// Reads the receivers of a model of `dimension` 2 or 3.
    ///
    /// A header names the columns. Without one, six columns are SPECFEM's: station, network, latitude or y,
    /// longitude or x, elevation (unused) and burial in 3D; station, network, x and z in 2D.
    /// Fewer are a name, if there is one, and the coordinates. A receiver with no z or depth is on the surface.
    pub fn parse(bytes: &[u8], dimension: usize) -> Result<Self> {
        let text = decode(bytes)?;
        let numbered =
            with_numbered_names(&text).and_then(|text| Self::from_text(&text, dimension).ok());
        numbered.map_or_else(|| Self::from_text(&text, dimension), Ok)
    }

    fn from_text(text: &str, dimension: usize) -> Result<Self> {
        let table = Table::parse(
            text,
            &[
                &NAME, &NETWORK, &X, &Y, &Z, &DEPTH, &BURIAL, &LATITUDE, &LONGITUDE,
            ],
            true,
        )?;
        let layout = match table.header_line() {
            Some(line) => Layout::from_header(&table, dimension, line)?,
            None => Layout::from_width(&table, dimension)?,
        };
        let mut stations = vec![];
        for (row, &line) in table.lines.iter().enumerate() {
            let label = |index: Option<usize>| {
                Some(unescape(table.text(row, index?)).into_owned())
                    .filter(|label| !label.is_empty())
            };
            let number =
                |column: Option<Found>| column.map(|column| table.number(row, column)).transpose();
            let height = match (number(layout.depth)?, layout.z) {
                (None, Some(z)) => Height::Z(table.number(row, z)?),
                (depth, _) => Height::Depth(depth.unwrap_or(0.0)),
            };
            let place = [
                table.number(row, layout.east)?,
                number(layout.north)?.unwrap_or(0.0),
            ];
            stations.push(Station {
                name: label(layout.name),
                network: label(layout.network),
                place,
                height,
                line,
            });
        }
        if let [_, _, .., last] = &stations[..]
            && last
                .name
                .as_ref()
                .is_some_and(|name| ["total", "sum"].contains(&name.to_lowercase().as_str()))
        {
            return Err(Reason::invalid(
                "the last row is a total",
                "remove it, or rename the receiver",
            )
            .on_line(last.line));
        }
        let elevation = layout
            .z
            .filter(|_| layout.depth.is_some() && layout.network.is_some());
        let numbers = [
            Some(layout.east),
            layout.north,
            layout.depth.or(layout.z),
            elevation,
        ];
        let used: Vec<usize> = (numbers.iter().flatten().map(|column| column.index))
            .chain(layout.name)
            .chain(layout.network)
            .collect();
        let columns = table.unused_columns(&used).map(|warning| {
            format!("{warning}; the headings known are name, network, x, y, z, latitude, longitude and depth, and depth goes before z")
        });
        let rows = table
            .unused_rows(text)
            .map(|warning| format!("{warning}; a name that starts with #, ! or % needs quotes"));
        Ok(Self {
            stations,
            coordinates: layout.coordinates,
            warnings: columns.into_iter().chain(rows).collect(),
            has_unused_elevations: elevation.is_some_and(|column| table.holds_data(column.index)),
        })
    }
}

/// Puts names such as `#1` in quotes. Where other rows start with a number, these are rather rows commented out.
fn with_numbered_names(text: &str) -> Option<String> {
    fn first_field(line: &str) -> (&str, &str) {
        let line = line.trim_start();
        line.split_at(line.find([' ', '\t', ',', ';']).unwrap_or(line.len()))
    }
    let is_numbered = |line: &str| {
        let (name, rest) = first_field(line);
        let numbers = rest
            .split([' ', '\t', ',', ';'])
            .filter_map(number_with_comma);
        name.strip_prefix('#')
            .is_some_and(|digits| digits.parse::<u64>().is_ok())
            && numbers.count() >= 2
    };
    let starts_with_number = |line: &str| {
        let (name, rest) = first_field(line);
        number_with_comma(name).is_some() && !rest.trim().is_empty()
    };
    if !text.lines().any(is_numbered) || lines(text).any(|line| starts_with_number(line.text)) {
        return None;
    }
    let quoted = |line: &str| match first_field(line) {
        (name, rest) if is_numbered(line) => format!("\"{name}\"{rest}\n"),
        _ => format!("{line}\n"),
    };
    Some(text.lines().map(quoted).collect())
}

impl Layout {
    fn from_header(table: &Table, dimension: usize, line: usize) -> Result<Self> {
        let index =
            |column| Ok::<_, super::ReadError>(table.find(column)?.map(|found| found.index));
        let is_geographic = table.find(&X)?.is_none() && table.find(&LATITUDE)?.is_some();
        let [east, north] = if is_geographic {
            [&LONGITUDE, &LATITUDE]
        } else {
            [&X, &Y]
        };
        let mut layout = Self {
            name: index(&NAME)?,
            network: index(&NETWORK)?,
            east: table.require(east, 0)?,
            north: None,
            z: table.find(&Z)?,
            depth: table.find(&DEPTH)?,
            coordinates: if is_geographic {
                Coordinates::Degrees
            } else {
                Coordinates::Meters
            },
        };
        match table.find(&PLAIN_Z)? {
            None if layout.depth.is_none() => layout.depth = table.find(&BURIAL)?,
            // SPECFEM2D's STATIONS has z before an elevation and a burial that it does not use.
            Some(z)
                if dimension == 2
                    && table.width == 6
                    && z.index == 3
                    && layout.network == Some(1) =>
            {
                layout.depth = None;
            }
            _ => {}
        }
        // Under a heading that is not known, a first column of text still holds the names.
        layout.name = layout
            .name
            .or((!table.is_numeric(0) && layout.network != Some(0)).then_some(0));
        if dimension == 3 {
            layout.north = Some(table.require(north, 1)?);
            return Ok(layout);
        }
        let has_vertical = layout.z.or(layout.depth).is_some();
        match table.find(north)? {
            // A 2D model drawn in the xy plane calls its vertical y.
            Some(y) if !is_geographic && !has_vertical => layout.z = Some(y),
            Some(y)
                if is_geographic
                    || (0..table.lines.len())
                        .any(|row| !matches!(table.number(row, y), Ok(0.0))) =>
            {
                let cause = format!("there is a column {}, and the model is 2D", y.name);
                return Err(Reason::invalid(cause, "give the columns x and z").on_line(line));
            }
            _ if !has_vertical => layout.z = Some(table.require(&Z, 1)?),
            _ => {}
        }
        Ok(layout)
    }

    fn from_width(table: &Table, dimension: usize) -> Result<Self> {
        let plain = |first: usize, count: usize| Self {
            name: first.checked_sub(1),
            network: None,
            east: X.at(first),
            north: (dimension == 3).then(|| Y.at(first + 1)),
            z: (count == dimension).then(|| Z.at(first + count - 1)),
            depth: None,
            coordinates: Coordinates::Meters,
        };
        let specfem = Self {
            name: Some(0),
            network: Some(1),
            ..plain(2, 2)
        };
        let is_named = !table.is_numeric(0);
        Ok(match (dimension, table.width - usize::from(is_named)) {
            (3, _) if table.width == 6 => Self {
                north: Some(LATITUDE.at(2)),
                east: LONGITUDE.at(3),
                z: Some(Z.at(4)),
                depth: Some(DEPTH.at(5)),
                coordinates: Coordinates::Unstated,
                ..specfem
            },
            (_, _) if table.width == 6 => specfem,
            (3, count @ 2..=3) | (_, count @ 2) => plain(usize::from(is_named), count),
            (3, 4) if !is_named => plain(1, 3),
            _ => {
                let cause = format!(
                    "{} columns with no header do not place receivers in {dimension}D",
                    table.width
                );
                let remedy = "add a header such as name,x,y,z (name,x,z in 2D), or give the six columns of STATIONS";
                return Err(Reason::invalid(cause, remedy).on_line(table.lines[0]));
            }
        })
    }
}
