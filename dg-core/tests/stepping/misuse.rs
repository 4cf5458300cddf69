//! What a solver cannot answer, it refuses.

use dg_core::{Boundary, Discretization, Error, Medium, Signal, Solver};
use dg_mesh::BoxMesh;

use crate::sound::{Sound, survey, thin_layer};

#[test]
fn a_time_outside_the_last_step_has_no_sample() {
    let mut solver = survey(&thin_layer(1)).build().unwrap();
    solver.run_until(2.0).unwrap();
    solver.step().unwrap();
    let (now, dt, mut channels) = (solver.time(), solver.dt(), [0.0; 3]);
    for time in [2.0, now] {
        solver
            .try_sample(time, Signal::Value, &mut channels)
            .unwrap();
    }
    for time in [2.0 - 0.01 * dt, now + 0.01 * dt, f64::NAN] {
        let refusal = solver.try_sample(time, Signal::Value, &mut channels);
        assert!(matches!(refusal, Err(Error::Time { .. })));
        solver.sample(time, Signal::Value, &mut channels);
        assert!(channels.iter().all(|value| value.is_nan()));
    }
    for time in [now - 0.01 * dt, now + 1.01 * dt] {
        assert_eq!(solver.peek(time, |field| field.at([0.0; 2])), None);
    }

    solver.set_field(|[x, _]| vec![x, 0.0, 2.0]).unwrap();
    solver.sample(now, Signal::Value, &mut channels);
    assert!(channels.iter().all(|value| (value - 2.0).abs() < 1e-3));
    assert!(solver.try_sample(now, Signal::Rate, &mut channels).is_err());
}

#[test]
fn time_does_not_run_backwards() {
    let mut solver = survey(&thin_layer(1)).build().unwrap();
    solver.run_until(0.3).unwrap();
    solver.run_until(0.1 + 0.2).unwrap();
    solver.run_until(0.3).unwrap();
    assert!(matches!(solver.run_until(0.29), Err(Error::Time { .. })));
}

#[test]
fn a_tag_or_region_that_the_mesh_lacks_is_refused() {
    let mesh = BoxMesh::new([0.0; 2], [1.0; 2])
        .cells([2, 2])
        .build()
        .unwrap();
    let medium = Medium::uniform(Sound { speed: 1.0 });
    let walls = Discretization::new(mesh.clone(), medium.clone(), 1).unwrap();
    let regions = Discretization::new(mesh, medium.with_region(7, Sound { speed: 2.0 }), 1);
    for (discretization, message) in [
        (
            walls.with_boundary(99, Boundary::Free),
            "the mesh has no boundary tag 99",
        ),
        (regions.unwrap(), "the mesh has no region 7; it has [1]"),
    ] {
        let refusal = Solver::builder(&discretization).plan().err().unwrap();
        assert!(refusal.to_string().starts_with(message), "{refusal}");
        assert!(
            Solver::builder(&discretization.allow_unused_tags())
                .plan()
                .is_ok()
        );
    }
}
