//! What each rank of a run would hold and send.

use std::fmt::{self, Display, Formatter};
use std::num::NonZeroUsize;

use dg_core::{Plan, Share};
use dg_seismic::stages::{percent, show};
use serde::Serialize;

use crate::resolve::Problem;

/// Its field names are keys of `--json`, and must stay. Each "most" is taken over the ranks.
#[derive(Debug, Serialize)]
pub(super) struct Ranks {
    count: usize,
    /// The share of their time that ranks do not wait for a busier one.
    balance: f64,
    most_elements: usize,
    most_neighbors: usize,
    most_cut_faces: usize,
    most_bytes_in_a_step: u64,
    /// The exchanges in a step, on all levels.
    stages_in_a_step: u64,
    most_memory_bytes: u64,
    first_memory_bytes: u64,
}

impl Ranks {
    pub fn new<const D: usize>(problem: &Problem<D>, plan: &Plan<D>, count: NonZeroUsize) -> Self {
        let partition = plan.partition(count);
        let shares = partition.shares();
        let most = |figure: fn(&Share) -> u64| shares.iter().map(figure).max().unwrap_or(0);
        let memory = |share: &Share, meshed: usize| {
            problem.memory_of(share.memory_bytes as f64, meshed) as u64
        };
        let elements = problem.model.discretization.element_count();
        // The whole mesh takes a quarter of what a plan does for each element.
        let whole = if problem.model.comes_in_parts {
            0
        } else {
            elements / 4
        };
        let planned = elements / count + whole;
        let others = shares[1..]
            .iter()
            .map(|share| memory(share, planned.max(share.elements + share.cut_faces)));
        let finest = 1 << (plan.levels().len() - 1);
        Self {
            count: count.get(),
            balance: partition.balance(),
            most_elements: most(|share| share.elements as u64) as usize,
            most_neighbors: most(|share| share.neighbors as u64) as usize,
            most_cut_faces: most(|share| share.cut_faces as u64) as usize,
            most_bytes_in_a_step: most(|share| share.bytes_in_a_step),
            // Each step of a level but the finest ends with a correction.
            stages_in_a_step: plan.stages() as u64 * (2 * finest - 1) + finest - 1,
            most_memory_bytes: others.max().unwrap_or(0),
            first_memory_bytes: memory(&shares[0], planned),
        }
    }
}

impl Display for Ranks {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [first, others, sent] = [
            self.first_memory_bytes,
            self.most_memory_bytes,
            self.most_bytes_in_a_step,
        ]
        .map(|bytes| show(bytes as f64, "B"));
        write!(
            f,
            "{} of up to {} elements, busy {} of the time; the first holds {first}, the others up to {others}; each sends up to {sent} a step",
            self.count,
            self.most_elements,
            percent(self.balance),
        )
    }
}
