//! `[geography]`, and whether a file's places are degrees or metres.

use dg_io::read::Coordinates;
use dg_seismic::stages::{excerpt, show_point};
use schemars::JsonSchema;
use serde::Deserialize;

use super::context::Context;
use crate::InputError;
use crate::projection::Projection;
use crate::units::{Angle, Quantity};

/// Where the model is on Earth, for files that give latitude and longitude.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct GeographyTable {
    /// The place at x = 0 and y = 0.
    origin: Option<Origin>,
    /// Instead of an origin: x and y are UTM coordinates in this zone, such as "10 north" or "59 south".
    utm_zone: Option<String>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Origin {
    latitude: Quantity<Angle>,
    longitude: Quantity<Angle>,
}

impl GeographyTable {
    pub fn resolve(&self, context: &Context<'_>) -> Result<Projection, InputError> {
        match (&self.origin, &self.utm_zone) {
            (Some(origin), None) => match [origin.longitude.si(), origin.latitude.si()] {
                place if is_on_earth(place) => Ok(Projection::about(place)),
                [longitude, latitude] => Err(context
                    .at("origin")
                    .error(format!("latitude {latitude} and longitude {longitude} are no place on Earth"))
                    .with_remedy("give degrees north, from -90 to 90, and degrees east")),
            },
            (None, Some(zone)) => utm(zone).ok_or_else(|| {
                context
                    .at("utm_zone")
                    .error(format!("`{}` is not a UTM zone", excerpt(zone)))
                    .with_remedy("give its number, from 1 to 60, and its hemisphere, as in \"10 north\" or \"59 south\"")
            }),
            _ => Err(context
                .error("exactly one of origin and utm_zone is needed")
                .with_remedy("give origin = { latitude = 34.0, longitude = -118.3 }, or utm_zone = \"11 north\"")),
        }
    }
}

/// A lone S is refused, since it also names a band of the northern hemisphere.
fn utm(zone: &str) -> Option<Projection> {
    let zone = zone.trim().to_lowercase();
    let (number, hemisphere) = zone.split_at(zone.find(|c: char| !c.is_ascii_digit())?);
    let number = number
        .parse()
        .ok()
        .filter(|number| (1..=60).contains(number))?;
    match hemisphere.trim() {
        "n" | "north" => Some(Projection::utm(number, false)),
        "south" => Some(Projection::utm(number, true)),
        _ => None,
    }
}

fn is_on_earth([longitude, latitude]: [f64; 2]) -> bool {
    latitude.abs() <= 90.0 && longitude.abs() <= 360.0
}

/// What a file's horizontal coordinates are.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum CoordinateKind {
    /// Longitude and latitude, placed by `[geography]`.
    Degrees,
    /// The model's own x and y.
    #[serde(rename = "metres", alias = "meters")]
    Meters,
}

/// Takes a file's places to the model's x and y.
#[derive(Clone, Copy)]
pub(crate) struct Frame(pub Option<Projection>);

impl Frame {
    /// Decides from the case's `coordinates` key, else from the file. `context` is that of the table with the key.
    pub fn choose(
        given: Option<CoordinateKind>,
        stated: Coordinates,
        places: impl Iterator<Item = [f64; 2]> + Clone,
        context: &Context<'_>,
    ) -> Result<Self, InputError> {
        let geography = context.geography();
        let could_be_degrees = places.clone().flatten().all(|x| x.abs() <= 360.0);
        let (min, max) = context.bounds();
        // Metres this small would crowd every point into a corner of a large model.
        let is_large = (max[0] - min[0]).max(max[1] - min[1]) > 2000.0;
        let is_degrees = match given {
            Some(kind) => kind == CoordinateKind::Degrees,
            None if stated == Coordinates::Meters
                || !could_be_degrees
                || context.dimension() == 2 =>
            {
                false
            }
            None if geography.is_some() => true,
            None if places.clone().all(|place| place == [0.0; 2]) => false,
            None => stated == Coordinates::Degrees || is_large,
        };
        if !is_degrees {
            return Ok(Self(None));
        }
        let context = context.first_given(&["file"]);
        if geography.is_none() {
            let first = places.clone().next().unwrap_or_default();
            let message = format!(
                "places such as {} look like longitude and latitude, and the case has no [geography]",
                show_point(&first)
            );
            return Err(context.error(message).with_remedy(
                "add [geography] with origin = { latitude = ..., longitude = ... }; or, if they are x and y, add coordinates = \"metres\"",
            ));
        }
        match places.into_iter().find(|&place| !is_on_earth(place)) {
            Some([longitude, latitude]) => Err(context
                .error(format!("latitude {latitude} and longitude {longitude} are no place on Earth"))
                .with_remedy("check that the two are not swapped; or, if they are y and x, add coordinates = \"metres\"")),
            None => Ok(Self(geography)),
        }
    }

    pub fn place(self, place: [f64; 2]) -> [f64; 2] {
        self.0.map_or(place, |projection| projection.forward(place))
    }

    /// The bearing of the file's north at a place, in degrees clockwise from the y axis.
    pub fn north(self, place: [f64; 2]) -> f64 {
        self.0.map_or(0.0, |projection| projection.north(place))
    }
}
