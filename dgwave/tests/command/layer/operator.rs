//! The tuned kernel's layer against the plain operator's.

use dg_core::{Discretization, InstructionSet, PlainOperator, Precision, Solver};
use dg_time::{Butcher, TimeStepper};
use dgwave::{AnyProblem, Case};

use super::*;
use crate::support::Folder;

fn assert_equal<const D: usize>(discretization: &Discretization<D>) {
    let (mut plain, stepper) = (PlainOperator::new(discretization), Butcher::classical());
    let space = plain.space().clone();
    let stresses = discretization.material(0).stresses();
    // A pure pressure, which fluids can bear too.
    let start = space.project(|x| {
        let wave = |k: usize| {
            (0..D)
                .map(|axis| x[axis] * ((k + 2 * axis) as f64).cos() / 40.0)
                .sum::<f64>()
                .sin()
        };
        (0..D)
            .map(wave)
            .chain((0..stresses).map(|row| if row < D { 4e6 * wave(5) } else { 0.0 }))
            .collect()
    });
    let (start, mut expected) = (start.unwrap(), None);
    for set in InstructionSet::available() {
        let builder = Solver::builder(discretization)
            .instruction_set(set)
            .precision(Precision::F64)
            .stepper(&stepper);
        let mut solver = builder
            .local_time_stepping(false)
            .skip_quiet(false)
            .build()
            .unwrap();
        solver.set_state(&start).unwrap();
        (0..2).for_each(|_| solver.step().unwrap());
        let expected = expected.get_or_insert_with(|| {
            let mut state = start.clone();
            stepper.integrate(&mut plain, &mut state, 0.0, solver.time(), 2);
            state
        });
        // The energy leaves out the auxiliary fields, in which a fluid's slip may differ to no effect.
        let difference: Vec<f64> = solver
            .state()
            .iter()
            .zip(&*expected)
            .map(|(a, b)| a - b)
            .collect();
        let error = (plain.energy(&difference).abs() / plain.energy(expected)).sqrt();
        assert!(error < 1e-9, "{error} on {set:?}");
    }
}

fn compare(case: &str, overrides: &[&str]) {
    let folder = Folder::with_case(case);
    folder.write(GRADIENT_FILE.0, GRADIENT_FILE.1);
    folder.write("mesh.msh", disc(6, 400.0));
    match Case::load(folder.path("case.toml"), overrides)
        .unwrap()
        .resolve()
        .unwrap()
    {
        AnyProblem::Two(problem) => assert_equal(problem.discretization()),
        AnyProblem::Three(problem) => assert_equal(problem.discretization()),
    }
}

#[test]
fn tuned_equals_plain_in_2d() {
    let (small, strata) = (
        ["mesh.size=100", "solver.order=3", "boundary.thickness=150"],
        "mesh.interfaces=[-90]",
    );
    let shale = shale(20, true);
    for overrides in [
        &[&shale, FREE][..],
        &[strata, WATER, FREE, GRADIENT, LOSSY],
        &[strata, WATER, PENALTY, "boundary.top=rigid"],
        &[FREE, LOSSY],
        &[PENALTY, "boundary.top=rigid"],
    ] {
        compare(TIGHT, &[&small, overrides].concat());
    }
    compare(
        &on_gmsh(),
        &[
            "solver.order=2",
            "boundary.thickness=150",
            "material.0={ type = 'fluid', density = 1000, vp = 1500 }",
        ],
    );
}

#[test]
fn tuned_equals_plain_in_3d() {
    for overrides in [&[LOSSY][..], &["mesh.interfaces=[-90]", WATER, PENALTY]] {
        compare(
            TIGHT,
            &[&IN_3D[..], &[FREE, "boundary.thickness=200"], overrides].concat(),
        );
    }
}
