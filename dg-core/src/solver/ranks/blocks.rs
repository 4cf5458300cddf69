//! Forms the blocks of a plan that is in parts, and finds the rank that is to run each element.

use crate::Plan;
use crate::solver::layout::{Group, Kind};
use crate::solver::roster::{self, Entry};
use crate::solver::windows::SORTED_BLOCKS;

/// The runner of an element that is never updated.
pub(super) const NOBODY: u32 = u32::MAX;

/// An element's centroid, and the rank that owns it.
type Origin = ([f64; 3], u32);

/// The blocks that this rank has formed, with their elements numbered as in the whole mesh.
pub(super) struct Formed {
    /// Those for each runner.
    pub groups: Vec<Vec<Group>>,
    /// The runner of each element of the plan's mesh.
    pub runners: Vec<u32>,
}

impl<const D: usize> Plan<D> {
    pub(super) fn form_blocks(&self, ranks: usize) -> Formed {
        let (mesh, team) = (self.discretization.mesh(), self.discretization.team());
        let mut formed = Formed {
            groups: vec![Vec::new(); ranks],
            runners: vec![NOBODY; mesh.element_count()],
        };
        if self.discretization.portion().is_none() {
            for (group, runner) in self.layout.groups.iter().zip(self.runners_of_blocks(ranks)) {
                for &element in &group.elements {
                    formed.runners[element as usize] = runner;
                }
                formed.groups[runner as usize].push(group.clone());
            }
            return formed;
        }

        let mut entries = self.whole_stretches();
        let blocks: Vec<_> =
            roster::blocks(&mut entries, self.layout.shape.width, self.duration).collect();
        let groups: Vec<Group> = blocks.iter().map(|block| Group::of(block)).collect();
        let centre = |block: &&[(Entry, Origin)]| {
            let mean = |axis: usize| {
                block
                    .iter()
                    .map(move |(_, at)| at.0[axis] / block.len() as f64)
            };
            [0, 1, 2].map(|axis| mean(axis).sum())
        };
        let runners = self.divide(&groups, blocks.iter().map(centre).collect(), ranks);
        let mut news: Vec<Vec<(u32, u32)>> = team.nothing();
        for ((block, group), runner) in blocks.into_iter().zip(groups).zip(runners) {
            for (entry, (_, owner)) in block {
                news[*owner as usize].push((entry.element, runner));
            }
            formed.groups[runner as usize].push(group);
        }
        for (number, runner) in team.deal(news).into_iter().flatten() {
            if let Some(element) = mesh.numbered(number as usize) {
                formed.runners[element] = runner;
            }
        }
        self.discretization.refresh(&mut formed.runners);
        formed
    }

    /// The parts' rosters follow one another along the curve. Each stretch that is sorted as one
    /// goes to the rank that has its start, which can then form the very blocks of a single process.
    fn whole_stretches(&self) -> Vec<(Entry, Origin)> {
        let (mesh, team) = (self.discretization.mesh(), self.discretization.team());
        let stretch = SORTED_BLOCKS * self.layout.shape.width;
        let kinds = || self.roster.chunk_by(|a, b| a.kind == b.kind);
        let counts = kinds().map(|alike| (alike[0].kind, team.rank(), alike.len()));
        let counts: Vec<(Kind, usize, usize)> = team.join(counts.collect());

        let mut outgoing: Vec<Vec<(Entry, Origin)>> = team.nothing();
        for alike in kinds() {
            let (mut starts, mut total) = (Vec::new(), 0);
            for &(_, rank, count) in counts.iter().filter(|count| count.0 == alike[0].kind) {
                starts.push((total, rank));
                total += count;
            }
            let own = starts.iter().find(|start| start.1 == team.rank());
            for (position, entry) in (own.map_or(0, |start| start.0)..).zip(alike) {
                let first = position / stretch * stretch;
                let (_, home) = starts[starts.partition_point(|start| start.0 <= first) - 1];
                let centroid = mesh.simplex(entry.element as usize).centroid();
                let centroid =
                    std::array::from_fn(|axis| centroid.get(axis).copied().unwrap_or(0.0));
                let mut entry = *entry;
                entry.element = mesh.number(entry.element as usize) as u32;
                outgoing[home].push((entry, (centroid, team.rank() as u32)));
            }
        }
        let mut entries: Vec<_> = team.deal(outgoing).into_iter().flatten().collect();
        entries.sort_by_key(|(entry, _)| entry.kind);
        entries
    }
}
