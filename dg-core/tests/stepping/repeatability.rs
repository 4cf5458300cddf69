//! What must not change a single bit of a run.

use dg_core::{Discretization, Error, Medium, Precision, Signal, Solver};
use dg_mesh::BoxMesh;

use crate::sound::{Sound, misfit, record, saved, survey, thin_layer};

fn solver(precision: Precision) -> Solver<2> {
    survey(&thin_layer(2))
        .precision(precision)
        .skip_quiet(true)
        .build()
        .unwrap()
}

#[test]
fn the_number_of_threads() {
    let run = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            let mut solver = solver(Precision::F32);
            (record(&mut solver, Signal::Value, 4.0), saved(&solver))
        })
    };
    assert!(run(1) == run(3));
}

#[test]
fn saving_and_restoring() {
    for (precision, time) in [
        (Precision::F32, 0.3),
        (Precision::F32, 4.0),
        (Precision::F64, 2.0),
    ] {
        let (mut first, mut second, mut bytes) = (solver(precision), solver(precision), Vec::new());
        record(&mut first, Signal::Integral, time);
        first.save(&mut bytes).unwrap();
        assert!(matches!(
            second.restore(&mut &bytes[..bytes.len() - 1]),
            Err(Error::Io(_))
        ));
        assert_eq!(second.time(), 0.0);
        second.restore(&mut &bytes[..]).unwrap();
        assert_eq!(
            record(&mut first, Signal::Integral, 5.0),
            record(&mut second, Signal::Integral, 5.0)
        );
        assert_eq!(first.element_updates(), second.element_updates());
    }
}

#[test]
fn peeking() {
    let (mut watched, mut alone, mut seen) =
        (solver(Precision::F32), solver(Precision::F32), Vec::new());
    let mut heard = Vec::new();
    while alone.time() < 5.0 {
        let (time, mut channels) = (alone.time() + 0.4 * alone.dt(), [0.0; 3]);
        seen.push(watched.peek(time, |field| field.at([1.0, 0.48]).unwrap()[2]));
        watched.step().unwrap();
        alone.step().unwrap();
        alone.sample(time, Signal::Value, &mut channels);
        heard.push(channels[1]);
    }
    assert!(saved(&watched) == saved(&alone));
    assert!(misfit(&seen, &heard) < 1e-3);
}

#[test]
fn a_state_that_skipped_cannot_serve_a_longer_run() {
    let lasting = |duration: f64| survey(&thin_layer(2)).duration(duration).skip_quiet(true);
    let mut short = lasting(4.0).build().unwrap();
    short.run_until(3.9).unwrap();
    let mut long = lasting(8.0).build().unwrap();
    assert!(matches!(
        long.restore(&mut &saved(&short)[..]),
        Err(Error::SavedState(_))
    ));
}

/// Both meshes hold a quadratic field exactly.
#[test]
fn a_state_is_carried_to_another_mesh() {
    let field = |[x, z]: [f64; 2]| vec![x * z, 1.0 - x * x, 3.0 * z + x];
    let on = |cells: [usize; 2]| {
        let mesh = BoxMesh::new([0.0; 2], [1.0; 2])
            .cells(cells)
            .build()
            .unwrap();
        let discretization = Discretization::new(mesh, Medium::uniform(Sound { speed: 1.0 }), 2);
        Solver::builder(&discretization.unwrap())
            .precision(Precision::F64)
            .build()
            .unwrap()
    };
    let mut first = on([3, 2]);
    first.set_field(field).unwrap();
    for mut second in [on([3, 2]), on([4, 5])] {
        (second.restore_from(&mut &saved(&first)[..], first.discretization().mesh())).unwrap();
        assert!(
            second
                .field()
                .l2_errors(field)
                .unwrap()
                .iter()
                .all(|&error| error < 1e-12)
        );
    }
}
