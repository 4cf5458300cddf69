//! The `[output]` table.

pub(crate) mod snapshots;

use dg_io::write::{names, segy};
use dg_seismic::Observable;
use dg_seismic::stages::{PlacedShot, Point, Sampling, embed, excerpt};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::context::Context;
use crate::InputError;
use crate::units::{Quantity, Time};
use snapshots::{SnapshotSettings, SnapshotTable};

/// What a run writes.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct OutputTable {
    /// The time between samples of the seismograms. The default suits the sources' band.
    interval: Option<Quantity<Time>>,
    /// What receivers record. The default is velocity.
    quantities: Option<Vec<Observable>>,
    /// Formats of the seismograms. The CSV file is always written.
    formats: Option<Vec<Format>>,
    /// Whether to write the total energy, at the seismograms' times.
    energy: Option<bool>,
    /// The whole field at chosen times.
    snapshots: Option<SnapshotTable>,
    /// Checkpoints, from which `--resume` goes on. Ctrl-C and SIGTERM always write one.
    checkpoint: Option<CheckpointTable>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct CheckpointTable {
    /// The wall-clock time between checkpoints, such as "10 min".
    every: Quantity<Time>,
}

/// A file format for seismograms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    Csv,
    Sac,
    /// SAC files of the vectors along true east, north and up, with SEED's channel names.
    #[serde(rename = "sac-zne")]
    SacZne,
    Segy,
    Npy,
}

/// The `[output]` table, validated and in SI.
#[derive(Clone, Debug)]
pub(crate) struct OutputSettings {
    pub sampling: Sampling,
    pub quantities: Vec<Observable>,
    pub formats: Vec<Format>,
    pub energy: bool,
    pub snapshots: Option<SnapshotSettings>,
    /// Wall-clock seconds between checkpoints.
    pub checkpoint_every: Option<f64>,
}

impl OutputTable {
    pub fn resolve<const D: usize>(
        &self,
        context: &Context,
        free_surface: bool,
        shot: &PlacedShot<D>,
    ) -> Result<OutputSettings, InputError> {
        let channels = shot
            .fibres
            .iter()
            .flat_map(|fibre| &fibre.channels)
            .map(|channel| channel.name.as_str());
        let stations: Vec<_> = shot
            .receivers
            .iter()
            .map(|receiver| receiver.name.as_str())
            .chain(channels)
            .collect();
        if stations.is_empty() && self.snapshots.is_none() && self.energy != Some(true) {
            context.warn("this case records nothing: add a [[receiver]], a [[fibre]], snapshots or the energy");
        }
        let source = shot.sources.first().map(|source| embed(source.position));
        let interval = context.at("interval");
        let sampling = Sampling::new(
            self.interval.map(Quantity::si),
            context.scope(),
            interval.log(),
        )?;
        interval.fill(sampling.interval);
        let formats = context.at("formats").choices(&self.formats, Format::Csv)?;
        if formats.contains(&Format::Segy) {
            check_segy(context, sampling)?;
        }
        if [Format::Segy, Format::Sac, Format::SacZne]
            .iter()
            .any(|format| formats.contains(format))
        {
            warn_of_cut_names(&context.at("formats"), &stations);
        }
        context.at("energy").fill(false);
        let every = context.at("checkpoint").at("every");
        let quantities = context
            .at("quantities")
            .choices(&self.quantities, Observable::Velocity)?;
        let is_vector = |quantity: &Observable| quantity.components(D)[0].axis().is_some();
        if formats.contains(&Format::SacZne) && !quantities.iter().any(is_vector) {
            let error = context
                .at("formats")
                .error("\"sac-zne\" holds only vectors, and the quantities have none");
            return Err(error.with_remedy(
                "use \"sac\", or record velocity, displacement, acceleration or rotation",
            ));
        }
        Ok(OutputSettings {
            sampling,
            quantities,
            formats,
            energy: self.energy.unwrap_or(false),
            snapshots: self
                .snapshots
                .as_ref()
                .map(|table| table.resolve(&context.at("snapshots"), free_surface, source))
                .transpose()?,
            checkpoint_every: self
                .checkpoint
                .as_ref()
                .map(|table| every.positive(table.every))
                .transpose()?,
        })
    }
}

fn check_segy(context: &Context, Sampling { interval, rows }: Sampling) -> Result<(), InputError> {
    let (min, max) = context.bounds();
    match segy::Layout::new(interval, rows, largest_magnitude(min, max)) {
        Ok(_) => Ok(()),
        Err(limit) => Err(context
            .at("formats")
            .error(limit)
            .with_remedy("use \"sac\" or \"npy\", which can hold these seismograms")),
    }
}

pub(crate) fn largest_magnitude(min: Point, max: Point) -> f64 {
    min.iter()
        .chain(&max)
        .fold(0.0, |largest, x| x.abs().max(largest))
}

fn warn_of_cut_names(context: &Context, stations: &[&str]) {
    let codes = names::station_codes(stations);
    let mut changed = stations
        .iter()
        .zip(&codes)
        .filter(|(name, code)| *name != code);
    if let Some((name, code)) = changed.next() {
        let others = match changed.count() {
            0 => String::new(),
            count => format!(", and {count} more change too"),
        };
        context.warn(format!(
            "SAC and SEG-Y headers hold names of 8 ASCII characters, so `{}` is `{code}` there{others}; receivers.csv lists both",
            excerpt(name)
        ));
    }
}
