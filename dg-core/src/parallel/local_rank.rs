//! Builds the engine of one rank, from what it was assigned.

use std::collections::HashMap;
use std::sync::Arc;

use dg_mesh::{Mesh, Neighbor};
use dg_time::Polynomial;
use serde::{Deserialize, Serialize};

use super::distribute::Assignment;
use super::protocol::Modes;
use crate::engine::seam::{AnyEngine, FieldView};
use crate::operator::layout::{Cut, Group, Halo, Layout};
use crate::ranks::communicator::{decode, encode};
use crate::shot::source::ProjectedSource;
use crate::space::absorbing::stretch::Stretch;
use crate::space::submesh::Submesh;
use crate::space::units::Units;
use crate::{Communicator, Discretization, Error, InstructionSet, Plan, World};

/// What rank 0 settles for all.
#[derive(Serialize, Deserialize)]
pub(super) struct SharedSettings {
    bounds: [Vec<f64>; 2],
    polynomial: Vec<f64>,
    levels: Vec<usize>,
    units: Units,
    instruction_set: String,
    /// What the ranks' set-ups must agree on, as far as it is cheap to tell.
    signature: [usize; 6],
}

impl SharedSettings {
    /// Gives every rank the terms of rank 0's plan.
    pub fn settle<const D: usize>(world: &dyn Communicator, plan: Option<&Plan<D>>) -> Self {
        let of = |plan: &Plan<D>| {
            let (min, max) = plan.discretization.mesh().bounds();
            encode(&Self {
                bounds: [min.into(), max.into()],
                polynomial: plan.polynomial.coefficients().to_vec(),
                levels: plan.levels().to_vec(),
                units: plan.units,
                instruction_set: plan.instruction_set.name().into(),
                signature: signature(plan),
            })
        };
        decode(&world.broadcast(plan.map(of).unwrap_or_default()))
    }

    /// Rank 0's instruction set, which fixes the width of the blocks.
    pub fn instruction_set(&self) -> Result<InstructionSet, String> {
        let name = &self.instruction_set;
        let found = InstructionSet::available()
            .into_iter()
            .find(|set| set.name() == name);
        found.ok_or_else(|| format!("its processor has no {name}, which rank 0 uses"))
    }
}

fn signature<const D: usize>(plan: &Plan<D>) -> [usize; 6] {
    let shape = &plan.layout.shape;
    [
        shape.order,
        shape.velocities,
        shape.stresses,
        shape.upwind.into(),
        plan.precision.bytes(),
        plan.sources.len(),
    ]
}

/// One rank's elements while the solver runs. Its methods number them as the whole mesh does.
pub(super) struct LocalRank<const D: usize> {
    discretization: Discretization<D>,
    layout: Layout,
    pub channels: usize,
}

/// Makes a plan for a mesh with these stretches, in which only the settings and the sources' signals count.
pub(super) trait Template<const D: usize>:
    FnOnce(Mesh<D>, &[Option<Stretch>]) -> Result<Plan<D>, String>
{
}

impl<const D: usize, F: FnOnce(Mesh<D>, &[Option<Stretch>]) -> Result<Plan<D>, String>> Template<D>
    for F
{
}

impl<const D: usize> Plan<D> {
    pub(super) fn template(&self) -> impl Template<D> {
        |mesh, stretches: &[Option<Stretch>]| {
            let discretization = self
                .discretization
                .on(mesh)
                .map_err(|error| error.to_string())?;
            Ok(self.emptied(discretization.with_stretches(stretches)))
        }
    }
}

impl<const D: usize> LocalRank<D> {
    /// Every rank calls this. It fails on all if it fails on any.
    pub fn build(
        communicator: &Arc<dyn Communicator>,
        terms: &SharedSettings,
        assignments: Vec<Assignment>,
        template: impl Template<D>,
    ) -> Result<(Self, Box<dyn AnyEngine>), Error> {
        let world = World::new(Arc::clone(communicator));
        let built = own_plan(&world, terms, assignments, template).and_then(|mut plan| {
            plan.communicator = Some(Arc::clone(communicator));
            let engine = plan.engine(plan.assemble().map_err(|error| error.to_string())?);
            let local = Self {
                channels: plan.receivers.iter().map(|own| own.fields.len()).sum(),
                discretization: plan.discretization,
                layout: plan.layout,
            };
            Ok((local, engine))
        });
        let rank = world.rank();
        let built = built.inspect_err(|cause| world.leave(cause));
        world.check()?;
        built.map_err(|cause| Error::Rank { rank, cause })
    }

    pub fn number(&self, element: usize) -> usize {
        self.discretization.mesh().number(element)
    }

    /// The engine's number for an element, if this rank updates it.
    pub fn element(&self, number: usize) -> Option<usize> {
        let element = self.discretization.mesh().numbered(number)?;
        self.layout.place(element).map(|_| element)
    }

    /// Those of the elements that this rank updates, and the number of unknowns of each.
    pub fn holdings(&self, numbers: std::ops::Range<usize>) -> Vec<(usize, usize)> {
        let held = |number| Some((number, self.discretization.unknowns(self.element(number)?)));
        numbers.filter_map(held).collect()
    }

    pub fn modes(&self, engine: &dyn FieldView, numbers: Vec<u32>) -> Modes {
        let own = |number: u32| {
            let unknowns = engine.unknowns(self.element(number as usize)?)?;
            Some((
                number,
                unknowns.physical,
                unknowns.modes.as_slice().to_vec(),
            ))
        };
        numbers.into_iter().filter_map(own).collect()
    }

    /// The energy, and the element that holds the most.
    pub fn weigh(&self, engine: &(impl FieldView + ?Sized), time: f64) -> (f64, usize) {
        let (energy, element) = engine.energy(time, &self.discretization.weights());
        (energy, self.number(element))
    }
}

fn own_plan<const D: usize>(
    world: &World,
    terms: &SharedSettings,
    assignments: Vec<Assignment>,
    template: impl Template<D>,
) -> Result<Plan<D>, String> {
    let corner = |end: usize| <[f64; D]>::try_from(&terms.bounds[end][..]);
    let (Ok(min), Ok(max)) = (corner(0), corner(1)) else {
        return Err("its dimension differs from rank 0's".into());
    };
    let (mut groups, mut submeshes, mut foreign) = (Vec::new(), Vec::new(), HashMap::new());
    let (mut sources, mut receivers) = (Vec::new(), Vec::new());
    for assignment in assignments {
        groups.extend(assignment.groups);
        submeshes.push(assignment.submesh);
        foreign.extend(assignment.foreign);
        sources.extend(assignment.points.sources);
        receivers.extend(assignment.points.receivers);
    }
    groups.sort_by_key(|group| group.kind);
    sources.sort_by_key(|source| source.0);

    let (mesh, stretches) = Submesh::join(submeshes, (min, max));
    let mut plan = template(mesh, &stretches)?;
    let (discretization, instruction_set) = (plan.discretization.clone(), terms.instruction_set()?);
    let mesh = discretization.mesh();
    let local = |number: usize| mesh.numbered(number).expect("it came with its submesh");
    let mut fits = signature(&plan) == terms.signature && plan.instruction_set == instruction_set;
    for group in &mut groups {
        for element in &mut group.elements {
            *element = local(*element as usize) as u32;
            fits &= discretization.fields(*element as usize) == usize::from(group.kind.fields);
        }
    }
    if !fits {
        return Err("its physics, order, flux, precision, instructions or number of sources differs from rank 0's".into());
    }

    plan.layout = Layout::new(plan.layout.shape, groups, mesh.element_count());
    link(&mut plan.layout, mesh, &foreign, world);
    let source = |(number, pieces, power): (usize, _, _)| {
        let signal = plan.sources[number].signal.clone();
        ProjectedSource {
            signal,
            pieces,
            power,
        }
        .renumbered(local)
    };
    plan.sources = sources.into_iter().map(source).collect();
    plan.receivers = receivers
        .into_iter()
        .map(|own| own.renumbered(local))
        .collect();
    plan.polynomial = Polynomial::new(terms.polynomial.clone());
    (plan.level_sizes, plan.units) = (terms.levels.clone(), terms.units);
    Ok(plan)
}

/// What a rank tells another of their border: its blocks there, without their elements; and in the order
/// of its own slots, the other's element and face, and the block that they meet.
type Border = (Vec<Group>, Vec<(usize, usize, u32)>);

/// Agrees with the other ranks on the faces between them.
fn link<const D: usize>(
    layout: &mut Layout,
    mesh: &Mesh<D>,
    foreign: &HashMap<u32, u32>,
    world: &World,
) {
    let mut borders: Vec<Border> = world.nothing();
    let mut last_block = vec![usize::MAX; world.ranks()];
    for (block, group) in layout.groups.iter_mut().enumerate() {
        for own_face in 0..=D {
            for &own in &group.elements {
                if let Neighbor::Element { element, face } = mesh.neighbor(own as usize, own_face)
                    && let Some(&rank) = foreign.get(&(mesh.number(element) as u32))
                {
                    group.at_cut = true;
                    let (groups, faces) = &mut borders[rank as usize];
                    if std::mem::replace(&mut last_block[rank as usize], block) != block {
                        groups.push(Group {
                            elements: Vec::new(),
                            ..group.clone()
                        });
                    }
                    faces.push((mesh.number(element), face, groups.len() as u32 - 1));
                }
            }
        }
    }
    let mut halo = Halo::default();
    for (rank, (groups, faces)) in (0..).zip(world.all_to_all(borders)) {
        for (number, face, group) in faces {
            let place = mesh
                .numbered(number)
                .and_then(|element| layout.place(element));
            let (block, lane) = place.expect("the planners told both ranks alike");
            halo.cuts.push(Cut {
                own_slot: layout.slot(block, face, lane),
                rank,
                group: halo.groups.len() as u32 + group,
            });
        }
        halo.groups.extend(groups);
    }
    halo.by_own_slot = (0..halo.cuts.len() as u32).collect();
    halo.by_own_slot
        .sort_unstable_by_key(|&cut| halo.cuts[cut as usize].own_slot);
    layout.halo = halo;
}
