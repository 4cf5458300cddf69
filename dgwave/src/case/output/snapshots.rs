//! The `snapshots` key of the `[output]` table.

use dg_seismic::Observable;
use dg_seismic::stages::{AXIS_NAMES, Component, Point, excerpt, rounded, show, whole_steps};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::InputError;
use crate::case::context::Context;
use crate::suggest::suggest;
use crate::units::{Length, Quantity, Ratio, Time};

const MOST_SNAPSHOTS: f64 = 10_000.0;

/// The whole field at chosen times.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SnapshotTable {
    /// The times of the snapshots.
    times: Option<Vec<Quantity<Time>>>,
    /// Or the time between them.
    every: Option<Quantity<Time>>,
    /// The default is png.
    formats: Option<Vec<SnapshotFormat>>,
    /// What pictures show: components of velocity or stress, or "p". The default is "vz".
    fields: Option<Vec<String>>,
    /// The value in SI at the ends of the colour scale. The default suits the field.
    limit: Option<Quantity<Ratio>>,
    /// In 3D, what VTU files hold. Pictures show the slice, unless this is "surface".
    view: Option<ViewName>,
    /// In 3D, the plane of the slice, such as { y = 0 }. The default has the y of the first source.
    slice: Option<SliceTable>,
}

/// A file format for snapshots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SnapshotFormat {
    Png,
    Gif,
    Vtu,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum ViewName {
    Volume,
    Slice,
    Surface,
}

/// One of x, y and z.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct SliceTable {
    x: Option<Quantity<Length>>,
    y: Option<Quantity<Length>>,
    z: Option<Quantity<Length>>,
}

/// A part of the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum View {
    Whole,
    Slice { axis: usize, at: f64 },
    FreeSurface,
}

impl View {
    /// What pictures show unless told otherwise.
    pub fn through(source: Option<Point>, (min, max): (Point, Point), dimension: usize) -> Self {
        match dimension {
            2 => Self::Whole,
            _ => Self::Slice {
                axis: 1,
                at: source.map_or(min[1].midpoint(max[1]), |source| source[1]),
            },
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct SnapshotSettings {
    /// Rising, and not empty.
    pub times: Vec<f64>,
    pub formats: Vec<SnapshotFormat>,
    pub fields: Vec<Component>,
    pub limit: Option<f64>,
    pub picture_view: View,
    pub grid_view: View,
}

impl SnapshotTable {
    pub fn resolve(
        &self,
        context: &Context,
        free_surface: bool,
        source: Option<Point>,
    ) -> Result<SnapshotSettings, InputError> {
        let (picture_view, grid_view) = self.views(context, source)?;
        if picture_view == View::FreeSurface && !free_surface {
            return Err(context
                .at("view")
                .error("the model has no free surface")
                .with_remedy("make one in [boundary], or use the view \"slice\""));
        }
        Ok(SnapshotSettings {
            times: self.times(context)?,
            formats: context
                .at("formats")
                .choices(&self.formats, SnapshotFormat::Png)?,
            fields: self.fields(&context.at("fields"))?,
            limit: self
                .limit
                .map(|limit| context.at("limit").positive(limit))
                .transpose()?,
            picture_view,
            grid_view,
        })
    }

    fn times(&self, context: &Context) -> Result<Vec<f64>, InputError> {
        let duration = context.duration();
        let check_count = |count: f64, context: &Context| {
            let error = || context.error(format!("this makes {} snapshots", rounded(count)));
            let remedy = format!(
                "ask for 1 to {MOST_SNAPSHOTS} within the duration, {}",
                show(duration, "s")
            );
            if (1.0..=MOST_SNAPSHOTS).contains(&count) {
                Ok(())
            } else {
                Err(error().with_remedy(remedy))
            }
        };
        let mut times: Vec<f64> = match (&self.times, self.every) {
            (Some(times), None) => {
                let context = context.at("times");
                check_count(times.len() as f64, &context)?;
                let outside =
                    |time: &Quantity<Time>| !(0.0..=duration * (1.0 + 1e-12)).contains(&time.si());
                if let Some(i) = times.iter().position(outside) {
                    let error = context
                        .at(i)
                        .error(format!("{} is outside the run", show(times[i].si(), "s")));
                    return Err(error.with_remedy(format!(
                        "give times from 0 to the duration, {}",
                        show(duration, "s")
                    )));
                }
                times.iter().map(|time| time.si()).collect()
            }
            (None, Some(every)) => {
                let context = context.at("every");
                let every = context.positive(every)?;
                let count = whole_steps(duration, every);
                check_count(count, &context)?;
                // Rounding makes the third of every 0.1 s fall at 0.3 s, as if it had been typed.
                let typed = |time: f64| format!("{time:.13e}").parse().unwrap_or(time);
                (1..=count as u32)
                    .map(|i| typed(f64::from(i) * every))
                    .collect()
            }
            _ => {
                return Err(context
                    .error("snapshots need either `times` or `every`")
                    .with_remedy("give one of them, and not both"));
            }
        };
        times.iter_mut().for_each(|time| *time = time.min(duration));
        times.sort_by(f64::total_cmp);
        times.dedup();
        Ok(times)
    }

    fn fields(&self, context: &Context) -> Result<Vec<Component>, InputError> {
        let quantities = [
            Observable::Velocity,
            Observable::Pressure,
            Observable::Stress,
        ];
        let known: Vec<_> = quantities
            .iter()
            .flat_map(|quantity| quantity.components(context.dimension()))
            .collect();
        let names: Vec<_> = known.iter().map(|component| component.name()).collect();
        let given = self
            .fields
            .as_ref()
            .map(|fields| fields.iter().map(|name| name.to_lowercase()).collect());
        let find = |name: &String| {
            let error = || {
                context
                    .error(format!("pictures cannot show `{}`", excerpt(name)))
                    .with_remedy(suggest(name, &names))
            };
            names
                .iter()
                .position(|known| known == name)
                .map(|i| known[i])
                .ok_or_else(error)
        };
        context
            .choices(&given, "vz".to_owned())?
            .iter()
            .map(find)
            .collect()
    }

    /// What pictures show, and what VTU files hold.
    fn views(&self, context: &Context, source: Option<Point>) -> Result<(View, View), InputError> {
        if context.dimension() == 2 {
            let key = if self.slice.is_some() {
                "slice"
            } else {
                "view"
            };
            if self.slice.is_some() || self.view.is_some() {
                return Err(context
                    .at(key)
                    .error("snapshots of a 2D model show all of it")
                    .with_remedy(format!("remove `{key}`")));
            }
            return Ok((View::Whole, View::Whole));
        }
        context.at("view").fill(ViewName::Volume);
        if self.view == Some(ViewName::Surface) {
            return match self.slice {
                None => Ok((View::FreeSurface, View::FreeSurface)),
                Some(_) => Err(context
                    .at("slice")
                    .error("the view \"surface\" has no slice")
                    .with_remedy("remove one of the two")),
            };
        }
        let slice = match &self.slice {
            Some(table) => table.resolve(&context.at("slice"))?,
            None => View::through(source, context.bounds(), 3),
        };
        if let View::Slice { axis, at } = slice {
            context.at("slice").at(AXIS_NAMES[axis]).fill(at);
        }
        Ok((
            slice,
            if self.view == Some(ViewName::Slice) {
                slice
            } else {
                View::Whole
            },
        ))
    }
}

impl SliceTable {
    fn resolve(&self, context: &Context) -> Result<View, InputError> {
        let (axis, at) = match (self.x, self.y, self.z) {
            (Some(x), None, None) => (0, x.si()),
            (None, Some(y), None) => (1, y.si()),
            (None, None, Some(z)) => (2, z.si()),
            _ => {
                return Err(context
                    .error("a slice needs exactly one of x, y and z")
                    .with_remedy("write, say, slice = { y = 0 }"));
            }
        };
        let (min, max) = context.bounds();
        if !(min[axis]..=max[axis]).contains(&at) {
            let remedy = format!(
                "give a value from {} to {}",
                rounded(min[axis]),
                rounded(max[axis])
            );
            return Err(context
                .at(AXIS_NAMES[axis])
                .error("this plane misses the model")
                .with_remedy(remedy));
        }
        Ok(View::Slice { axis, at })
    }
}
