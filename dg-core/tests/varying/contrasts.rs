//! Interfaces that cut through elements.

use dg_core::{
    Boundary, Discretization, Field, Medium, NodalSpace, Penalty, PointSource, Precision, Receiver,
    Signal, Solver,
};
use proptest::prelude::*;

use super::rock::{Rock, noise, seeded, unit_box};

/// Density, vp and vs: water, soft mud, sandstone, granite, and a light, fast foam.
const ROCKS: [[f64; 3]; 5] = [
    [1000.0, 1500.0, 0.0],
    [1600.0, 1600.0, 100.0],
    [2300.0, 3200.0, 1800.0],
    [2800.0, 6000.0, 3500.0],
    [60.0, 2500.0, 1100.0],
];

fn rock<const D: usize>(number: usize) -> Rock<D> {
    let [density, vp, vs] = ROCKS[number];
    Rock::isotropic(density, vp, vs)
}

/// Two rocks on the sides of a random plane, between free walls.
fn cut<const D: usize>(
    rocks: [usize; 2],
    seed: u64,
    cells: usize,
    order: usize,
) -> Discretization<D> {
    let mut next = noise(seed);
    let (normal, offset): ([f64; D], _) = (std::array::from_fn(|_| next()), 0.1 * next());
    let medium = Medium::varying(move |x: [f64; D]| {
        let height: f64 = (0..D).map(|i| normal[i] * (x[i] - 0.5)).sum();
        rock::<D>(rocks[usize::from(height > offset * normal[0])])
    });
    Discretization::new(unit_box([cells; D], false), medium, order)
        .unwrap()
        .with_default_boundary(Boundary::Free)
}

fn check_stable<const D: usize>(
    discretization: Discretization<D>,
    seed: u64,
    [upwind, local]: [bool; 2],
) {
    let discretization = if upwind {
        discretization
    } else {
        discretization.with_flux(Penalty::new(0.5))
    };
    let mut solver = Solver::builder(&discretization)
        .local_time_stepping(local)
        .prefer_local_steps()
        .build()
        .unwrap();
    let (space, mut next) = (NodalSpace::new(&discretization), noise(seed));
    let field = |i: usize| i / space.reference().nodes().len() % discretization.fields(0);
    let state: Vec<f64> = (0..space.size())
        .map(|i| if field(i) < D { next() } else { 0.0 })
        .collect();
    solver.set_state(&state).unwrap();
    let mut last = solver.energy();
    for _ in 0..4 {
        (0..40).for_each(|_| solver.step().unwrap());
        assert!(
            solver.energy() < last,
            "the energy rose from {last} to {}",
            solver.energy()
        );
        last = solver.energy();
    }
}

fn pairs() -> impl Strategy<Value = [usize; 2]> {
    (0..5usize, 1..5usize).prop_map(|(first, shift)| [first, (first + shift) % 5])
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn the_step_is_stable_at_any_contrast(rocks in pairs(), seed: u64, order in 1..6usize, settings: [bool; 2]) {
        check_stable(cut::<2>(rocks, seed, 4, order), seed, settings);
        check_stable(cut::<3>(rocks, seed, 2, order.min(3)), seed, settings);
    }

    /// The fastest that the two can be together is granite's stiffness on water's density.
    #[test]
    fn a_corner_of_rock_in_water_costs_little_of_the_step(seed: u64, order in 1..7usize) {
        let step = |rocks| Solver::builder(&cut::<2>(rocks, seed, 4, order)).plan().unwrap().limit().dt;
        let mixed = step([3, 3]) * (ROCKS[0][0] / ROCKS[3][0]).sqrt();
        prop_assert!(step([0, 3]) > mixed / 1.5, "{} against {mixed}", step([0, 3]));
    }
}

/// Water over sandstone, with the sea floor through the middle of a row of elements.
fn sea() -> Discretization<2> {
    let medium = Medium::varying(|x: [f64; 2]| rock::<2>(if x[1] > 0.55 { 0 } else { 2 }));
    Discretization::new(unit_box([6, 6], false), medium, 4).unwrap()
}

const WIDTH: f64 = 1e-4;

fn pulse(t: f64) -> f64 {
    (-(t / WIDTH - 5.0).powi(2)).exp()
}

/// The velocity along `axis` at a point, after each step.
fn record(source: PointSource<2>, position: [f64; 2], axis: usize, duration: f64) -> Vec<f64> {
    let receiver = Receiver::new(position, &[Field::Velocity(axis)]);
    let builder = Solver::builder(&sea())
        .precision(Precision::F64)
        .local_time_stepping(false);
    let (mut solver, mut trace) = (
        builder.source(source).receiver(receiver).build().unwrap(),
        Vec::new(),
    );
    while solver.time() < duration {
        solver.step().unwrap();
        let mut value = [0.0];
        solver.sample(solver.time(), Signal::Value, &mut value);
        trace.push(value[0]);
    }
    trace
}

fn peak(trace: &[f64]) -> f64 {
    trace
        .iter()
        .map(|value| value.abs())
        .max_by(f64::total_cmp)
        .unwrap()
}

/// Shear stress left in the water would make its velocity grow in proportion to time.
#[test]
fn a_moment_just_below_the_sea_floor_leaves_no_drift() {
    let source = PointSource::new([0.44, 0.535], pulse).stress_rate(&[1.0, -1.0, 0.7]);
    let trace = record(source, [0.46, 0.58], 0, 400.0 * WIDTH);
    let (first, last) = trace.split_at(trace.len() / 2);
    assert!(
        peak(last) < peak(first),
        "{} grew to {}",
        peak(first),
        peak(last)
    );
}

#[test]
fn forces_and_receivers_are_reciprocal_beside_a_jump_of_density() {
    let (a, b) = ([0.44, 0.535], [0.72, 0.6]);
    let there = record(
        PointSource::new(a, pulse).force(&[1.0, 0.0]),
        b,
        1,
        15.0 * WIDTH,
    );
    let back = record(
        PointSource::new(b, pulse).force(&[0.0, 1.0]),
        a,
        0,
        15.0 * WIDTH,
    );
    let difference: Vec<f64> = there.iter().zip(&back).map(|(a, b)| a - b).collect();
    assert!(
        peak(&difference) < 1e-9 * peak(&there),
        "{} of {}",
        peak(&difference),
        peak(&there)
    );
}
