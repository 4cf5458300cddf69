//! How fine a mesh must be: the rule behind the automatic size and the warning of a coarse mesh.

use crate::waveform::Band;

/// The element size, in shortest wavelengths, that keeps seismograms within 1 %; for orders 1 to 8.
///
/// The shortest wavelength is the slowest speed over [`Band::highest`].
const SIZE_2D: [f64; 8] = [0.07, 0.23, 0.52, 0.84, 1.19, 1.56, 1.94, 2.28];
const SIZE_3D: [f64; 8] = [0.08, 0.28, 0.64, 1.08, 1.52, 1.94, 2.30, 2.62];

/// The sizes above hold for runs of up to this many periods of the highest frequency.
const PERIODS: f64 = 20.0;

/// The factor on the size under a free surface, whose waves are slower and thinner; in 2D and 3D.
const SURFACE_WAVES: [f64; 2] = [0.78, 0.9];

/// A mesh this many times coarser than the rule asks has errors of several percent, and gets a warning.
pub(crate) const TOO_COARSE: f64 = 1.35;

/// The element size that a run needs, in shortest wavelengths.
pub(crate) fn size_in_wavelengths(
    dimension: usize,
    order: usize,
    band: Band,
    duration: f64,
    free_surface: bool,
) -> f64 {
    let size = if dimension == 2 { SIZE_2D } else { SIZE_3D }[order - 1];
    let size = size
        * if free_surface {
            SURFACE_WAVES[dimension - 2]
        } else {
            1.0
        };
    // The scheme's error grows with the distance travelled, and as the size to the power 2N + 1.
    let longer = (duration * band.highest / PERIODS).max(1.0);
    size * longer.powf(-1.0 / (2 * order + 1) as f64)
}

/// The sizes of strata, from the top down, with finer elements in those that guide waves.
///
/// A guided wave can be slower than any body wave, and does not fade as it travels. A stratum guides if it lies
/// between two reflectors: a much faster stratum, or the top or the bottom if `mirrors` says so.
pub(crate) fn for_guided_waves(sizes: &[f64], mirrors: [bool; 2]) -> Vec<f64> {
    const CONTRAST: f64 = 2.0;
    const FINER: f64 = 0.8;
    let size = |(i, &size): (usize, &f64)| {
        let reflects = |others: &[f64], mirror: bool| {
            mirror || others.iter().any(|&other| other > CONTRAST * size)
        };
        let guides = reflects(&sizes[..i], mirrors[0]) && reflects(&sizes[i + 1..], mirrors[1]);
        size * if guides { FINER } else { 1.0 }
    };
    sizes.iter().enumerate().map(size).collect()
}
