//! The curve, partitions, and parts with their halos.

use crate::boxes::Description;
use crate::support::*;
use dg_mesh::{
    BoxMesh, CUT, HilbertCurve, Mesh, Neighbor, Part, curve_order, partition, partition_by_class,
};
use proptest::prelude::*;
use std::array::from_fn;
use std::collections::{BTreeSet, HashMap};

fn curve_steps_to_adjacent_cells<const D: usize>() {
    let curve = HilbertCurve::new(([0.0; D], [16.0; D]));
    let mut cells: Vec<[f64; D]> = (0..1 << (4 * D))
        .map(|n| from_fn(|i| f64::from(n >> (4 * i) & 15) + 0.5))
        .collect();
    cells.sort_by_key(|&cell| curve.key(cell));
    assert!(
        cells
            .windows(2)
            .all(|pair| distance(pair[0], pair[1]) == 1.0)
    );
}

#[test]
fn the_curve_is_continuous() {
    curve_steps_to_adjacent_cells::<2>();
    curve_steps_to_adjacent_cells::<3>();
}

#[test]
fn runs_of_the_curve_order_are_compact() {
    let mesh = BoxMesh::new([0.0; 3], [20.0, 11.0, 5.0])
        .size(1.0)
        .build()
        .unwrap();
    let order = curve_order(&mesh);
    assert!(
        order
            .iter()
            .copied()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .eq(0..mesh.element_count() as u32)
    );
    let centroid = |e: u32| mesh.simplex(e as usize).centroid();
    let width = |run: &[u32]| {
        run.iter()
            .map(|&e| distance(centroid(e), centroid(run[0])))
            .fold(0.0, f64::max)
    };
    // Sixteen elements fill a ball 1.4 across.
    assert!(order.chunks(16).map(width).sum::<f64>() / (order.len() as f64 / 16.0) < 1.7);
}

fn cut_faces(mesh: &Mesh<3>, owners: &[u32]) -> usize {
    let is_cut = |&(e, f): &(usize, usize)| matches!(mesh.neighbor(e, f), Neighbor::Element { element, .. } if owners[element] > owners[e]);
    (0..owners.len())
        .flat_map(|e| (0..4).map(move |f| (e, f)))
        .filter(is_cut)
        .count()
}

#[test]
fn partitions_are_balanced_and_compact() {
    let mesh = BoxMesh::new([0.0; 3], [16.0; 3]).size(1.0).build().unwrap();
    let weights: Vec<f64> = (0..mesh.element_count())
        .map(|e| {
            if mesh.simplex(e).centroid()[2] > 12.0 {
                2.5
            } else {
                1.0
            }
        })
        .collect();
    for parts in [1, 3, 8, 61, 4096] {
        let mut loads = vec![0.0; parts];
        partition(&mesh, &weights, parts)
            .iter()
            .zip(&weights)
            .for_each(|(&part, weight)| loads[part as usize] += weight);
        let mean = weights.iter().sum::<f64>() / parts as f64;
        assert!(
            loads.iter().all(|load| (load - mean).abs() <= 2.5),
            "{parts} parts"
        );
    }
    // Eight cubes meet in three planes, and a plane of the lattice crosses four faces in each cell.
    let octants = partition(&mesh, &vec![1.0; weights.len()], 8);
    assert!(
        cut_faces(&mesh, &octants) < 3 * 16 * 16 * 6,
        "{}",
        cut_faces(&mesh, &octants)
    );
}

#[test]
fn each_class_is_balanced() {
    let mesh = BoxMesh::new([0.0; 2], [40.0, 30.0])
        .size(1.0)
        .build()
        .unwrap();
    let classes: Vec<u8> = (0..mesh.element_count())
        .map(|e| (distance(mesh.simplex(e).centroid(), [5.0, 5.0]) / 8.0) as u8)
        .collect();
    let owners = partition_by_class(&mesh, &vec![1.0; classes.len()], &classes, 7);
    for class in 0..=4 {
        let members = || owners.iter().zip(&classes).filter(|(_, c)| **c == class);
        let mean = members().count() as f64 / 7.0;
        assert!((0..7).all(|part| {
            (members().filter(|(owner, _)| **owner == part).count() as f64 - mean).abs() <= 2.0
        }));
    }
}

/// A part has the whole mesh's elements and links, and every element within `depth` faces.
fn assert_is_part<const D: usize>(whole: &Mesh<D>, part: &Part<D>, depth: usize) {
    assert_eq!(
        (part.whole_elements, part.whole_bounds),
        (whole.element_count() as u64, whole.bounds())
    );
    let local: HashMap<usize, usize> = part
        .numbers
        .iter()
        .enumerate()
        .map(|(e, &n)| (n as usize, e))
        .collect();
    for (&number, &e) in &local {
        assert_eq!(
            (part.mesh.simplex(e), part.mesh.region(e)),
            (whole.simplex(number), whole.region(number))
        );
        for f in 0..=D {
            let expected = match whole.neighbor(number, f) {
                Neighbor::Element { element, face } => {
                    local
                        .get(&element)
                        .map_or(Neighbor::Boundary(CUT), |&element| Neighbor::Element {
                            element,
                            face,
                        })
                }
                boundary => boundary,
            };
            assert_eq!(part.mesh.neighbor(e, f), expected);
        }
    }
    let mut reached: BTreeSet<usize> = (0..part.owned).collect();
    for _ in 0..depth {
        for neighbor in reached
            .clone()
            .into_iter()
            .flat_map(|e| (0..=D).map(move |f| part.mesh.neighbor(e, f)))
        {
            assert_ne!(neighbor, Neighbor::Boundary(CUT));
            if let Neighbor::Element { element, .. } = neighbor {
                reached.insert(element);
            }
        }
    }
    for e in (0..part.owned).step_by(37).filter(|_| depth > 0) {
        let corner = part.mesh.simplex(e).corners()[0];
        assert_eq!(part.mesh.locate(corner).len(), whole.locate(corner).len());
    }
}

fn parts_make_the_whole<const D: usize>(description: BoxMesh<D>, count: u32, depth: usize) {
    let whole = description.build().unwrap();
    let build = |part| {
        description
            .build_part(part, count, depth, |_, region| {
                (f64::from(region), region as u8 % 2)
            })
            .unwrap()
    };
    let parts: Vec<Part<D>> = (0..count).map(build).collect();
    let mut owners = vec![u32::MAX; whole.element_count()];
    for (part, owner) in parts.iter().zip(0..) {
        for &number in &part.numbers[..part.owned] {
            assert_eq!(
                std::mem::replace(&mut owners[number as usize], owner),
                u32::MAX
            );
        }
    }
    assert!(!owners.contains(&u32::MAX));
    for (part, owner) in parts.iter().zip(0..) {
        assert_is_part(&whole, part, depth);
        let cut = whole.part(&owners, owner, depth);
        assert_is_part(&whole, &cut, depth);
        assert_eq!((&cut.numbers, &cut.owners), (&part.numbers, &part.owners));
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_box_generated_in_parts_is_the_whole_box(description in Description::any(), count in 1u32..5, depth in 0usize..3) {
        parts_make_the_whole::<2>(description.build(), count, depth);
        parts_make_the_whole::<3>(description.build(), count, depth);
    }
}

#[test]
fn a_long_periodic_box_in_parts_is_balanced() {
    let description = BoxMesh::new([0.0; 3], [60.0, 3.0, 3.0])
        .size(1.0)
        .periodic([true; 3]);
    parts_make_the_whole(description.clone(), 5, 2);
    let part = description.build_part(0, 5, 1, |_, _| (1.0, 0)).unwrap();
    assert!((part.owned as f64 / part.whole_elements as f64 - 0.2).abs() < 0.002);
}

#[test]
fn more_parts_than_elements_leaves_some_empty() {
    parts_make_the_whole(BoxMesh::new([0.0; 2], [1.0; 2]).cells([1, 1]), 4, 1);
}
