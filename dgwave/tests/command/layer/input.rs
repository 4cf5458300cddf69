//! What the command says of the layer, and what it refuses.

use dgwave::{AnyProblem, Case};

use super::*;
use crate::support::{Folder, assert_has};

fn check(overrides: &[&str]) -> String {
    let folder = Folder::with_case(TIGHT);
    folder.write(GRADIENT_FILE.0, GRADIENT_FILE.1);
    let outcome = folder.succeed(&["check", "case.toml"], overrides);
    outcome.stdout + &outcome.stderr
}

#[test]
fn a_pml_is_used_only_where_no_wave_can_be_backward() {
    assert_has(
        &check(&[]),
        &["it is a PML", "added outside the box", "The case is valid."],
    );
    let (strata, water) = (
        "mesh.interfaces=[-60]",
        "material.0={ type = 'fluid', density = 1000, vp = 1500 }",
    );
    let softer = |region: u32| {
        format!(
            "material.1={{ region = {region}, type = 'isotropic', density = 2300, vp = 2300, vs = 1200 }}"
        )
    };
    let elliptic = "material.0={ type = 'thomsen', density = 2500, vp = 3000, vs = 1500, epsilon = 0.01, delta = 0.01, gamma = 0 }";
    let lossy_in_shear = "material.0.attenuation={ type = 'prony', terms = [{ tau = 0.01, stiffness = { c55 = 1e9 } }] }";
    for plain in [
        &[FREE, LOSSY][..],
        &[FREE, strata, &softer(1)],
        &[FREE, water, "boundary.bottom=rigid"],
    ] {
        assert_has(&check(plain), &["it is a PML"]);
    }
    for harsh in [
        &[&shale(20, true)[..]][..],
        &[ZINC],
        &[elliptic],
        &[lossy_in_shear],
        &[SOIL, strata],
        &[WATER, strata],
        &[&softer(2), "mesh.interfaces=[-60, -120]"],
        &[GRADIENT],
        &[FREE, "boundary.bottom=free"],
        &["mesh.periodic=['x']"],
        &["boundary.left=supergrid"],
    ] {
        let text = check(harsh);
        assert_has(&text, &["it is a supergrid"]);
        assert!(!text.contains("PML") && !text.contains("too few"), "{text}");
    }
}

#[test]
fn the_reach_follows_the_waves_and_not_the_mesh() {
    let reach = |overrides: &[&str]| {
        let folder = Folder::with_case(TIGHT);
        let AnyProblem::Two(problem) = Case::load(folder.path("case.toml"), overrides)
            .unwrap()
            .resolve()
            .unwrap()
        else {
            unreachable!()
        };
        problem.discretization().absorbing_sides()[0].reach
    };
    for kind in ["boundary.default=pml", "boundary.default=supergrid"] {
        assert!((reach(&[kind, "mesh.size=12.5"]) / reach(&[kind]) - 1.0).abs() < 0.1);
        assert!(reach(&[kind, "duration=5", "source.wavelet.frequency=2"]) > 1.9 * reach(&[kind]));
    }
}

#[test]
fn a_thin_layer_gets_a_warning() {
    assert_has(
        &check(&[ZINC, "boundary.thickness=100"]),
        &["too few elements", "give a thickness of"],
    );
}

#[test]
fn the_step_shrinks_by_under_a_tenth() {
    let (folder, shale) = (Folder::with_case(TIGHT), shale(20, true));
    // A mesh that is small enough to be measured whole would get a longer step for that alone.
    let plane = "mesh={ type = 'box', min = [-1000, -600], max = [200, 0], cells = [24, 12] }";
    let space =
        ["mesh={ type = 'box', min = [-700, -700, -800], max = [100, 100, 0], cells = [4, 4, 4] }"];
    let space = [&IN_3D[..], &space].concat();
    for overrides in [
        &[plane][..],
        &[plane, "solver.order=2"],
        &[plane, &shale],
        &space,
    ] {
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
