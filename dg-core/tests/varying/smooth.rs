//! The energy estimate and the order, and the tuned operator against the plain one.

use std::f64::consts::TAU;

use dg_core::{
    AbsorbingLayer, Boundary, Discretization, InstructionSet, Matrix, Medium, NodalSpace, Penalty,
    PlainOperator, Precision, Quadrature, Solver, SymmetricHyperbolic, VolumeSource,
};
use dg_mesh::side;
use dg_time::{LowStorage, TimeStepper};
use proptest::prelude::*;

use super::rock::{Recipe, Rock, noise, recipes, seeded, unit_box};

fn closed<const D: usize>(recipe: Recipe, cells: [usize; D], order: usize) -> Discretization<D> {
    Discretization::new(
        unit_box(cells, false),
        Medium::varying(move |x| recipe.at(x)),
        order,
    )
    .unwrap()
    .with_default_boundary(Boundary::Free)
    .with_boundary(side::TOP, Boundary::Rigid)
}

/// Random values, with the stresses at the size that a wave gives them.
fn random_state<const D: usize>(space: &NodalSpace<D>, seed: u64) -> Vec<f64> {
    let (mut next, nodes, fields) = (
        noise(seed),
        space.reference().nodes().len(),
        space.discretization().fields(0),
    );
    let size = |field: usize| {
        if (D..D + Rock::<D>::STRESSES).contains(&field) {
            50.0
        } else {
            1.0
        }
    };
    (0..space.size())
        .map(|i| next() * size(i / nodes % fields))
        .collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn distance(found: &[f64], expected: &[f64]) -> f64 {
    let errors: Vec<f64> = found.iter().zip(expected).map(|(a, b)| a - b).collect();
    (dot(&errors, &errors) / dot(expected, expected)).sqrt()
}

/// ∫ σᵀSσ − vᵀRv, by the rule of degree 2N + 1.
fn dissipation<const D: usize>(recipe: Recipe, space: &NodalSpace<D>, state: &[f64]) -> f64 {
    let (mesh, rule) = (
        space.discretization().mesh(),
        Quadrature::new(D, 2 * space.discretization().order() + 1),
    );
    let (interpolation, mut sum) = (space.reference().interpolation(rule.points()), 0.0);
    for element in 0..mesh.element_count() {
        let (simplex, values) = (
            mesh.simplex(element),
            &interpolation * &space.get(state, element).transpose(),
        );
        for (k, point) in rule.points().iter().enumerate() {
            let (rock, (v, sigma)) = (recipe.at(simplex.point(point)), values.row(k).split_at(D));
            let form = |matrix: Option<Matrix>, u: &[f64]| {
                matrix.map_or(0.0, |matrix| dot(u, &matrix.apply(u)))
            };
            sum += simplex.measure()
                * rule.weights()[k]
                * (form(rock.relaxation, sigma) - form(rock.drag, v));
        }
    }
    sum
}

fn check_energy<const D: usize>(recipe: Recipe, cells: [usize; D], order: usize) {
    let discretization = closed(recipe, cells, order);
    let central = PlainOperator::new(&discretization.clone().with_flux(Penalty::new(0.0)));
    let state = random_state(central.space(), recipe.seed);
    let (lost, scale) = (
        dissipation(recipe, central.space(), &state),
        central.energy(&state),
    );
    let rate = |operator: &PlainOperator<D>| central.inner_product(&state, &operator.apply(&state));
    assert!(scale > 0.0 && lost <= 0.0);
    assert!(
        (rate(&central) - lost).abs() < 1e-11 * scale,
        "{} is not {lost}",
        rate(&central)
    );
    for damping in [
        discretization.clone().with_flux(Penalty::new(0.5)),
        discretization,
    ] {
        assert!(rate(&PlainOperator::new(&damping)) < lost - scale);
    }
}

fn check_tuned<const D: usize>(discretization: &Discretization<D>, seed: u64, with_energy: bool) {
    let (mut plain, stepper) = (
        PlainOperator::new(discretization),
        LowStorage::carpenter_kennedy(),
    );
    let start = random_state(plain.space(), seed);
    let builder = || {
        Solver::builder(discretization)
            .stepper(&stepper)
            .local_time_stepping(false)
    };
    let mut expected = start.clone();
    stepper.integrate(
        &mut plain,
        &mut expected,
        0.0,
        builder().plan().unwrap().dt(),
        1,
    );
    let energy = with_energy.then(|| plain.energy(&expected));
    for set in InstructionSet::available() {
        for (precision, tolerance) in [(Precision::F64, 1e-11), (Precision::F32, 3e-5)] {
            let mut solver = builder()
                .instruction_set(set)
                .precision(precision)
                .build()
                .unwrap();
            solver.set_state(&start).unwrap();
            solver.step().unwrap();
            let error = distance(&solver.state(), &expected);
            assert!(
                error < tolerance,
                "{set:?}, {precision:?}: the state is off by {error:e}"
            );
            if let Some(error) = energy.map(|energy| (solver.energy() / energy - 1.0).abs()) {
                assert!(
                    error < tolerance,
                    "{set:?}, {precision:?}: the energy is off by {error:e}"
                );
            }
        }
    }
}

fn with_either_flux<const D: usize>(
    discretization: Discretization<D>,
    upwind: bool,
) -> Discretization<D> {
    let open = discretization.with_boundary(side::LEFT, Boundary::Absorbing);
    if upwind {
        open
    } else {
        open.with_flux(Penalty::new(0.5))
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn only_losses_and_penalties_change_the_energy(recipe in recipes(), order in 1..5usize) {
        check_energy(recipe, [2, 2], order);
        check_energy(recipe, [1, 1, 1], order.div_ceil(2));
    }

    #[test]
    fn the_tuned_operator_equals_the_plain_one(recipe in recipes(), order in 1..5usize, upwind: bool) {
        check_tuned(&with_either_flux(closed(recipe, [3, 3], order), upwind), recipe.seed, true);
        check_tuned(&with_either_flux(closed(recipe, [2, 1, 1], order.div_ceil(2)), upwind), recipe.seed, true);
    }
}

const EVERYTHING: Recipe = Recipe {
    seed: 3,
    memory: 2,
    varies: [true; 4],
    alike: false,
};

#[test]
fn the_operators_agree_at_high_orders() {
    for order in 3..=8 {
        check_tuned(&closed(EVERYTHING, [2, 1], order), 1, false);
        let plain_rock = |x: [f64; 3]| {
            Rock::<3>::isotropic(50.0 + 9.0 * x[2], 2.0 + x[0] * x[1], 1.0 - 0.3 * x[1])
        };
        check_tuned(
            &Discretization::new(unit_box([1; 3], false), Medium::varying(plain_rock), order)
                .unwrap(),
            1,
            false,
        );
    }
}

#[test]
fn the_operators_agree_inside_an_absorbing_layer() {
    let layer = AbsorbingLayer::outside([0.25; 2], [2.0; 2], 3.0).unwrap();
    let lined = closed(EVERYTHING, [4, 4], 3)
        .with_default_boundary(Boundary::Absorbing)
        .with_absorbing_layer(layer);
    let mut plain = PlainOperator::new(&lined);
    let start = plain
        .space()
        .project(|x| {
            vec![
                x[0].sin(),
                x[1].cos(),
                50.0 * x[0] * x[1],
                20.0,
                -30.0 * x[1],
            ]
        })
        .unwrap();
    let (stepper, mut expected) = (LowStorage::carpenter_kennedy(), start.clone());
    let builder = Solver::builder(&lined)
        .stepper(&stepper)
        .local_time_stepping(false);
    let mut solver = builder.precision(Precision::F64).build().unwrap();
    solver.set_state(&start).unwrap();
    (0..3).for_each(|_| solver.step().unwrap());
    stepper.integrate(&mut plain, &mut expected, 0.0, solver.time(), 3);
    assert!(distance(&solver.state(), &expected) < 1e-11);
}

/// The error of the velocities, for sources that make U(x) cos t the solution.
fn manufactured_error<const D: usize>(cells: usize, order: usize) -> f64 {
    let recipe = EVERYTHING;
    let size = |field: usize| {
        if (D..D + Rock::<D>::STRESSES).contains(&field) {
            50.0
        } else {
            1.0
        }
    };
    let (fields, axis) = (D + Rock::<D>::STRESSES + recipe.memory, |field: usize| {
        field / 2 % D
    });
    let phase = move |x: [f64; D], field: usize| TAU * x[axis(field)] + field as f64;
    let shape = move |x: [f64; D]| -> Vec<f64> {
        (0..fields).map(|f| size(f) * phase(x, f).sin()).collect()
    };
    let operator = move |x: [f64; D]| {
        let (rock, values) = (recipe.at(x), shape(x));
        let slope = |f: usize, along: usize| {
            f64::from(along == axis(f)) * size(f) * TAU * phase(x, f).cos()
        };
        let mut force = (-&rock.drag.unwrap()).apply(&values[..D]);
        let mut drive = rock.relaxation.unwrap().apply(&values[D..]);
        for c in Rock::<D>::COUPLINGS {
            force[c.velocity] += c.value * slope(D + c.stress, c.axis);
            drive[c.stress] += c.value * slope(c.velocity, c.axis);
        }
        [
            rock.density.pseudo_inverse().apply(&force),
            rock.stiffness.apply(&drive),
        ]
        .concat()
    };
    let medium = Medium::varying(move |x| recipe.at(x));
    let mut solver =
        Solver::builder(&Discretization::new(unit_box([cells; D], true), medium, order).unwrap())
            .precision(Precision::F64)
            .volume_source(VolumeSource::new(shape, |t| -t.sin()))
            .volume_source(VolumeSource::new(operator, |t| -t.cos()))
            .build()
            .unwrap();
    solver.set_field(shape).unwrap();
    let end: f64 = 0.2;
    solver.run_until(end).unwrap();
    let errors = solver
        .field()
        .l2_errors(|x| shape(x).iter().map(|u| u * end.cos()).collect())
        .unwrap();
    dot(&errors[..D], &errors[..D]).sqrt()
}

/// Theory gives upwind DG the order N + ½ on any mesh. Constant material in each element would give at most 2.
#[test]
fn a_manufactured_solution_converges_at_the_full_order() {
    for order in 1..=4 {
        let rate = (manufactured_error::<2>(5, order) / manufactured_error::<2>(10, order)).log2();
        println!("2D, N = {order}: {rate:.2}");
        assert!(
            rate > order as f64 + 0.5,
            "order {order} converges at {rate}"
        );
    }
    let rate = (manufactured_error::<3>(3, 2) / manufactured_error::<3>(4, 2)).log(4.0 / 3.0);
    println!("3D, N = 2: {rate:.2}");
    assert!(rate > 2.5, "tetrahedra converge at {rate}");
}
