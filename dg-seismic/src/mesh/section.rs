//! The mesh of a 2D box whose geometry or material is not plain: curved triangles of a size that varies smoothly.

use std::any::Any;
use std::array::from_fn;
use std::collections::BTreeMap;

use dg_mesh::{Mesh, Neighbor, Section, SizeField, side};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::box_mesh::BoxMesher;
use super::demand::Demand;
use super::layers::Layer;
use super::local::LocalMesh;
use super::near_field::NearField;
use super::sizing::Sizing;
use super::strata::gaps;
use super::warnings::Misfit;
use crate::diagnostics::Error;
use crate::spatial::embed;

/// Each mesh shows what its elements lack, for the next to make up. There are at most so many before the last.
const TRIALS: usize = 2;

/// The greatest distance of an edge from its curve, over the root mean square.
const PEAK: f64 = 2.5;

/// The sizes that are wanted.
struct Sizes<'a, const D: usize> {
    sizing: &'a Sizing<'a, D>,
    largest: f64,
    /// The factor on each region that guides waves.
    factors: BTreeMap<u32, f64>,
    near: Option<NearField<D>>,
    /// For each region, the elements of the last trial.
    trial: BTreeMap<u32, RTree<GeomWithData<[f64; D], Asked>>>,
}

/// The size for an element's body waves, and the size that it or an earlier element there asked for.
#[derive(Clone, Copy)]
struct Asked {
    body: f64,
    size: f64,
}

impl<const D: usize> Sizes<'_, D> {
    fn asked(&self, point: [f64; D], region: u32) -> Option<Asked> {
        Some(self.trial.get(&region)?.nearest_neighbor(&point)?.data)
    }

    fn at(&self, point: [f64; 2], region: u32) -> f64 {
        let (sizing, point) = (self.sizing, from_fn(|i| point[i.min(1)]));
        let asked = self.asked(point, region).unwrap_or_else(|| {
            let speed = sizing.speed(region, point, point);
            Asked {
                body: speed.map_or(f64::MAX, |own| sizing.size_for(own)),
                size: f64::MAX,
            }
        });
        let factor = self.factors.get(&region).unwrap_or(&1.0);
        let mut size = (asked.body * factor).min(asked.size).min(self.largest);
        let Some(near) = &self.near else {
            return size;
        };
        let (share, at_points) = (
            sizing.resolution.near,
            sizing.resolution.at_points * asked.body,
        );
        if near.distance(point) < 0.6 * at_points {
            size = size.min(at_points);
        }
        share * near.reach(point, size / share)
    }

    fn learn(&mut self, mesh: &Mesh<D>, demands: &[Demand]) {
        let mut points = BTreeMap::<u32, Vec<_>>::new();
        for (element, demand) in demands.iter().enumerate() {
            let (middle, region) = (mesh.middle(element), mesh.region(element));
            let before = self.asked(middle, region);
            let size = match (before, demand.exceeds(demand.wanted())) {
                // It has come out larger than the spacing that it was made for.
                (Some(before), true) => before.size.min(demand.wanted() / 1.1),
                (Some(before), false) => before.size,
                (None, _) => demand.wanted(),
            };
            let asked = Asked {
                body: demand.body,
                size,
            };
            let own = points.entry(region).or_default();
            own.push(GeomWithData::new(middle, asked));
        }
        let tree = |(region, points)| (region, RTree::bulk_load(points));
        self.trial = points.into_iter().map(tree).collect();
    }
}

impl<const D: usize> BoxMesher<'_, D> {
    /// Whether there are shapes, or strata that pinch out, which a lattice cannot hold.
    pub fn needs_section(&self, strata: &[Layer]) -> bool {
        let bounds = (embed(self.outline.min), embed(self.outline.max));
        let pinches = |own: &Layer| gaps::<D>(&own.top, &own.bottom, bounds)[0] <= 0.0;
        !self.outline.shapes.is_empty() || strata.iter().any(pinches)
    }

    /// With a size for each stratum. A shape takes the least.
    pub fn given_section(&self, strata: &[Layer], sizes: &[f64]) -> Result<LocalMesh<D>, Error> {
        let size = |_, region: u32| {
            let is_shape = strata.iter().all(|own| own.region != region);
            let own = (strata.iter().zip(sizes)).filter(|own| is_shape || own.0.region == region);
            own.fold(f64::MAX, |least, own| least.min(*own.1))
        };
        self.padded_section(strata, sizes, &size)
    }

    /// The mesh, and the least and the greatest size that its waves ask for.
    pub fn automatic_section(&self, strata: &[Layer]) -> Result<(LocalMesh<D>, [f64; 2]), Error> {
        let mut sizes = Sizes {
            sizing: self.sizing,
            largest: self.outline.largest_size(),
            factors: BTreeMap::new(),
            near: None,
            trial: BTreeMap::new(),
        };
        let (_, factors) = self.outline.profiles(strata, self.sizing, self.absorbing)?;
        for (stratum, factor) in strata.iter().zip(factors) {
            let own = sizes.factors.entry(stratum.region).or_insert(factor);
            *own = own.min(factor);
        }
        let (mut range, mut at_walls) = ([f64::MAX, 0.0], [0.0; 3]);
        for _ in 0..TRIALS {
            let size = |point, region| sizes.at(point, region);
            let (mesh, _) = self.section_mesh(self.section(strata), &size)?;
            let all: Vec<usize> = (0..mesh.element_count()).collect();
            let demands = self.sizing.demands(&mesh, &all)?;
            for size in demands.iter().map(|own| own.for_waves()) {
                let size = size.min(self.outline.largest_size());
                range = [range[0].min(size), range[1].max(size)];
            }
            if sizes.near.is_none() {
                sizes.near = Some(self.near_field(&mesh));
            }
            let is_done = demands.iter().all(|own| !own.exceeds(own.wanted()));
            sizes.learn(&mesh, &demands);
            at_walls = sizes_at_walls(&mesh, &|point, region| sizes.at(point, region));
            if is_done {
                break;
            }
        }
        let size = |point, region| sizes.at(point, region);
        Ok((self.padded_section(strata, &at_walls, &size)?, range))
    }

    fn section(&self, strata: &[Layer]) -> Section {
        let [min, max] = [self.outline.min, self.outline.max].map(|own| [own[0], own[D - 1]]);
        Section::new(min, max)
            .topography(strata[0].top.surface.clone())
            .interfaces(strata[1..].iter().map(|own| own.top.surface.clone()))
            .regions(strata.iter().map(|own| own.region))
            .shapes(self.outline.shapes.iter().cloned())
            .corner_halvings(self.sizing.resolution.corner_halvings)
    }

    /// `sizes` are those at the walls, from the top down.
    fn padded_section(
        &self,
        strata: &[Layer],
        sizes: &[f64],
        size: SizeField,
    ) -> Result<LocalMesh<D>, Error> {
        let (min, max) = (self.outline.min, self.outline.max);
        let lined = self.absorbing.lined(self.outline.periodic);
        for (least, most) in self.outline.shapes.iter().map(|own| own.0.bounds()) {
            let reaches =
                |i: usize| lined[i][0] && least[i] <= min[i] || lined[i][1] && most[i] >= max[i];
            if (0..2).any(reaches) {
                self.absorbing.require_supergrid();
            }
        }
        let (padding, growth) = self.absorbing.padding(strata, sizes, self.outline.periodic);
        let section = self.section(strata).padding([padding[0], padding[D - 1]]);
        let (mesh, misfit) = self.section_mesh(section.padding_growth(growth), size)?;
        self.outline.warn_of_lost_shapes(&mesh, self.log);
        if let Some(misfit) = misfit {
            self.sizing.warn_of_misfit(&mesh, misfit, self.log);
        }
        LocalMesh::of(mesh, self.world).map_err(|error| self.refusal(error))
    }

    fn section_mesh(
        &self,
        section: Section,
        size: SizeField,
    ) -> Result<(Mesh<D>, Option<Misfit<D>>), Error> {
        let (sizing, refusal) = (self.sizing, |error| self.refusal(error));
        (sizing.check_memory(section.estimated_elements(size).map_err(refusal)?))
            .map_err(|error| self.log.at("size").blame(error))?;
        let tolerance = PEAK * sizing.resolution.misfit / sizing.resolution.body.max(1.0);
        let (mesh, misfit) = (section.mesh(size, tolerance, sizing.degree())).map_err(refusal)?;
        let mesh = (Box::new(mesh) as Box<dyn Any>).downcast();
        let misfit = misfit.map(|own| Misfit {
            position: from_fn(|i| own.position[i.min(1)]),
            distance: own.distance / PEAK,
        });
        Ok((*mesh.expect("only a 2D box has a section"), misfit))
    }
}

/// The greatest size along the top, the sides and the bottom.
fn sizes_at_walls<const D: usize>(mesh: &Mesh<D>, size: SizeField) -> [f64; 3] {
    let mut sizes = [0f64; 3];
    for (element, face) in (0..mesh.element_count()).flat_map(|e| (0..=D).map(move |f| (e, f))) {
        let wall = match mesh.neighbor(element, face) {
            Neighbor::Boundary(side::TOP) => 0,
            Neighbor::Boundary(side::LEFT | side::RIGHT) => 1,
            Neighbor::Boundary(side::BOTTOM) => 2,
            _ => continue,
        };
        let middle = mesh.middle(element);
        sizes[wall] = sizes[wall].max(size([middle[0], middle[D - 1]], mesh.region(element)));
    }
    // A hole can take a whole wall away.
    let most = sizes.into_iter().fold(0.0, f64::max);
    sizes.map(|own| if own > 0.0 { own } else { most })
}
