//! A case that runs with no warning is within its accuracy, and one that may not be says where.

use std::f64::consts::PI;

use dgwave::{AnyProblem, Case, Material, Stiffness};
use physics_viscoelastic::green::{Green, Quantity, Source};

use crate::support::{Folder, assert_has, norm, table, worst_receiver};

/// Open rock with no size or order given. Its shortest wavelength is 72 m.
const OPEN: &str = r#"duration = 0.45
mesh = { type = "box", min = [0, -400], max = [600, 0] }
material = [{ type = "isotropic", density = 2500, vp = 3200, vs = 1800 }]
boundary = { default = "pml" }
source = [{ type = "moment", moment = { xx = 1, xz = 2 }, position = [150, -190], wavelet = { type = "ricker", frequency = 10, delay = 0.15 } }]
receiver = [{ position = [520, -60] }, { position = [430, -350] }]
output = { interval = 0.004 }
"#;

/// The traces of a run that gave no warning.
#[track_caller]
fn trusted(folder: &Folder, overrides: &[&str]) -> Vec<Vec<f64>> {
    let traces = folder.traces(overrides);
    assert_eq!(folder.summary()["warnings"], serde_json::json!([]));
    traces
}

fn warnings(folder: &Folder, overrides: &[&str]) -> String {
    folder.check(overrides)["warnings"].to_string()
}

fn exact<const D: usize>(
    moment: [[f64; D]; D],
    offsets: &[[f64; D]],
    rows: usize,
) -> Vec<Vec<f64>> {
    let ricker = |t: f64| {
        let a = (PI * 10.0 * (t - 0.15)).powi(2);
        (1.0 - 2.0 * a) * (-a).exp()
    };
    let rock = Stiffness::isotropic(2500.0, 3200.0, 1800.0).unwrap();
    let rock = Material::elastic(2500.0, &rock);
    let green = Green::new(&rock, Source::moment(moment), &ricker).unwrap();
    let columns = |&offset: &[f64; D]| {
        let rows = green.seismogram(offset, Quantity::Velocity, 0.004, rows);
        (0..D).map(move |axis| rows.iter().map(|row| row[axis]).collect())
    };
    offsets.iter().flat_map(columns).collect()
}

#[test]
fn each_accuracy_is_met_near_a_source_and_far_from_it() {
    let offsets = [[370.0, 130.0], [280.0, -160.0], [25.0, 40.0], [-9.0, 6.0]];
    let near = [
        "receiver.2={ position = [175, -150] }",
        "receiver.3={ position = [141, -184] }",
    ];
    let (folder, mut errors) = (Folder::with_case(OPEN), Vec::new());
    for accuracy in [0.1, 0.01, 1e-3, 1e-4] {
        let key = format!("solver.accuracy={accuracy}");
        // The nearest receiver is costly at the last two.
        let count = if accuracy < 0.01 { 3 } else { 4 };
        let (offsets, near) = (&offsets[..count], &near[..count - 2]);
        let got = trusted(&folder, &[near, &[&key]].concat());
        let expected = exact([[1.0, 2.0], [2.0, 0.0]], offsets, got[0].len());
        let error = worst_receiver(&got, &expected, 2);
        assert!(error < accuracy, "{error:e} at {accuracy}");
        errors.push(error);
    }
    // A looser accuracy is put to use.
    assert!(errors[0] > 30.0 * errors[3], "{errors:?}");
}

/// Bisection leaves whole elements between halved ones, which are a level finer.
#[test]
fn local_steps_are_stable_on_a_bisected_mesh() {
    let case = r#"duration = 0.47006
mesh = { type = "box", min = [0, -126.09874], max = [296.38101, 0], interfaces = [-48.42097] }
material = [{ region = 1, type = "fluid", density = 1000, vp = 1500 }, { region = 2, type = "isotropic", density = 2129.94, vp = 2148.656, vs = 1068.6965 }]
boundary = { default = "absorbing", top = "free" }
source = [{ type = "moment", moment = { xx = 1, zz = 1 }, position = [104.02126, -56.16598], wavelet = { type = "ricker", frequency = 19.25258 } }]
receiver = [{ position = [109.24764, -48.54976] }, { position = [111.84097, -61.23773] }]
solver = { accuracy = 0.001 }
"#;
    let traces = trusted(&Folder::with_case(case), &[]);
    let tenth = |k: usize| {
        let part = |own: &Vec<f64>| own[k * own.len() / 10..(k + 1) * own.len() / 10].to_vec();
        norm(&traces.iter().map(part).collect::<Vec<_>>())
    };
    assert!(tenth(9) < tenth(4));
}

#[test]
fn the_case_among_the_results_makes_the_same_graded_mesh() {
    let folder = Folder::with_case(OPEN);
    let first = folder.traces(&["receiver.0.position=[180, -180]", "duration=0.3"]);
    folder.succeed(&["run", "output/case/case.toml", "--out", "again"], &[]);
    assert_eq!(table(&folder.read("again/seismograms.csv")), first);
}

/// Writes grids of density, vp and vs over the box, and gives the key that names them.
fn gridded(folder: &Folder, spacing: [f64; 2], rock: impl Fn(f64, f64) -> [f64; 3]) -> String {
    let [nx, nz] = [600.0 / spacing[0] + 1.0, 400.0 / spacing[1]].map(|count| count as usize);
    let place = |n: usize| {
        let (i, k) = ((n / nz) as f64, (n % nz) as f64);
        rock(i * spacing[0], -(k + 0.5) * spacing[1])
    };
    let grid = |(k, name): (usize, &str)| {
        let values: Vec<_> = (0..nx * nz).map(|n| place(n)[k].to_string()).collect();
        folder.write(name, values.join(" "));
        let [dx, dz] = spacing;
        format!(
            ", {name} = {{ file = '{name}', shape = [{nx}, {nz}], origin = [0, {}], spacing = [{dx}, -{dz}] }}",
            -dz / 2.0
        )
    };
    let names = ["density", "vp", "vs"].into_iter().enumerate();
    let grids: String = names.map(grid).collect();
    format!("material.0={{ type = 'isotropic'{grids} }}")
}

const ROCK: [f64; 3] = [2500.0, 3200.0, 1800.0];

#[test]
fn a_jump_in_a_grid_acts_as_the_interface_that_it_stands_for() {
    let closed = ["boundary.default=free", "duration=0.4"];
    for ([density, vp, vs], slope) in [
        ([1000.0, 1500.0, 0.0], 0.0),
        ([1000.0, 1500.0, 0.0], 0.25),
        ([2000.0, 2000.0, 1100.0], 0.0),
    ] {
        let folder = Folder::with_case(OPEN);
        folder.write("floor", format!("0 -100\n600 {}", -100.0 - 600.0 * slope));
        let cover = format!(
            "material.1={{ region = 1, type = 'isotropic', density = {density}, vp = {vp}, vs = {vs} }}"
        );
        let layers = ["mesh.interfaces=['floor']", "material.0.region=2", &cover];
        let expected = trusted(&folder, &[&closed[..], &layers].concat());
        let elements = folder.summary()["elements"].as_f64().unwrap();

        let side = |x: f64, z: f64| [ROCK, [density, vp, vs]][usize::from(z > -100.0 - slope * x)];
        let grid = gridded(&folder, [3.0, 2.0], side);
        let got = trusted(&folder, &[&closed[..], &[&grid]].concat());
        let error = worst_receiver(&got, &expected, 2);
        assert!(
            error < 0.01,
            "{error} with vs = {vs} and a slope of {slope}"
        );
        assert!(folder.summary()["elements"].as_f64().unwrap() < 3.0 * elements);
    }
}

/// Backus's average of a sine in the shear modulus, whose means have closed forms, with a constant λ + 2μ.
#[test]
fn fine_layers_act_as_one_anisotropic_solid() {
    let (density, m, mu, swing) = (2500.0, 2.56e10, 6e9, 0.7);
    let c55 = mu * f64::sqrt(1.0 - swing * swing);
    let c13 = m - 2.0 * mu;
    let c11 = 4.0 * (mu - mu * mu * (1.0 + swing * swing / 2.0) / m) + c13 * c13 / m;
    let folder = Folder::with_case(OPEN);
    let keys = [
        "boundary.default=rigid",
        "source.0={ type = 'force', force = [1, 1], position = [150, -190], wavelet = { type = 'ricker', frequency = 2 } }",
        "duration=1.2",
        "output.interval=0.02",
    ];
    let solid = format!(
        "material.0={{ type = 'anisotropic', density = {density}, stiffness = {{ c11 = {c11}, c13 = {c13}, c33 = {m}, c55 = {c55} }} }}"
    );
    let expected = trusted(&folder, &[&keys[..], &[&solid]].concat());
    let layered = |_, z: f64| {
        let mu = mu * (1.0 + swing * (2.0 * PI * z / 0.97).sin());
        [density, (m / density).sqrt(), (mu / density).sqrt()]
    };
    let grid = gridded(&folder, [600.0, 0.0125], layered);
    let got = trusted(&folder, &[&keys[..], &[&grid]].concat());
    let error = worst_receiver(&got, &expected, 2);
    assert!(error < 0.01, "{error}");
}

#[test]
fn a_mesh_that_falls_short_says_where() {
    let folder = Folder::with_case(OPEN);
    assert_eq!(warnings(&folder, &["mesh.size=100"]), "[]");

    let near = ["mesh.size=100", "receiver.0.position=[170, -190]"];
    assert_has(&warnings(&folder, &near), &["`R1` is 20 m from a source"]);
    assert_eq!(warnings(&folder, &near[1..]), "[]");
    let on_it = ["receiver.0.position=[151, -190]"];
    assert_has(&warnings(&folder, &on_it), &["`R1` is 1 m", "a twentieth"]);

    let plate = [
        "mesh.size=100",
        "mesh.min=[0, -195]",
        "mesh.max=[600, -185]",
        "boundary.default=free",
        "receiver=[{ position = [500, -190] }]",
    ];
    assert_has(&warnings(&folder, &plate), &["a guided wave travels at"]);
    assert_eq!(warnings(&folder, &plate[1..]), "[]");

    folder.write("cliff", "0 0\n300 0\n300 -50\n600 -50");
    let cliff = [
        "mesh.size=100",
        "mesh.topography=cliff",
        "boundary.top=free",
    ];
    assert_has(&warnings(&folder, &cliff), &["misses a surface"]);
    assert_eq!(warnings(&folder, &cliff[1..]), "[]");

    let coast = |x: f64, z: f64| [ROCK, [1000.0, 1500.0, 0.0]][usize::from(z > 0.3 * x - 100.0)];
    let grid = gridded(&folder, [5.0, 5.0], coast);
    let text = warnings(&folder, &["mesh.cells=[12, 8]", &grid]);
    assert_has(&text, &["from fluid to solid inside elements"]);
    assert_eq!(warnings(&folder, &[&grid]), "[]");

    let lens = |x: f64, z: f64| {
        let inside = (x - 300.0).hypot(z + 200.0) < 120.0;
        ROCK.map(|value| value * if inside { 2.0 } else { 1.0 })
    };
    let grid = gridded(&folder, [5.0, 5.0], lens);
    let text = warnings(&folder, &["mesh.size=100", &grid]);
    assert_has(&text, &["varies faster than the elements can follow"]);
}

#[test]
fn a_3d_mesh_follows_a_steep_hill_and_a_slow_pocket() {
    let height = |x: f64, y: f64| 90.0 * (-((x - 300.0).hypot(y - 280.0) / 110.0).powi(2)).exp();
    let folder = Folder::empty();
    let places = (0..121 * 121).map(|n| (5.0 * f64::from(n / 121), 5.0 * f64::from(n % 121)));
    let rows = places.map(|(x, y)| format!("{x} {y} {}\n", height(x, y)));
    folder.write("hill", rows.collect::<String>());
    let slower = |n: usize| if n == 62 { "600" } else { "1800" };
    folder.write("vs", (0..125).map(slower).collect::<Vec<_>>().join(" "));
    let keys = [
        "mesh={ type = 'box', min = [0, 0, -600], max = [600, 600, 0], topography = 'hill' }",
        "material.0.vs={ file = 'vs', shape = [5, 5, 5], origin = [0, 0, 0], spacing = [150, 150, -150] }",
        "boundary={ top = 'free' }",
        "source.0.position=[100, 100, -300]",
        "receiver=[{ position = [500, 100, -100] }]",
        "solver.order=4",
    ];
    let case = Case::parse(OPEN, folder.path("case.toml"), &keys).unwrap();
    let AnyProblem::Three(problem) = case.resolve().unwrap() else {
        panic!("it is 3D");
    };
    assert_eq!(problem.warnings(), [""; 0]);
    let mesh = problem.discretization().mesh();
    for n in 0..400 {
        let (x, y) = (
            113.0 + 19.0 * f64::from(n / 20),
            97.0 + 19.0 * f64::from(n % 20),
        );
        // A hundredth of the shortest wavelength.
        assert!((mesh.top_height([x, y, 0.0]).unwrap() - height(x, y)).abs() < 0.72);
    }
    let size = |point| mesh.simplex(mesh.locate(point)[0].element).measure().cbrt();
    assert!(size([300.0, 300.0, -300.0]) < 0.75 * size([560.0, 560.0, -450.0]));
}
