//! Sources from other programs' files, and what they share: their frame, their depths and their time zero.

mod brune;
pub(crate) mod specfem;
pub(crate) mod srf;
#[cfg(test)]
mod tests;

use dg_seismic::stages::{SourcePoint, rounded, show};
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Event, LoadedSource};
use crate::InputError;
use crate::case::context::Context;
use crate::units::{Quantity, Time};

/// The level from which a file's depths are measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Datum {
    /// The top of the mesh above each point.
    #[default]
    Surface,
    /// z = 0.
    Zero,
}

impl Datum {
    /// Marks points whose z is minus their depth, as those of one event.
    fn apply(self, mut points: Vec<SourcePoint>, event: Event) -> LoadedSource {
        for point in &mut points {
            point.z_from_top = self == Self::Surface;
        }
        LoadedSource {
            points,
            event: Some(event),
        }
    }
}

fn require_3d(context: &Context<'_>) -> Result<(), InputError> {
    if context.dimension() == 3 {
        return Ok(());
    }
    let error = context
        .at("type")
        .error("this kind of file holds sources in 3D, and the model is 2D");
    Err(error.with_remedy(
        "use a 3D model, or type = \"moment\" or \"force\" with a strength for each metre along y",
    ))
}

/// The time in the run of the file's time zero. By default it is the least that lets every source start from rest.
///
/// `onset` is the earliest time, by the file's clock, at which any source stirs.
fn delay(given: Option<Quantity<Time>>, onset: f64, context: &Context<'_>) -> f64 {
    let context = context.at("delay");
    let delay = given.map_or((-onset).max(0.0), Quantity::si);
    context.fill(delay);
    context.note(format_args!(
        "the file's time zero is at t = {}",
        show(delay, "s")
    ));
    if delay + onset >= context.duration() {
        context.warn(format_args!(
            "the source starts at {}, after the run ends; lengthen the run, or give a negative delay",
            show(delay + onset, "s")
        ));
    } else if delay + onset < -0.25 * onset.abs() {
        context.warn(format_args!(
            "the source has already begun at t = 0, so a part of it is lost; a delay of {} avoids that",
            show(-onset, "s")
        ));
    }
    delay
}

/// A scalar moment with its magnitude.
fn show_moment(moment: f64) -> String {
    format!(
        "a moment of {} N m (Mw {:.2})",
        rounded(moment),
        magnitude(moment)
    )
}

fn magnitude(moment: f64) -> f64 {
    (moment.log10() - 9.1) / 1.5
}
