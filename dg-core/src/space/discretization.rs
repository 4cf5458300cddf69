//! A wave problem in space: mesh, materials, order, flux and boundaries.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::Arc;

use dg_mesh::{Location, Mesh, Neighbor, Simplex};

use super::layer::fitted::FittedLayer;
use super::layer::host::Host;
use super::layer::outline::Layer;
use super::layer::pml::Pml;
use super::layer::side::LayerSide;
use super::layer::stretch::Stretch;
use super::layer::supergrid::Supergrid;
use super::units::Units;
use super::wadg::fill::{Filled, Regions};
use crate::element::nodal::check_order;
use crate::error::positive;
use crate::kernel::pointwise::PointwiseFactory;
use crate::ranks::mesh_part::MeshPart;
use crate::{
    Boundary, Error, Flux, FluxMatrices, Material, Matrix, Medium, SymmetricHyperbolic, Upwind,
};

/// What both operators are built from. It is cheap to clone.
#[derive(Clone)]
#[must_use]
pub struct Discretization<const D: usize> {
    pub(super) mesh: Arc<Mesh<D>>,
    pub(super) order: usize,
    pub(super) pointwise: PointwiseFactory,
    pub(super) materials: Arc<Vec<Material>>,
    pub(super) material_numbers: Arc<[u32]>,
    pub(super) varying: Arc<Regions<D>>,
    pub(super) flux: Arc<dyn Flux>,
    pub(super) upwind: bool,
    pub(super) boundaries: BTreeMap<u32, Boundary>,
    pub(super) default_boundary: Boundary,
    pub(super) named: Named,
    pub(super) fitted_layer: Option<Arc<FittedLayer<D>>>,
    pub(super) fill: Arc<Fill<D>>,
    pub(super) units: Units,
    /// `None` if the mesh is whole.
    pub(super) mesh_part: Option<Arc<MeshPart<D>>>,
}

/// Samples the medium on any of the mesh's elements.
type Fill<const D: usize> = dyn Fn(&Mesh<D>) -> Result<Filled<D>, Error> + Send + Sync;

/// What lies beyond a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Beyond {
    Material(u32),
    Boundary(Boundary),
}

impl<const D: usize> Discretization<D> {
    /// Polynomials of this order on each element, with the [`Upwind`] flux and absorbing boundaries.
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
            units: Units::new(&filled.materials),
            mesh_part: None,
            mesh,
            order,
            pointwise: crate::kernel::pointwise::factory::<D, P>(),
            materials: filled.materials.into(),
            material_numbers: filled.numbers.into(),
            varying: filled.varying.into(),
            flux: Arc::new(Upwind),
            upwind: true,
            boundaries: BTreeMap::new(),
            default_boundary: Boundary::default(),
            named,
            fitted_layer: None,
        })
    }

    /// Uses another flux.
    pub fn with_flux<F: Flux>(self, flux: F) -> Self {
        Self {
            flux: Arc::new(flux),
            upwind: TypeId::of::<F>() == TypeId::of::<Upwind>(),
            ..self
        }
    }

    /// Sets the condition on the boundary faces with this tag. Planning a solver fails if there are none.
    pub fn with_boundary(mut self, tag: u32, boundary: Boundary) -> Self {
        if self.boundaries.insert(tag, boundary).is_none() {
            self.named.boundaries.push(tag);
        }
        self.refitted()
    }

    /// Sets the condition on the boundary faces that are given no other.
    pub fn with_default_boundary(self, default_boundary: Boundary) -> Self {
        Self {
            default_boundary,
            ..self
        }
        .refitted()
    }

    /// Makes the outer part of the mesh an absorbing layer.
    pub fn with_layer(self, layer: Layer<D>) -> Self {
        let host = Host {
            mesh: &self.mesh,
            order: self.order,
            materials: &self.materials,
            numbers: &self.material_numbers,
            boundary: &|tag| self.boundary(tag),
            owns: &|element| self.owns(element),
            units: self.units,
            team: self.team(),
        };
        Self {
            fitted_layer: Some(Arc::new(FittedLayer::new(layer, &host))),
            ..self
        }
    }

    /// The layer's damping depends on the boundaries that run into it.
    fn refitted(self) -> Self {
        match self.layer().cloned() {
            Some(layer) => self.with_layer(layer),
            None => self,
        }
    }

    /// The absorbing layer.
    pub fn layer(&self) -> Option<&Layer<D>> {
        self.fitted_layer.as_ref()?.layer.as_ref()
    }

    /// The sides of the absorbing layer, with the damping chosen for each.
    pub fn layer_sides(&self) -> &[LayerSide<D>] {
        self.fitted_layer
            .as_ref()
            .map_or(&[], |fitted_layer| &fitted_layer.sides)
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
        &*self.flux
    }

    /// The condition on the boundary faces with this tag.
    pub fn boundary(&self, tag: u32) -> Boundary {
        self.boundaries
            .get(&tag)
            .copied()
            .unwrap_or(self.default_boundary)
    }

    /// An element's material, as its fluxes see it. Where it varies, this has the means of Q_s and ρ⁻¹,
    /// moved toward the stiffest and the lightest point if those are far from the means.
    pub fn material(&self, element: usize) -> &Material {
        &self.materials[self.material_number(element) as usize]
    }

    /// Whether an element's material differs among the points at which it was sampled.
    pub fn varies(&self, element: usize) -> bool {
        self.material(element).variation().is_some()
    }

    /// The material at a point of an element.
    pub fn material_at(&self, element: usize, barycentric: &[f64; 4]) -> Material {
        let sampled = self
            .varies(element)
            .then(|| self.varying.at(&self.mesh, element, barycentric));
        sampled
            .flatten()
            .unwrap_or_else(|| self.material(element).clone())
    }

    /// The number of unknowns at each point of an element.
    pub fn fields(&self, element: usize) -> usize {
        self.material(element).fields()
    }

    /// The elements that share a point, with weights that sum to one.
    ///
    /// On an interface only one region is kept: the one asked for, or else the lowest-numbered solid.
    /// On a jump inside a region it is the solid side, and then the upper one.
    pub fn locate(&self, position: [f64; D], region: Option<u32>) -> Result<Vec<Location>, Error> {
        let mut locations = self.mesh.locate(position);
        // On the wall of the model, the layer's side is not physical.
        let in_model = |at: &Location| self.stretch(at.element).is_none();
        if locations.iter().any(in_model) {
            locations.retain(in_model);
        }
        let preference = |at: &Location| {
            (
                self.material(at.element).is_fluid(),
                self.mesh.region(at.element),
            )
        };
        let side = region.or_else(|| {
            locations
                .iter()
                .map(preference)
                .min()
                .map(|(_, region)| region)
        });
        locations.retain(|at| Some(self.mesh.region(at.element)) == side);
        self.keep_one_side(&mut locations);
        let total: f64 = locations.iter().map(|at| at.weight).sum();
        locations.iter_mut().for_each(|at| at.weight /= total);
        if locations.is_empty() {
            Err(Error::Outside {
                position: position.to_vec(),
                region,
            })
        } else {
            Ok(locations)
        }
    }

    /// A mean over two materials is the field of neither.
    fn keep_one_side(&self, locations: &mut Vec<Location>) {
        /// Materials that differ by less than this share are the same.
        const JUMP: f64 = 1e-2;
        let number = |at: &Location| self.material_number(at.element);
        if locations
            .iter()
            .all(|at| number(at) == number(&locations[0]))
        {
            return;
        }
        let just_inside = |at: &Location| {
            let point = std::array::from_fn(|i| {
                if i > D {
                    0.0
                } else {
                    0.9999 * at.barycentric[i] + 1e-4 / (D + 1) as f64
                }
            });
            self.material_at(at.element, &point)
        };
        let mut sides: Vec<_> = locations
            .drain(..)
            .map(|at| (just_inside(&at), at))
            .collect();
        let rank = |(material, at): &(Material, Location)| {
            (
                !material.is_fluid(),
                self.mesh.simplex(at.element).centroid()[D - 1],
            )
        };
        let chosen = sides
            .iter()
            .reduce(|best, side| if rank(side) > rank(best) { side } else { best });
        let chosen = chosen.expect("two materials meet here").0.clone();
        let close = |a: &Matrix, b: &Matrix| {
            let near = |i: usize, j: usize| {
                (a[(i, j)] - b[(i, j)]).abs() <= JUMP * (b[(i, i)] * b[(j, j)]).abs().sqrt()
            };
            (0..b.rows()).all(|i| (0..=i).all(|j| near(i, j)))
        };
        sides.retain(|(material, _)| {
            close(&material.elastic_stiffness(), &chosen.elastic_stiffness())
                && close(material.density(), chosen.density())
        });
        locations.extend(sides.into_iter().map(|(_, at)| at));
    }

    pub(crate) fn pointwise(&self) -> PointwiseFactory {
        self.pointwise
    }

    pub(crate) fn varying(&self) -> &Regions<D> {
        &self.varying
    }

    pub(crate) fn stretch(&self, element: usize) -> Option<&Stretch> {
        self.fitted_layer.as_ref()?.stretch(element)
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

    pub(crate) fn units(&self) -> Units {
        self.units
    }

    /// Each element's measure and material, for its energy.
    pub(crate) fn weights<'a>(&'a self) -> impl Fn(usize) -> (f64, &'a Material) + Sync {
        |element| (self.simplex(element).measure(), self.material(element))
    }

    /// Takes the layer that other ranks have fitted for this mesh's elements.
    pub(crate) fn with_stretches(self, stretches: &[Option<Stretch>]) -> Self {
        Self {
            fitted_layer: (!stretches.is_empty()).then(|| Arc::new(FittedLayer::given(stretches))),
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

    pub(crate) fn is_upwind(&self) -> bool {
        self.upwind
    }

    pub(crate) fn materials(&self) -> &[Material] {
        &self.materials
    }

    pub(crate) fn material_number(&self, element: usize) -> u32 {
        self.material_numbers[element]
    }

    pub(crate) fn beyond(&self, element: usize, face: usize) -> Beyond {
        match self.mesh.neighbor(element, face) {
            Neighbor::Element { element, .. } => Beyond::Material(self.material_number(element)),
            Neighbor::Boundary(tag) => Beyond::Boundary(self.boundary(tag)),
        }
    }

    /// A face's flux. On a boundary, it acts on the jumps to an outer state of zero.
    pub(crate) fn face_flux(
        &self,
        inner: &Material,
        beyond: Beyond,
        normal: &[f64],
    ) -> FluxMatrices {
        match beyond {
            Beyond::Material(outer) => {
                self.flux
                    .matrices(inner, &self.materials[outer as usize], normal)
            }
            Beyond::Boundary(boundary) => {
                let (flux, [v, t]) = (
                    self.flux.matrices(inner, inner, normal),
                    boundary.jump_factors(),
                );
                FluxMatrices {
                    v_from_v: &flux.v_from_v * v,
                    v_from_t: &flux.v_from_t * t,
                    t_from_v: &flux.t_from_v * v,
                    t_from_t: &flux.t_from_t * t,
                }
            }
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
