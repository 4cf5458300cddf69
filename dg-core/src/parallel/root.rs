//! Rank 0: an engine that runs its own blocks, and has the other ranks do likewise.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Deref, Range};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::distribute::Channels;
use super::local_rank::{LocalRank, SharedSettings};
use super::pages::{PAGE, Pages};
use super::protocol::{Command, Kept, Modes, Refusal, SIGNALS, answers};
use crate::engine::encoding::Encoding;
use crate::engine::seam::{AnyEngine, FieldView, Progress, Saved, Unknowns, Weights};
use crate::ranks::communicator::encode;
use crate::{Communicator, Error, Matrix, Plan, Signal, Solver};

impl<const D: usize> Plan<D> {
    /// Builds the solver across ranks. Rank 0 calls this, while each of the others is a [`Worker`](crate::Worker).
    ///
    /// The solver is then used as in one process, and gives the same fields to the bit, unless a box in parts skips
    /// quiet elements of several speeds or sizes. Sums over ranks, in the energy and in a receiver that lies on
    /// several, differ by round-off. Dropping the solver, or an error here, releases the workers.
    pub fn lead(&self, communicator: Arc<dyn Communicator>) -> Result<Solver<D>, Error> {
        if communicator.ranks() == 1 && self.discretization.mesh_part().is_none() {
            return self.clone().build();
        }
        if !self.discretization.is_whole() && self.discretization.mesh_part().is_none() {
            return Err(Error::InParts("a plan of rank 0 alone"));
        }
        let terms = SharedSettings::settle(&*communicator, Some(self));
        let (assignments, channels) = self.distribute(&*communicator);
        let (local, own) = LocalRank::build(&communicator, &terms, assignments, self.template())?;
        let all = Arc::new(AllRanks {
            local,
            elements: self.discretization.element_count(),
            channels,
            modes: self.basis.len(),
            pages: Mutex::default(),
            communicator,
        });
        let refusal = (1..)
            .zip(answers::<Refusal>(&*all.communicator))
            .find_map(|(rank, cause)| Some((rank, cause?)));
        match refusal {
            Some((rank, cause)) => Err(Error::Rank { rank, cause }),
            None => Ok(Solver::around(Box::new(Root { own, all }), self)),
        }
    }
}

/// All the ranks, as rank 0 knows them.
struct AllRanks<const D: usize> {
    communicator: Arc<dyn Communicator>,
    /// Rank 0's own elements.
    local: LocalRank<D>,
    /// Those of the whole mesh.
    elements: usize,
    channels: Channels,
    modes: usize,
    /// Its lock also keeps other threads from speaking between a command and its answers.
    pages: Mutex<Pages>,
}

impl<const D: usize> AllRanks<D> {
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

    /// The rank that updates each of these elements, if any does, and its number of unknowns.
    fn holders(&self, elements: Range<usize>) -> HashMap<usize, (usize, usize)> {
        let _alone = self.lock();
        let own = self.local.holdings(elements.clone());
        let ranks = [own]
            .into_iter()
            .chain(self.ask(&Command::Holdings(elements)));
        let of_rank = |(rank, held): (usize, Vec<(usize, usize)>)| {
            held.into_iter()
                .map(move |(element, unknowns)| (element, (rank, unknowns)))
        };
        ranks.enumerate().flat_map(of_rank).collect()
    }

    /// Sends saved elements to their ranks.
    fn hand_over(&self, waiting: BTreeMap<usize, Kept>) {
        self.order(&Command::Keep(waiting.keys().copied().collect()));
        for (rank, kept) in waiting {
            self.communicator.send(rank, &encode(&kept));
        }
    }
}

impl<const D: usize> Drop for AllRanks<D> {
    fn drop(&mut self) {
        // After a panic, the others may be in the middle of a step, and would not listen.
        if !std::thread::panicking() {
            self.order(&Command::Leave);
        }
    }
}

/// `own` is rank 0's engine, or its state during a peek.
struct Root<E, const D: usize> {
    own: E,
    all: Arc<AllRanks<D>>,
}

impl<E: Deref<Target: FieldView> + Send + Sync, const D: usize> FieldView for Root<E, D> {
    fn unknowns(&self, element: usize) -> Option<Unknowns> {
        let all = &self.all;
        if let Some(own) = all.local.element(element) {
            return self.own.unknowns(own);
        }
        let fetch = |elements| {
            all.ask::<Modes>(&Command::Modes(elements))
                .into_iter()
                .flatten()
                .collect()
        };
        let mut pages = all.lock();
        let (physical, values) = pages.get(element, all.elements, fetch)?;
        let value = |field: usize, mode: usize| values[field * all.modes + mode];
        Some(Unknowns {
            modes: Matrix::from_fn(values.len() / all.modes, all.modes, value),
            physical,
        })
    }

    fn will_read(&self, elements: &mut dyn Iterator<Item = usize>) {
        let elsewhere = elements.filter(|&element| self.all.local.element(element).is_none());
        let mut expected: Vec<u32> = elsewhere.map(|element| element as u32).collect();
        expected.sort_unstable();
        expected.dedup();
        self.all.lock().expected = expected;
    }

    fn energy(&self, time: f64, _: &Weights) -> (f64, usize) {
        self.all.tell(&Command::Weigh { time });
        // The lock is not held over rank 0's own sum, whose thread may take up another reader's task.
        let own = self.all.local.weigh(&*self.own, time);
        let _alone = self.all.lock();
        let mut ranks: Vec<(f64, usize)> = self.all.ask(&Command::Energy);
        ranks.push(own);
        let most = ranks
            .iter()
            .max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
            .unwrap_or(&own);
        (ranks.iter().map(|rank| rank.0).sum(), most.1)
    }
}

impl<const D: usize> AnyEngine for Root<Box<dyn AnyEngine>, D> {
    fn step(&mut self, start: f64, end: f64, dt: f64) -> Progress {
        self.all.order(&Command::Step { start, end, dt });
        let mut progress = self.own.step(start, end, dt);
        progress.element_updates += answers::<u64>(&*self.all.communicator).sum::<u64>();
        progress
    }

    fn peek(&mut self, time: f64, dt: f64, look: &mut dyn FnMut(&dyn FieldView)) {
        let all = &self.all;
        all.order(&Command::Peek { time, dt });
        self.own.peek(time, dt, &mut |own| {
            look(&Root {
                own,
                all: Arc::clone(all),
            });
            all.order(&Command::Leave);
        });
    }

    fn sample(&self, theta: f64, signal: Signal, factor: f64, channels: &mut [f64]) {
        let (all, _alone) = (&self.all, self.all.lock());
        let mut own = vec![0.0; all.channels[0].len()];
        self.own.sample(theta, signal, factor, &mut own);
        let signal = SIGNALS
            .iter()
            .position(|&known| known == signal)
            .expect("all are listed");
        let others: Vec<Vec<f64>> = all.ask(&Command::Sample {
            theta,
            signal,
            factor,
        });
        for (values, numbers) in [own].into_iter().chain(others).zip(&all.channels) {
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
        let (encoding, count) = (Encoding::plain(self.all.modes), self.all.elements);
        let mut bytes = |element, _| Ok(Encoding::encode_plain(&modes(element)));
        self.restore(time, amplitude, encoding, count, &mut bytes)
            .expect("nothing is read");
    }

    fn restore(
        &mut self,
        time: f64,
        amplitude: f64,
        encoding: Encoding,
        count: usize,
        next: &mut Saved,
    ) -> Result<(), Error> {
        let (all, mut own) = (&self.all, HashMap::new());
        for first in (0..count).step_by(PAGE) {
            let (page, mut waiting) = (
                first..count.min(first + PAGE),
                BTreeMap::<usize, Kept>::new(),
            );
            let holders = all.holders(page.clone());
            for element in page {
                let holder = holders.get(&element);
                let bytes = next(element, holder.map(|&(_, unknowns)| unknowns));
                let bytes = bytes.inspect_err(|_| all.order(&Command::Discard))?;
                match holder {
                    None => {}
                    Some((0, _)) => drop(own.insert(element, bytes)),
                    Some(&(rank, _)) => waiting
                        .entry(rank)
                        .or_default()
                        .push((element as u32, bytes)),
                }
            }
            all.hand_over(waiting);
        }
        all.order(&Command::Load {
            time,
            amplitude,
            encoding,
        });
        self.own.load(time, amplitude, &mut |element| {
            encoding.decode(&own.remove(&all.local.number(element)).unwrap_or_default())
        });
        Ok(())
    }
}
