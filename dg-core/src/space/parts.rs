//! A discretization of one rank's part of a mesh.

use std::sync::Arc;

use dg_mesh::{Blueprint, Mesh, Part};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::discretization::Discretization;
use super::units::Units;
use super::wadg::fill::Materials;
use crate::ranks::mesh_part::MeshPart;
use crate::{Error, Medium, SymmetricHyperbolic, World};

impl<const D: usize> Discretization<D> {
    /// As [`new`](Self::new), on this rank's part of a mesh, so that no process holds all of its materials or fields.
    ///
    /// All ranks of the world must then set it up alike, and [`plan`](crate::SolverBuilder::plan) with the same sources and
    /// receivers. An error on one is then an error on all. [`Worker::with_plan`](crate::Worker::with_plan) has an example.
    ///
    /// To run a curved mesh, curve the whole of it, and then take its part with [`Mesh::into_part`].
    pub fn of_part<P: SymmetricHyperbolic<D>>(
        part: Part<D>,
        world: &World,
        medium: Medium<D, P>,
        order: usize,
    ) -> Result<Self, Error> {
        let last = part.owners.iter().max().map_or(0, |&owner| owner as usize);
        let fits = part.number as usize == world.rank() && last < world.ranks();
        world.agree(fits.then_some(()).ok_or(Error::Setting {
            name: "a part's number",
            requirement: "the rank's, out of as many as there are ranks",
            value: part.number.into(),
        }))?;
        // Fields are read and drawn on elements that the blueprint makes, which know nothing of a later curving.
        let degree = part.mesh.geometry_degree();
        let whole = part.whole.mesh().map_or(1, Mesh::geometry_degree);
        world.agree((degree <= whole).then_some(()).ok_or(Error::Setting {
            name: "the degree of a part's geometry",
            requirement: "that of its whole mesh, since only a whole mesh can be curved",
            value: degree as f64,
        }))?;
        let mesh_part = Arc::new(MeshPart::new(&part, world.clone()));
        let mut own = world.agree(Self::new(part.mesh, medium, order))?;
        own.mesh_part = Some(mesh_part);
        own.units = Units::agreed(&own);
        Ok(own)
    }

    /// The ranks that hold the parts; this process alone, if it has the whole mesh.
    pub fn world(&self) -> World {
        let mesh_part = self.mesh_part.as_ref();
        mesh_part.map_or_else(World::default, |mesh_part| mesh_part.world.clone())
    }

    /// The box, if this is only a part of it.
    pub fn blueprint(&self) -> Option<&Blueprint<D>> {
        Some(&self.mesh_part.as_ref()?.whole)
    }

    /// Whether an element of the mesh is this rank's own, and not in its halo.
    pub fn owns(&self, element: usize) -> bool {
        self.mesh_part.as_ref().is_none_or(|own| own.owns(element))
    }

    /// The number of elements in all the parts.
    pub fn element_count(&self) -> usize {
        self.blueprint()
            .map_or(self.mesh.element_count(), Blueprint::element_count)
    }

    /// Whether the mesh is no part of another, nor a selection from one.
    pub(crate) fn is_whole(&self) -> bool {
        let last = self.mesh.element_count() - 1;
        self.mesh_part.is_none() && self.mesh.number(last) == last
    }

    pub(crate) fn mesh_part(&self) -> Option<&MeshPart<D>> {
        self.mesh_part.as_deref()
    }

    pub(crate) fn own_elements(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.mesh.element_count()).filter(|&element| self.owns(element))
    }

    /// Replaces the values of the halo's elements by their owners'.
    pub(crate) fn refresh<T: Copy + Serialize + DeserializeOwned>(&self, values: &mut [T]) {
        self.mesh_part()
            .inspect(|mesh_part| mesh_part.refresh(values));
    }

    /// The same physics and settings on other elements of the mesh, without the layer.
    pub(crate) fn on(&self, mesh: Mesh<D>) -> Result<Self, Error> {
        let materials = (self.fill)(&mesh)?;
        Ok(self.of_materials(mesh, materials))
    }

    /// The same, with materials that are known already.
    pub(crate) fn of_materials(&self, mesh: Mesh<D>, materials: Materials<D>) -> Self {
        Self {
            mesh: mesh.into(),
            materials: materials.into(),
            absorbing: None,
            mesh_part: None,
            ..self.clone()
        }
    }

    /// The whole mesh in order: at once if it is here, or else a page at a time.
    pub(crate) fn pages(&self) -> impl Iterator<Item = Result<Self, Error>> {
        let pages = self.blueprint().into_iter().flat_map(Blueprint::pages);
        let whole = self.mesh_part.is_none().then(|| Ok(self.clone()));
        pages.map(|page| self.on(page)).chain(whole)
    }

    /// The middle of the element with this number in the whole mesh.
    pub(crate) fn centroid(&self, number: usize) -> [f64; D] {
        match self.blueprint() {
            Some(whole) => whole.numbered(number..number + 1).simplex(0).centroid(),
            None => self.mesh.simplex(number).centroid(),
        }
    }
}
