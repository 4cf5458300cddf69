//! A solver on several ranks must equal that of one process. Here the ranks are threads.

use std::num::NonZeroUsize;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use dg_core::{
    Communicator, Discretization, Error, Follower, Layer, Medium, Penalty, Precision, Signal,
    Solver, SolverBuilder, VolumeSource,
};
use dg_mesh::{BoxMesh, Mesh};

use crate::sound::{Sound, blast, microphone, misfit, pulse, record};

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
fn on_ranks<R: Send>(ranks: usize, work: impl Fn(Arc<dyn Communicator>) -> Option<R> + Sync) -> R {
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
            .find_map(|thread| thread.join().unwrap())
            .unwrap()
    })
}

type SetUp<'a, const D: usize> = dyn Fn(Mesh<D>) -> SolverBuilder<D> + Sync + 'a;

fn with_solver<const D: usize, R: Send>(
    ranks: usize,
    mesh: &Mesh<D>,
    set_up: &SetUp<D>,
    work: impl Fn(&mut Solver<D>) -> R + Sync,
) -> R {
    on_ranks(ranks, |world| {
        if world.rank() == 0 {
            return Some(work(
                &mut set_up(mesh.clone()).plan().unwrap().lead(world).unwrap(),
            ));
        }
        Follower::new(world, |part| Ok::<_, Error>(set_up(part))).serve();
        None
    })
}

/// Follows a run to `end` in every way, alone and on each number of ranks.
#[track_caller]
fn assert_same<const D: usize>(counts: &[usize], mesh: &Mesh<D>, end: f64, set_up: &SetUp<D>) {
    let observe = |solver: &mut Solver<D>| {
        let mut channels = record(solver, Signal::Value, 0.7 * end);
        let (energy, ahead) = solver.peek(solver.time() + 0.4 * solver.dt(), |field| {
            let elements = || (0..mesh.element_count()).step_by(3);
            field.will_read(elements().step_by(2));
            let values = elements().flat_map(|element| {
                field
                    .evaluate_all(element, &[[1.0, 0.0, 0.0, 0.0]])
                    .as_slice()
                    .to_vec()
            });
            (field.energy(), values.collect::<Vec<_>>())
        });
        channels.extend(record(solver, Signal::Integral, end));
        (
            channels,
            energy,
            ahead,
            solver.state(),
            solver.element_updates(),
        )
    };
    let alone = with_solver(1, mesh, set_up, observe);
    assert!(alone.1 > 0.0 && alone.2.iter().any(|&value| value != 0.0));
    for &ranks in counts {
        let (channels, energy, ahead, state, updates) = with_solver(ranks, mesh, set_up, observe);
        assert!(
            ahead == alone.2 && state == alone.3,
            "{ranks} ranks: {:e}",
            misfit(&state, &alone.3)
        );
        assert_eq!(updates, alone.4);
        assert!(misfit(&channels, &alone.0) < 1e-13);
        assert!((energy / alone.1 - 1.0).abs() < 1e-13);
    }
}

/// A thin layer, which needs local steps.
fn strata() -> BoxMesh<2> {
    BoxMesh::new([-6.0, -5.0], [6.0, 5.0])
        .size(0.5)
        .interfaces([0.5, 0.47])
}

fn ground(mesh: Mesh<2>) -> Discretization<2> {
    let medium = Medium::uniform(Sound { speed: 1.0 }).with_region(3, Sound { speed: 1.5 });
    Discretization::new(mesh, medium, 2).unwrap()
}

fn shot(discretization: &Discretization<2>) -> SolverBuilder<2> {
    let builder = Solver::builder(discretization)
        .duration(3.0)
        .source(blast([-0.3, 0.8], 1.0));
    [[1.5, 1.5], [1.0, 0.48], [0.7, -1.0]]
        .into_iter()
        .fold(builder, |builder, position| {
            builder.probe(microphone(position))
        })
}

#[test]
fn local_steps_cross_ranks_whether_or_not_quiet_elements_are_skipped() {
    let mesh = strata().build().unwrap();
    assert!(shot(&ground(mesh.clone())).plan().unwrap().levels().len() > 2);
    assert_same(&[2, 5], &mesh, 3.0, &|mesh| shot(&ground(mesh)));
    assert_same(&[3], &mesh, 3.0, &|mesh| {
        shot(&ground(mesh))
            .skip_quiet(true)
            .hear_everything_until(1.0)
    });
}

#[test]
fn layers_varying_material_and_volume_sources_cross_ranks() {
    let mesh = BoxMesh::new([-3.0; 2], [3.0; 2]).size(0.5).build().unwrap();
    assert_same(&[4], &mesh, 3.0, &|mesh| {
        let medium = Medium::varying(|[x, z]: [f64; 2]| Sound {
            speed: 1.5 + 0.1 * x - 0.05 * z,
        });
        let layer = Layer::outside([-2.0; 2], [2.0; 2], 1.0).unwrap();
        let spread = VolumeSource::new(
            |[x, z]: [f64; 2]| vec![0.0, 0.0, (-x * x - z * z).exp()],
            |t| pulse(t, 0),
        );
        shot(
            &Discretization::new(mesh, medium, 2)
                .unwrap()
                .with_layer(layer),
        )
        .volume_source(spread)
    });
}

#[test]
fn periodic_faces_and_points_at_every_vertex_cross_ranks_in_3d() {
    let mesh = BoxMesh::new([0.0; 3], [2.0; 3])
        .cells([4; 3])
        .periodic([true, true, false])
        .build()
        .unwrap();
    assert_same(&[3], &mesh, 1.5, &|part| {
        let discretization = Discretization::new(part, Medium::uniform(Sound { speed: 1.0 }), 1)
            .unwrap()
            .with_flux(Penalty::new(0.5));
        let builder = Solver::builder(&discretization).precision(Precision::F64);
        (0..)
            .zip(mesh.vertices())
            .fold(builder, |builder, (i, &vertex)| {
                builder
                    .source(blast(vertex, f64::from(i % 7)))
                    .probe(microphone(vertex))
            })
    });
}

#[test]
fn ranks_may_outnumber_the_blocks() {
    let mesh = BoxMesh::new([-2.0; 2], [2.0; 2])
        .cells([2, 2])
        .build()
        .unwrap();
    assert_same(&[11], &mesh, 2.0, &|mesh| shot(&ground(mesh)));
}

#[test]
fn a_saved_state_goes_on_across_any_number_of_ranks() {
    let (mesh, set_up) = (strata().build().unwrap(), &|mesh| {
        shot(&ground(mesh))
            .skip_quiet(true)
            .hear_everything_until(2.0)
    });
    let (saved, expected) = with_solver(3, &mesh, set_up, |solver| {
        let mut saved = Vec::new();
        record(solver, Signal::Value, 1.5);
        solver.save(&mut saved).unwrap();
        (
            saved,
            (record(solver, Signal::Integral, 2.5), solver.state()),
        )
    });
    for ranks in [1, 4] {
        let (channels, state) = with_solver(ranks, &mesh, set_up, |solver| {
            assert!(solver.restore(&mut &saved[..saved.len() - 1]).is_err());
            assert_eq!((solver.time(), solver.energy()), (0.0, 0.0));
            solver.restore(&mut &saved[..]).unwrap();
            (record(solver, Signal::Integral, 2.5), solver.state())
        });
        assert!(state == expected.1 && misfit(&channels, &expected.0) < 1e-13);
    }
}

#[test]
fn a_field_can_be_set_and_its_growth_is_placed() {
    let mesh = BoxMesh::new([-3.0; 2], [3.0; 2]).size(0.5).build().unwrap();
    let blow_up = |solver: &mut Solver<2>| {
        solver
            .set_field(|[x, z]| vec![0.0, 0.0, (-30.0 * ((x - 2.0).powi(2) + z * z)).exp()])
            .unwrap();
        (
            solver.state(),
            solver.run_until(100.0).unwrap_err().to_string(),
        )
    };
    let set_up = &|mesh| Solver::builder(&ground(mesh)).cfl(2.0);
    assert_eq!(
        with_solver(3, &mesh, set_up, blow_up),
        with_solver(1, &mesh, set_up, blow_up)
    );
}

#[test]
fn a_rank_that_cannot_build_its_part_is_named_and_all_are_released() {
    let mesh = strata().build().unwrap();
    let refusal = |set_up: &(dyn Fn(Mesh<2>) -> Result<SolverBuilder<2>, &'static str> + Sync)| {
        on_ranks(4, |world| {
            match world.rank() {
                0 => {
                    return shot(&ground(mesh.clone()))
                        .plan()
                        .unwrap()
                        .lead(world)
                        .err();
                }
                2 => Follower::new(world, set_up).serve(),
                _ => Follower::new(world, |part| Ok::<_, Error>(shot(&ground(part)))).serve(),
            }
            None
        })
        .to_string()
    };
    assert_eq!(
        refusal(&|_| Err("no such file")),
        "rank 2 cannot take part: no such file"
    );
    assert!(
        refusal(&|part| Ok(shot(&ground(part)).precision(Precision::F64)))
            .contains("differs from rank 0's")
    );
}

#[test]
fn ranks_get_equal_work_and_short_borders() {
    let mesh = BoxMesh::new([0.0; 2], [1.0; 2])
        .cells([128, 128])
        .build()
        .unwrap();
    let plan = Solver::builder(&ground(mesh)).plan().unwrap();
    let partition = plan.partition(NonZeroUsize::new(4).unwrap());
    assert!(partition.balance() > 0.99);
    let shares = partition.shares();
    assert_eq!(
        shares.iter().map(|share| share.elements).sum::<usize>(),
        2 * 128 * 128
    );
    // A quadrant has two inner sides of 64 faces, and no part of that size has fewer than a quarter disc.
    assert!(
        shares
            .iter()
            .all(|share| (90..200).contains(&share.cut_faces)),
        "{shares:?}"
    );

    let plan = shot(&ground(strata().size(0.1).build().unwrap()))
        .plan()
        .unwrap();
    assert!(
        plan.levels().len() > 1 && plan.partition(NonZeroUsize::new(3).unwrap()).balance() > 0.9
    );
}
