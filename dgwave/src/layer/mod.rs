//! `pml` in `[boundary]`: how thick the absorbing layer is, and where it goes.

mod report;
mod table;

use dg_core::{Discretization, Layer};
use dg_mesh::{Mesh, Neighbor, side};

use crate::problem::Materials;
use crate::settings::{Boundaries, BoundaryKind};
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
    /// That of `[boundary]`.
    context: Context<'a>,
}

impl<'a, const D: usize> LayerPlan<'a, D> {
    pub fn new(
        boundaries: &'a Boundaries,
        materials: &'a Materials<D>,
        bounds: ([f64; D], [f64; D]),
        order: usize,
        context: Context<'a>,
    ) -> Self {
        Self {
            boundaries,
            materials,
            bounds,
            order,
            context,
        }
    }

    fn lines(&self, tag: u32) -> bool {
        self.boundaries.kind(tag) == BoundaryKind::Pml
    }

    /// What to add outside each side of a box whose elements have this size.
    pub fn padding(&self, size: f64, periodic: [bool; D]) -> [[f64; 2]; D] {
        let lined: [_; D] = std::array::from_fn(|axis| {
            side::of_axis::<D>(axis).map(|tag| !periodic[axis] && self.lines(tag))
        });
        if !lined.as_flattened().contains(&true) {
            return [[0.0; 2]; D];
        }
        let thickness = self.thickness(size, f64::INFINITY);
        lined.map(|sides| sides.map(|lined| if lined { thickness } else { 0.0 }))
    }

    /// The thickness given, or else the automatic one, up to a limit.
    fn thickness(&self, size: f64, limit: f64) -> f64 {
        self.boundaries.thickness.unwrap_or_else(|| {
            let (min, max) = self.bounds;
            let length = (0..D).map(|axis| max[axis] - min[axis]).fold(0.0, f64::max);
            let wavelength = self.fastest_speed() / self.context.band().dominant;
            let wanted = Layer::<D>::thickness(wavelength, length, size, self.order);
            let context = self.context.at("thickness");
            if wanted > limit {
                context.warn(format_args!(
                    "the absorbing layer should be {} thick, but the mesh has room for {}, so it may echo; enlarge the mesh, or give a thickness",
                    show(wanted, "m"),
                    show(limit, "m")
                ));
            }
            let thickness = wanted.min(limit);
            let thickness = format!("{thickness:.2e}").parse().unwrap_or(thickness);
            context.fill(thickness);
            thickness
        })
    }

    /// Where a material varies, it is sampled at the corners and the middles of the model.
    fn fastest_speed(&self) -> f64 {
        let (min, max) = self.bounds;
        let point = |n: usize| {
            std::array::from_fn(|axis| {
                min[axis] + (n / 3usize.pow(axis as u32) % 3) as f64 / 2.0 * (max[axis] - min[axis])
            })
        };
        let mut fastest: f64 = 0.0;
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
            for material in (0..points)
                .filter_map(|n| filling.at(point(n)).ok())
                .chain([filling.sample.clone()])
            {
                let modulus = (0..3)
                    .map(|i| material.unrelaxed()[(i, i)])
                    .fold(0.0, f64::max);
                fastest = fastest.max((modulus / material.density()).sqrt());
            }
        }
        fastest
    }

    /// Gives a discretization its layer: the [`padding`](Self::padding) if the mesh is `padded`, or else its outer part.
    pub fn apply(
        &self,
        discretization: Discretization<D>,
        padded: bool,
        regions: &crate::tags::Tags,
    ) -> Result<Discretization<D>, InputError> {
        let (mesh, context) = (discretization.mesh(), &self.context);
        if !mesh.boundary_tags().into_iter().any(|tag| self.lines(tag)) {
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
        let narrowest = (0..D)
            .map(|axis| self.bounds.1[axis] - self.bounds.0[axis])
            .fold(f64::INFINITY, f64::min);
        let (thickness, context) = (
            self.thickness(size, narrowest / 4.0),
            self.context.at("thickness"),
        );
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
