//! Everything about a run that can be known before its fields are allocated.

use std::sync::Arc;

use dg_time::{Polynomial, TimeStepper};

use super::horizon::Horizon;
use super::layout::{Group, Layout};
use super::probe::Listener;
use super::roster::{self, Entry};
use super::schedule::Schedule;
use super::source::Projected;
use super::units::Units;
use super::{Solver, SolverBuilder, levels, points, windows};
use crate::error::positive;
use crate::kernel::Shape;
use crate::reference::Basis;
use crate::{Communicator, Discretization, Error, InstructionSet, Precision};

/// A checked set-up, with its steps and its cost.
#[derive(Clone)]
pub struct Plan<const D: usize> {
    pub(super) discretization: Discretization<D>,
    pub(super) precision: Precision,
    pub(super) instruction_set: InstructionSet,
    pub(super) polynomial: Polynomial,
    pub(super) basis: Basis,
    pub(super) dt: f64,
    pub(super) skip_quiet: bool,
    pub(super) horizon: Horizon,
    /// On a part of a box, its blocks serve only for the estimates: the run's are formed across all parts.
    pub(super) layout: Layout,
    /// On a part of a box, its own elements.
    pub(super) roster: Vec<Entry>,
    /// On a part of a box, the element updates and the memory of all parts.
    totals: Option<[u64; 2]>,
    pub(super) sources: Vec<Projected>,
    pub(super) listeners: Vec<Listener>,
    pub(super) units: Units,
    /// The link to the other ranks, in the plan of one rank's part.
    pub(super) communicator: Option<Arc<dyn Communicator>>,
    pub(super) duration: f64,
    pub(super) level_sizes: Vec<usize>,
    limit: StepLimit,
}

/// The element with the shortest stable step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StepLimit {
    /// Its number in the whole mesh.
    pub element: usize,
    /// Its step.
    pub dt: f64,
    /// The median step of all elements, for comparison.
    pub typical_dt: f64,
    /// The share of the limit, from 0 to 1, that is due to relaxation and not to the waves' speed.
    pub relaxation_share: f64,
}

impl<const D: usize> Plan<D> {
    pub(super) fn new(settings: SolverBuilder<D>) -> Result<Self, Error> {
        let team = settings.discretization.team();
        let mut plan = team.agree(Self::of_own_elements(settings))?;
        if plan.discretization.portion().is_some() {
            let own = [plan.element_updates(), plan.memory_bytes()];
            plan.totals = Some(team.merge(own, |a, b| [a[0] + b[0], a[1] + b[1]]));
        }
        Ok(plan)
    }

    fn of_own_elements(settings: SolverBuilder<D>) -> Result<Self, Error> {
        let discretization = &settings.discretization;
        discretization.check_tags()?;
        let precision = if discretization.units().fit_f32(discretization) {
            settings.precision
        } else {
            Precision::F64
        };
        let duration = settings
            .duration
            .map_or(Ok(0.0), |duration| positive("the duration", duration))?;
        let instruction_set = first_ranks(discretization, settings.instruction_set)?;
        let width = instruction_set
            .width(precision)
            .ok_or(Error::InstructionSet(instruction_set.name()))?;

        let basis = Basis::new(D, discretization.order());
        let (sources, listeners) = points::project(&settings, &basis)?;
        let Schedule {
            polynomial,
            levels,
            limit,
        } = Schedule::new(&settings)?;
        let mut level_sizes = vec![0.0; levels.count];
        for element in discretization.own_elements() {
            level_sizes[usize::from(levels.of_element[element])] += 1.0;
        }
        let level_sizes = levels::totals(discretization, level_sizes);

        let material = discretization.material(0);
        let (velocities, stresses) = (material.velocities(), material.stresses());
        let shape = Shape {
            dimension: D,
            order: basis.order,
            velocities,
            stresses,
            upwind: discretization.is_upwind(),
            width,
        };
        // After a rank has left, the steps may be nonsense.
        discretization.team().check()?;
        let (windows, horizon) = windows::windows(&settings, levels.dt, &sources, &listeners);
        let roster = roster::roster(discretization, &levels, &windows);
        drop(windows);
        let kept = discretization.portion().map(|_| roster.clone());
        let mut entries: Vec<_> = roster.into_iter().map(|entry| (entry, ())).collect();
        let groups = roster::blocks(&mut entries, width, duration).map(Group::of);
        Ok(Self {
            layout: Layout::new(
                shape,
                groups.collect(),
                discretization.mesh().element_count(),
            ),
            roster: kept.unwrap_or_default(),
            totals: None,
            limit,
            dt: levels.dt,
            skip_quiet: settings.skip_quiet,
            horizon,
            units: discretization.units(),
            communicator: None,
            discretization: settings.discretization,
            precision,
            instruction_set,
            polynomial,
            basis,
            sources,
            listeners,
            duration,
            level_sizes: level_sizes.into_iter().map(|size| size as usize).collect(),
        })
    }

    /// The same settings, steps and signals on another mesh, with no blocks or points yet.
    pub(super) fn emptied(&self, discretization: Discretization<D>) -> Self {
        let signals = self.sources.iter().map(|source| &source.signal);
        Self {
            discretization,
            layout: Layout::new(self.layout.shape, Vec::new(), 0),
            roster: Vec::new(),
            totals: None,
            sources: signals.map(Projected::elsewhere).collect(),
            listeners: Vec::new(),
            horizon: Horizon::until(f64::INFINITY),
            communicator: None,
            polynomial: self.polynomial.clone(),
            basis: self.basis.clone(),
            level_sizes: self.level_sizes.clone(),
            ..*self
        }
    }

    /// The step of the coarsest level: how far [`Solver::step`] advances.
    pub fn dt(&self) -> f64 {
        self.dt
    }

    /// The number of steps that cover the duration; zero if none was given.
    pub fn steps(&self) -> u64 {
        (self.duration / self.dt).ceil() as u64
    }

    /// The number of evaluations of the operator in each step.
    pub fn stages(&self) -> usize {
        self.polynomial.stages()
    }

    /// The stepper's polynomial.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The number of elements on each level. Level l takes steps of dt / 2^l.
    pub fn levels(&self) -> &[usize] {
        &self.level_sizes
    }

    /// What limits the step.
    pub fn limit(&self) -> StepLimit {
        self.limit
    }

    /// The vector instructions that will be used.
    pub fn instruction_set(&self) -> InstructionSet {
        self.instruction_set
    }

    /// The number of right-hand sides that the duration takes, summed over the elements.
    pub fn element_updates(&self) -> u64 {
        if let Some([updates, _]) = self.totals {
            return updates;
        }
        let updates = |group: &Group| {
            let [first, last] = [
                (group.window.start / self.dt).floor(),
                (group.window.end / self.dt).ceil(),
            ];
            let steps = last.min(self.steps() as f64) - first.max(0.0);
            steps.max(0.0) * group.updates_in_a_step(self.stages()) as f64
        };
        self.layout.groups.iter().map(updates).sum::<f64>() as u64
    }

    /// The memory that [`build`](Self::build) allocates. [`Solver::peek`] briefly needs a third more.
    pub fn memory_bytes(&self) -> u64 {
        if let Some([_, bytes]) = self.totals {
            return bytes;
        }
        self.layout
            .groups
            .iter()
            .map(|group| self.block_bytes(group))
            .sum::<u64>()
            + super::varying::memory_bytes(&self.discretization, &self.layout, self.precision)
            + self.point_bytes()
    }

    /// The weights of the sources and the probes, in the plan and again in the blocks.
    fn point_bytes(&self) -> u64 {
        /// The lists that hold a set of weights.
        const OVERHEAD: usize = 128;
        let (shape, mesh) = (&self.layout.shape, self.discretization.mesh());
        let bytes = |mut elements: Vec<usize>| {
            let planned = elements.len() * (shape.modes() * size_of::<f64>() + OVERHEAD);
            let block = |number: usize| Some(self.layout.place(mesh.numbered(number)?)?.0);
            elements = elements.into_iter().filter_map(block).collect();
            elements.sort_unstable();
            elements.dedup();
            let in_block = shape.modes() * shape.width * self.precision.bytes() + OVERHEAD;
            (planned + elements.len() * in_block) as u64
        };
        let of_source = |own: &Projected| own.pieces.iter().map(|piece| piece.element).collect();
        let of_probe = |own: &Listener| own.weights.iter().map(|weights| weights.0).collect();
        let (sources, probes) = (self.sources.iter(), self.listeners.iter());
        sources
            .map(of_source)
            .chain(probes.map(of_probe))
            .map(bytes)
            .sum()
    }

    pub(super) fn block_bytes(&self, group: &Group) -> u64 {
        let shape = &self.layout.shape;
        let (fields, material) = (
            usize::from(group.kind.fields + group.kind.auxiliary),
            self.discretization.material(group.elements[0] as usize),
        );
        // Asking each varying block for its whole mean would unpack them all.
        let stiffness = if group.kind.varying {
            &material.elastic_stiffness()
        } else {
            material.stiffness()
        };
        let entries = stiffness
            .as_slice()
            .iter()
            .filter(|&&entry| entry != 0.0)
            .count()
            + fields
            + 9 * usize::from(group.kind.auxiliary);
        let vectors = 2 * fields * shape.modes()
            + shape.faces() * (3 * shape.slot_size() + shape.face_coefficients())
            + entries;
        (vectors * shape.width * self.precision.bytes() + super::assemble::BLOCK_OVERHEAD) as u64
    }

    /// Allocates the fields, at rest at time zero.
    pub fn build(self) -> Result<Solver<D>, Error> {
        Solver::new(self)
    }
}

/// The instructions that rank 0 chooses, which fix the width of every rank's blocks.
fn first_ranks<const D: usize>(
    discretization: &Discretization<D>,
    given: Option<InstructionSet>,
) -> Result<InstructionSet, Error> {
    let available = InstructionSet::available();
    let own = given.unwrap_or(available[0]);
    let name = discretization
        .team()
        .merge(own.name().to_owned(), |first, _| first);
    let found = [own]
        .into_iter()
        .chain(available)
        .find(|set| set.name() == name);
    found.ok_or(Error::InstructionSet(
        "vector instructions like those of rank 0",
    ))
}

impl Group {
    /// The element updates in one step of level 0, with the work at interfaces between levels.
    pub(super) fn updates_in_a_step(&self, stages: usize) -> u64 {
        let own = (stages as u64 + u64::from(self.corrected)) << self.kind.level;
        let halo = self
            .halo_stages
            .iter()
            .enumerate()
            .map(|(k, &count)| (u64::from(count) << self.kind.level) >> (k + 1));
        (own + halo.sum::<u64>()) * self.elements.len() as u64
    }
}
