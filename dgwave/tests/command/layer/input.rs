//! What the command says of the layer, and what it refuses.

use super::*;
use crate::support::{Folder, assert_has};

fn check(overrides: &[&str]) -> String {
    let outcome = Folder::with_case(TIGHT).succeed(&["check", "case.toml"], overrides);
    outcome.stdout + &outcome.stderr
}

#[test]
fn check_says_which_layer_and_why() {
    assert_has(
        &check(&[]),
        &[
            "perfectly matched, since",
            "added outside the box",
            "The case is valid.",
        ],
    );
    assert_has(
        &check(&[&shale(20, true)]),
        &["multiaxial", "in region 1", "group velocity"],
    );
    assert_has(
        &check(&[SOIL, "mesh.interfaces=[-40]"]),
        &["softer strata", "bottom"],
    );
    assert_has(
        &check(&[FREE, "boundary.bottom=free"]),
        &["between two reflecting surfaces"],
    );
    assert!(!check(&[FREE, WATER, "mesh.interfaces=[-60]"]).contains("multiaxial"));
}

/// Bécache, Fauqueux and Joly find zinc unsafe across its axis. An elliptic medium is safe on its axes, and not when tilted.
#[test]
fn the_condition_is_tested_axis_by_axis() {
    let sides = |material: &str, name: &str| {
        let text = check(&[
            material,
            "boundary.default=absorbing",
            &format!("boundary.{name}=pml"),
        ]);
        text.contains("multiaxial")
    };
    let elliptic = |tilt: u32| {
        format!(
            "material.0={{ type = 'thomsen', density = 2500, vp = 3000, vs = 1500, epsilon = 0.2, delta = 0.2, gamma = 0, tilt = {tilt} }}"
        )
    };
    assert!(sides(ZINC, "left"));
    assert!(!sides(&elliptic(0), "left") && !sides(&elliptic(0), "top"));
    assert!(sides(&elliptic(30), "left") && sides(&elliptic(30), "top"));
}

#[test]
fn the_step_shrinks_by_under_a_tenth() {
    let (folder, shale) = (Folder::with_case(TIGHT), shale(20, true));
    for overrides in [&[][..], &["solver.order=2"], &[&shale], &IN_3D] {
        let dt = |kind: &str| {
            folder.check(&[overrides, &[kind, "solver.local_time_stepping=false"]].concat())["dt"]
                .as_f64()
                .unwrap()
        };
        let ratio = dt("boundary.default=pml") / dt("boundary.default=absorbing");
        assert!(ratio > 0.9, "{overrides:?}: {ratio}");
    }
}

#[test]
fn points_in_the_layer_get_a_warning() {
    assert_has(
        &check(&["receiver.1.position=[230, -9]"]),
        &["receiver `B`", "in the absorbing layer"],
    );
    assert_has(
        &check(&["source.position=[0, -220]"]),
        &["the source at [0, -220] lies in the absorbing layer"],
    );
    assert_has(
        &check(&["receiver.1.position=[200, 0]"]),
        &["The case is valid."],
    );
    assert_has(
        &check(&["receiver.1.on_surface=true"]),
        &["The case is valid."],
    );
}

#[test]
fn a_bad_thickness_is_refused() {
    let folder = Folder::with_case(TIGHT);
    for value in ["0", "-5", "nan", "'3 Hz'", "pml", "1e12"] {
        let outcome = folder.dgwave(
            &["check", "case.toml"],
            &[&format!("boundary.thickness={value}")],
        );
        assert_eq!(outcome.status, 2, "{value}: {}", outcome.stderr);
        assert_has(&outcome.stderr, &["thickness"]);
    }
    assert_has(
        &check(&["boundary.thickness='0.1 km'", "boundary.default=free"]),
        &["no effect"],
    );
}

#[test]
fn a_gmsh_mesh_gives_up_its_outer_part() {
    let folder = Folder::with_case(on_gmsh());
    folder.write("mesh.msh", turned_square(16, 400.0));
    assert_has(
        &folder.succeed(&["check", "case.toml"], &[]).stdout,
        &["the outer part of the mesh"],
    );
    let outcome = folder.dgwave(&["check", "case.toml"], &["boundary.thickness=500"]);
    assert_eq!(outcome.status, 2);
    assert_has(&outcome.stderr, &["fills the whole mesh"]);

    let notched = |u: f64, w: f64| {
        [
            600.0 * u,
            600.0 * w
                - if w > 0.0 {
                    450.0 * w * (1.0 - u * u)
                } else {
                    0.0
                },
        ]
    };
    folder.write("mesh.msh", mapped_square(16, notched));
    assert_has(
        &folder
            .succeed(&["check", "case.toml"], &["boundary.thickness=100"])
            .stderr,
        &["hollow"],
    );
}

#[test]
fn grids_continue_straight_into_the_layer() {
    // Beyond the box this grid is inadmissible.
    let folder = Folder::with_case(TIGHT);
    folder.write("vp.txt", "3200 3200 3200 3200 3200 3200 -1 -1\n");
    let grid =
        "material.0.vp={ file = 'vp.txt', shape = [1, 8], origin = [0, 0], spacing = [1, -45] }";
    folder.succeed(&["check", "case.toml"], &[grid]);
}

#[test]
fn a_misspelt_thickness_is_not_taken_for_a_side() {
    let outcome =
        Folder::with_case(TIGHT).dgwave(&["check", "case.toml"], &["boundary.thicknes=50"]);
    assert_has(&outcome.stderr, &["did you mean `thickness`"]);
}
