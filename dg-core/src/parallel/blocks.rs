//! Forms the blocks of a plan that is in parts, and finds the rank that is to run each element.

use crate::Plan;
use crate::operator::blocks::Entry;
use crate::operator::layout::{Group, Kind};
use crate::operator::window::SORTED_BLOCKS;

/// The rank of an element that is never updated.
pub(super) const NOBODY: u32 = u32::MAX;

/// An element's centroid, and the rank that owns it.
type Origin = ([f64; 3], u32);

/// The blocks that this rank has formed, with their elements numbered as in the whole mesh.
pub(super) struct Formed {
    /// Those for each rank.
    pub groups: Vec<Vec<Group>>,
    /// The rank of each element of the plan's mesh.
    pub assigned_ranks: Vec<u32>,
}

impl<const D: usize> Plan<D> {
    pub(super) fn form_blocks(&self, ranks: usize) -> Formed {
        let (mesh, world) = (self.discretization.mesh(), self.discretization.world());
        let mut formed = Formed {
            groups: vec![Vec::new(); ranks],
            assigned_ranks: vec![NOBODY; mesh.element_count()],
        };
        if self.discretization.mesh_part().is_none() {
            for (group, assigned) in self.layout.groups.iter().zip(self.ranks_of_blocks(ranks)) {
                for &element in &group.elements {
                    formed.assigned_ranks[element as usize] = assigned;
                }
                formed.groups[assigned as usize].push(group.clone());
            }
            return formed;
        }

        let mut entries = self.whole_stretches();
        let blocks: Vec<_> =
            crate::operator::blocks::blocks(&mut entries, self.layout.shape.width, self.duration)
                .collect();
        let groups: Vec<Group> = blocks.iter().map(|block| Group::of(block)).collect();
        let centre = |block: &&[(Entry, Origin)]| {
            let mean = |axis: usize| {
                block
                    .iter()
                    .map(move |(_, at)| at.0[axis] / block.len() as f64)
            };
            [0, 1, 2].map(|axis| mean(axis).sum())
        };
        let assigned_ranks = self.divide(&groups, blocks.iter().map(centre).collect(), ranks);
        let mut news: Vec<Vec<(u32, u32)>> = world.nothing();
        for ((block, group), assigned) in blocks.into_iter().zip(groups).zip(assigned_ranks) {
            for (entry, (_, owner)) in block {
                news[*owner as usize].push((entry.element, assigned));
            }
            formed.groups[assigned as usize].push(group);
        }
        for (number, assigned) in world.all_to_all(news).into_iter().flatten() {
            if let Some(element) = mesh.numbered(number as usize) {
                formed.assigned_ranks[element] = assigned;
            }
        }
        self.discretization.refresh(&mut formed.assigned_ranks);
        formed
    }

    /// The parts' lists of elements follow one another along the curve. Each stretch that is sorted as one
    /// goes to the rank that has its start, which can then form the very blocks of a single process.
    fn whole_stretches(&self) -> Vec<(Entry, Origin)> {
        let (mesh, world) = (self.discretization.mesh(), self.discretization.world());
        let stretch = SORTED_BLOCKS * self.layout.shape.width;
        let kinds = || self.updated_elements.chunk_by(|a, b| a.kind == b.kind);
        let counts = kinds().map(|alike| (alike[0].kind, world.rank(), alike.len()));
        let counts: Vec<(Kind, usize, usize)> = world.join(counts.collect());

        let mut outgoing: Vec<Vec<(Entry, Origin)>> = world.nothing();
        for alike in kinds() {
            let (mut starts, mut total) = (Vec::new(), 0);
            for &(_, rank, count) in counts.iter().filter(|count| count.0 == alike[0].kind) {
                starts.push((total, rank));
                total += count;
            }
            let own = starts.iter().find(|start| start.1 == world.rank());
            for (position, entry) in (own.map_or(0, |start| start.0)..).zip(alike) {
                let first = position / stretch * stretch;
                let (_, home) = starts[starts.partition_point(|start| start.0 <= first) - 1];
                let centroid = mesh.simplex(entry.element as usize).centroid();
                let centroid =
                    std::array::from_fn(|axis| centroid.get(axis).copied().unwrap_or(0.0));
                let mut entry = *entry;
                entry.element = mesh.number(entry.element as usize) as u32;
                outgoing[home].push((entry, (centroid, world.rank() as u32)));
            }
        }
        let mut entries: Vec<_> = world.all_to_all(outgoing).into_iter().flatten().collect();
        entries.sort_by_key(|(entry, _)| entry.kind);
        entries
    }
}
