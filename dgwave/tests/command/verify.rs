//! `dgwave verify`.

use serde_json::Value;

use crate::meshes::{GMSH, folder};
use crate::support::{BASE, Folder, assert_has, table, worst_receiver};

/// The report, whose exit status must agree with it.
#[track_caller]
fn verify(folder: &Folder, overrides: &[&str]) -> Value {
    let outcome = folder.dgwave(&["verify", "case.toml", "--json"], overrides);
    let report: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    let passes = report["error"].as_f64() <= report["accuracy"].as_f64();
    assert_eq!(outcome.status, if passes { 0 } else { 3 });
    assert!(!folder.path("output").exists());
    report
}

#[test]
fn the_figure_is_the_error_against_wavenumber_integration() {
    for (order, cause) in [
        ("solver.order=2", Some("element-size")),
        ("solver.order=5", None),
    ] {
        let folder = Folder::with_case(include_str!("waves/rayleigh.toml"));
        let report = verify(&folder, &[order]);
        let exact = table(include_str!("waves/rayleigh.csv"));
        let error = worst_receiver(&folder.traces(&[order]), &exact, 2);
        let ratio = report["error"].as_f64().unwrap() / error;
        assert!((0.5..2.0).contains(&ratio), "{report} for {error}");
        assert_eq!(report["cause"].as_str(), cause);
    }
}

#[test]
fn a_receiver_in_the_source_s_element_is_blamed_on_the_near_field() {
    let overrides = [
        GMSH,
        "duration=0.2",
        "receiver.1={ name = 'near', position = [15, -12] }",
    ];
    let report = verify(&folder(&[]), &overrides);
    assert_eq!(report["cause"], "near-field");
    assert!(report["receivers"]["A"].as_f64() < Some(0.01));
    assert_eq!(report["receivers"]["near"], report["error"]);
}

#[test]
fn a_thin_layer_is_blamed_for_its_echo() {
    let overrides = [
        "mesh.min=[-80, -80]",
        "mesh.max=[160, 160]",
        "mesh.size=40",
        "solver.order=4",
        "boundary={ default = 'supergrid', thickness = 40 }",
    ];
    assert_eq!(
        verify(&Folder::with_case(BASE), &overrides)["cause"],
        "absorbing-layer"
    );
}

#[test]
fn a_trench_between_vertices_is_blamed_on_the_geometry() {
    let folder = Folder::with_case(BASE);
    folder.write(
        "ground.txt",
        "-200 100\n52 100\n56 60\n64 60\n68 100\n200 100\n",
    );
    let overrides = [
        "mesh.min=[-200, -100]",
        "mesh.max=[200, 100]",
        "mesh.topography='ground.txt'",
        "mesh.size=50",
        "solver.order=4",
        "boundary.default='free'",
        "duration=0.2",
        "solver.accuracy=0.03",
    ];
    assert_eq!(verify(&folder, &overrides)["cause"], "geometry");
}

#[test]
fn each_quantity_has_its_own_error() {
    let overrides = [
        "duration=0.2",
        "output.quantities=['velocity', 'stress']",
        "solver.order=3",
    ];
    let folder = Folder::with_case(BASE);
    let report = verify(&folder, &overrides);
    let [velocity, stress] =
        ["velocity", "stress"].map(|name| report["quantities"][name]["A"].as_f64().unwrap());
    assert!(velocity != stress && report["error"] == velocity.max(stress));
    let text = folder.dgwave(&["verify", "case.toml"], &overrides).stdout;
    assert_has(
        &text,
        &[
            "velocity",
            "stress",
            "over the accuracy of 1 %",
            "the main cause is",
        ],
    );
}

#[test]
fn a_case_with_no_receiver_is_refused() {
    let outcome = Folder::with_case(BASE).dgwave(&["verify", "case.toml"], &["receiver=[]"]);
    assert_eq!(outcome.status, 2);
    assert_has(&outcome.stderr, &["no receiver"]);
}
