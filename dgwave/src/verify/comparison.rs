//! The relative L2 difference of two runs, for each quantity at each receiver.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::InputError;
use crate::resolve::Problem;

/// A trace under this share of the strongest of its quantity is round-off, and is measured against that share.
const QUIET: f64 = 1e-5;

/// The components of one quantity at one receiver, and their place among all the samples.
pub(super) struct Group {
    pub receiver: String,
    pub quantity: &'static str,
    samples: Range<usize>,
}

pub(super) struct Layout(Vec<Group>);

impl Layout {
    pub fn new<const D: usize>(problem: &Problem<D>) -> Result<Self, InputError> {
        let (recording, rows) = (&problem.recording, problem.output.sampling.rows as usize);
        let (mut groups, mut start) = (Vec::new(), 0);
        for columns in recording.columns.chunk_by(|a, b| {
            a.station == b.station && a.component.quantity() == b.component.quantity()
        }) {
            let samples = start..start + rows * columns.len();
            start = samples.end;
            groups.push(Group {
                receiver: recording.stations[columns[0].station].name.clone(),
                quantity: columns[0].component.quantity().0,
                samples,
            });
        }
        if groups.is_empty() {
            let error = InputError::new("the case has no receiver, so there is nothing to verify");
            return Err(error.with_remedy("add a [[receiver]] where the field matters"));
        }
        Ok(Self(groups))
    }
}

/// Each group with its error, in the case's order.
pub(super) struct Comparison<'a>(pub Vec<(&'a Group, f64)>);

impl<'a> Comparison<'a> {
    pub fn new(Layout(groups): &'a Layout, traces: &[f64], reference: &[f64]) -> Self {
        let norm = |group: &Group, value: &dyn Fn(usize) -> f64| {
            group.samples.clone().map(value).fold(0.0, f64::hypot)
        };
        let norms: Vec<f64> = groups
            .iter()
            .map(|group| norm(group, &|i| reference[i]))
            .collect();
        let mut strongest = BTreeMap::new();
        for (group, &norm) in groups.iter().zip(&norms) {
            let most = strongest.entry(group.quantity).or_insert(f64::MIN_POSITIVE);
            *most = norm.max(*most);
        }
        let error = |(group, own): (&'a Group, f64)| {
            let error = norm(group, &|i| traces[i] - reference[i])
                / own.max(QUIET * strongest[group.quantity]);
            // JSON has no infinity, and this turns NaN into a failure too.
            (group, error.min(f64::MAX))
        };
        Self(groups.iter().zip(norms).map(error).collect())
    }

    pub fn worst_error(&self) -> f64 {
        self.0.iter().map(|entry| entry.1).fold(0.0, f64::max)
    }
}
