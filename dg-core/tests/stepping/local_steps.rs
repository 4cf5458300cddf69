//! Local time steps against global ones.

use std::f64::consts::PI;

use dg_core::{Boundary, Discretization, Medium, Penalty, Precision, Signal, Solver};
use dg_mesh::BoxMesh;

use crate::sound::{Sound, misfit, record, survey, thin_layer};

#[test]
fn a_thin_layer_does_not_slow_the_rest() {
    for discretization in [thin_layer(4), thin_layer(3).with_flux(Penalty::new(0.5))] {
        let [mut local, mut global] = [true, false].map(|local| {
            survey(&discretization)
                .local_time_stepping(local)
                .build()
                .unwrap()
        });
        let difference = misfit(
            &record(&mut local, Signal::Value, 5.0),
            &record(&mut global, Signal::Value, 5.0),
        );
        assert!(difference < 1e-3, "{difference}");
        assert!(3 * local.element_updates() < global.element_updates());
    }
}

fn closed_box<const D: usize>(cells: f64, order: usize) -> Discretization<D> {
    let mesh = BoxMesh::new([0.0; D], [cells; D])
        .size(1.0)
        .interfaces([1.0, 1.05])
        .build()
        .unwrap();
    Discretization::new(mesh, Medium::uniform(Sound { speed: 1.0 }), order)
        .unwrap()
        .with_default_boundary(Boundary::Free)
}

#[test]
fn local_steps_are_of_fourth_order() {
    let discretization = closed_box::<2>(12.0, 2);
    let state = |cfl: f64, local: bool| {
        let plan = Solver::builder(&discretization)
            .precision(Precision::F64)
            .cfl(cfl)
            .local_time_stepping(local)
            .plan()
            .unwrap();
        assert_eq!(plan.levels().len() > 2, local);
        let mut solver = plan.build().unwrap();
        solver
            .set_field(|[x, z]| vec![0.0, 0.0, (x * PI / 6.0).sin() * (z * PI / 3.0).sin()])
            .unwrap();
        solver.run_until(2.0).unwrap();
        solver.state()
    };
    let exact = state(0.25, false);
    let rate = (misfit(&state(0.25, true), &exact) / misfit(&state(0.125, true), &exact)).log2();
    assert!(rate > 3.7, "{rate}");
}

fn energy_never_grows<const D: usize>(discretization: &Discretization<D>, steps: usize) {
    let plan = Solver::builder(discretization)
        .precision(Precision::F64)
        .plan()
        .unwrap();
    assert!(plan.levels().len() > 1);
    let mut solver = plan.build().unwrap();
    let rough = |x: [f64; D]| {
        (0..=D)
            .map(|field| (x.iter().sum::<f64>() * 1e3 * (field + 1) as f64).sin())
            .collect()
    };
    solver.set_field(rough).unwrap();
    let mut least = solver.energy();
    for _ in 0..20 {
        (0..steps / 20).for_each(|_| solver.step().unwrap());
        assert!(
            solver.energy() <= least * (1.0 + 1e-9),
            "it grew by {} before t = {}",
            solver.energy() / least,
            solver.time()
        );
        least = solver.energy();
    }
}

#[test]
fn a_closed_box_does_not_grow() {
    energy_never_grows(&closed_box::<2>(8.0, 3), 2000);
    energy_never_grows(&closed_box::<2>(8.0, 2).with_flux(Penalty::new(0.5)), 1000);
    energy_never_grows(&closed_box::<3>(5.0, 2), 100);
}
