//! A case's solver, driven by a program.

use dg_core::{Error, Field, Receiver};
use dgwave::AnyProblem;

use crate::support::{Folder, assert_close, resolve};

/// A blast in rock, just under a sea.
const SEA: &str = r#"
duration = 0.8
mesh = { type = "box", min = [0, -700], max = [1200, 0], interfaces = [-120] }
material = [
  { type = "fluid", density = 1000, vp = 1500, region = 1 },
  { type = "isotropic", density = 2700, vp = 6000, vs = 3400, region = 2 },
]
boundary = { top = "free" }
source = [
  { type = "moment", moment = { xx = 1, zz = 1 }, position = [230, -140], wavelet = { type = "ricker", frequency = 6 } },
]
receiver = [{ position = [920, -550] }, { position = [920, -50] }]
"#;

#[test]
fn skipping_changes_nothing_beside_a_slow_material() {
    let folder = Folder::with_case(SEA);
    let whole = folder.traces(&["solver.skip_quiet=false"]);
    assert_close(&folder.traces(&[]), 1.0, &whole, 1e-4);
}

#[test]
fn a_case_s_solver_gives_the_right_field_or_none() {
    let builder = |skip: &str| match resolve(SEA, &["duration=0.3", skip]).unwrap() {
        AnyProblem::Two(problem) => problem.solver(),
        AnyProblem::Three(_) => unreachable!("the box has two axes"),
    };
    let (skipping, far) = (builder("solver.skip_quiet=true"), [1100.0, -600.0]);
    let [got, expected] = [skipping.clone(), builder("solver.skip_quiet=false")].map(|builder| {
        let mut solver = builder.build().unwrap();
        solver.run_until(0.4).unwrap();
        solver.field().at(far).unwrap()[0]
    });
    assert!((got / expected - 1.0).abs() < 1e-4, "{got} for {expected}");

    let receiver = Receiver::new([100.0, -200.0], &[Field::Velocity(0)]);
    let mut solver = skipping.receiver(receiver).build().unwrap();
    solver.run_until(0.3).unwrap();
    assert_eq!(solver.field().at(far), None);
    let refusal = solver.run_until(0.4);
    assert!(matches!(refusal, Err(Error::PastDuration { .. })));
}
