//! The ranks other than 0: they build their part, and do as rank 0 says.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::Arc;

use dg_mesh::Mesh;

use super::Communicator;
use super::assignment::{Assignment, Ground, Signature};
use super::protocol::{Command, Kept, Modes, Refusal, SIGNALS, decode, encode};
use crate::solver::assemble;
use crate::solver::engine::{AnyEngine, FieldView};
use crate::{Plan, SolverBuilder, Wavefield};

/// A rank other than 0, which holds only its part of the mesh and of the fields.
///
/// ```no_run
/// # use std::sync::Arc;
/// # use dg_core::{Communicator, Error, Follower, SolverBuilder};
/// # use dg_mesh::Mesh;
/// # fn whole_mesh() -> Mesh<2> { unimplemented!() }
/// # fn set_up(mesh: Mesh<2>) -> Result<SolverBuilder<2>, Error> { unimplemented!() }
/// # fn run(world: Arc<dyn Communicator>) -> Result<(), Error> {
/// if world.rank() == 0 {
///     let mut solver = set_up(whole_mesh())?.plan()?.lead(world)?;
///     solver.run_until(1.0)?;
/// } else {
///     Follower::new(world, set_up).serve();
/// }
/// # Ok(()) }
/// ```
#[must_use]
pub struct Follower<const D: usize> {
    communicator: Arc<dyn Communicator>,
    built: Result<(Part<D>, Box<dyn AnyEngine>), String>,
}

struct Part<const D: usize> {
    plan: Plan<D>,
    /// Each element's number in the whole mesh, ascending.
    numbers: Vec<u32>,
    channels: usize,
}

impl<const D: usize> Follower<D> {
    /// Waits for rank 0 to call [`Plan::lead`], and builds this rank's part.
    ///
    /// `set_up` gets that part of the mesh, and must give it the materials, order, flux, boundaries and
    /// precision that rank 0 has, and the same sources in the same order. Only the sources' signals are
    /// used: their places, the probes, the absorbing layer and the steps come from rank 0. An error reaches rank 0 as
    /// [`Error::Rank`](crate::Error::Rank).
    pub fn new<E: Display>(
        communicator: Arc<dyn Communicator>,
        set_up: impl FnOnce(Mesh<D>) -> Result<SolverBuilder<D>, E>,
    ) -> Self {
        let (ground, assignment): (Ground, Assignment) = decode(&communicator.receive(0));
        let built = Mesh::from_excerpt(&ground.excerpt)
            .ok_or_else(|| "its dimension differs from rank 0's".to_owned())
            .and_then(|mesh| set_up(mesh).map_err(|error| error.to_string()))
            .and_then(|builder| build(builder, ground, assignment, &communicator));
        Self {
            communicator,
            built,
        }
    }

    /// Makes [`Plan::lead`] fail, for a fault that came to light while the part was built.
    pub fn refusing(self, cause: impl Display) -> Self {
        Self {
            built: Err(cause.to_string()),
            ..self
        }
    }

    /// Takes part in whatever rank 0 does with its solver, until that is dropped.
    pub fn serve(self) {
        let communicator = &*self.communicator;
        let refusal: Refusal = self.built.as_ref().err().cloned();
        communicator.gather(encode(&refusal));
        match self.built {
            Ok((part, mut engine)) => part.serve(communicator, &mut *engine),
            // The only command to come is to leave.
            Err(_) => drop(next_command(communicator)),
        }
    }
}

fn next_command(communicator: &dyn Communicator) -> Command {
    decode(&communicator.broadcast(Vec::new()))
}

fn build<const D: usize>(
    mut builder: SolverBuilder<D>,
    ground: Ground,
    assignment: Assignment,
    communicator: &Arc<dyn Communicator>,
) -> Result<(Part<D>, Box<dyn AnyEngine>), String> {
    let points = builder.point_sources.drain(..).map(|source| source.signal);
    let signals: Vec<_> = points
        .chain(builder.volume_sources.drain(..).map(|source| source.signal))
        .collect();
    builder.probes.clear();
    builder.discretization = builder.discretization.with_stretches(&ground.stretches);
    let builder = builder
        .instruction_set(ground.instruction_set()?)
        .skip_quiet(false)
        .local_time_stepping(false);
    let mut plan = builder.plan().map_err(|error| error.to_string())?;
    let local = |element: usize| {
        ground
            .numbers
            .partition_point(|&other| (other as usize) < element)
    };
    if Signature::of(&plan, signals.len()) != ground.signature
        || !assignment.fits(&plan.discretization, local)
    {
        return Err(
            "its physics, order, flux, precision or number of sources differs from rank 0's".into(),
        );
    }
    let channels = assignment.channels();
    assignment.narrow(&mut plan, &signals, local);
    plan.communicator = Some(Arc::clone(communicator));
    let engine = assemble::engine(&plan).ok_or("its processor lacks rank 0's instructions")?;
    Ok((
        Part {
            plan,
            numbers: ground.numbers,
            channels,
        },
        engine,
    ))
}

impl<const D: usize> Part<D> {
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
                    encoding.decode(&kept.remove(&self.numbers[element]).unwrap_or_default())
                }),
                Command::Discard => kept.clear(),
                Command::Leave | Command::Weigh { .. } | Command::Energy | Command::Modes(_) => {
                    return;
                }
            }
        }
    }

    /// Answers questions about a state, and gives the first command that is not one.
    fn show(&self, communicator: &dyn Communicator, engine: &dyn FieldView) -> Command {
        let mut weighed = (0.0, 0);
        loop {
            let answer = match next_command(communicator) {
                Command::Weigh { time } => {
                    let field = Wavefield {
                        discretization: &self.plan.discretization,
                        basis: &self.plan.basis,
                        engine,
                        time,
                    };
                    let (energy, element) = field.energy_and_peak();
                    weighed = (energy, self.numbers[element] as usize);
                    continue;
                }
                Command::Energy => encode(&weighed),
                Command::Modes(elements) => {
                    let own = |number: u32| {
                        let modes = engine.modes(self.numbers.binary_search(&number).ok()?)?;
                        Some((number, modes.as_slice().to_vec()))
                    };
                    encode(&elements.into_iter().filter_map(own).collect::<Modes>())
                }
                other => return other,
            };
            communicator.gather(answer);
        }
    }
}
