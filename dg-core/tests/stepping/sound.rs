//! Sound waves, and what the tests do with them.

use std::f64::consts::PI;

use dg_core::{
    Constitutive, Coupling, Discretization, Field, Matrix, Medium, PointSource, Receiver, Signal,
    Solver, SolverBuilder, SymmetricHyperbolic,
};
use dg_mesh::BoxMesh;

#[derive(Clone)]
pub struct Sound {
    pub speed: f64,
}

impl<const D: usize> SymmetricHyperbolic<D> for Sound {
    const VELOCITIES: usize = D;
    const STRESSES: usize = 1;
    const COUPLINGS: &'static [Coupling] = [
        Coupling::new(0, 0, 0, 1.0),
        Coupling::new(1, 0, 1, 1.0),
        Coupling::new(2, 0, 2, 1.0),
    ]
    .split_at(D)
    .0;

    fn constitutive(&self) -> Constitutive {
        Constitutive::Stiffness(Matrix::scalar(1, self.speed * self.speed))
    }

    fn density(&self) -> Matrix {
        Matrix::identity(D)
    }
}

/// A pulse of frequency one, and its derivatives, by Hermite's polynomials.
pub fn pulse(t: f64, derivative: i32) -> f64 {
    let x = PI * (t - 1.4);
    let (hermite, _) = (0..derivative).fold((1.0, 0.0), |(now, before), n| {
        (2.0 * x * now - 2.0 * f64::from(n) * before, now)
    });
    (-PI).powi(derivative) * hermite * (-x * x).exp()
}

pub fn blast<const D: usize>(position: [f64; D], strength: f64) -> PointSource<D> {
    PointSource::new(position, |t| pulse(t, 1)).stress_rate(&[strength])
}

pub fn microphone<const D: usize>(position: [f64; D]) -> Receiver<D> {
    Receiver::new(position, &[Field::Stress(0)])
}

/// Slow ground over fast, with a thin layer between them.
pub fn thin_layer(order: usize) -> Discretization<2> {
    let mesh = BoxMesh::new([-6.0, -5.0], [6.0, 5.0])
        .size(0.5)
        .interfaces([0.5, 0.47])
        .build()
        .unwrap();
    let medium = Medium::uniform(Sound { speed: 1.0 }).with_region(3, Sound { speed: 1.5 });
    Discretization::new(mesh, medium, order).unwrap()
}

/// A source beside the thin layer, and receivers in it and on both sides.
pub fn survey(discretization: &Discretization<2>) -> SolverBuilder<2> {
    let builder = Solver::builder(discretization)
        .prefer_local_steps()
        .duration(5.0)
        .source(blast([-0.3, 0.8], 1.0));
    [[1.5, 1.5], [1.0, 0.48], [0.7, -1.0]]
        .into_iter()
        .fold(builder, |builder, position| {
            builder.receiver(microphone(position))
        })
}

/// The channels at every twentieth of a time unit from the solver's time to `end`.
pub fn record<const D: usize>(solver: &mut Solver<D>, signal: Signal, end: f64) -> Vec<f64> {
    let (mut rows, start) = (Vec::new(), solver.time());
    for time in (1..)
        .map(|i| f64::from(i) / 20.0)
        .skip_while(|&time| time <= start)
        .take_while(|&time| time <= end)
    {
        while solver.time() < time {
            solver.step().unwrap();
        }
        let mut row = vec![0.0; solver.channels()];
        solver.sample(time, signal, &mut row);
        rows.extend(row);
    }
    rows
}

/// The whole state, with the elements that skipping has frozen.
pub fn saved<const D: usize>(solver: &Solver<D>) -> Vec<u8> {
    let mut bytes = Vec::new();
    solver.save(&mut bytes).unwrap();
    bytes
}

pub fn misfit(got: &[f64], expected: &[f64]) -> f64 {
    assert_eq!(got.len(), expected.len());
    let squares: f64 = got.iter().zip(expected).map(|(a, b)| (a - b).powi(2)).sum();
    (squares / expected.iter().map(|b| b * b).sum::<f64>()).sqrt()
}
