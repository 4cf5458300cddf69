//! The echo: the difference from the same run in a box whose walls no wave returns from in time.

use dgwave::{Material, Stiffness};
use physics_viscoelastic::green::{Green, Quantity, Source};

use super::*;
use crate::support::{Folder, misfit, table, worst_receiver};

fn folder(case: &str) -> Folder {
    let folder = Folder::with_case(case);
    folder.write(GRADIENT_FILE.0, GRADIENT_FILE.1);
    folder
}

/// The traces with the walls this far from the origin; a free top stays where it is.
fn unbounded(overrides: &[&str], reach: u32) -> Vec<Vec<f64>> {
    let top = if overrides.contains(&FREE) {
        0
    } else {
        reach - 100
    };
    let walls = [
        format!("mesh.min=[-{reach}, -{}]", reach + 100),
        format!("mesh.max=[{reach}, {top}]"),
    ];
    let far = [
        &walls[0],
        &walls[1],
        "boundary.default=absorbing",
        "solver.skip_quiet=true",
    ];
    folder(TIGHT).traces(&[overrides, &far].concat())
}

fn worst(got: &[Vec<f64>], expected: &[Vec<f64>]) -> f64 {
    worst_receiver(got, expected, 2)
}

/// The echo of the layer, and of the same walls without it.
fn echoes(overrides: &[&str], reach: u32) -> [f64; 2] {
    let expected = unbounded(overrides, reach);
    let echoes = ["boundary.default=pml", "boundary.default=absorbing"].map(|walls| {
        worst(
            &folder(TIGHT).traces(&[overrides, &[walls]].concat()),
            &expected,
        )
    });
    println!("{overrides:?}: {echoes:.5?}");
    echoes
}

#[test]
fn isotropic_rock_echoes_under_a_thousandth() {
    let [layer, plain] = echoes(&[FREE], 1000);
    assert!(layer < 1e-3 && plain > 0.1);
}

#[test]
fn tilted_shale_echoes_under_half_a_percent() {
    for lossy in [false, true] {
        let [layer, plain] = echoes(&[&shale(20, lossy), FREE, "solver.order=4"], 1300);
        assert!(layer < 0.005 && plain > 0.1);
    }
}

/// The misfit to an endless model's seismograms, which has the mesh's own error in it too.
///
/// Those of the channel are a sum of images, and those of the soil come from wavenumber integration.
/// The plate's are from a far finer mesh, too wide to echo.
#[test]
fn guided_waves_leave_on_any_mesh() {
    let guides = [
        (
            include_str!("guides/plate.toml"),
            include_str!("guides/plate.csv"),
            2,
            Some("mesh.size='0.5 mm'"),
        ),
        (
            include_str!("guides/soil.toml"),
            include_str!("guides/soil.csv"),
            2,
            Some("mesh.size=[2.7, 6]"),
        ),
        (
            include_str!("guides/channel.toml"),
            include_str!("guides/channel.csv"),
            1,
            None,
        ),
    ];
    for (case, reference, components, finer) in guides {
        let folder = Folder::with_case(case);
        assert_eq!(folder.check(&[])["warnings"], serde_json::json!([]));
        let misfit = |overrides: &[&str]| {
            worst_receiver(&folder.traces(overrides), &table(reference), components)
        };
        let (automatic, finer) = (misfit(&[]), finer.map(|finer| misfit(&[finer])));
        println!(
            "{}: {automatic:.5}, and {finer:.5?} finer",
            case.lines().next().unwrap()
        );
        assert!(automatic < 3e-3 && finer.is_none_or(|finer| finer < automatic));
    }
}

/// Each row switches features on or off. The first has them all, and some other parts any two.
#[test]
fn features_work_in_pairs() {
    let rows = [
        "11111111", "11110000", "10001110", "01001001", "00100101", "00010011",
    ];
    for (a, b) in (0..8).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert!(
            rows.iter()
                .any(|row| row.as_bytes()[a] != row.as_bytes()[b]),
            "{a} and {b}"
        );
    }
    for row in rows {
        let on = |feature: usize| row.as_bytes()[feature] == b'1';
        let mut overrides = vec![
            "solver.order=4",
            "source.wavelet.frequency=6",
            "source.wavelet.delay=0.18",
            "duration=0.5",
        ];
        // The thin stratum makes local steps pay.
        let strata = ["mesh.interfaces=[-60]", "mesh.interfaces=[-60, -66]"][usize::from(on(6))];
        let features: [&[&str]; 8] = [
            &[FREE],
            &[WATER],
            &["material.0.attenuation={ type = 'constant-q', q = 30, mechanisms = 1 }"],
            &[GRADIENT],
            &[PENALTY],
            &["solver.precision=f32"],
            &["solver.local_time_stepping=true"],
            &["solver.skip_quiet=true"],
        ];
        overrides.extend([
            strata,
            "solver.precision=f64",
            "solver.local_time_stepping=false",
            "solver.skip_quiet=false",
        ]);
        overrides.push(
            "material.1={ region = 1, type = 'isotropic', density = 2200, vp = 2500, vs = 1400 }",
        );
        overrides.extend(
            (0..8)
                .filter(|&feature| on(feature))
                .flat_map(|feature| features[feature]),
        );
        let echo = worst(
            &folder(TIGHT).traces(&overrides),
            &unbounded(&overrides, 850),
        );
        assert!(echo < 1e-2, "{row}: {echo}");
    }
}

#[test]
fn a_turned_square_and_a_disc_are_lined() {
    let expected = unbounded(&[], 1000);
    for mesh in [turned_square(16, 400.0), disc(14, 400.0)] {
        let folder = folder(&on_gmsh());
        folder.write("mesh.msh", mesh);
        let echo = worst(&folder.traces(&["boundary.thickness=150"]), &expected);
        println!("a Gmsh outline: {echo:.5}");
        assert!(echo < 3e-3);
    }
}

/// The edges of so small a box lie well within a wavelength of the waves' path.
#[test]
fn a_cube_echoes_under_a_thousandth() {
    let overrides = [
        "mesh={ type = 'box', min = [-150, -150, -150], max = [150, 150, 150], size = 100 }",
        "source.position=[-83, -71, -92]",
        "source.force=[0.5, 0.3, 1]",
        "source.wavelet.frequency=4",
        "receiver={ name = 'A', position = [12, 117, 31] }",
        "solver.order=4",
        "duration=0.66",
    ];
    let got = folder(TIGHT).traces(&overrides);
    let ricker = |t: f64| {
        let a = (std::f64::consts::PI * 4.0 * (t - 0.3)).powi(2);
        (1.0 - 2.0 * a) * (-a).exp()
    };
    let rock = Material::elastic(
        2500.0,
        &Stiffness::isotropic(2500.0, 3200.0, 1800.0).unwrap(),
    );
    let green = Green::new(&rock, Source::force([0.5, 0.3, 1.0]), &ricker).unwrap();
    let rows = green.seismogram(
        [95.0, 188.0, 123.0],
        Quantity::Velocity,
        0.004,
        got[0].len(),
    );
    let exact: Vec<Vec<f64>> = (0..3)
        .map(|axis| rows.iter().map(|row| row[axis]).collect())
        .collect();
    let echo = misfit(&got, 1.0, &exact);
    let plain = folder(TIGHT).traces(&[&overrides[..], &["boundary.default=absorbing"]].concat());
    let plain = misfit(&plain, 1.0, &exact);
    println!("a cube: [{echo:.5}, {plain:.5}]");
    assert!(echo < 1e-3 && plain > 0.1);
}
