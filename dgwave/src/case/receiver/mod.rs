//! `[[receiver]]`: points, lines and files of points at which seismograms are recorded.

mod stations;

use std::path::PathBuf;

use dg_seismic::stages::{MOST_RECEIVERS, Point, ReceiverPoint};
use schemars::JsonSchema;
use serde::Deserialize;

use super::context::Context;
use super::geography::CoordinateKind;
use super::tags::TagName;
use crate::InputError;
use crate::units::{Length, Quantity};
use stations::Site;

/// One receiver, a line of them, or a file of them.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ReceiverTable {
    /// Its name in the outputs. A line adds 001, 002, ... to it, and a file's names follow it.
    name: Option<String>,
    /// x and z, or x, y and z.
    position: Option<Vec<Quantity<Length>>>,
    /// The first receiver of a line.
    from: Option<Vec<Quantity<Length>>>,
    /// The last receiver of a line.
    to: Option<Vec<Quantity<Length>>>,
    /// The number of receivers on a line.
    count: Option<usize>,
    /// A STATIONS file, or a table such as name,x,y,z or name,latitude,longitude,depth.
    file: Option<PathBuf>,
    /// What the file's horizontal coordinates are; by default this is told from their size.
    coordinates: Option<CoordinateKind>,
    /// The file's burial or depth is z, as with SPECFEM's USE_SOURCES_RECEIVERS_Z.
    #[serde(default)]
    depth_is_z: bool,
    /// Leaves out the receivers that lie beside the model, with a warning.
    #[serde(default)]
    skip_outside: bool,
    /// The side to record, for a point on an interface. By default a solid is taken before a fluid.
    pub region: Option<TagName>,
    /// Moves it up or down onto the top of the mesh.
    #[serde(default)]
    pub on_surface: bool,
}

impl ReceiverTable {
    /// `number` counts the tables from 1, for the default name.
    pub fn load(&self, number: usize, context: &Context<'_>) -> Result<Vec<Site>, InputError> {
        let stem = if number == 1 {
            "R".into()
        } else {
            format!("R{number}_")
        };
        let has_points = self.position.is_some()
            || self.from.is_some()
            || self.to.is_some()
            || self.count.is_some();
        let mut sites = match &self.file {
            Some(_) if has_points => {
                let error = context
                    .at("file")
                    .error("this cannot be given together with position, from, to or count");
                return Err(error.with_remedy("give the file a [[receiver]] of its own"));
            }
            Some(file) => stations::load(
                file,
                self.coordinates,
                self.depth_is_z,
                self.name.as_deref(),
                &stem,
                context,
            )?,
            None if self.coordinates.is_some() => {
                let error = context
                    .at("coordinates")
                    .error("this applies only to a file");
                return Err(error.with_remedy(
                    "give positions in metres, or put latitudes and longitudes in a file",
                ));
            }
            None if self.depth_is_z => {
                let error = context
                    .at("depth_is_z")
                    .error("this applies only to a file");
                return Err(error.with_remedy("remove it: a position has z already"));
            }
            None => {
                let site = |(name, position)| {
                    (
                        ReceiverPoint {
                            name,
                            position,
                            z_from_top: false,
                        },
                        None,
                    )
                };
                self.points(number, stem, context)?
                    .into_iter()
                    .map(site)
                    .collect()
            }
        };
        if self.skip_outside {
            stations::skip_outside(&mut sites, context)?;
        }
        Ok(sites)
    }

    fn points(
        &self,
        number: usize,
        stem: String,
        context: &Context<'_>,
    ) -> Result<Vec<(String, Point)>, InputError> {
        let remedy = "give either position; or from, to and count; or file";
        let name = |default: String| {
            let name = self.name.clone().unwrap_or(default);
            context.at("name").fill(&name);
            name
        };
        match (&self.position, &self.from, &self.to, self.count) {
            (Some(position), None, None, None) => Ok(vec![(
                name(format!("R{number}")),
                context.at("position").point(position)?,
            )]),
            (None, Some(from), Some(to), Some(count)) => {
                let (from, to) = (context.at("from").point(from)?, context.at("to").point(to)?);
                line(&name(stem), from, to, count, context)
            }
            (Some(_), ..) => Err(context
                .error("position cannot be given together with from, to or count")
                .with_remedy(remedy)),
            (None, None, None, None) => {
                Err(context.error("`position` is missing").with_remedy(remedy))
            }
            (None, from, to, _) => {
                let missing = if from.is_none() {
                    "from"
                } else if to.is_none() {
                    "to"
                } else {
                    "count"
                };
                Err(context
                    .error(format!("`{missing}` is missing"))
                    .with_remedy(remedy))
            }
        }
    }
}

fn line(
    name: &str,
    from: Point,
    to: Point,
    count: usize,
    context: &Context<'_>,
) -> Result<Vec<(String, Point)>, InputError> {
    if !(1..=MOST_RECEIVERS).contains(&count) {
        let error = context
            .at("count")
            .error(format!("a line cannot have {count} receivers"));
        return Err(error.with_remedy(format!("give from 1 to {MOST_RECEIVERS}")));
    }
    let receiver = |i: usize| {
        let along = i as f64 / (count - 1).max(1) as f64;
        (
            format!("{name}{:03}", i + 1),
            std::array::from_fn(|axis| from[axis] + along * (to[axis] - from[axis])),
        )
    };
    Ok((0..count).map(receiver).collect())
}
