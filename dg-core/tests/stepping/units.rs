//! No result depends on a field's unit.

use std::f64::consts::TAU;

use dg_core::checks::{self, Checks, Failure};
use dg_core::{
    Discretization, Flux, FluxMatrices, Material, Matrix, Medium, Penalty, Precision, Solver,
    SymmetricHyperbolic,
};
use dg_mesh::BoxMesh;

use crate::systems::{Plate, TwoSh};

pub fn periodic<P: SymmetricHyperbolic<2>>(medium: Medium<2, P>, side: f64) -> Discretization<2> {
    let mesh = BoxMesh::new([0.0; 2], [side; 2])
        .cells([5, 5])
        .periodic([true; 2]);
    Discretization::new(mesh.build().unwrap(), medium, 4).unwrap()
}

/// Each field's relative error at the time `end`; NaN for one that is zero.
fn errors(
    solver: &mut Solver<2>,
    exact: impl Fn(f64, f64) -> Vec<f64> + Sync,
    end: f64,
) -> Vec<f64> {
    solver.set_field(|[x, _]| exact(x, 0.0)).unwrap();
    let zeros = vec![0.0; exact(0.0, 0.0).len()];
    let sizes = solver.field().l2_errors(|_| zeros.clone()).unwrap();
    solver.run_until(end).unwrap();
    let errors = solver.field().l2_errors(|[x, _]| exact(x, end)).unwrap();
    errors
        .iter()
        .zip(sizes)
        .map(|(error, size)| error / size)
        .collect()
}

#[test]
fn two_uncoupled_systems_are_equally_accurate() {
    let bytes = |scale: f64| {
        let discretization = periodic(Medium::uniform(TwoSh { scale }), 1.0);
        Solver::builder(&discretization)
            .plan()
            .unwrap()
            .memory_bytes()
    };
    assert_eq!(bytes(1e-26), bytes(1.0), "f32 still serves");
    for scale in [1e-14, 1e-26, 1e26, 1e-80] {
        // Both waves carry the same energy.
        let exact = |x: f64, t: f64| {
            let (wave, root) = ((TAU * (x - t)).sin(), f64::sqrt(scale));
            vec![wave, wave / root, -wave, 0.0, -wave * root, 0.0]
        };
        let uniform = periodic(Medium::uniform(TwoSh { scale }), 1.0);
        let varying = Medium::varying(move |[x, _]: [f64; 2]| TwoSh {
            scale: scale * (1.0 + 1e-9 * (TAU * x).sin()),
        });
        for (discretization, precision) in [
            (uniform.clone(), Precision::F32),
            (uniform.clone(), Precision::F64),
            (uniform.with_flux(Penalty::new(0.5)), Precision::F32),
            (periodic(varying, 1.0), Precision::F32),
        ] {
            let builder = Solver::builder(&discretization).precision(precision);
            let mut solver = builder.clone().build().unwrap();
            let errors = errors(&mut solver, exact, 0.7);
            for (first, second) in [(errors[0], errors[1]), (errors[2], errors[4])] {
                assert!(
                    first < 3e-4 && (second - first).abs() < 2e-6,
                    "{scale}: {errors:?}"
                );
            }
            let (mut bytes, mut resumed) = (Vec::new(), builder.build().unwrap());
            solver.save(&mut bytes).unwrap();
            resumed.restore(&mut &bytes[..]).unwrap();
            assert!(resumed.state() == solver.state(), "{scale}");
        }
    }
}

#[test]
fn a_plate_in_si_units_bends_as_mindlin_says() {
    for (thickness, side) in [(2.0, 20.0), (2.0, 60.0), (0.01, 0.1)] {
        let (plate, k) = (Plate { thickness }, TAU / side);
        let [mass, inertia, shear, bending] = plate.constants();
        // The lower root of (shear k² − mass ω²)(bending k² + shear − inertia ω²) = (shear k)².
        let b = mass * (bending * k * k + shear) + inertia * shear * k * k;
        let (a, c) = (mass * inertia, shear * bending * k.powi(4));
        let omega = (2.0 * c / (b + (b * b - 4.0 * a * c).sqrt())).sqrt();
        // With w = sin(kx − ωt), the rotation is `tilt` cos(kx − ωt).
        let tilt = mass * omega * omega / (shear * k) - k;
        let exact = |x: f64, t: f64| {
            let (sin, cos) = (k * x - omega * t).sin_cos();
            let (moment, force) = (-bending * tilt * k * sin, shear * (k + tilt) * cos);
            vec![
                -omega * cos,
                moment,
                0.33 * moment,
                0.0,
                force,
                0.0,
                tilt * omega * sin,
                0.0,
            ]
        };
        let discretization = periodic(Medium::uniform(plate), side);
        let mut solver = Solver::builder(&discretization).build().unwrap();
        let errors = errors(&mut solver, exact, 0.7 * TAU / omega);
        assert!(
            [0, 1, 2, 4, 6].iter().all(|&field| errors[field] < 2e-3),
            "{thickness}: {errors:?}"
        );
    }
}

#[test]
fn both_pass_the_checks() {
    let plates = [2.0, 1.5].map(|thickness| Plate { thickness });
    Checks::new().run(&plates, 1).unwrap();
    Checks::new()
        .run(&[1e-14, 3e-14].map(|scale| TwoSh { scale }), 2)
        .unwrap();
}

/// Penalises every velocity by one impedance.
#[derive(Clone)]
struct OneImpedance;

impl Flux for OneImpedance {
    fn matrices(&self, inner: &Material, outer: &Material, _: &[f64]) -> FluxMatrices {
        let scalar = |value: f64| Matrix::scalar(inner.velocities(), value);
        let z = Penalty::impedance(inner, outer);
        FluxMatrices {
            v_from_v: scalar(0.5),
            v_from_t: scalar(0.5 / z),
            t_from_v: scalar(0.5 * z),
            t_from_t: scalar(0.5),
        }
    }
}

#[test]
fn a_flux_that_depends_on_units_fails_the_check() {
    let failure = checks::unit_independence(&[TwoSh { scale: 1.0 }], OneImpedance, 0);
    assert!(matches!(failure, Err(Failure::Units { .. })), "{failure:?}");
}
