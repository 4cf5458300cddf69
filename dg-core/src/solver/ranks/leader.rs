//! Rank 0: an engine that runs its own blocks, and has the other ranks do likewise.

use std::collections::{BTreeMap, HashMap};
use std::num::NonZeroUsize;
use std::ops::Deref;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Communicator;
use super::pages::{PAGE, Pages};
use super::protocol::{Command, Kept, Modes, Refusal, SIGNALS, answers, encode};
use crate::solver::assemble;
use crate::solver::engine::{AnyEngine, FieldView, Progress, Weights};
use crate::solver::saved::Encoding;
use crate::{Error, Matrix, Plan, Signal, Solver};

/// The owner of an element that is never updated.
const NOBODY: u32 = u32::MAX;

impl<const D: usize> Plan<D> {
    /// Builds the solver across ranks. Rank 0 calls this, while each of the others is a [`Follower`](super::Follower).
    ///
    /// The solver is then used as in one process, and gives the same fields to the bit. Only the sums over
    /// ranks, in the energy and in a probe that lies on several, differ by round-off. Dropping it, or an
    /// error here, releases the followers.
    pub fn lead(&self, communicator: Arc<dyn Communicator>) -> Result<Solver<D>, Error> {
        let Some(ranks) = NonZeroUsize::new(communicator.ranks()).filter(|ranks| ranks.get() > 1)
        else {
            return self.clone().build();
        };
        let partition = self.partition(ranks);
        let owner = |element| partition.owner(element).map_or(NOBODY, |rank| rank as u32);
        let mut crew = Crew {
            owners: (0..self.discretization.mesh().element_count())
                .map(owner)
                .collect(),
            channels: Vec::new(),
            modes: self.basis.len(),
            pages: Mutex::default(),
            communicator: Arc::clone(&communicator),
        };
        let mut own = self.clone();
        for (rank, mut points) in partition.points().into_iter().enumerate() {
            crew.channels.push(std::mem::take(&mut points.channels));
            let assignment = partition.assignment(rank, points);
            if rank == 0 {
                let signals: Vec<_> = self
                    .sources
                    .iter()
                    .map(|source| source.signal.clone())
                    .collect();
                assignment.narrow(&mut own, &signals, |element| element);
            } else {
                communicator.send(rank, &encode(&(assignment.ground(self), assignment)));
            }
        }
        own.communicator = Some(Arc::clone(&communicator));
        let engine = assemble::engine(&own);
        let refusal = (1..)
            .zip(answers::<Refusal>(&*communicator))
            .find_map(|(rank, cause)| Some((rank, cause?)));
        if let Some((rank, cause)) = refusal {
            return Err(Error::Rank { rank, cause });
        }
        let own = engine.ok_or(Error::InstructionSet(self.instruction_set.name()))?;
        Ok(Solver::around(
            Box::new(Leader {
                own,
                crew: Arc::new(crew),
            }),
            self,
        ))
    }
}

/// The other ranks, as rank 0 knows them.
struct Crew {
    communicator: Arc<dyn Communicator>,
    /// The rank of each element.
    owners: Vec<u32>,
    /// For each rank, the solver's number for each of its channels.
    channels: Vec<Vec<usize>>,
    modes: usize,
    /// Its lock also keeps other threads from speaking between a command and its answers.
    pages: Mutex<Pages>,
}

impl Crew {
    fn lock(&self) -> MutexGuard<'_, Pages> {
        self.pages.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives a command that changes the state, or which state is shown.
    fn order(&self, command: &Command) {
        *self.lock() = Pages::default();
        self.tell(command);
    }

    fn tell(&self, command: &Command) {
        let _alone = self.lock();
        self.communicator.broadcast(encode(command));
    }

    fn ask<T: serde::de::DeserializeOwned>(&self, command: &Command) -> Vec<T> {
        self.communicator.broadcast(encode(command));
        answers(&*self.communicator).collect()
    }

    /// Sends saved elements to their ranks.
    fn hand_over(&self, waiting: BTreeMap<usize, Kept>) {
        self.order(&Command::Keep(waiting.keys().copied().collect()));
        for (rank, kept) in waiting {
            self.communicator.send(rank, &encode(&kept));
        }
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        // After a panic, the others may be in the middle of a step, and would not listen.
        if !std::thread::panicking() {
            self.order(&Command::Leave);
        }
    }
}

/// `own` is rank 0's engine, or its state during a peek.
struct Leader<E> {
    own: E,
    crew: Arc<Crew>,
}

impl<E: Deref<Target: FieldView> + Send + Sync> FieldView for Leader<E> {
    fn modes(&self, element: usize) -> Option<Matrix> {
        let crew = &self.crew;
        if matches!(crew.owners[element], 0 | NOBODY) {
            return self.own.modes(element);
        }
        let fetch = |elements| {
            crew.ask::<Modes>(&Command::Modes(elements))
                .into_iter()
                .flatten()
                .collect()
        };
        let mut pages = crew.lock();
        let values = pages.get(element, crew.owners.len(), fetch)?;
        Some(Matrix::from_fn(
            values.len() / crew.modes,
            crew.modes,
            |field, mode| values[field * crew.modes + mode],
        ))
    }

    fn will_read(&self, elements: &mut dyn Iterator<Item = usize>) {
        let elsewhere =
            elements.filter(|&element| !matches!(self.crew.owners[element], 0 | NOBODY));
        let mut expected: Vec<u32> = elsewhere.map(|element| element as u32).collect();
        expected.sort_unstable();
        expected.dedup();
        self.crew.lock().expected = expected;
    }

    fn energy(&self, time: f64, weights: &Weights) -> (f64, usize) {
        self.crew.tell(&Command::Weigh { time });
        // The lock is not held over rank 0's own sum, whose thread may take up another reader's task.
        let own = self.own.energy(time, weights);
        let _alone = self.crew.lock();
        let mut ranks: Vec<(f64, usize)> = self.crew.ask(&Command::Energy);
        ranks.push(own);
        let most = ranks
            .iter()
            .max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
            .unwrap_or(&own);
        (ranks.iter().map(|rank| rank.0).sum(), most.1)
    }
}

impl AnyEngine for Leader<Box<dyn AnyEngine>> {
    fn step(&mut self, start: f64, end: f64, dt: f64) -> Progress {
        self.crew.order(&Command::Step { start, end, dt });
        let mut progress = self.own.step(start, end, dt);
        progress.element_updates += answers::<u64>(&*self.crew.communicator).sum::<u64>();
        progress
    }

    fn peek(&mut self, time: f64, dt: f64, look: &mut dyn FnMut(&dyn FieldView)) {
        let crew = &self.crew;
        crew.order(&Command::Peek { time, dt });
        self.own.peek(time, dt, &mut |own| {
            look(&Leader {
                own,
                crew: Arc::clone(crew),
            });
            crew.order(&Command::Leave);
        });
    }

    fn sample(&self, theta: f64, signal: Signal, factor: f64, channels: &mut [f64]) {
        let (crew, _alone) = (&self.crew, self.crew.lock());
        let mut own = vec![0.0; crew.channels[0].len()];
        self.own.sample(theta, signal, factor, &mut own);
        let signal = SIGNALS
            .iter()
            .position(|&known| known == signal)
            .expect("all are listed");
        let others: Vec<Vec<f64>> = crew.ask(&Command::Sample {
            theta,
            signal,
            factor,
        });
        for (values, numbers) in [own].into_iter().chain(others).zip(&crew.channels) {
            numbers
                .iter()
                .zip(values)
                .for_each(|(&channel, value)| channels[channel] += value);
        }
    }

    fn amplitude(&self) -> f64 {
        self.own.amplitude()
    }

    fn load(&mut self, time: f64, amplitude: f64, modes: &mut dyn FnMut(usize) -> Matrix) {
        let (encoding, count) = (Encoding::plain(self.crew.modes), self.crew.owners.len());
        let mut bytes = |element| {
            Ok(modes(element)
                .as_slice()
                .iter()
                .flat_map(|value| value.to_le_bytes())
                .collect())
        };
        self.restore(time, amplitude, encoding, count, &mut bytes)
            .expect("nothing is read");
    }

    fn restore(
        &mut self,
        time: f64,
        amplitude: f64,
        encoding: Encoding,
        count: usize,
        next: &mut dyn FnMut(usize) -> Result<Vec<u8>, Error>,
    ) -> Result<(), Error> {
        let (crew, mut own) = (&self.crew, HashMap::new());
        for first in (0..count).step_by(PAGE) {
            let mut waiting = BTreeMap::<usize, Kept>::new();
            for element in first..count.min(first + PAGE) {
                let bytes = next(element).inspect_err(|_| crew.order(&Command::Discard))?;
                match crew.owners[element] {
                    NOBODY => {}
                    0 => drop(own.insert(element, bytes)),
                    rank => waiting
                        .entry(rank as usize)
                        .or_default()
                        .push((element as u32, bytes)),
                }
            }
            crew.hand_over(waiting);
        }
        crew.order(&Command::Load {
            time,
            amplitude,
            encoding,
        });
        self.own.load(time, amplitude, &mut |element| {
            encoding.decode(&own.remove(&element).unwrap_or_default())
        });
        Ok(())
    }
}
