//! The automatic step where a skew S or R turns the fields.

use std::f64::consts::TAU;

use dg_core::checks::{self, Checks, Failure};
use dg_core::{Discretization, Medium, Penalty, Solver};
use dg_mesh::BoxMesh;
use dg_time::{Butcher, LowStorage, Polynomial, TimeStepper};

use crate::systems::Turning;
use crate::units::periodic;

fn steppers() -> [Polynomial; 4] {
    [
        Polynomial::upwind_fitted(),
        LowStorage::carpenter_kennedy().polynomial(),
        Butcher::classical().polynomial(),
        Polynomial::new(vec![1.0, 1.0, 0.5, 1.0 / 6.0]),
    ]
}

#[test]
fn a_plasma_oscillates_at_its_frequency() {
    let plasma: f64 = 459.0;
    let (omega, drude) = (
        plasma.hypot(TAU),
        Turning {
            plasma,
            coriolis: 0.0,
        },
    );
    let exact = |x: f64, t: f64| {
        let (sin, cos) = (TAU * x - omega * t).sin_cos();
        vec![-TAU / omega * cos, 0.0, cos, -plasma / omega * sin]
    };
    let varying = Medium::varying(move |[x, _]: [f64; 2]| Turning {
        plasma: plasma * (1.0 + 1e-9 * (TAU * x).sin()),
        coriolis: 0.0,
    });
    for discretization in [Medium::uniform(drude), varying].map(|medium| periodic(medium, 1.0)) {
        for stepper in steppers() {
            let mut solver = Solver::builder(&discretization)
                .stepper(&stepper)
                .build()
                .unwrap();
            solver.set_field(|[x, _]| exact(x, 0.0)).unwrap();
            let (energy, end) = (solver.energy(), 15.0 / omega);
            solver.run_until(end).unwrap();
            let error = solver.field().l2_errors(|[x, _]| exact(x, end)).unwrap()[2];
            // A thousandth for each radian.
            assert!(error < 0.015 * 0.5f64.sqrt(), "{stepper:?}: {error}");
            assert!(solver.energy() <= energy);
        }
    }
}

#[test]
fn no_eigenvalue_outruns_the_step() {
    let mesh = BoxMesh::new([0.0; 2], [2.0, 1.0])
        .cells([2, 1])
        .build()
        .unwrap();
    for rate in [1.0, 10.0, 30.0, 1e4] {
        for (plasma, coriolis) in [(rate, 0.0), (0.0, rate), (rate, rate)] {
            let medium = Medium::uniform(Turning { plasma, coriolis });
            let upwind = Discretization::new(mesh.clone(), medium, 2).unwrap();
            for discretization in [upwind.clone().with_flux(Penalty::new(0.0)), upwind] {
                let spectrum = checks::spectrum(&discretization).unwrap();
                let builder = Solver::builder(&discretization).local_time_stepping(false);
                for stepper in steppers() {
                    let plan = builder.clone().stepper(&stepper).plan().unwrap();
                    let share = checks::stable_step(&plan, &spectrum).unwrap();
                    assert!(share > 0.1, "{plasma}, {coriolis}, {stepper:?}: {share}");
                }
            }
        }
    }
}

#[test]
fn the_checks_see_a_step_that_is_too_long_for_it() {
    let (plasma, coriolis) = (459.0, 30.0);
    Checks::new()
        .run(&[Turning { plasma, coriolis }], 3)
        .unwrap();

    // The step that a loss of the same rate would allow.
    let mesh = BoxMesh::new([0.0; 2], [50.0; 2])
        .cells([1, 1])
        .build()
        .unwrap();
    let medium = Medium::uniform(Turning { plasma, coriolis });
    let discretization = Discretization::new(mesh, medium, 2).unwrap();
    let builder = Solver::builder(&discretization);
    let plan = builder.clone().plan().unwrap();
    let cfl = 0.9 * plan.polynomial().stable_step(-plasma, 0.0) / plan.dt();
    let spectrum = checks::spectrum(&discretization).unwrap();
    let failure = checks::stable_step(&builder.cfl(cfl).plan().unwrap(), &spectrum);
    assert!(matches!(failure, Err(Failure::UnstableStep { .. })));
}
