//! The faces between one rank's blocks and those of others.

use super::layout::{Group, Layout};
use crate::kernel::lanes::Real;
use crate::kernel::shape::Slots;

impl Layout {
    /// The number of slots in a trace buffer.
    pub fn slot_count(&self) -> usize {
        self.zero_slot() as usize + 1 + self.halo.cuts.len()
    }

    /// The block that writes a slot, here or on another rank.
    pub fn group_of(&self, slot: u32) -> &Group {
        match slot.checked_sub(self.zero_slot() + 1) {
            Some(ghost) => &self.halo.groups[self.halo.cuts[ghost as usize].group as usize],
            None => &self.groups[slot as usize / self.shape.block_slots()],
        }
    }

    /// This side's slot and the ghost slot of each face between two ranks.
    pub fn cut_faces(&self) -> impl Iterator<Item = (u32, u32)> {
        let own = self.halo.cuts.iter().map(|cut| cut.own_slot);
        own.zip(self.zero_slot() + 1..)
    }

    /// Points a block's faces to other ranks at their ghost slots.
    pub fn link_ghosts(&self, block: usize, all: &mut Slots, finer: &mut Slots) {
        let (first, width) = (self.slot(block, 0, 0), self.shape.width);
        let own_slot = |cut: &u32| self.halo.cuts[*cut as usize].own_slot;
        let cuts = &self.halo.by_own_slot;
        let cuts = &cuts[cuts.partition_point(|cut| own_slot(cut) < first)..];
        for cut in cuts
            .iter()
            .take_while(|cut| own_slot(cut) < self.slot(block + 1, 0, 0))
        {
            let (place, ghost) = ((own_slot(cut) - first) as usize, self.zero_slot() + 1 + cut);
            all.other[place / width][place % width] = ghost;
            if self.group_of(ghost).kind.level > self.groups[block].kind.level {
                finer.other[place / width][place % width] = ghost;
            }
        }
    }

    /// Zeroes the ghost slots of some of the other ranks' blocks.
    pub fn silence_ghosts<T: Real>(&self, traces: &mut [T], silent: impl Fn(&Group) -> bool) {
        let size = self.shape.slot_size();
        for (_, ghost) in self
            .cut_faces()
            .filter(|&(_, ghost)| silent(self.group_of(ghost)))
        {
            traces[ghost as usize * size..][..size].fill(T::zero());
        }
    }
}
