//! Checks shared by the tests.

use dg_mesh::{Mesh, Neighbor, side};
use proptest::test_runner::{Config, RngSeed};
use std::array::from_fn;

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2020),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

pub fn distance<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    (0..D).map(|i| (a[i] - b[i]).powi(2)).sum::<f64>().sqrt()
}

pub fn face_corners<const D: usize>(mesh: &Mesh<D>, element: usize, face: usize) -> [[f64; D]; D] {
    from_fn(|i| mesh.simplex(element).corners()[i + usize::from(i >= face)])
}

/// Neighbours agree corner by corner and face each other, and boundary faces lie on the side that their tag names.
pub fn assert_conforming<const D: usize>(mesh: &Mesh<D>, periodic: [bool; D]) {
    let (min, max) = mesh.bounds();
    let close = |a: f64, b: f64| (a - b).abs() <= 1e-9 * distance(min, max);
    for e in 0..mesh.element_count() {
        for f in 0..=D {
            let here = face_corners(mesh, e, f);
            let normal = mesh.simplex(e).outward_normal(f);
            match mesh.neighbor(e, f) {
                Neighbor::Element { element, face } => {
                    assert_eq!(
                        mesh.neighbor(element, face),
                        Neighbor::Element {
                            element: e,
                            face: f
                        }
                    );
                    let there = face_corners(mesh, element, face);
                    for i in 0..D {
                        let shift = there[0][i] - here[0][i];
                        assert!(
                            close(shift, 0.0) || periodic[i] && close(shift.abs(), max[i] - min[i])
                        );
                        assert!((0..D).all(|c| close(there[c][i] - here[c][i], shift)));
                    }
                    assert!(
                        distance(
                            normal,
                            mesh.simplex(element).outward_normal(face).map(|x| -x)
                        ) < 1e-7
                    );
                }
                Neighbor::Boundary(side::TOP) => {
                    assert!(normal[D - 1] > 0.0 && !periodic[D - 1], "{here:?}")
                }
                Neighbor::Boundary(tag) => {
                    let axis = (0..D)
                        .find(|&i| side::of_axis::<D>(i).contains(&tag))
                        .unwrap();
                    let wall = if tag == side::of_axis::<D>(axis)[0] {
                        min[axis]
                    } else {
                        max[axis]
                    };
                    assert!(
                        !periodic[axis] && here.iter().all(|c| close(c[axis], wall)),
                        "{here:?} has tag {tag}"
                    );
                }
            }
        }
    }
}

/// Points of an element on a lattice with so many steps to an edge.
pub fn lattice<const D: usize>(
    simplex: dg_mesh::Simplex<D>,
    steps: usize,
) -> impl Iterator<Item = [f64; D]> {
    (0..(steps + 1).pow(D as u32)).filter_map(move |n| {
        let counts: [usize; 3] = from_fn(|i| n / (steps + 1).pow(i as u32) % (steps + 1));
        let rest = steps.checked_sub(counts.iter().sum())?;
        Some(
            simplex
                .point(&[rest, counts[0], counts[1], counts[2]].map(|c| c as f64 / steps as f64)),
        )
    })
}

/// A point from its x, y and z; 2D drops y.
pub fn xyz<const D: usize, T: Copy>(point: [T; 3]) -> [T; D] {
    from_fn(|i| point[if i == D - 1 { 2 } else { i }])
}
