//! Ranks that set up one run together, each on its own part of a box.

use std::fmt;
use std::fmt::{Debug, Display, Formatter};
use std::sync::{Arc, OnceLock};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::communicator::{Communicator, decode, encode};
use crate::Error;

/// The ranks that plan a run together; by default, one process alone.
///
/// All must make the same calls in the same order. One that cannot go on calls [`leave`](Self::leave) instead of
/// its next call. From then on none waits for another: each sees only its own values, and [`check`](Self::check) fails.
#[derive(Clone, Default)]
pub struct World(Option<Arc<Shared>>);

struct Shared {
    communicator: Arc<dyn Communicator>,
    fault: OnceLock<RankError>,
}

/// The first rank that left, and why.
type RankError = (usize, String);

impl World {
    /// All of a communicator's ranks.
    pub fn new(communicator: Arc<dyn Communicator>) -> Self {
        Self(Some(Arc::new(Shared {
            communicator,
            fault: OnceLock::new(),
        })))
    }

    /// This process's number, from 0.
    pub fn rank(&self) -> usize {
        self.0.as_ref().map_or(0, |world| world.communicator.rank())
    }

    /// The number of processes.
    pub fn ranks(&self) -> usize {
        self.0
            .as_ref()
            .map_or(1, |world| world.communicator.ranks())
    }

    /// Gives every rank all their values, merged in the order of the ranks. `merge` must be associative.
    pub fn merge<T: Serialize + DeserializeOwned>(&self, own: T, merge: impl Fn(T, T) -> T) -> T {
        let both = |a: &[u8], b: &[u8]| encode(&merge(decode(a), decode(b)));
        self.whole()
            .and_then(|world| world.meet(Ok(encode(&own)), both))
            .map_or(own, |bytes| decode(&bytes))
    }

    /// The value with `n` others below it, among those of all ranks. It reorders `values`.
    ///
    /// # Panics
    /// If a process alone has too few.
    pub fn nth_least(&self, values: &mut [f64], n: usize) -> f64 {
        if self.0.is_none() {
            return *values.select_nth_unstable_by(n, f64::total_cmp).1;
        }
        // Counting through these keys visits the floats in order.
        let value = |key: u64| f64::from_bits(if key >> 63 == 1 { key ^ 1 << 63 } else { !key });
        values.sort_unstable_by(f64::total_cmp);
        value((0..64).rev().fold(0, |key, bit| {
            let tried = key | 1 << bit;
            let below = values.partition_point(|own| own.total_cmp(&value(tried)).is_lt());
            if self.sum(below) <= n { tried } else { key }
        }))
    }

    /// Tells the others that this rank cannot go on, unless one has left already.
    pub fn leave(&self, cause: impl Display) {
        if let Some(world) = self.whole() {
            world.meet(Err((self.rank(), cause.to_string())), |_, _| Vec::new());
        }
    }

    /// Waits for all ranks, and gives [`Error::Rank`] for the first that has left.
    pub fn check(&self) -> Result<(), Error> {
        self.merge((), |(), ()| ());
        match self.0.as_ref().and_then(|world| world.fault.get()).cloned() {
            Some((rank, cause)) => Err(Error::Rank { rank, cause }),
            None => Ok(()),
        }
    }

    /// Makes any rank's failure that of all.
    pub(crate) fn agree<T>(&self, result: Result<T, Error>) -> Result<T, Error> {
        if let Err(error) = &result {
            self.leave(error);
        }
        match self.check() {
            Err(Error::Rank { rank, .. }) if rank == self.rank() && result.is_err() => result,
            checked => checked.and(result),
        }
    }

    pub(crate) fn sum(&self, own: usize) -> usize {
        self.merge(own, |a, b| a + b)
    }

    pub(crate) fn greatest(&self, own: f64) -> f64 {
        self.merge(own, f64::max)
    }

    pub(crate) fn least(&self, own: f64) -> f64 {
        self.merge(own, f64::min)
    }

    pub(crate) fn all(&self, own: bool) -> bool {
        self.merge(own, |a, b| a && b)
    }

    /// The ranks' lists, one after another.
    pub(crate) fn join<T: Serialize + DeserializeOwned>(&self, own: Vec<T>) -> Vec<T> {
        self.merge(own, |mut all, more| {
            all.extend(more);
            all
        })
    }

    /// Sends each rank its entry, and gives what each has sent to this one.
    pub(crate) fn all_to_all<T: Serialize + DeserializeOwned + Default>(
        &self,
        own: Vec<T>,
    ) -> Vec<T> {
        match &self.0 {
            None => own,
            Some(world) if self.check().is_ok() => world.communicator.all_to_all(own),
            Some(_) => self.nothing(),
        }
    }

    /// An empty entry for each rank.
    pub(crate) fn nothing<T: Default>(&self) -> Vec<T> {
        (0..self.ranks()).map(|_| T::default()).collect()
    }

    /// Gives rank 0 every rank's value, and the others empty ones.
    pub(crate) fn gather<T: Serialize + DeserializeOwned + Default>(&self, own: T) -> Vec<T> {
        let mut entries = self.nothing();
        entries[0] = own;
        self.all_to_all(entries)
    }

    fn whole(&self) -> Option<&Shared> {
        self.0
            .as_deref()
            .filter(|world| world.fault.get().is_none())
    }
}

impl Debug for World {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "rank {} of {}", self.rank(), self.ranks())
    }
}

impl Shared {
    /// Every call of a world starts with this, so a rank that leaves need not know which the others are in.
    fn meet(
        &self,
        own: Result<Vec<u8>, RankError>,
        merge: impl Fn(&[u8], &[u8]) -> Vec<u8>,
    ) -> Option<Vec<u8>> {
        type Message = Result<Vec<u8>, RankError>;
        let both = |sum: &mut Vec<u8>, more: Vec<u8>| {
            let (first, second): (Message, Message) = (decode(sum), decode(&more));
            *sum = encode(&first.and_then(|first| Ok(merge(&first, &second?))));
        };
        let merged = self.communicator.reduce(encode(&own), both);
        decode::<Message>(&self.communicator.broadcast(merged.unwrap_or_default()))
            .map_err(|fault| self.fault.set(fault))
            .ok()
    }
}
