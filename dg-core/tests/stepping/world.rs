//! Ranks that are threads.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use dg_core::{
    Communicator, Discretization, Error, Medium, Solver, SolverBuilder, SymmetricHyperbolic,
    Worker, World,
};
use dg_mesh::{BoxMesh, Mesh, Part};

use self::Ranks::{InParts, Led};

struct Channels {
    rank: usize,
    outgoing: Vec<Sender<Vec<u8>>>,
    incoming: Vec<Mutex<Receiver<Vec<u8>>>>,
}

impl Communicator for Channels {
    fn rank(&self) -> usize {
        self.rank
    }

    fn ranks(&self) -> usize {
        self.outgoing.len()
    }

    fn exchange(
        &self,
        sends: &[(usize, &[u8])],
        receives: &mut [(usize, &mut [u8])],
        meanwhile: &mut dyn FnMut() -> bool,
    ) {
        for &(rank, bytes) in sends {
            self.outgoing[rank].send(bytes.to_vec()).unwrap();
        }
        while meanwhile() {}
        for (rank, bytes) in receives {
            let message = self.incoming[*rank]
                .lock()
                .unwrap()
                .recv_timeout(Duration::from_secs(300));
            bytes.copy_from_slice(&message.expect("a rank waits for a message that is never sent"));
        }
    }
}

/// Runs each rank on its own threads, and gives rank 0's result.
pub fn on_ranks<R: Send>(
    ranks: usize,
    work: impl Fn(Arc<dyn Communicator>) -> Option<R> + Sync,
) -> R {
    let mut world: Vec<_> = (0..ranks)
        .map(|rank| Channels {
            rank,
            outgoing: Vec::new(),
            incoming: Vec::new(),
        })
        .collect();
    for (from, to) in (0..ranks * ranks).map(|pair| (pair / ranks, pair % ranks)) {
        let (sender, receiver) = channel();
        world[from].outgoing.push(sender);
        world[to].incoming.push(receiver.into());
    }
    let run = &|channels: Channels| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(1 + channels.rank % 2)
            .build()
            .unwrap();
        pool.install(|| work(Arc::new(channels)))
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = world
            .into_iter()
            .map(|channels| scope.spawn(move || run(channels)))
            .collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .fold(None, Option::or)
            .unwrap()
    })
}

/// The elements that a rank has, to be given a medium.
pub enum Held<const D: usize> {
    Mesh(Mesh<D>),
    Part(Part<D>, World),
}

impl<const D: usize> Held<D> {
    pub fn fill<P: SymmetricHyperbolic<D>>(
        self,
        medium: Medium<D, P>,
        order: usize,
    ) -> Discretization<D> {
        match self {
            Self::Mesh(mesh) => Discretization::new(mesh, medium, order),
            Self::Part(part, world) => Discretization::of_part(part, &world, medium, order),
        }
        .unwrap()
    }

    pub fn whole(mesh: &BoxMesh<D>) -> Self {
        Self::Mesh(mesh.build().unwrap())
    }

    pub fn part(mesh: &BoxMesh<D>, world: &Arc<dyn Communicator>) -> Self {
        let part = mesh.build_part(world.rank() as u32, world.ranks() as u32);
        Self::Part(part.unwrap(), World::new(Arc::clone(world)))
    }
}

pub type SetUp<'a, const D: usize> = dyn Fn(Held<D>) -> SolverBuilder<D> + Sync + 'a;

/// A number of ranks, and who plans.
#[derive(Clone, Copy, Debug)]
pub enum Ranks {
    Led(usize),
    InParts(usize),
    /// Each takes its part from the whole mesh.
    Divided(usize),
}

pub fn with_solver<const D: usize, R: Send>(
    ranks: Ranks,
    mesh: &BoxMesh<D>,
    set_up: &SetUp<D>,
    work: impl Fn(&mut Solver<D>) -> R + Sync,
) -> R {
    let (Led(count) | InParts(count) | Ranks::Divided(count)) = ranks;
    on_ranks(count, |world| {
        let plan = match (ranks, world.rank()) {
            (InParts(_), _) => set_up(Held::part(mesh, &world)).plan().unwrap(),
            (Ranks::Divided(_), rank) => {
                let part = mesh.build().unwrap().into_part(rank as u32, count as u32);
                let held = Held::Part(part.unwrap(), World::new(Arc::clone(&world)));
                set_up(held).plan().unwrap()
            }
            (Led(_), 0) => set_up(Held::whole(mesh)).plan().unwrap(),
            (Led(_), _) => {
                Worker::new(world, |mesh| Ok::<_, Error>(set_up(Held::Mesh(mesh)))).serve();
                return None;
            }
        };
        if world.rank() > 0 {
            Worker::with_plan(world, plan).serve();
            return None;
        }
        Some(work(&mut plan.lead(world).unwrap()))
    })
}
