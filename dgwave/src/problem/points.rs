//! Puts sources and receivers in the mesh.

use std::collections::HashMap;
use std::sync::Arc;

use dg_core::Discretization;
use dg_mesh::Location;
use physics_elastic::voigt;

use super::Materials;
use super::probing::{at_point, top_height};
use crate::error::excerpt;
use crate::material::speed::stiffness_at;
use crate::receiver::{MOST_RECEIVERS, ReceiverTable, Site};
use crate::source::{Event, Source, SourceTable};
use crate::spatial::project;
use crate::tags::{TagName, Tags};
use crate::units::show_point;
use crate::{Band, Context, InputError, Point, Waveform};

/// A source in the mesh's own axes.
#[derive(Clone, Debug)]
pub(crate) struct PlacedSource<const D: usize> {
    pub position: [f64; D],
    pub force: [f64; D],
    /// Minus the moment tensor, in the Voigt rows that the dimension keeps.
    pub stress_rate: Vec<f64>,
    pub waveform: Waveform,
    pub region: Option<u32>,
    pub event: Option<Arc<Event>>,
    /// Below the top of the mesh. Headers name the case's first source, and only that one has it.
    pub depth: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Receiver<const D: usize> {
    pub name: String,
    /// The network's code and the station's own, if its file gives a network.
    pub codes: Option<[String; 2]>,
    pub position: [f64; D],
    /// The side that it records, if it is on an interface.
    pub region: Option<u32>,
}

/// The sources of each table.
pub(super) fn load_sources(
    tables: &[SourceTable],
    context: &Context<'_>,
) -> Result<Vec<Vec<Source>>, InputError> {
    if tables.is_empty() {
        return Err(context
            .error("the case has no source")
            .with_remedy("add a [[source]]; `dgwave new` writes an example"));
    }
    let load = |(index, table): (usize, &SourceTable)| {
        let context = context.at(index);
        let sources = table
            .model
            .load(&context)
            .map_err(|error| context.blame(error))?;
        check_components(&sources, &context)?;
        super::timing::warn_of_idle(&sources, &context);
        Ok(sources)
    };
    tables.iter().enumerate().map(load).collect()
}

fn check_components(sources: &[Source], context: &Context<'_>) -> Result<(), InputError> {
    let any = |force: &[usize], moment: &[usize]| {
        sources.iter().any(|source| {
            force.iter().any(|&i| source.force[i] != 0.0)
                || moment.iter().any(|&i| source.moment[i] != 0.0)
                || source.potency.is_some()
        })
    };
    if !any(&[0, 1, 2], voigt::kept(3)) {
        context.warn("this source is zero, and radiates nothing");
    } else if context.dimension() == 2 && !any(&[0, 2], voigt::kept(2)) {
        let error = context
            .error("this source acts only out of the x-z plane, so it radiates nothing in 2D");
        return Err(
            error.with_remedy("a 2D model has the axes x and z: use xx, zz and xz, or a 3D model")
        );
    } else if context.dimension() == 2 && any(&[1], &[1, 3, 5]) {
        context.warn("a 2D model lies in the x-z plane, so the components along y are left out");
    }
    Ok(())
}

/// The highest of the sources' frequencies, and the geometric mean of their dominant ones.
pub(super) fn band(sources: &[Vec<Source>]) -> Band {
    let bands = || {
        sources
            .iter()
            .flatten()
            .map(|source| source.waveform.band())
    };
    let first = bands().next().map_or(0.0, |band| band.dominant);
    let spread = bands()
        .map(|band| (band.dominant / first).ln())
        .sum::<f64>()
        / bands().count() as f64;
    Band::new(
        first * spread.exp(),
        bands().map(|band| band.highest).fold(0.0, f64::max),
    )
}

pub(crate) struct Placer<'a, const D: usize> {
    pub discretization: &'a Discretization<D>,
    pub regions: &'a Tags,
    pub materials: &'a Materials<D>,
    /// The thickness of what an absorbing layer adds above the model's top.
    pub lid: f64,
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

impl<const D: usize> Placer<'_, D> {
    /// The regions that a table's `region` allows; all, if it is left out.
    pub fn sides(
        &self,
        region: Option<&TagName>,
        context: &Context<'_>,
    ) -> Result<Option<Vec<u32>>, InputError> {
        region
            .map(|name| self.regions.find(name, "region", &context.at("region")))
            .transpose()
    }

    /// Finds a point's place. `what` names it in errors, and `context` is that of its table.
    pub fn place(
        &self,
        what: &str,
        point: Point,
        on_surface: bool,
        sides: Option<&[u32]>,
        context: &Context<'_>,
    ) -> Result<Placed<D>, InputError> {
        let mesh = self.discretization.mesh();
        let mut position: [f64; D] = project(point);
        if on_surface && let Some(height) = top_height(self.discretization, position) {
            position[D - 1] = height - self.lid;
        }
        let is_fluid = |element| self.discretization.material(element).is_fluid();
        let side = |at: &Location| (is_fluid(at.element), mesh.region(at.element));
        let sides_of = |found: &[Location]| found.iter().map(side).collect();
        let mut touched: Vec<(bool, u32)> =
            at_point(self.discretization, position, sides_of).unwrap_or_default();
        touched.sort_unstable();
        touched.dedup();
        let Some(&(_, first)) = touched.first() else {
            return Err(self.outside(what, position, context));
        };
        let &(in_fluid, region) = touched.iter().find(|(_, region)| sides.is_none_or(|sides| sides.contains(region))).ok_or_else(|| {
            let message = format!("{what} at {} is in region {}, and does not touch this one", show_point(&position), self.regions.describe(first));
            context.at("region").error(message).with_remedy("region picks a side for a point on an interface: move the point, or remove the key")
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

    /// A point whose z may count from the top of the mesh, with its z counted from 0.
    fn absolute(&self, [x, y, z]: Point, z_from_top: bool) -> Point {
        let top = z_from_top.then(|| top_height(self.discretization, project([x, y, z])));
        [x, y, z + top.flatten().map_or(0.0, |top| top - self.lid)]
    }

    /// A source's moment, with that of its potency in the material around it.
    fn moment(&self, source: &Source, at: &Placed<D>) -> Result<[f64; 6], InputError> {
        let Some(potency) = source.potency else {
            return Ok(source.moment);
        };
        let Some(filling) = self.materials.of_region(at.within) else {
            return Ok(source.moment);
        };
        let frequency = filling.loaded.reference_frequency.unwrap_or(f64::INFINITY);
        let stiffness = stiffness_at(&filling.at(at.position)?, frequency);
        // Voigt's shear strains are twice the tensor's.
        let stress = |i| {
            (0..6)
                .map(|j| stiffness[(i, j)] * potency[j] * if j < 3 { 1.0 } else { 2.0 })
                .sum::<f64>()
        };
        Ok(std::array::from_fn(|i| source.moment[i] + stress(i)))
    }

    fn outside(&self, what: &str, position: [f64; D], context: &Context<'_>) -> InputError {
        let (min, max) = self.discretization.mesh().bounds();
        let message = format!(
            "{what} at {} is outside the mesh, which spans {} to {}",
            show_point(&position),
            show_point(&min),
            show_point(&max)
        );
        let remedy = match top_height(self.discretization, position)
            .filter(|&top| top < position[D - 1])
        {
            Some(top) => format!(
                "the top is at z = {} there, and z points up: lower it, or add on_surface = true",
                show_point(&[top]).trim_matches(['[', ']'])
            ),
            None if what.starts_with("receiver")
                && context.first_given(&["file"]).key() != context.key() =>
            {
                "enlarge the mesh; or add skip_outside = true to leave out the receivers beside it"
                    .into()
            }
            None => "move it inside, or enlarge the mesh; a bare number is in metres".into(),
        };
        context
            .first_given(&["position", "file"])
            .error(message)
            .with_remedy(remedy)
    }

    pub(super) fn sources(
        &self,
        tables: &[SourceTable],
        loaded: Vec<Vec<Source>>,
        context: &Context<'_>,
    ) -> Result<Vec<PlacedSource<D>>, InputError> {
        let mut placed = Vec::new();
        for (index, (table, sources)) in tables.iter().zip(loaded).enumerate() {
            let context = context.at(index);
            let sides = self.sides(table.region.as_ref(), &context)?;
            let (several, mut on_fluid_edge) = (sources.len() > 1, Vec::new());
            let mut as_pressure = Vec::new();
            for (number, mut source) in sources.into_iter().enumerate() {
                let what = if several {
                    format!("source point {}", number + 1)
                } else {
                    "the source".into()
                };
                let at = self.place(
                    &what,
                    self.absolute(source.position, source.z_from_top),
                    table.on_surface,
                    sides.as_deref(),
                    &context,
                )?;
                if let Some(strength) = source.pressure_in_fluid.filter(|_| at.in_fluid) {
                    source = source.into_pressure(strength);
                    as_pressure.push(number + 1);
                }
                let top = placed
                    .is_empty()
                    .then(|| top_height(self.discretization, at.position));
                let depth = top
                    .flatten()
                    .map(|top| (top - self.lid - at.position[D - 1]).max(0.0));
                let moment = self.moment(&source, &at)?;
                let stress_rate: Vec<f64> = voigt::kept(D).iter().map(|&i| -moment[i]).collect();
                if at.in_fluid && !is_pressure::<D>(&stress_rate) {
                    let message = format!(
                        "{what} at {} is in a fluid, which cannot bear a moment with a shear part",
                        show_point(&at.position)
                    );
                    let equal = if D == 2 { "xx = zz" } else { "xx = yy = zz" };
                    return Err(context.first_given(&["moment"]).error(message).with_remedy(
                        format!("give an explosion ({equal}), or move the source into a solid"),
                    ));
                }
                on_fluid_edge.extend(at.took_solid.then_some(what));
                placed.push(PlacedSource {
                    position: at.position,
                    force: project(source.force),
                    stress_rate,
                    waveform: source.waveform,
                    region: at.region,
                    event: source.event,
                    depth,
                });
            }
            if !as_pressure.is_empty() {
                // Ranks that have no whole mesh learn of it from the filled case.
                context.at("as_pressure").fill(&as_pressure);
                context.warn(format_args!(
                    "in a fluid, a force of this file acts as a pressure source with no direction, as in SPECFEM ({} of them); as_pressure = [] keeps forces",
                    as_pressure.len()
                ));
            }
            warn_of_solid_side(&on_fluid_edge, &context);
        }
        Ok(placed)
    }

    pub(super) fn receivers(
        &self,
        tables: &[ReceiverTable],
        context: &Context<'_>,
    ) -> Result<Vec<Receiver<D>>, InputError> {
        let (mut placed, mut table_of_name) = (Vec::new(), HashMap::new());
        for (index, table) in tables.iter().enumerate() {
            let context = context.at(index);
            let sides = self.sides(table.region.as_ref(), &context)?;
            let mut on_fluid_edge = Vec::new();
            for Site {
                name,
                codes,
                position,
                z_from_top,
            } in table.load(index + 1, &context)?
            {
                let point = self.absolute(position, z_from_top);
                let what = format!("receiver `{}`", excerpt(&name));
                if name.trim().is_empty() || name.chars().any(char::is_control) {
                    let error = context.first_given(&["name", "file"]).error(format!(
                        "{what} has an empty name, or a control character in it"
                    ));
                    return Err(error.with_remedy("give a name of printable characters"));
                }
                if let Some(other) = table_of_name.insert(name.clone(), index) {
                    let error = context
                        .first_given(&["name", "file"])
                        .error(format!("there is already a {what}, from receiver.{other}"));
                    return Err(error.with_remedy("give each receiver a name of its own"));
                }
                if placed.len() == MOST_RECEIVERS {
                    return Err(context
                        .error(format!("there are more than {MOST_RECEIVERS} receivers"))
                        .with_remedy("use fewer, or snapshots"));
                }
                let at = self.place(&what, point, table.on_surface, sides.as_deref(), &context)?;
                on_fluid_edge.extend(at.took_solid.then_some(what));
                placed.push(Receiver {
                    name,
                    codes,
                    position: at.position,
                    region: at.region,
                });
            }
            warn_of_solid_side(&on_fluid_edge, &context);
        }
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

fn warn_of_solid_side(points: &[String], context: &Context<'_>) {
    let who = match points {
        [] => return,
        [only] => format!("{only} lies"),
        [first, others @ ..] => format!("{first} and {} more lie", others.len()),
    };
    context.warn(format_args!("{who} between a fluid and a solid, and the solid side is taken; region = ... chooses the side"));
}
