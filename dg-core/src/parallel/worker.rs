//! The ranks other than 0: they build their part, and do as rank 0 says.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::Arc;

use dg_mesh::Mesh;

use super::distribute;
use super::local_rank::{LocalRank, SharedSettings};
use super::protocol::{Command, Kept, Refusal, SIGNALS};
use crate::engine::seam::{AnyEngine, FieldView};
use crate::ranks::communicator::{decode, encode};
use crate::shot::source::ProjectedSource;
use crate::space::absorbing::stretch::Stretch;
use crate::{Communicator, Plan, SolverBuilder};

/// A rank other than 0, which holds only its part of the mesh and of the fields.
///
/// With any mesh, rank 0 can plan alone. For a box, [`with_plan`](Self::with_plan) spares it the whole mesh.
///
/// ```no_run
/// # use std::sync::Arc;
/// # use dg_core::{Communicator, Error, Worker, SolverBuilder};
/// # use dg_mesh::Mesh;
/// # fn whole_mesh() -> Mesh<2> { unimplemented!() }
/// # fn set_up(mesh: Mesh<2>) -> Result<SolverBuilder<2>, Error> { unimplemented!() }
/// # fn run(world: Arc<dyn Communicator>) -> Result<(), Error> {
/// if world.rank() == 0 {
///     let mut solver = set_up(whole_mesh())?.plan()?.lead(world)?;
///     solver.run_until(1.0)?;
/// } else {
///     Worker::new(world, set_up).serve();
/// }
/// # Ok(()) }
/// ```
#[must_use]
pub struct Worker<const D: usize> {
    communicator: Arc<dyn Communicator>,
    /// `None` if some rank could not build its part, which all know.
    built: Option<(LocalRank<D>, Box<dyn AnyEngine>)>,
    refusal: Refusal,
}

impl<const D: usize> Worker<D> {
    /// Waits for rank 0 to call [`Plan::lead`], and builds this rank's part.
    ///
    /// `set_up` gets that part of the mesh, and must give it the materials, order, flux, boundaries and
    /// precision that rank 0 has, and the same sources in the same order. Only the sources' signals are
    /// used: their places, the receivers, the absorbing layer and the steps come from rank 0. An error reaches rank 0 as
    /// [`Error::Rank`](crate::Error::Rank).
    pub fn new<E: Display>(
        communicator: Arc<dyn Communicator>,
        set_up: impl FnOnce(Mesh<D>) -> Result<SolverBuilder<D>, E>,
    ) -> Self {
        let terms = SharedSettings::settle::<D>(&*communicator, None);
        let assignments = distribute::receive(&*communicator);
        let template = |mesh, stretches: &[Option<Stretch>]| {
            template(
                set_up(mesh).map_err(|error| error.to_string())?,
                stretches,
                &terms,
            )
        };
        Self {
            built: LocalRank::build(&communicator, &terms, assignments, template).ok(),
            communicator,
            refusal: None,
        }
    }

    /// Builds this rank's part of a run that all ranks have planned together, while rank 0 calls [`Plan::lead`].
    ///
    /// ```no_run
    /// # use std::sync::Arc;
    /// # use dg_core::*;
    /// # use dg_mesh::BoxMesh;
    /// # fn run<P: SymmetricHyperbolic<3>>(communicator: Arc<dyn Communicator>, medium: Medium<3, P>, source: PointSource<3>)
    /// #     -> Result<(), Box<dyn std::error::Error>> {
    /// let world = World::new(communicator.clone());
    /// let part = BoxMesh::new([0.0; 3], [9000.0; 3])
    ///     .size(20.0)
    ///     .build_part(world.rank() as u32, world.ranks() as u32)
    ///     .inspect_err(|error| world.leave(error))?;
    /// let discretization = Discretization::of_part(part, &world, medium, 4)?;
    /// let plan = Solver::builder(&discretization).source(source).plan()?;
    /// if world.rank() == 0 {
    ///     plan.lead(communicator)?.run_until(1.0)?;
    /// } else {
    ///     Worker::with_plan(communicator, plan).serve();
    /// }
    /// # Ok(()) }
    /// ```
    ///
    /// # Panics
    /// If the plan is of a whole mesh.
    pub fn with_plan(communicator: Arc<dyn Communicator>, plan: Plan<D>) -> Self {
        assert!(
            plan.discretization.mesh_part().is_some(),
            "the plan is of a part"
        );
        let terms = SharedSettings::settle::<D>(&*communicator, None);
        let (assignments, _) = plan.distribute(&*communicator);
        Self {
            built: LocalRank::build(&communicator, &terms, assignments, plan.template()).ok(),
            communicator,
            refusal: None,
        }
    }

    /// Makes [`Plan::lead`] fail, for a fault that came to light while the part was built.
    pub fn refusing(self, cause: impl Display) -> Self {
        Self {
            refusal: Some(cause.to_string()),
            ..self
        }
    }

    /// Takes part in whatever rank 0 does with its solver, until that is dropped.
    pub fn serve(self) {
        if let Some((local, mut engine)) = self.built {
            // After a refusal, the only command to come is to leave.
            self.communicator.gather(encode(&self.refusal));
            local.serve(&*self.communicator, &mut *engine);
        }
    }
}

/// A plan of which only the settings and the sources' signals are used.
fn template<const D: usize>(
    mut builder: SolverBuilder<D>,
    stretches: &[Option<Stretch>],
    terms: &SharedSettings,
) -> Result<Plan<D>, String> {
    let shot = std::mem::take(&mut builder.shot);
    let points = shot.point_sources.into_iter().map(|source| source.signal);
    let volumes = shot.volume_sources.into_iter().map(|source| source.signal);
    let signals: Vec<_> = points.chain(volumes).collect();
    builder.discretization = builder
        .discretization
        .with_stretches(stretches)
        .allow_unused_tags();
    let builder = builder
        .instruction_set(terms.instruction_set()?)
        .local_time_stepping(false);
    let mut plan = builder.plan().map_err(|error| error.to_string())?;
    plan.sources = signals.iter().map(ProjectedSource::elsewhere).collect();
    Ok(plan)
}

impl<const D: usize> LocalRank<D> {
    fn serve(&self, communicator: &dyn Communicator, engine: &mut dyn AnyEngine) {
        let mut kept = HashMap::new();
        loop {
            match self.show(communicator, engine) {
                Command::Step { start, end, dt } => {
                    communicator.gather(encode(&engine.step(start, end, dt).element_updates));
                }
                Command::Peek { time, dt } => {
                    engine.peek(time, dt, &mut |ahead| drop(self.show(communicator, ahead)))
                }
                Command::Sample {
                    theta,
                    signal,
                    factor,
                } => {
                    let mut channels = vec![0.0; self.channels];
                    engine.sample(theta, SIGNALS[signal], factor, &mut channels);
                    communicator.gather(encode(&channels));
                }
                Command::Keep(ranks) => {
                    if ranks.contains(&communicator.rank()) {
                        kept.extend(decode::<Kept>(&communicator.receive(0)));
                    }
                }
                Command::Load {
                    time,
                    amplitude,
                    encoding,
                } => engine.load(time, amplitude, &mut |element| {
                    encoding.decode(
                        &kept
                            .remove(&(self.number(element) as u32))
                            .unwrap_or_default(),
                    )
                }),
                Command::Discard => kept.clear(),
                Command::Leave
                | Command::Weigh { .. }
                | Command::Energy
                | Command::Modes(_)
                | Command::Holdings(_) => {
                    return;
                }
            }
        }
    }

    /// Answers questions about a state, and gives the first command that is not one.
    fn show(&self, communicator: &dyn Communicator, engine: &dyn FieldView) -> Command {
        let mut weighed = (0.0, 0);
        loop {
            let answer = match decode(&communicator.broadcast(Vec::new())) {
                Command::Weigh { time } => {
                    weighed = self.weigh(engine, time);
                    continue;
                }
                Command::Energy => encode(&weighed),
                Command::Modes(elements) => encode(&self.modes(engine, elements)),
                Command::Holdings(elements) => encode(&self.holdings(elements)),
                other => return other,
            };
            communicator.gather(answer);
        }
    }
}
