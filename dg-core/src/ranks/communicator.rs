//! How ranks pass bytes to each other.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The link between the processes of one run, such as MPI's world.
///
/// It is called from any thread, but from one at a time. Messages between two ranks must arrive in
/// the order they were sent. An implementation that cannot deliver one should end all the processes.
pub trait Communicator: Send + Sync {
    /// This process's number, from 0.
    fn rank(&self) -> usize;

    /// The number of processes.
    fn ranks(&self) -> usize;

    /// Sends each of `sends` to its rank, and fills each of `receives` from its rank with a message of just that length.
    ///
    /// Once all are under way, it calls `meanwhile` until that gives `false`, and only then waits for them.
    fn exchange(
        &self,
        sends: &[(usize, &[u8])],
        receives: &mut [(usize, &mut [u8])],
        meanwhile: &mut dyn FnMut() -> bool,
    );
}

/// MPI counts a message's length in 31 bits.
const LONGEST_MESSAGE: usize = 1 << 30;

impl dyn Communicator + '_ {
    /// Gives rank 0's bytes to every rank. All must call it.
    pub fn broadcast(&self, bytes: Vec<u8>) -> Vec<u8> {
        let bytes = self.parent().map_or(bytes, |parent| self.receive(parent));
        self.children()
            .rev()
            .for_each(|child| self.send(child, &bytes));
        bytes
    }

    /// Gives rank 0 every rank's bytes, in order, and the others nothing. All must call it.
    pub fn gather(&self, bytes: Vec<u8>) -> Vec<Vec<u8>> {
        let framed = [&(bytes.len() as u64).to_le_bytes()[..], &bytes].concat();
        let all = self
            .reduce(framed, |all, more| all.extend(more))
            .unwrap_or_default();
        let (mut rest, mut pieces) = (&all[..], Vec::new());
        while let Some((length, after)) = rest.split_first_chunk() {
            let piece;
            (piece, rest) = after.split_at(u64::from_le_bytes(*length) as usize);
            pieces.push(piece.to_vec());
        }
        pieces
    }

    /// Merges every rank's bytes in order, for rank 0.
    pub(crate) fn reduce(
        &self,
        mut bytes: Vec<u8>,
        merge: impl Fn(&mut Vec<u8>, Vec<u8>),
    ) -> Option<Vec<u8>> {
        self.children()
            .for_each(|child| merge(&mut bytes, self.receive(child)));
        let Some(parent) = self.parent() else {
            return Some(bytes);
        };
        self.send(parent, &bytes);
        None
    }

    pub(crate) fn send(&self, rank: usize, bytes: &[u8]) {
        let length = (bytes.len() as u64).to_le_bytes();
        for piece in [&length[..]]
            .into_iter()
            .chain(bytes.chunks(LONGEST_MESSAGE))
        {
            self.exchange(&[(rank, piece)], &mut [], &mut || false);
        }
    }

    pub(crate) fn receive(&self, rank: usize) -> Vec<u8> {
        let fill = |piece: &mut [u8]| self.exchange(&[], &mut [(rank, piece)], &mut || false);
        let mut length = [0; 8];
        fill(&mut length);
        let mut bytes = vec![0; u64::from_le_bytes(length) as usize];
        bytes.chunks_mut(LONGEST_MESSAGE).for_each(fill);
        bytes
    }

    /// Sends each rank its entry, and gives what each has sent to this one. All must call it.
    pub(crate) fn all_to_all<T: Serialize + DeserializeOwned>(&self, entries: Vec<T>) -> Vec<T> {
        let (mut own, mut outgoing) = (None, Vec::new());
        for (rank, entry) in entries.into_iter().enumerate() {
            if rank == self.rank() {
                own = Some(entry);
            } else {
                outgoing.push((rank, encode(&entry)));
            }
        }
        let length =
            |(rank, bytes): &(usize, Vec<u8>)| (*rank, (bytes.len() as u64).to_le_bytes().into());
        let lengths: Vec<_> = outgoing.iter().map(length).collect();
        let mut incoming = lengths.clone();
        self.swap(&lengths, &mut incoming);
        for (_, bytes) in &mut incoming {
            *bytes = vec![0; u64::from_le_bytes(bytes.as_chunks().0[0]) as usize];
        }
        self.swap(&outgoing, &mut incoming);
        drop(outgoing);
        let mut entries: Vec<T> = incoming
            .into_iter()
            .map(|(_, bytes)| decode(&bytes))
            .collect();
        entries.splice(self.rank()..self.rank(), own);
        entries
    }

    fn swap(&self, outgoing: &[(usize, Vec<u8>)], incoming: &mut [(usize, Vec<u8>)]) {
        let (mut sends, mut receives) = (Vec::new(), Vec::new());
        for (rank, bytes) in outgoing {
            sends.extend(bytes.chunks(LONGEST_MESSAGE).map(|piece| (*rank, piece)));
        }
        for (rank, bytes) in incoming {
            receives.extend(
                bytes
                    .chunks_mut(LONGEST_MESSAGE)
                    .map(|piece| (*rank, piece)),
            );
        }
        self.exchange(&sends, &mut receives, &mut || false);
    }

    /// Ranks form a binomial tree, in which a rank's parent lacks its lowest bit.
    fn parent(&self) -> Option<usize> {
        (self.rank() > 0).then(|| self.rank() & (self.rank() - 1))
    }

    fn children(&self) -> impl DoubleEndedIterator<Item = usize> {
        let (rank, ranks) = (self.rank(), self.ranks());
        let bits = rank.trailing_zeros().min(ranks.ilog2() + 1);
        (0..bits)
            .map(move |bit| rank + (1 << bit))
            .filter(move |&child| child < ranks)
    }
}

pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_extend(value, Vec::new()).expect("every list has a length")
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("all ranks run one program")
}
