//! The blocks of elements, and each face's slot in the trace buffers.

use std::ops::Range;

use dg_mesh::Neighbor;

use super::levels::HALO_DEPTH;
use super::window::Window;
use crate::Discretization;
use crate::kernel::lanes::MAX_WIDTH;
use crate::kernel::shape::{Shape, Slots};

/// What the elements of a block have in common. Blocks are sorted by it.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub(crate) struct Kind {
    pub level: u8,
    pub fields: u16,
    /// Whether the material or the Jacobian varies.
    pub wadg: bool,
    pub curved: bool,
    /// The number of fields that a PML adds.
    pub auxiliary: u16,
    pub supergrid: bool,
}

/// A block, before its memory is allocated.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(crate) struct Group {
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
pub(crate) struct Layout {
    pub shape: Shape,
    pub groups: Vec<Group>,
    pub halo: Halo,
    /// For each element, its block times the width plus its lane.
    places: Vec<u32>,
}

/// The place of an element that is never updated.
const NOWHERE: u32 = u32::MAX;

impl Layout {
    /// Blocks in a mesh of `elements` elements.
    pub fn new(shape: Shape, groups: Vec<Group>, elements: usize) -> Self {
        let mut places = vec![NOWHERE; elements];
        for (block, group) in groups.iter().enumerate() {
            for (lane, &element) in group.elements.iter().enumerate() {
                places[element as usize] = (block * shape.width + lane) as u32;
            }
        }
        Self {
            shape,
            groups,
            halo: Halo::default(),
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

impl Group {
    /// The element updates in one step of level 0, with the work at interfaces between levels.
    pub(crate) fn updates_in_a_step(&self, stages: usize) -> u64 {
        let own = (stages as u64 + u64::from(self.corrected)) << self.kind.level;
        let halo = self
            .halo_stages
            .iter()
            .enumerate()
            .map(|(k, &count)| (u64::from(count) << self.kind.level) >> (k + 1));
        (own + halo.sum::<u64>()) * self.elements.len() as u64
    }
}

/// Where a rank's blocks meet those of others. It is empty in a single process.
#[derive(Clone, Default)]
pub(crate) struct Halo {
    /// The other ranks' blocks, without their elements.
    pub(crate) groups: Vec<Group>,
    /// One for each ghost slot, by rank and then in the order of that rank's slots.
    pub(crate) cuts: Vec<Cut>,
    /// The numbers of the cuts, in the order of this rank's slots.
    pub(crate) by_own_slot: Vec<u32>,
}

/// A face between two ranks.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub own_slot: u32,
    pub rank: u32,
    /// The other side's block, in [`Halo::groups`].
    pub group: u32,
}
