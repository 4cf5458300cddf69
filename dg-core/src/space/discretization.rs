//! A wave problem in space: mesh, materials, order, flux and boundaries.

use std::sync::Arc;

use dg_mesh::{Mesh, Neighbor};

use super::absorbing::fitted::FittedLayer;
use super::fluxes::{Beyond, Fluxes};
use super::units::Units;
use super::wadg::fill::Materials;
use crate::element::nodal::check_order;
use crate::error::positive;
use crate::kernel::pointwise::PointwiseFactory;
use crate::ranks::mesh_part::MeshPart;
use crate::{Boundary, Error, Flux, FluxMatrices, Material, Medium, SymmetricHyperbolic};

/// What both operators are built from. It is cheap to clone.
#[derive(Clone)]
#[must_use]
pub struct Discretization<const D: usize> {
    pub(super) mesh: Arc<Mesh<D>>,
    pub(super) order: usize,
    pub(super) pointwise: PointwiseFactory,
    pub(super) materials: Arc<Materials<D>>,
    pub(super) fluxes: Fluxes,
    pub(super) named: Named,
    pub(super) absorbing: Option<Arc<FittedLayer<D>>>,
    pub(super) fill: Arc<Fill<D>>,
    pub(super) units: Units,
    /// `None` if the mesh is whole.
    pub(super) mesh_part: Option<Arc<MeshPart<D>>>,
}

/// Samples the medium on any of the mesh's elements.
type Fill<const D: usize> = dyn Fn(&Mesh<D>) -> Result<Materials<D>, Error> + Send + Sync;

impl<const D: usize> Discretization<D> {
    /// Polynomials of this order on each element, with the [`Upwind`](crate::Upwind) flux and absorbing boundaries.
    ///
    /// Planning a solver fails if the medium names a region that the mesh does not have.
    pub fn new<P: SymmetricHyperbolic<D>>(
        mesh: impl Into<Arc<Mesh<D>>>,
        medium: Medium<D, P>,
        order: usize,
    ) -> Result<Self, Error> {
        check_order(D, order)?;
        let mesh = mesh.into();
        let named = Named::regions(medium.named_regions());
        let fill = move |mesh: &Mesh<D>| super::wadg::fill::fill(mesh, &medium, order);
        positive("the number of elements", mesh.element_count() as f64)?;
        let filled = fill(&mesh)?;
        Ok(Self {
            fill: Arc::new(fill),
            units: Units::new(&filled.list),
            mesh_part: None,
            mesh,
            order,
            pointwise: crate::kernel::pointwise::factory::<D, P>(),
            materials: filled.into(),
            fluxes: Fluxes::default(),
            named,
            absorbing: None,
        })
    }

    /// Uses another flux.
    pub fn with_flux<F: Flux>(mut self, flux: F) -> Self {
        self.fluxes.set_interior(flux);
        self
    }

    /// Sets the condition on the boundary faces with this tag. Planning a solver fails if there are none.
    pub fn with_boundary(mut self, tag: u32, boundary: Boundary) -> Self {
        if self.fluxes.boundaries.insert(tag, boundary).is_none() {
            self.named.boundaries.push(tag);
        }
        self.refitted()
    }

    /// Sets the condition on the boundary faces that are given no other.
    pub fn with_default_boundary(mut self, default_boundary: Boundary) -> Self {
        self.fluxes.default_boundary = default_boundary;
        self.refitted()
    }

    /// The mesh.
    pub fn mesh(&self) -> &Mesh<D> {
        &self.mesh
    }

    /// The polynomial order.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The flux.
    pub fn flux(&self) -> &dyn Flux {
        &*self.fluxes.interior
    }

    /// The condition on the boundary faces with this tag.
    pub fn boundary(&self, tag: u32) -> Boundary {
        self.fluxes.boundary(tag)
    }

    /// An element's material, as its fluxes see it. Where it varies, this has the means of Q_s and ρ⁻¹,
    /// moved toward the stiffest and the lightest point if those are far from the means.
    pub fn material(&self, element: usize) -> &Material {
        &self.materials.list[self.materials.number(element) as usize]
    }

    /// Whether an element's material differs among the points at which it was sampled.
    pub fn varies(&self, element: usize) -> bool {
        self.material(element).variation().is_some()
    }

    /// The material at a point of an element.
    pub fn material_at(&self, element: usize, barycentric: &[f64; 4]) -> Material {
        let sampled = self
            .varies(element)
            .then(|| self.materials.wadg.at(&self.mesh, element, barycentric));
        sampled
            .flatten()
            .unwrap_or_else(|| self.material(element).clone())
    }

    /// The number of unknowns at each point of an element.
    pub fn fields(&self, element: usize) -> usize {
        self.material(element).fields()
    }

    pub(crate) fn pointwise(&self) -> PointwiseFactory {
        self.pointwise
    }

    pub(crate) fn units(&self) -> Units {
        self.units
    }

    /// Each element's measure and material, for its energy.
    pub(crate) fn weights<'a>(&'a self) -> impl Fn(usize) -> (f64, &'a Material) + Sync {
        |element| (self.simplex(element).measure(), self.material(element))
    }

    pub(crate) fn beyond(&self, element: usize, face: usize) -> Beyond {
        match self.mesh.neighbor(element, face) {
            Neighbor::Element { element, .. } => Beyond::Material(self.materials.number(element)),
            Neighbor::Boundary(tag) => Beyond::Boundary(self.boundary(tag)),
        }
    }

    pub(crate) fn materials(&self) -> &Materials<D> {
        &self.materials
    }

    pub(crate) fn fluxes(&self) -> &Fluxes {
        &self.fluxes
    }

    /// The flux between `inner` and what lies beyond a face.
    pub(crate) fn face_flux(
        &self,
        inner: &Material,
        beyond: Beyond,
        normal: &[f64],
    ) -> FluxMatrices {
        match beyond {
            Beyond::Material(outer) => {
                self.flux()
                    .matrices(inner, &self.materials.list[outer as usize], normal)
            }
            Beyond::Boundary(boundary) => self.fluxes.on_boundary(inner, boundary, normal),
        }
    }
}

/// The numbers that the mesh must have.
#[derive(Clone, Default)]
pub(super) struct Named {
    pub regions: Vec<u32>,
    pub boundaries: Vec<u32>,
}

impl Named {
    pub fn regions(regions: Vec<u32>) -> Self {
        Self {
            regions,
            boundaries: Vec::new(),
        }
    }
}
