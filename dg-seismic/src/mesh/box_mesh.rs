//! The elements of a box: its plain lattice where that will do, and otherwise a mesh that follows the model.

use dg_core::World;
use dg_mesh::{BoxMesh, Mesh, MeshError, side};
use rayon::prelude::*;

use super::absorbing::{AbsorbingPlan, Unpadded};
use super::lattice::Lattice;
use super::layered_box::{Fineness, LayeredBox};
use super::layers::Layer;
use super::local::LocalMesh;
use super::near_field::{Acquisition, NearField};
use super::resolution::three_digits;
use super::sizing::Sizing;
use crate::diagnostics::text::rounded;
use crate::diagnostics::{Cause, Error, Log};

pub(super) struct BoxElements<const D: usize> {
    pub mesh: LocalMesh<D>,
    /// The automatic size of each layer, if giving those sizes would make this same mesh.
    pub sizes: Option<Vec<f64>>,
    pub unpadded: Unpadded<D>,
    pub comes_in_parts: bool,
}

/// What a box's mesh is made for. `log` is that of the mesh.
pub(super) struct BoxMesher<'a, const D: usize> {
    pub outline: &'a LayeredBox<D>,
    pub sizing: &'a Sizing<'a, D>,
    pub absorbing: &'a AbsorbingPlan<'a, D>,
    pub shots: &'a [Acquisition],
    pub world: &'a World,
    pub log: &'a Log,
}

impl<const D: usize> BoxMesher<'_, D> {
    /// All ranks call it.
    pub fn mesh(&self) -> Result<BoxElements<D>, Error> {
        let (outline, sizing, log) = (self.outline, self.sizing, self.log);
        let layers = outline.profile_layers(sizing, log)?;
        let unpadded = self.unpadded(&layers)?;
        let may_be_section = D == 2 && !outline.periodic.contains(&true);
        let strata = match outline.fineness {
            Fineness::Cells(_) => layers.clone(),
            _ => outline.cut_at_jumps(&layers, sizing, may_be_section, log)?,
        };
        let needs_section = may_be_section && self.needs_section(&strata);
        let varies = |own: &Layer| sizing.material(own.region).is_ok_and(|own| own.varies());
        let is_flat = self.lattice(&strata).is_flat();
        let is_plain = is_flat && !strata.iter().any(varies);
        let mut comes_in_parts = is_flat && !needs_section;
        let (mesh, sizes) = match outline.fineness {
            Fineness::Automatic if needs_section || may_be_section && !is_plain => {
                let (mesh, range) = self.automatic_section(&strata)?;
                let mut range = range.map(three_digits).to_vec();
                range.dedup();
                self.describe(&range, " to ", true);
                comes_in_parts = false;
                (mesh, None)
            }
            Fineness::Automatic => {
                let (graded, sizes) = outline.graded(&strata, sizing, self.absorbing)?;
                let (mesh, is_refined) = self.automatic(&graded, &sizes)?;
                self.describe(&sizes, ", ", is_refined);
                comes_in_parts &= !is_refined;
                let is_plain = !is_refined && graded.len() == layers.len();
                (mesh, is_plain.then_some(sizes))
            }
            _ => {
                let sizes = outline.given_sizes(&layers, &strata, &log.at("size"))?;
                match needs_section {
                    true => (self.given_section(&strata, &sizes)?, None),
                    false => (self.given(&strata, &sizes)?, None),
                }
            }
        };
        Ok(BoxElements {
            mesh,
            sizes,
            unpadded,
            comes_in_parts,
        })
    }

    fn unpadded(&self, layers: &[Layer]) -> Result<Unpadded<D>, Error> {
        let (outline, builder) = (self.outline, self.outline.builder(layers));
        let sizes = match outline.fineness {
            Fineness::Automatic => Vec::new(),
            _ => outline.given_sizes(layers, layers, &self.log.at("size"))?,
        };
        Ok(Unpadded {
            size: sizes.iter().copied().fold(0.0, f64::max),
            builder: self.sized(builder, &sizes),
            lined: self.absorbing.lined(outline.periodic),
            relief: layers[0].top.highest - layers[0].top.lowest,
        })
    }

    fn sized(&self, builder: BoxMesh<D>, sizes: &[f64]) -> BoxMesh<D> {
        match self.outline.fineness {
            Fineness::Cells(cells) => builder.cells(cells),
            _ => builder.sizes(sizes),
        }
    }

    pub fn refusal(&self, error: MeshError) -> Error {
        (self.log.error(error)).with_remedy("change the box, its interfaces or its size")
    }

    /// The padded lattice, if it fits in memory.
    fn builder(&self, strata: &[Layer], sizes: &[f64]) -> Result<BoxMesh<D>, Error> {
        let (padding, growth) = self.absorbing.padding(strata, sizes, self.outline.periodic);
        let builder = self.sized(self.outline.builder(strata), sizes);
        let builder = builder.padding(padding).padding_growth(growth);
        let elements = builder.estimated_elements();
        let subject = match self.outline.fineness {
            Fineness::Cells(_) => "cells",
            _ => "size",
        };
        (self.sizing)
            .check_memory(elements.map_err(|error| self.refusal(error))?)
            .map_err(|error| self.log.at(subject).blame(error))?;
        Ok(builder)
    }

    fn lattice<'a>(&'a self, strata: &'a [Layer]) -> Lattice<'a, D> {
        Lattice {
            outline: self.outline,
            strata,
            sizing: self.sizing,
            covered: self.absorbing.lines(side::TOP),
        }
    }

    /// Each rank makes only its own part of a flat lattice.
    fn plain(&self, builder: &BoxMesh<D>) -> Result<LocalMesh<D>, Error> {
        let local = match (self.world.rank() as u32, self.world.ranks() as u32) {
            (_, 1) => builder.build().map(LocalMesh::Whole),
            (rank, ranks) => builder.build_part(rank, ranks).map(LocalMesh::Part),
        };
        local.map_err(|error| self.refusal(error))
    }

    fn by_strata(&self, builder: BoxMesh<D>, strata: &[Layer]) -> Result<Mesh<D>, Error> {
        let mesh = builder.regions(1..=strata.len() as u32).build();
        mesh.map_err(|error| self.refusal(error))
    }

    fn finish(&self, lattice: &Lattice<'_, D>, mesh: Mesh<D>) -> Result<LocalMesh<D>, Error> {
        let (mesh, misfit) = lattice.finish(mesh).map_err(|error| self.refusal(error))?;
        if let Some(misfit) = misfit {
            self.sizing.warn_of_misfit(&mesh, misfit, self.log);
        }
        LocalMesh::of(mesh, self.world).map_err(|error| self.refusal(error))
    }

    fn given(&self, strata: &[Layer], sizes: &[f64]) -> Result<LocalMesh<D>, Error> {
        let (builder, lattice) = (self.builder(strata, sizes)?, self.lattice(strata));
        match lattice.is_flat() {
            true => self.plain(&builder),
            false => self.finish(&lattice, self.by_strata(builder, strata)?),
        }
    }

    /// The mesh, and whether it is finer anywhere than these sizes.
    fn automatic(&self, strata: &[Layer], sizes: &[f64]) -> Result<(LocalMesh<D>, bool), Error> {
        let (builder, lattice) = (self.builder(strata, sizes)?, self.lattice(strata));
        if lattice.is_flat() {
            let local = self.plain(&builder)?;
            let (mesh, elements) = (local.mesh(), self.sizing.in_model(&local));
            let demands = self.sizing.demands(mesh, &elements)?;
            let demands = elements.into_par_iter().zip(demands);
            let too_large = lattice.too_large(mesh, demands, &self.near_field(mesh));
            if self.world.merge(too_large.is_empty(), |a, b| a && b) {
                return Ok((local, false));
            }
        }
        let coarse = self.by_strata(builder, strata)?;
        let count = coarse.element_count();
        let near = self.near_field(&lattice.with_regions(coarse.clone()));
        let fine = lattice.refine(coarse, &near);
        let fine = fine.map_err(|error| self.log.at("size").blame(error))?;
        let is_refined = fine.element_count() > count;
        Ok((self.finish(&lattice, fine)?, is_refined))
    }

    pub fn near_field(&self, mesh: &Mesh<D>) -> NearField<D> {
        let wavelength = |mut point: [f64; D]| {
            // A source on the topography may lie above the straight faces that stand for it.
            point[D - 1] = point[D - 1].min(mesh.top_height(point).unwrap_or(f64::INFINITY));
            self.sizing.wavelength(mesh, point)
        };
        NearField::new(self.shots, self.outline.top(), wavelength)
    }

    fn describe(&self, sizes: &[f64], between: &str, is_refined: bool) {
        let list: Vec<String> = sizes.iter().map(|&size| rounded(size)).collect();
        let rest = match is_refined {
            true => ", and less where the geometry, the material or a near receiver asks",
            false => "",
        };
        self.log.at("size").report(
            false,
            Cause::ElementSizes {
                sizes: sizes.into(),
            },
            format_args!(
                "{} m, from the slowest wave and the sources' band{rest}",
                list.join(between)
            ),
        );
    }
}
