//! `[[source]]`: forces and moment tensors.

pub(crate) mod files;

use std::fmt;

use dg_seismic::Waveform;
use dg_seismic::stages::{SourcePoint, check_source, rounded};
use schemars::JsonSchema;
use serde::Deserialize;

use super::context::Context;
use super::tags::TagName;
use super::wavelet::Wavelet;
use crate::InputError;
use crate::document::Reader;
use crate::units::{self, Angle, Length, Quantity, Ratio};

/// What a source file says of its earthquake, for the headers of seismograms.
#[derive(Debug, Default)]
pub(crate) struct Event {
    pub name: Option<String>,
    /// The time in the run of the file's time zero.
    pub origin: f64,
    /// The year, month, day, hour, minute and second then.
    pub origin_time: Option<[f64; 6]>,
    pub magnitude: Option<f64>,
}

/// The points that one table stands for.
pub(crate) struct LoadedSource {
    pub points: Vec<SourcePoint>,
    pub event: Option<Event>,
}

impl From<SourcePoint> for LoadedSource {
    fn from(point: SourcePoint) -> Self {
        Self {
            points: vec![point],
            event: None,
        }
    }
}

/// A `type` of `[[source]]`. One table may stand for thousands of points.
#[typetag::deserialize(tag = "type")]
pub(crate) trait SourceModel: fmt::Debug + Send + Sync {
    fn load(&self, context: &Context<'_>) -> Result<LoadedSource, InputError>;
}

/// One `[[source]]`, as typed.
#[derive(Debug)]
pub(crate) struct SourceTable {
    model: Box<dyn SourceModel>,
    pub region: Option<TagName>,
    pub on_surface: bool,
}

impl SourceTable {
    pub fn read(table: &Reader<'_>) -> Result<Self, InputError> {
        Ok(Self {
            model: table.read_except(&["region", "on_surface"])?,
            region: table.optional("region")?,
            on_surface: table.optional("on_surface")?.unwrap_or(false),
        })
    }

    pub fn load(&self, context: &Context<'_>) -> Result<LoadedSource, InputError> {
        let source = self
            .model
            .load(context)
            .map_err(|error| context.blame(error))?;
        check_source(
            &source.points,
            context.dimension(),
            context.duration(),
            context.log(),
        )?;
        Ok(source)
    }
}

pub(crate) fn waveform(
    wavelet: &dyn Wavelet,
    context: &Context<'_>,
) -> Result<Waveform, InputError> {
    let context = context.at("wavelet");
    wavelet.load(&context).map_err(|error| context.blame(error))
}

/// A point force.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Force {
    /// x and z, or x, y and z.
    position: Vec<Quantity<Length>>,
    /// The components that the wavelet multiplies: N, or N/m in 2D.
    force: Vec<Quantity<units::Force>>,
    wavelet: Box<dyn Wavelet>,
}

#[typetag::deserialize(name = "force")]
impl SourceModel for Force {
    fn load(&self, context: &Context<'_>) -> Result<LoadedSource, InputError> {
        let position = context.at("position").point(&self.position)?;
        let force = context.at("force").vector(&self.force)?;
        Ok(SourcePoint::force(position, force, waveform(&*self.wavelet, context)?).into())
    }
}

/// A moment tensor, by its entries or by a fault's angles and magnitude.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Moment {
    /// x and z, or x, y and z.
    position: Vec<Quantity<Length>>,
    /// The moment rate is this times the wavelet.
    moment: Option<Tensor>,
    /// Clockwise from north (y), with the fault dipping to the right.
    strike: Option<Quantity<Angle>>,
    /// Down from the horizontal, 0 to 90.
    dip: Option<Quantity<Angle>>,
    /// The slip of the hanging wall, anticlockwise from the strike: 90 is a thrust.
    rake: Option<Quantity<Angle>>,
    /// The moment magnitude Mw: the moment is 10^(1.5 Mw + 9.1) N m.
    magnitude: Option<Quantity<Ratio>>,
    wavelet: Box<dyn Wavelet>,
}

/// Entries left out are 0.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Tensor {
    xx: Option<Quantity<units::Moment>>,
    yy: Option<Quantity<units::Moment>>,
    zz: Option<Quantity<units::Moment>>,
    yz: Option<Quantity<units::Moment>>,
    xz: Option<Quantity<units::Moment>>,
    xy: Option<Quantity<units::Moment>>,
}

/// The moment tensor of slip on a fault, in Voigt order, for a unit scalar moment. Angles are in degrees.
pub(crate) fn double_couple(strike: f64, dip: f64, rake: f64) -> [f64; 6] {
    let [
        (sin_strike, cos_strike),
        (sin_dip, cos_dip),
        (sin_rake, cos_rake),
    ] = [strike, dip, rake].map(|angle| angle.to_radians().sin_cos());
    let along_strike = [sin_strike, cos_strike, 0.0];
    let up_dip = [-cos_dip * cos_strike, cos_dip * sin_strike, sin_dip];
    // Out of the footwall, into the hanging wall.
    let normal = [sin_dip * cos_strike, -sin_dip * sin_strike, cos_dip];
    let slip: [f64; 3] = std::array::from_fn(|i| cos_rake * along_strike[i] + sin_rake * up_dip[i]);
    physics_elastic::voigt::AXES
        .map(|(i, j)| normal[i] * slip[j] + normal[j] * slip[i])
        .map(|entry| if entry.abs() < 1e-14 { 0.0 } else { entry })
}

impl Moment {
    fn tensor(&self, context: &Context<'_>) -> Result<[f64; 6], InputError> {
        let remedy =
            "give either moment = { xx = ..., ... }, or all of strike, dip, rake and magnitude";
        let fault = [
            ("strike", self.strike.map(Quantity::si)),
            ("dip", self.dip.map(Quantity::si)),
            ("rake", self.rake.map(Quantity::si)),
            ("magnitude", self.magnitude.map(Quantity::si)),
        ];
        let given = fault.iter().find(|(_, value)| value.is_some());
        match (&self.moment, given) {
            (Some(m), None) => {
                return Ok([m.xx, m.yy, m.zz, m.yz, m.xz, m.xy]
                    .map(|entry| entry.map_or(0.0, Quantity::si)));
            }
            (Some(_), Some((key, _))) => {
                return Err(context
                    .at(key)
                    .error("this cannot be given together with moment")
                    .with_remedy(remedy));
            }
            (None, None) => return Err(context.error("`moment` is missing").with_remedy(remedy)),
            (None, Some(_)) => {}
        }
        let [strike, dip, rake, magnitude] = fault.map(|(key, value)| {
            value.ok_or_else(|| {
                context
                    .error(format!("`{key}` is missing"))
                    .with_remedy(remedy)
            })
        });
        let (strike, dip, rake, magnitude) = (strike?, dip?, rake?, magnitude?);
        if !(0.0..=90.0).contains(&dip) {
            let error = context.at("dip").error(format!(
                "a dip of {} degrees is not from 0 to 90",
                rounded(dip)
            ));
            return Err(
                error.with_remedy("for a fault that dips the other way, add 180 to the strike")
            );
        }
        if !(-20.0..=12.0).contains(&magnitude) {
            let error = context.at("magnitude").error(format!(
                "{} is not a moment magnitude from -20 to 12",
                rounded(magnitude)
            ));
            return Err(error
                .with_remedy("give Mw here, or the entries in N m as moment = { xx = ..., ... }"));
        }
        let scalar_moment = 10f64.powf(1.5 * magnitude + 9.1);
        Ok(double_couple(strike, dip, rake).map(|entry| scalar_moment * entry))
    }
}

#[typetag::deserialize(name = "moment")]
impl SourceModel for Moment {
    fn load(&self, context: &Context<'_>) -> Result<LoadedSource, InputError> {
        let position = context.at("position").point(&self.position)?;
        Ok(SourcePoint::moment(
            position,
            self.tensor(context)?,
            waveform(&*self.wavelet, context)?,
        )
        .into())
    }
}
