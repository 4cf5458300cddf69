//! A solver on several ranks must equal that of one process.

use std::num::NonZeroUsize;
use std::sync::Mutex;

use dg_core::{
    AbsorbingLayer, Discretization, Error, InstructionSet, Medium, Penalty, Precision, Signal,
    Solver, SolverBuilder, VolumeSource, Worker, World,
};
use dg_mesh::{BoxMesh, CUT, Mesh, Neighbor};

use crate::sound::{Sound, blast, microphone, misfit, pulse, record, saved};
use crate::world::Ranks::{self, Divided, InParts, Led};
use crate::world::{Held, SetUp, on_ranks, with_solver};

/// Every field of every element, at a point that is special in no way.
fn everywhere<const D: usize>(solver: &Solver<D>) -> Vec<f64> {
    let point = [[0.2, 0.35, 0.45, 0.0], [0.1, 0.2, 0.3, 0.4]][D - 2];
    let shown = solver.discretization().material(0);
    let values = |element| {
        let values = solver.field().evaluate_all(element, &[point]);
        values.as_slice()[..shown.velocities() + shown.stresses()].to_vec()
    };
    (0..solver.discretization().element_count())
        .flat_map(values)
        .collect()
}

/// The fields that are known, and the elements' saved states, which include the frozen ones.
struct Fields {
    sampled: Vec<f64>,
    elements: Vec<u8>,
}

impl Fields {
    fn of<const D: usize>(solver: &Solver<D>) -> Self {
        // The header holds sums over ranks, which differ by round-off.
        let header = 8 * (17 + solver.channels());
        Self {
            sampled: everywhere(solver),
            elements: saved(solver).split_off(header),
        }
    }

    #[track_caller]
    fn assert_equal(&self, expected: &Self, ranks: Ranks) {
        assert!(self.elements == expected.elements, "{ranks:?}");
        let pairs = self.sampled.iter().zip(&expected.sampled);
        let known: Vec<_> = pairs.filter(|(a, b)| !a.is_nan() && !b.is_nan()).collect();
        assert!(
            !known.is_empty() && known.iter().all(|(a, b)| a == b),
            "{ranks:?}"
        );
    }
}

/// Follows a run to `end` in every way, alone and on each number of ranks.
#[track_caller]
fn assert_same<const D: usize>(counts: &[Ranks], mesh: &BoxMesh<D>, end: f64, set_up: &SetUp<D>) {
    let observe = |solver: &mut Solver<D>| {
        let count = solver.discretization().element_count();
        let mut channels = record(solver, Signal::Value, 0.7 * end);
        let (energy, ahead) = solver.peek(solver.time() + 0.4 * solver.dt(), |field| {
            let elements = || (0..count).step_by(3);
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
            Fields::of(solver),
            solver.element_updates(),
        )
    };
    let alone = with_solver(Led(1), mesh, set_up, observe);
    assert!(alone.1 > 0.0 && alone.2.iter().any(|&value| value != 0.0));
    for &ranks in counts {
        let (channels, energy, ahead, fields, updates) = with_solver(ranks, mesh, set_up, observe);
        assert!(ahead == alone.2, "{ranks:?}");
        fields.assert_equal(&alone.3, ranks);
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

/// Elements of one size. In one material, their windows are the same in parts as in the whole.
fn even() -> BoxMesh<2> {
    BoxMesh::new([-6.0, -5.0], [6.0, 5.0]).cells([24, 20])
}

fn ground(held: Held<2>) -> Discretization<2> {
    held.fill(
        Medium::uniform(Sound { speed: 1.0 }).with_region(3, Sound { speed: 1.5 }),
        2,
    )
    .allow_unused_tags()
}

fn shot(discretization: &Discretization<2>) -> SolverBuilder<2> {
    let builder = Solver::builder(discretization)
        .duration(3.0)
        .source(blast([-0.3, 0.8], 1.0));
    [[1.5, 1.5], [1.0, 0.48], [0.7, -1.0]]
        .into_iter()
        .fold(builder, |builder, position| {
            builder.receiver(microphone(position))
        })
}

#[test]
fn curved_elements_cross_ranks() {
    let curved = |mesh: Mesh<2>| {
        let faces: Vec<_> = (0..mesh.element_count())
            .flat_map(|e| (0..3).map(move |f| (e, f)))
            .filter(|&(e, f)| match mesh.neighbor(e, f) {
                Neighbor::Element { element, .. } => mesh.region(element) != mesh.region(e),
                Neighbor::Boundary(_) => false,
            })
            .collect();
        mesh.curved(3, &faces, |_, [x, z]| [x, z + 0.03 * (3.0 * x).sin()])
            .unwrap()
    };
    let set_up = |held| {
        shot(&ground(match held {
            // A worker is sent its elements as they are.
            Held::Mesh(mesh) if mesh.boundary_tags().contains(&CUT) => Held::Mesh(mesh),
            Held::Mesh(mesh) => Held::Mesh(curved(mesh)),
            Held::Part(part, world) => {
                let whole = curved(part.whole.mesh().unwrap().clone());
                Held::Part(whole.into_part(part.number, 3).unwrap(), world)
            }
        }))
    };
    assert_same(&[Led(3), Divided(3)], &strata(), 3.0, &set_up);
}

#[test]
fn local_steps_cross_ranks() {
    assert!(
        shot(&ground(Held::whole(&strata())))
            .plan()
            .unwrap()
            .levels()
            .len()
            > 2
    );
    let counts = [
        Led(2),
        Led(5),
        InParts(1),
        InParts(2),
        InParts(5),
        Divided(4),
    ];
    assert_same(&counts, &strata(), 3.0, &|held| shot(&ground(held)));
}

#[test]
fn quiet_elements_are_skipped_across_ranks() {
    let skipping =
        |ground: Discretization<2>| shot(&ground).skip_quiet(true).hear_everything_until(2.3);
    assert_same(&[Led(3)], &strata(), 3.0, &|held| skipping(ground(held)));
    let uniform = |held: Held<2>| skipping(held.fill(Medium::uniform(Sound { speed: 1.0 }), 2));
    assert_same(&[InParts(3)], &even(), 3.0, &uniform);
}

/// The head wave in the fast half comes back to the slow one through other parts.
#[test]
fn first_arrivals_cross_parts() {
    let mesh = BoxMesh::new([-12.0, -3.0], [12.0, 3.0])
        .size(0.25)
        .interfaces([-1.0]);
    let set_up = &|held: Held<2>| {
        let medium = Medium::uniform(Sound { speed: 1.0 }).with_region(2, Sound { speed: 4.0 });
        Solver::builder(&held.fill(medium, 2))
            .duration(10.0)
            .skip_quiet(true)
            .source(blast([-10.0, 0.8], 1.0))
            .receiver(microphone([9.0, 1.0]))
    };
    let observe = |solver: &mut Solver<2>| {
        (
            record(solver, Signal::Value, 10.0),
            solver.element_updates(),
        )
    };
    let alone = with_solver(Led(1), &mesh, set_up, observe);
    assert!(alone.0.iter().any(|&value| value != 0.0));
    let (channels, updates) = with_solver(InParts(7), &mesh, set_up, observe);
    assert!(
        misfit(&channels, &alone.0) < 1e-5,
        "{:e}",
        misfit(&channels, &alone.0)
    );
    assert!((updates as f64 / alone.1 as f64 - 1.0).abs() < 0.01);
}

#[test]
fn layers_varying_material_and_volume_sources_cross_ranks() {
    let mesh = BoxMesh::new([-3.0; 2], [3.0; 2]).size(0.5);
    assert_same(&[Led(4), InParts(4), Divided(3)], &mesh, 3.0, &|held| {
        let medium = Medium::varying(|[x, z]: [f64; 2]| Sound {
            speed: 1.5 + 0.1 * x - 0.05 * z,
        });
        let layer = AbsorbingLayer::outside([-2.0; 2], [2.0; 2], 1.0).unwrap();
        let spread = VolumeSource::new(
            |[x, z]: [f64; 2]| vec![0.0, 0.0, (-x * x - z * z).exp()],
            |t| pulse(t, 0),
        );
        shot(&held.fill(medium, 2).with_absorbing_layer(layer)).volume_source(spread)
    });
}

#[test]
fn periodic_faces_and_points_at_every_vertex_cross_ranks_in_3d() {
    let mesh = BoxMesh::new([0.0; 3], [2.0; 3])
        .cells([4; 3])
        .periodic([true, true, false]);
    let whole = mesh.build().unwrap();
    assert_same(&[Led(3), InParts(3), Divided(2)], &mesh, 1.5, &|held| {
        let discretization = held
            .fill(Medium::uniform(Sound { speed: 1.0 }), 1)
            .with_flux(Penalty::new(0.5));
        let builder = Solver::builder(&discretization).precision(Precision::F64);
        (0..)
            .zip(whole.vertices())
            .fold(builder, |builder, (i, &vertex)| {
                builder
                    .source(blast(vertex, f64::from(i % 7)))
                    .receiver(microphone(vertex))
            })
    });
}

#[test]
fn a_point_is_spread_over_several_parts() {
    let mesh = BoxMesh::new([-4.0; 3], [4.0; 3]).cells([10; 3]);
    assert_same(&[InParts(8)], &mesh, 1.0, &|held| {
        Solver::builder(&held.fill(Medium::uniform(Sound { speed: 1.0 }), 2))
            .source(blast([0.0; 3], 1.0))
            .receiver(microphone([0.8, 0.0, 0.0]))
    });
}

#[test]
fn ranks_may_outnumber_the_blocks_and_the_elements() {
    let mesh = BoxMesh::new([-2.0; 2], [2.0; 2]).cells([2, 2]);
    assert_same(&[Led(11), InParts(11), Divided(11)], &mesh, 2.0, &|held| {
        shot(&ground(held))
    });
}

#[test]
fn a_saved_state_of_two_speeds_goes_on_whole() {
    let set_up = &|held: Held<2>| {
        shot(&ground(held))
            .skip_quiet(true)
            .hear_everything_until(2.0)
    };
    let go_on =
        |solver: &mut Solver<2>| (record(solver, Signal::Integral, 2.5), Fields::of(solver));
    let (saved, expected) = with_solver(Led(3), &strata(), set_up, |solver| {
        let mut saved = Vec::new();
        record(solver, Signal::Value, 1.5);
        solver.save(&mut saved).unwrap();
        (saved, go_on(solver))
    });
    for ranks in [Led(1), Led(4)] {
        let (channels, state) = with_solver(ranks, &strata(), set_up, |solver| {
            assert!(solver.restore(&mut &saved[..saved.len() - 1]).is_err());
            assert_eq!((solver.time(), solver.energy()), (0.0, 0.0));
            solver.restore(&mut &saved[..]).unwrap();
            go_on(solver)
        });
        state.assert_equal(&expected.1, ranks);
        assert!(misfit(&channels, &expected.0) < 1e-13);
    }
}

#[test]
fn a_saved_state_goes_on_across_any_number_of_ranks() {
    let set_up = &|held: Held<2>| {
        shot(&held.fill(Medium::uniform(Sound { speed: 1.0 }), 2))
            .skip_quiet(true)
            .hear_everything_until(2.0)
    };
    let (saved, expected) = with_solver(InParts(3), &even(), set_up, |solver| {
        let mut saved = Vec::new();
        record(solver, Signal::Value, 1.5);
        solver.save(&mut saved).unwrap();
        (
            saved,
            (record(solver, Signal::Integral, 2.5), Fields::of(solver)),
        )
    });
    for ranks in [Led(1), Led(4), InParts(2)] {
        let (channels, state) = with_solver(ranks, &even(), set_up, |solver| {
            assert!(solver.restore(&mut &saved[..saved.len() - 1]).is_err());
            assert_eq!((solver.time(), solver.energy()), (0.0, 0.0));
            solver.restore(&mut &saved[..]).unwrap();
            (record(solver, Signal::Integral, 2.5), Fields::of(solver))
        });
        state.assert_equal(&expected.1, ranks);
        assert!(misfit(&channels, &expected.0) < 1e-13);
    }
}

#[test]
fn a_field_can_be_set_and_read_and_its_growth_is_placed() {
    let mesh = BoxMesh::new([-3.0; 2], [3.0; 2]).size(0.5);
    let bump = |[x, z]: [f64; 2]| vec![0.0, 0.0, (-30.0 * ((x - 2.0).powi(2) + z * z)).exp()];
    let blow_up = |solver: &mut Solver<2>| {
        solver.set_field(bump).unwrap();
        let field = solver.field();
        let read = (
            field.at([2.0, 0.1]).unwrap(),
            field.at([9.0, 0.0]),
            field.l2_errors(bump).unwrap(),
        );
        (
            Fields::of(solver),
            read,
            solver.run_until(100.0).unwrap_err().to_string(),
        )
    };
    let set_up = &|held| Solver::builder(&ground(held)).cfl(2.0);
    let alone = with_solver(Led(1), &mesh, set_up, blow_up);
    for ranks in [Led(3), InParts(3)] {
        let (fields, read, fault) = with_solver(ranks, &mesh, set_up, blow_up);
        fields.assert_equal(&alone.0, ranks);
        assert_eq!((&read, &fault), (&alone.1, &alone.2));
    }
}

#[test]
fn a_rank_that_cannot_build_its_part_is_named_and_all_are_released() {
    let refusal = |set_up: &(dyn Fn(Mesh<2>) -> Result<SolverBuilder<2>, &'static str> + Sync)| {
        on_ranks(4, |world| {
            match world.rank() {
                0 => {
                    return shot(&ground(Held::whole(&strata())))
                        .plan()
                        .unwrap()
                        .lead(world)
                        .err();
                }
                2 => Worker::new(world, set_up).serve(),
                _ => Worker::new(world, |mesh| {
                    Ok::<_, Error>(shot(&ground(Held::Mesh(mesh))))
                })
                .serve(),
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
        refusal(&|mesh| Ok(shot(&ground(Held::Mesh(mesh))).precision(Precision::F64)))
            .contains("differs from rank 0's")
    );
}

#[test]
fn a_rank_that_leaves_the_planning_fails_it_for_all() {
    let faults = Mutex::new(Vec::new());
    on_ranks(4, |world| {
        let discretization = ground(Held::part(&strata(), &world));
        if world.rank() == 2 {
            discretization.world().leave("no such file");
            return Some(());
        }
        let layer = AbsorbingLayer::outside([-5.0; 2], [5.0; 2], 1.0).unwrap();
        let fault = shot(&discretization.with_absorbing_layer(layer))
            .skip_quiet(true)
            .plan()
            .err();
        faults.lock().unwrap().push(fault.unwrap().to_string());
        None
    });
    assert_eq!(
        faults.into_inner().unwrap(),
        ["rank 2 cannot take part: no such file"; 3]
    );

    on_ranks(3, |world| {
        let builder =
            shot(&ground(Held::part(&strata(), &world))).receiver(microphone([99.0, 0.0]));
        assert!(
            builder
                .plan()
                .err()
                .unwrap()
                .to_string()
                .contains("outside")
        );
        Some(())
    });
}

#[test]
fn a_part_alone_makes_no_solver() {
    let part = strata().build_part(1, 2).unwrap();
    let refusal = Solver::builder(&ground(Held::Mesh(part.mesh)))
        .build()
        .err();
    assert!(matches!(refusal, Some(Error::InParts(_))));
}

#[test]
fn all_ranks_take_the_vector_instructions_of_the_first() {
    let sets = InstructionSet::available();
    assert_same(&[InParts(3)], &strata(), 1.0, &|held| match &held {
        Held::Part(part, _) if part.number > 0 => shot(&ground(held)),
        _ => shot(&ground(held)).instruction_set(sets[sets.len() - 1]),
    });
}

#[test]
fn the_team_finds_the_nth_least_value() {
    let all = [-3.5, -0.0, 0.0, 1e-300, 2.0, 2.0, 7.0, f64::INFINITY];
    on_ranks(3, |world| {
        let mut own: Vec<f64> = all
            .into_iter()
            .rev()
            .skip(world.rank())
            .step_by(3)
            .collect();
        let world = World::new(world);
        for (n, expected) in all.into_iter().enumerate() {
            assert_eq!(world.nth_least(&mut own, n).to_bits(), expected.to_bits());
        }
        Some(())
    });
}

#[test]
fn ranks_get_equal_work_and_short_borders() {
    let mesh = BoxMesh::new([0.0; 2], [1.0; 2]).cells([128, 128]);
    let plan = Solver::builder(&ground(Held::whole(&mesh))).plan().unwrap();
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

    let plan = shot(&ground(Held::whole(&strata().size(0.1))))
        .prefer_local_steps()
        .plan()
        .unwrap();
    assert!(
        plan.levels().len() > 1 && plan.partition(NonZeroUsize::new(3).unwrap()).balance() > 0.9
    );
}
