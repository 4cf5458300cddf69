//! `dgwave check` tells what a run then does.

use serde_json::Value;

use crate::support::{BASE, Folder, assert_has};

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!(
        (value.as_f64().unwrap() / expected - 1.0).abs() < tolerance,
        "{value} is not {expected}"
    );
}

#[test]
fn it_predicts_the_run_and_writes_nothing() {
    let folder = Folder::with_case(BASE);
    let sets = ["mesh.cells=[8, 5]", "boundary.top=free"];
    let report = folder.check(&sets);
    assert!(!folder.path("output").exists());
    assert_eq!(report["elements"], 80);
    let sides: Vec<_> = report["boundaries"]
        .as_array()
        .unwrap()
        .iter()
        .map(|side| format!("{} {} {}", side["name"], side["condition"], side["faces"]))
        .collect();
    assert_eq!(
        sides,
        [
            r#""left" "absorbing" 5"#,
            r#""right" "absorbing" 5"#,
            r#""bottom" "absorbing" 8"#,
            r#""top" "free" 8"#
        ]
    );
    assert_near(&report["source_frequency"], 25.0, 1e-12);
    assert!(report["expected_seconds"].as_f64().unwrap() > 0.0);

    folder.traces(&sets);
    let summary = folder.summary();
    for key in [
        "dimension",
        "elements",
        "order",
        "precision",
        "dt",
        "steps",
        "element_updates",
        "warnings",
    ] {
        assert_eq!(report[key], summary[key], "{key}");
    }
    assert_has(
        &folder.succeed(&["check", "case.toml"], &sets).stdout,
        &[
            "80 triangles",
            "limited by the wave speed",
            "vs 1800 m/s",
            "memory",
            "run time",
        ],
    );
}

#[test]
fn it_gives_the_three_speeds_and_the_achieved_q() {
    let folder = Folder::with_case(BASE);
    let report = folder.check(&[
        "material.attenuation={ type = 'constant-q', qp = 50, qs = 25, reference_frequency = 5 }",
    ]);
    let rock = &report["materials"][0];
    assert_near(&rock["reference"]["vp"], 3200.0, 1e-4);
    assert_near(&rock["reference"]["vs"], 1800.0, 1e-4);
    assert_near(&rock["qp"], 50.0, 0.03);
    assert_near(&rock["qs"], 25.0, 0.03);
    assert!(
        rock["relaxed"]["vs"].as_f64().unwrap() < 1790.0
            && rock["unrelaxed"]["vs"].as_f64().unwrap() > 1810.0
    );

    // A standard linear solid's relaxed modulus is tau_sigma / tau_epsilon of its unrelaxed one.
    let report = folder.check(&["material.0={ type = 'preset', name = 'sandstone' }"]);
    assert_near(&report["materials"][0]["unrelaxed"]["vs"], 1800.0, 1e-9);
    assert_near(
        &report["materials"][0]["relaxed"]["vs"],
        1800.0 * (3.30f64 / 3.78).sqrt(),
        1e-9,
    );
}

#[test]
fn a_sampled_ricker_has_a_rickers_band() {
    let folder = Folder::with_case(BASE);
    let ricker = |t: f64| (std::f64::consts::PI * 10.0 * (t - 0.15)).powi(2);
    let rows = (0..=300)
        .map(|i| f64::from(i) * 1e-3)
        .map(|t| format!("{t} {}\n", (1.0 - 2.0 * ricker(t)) * (-ricker(t)).exp()));
    folder.write("w.txt", rows.collect::<String>());
    let report = folder.check(&["source.wavelet={ type = 'file', file = 'w.txt' }"]);
    assert_near(&report["source_frequency"], 25.0, 0.1);
    assert_near(&report["dominant_frequency"], 10.0 * 1.25f64.sqrt(), 0.01);
}
