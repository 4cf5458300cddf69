//! Long runs in tiny boxes: the field must die away, and stay dead.

use super::*;
use crate::support::{Folder, assert_close, assert_has, table};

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

/// The largest of a series in each quarter of its length, over its peak; NaN if it holds one.
fn quarters(series: &[f64]) -> [f64; 4] {
    let peak = |values: &[f64]| {
        values
            .iter()
            .map(|x| x.abs())
            .max_by(f64::total_cmp)
            .unwrap()
    };
    [0, 1, 2, 3]
        .map(|k| peak(&series[series.len() * k / 4..series.len() * (k + 1) / 4]) / peak(series))
}

/// The [`quarters`] of √energy.
fn norms(folder: &Folder) -> [f64; 4] {
    quarters(&table(&folder.read("output/case/energy.csv"))[0]).map(f64::sqrt)
}

/// What is left of √energy, or of the traces, in the last quarter of a run of so many steps.
fn remainder(overrides: &[&str], steps: u32) -> f64 {
    let folder = Folder::with_case(TIGHT);
    let dt = folder.check(overrides)["dt"].as_f64().unwrap();
    let duration = format!("duration={}", dt * f64::from(steps));
    let traces = folder.traces(&[overrides, &[&duration, "output.interval=0.0125"]].concat());
    let loudness = |row: usize| traces.iter().map(|trace| trace[row].abs()).sum();
    let loudness: Vec<f64> = (0..traces[0].len()).map(loudness).collect();
    std::cmp::max_by(norms(&folder)[3], quarters(&loudness)[3], f64::total_cmp)
}

/// Runs a case, and gives the kind of its layer and what is left of √energy, unless that rose from one quarter
/// to the next. The command itself stops at a far smaller rise.
pub(super) fn fades(folder: &Folder, overrides: &[&str]) -> Result<(&'static str, f64), String> {
    const ROUND_OFF: f64 = 1e-5;
    let interval = format!(
        "output.interval={}",
        folder.check(overrides)["duration"].as_f64().unwrap() / 400.0
    );
    let overrides = [overrides, &["output.energy=true", &interval]].concat();
    let outcome = folder.dgwave(&["run", "case.toml", "--quiet"], &overrides);
    if outcome.status != 0 {
        return Err(outcome.stderr);
    }
    let is_pml = folder.summary()["notes"].to_string().contains("a PML");
    let norms = norms(folder);
    // A fluid's vortices are at rest, and never leave.
    let falls = |pair: &[f64]| pair[1] < 1.0001 * pair[0] || pair[1] < ROUND_OFF;
    match norms.windows(2).all(falls) && norms[3] < norms[0] {
        true => Ok((if is_pml { "PML" } else { "supergrid" }, norms[3])),
        false => Err(format!("{norms:?}")),
    }
}

/// Models that a PML with a large damping, or with multiaxial damping, cannot bear; and their sources' frequencies.
const HARSH: [(&str, f64); 3] = [
    (include_str!("harsh/rock.toml"), 25.0),
    (include_str!("harsh/soil.toml"), 25.0),
    (include_str!("harsh/sea.toml"), 5.0),
];

/// Runs one of them for so many periods, on a mesh so many times finer than the automatic one.
fn harsh_fades((case, frequency): (&str, f64), periods: f64, order: u32, finer: f64) -> bool {
    let folder = Folder::with_case(case.replace(", size = 3.4", ""));
    folder.write("sea.csv", include_str!("harsh/sea.csv"));
    let run = [
        format!("duration={}", periods / frequency),
        format!("solver.order={order}"),
    ];
    // The note lists a size for each layer, or else a range.
    let notes = folder.check(&[&run[0], &run[1]])["notes"].to_string();
    let sizes = notes.split("mesh.size: ").nth(1).unwrap();
    let sizes = sizes
        .split(" m,")
        .next()
        .unwrap()
        .split(" to ")
        .next()
        .unwrap();
    let sizes: Vec<f64> = (sizes.split(", "))
        .map(|size| size.parse::<f64>().unwrap() / finer)
        .collect();
    let faded = fades(
        &folder,
        &[&run[0], &run[1], &format!("mesh.size={sizes:?}")],
    );
    println!(
        "{} Order {order}, {finer} times finer: {faded:?}",
        case.lines().next().unwrap()
    );
    faded.is_ok()
}

#[test]
fn the_harsh_cases_fade() {
    assert!(harsh_fades(HARSH[0], 12.0, 7, 0.4));
    assert!(harsh_fades(HARSH[1], 12.0, 4, 0.25));
    assert!(harsh_fades(HARSH[2], 20.0, 5, 0.4));
}

/// A Ricker wavelet is 2.4 periods long.
#[test]
#[ignore = "takes many hours"]
fn the_harsh_cases_fade_at_every_order_and_size() {
    for (case, order) in HARSH
        .into_iter()
        .flat_map(|case| (2..=8).map(move |order| (case, order)))
    {
        assert!(
            [1.0, 2.0, 4.0]
                .into_iter()
                .all(|finer| harsh_fades(case, 240.0, order, finer))
        );
    }
}

/// The energy of an element that holds both air and rock is hard to find, and a closed box keeps it for long.
#[test]
fn a_stable_run_is_not_stopped() {
    let folder = Folder::with_case(TIGHT);
    let grid = |(key, air, rock): (&str, f64, f64)| {
        folder.write(key, format!("{air} {air} {rock} {rock} {rock}"));
        format!(
            "material.0.{key}={{ file = '{key}', shape = [1, 5], origin = [0, 0], spacing = [1, -100] }}"
        )
    };
    let grids = [
        ("vp", 340.0, 3200.0),
        ("vs", 0.0, 1800.0),
        ("density", 1.2, 2500.0),
    ]
    .map(grid);
    let closed = [
        "mesh={ type = 'box', min = [0, -400], max = [400, 0], size = 130 }",
        "boundary={ default = 'free', bottom = 'rigid' }",
        "source.position=[130, -222]",
        "source.wavelet.frequency=2",
        "receiver={ position = [80, -183] }",
        "solver.order=6",
        "duration=3",
    ];
    let sets: Vec<&str> = closed
        .into_iter()
        .chain(grids.iter().map(String::as_str))
        .collect();
    folder.succeed(&["run", "case.toml"], &sets);
}

/// Too long a step makes a mode grow from round-off. However soon the run ends, it is right or it fails.
#[test]
fn no_run_ends_well_with_growth_in_its_traces() {
    let (folder, mut failures) = (Folder::with_case(TIGHT), 0);
    let common = [
        &TINY[..],
        &[FREE, "output.energy=false", "solver.skip_quiet=true"],
    ]
    .concat();
    let right = folder.traces(&[&common[..], &["duration=3"]].concat());
    for (cfl, tenths) in [1.3, 1.4, 1.5]
        .into_iter()
        .flat_map(|cfl| [2, 3, 4, 6, 10, 20].map(|n| (cfl, n)))
    {
        let sets = [
            format!("solver.cfl={cfl}"),
            format!("duration={}", f64::from(tenths) / 10.0),
        ];
        let outcome = folder.dgwave(
            &["run", "case.toml"],
            &[&common[..], &[&sets[0], &sets[1]]].concat(),
        );
        if outcome.status == 0 {
            let got = table(&folder.read("output/case/seismograms.csv"));
            let right: Vec<_> = right
                .iter()
                .map(|trace| trace[..got[0].len()].to_vec())
                .collect();
            assert_close(&got, 1.0, &right, 0.01);
        } else {
            assert_eq!(outcome.status, 1);
            assert_has(
                &outcome.stderr,
                &["grew without bound near [", "set solver.cfl"],
            );
            failures += 1;
        }
    }
    assert!(failures > 0);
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
        alive.extend((remainder.is_nan() || remainder >= 1e-4).then_some((name, remainder)));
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

/// Along an endless strip, backward waves stay in the layer. In a PML they would grow within a second.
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
    let overrides = [&TINY[..], &strip, &overrides, &["duration=10"]].concat();
    fades(&Folder::with_case(TIGHT), &overrides).unwrap();
}
