//! Puts sources and receivers in the mesh.

use dg_mesh::Location;
use physics_elastic::voigt;

use super::probing::{at_point, top_height};
use super::source::SourcePoint;
use crate::diagnostics::text::{excerpt, show_point};
use crate::diagnostics::{Cause, Error, Log};
use crate::material::speed::stiffness_at;
use crate::mesh::meshed::MeshedModel;
use crate::spatial::{Point, embed, project};
use crate::waveform::Waveform;

/// Well above the largest surveys that one run records.
#[doc(hidden)]
pub const MOST_RECEIVERS: usize = 1_000_000;

/// How points find their place.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Placement {
    /// Whether they move up or down onto the top of the model.
    pub on_surface: bool,
    /// The regions that a point on an interface may take. By default a solid is taken before a fluid.
    pub regions: Option<Vec<u32>>,
}

/// A receiver before it is placed in the mesh.
#[doc(hidden)]
pub struct ReceiverPoint {
    pub name: String,
    pub position: Point,
    /// Whether z counts from the top of the mesh at this place.
    pub z_from_top: bool,
}

/// A source in the mesh's own axes.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct PlacedSource<const D: usize> {
    pub position: [f64; D],
    pub force: [f64; D],
    /// Minus the moment tensor, in the Voigt rows that the dimension keeps.
    pub stress_rate: Vec<f64>,
    pub waveform: Waveform,
    pub region: Option<u32>,
    /// Whether it was a force, and acts as a pressure since it lies in a fluid.
    pub became_pressure: bool,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct PlacedReceiver<const D: usize> {
    pub name: String,
    pub position: [f64; D],
    /// The side that it records, if it is on an interface.
    pub region: Option<u32>,
}

pub(crate) struct Placed<const D: usize> {
    pub position: [f64; D],
    /// The side taken, if the point is on an interface.
    pub region: Option<u32>,
    /// The region, on an interface or not.
    within: u32,
    /// It is on a fluid's edge, and the solid was taken unasked.
    pub took_solid: bool,
    pub in_fluid: bool,
}

impl<const D: usize> MeshedModel<D> {
    /// Finds a point's place. `what` names it in errors.
    pub(super) fn place(
        &self,
        what: &str,
        point: Point,
        placement: &Placement,
        log: &Log,
    ) -> Result<Placed<D>, Error> {
        let (mesh, sides) = (self.discretization.mesh(), placement.regions.as_deref());
        let mut position: [f64; D] = project(point);
        if placement.on_surface
            && let Some(height) = self.top(position)
        {
            position[D - 1] = height;
        }
        let is_fluid = |element| self.discretization.material(element).is_fluid();
        let side = |at: &Location| (is_fluid(at.element), mesh.region(at.element));
        let sides_of = |found: &[Location]| found.iter().map(side).collect();
        let mut touched: Vec<(bool, u32)> =
            at_point(&self.discretization, position, sides_of).unwrap_or_default();
        touched.sort_unstable();
        touched.dedup();
        let Some(&(_, first)) = touched.first() else {
            return Err(self.outside(what, position, log));
        };
        let &(in_fluid, region) = touched.iter().find(|(_, region)| sides.is_none_or(|sides| sides.contains(region))).ok_or_else(|| {
            let message = format!("{what} at {} is in region {}, and does not touch this one", show_point(&position), self.definition.outline.regions.describe(first));
            log.at("region").error(message).with_remedy("region picks a side for a point on an interface: move the point, or remove the key")
        })?;
        let took_solid = sides.is_none() && !in_fluid && touched.iter().any(|&(fluid, _)| fluid);
        Ok(Placed {
            position,
            region: (touched.len() > 1).then_some(region),
            within: region,
            took_solid,
            in_fluid,
        })
    }

    /// The height of the model above or below a point; `None` beside the mesh.
    fn top(&self, position: [f64; D]) -> Option<f64> {
        let (own, (min, max)) = (
            top_height(&self.discretization, position)?,
            self.definition.outline.bounds,
        );
        let [x, y, _] = embed::<D>(std::array::from_fn(|i| position[i].max(min[i]).min(max[i])));
        Some(
            self.covered_top
                .as_ref()
                .map_or(own, |top| top.height(x, y)),
        )
    }

    /// A point whose z may count from the top of the mesh, with its z counted from 0.
    fn absolute(&self, [x, y, z]: Point, z_from_top: bool) -> Point {
        let top = z_from_top.then(|| self.top(project([x, y, z])));
        [x, y, z + top.flatten().unwrap_or(0.0)]
    }

    /// A source's moment, with that of its potency in the material around it.
    fn moment(&self, source: &SourcePoint, at: &Placed<D>) -> Result<[f64; 6], Error> {
        let Some(potency) = source.potency else {
            return Ok(source.moment);
        };
        let Some(material) = self.definition.materials.of_region(at.within) else {
            return Ok(source.moment);
        };
        let frequency = material
            .loaded
            .traits
            .reference_frequency
            .unwrap_or(f64::INFINITY);
        let stiffness = stiffness_at(&material.at(at.position)?, frequency);
        // Voigt's shear strains are twice the tensor's.
        let stress = |i| {
            (0..6)
                .map(|j| stiffness[(i, j)] * potency[j] * if j < 3 { 1.0 } else { 2.0 })
                .sum::<f64>()
        };
        Ok(std::array::from_fn(|i| source.moment[i] + stress(i)))
    }

    /// How far a point is below the top of the model.
    pub fn depth(&self, position: [f64; D]) -> Option<f64> {
        Some((self.top(position)? - position[D - 1]).max(0.0))
    }

    fn outside(&self, what: &str, position: [f64; D], log: &Log) -> Error {
        let (min, max) = self.discretization.mesh().bounds();
        let [point, min, max] = [position, min, max].map(|point| show_point(&point));
        let top = top_height(&self.discretization, position).filter(|&top| top < position[D - 1]);
        let remedy = match top {
            Some(top) => format!(
                "the top is at z = {} there, and z points up: lower it, or add on_surface = true",
                show_point(&[top]).trim_matches(['[', ']'])
            ),
            None => "move it inside, or enlarge the mesh; a bare number is in metres".into(),
        };
        log.error(format!(
            "{what} at {point} is outside the mesh, which spans {min} to {max}"
        ))
        .with_cause(Cause::OutsideMesh {
            position: embed(position),
            top,
        })
        .with_remedy(remedy)
    }

    /// Places the points of one source.
    pub fn place_source(
        &self,
        points: Vec<SourcePoint>,
        placement: &Placement,
        log: &Log,
    ) -> Result<Vec<PlacedSource<D>>, Error> {
        let (several, mut placed, mut on_fluid_edge) = (points.len() > 1, Vec::new(), Vec::new());
        for (index, mut source) in points.into_iter().enumerate() {
            let what = if several {
                format!("source point {}", index + 1)
            } else {
                "the source".into()
            };
            let at = self.place(
                &what,
                self.absolute(source.position, source.z_from_top),
                placement,
                log,
            )?;
            let pressure = source.pressure_in_fluid.filter(|_| at.in_fluid);
            if let Some(strength) = pressure {
                source = source.into_pressure(strength);
            }
            let moment = self.moment(&source, &at)?;
            let stress_rate: Vec<f64> = voigt::kept(D).iter().map(|&i| -moment[i]).collect();
            if at.in_fluid && !is_pressure::<D>(&stress_rate) {
                let error = log.error(format!(
                    "{what} at {} is in a fluid, which cannot bear a moment with a shear part",
                    show_point(&at.position)
                ));
                let equal = if D == 2 { "xx = zz" } else { "xx = yy = zz" };
                return Err(error
                    .with_cause(Cause::ShearInFluid {
                        position: embed(at.position),
                    })
                    .with_remedy(format!(
                        "give an explosion ({equal}), or move the source into a solid"
                    )));
            }
            on_fluid_edge.extend(at.took_solid.then_some(what));
            placed.push(PlacedSource {
                position: at.position,
                force: project(source.force),
                stress_rate,
                waveform: source.waveform,
                region: at.region,
                became_pressure: pressure.is_some(),
            });
        }
        warn_of_solid_side(&on_fluid_edge, log);
        Ok(placed)
    }

    /// Places a group of receivers, which share their warnings.
    pub fn place_receivers(
        &self,
        points: Vec<ReceiverPoint>,
        placement: &Placement,
        log: &Log,
    ) -> Result<Vec<PlacedReceiver<D>>, Error> {
        let (mut placed, mut on_fluid_edge) = (Vec::new(), Vec::new());
        for ReceiverPoint {
            name,
            position,
            z_from_top,
        } in points
        {
            let what = format!("receiver `{}`", excerpt(&name));
            let at = self.place(&what, self.absolute(position, z_from_top), placement, log)?;
            on_fluid_edge.extend(at.took_solid.then_some(what));
            placed.push(PlacedReceiver {
                name,
                position: at.position,
                region: at.region,
            });
        }
        warn_of_solid_side(&on_fluid_edge, log);
        Ok(placed)
    }
}

fn is_pressure<const D: usize>(stress: &[f64]) -> bool {
    let tolerance = 1e-12 * stress[0].abs();
    stress
        .iter()
        .enumerate()
        .all(|(i, entry)| (entry - if i < D { stress[0] } else { 0.0 }).abs() <= tolerance)
}

fn warn_of_solid_side(points: &[String], log: &Log) {
    let who = match points {
        [] => return,
        [only] => format!("{only} lies"),
        [first, others @ ..] => format!("{first} and {} more lie", others.len()),
    };
    log.warn(format_args!("{who} between a fluid and a solid, and the solid side is taken; region = ... chooses the side"));
}
