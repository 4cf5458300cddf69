//! The signs, scales and frames of docs/conventions.md.

use std::f64::consts::{PI, TAU};

use crate::support::{BASE, Folder, IN_3D, assert_close, traces};

const MOMENT: &str = "source.0={ type = 'moment', position = [3, -7], wavelet = { type = 'ricker', frequency = 10 } }";

#[test]
fn each_wavelet_equals_its_formula_in_a_file() {
    type Formula = fn(f64) -> f64;
    let formulas: [(&str, Formula); 3] = [
        ("{ type = 'ricker', frequency = 10 }", |t| {
            let a = (PI * 10.0 * (t - 0.12)).powi(2);
            (1.0 - 2.0 * a) * (-a).exp()
        }),
        ("{ type = 'gabor', frequency = 12 }", |t| {
            let s = t - 2.2 / 12.0;
            (-(PI * 12.0 * s).powi(2) / 4.0).exp() * (TAU * 12.0 * s).cos()
        }),
        ("{ type = 'gaussian', sigma = 0.02 }", |t| {
            (-0.5 * ((t - 0.12) / 0.02).powi(2)).exp() / (0.02 * TAU.sqrt())
        }),
    ];
    let folder = Folder::with_case(BASE);
    for (wavelet, formula) in formulas {
        folder.write(
            "w.txt",
            (0..200)
                .map(|i| f64::from(i) * 0.002)
                .map(|t| format!("{t} {}\n", formula(t)))
                .collect::<String>(),
        );
        let sampled = folder.traces(&["source.wavelet={ type = 'file', file = 'w.txt' }"]);
        assert_close(
            &folder.traces(&[&format!("source.wavelet={wavelet}")]),
            1.0,
            &sampled,
            1e-3,
        );
    }
}

/// In 2D, an explosion of moment M leaves the displacement M / (2π ρ vp² r) behind it.
#[test]
fn the_wavelet_shapes_the_moment_rate_and_an_explosion_pushes_outwards() {
    let traces = traces(&[
        MOMENT,
        "source.moment={ xx = 1e9, zz = 1e9 }",
        "source.wavelet={ type = 'gaussian', sigma = 0.025 }",
        "receiver.position=[403, -7]",
        "mesh={ type = 'box', min = [-1400, -1400], max = [1400, 1400], size = 100 }",
        "duration=0.8",
    ]);
    let displacement = 0.002 * traces[0].iter().sum::<f64>();
    // The tail of a step in 2D is t / √(t² − r²/vp²), with t from the wavelet's peak.
    let expected =
        1e9 / (TAU * 2500.0 * 3200f64.powi(2) * 400.0) / (1.0 - (0.125f64 / 0.65).powi(2)).sqrt();
    assert!(
        (displacement / expected - 1.0).abs() < 1e-3,
        "{displacement} against {expected}"
    );
}

/// Aki and Richards' formulas, whose axes are north, east and down.
#[test]
fn a_fault_has_the_textbook_moment_tensor() {
    let [strike, dip, rake] = [35.0, 55.0, -70.0].map(f64::to_radians);
    let (along, up) = (rake.cos(), rake.sin());
    let nn =
        -(dip.sin() * along * (2.0 * strike).sin() + (2.0 * dip).sin() * up * strike.sin().powi(2));
    let ee =
        dip.sin() * along * (2.0 * strike).sin() - (2.0 * dip).sin() * up * strike.cos().powi(2);
    let ne = dip.sin() * along * (2.0 * strike).cos()
        + 0.5 * (2.0 * dip).sin() * up * (2.0 * strike).sin();
    let nd = -(dip.cos() * along * strike.cos() + (2.0 * dip).cos() * up * strike.sin());
    let ed = -(dip.cos() * along * strike.sin() - (2.0 * dip).cos() * up * strike.cos());
    let tensor = format!(
        "source.moment={{ xx = {ee}, yy = {nn}, zz = {}, xy = {ne}, yz = {}, xz = {} }}",
        -nn - ee,
        -nd,
        -ed
    );

    let base = [
        &IN_3D[..],
        &[MOMENT, "source.position=[3, 11, -7]", "solver.order=2"],
    ]
    .concat();
    let fault = traces(
        &[
            &base[..],
            &[
                "source.strike=35",
                "source.dip=55",
                "source.rake=-70",
                "source.magnitude=4.6",
            ],
        ]
        .concat(),
    );
    assert_close(
        &traces(&[&base[..], &[&tensor]].concat()),
        1e16,
        &fault,
        1e-4,
    );
}

#[test]
fn a_quarter_tilt_swaps_the_axes_and_thomsen_means_its_definitions() {
    // c33 = 2000 · 3000² and c55 = 2000 · 1500²; delta = 0 makes c13 = c33 − 2 c55, and epsilon = 0.25 makes c11 = 1.5 c33.
    let thomsen = "material.0={ type = 'thomsen', density = 2000, vp = 3000, vs = 1500, epsilon = 0.25, tilt = 90 }";
    let lying = "material.0={ type = 'anisotropic', density = 2000, stiffness = { c11 = '18 GPa', c33 = '27 GPa', c31 = '9 GPa', c55 = '4.5 GPa' } }";
    assert_close(&traces(&[thomsen]), 1.0, &traces(&[lying]), 1e-4);
}

#[test]
fn a_line_is_its_receivers_in_order() {
    let folder = Folder::with_case(BASE);
    let line = folder.traces(&[
        "receiver.0={ name = 'L', from = [-100, 0], to = [300, 0], count = 3, on_surface = true }",
    ]);
    assert!(
        folder
            .read("output/case/seismograms.csv")
            .starts_with("t,L001.vx,L001.vz,L002.vx,L002.vz,L003.vx,L003.vz\n")
    );
    let singles = folder.traces(&["receiver=[{ position = [-100, 500] }, { position = [100, 500] }, { position = [300, 500] }]"]);
    assert_eq!(line, singles);
}

#[test]
fn a_periodic_box_is_the_same_wherever_the_source_is() {
    let shifted = |source, receiver| {
        traces(&[
            "mesh.periodic=['x']",
            "mesh.cells=[10, 10]",
            source,
            receiver,
        ])
    };
    let across_the_seam = shifted("source.position=[430, -17]", "receiver.position=[-420, 90]");
    assert_close(
        &across_the_seam,
        1.0,
        &shifted("source.position=[-70, -17]", "receiver.position=[80, 90]"),
        1e-4,
    );
}
