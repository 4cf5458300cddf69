use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::modal::Basis;
use super::nodes;
use crate::matrix::dot;
use crate::{MAX_ORDER, Matrix, Quadrature, ReferenceElement};

fn factorial(n: usize) -> f64 {
    (1..=n).map(|k| k as f64).product()
}

#[test]
fn quadrature_gives_dirichlets_integral() {
    for dimension in 1..=3 {
        for powers in [[0, 0, 0, 0], [3, 2, 1, 1], [0, 9, 4, 4], [5, 0, 0, 6]] {
            let powers = &powers[..=dimension];
            let degree: usize = powers.iter().sum();
            let rule = Quadrature::new(dimension, degree);
            let monomial = |p: &[f64; 4]| {
                powers
                    .iter()
                    .zip(p)
                    .map(|(&n, x)| x.powi(n as i32))
                    .product()
            };
            let mean = dot(
                rule.weights(),
                &rule.points().iter().map(monomial).collect::<Vec<f64>>(),
            );
            let exact = powers.iter().map(|&n| factorial(n)).product::<f64>()
                * factorial(dimension)
                / factorial(degree + dimension);
            assert!((mean / exact - 1.0).abs() < 1e-12, "{powers:?}");
        }
    }
}

#[test]
fn the_basis_is_orthonormal() {
    for dimension in 1..=3 {
        let (basis, rule) = (
            Basis::new(dimension, MAX_ORDER),
            Quadrature::new(dimension, 2 * MAX_ORDER),
        );
        let gram = &basis.projection(&rule) * &basis.interpolation(rule.points());
        assert!((&gram - &Matrix::identity(basis.len())).max_abs() < 1e-12);
    }
}

#[test]
fn nodes_have_warburtons_lebesgue_constants() {
    for (dimension, order, published) in [
        (2, 4, 2.66),
        (2, 6, 3.70),
        (2, 8, 4.96),
        (3, 4, 4.07),
        (3, 6, 7.01),
    ] {
        let steps = if dimension == 2 { 120 } else { 36 };
        let points: Vec<_> = nodes::lattice(dimension, steps)
            .iter()
            .map(|p| p.map(|i| i as f64 / steps as f64))
            .collect();
        let values = ReferenceElement::new(dimension, order)
            .unwrap()
            .interpolation(&points);
        let sums = (0..points.len()).map(|i| values.row(i).iter().map(|x| x.abs()).sum());
        let lebesgue = sums.max_by(f64::total_cmp).unwrap();
        assert!(
            (lebesgue / published - 1.0).abs() < 0.03,
            "{dimension}D, order {order}: {lebesgue}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn differentiation_is_exact(dimension in 2..=3usize, order in 1..=MAX_ORDER, slope in prop::array::uniform4(-1.0..1.0)) {
        let element = ReferenceElement::new(dimension, order).unwrap();
        let power = |n: usize| element.nodes().iter().map(|node| dot(node, &slope).powi(n as i32)).collect::<Vec<_>>();
        for edge in 0..dimension {
            let factor = order as f64 * (slope[edge + 1] - slope[0]);
            for (got, lower) in element.derivative(edge).apply(&power(order)).iter().zip(power(order - 1)) {
                prop_assert!((got - factor * lower).abs() < 1e-11);
            }
        }
    }

    #[test]
    fn integration_by_parts_holds(dimension in 2..=3usize, order in 1..=MAX_ORDER, values in prop::collection::vec(-1.0..1.0, 330)) {
        let element = ReferenceElement::new(dimension, order).unwrap();
        let (u, v) = (&values[..element.nodes().len()], &values[165..][..element.nodes().len()]);
        let inner = |a: &[f64], b: &[f64]| dot(a, &element.mass().apply(b));
        let on_face = |face: usize| {
            let trace: Vec<f64> = element.face_nodes(face).iter().map(|&node| v[node]).collect();
            inner(u, &element.lift(face).apply(&trace))
        };
        for edge in 0..dimension {
            let volume = inner(u, &element.derivative(edge).apply(v)) + inner(v, &element.derivative(edge).apply(u));
            prop_assert!((volume - dimension as f64 * (on_face(0) - on_face(edge + 1))).abs() < 1e-11);
        }
    }
}
