//! What one rank is given to build.

use std::collections::HashMap;

use dg_time::Polynomial;
use serde::{Deserialize, Serialize};

use super::Partition;
use super::exchange::{Cut, Halo};
use crate::layer::Stretch;
use crate::solver::layout::{Group, Layout};
use crate::solver::levels::neighbors;
use crate::solver::probe::Listener;
use crate::solver::source::{Piece, Projected, TimeFunction};
use crate::solver::units::Units;
use crate::{Discretization, InstructionSet, Plan};

/// A rank's blocks, sources and probes, with elements numbered as in the whole mesh.
#[derive(Serialize, Deserialize)]
pub(super) struct Assignment {
    groups: Vec<Group>,
    halo: Halo,
    points: Points,
    polynomial: Vec<f64>,
    levels: Vec<usize>,
    units: Units,
}

/// The parts of the sources and probes that lie in a rank's elements.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Points {
    /// Each source's number, its pieces, and their share of its power.
    sources: Vec<(usize, Vec<Piece>, f64)>,
    listeners: Vec<Listener>,
    /// The number of each of the listeners' channels in the whole plan.
    #[serde(skip)]
    pub channels: Vec<usize>,
}

/// What a rank other than 0 needs before it can set up its discretization.
#[derive(Serialize, Deserialize)]
pub(super) struct Ground {
    /// The elements of the excerpt, ascending.
    pub numbers: Vec<u32>,
    pub excerpt: Vec<u8>,
    /// What the absorbing layer does to each of them; empty without one.
    pub stretches: Vec<Option<Stretch>>,
    pub instruction_set: String,
    pub signature: Signature,
}

/// What the ranks' set-ups must agree on, as far as it is cheap to tell.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Signature([usize; 7]);

impl Signature {
    pub fn of<const D: usize>(plan: &Plan<D>, sources: usize) -> Self {
        let shape = &plan.layout.shape;
        Self([
            D,
            shape.order,
            shape.velocities,
            shape.stresses,
            shape.upwind.into(),
            plan.precision.bytes(),
            sources,
        ])
    }
}

impl<const D: usize> Partition<'_, D> {
    /// Each rank's sources and probes.
    pub(super) fn points(&self) -> Vec<Points> {
        let mut ranks: Vec<Points> = self.blocks.iter().map(|_| Points::default()).collect();
        for (number, source) in self.plan.sources.iter().enumerate() {
            let owners: Vec<_> = source
                .pieces
                .iter()
                .map(|piece| self.owner(piece.element))
                .collect();
            let power = source.power / owners.iter().flatten().count() as f64;
            for (piece, owner) in source.pieces.iter().zip(owners) {
                let Some(owner) = owner else { continue };
                match ranks[owner].sources.last_mut() {
                    Some((last, pieces, sum)) if *last == number => {
                        pieces.push(piece.clone());
                        *sum += power;
                    }
                    _ => ranks[owner]
                        .sources
                        .push((number, vec![piece.clone()], power)),
                }
            }
        }
        let mut first = 0;
        for listener in &self.plan.listeners {
            let channels = first..first + listener.fields.len();
            for weights in &listener.weights {
                let Some(owner) = self.owner(weights.0) else {
                    continue;
                };
                let points = &mut ranks[owner];
                match points.listeners.last_mut() {
                    Some(last)
                        if points
                            .channels
                            .last()
                            .is_some_and(|last| channels.contains(last)) =>
                    {
                        last.weights.push(weights.clone())
                    }
                    _ => {
                        points.listeners.push(Listener {
                            fields: listener.fields.clone(),
                            weights: vec![weights.clone()],
                        });
                        points.channels.extend(channels.clone());
                    }
                }
            }
            first = channels.end;
        }
        ranks
    }

    pub(super) fn assignment(&self, rank: usize, points: Points) -> Assignment {
        let (plan, blocks) = (self.plan, &self.blocks[rank]);
        let (whole, block_slots) = (&plan.layout.groups, plan.layout.shape.block_slots() as u32);
        let mut groups: Vec<Group> = blocks
            .iter()
            .map(|&block| whole[block as usize].clone())
            .collect();
        let mut borders = self.borders(rank);
        borders.sort_unstable_by_key(|border| (self.owners[border.other_block], border.other_slot));
        let (mut halo, mut known) = (Halo::default(), HashMap::new());
        for border in borders {
            let own_block = blocks.partition_point(|&block| block < border.own_slot / block_slots);
            groups[own_block].at_cut = true;
            let group = *known.entry(border.other_block).or_insert_with(|| {
                halo.groups.push(Group {
                    elements: Vec::new(),
                    ..whole[border.other_block].clone()
                });
                halo.groups.len() as u32 - 1
            });
            halo.cuts.push(Cut {
                own_slot: own_block as u32 * block_slots + border.own_slot % block_slots,
                rank: self.owners[border.other_block],
                group,
            });
        }
        halo.by_own_slot = (0..halo.cuts.len() as u32).collect();
        halo.by_own_slot
            .sort_unstable_by_key(|&cut| halo.cuts[cut as usize].own_slot);
        Assignment {
            groups,
            halo,
            points,
            polynomial: plan.polynomial.coefficients().to_vec(),
            levels: plan.levels().to_vec(),
            units: plan.units,
        }
    }
}

impl Assignment {
    /// The assigned elements and those across their faces, whose materials their fluxes need.
    pub fn ground<const D: usize>(&self, plan: &Plan<D>) -> Ground {
        let mesh = plan.discretization.mesh();
        let own = self.groups.iter().flat_map(|group| &group.elements);
        let mut numbers: Vec<u32> = own
            .flat_map(|&own| {
                neighbors(mesh, own as usize)
                    .map(|other| other as u32)
                    .chain([own])
            })
            .collect();
        if numbers.is_empty() {
            // A discretization needs an element, even on a rank with nothing to do.
            numbers.push(0);
        }
        numbers.sort_unstable();
        numbers.dedup();
        Ground {
            excerpt: mesh.excerpt(&numbers),
            stretches: plan.discretization.stretches_of(&numbers),
            numbers,
            instruction_set: plan.instruction_set.name().into(),
            signature: Signature::of(plan, plan.sources.len()),
        }
    }

    pub fn channels(&self) -> usize {
        self.points
            .listeners
            .iter()
            .map(|listener| listener.fields.len())
            .sum()
    }

    /// Whether the discretization gives the elements the fields that were planned for them.
    pub fn fits<const D: usize>(
        &self,
        discretization: &Discretization<D>,
        local: impl Fn(usize) -> usize,
    ) -> bool {
        self.groups.iter().all(|group| {
            let fields = |&element: &u32| discretization.fields(local(element as usize));
            group
                .elements
                .iter()
                .map(fields)
                .all(|fields| fields == usize::from(group.kind.fields))
        })
    }

    /// Makes a plan this rank's own. `local` gives an element's number in that plan's mesh.
    pub fn narrow<const D: usize>(
        mut self,
        plan: &mut Plan<D>,
        signals: &[TimeFunction],
        local: impl Fn(usize) -> usize,
    ) {
        let elements = self.groups.iter_mut().flat_map(|group| &mut group.elements);
        elements.for_each(|element| *element = local(*element as usize) as u32);
        let count = plan.discretization.mesh().element_count();
        plan.layout = Layout::of_groups(plan.layout.shape, self.groups, self.halo, count);

        let source = |(number, mut pieces, power): (usize, Vec<Piece>, f64)| {
            pieces
                .iter_mut()
                .for_each(|piece| piece.element = local(piece.element));
            Projected {
                signal: signals[number].clone(),
                pieces,
                power,
            }
        };
        plan.sources = self.points.sources.into_iter().map(source).collect();
        plan.listeners = self.points.listeners;
        let weights = plan
            .listeners
            .iter_mut()
            .flat_map(|listener| &mut listener.weights);
        weights.for_each(|(element, _)| *element = local(*element));

        plan.polynomial = Polynomial::new(self.polynomial);
        (plan.level_sizes, plan.units) = (self.levels, self.units);
    }
}

impl Ground {
    /// Rank 0's instruction set, which fixes the width of the blocks.
    pub fn instruction_set(&self) -> Result<InstructionSet, String> {
        let found = InstructionSet::available()
            .into_iter()
            .find(|set| set.name() == self.instruction_set);
        found.ok_or_else(|| {
            format!(
                "its processor has no {}, which rank 0 uses",
                self.instruction_set
            )
        })
    }
}
