//! What is kept of an element's samples: a mean for the fluxes, and how far the rest departs from it.

use std::sync::{Arc, OnceLock};

use super::extremes::{Extremes, loss_rate};
use super::sample::{Given, Inspector};
use crate::physics::variation::{Sample, Variation};
use crate::{Inadmissible, Material, Matrix, Quadrature};

/// A mean that asks for a step this much shorter than its own leans toward the sample at fault.
/// Any mean gives a stable flux, but a corner of rock in an element of water would give one with
/// almost no shear impedance, and so a very stiff one.
const LEAN_BEYOND: f64 = 1.5;
const LEAN_SHARE: f64 = 0.25;
const MOST_LEANS: usize = 6;

/// Stands for the infinite softness of a fluid beside a solid.
const MOST_SOFTNESS: f64 = 1e6;

pub(super) enum Surveyed {
    /// All samples are equal. Equal materials have equal keys.
    Uniform(Vec<(usize, u64)>, Material),
    Varying(Material),
}

/// Samples an element whose faces have these normals. A fault comes with its point.
pub(super) fn survey(
    pattern: &Material,
    rule: &Quadrature,
    normals: &[Vec<f64>],
    given: &dyn Fn(&[f64; 4]) -> Given,
) -> Result<Surveyed, ([f64; 4], Inadmissible)> {
    let mut inspector = Inspector::new(pattern);
    let admit = |point| {
        inspector
            .admit(given(point))
            .map_err(|cause| (*point, cause))
    };
    let mut samples = rule
        .points()
        .iter()
        .map(admit)
        .collect::<Result<Vec<_>, _>>()?;
    let same = |a: &Option<Arc<Matrix>>, b: &Option<Arc<Matrix>>| {
        a.as_ref().map(Arc::as_ptr) == b.as_ref().map(Arc::as_ptr)
    };
    let (first, mut others) = (&samples[0], samples.iter());
    let density_varies = others
        .clone()
        .any(|other| other.inverse_density != first.inverse_density);
    let loss_varies = others.clone().any(|other| {
        !same(&other.relaxation, &first.relaxation) || !same(&other.drag, &first.drag)
    });
    if !density_varies && !loss_varies && others.all(|other| other.stiffness == first.stiffness) {
        let sample = samples.swap_remove(0);
        return Ok(Surveyed::Uniform(key(&sample), pattern.with_sample(sample)));
    }

    let mut mean = mean_of(&samples, rule.weights(), loss_varies);
    let stresses = pattern.stresses();
    let mut leans = 0;
    let (material, extremes) = loop {
        let material = pattern.with_sample(Sample {
            stiffness: mean.stiffness.block(0, 0, stresses, stresses),
            inverse_density: mean.inverse_density.clone(),
            relaxation: mean.relaxation.clone(),
            drag: mean.drag.clone(),
        });
        let extremes = Extremes::new(&material, normals, &samples);
        if extremes.rate_factor() <= LEAN_BEYOND || leans == MOST_LEANS {
            break (material, extremes);
        }
        let lean = |mean: &Matrix, toward: &Matrix| mean + &(&(toward - mean) * LEAN_SHARE);
        if extremes.stiffest.factor > LEAN_BEYOND {
            mean.stiffness = lean(
                &mean.stiffness,
                &samples[extremes.stiffest.sample].stiffness,
            );
        }
        if extremes.lightest.factor > LEAN_BEYOND {
            let toward = &samples[extremes.lightest.sample].inverse_density;
            mean.inverse_density = lean(&mean.inverse_density, toward);
        }
        leans += 1;
    };

    let mut typical = Inspector::new(pattern);
    typical.measure(&mean.inverse_density, 0);
    typical.measure(&mean.stiffness, pattern.velocities());
    let ratios = typical
        .pivots
        .iter()
        .zip(&inspector.pivots)
        .map(|(mean, least)| mean / least);
    let size = mean.stiffness.rows();
    let memory = (stresses..size)
        .flat_map(|i| (0..=i).map(move |j| (i, j)))
        .filter(|&place| mean.stiffness[place] != 0.0)
        .map(|(i, j)| (i as u16, j as u16, mean.stiffness[(i, j)]));
    let rate = |size: fn(f64, f64) -> f64| {
        let relaxing = loss_rate(
            &mean.stiffness,
            &samples,
            |s| (&s.stiffness, &s.relaxation),
            size,
        );
        let dragging = loss_rate(
            &mean.inverse_density,
            &samples,
            |s| (&s.inverse_density, &s.drag),
            size,
        );
        relaxing.max(dragging)
    };
    Ok(Surveyed::Varying(material.with_variation(Variation {
        rate_factor: extremes.rate_factor(),
        speed_factor: extremes.speed_factor,
        loss_rate: rate(|a, b| (a.abs() + b.abs()) / 2.0),
        turning_rate: rate(|a, b| (a - b).abs() / 2.0),
        softness: ratios.fold(1.0, f64::max).min(MOST_SOFTNESS),
        singular: inspector.singular,
        density_varies,
        loss_varies,
        size,
        memory: memory.collect(),
        whole: OnceLock::new(),
    })))
}

fn mean_of(samples: &[Sample], weights: &[f64], loss_varies: bool) -> Sample {
    let mean = |part: fn(&Sample) -> Option<&Matrix>| {
        let mut sum = samples.iter().find_map(part)? * 0.0;
        for (matrix, weight) in samples.iter().map(part).zip(weights) {
            let entries = matrix.map_or(&[][..], Matrix::as_slice);
            for (sum, entry) in sum.as_mut_slice().iter_mut().zip(entries) {
                *sum += weight * entry;
            }
        }
        Some(sum)
    };
    let (relaxation, drag) = if loss_varies {
        (
            mean(|sample| sample.relaxation.as_deref()).map(Arc::new),
            mean(|sample| sample.drag.as_deref()).map(Arc::new),
        )
    } else {
        (samples[0].relaxation.clone(), samples[0].drag.clone())
    };
    Sample {
        stiffness: mean(|sample| Some(&sample.stiffness)).expect("a rule has points"),
        inverse_density: mean(|sample| Some(&sample.inverse_density)).expect("a rule has points"),
        relaxation,
        drag,
    }
}

/// The size of Q_s, then the places and bits of all non-zero entries.
fn key(sample: &Sample) -> Vec<(usize, u64)> {
    let matrices = [
        Some(&sample.stiffness),
        Some(&sample.inverse_density),
        sample.relaxation.as_deref(),
        sample.drag.as_deref(),
    ];
    let mut key = vec![(sample.stiffness.rows(), 0)];
    for (number, matrix) in matrices.into_iter().enumerate() {
        let entries = matrix.map_or(&[][..], Matrix::as_slice).iter().enumerate();
        let filled = entries.filter(|(_, entry)| **entry != 0.0);
        key.extend(filled.map(|(place, entry)| (4 * place + number, entry.to_bits())));
    }
    key
}
