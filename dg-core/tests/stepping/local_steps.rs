//! Local time steps against global ones.

use std::f64::consts::PI;

use dg_core::{
    Boundary, Discretization, Matrix, Medium, Penalty, Precision, Signal, Solver, SolverBuilder,
    SymmetricHyperbolic,
};
use dg_mesh::BoxMesh;

use crate::sound::{Sound, misfit, record, survey, thin_layer};
use crate::systems::{Soil, Turning};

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
        let plan = survey(&discretization).plan().unwrap();
        let stages = plan.stages() as f64 * 5.0 / plan.limit().dt;
        let all_at_the_finest = stages * discretization.element_count() as f64;
        assert!(3.75 * (local.element_updates() as f64) < all_at_the_finest);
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
            .prefer_local_steps()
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
        .prefer_local_steps()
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

/// The spectral radius of one step of the coarsest level, with all the finer ones inside it.
fn spectral_radius<const D: usize>(builder: SolverBuilder<D>) -> f64 {
    let plan = builder
        .prefer_local_steps()
        .precision(Precision::F64)
        .plan()
        .unwrap();
    assert!(plan.levels().len() >= 3, "{:?}", plan.levels());
    let mut solver = plan.build().unwrap();
    let size = solver.state().len();
    let column = |j: usize| {
        solver
            .set_state(&(0..size).map(|i| f64::from(i == j)).collect::<Vec<_>>())
            .unwrap();
        // The state is wanted even if its growth is noticed.
        solver.step().ok();
        solver.state()
    };
    let columns: Vec<_> = (0..size).map(column).collect();
    let eigenvalues = Matrix::from_fn(size, size, |i, j| columns[j][i]).eigenvalues();
    let sizes = eigenvalues.unwrap().into_iter().map(|value| value.norm());
    sizes.max_by(f64::total_cmp).unwrap()
}

/// A closed column of cells with a thin one among them, of a second material.
fn graded<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: [P; 2],
    [height, thickness]: [f64; 2],
    order: usize,
) -> Discretization<D> {
    let top = std::array::from_fn(|axis| if axis == D - 1 { height } else { 1.0 });
    let mesh = BoxMesh::new([0.0; D], top)
        .size(1.0)
        .interfaces([1.0 + thickness, 1.0]);
    let [bulk, thin] = materials;
    let medium = Medium::uniform(bulk).with_region(2, thin);
    let discretization = Discretization::new(mesh.build().unwrap(), medium, order).unwrap();
    discretization.with_default_boundary(Boundary::Free)
}

#[test]
fn no_eigenvalue_of_a_whole_step_lies_outside_the_unit_circle() {
    let sound = || [1.0, 1.0].map(|speed| Sound { speed });
    let ground =
        [(1.0, 1.0, 0.5), (2.0, 2.0, 1.2)].map(|(density, vp, vs)| Soil { density, vp, vs });
    let turning = |plasma: f64, coriolis: f64| Turning { plasma, coriolis };
    let cases = [
        ("sound", graded::<2, _>(sound(), [18.0, 0.03], 2)),
        (
            "a penalty",
            graded(sound(), [18.0, 0.05], 1).with_flux(Penalty::new(0.5)),
        ),
        ("a stiff layer", graded(ground, [18.0, 0.1], 1)),
        (
            "a metal",
            graded([turning(0.0, 0.0), turning(100.0, 0.0)], [18.0, 1.0], 1),
        ),
        (
            "rotation",
            graded([turning(2.0, 3.0), turning(0.0, 60.0)], [18.0, 0.2], 1),
        ),
    ];
    for (name, discretization) in cases {
        let radius = spectral_radius(Solver::builder(&discretization));
        assert!(radius < 1.0 + 1e-9, "{name}: {radius}");
    }
    let column = graded::<3, _>(sound(), [4.0, 0.05], 1);
    let radius = spectral_radius(Solver::builder(&column));
    assert!(radius < 1.0 + 1e-9, "3D: {radius}");

    let too_long = Solver::builder(&graded::<2, _>(sound(), [18.0, 0.03], 1)).cfl(2.5);
    assert!(spectral_radius(too_long) > 1.1);
}
