//! How thick the absorbing layer is, and where it goes.

use std::cell::Cell;

use dg_core::{AbsorbingKind, AbsorbingLayer, Discretization, Material};
use dg_mesh::{BoxMesh, Mesh, Neighbor, side};
use physics_viscoelastic::Viscoelastic;

use super::report;
use crate::boundary::{Boundaries, BoundaryKind};
use crate::diagnostics::text::show;
use crate::diagnostics::{Error, Log};
use crate::material::regions::{Materials, RegionMaterial};
use crate::mesh::layers::Layer;
use crate::mesh::resolution::three_digits;
use crate::scope::Scope;
use crate::settings::DEFAULT_ACCURACY;
use crate::spatial::embed;
use crate::tags::Tags;

/// The layer that a model asks for, before there is a mesh.
pub(crate) struct AbsorbingPlan<'a, const D: usize> {
    boundaries: &'a Boundaries,
    materials: &'a Materials<D>,
    bounds: ([f64; D], [f64; D]),
    order: usize,
    /// Whether the layer must be a supergrid, whatever the elements turn out to hold.
    supergrid: Cell<bool>,
    scope: Scope,
    /// That of the boundaries.
    log: Log,
}

impl<'a, const D: usize> AbsorbingPlan<'a, D> {
    pub fn new(
        boundaries: &'a Boundaries,
        materials: &'a Materials<D>,
        bounds: ([f64; D], [f64; D]),
        order: usize,
        scope: Scope,
        log: Log,
    ) -> Self {
        let mut kinds = boundaries.named.values().chain([&boundaries.default]);
        Self {
            boundaries,
            materials,
            bounds,
            order,
            supergrid: kinds.any(|&kind| kind == BoundaryKind::Supergrid).into(),
            scope,
            log,
        }
    }

    pub fn require_supergrid(&self) {
        self.supergrid.set(true);
    }

    pub fn lines(&self, tag: u32) -> bool {
        matches!(
            self.boundaries.kind(tag),
            BoundaryKind::Pml | BoundaryKind::Supergrid
        )
    }

    fn lines_end(&self, axis: usize, end: usize) -> bool {
        self.lines(side::of_axis::<D>(axis)[end])
    }

    /// Whether a box's top and bottom reflect; `None` unless it has a layer at a side.
    pub fn mirrors_of_open_box(&self, periodic: [bool; D]) -> Option<[bool; 2]> {
        let open =
            |axis: usize| !periodic[axis] && (self.lines_end(axis, 0) || self.lines_end(axis, 1));
        let reflects = |tag| {
            !periodic[D - 1]
                && matches!(
                    self.boundaries.kind(tag),
                    BoundaryKind::Free | BoundaryKind::Rigid
                )
        };
        (0..D - 1)
            .any(open)
            .then(|| [side::TOP, side::BOTTOM].map(reflects))
    }

    /// The factor on the layer's reach and on its cells for the accuracy. Its echo falls by about their sixth power.
    fn stricter(&self) -> f64 {
        (DEFAULT_ACCURACY / self.scope.accuracy).powf(1.0 / 6.0)
    }

    /// Gives a layer the run's duration and choice of kind.
    fn for_run(
        &self,
        layer: Result<AbsorbingLayer<D>, dg_core::Error>,
    ) -> Result<AbsorbingLayer<D>, Error> {
        let layer = layer.and_then(|layer| {
            layer.duration(self.scope.duration * self.stricter().max(1.0).powi(2))
        });
        let layer = layer.map_err(|error| {
            (self.log.at("thickness").error(error))
                .with_remedy("check the thickness, and the sources' frequency")
        })?;
        Ok(if self.supergrid.get() {
            layer.supergrid()
        } else {
            layer
        })
    }

    /// The layer outside those ends of a box's axes that are `lined`.
    fn outside(&self, lined: impl Fn(usize, usize) -> bool) -> Result<AbsorbingLayer<D>, Error> {
        let walls = |end: usize, at: [f64; D], none: f64| {
            std::array::from_fn(|axis| if lined(axis, end) { at[axis] } else { none })
        };
        self.for_run(AbsorbingLayer::outside(
            walls(0, self.bounds.0, f64::NEG_INFINITY),
            walls(1, self.bounds.1, f64::INFINITY),
            self.scope.band.dominant,
        ))
    }

    fn diagonal(&self) -> f64 {
        let extents = (0..D).map(|axis| self.bounds.1[axis] - self.bounds.0[axis]);
        extents.fold(0.0, f64::hypot)
    }

    /// Which ends of a box's axes have the layer.
    pub fn lined(&self, periodic: [bool; D]) -> [[bool; 2]; D] {
        std::array::from_fn(|axis| [0, 1].map(|end| !periodic[axis] && self.lines_end(axis, end)))
    }

    /// The thickness to add at each end of a box whose strata have these sizes, and its cells' growth.
    pub fn padding(
        &self,
        strata: &[Layer],
        sizes: &[f64],
        periodic: [bool; D],
    ) -> ([[f64; 2]; D], f64) {
        let lined = |axis: usize, end: usize| self.lined(periodic)[axis][end];
        let relief = strata[0].top.highest - strata[0].top.lowest;
        let (mut padding, mut growth) = ([[0.0; 2]; D], 0.0);
        if !(0..D).any(|axis| lined(axis, 0) || lined(axis, 1)) {
            return (padding, growth);
        }
        let materials = self.materials_at_walls(strata, lined);
        // `apply` reports a layer that cannot be made.
        let Ok(layer) = self.outside(lined) else {
            return (padding, growth);
        };
        let coarsest = sizes.iter().copied().fold(0.0, f64::max);
        for (axis, end) in (0..2 * D)
            .map(|n| (n / 2, n % 2))
            .filter(|&(axis, end)| lined(axis, end))
        {
            let vertical = axis == D - 1;
            let size = if vertical {
                sizes[[sizes.len() - 1, 0][end]]
            } else {
                coarsest
            };
            let design = layer.design(&materials, size / self.order as f64, self.diagonal());
            self.supergrid.set(design.kind == AbsorbingKind::Supergrid);
            let thickness = self
                .boundaries
                .thickness
                .unwrap_or(design.thickness * self.stricter());
            // The padding follows the topography, but the layer starts an element above its summit.
            let above = vertical && end == 1 && relief > 0.0;
            padding[axis][end] = thickness + if above { relief + size } else { 0.0 };
            if !vertical {
                growth = design.growth * (design.thickness / thickness).min(1.0);
            }
        }
        (padding, growth)
    }

    /// The strata's materials where they meet the lined walls, from the top down.
    fn materials_at_walls(
        &self,
        strata: &[Layer],
        lined: impl Fn(usize, usize) -> bool,
    ) -> Vec<Material> {
        let (mut materials, counts) = (Vec::new(), [if D == 2 { 48 } else { 10 }, 48]);
        for (index, stratum) in strata.iter().enumerate() {
            let Some(material) = self.materials.of_region(stratum.region) else {
                continue;
            };
            let (mut min, mut max) = self.bounds;
            [min[D - 1], max[D - 1]] = [stratum.bottom.lowest, stratum.top.highest];
            let touches = |axis: usize, end: usize| {
                lined(axis, end) && (axis < D - 1 || index == [strata.len() - 1, 0][end])
            };
            if !(0..D).any(|axis| touches(axis, 0) || touches(axis, 1)) {
                continue;
            }
            let on_wall = |shares: &[f64; D]| {
                (0..D)
                    .any(|axis| (0..2).any(|end| touches(axis, end) && shares[axis] == end as f64))
            };
            let on_side = |point: [f64; D]| {
                let ([x, y, _], mut centre) = (embed(point), point);
                let [top, bottom] =
                    [&stratum.top, &stratum.bottom].map(|own| own.surface.height(x, y));
                centre[D - 1] = 0.5 * (top + bottom);
                self.materials.on_side_of(stratum.region, centre, point)
            };
            let points = lattice(counts)
                .filter(on_wall)
                .map(|shares| inside(shares, min, max));
            let own = sample(material, points.map(on_side));
            // A PML is not used on material that varies inside elements.
            self.supergrid.set(self.supergrid.get() || own.len() > 1);
            materials.extend(own);
        }
        materials
    }

    /// The one thickness of the outer part of a mesh, whose elements there have this size.
    fn lining_thickness(&self, size: f64, regions: &[u32]) -> Result<f64, Error> {
        let (min, max) = self.bounds;
        let all = regions
            .iter()
            .filter_map(|&region| self.materials.of_region(region));
        let materials: Vec<_> = all
            .flat_map(|material| {
                sample(
                    material,
                    lattice([3; 2]).map(|shares| inside(shares, min, max)),
                )
            })
            .collect();
        let layer = self.outside(|_, _| true)?;
        let wanted = layer
            .design(&materials, size / self.order as f64, self.diagonal())
            .thickness;
        // The elements that straddle its start are left alone.
        let wanted = wanted * self.stricter().max(1.0) + size;
        let room = (0..D)
            .map(|axis| max[axis] - min[axis])
            .fold(f64::INFINITY, f64::min)
            / 4.0;
        let thickness = wanted.min(room);
        Ok(three_digits(thickness))
    }

    /// Gives a discretization its layer: its [`padding`](Self::padding) if the mesh is `padded`, or else its outer part.
    ///
    /// The thickness of such an outer part comes with it.
    pub fn apply(
        &self,
        discretization: Discretization<D>,
        padded: bool,
        boundary_tags: &Tags,
    ) -> Result<(Discretization<D>, Option<f64>), Error> {
        let (mesh, log) = (discretization.mesh(), &self.log);
        if !boundary_tags.numbers.iter().any(|&tag| self.lines(tag)) {
            if self.boundaries.thickness.is_some() {
                log.at("thickness")
                    .warn("no boundary is \"pml\", so this has no effect");
            }
            return Ok((discretization, None));
        }
        let (layer, thickness) = if padded {
            (self.outside(|axis, end| self.lines_end(axis, end))?, None)
        } else {
            let whole = discretization
                .blueprint()
                .and_then(dg_mesh::Blueprint::mesh);
            self.lining(whole.unwrap_or(mesh))
                .map(|(layer, thickness)| (layer, Some(thickness)))?
        };
        let discretization = discretization.with_absorbing_layer(layer);
        report::describe(&discretization, padded, log);
        Ok((discretization, thickness))
    }

    fn lining(&self, mesh: &Mesh<D>) -> Result<(AbsorbingLayer<D>, f64), Error> {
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
        let mut regions: Vec<u32> = walls.iter().map(|wall| mesh.region(wall.0)).collect();
        regions.sort_unstable();
        regions.dedup();
        let thickness = match self.boundaries.thickness {
            Some(thickness) => thickness,
            None => self.lining_thickness(size, &regions)?,
        };
        let log = self.log.at("thickness");
        let frequency = self.scope.band.dominant;
        let layer = self.for_run(AbsorbingLayer::lining(
            mesh,
            |tag| self.lines(tag),
            thickness,
            frequency,
        ))?;
        if (0..mesh.element_count())
            .all(|element| layer.depth(mesh.simplex(element).centroid()) > 0.0)
        {
            let error = log.error(format!(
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
        report::warn_of_bare_faces(&bare, walls.len(), &self.log);
        Ok((layer, thickness))
    }
}

/// Points of the unit cube, in so many intervals across and up.
fn lattice<const D: usize>([across, up]: [usize; 2]) -> impl Iterator<Item = [f64; D]> {
    (0..(across + 1).pow(D as u32 - 1) * (up + 1)).map(move |n| {
        std::array::from_fn(|axis| {
            let count = if axis == D - 1 { up } else { across };
            (n / (across + 1).pow(axis as u32) % (count + 1)) as f64 / count as f64
        })
    })
}

/// The point at these shares of a box. One on a jump could be given to the other side.
fn inside<const D: usize>(shares: [f64; D], min: [f64; D], max: [f64; D]) -> [f64; D] {
    std::array::from_fn(|i| min[i] + shares[i].clamp(1e-6, 1.0 - 1e-6) * (max[i] - min[i]))
}

/// A material at these points, without repeats in a row.
fn sample<const D: usize>(
    material: &RegionMaterial<D>,
    points: impl Iterator<Item = [f64; D]>,
) -> Vec<Material> {
    // A point may lie above the topography, where a grid need not be admissible.
    let at = |point| Viscoelastic::<D>::new(&material.at(point).ok()?).ok();
    let mut physics: Vec<_> = points
        .take_while(|_| material.varies())
        .filter_map(at)
        .collect();
    if physics.is_empty() {
        physics.push(material.physics.clone());
    }
    let mut materials: Vec<_> = (physics.iter())
        .filter_map(|physics| Material::new::<D, _>(physics).ok())
        .collect();
    materials.dedup_by(|a, b| a.stiffness() == b.stiffness() && a.density() == b.density());
    materials
}

/// A box before its absorbing layer is added.
#[derive(Clone)]
#[doc(hidden)]
pub struct Unpadded<const D: usize> {
    pub builder: BoxMesh<D>,
    pub lined: [[bool; 2]; D],
    /// That of its coarsest elements.
    pub size: f64,
    pub relief: f64,
}
