//! `pml` in `[boundary]`: how thick the absorbing layer is, and where it goes.

mod report;
mod table;

use std::cell::OnceCell;

use dg_core::{Discretization, Layer, Material};
use dg_mesh::{Mesh, Neighbor, side};
use physics_viscoelastic::Viscoelastic;

use crate::problem::Materials;
use crate::settings::{Boundaries, BoundaryKind};
use crate::source::Source;
use crate::spatial::project;
use crate::tags::Tags;
use crate::units::show;
use crate::{Context, InputError};
pub(crate) use report::warn_of_points;
pub(crate) use table::BoundaryTable;

/// The layer that a case asks for, before there is a mesh.
pub(crate) struct LayerPlan<'a, const D: usize> {
    boundaries: &'a Boundaries,
    materials: &'a Materials<D>,
    bounds: ([f64; D], [f64; D]),
    order: usize,
    /// The corners of the box around the sources.
    sources: [[f64; D]; 2],
    samples: OnceCell<Vec<Material>>,
    /// That of `[boundary]`.
    context: Context<'a>,
}

impl<'a, const D: usize> LayerPlan<'a, D> {
    pub fn new(
        boundaries: &'a Boundaries,
        materials: &'a Materials<D>,
        bounds: ([f64; D], [f64; D]),
        order: usize,
        sources: &[Vec<Source>],
        context: Context<'a>,
    ) -> Self {
        let mut around = [bounds.1, bounds.0];
        for source in sources.iter().flatten() {
            let mut position: [f64; D] = project(source.position);
            position[D - 1] += if source.z_from_top {
                bounds.1[D - 1]
            } else {
                0.0
            };
            for axis in 0..D {
                let within = position[axis].clamp(bounds.0[axis], bounds.1[axis]);
                (around[0][axis], around[1][axis]) =
                    (around[0][axis].min(within), around[1][axis].max(within));
            }
        }
        Self {
            boundaries,
            materials,
            bounds,
            order,
            sources: around,
            samples: OnceCell::new(),
            context,
        }
    }

    fn lines(&self, tag: u32) -> bool {
        self.boundaries.kind(tag) == BoundaryKind::Pml
    }

    /// What to add outside each side of a box whose elements have this size, and whose top has this relief.
    pub fn padding(&self, size: f64, periodic: [bool; D], relief: f64) -> [[f64; 2]; D] {
        let mut padding = [[0.0; 2]; D];
        for axis in (0..D).filter(|&axis| !periodic[axis]) {
            for (end, tag) in side::of_axis::<D>(axis)
                .into_iter()
                .enumerate()
                .filter(|&(_, tag)| self.lines(tag))
            {
                let thickness = self
                    .boundaries
                    .thickness
                    .unwrap_or_else(|| self.wanted(size, axis, end));
                // The padding follows the topography, but the layer starts level with its summit.
                padding[axis][end] = thickness + if tag == side::TOP { relief } else { 0.0 };
            }
        }
        padding
    }

    /// How far the padding reaches above the model's top.
    pub fn lid(&self, mesh: &Mesh<D>, top: Option<&dg_mesh::Surface>) -> f64 {
        let Some(top) = top.filter(|_| self.lines(side::TOP)) else {
            return 0.0;
        };
        let summit = |vertex: &&[f64; D]| vertex[D - 1] == mesh.bounds().1[D - 1];
        let above = |vertex: &[f64; D]| {
            let within = |axis: usize| vertex[axis].clamp(self.bounds.0[axis], self.bounds.1[axis]);
            vertex[D - 1] - top.height(within(0), if D == 3 { within(1) } else { 0.0 })
        };
        let own = mesh
            .vertices()
            .iter()
            .filter(summit)
            .map(above)
            .fold(0.0, f64::max);
        self.context.team().merge(own, f64::max)
    }

    /// The automatic thickness at one end of an axis.
    fn wanted(&self, size: f64, axis: usize, end: usize) -> f64 {
        let walls = [self.bounds.0, self.bounds.1];
        let [least, greatest] = self.sources;
        let clearance = [
            least[axis] - walls[0][axis],
            walls[1][axis] - greatest[axis],
        ][end]
            .max(0.0);
        let along =
            |other: usize| (greatest[other] - walls[0][other]).max(walls[1][other] - least[other]);
        let range = (0..D)
            .filter(|&other| other != axis)
            .map(along)
            .fold(0.0, f64::hypot);
        let samples = self.samples.get_or_init(|| self.sample_materials());
        let spacing = size / self.order as f64;
        // Waves far longer than the model must not make the layer dwarf it.
        let most = (3.0 * range.max(clearance)).max(8.0 * spacing);
        Layer::<D>::thickness(
            samples,
            self.context.band().dominant,
            spacing,
            clearance,
            range,
        )
        .min(most)
    }

    /// Where a material varies, it is sampled at the corners and the middles of the model.
    fn sample_materials(&self) -> Vec<Material> {
        let (min, max) = self.bounds;
        let point = |n: usize| {
            std::array::from_fn(|axis| {
                min[axis] + (n / 3usize.pow(axis as u32) % 3) as f64 / 2.0 * (max[axis] - min[axis])
            })
        };
        let mut samples = Vec::new();
        for filling in self
            .materials
            .fillings
            .iter()
            .filter(|filling| !filling.regions.is_empty())
        {
            let points = if filling.varies() {
                3usize.pow(D as u32)
            } else {
                0
            };
            let others = (0..points)
                .filter_map(|n| Viscoelastic::<D>::new(&filling.at(point(n)).ok()?).ok());
            samples.extend(
                others
                    .chain([filling.physics.clone()])
                    .filter_map(|physics| Material::new::<D, _>(&physics).ok()),
            );
        }
        samples
    }

    /// The one thickness of the outer part of a mesh, whose elements there have this size.
    fn lining_thickness(&self, size: f64) -> f64 {
        let sides = (0..D).flat_map(|axis| [0, 1].map(|end| self.wanted(size, axis, end)));
        let wanted = sides.fold(0.0, f64::max);
        let room = (0..D)
            .map(|axis| self.bounds.1[axis] - self.bounds.0[axis])
            .fold(f64::INFINITY, f64::min)
            / 4.0;
        let context = self.context.at("thickness");
        if wanted > 1.5 * room {
            context.warn(format_args!(
                "the absorbing layer should be {} thick, but the mesh has room for {}, so it may echo; enlarge the mesh, or give a thickness",
                show(wanted, "m"),
                show(room, "m")
            ));
        }
        let thickness = wanted.min(room);
        let thickness = format!("{thickness:.2e}").parse().unwrap_or(thickness);
        context.fill(thickness);
        thickness
    }

    /// Gives a discretization its layer: the [`padding`](Self::padding) if the mesh is `padded`, or else its outer part.
    pub fn apply(
        &self,
        discretization: Discretization<D>,
        padded: bool,
        regions: &Tags,
        boundary_tags: &Tags,
    ) -> Result<Discretization<D>, InputError> {
        let (mesh, context) = (discretization.mesh(), &self.context);
        if !boundary_tags.numbers.iter().any(|&tag| self.lines(tag)) {
            if self.boundaries.thickness.is_some() {
                context
                    .at("thickness")
                    .warn("no boundary is \"pml\", so this has no effect");
            }
            return Ok(discretization);
        }
        let refusal = |error| {
            context
                .error(error)
                .with_remedy("check the thickness, and the sources' frequency")
        };
        let layer = if padded {
            let wall = |axis: usize, end: usize, at: f64, none: f64| {
                if self.lines(side::of_axis::<D>(axis)[end]) {
                    at
                } else {
                    none
                }
            };
            let min =
                std::array::from_fn(|axis| wall(axis, 0, self.bounds.0[axis], f64::NEG_INFINITY));
            let max = std::array::from_fn(|axis| wall(axis, 1, self.bounds.1[axis], f64::INFINITY));
            Layer::outside(min, max, context.band().dominant).map_err(refusal)?
        } else {
            self.lining(mesh)?
        };
        let discretization = discretization.with_layer(layer);
        report::describe(&discretization, padded, regions, context);
        Ok(discretization)
    }

    fn lining(&self, mesh: &Mesh<D>) -> Result<Layer<D>, InputError> {
        let lined = |element: usize, face: usize| matches!(mesh.neighbor(element, face), Neighbor::Boundary(tag) if self.lines(tag));
        let faces =
            (0..mesh.element_count()).flat_map(|element| (0..=D).map(move |face| (element, face)));
        let walls: Vec<(usize, usize)> = faces
            .filter(|&(element, face)| lined(element, face))
            .collect();
        let size = walls
            .iter()
            .map(|&(element, _)| mesh.simplex(element).diameter())
            .sum::<f64>()
            / walls.len() as f64;
        let thickness = self
            .boundaries
            .thickness
            .unwrap_or_else(|| self.lining_thickness(size));
        let context = self.context.at("thickness");
        let layer = Layer::lining(
            mesh,
            |tag| self.lines(tag),
            thickness,
            context.band().dominant,
        )
        .map_err(|error| {
            context
                .error(error)
                .with_remedy("check the thickness, and the sources' frequency")
        })?;
        if (0..mesh.element_count())
            .all(|element| layer.depth(mesh.simplex(element).centroid()) > 0.0)
        {
            let error = context.error(format!(
                "a layer of {} fills the whole mesh",
                show(thickness, "m")
            ));
            return Err(error.with_remedy("on a Gmsh mesh the layer is the outer part of the mesh: make it thinner, or the mesh larger"));
        }
        let centre = |&(element, face): &(usize, usize)| {
            mesh.simplex(element).point(&std::array::from_fn(|k| {
                f64::from(k != face && k <= D) / D as f64
            }))
        };
        let bare: Vec<_> = walls
            .iter()
            .map(centre)
            .filter(|&centre| layer.depth(centre) < thickness / 2.0)
            .collect();
        report::warn_of_bare_faces(&bare, walls.len(), &self.context);
        Ok(layer)
    }
}
