//! Point sources, before they are placed in the mesh.

use physics_elastic::voigt;

use super::timing::warn_of_idle;
use crate::diagnostics::{Error, Log};
use crate::spatial::Point;
use crate::waveform::{Band, Waveform};

/// A point source in SI and in the axes x, y, z; a 2D model takes the part in its plane.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct SourcePoint {
    pub position: Point,
    /// Whether z counts from the top of the mesh at this place.
    pub z_from_top: bool,
    /// The force is this times the waveform.
    pub force: [f64; 3],
    /// The moment rate is this times the waveform, in Voigt order: xx, yy, zz, yz, xz, xy.
    pub moment: [f64; 6],
    /// A tensor of strain times volume, in the same order. The stiffness at the source turns it into more moment.
    pub potency: Option<[f64; 6]>,
    pub waveform: Waveform,
    /// The strength of the pressure source that stands for this force if it lies in a fluid.
    pub pressure_in_fluid: Option<f64>,
}

impl SourcePoint {
    /// An explosion whose moment, not its rate, is `strength` times this source's waveform.
    pub fn into_pressure(self, strength: f64) -> Self {
        let (band, waveform) = (self.waveform.band(), self.waveform);
        // A central difference over this step is good to 1e-7 throughout the band.
        let step = 1e-4 / band.highest;
        let rate = move |t| (waveform.at(t + step) - waveform.at(t - step)) / (2.0 * step);
        Self {
            force: [0.0; 3],
            moment: [strength, strength, strength, 0.0, 0.0, 0.0],
            waveform: Waveform::new(band, rate),
            pressure_in_fluid: None,
            ..self
        }
    }

    pub fn force(position: Point, force: [f64; 3], waveform: Waveform) -> Self {
        Self {
            position,
            z_from_top: false,
            potency: None,
            pressure_in_fluid: None,

            force,
            moment: [0.0; 6],
            waveform,
        }
    }

    pub fn moment(position: Point, moment: [f64; 6], waveform: Waveform) -> Self {
        Self {
            moment,
            ..Self::force(position, [0.0; 3], waveform)
        }
    }
}

/// Checks the points of one source.
#[doc(hidden)]
pub fn check_source(
    points: &[SourcePoint],
    dimension: usize,
    duration: f64,
    log: &Log,
) -> Result<(), Error> {
    for Band { dominant, highest } in points.iter().map(|point| point.waveform.band()) {
        if !(0.0 < dominant && dominant.is_finite() && 0.0 < highest && highest.is_finite()) {
            let error = log.at("wavelet").error(format!(
                "a band that centres on {dominant} Hz and reaches {highest} Hz is no band"
            ));
            return Err(error.with_remedy("give frequencies above zero"));
        }
    }
    check_components(points, dimension, log)?;
    let waveforms: Vec<_> = points.iter().map(|point| &point.waveform).collect();
    warn_of_idle(&waveforms, duration, log);
    Ok(())
}

fn check_components(sources: &[SourcePoint], dimension: usize, log: &Log) -> Result<(), Error> {
    let any = |force: &[usize], moment: &[usize]| {
        sources.iter().any(|source| {
            force.iter().any(|&i| source.force[i] != 0.0)
                || moment.iter().any(|&i| source.moment[i] != 0.0)
                || source.potency.is_some()
        })
    };
    if !any(&[0, 1, 2], voigt::kept(3)) {
        log.warn("this source is zero, and radiates nothing");
    } else if dimension == 2 && !any(&[0, 2], voigt::kept(2)) {
        let error =
            log.error("this source acts only out of the x-z plane, so it radiates nothing in 2D");
        return Err(
            error.with_remedy("a 2D model has the axes x and z: use xx, zz and xz, or a 3D model")
        );
    } else if dimension == 2 && any(&[1], &[1, 3, 5]) {
        log.warn("a 2D model lies in the x-z plane, so the components along y are left out");
    }
    Ok(())
}
