//! `[[receiver]]`: points and lines at which seismograms are recorded.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::tags::TagName;
use crate::units::{Length, Quantity};
use crate::{Context, InputError, Point};

/// Well above the largest surveys that one run records.
pub(crate) const MOST_RECEIVERS: usize = 1_000_000;

/// One receiver, or a line of them.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ReceiverTable {
    /// Its name in the outputs. A line adds 001, 002, ... to it.
    name: Option<String>,
    /// x and z, or x, y and z.
    position: Option<Vec<Quantity<Length>>>,
    /// The first receiver of a line.
    from: Option<Vec<Quantity<Length>>>,
    /// The last receiver of a line.
    to: Option<Vec<Quantity<Length>>>,
    /// The number of receivers on a line.
    count: Option<usize>,
    /// The side to record, for a point on an interface. By default a solid is taken before a fluid.
    pub region: Option<TagName>,
    /// Moves it up or down onto the top of the mesh.
    #[serde(default)]
    pub on_surface: bool,
}

impl ReceiverTable {
    /// Names and positions. `number` counts the tables from 1, for the default name.
    pub fn load(
        &self,
        number: usize,
        context: &Context<'_>,
    ) -> Result<Vec<(String, Point)>, InputError> {
        let remedy = "give either position, or from, to and count";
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
                line(
                    &name(if number == 1 {
                        "R".into()
                    } else {
                        format!("R{number}_")
                    }),
                    from,
                    to,
                    count,
                    context,
                )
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
