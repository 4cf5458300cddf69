//! How much faster things happen in a curved element than in its straight simplex.

use crate::Discretization;
use crate::matrix::dot;
use crate::space::curved_faces::{IMPEDANCE_FLOOR, turn_squared};
use crate::space::neighbors::neighbors;

/// Factors on the rates of the straight simplex.
pub(super) struct CurvedRates {
    pub waves: f64,
    /// Of a supergrid's viscosity, which acts on the straight simplex through the curved mass matrix.
    pub layer: f64,
    pub loss: f64,
}

impl CurvedRates {
    pub fn new<const D: usize>(discretization: &Discretization<D>, element: usize) -> Self {
        if !discretization.is_curved(element) {
            return Self {
                waves: 1.0,
                layer: 1.0,
                loss: 1.0,
            };
        }
        let (simplex, material) = (
            discretization.simplex(element),
            discretization.material(element),
        );
        let normals: Vec<[f64; D]> = (0..=D).map(|face| simplex.outward_normal(face)).collect();
        // Where a face grows by the factor a, waves cross it at the rate a/j. Its flux keeps the straight face's
        // impedance, and so damps jumps of traction at the rate a²/j and those of velocity at 1/j.
        let (mut waves, mut least, mut most) = (1f64, f64::INFINITY, 0f64);
        for metric in discretization.metrics(element) {
            for gradient in normals.iter().map(|normal| metric.gradient(normal)) {
                waves = waves.max(dot(&gradient, &gradient) * metric.volume);
            }
            (least, most) = (least.min(metric.volume), most.max(metric.volume));
        }
        let leak = |face: usize| {
            let turn = turn_squared(
                &normals[face],
                &discretization.normal_shifts(element, face)?,
            );
            let speeds = material.speeds(&normals[face]);
            let share = Some(speeds[0] / speeds[speeds.len() - 1]).filter(|&share| share > 0.0)?;
            Some(turn * (share.max(IMPEDANCE_FLOOR * turn).min(1.0).recip() - 1.0))
        };
        // A fluid's pressure also shakes the solid, undamped. The square of that rate adds to that of the element's own.
        let density = |element| discretization.material(element).density().max_abs();
        let is_fluid = |element| discretization.material(element).is_fluid();
        let shaking = neighbors(discretization.mesh(), element)
            .filter(|&other| is_fluid(other) != is_fluid(element))
            .map(|other| {
                let (fluid, solid) = if is_fluid(element) {
                    (element, other)
                } else {
                    (other, element)
                };
                let speeds = [fluid, element].map(|e| discretization.material(e).max_speed());
                speeds[0] / speeds[1] * (density(fluid) / density(solid)).sqrt()
            });
        Self {
            waves: waves.max(least.recip())
                * (1.0 + (0..=D).filter_map(leak).fold(0.0, f64::max))
                * shaking.fold(0.0, f64::max).hypot(1.0),
            layer: least.recip(),
            loss: most / least,
        }
    }
}
