//! The curve, partitions, and parts with their halos.

use crate::boxes::Description;
use crate::support::*;
use dg_mesh::{BoxMesh, CUT, HilbertCurve, Mesh, Neighbor, Part, curve_order, partition};
use proptest::prelude::*;
use std::array::from_fn;
use std::collections::BTreeSet;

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

fn divide<const D: usize>(
    mesh: &Mesh<D>,
    weights: &[f64],
    classes: &[u8],
    parts: usize,
) -> Vec<u32> {
    let point = |e: usize| {
        (
            mesh.simplex(e).centroid(),
            weights[e],
            classes[e % classes.len()],
        )
    };
    partition((0..weights.len()).map(point), parts)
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
        divide(&mesh, &weights, &[0], parts)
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
    let octants = divide(&mesh, &vec![1.0; weights.len()], &[0], 8);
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
    let owners = divide(&mesh, &vec![1.0; classes.len()], &classes, 7);
    for class in 0..=4 {
        let members = || owners.iter().zip(&classes).filter(|(_, c)| **c == class);
        let mean = members().count() as f64 / 7.0;
        assert!((0..7).all(|part| {
            (members().filter(|(owner, _)| **owner == part).count() as f64 - mean).abs() <= 2.0
        }));
    }
}

/// Some of a mesh's elements have its shapes and regions, and its links among themselves.
fn assert_is_excerpt<const D: usize>(whole: &Mesh<D>, some: &Mesh<D>) {
    for e in 0..some.element_count() {
        let number = some.number(e);
        assert_eq!(some.numbered(number), Some(e));
        assert_eq!(
            (some.simplex(e), some.region(e)),
            (whole.simplex(number), whole.region(number))
        );
        for f in 0..=D {
            let expected = match whole.neighbor(number, f) {
                Neighbor::Element { element, face } => {
                    some.numbered(element)
                        .map_or(Neighbor::Boundary(CUT), |element| Neighbor::Element {
                            element,
                            face,
                        })
                }
                boundary => boundary,
            };
            assert_eq!(some.neighbor(e, f), expected);
        }
    }
}

fn owned<const D: usize>(part: &Part<D>) -> impl Iterator<Item = usize> {
    (0..part.owners.len()).filter(|&e| part.owns(e))
}

fn assert_has_halo<const D: usize>(whole: &Mesh<D>, part: &Part<D>) {
    let mut reached: BTreeSet<usize> = owned(part).collect();
    for _ in 0..Part::<D>::HALO_DEPTH {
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
    for e in owned(part).step_by(37) {
        let corner = part.mesh.simplex(e).corners()[0];
        assert_eq!(part.mesh.locate(corner).len(), whole.locate(corner).len());
    }
}

fn parts_make_the_whole<const D: usize>(description: BoxMesh<D>, count: u32) {
    let whole = description.build().unwrap();
    let build = |part| description.build_part(part, count).unwrap();
    let parts: Vec<Part<D>> = (0..count).map(build).collect();
    let (mut along, mut owners) = (Vec::new(), vec![u32::MAX; whole.element_count()]);
    for part in &parts {
        assert_eq!(part.mesh.bounds(), whole.bounds());
        assert_is_excerpt(&whole, &part.mesh);
        assert_has_halo(&whole, part);
        let own = curve_order(&part.mesh)
            .into_iter()
            .filter(|&e| part.owns(e as usize));
        along.extend(own.map(|e| part.mesh.number(e as usize) as u32));
        owned(part).for_each(|e| owners[part.mesh.number(e)] = part.number);
    }
    assert_eq!(along, curve_order(&whole));
    for part in &parts {
        assert!((0..part.owners.len()).all(|e| part.owners[e] == owners[part.mesh.number(e)]));
    }

    let excerpt = |part: &Part<D>| {
        part.mesh
            .excerpt(&Vec::from_iter(0..part.owners.len() as u32))
    };
    let excerpts: Vec<_> = parts.iter().map(excerpt).collect();
    let joined = Mesh::from_excerpts(excerpts.iter().map(Vec::as_slice), whole.bounds());
    assert_eq!(joined.element_count(), whole.element_count());
    assert_is_excerpt(&whole, &joined);
}

fn selections_miss_nothing<const D: usize>(description: BoxMesh<D>) {
    let (whole, blueprint) = (
        description.build().unwrap(),
        description.build_part(0, 1).unwrap().whole,
    );
    let mut numbers = Vec::new();
    for page in blueprint.pages() {
        assert_is_excerpt(&whole, &page);
        numbers.extend((0..page.element_count()).map(|e| page.number(e)));
    }
    assert!(numbers.into_iter().eq(0..whole.element_count()));

    let walls = blueprint.walls();
    assert_is_excerpt(&whole, &walls);
    let is_outer =
        |&e: &usize| (0..=D).any(|f| matches!(whole.neighbor(e, f), Neighbor::Boundary(_)));
    assert!(
        (0..whole.element_count())
            .filter(is_outer)
            .all(|e| walls.numbered(e).is_some())
    );

    let point = whole.simplex(whole.element_count() / 2).centroid();
    let near = blueprint.meeting(point, point);
    assert_eq!(
        near.number(near.locate(point)[0].element),
        whole.element_count() / 2
    );
    let corner = whole.simplex(0).corners()[0];
    assert_eq!(
        blueprint.meeting(corner, corner).locate(corner).len(),
        whole.locate(corner).len()
    );
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_box_generated_in_parts_is_the_whole_box(description in Description::any(), count in 1u32..5) {
        parts_make_the_whole::<2>(description.build(), count);
        parts_make_the_whole::<3>(description.build(), count);
    }

    #[test]
    fn a_blueprint_gives_any_selection(description in Description::any()) {
        selections_miss_nothing::<2>(description.build());
        selections_miss_nothing::<3>(description.build());
    }
}

#[test]
fn a_long_periodic_box_in_parts_is_balanced() {
    let description = BoxMesh::new([0.0; 3], [700.0, 3.0, 3.0])
        .size(1.0)
        .periodic([true; 3]);
    parts_make_the_whole(description.clone(), 5);
    selections_miss_nothing(description.clone());
    let part = description.build_part(0, 5).unwrap();
    let share = |count: usize| count as f64 / part.whole.element_count() as f64;
    assert!((share(owned(&part).count()) - 0.2).abs() < 0.002);
    assert!(share(part.mesh.element_count()) < 0.21);
}

#[test]
fn a_short_periodic_box_in_parts_is_balanced() {
    let description = BoxMesh::new([0.0; 3], [60.0, 3.0, 3.0])
        .size(1.0)
        .periodic([true; 3]);
    parts_make_the_whole(description.clone(), 5);
    for rank in 0..5 {
        let part = description.build_part(rank, 5).unwrap();
        let share = owned(&part).count() as f64 / part.whole.element_count() as f64;
        assert!((share - 0.2).abs() < 0.002, "{share}");
    }
}

#[test]
fn more_parts_than_elements_leaves_some_empty() {
    parts_make_the_whole(BoxMesh::new([0.0; 2], [1.0; 2]).cells([1, 1]), 4);
}
