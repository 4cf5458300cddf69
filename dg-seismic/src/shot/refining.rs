//! A model on finer elements of the same geometry, to measure the error of its own.

use dg_core::{Discretization, MAX_ORDER};
use dg_mesh::{Mesh, Surface};

use super::planning::PlacedShot;
use crate::diagnostics::Error;
use crate::machine::require_memory;
use crate::mesh::meshed::MeshedModel;
use crate::mesh::near_field::{Acquisition, NearField, Site};
use crate::mesh::resolution::{TOO_LARGE, near_size, size, wavelengths_per_element};
use crate::settings::SolverSettings;
use crate::spatial::embed;

/// Elements at a source are halved at most so many times.
const MOST_HALVINGS: usize = 8;

impl<const D: usize> MeshedModel<D> {
    /// The elements outside the absorbing layer, times the squares or cubes of a wavelength that each can resolve.
    pub fn capacity(&self) -> f64 {
        let (mesh, layer) = (
            self.discretization.mesh(),
            self.discretization.absorbing_layer(),
        );
        let inside =
            |&e: &usize| layer.is_none_or(|layer| layer.depth(mesh.simplex(e).centroid()) <= 0.0);
        let each = wavelengths_per_element(D, self.discretization.order()).powi(D as i32);
        each * (0..mesh.element_count()).filter(inside).count() as f64
    }

    /// Whether every material is uniform and every face straight.
    pub fn is_plain(&self) -> bool {
        let (mesh, materials) = (self.discretization.mesh(), &self.definition.materials);
        let varies = |region| {
            materials
                .of_region(region)
                .is_some_and(|material| material.varies())
        };
        !mesh.regions().into_iter().any(varies)
            && !(0..mesh.element_count()).any(|e| mesh.is_curved(e))
    }

    /// Raises the order by two or more, or else halves every element.
    pub fn refine_everywhere(&mut self) -> Result<(), Error> {
        let (mut mesh, order) = (
            self.discretization.mesh().clone(),
            self.discretization.order(),
        );
        if order + 2 <= MAX_ORDER {
            return self.rediscretize(mesh, (order + 2).max(5));
        }
        for _ in 0..D {
            mesh = split(&mesh, &Vec::from_iter(0..mesh.element_count()))?;
        }
        self.rediscretize(mesh, order)
    }

    /// Grades the mesh for an `accuracy` around each source that has a receiver near it. False if none has.
    pub fn refine_near_sources(
        &mut self,
        shot: &PlacedShot<D>,
        accuracy: f64,
    ) -> Result<bool, Error> {
        let site = |position| Site::new(position, false, false);
        let channels = shot.fibres.iter().flat_map(|fibre| &fibre.channels);
        let nodes = channels
            .flat_map(|channel| &channel.stencil)
            .map(|node| node.position);
        let sites = Acquisition {
            sources: shot
                .sources
                .iter()
                .map(|own| site(embed(own.position)))
                .collect(),
            receivers: shot
                .receivers
                .iter()
                .map(|own| embed(own.position))
                .chain(nodes)
                .map(site)
                .collect(),
        };
        let near = NearField::<D>::new(&[sites], &Surface::flat(0.0), |_| Some(0.0));
        let share = near_size(&SolverSettings {
            accuracy,
            ..self.definition.settings
        });
        let mut mesh = self.discretization.mesh().clone();
        for _ in 0..D * MOST_HALVINGS {
            let is_too_large = |&element: &usize| {
                let (simplex, own) = (mesh.simplex(element), size(mesh.simplex(element).corners()));
                near.reach(simplex.centroid(), own / share) * TOO_LARGE < own / share
            };
            let chosen: Vec<usize> = (0..mesh.element_count()).filter(is_too_large).collect();
            if chosen.is_empty() {
                break;
            }
            mesh = split(&mesh, &chosen)?;
        }
        if mesh.element_count() == self.discretization.element_count() {
            return Ok(false);
        }
        self.rediscretize(mesh, self.discretization.order())?;
        Ok(true)
    }

    fn rediscretize(&mut self, mesh: Mesh<D>, order: usize) -> Result<(), Error> {
        self.definition.settings.order = order;
        let materials = &self.definition.materials;
        let bare = Discretization::new(mesh, materials.medium(), order);
        materials.check_samples()?;
        let mut finer = self.definition.complete(bare.map_err(Error::new)?);
        if let Some(layer) = self.discretization.absorbing_layer() {
            finer = finer.with_absorbing_layer(layer.clone());
        }
        self.discretization = finer.allow_unused_tags();
        Ok(())
    }
}

fn split<const D: usize>(mesh: &Mesh<D>, chosen: &[usize]) -> Result<Mesh<D>, Error> {
    /// The least that a solver holds for an element.
    const BYTES: f64 = 1e3;
    let count = mesh.element_count() + chosen.len();
    require_memory(BYTES * count as f64, &format!("{count} elements"))?;
    mesh.split(chosen).map_err(Error::new)
}
