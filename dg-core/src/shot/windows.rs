//! When each element must be updated: after a wave can reach it, and while something can hear it.
//!
//! A discrete wave has a precursor that fades by a fixed factor in each element, however slow that
//! element is. So take any lead time, and raise the speed of the slow elements until a front crosses
//! enough of them in that time for the precursor to fade: then nothing arrives earlier than the lead
//! before the raised front. The lead must be the same along the whole path, since what is gained in
//! a slow element is kept in the fast ones after it. Every lead gives a bound, and the tightest counts.

use std::collections::BTreeSet;

use dg_mesh::{OtherParts, travel_times_in_part};
use rayon::prelude::*;

use super::description::Shot;
use super::horizon::Horizon;
use super::receiver::ProjectedReceiver;
use super::source::ProjectedSource;
use crate::operator::window::Window;
use crate::{Discretization, Material};

/// The leads ahead of a wave and behind it, in crossings of an element, that keep what is cut off below 1e-4.
/// They are measured, by the random shots of `tests/stepping/skipping.rs`.
///
/// In one material a receiver hears the wave at full strength, and ahead of it only the precursor is cut off.
/// Behind a contrast, its whole trace may be decades weaker than the field that is cut off.
fn margins(dimension: usize, order: usize, uniform: bool) -> [f64; 2] {
    let margin = [1.4, 0.9][dimension - 2] + 2.2 / order as f64;
    if uniform {
        [0.6 * margin, margin]
    } else {
        [margin + [0.7, 0.3][dimension - 2]; 2]
    }
}

/// The decades by which the precursor fades over the lead.
const DECADES: f64 = 4.5;

/// A second lead is tried if the slowest element takes this many times as long to cross as the median.
const UNEVEN: f64 = 1.25;

/// Looking for the sources' onsets stops being worth its cost at this many samples.
const MOST_SAMPLES: f64 = 1e6;

/// When a source starts, in effect: a part of its signal that is far below the peak needs less of the lead.
fn onset(signal: &dyn Fn(f64) -> f64, dt: f64, samples: usize, lead: f64) -> f64 {
    let values: Vec<f64> = (0..samples)
        .map(|k| signal((k as f64 + 0.5) * dt).abs())
        .collect();
    let peak = values.iter().copied().fold(0.0, f64::max);
    let starts = values
        .iter()
        .enumerate()
        .map(|(k, value)| k as f64 * dt + lead * (peak / value).log10() / DECADES);
    Some(starts.fold(f64::INFINITY, f64::min))
        .filter(|start| start.is_finite())
        .unwrap_or(0.0)
}

/// Travel times, for each of a few limits on the time that it takes to cross an element.
struct Fronts<'a, const D: usize> {
    discretization: &'a Discretization<D>,
    speeds: Vec<f64>,
    crossings: Vec<f64>,
    limits: Vec<f64>,
    margins: [f64; 2],
}

impl<'a, const D: usize> Fronts<'a, D> {
    fn new(discretization: &'a Discretization<D>) -> Self {
        let (mesh, world) = (discretization.mesh(), discretization.world());
        let (speeds, crossings): (Vec<f64>, Vec<f64>) = (0..mesh.element_count())
            .into_par_iter()
            .map(|element| {
                let speed = discretization.material(element).peak_speed();
                (speed, mesh.simplex(element).diameter() / speed)
            })
            .unzip();
        let mut own: Vec<f64> = discretization
            .own_elements()
            .map(|e| crossings[e])
            .collect();
        let longest = world.greatest(own.iter().copied().fold(0.0, f64::max));
        let median = world.nth_least(&mut own, discretization.element_count() / 2);
        let same = |value: fn(&Material) -> f64| {
            let values = || discretization.materials().list.iter().map(value);
            let most = world.greatest(values().fold(0.0, f64::max));
            world.all(values().all(|own| own == most))
        };
        let uniform = same(Material::peak_speed) && same(|own| own.density().max_abs());
        let mut limits = vec![longest];
        limits.extend((median > 0.0 && longest > UNEVEN * median).then_some(median));
        Self {
            discretization,
            speeds,
            crossings,
            limits,
            margins: margins(D, discretization.order(), uniform),
        }
    }

    fn times(&self, limit: f64, seeds: &[([f64; D], f64)]) -> Vec<f64> {
        let raised = |(speed, crossing): (&f64, &f64)| speed * (crossing / limit).max(1.0);
        let speeds: Vec<f64> = self
            .speeds
            .iter()
            .zip(&self.crossings)
            .map(raised)
            .collect();
        let others = self
            .discretization
            .mesh_part()
            .map(|own| own as &dyn OtherParts);
        travel_times_in_part(self.discretization.mesh(), &speeds, seeds, others)
    }
}

/// Each element's window, and what that leaves of the field.
pub(crate) fn windows<const D: usize>(
    discretization: &Discretization<D>,
    shot: &Shot<D>,
    dt: f64,
    sources: &[ProjectedSource],
    receivers: &[ProjectedReceiver],
) -> (Vec<Window>, Horizon) {
    let mesh = discretization.mesh();
    let mut windows = vec![Window::ALWAYS; mesh.element_count()];
    let mut horizon = Horizon::until(f64::INFINITY);
    if !shot.skip_quiet {
        return (windows, horizon);
    }
    let (world, fronts) = (discretization.world(), Fronts::new(discretization));
    // Without a receiver, it is the field that will be read.
    let everything = match shot.everything_until {
        Some(time) => time.next_up(),
        None if shot.receivers.is_empty() => f64::INFINITY,
        None => 0.0,
    };

    if shot.volume_sources.is_empty() {
        open(&mut windows, shot, &fronts, dt);
        let pieces = sources.iter().flat_map(|source| &source.pieces);
        let driven = world.join(distinct(pieces.map(|piece| piece.element)));
        for element in driven.into_iter().filter_map(|n| mesh.numbered(n)) {
            windows[element].start = f64::NEG_INFINITY;
        }
    }

    let Some(duration) = shot.duration else {
        return (windows, horizon);
    };
    if everything < duration {
        let right_until = close(&mut windows, shot, &fronts, duration);
        let weights = receivers.iter().flat_map(|receiver| &receiver.weights);
        let heard = world.join(distinct(weights.map(|own| own.0)));
        let homes = shot
            .receivers
            .iter()
            .flat_map(|receiver| mesh.locate(receiver.position));
        let homes = world.join(distinct(homes.map(|at| mesh.number(at.element))));
        horizon.probed = distinct(homes.into_iter()).into();
        for window in &mut windows {
            window.end = window.end.max(everything);
        }
        for element in heard.into_iter().filter_map(|n| mesh.numbered(n)) {
            windows[element].end = f64::INFINITY;
        }
        // An element that no wave has reached is right too.
        let right = |(until, window): (f64, &Window)| until.max(window.start).max(0.0) as f32;
        horizon.of_element = right_until.into_iter().zip(&windows).map(right).collect();
        let own = discretization.own_elements().map(|e| horizon.of_element[e]);
        horizon.everywhere = world.least(own.fold(f32::INFINITY, f32::min).into());
        horizon.complete_before = everything;
    }
    let end = duration.max(everything);
    for window in &mut windows {
        if window.end <= 0.0 || window.start >= end {
            *window = Window::NEVER;
        }
    }
    let lasts = |element: usize| windows[element].end == f64::INFINITY;
    if !world.all(discretization.own_elements().all(lasts)) {
        horizon.end = end;
    }
    (windows, horizon)
}

fn distinct(numbers: impl Iterator<Item = usize>) -> Vec<usize> {
    numbers.collect::<BTreeSet<_>>().into_iter().collect()
}

/// Starts each window ahead of the sources' waves.
fn open<const D: usize>(windows: &mut [Window], shot: &Shot<D>, fronts: &Fronts<D>, dt: f64) {
    let steps = (shot.duration.unwrap_or(0.0) / dt).ceil();
    let affordable = steps * shot.point_sources.len() as f64 <= MOST_SAMPLES;
    let samples = if affordable { steps as usize } else { 0 };
    for &limit in &fronts.limits {
        let lead = fronts.margins[0] * limit;
        let sources = shot.point_sources.iter();
        let seeds: Vec<_> = sources
            .map(|point| (point.position, onset(&*point.signal, dt, samples, lead)))
            .collect();
        for (window, time) in windows.iter_mut().zip(fronts.times(limit, &seeds)) {
            window.start = window.start.max(time - lead);
        }
    }
}

/// Ends each window when no receiver can hear it any more. Returns the time up to which each element is
/// as far from the frozen ones as a receiver is.
fn close<const D: usize>(
    windows: &mut [Window],
    shot: &Shot<D>,
    fronts: &Fronts<D>,
    duration: f64,
) -> Vec<f64> {
    let receivers = shot.receivers.iter();
    let seeds: Vec<_> = receivers.map(|receiver| (receiver.position, 0.0)).collect();
    let mut right_until = vec![duration; windows.len()];
    for &limit in &fronts.limits {
        let lead = fronts.margins[1] * limit;
        for (element, time) in fronts.times(limit, &seeds).into_iter().enumerate() {
            let (end, until) = (&mut windows[element].end, &mut right_until[element]);
            *end = end.min(duration - time + lead);
            *until = until.min(duration - time - fronts.crossings[element].min(limit));
        }
    }
    right_until
}
