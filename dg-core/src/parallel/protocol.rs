//! What rank 0 tells the others. Both ends are one program, and nothing here is stored.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Communicator;
use crate::engine::encoding::Encoding;
use crate::ranks::communicator::decode;

#[derive(Serialize, Deserialize)]
pub(super) enum Command {
    /// The answer is the number of element updates.
    Step { start: f64, end: f64, dt: f64 },
    /// Commands act on the state a time `dt` ahead, until [`Leave`](Self::Leave).
    Peek { time: f64, dt: f64 },
    /// The answer is the rank's own channels. `signal` indexes [`SIGNALS`].
    Sample {
        theta: f64,
        signal: usize,
        factor: f64,
    },
    /// Work out the energy, while rank 0 does too.
    Weigh { time: f64 },
    /// The answer is that energy, and the element that holds the most.
    Energy,
    /// The answer is the [`Modes`] of those of the elements that the rank updates.
    Modes(Vec<u32>),
    /// The answer is those of the elements that the rank updates, each with its number of unknowns.
    Holdings(std::ops::Range<usize>),
    /// Saved elements follow for each of these ranks, to keep until [`Load`](Self::Load).
    Keep(Vec<usize>),
    Load {
        time: f64,
        amplitude: f64,
        encoding: Encoding,
    },
    /// What was kept will not be loaded.
    Discard,
    /// Ends a peek, or else the run.
    Leave,
}

/// Why a rank could not build its part, if it could not.
pub(super) type Refusal = Option<String>;

/// Elements, the number of their physical fields, and their unknowns' modes.
pub(super) type Modes = Vec<(u32, usize, Vec<f64>)>;

/// Elements, and their saved bytes.
pub(super) type Kept = Vec<(u32, Vec<u8>)>;

pub(super) const SIGNALS: [crate::Signal; 3] = [
    crate::Signal::Value,
    crate::Signal::Rate,
    crate::Signal::Integral,
];

/// The answers of ranks 1 and up, for rank 0.
pub(super) fn answers<T: DeserializeOwned>(
    communicator: &dyn Communicator,
) -> impl Iterator<Item = T> {
    communicator
        .gather(Vec::new())
        .into_iter()
        .skip(1)
        .map(|bytes| decode(&bytes))
}
