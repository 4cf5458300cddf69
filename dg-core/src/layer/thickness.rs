//! How thick a layer must be.

use super::Layer;
use super::stability::Backwardness;
use crate::Material;

/// The absorption ∫ d dx / c that the step allows, for each node spacing of thickness.
const ABSORPTION: f64 = 0.42;
/// The echo of the most grazing wave is to be e to minus this.
const ATTENUATION: f64 = 6.5;
/// The least thickness in the longest dominant wavelengths, in 2D and in 3D, where the damping is lower.
const LEAST_WAVELENGTHS: [f64; 2] = [0.15, 0.35];

impl<const D: usize> Layer<D> {
    /// A thickness for one side, to be rounded up to whole elements.
    ///
    /// `frequency` is the dominant one, and `spacing` the elements' size over their order. Waves graze
    /// the side most when they start near it and run far along it: `clearance` is the least distance
    /// from a source to the side, and `range` the longest way from a source along it.
    pub fn thickness(
        materials: &[Material],
        frequency: f64,
        spacing: f64,
        clearance: f64,
        range: f64,
    ) -> f64 {
        let wavelength = materials
            .iter()
            .map(Material::max_speed)
            .fold(0.0, f64::max)
            / frequency;
        let attenuation = |thickness: f64| {
            let across = clearance + 2.0 * thickness;
            let cosine = across / across.hypot(range);
            // The layer, there and back, and the absorbing wall behind it.
            2.0 * ABSORPTION * thickness / spacing * cosine + 2.0 * cosine.atanh()
        };
        let thicker = (0..400).map(|k| 8.0 * spacing * 1.02f64.powi(k));
        let matched = thicker
            .into_iter()
            .find(|&thickness| attenuation(thickness) >= ATTENUATION)
            .unwrap_or(range);

        // Multiaxial damping echoes unless it stays out of the first Fresnel zone.
        let along = |axis: usize| {
            let mut backwardness =
                Backwardness::along(&std::array::from_fn::<_, D, _>(|i| f64::from(i == axis)));
            materials
                .iter()
                .map(|material| backwardness.of(material))
                .fold(0.0, f64::max)
        };
        let severity = ((0..D).map(along).fold(0.0, f64::max) / 0.05)
            .min(1.0)
            .sqrt();
        let fresnel = (0.85 * (wavelength * range).sqrt() - clearance / 2.0).max(0.6 * wavelength);
        matched
            .max(LEAST_WAVELENGTHS[D - 2] * wavelength)
            .max(severity * fresnel)
    }
}
