//! Groups elements into blocks, and gives each face its slot in the trace buffers.

use std::ops::Range;

use dg_mesh::{Neighbor, curve_order};

use super::levels::{HALO_DEPTH, Levels, neighbors};
use super::ranks::Halo;
use super::windows::{Window, sort_into_blocks};
use crate::Discretization;
use crate::kernel::{MAX_WIDTH, Shape, Slots};

/// What the elements of a block have in common. Blocks are sorted by it.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub(super) struct Kind {
    pub level: u8,
    pub fields: u16,
    pub varying: bool,
    /// The number of fields that an absorbing layer adds.
    pub auxiliary: u16,
}

/// A block, before its memory is allocated.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(super) struct Group {
    pub kind: Kind,
    /// One for each lane in use.
    pub elements: Vec<u32>,
    pub window: Window,
    /// The stages that it runs for each of the next coarser levels.
    pub halo_stages: [u8; HALO_DEPTH],
    /// Whether it borders a finer level, and so is corrected after that level's steps.
    pub corrected: bool,
    /// Whether it borders another rank's elements.
    pub at_cut: bool,
}

#[derive(Clone)]
pub(super) struct Layout {
    pub shape: Shape,
    pub groups: Vec<Group>,
    pub halo: Halo,
    /// For each element, its block times the width plus its lane.
    places: Vec<u32>,
}

/// The place of an element that is never updated.
const NOWHERE: u32 = u32::MAX;

impl Layout {
    pub fn new<const D: usize>(
        discretization: &Discretization<D>,
        shape: Shape,
        levels: &Levels,
        windows: &[Window],
        duration: f64,
    ) -> Self {
        let mesh = discretization.mesh();
        let kind = |element: usize| Kind {
            level: levels.of_element[element],
            fields: discretization.fields(element) as u16,
            varying: discretization.varies(element),
            auxiliary: discretization.auxiliary_fields(element) as u16,
        };
        let mut order: Vec<(Kind, u32)> = curve_order(mesh)
            .into_iter()
            .map(|element| (kind(element as usize), element))
            .collect();
        order.retain(|&(_, element)| !windows[element as usize].is_empty());
        order.sort_by_key(|&(kind, _)| kind);
        for alike in order.chunk_by_mut(|a, b| a.0 == b.0) {
            let mut elements: Vec<u32> = alike.iter().map(|&(_, element)| element).collect();
            sort_into_blocks(&mut elements, shape.width, windows, duration);
            alike
                .iter_mut()
                .zip(elements)
                .for_each(|(place, element)| place.1 = element);
        }

        let halo_stages = levels.halo_stages(mesh);
        let (mut groups, mut places) = (Vec::new(), vec![NOWHERE; mesh.element_count()]);
        for members in order
            .chunk_by(|a, b| a.0 == b.0)
            .flat_map(|alike| alike.chunks(shape.width))
        {
            let (kind, elements) = (
                members[0].0,
                members.iter().map(|&(_, element)| element).collect(),
            );
            let mut group = Group {
                kind,
                elements,
                window: Window::NEVER,
                halo_stages: [0; _],
                corrected: false,
                at_cut: false,
            };
            for (lane, element) in members
                .iter()
                .map(|&(_, element)| element as usize)
                .enumerate()
            {
                places[element] = (groups.len() * shape.width + lane) as u32;
                group.window = group.window.union(windows[element]);
                group.halo_stages =
                    std::array::from_fn(|k| group.halo_stages[k].max(halo_stages[element][k]));
                group.corrected |=
                    neighbors(mesh, element).any(|other| levels.of_element[other] > kind.level);
            }
            groups.push(group);
        }
        Self {
            shape,
            groups,
            halo: Halo::default(),
            places,
        }
    }

    /// One rank's blocks, in a mesh of `elements` elements.
    pub fn of_groups(shape: Shape, groups: Vec<Group>, halo: Halo, elements: usize) -> Self {
        let mut places = vec![NOWHERE; elements];
        for (block, group) in groups.iter().enumerate() {
            for (lane, &element) in group.elements.iter().enumerate() {
                places[element as usize] = (block * shape.width + lane) as u32;
            }
        }
        Self {
            shape,
            groups,
            halo,
            places,
        }
    }

    pub fn blocks_of(&self, levels: Range<usize>) -> Range<usize> {
        let first = |level: usize| {
            self.groups
                .partition_point(|group| usize::from(group.kind.level) < level)
        };
        first(levels.start)..first(levels.end)
    }

    /// An element's block and lane, unless it is never updated.
    pub fn place(&self, element: usize) -> Option<(usize, usize)> {
        let place = self.places[element];
        (place != NOWHERE).then(|| {
            (
                place as usize / self.shape.width,
                place as usize % self.shape.width,
            )
        })
    }

    pub fn slot(&self, block: usize, face: usize, lane: usize) -> u32 {
        ((block * self.shape.faces() + face) * self.shape.width + lane) as u32
    }

    /// The slot after the blocks', which always holds zeros. It stands for whatever sends nothing.
    pub fn zero_slot(&self) -> u32 {
        self.slot(self.groups.len(), 0, 0)
    }

    /// A block's slots, and those that its correction reads: only the finer neighbours'.
    pub fn slots<const D: usize>(
        &self,
        discretization: &Discretization<D>,
        block: usize,
    ) -> (Slots, Slots) {
        let silent = [[self.zero_slot(); MAX_WIDTH]; 4];
        let (mut all, mut finer) = (
            Slots {
                own: silent,
                other: silent,
            },
            Slots {
                own: silent,
                other: silent,
            },
        );
        let group = &self.groups[block];
        for (lane, &element) in group.elements.iter().enumerate() {
            for face in 0..=D {
                all.own[face][lane] = self.slot(block, face, lane);
                if let Neighbor::Element {
                    element,
                    face: other_face,
                } = discretization.mesh().neighbor(element as usize, face)
                    && let Some((other_block, other_lane)) = self.place(element)
                {
                    all.other[face][lane] = self.slot(other_block, other_face, other_lane);
                    if self.groups[other_block].kind.level > group.kind.level {
                        finer.other[face][lane] = all.other[face][lane];
                    }
                }
            }
        }
        self.link_ghosts(block, &mut all, &mut finer);
        (all, finer)
    }
}
