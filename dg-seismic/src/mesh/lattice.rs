//! A box's lattice, curved onto its surfaces and bisected where its elements are too large.

use std::array::from_fn;

use dg_mesh::{BoxMesh, Mesh, MeshError, Neighbor, side};
use rayon::prelude::*;

use super::demand::Demand;
use super::layered_box::LayeredBox;
use super::layers::Layer;
use super::near_field::NearField;
use super::residual::Residual;
use super::resolution::size;
use super::sizing::Sizing;
use super::warnings::Misfit;
use crate::diagnostics::Error;
use crate::spatial::embed;

/// Each round halves measures, so this many reach far below any size that is asked for.
const MOST_ROUNDS: usize = 60;

/// A face that bulges by more than this share of its size turns by over 45 degrees.
const MOST_BULGE: f64 = 0.12;

/// The strata of a box. Until it is finished, a mesh's regions are their numbers from 1.
pub(super) struct Lattice<'a, const D: usize> {
    pub outline: &'a LayeredBox<D>,
    pub strata: &'a [Layer],
    pub sizing: &'a Sizing<'a, D>,
    /// Whether an absorbing layer lies on the topography, which is then no surface.
    pub covered: bool,
}

impl<const D: usize> LayeredBox<D> {
    /// The box of these strata, with no sizes or padding yet.
    pub(super) fn builder(&self, strata: &[Layer]) -> BoxMesh<D> {
        let builder = BoxMesh::new(self.min, self.max)
            .periodic(self.periodic)
            .interfaces(strata[1..].iter().map(|own| own.top.surface.clone()))
            .regions(strata.iter().map(|own| own.region));
        match strata[0].top.surface.level() {
            Some(_) => builder,
            None => builder.topography(strata[0].top.surface.clone()),
        }
    }
}

impl<const D: usize> Lattice<'_, D> {
    pub fn is_flat(&self) -> bool {
        (self.strata.iter()).all(|stratum| stratum.top.surface.level().is_some())
    }

    /// The elements that are too large, among these, of a mesh with its true regions.
    pub fn too_large(
        &self,
        mesh: &Mesh<D>,
        demands: impl IndexedParallelIterator<Item = (usize, Demand)>,
        near: &NearField<D>,
    ) -> Vec<usize> {
        let share = self.sizing.resolution.near;
        let exceeds = |(element, demand): &(usize, Demand)| {
            let centroid = mesh.simplex(*element).centroid();
            let material = self.sizing.material(mesh.region(*element));
            let is_plain = self.is_flat() && !material.is_ok_and(|own| own.varies());
            let has_point = || !is_plain && near.distance(centroid) < 0.6 * demand.size;
            demand.exceeds(demand.wanted())
                || demand.exceeds(self.sizing.resolution.at_points * demand.body) && has_point()
                || demand.exceeds(share * near.reach(centroid, demand.size / share))
        };
        demands.filter(exceeds).map(|own| own.0).collect()
    }

    /// Bisects a mesh whose regions are strata, until nothing asks for smaller elements.
    pub fn refine(&self, mut mesh: Mesh<D>, near: &NearField<D>) -> Result<Mesh<D>, Error> {
        let fit = Residual::new(D - 1, self.sizing.degree());
        let mut fresh: Vec<usize> = (0..mesh.element_count()).collect();
        for _ in 0..MOST_ROUNDS {
            fresh.retain(|&element| self.sizing.is_in_model(&mesh, element));
            let named = self.with_regions(mesh.clone());
            let demands = self.sizing.demands(&named, &fresh)?;
            let all = || fresh.par_iter().copied().zip(demands.par_iter().copied());
            let mut chosen = self.too_large(&named, all(), near);
            let misses = |(element, demand): &(usize, Demand)| {
                let error = |face| self.surface_error(&mesh, *element, face, demand, &fit);
                demand.exceeds(demand.for_error((0..=D).filter_map(error).fold(0.0, f64::max)))
            };
            chosen.par_extend(all().filter(misses).map(|own| own.0));
            if chosen.is_empty() {
                break;
            }
            (self.sizing).check_memory((mesh.element_count() + chosen.len()) as f64)?;
            let (finer, kept) = mesh.bisected(&chosen).map_err(Error::new)?;
            fresh = (0..kept.len()).filter(|&new| kept[new].is_none()).collect();
            mesh = self.snapped(finer);
        }
        Ok(mesh)
    }

    /// Gives a mesh its curves and its true regions, and finds the face that misses its surface by the most.
    pub fn finish(&self, mesh: Mesh<D>) -> Result<(Mesh<D>, Option<Misfit<D>>), MeshError> {
        let mut faces = self.surface_faces(&mesh);
        faces.retain(|&(_, stratum)| self.is_curved(stratum));
        let (faces, strata): (Vec<_>, Vec<_>) = faces.into_iter().unzip();
        let onto = |index: usize, mut point: [f64; D]| {
            point[D - 1] = self.height(strata[index], point);
            point
        };
        let mesh = match faces.is_empty() {
            true => mesh,
            false => mesh.curved(self.sizing.degree(), &faces, onto)?,
        };
        let points = Residual::new(D - 1, self.sizing.degree()).points;
        let misfit = |(&(element, face), &stratum): (&(usize, usize), &usize)| {
            let at = |point| mesh.point(element, &on_face(face, point));
            let gaps = (points.iter().map(at)).map(|at| at[D - 1] - self.height(stratum, at));
            let square = gaps.map(|gap| gap * gap).sum::<f64>() / points.len() as f64;
            Misfit {
                position: at(&points[0]),
                distance: square.sqrt() * mesh.simplex(element).outward_normal(face)[D - 1].abs(),
            }
        };
        let worst = (faces.par_iter().zip(&strata))
            .filter(|((element, _), _)| self.sizing.is_in_model(&mesh, *element))
            .map(misfit)
            .max_by(|a, b| a.distance.total_cmp(&b.distance));
        Ok((self.with_regions(mesh), worst))
    }

    pub fn with_regions(&self, mesh: Mesh<D>) -> Mesh<D> {
        mesh.with_regions(|number| self.strata[number as usize - 1].region)
    }

    fn is_curved(&self, stratum: usize) -> bool {
        self.strata[stratum].top.surface.level().is_none() && !(stratum == 0 && self.covered)
    }

    /// That of a stratum's top, which continues straight outwards from the box.
    fn height(&self, stratum: usize, point: [f64; D]) -> f64 {
        let (min, max) = (self.outline.min, self.outline.max);
        let [x, y, _] = embed::<D>(from_fn(|i| point[i].max(min[i]).min(max[i])));
        self.strata[stratum].top.surface.height(x, y)
    }

    /// The stratum on whose top a face lies.
    fn surface_of(&self, mesh: &Mesh<D>, element: usize, face: usize) -> Option<usize> {
        let own = mesh.region(element);
        let lower = match mesh.neighbor(element, face) {
            Neighbor::Boundary(tag) => (tag == side::TOP).then_some(own),
            Neighbor::Element { element, .. } => {
                (mesh.region(element).abs_diff(own) == 1).then(|| own.max(mesh.region(element)))
            }
        };
        lower.map(|number| number as usize - 1)
    }

    /// Each face on the top of a stratum, as that stratum's element has it.
    fn surface_faces(&self, mesh: &Mesh<D>) -> Vec<((usize, usize), usize)> {
        let faces = (0..mesh.element_count()).flat_map(|e| (0..=D).map(move |face| (e, face)));
        let on_top = |(element, face): (usize, usize)| {
            let stratum = self.surface_of(mesh, element, face)?;
            (stratum + 1 == mesh.region(element) as usize).then_some(((element, face), stratum))
        };
        faces.filter_map(on_top).collect()
    }

    /// How many times too far a face's polynomial would lie from its surface, or too much it would bulge.
    fn surface_error(
        &self,
        mesh: &Mesh<D>,
        element: usize,
        face: usize,
        demand: &Demand,
        fit: &Residual,
    ) -> Option<f64> {
        let stratum = (self.surface_of(mesh, element, face)).filter(|&own| self.is_curved(own))?;
        let simplex = mesh.simplex(element);
        let across = simplex.outward_normal(face)[D - 1].abs();
        let gap = |point| {
            let flat = simplex.point(&on_face(face, point));
            (self.height(stratum, flat) - flat[D - 1]) * across
        };
        let gaps: Vec<f64> = fit.points.iter().map(gap).collect();
        let bulge = gaps.iter().fold(0.0, |most: f64, gap| most.max(gap.abs()));
        let allowed = self.sizing.resolution.misfit * demand.speed / self.sizing.highest_frequency;
        let bulge = bulge / (MOST_BULGE * size(simplex.corners()));
        Some((fit.of(gaps) / allowed).max(bulge * bulge))
    }

    /// Puts the vertices of the surfaces on them.
    fn snapped(&self, mesh: Mesh<D>) -> Mesh<D> {
        if self.is_flat() {
            return mesh;
        }
        let (min, max) = (mesh.bounds().0[D - 1], mesh.bounds().1[D - 1]);
        let at_end = |at: &[f64; D]| Some(at[D - 1]).filter(|&z| z == min || z == max);
        let mut heights: Vec<_> = mesh.vertices().iter().map(at_end).collect();
        for ((element, face), stratum) in self.surface_faces(&mesh) {
            for corner in (0..=D).filter(|&corner| corner != face) {
                let vertex = mesh.element(element)[corner] as usize;
                let at = mesh.vertices()[vertex];
                let curved = self.is_curved(stratum).then(|| self.height(stratum, at));
                heights[vertex] = curved.or(Some(at[D - 1]));
            }
        }
        mesh.snapped(&heights)
    }
}

/// An element's barycentric coordinates of a point of its face.
fn on_face(face: usize, point: &[f64; 4]) -> [f64; 4] {
    from_fn(|i| match i.cmp(&face) {
        std::cmp::Ordering::Less => point[i],
        std::cmp::Ordering::Equal => 0.0,
        std::cmp::Ordering::Greater => point[i - 1],
    })
}
