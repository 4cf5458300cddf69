//! Long runs in tiny boxes: the field must die away, and stay dead.

use super::*;
use crate::support::Folder;

const TINY: [&str; 10] = [
    "mesh.min=[-60, -120]",
    "mesh.max=[60, 0]",
    "mesh.size=60",
    "source.position=[-13, -82]",
    "receiver.0.position=[50, -110]",
    "receiver.1.position=[46, -9]",
    "solver.order=3",
    "solver.local_time_stepping=false",
    "boundary.thickness=120",
    "output.energy=true",
];

/// Each case's name and overrides. All but the last have a free surface running into the layer.
fn cases(tilts: &[u32]) -> Vec<(String, Vec<String>)> {
    let mut cases = Vec::new();
    let mut add = |name: &str, overrides: &[&str]| {
        cases.push((
            name.to_owned(),
            overrides.iter().map(|&set| set.into()).collect(),
        ))
    };
    for (&tilt, lossy) in tilts.iter().flat_map(|tilt| [(tilt, false), (tilt, true)]) {
        add(
            &format!(
                "{} shale at {tilt}°",
                if lossy { "lossy" } else { "elastic" }
            ),
            &[FREE, &shale(tilt, lossy)],
        );
    }
    add("zinc", &[FREE, ZINC]);
    add("Q = 5", &[FREE, LOSSY]);
    add("water over rock", &[FREE, WATER, "mesh.interfaces=[-60]"]);
    add("soft layer", &[FREE, SOIL, "mesh.interfaces=[-40]"]);
    add(
        "plate",
        &[FREE, "boundary.bottom=free", "source.wavelet.frequency=13"],
    );
    add(
        "central flux",
        &["solver.flux={ type = 'penalty', alpha = 0 }"],
    );
    cases
}

/// The largest √energy, and the largest trace, in each quarter of a run, as shares of their peaks.
fn quarters(overrides: &[&str], steps: u32) -> [[f64; 4]; 2] {
    let folder = Folder::with_case(TIGHT);
    let duration = format!(
        "duration={}",
        folder.check(overrides)["dt"].as_f64().unwrap() * f64::from(steps)
    );
    let traces = folder.traces(&[overrides, &[&duration, "output.interval=0.0125"]].concat());
    let energy = folder.read("output/case/energy.csv");
    let norm = |row: &str| {
        row.split(',')
            .nth(1)
            .unwrap()
            .parse::<f64>()
            .unwrap()
            .abs()
            .sqrt()
    };
    let loudest = |row: usize| {
        traces
            .iter()
            .map(|trace| trace[row].abs())
            .fold(0.0, f64::max)
    };
    let share = |series: Vec<f64>| {
        let peak = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        [0, 1, 2, 3].map(|k| {
            peak(&series[series.len() * k / 4..series.len() * (k + 1) / 4]) / peak(&series)
        })
    };
    [
        share(energy.lines().skip(1).map(norm).collect()),
        share((0..traces[0].len()).map(loudest).collect()),
    ]
}

fn remainder(overrides: &[&str], steps: u32) -> f64 {
    let [energy, traces] = quarters(overrides, steps);
    energy[3].max(traces[3])
}

fn die_away(tilts: &[u32], steps: u32) {
    let mut alive = Vec::new();
    for (name, overrides) in cases(tilts) {
        let overrides: Vec<&str> = TINY
            .into_iter()
            .chain(overrides.iter().map(String::as_str))
            .collect();
        let remainder = remainder(&overrides, steps);
        println!("{name}: {remainder:.1e}");
        alive.extend((remainder >= 1e-4).then_some((name, remainder)));
    }
    assert!(alive.is_empty(), "{alive:?}");
}

#[test]
fn the_field_dies_away() {
    die_away(&[20], 4000);
}

#[test]
#[ignore = "takes several minutes"]
fn the_field_stays_dead_for_100_000_steps() {
    die_away(&[0, 20, 45, 70], 100_000);
}

/// Edges and corners grow unless α keeps up with the damping, most of all at a high order and a low frequency.
#[test]
fn the_field_dies_away_in_3d() {
    let tilted = "material.0={ type = 'preset', name = 'clay-shale', tilt = 30, azimuth = 25, attenuation = { type = 'none' } }";
    let upright = shale(0, false);
    for (case, steps) in [
        (
            [tilted, "solver.order=2", "source.wavelet.frequency=4"],
            1000,
        ),
        (
            [&upright, "solver.order=3", "source.wavelet.frequency=4"],
            1200,
        ),
        (
            [
                "material.0.vs=1800",
                "solver.order=4",
                "source.wavelet.frequency=2",
            ],
            1000,
        ),
    ] {
        let common = [FREE, "boundary.thickness=200", "output.energy=true"];
        let remainder = remainder(&[&IN_3D[..], &common, &case].concat(), steps);
        assert!(remainder < 1e-3, "{case:?}: {remainder}");
    }
}

/// Along an endless strip, backward waves stay in the layer; without multiaxial damping they grow within a second.
#[test]
fn backward_waves_do_not_grow_along_a_strip() {
    let strip = [
        "mesh.min=[-50, -260]",
        "mesh.max=[50, 0]",
        "mesh.periodic=['z']",
        "mesh.size=50",
        "solver.order=4",
        "boundary.thickness=200",
    ];
    let overrides = [&shale(0, false), "source.wavelet.frequency=12"];
    let [energy, _] = quarters(&[&TINY[..], &strip, &overrides].concat(), 8000);
    assert!(energy[3] < energy[2] && energy[2] < energy[1], "{energy:?}");
}
