//! Hands each rank its blocks, the mesh under them, and their parts of the sources and probes.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Ground;
use super::blocks::{Formed, NOBODY};
use crate::solver::layout::Group;
use crate::solver::levels::neighbors;
use crate::solver::probe::Listener;
use crate::solver::source::Piece;
use crate::team::{decode, encode};
use crate::{Communicator, Plan};

/// What one planner gives one runner. Elements are numbered as in the whole mesh.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Parcel {
    pub groups: Vec<Group>,
    pub ground: Ground,
    /// The elements next to the runner's that other ranks update, and those ranks.
    pub foreign: Vec<(u32, u32)>,
    pub points: Points,
}

/// The parts of the sources and probes that lie in a runner's elements.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Points {
    /// Each source's number, its pieces, and their share of its power.
    pub sources: Vec<(usize, Vec<Piece>, f64)>,
    pub listeners: Vec<Listener>,
}

/// For each rank, the solver's number for each of its channels.
pub(super) type Channels = Vec<Vec<usize>>;

/// What a rank gets that took no part in the planning.
pub(super) fn receive(world: &dyn Communicator) -> Vec<Parcel> {
    vec![decode(&world.receive(0))]
}

impl<const D: usize> Plan<D> {
    /// Every planner calls this, and gets its own parcels. Only rank 0 learns the channels.
    pub(super) fn deal(&self, world: &dyn Communicator) -> (Vec<Parcel>, Channels) {
        let (discretization, mesh) = (&self.discretization, self.discretization.mesh());
        let Formed { groups, runners } = self.form_blocks(world.ranks());
        let (points, channels) = self.points(&runners, world.ranks());
        let mut elements = vec![Vec::new(); world.ranks()];
        for element in discretization
            .own_elements()
            .filter(|&e| runners[e] != NOBODY)
        {
            elements[runners[element] as usize].push(element as u32);
        }
        let parcel = |(rank, (groups, points)): (usize, (Vec<Group>, Points))| {
            let own = || elements[rank].iter().map(|&element| element as usize);
            let foreign = own()
                .flat_map(|element| neighbors(mesh, element))
                .filter(|&other| ![NOBODY, rank as u32].contains(&runners[other]))
                .map(|other| (mesh.number(other) as u32, runners[other]));
            // A discretization needs an element, even on a rank with nothing to do.
            let spare = (world.rank() == 0 && elements[rank].is_empty()).then_some(0);
            Parcel {
                ground: Ground::around(discretization, own().chain(spare)),
                foreign: foreign.collect(),
                groups,
                points,
            }
        };
        let mut parcels = groups.into_iter().zip(points).enumerate().map(parcel);
        if discretization.portion().is_some() {
            return (world.all_to_all(parcels.collect()), channels);
        }
        // One at a time, since together they hold the whole mesh several times over.
        let own = parcels.next();
        (1..)
            .zip(parcels)
            .for_each(|(rank, parcel)| world.send(rank, &encode(&parcel)));
        (own.into_iter().collect(), channels)
    }

    /// The runner of each element that this rank knows a source's piece or a listener's weights for.
    fn runners_of_points(&self, runners: &[u32]) -> impl Fn(usize) -> Option<usize> {
        let (mesh, team) = (self.discretization.mesh(), self.discretization.team());
        let pieces = self.sources.iter().flat_map(|source| &source.pieces);
        let weights = self.listeners.iter().flat_map(|listener| &listener.weights);
        let elements = pieces
            .map(|piece| piece.element)
            .chain(weights.map(|weights| weights.0));
        let here = move |number: usize| Some(runners[mesh.numbered(number)?]);
        let unknown: BTreeSet<usize> = elements.filter(|&number| here(number).is_none()).collect();
        let asked = team.join(unknown.into_iter().collect());
        let answers = asked
            .into_iter()
            .filter_map(|number| Some((number, here(number)?)));
        let elsewhere: BTreeMap<usize, u32> = team.join(answers.collect()).into_iter().collect();
        move |number| {
            let runner = here(number).or_else(|| elsewhere.get(&number).copied())?;
            (runner != NOBODY).then_some(runner as usize)
        }
    }

    fn points(&self, runners: &[u32], ranks: usize) -> (Vec<Points>, Channels) {
        let runner_of = self.runners_of_points(runners);
        let mut points: Vec<Points> = (0..ranks).map(|_| Points::default()).collect();
        for (number, source) in self.sources.iter().enumerate() {
            let mut by_runner = BTreeMap::<usize, Vec<Piece>>::new();
            for piece in &source.pieces {
                if let Some(runner) = runner_of(piece.element) {
                    by_runner.entry(runner).or_default().push(piece.clone());
                }
            }
            let power = source.power / by_runner.values().map(Vec::len).sum::<usize>() as f64;
            for (runner, pieces) in by_runner {
                let share = power * pieces.len() as f64;
                points[runner].sources.push((number, pieces, share));
            }
        }
        let (mut channels, mut first) = (vec![Vec::new(); ranks], 0);
        for listener in &self.listeners {
            let mut by_runner = BTreeMap::<usize, Vec<_>>::new();
            for weights in &listener.weights {
                if let Some(runner) = runner_of(weights.0) {
                    by_runner.entry(runner).or_default().push(weights.clone());
                }
            }
            for (runner, weights) in by_runner {
                let fields = listener.fields.clone();
                channels[runner].extend(first..first + fields.len());
                points[runner].listeners.push(Listener { fields, weights });
            }
            first += listener.fields.len();
        }
        (points, channels)
    }
}
