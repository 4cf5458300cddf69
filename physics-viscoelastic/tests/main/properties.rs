//! dg-core's checks, on our physics.

use std::array;

use dg_core::checks::{self, Checks};
use dg_core::{Boundary, Discretization, Medium, NodalSpace, Penalty, PlainOperator, Solver};
use dg_mesh::BoxMesh;
use dg_time::{LowStorage, TimeStepper};
use physics_elastic::Elastic;
use physics_viscoelastic::{BlockDiagonal, Preset, Viscoelastic};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::strategies::{elastic, fluid, solid, solid_or_fluid};

#[test]
fn elastic_solids_pass_every_check() {
    Checks::<2>::new().run_over(elastic()).unwrap();
    Checks::<3>::new().cases(1).run_over(elastic()).unwrap();
}

#[test]
fn viscoelastic_solids_pass_every_check() {
    Checks::<2>::new().cases(4).run_over(solid()).unwrap();
    Checks::<3>::new().cases(1).run_over(solid()).unwrap();
}

#[test]
fn fluids_pass_every_check() {
    Checks::<2>::new().run_over(fluid()).unwrap();
    Checks::<2>::new()
        .cases(4)
        .run_over(solid_or_fluid())
        .unwrap();
    Checks::<3>::new().cases(1).run_over(fluid()).unwrap();
}

#[test]
fn the_block_diagonal_form_passes_every_check() {
    Checks::<2>::new()
        .run_over(solid_or_fluid().prop_map(|m| BlockDiagonal::new(&m)))
        .unwrap();
    Checks::<3>::new()
        .cases(1)
        .run_over(solid().prop_map(|m| BlockDiagonal::new(&m)))
        .unwrap();
}

fn mixed<const D: usize>(
    materials: &[Viscoelastic<D>],
    order: usize,
    seed: u64,
) -> (Discretization<D>, Vec<f64>) {
    let cells = array::from_fn(|axis| if D == 2 { 3 } else { [3, 1, 1][axis] });
    let discretization = checks::random_discretization(materials, cells, order, seed).unwrap();
    let state = checks::random_state(&NodalSpace::new(&discretization), seed);
    (discretization, state)
}

fn energy_identity<const D: usize>(
    materials: &[Viscoelastic<D>],
    order: usize,
    [a, b]: [f64; 2],
    seed: u64,
) {
    let (discretization, state) = mixed(materials, order, seed);
    checks::energy_identity(&discretization, &state, &|face| face.upwind_loss()).unwrap();
    let discretization = discretization.with_flux(Penalty::split(a, b));
    checks::energy_identity(&discretization, &state, &|face| face.penalty_loss(a, b)).unwrap();
}

fn tuned_equals_plain<const D: usize>(
    materials: &[Viscoelastic<D>],
    order: usize,
    alpha: Option<f64>,
    seed: u64,
) {
    let (mut discretization, state) = mixed(materials, order, seed);
    if let Some(alpha) = alpha {
        discretization = discretization.with_flux(Penalty::new(alpha));
    }
    checks::tuned_equals_plain(&discretization, &state).unwrap();
}

fn forms_agree<const D: usize>(material: &Viscoelastic<D>, seed: u64) {
    let block = BlockDiagonal::new(material);
    let discretization =
        checks::random_discretization(std::slice::from_ref(material), [1; D], 2, seed).unwrap();
    let other = Discretization::new(
        discretization.mesh().clone(),
        Medium::uniform(block.clone()),
        2,
    )
    .unwrap();
    let other = (0..3).fold(other, |other, tag| {
        other.with_boundary(tag, discretization.boundary(tag))
    });
    let (mut ours, mut theirs) = (
        PlainOperator::new(&discretization),
        PlainOperator::new(&other),
    );
    let space = ours.space().clone();
    let elements = 0..discretization.mesh().element_count();

    let mut state = checks::random_state(&space, seed);
    let mut converted = state.clone();
    for element in elements.clone() {
        let nodes = space.get(&state, element).transpose();
        let values = dg_core::Matrix::from_fn(nodes.columns(), nodes.rows(), |i, node| {
            block.convert(nodes.row(node))[i]
        });
        space.set(&mut converted, element, &values);
    }
    let end = 5.0
        * Solver::builder(&discretization)
            .local_time_stepping(false)
            .plan()
            .unwrap()
            .dt();
    LowStorage::carpenter_kennedy().integrate(&mut ours, &mut state, 0.0, end, 5);
    LowStorage::carpenter_kennedy().integrate(&mut theirs, &mut converted, 0.0, end, 5);

    for element in elements {
        for (first, count) in [(0, D), (D, discretization.material(0).stresses())] {
            let [a, b] = [&state, &converted].map(|state| {
                let values = space.get(state, element);
                values.block(first, 0, count, values.columns())
            });
            assert!((&a - &b).max_abs() < 1e-11 * a.max_abs());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, max_shrink_iters: 20, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn energy_identity_2d(materials in vec(solid_or_fluid::<2>(), 1..5), order in 1..=8_usize, alphas in [0.0..2.0, 0.0..2.0], seed: u64) {
        energy_identity(&materials, order, alphas, seed);
    }

    #[test]
    fn energy_identity_3d(materials in vec(solid_or_fluid::<3>(), 1..5), order in 1..=4_usize, alphas in [0.0..2.0, 0.0..2.0], seed: u64) {
        energy_identity(&materials, order, alphas, seed);
    }

    #[test]
    fn tuned_equals_plain_2d(materials in vec(solid_or_fluid::<2>(), 1..5), order in 1..=8_usize, alpha in prop::option::of(0.0..1.0), seed: u64) {
        tuned_equals_plain(&materials, order, alpha, seed);
    }

    #[test]
    fn tuned_equals_plain_3d(materials in vec(solid_or_fluid::<3>(), 1..5), order in 1..=5_usize, alpha in prop::option::of(0.0..1.0), seed: u64) {
        tuned_equals_plain(&materials, order, alpha, seed);
    }

    #[test]
    fn both_forms_give_the_same_velocities_and_stresses(plane in solid_or_fluid::<2>(), space in solid_or_fluid::<3>(), seed: u64) {
        forms_agree(&plane, seed);
        forms_agree(&space, seed);
    }
}

#[test]
fn the_highest_order_holds_in_3d_too() {
    let materials = [Viscoelastic::<3>::new(&Preset::Sandstone.material()).unwrap()];
    let discretization = checks::random_discretization(&materials, [1; 3], 8, 1).unwrap();
    let state = checks::random_state(&NodalSpace::new(&discretization), 1);
    checks::energy_identity(&discretization, &state, &|face| face.upwind_loss()).unwrap();
    checks::tuned_equals_plain(&discretization, &state).unwrap();
}

#[test]
fn on_boxes_the_step_is_at_least_three_fifths_of_the_limit() {
    fn check<const D: usize>(mesh: BoxMesh<D>, order: usize, boundary: Boundary) {
        let rock = Elastic::<D>::isotropic(2500.0, 3200.0, 1800.0).unwrap();
        let upwind = Discretization::new(mesh.build().unwrap(), Medium::uniform(rock), order)
            .unwrap()
            .with_default_boundary(boundary);
        for discretization in [upwind.clone().with_flux(Penalty::new(0.5)), upwind] {
            let plan = Solver::builder(&discretization)
                .local_time_stepping(false)
                .plan()
                .unwrap();
            let share =
                checks::stable_step(&plan, &checks::spectrum(&discretization).unwrap()).unwrap();
            assert!(share >= 0.6, "{D}D, order {order}, {boundary:?}: {share}");
        }
    }
    for boundary in [Boundary::Free, Boundary::Absorbing] {
        check(
            BoxMesh::new([0.0; 2], [100.0; 2]).cells([2, 2]),
            2,
            boundary,
        );
        check(
            BoxMesh::new([0.0; 3], [100.0; 3]).cells([1; 3]),
            1,
            boundary,
        );
    }
}
