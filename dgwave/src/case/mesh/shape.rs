//! `[[mesh.shape]]`.

use std::path::{Path, PathBuf};

use dg_io::read;
use dg_mesh::Shape;
use dg_seismic::stages::{Content, excerpt, project, show_point};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::InputError;
use crate::case::boundary::is_own_key;
use crate::case::context::Context;
use crate::case::tags::TagName;
use crate::units::{Angle, Length, Quantity, UnitOf};

/// An inclusion, a basin or a hole in a 2D box. The box and the topography clip it, and it covers earlier shapes.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ShapeTable {
    #[serde(rename = "type")]
    kind: ShapeKind,
    /// That of a circle or an ellipse.
    centre: Option<Vec<Quantity<Length>>>,
    /// That of a circle.
    radius: Option<Quantity<Length>>,
    /// An ellipse's semi-axes along x and z, before it is turned.
    radii: Option<Vec<Quantity<Length>>>,
    /// Turns an ellipse from +x towards +z.
    angle: Option<Quantity<Angle>>,
    /// A rectangle's least corner.
    min: Option<Vec<Quantity<Length>>>,
    /// A rectangle's greatest corner.
    max: Option<Vec<Quantity<Length>>>,
    /// A polygon's corners, in order around it.
    points: Option<Vec<Vec<Quantity<Length>>>>,
    /// Instead of points: rows of x z.
    file: Option<PathBuf>,
    /// The unit of that file; "m" by default.
    unit: Option<UnitOf<Length>>,
    /// Joins a polygon's points by a closed cubic spline.
    smooth: Option<bool>,
    /// What fills it: a name that a material gives as its region, or the number of a layer.
    region: Option<TagName>,
    /// Leaves it empty. Its wall is free, unless the boundary table gives its name another condition.
    #[serde(default)]
    hole: bool,
    /// The name of a hole's wall; "hole" by default.
    name: Option<String>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum ShapeKind {
    Circle,
    Ellipse,
    Rectangle,
    Polygon,
}

impl ShapeKind {
    /// Its name with an article, and its keys.
    fn keys(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Circle => ("a circle", &["centre", "radius"]),
            Self::Ellipse => ("an ellipse", &["centre", "radii", "angle"]),
            Self::Rectangle => ("a rectangle", &["min", "max"]),
            Self::Polygon => ("a polygon", &["points", "file", "unit", "smooth"]),
        }
    }
}

impl ShapeTable {
    /// `context` must be 2D.
    pub fn shape(&self, context: &Context<'_>) -> Result<Shape, InputError> {
        let (kind, keys) = self.kind.keys();
        let remedy = format!("{kind} takes {}", keys.join(", "));
        if let Some(key) = self.given().find(|key| !keys.contains(key)) {
            return Err(context
                .at(key)
                .error(format!("{kind} has no `{key}`"))
                .with_remedy(remedy));
        }
        let missing = |key: &str| {
            context
                .error(format!("`{key}` is missing"))
                .with_remedy(&remedy)
        };
        let pair = |key: &str, value: &Option<Vec<_>>| -> Result<[f64; 2], InputError> {
            context
                .at(key)
                .point(value.as_ref().ok_or_else(|| missing(key))?)
                .map(project)
        };
        let shape = match self.kind {
            ShapeKind::Circle => {
                let radius = self.radius.ok_or_else(|| missing("radius"))?;
                Shape::circle(
                    pair("centre", &self.centre)?,
                    context.at("radius").positive(radius)?,
                )
            }
            ShapeKind::Ellipse => {
                let [a, b] = pair("radii", &self.radii)?
                    .map(|radius| context.at("radii").log().positive(radius));
                let angle = self.angle.map_or(0.0, Quantity::si).to_radians();
                Shape::ellipse(pair("centre", &self.centre)?, [a?, b?], angle)
            }
            ShapeKind::Rectangle => {
                let (min, max) = (pair("min", &self.min)?, pair("max", &self.max)?);
                if (0..2).any(|axis| max[axis] <= min[axis]) {
                    let message = format!(
                        "{} is not beyond min = {} along both axes",
                        show_point(&max),
                        show_point(&min)
                    );
                    return Err(context
                        .at("max")
                        .error(message)
                        .with_remedy("z points up, and is not a depth"));
                }
                Shape::rectangle(min, max)
            }
            ShapeKind::Polygon if self.smooth == Some(true) => {
                Shape::smooth_polygon(&self.corners(context)?)
            }
            ShapeKind::Polygon => Shape::polygon(&self.corners(context)?),
        };
        shape.map_err(|error| {
            context.error(error).with_remedy(match self.kind {
                ShapeKind::Polygon => "give three or more points, in order around it",
                _ => "check its numbers and their units",
            })
        })
    }

    /// The keys of its outline that the table has.
    fn given(&self) -> impl Iterator<Item = &'static str> {
        let keys = [
            ("centre", self.centre.is_some()),
            ("radius", self.radius.is_some()),
            ("radii", self.radii.is_some()),
            ("angle", self.angle.is_some()),
            ("min", self.min.is_some()),
            ("max", self.max.is_some()),
            ("points", self.points.is_some()),
            ("file", self.file.is_some()),
            ("unit", self.unit.is_some()),
            ("smooth", self.smooth.is_some()),
        ];
        keys.into_iter()
            .filter_map(|(key, given)| given.then_some(key))
    }

    fn corners(&self, context: &Context<'_>) -> Result<Vec<[f64; 2]>, InputError> {
        match (&self.points, &self.file, self.unit) {
            (None, Some(file), unit) => {
                read_corners(file, unit.map_or(1.0, UnitOf::si), &context.at("file"))
            }
            (Some(_), None, Some(_)) => Err(context
                .at("unit")
                .error("this is the unit of a file, and there is none")
                .with_remedy("give points their own units, as in [\"2 mm\", \"5 mm\"]")),
            (Some(points), None, None) => {
                let corner = |(i, point): (usize, &Vec<_>)| {
                    context.at("points").at(i).point(point).map(project)
                };
                points.iter().enumerate().map(corner).collect()
            }
            _ => Err(context
                .error("a polygon needs either `points` or `file`")
                .with_remedy("give one of them")),
        }
    }

    pub fn content(&self, context: &Context<'_>) -> Result<Content, InputError> {
        match (&self.region, self.hole, &self.name) {
            (None, true, name) => {
                let name = name.as_deref().unwrap_or("hole");
                if is_own_key(name) || !is_word(name) {
                    let error = context.at("name").error(format!(
                        "[boundary] could not tell a hole named `{}` from its other keys",
                        excerpt(name)
                    ));
                    return Err(error.with_remedy("give it another name, such as \"tunnel\""));
                }
                Ok(Content::Hole(name.into()))
            }
            (None, false, _) => Err(context
                .error("nothing says what is in this shape")
                .with_remedy("add region = \"a name\", and a [[material]] for it; or hole = true")),
            (Some(_), true, _) => Err(context
                .at("region")
                .error("a hole has no region")
                .with_remedy("keep either region or hole = true")),
            (Some(_), false, Some(_)) => Err(context
                .at("name")
                .error("only a hole takes a name")
                .with_remedy("remove it; `region` names this shape")),
            (Some(TagName::Number(layer)), ..) => Ok(Content::Layer(*layer)),
            (Some(TagName::Name(name)), ..) if is_word(name) => Ok(Content::Region(name.clone())),
            (Some(TagName::Name(name)), ..) => Err(context
                .at("region")
                .error(format!("`{}` is not a name", excerpt(name)))
                .with_remedy("give a word in quotes, or a layer's number without them")),
        }
    }
}

/// Regions and boundaries are also found by their numbers.
fn is_word(name: &str) -> bool {
    !name.trim().is_empty() && name.parse::<u32>().is_err()
}

fn read_corners(
    file: &Path,
    unit: f64,
    context: &Context<'_>,
) -> Result<Vec<[f64; 2]>, InputError> {
    match context.read(file, read::Surface::parse)?.0 {
        read::Surface::Line(points) => {
            Ok(points.iter().map(|point| point.map(|x| unit * x)).collect())
        }
        _ => Err(context
            .error("it does not have two columns")
            .with_remedy("give rows of x z, in order around the polygon")),
    }
}
