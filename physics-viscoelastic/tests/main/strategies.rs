//! Random materials: all 21 constants, and Prony terms of any rank.

use physics_elastic::{Elastic, Stiffness};
use physics_viscoelastic::{Material, Viscoelastic};
use proptest::collection::vec;
use proptest::prelude::*;

fn gram(columns: &[[f64; 6]]) -> Stiffness {
    Stiffness::from_fn(|i, j| columns.iter().map(|column| column[i] * column[j]).sum())
}

fn column() -> impl Strategy<Value = [f64; 6]> {
    prop::array::uniform6(-1.0..1.0)
}

fn density() -> impl Strategy<Value = f64> {
    1000.0..3000.0
}

fn stiffness() -> impl Strategy<Value = Stiffness> {
    (vec(column(), 6), 1e9..1e10)
        .prop_map(|(columns, size)| (gram(&columns) + Stiffness::from_moduli(1.0, 0.5)) * size)
}

pub fn elastic<const D: usize>() -> impl Strategy<Value = Elastic<D>> {
    (density(), stiffness())
        .prop_map(|(density, stiffness)| Elastic::new(density, &stiffness).unwrap())
}

/// Built up from the relaxed stiffness, so that every draw is admissible.
pub fn solid<const D: usize>() -> impl Strategy<Value = Viscoelastic<D>> {
    let term = (-3.0..-1.5_f64, vec(column(), 1..=2));
    (density(), stiffness(), vec(term, 1..=2)).prop_map(|(density, relaxed, terms)| {
        let size = 0.05 * relaxed.largest_entry();
        let terms: Vec<_> = terms
            .iter()
            .map(|(exponent, columns)| (10_f64.powf(*exponent), gram(columns) * size))
            .collect();
        let unrelaxed = terms.iter().fold(relaxed, |sum, (_, term)| sum + *term);
        let add = |material: Material, (tau, term): &(f64, Stiffness)| {
            material.with_term(*tau, term).unwrap()
        };
        Viscoelastic::new(
            &terms
                .iter()
                .fold(Material::elastic(density, &unrelaxed), add),
        )
        .unwrap()
    })
}

/// Half of them are lossy.
pub fn fluid<const D: usize>() -> impl Strategy<Value = Viscoelastic<D>> {
    (density(), 1e9..5e9, -0.2..0.2_f64).prop_map(|(density, bulk, loss)| {
        let stiffness = Stiffness::from_moduli(bulk, 0.0);
        let material =
            Material::elastic(density, &stiffness).with_term(0.01, &(stiffness * loss.max(0.0)));
        Viscoelastic::new(&material.unwrap()).unwrap()
    })
}

pub fn solid_or_fluid<const D: usize>() -> impl Strategy<Value = Viscoelastic<D>> {
    prop_oneof![2 => solid(), 1 => fluid()]
}
