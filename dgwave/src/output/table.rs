//! The `[output]` table.

use dg_io::write::{names, segy};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Fibre;
use super::component::Observable;
use super::snapshot_table::{SnapshotSettings, SnapshotTable};
use crate::error::excerpt;
use crate::problem::{PlacedSource, Receiver};
use crate::spatial::embed;
use crate::units::{Quantity, Time, rounded, show};
use crate::{Context, InputError, Point};

const MOST_ROWS: f64 = 1e8;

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
    pub interval: f64,
    /// Samples in a seismogram, at 0, `interval`, ... up to the duration.
    pub rows: u64,
    pub quantities: Vec<Observable>,
    pub formats: Vec<Format>,
    pub energy: bool,
    pub snapshots: Option<SnapshotSettings>,
    /// Wall-clock seconds between checkpoints.
    pub checkpoint_every: Option<f64>,
}

/// How many whole steps fit in a span, forgiving round-off.
pub(super) fn whole_steps(span: f64, step: f64) -> f64 {
    (span / step * (1.0 + 1e-12) + 1e-9).floor()
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `value`.
fn round_down(value: f64) -> f64 {
    let exponent = (value.log10() + 1e-9).floor();
    let round = |digit: u8| format!("{digit}e{exponent}").parse().unwrap_or(value);
    [5, 2]
        .map(round)
        .into_iter()
        .find(|&round| round <= value * (1.0 + 1e-9))
        .unwrap_or(round(1))
}

/// A list of choices, or its default: not empty, and without repeats.
pub(super) fn choices<T>(
    given: &Option<Vec<T>>,
    default: T,
    context: &Context,
) -> Result<Vec<T>, InputError>
where
    T: Clone + PartialEq + Serialize,
{
    let mut list = Vec::new();
    for choice in given.clone().unwrap_or(vec![default]) {
        if !list.contains(&choice) {
            list.push(choice);
        }
    }
    if list.is_empty() {
        return Err(context
            .error("this list is empty")
            .with_remedy("name at least one, or leave the key out"));
    }
    context.fill(&list);
    Ok(list)
}

impl OutputTable {
    pub fn resolve<const D: usize>(
        &self,
        context: &Context,
        free_surface: bool,
        sources: &[PlacedSource<D>],
        receivers: &[Receiver<D>],
        fibres: &[Fibre],
    ) -> Result<OutputSettings, InputError> {
        let channels = fibres
            .iter()
            .flat_map(|fibre| &fibre.channels)
            .map(|channel| channel.name.as_str());
        let stations: Vec<_> = receivers
            .iter()
            .map(|receiver| receiver.name.as_str())
            .chain(channels)
            .collect();
        if stations.is_empty() && self.snapshots.is_none() && self.energy != Some(true) {
            context.warn("this case records nothing: add a [[receiver]], a [[fibre]], snapshots or the energy");
        }
        let source = sources.first().map(|source| embed(source.position));
        let (interval, rows) = self.sampling(&context.at("interval"))?;
        let formats = choices(&self.formats, Format::Csv, &context.at("formats"))?;
        if formats.contains(&Format::Segy) {
            check_segy(context, interval, rows)?;
        }
        if [Format::Segy, Format::Sac, Format::SacZne]
            .iter()
            .any(|format| formats.contains(format))
        {
            warn_of_cut_names(&context.at("formats"), &stations);
        }
        context.at("energy").fill(false);
        let every = context.at("checkpoint").at("every");
        let quantities = choices(
            &self.quantities,
            Observable::Velocity,
            &context.at("quantities"),
        )?;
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
            interval,
            rows,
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

    fn sampling(&self, context: &Context) -> Result<(f64, u64), InputError> {
        let (duration, highest) = (context.duration(), context.band().highest);
        // Ten samples in the shortest period make smooth plots.
        let suitable = round_down((0.1 / highest).min(duration / 100.0));
        let interval = self
            .interval
            .map_or(Ok(suitable), |given| context.positive(given))?;
        context.fill(interval);
        let rows = whole_steps(duration, interval) + 1.0;
        if rows > MOST_ROWS {
            let message = format!(
                "a sample every {} makes {} rows, and the most is 100 million",
                show(interval, "s"),
                rounded(rows)
            );
            return Err(context
                .error(message)
                .with_remedy("lengthen the interval, or shorten the duration"));
        }
        if rows < 2.0 {
            let message = format!(
                "{} is longer than the duration, {}",
                show(interval, "s"),
                show(duration, "s")
            );
            return Err(context.error(message).with_remedy(format!(
                "give a shorter interval, such as {}",
                rounded(suitable)
            )));
        }
        if interval * highest > 0.5 {
            context.warn(format!(
                "samples {} apart alias the sources' band, which reaches {}; {} would do",
                show(interval, "s"),
                show(highest, "Hz"),
                show(round_down(0.5 / highest), "s"),
            ));
        }
        Ok((interval, rows as u64))
    }
}

fn check_segy(context: &Context, interval: f64, rows: u64) -> Result<(), InputError> {
    let (min, max) = context.bounds();
    match segy::Layout::new(interval, rows, largest_magnitude(min, max)) {
        Ok(_) => Ok(()),
        Err(limit) => Err(context
            .at("formats")
            .error(limit)
            .with_remedy("use \"sac\" or \"npy\", which can hold these seismograms")),
    }
}

pub(super) fn largest_magnitude(min: Point, max: Point) -> f64 {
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
