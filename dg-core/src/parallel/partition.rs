//! Deals a plan's blocks out to ranks.

use std::num::NonZeroUsize;

use dg_mesh::partition;
use rayon::prelude::*;

use crate::Plan;
use crate::operator::layout::Group;
use crate::space::neighbors::neighbors;

/// Blocks are also balanced by when they wake and rest only if a rank has this many, since that cuts more faces.
const BLOCKS_TO_BALANCE_IN_TIME: usize = 64;

/// Rank 0 divides about so many lots of blocks at most, and so many for each rank, however large the mesh.
const MOST_LOTS: usize = 1 << 20;
const LOTS_PER_RANK: usize = 256;

/// The times at which the ranks' loads are compared.
const MOMENTS: usize = 64;

/// A [`Plan`] divided among ranks, by recursive bisection of its blocks of elements.
///
/// Each rank gets an equal share of the cost of each time-step level.
pub struct Partition<'a, const D: usize> {
    plan: &'a Plan<D>,
    /// The rank of each block.
    owners: Vec<u32>,
    /// The blocks of each rank, ascending.
    blocks: Vec<Vec<u32>>,
}

/// One rank's part of a [`Partition`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// The elements that it updates.
    pub elements: usize,
    /// Its part of [`Plan::memory_bytes`].
    pub memory_bytes: u64,
    /// The ranks that it borders.
    pub neighbors: usize,
    /// The faces that it has with them.
    pub cut_faces: usize,
    /// The bytes that it sends in a step in which no element rests.
    pub bytes_in_a_step: u64,
}

/// A face between blocks of two ranks.
struct Border {
    own_block: usize,
    other_block: usize,
}

impl<const D: usize> Plan<D> {
    /// Divides the plan among ranks, as [`lead`](Self::lead) does, to see what each would hold and send.
    ///
    /// # Panics
    /// If the plan is of a part, and not of the whole mesh.
    pub fn partition(&self, ranks: NonZeroUsize) -> Partition<'_, D> {
        assert!(
            self.discretization.mesh_part().is_none(),
            "the plan is of the whole mesh"
        );
        let owners = self.ranks_of_blocks(ranks.get());
        let mut blocks = vec![Vec::new(); ranks.get()];
        for (block, &owner) in (0..).zip(&owners) {
            blocks[owner as usize].push(block);
        }
        Partition {
            plan: self,
            owners,
            blocks,
        }
    }

    /// The rank of each block, in a plan of the whole mesh.
    pub(super) fn ranks_of_blocks(&self, ranks: usize) -> Vec<u32> {
        let (groups, mesh) = (&self.layout.groups, self.discretization.mesh());
        let centre = |group: &Group| {
            let mut centre = [0.0; 3];
            for &element in &group.elements {
                let centroid = mesh.simplex(element as usize).centroid();
                (0..D)
                    .for_each(|axis| centre[axis] += centroid[axis] / group.elements.len() as f64);
            }
            centre
        };
        self.divide(groups, groups.par_iter().map(centre).collect(), ranks)
    }

    /// The rank of each of this planner's blocks. All planners call it.
    pub(super) fn divide(
        &self,
        groups: &[Group],
        centres: Vec<[f64; 3]>,
        ranks: usize,
    ) -> Vec<u32> {
        let world = self.discretization.world();
        let total = world.sum(groups.len());
        let phase = self.phases(groups, total, total >= BLOCKS_TO_BALANCE_IN_TIME * ranks);
        let class = |&block: &usize| 4 * groups[block].kind.level + phase(&groups[block]);
        let mut order: Vec<usize> = (0..groups.len()).collect();
        order.sort_by_key(class);
        let size = total.div_ceil(MOST_LOTS.max(LOTS_PER_RANK * ranks)).max(1);
        let lots = || {
            order
                .chunk_by(|a, b| class(a) == class(b))
                .flat_map(|alike| alike.chunks(size))
        };
        let point = |lot: &[usize]| {
            let mean = |axis: usize| {
                lot.iter().map(|&block| centres[block][axis]).sum::<f64>() / lot.len() as f64
            };
            let cost = lot.iter().map(|&block| self.cost_of_a_step(&groups[block]));
            ([0, 1, 2].map(mean), cost.sum::<f64>(), class(&lot[0]))
        };

        let points: Vec<Vec<_>> = world.gather(lots().map(point).collect());
        let mut parts = partition(points.iter().flatten().copied(), ranks).into_iter();
        let answers = points
            .iter()
            .map(|own| parts.by_ref().take(own.len()).collect());
        let answers: Vec<Vec<u32>> = world.all_to_all(answers.collect());
        let mut assigned_ranks = vec![0; groups.len()];
        for (lot, &rank) in lots().zip(&answers[0]) {
            lot.iter().for_each(|&block| assigned_ranks[block] = rank);
        }
        assigned_ranks
    }

    /// Sorts blocks into four, by whether they wake late and whether they rest early.
    fn phases(
        &self,
        groups: &[Group],
        total: usize,
        wanted: bool,
    ) -> impl Fn(&Group) -> u8 + use<D> {
        let duration = self.steps() as f64 * self.dt;
        let median = |time: fn(&Group) -> f64| {
            let mut times: Vec<f64> = groups.iter().map(time).collect();
            let world = self.discretization.world();
            world.nth_least(&mut times, total / 2).clamp(0.0, duration)
        };
        let medians = (wanted && self.skip_quiet).then(|| {
            (
                median(|group| group.window.start),
                median(|group| group.window.end),
            )
        });
        move |group| {
            medians.map_or(0, |(start, end)| {
                2 * u8::from(group.window.start > start) + u8::from(group.window.end < end)
            })
        }
    }

    /// A block's cost in a step of level 0, where one update of the plainest block costs one.
    fn cost_of_a_step(&self, group: &Group) -> f64 {
        /// The cost of a memory variable, against that of a velocity or a stress.
        const MEMORY: f64 = 0.4;
        /// The factor for material that varies inside the elements.
        const WADG: f64 = 2.0;
        /// What a curved element adds to that.
        const CURVED: f64 = 3.0;
        /// The cost of a field that an absorbing layer adds.
        const LAYER: f64 = 0.6;
        let shape = &self.layout.shape;
        let plain = (shape.velocities + shape.stresses) as f64;
        let extra = MEMORY * (f64::from(group.kind.fields) - plain)
            + LAYER * f64::from(group.kind.auxiliary);
        let update = (1.0 + extra / plain) * if group.kind.wadg { WADG } else { 1.0 }
            + CURVED * f64::from(group.kind.curved);
        update * group.updates_in_a_step(self.stages()) as f64 / group.elements.len() as f64
    }
}

impl<const D: usize> Partition<'_, D> {
    /// Each rank's share.
    pub fn shares(&self) -> Vec<Share> {
        // Only the whole plan knows what varying material adds.
        let groups = &self.plan.layout.groups;
        let uniform: u64 = groups
            .iter()
            .map(|group| self.plan.block_bytes(group))
            .sum();
        let wadg = groups.iter().filter(|group| group.kind.wadg).count() as u64;
        let samples = (self.plan.memory_bytes() - uniform) / wadg.max(1);
        (0..self.blocks.len())
            .into_par_iter()
            .map(|rank| self.share(rank, samples))
            .collect()
    }

    /// The share of their time, from 0 to 1, that ranks compute and do not wait for a busier one.
    ///
    /// It follows from the modelled cost of each level as the run goes, and leaves out the time of messages.
    pub fn balance(&self) -> f64 {
        let (plan, ranks) = (self.plan, self.blocks.len());
        let costs: Vec<f64> = plan
            .layout
            .groups
            .iter()
            .map(|group| plan.cost_of_a_step(group))
            .collect();
        let (mut work, mut elapsed, moments) =
            (0.0, 0.0, if plan.skip_quiet { MOMENTS } else { 1 });
        for moment in 0..moments {
            let time = (moment as f64 + 0.5) / moments as f64 * plan.steps() as f64 * plan.dt;
            let mut loads = vec![0.0; plan.levels().len() * ranks];
            for ((group, &owner), cost) in plan.layout.groups.iter().zip(&self.owners).zip(&costs) {
                if group.window.start <= time && time < group.window.end {
                    loads[usize::from(group.kind.level) * ranks + owner as usize] += cost;
                }
            }
            work += loads.iter().sum::<f64>();
            elapsed += loads
                .chunks(ranks)
                .map(|level| level.iter().copied().fold(0.0, f64::max))
                .sum::<f64>();
        }
        if elapsed > 0.0 {
            work / (elapsed * ranks as f64)
        } else {
            1.0
        }
    }

    fn share(&self, rank: usize, samples: u64) -> Share {
        let (plan, layout, borders) = (self.plan, &self.plan.layout, self.borders(rank));
        let groups = || {
            self.blocks[rank]
                .iter()
                .map(|&block| &layout.groups[block as usize])
        };
        let mut neighbors: Vec<u32> = borders
            .iter()
            .map(|border| self.owners[border.other_block])
            .collect();
        neighbors.sort_unstable();
        neighbors.dedup();
        let sendings = |border: &Border| {
            let group = &layout.groups[border.own_block];
            group.updates_in_a_step(plan.stages()) / group.elements.len() as u64
        };
        let slot_bytes = (layout.shape.slot_size() * plan.precision.bytes()) as u64;
        // A cut has a ghost slot in each of the three buffers, and a place in a message each way.
        let halo_bytes = 5 * slot_bytes * borders.len() as u64;
        Share {
            elements: groups().map(|group| group.elements.len()).sum(),
            memory_bytes: groups()
                .map(|group| plan.block_bytes(group) + samples * u64::from(group.kind.wadg))
                .sum::<u64>()
                + halo_bytes,
            neighbors: neighbors.len(),
            cut_faces: borders.len(),
            bytes_in_a_step: slot_bytes * borders.iter().map(sendings).sum::<u64>(),
        }
    }

    fn borders(&self, rank: usize) -> Vec<Border> {
        let (layout, mesh) = (&self.plan.layout, self.plan.discretization.mesh());
        let mut borders = Vec::new();
        for own_block in self.blocks[rank].iter().map(|&block| block as usize) {
            let elements = layout.groups[own_block].elements.iter();
            for other in elements.flat_map(|&element| neighbors(mesh, element as usize)) {
                if let Some((other_block, _)) = layout.place(other)
                    && self.owners[other_block] as usize != rank
                {
                    borders.push(Border {
                        own_block,
                        other_block,
                    });
                }
            }
        }
        borders
    }
}
