//! The frame, units, time function and time zero of each kind of source file.

use std::f64::consts::{PI, TAU};

use dg_seismic::Waveform;

use crate::InputError;
use crate::case::file::Case;
use crate::resolve::{AnyProblem, Problem};

/// Rock with λ = 20 GPa and μ = 10 GPa, under a plain at z = 500.
const CASE: &str = r#"
    duration = 20
    mesh = { type = "box", min = [-9e3, -9e3, -9e3], max = [9e3, 9e3, 500], cells = [2, 2, 2] }
    material = { type = "isotropic", density = 2500, vp = 4000, vs = 2000 }
    geography.origin = { latitude = 45, longitude = 7 }
    source.file = "input"
"#;

const CMT: &str = "PDE 2020 1 1 0 0 0.0 45 7 5 4 4 HERE\nevent name: first\ntime shift: 1.5\nhalf duration: 2\n\
    latitude: 45\nlongitude: 7\ndepth: 2.5\nMrr: 1e20\nMtt: 2e20\nMpp: 3e20\nMrt: 4e20\nMrp: 5e20\nMtp: 6e20\n";

fn resolve(kind: &str, file: &str, overrides: &[&str]) -> Result<Problem<3>, InputError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("input"), file).unwrap();
    let text = format!("{CASE}source.type = {kind:?}");
    match Case::parse(&text, folder.path().join("case.toml"), overrides)?.resolve()? {
        AnyProblem::Three(problem) => Ok(problem),
        AnyProblem::Two(_) => unreachable!(),
    }
}

#[track_caller]
fn close(found: &[f64], expected: &[f64], tolerance: f64) {
    let scale = expected.iter().fold(0.0, |a: f64, x| a.max(x.abs()));
    let is_close = found
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() <= tolerance * scale);
    assert!(
        is_close && found.len() == expected.len(),
        "{found:?} is not {expected:?}"
    );
}

fn moment(problem: &Problem<3>, source: usize) -> Vec<f64> {
    problem.shot.sources[source]
        .stress_rate
        .iter()
        .map(|entry| -entry)
        .collect()
}

/// The integral, the mean time and the standard deviation over the run.
fn statistics(waveform: &Waveform) -> [f64; 3] {
    let sum = |power| {
        (0..20_000)
            .map(|i| f64::from(i) * 1e-3)
            .map(|t| 1e-3 * waveform.at(t) * t.powi(power))
            .sum::<f64>()
    };
    let mean = sum(1) / sum(0);
    [sum(0), mean, (sum(2) / sum(0) - mean * mean).sqrt()]
}

#[test]
fn a_centroid_releases_its_moment_about_its_time_shift() {
    let problem = resolve("cmt", CMT, &["source.delay=6"]).unwrap();
    close(
        &problem.shot.sources[0].position,
        &[0.0, 0.0, -2000.0],
        1e-12,
    );
    close(
        &moment(&problem, 0),
        &[3e13, 2e13, 1e13, -4e13, 5e13, -6e13],
        1e-9,
    );
    let sigma = 2.0 / 1.628 / 2_f64.sqrt();
    close(
        &statistics(&problem.shot.sources[0].waveform),
        &[1.0, 7.5, sigma],
        1e-7,
    );

    let by_default = resolve("cmt", CMT, &["source.depth_from=zero"]).unwrap();
    close(
        &by_default.shot.sources[0].position,
        &[0.0, 0.0, -2500.0],
        1e-12,
    );
    close(
        &statistics(&by_default.shot.sources[0].waveform),
        &[1.0, 6.0 * sigma, sigma],
        1e-7,
    );
    // A source late enough to start from rest keeps the origin time at t = 0.
    let short = resolve("cmt", CMT, &["source.half_duration=0.2"]).unwrap();
    close(
        &statistics(&short.shot.sources[0].waveform),
        &[1.0, 1.5, 0.1 * sigma],
        1e-7,
    );
}

#[test]
fn a_tensor_turns_with_the_meridian() {
    // Thirty degrees east of an origin at the pole, north is thirty degrees west of the y axis.
    let north_dipole = CMT
        .replace(
            "latitude: 45\nlongitude: 7",
            "latitude: 89.95\nlongitude: 37",
        )
        .replace("Mtt: 2e20", "Mtt: 1e30");
    let problem = resolve("cmt", &north_dipole, &["geography.origin.latitude=90"]).unwrap();
    let (east, north) = (-0.5, 0.75_f64.sqrt());
    close(
        &moment(&problem, 0),
        &[east * east, north * north, 0.0, 0.0, 0.0, east * north].map(|x| 1e23 * x),
        1e-6,
    );
    // The radius of curvature at the pole is 6399.594 km.
    let distance = 6_399_594.0 * 0.05_f64.to_radians();
    close(
        &problem.shot.sources[0].position[..2],
        &[-east * distance, -north * distance],
        1e-6,
    );
}

#[test]
fn events_keep_their_shifts_and_can_be_picked() {
    let file = format!(
        "{CMT}{}",
        CMT.replace("first", "second")
            .replace("1.5", "4")
            .replace("0 0 0.0", "9 0 0.0")
    );
    let both = resolve("cmt", &file, &[]).unwrap();
    let [first, second] = [0, 1].map(|i| statistics(&both.shot.sources[i].waveform)[1]);
    close(&[second - first], &[2.5], 1e-6);
    assert!(
        both.warnings()
            .join("\n")
            .contains("different origin times")
    );
    assert_eq!(
        resolve("cmt", &file, &["source.event=second"])
            .unwrap()
            .shot
            .sources
            .len(),
        1
    );
    assert!(
        resolve("cmt", &file, &["source.event=secnd"])
            .err()
            .unwrap()
            .to_string()
            .contains("`second`")
    );
    let point = CMT.replace("duration: 2", "duration: 0");
    assert!(
        resolve("cmt", &point, &[])
            .err()
            .unwrap()
            .to_string()
            .contains("half_duration")
    );
}

#[test]
fn each_time_function_of_a_force() {
    let force = |code: u32| {
        let file = format!(
            "FORCE 001\ntime shift: 1\nf0: 2\nlatorUTM: 4000\nlongorUTM: -1000\ndepth: 0\nsource time function: {code}\n\
             factor force source: 1.4d10\ncomponent dir vect source E: 2\ncomponent dir vect source N: -3\n\
             component dir vect source Z_UP: 6\n"
        );
        resolve("forcesolution", &file, &["source.delay=7"])
            .unwrap()
            .shot
            .sources
            .remove(0)
    };
    close(&force(0).position, &[-1000.0, 4000.0, 500.0], 1e-12);
    close(&force(0).force, &[4e9, -6e9, 12e9], 1e-12);
    let width = 2.0 / 1.628;
    // The times are from the centre, at 7 + 1 s.
    for (code, time, expected) in [
        (
            0,
            0.7,
            (-(0.7_f64 / width).powi(2)).exp() / (PI.sqrt() * width),
        ),
        (1, 0.0, 1.0),
        (1, 1.0 / TAU, -1.0 / 1_f64.exp()),
        (2, 0.0, 0.5),
        (2, width, 0.5 * (1.0 + 0.842_700_792_949_715)),
        (3, 100.5, 0.5 - 0.5 * (PI * 100.5 / 200.0).cos()),
        (3, 301.5, -1.0),
        (
            4,
            0.7,
            (PI / 4.0).sqrt() * (-(PI * 0.7 / 2.0).powi(2)).exp(),
        ),
    ] {
        close(&[force(code).waveform.at(8.0 + time)], &[expected], 1e-9);
    }
    assert_eq!(force(3).waveform.at(7.5), 0.0);
}

/// One square kilometre at a depth of 3 km, with a triangular slip rate from 2 to 3 s.
fn rupture(angles: [u32; 3], slips: [u32; 3], material: &str) -> String {
    let [strike, dip, rake] = angles;
    let counts = slips
        .map(|slip| format!("{slip} {}", if slip > 0 { 3 } else { 0 }))
        .join(" ");
    let rates: String = slips
        .iter()
        .filter(|&&slip| slip > 0)
        .map(|slip| format!("0 {} 0\n", 2 * slip))
        .collect();
    let version = if material.is_empty() { 1 } else { 2 };
    format!(
        "{version}.0\nPOINTS 1\n7 45 3 {strike} {dip} 1e10 2 0.5 {material}\n{rake} {counts}\n{rates}"
    )
}

#[test]
fn each_slip_of_a_rupture_has_its_moment() {
    // A metre of slip gives 1e16 N m in the model's rock.
    for (angles, slips, material, expected) in [
        // Left-lateral, on a vertical fault that strikes north: the east side moves north.
        ([0, 90, 0], [100, 0, 0], "", [0.0, 0.0, 0.0, 0.0, 0.0, 1.0]),
        (
            [0, 90, 0],
            [100, 0, 0],
            "3e5 2",
            [0.0, 0.0, 0.0, 0.0, 0.0, 1.8],
        ),
        (
            [0, 90, 0],
            [100, 0, 0],
            "-1 -1",
            [0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
        ),
        // A thrust that strikes east shortens along y, as the first slip or the second.
        (
            [90, 45, 90],
            [100, 0, 0],
            "",
            [0.0, -1.0, 1.0, 0.0, 0.0, 0.0],
        ),
        (
            [90, 45, 0],
            [0, 100, 0],
            "",
            [0.0, -1.0, 1.0, 0.0, 0.0, 0.0],
        ),
        // A dike opens with λ + 2μ across it, and λ along it.
        ([0, 90, 0], [0, 0, 100], "", [4.0, 2.0, 2.0, 0.0, 0.0, 0.0]),
    ] {
        let problem = resolve("srf", &rupture(angles, slips, material), &[]).unwrap();
        close(
            &moment(&problem, 0),
            &expected.map(|entry| 1e16 * entry),
            1e-9,
        );
        close(
            &problem.shot.sources[0].position,
            &[0.0, 0.0, -2500.0],
            1e-12,
        );
    }
}

#[test]
fn a_rupture_keeps_its_clock_and_its_moment_when_smoothed() {
    let file = rupture([0, 90, 0], [100, 0, 0], "");
    let plain = resolve("srf", &file, &[]).unwrap();
    close(
        &statistics(&plain.shot.sources[0].waveform),
        &[1.0, 2.5, 0.5 / 6_f64.sqrt()],
        1e-5,
    );
    // A Gaussian's band ends at 0.43 / sigma.
    let smooth = resolve(
        "srf",
        &file,
        &["source.highest_frequency=0.43", "source.delay=5"],
    )
    .unwrap();
    close(
        &statistics(&smooth.shot.sources[0].waveform),
        &[1.0, 7.5, 1.0],
        1e-4,
    );
    assert_eq!(smooth.definition().scope.band.highest, 0.43);
    let by_default = resolve("srf", &file, &["source.highest_frequency=0.43"]).unwrap();
    close(
        &statistics(&by_default.shot.sources[0].waveform)[..1],
        &[1.0],
        1e-5,
    );
}

/// A force at z = 0, with a time shift of 1 s.
fn force_file(code: u32, width: f64) -> String {
    format!(
        "FORCE 001\ntime shift: 1\nhdurorf0: {width}\nlatorUTM: 4000\nlonorUTM: -1000\ndepth: 0.5\n\
         source time function: {code}\nfactor force source: -3e9\nE: 0\nN: 0\nZ_UP: 2\n"
    )
}

#[test]
fn brune_pulses_are_the_rates_of_their_rises() {
    let plain = |x: f64| 1.0 + x;
    let smooth = |x: f64| {
        let y = x.min(2.31) / 2.31;
        1.0 + x + x * x * (0.5 - 1.5 * y + 1.5 * y * y - 0.5 * y * y * y)
    };
    for (code, bracket) in [(5, &plain as &dyn Fn(f64) -> f64), (6, &smooth)] {
        let problem = resolve("forcesolution", &force_file(code, 4.0), &[]).unwrap();
        let waveform = &problem.shot.sources[0].waveform;
        assert_eq!(waveform.at(0.99), 0.0);
        for time in [0.3, 1.0, 2.0, 15.0] {
            let area: f64 = (0..10_000)
                .map(|i| 1e-4 * time * waveform.at(1.0 + 1e-4 * time * (f64::from(i) + 0.5)))
                .sum();
            let x = TAU * time / 4.0;
            close(&[area], &[1.0 - bracket(x) * (-x).exp()], 1e-6);
        }
    }
}

#[test]
fn a_force_in_a_fluid_is_a_pressure_source() {
    let (file, water) = (force_file(1, 2.0), "material.vs=0");
    let problem = resolve("forcesolution", &file, &[water]).unwrap();
    assert_eq!(problem.shot.sources[0].force, [0.0; 3]);
    assert!(problem.case.warnings.join("\n").contains("pressure source"));
    // The filled case is all that other ranks have.
    assert!(problem.case.text.contains("as_pressure = [1]"));
    let chosen = resolve("forcesolution", &file, &[water, "source.as_pressure=[1]"]).unwrap();
    for problem in [problem, chosen] {
        close(
            &moment(&problem, 0),
            &[-3e9, -3e9, -3e9, 0.0, 0.0, 0.0],
            1e-15,
        );
        // The Ricker wavelet's slope where π f t = 1.
        close(
            &[problem.shot.sources[0].waveform.at(1.0 + 1.0 / TAU)],
            &[-2.0 * TAU / 1_f64.exp()],
            1e-6,
        );
    }
    let kept = resolve("forcesolution", &file, &[water, "source.as_pressure=[]"]).unwrap();
    assert_eq!(kept.shot.sources[0].force, [0.0, 0.0, -3e9]);
    assert!(resolve("forcesolution", &file, &["source.as_pressure=[2]"]).is_err());
}

#[test]
fn a_depth_may_be_z_in_metres() {
    let file = CMT.replace("depth: 2.5", "depth: -2500");
    let problem = resolve("cmt", &file, &["source.depth_is_z=true"]).unwrap();
    close(
        &problem.shot.sources[0].position,
        &[0.0, 0.0, -2500.0],
        1e-12,
    );
}

#[test]
fn sources_that_miss_the_run_are_told() {
    let warnings = |file: &str| {
        resolve("forcesolution", file, &[])
            .unwrap()
            .warnings()
            .join("\n")
    };
    // A Ricker wavelet of 0.04 Hz peaks at 30 s.
    assert!(warnings(&force_file(1, 0.04)).contains("the source does not act"));
    // A Gaussian of this half duration peaks at 20.8 s, just after the end.
    assert!(warnings(&force_file(0, 8.0)).contains("the source does not act"));
    let late = force_file(1, 2.0).replace("shift: 1", "shift: 500");
    assert!(warnings(&(force_file(1, 2.0) + &late)).contains("source point 2 does not act"));
    for code in [0, 1, 2, 4, 5, 6] {
        assert!(!warnings(&force_file(code, 2.0)).contains("not act"));
    }
}
