//! `summary.json`.

use serde::Serialize;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It reached the duration.
    Done,
    /// It was stopped, and left a checkpoint.
    Interrupted,
    /// The field grew without bound.
    Failed,
}

/// What a run was and what it cost: the content of `summary.json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The version of this file's layout.
    pub format: u32,
    /// The release of dgwave.
    pub version: &'static str,
    /// How the run ended.
    pub status: Status,
    /// 2 or 3.
    pub dimension: usize,
    /// Triangles or tetrahedra, with those of an absorbing layer.
    pub elements: usize,
    /// The polynomial order.
    pub order: usize,
    /// `f32` or `f64`.
    pub precision: String,
    /// The instruction set.
    pub simd: String,
    /// Threads in each process.
    pub threads: usize,
    /// Processes.
    pub ranks: usize,
    /// The time step in seconds; with local steps, the longest.
    pub dt: f64,
    /// The steps taken.
    pub steps: u64,
    /// Right-hand sides evaluated, summed over the elements.
    pub element_updates: u64,
    /// Wall-clock time before the first step.
    pub setup_seconds: f64,
    /// Wall-clock time of the time loop, with that before a checkpoint it went on from.
    pub solve_seconds: f64,
    /// Wall-clock time spent on output: inside the time loop, and after it.
    pub output_seconds: f64,
    /// The peak resident memory of the largest process; an estimate on systems other than Linux.
    pub peak_memory_bytes: u64,
    /// The warnings about the case.
    pub warnings: Vec<String>,
    /// The choices made for the case, such as the side of an interface that a receiver takes.
    pub notes: Vec<String>,
}

impl Summary {
    pub(crate) const FILE: &str = "summary.json";

    pub(crate) fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("numbers and texts are always JSON") + "\n"
    }
}
