//! The eigenvalues of small operators with a layer.

use dg_core::checks::{spectrum, stable_spectrum, stable_step};
use dg_core::{AbsorbingKind, Solver};
use dgwave::AnyProblem;

use super::*;
use crate::support::resolve;

/// One cell of model under a free surface, and a layer to its right and below it.
const CORNER: [&str; 10] = [
    "mesh={ type = 'box', min = [0, -60], max = [30, 0], cells = [1, 2], interfaces = [-30] }",
    "boundary={ default = 'pml', top = 'free', left = 'rigid', thickness = 29 }",
    "source.position=[10, -20]",
    "receiver={ position = [20, -10] }",
    "solver.order=2",
    "solver.precision=f64",
    "solver.local_time_stepping=false",
    "solver.skip_quiet=false",
    "duration=1",
    "output.interval=0.01",
];

#[track_caller]
fn assert_stable(kind: AbsorbingKind, overrides: &[&str]) {
    let AnyProblem::Two(problem) = resolve(TIGHT, &[&CORNER, overrides].concat()).unwrap() else {
        unreachable!()
    };
    let discretization = problem.discretization();
    assert_eq!(discretization.absorbing_sides()[0].kind, kind);
    let eigenvalues = spectrum(discretization).unwrap();
    stable_spectrum(&eigenvalues).unwrap();
    let plan = Solver::builder(discretization)
        .local_time_stepping(false)
        .plan();
    stable_step(&plan.unwrap(), &eigenvalues).unwrap();
}

#[test]
fn no_mode_grows_in_a_supergrid() {
    let shale = shale(20, false);
    for overrides in [
        &[SOIL][..],
        &[WATER],
        &[ZINC],
        &[&shale, "solver.flux={ type = 'penalty', alpha = 0 }"],
        &["boundary.bottom=free", "boundary.thickness=89"],
    ] {
        assert_stable(AbsorbingKind::Supergrid, overrides);
    }
}

/// From waves as short as the elements to waves a hundred times longer, and up to the greatest contrast that it takes.
#[test]
fn no_mode_grows_in_a_pml() {
    for overrides in [
        &["source.wavelet.frequency=30"][..],
        &["source.wavelet.frequency=0.5", "duration=20"],
        &["material.0.vs=400"],
        &["material.1={ region = 1, type = 'isotropic', density = 2500, vp = 1610, vs = 905 }"],
        &[
            "material.0={ type = 'fluid', density = 1000, vp = 1500 }",
            "boundary.bottom=free",
        ],
    ] {
        assert_stable(AbsorbingKind::Pml, overrides);
    }
}
