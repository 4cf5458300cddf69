//! Each stepper's order and stability limits, against exact solutions.

use dg_time::{Butcher, LowStorage, TimeStepper};

/// u' = cos(t) u², whose solution from u(0) = ½ is 1 / (2 − sin t).
fn nonlinear_error(stepper: &dyn TimeStepper, steps: usize) -> f64 {
    let mut system = |t: f64, u: &[f64], rate: &mut [f64]| rate[0] = t.cos() * u[0] * u[0];
    let mut u = [0.5];
    stepper.integrate(&mut system, &mut u, 0.0, 1.0, steps);
    (u[0] - 1.0 / (2.0 - 1f64.sin())).abs()
}

fn oscillator_error(stepper: &dyn TimeStepper, steps: usize) -> f64 {
    let mut system = |_: f64, u: &[f64], rate: &mut [f64]| rate.copy_from_slice(&[-u[1], u[0]]);
    let mut u = [1.0, 0.0];
    stepper.integrate(&mut system, &mut u, 0.0, 3.0, steps);
    (u[0] - 3f64.cos()).hypot(u[1] - 3f64.sin())
}

#[test]
fn both_tableaux_and_their_polynomials_are_of_fourth_order() {
    let steppers: [&dyn TimeStepper; 2] = [&Butcher::classical(), &LowStorage::carpenter_kennedy()];
    for stepper in steppers {
        let rate = (nonlinear_error(stepper, 40) / nonlinear_error(stepper, 80)).log2();
        assert!((rate - 4.0).abs() < 0.15, "{rate}");
        let polynomial = stepper.polynomial();
        assert_eq!(polynomial.order(), 4);
        let rate = (oscillator_error(&polynomial, 40) / oscillator_error(&polynomial, 80)).log2();
        assert!((rate - 4.0).abs() < 0.05, "{rate}");
    }
}

#[test]
fn stability_limits_are_the_published_ones() {
    let classical = Butcher::classical().polynomial();
    assert!((classical.stable_step(0.0, 1.0) - 8f64.sqrt()).abs() < 1e-6);
    assert!((classical.stable_step(-2.0, 0.0) - 2.785294 / 2.0).abs() < 1e-6);
    let low_storage = LowStorage::carpenter_kennedy().polynomial();
    assert!((low_storage.coefficients()[5] - 1.0 / 200.0).abs() < 1e-12);
    assert!((low_storage.stable_step(-1.0, 0.0) - 4.65).abs() < 0.01);
    assert_eq!(low_storage.stable_step(0.0, 0.0), f64::INFINITY);
}

#[test]
fn a_ragged_tableau_is_refused() {
    assert_eq!(Butcher::new(vec![vec![], vec![]], vec![0.0, 1.0]), None);
}
