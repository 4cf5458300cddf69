//! Skipping quiet elements saves work and changes nothing that is heard.

use dg_core::{Error, Signal};

use crate::sound::{misfit, record, survey, thin_layer};

#[test]
fn probes_hear_the_same() {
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
