//! Meshes from plain arrays, their geometry, and point location.

use crate::boxes::Description;
use crate::support::*;
use dg_mesh::{BoxMesh, Mesh, MeshBuilder, MeshError, Neighbor, Simplex};
use proptest::prelude::*;
use std::array::from_fn;

#[test]
fn geometry_of_a_right_tetrahedron() {
    let simplex = Simplex::new(&[
        [0.0, 0.0, 0.0],
        [0.0, 2.0, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 0.0, 3.0],
    ]);
    assert_eq!(
        (
            simplex.measure(),
            simplex.face_measure(0),
            simplex.face_measure(3)
        ),
        (1.0, 3.5, 1.0)
    );
    assert!(distance(simplex.outward_normal(0), [6.0 / 7.0, 3.0 / 7.0, 2.0 / 7.0]) < 1e-15);
    assert_eq!(
        (simplex.inradius(), simplex.diameter()),
        (1.0 / 3.0, 13f64.sqrt())
    );
    let triangle = Simplex::new(&[[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]);
    assert_eq!(
        (
            triangle.measure(),
            triangle.face_measure(0),
            triangle.inradius()
        ),
        (6.0, 5.0, 1.0)
    );
}

/// The same box with its vertices renumbered, corners rotated, and periodic pairs found from the positions.
fn shuffled<const D: usize>(mesh: &Mesh<D>, periodic: [bool; D], keys: &[u32]) -> Mesh<D> {
    let mut order: Vec<usize> = (0..mesh.vertices().len()).collect();
    order.sort_by_key(|&v| keys[v % keys.len()]);
    let vertices: Vec<[f64; D]> = order.iter().map(|&v| mesh.vertices()[v]).collect();
    let renumber = |v: u32| order.iter().position(|&old| old == v as usize).unwrap() as u32;
    let corners = |e: usize| (0..=D).map(move |c| renumber(mesh.element(e)[(c + e) % (D + 1)]));
    let mut faces = Vec::new();
    for (e, f) in (0..mesh.element_count()).flat_map(|e| (0..=D).map(move |f| (e, f))) {
        let tag = if let Neighbor::Boundary(tag) = mesh.neighbor(e, f) {
            tag
        } else {
            99
        };
        faces.push((
            from_fn(|i| renumber(mesh.element(e)[(f + 1 + i) % (D + 1)])),
            tag,
        ));
    }
    let mut pairs = Vec::new();
    for (vertex, a) in vertices.iter().zip(0..) {
        for axis in (0..D).filter(|&axis| periodic[axis]) {
            let image = from_fn(|i| vertex[i] + f64::from(i == axis));
            pairs.extend(
                vertices
                    .iter()
                    .position(|&v| distance(v, image) < 1e-9)
                    .map(|b| [a, b as u32]),
            );
        }
    }
    let builder = MeshBuilder::new(
        vertices,
        (0..mesh.element_count()).flat_map(corners).collect(),
    );
    builder
        .boundary_faces(faces)
        .periodic_pairs(pairs)
        .build()
        .unwrap()
}

fn location_finds_every_holder<const D: usize>(
    description: &Description,
    pick: usize,
    weights: [f64; 4],
) {
    let mesh = description
        .build::<D>()
        .periodic([false; D])
        .build()
        .unwrap();
    let element = pick % mesh.element_count();
    let sum: f64 = weights[..=D].iter().sum();
    let point = mesh.simplex(element).point(&weights.map(|w| w / sum));
    let vertices = || {
        (0..=D)
            .filter(|&c| weights[c] > 0.0)
            .map(|c| mesh.element(element)[c])
    };
    let holders =
        (0..mesh.element_count()).filter(|&e| vertices().all(|v| mesh.element(e).contains(&v)));
    let found = mesh.locate(point);
    assert!(found.iter().map(|location| location.element).eq(holders));
    assert!((found.iter().map(|location| location.weight).sum::<f64>() - 1.0).abs() < 1e-12);
    assert!(
        found
            .iter()
            .all(|l| distance(mesh.simplex(l.element).point(&l.barycentric), point) < 1e-9)
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn faces_line_up_under_any_numbering(cells in [1usize..4, 1..4, 1..4], periodic: [bool; 3], keys in prop::collection::vec(any::<u32>(), 64)) {
        fn check<const D: usize>(cells: [usize; D], periodic: [bool; D], keys: &[u32]) {
            let mesh = BoxMesh::new([0.0; D], [1.0; D]).cells(cells).build().unwrap();
            assert_conforming(&shuffled(&mesh, periodic, keys), periodic);
        }
        check::<2>(xyz(cells), xyz(periodic), &keys);
        check::<3>(cells, periodic, &keys);
    }

    #[test]
    fn points_on_vertices_edges_and_faces_are_shared(description in Description::any(), pick: usize, others in prop::array::uniform3(prop_oneof![Just(0.0), 0.1..1.0])) {
        let weights = [1.0, others[0], others[1], others[2]];
        location_finds_every_holder::<2>(&description, pick, weights);
        location_finds_every_holder::<3>(&description, pick, weights);
    }
}

#[test]
fn round_off_outside_is_forgiven_at_any_scale_and_place() {
    for (origin, side) in [(0.0, 1e-6), (0.0, 1e6), (5e6, 10.0)] {
        let mesh = BoxMesh::new([origin; 2], [origin + side; 2])
            .cells([10, 10])
            .build()
            .unwrap();
        let at = |x: f64, z: f64| mesh.locate([origin + x * side, origin + z * side]);
        assert_eq!(
            [
                at(0.33, 1.0 + 1e-7).len(),
                at(0.33, 1.001).len(),
                at(0.3, 0.7).len()
            ],
            [1, 0, 6]
        );
        assert!(
            at(0.33, 1.0 + 1e-7)[0]
                .barycentric
                .iter()
                .all(|&b| b >= 0.0)
        );
        assert!(at(f64::NAN, 0.5).is_empty() && at(0.5, f64::INFINITY).is_empty());
        assert_eq!(mesh.top_height([origin + 1.1 * side, 0.0]), None);
    }
}

#[test]
fn a_point_on_periodic_sides_is_shared_across_them() {
    for n in [1, 3] {
        let mesh = BoxMesh::new([0.0; 3], [1.0; 3])
            .cells([n; 3])
            .periodic([true; 3])
            .build()
            .unwrap();
        assert_eq!(
            [
                mesh.locate([0.0; 3]).len(),
                mesh.locate([0.0, 0.1, 0.2]).len()
            ],
            [24, 2]
        );
    }
}

#[test]
fn bad_elements_are_named_with_their_place() {
    let vertices = vec![
        [0.0, 0.0],
        [3.0, 0.0],
        [0.0, 3.0],
        [3.0, 3.0],
        [6.0, 0.0],
        [1.0, 1.0],
        [f64::NAN, 1.0],
    ];
    let cases: [(&[u32], &str); 9] = [
        (&[], "no elements"),
        (&[0, 1, 2, 3], "expected 6, found 4"),
        (&[0, 1, 7], "element 0 refers to vertex 7"),
        (&[0, 1, 2, 0, 1, 6], "element 1 has a corner at (NaN, 1)"),
        (&[0, 1, 2, 0, 1, 4], "element 1 at (3, 0) is degenerate"),
        (&[0, 1, 1], "element 0 at (2, 0) is degenerate"),
        (
            &[0, 1, 2, 1, 2, 3, 2, 0, 1],
            "element 2 at (1, 1) is a duplicate of element 0",
        ),
        (
            &[0, 1, 2, 1, 2, 3, 1, 2, 4],
            "elements [0, 1, 2] all share the face at (1.5, 1.5)",
        ),
        (&[0, 1, 2, 1, 2, 5], "elements 0 and 1 overlap"),
    ];
    for (elements, cause) in cases {
        let message = MeshBuilder::new(vertices.clone(), elements.to_vec())
            .build()
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{message}");
    }
    let turned = MeshBuilder::new(vertices, vec![0, 1, 2])
        .periodic_pairs([[1, 2]])
        .build();
    assert!(matches!(turned, Err(MeshError::UnmatchedPeriodic { .. })));
}
