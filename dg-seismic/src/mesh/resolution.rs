//! How fine a mesh must be for an accuracy: the rules behind the automatic mesh and the warnings of a coarse one.
//!
//! `tools/accuracy` measures how well they hold.

use crate::scope::Scope;
use crate::settings::{DEFAULT_ACCURACY, SolverSettings};

/// The element size, in shortest wavelengths, that keeps seismograms within 1 %; for orders 1 to 8.
///
/// The shortest wavelength is the slowest speed over [`Band::highest`](crate::Band::highest).
const SIZE_2D: [f64; 8] = [0.07, 0.23, 0.52, 0.84, 1.19, 1.56, 1.94, 2.28];
const SIZE_3D: [f64; 8] = [0.08, 0.28, 0.64, 1.08, 1.52, 1.94, 2.30, 2.62];

/// The sizes above hold for runs of up to this many periods of the highest frequency.
const PERIODS: f64 = 20.0;

/// The factor on the size under a free surface, whose waves are slower and thinner; in 2D and 3D.
const SURFACE_WAVES: [f64; 2] = [0.78, 0.9];

/// A further factor for a guided wave, which in 2D does not spread and so keeps more of its high frequencies.
const GUIDED_WAVES: [f64; 2] = [0.88, 1.0];

/// And one for Scholte's wave, which is confined more closely still.
pub(super) const WET: f64 = 0.85;

/// See [`Resolution`]. The last three are for an accuracy of one.
const AT_POINTS: f64 = 0.6;
const NEAR: f64 = 0.7;
const MISFIT: f64 = 0.2;
const ROUGHNESS: f64 = 0.15;

/// The speed of Rayleigh's wave over that of S, in a Poisson solid.
const RAYLEIGH: f64 = 0.9194;

/// A guided wave's speed is taken at this share of the highest frequency, where most of the error arises.
/// A bending wave is slower there, so its waves are not as much longer as a body wave's.
pub(super) const GUIDED_FREQUENCY: f64 = 0.5;

/// An automatic mesh refines an element that is this many times larger than the rules ask.
pub(crate) const TOO_LARGE: f64 = 1.2;

/// A mesh this many times coarser than the rules ask has several times the error, and gets a warning.
pub(crate) const TOO_COARSE: f64 = 1.25;

/// What one run asks of its elements. Lengths are in shortest wavelengths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution {
    /// The size for body waves, and for a wave along a surface in its own wavelengths.
    pub body: f64,
    pub guided: f64,
    /// The size near a source, over the distance from it to its nearest receiver.
    pub near: f64,
    /// The share of the size for body waves at a source or receiver in a material that varies, or near a curve.
    /// The solver cannot spread such a point over several elements.
    pub at_points: f64,
    /// How far a face may lie from its surface, in the root mean square.
    pub misfit: f64,
    /// The most that an element may have of the roughness of its material times the spacing of its nodes.
    pub roughness: f64,
    /// The most that the model may keep of that roughness, in the root mean square. Samples of what no element
    /// resolves make waves too fast by about its square, and their phase drifts for the whole record.
    pub unresolved: f64,
    /// Neither roughness nor misfit makes an element smaller than this share of its size for body waves.
    pub least_share: f64,
    /// How often the size halves towards a corner at which the field is singular.
    pub corner_halvings: u32,
}

impl Resolution {
    pub fn new(scope: &Scope, settings: &SolverSettings, free_surface: bool) -> Self {
        let (order, index) = (settings.order as f64, scope.dimension - 2);
        let looser = settings.accuracy / DEFAULT_ACCURACY;
        // The error at a point goes as the size to the power N + 1. That which grows with the distance
        // travelled goes as the power 2N + 1. Each factor takes whichever power gives the smaller size.
        let [local, travelling] = [order + 1.0, 2.0 * order + 1.0].map(f64::recip);
        let longer = (scope.duration * scope.band.highest / PERIODS).max(1.0);
        let size = [SIZE_2D, SIZE_3D][index][settings.order - 1]
            * looser.powf(local).min(looser.powf(travelling))
            * longer.powf(-travelling);
        let under_surface = size * SURFACE_WAVES[index];
        Self {
            body: if free_surface { under_surface } else { size },
            guided: GUIDED_WAVES[index] * under_surface / RAYLEIGH,
            near: near_size(settings),
            misfit: MISFIT * settings.accuracy,
            at_points: AT_POINTS,
            // The errors of the elements along a wave's path add with random signs.
            roughness: ROUGHNESS * settings.accuracy / longer.sqrt(),
            unresolved: (settings.accuracy / (scope.duration * scope.band.dominant)).sqrt(),
            least_share: [0.2, 0.3][index] * looser.sqrt().min(1.5),
            // The far field's error goes at least as the size at the corner.
            corner_halvings: (3.0 - looser.log2()).round() as u32,
        }
    }
}

/// An element's δ has the right moments up to degree N, so its error goes as size over distance to the power N + 1.
pub(crate) fn near_size(settings: &SolverSettings) -> f64 {
    NEAR * settings.accuracy.powf(1.0 / (settings.order + 1) as f64)
}

/// The factor on the size of each stratum, from the top down: less than one for those that guide waves.
///
/// A guided wave does not fade as it travels. A stratum guides if it lies between two reflectors: a much faster
/// stratum, or the top or the bottom if `mirrors` says so.
pub(crate) fn for_guided_waves(sizes: &[f64], mirrors: [bool; 2]) -> Vec<f64> {
    const CONTRAST: f64 = 2.0;
    const FINER: f64 = 0.8;
    let size = |(i, &size): (usize, &f64)| {
        let reflects = |others: &[f64], mirror: bool| {
            mirror || others.iter().any(|&other| other > CONTRAST * size)
        };
        let guides = reflects(&sizes[..i], mirrors[0]) && reflects(&sizes[i + 1..], mirrors[1]);
        if guides { FINER } else { 1.0 }
    };
    sizes.iter().enumerate().map(size).collect()
}

/// A chosen length, cut short so that it can be written in a case file and read back the same.
pub(super) fn three_digits(length: f64) -> f64 {
    format!("{length:.2e}").parse().unwrap_or(length)
}

/// The root-mean-square edge of an element or a face, scaled so that the widest in a box have the box's `size`.
pub(crate) fn size<const D: usize>(corners: &[[f64; D]]) -> f64 {
    let squared =
        |a: &[f64; D], b: &[f64; D]| (0..D).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>();
    let sum: f64 = (0..corners.len())
        .flat_map(|i| (0..i).map(move |j| squared(&corners[i], &corners[j])))
        .sum();
    let edges = corners.len() * (corners.len() - 1) / 2;
    (sum / edges as f64).sqrt() / if D == 2 { 1.25 } else { 1.05 }
}

/// The size, in shortest wavelengths, at which an order reaches the default accuracy.
pub(crate) fn wavelengths_per_element(dimension: usize, order: usize) -> f64 {
    [SIZE_2D, SIZE_3D][dimension - 2][order - 1]
}
