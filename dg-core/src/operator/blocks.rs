//! The elements that a run updates, in the order in which they fill blocks.

use dg_mesh::curve_order;
use serde::{Deserialize, Serialize};

use super::layout::{Group, Kind, Layout};
use super::levels::{HALO_DEPTH, Levels};
use super::window::{Window, sort_into_blocks};
use crate::Discretization;
use crate::kernel::shape::Shape;
use crate::space::neighbors::neighbors;

/// What one element asks of its block.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub kind: Kind,
    pub element: u32,
    window: Window,
    halo_stages: [u8; HALO_DEPTH],
    corrected: bool,
}

/// This rank's own elements that are ever updated: by kind, and then along the curve.
pub(crate) fn updated_elements<const D: usize>(
    discretization: &Discretization<D>,
    levels: &Levels,
    windows: &[Window],
) -> Vec<Entry> {
    let mesh = discretization.mesh();
    let kind = |element: usize| Kind {
        level: levels.of_element[element],
        fields: discretization.fields(element) as u16,
        wadg: discretization.is_weighted(element),
        curved: discretization.is_curved(element),
        auxiliary: discretization.auxiliary_fields(element) as u16,
        supergrid: discretization.supergrid(element).is_some(),
    };
    let mut order: Vec<(Kind, usize)> = curve_order(mesh)
        .into_iter()
        .map(|element| element as usize)
        .filter(|&element| discretization.owns(element) && !windows[element].is_empty())
        .map(|element| (kind(element), element))
        .collect();
    order.sort_by_key(|&(kind, _)| kind);
    let halo_stages = levels.halo_stages(mesh);
    let entry = |(kind, element): (Kind, usize)| Entry {
        kind,
        element: element as u32,
        window: windows[element],
        halo_stages: halo_stages[element],
        corrected: neighbors(mesh, element).any(|other| levels.of_element[other] > kind.level),
    };
    order.into_iter().map(entry).collect()
}

/// Reorders a list of elements, each of whose entries may carry something along, and cuts it into blocks.
pub(crate) fn blocks<T: Send>(
    updated_elements: &mut [(Entry, T)],
    width: usize,
    duration: f64,
) -> impl Iterator<Item = &[(Entry, T)]> {
    let alike = |a: &(Entry, T), b: &(Entry, T)| a.0.kind == b.0.kind;
    for entries in updated_elements.chunk_by_mut(alike) {
        sort_into_blocks(entries, width, |entry| entry.0.window, duration);
    }
    updated_elements
        .chunk_by(alike)
        .flat_map(move |entries| entries.chunks(width))
}

/// The sizes of blocks with so many lanes.
pub(crate) fn shape<const D: usize>(discretization: &Discretization<D>, width: usize) -> Shape {
    let material = discretization.material(0);
    Shape {
        dimension: D,
        order: discretization.order(),
        velocities: material.velocities(),
        stresses: material.stresses(),
        upwind: discretization.fluxes().upwind,
        width,
    }
}

/// The blocks of these entries, in a mesh of so many elements.
pub(crate) fn layout(entries: Vec<Entry>, shape: Shape, duration: f64, elements: usize) -> Layout {
    let mut entries: Vec<_> = entries.into_iter().map(|entry| (entry, ())).collect();
    let groups = blocks(&mut entries, shape.width, duration).map(Group::of);
    Layout::new(shape, groups.collect(), elements)
}

impl Group {
    pub fn of<T>(block: &[(Entry, T)]) -> Self {
        let entries = || block.iter().map(|(entry, _)| entry);
        let most = |k: usize| entries().map(|entry| entry.halo_stages[k]).max();
        Self {
            kind: block[0].0.kind,
            elements: entries().map(|entry| entry.element).collect(),
            window: entries().fold(Window::NEVER, |all, entry| all.union(entry.window)),
            halo_stages: std::array::from_fn(|k| most(k).unwrap_or(0)),
            corrected: entries().any(|entry| entry.corrected),
            at_cut: false,
        }
    }
}
