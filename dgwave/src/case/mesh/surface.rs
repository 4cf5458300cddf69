//! A box's topography and interfaces: heights, or files of them.

use std::fmt;
use std::path::{Path, PathBuf};

use dg_io::read::{self, Coordinates, Raster};
use dg_mesh::{MeshError, Surface};
use dg_seismic::stages::{Horizon, percent, show_point};
use schemars::JsonSchema;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::InputError;
use crate::case::context::Context;
use crate::case::geography::{CoordinateKind, Frame};
use crate::units::{Length, Quantity, UnitOf};

/// A z, or a file: an ESRI ASCII grid, rows of x y z, or rows of x z.
#[derive(Debug, JsonSchema)]
#[schemars(untagged)]
pub(crate) enum SurfaceEntry {
    Level(Quantity<Length>),
    Path(PathBuf),
    Table(SurfaceFile),
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SurfaceFile {
    file: PathBuf,
    /// The unit of its heights, and of its x and y unless they are degrees; "m" by default.
    unit: Option<UnitOf<Length>>,
    /// What its horizontal coordinates are; by default this is told from their size.
    coordinates: Option<CoordinateKind>,
}

impl<'de> Deserialize<'de> for SurfaceEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = SurfaceEntry;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a z, a file's path, or a table such as { file = \"dem.asc\" }")
            }

            fn visit_i64<E: de::Error>(self, z: i64) -> Result<SurfaceEntry, E> {
                self.visit_f64(z as f64)
            }

            fn visit_f64<E: de::Error>(self, z: f64) -> Result<SurfaceEntry, E> {
                Quantity::deserialize(z.into_deserializer()).map(SurfaceEntry::Level)
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<SurfaceEntry, E> {
                let extension = Path::new(text)
                    .extension()
                    .and_then(|extension| extension.to_str());
                let is_path = !text
                    .trim_start()
                    .starts_with(|c: char| c.is_ascii_digit() || "+-−".contains(c))
                    || extension
                        .is_some_and(|extension| extension.chars().all(char::is_alphabetic));
                match Quantity::deserialize(text.into_deserializer()) {
                    Err(_) if is_path => Ok(SurfaceEntry::Path(text.into())),
                    level => level.map(SurfaceEntry::Level),
                }
            }

            fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<SurfaceEntry, A::Error> {
                SurfaceFile::deserialize(MapAccessDeserializer::new(table)).map(SurfaceEntry::Table)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

/// A surface, and whether its data reach a place.
type Covering = (Surface, Box<dyn Fn([f64; 2]) -> bool>);

impl SurfaceEntry {
    /// `context` must know the box's horizontal bounds.
    pub fn load(&self, context: &Context<'_>) -> Result<Horizon, InputError> {
        let (surface, covers) = match self {
            Self::Level(z) => return Ok(Horizon::flat(z.si())),
            Self::Path(file) => SurfaceFile {
                file: file.clone(),
                ..SurfaceFile::default()
            }
            .load(context, context),
            Self::Table(table) => table.load(context, &context.at("file")),
        }?;
        let places = Horizon::places(context.dimension(), context.bounds());
        let beyond =
            places.clone().filter(|&place| !covers(place)).count() as f64 / places.count() as f64;
        if beyond == 1.0 {
            let span = surface.extent().map_or(String::new(), |(from, to)| {
                let axes = if from[1].is_finite() { 2 } else { 1 };
                format!(
                    ", which spans {} to {}",
                    show_point(&from[..axes]),
                    show_point(&to[..axes])
                )
            });
            return Err(context.error(format!("no part of the box lies under this surface{span}")).with_remedy(
                "give min and max in the file's coordinates, and check its unit and [geography]; a 2D box is the section y = 0",
            ));
        } else if beyond > 0.0 {
            let text = format!(
                "{} of the box lies beyond the file's data, where the heights at its edge continue",
                percent(beyond)
            );
            if beyond > 0.1 {
                context.warn(text)
            } else {
                context.note(text)
            }
        }
        Horizon::new(
            surface,
            context.dimension(),
            context.bounds(),
            context.log(),
        )
    }
}

impl SurfaceFile {
    fn load(&self, context: &Context<'_>, file: &Context<'_>) -> Result<Covering, InputError> {
        let unit = self.unit.map_or(1.0, UnitOf::si);
        let given = self.coordinates.or(self
            .unit
            .filter(|_| context.geography().is_none())
            .map(|_| CoordinateKind::Meters));
        let frame = |stated, places: &[[f64; 2]]| {
            Frame::choose(given, stated, places.iter().copied(), context).map_err(|error| {
                let remedy = format!(
                    "{}, as in {{ file = \"...\", coordinates = \"metres\" }}",
                    error.remedy().unwrap_or_default()
                );
                error.with_remedy(remedy)
            })
        };
        let covering = match file.read(&self.file, read::Surface::parse)?.0 {
            read::Surface::Line(mut points) => {
                if context.dimension() == 3 {
                    file.warn(
                        "it has two columns, which are taken as x and z, the same at every y",
                    );
                }
                points
                    .as_flattened_mut()
                    .iter_mut()
                    .for_each(|x| *x *= unit);
                Surface::profile(&points).map(within_extent)
            }
            read::Surface::Points(points, stated) => {
                let frame = frame(
                    stated,
                    &points.iter().map(|&[x, y, _]| [x, y]).collect::<Vec<_>>(),
                )?;
                let placed = points.iter().map(|&[x, y, z]| {
                    let [x, y] = frame.0.map_or([unit * x, unit * y], |projection| {
                        projection.forward([x, y])
                    });
                    [x, y, unit * z]
                });
                Surface::scattered(&placed.collect::<Vec<_>>()).map(within_extent)
            }
            read::Surface::Raster(raster) => {
                let far = [0, 1]
                    .map(|i| raster.origin[i] + raster.spacing[i] * (raster.shape[i] - 1) as f64);
                // No elevation model has cells of several degrees.
                let stated = if raster.spacing[0] > 1.0 {
                    Coordinates::Meters
                } else {
                    Coordinates::Unstated
                };
                let holes = raster.heights.iter().filter(|z| z.is_nan()).count();
                if holes > 0 {
                    file.warn(format_args!("{holes} of its {} cells have no data, and are filled from those around them", raster.heights.len()));
                }
                let frame = frame(stated, &[raster.origin, far])?;
                gridded(raster, unit, frame)
            }
            _ => return Err(file.error("this kind of surface cannot shape a box")),
        };
        covering.map_err(|error| file.error(error).with_remedy("correct the file"))
    }
}

fn within_extent(surface: Surface) -> Covering {
    let (min, max) = surface.extent().unwrap_or_default();
    let slack = 1e-6 * (max[0] - min[0]);
    (
        surface,
        Box::new(move |place| {
            (0..2).all(|i| (min[i] - slack..=max[i] + slack).contains(&place[i]))
        }),
    )
}

fn gridded(raster: Raster, unit: f64, frame: Frame) -> Result<Covering, MeshError> {
    let Raster {
        origin,
        spacing,
        shape,
        mut heights,
        ..
    } = raster;
    heights.iter_mut().for_each(|z| *z *= unit);
    let scale = if frame.0.is_some() { 1.0 } else { unit };
    let [origin, spacing] = [origin, spacing].map(|pair| pair.map(|x| scale * x));
    let grid = Surface::grid(origin, spacing, shape, heights)?;
    let middle = origin[0] + 0.5 * spacing[0] * shape[0] as f64;
    let in_file = move |place: [f64; 2]| match frame.0 {
        None => place,
        Some(projection) => {
            // Files count longitude from -180 or from 0.
            let [longitude, latitude] = projection.inverse(place);
            [
                longitude + 360.0 * ((middle - longitude) / 360.0).round(),
                latitude,
            ]
        }
    };
    let covers = move |place| {
        let place = in_file(place);
        (0..2).all(|i| {
            (-0.501..shape[i] as f64 - 0.499).contains(&((place[i] - origin[i]) / spacing[i]))
        })
    };
    let surface = match frame.0 {
        None => grid,
        Some(_) => Surface::from_fn(move |x, y| {
            let [longitude, latitude] = in_file([x, y]);
            grid.height(longitude, latitude)
        }),
    };
    Ok((surface, Box::new(covers)))
}
