//! A model on its mesh: all that the shots of a survey share.

use dg_core::Discretization;
use dg_mesh::{Surface, side};

use super::absorbing::{AbsorbingPlan, Unpadded};
use super::box_mesh::BoxMesher;
use super::domain::Domain;
use super::grid_checks::check_grids;
use super::layered_box::Fineness;
use super::local::LocalMesh;
use super::near_field::Acquisition;
use super::sizing::Sizing;
use crate::boundary::{Boundaries, BoundaryKind};
use crate::diagnostics::{Error, Log};
use crate::machine::Machine;
use crate::material::regions::Materials;
use crate::scope::Scope;
use crate::settings::SolverSettings;
use crate::tags::Outline;

/// A model's physics and how to solve it: all but its elements.
#[doc(hidden)]
pub struct Definition<const D: usize> {
    pub scope: Scope,
    pub outline: Outline<D>,
    pub boundaries: Boundaries,
    pub materials: Materials<D>,
    pub settings: SolverSettings,
}

impl<const D: usize> Definition<D> {
    pub fn has_free_surface(&self) -> bool {
        self.boundaries
            .any(&self.outline.boundaries, BoundaryKind::Free)
    }

    /// Gives a discretization of the materials its boundary conditions and flux.
    pub fn complete(&self, discretization: Discretization<D>) -> Discretization<D> {
        self.settings
            .with_flux(self.boundaries.apply(discretization))
    }
}

#[doc(hidden)]
pub struct MeshedModel<const D: usize> {
    pub definition: Definition<D>,
    pub discretization: Discretization<D>,
    /// The highest frequency that the mesh carries accurately.
    pub resolved_frequency: f64,
    /// The size of each layer's elements, if it was automatic and giving it would make the same mesh.
    pub automatic_sizes: Option<Vec<f64>>,
    /// The thickness of the absorbing layer, if that is the outer part of a given mesh.
    pub lining_thickness: Option<f64>,
    /// The box before its absorbing layer was added, from which an earlier release's mesh can be made again.
    pub unpadded: Option<Unpadded<D>>,
    /// Whether each rank can make its own part of the mesh, without the whole.
    pub comes_in_parts: bool,
    /// Whether the mesh was refined around sources for their receivers.
    pub(crate) is_graded: bool,
    /// The model's top, if an absorbing layer covers it.
    pub(crate) covered_top: Option<Surface>,
}

impl<const D: usize> MeshedModel<D> {
    /// Makes the elements, and checks the materials against them. All ranks of the machine's world must call it.
    pub fn new(
        definition: Definition<D>,
        domain: Domain<D>,
        shots: &[Acquisition],
        machine: &Machine,
        log: &Log,
    ) -> Result<Self, Error> {
        let Definition {
            scope,
            outline,
            boundaries,
            materials,
            settings,
        } = &definition;
        let (world, mesh_log) = (&machine.world, log.at("mesh"));
        let absorbing = AbsorbingPlan::new(
            boundaries,
            materials,
            outline.bounds,
            settings.order,
            *scope,
            log.at("boundary"),
        );
        let sizing = Sizing::new(
            materials,
            settings,
            (boundaries, definition.has_free_surface()),
            scope,
            machine,
        );
        let is_graded =
            matches!(&domain, Domain::Box(own) if matches!(own.fineness, Fineness::Automatic));
        let mut comes_in_parts = false;
        let (mesh, automatic_sizes, unpadded, top) = match domain {
            Domain::Box(layered) => {
                let mesher = BoxMesher {
                    outline: &layered,
                    sizing: &sizing,
                    absorbing: &absorbing,
                    shots,
                    world,
                    log: &mesh_log,
                };
                let made = mesher.mesh().map_err(|error| sizing.explained(error))?;
                comes_in_parts = made.comes_in_parts;
                (
                    made.mesh,
                    made.sizes,
                    Some(made.unpadded),
                    Some(layered.top().clone()),
                )
            }
            Domain::Mesh(mesh, _) => {
                let local = LocalMesh::of(*mesh, world).map_err(|error| mesh_log.error(error))?;
                (local, None, None, None)
            }
        };
        sizing
            .check_memory(mesh.element_count() as f64)
            .map_err(|error| mesh_log.blame(sizing.explained(error)))?;
        check_grids(materials, &mesh, world, log)?;
        let resolved_frequency = sizing.assess(&mesh, &mesh_log)?;

        let discretization = mesh.discretize(world, materials.medium(), settings.order);
        materials.check_samples()?;
        let discretization = discretization.map_err(|error| {
            log.at("material")
                .error(error)
                .with_remedy("check the material's values and units")
        })?;
        boundaries.warn_if_undamped(&outline.boundaries, settings, log);
        let (discretization, lining_thickness) = absorbing.apply(
            definition.complete(discretization),
            top.is_some(),
            &outline.boundaries,
        )?;
        let covered_top = top.filter(|_| absorbing.lines(side::TOP));
        Ok(Self {
            definition,
            unpadded,
            discretization: discretization.allow_unused_tags(),
            resolved_frequency,
            automatic_sizes,
            lining_thickness,
            comes_in_parts,
            is_graded,
            covered_top,
        })
    }
}
