//! The elements that one process holds.

use dg_core::{Discretization, Medium, SymmetricHyperbolic, World};
use dg_mesh::{Mesh, Part};

pub(crate) enum LocalMesh<const D: usize> {
    Whole(Mesh<D>),
    /// This rank's part.
    Part(Part<D>),
}

impl<const D: usize> LocalMesh<D> {
    /// What this rank works on, of a mesh that every rank has made.
    pub fn of(mesh: Mesh<D>, world: &World) -> Result<Self, dg_mesh::MeshError> {
        match (world.rank() as u32, world.ranks() as u32) {
            (_, 1) => Ok(Self::Whole(mesh)),
            (rank, ranks) => mesh.into_part(rank, ranks).map(Self::Part),
        }
    }

    pub fn mesh(&self) -> &Mesh<D> {
        match self {
            Self::Whole(mesh) => mesh,
            Self::Part(part) => &part.mesh,
        }
    }

    /// Whether an element of the mesh is not in a halo.
    pub fn owns(&self, element: usize) -> bool {
        match self {
            Self::Whole(_) => true,
            Self::Part(part) => part.owns(element),
        }
    }

    pub fn own_elements(&self) -> impl Iterator<Item = usize> {
        (0..self.mesh().element_count()).filter(|&element| self.owns(element))
    }

    /// The number of elements on all ranks.
    pub fn element_count(&self) -> usize {
        match self {
            Self::Whole(mesh) => mesh.element_count(),
            Self::Part(part) => part.whole.element_count(),
        }
    }

    pub fn discretize<P: SymmetricHyperbolic<D>>(
        self,
        world: &World,
        medium: Medium<D, P>,
        order: usize,
    ) -> Result<Discretization<D>, dg_core::Error> {
        match self {
            Self::Whole(mesh) => Discretization::new(mesh, medium, order),
            Self::Part(part) => Discretization::of_part(part, world, medium, order),
        }
    }
}
