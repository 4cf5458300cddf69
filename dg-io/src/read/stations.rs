//! Lists of receivers: SPECFEM's STATIONS, and tables.

use super::dialect::unescape;
use super::table::{Column, DEGREES, Found, LENGTH, Table};
use super::{Fault, Result, decode};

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
    ],
    units: LENGTH,
};
pub(super) const DEPTH: Column = Column {
    names: &["depth", "burial", "burialdepth"],
    units: LENGTH,
};
pub(super) const LATITUDE: Column = Column {
    names: &["latitude", "lat"],
    units: DEGREES,
};
pub(super) const LONGITUDE: Column = Column {
    names: &["longitude", "lon", "long", "lng"],
    units: DEGREES,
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
    ],
    units: &[],
};
const NETWORK: Column = Column {
    names: &["network", "networkcode", "net"],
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
        let table = Table::parse(
            &text,
            &[&NAME, &NETWORK, &X, &Y, &Z, &DEPTH, &LATITUDE, &LONGITUDE],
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
            return Err(Fault::invalid(
                "the last row is a total",
                "remove it, or rename the receiver",
            )
            .on_line(last.line));
        }
        Ok(Self {
            stations,
            coordinates: layout.coordinates,
        })
    }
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
                return Err(Fault::invalid(cause, "give the columns x and z").on_line(line));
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
                return Err(Fault::invalid(cause, remedy).on_line(table.lines[0]));
            }
        })
    }
}
