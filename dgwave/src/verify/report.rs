//! What `dgwave verify` prints.

use std::collections::BTreeMap;
use std::fmt;

use dg_seismic::stages::{excerpt, percent};
use serde::Serialize;

use super::comparison::Comparison;

/// The text lists so many receivers, the worst first.
const SHOWN: usize = 20;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Cause {
    ElementSize,
    Geometry,
    AbsorbingLayer,
    NearField,
}

impl Cause {
    /// What lessens it.
    pub fn change(self) -> &'static str {
        match self {
            Self::ElementSize => "finer elements of the same geometry",
            Self::Geometry => "a mesh that follows the model more closely",
            Self::AbsorbingLayer => "a thicker absorbing layer",
            Self::NearField => "smaller elements near the sources",
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Self::ElementSize => {
                "the element size; use smaller elements or a higher solver.order, or give a box no size or cells and a lower solver.accuracy"
            }
            Self::Geometry => {
                "the geometry: the mesh misses a surface, or a jump in a grid; give the box no size or cells, lower solver.accuracy, or give the jump as an interface"
            }
            Self::AbsorbingLayer => {
                "the absorbing layer's echo; raise boundary.thickness, or enlarge the box"
            }
            Self::NearField => {
                "the near field; use smaller elements around the source, or move the receiver away from it"
            }
        }
    }
}

/// The error that is left when one cause is lessened.
#[derive(Serialize)]
pub(super) struct Trial {
    pub cause: Cause,
    pub error: f64,
}

#[derive(Serialize)]
pub(crate) struct Report {
    format: u32,
    /// That of the worst receiver.
    pub(super) error: f64,
    accuracy: f64,
    /// The error of each one's worst quantity.
    receivers: BTreeMap<String, f64>,
    /// For each quantity, the error at each receiver.
    quantities: BTreeMap<&'static str, BTreeMap<String, f64>>,
    pub(super) cause: Option<Cause>,
    pub(super) trials: Vec<Trial>,
    warnings: Vec<String>,
}

impl Report {
    pub(super) fn new(comparison: &Comparison, accuracy: f64, warnings: Vec<String>) -> Self {
        let (mut receivers, mut quantities) =
            (BTreeMap::new(), BTreeMap::<_, BTreeMap<_, _>>::new());
        for &(group, error) in &comparison.0 {
            let worst = receivers.entry(group.receiver.clone()).or_insert(error);
            *worst = error.max(*worst);
            quantities
                .entry(group.quantity)
                .or_default()
                .insert(group.receiver.clone(), error);
        }
        Self {
            format: 1,
            error: comparison.worst_error(),
            accuracy,
            receivers,
            quantities,
            cause: None,
            trials: Vec::new(),
            warnings,
        }
    }

    pub fn passes(&self) -> bool {
        self.error <= self.accuracy
    }

    /// The cause when no trial removed much of the error. Only the geometry was the same in all of them.
    pub(super) fn remaining_cause(&self, has_geometry: bool) -> Option<Cause> {
        let tried_size = self
            .trials
            .iter()
            .any(|trial| trial.cause == Cause::ElementSize);
        tried_size.then_some(if has_geometry {
            Cause::Geometry
        } else {
            Cause::ElementSize
        })
    }

    pub fn verdict(&self) -> String {
        let side = if self.passes() { "within" } else { "over" };
        format!(
            "the worst error is about {}, {side} the accuracy of {}",
            percent(self.error),
            percent(self.accuracy)
        )
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows: Vec<_> = self.receivers.iter().collect();
        rows.sort_by(|a, b| b.1.total_cmp(a.1));
        write!(f, "{:<16}", "receiver")?;
        self.quantities
            .keys()
            .try_for_each(|name| write!(f, " {name:>17}"))?;
        for (name, _) in rows.iter().take(SHOWN) {
            write!(f, "\n{:<16}", excerpt(name))?;
            for errors in self.quantities.values() {
                write!(
                    f,
                    " {:>17}",
                    errors
                        .get(*name)
                        .map_or("-".into(), |&error| percent(error))
                )?;
            }
        }
        if rows.len() > SHOWN {
            write!(
                f,
                "\nand {} with smaller errors; --json lists them all",
                rows.len() - SHOWN
            )?;
        }
        write!(f, "\n\n{}", self.verdict())?;
        for Trial { cause, error } in &self.trials {
            write!(
                f,
                "\nwith {} it would be {}",
                cause.change(),
                percent(*error)
            )?;
        }
        match self.cause {
            Some(cause) => write!(f, "\nthe main cause is {}", cause.advice()),
            None => Ok(()),
        }
    }
}
