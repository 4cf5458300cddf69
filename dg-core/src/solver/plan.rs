//! Everything about a run that can be known before its fields are allocated.

use std::any::Any;
use std::sync::Arc;

use dg_time::{Polynomial, TimeStepper};

use super::builder::SolverBuilder;
use crate::element::modal::Basis;
use crate::engine::seam::AnyEngine;
use crate::engine::start::{AnyAssembly, Start, shareable};
use crate::operator::assemble::{BLOCK_OVERHEAD, Ingredients};
use crate::operator::blocks::{self, Entry};
use crate::operator::layout::{Group, Layout};
use crate::operator::levels;
use crate::operator::schedule::Schedule;
use crate::operator::window::Window;
use crate::shot::horizon::Horizon;
use crate::shot::receiver::ProjectedReceiver;
use crate::shot::source::ProjectedSource;
use crate::shot::{points, windows};
use crate::space::units::Units;
use crate::{Communicator, Discretization, Error, InstructionSet, Precision, Shot, StepLimit};

/// A checked set-up, with its steps and its cost.
#[derive(Clone)]
pub struct Plan<const D: usize> {
    pub(crate) discretization: Discretization<D>,
    pub(crate) precision: Precision,
    pub(crate) instruction_set: InstructionSet,
    pub(crate) polynomial: Polynomial,
    pub(crate) basis: Basis,
    pub(crate) dt: f64,
    pub(crate) skip_quiet: bool,
    /// Whether it does inside any element, on any rank.
    pub(crate) material_varies: bool,
    pub(crate) horizon: Horizon,
    /// On a part of a box, its blocks serve only for the estimates: the run's are formed across all parts.
    pub(crate) layout: Layout,
    /// On a part of a box, its own elements.
    pub(crate) updated_elements: Vec<Entry>,
    /// On a part of a box, the element updates and the memory of all parts.
    totals: Option<[u64; 2]>,
    pub(crate) sources: Vec<ProjectedSource>,
    pub(crate) receivers: Vec<ProjectedReceiver>,
    pub(crate) units: Units,
    /// The link to the other ranks, in the plan of one rank's part.
    pub(crate) communicator: Option<Arc<dyn Communicator>>,
    pub(crate) duration: f64,
    pub(crate) level_sizes: Vec<usize>,
    limit: StepLimit,
}

impl<const D: usize> Plan<D> {
    pub(crate) fn new(settings: SolverBuilder<D>) -> Result<Self, Error> {
        let plan = in_either_dimension(Box::new(settings)).downcast();
        *plan.expect("it has the settings' dimension")
    }

    fn agreed(settings: SolverBuilder<D>) -> Result<Self, Error> {
        let world = settings.discretization.world();
        let mut plan = world.agree(Self::of_own_elements(settings))?;
        if plan.discretization.mesh_part().is_some() {
            let own = [plan.element_updates(), plan.memory_bytes()];
            plan.totals = Some(world.merge(own, |a, b| [a[0] + b[0], a[1] + b[1]]));
        }
        Ok(plan)
    }

    fn of_own_elements(settings: SolverBuilder<D>) -> Result<Self, Error> {
        let (discretization, shot) = (&settings.discretization, &settings.shot);
        discretization.check_tags()?;
        let precision = if discretization.units().fit_f32(discretization) {
            settings.precision
        } else {
            Precision::F64
        };
        let duration = shot.checked_duration()?;
        let instruction_set = first_ranks(discretization, settings.instruction_set)?;
        let width = instruction_set
            .width(precision)
            .ok_or(Error::InstructionSet(instruction_set.name()))?;

        let basis = Basis::new(D, discretization.order());
        let (sources, receivers) = points::project(discretization, shot, &basis)?;
        let Schedule {
            polynomial,
            levels,
            limit,
        } = Schedule::new(discretization, &basis, &settings.stepping)?;
        let mut level_sizes = vec![0.0; levels.count];
        for element in discretization.own_elements() {
            level_sizes[usize::from(levels.of_element[element])] += 1.0;
        }
        let level_sizes = levels::totals(discretization, level_sizes);

        let shape = blocks::shape(discretization, width);
        let uniform = discretization
            .own_elements()
            .all(|e| !discretization.is_weighted(e));
        let material_varies = !discretization.world().all(uniform);
        // After a rank has left, the steps may be nonsense.
        discretization.world().check()?;
        let (windows, horizon) =
            windows::windows(discretization, shot, levels.dt, &sources, &receivers);
        let updated_elements = blocks::updated_elements(discretization, &levels, &windows);
        drop(windows);
        let kept = discretization.mesh_part().map(|_| updated_elements.clone());
        let elements = discretization.mesh().element_count();
        Ok(Self {
            layout: blocks::layout(updated_elements, shape, duration, elements),
            updated_elements: kept.unwrap_or_default(),
            totals: None,
            material_varies,
            limit,
            dt: levels.dt,
            skip_quiet: shot.skip_quiet,
            horizon,
            units: discretization.units(),
            communicator: None,
            discretization: settings.discretization,
            precision,
            instruction_set,
            polynomial,
            basis,
            sources,
            receivers,
            duration,
            level_sizes: level_sizes.into_iter().map(|size| size as usize).collect(),
        })
    }

    /// The same settings, steps and signals on another mesh, with no blocks or points yet.
    pub(crate) fn emptied(&self, discretization: Discretization<D>) -> Self {
        let signals = self.sources.iter().map(|source| &source.signal);
        Self {
            discretization,
            layout: Layout::new(self.layout.shape, Vec::new(), 0),
            updated_elements: Vec::new(),
            totals: None,
            sources: signals.map(ProjectedSource::elsewhere).collect(),
            receivers: Vec::new(),
            horizon: Horizon::until(f64::INFINITY),
            communicator: None,
            polynomial: self.polynomial.clone(),
            basis: self.basis.clone(),
            level_sizes: self.level_sizes.clone(),
            ..*self
        }
    }

    /// The plan of a shot on the same blocks, which then wake and rest as their earliest and latest elements do.
    pub(crate) fn for_shot(&self, shot: &Shot<D>) -> Result<Self, Error> {
        let (discretization, duration) = (&self.discretization, shot.checked_duration()?);
        let (sources, receivers) = points::project(discretization, shot, &self.basis)?;
        let (windows, horizon) =
            windows::windows(discretization, shot, self.dt, &sources, &receivers);
        let mut layout = self.layout.clone();
        for group in &mut layout.groups {
            let own = group
                .elements
                .iter()
                .map(|&element| windows[element as usize]);
            group.window = own.fold(Window::NEVER, Window::union);
        }
        Ok(Self {
            skip_quiet: shot.skip_quiet,
            horizon,
            layout,
            sources,
            receivers,
            duration,
            ..self.emptied(discretization.clone())
        })
    }

    /// Assembles the coefficients of its blocks.
    pub(crate) fn assemble(&self) -> Result<Arc<dyn AnyAssembly>, Error> {
        let ingredients = Ingredients {
            discretization: &self.discretization,
            layout: &self.layout,
            basis: &self.basis,
            units: self.units,
        };
        let assembly = ingredients.assemble(self.instruction_set, self.precision);
        let assembly = assembly.ok_or(Error::InstructionSet(self.instruction_set.name()))?;
        Ok(shareable(assembly))
    }

    /// Allocates the fields for an assembly of the same blocks.
    pub(crate) fn engine(&self, assembly: Arc<dyn AnyAssembly>) -> Box<dyn AnyEngine> {
        assembly.engine(Start {
            layout: &self.layout,
            sources: &self.sources,
            receivers: &self.receivers,
            polynomial: self.polynomial.coefficients(),
            levels: self.level_sizes.len(),
            units: self.units,
            communicator: self.communicator.clone(),
        })
    }

    /// The step of the coarsest level: how far [`Solver::step`](crate::Solver::step) advances.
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

    /// The memory that [`build`](Self::build) allocates. [`Solver::peek`](crate::Solver::peek) briefly needs a third more.
    pub fn memory_bytes(&self) -> u64 {
        if let Some([_, bytes]) = self.totals {
            return bytes;
        }
        self.layout
            .groups
            .iter()
            .map(|group| self.block_bytes(group))
            .sum::<u64>()
            + crate::operator::wadg::memory_bytes(
                &self.discretization,
                &self.layout,
                self.precision,
            )
            + self.point_bytes()
    }

    /// The weights of the sources and the receivers, in the plan and again in the blocks.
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
        let of_source =
            |own: &ProjectedSource| own.pieces.iter().map(|piece| piece.element).collect();
        let of_receiver =
            |own: &ProjectedReceiver| own.weights.iter().map(|weights| weights.0).collect();
        let (sources, receivers) = (self.sources.iter(), self.receivers.iter());
        sources
            .map(of_source)
            .chain(receivers.map(of_receiver))
            .map(bytes)
            .sum()
    }

    pub(crate) fn block_bytes(&self, group: &Group) -> u64 {
        let shape = &self.layout.shape;
        let (fields, material) = (
            usize::from(group.kind.fields + group.kind.auxiliary),
            self.discretization.material(group.elements[0] as usize),
        );
        // Asking each varying block for its whole mean would unpack them all.
        let stiffness = if group.kind.wadg {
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
        (vectors * shape.width * self.precision.bytes() + BLOCK_OVERHEAD) as u64
    }
}

/// It is not generic, so that planning is compiled in this crate, once, and not in every crate that plans.
#[inline(never)]
fn in_either_dimension(settings: Box<dyn Any>) -> Box<dyn Any> {
    match settings.downcast::<SolverBuilder<2>>() {
        Ok(plane) => Box::new(Plan::agreed(*plane)),
        Err(other) => {
            let space = other.downcast::<SolverBuilder<3>>();
            Box::new(Plan::agreed(
                *space.expect("a discretization has 2 or 3 dimensions"),
            ))
        }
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
        .world()
        .merge(own.name().to_owned(), |first, _| first);
    let found = [own]
        .into_iter()
        .chain(available)
        .find(|set| set.name() == name);
    found.ok_or(Error::InstructionSet(
        "vector instructions like those of rank 0",
    ))
}

impl<const D: usize> SolverBuilder<D> {
    /// Checks the settings and works out the steps and the cost, without allocating the fields.
    pub fn plan(self) -> Result<Plan<D>, Error> {
        Plan::new(self)
    }
}
