//! The span of time in which a block is updated.

use rayon::prelude::*;

/// A span of time.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Window {
    pub start: f64,
    pub end: f64,
}

impl Window {
    pub const ALWAYS: Self = Self {
        start: f64::NEG_INFINITY,
        end: f64::INFINITY,
    };
    pub const NEVER: Self = Self {
        start: f64::INFINITY,
        end: f64::NEG_INFINITY,
    };

    pub fn union(self, other: Self) -> Self {
        Self {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    pub fn meets(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

/// Neighbours in space are sorted by their windows among this many blocks, whose traces stay in the cache together.
pub(crate) const SORTED_BLOCKS: usize = 64;

/// Windows that differ by less than this share of their length are as good as equal.
const ALIKE: f64 = 0.02;

/// Reorders elements that lie along a space-filling curve, so that each block of `width` wakes and rests as one.
pub(crate) fn sort_into_blocks<T: Send>(
    elements: &mut [T],
    width: usize,
    window: impl Fn(&T) -> Window + Sync,
    duration: f64,
) {
    let times = |element: &T| {
        let window = window(element);
        [window.start, window.end].map(|time| time.clamp(0.0, duration))
    };
    elements
        .par_chunks_mut(SORTED_BLOCKS * width)
        .for_each(|nearby| bisect(nearby, width, &times));
}

fn bisect<T>(elements: &mut [T], width: usize, times: &impl Fn(&T) -> [f64; 2]) {
    let range = |side: usize| {
        let times = elements.iter().map(|element| times(element)[side]);
        [
            times.clone().fold(f64::INFINITY, f64::min),
            times.fold(0.0, f64::max),
        ]
    };
    let [starts, ends] = [0, 1].map(range);
    let spreads = [starts[1] - starts[0], ends[1] - ends[0]];
    let side = usize::from(spreads[1] > spreads[0]);
    if elements.len() <= width || spreads[side] <= ALIKE * (ends[1] - starts[0]) {
        return;
    }
    elements.sort_by(|a, b| times(a)[side].total_cmp(&times(b)[side]));
    let (early, late) = elements.split_at_mut(elements.len().div_ceil(width) / 2 * width);
    bisect(early, width, times);
    bisect(late, width, times);
}
