//! When each element must be updated: after a wave can reach it, and while something can hear it.

use dg_mesh::{OtherParts, travel_times_in_part};
use rayon::prelude::*;

use super::SolverBuilder;
use super::levels::neighbors;
use super::probe::Listener;
use super::source::Projected;

/// A span of time.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub(super) struct Window {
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

/// A discrete wave sends a faint precursor ahead of its front. Windows open early and close late by
/// the time in which the front crosses this many elements, so that what is cut off stays below 1e-4.
fn margin(dimension: usize, order: usize) -> f64 {
    [1.4, 0.9][dimension - 2] + 2.2 / order as f64
}

/// The share of the margin that is needed ahead of a wave, where only the precursor itself is cut off.
const AHEAD: f64 = 0.6;

/// Looking for the sources' onsets stops being worth its cost at this many samples.
const MOST_SAMPLES: f64 = 1e6;

/// When a source starts, in effect. A part of the signal that is some decades below the peak needs
/// less of the margin, and one 4.5 decades below needs none.
fn onset(signal: &dyn Fn(f64) -> f64, dt: f64, samples: usize, margin: f64) -> f64 {
    let values: Vec<f64> = (0..samples)
        .map(|k| signal((k as f64 + 0.5) * dt).abs())
        .collect();
    let peak = values.iter().copied().fold(0.0, f64::max);
    let starts = values
        .iter()
        .enumerate()
        .map(|(k, value)| k as f64 * dt + margin * (peak / value).log10() / 4.5);
    Some(starts.fold(f64::INFINITY, f64::min))
        .filter(|start| start.is_finite())
        .unwrap_or(0.0)
}

pub(super) fn windows<const D: usize>(
    settings: &SolverBuilder<D>,
    dt: f64,
    sources: &[Projected],
    listeners: &[Listener],
) -> Vec<Window> {
    let (discretization, mesh) = (&settings.discretization, settings.discretization.mesh());
    let mut windows = vec![Window::ALWAYS; mesh.element_count()];
    if !settings.skip_quiet {
        return windows;
    }
    let speeds: Vec<f64> = (0..mesh.element_count())
        .into_par_iter()
        .map(|element| discretization.material(element).peak_speed())
        .collect();
    let crossings: Vec<f64> = (0..mesh.element_count())
        .map(|element| mesh.simplex(element).diameter() / speeds[element])
        .collect();
    let crossed = margin(D, discretization.order());
    let margin = |element: usize| {
        crossed
            * neighbors(mesh, element)
                .map(|other| crossings[other])
                .fold(crossings[element], f64::max)
    };

    let team = discretization.team();
    let others = discretization.portion().map(|own| own as &dyn OtherParts);
    let travel_times = |seeds: &[_]| travel_times_in_part(mesh, &speeds, seeds, others);
    let local = |numbers: Vec<usize>| {
        team.join(numbers)
            .into_iter()
            .filter_map(|n| mesh.numbered(n))
    };

    if settings.volume_sources.is_empty() {
        let steps = (settings.duration.unwrap_or(0.0) / dt).ceil();
        let samples = if steps * sources.len() as f64 <= MOST_SAMPLES {
            steps as usize
        } else {
            0
        };
        let home =
            |(index, source): (usize, &Projected)| Some((index, source.pieces.first()?.element));
        let homes = team.join(sources.iter().enumerate().filter_map(home).collect());
        let start = |(index, number): (usize, usize)| {
            let element = mesh.numbered(number).filter(|&e| discretization.owns(e))?;
            Some((
                index,
                onset(
                    &*sources[index].signal,
                    dt,
                    samples,
                    AHEAD * margin(element),
                ),
            ))
        };
        let mut seeds: Vec<_> = settings
            .point_sources
            .iter()
            .map(|point| (point.position, 0.0))
            .collect();
        for (index, time) in team.join(homes.into_iter().filter_map(start).collect()) {
            seeds[index].1 = time;
        }
        for (element, time) in travel_times(&seeds).into_iter().enumerate() {
            windows[element].start = time - AHEAD * margin(element);
        }
        let pieces = sources.iter().flat_map(|source| &source.pieces);
        local(pieces.map(|piece| piece.element).collect())
            .for_each(|element| windows[element].start = f64::NEG_INFINITY);
    }

    let Some(duration) = settings.duration else {
        return windows;
    };
    let everything = settings.everything_until.map_or(0.0, f64::next_up);
    if everything < duration {
        let seeds: Vec<_> = settings
            .probes
            .iter()
            .map(|probe| (probe.position, 0.0))
            .collect();
        for (element, time) in travel_times(&seeds).into_iter().enumerate() {
            windows[element].end = everything.max(duration - time + margin(element));
        }
        let weights = listeners.iter().flat_map(|listener| &listener.weights);
        local(weights.map(|weights| weights.0).collect())
            .for_each(|element| windows[element].end = f64::INFINITY);
    }
    for window in &mut windows {
        if window.end <= 0.0 || window.start >= duration {
            *window = Window::NEVER;
        }
    }
    windows
}

/// Neighbours in space are sorted by their windows among this many blocks, whose traces stay in the cache together.
pub(super) const SORTED_BLOCKS: usize = 64;

/// Windows that differ by less than this share of their length are as good as equal.
const ALIKE: f64 = 0.02;

/// Reorders elements that lie along a space-filling curve, so that each block of `width` wakes and rests as one.
pub(super) fn sort_into_blocks<T: Send>(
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
