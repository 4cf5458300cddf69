//! The longest stable step of each element.

use dg_time::Polynomial;
use rayon::prelude::*;

use crate::Discretization;

/// Each element's longest stable step.
pub(super) fn limits<const D: usize>(
    discretization: &Discretization<D>,
    polynomial: &Polynomial,
) -> Vec<f64> {
    let reach = polynomial.stable_step(-1.0, 0.0);
    let losses: Vec<f64> = discretization
        .materials()
        .par_iter()
        .map(|material| material.loss_rate())
        .collect();
    let limit = |element: usize| {
        reach
            / (wave_rate(discretization, element)
                + losses[discretization.material_number(element) as usize]
                + discretization
                    .stretch(element)
                    .map_or(0.0, |stretch| stretch.rate()))
    };
    (0..discretization.mesh().element_count())
        .into_par_iter()
        .map(limit)
        .collect()
}

fn wave_rate<const D: usize>(discretization: &Discretization<D>, element: usize) -> f64 {
    let order = discretization.order() as f64;
    let kappa = if D == 2 {
        6.0 + 0.55 * order
    } else {
        8.0 + 0.6 * order
    };
    let gradients = discretization
        .mesh()
        .simplex(element)
        .barycentric_gradients();
    let surface: f64 = gradients[..=D]
        .iter()
        .map(|g| g.iter().map(|x| x * x).sum::<f64>().sqrt() * D as f64)
        .sum();
    4.65 / kappa
        * discretization.material(element).max_speed()
        * discretization.material(element).rate_factor()
        * surface
        * (order + 1.0)
        * (order + D as f64)
        / D as f64
}

/// The share of an element's step limit that is due to relaxation and drag.
pub(super) fn loss_share<const D: usize>(
    discretization: &Discretization<D>,
    element: usize,
) -> f64 {
    let loss = discretization.material(element).loss_rate();
    loss / (loss + wave_rate(discretization, element))
}
