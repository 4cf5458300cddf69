//! Elements on their way to another rank, with what the absorbing layer does to them.

use dg_mesh::Mesh;
use serde::{Deserialize, Serialize};

use super::absorbing::stretch::Stretch;
use super::discretization::Discretization;
use super::neighbors::neighbors;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Submesh {
    excerpt: Vec<u8>,
    /// By the elements' numbers in the whole mesh.
    stretches: Vec<(usize, Stretch)>,
}

impl Submesh {
    /// These elements and those across their faces, whose materials their fluxes need.
    pub fn around<const D: usize>(
        discretization: &Discretization<D>,
        elements: impl Iterator<Item = usize>,
    ) -> Self {
        let mesh = discretization.mesh();
        let mut all: Vec<u32> = elements
            .flat_map(|own| neighbors(mesh, own).chain([own]))
            .map(|element| element as u32)
            .collect();
        all.sort_unstable();
        all.dedup();
        let stretch = |&element: &u32| {
            let stretch = discretization.stretch(element as usize)?;
            Some((mesh.number(element as usize), stretch.clone()))
        };
        Self {
            excerpt: mesh.excerpt(&all),
            stretches: all.iter().filter_map(stretch).collect(),
        }
    }

    /// The mesh of them all, with the whole one's bounds, and each element's stretch; none if no element has one.
    pub fn join<const D: usize>(
        submeshes: Vec<Self>,
        bounds: ([f64; D], [f64; D]),
    ) -> (Mesh<D>, Vec<Option<Stretch>>) {
        let excerpts = submeshes.iter().map(|submesh| &submesh.excerpt[..]);
        let (mesh, mut stretches) = (Mesh::from_excerpts(excerpts, bounds), Vec::new());
        for (number, stretch) in submeshes.into_iter().flat_map(|submesh| submesh.stretches) {
            stretches.resize(mesh.element_count(), None);
            if let Some(element) = mesh.numbered(number) {
                stretches[element] = Some(stretch);
            }
        }
        (mesh, stretches)
    }
}
