//! The source type `srf`.

use std::f64::consts::TAU;
use std::path::PathBuf;

use dg_io::read::{Coordinates, Rupture, Subfault};
use dg_seismic::stages::{SourcePoint, rounded};
use dg_seismic::{Band, Waveform};
use physics_elastic::voigt;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Datum, delay, magnitude, require_3d, show_moment};
use crate::InputError;
use crate::case::context::Context;
use crate::case::geography::{CoordinateKind, Frame};
use crate::case::source::{Event, LoadedSource, SourceModel, double_couple};
use crate::case::wavelet::gaussian;
use crate::units::{Frequency, Quantity, Time};

/// A kinematic rupture from a file in the Standard Rupture Format, version 1 or 2.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Srf {
    file: PathBuf,
    /// Smooths the slip rates with a Gaussian whose band ends here, so that a coarser mesh will do.
    highest_frequency: Option<Quantity<Frequency>>,
    /// The time of the file's time zero; by default the least at which the rupture starts from rest.
    delay: Option<Quantity<Time>>,
    /// What its horizontal coordinates are; by default this is told from their size.
    coordinates: Option<CoordinateKind>,
    /// Where depths are measured from; the surface by default.
    #[serde(default)]
    depth_from: Datum,
}

/// A slip rate of unit integral, by the file's clock. It is linear between samples, and zero one step outside them.
struct Rate {
    start: f64,
    interval: f64,
    samples: Vec<f32>,
}

/// One of the three slips of a point.
struct Slip<'a> {
    point: &'a Subfault,
    component: usize,
    /// The final slip times the area.
    potency: f64,
    rate: Rate,
}

impl Rate {
    fn at(&self, time: f64) -> f64 {
        let steps = (time - self.start) / self.interval + 1.0;
        if !(steps > 0.0 && steps < self.samples.len() as f64 + 1.0) {
            return 0.0;
        }
        let sample = |i: usize| self.samples.get(i).map_or(0.0, |&value| f64::from(value));
        let (before, after) = (
            sample((steps as usize).wrapping_sub(1)),
            sample(steps as usize),
        );
        before + steps.fract() * (after - before)
    }

    fn onset(&self) -> f64 {
        self.start
            + self.interval
                * (self
                    .samples
                    .iter()
                    .take_while(|&&value| value == 0.0)
                    .count() as f64
                    - 1.0)
    }

    fn band(&self) -> Option<Band> {
        let count = self.samples.len() + 1;
        Band::measure(
            |t| self.at(t),
            self.start - self.interval,
            self.start + count as f64 * self.interval,
            (4 * count).clamp(64, 4096),
        )
    }

    /// The convolution with a Gaussian that is at least one step wide.
    fn smoothed(&self, sigma: f64) -> Self {
        /// Straight lines between so many samples to a sigma are within 5e-4 of the curve.
        const FINENESS: f64 = 16.0;
        const REACH: f64 = 6.0 * FINENESS;
        let interval = sigma / FINENESS;
        let step = self.interval / interval;
        let mut samples = vec![0.0; (step * self.samples.len() as f64 + 2.0 * REACH) as usize + 2];
        for (i, &value) in self.samples.iter().enumerate() {
            let (centre, height) = (
                REACH + step * i as f64,
                f64::from(value) * self.interval / (sigma * TAU.sqrt()),
            );
            for j in (centre - REACH) as usize..=(centre + REACH) as usize {
                samples[j] +=
                    (height * (-0.5 * ((j as f64 - centre) / FINENESS).powi(2)).exp()) as f32;
            }
        }
        Self {
            start: self.start - REACH * interval,
            interval,
            samples,
        }
    }
}

impl<'a> Slip<'a> {
    /// The samples are rounded in the file, so the slip that it states sets their scale.
    fn new(point: &'a Subfault, component: usize) -> Option<Self> {
        let rates = &point.slip_rates[component];
        let integral = |part: fn(f64) -> f64| {
            point.interval * rates.iter().map(|&rate| part(rate.into())).sum::<f64>()
        };
        let (net, path) = (integral(|rate| rate), integral(f64::abs));
        // A slip that turns back may end near zero, and then the samples are all there is to go by.
        let (scale, slip) = match point.slip[component] {
            stated if stated != 0.0 && net.abs() > 0.5 * path => (net, stated),
            _ => (path, path),
        };
        let samples = rates
            .iter()
            .map(|&rate| (f64::from(rate) / scale) as f32)
            .collect();
        let rate = Rate {
            start: point.start,
            interval: point.interval,
            samples,
        };
        (path > 1e-30 && point.interval > 1e-30 && point.area > 0.0).then_some(Self {
            point,
            component,
            potency: slip * point.area,
            rate,
        })
    }

    fn into_source(self, frame: Frame, band: Band, delay: f64) -> SourcePoint {
        let Self {
            point,
            component,
            potency,
            rate,
        } = self;
        let ([x, y], strike) = (
            frame.place(point.place),
            point.strike + frame.north(point.place),
        );
        let mut source = SourcePoint::moment(
            [x, y, -point.depth],
            [0.0; 6],
            Waveform::new(band, move |t| rate.at(t - delay)),
        );
        let shear = double_couple(strike, point.dip, point.rake + 90.0 * component as f64);
        match (component, point.rigidity) {
            (2, _) => {
                let ((sin_strike, cos_strike), (sin_dip, cos_dip)) = (
                    strike.to_radians().sin_cos(),
                    point.dip.to_radians().sin_cos(),
                );
                let normal = [sin_dip * cos_strike, -sin_dip * sin_strike, cos_dip];
                source.potency = Some(voigt::AXES.map(|(i, j)| potency * normal[i] * normal[j]));
            }
            (_, Some(rigidity)) => source.moment = shear.map(|entry| rigidity * potency * entry),
            (_, None) => source.potency = Some(shear.map(|entry| 0.5 * potency * entry)),
        }
        source
    }
}

#[typetag::deserialize(name = "srf")]
impl SourceModel for Srf {
    fn load(&self, context: &Context<'_>) -> Result<LoadedSource, InputError> {
        require_3d(context)?;
        let file = context.at("file");
        let (
            Rupture {
                subfaults,
                surplus_line,
                ..
            },
            _,
        ) = file.read(&self.file, Rupture::parse)?;
        if let Some(line) = surplus_line {
            file.warn(format_args!("the file goes on at line {line}, beyond the {} points that it announces; the rest is left out", subfaults.len()));
        }
        let frame = Frame::choose(
            self.coordinates,
            Coordinates::Degrees,
            subfaults.iter().map(|point| point.place),
            context,
        )?;
        let mut slips: Vec<Slip> = subfaults
            .iter()
            .flat_map(|point| (0..3).filter_map(|i| Slip::new(point, i)))
            .collect();
        let mut band = band(&slips).ok_or_else(|| {
            file.error("no point of this rupture slips")
                .with_remedy("check the file's slip rates")
        })?;

        if let Some(frequency) = self.highest_frequency {
            let frequency = context.at("highest_frequency").positive(frequency)?;
            let sigma = gaussian(1.0, 0.0).band().highest / frequency;
            // Samples coarser than the Gaussian hold nothing for it to remove.
            for slip in slips.iter_mut().filter(|slip| sigma >= slip.rate.interval) {
                slip.rate = slip.rate.smoothed(sigma);
            }
            band = Band::new(
                band.dominant.min(gaussian(sigma, 0.0).band().dominant),
                band.highest.min(frequency),
            );
        } else {
            context.note(format_args!(
                "the slip rates reach {} Hz; highest_frequency smooths them for a coarser mesh",
                rounded(band.highest)
            ));
        }
        let potency: f64 = subfaults
            .iter()
            .map(|point| point.area * point.slip[0].hypot(point.slip[1]))
            .sum();
        let moments = subfaults
            .iter()
            .map(|point| Some(point.rigidity? * point.area * point.slip[0].hypot(point.slip[1])));
        let total = moments.sum::<Option<f64>>();
        let moment = total.map_or("the model's own stiffness".into(), show_moment);
        context.note(format_args!(
            "{} points, with a potency of {} m3 and {moment}",
            subfaults.len(),
            rounded(potency)
        ));

        let delay = delay(
            self.delay,
            slips
                .iter()
                .map(|slip| slip.rate.onset())
                .fold(f64::MAX, f64::min),
            context,
        );
        let points = slips
            .into_iter()
            .map(|slip| slip.into_source(frame, band, delay))
            .collect();
        let event = Event {
            origin: delay,
            magnitude: total.map(magnitude),
            ..Event::default()
        };
        Ok(self.depth_from.apply(points, event))
    }
}

/// The mean band of some slips spread through the file, weighted by the energy that each radiates.
fn band(slips: &[Slip]) -> Option<Band> {
    let some = slips.iter().step_by(slips.len().div_ceil(64).max(1));
    let weighted = some.filter_map(|slip| Some((slip.rate.band()?, slip.potency.powi(2))));
    let [dominant, highest, weight] = weighted.fold([0.0; 3], |sum, (band, weight)| {
        [
            sum[0] + weight * band.dominant,
            sum[1] + weight * band.highest,
            sum[2] + weight,
        ]
    });
    (weight > 0.0).then(|| Band::new(dominant / weight, highest / weight))
}
