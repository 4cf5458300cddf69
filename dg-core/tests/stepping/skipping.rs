//! Skipping quiet elements saves work and changes nothing that is heard.

use dg_core::{
    Boundary, Discretization, Error, Field, Medium, PointSource, Receiver, Signal, Solver,
};
use dg_mesh::BoxMesh;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::sound::{blast, misfit, pulse, record, survey, thin_layer};
use crate::systems::Soil;

#[test]
fn receivers_hear_the_same() {
    for order in [3, 6] {
        let discretization = thin_layer(order);
        let plan = survey(&discretization).skip_quiet(true).plan().unwrap();
        let (predicted, mut skipping, mut whole) = (
            plan.element_updates(),
            plan.build().unwrap(),
            survey(&discretization).build().unwrap(),
        );
        let difference = misfit(
            &record(&mut skipping, Signal::Value, 5.0),
            &record(&mut whole, Signal::Value, 5.0),
        );
        assert!(difference < 1e-4, "{difference}");
        assert!(3 * skipping.element_updates() < 2 * whole.element_updates());
        assert_eq!(skipping.element_updates(), predicted);
    }
}

#[test]
fn the_whole_field_is_right_for_as_long_as_asked() {
    let discretization = thin_layer(4);
    let state = |skip: bool| {
        let mut solver = survey(&discretization)
            .skip_quiet(skip)
            .hear_everything_until(4.5)
            .build()
            .unwrap();
        solver.run_until(4.5).unwrap();
        solver.state()
    };
    assert!(misfit(&state(true), &state(false)) < 1e-4);
}

#[test]
fn a_field_cannot_be_set_behind_its_back() {
    let mut solver = survey(&thin_layer(1)).skip_quiet(true).build().unwrap();
    assert!(matches!(
        solver.set_field(|_| vec![1.0; 3]),
        Err(Error::SkippingQuiet)
    ));
}

#[test]
fn without_a_receiver_the_whole_field_is_right_for_ever() {
    let discretization = thin_layer(3);
    let state = |skip: bool| {
        let builder = Solver::builder(&discretization)
            .duration(2.0)
            .skip_quiet(skip);
        let mut solver = builder.source(blast([-0.3, 0.8], 1.0)).build().unwrap();
        solver.run_until(5.0).unwrap();
        solver.state()
    };
    assert!(misfit(&state(true), &state(false)) < 1e-4);
}

#[test]
fn the_field_is_right_or_unknown_and_the_run_ends_with_its_duration() {
    let discretization = thin_layer(4);
    let [mut skipping, mut whole] =
        [true, false].map(|skip| survey(&discretization).skip_quiet(skip).build().unwrap());
    assert!(matches!(
        skipping.run_until(6.0),
        Err(Error::PastDuration { .. })
    ));
    for time in [2.0, 3.0, 4.0, 5.0] {
        skipping.run_until(time).unwrap();
        whole.run_until(time).unwrap();
        let (got, expected) = (skipping.state(), whole.state());
        let peak = expected
            .iter()
            .fold(0.0, |peak, value| value.abs().max(peak));
        let known = got.iter().zip(&expected).filter(|pair| !pair.0.is_nan());
        let error = known
            .map(|(a, b)| (a - b).abs() / peak)
            .reduce(f64::max)
            .unwrap();
        assert!(error < 1e-4, "{time}: {error}");
    }
    let field = skipping.field();
    assert!(field.at([1.5, 1.5]).is_some() && field.at([-3.0, 0.8]).is_none());
    assert!(field.energy().is_nan() && field.l2_errors(|_| vec![0.0; 3]).is_err());
    skipping.step().unwrap();
    assert!(matches!(skipping.step(), Err(Error::PastDuration { .. })));
}

/// Speeds are in wavelengths of the pulse for each unit of time.
const ROCK: Soil = Soil {
    density: 2700.0,
    vp: 4.0,
    vs: 2.3,
};

/// Air, water, soil, sediment and the rock itself.
const COVERS: [Soil; 5] = [
    Soil {
        density: 1.2,
        vp: 0.23,
        vs: 0.0,
    },
    Soil {
        density: 1000.0,
        vp: 1.0,
        vs: 0.0,
    },
    Soil {
        density: 1800.0,
        vp: 0.7,
        vs: 0.3,
    },
    Soil {
        density: 2100.0,
        vp: 2.0,
        vs: 1.0,
    },
    ROCK,
];

/// A layer on top of rock, or buried in it, with a source and two receivers near its base at z = 0.
#[derive(Debug)]
struct Shot {
    cover: Soil,
    buried: bool,
    order: usize,
    /// The sizes of the elements in the layer and in the rock.
    sizes: [f64; 2],
    /// The source, then the receivers: along, across and up.
    points: [[f64; 3]; 3],
    blast: bool,
    /// How long the run lasts after the middle of the last direct wave.
    tail: f64,
}

fn shots() -> impl Strategy<Value = Shot> {
    let point = |along: std::ops::Range<f64>, depth: f64| [along, -0.4..0.4, -depth..0.5];
    let points = [
        point(0.5..1.5, 0.8),
        point(1.5..7.0, 0.8),
        point(3.0..7.0, 2.0),
    ];
    let medium = (0..COVERS.len(), any::<bool>());
    let mesh = (2..=6usize, [0.25..0.6, 0.5..0.9]);
    (medium, mesh, points, any::<bool>(), 0.0..1.0).prop_map(
        |((cover, buried), (order, sizes), points, blast, tail)| Shot {
            cover: COVERS[cover],
            buried,
            order,
            sizes,
            points,
            blast,
            tail,
        },
    )
}

/// The largest relative change of a receiver's trace.
fn change<const D: usize>(shot: &Shot) -> f64 {
    let place =
        |[x, y, z]: [f64; 3]| std::array::from_fn(|i| if i == D - 1 { z } else { [x, y][i] });
    let [slow, fast] = shot
        .sizes
        .map(|size| if D == 2 { size } else { size + 0.35 });
    let mesh = BoxMesh::<D>::new(place([0.0, -1.0, -3.0]), place([8.0, 1.0, 1.5]))
        .interfaces([0.6, 0.0])
        .sizes([if shot.buried { fast } else { slow }, slow, fast]);
    let top = if shot.buried { ROCK } else { shot.cover };
    let medium = Medium::uniform(ROCK)
        .with_region(1, top)
        .with_region(2, shot.cover);
    let order = if D == 2 {
        shot.order
    } else {
        shot.order.div_ceil(2) + 1
    };
    let discretization = Discretization::new(mesh.build().unwrap(), medium, order).unwrap();
    let discretization = discretization.with_boundary(dg_mesh::side::TOP, Boundary::Free);

    let [from, receivers @ ..] = shot.points;
    let direct = |to: [f64; 3]| {
        let in_layer = from[2].max(0.0) + to[2].max(0.0);
        (to[0] - from[0]).hypot(to[2] - from[2]) / ROCK.vp + in_layer / shot.cover.vp
    };
    let duration = 1.4 + direct(receivers[0]).max(direct(receivers[1])) + shot.tail;
    let source = PointSource::new(place(from), |t| pulse(t, 2));
    let source = if shot.blast {
        source.stress_rate(&[1.0, 1.0, 0.0, 1.0, 0.0, 0.0][..3 * (D - 1)])
    } else {
        source.force(&[1.0; D])
    };
    let velocities: [Field; D] = std::array::from_fn(Field::Velocity);
    let builder = Solver::builder(&discretization)
        .duration(duration)
        .source(source);
    let builder = receivers.into_iter().fold(builder, |builder, position| {
        builder.receiver(Receiver::new(place(position), &velocities))
    });
    let [skipping, whole] = [true, false].map(|skip| {
        let mut solver = builder.clone().skip_quiet(skip).build().unwrap();
        record(&mut solver, Signal::Value, duration)
    });
    let of_receiver = |receiver: usize| {
        let trace = |rows: &[f64]| {
            rows.chunks(D)
                .skip(receiver)
                .step_by(2)
                .flatten()
                .copied()
                .collect::<Vec<_>>()
        };
        misfit(&trace(&skipping), &trace(&whole))
    };
    std::cmp::max_by(of_receiver(0), of_receiver(1), |a, b| {
        a.abs().total_cmp(&b.abs())
    })
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(seeded(40))]
    #[test]
    fn no_contrast_or_position_changes_a_trace_in_2d(shot in shots()) {
        let change = change::<2>(&shot);
        prop_assert!(change < 1e-4, "{change:e}");
    }
}

proptest! {
    #![proptest_config(seeded(3))]
    #[test]
    fn no_contrast_or_position_changes_a_trace_in_3d(shot in shots()) {
        let change = change::<3>(&shot);
        prop_assert!(change < 1e-4, "{change:e}");
    }
}
