//! Grids, profiles, surfaces and receiver files.

use dgwave::{AnyProblem, Case, Problem};

use crate::support::{BASE, Folder, IN_3D, assert_close, assert_has};

fn folder(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with_case(BASE);
    files
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    folder
}

fn resolve(folder: &Folder, overrides: &[&str]) -> AnyProblem {
    Case::load(folder.path("case.toml"), overrides)
        .unwrap()
        .resolve()
        .unwrap()
}

fn in_2d(folder: &Folder, overrides: &[&str]) -> Problem<2> {
    let AnyProblem::Two(problem) = resolve(folder, overrides) else {
        panic!("not 2D")
    };
    problem
}

fn in_3d(folder: &Folder, overrides: &[&str]) -> Problem<3> {
    let AnyProblem::Three(problem) = resolve(folder, &[&IN_3D, overrides].concat()) else {
        panic!("not 3D")
    };
    problem
}

#[track_caller]
fn refused(folder: &Folder, overrides: &[&str], words: &[&str]) {
    let outcome = folder.dgwave(&["run", "case.toml"], overrides);
    assert_eq!(outcome.status, 2, "{}", outcome.stderr);
    assert_has(&outcome.stderr, words);
    assert!(!folder.path("output").exists());
}

/// The largest relative error of the density at the centres of the elements.
fn density_error<const D: usize>(problem: &Problem<D>, exact: impl Fn([f64; D]) -> f64) -> f64 {
    let discretization = problem.discretization();
    let centre = std::array::from_fn(|i| if i <= D { 1.0 / (D + 1) as f64 } else { 0.0 });
    let error = |element| {
        let density = discretization.material_at(element, &centre).density()[(0, 0)];
        (density / exact(discretization.mesh().simplex(element).centroid()) - 1.0).abs()
    };
    (0..discretization.mesh().element_count())
        .map(error)
        .max_by(f64::total_cmp)
        .unwrap()
}

#[test]
fn a_grid_is_linear_between_its_samples_and_constant_beyond_them() {
    let folder = folder(&[
        ("xz.txt", "2 2.25 2.5\n3 3.25 3.5\n"),
        ("zx.txt", "2 3\n2.25 3.25\n2.5 3.5\n"),
        ("xyz.txt", "1 2 3 4 5 6 7 8"),
    ]);
    let exact = |[x, z]: [f64; 2]| 2000.0 + 2.0 * x.clamp(0.0, 500.0) + 0.5 * (500.0 - z);
    let by_x = "material.density={ file = 'xz.txt', origin = [0, 500], spacing = ['0.5 km', -500], unit = 'g/cm3' }";
    let by_z = "material.density={ file = 'zx.txt', origin = [500, 0], spacing = [-500, 500], axes = 'zx', scale = 1000 }";
    assert!(density_error(&in_2d(&folder, &[by_x]), exact) < 1e-12);
    assert!(density_error(&in_2d(&folder, &[by_z]), exact) < 1e-12);
    assert_has(
        &folder
            .succeed(
                &["check", "case.toml"],
                &[
                    by_x,
                    "mesh={ type = 'box', min = [-500, -500], max = [500, 500], cells = [8, 8] }",
                ],
            )
            .stdout,
        &["50 % of the mesh"],
    );

    let cube = "material.density={ file = 'xyz.txt', shape = [2, 2, 2], origin = [-500, -500, -500], spacing = [1e3, 1e3, 1e3], unit = 'g/cc' }";
    assert!(
        density_error(&in_3d(&folder, &[cube]), |[x, y, z]| 4500.0
            + 4.0 * x
            + 2.0 * y
            + z)
            < 1e-12
    );
}

#[test]
fn one_bad_sample_is_refused_with_its_place() {
    // The samples are a metre apart, so the solver's own points all miss the bad one.
    let column = |usual: &str, bad: &str| {
        (0..1001)
            .map(|i| if i == 637 { bad } else { usual })
            .collect::<Vec<_>>()
            .join("\n")
    };
    let grid = |key: &str| {
        format!(
            "material.{key}={{ file = 'grid.txt', shape = [1, 1001], origin = [0, 500], spacing = [1, -1] }}"
        )
    };
    for (key, usual, bad, cause) in [
        ("vp", "3200", "-999", "not positive"),
        ("vs", "1800", "3100", "vs"),
        ("density", "2500", "0", "not positive"),
    ] {
        refused(
            &folder(&[("grid.txt", &column(usual, bad))]),
            &[&grid(key)],
            &["grid.txt", "[0, -137]", "[0, 637]", cause],
        );
    }
    let thomsen = folder(&[("grid.txt", &column("0.1", "3"))]);
    refused(
        &thomsen,
        &["material.type=thomsen", &grid("delta")],
        &["[0, -137]", "delta = 3"],
    );
    // Outside its own region a grid may hold anything.
    let lower = "material.1={ region = 2, type = 'preset', name = 'sandstone' }";
    in_2d(
        &folder(&[("grid.txt", &column("3200", "-999"))]),
        &[&grid("vp"), "mesh.interfaces=[0]", lower],
    );
    refused(
        &folder(&[("grid.txt", &column("3.2", "3.3"))]),
        &[&grid("vp")],
        &["km/s read as m/s", "unit = \"km/s\""],
    );
}

#[test]
fn grids_of_vs_q_and_tilt_give_the_seismograms_of_the_layers_that_they_copy() {
    let folder = folder(&[("vs", "0 1800"), ("q", "80 15"), ("tilt", "0 40")]);
    // Each steps from its first value to its second within the millimetre above z = 150.
    let grid = |file: &str| {
        format!(
            "{{ file = '{file}', shape = [1, 2], origin = [0, 150.001], spacing = [1, -0.001] }}"
        )
    };
    let table = |vs: &str, q: &str, tilt: &str, epsilon: f64| {
        format!(
            "type = 'thomsen', density = 2500, vp = 3200, vs = {vs}, epsilon = {epsilon}, tilt = {tilt}, attenuation = {{ type = 'constant-q', q = {q} }}"
        )
    };
    for (vs, gridded_vs, epsilon) in [("0", grid("vs"), 0.0), ("1800", "1800".into(), 0.2)] {
        let upper = format!(
            "material.0={{ region = 1, {} }}",
            table(vs, "80", "0", epsilon)
        );
        let lower = format!(
            "material.1={{ region = 2, {} }}",
            table("1800", "15", "40", epsilon)
        );
        let gridded = format!(
            "material.0={{ {} }}",
            table(&gridded_vs, &grid("q"), &grid("tilt"), epsilon)
        );
        let layers = folder.traces(&["mesh.interfaces=[150]", &upper, &lower]);
        assert_close(
            &folder.traces(&["mesh.interfaces=[150]", &gridded]),
            1.0,
            &layers,
            1e-3,
        );
    }
}

#[test]
fn a_box_follows_a_profile_and_takes_its_q() {
    let nd = "0 1.5 0 1 0 0\n0.1 1.5 0 1 0 0\nsea-floor\n0.1 3 1.5 2 60 30\n0.275 3 1.5 2 60 30\n0.275 4 2 2.5 100 50\n9 4 2 2.5 100 50\n";
    let folder = folder(&[
        ("model.ND", nd),
        (
            "slope.csv",
            "depth,vp,vs,rho\n0,3000,1500,2000\n400,3000,1500,2400\n",
        ),
        ("km.csv", "0,3,1.5,2\n"),
    ]);
    let common = [
        "mesh.max=[500, 0]",
        "source.position=[3, -207]",
        "receiver.position=[120, -330]",
        "boundary.top=free",
    ];
    let profile = folder.traces(
        &[
            &common[..],
            &["material.0={ type = 'profile', file = 'model.ND' }"],
        ]
        .concat(),
    );
    let solid = |region, vp: f64, density, q: f64| {
        let loss = format!(
            "attenuation = {{ type = 'constant-q', qp = {q}, qs = {} }}",
            q / 2.0
        );
        format!(
            "material.{}={{ region = {region}, type = 'isotropic', vp = {vp}, vs = {}, density = {density}, {loss} }}",
            region - 1,
            vp / 2.0
        )
    };
    let water = "material.0={ region = 1, type = 'fluid', vp = 1500, density = 1000 }";
    let layers = [
        "mesh.interfaces=[-100, -275]",
        water,
        &solid(2, 3e3, 2000, 60.0),
        &solid(3, 4e3, 2500, 100.0),
    ];
    assert_close(
        &profile,
        1.0,
        &folder.traces(&[&common[..], &layers].concat()),
        1e-3,
    );

    let slope = in_2d(
        &folder,
        &["material.0={ type = 'profile', file = 'slope.csv' }"],
    );
    assert!(density_error(&slope, |[_, z]| 2000.0 + (-z).clamp(0.0, 400.0)) < 1e-12);
    let outcome = folder.dgwave(
        &["check", "case.toml"],
        &["material.0={ type = 'profile', file = 'km.csv' }"],
    );
    assert_has(&outcome.stderr, &["km.csv, line 1", "km/s read as m/s"]);
}

#[test]
fn a_slope_gives_the_turned_seismograms_of_level_ground() {
    // The slope is 7 in 24, so its sine is 0.28 and its cosine 0.96.
    let folder = folder(&[("slope.txt", "-1200 -350\n1200 350\n")]);
    let common = [
        "mesh.min=[-700, -700]",
        "mesh.max=[700, 0]",
        "boundary.top=free",
        "receiver.on_surface=true",
    ];
    let level = folder.traces(
        &[
            &common[..],
            &["source.position=[0, -50]", "receiver.position=[200, -7]"],
        ]
        .concat(),
    );
    let turned = [
        "mesh.topography=slope.txt",
        "source.position=[14, -48]",
        "source.force=[-0.28, 0.96]",
        "receiver.position=[192, 0]",
    ];
    let mix = |a: f64, b: f64| {
        level[0]
            .iter()
            .zip(&level[1])
            .map(|(x, z)| a * x + b * z)
            .collect()
    };
    assert_close(
        &folder.traces(&[&common[..], &turned].concat()),
        1.0,
        &[mix(0.96, -0.28), mix(0.28, 0.96)],
        0.01,
    );
}

#[test]
fn surfaces_in_3d_in_metres_and_in_degrees() {
    // Both grids are the plane z = 300 + 0.1 x + 0.2 y; at the equator a hundredth of a degree is 1113.195 m by 1105.743 m.
    let metres =
        "ncols 2\nnrows 2\nxllcorner -1000\nyllcorner -1000\ncellsize 1000\n350 450\n150 250\n";
    let degrees = "ncols 2\nnrows 2\nxllcenter 349.99\nyllcenter -0.01\ncellsize 0.02\n409.8291 632.4681\n-32.4681 190.1709\n";
    let points = "-0.5 -0.5 -0.3\n0.5 -0.5 -0.2\n0.5 0.5 -0.2\n-0.5 0.5 -0.3\n";
    let folder = folder(&[
        ("m.asc", metres),
        ("deg.asc", degrees),
        ("floor.xyz", points),
        ("far.xyz", "9e3 9e3 0\n9e3 1e4 1\n1e4 9e3 2\n"),
    ]);
    let geography = "geography.origin={ latitude = 0, longitude = -10 }";
    for overrides in [
        &["mesh.topography=m.asc"][..],
        &["mesh.topography=deg.asc", geography],
    ] {
        let floor = "mesh.interfaces=[{ file = 'floor.xyz', unit = 'km', coordinates = 'metres' }]";
        let problem = in_3d(&folder, &[overrides, &[floor]].concat());
        let mesh = problem.discretization().mesh();
        assert!((mesh.top_height([200.0, -300.0, 0.0]).unwrap() - 260.0).abs() < 1e-3);
        let region = |z| mesh.region(mesh.locate([400.0, 0.0, z])[0].element);
        assert_eq!([region(-209.0), region(-211.0)], [1, 2]);
    }
    refused(
        &folder,
        &[&IN_3D[..], &["mesh.topography=deg.asc"]].concat(),
        &["no part of the box", "[geography]"],
    );
    refused(
        &folder,
        &[&IN_3D[..], &["mesh.topography=far.xyz"]].concat(),
        &["no part of the box", "[9000, 9000]"],
    );
    refused(&folder, &["mesh.interfaces=['2 kn']"], &["not a unit"]);
}

#[test]
fn stations_record_where_their_columns_say() {
    let stations = "A N1 0.001 -9.998 77 0\nA N2 -0.002 -10 77 350\nFAR N2 1 -10 0 0\n";
    let folder = folder(&[
        ("STATIONS", stations),
        (
            "local.csv",
            "z,y,x\n500,110.5743,222.639\n150,-221.1486,0\n",
        ),
    ]);
    let with = |overrides: &[&'static str]| [&IN_3D[..], overrides].concat();
    let geography = "geography.origin={ latitude = 0, longitude = -10 }";
    let geographic = folder.traces(&with(&[
        "receiver.0={ file = 'STATIONS', skip_outside = true }",
        geography,
    ]));
    assert!(
        folder
            .read("output/case/seismograms.csv")
            .starts_with("t,N1.A.vx,N1.A.vy,N1.A.vz,N2.A.vx")
    );
    assert_has(
        &folder.summary()["warnings"].to_string(),
        &["left out: FAR"],
    );
    assert_close(
        &folder.traces(&with(&["receiver.0={ file = 'local.csv' }"])),
        1.0,
        &geographic,
        1e-4,
    );

    let message = |overrides: &[&'static str]| {
        folder
            .dgwave(&["check", "case.toml"], &with(overrides))
            .stderr
    };
    assert_has(
        &message(&["receiver.0={ file = 'STATIONS' }", geography]),
        &["`FAR`", "skip_outside"],
    );
    assert_has(
        &message(&[
            "receiver.0={ file = 'STATIONS' }",
            "mesh.min=[-3e3, -500, -500]",
        ]),
        &["no [geography]", "coordinates"],
    );
}

#[test]
fn a_point_on_a_jump_in_a_profile_takes_one_side() {
    let rock =
        "material.0={ region = 2, type = 'isotropic', density = 2400, vp = 3000, vs = 1700 }";
    let common = [
        "mesh.max=[500, 0]",
        "source.position=[3, -207]",
        "receiver.position=[120, -100]",
        "output.quantities=['velocity', 'strain']",
    ];
    for (vs, above) in [(0, "type = 'fluid'"), (900, "type = 'isotropic', vs = 900")] {
        let profile =
            format!("depth,vp,vs,rho\n0,1600,{vs},1500\n100,1600,{vs},1500\n100,3000,1700,2400\n");
        let (folder, above) = (
            folder(&[("model.csv", &profile)]),
            format!("material.1={{ region = 1, density = 1500, vp = 1600, {above} }}"),
        );
        let one_region = folder.traces(
            &[
                &common[..],
                &["material.0={ type = 'profile', file = 'model.csv' }"],
            ]
            .concat(),
        );
        let two = folder.traces(&[&common[..], &["mesh.interfaces=[-100]", rock, &above]].concat());
        assert_close(&one_region[..2], 1.0, &two[..2], 1e-3);
        assert_close(&one_region[2..], 1.0, &two[2..], 1e-3);
    }
}

#[test]
fn a_layer_above_topography_leaves_surface_points_where_they_are() {
    // The summit lies between the vertices, and the receiver on the plain.
    let folder = folder(&[(
        "hill.txt",
        "-500 400\n-215 400\n-207 430\n-199 400\n500 400\n",
    )]);
    let common = [
        "mesh.topography='hill.txt'",
        "boundary.default=pml",
        "solver.order=4",
        "source.position=[3, 307]",
    ];
    let at = |receiver: &str| folder.traces(&[&common[..], &[receiver]].concat());
    let dropped = at("receiver.0={ name = 'A', position = [120, 0], on_surface = true }");
    assert_close(&dropped, 1.0, &at("receiver.position=[120, 400]"), 1e-4);
}

fn warnings(folder: &Folder, overrides: &[&str]) -> String {
    in_2d(folder, overrides).warnings().join("\n")
}

const CRUST: [&str; 5] = [
    "mesh={ type = 'box', min = [0, -20000], max = [40000, 0] }",
    "source.position=[1e4, -8e3]",
    "source.wavelet.frequency=1",
    "receiver.position=[3e4, 0]",
    "duration=10",
];

#[test]
fn bare_depths_beside_km_per_second_are_settled_aloud() {
    let file = |bottom: &str| {
        format!(
            "# depth rho(g/cm^3) vp(km/s) vs(km/s)\n0 2.6 5.8 3.4\n25{bottom} 2.6 5.8 3.4\n40{bottom} 3.3 8.1 4.6\n"
        )
    };
    for (zeros, unit) in [("", "kilometres"), ("000", "as metres")] {
        let folder = folder(&[("crust.dat", &file(zeros))]);
        let overrides = [
            &CRUST[..],
            &["material={ type = 'profile', file = 'crust.dat' }"],
        ]
        .concat();
        assert!(density_error(&in_2d(&folder, &overrides), |_| 2600.0) < 1e-12);
        assert_has(&warnings(&folder, &overrides), &[unit, "40 km"]);
    }
}

#[test]
fn a_profile_with_too_high_a_qp_is_capped() {
    let folder = folder(&[(
        "crust.nd",
        "0 5.8 3.4 2.6 1400 600\n30 5.8 3.4 2.6 1400 600\n",
    )]);
    let mut overrides = [
        &CRUST[..],
        &["material={ type = 'profile', file = 'crust.nd' }"],
    ]
    .concat();
    assert_has(
        &warnings(&folder, &overrides),
        &["crust.nd, line 1", "capped"],
    );
    let qp = folder.check(&overrides)["materials"][0]["qp"]
        .as_f64()
        .unwrap();
    assert!(
        (qp / (0.75 * (5.8_f64 / 3.4).powi(2) * 600.0) - 1.0).abs() < 0.02,
        "{qp}"
    );
    overrides.push("material.attenuation={ type = 'none' }");
    assert_eq!(warnings(&folder, &overrides), "");
}

#[test]
fn a_refusal_for_size_names_the_speed() {
    let folder = folder(&[("sea.nd", "0 1.5 0.0005 1\n3 1.5 0.0005 1\n3 5.8 3.4 2.6\n")]);
    let overrides = [
        &CRUST[..],
        &["material={ type = 'profile', file = 'sea.nd' }"],
    ]
    .concat();
    refused(
        &folder,
        &overrides,
        &["0.5 m/s", "z = -3 km and 0", "vs = 0"],
    );
}

#[test]
fn a_tomography_file_is_linear_between_its_points() {
    let density = |[x, y, z]: [f64; 3]| 2500.0 + 0.25 * x - 0.125 * y - 0.5 * z;
    let mut file = String::from(
        "-500 -500 -500 500 500 500\n1000 500 1000\n2 3 2\n3200 3200 1800 1800 2000 3000\n",
    );
    for i in 0..12 {
        let [x, y, z] = [i % 2 * 2, i / 2 % 3, i / 6 * 2].map(|n| f64::from(500 * n - 500));
        file += &format!("{x} {y} {z} 3200 1800 {} 900 50\n", density([x, y, z]));
    }
    let (folder, material) = (
        folder(&[("tomo.xyz", &file)]),
        "material={ type = 'tomography', file = 'tomo.xyz' }",
    );
    let problem = in_3d(&folder, &[material]);
    assert!(density_error(&problem, density) < 1e-6);
    assert_has(&problem.warnings().join("\n"), &["12 samples", "capped"]);
    refused(&folder, &[material], &["the file is 3D"]);
}

#[test]
fn a_cube_sorted_by_crossline_is_not_transposed() {
    let density = |[x, y, _]: [f64; 3]| 2500.0 + 0.25 * x - 0.125 * y;
    let mut file = vec![0; 3600];
    (file[3221], file[3225]) = (1, 5);
    for [inline, crossline] in [[1, 1], [2, 1], [1, 2], [2, 2]] {
        let mut header = [0; 240];
        (header[191], header[195]) = (inline, crossline);
        file.extend(header);
        let place = [inline, crossline, 1].map(|n| 1000.0 * f64::from(n) - 1500.0);
        file.extend((density(place) as f32).to_be_bytes());
    }
    let folder = folder(&[]);
    folder.write("rho.sgy", file);
    for (keys, warns) in [
        ("", true),
        (", placement = 'lines'", false),
        (", axes = 'yxz'", true),
        (", axes = 'yxz', placement = 'traces'", false),
    ] {
        let grid = format!(
            "material.density={{ file = 'rho.sgy', origin = [-500, -500, 0], spacing = [1e3, 1e3, 1]{keys} }}"
        );
        let problem = in_3d(&folder, &[&grid]);
        assert!(density_error(&problem, density) < 1e-6, "{keys}");
        assert_eq!(
            problem.warnings().join("\n").contains("line numbers"),
            warns
        );
    }
}

#[test]
fn a_burial_may_be_z() {
    let folder = folder(&[(
        "STATIONS",
        "# sta net y x elev bur\nA XX 40 120 0 -90\n#B XX 1 2 0 3\n",
    )]);
    let overrides = [
        &IN_3D[..],
        &[
            "receiver={ file = 'STATIONS', depth_is_z = true }",
            "duration=0.01",
        ],
    ]
    .concat();
    assert_has(
        &folder.succeed(&["run", "case.toml"], &overrides).stderr,
        &["line 3 looks like a row"],
    );
    assert_has(
        &folder.read("output/case/receivers.csv"),
        &["A,120,40,-90,"],
    );
}
