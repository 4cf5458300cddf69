//! Gmsh meshes with curved elements.

use std::f64::consts::{PI, TAU};

use serde_json::Value;

use crate::support::{Folder, assert_has, misfit};

const CASE: &str = r#"duration = 0.6
mesh = { type = "gmsh", file = "ring.msh", unit = "km" }
boundary = { untagged = "free" }
solver = { order = 5 }
output = { interval = 0.004 }

[[material]]
type = "isotropic"
density = 2500
vp = 3200
vs = 1800

[[source]]
type = "force"
position = [400, 0]
force = [1e9, 0]
wavelet = { type = "ricker", frequency = 5 }

[[receiver]]
name = "A"
position = [0, 430]
"#;

/// A ring from `inner` to 0.5 km, of 2 by 16 cells that are turned by an angle, with triangles of order 1 or 2.
fn ring(order: usize, inner: f64, turn: f64) -> Folder {
    // Nodes are numbered in half cells.
    let number = |[i, j]: [usize; 2]| 1 + i + 5 * (j % 32);
    let mut nodes = Vec::new();
    for (i, j) in (0..32).flat_map(|j| (0..5).map(move |i| (i, j))) {
        let angle = turn + TAU * j as f64 / 32.0;
        // The middle circle stays a polygon, so a thin ring folds.
        let chord = if i == 2 && j % 2 == 1 {
            (PI / 16.0).cos()
        } else {
            1.0
        };
        let radius = chord * (inner + (0.5 - inner) * i as f64 / 4.0);
        nodes.push(format!(
            "{} {} {} 0",
            number([i, j]),
            radius * angle.cos(),
            radius * angle.sin()
        ));
    }
    let mut elements = Vec::new();
    for (i, j) in (0..16).flat_map(|j| [0, 2].map(|i| (i, 2 * j))) {
        for corner in [[i + 2, j], [i, j + 2]] {
            let corners = [[i, j], corner, [i + 2, j + 2]];
            let middles =
                [0, 1, 2].map(|k| [0, 1].map(|c| (corners[k][c] + corners[(k + 1) % 3][c]) / 2));
            let all = corners.into_iter().chain(middles).take(3 * order);
            let all: Vec<_> = all.map(|node| number(node).to_string()).collect();
            elements.push(format!(
                "{} {} 0 {}",
                elements.len() + 1,
                [2, 9][order - 1],
                all.join(" ")
            ));
        }
    }
    let list = |lines: &[String]| format!("{}\n{}", lines.len(), lines.join("\n"));
    let folder = Folder::with_case(CASE);
    folder.write(
        "ring.msh",
        format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n$EndNodes\n$Elements\n{}\n$EndElements\n",
            list(&nodes),
            list(&elements)
        ),
    );
    folder
}

fn warnings(folder: &Folder, overrides: &[&str]) -> String {
    folder.check(overrides)["warnings"].to_string()
}

#[test]
fn a_ring_has_its_area_and_its_circumference() {
    let outcome = ring(2, 0.25, 0.1).succeed(&["mesh", "ring.msh", "--json"], &[]);
    let mesh: Value = serde_json::from_str(&outcome.stdout).unwrap();
    let area = PI * (0.25 - 0.0625);
    for (measure, exact) in [
        (&mesh["measure"], area),
        (&mesh["regions"][0]["measure"], area),
        (&mesh["boundaries"][0]["measure"], TAU * 0.75),
    ] {
        // The polygons miss by 2.5 % and 0.6 %.
        assert!(
            (measure.as_f64().unwrap() / exact - 1.0).abs() < 1e-4,
            "{measure}"
        );
    }
}

#[test]
fn turning_a_round_mesh_changes_nothing_and_a_polygon_is_warned_of() {
    let change = |order| {
        let [a, b] = [0.05, 0.25].map(|turn| ring(order, 0.25, turn).traces(&[]));
        misfit(&a, 1.0, &b)
    };
    let (curved, straight) = (change(2), change(1));
    assert!(curved < 0.01 && straight > 0.03, "{curved}, {straight}");

    let polygon = ring(1, 0.25, 0.1);
    // The sagitta of a chord of 22.5° is 1.92 % of the radius.
    assert_has(
        &warnings(&polygon, &[]),
        &["stand for a curve", "9.58 m", "Mesh.ElementOrder = 6"],
    );
    assert!(!warnings(&polygon, &["boundary.untagged=absorbing"]).contains("curve"));
    assert!(!warnings(&ring(2, 0.25, 0.1), &[]).contains("curve"));
}

#[test]
fn an_arc_that_is_named_after_a_wall_is_warned_of() {
    assert_has(
        &warnings(&ring(2, 0.25, PI / 16.0), &[]),
        &["a curved face", "physical group"],
    );
}

#[test]
fn a_folded_element_is_mended_with_a_warning() {
    let outcome = ring(2, 0.49, 0.1).succeed(&["mesh", "ring.msh", "--json"], &[]);
    assert_has(&outcome.stdout, &["folded", "Mesh.HighOrderOptimize"]);
}

#[test]
fn a_snapshot_has_its_nodes_on_the_curve() {
    let folder = ring(2, 0.25, 0.1);
    folder.traces(&["output.snapshots={ times = [0.1], formats = 'vtu' }"]);
    let file = std::fs::read(folder.path("output/case/snapshots/field_0001.vtu")).unwrap();
    let points = crate::outputs::snapshots::array::<8>(&file, 0)
        .as_chunks::<3>()
        .0;
    let radius =
        |point: &[[u8; 8]; 3]| f64::from_le_bytes(point[0]).hypot(f64::from_le_bytes(point[2]));
    // Four nodes inside each outer edge, and three triangles at each vertex.
    let on_circle = points
        .iter()
        .filter(|point| (radius(point) - 500.0).abs() < 0.1);
    assert_eq!(on_circle.count(), 16 * (4 + 3));
}
