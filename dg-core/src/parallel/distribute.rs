//! Hands each rank its blocks, the mesh under them, and their parts of the sources and receivers.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::blocks::{Formed, NOBODY};
use crate::operator::layout::Group;
use crate::ranks::communicator::{decode, encode};
use crate::shot::receiver::ProjectedReceiver;
use crate::shot::source::Piece;
use crate::space::neighbors::neighbors;
use crate::space::submesh::Submesh;
use crate::{Communicator, Plan};

/// What one planner gives one rank. Elements are numbered as in the whole mesh.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Assignment {
    pub groups: Vec<Group>,
    pub submesh: Submesh,
    /// The elements next to the rank's that other ranks update, and those ranks.
    pub foreign: Vec<(u32, u32)>,
    pub points: Points,
}

/// The parts of the sources and receivers that lie in a rank's elements.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Points {
    /// Each source's number, its pieces, and their share of its power.
    pub sources: Vec<(usize, Vec<Piece>, f64)>,
    pub receivers: Vec<ProjectedReceiver>,
}

/// For each rank, the solver's number for each of its channels.
pub(super) type Channels = Vec<Vec<usize>>;

/// What a rank gets that took no part in the planning.
pub(super) fn receive(world: &dyn Communicator) -> Vec<Assignment> {
    vec![decode(&world.receive(0))]
}

impl<const D: usize> Plan<D> {
    /// Every planner calls this, and gets its own assignments. Only rank 0 learns the channels.
    pub(super) fn distribute(&self, world: &dyn Communicator) -> (Vec<Assignment>, Channels) {
        let (discretization, mesh) = (&self.discretization, self.discretization.mesh());
        let Formed {
            groups,
            assigned_ranks,
        } = self.form_blocks(world.ranks());
        let (points, channels) = self.points(&assigned_ranks, world.ranks());
        let mut elements = vec![Vec::new(); world.ranks()];
        for element in discretization
            .own_elements()
            .filter(|&e| assigned_ranks[e] != NOBODY)
        {
            elements[assigned_ranks[element] as usize].push(element as u32);
        }
        let assignment = |(rank, (groups, points)): (usize, (Vec<Group>, Points))| {
            let own = || elements[rank].iter().map(|&element| element as usize);
            let foreign = own()
                .flat_map(|element| neighbors(mesh, element))
                .filter(|&other| ![NOBODY, rank as u32].contains(&assigned_ranks[other]))
                .map(|other| (mesh.number(other) as u32, assigned_ranks[other]));
            // A discretization needs an element, even on a rank with nothing to do.
            let spare = (world.rank() == 0 && elements[rank].is_empty()).then_some(0);
            Assignment {
                submesh: Submesh::around(discretization, own().chain(spare)),
                foreign: foreign.collect(),
                groups,
                points,
            }
        };
        let mut assignments = groups.into_iter().zip(points).enumerate().map(assignment);
        if discretization.mesh_part().is_some() {
            return (world.all_to_all(assignments.collect()), channels);
        }
        // One at a time, since together they hold the whole mesh several times over.
        let own = assignments.next();
        (1..)
            .zip(assignments)
            .for_each(|(rank, assignment)| world.send(rank, &encode(&assignment)));
        (own.into_iter().collect(), channels)
    }

    /// The rank of each element that this rank knows a source's piece or a receiver's weights for.
    fn ranks_of_points(&self, assigned_ranks: &[u32]) -> impl Fn(usize) -> Option<usize> {
        let (mesh, world) = (self.discretization.mesh(), self.discretization.world());
        let pieces = self.sources.iter().flat_map(|source| &source.pieces);
        let weights = self.receivers.iter().flat_map(|receiver| &receiver.weights);
        let elements = pieces
            .map(|piece| piece.element)
            .chain(weights.map(|weights| weights.0));
        let here = move |number: usize| Some(assigned_ranks[mesh.numbered(number)?]);
        let unknown: BTreeSet<usize> = elements.filter(|&number| here(number).is_none()).collect();
        let asked = world.join(unknown.into_iter().collect());
        let answers = asked
            .into_iter()
            .filter_map(|number| Some((number, here(number)?)));
        let elsewhere: BTreeMap<usize, u32> = world.join(answers.collect()).into_iter().collect();
        move |number| {
            let rank = here(number).or_else(|| elsewhere.get(&number).copied())?;
            (rank != NOBODY).then_some(rank as usize)
        }
    }

    fn points(&self, assigned_ranks: &[u32], ranks: usize) -> (Vec<Points>, Channels) {
        let rank_of = self.ranks_of_points(assigned_ranks);
        let mut points: Vec<Points> = (0..ranks).map(|_| Points::default()).collect();
        for (number, source) in self.sources.iter().enumerate() {
            let mut by_rank = BTreeMap::<usize, Vec<Piece>>::new();
            for piece in &source.pieces {
                if let Some(rank) = rank_of(piece.element) {
                    by_rank.entry(rank).or_default().push(piece.clone());
                }
            }
            let power = source.power / by_rank.values().map(Vec::len).sum::<usize>() as f64;
            for (rank, pieces) in by_rank {
                let share = power * pieces.len() as f64;
                points[rank].sources.push((number, pieces, share));
            }
        }
        let (mut channels, mut first) = (vec![Vec::new(); ranks], 0);
        for receiver in &self.receivers {
            let mut by_rank = BTreeMap::<usize, Vec<_>>::new();
            for weights in &receiver.weights {
                if let Some(rank) = rank_of(weights.0) {
                    by_rank.entry(rank).or_default().push(weights.clone());
                }
            }
            for (rank, weights) in by_rank {
                let fields = receiver.fields.clone();
                channels[rank].extend(first..first + fields.len());
                points[rank]
                    .receivers
                    .push(ProjectedReceiver { fields, weights });
            }
            first += receiver.fields.len();
        }
        (points, channels)
    }
}
