//! Gmsh files.

use dg_io::read::gmsh::{Gmsh, Group, Warning};

use crate::refused;
use crate::samples::{MSH2, msh2_binary, msh4};

pub fn measure(mesh: &Gmsh) -> f64 {
    let one = |corners: &[u32]| {
        let edge = |i: usize| -> [f64; 3] {
            let Some(&corner) = corners.get(i) else {
                return [0.0, 0.0, 3.0];
            };
            std::array::from_fn(|k| {
                mesh.vertices[corner as usize][k] - mesh.vertices[corners[0] as usize][k]
            })
        };
        let [a, b, c] = [1, 2, 3].map(edge);
        (0..3)
            .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
            .sum::<f64>()
            .abs()
            / 6.0
    };
    mesh.elements.chunks(mesh.dimension + 1).map(one).sum()
}

fn groups(groups: &[Group]) -> Vec<(u32, Option<&str>, &[u32])> {
    groups
        .iter()
        .map(|group| (group.number, group.name.as_deref(), &group.labels[..]))
        .collect()
}

fn version2(nodes: &[&str], elements: &[&str]) -> Vec<u8> {
    let section = |name: &str, lines: &[&str]| {
        format!(
            "${name}\n{}\n{}\n$End{name}\n",
            lines.len(),
            lines.join("\n")
        )
    };
    format!(
        "$MeshFormat\n2 0 8\n$EndMeshFormat\n{}{}",
        section("Nodes", nodes),
        section("Elements", elements)
    )
    .into()
}

#[test]
fn version_2_with_overlapping_groups_and_a_quadrilateral() {
    let mesh = Gmsh::parse(MSH2.as_bytes()).unwrap();
    assert_eq!((mesh.dimension, measure(&mesh)), (2, 2.0));
    assert_eq!(mesh.vertices[5], [2.0, 1.0, 0.0]);
    assert_eq!(mesh.element_numbers, [4, 4, 5, 7]);
    assert_eq!(mesh.element_labels, [1, 1, 3, 3]);
    assert_eq!(
        groups(&mesh.regions),
        [(1, Some("grès"), &[1, 3][..]), (2, Some("east"), &[3])]
    );
    assert_eq!(groups(&mesh.boundaries), [(7, Some("sea floor"), &[7][..])]);
    assert_eq!(mesh.faces, [3, 4, 4, 5]);
    assert_eq!(mesh.periodic_pairs, [[2, 0], [5, 3]]);
    assert_eq!(mesh.warnings, []);
}

#[test]
fn version_4_is_the_same_as_text_and_in_each_binary_layout() {
    let mesh = Gmsh::parse(&msh4(None)).unwrap();
    assert_eq!((mesh.dimension, mesh.vertices.len()), (3, 5));
    crate::close(measure(&mesh), 3.5 / 6.0, 1e-15);
    assert_eq!(
        groups(&mesh.regions),
        [(3, Some("upper"), &[3][..]), (4, None, &[4])]
    );
    assert_eq!(
        (&mesh.faces[..], &mesh.face_labels[..]),
        (&[0, 1, 2][..], &[5][..])
    );
    assert_eq!((mesh.degree, mesh.nodes.len()), (2, 6));
    assert_eq!(mesh.nodes[3], (1, [1, 0, 0, 1], [9.0; 3]));
    for layout in [(8, false), (8, true), (4, false), (4, true)] {
        assert_eq!(Gmsh::parse(&msh4(Some(layout))).unwrap(), mesh);
    }
}

#[test]
fn binary_version_2() {
    let mesh = Gmsh::parse(&msh2_binary()).unwrap();
    assert_eq!(
        (measure(&mesh), &mesh.element_labels[..]),
        (1.0, &[6, 6][..])
    );
}

#[test]
fn a_dart_is_cut_along_its_inner_diagonal_and_a_bow_tie_is_refused() {
    let nodes = ["1 0 0 0", "2 0 4 1", "3 0 1 0", "4 0 4 -1"];
    for dart in ["1 3 0 1 2 3 4", "1 3 0 2 3 4 1"] {
        assert_eq!(
            measure(&Gmsh::parse(&version2(&nodes, &[dart])).unwrap()),
            1.0
        );
    }
    let square = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"];
    refused(
        Gmsh::parse(&version2(&square, &["9 3 0 1 3 2 4"])),
        &["element 9", "crosses itself"],
    );
}

#[test]
fn entities_are_regions_where_there_are_no_groups_and_cracks_are_reported() {
    let nodes = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", "5 -0.0 0 0"];
    let mesh = Gmsh::parse(&version2(&nodes, &["1 2 2 0 4 1 2 3", "2 2 2 0 8 5 3 4"])).unwrap();
    assert_eq!(mesh.element_labels, [4, 8]);
    assert!(matches!(
        mesh.warnings[..],
        [Warning::CoincidentNodes { count: 1, .. }]
    ));
}

#[test]
fn a_rotation_is_not_taken_for_a_period() {
    let mesh = Gmsh::parse(
        MSH2.replace("Affine 1 0 0 2 0 1", "Affine 0 1 0 2 -1 0")
            .as_bytes(),
    )
    .unwrap();
    assert_eq!(
        (&mesh.periodic_pairs[..], &mesh.warnings[..]),
        (&[][..], &[Warning::PeriodicRotation][..])
    );
}

#[test]
fn partitions_are_read_only_when_all_are_there() {
    let file = |second_partition: u32| {
        format!(
            "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PartitionedEntities\n2 0\n0 1 2 0\n\
             5 2 1 2 1 2 0 0 0 1 1 0 1 9 0\n2 2 1 1 1 0 0 0 1 1 0 1 9 0\n3 2 1 1 {second_partition} 0 0 0 1 1 0 1 9 0\n\
             $EndPartitionedEntities\n$Nodes\n1 4 1 4\n2 2 0 4\n1 2 3 4\n0 0 0 1 0 0 1 1 0 0 1 0\n$EndNodes\n\
             $Elements\n3 3 1 3\n1 5 1 1\n3 1 3\n2 2 2 1\n1 1 2 3\n2 3 2 1\n2 1 3 4\n$EndElements\n"
        )
    };
    let mesh = Gmsh::parse(file(2).as_bytes()).unwrap();
    assert_eq!(
        (&mesh.element_labels[..], mesh.faces.len()),
        (&[9, 9][..], 0)
    );
    refused(
        Gmsh::parse(file(1).as_bytes()),
        &["one part of a split mesh", "Mesh.PartitionSplitMeshFiles"],
    );
}

#[test]
fn version_2_can_lose_partitions_and_groups() {
    let nodes = ["1 0 0 0", "2 1 0 0", "3 1 1 0"];
    let read = |tags: &str| Gmsh::parse(&version2(&nodes, &[&format!("1 2 {tags} 1 2 3")]));
    assert_eq!(read("4 5 1 1 1").unwrap().warnings, [Warning::OnePartition]);
    refused(read("4 5 1 1 2"), &["one part of a split mesh"]);
    let named = [
        &version2(&nodes, &["1 2 2 0 1 1 2 3"])[..],
        b"$PhysicalNames\n1\n2 1 \"rock\"\n$EndPhysicalNames\n",
    ]
    .concat();
    let mesh = Gmsh::parse(&named).unwrap();
    assert_eq!(
        (&mesh.warnings[..], &mesh.regions[0].name),
        (&[Warning::EmptyGroups][..], &None)
    );
}

#[test]
fn refusals_give_the_cause_the_place_and_the_cure() {
    let changed = |from: &str, to: &str| Gmsh::parse(MSH2.replace(from, to).as_bytes());
    refused(
        changed("2.2 0 8", "4 0 8"),
        &["format 4.0", "Mesh.MshFileVersion"],
    );
    refused(
        Gmsh::parse(b"$NOD\n0\n$ENDNOD\n"),
        &["format 1", "Mesh.MshFileVersion"],
    );
    refused(
        changed("4 3 2 1 1", "4 5 2 1 1"),
        &["line 24", "hexahedra", "Recombine"],
    );
    refused(changed("4 3 2 1 1", "4 6 2 1 1"), &["prisms"]);
    refused(
        changed("9000 2.0 5.5", "9000 2.0 6.5"),
        &["not in a coordinate plane"],
    );
    refused(
        changed("9000 2.0 5.5", "9000 NaN 5.5"),
        &["line 17", "finite"],
    );
    refused(
        changed("9000 2.0 5.5", "9001 2.0 5.5"),
        &["element 5", "node 9000"],
    );
    refused(
        changed("9000 2.0 5.5", "40 2.0 5.5"),
        &["node 40 is at both"],
    );
    refused(changed("$Nodes\n6", "$Nodes\n5"), &["line 17", "$EndNodes"]);
    refused(
        changed("$Nodes\n6", "$Nodes\n900000000"),
        &["line 11", "900000000 nodes"],
    );
    refused(changed("$Nodes\n6", "$Nodes\n9000000000"), &["limit"]);
    refused(Gmsh::parse(&MSH2.as_bytes()[..300]), &["line", "cut short"]);
    refused(
        Gmsh::parse(b"Point(1) = {0, 0, 0};\n"),
        &["not a Gmsh mesh", "model.geo"],
    );
    refused(
        Gmsh::parse(&version2(&["1 0 0 0", "2 1 0 0"], &["1 1 0 1 2"])),
        &["no triangles", "Mesh.SaveAll"],
    );
}

#[test]
fn the_owning_partition_may_follow_a_ghost() {
    let nodes = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"];
    let read = |second: &str| Gmsh::parse(&version2(&nodes, &["1 2 5 5 1 2 -2 1 1 2 3", second]));
    let mesh = read("2 2 5 5 1 2 -1 2 1 3 4").unwrap();
    assert_eq!((measure(&mesh), &mesh.warnings[..]), (1.0, &[][..]));
    refused(read("2 2 4 5 1 1 -1 1 3 4"), &["one part of a split mesh"]);
}

#[test]
fn a_size_of_four_bytes_has_no_sign() {
    // The first tetrahedron's number, which follows its block's count and comes before its nodes.
    let words = |values: [u32; 6]| values.map(u32::to_le_bytes).concat();
    let mut file = msh4(Some((4, false)));
    let start = file
        .windows(24)
        .rposition(|bytes| bytes == words([1, 2, 1, 2, 3, 4]))
        .unwrap();
    file[start..][..24].copy_from_slice(&words([1, 3_000_000_000, 1, 2, 3, 4]));
    assert_eq!(
        Gmsh::parse(&file).unwrap().element_numbers,
        [3_000_000_000, 3]
    );
}

/// Element types with their degree, and each node's coordinates in steps, from Gmsh 4.15's `getElementProperties`.
#[rustfmt::skip]
const NODE_ORDERS: [(u32, usize, &str); 4] = [
    (73, 8, "000 800 080 008 100 200 300 400 500 600 700 710 620 530 440 350 260 170 070 060 050 040 030 020 \
        010 007 006 005 004 003 002 001 017 026 035 044 053 062 071 107 206 305 404 503 602 701 110 160 \
        610 120 130 140 150 250 340 430 520 510 410 310 210 220 240 420 230 330 320 101 601 106 201 301 \
        401 501 502 403 304 205 105 104 103 102 202 402 204 302 303 203 011 016 061 012 013 014 015 025 \
        034 043 052 051 041 031 021 022 024 042 023 033 032 116 611 161 215 314 413 512 521 431 341 251 \
        152 143 134 125 224 422 242 323 332 233 111 511 151 115 211 311 411 421 331 241 141 131 121 114 \
        113 112 124 133 142 214 313 412 221 231 321 212 312 213 122 123 132 223 322 232 222"),
    (32, 4, "000 400 040 004 100 200 300 310 220 130 030 020 010 003 002 001 013 022 031 103 202 301"),
    (43, 7, "00 70 07 10 20 30 40 50 60 61 52 43 34 25 16 06 05 04 03 02 01 11 51 15 21 31 41 42 33 24 14 13 \
        12 22 32 23"),
    (38, 5, "00 50 55 05 10 20 30 40 51 52 53 54 45 35 25 15 04 03 02 01 11 41 44 14 21 31 42 43 34 24 13 12 \
        22 32 33 23"),
];

#[test]
fn higher_order_nodes_are_read_in_gmshs_order() {
    let bent = |[x, y, z]: [f64; 3]| [x, y + 0.01 * x * x, z];
    // Corners are not among them, nor is the inside of a quadrilateral.
    for ((kind, degree, places), count) in NODE_ORDERS.into_iter().zip([161, 18, 33, 16]) {
        let node = |(number, place): (usize, &str)| {
            let step = |i: usize| place.as_bytes().get(i).map_or(0.0, |c| f64::from(c - b'0'));
            let [x, y, z] = bent([0, 1, 2].map(step));
            format!("{number} {x} {y} {z}")
        };
        let nodes: Vec<String> = (1..).zip(places.split(' ')).map(node).collect();
        let numbers: Vec<String> = (1..=nodes.len()).map(|n| n.to_string()).collect();
        let lines: Vec<&str> = nodes.iter().map(String::as_str).collect();
        let file = version2(&lines, &[&format!("1 {kind} 0 {}", numbers.join(" "))]);
        let mesh = Gmsh::parse(&file).unwrap();
        assert_eq!((mesh.degree, &mesh.warnings[..]), (degree, &[][..]));
        assert_eq!(mesh.nodes.len(), count);
        for &(element, steps, position) in &mesh.nodes {
            let corners = &mesh.elements[element * (mesh.dimension + 1)..][..=mesh.dimension];
            let straight = |i: usize| {
                let term = |(&corner, steps): (&u32, u8)| {
                    let [x, y, z] = mesh.vertices[corner as usize];
                    [x, y - 0.01 * x * x, z][i] * f64::from(steps) / degree as f64
                };
                corners.iter().zip(steps).map(term).sum()
            };
            let expected = bent([0, 1, 2].map(straight));
            assert!(
                (0..3).all(|i| (position[i] - expected[i]).abs() < 1e-12),
                "{kind}: {steps:?}"
            );
        }
    }
}

#[test]
fn an_element_that_lacks_a_node_keeps_its_corners() {
    let nodes = ["1 0 0 0", "2 1 0 0", "3 0 1 0", "4 0.5 -0.1 0"];
    let mesh = Gmsh::parse(&version2(&nodes, &["1 9 0 1 2 3 4 5 6"])).unwrap();
    assert_eq!(
        (&mesh.nodes[..], &mesh.warnings[..]),
        (&[][..], &[Warning::HigherOrder(1)][..])
    );
}
