//! Sources and receivers against exact solutions.

use std::f64::consts::PI;

use dg_core::{
    AbsorbingLayer, Boundary, Discretization, Error, Field, Medium, Precision, Receiver, Signal,
    Solver, VolumeSource,
};
use dg_mesh::BoxMesh;

use crate::sound::{Sound, blast, microphone, misfit, pulse, record, survey, thin_layer};

/// The error at a distance of 1.2 from a blast, in an unbounded fluid.
fn error(source: [f64; 3], signal: Signal, gradient: bool) -> f64 {
    let mesh = BoxMesh::new([-2.4; 3], [3.6, 2.4, 2.4])
        .size(0.6)
        .build()
        .unwrap();
    let discretization =
        Discretization::new(mesh, Medium::uniform(Sound { speed: 1.0 }), 6).unwrap();
    let (r, receiver) = (1.2, microphone([source[0] + 1.2, source[1], source[2]]));
    let builder = Solver::builder(&discretization)
        .duration(3.7)
        .skip_quiet(true)
        .source(blast(source, 1.0));
    let mut solver = builder
        .receiver(if gradient {
            receiver.derivative(0)
        } else {
            receiver
        })
        .build()
        .unwrap();
    let n = match signal {
        Signal::Integral => 1,
        Signal::Value => 2,
        _ => 3,
    };
    let exact = |t: f64| if gradient { -pulse(t - r, n + 1) - pulse(t - r, n) / r } else { pulse(t - r, n) } / (4.0 * PI * r);
    misfit(
        &record(&mut solver, signal, 3.7),
        &(1..=74)
            .map(|i| exact(f64::from(i) / 20.0))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn a_blast_is_heard_as_in_theory_wherever_the_points_fall() {
    for source in [[0.0; 3], [0.3, 0.0, 0.0], [0.3, 0.16, 0.07]] {
        let error = error(source, Signal::Value, false);
        assert!(error < 1e-2, "{source:?}: {error}");
    }
}

#[test]
fn rates_integrals_and_gradients_are_as_in_theory() {
    for (signal, gradient, tolerance) in [
        (Signal::Rate, false, 2e-2),
        (Signal::Integral, false, 5e-3),
        (Signal::Integral, true, 1e-2),
    ] {
        let error = error([0.0; 3], signal, gradient);
        assert!(error < tolerance, "{signal:?}, {gradient}: {error}");
    }
}

#[test]
fn a_volume_source_drives_a_standing_wave() {
    // σ' = ∂v/∂x + sin(x) cos(2t) and v' = ∂σ/∂x, from rest.
    let mesh = BoxMesh::new([0.0; 2], [2.0 * PI, 1.0])
        .cells([12, 2])
        .periodic([true; 2])
        .build()
        .unwrap();
    let discretization =
        Discretization::new(mesh, Medium::uniform(Sound { speed: 1.0 }), 6).unwrap();
    let source = VolumeSource::new(|[x, _]| vec![0.0, 0.0, x.sin()], |t| (2.0 * t).cos());
    let mut solver = Solver::builder(&discretization)
        .precision(Precision::F64)
        .volume_source(source)
        .build()
        .unwrap();
    let t: f64 = 2.3;
    solver.run_until(t).unwrap();
    let exact = |[x, _]: [f64; 2]| {
        vec![
            x.cos() * (t.cos() - (2.0 * t).cos()) / 3.0,
            0.0,
            x.sin() * (2.0 * (2.0 * t).sin() - t.sin()) / 3.0,
        ]
    };
    let errors = solver.field().l2_errors(exact).unwrap();
    assert!(errors.iter().all(|&error| error < 1e-6), "{errors:?}");
}

#[test]
fn single_precision_serves_at_any_strength() {
    let discretization = thin_layer(2);
    let heard = |strength: f64, precision| {
        let builder = Solver::builder(&discretization)
            .precision(precision)
            .source(blast([0.0, 1.0], strength));
        let values = record(
            &mut builder.receiver(microphone([1.0, 1.2])).build().unwrap(),
            Signal::Value,
            3.0,
        );
        values
            .iter()
            .map(|value| value / strength)
            .collect::<Vec<_>>()
    };
    let expected = heard(1.0, Precision::F64);
    for strength in [1e-60, 1e60] {
        assert!(misfit(&heard(strength, Precision::F32), &expected) < 1e-4);
    }
}

#[test]
fn bad_points_are_refused() {
    let discretization = thin_layer(1);
    let plan = |receiver| survey(&discretization).receiver(receiver).plan().err();
    assert!(matches!(
        plan(microphone([9.0, 0.0])),
        Some(Error::Outside { region: None, .. })
    ));
    assert!(matches!(
        plan(microphone([0.0, 2.0]).in_region(3)),
        Some(Error::Outside {
            region: Some(3),
            ..
        })
    ));
    assert!(matches!(
        plan(Receiver::new([0.0; 2], &[Field::Velocity(2)])),
        Some(Error::Setting { .. })
    ));
    let short = survey(&discretization)
        .source(blast([0.0; 2], 1.0).force(&[1.0]))
        .plan();
    assert!(matches!(
        short.err(),
        Some(Error::Length {
            expected: 2,
            found: 1,
            ..
        })
    ));
}

#[test]
fn too_long_a_step_is_noticed() {
    let mut solver = survey(&thin_layer(2))
        .cfl(2.5)
        .local_time_stepping(false)
        .build()
        .unwrap();
    assert!(
        matches!(solver.run_until(5.0), Err(Error::Unstable { position, .. }) if (position[1] - 0.5).abs() < 0.6)
    );
}

#[test]
fn a_fluid_in_cut_cubes_is_stable_between_any_walls() {
    for (order, walls) in [2, 4]
        .into_iter()
        .flat_map(|order| [(order, Boundary::Free), (order, Boundary::Rigid)])
    {
        let mesh = BoxMesh::new([0.0; 3], [2.0; 3])
            .cells([2; 3])
            .build()
            .unwrap();
        let discretization =
            Discretization::new(mesh, Medium::uniform(Sound { speed: 1.0 }), order)
                .unwrap()
                .with_default_boundary(walls);
        let mut solver = Solver::builder(&discretization).build().unwrap();
        let rough: Vec<f64> = (0..solver.state().len())
            .map(|i| ((i * i) as f64).sin())
            .collect();
        solver.set_state(&rough).unwrap();
        let before = solver.energy();
        (0..200).for_each(|_| solver.step().unwrap());
        assert!(solver.energy() < before, "order {order}, {walls:?}");
    }
}

#[test]
fn a_point_is_as_accurate_last_in_a_long_list_as_first() {
    let discretization = thin_layer(3);
    let heard = |others: usize| {
        let builder = (0..others).fold(Solver::builder(&discretization), |builder, _| {
            builder
                .source(blast([3.0, -3.0], 0.0))
                .receiver(microphone([3.0, -3.0]))
        });
        let builder = builder
            .source(blast([-1.0, 3.0], 1.0))
            .receiver(microphone([0.5, 3.0]));
        let rows = record(&mut builder.build().unwrap(), Signal::Value, 3.5);
        rows.into_iter()
            .skip(others)
            .step_by(others + 1)
            .collect::<Vec<_>>()
    };
    assert!(misfit(&heard(200), &heard(0)) < 1e-6);
}

#[test]
fn a_receiver_beside_a_layer_is_still_spread() {
    // The field's projection is at its worst at a vertex, and the spread recovers the field itself.
    let wave = |[x, z]: [f64; 2]| (2.0 * x + 1.5 * z + 0.3).sin();
    let mesh = BoxMesh::new([-7.0; 2], [7.0; 2])
        .cells([14, 14])
        .build()
        .unwrap();
    let discretization =
        Discretization::new(mesh, Medium::uniform(Sound { speed: 1.0 }), 3).unwrap();
    let discretization = discretization
        .with_absorbing_layer(AbsorbingLayer::outside([-5.0; 2], [5.0; 2], 1.0).unwrap());
    let errors = |x: f64| {
        let points = (-4..=4).map(|z| [x, f64::from(z)]);
        let builder = points
            .clone()
            .fold(Solver::builder(&discretization), |builder, point| {
                builder.receiver(microphone(point))
            });
        let (mut solver, mut heard) = (builder.build().unwrap(), [0.0; 9]);
        // What the layer holds must not count.
        let inside = |point: [f64; 2]| f64::from(point.iter().all(|x| x.abs() < 5.0));
        solver
            .set_field(|point| vec![0.0, 0.0, inside(point) * wave(point)])
            .unwrap();
        solver.sample(0.0, Signal::Value, &mut heard);
        let exact: Vec<f64> = points.clone().map(wave).collect();
        let plain: Vec<f64> = points
            .map(|point| solver.field().at(point).unwrap()[2])
            .collect();
        [misfit(&heard, &exact), misfit(&plain, &exact)]
    };
    for x in [0.0, 4.0, -4.0] {
        let [spread, plain] = errors(x);
        assert!(spread < plain / 5.0, "{x}: {spread} and {plain}");
    }
}
