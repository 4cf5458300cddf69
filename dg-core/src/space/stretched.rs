//! What an absorbing layer makes of a discretization's elements.

use std::sync::Arc;

use dg_mesh::Simplex;

use super::absorbing::fitted::FittedLayer;
use super::absorbing::host::Host;
use super::absorbing::outline::AbsorbingLayer;
use super::absorbing::pml::Pml;
use super::absorbing::side::AbsorbingSide;
use super::absorbing::stretch::Stretch;
use super::absorbing::supergrid::Supergrid;
use super::discretization::Discretization;

impl<const D: usize> Discretization<D> {
    /// Makes the outer part of the mesh an absorbing layer.
    pub fn with_absorbing_layer(self, layer: AbsorbingLayer<D>) -> Self {
        let host = Host {
            mesh: &self.mesh,
            order: self.order,
            materials: &self.materials.list,
            numbers: &self.materials.numbers,
            boundary: &|tag| self.boundary(tag),
            owns: &|element| self.owns(element),
            units: self.units,
            world: self.world(),
        };
        Self {
            absorbing: Some(Arc::new(FittedLayer::new(layer, &host))),
            ..self
        }
    }

    /// The layer's damping depends on the boundaries that run into it.
    pub(super) fn refitted(self) -> Self {
        match self.absorbing_layer().cloned() {
            Some(layer) => self.with_absorbing_layer(layer),
            None => self,
        }
    }

    /// The absorbing layer.
    pub fn absorbing_layer(&self) -> Option<&AbsorbingLayer<D>> {
        self.absorbing.as_ref()?.layer.as_ref()
    }

    /// The sides of the absorbing layer, with the damping chosen for each.
    pub fn absorbing_sides(&self) -> &[AbsorbingSide<D>] {
        self.absorbing
            .as_ref()
            .map_or(&[], |absorbing| &absorbing.sides)
    }

    pub(crate) fn stretch(&self, element: usize) -> Option<&Stretch> {
        self.absorbing.as_ref()?.stretch(element)
    }

    pub(crate) fn pml(&self, element: usize) -> Option<&Pml> {
        self.stretch(element)?.pml()
    }

    pub(crate) fn supergrid(&self, element: usize) -> Option<&Supergrid> {
        self.stretch(element)?.supergrid()
    }

    /// An element as the waves see it, which in an absorbing layer is longer than in the mesh.
    pub(crate) fn simplex(&self, element: usize) -> Simplex<D> {
        self.stretch(element)
            .map_or_else(|| self.mesh.simplex(element), Stretch::simplex)
    }

    /// Takes the layer that other ranks have fitted for this mesh's elements.
    pub(crate) fn with_stretches(self, stretches: &[Option<Stretch>]) -> Self {
        Self {
            absorbing: (!stretches.is_empty()).then(|| Arc::new(FittedLayer::given(stretches))),
            ..self
        }
    }

    /// The number of fields that the layer adds after an element's own.
    pub(crate) fn auxiliary_fields(&self, element: usize) -> usize {
        self.pml(element)
            .map_or(0, |pml| pml.auxiliary_fields(self.material(element)))
    }

    /// The number of an element's fields, with those that the layer adds.
    pub(crate) fn unknowns(&self, element: usize) -> usize {
        self.fields(element) + self.auxiliary_fields(element)
    }
}
