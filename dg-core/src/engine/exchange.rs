//! Face traces between ranks.
//!
//! Each face whose other side is on another rank has a *ghost* slot, after the zero slot, that mirrors
//! that side's slot. Whether a block runs in a stage follows from its [`Group`], which both ranks know,
//! so they agree on what a message holds, and resting blocks send nothing.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};

use super::forcing::Inflow;
use crate::Communicator;
use crate::kernel::lanes::Real;
use crate::operator::layout::{Cut, Group, Layout};
use crate::ranks::communicator::{decode, encode};

/// The blocks away from the cuts are computed in so many goes, between which messages can move on.
const GOES: usize = 3;

pub(crate) struct Exchange<T> {
    communicator: Arc<dyn Communicator>,
    peers: Vec<Peer<T>>,
}

struct Peer<T> {
    rank: usize,
    /// Both lists are in the order of the sender's slots, and so of its levels.
    own_slots: Vec<u32>,
    ghost_slots: Vec<u32>,
    outgoing: Vec<T>,
    incoming: Vec<T>,
}

impl<T: Real> Exchange<T> {
    pub fn new(communicator: Arc<dyn Communicator>, layout: &Layout) -> Self {
        let mut ghosts = layout.zero_slot() + 1..;
        let peer = |cuts: &[Cut]| {
            let mut own_slots: Vec<u32> = cuts.iter().map(|cut| cut.own_slot).collect();
            own_slots.sort_unstable();
            Peer {
                rank: cuts[0].rank as usize,
                own_slots,
                ghost_slots: ghosts.by_ref().take(cuts.len()).collect(),
                outgoing: Vec::new(),
                incoming: Vec::new(),
            }
        };
        let peers = layout
            .halo
            .cuts
            .chunk_by(|a, b| a.rank == b.rank)
            .map(peer)
            .collect();
        Self {
            communicator,
            peers,
        }
    }

    /// What the sources of all ranks put in, so that all scale their fields alike.
    pub fn total(&self, inflow: Inflow) -> Inflow {
        let merge = |sum: &mut Vec<u8>, more: Vec<u8>| {
            let [(size, norm), other]: [(f64, f64); 2] = [decode(sum), decode(&more)];
            *sum = encode(&(size.max(other.0), norm + other.1));
        };
        let sum = self
            .communicator
            .reduce(encode(&(inflow.size, inflow.norm)), merge);
        let (size, norm) = decode(&self.communicator.broadcast(sum.unwrap_or_default()));
        Inflow { size, norm }
    }

    /// Runs a stage: the blocks at cuts first, and the rest while their traces travel.
    ///
    /// `compute` runs the `wanted` ones of a range of blocks that are, or are not, at a cut.
    pub fn overlap(
        &mut self,
        layout: &Layout,
        traces: &mut [T],
        levels: Range<usize>,
        wanted: &dyn Fn(&Group) -> bool,
        compute: &mut impl FnMut(&mut [T], Range<usize>, bool),
    ) {
        let (blocks, size) = (layout.blocks_of(levels.clone()), layout.shape.slot_size());
        compute(traces, blocks.clone(), true);

        let (mut sends, mut receives) = (Vec::new(), Vec::new());
        for peer in &mut self.peers {
            peer.outgoing.clear();
            for slot in written(layout, &peer.own_slots, &levels, wanted) {
                peer.outgoing
                    .extend_from_slice(&traces[slot * size..][..size]);
            }
            let expected = written(layout, &peer.ghost_slots, &levels, wanted).count();
            peer.incoming.resize(expected * size, T::zero());
            if !peer.outgoing.is_empty() {
                sends.push((peer.rank, cast_slice(&peer.outgoing)));
            }
            if expected > 0 {
                receives.push((peer.rank, cast_slice_mut(&mut peer.incoming)));
            }
        }
        let (mut done, start) = (0, |go: usize| blocks.start + blocks.len() * go / GOES);
        self.communicator.exchange(&sends, &mut receives, &mut || {
            compute(traces, start(done)..start(done + 1), false);
            done += 1;
            done < GOES
        });

        for peer in &self.peers {
            let slots = written(layout, &peer.ghost_slots, &levels, wanted);
            for (slot, values) in slots.zip(peer.incoming.chunks_exact(size)) {
                traces[slot * size..][..size].copy_from_slice(values);
            }
        }
    }

    /// Mirrors the slots of the blocks that have just been `published`, and zeroes the other ghosts.
    pub fn refresh(
        &mut self,
        layout: &Layout,
        traces: &mut [T],
        published: &dyn Fn(&Group) -> bool,
    ) {
        layout.silence_ghosts(traces, |_| true);
        self.overlap(layout, traces, 0..usize::MAX, published, &mut |_, _, _| ());
    }
}

/// Those of the slots that a stage writes.
fn written<'a>(
    layout: &'a Layout,
    slots: &'a [u32],
    levels: &Range<usize>,
    wanted: &'a dyn Fn(&Group) -> bool,
) -> impl Iterator<Item = usize> + use<'a> {
    let first = |level: usize| {
        slots.partition_point(|&slot| usize::from(layout.group_of(slot).kind.level) < level)
    };
    slots[first(levels.start)..first(levels.end)]
        .iter()
        .filter(move |&&slot| wanted(layout.group_of(slot)))
        .map(|&slot| slot as usize)
}
