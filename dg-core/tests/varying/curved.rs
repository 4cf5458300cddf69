//! Curved elements: the energy estimate, the time step, the tuned operator, and sources and receivers.

use std::array::from_fn;
use std::f64::consts::PI;

use dg_core::checks::{
    imaginary_spectrum, random_state, spectrum, stable_spectrum, stable_step, tuned_equals_plain,
};
use dg_core::{
    AbsorbingKind, AbsorbingLayer, Boundary, Discretization, Field, Medium, NodalSpace, Penalty,
    PlainOperator, PointSource, Precision, Receiver, Signal, Solver,
};
use dg_mesh::{Mesh, MeshBuilder, Neighbor, side};

use super::rock::{Recipe, Rock, noise, unit_box};

/// A unit box with random regions 0 to 2 and walls 0 to 2, in which a share of the faces are bent at random.
fn crumpled<const D: usize>(cells: [usize; D], share: f64, bend: f64, seed: u64) -> Mesh<D> {
    let (grid, mut next) = (unit_box(cells, false), noise(seed));
    let elements = || 0..grid.element_count();
    let all = || elements().flat_map(|e| (0..=D).map(move |f| (e, f)));
    let mut label = || (1.5 * (next() + 1.0)) as u32;
    let corners = |(e, f): (usize, usize)| from_fn(|i| grid.element(e)[i + usize::from(i >= f)]);
    let mesh = MeshBuilder::new(
        grid.vertices().to_vec(),
        elements().flat_map(|e| grid.element(e).to_vec()).collect(),
    )
    .regions(elements().map(|_| label()).collect())
    .boundary_faces(all().map(|face| (corners(face), label())))
    .build()
    .unwrap();
    let faces: Vec<_> = all().filter(|_| next().abs() < share).collect();
    let phases: Vec<[f64; D]> = faces.iter().map(|_| from_fn(|_| PI * next())).collect();
    let size = 1.0 / cells[0] as f64;
    let onto = |k: usize, x: [f64; D]| {
        from_fn(|i| x[i] + bend * size * (phases[k][i] + 2.0 * x[(i + 1) % D] / size).sin())
    };
    mesh.curved(2 + seed as usize % 3, &faces, onto).unwrap()
}

/// Solids, fluids, both, and anisotropic lossy rock that is uniform in one region and varies in the others.
fn medium<const D: usize>(seed: u64) -> Medium<D, Rock<D>> {
    let strata = match seed % 4 {
        0 => [[2.0, 1.7, 1.0], [1.2, 1.5, 0.1], [1.0, 0.6, 0.3]],
        1 => [[1.0, 1.0, 0.0], [0.01, 0.3, 0.0], [1.0, 1.2, 0.0]],
        2 => [[1.0, 1.0, 0.0], [2.0, 1.7, 1.0], [0.3, 0.9, 0.2]],
        _ => {
            let recipe = Recipe {
                seed,
                memory: 2,
                varies: [true, true, false, seed % 8 == 3],
                alike: true,
            };
            return Medium::varying(move |x| recipe.at(x)).with_region(0, recipe.at([0.0; D]));
        }
    };
    (0..)
        .zip(strata)
        .fold(Medium::new(), |medium, (region, [density, vp, vs])| {
            medium.with_region(region, Rock::isotropic(density, vp, vs))
        })
}

/// Seeds 0 to 15 have every medium with either flux, with and without a supergrid.
fn random_case<const D: usize>(cells: [usize; D], order: usize, seed: u64) -> Discretization<D> {
    let mut case = Discretization::new(crumpled(cells, 0.4, 0.1, seed), medium(seed), order)
        .unwrap()
        .with_boundary(0, Boundary::Free)
        .with_boundary(1, Boundary::Rigid)
        .allow_unused_tags();
    assert!(case.mesh().geometry_degree() > 1);
    if seed & 4 != 0 {
        case = case.with_flux(Penalty::new(0.5));
    }
    if seed & 8 != 0 {
        let max = from_fn(|i| if i == 0 { 0.5 } else { 9.0 });
        case = case.with_absorbing_layer(
            AbsorbingLayer::outside([-9.0; D], max, 1.0)
                .unwrap()
                .supergrid(),
        );
    }
    case
}

#[test]
fn no_mode_grows_and_the_step_is_stable() {
    fn check<const D: usize>(case: Discretization<D>, seed: u64) {
        let spectrum = spectrum(&case).unwrap();
        stable_spectrum(&spectrum).unwrap_or_else(|failure| panic!("{seed}: {failure}"));
        let plan = Solver::builder(&case)
            .local_time_stepping(false)
            .plan()
            .unwrap();
        let share =
            stable_step(&plan, &spectrum).unwrap_or_else(|failure| panic!("{seed}: {failure}"));
        println!("{D}D, seed {seed}: {share:.2} of the stable step");
    }
    for seed in 0..16 {
        check(random_case([2, 1], 2 + seed as usize % 3 / 2, seed), seed);
    }
    for seed in 0..4 {
        check(random_case([1, 1, 1], 1, seed), seed);
    }
}

#[test]
fn with_a_central_flux_and_closed_walls_the_energy_stays() {
    fn closed<const D: usize>(cells: [usize; D], order: usize) -> Discretization<D> {
        Discretization::new(crumpled(cells, 0.7, 0.1, 5), medium(0), order)
            .unwrap()
            .with_default_boundary(Boundary::Free)
            .with_boundary(1, Boundary::Rigid)
            .with_flux(Penalty::new(0.0))
    }
    imaginary_spectrum(&spectrum(&closed([2, 1], 2)).unwrap()).unwrap();
    let operator = PlainOperator::new(&closed([1, 1, 2], 3));
    let state = random_state(operator.space(), 1);
    let rate = operator.apply(&state);
    let scale = (operator.energy(&state) * operator.energy(&rate)).sqrt();
    assert!(operator.inner_product(&state, &rate).abs() < 1e-12 * scale);
}

#[test]
fn the_tuned_operator_is_the_plain_one() {
    fn check<const D: usize>(case: Discretization<D>, seed: u64) {
        let operator = PlainOperator::new(&case);
        let state = random_state(operator.space(), seed);
        tuned_equals_plain(&case, &state).unwrap_or_else(|failure| panic!("{seed}: {failure}"));
        if case.order() < 3 {
            let mut solver = Solver::builder(&case)
                .precision(Precision::F64)
                .build()
                .unwrap();
            solver.set_state(&state).unwrap();
            assert!(
                (solver.energy() / operator.energy(&state) - 1.0).abs() < 1e-10,
                "{seed}"
            );
        }
    }
    for seed in 0..16 {
        check(random_case([4, 2], 1 + seed as usize * 3 % 8, seed), seed);
    }
    for (order, seed) in [(1, 15), (2, 2), (2, 13), (3, 7), (4, 8), (5, 6)] {
        check(random_case([2, 1, 1], order, seed), seed);
    }
}

/// A unit box whose inner faces are all bent, though nothing changes across them.
fn wavy(cells: usize) -> Mesh<2> {
    let mesh = unit_box([cells; 2], false);
    let faces: Vec<_> = (0..mesh.element_count())
        .flat_map(|e| (0..3).map(move |f| (e, f)))
        .filter(|&(e, f)| matches!(mesh.neighbor(e, f), Neighbor::Element { .. }))
        .collect();
    let bend = 0.04 / cells as f64;
    mesh.curved(2, &faces, |_, [x, z]| {
        [x + bend * (9.0 * z).cos(), z + bend * (7.0 * x).cos()]
    })
    .unwrap()
}

#[test]
fn sources_and_receivers_do_not_see_how_a_uniform_rock_is_cut() {
    let seismograms = |mesh: Mesh<2>| {
        let case = Discretization::new(mesh, Medium::uniform(Rock::isotropic(2.0, 1.7, 1.0)), 6)
            .unwrap()
            .with_default_boundary(Boundary::Free);
        let pulse = |t: f64| (t - 0.45) * (-(8.0 * (t - 0.45)).powi(2)).exp();
        // Points near a vertex are spread, and the others are not.
        let mut builder = Solver::builder(&case)
            .source(PointSource::new([0.23, 0.32], pulse).force(&[1.0, 2.0]))
            .source(PointSource::new([0.301, 0.2], pulse).stress_rate(&[1.0, 0.5, -0.7]));
        for position in [[0.73, 0.66], [0.7, 0.801]] {
            let receiver = Receiver::new(position, &[Field::Velocity(0)]);
            builder = builder
                .receiver(receiver.clone().derivative(1))
                .receiver(receiver);
        }
        let mut solver = builder.build().unwrap();
        let row = |k: u8| {
            let (time, mut row) = (f64::from(k) / 40.0, [0.0; 4]);
            while solver.time() < time {
                solver.step().unwrap();
            }
            solver.sample(time, Signal::Value, &mut row);
            row
        };
        (1..50).map(row).collect::<Vec<_>>()
    };
    let (straight, curved) = (seismograms(unit_box([10; 2], false)), seismograms(wavy(10)));
    for channel in 0..4 {
        let pairs = || {
            straight
                .iter()
                .zip(&curved)
                .map(|(a, b)| (a[channel], b[channel]))
        };
        let misfit = pairs().map(|(a, b)| (a - b).powi(2)).sum::<f64>()
            / pairs().map(|(a, _)| a * a).sum::<f64>();
        assert!(misfit.sqrt() < 2e-4, "{channel}: {}", misfit.sqrt());
    }
}

#[test]
fn a_state_saved_on_straight_elements_keeps_its_place_on_curved_ones() {
    let field = |[x, z]: [f64; 2]| vec![x - z, 2.0 * z, 1.0, x, 0.0];
    let rock = || Medium::uniform(Rock::<2>::isotropic(2.0, 1.7, 1.0));
    let [straight, curved] = [unit_box([3; 2], false), wavy(3)]
        .map(|mesh| Discretization::new(mesh, rock(), 2).unwrap());
    let [mut from, mut to] = [&straight, &curved].map(|case| {
        Solver::builder(case)
            .precision(Precision::F64)
            .build()
            .unwrap()
    });
    from.set_state(&NodalSpace::new(&straight).project(field).unwrap())
        .unwrap();
    let mut bytes = Vec::new();
    from.save(&mut bytes).unwrap();
    to.restore_from(&mut &bytes[..], straight.mesh()).unwrap();
    assert!(
        to.field()
            .l2_errors(field)
            .unwrap()
            .iter()
            .all(|&error| error < 1e-12)
    );
}

#[test]
fn a_layer_is_a_pml_unless_a_curved_surface_runs_into_it() {
    let kind = |tag: u32| {
        let mesh = unit_box([6; 2], false);
        let faces: Vec<_> = (0..mesh.element_count())
            .flat_map(|e| (0..3).map(move |f| (e, f)))
            .filter(|&(e, f)| mesh.neighbor(e, f) == Neighbor::Boundary(tag))
            .collect();
        let mesh = mesh.curved(2, &faces, |_, x| x.map(|x| x + 0.01)).unwrap();
        let case = Discretization::new(
            mesh,
            Medium::uniform(Rock::<2>::isotropic(2.0, 1.7, 1.0)),
            2,
        )
        .unwrap()
        .with_boundary(side::TOP, Boundary::Free)
        .with_absorbing_layer(AbsorbingLayer::outside([1.0 / 3.0; 2], [9.0; 2], 1.0).unwrap());
        case.absorbing_sides()[0].kind
    };
    assert_eq!(
        [side::LEFT, side::TOP].map(kind),
        [AbsorbingKind::Pml, AbsorbingKind::Supergrid]
    );
}
