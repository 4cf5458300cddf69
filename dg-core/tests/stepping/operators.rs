//! One operator for many shots, and states kept in memory.

use dg_core::{Field, PointSource, Precision, Receiver, Shot, Signal, Solver};
use rayon::prelude::*;

use crate::sound::{blast, microphone, misfit, record, thin_layer};

const DURATION: f64 = 6.0;

fn points(x: f64) -> (PointSource<2>, [Receiver<2>; 2]) {
    let slope = Receiver::new([-x, 0.48], &[Field::Velocity(1)]).derivative(0);
    (
        blast([x, -0.7], 1.0 + x * x),
        [microphone([x + 2.0, 1.0]), slope],
    )
}

fn shot(x: f64, skip_quiet: bool) -> Shot<2> {
    let (source, receivers) = points(x);
    let shot = Shot::new()
        .source(source)
        .duration(DURATION)
        .skip_quiet(skip_quiet);
    receivers.into_iter().fold(shot, Shot::receiver)
}

#[test]
fn shots_side_by_side_equal_each_alone() {
    let builder = Solver::builder(&thin_layer(3)).precision(Precision::F64);
    let operator = builder.clone().operator().unwrap();
    [-1.9, 0.3, 1.1].into_par_iter().for_each(|x| {
        let (source, receivers) = points(x);
        let alone = receivers
            .into_iter()
            .fold(builder.clone().source(source), |all, receiver| {
                all.receiver(receiver)
            });
        let mut alone = alone.duration(DURATION).build().unwrap();
        let expected = record(&mut alone, Signal::Value, DURATION);
        for (skip_quiet, tolerance) in [(false, 1e-13), (true, 1e-4)] {
            let mut shared = operator.solver(&shot(x, skip_quiet)).unwrap();
            assert!(misfit(&record(&mut shared, Signal::Value, DURATION), &expected) < tolerance);
            assert_eq!(
                shared.element_updates() < alone.element_updates(),
                skip_quiet
            );
        }
    });
}

#[test]
fn a_kept_state_goes_on_to_the_bit_in_any_solver_of_its_shot() {
    let operator = Solver::builder(&thin_layer(2)).operator().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| operator.solver(&shot(0.3, true)).unwrap());
    record(&mut first, Signal::Integral, 3.0);
    let kept = first.keep();
    let expected = record(&mut first, Signal::Integral, DURATION);
    assert!(first.keep() != kept);
    for solver in [&mut first, &mut second] {
        solver.return_to(&kept.clone()).unwrap();
        assert_eq!(record(solver, Signal::Integral, DURATION), expected);
    }
}
