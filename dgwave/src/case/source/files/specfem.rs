//! The source types `cmt` and `forcesolution`, with the time functions that SPECFEM3D gives them.

use std::collections::BTreeSet;
use std::f64::consts::{PI, SQRT_2, TAU};
use std::path::PathBuf;

use dg_io::read::{Centroid, ForceShape, Hypocenter, PointForce};
use dg_seismic::stages::{Point, SourcePoint, excerpt, ricker};
use dg_seismic::{Band, Waveform};
use physics_elastic::voigt;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Datum, brune, delay, magnitude, require_3d, show_moment};
use crate::InputError;
use crate::case::context::Context;
use crate::case::geography::{CoordinateKind, Frame};
use crate::case::source::{Event, LoadedSource, SourceModel};
use crate::case::wavelet::{Wavelet, gaussian};
use crate::suggest::suggest;
use crate::units::{Quantity, Time};

/// SPECFEM stands exp(−(1.628 t / h)²) in for a triangle of half duration h; this is its sigma over h.
const SIGMA_OF_TRIANGLE: f64 = 1.0 / (1.628 * SQRT_2);
/// A sine sets in over the whole number of periods that first exceeds this many seconds.
const SINE_RISE: f64 = 200.0;

/// Moment tensors from a CMTSOLUTION file.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cmt {
    file: PathBuf,
    /// The name of the one event to take; by default all act together.
    event: Option<String>,
    /// In place of the file's half duration.
    half_duration: Option<Quantity<Time>>,
    /// A moment rate in place of the file's Gaussian; each event's time shift still delays it.
    #[schemars(default, with = "Box<dyn Wavelet>")]
    wavelet: Option<Box<dyn Wavelet>>,
    /// The time of the origin; by default the least at which the sources start from rest.
    delay: Option<Quantity<Time>>,
    /// What its horizontal coordinates are; by default this is told from their size.
    coordinates: Option<CoordinateKind>,
    /// Where depths are measured from; the surface by default.
    #[serde(default)]
    depth_from: Datum,
    /// The file's depth is z in metres, as with SPECFEM's USE_SOURCES_RECEIVERS_Z.
    #[serde(default)]
    depth_is_z: bool,
}

/// Forces from a FORCESOLUTION file.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ForceSolution {
    file: PathBuf,
    /// In place of the file's time function; each force's time shift still delays it.
    #[schemars(default, with = "Box<dyn Wavelet>")]
    wavelet: Option<Box<dyn Wavelet>>,
    /// The time of the file's time zero; by default the least at which the sources start from rest.
    delay: Option<Quantity<Time>>,
    /// What its horizontal coordinates are; by default this is told from their size.
    coordinates: Option<CoordinateKind>,
    /// Where depths are measured from; the surface by default.
    #[serde(default)]
    depth_from: Datum,
    /// The file's depth is z in metres, as with SPECFEM's USE_SOURCES_RECEIVERS_Z.
    #[serde(default)]
    depth_is_z: bool,
    /// The forces, counted from 1, that act as pressure sources; by default those in a fluid, as in SPECFEM.
    as_pressure: Option<Vec<usize>>,
}

/// A source's position, the file's east, north and up in the model's axes, and its time function in the run.
struct Setting {
    position: Point,
    axes: [[f64; 3]; 3],
    waveform: Waveform,
}

/// Places each hypocentre in space and time. It comes with the shape and the width of its time function.
/// The time in the run of the file's time zero is given too.
fn settings(
    sources: &[(&Hypocenter, ForceShape, f64)],
    wavelet: Option<&dyn Wavelet>,
    given_delay: Option<Quantity<Time>>,
    coordinates: Option<CoordinateKind>,
    depth_is_z: bool,
    context: &Context<'_>,
) -> Result<(Vec<Setting>, f64), InputError> {
    if let Some(warning) = sources.iter().find_map(|source| source.0.warning.as_ref()) {
        context.at("file").warn(warning);
    }
    // The reader takes the number for kilometres.
    let z_per_depth = if depth_is_z { 1e-3 } else { -1.0 };
    let frame = Frame::choose(
        coordinates,
        sources[0].0.coordinates,
        sources.iter().map(|source| source.0.place),
        context,
    )?;
    let replacement = wavelet
        .map(|wavelet| crate::case::source::waveform(wavelet, context))
        .transpose()?;
    let functions = sources
        .iter()
        .map(|&(hypocenter, shape, width)| match &replacement {
            Some(waveform) => Ok((waveform.clone(), 0.0)),
            None => time_function(hypocenter, shape, width).map_err(|error| {
                context.at("file").blame(error.prefixed(format_args!(
                    "the source at line {} of this file ",
                    hypocenter.line
                )))
            }),
        });
    let functions: Vec<(Waveform, f64)> = functions.collect::<Result<_, _>>()?;
    let onsets = sources
        .iter()
        .zip(&functions)
        .map(|(source, (_, lead))| source.0.time_shift - lead);
    let delay = delay(given_delay, onsets.fold(f64::MAX, f64::min), context);
    let setting = |(&(hypocenter, ..), (waveform, _)): (&(&Hypocenter, _, _), (Waveform, _))| {
        let ([x, y], centre) = (frame.place(hypocenter.place), delay + hypocenter.time_shift);
        let (sin, cos) = frame.north(hypocenter.place).to_radians().sin_cos();
        Setting {
            position: [x, y, z_per_depth * hypocenter.depth],
            axes: [[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]],
            waveform: Waveform::new(waveform.band(), move |t| waveform.at(t - centre)),
        }
    };
    Ok((sources.iter().zip(functions).map(setting).collect(), delay))
}

fn datum(depth_from: Datum, depth_is_z: bool) -> Datum {
    if depth_is_z { Datum::Zero } else { depth_from }
}

/// A time function centred on zero, and how long before that it stirs.
fn time_function(
    hypocenter: &Hypocenter,
    shape: ForceShape,
    width: f64,
) -> Result<(Waveform, f64), InputError> {
    if let Some(file) = &hypocenter.time_function_file {
        let error = InputError::new(format!(
            "takes its time function from `{}`, which gives no times",
            excerpt(file)
        ));
        return Err(error.with_remedy(
            "add wavelet = { type = \"file\", file = ... } with two columns, t and w",
        ));
    }
    if width < 1e-30 {
        let error = InputError::new("has a half duration of 0, which no mesh resolves");
        return Err(error.with_remedy("add a wavelet, or for type = \"cmt\" a half_duration"));
    }
    let sigma = if shape == ForceShape::Meschede {
        width / (PI * SQRT_2)
    } else {
        width * SIGMA_OF_TRIANGLE
    };
    let bell = gaussian(sigma, 0.0);
    Ok(match shape {
        ForceShape::Gaussian | ForceShape::Meschede => (bell, 6.0 * sigma),
        ForceShape::Ricker => (ricker(width, 0.0), 1.2 / width),
        ForceShape::Brune => (brune::plain(width), 0.0),
        ForceShape::SmoothBrune => (brune::smooth(width), 0.0),
        ForceShape::Step => (
            Waveform::new(bell.band(), move |t| {
                0.5 * libm::erfc(-t / (sigma * SQRT_2))
            }),
            6.0 * sigma,
        ),
        ForceShape::Monochromatic => {
            let rise = (SINE_RISE / width).ceil() * width;
            let sine = move |t: f64| {
                (TAU * t / width).sin() * (0.5 * PI * (t / rise).clamp(0.0, 1.0)).sin().powi(2)
            };
            (
                Waveform::new(Band::new(1.0 / width, 1.0 / width + 2.0 / rise), sine),
                0.0,
            )
        }
        _ => {
            return Err(
                InputError::new("has an unknown time function").with_remedy("add a wavelet")
            );
        }
    })
}

#[typetag::deserialize(name = "cmt")]
impl SourceModel for Cmt {
    fn load(&self, context: &Context<'_>) -> Result<LoadedSource, InputError> {
        require_3d(context)?;
        let (mut events, _) = context.at("file").read(&self.file, Centroid::parse)?;
        if let Some(wanted) = &self.event {
            if !events
                .iter()
                .any(|event| event.name.eq_ignore_ascii_case(wanted))
            {
                let names: Vec<_> = events.iter().map(|event| &event.name).collect();
                let error = context
                    .at("event")
                    .error(format!("the file has no event `{}`", excerpt(wanted)));
                return Err(error.with_remedy(suggest(wanted, &names)));
            }
            events.retain(|event| event.name.eq_ignore_ascii_case(wanted));
        }
        if events
            .iter()
            .any(|event| event.origin_time != events[0].origin_time)
        {
            context.warn("the file's events have different origin times, but only their time shifts count; event = \"...\" picks one");
        }
        if self.half_duration.is_some() && self.wavelet.is_some() {
            return Err(context
                .at("half_duration")
                .error("this cannot be given together with wavelet")
                .with_remedy("keep one of them"));
        }
        let width = self
            .half_duration
            .map(|width| context.at("half_duration").positive(width))
            .transpose()?;
        let shapes: Vec<_> = events
            .iter()
            .map(|event| {
                (
                    &event.hypocenter,
                    ForceShape::Gaussian,
                    width.unwrap_or(event.half_duration),
                )
            })
            .collect();
        let (settings, origin) = settings(
            &shapes,
            self.wavelet.as_deref(),
            self.delay,
            self.coordinates,
            self.depth_is_z,
            context,
        )?;

        let scalar = |m: &[f64; 6]| {
            (0..6)
                .map(|i| if i < 3 { 0.5 } else { 1.0 } * m[i] * m[i])
                .sum::<f64>()
                .sqrt()
        };
        let total = events.iter().map(|event| scalar(&event.moment)).sum();
        context.note(show_moment(total));
        let source = |(
            event,
            Setting {
                position,
                axes,
                waveform,
            },
        ): (&Centroid, Setting)| {
            let mut tensor = [[0.0; 3]; 3];
            for ((a, b), entry) in voigt::AXES.into_iter().zip(event.moment) {
                (tensor[a][b], tensor[b][a]) = (entry, entry);
            }
            let turned = |(i, j): (usize, usize)| {
                (0..9)
                    .map(|k| axes[k / 3][i] * tensor[k / 3][k % 3] * axes[k % 3][j])
                    .sum()
            };
            SourcePoint::moment(position, voigt::AXES.map(turned), waveform)
        };
        let points = events.iter().zip(settings).map(source).collect();
        let event = Event {
            name: Some(events[0].name.clone()).filter(|name| !name.is_empty()),
            origin,
            origin_time: events[0].origin_time,
            magnitude: (total > 0.0).then(|| magnitude(total)),
        };
        Ok(datum(self.depth_from, self.depth_is_z).apply(points, event))
    }
}

#[typetag::deserialize(name = "forcesolution")]
impl SourceModel for ForceSolution {
    fn load(&self, context: &Context<'_>) -> Result<LoadedSource, InputError> {
        require_3d(context)?;
        let (forces, _) = context.at("file").read(&self.file, PointForce::parse)?;
        let shapes: Vec<_> = forces
            .iter()
            .map(|force| (&force.hypocenter, force.shape, force.width))
            .collect();
        let (settings, origin) = settings(
            &shapes,
            self.wavelet.as_deref(),
            self.delay,
            self.coordinates,
            self.depth_is_z,
            context,
        )?;
        let source = |(
            given,
            Setting {
                position,
                axes,
                waveform,
            },
        ): (&PointForce, Setting)| {
            SourcePoint::force(
                position,
                std::array::from_fn(|i| (0..3).map(|k| given.force[k] * axes[k][i]).sum()),
                waveform,
            )
        };
        let points = forces.iter().zip(settings).map(source).collect();
        let event = Event {
            origin,
            ..Event::default()
        };
        let mut loaded = datum(self.depth_from, self.depth_is_z).apply(points, event);
        let sources = &mut loaded.points;
        let Some(chosen) = &self.as_pressure else {
            for (source, given) in sources.iter_mut().zip(&forces) {
                source.pressure_in_fluid = Some(given.factor);
            }
            return Ok(loaded);
        };
        let chosen: BTreeSet<usize> = chosen.iter().copied().collect();
        for number in chosen {
            let index = number
                .checked_sub(1)
                .filter(|&index| index < forces.len())
                .ok_or_else(|| {
                    let error = context
                        .at("as_pressure")
                        .error(format!("the file has no force {number}"));
                    error.with_remedy(format!("give numbers from 1 to {}", forces.len()))
                })?;
            sources[index] = sources[index].clone().into_pressure(forces[index].factor);
        }
        Ok(loaded)
    }
}
