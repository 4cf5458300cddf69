//! Bad input gets exit status 2 and a message with its file, line, key and remedy, and nothing is written.

use crate::support::{BASE, Folder, IN_3D, SEA, assert_has, resolve, warnings};

/// Replaces one piece of the base case, and expects a refusal at the line that holds `at`.
#[track_caller]
fn refused(old: &str, new: &str, at: &str, parts: &[&str]) {
    assert!(BASE.contains(old));
    let text = BASE.replacen(old, new, 1);
    let line = text[..text.rfind(at).unwrap()].matches('\n').count() + 1;
    let folder = Folder::with_case(&text);
    for command in ["run", "check"] {
        let outcome = folder.dgwave(&[command, "case.toml"], &[]);
        assert_eq!(
            (outcome.status, outcome.stdout.as_str()),
            (2, ""),
            "{}",
            outcome.stderr
        );
        assert_has(&outcome.stderr, &[&format!("case.toml:{line}: "), "help: "]);
        assert_has(&outcome.stderr, parts);
    }
    assert!(!folder.path("output").exists());
}

#[track_caller]
fn refused_override(overrides: &[&str], key: &str, parts: &[&str]) {
    let error = resolve(BASE, overrides)
        .err()
        .expect("the case was accepted");
    assert_eq!(error.key().unwrap_or_default(), key, "{error}");
    assert!(error.remedy().is_some(), "{error}");
    assert_has(&error.to_string(), parts);
}

#[test]
fn a_misspelt_key_gets_the_nearest_one() {
    refused(
        "duration",
        "duraton",
        "duraton",
        &["duraton: unknown key", "did you mean `duration`"],
    );
    refused(
        "density",
        "densty",
        "densty",
        &["material.0.densty", "did you mean `density`"],
    );
    refused(
        "vs = 1800",
        "vs = 1800\ntlit = 30",
        "tlit",
        &["material.0.tlit", "did you mean `tilt`"],
    );
    refused(
        "frequency",
        "freq",
        "freq",
        &["source.0.wavelet.freq", "did you mean `frequency`"],
    );
    refused(
        "[[material]]",
        "[[materials]]",
        "[[materials]]",
        &["did you mean `material`"],
    );
    refused(
        "\"isotropic\"",
        "\"isotropc\"",
        "isotropc",
        &["material.0.type", "did you mean `isotropic`"],
    );
    refused(
        "[solver]",
        "[boundary]\ntpo = \"free\"\n[solver]",
        "tpo",
        &["boundary.tpo", "did you mean `top`"],
    );
    refused_override(
        &["solver.ordre=3"],
        "solver.ordre",
        &["--set solver.ordre=3", "did you mean `order`"],
    );
    refused_override(
        &["boundary.defualt=free"],
        "boundary.defualt",
        &["did you mean `default`"],
    );
    refused_override(
        &["material.attenuation={ type = 'none', q = 3 }"],
        "material.0.attenuation.q",
        &["unknown key"],
    );
    refused_override(
        &["material.0={ name = 'shale', type = 'preset' }"],
        "material.0.name",
        &["clay-shale"],
    );
}

#[test]
fn a_missing_key_is_named_at_its_table() {
    refused(
        "vp = 3200\n",
        "",
        "[[material]]",
        &["material.0: `vp` is missing"],
    );
    refused(
        "type = \"force\"\n",
        "",
        "[[source]]",
        &["source.0: `type` is missing"],
    );
    refused(
        ", frequency = 10",
        "",
        "wavelet",
        &["source.0.wavelet: `frequency` is missing"],
    );
    refused_override(&["source=[]"], "source", &["no source"]);
    refused_override(
        &["receiver.0={ from = [0, 0], to = [1, 1] }"],
        "receiver.0",
        &["`count` is missing"],
    );
}

#[test]
fn a_wrong_unit_is_refused() {
    refused(
        "3200",
        "\"3.2 GPa\"",
        "3.2 GPa",
        &["material.0.vp", "unit of a modulus", "km/s"],
    );
    refused(
        "[120, 90]",
        "[\n120,\n\"90 s\",\n]",
        "90 s",
        &["receiver.0.position.1", "a length"],
    );
    refused("3200", "3.2 km/s", "3.2 km/s", &["in quotes: \"3.2 km/s\""]);
    refused_override(
        &["source.wavelet.frequency=2 mhz"],
        "source.0.wavelet.frequency",
        &["mHz or MHz"],
    );
    refused_override(&["mesh.size=2 furlongs"], "mesh.size", &["furlongs"]);
}

#[test]
fn numbers_must_be_finite_and_in_range() {
    refused(
        "3200",
        "nan",
        "nan",
        &["material.0.vp", "not a finite number"],
    );
    refused("0.3", "inf", "inf", &["duration", "not a finite number"]);
    refused("0.3", "-1", "duration", &["not positive"]);
    refused(
        "order = 6",
        "order = 9",
        "order",
        &["solver.order", "1 to 8"],
    );
    for (set, key) in [
        ("duration=1e999 s", "duration"),
        ("mesh.size=0", "mesh.size"),
        ("mesh.size=[80, 40]", "mesh.size"),
        ("mesh.cells=[0, 4]", "mesh.cells"),
        ("mesh.max=[500, -600]", "mesh.max"),
        ("mesh.max=[1, 2, 3]", "mesh.max"),
        ("mesh.interfaces=[0, 700]", "mesh.interfaces.1"),
        ("mesh.periodic=['y']", "mesh.periodic"),
        ("material.density=-1", "material.0.density"),
        ("source.force=[0, 0, 1]", "source.0.force"),
        ("solver.order=2.5", "solver.order"),
        ("solver.order=-1", "solver.order"),
        ("solver.cfl=0", "solver.cfl"),
        ("solver.precision=f16", "solver.precision"),
        (
            "solver.flux={ type = 'penalty', alpha = -1 }",
            "solver.flux.alpha",
        ),
        (
            "solver.flux={ type = 'upwind', alpha = 1 }",
            "solver.flux.alpha",
        ),
        (
            "receiver.0={ from = [0, 0], to = [1, 1], count = 1e12 }",
            "receiver.0.count",
        ),
    ] {
        refused_override(&[set], key, &["--set"]);
    }
}

#[test]
fn an_inadmissible_material_is_refused_with_its_cause() {
    refused("vs = 1800", "vs = 3000", "vs =", &["material.0.vs", "2771"]);
    // The eigenvalues of [[1, 3], [3, 1]] are 4 and -2.
    let indefinite = "material.0={ type = 'anisotropic', density = 2000, stiffness = { c11 = 1e9, c33 = 1e9, c13 = 3e9, c55 = 1e9 } }";
    refused_override(
        &[indefinite],
        "material.0.stiffness",
        &["not positive definite", "-2.0"],
    );
    refused_override(
        &["material.type=thomsen", "material.delta=3"],
        "material.0",
        &["delta = 3"],
    );
    // 3/4 (3200/1800)² 20 = 47.4.
    refused_override(
        &["material.attenuation={ type = 'constant-q', qp = 200, qs = 20 }"],
        "material.0.attenuation",
        &["47.4"],
    );
    refused_override(
        &["material.attenuation={ type = 'constant-q', q = { q11 = 30, q33 = 30 } }"],
        "material.0.attenuation.q",
        &["q13"],
    );
    let swapped = "material.attenuation={ type = 'carcione', tau_epsilon = [1, 1, 1, 1], tau_sigma = [2, 2, 2, 2] }";
    refused_override(&[swapped], "material.0.attenuation", &["swapped"]);
    let shale = [
        &IN_3D[..],
        &["material.0={ type = 'preset', name = 'clay-shale' }"],
    ]
    .concat();
    refused_override(&shale, "material.0.attenuation", &["-0.08", "deviator = 1"]);
    assert!(
        resolve(
            BASE,
            &[
                &shale[..],
                &["material.attenuation={ type = 'carcione', deviator = 1 }"]
            ]
            .concat()
        )
        .is_ok()
    );
}

#[test]
fn a_point_outside_the_mesh_is_named_with_the_bounds() {
    refused(
        "[120, 90]",
        "[120, 900]",
        "900",
        &[
            "receiver.0.position",
            "receiver `A`",
            "[-500, -500] to [500, 500]",
            "on_surface",
        ],
    );
    refused(
        "[3, -7]",
        "[3000, -7]",
        "3000",
        &["source.0.position", "outside the mesh"],
    );
    refused_override(
        &["receiver.0={ name = 'L', from = [0, 0], to = [900, 0], count = 10 }"],
        "receiver.0",
        &["`L007` at [600, 0]"],
    );
    refused_override(
        &[&SEA[..], &["receiver.region=1"]].concat(),
        "receiver.0.region",
        &["is in region 2"],
    );
    assert!(resolve(BASE, &["receiver.position=[120, 500.000001]"]).is_ok());
}

#[test]
fn receivers_need_names_of_their_own() {
    refused(
        "[solver]",
        "[[receiver]]\nname = \"A\"\nposition = [0, 0]\n[solver]",
        "name = \"A\"",
        &["receiver.1.name", "already a receiver `A`"],
    );
    refused_override(
        &[
            "receiver.0.name=L002",
            "receiver.1={ name = 'L', from = [0, 0], to = [9, 0], count = 3 }",
        ],
        "receiver.1.name",
        &["L002"],
    );
    refused_override(&["receiver.name=''"], "receiver.0.name", &["empty"]);
}

#[test]
fn each_region_needs_exactly_one_material() {
    refused(
        "size = 80\n\n[[material]]",
        "size = 80\ninterfaces = [0]\n[[material]]\nregion = 1",
        "[[material]]",
        &["region 2 has no material"],
    );
    refused_override(
        &["material.region=3"],
        "material.0.region",
        &["no region `3`"],
    );
    refused_override(
        &[&SEA[..], &["material.1.region=[1, 2]"]].concat(),
        "material.1.region",
        &["region 2 already has material.0"],
    );
    refused_override(
        &["material.1={ type = 'preset', name = 'sandstone' }"],
        "material.1.region",
        &["neither"],
    );
}

#[test]
fn a_run_that_cannot_fit_is_refused_before_its_mesh_is_made() {
    refused(
        "size = 80",
        "size = 0.001",
        "size",
        &["mesh.size", "of memory"],
    );
    refused_override(
        &[&IN_3D[..], &["mesh.cells=[100000, 100000, 100000]"]].concat(),
        "mesh.cells",
        &["of memory"],
    );
    refused_override(
        &[
            "mesh={ type = 'box', min = [-500, -500], max = [500, 500] }",
            "source.wavelet.frequency=10 MHz",
        ],
        "mesh.size",
        &["of memory"],
    );
}

#[test]
fn a_fluid_takes_no_shear() {
    let in_water = |moment| {
        [&SEA[..], &["source.0={ type = 'moment', position = [0, 400], wavelet = { type = 'ricker', frequency = 10 } }", moment]].concat()
    };
    refused_override(
        &in_water("source.moment={ xx = 1, zz = 2 }"),
        "source.0.moment",
        &["fluid", "explosion"],
    );
    assert!(resolve(BASE, &in_water("source.moment={ xx = 1, zz = 1 }")).is_ok());
}

#[test]
fn malformed_overrides_are_explained() {
    refused_override(&["solver.order"], "", &["KEY=VALUE"]);
    refused_override(&["material.5.vp=1"], "", &["count from 0"]);
    refused_override(&["duration.x=1"], "", &["single value"]);
    refused_override(
        &[&SEA[..], &["material.vp=1"]].concat(),
        "",
        &["material.0.vp"],
    );
    refused_override(&["output.formats=[csv]"], "output.formats", &["quotes"]);
}

#[test]
fn a_case_that_cannot_be_read_is_bad_input() {
    let folder = Folder::with_case("");
    folder.write("picture.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0");
    for path in ["case.toml", "absent.toml", "picture.png", "."] {
        let outcome = folder.dgwave(&["run", path], &[]);
        assert_eq!(outcome.status, 2);
        assert_has(&outcome.stderr, &[path, "help: "]);
    }
    assert_eq!(
        folder
            .dgwave(&["run", "case.toml", "--threads", "0"], &[])
            .status,
        2
    );
    refused(
        "{ type = \"ricker\", frequency = 10 }",
        "{ type = \"file\", file = \"w.txt\" }",
        "w.txt",
        &["source.0.wavelet.file", "cannot open"],
    );
}

#[test]
fn doubtful_input_gets_a_warning() {
    assert_eq!(warnings(&[]), "");
    assert_has(&warnings(&["material.density=2.5"]), &["\"2.5 g/cm3\""]);
    assert_has(
        &warnings(&["material.vp=3.2", "material.vs=1.8"]),
        &["km/s"],
    );
    assert_has(
        &warnings(&["source.wavelet.delay=0"]),
        &["already begun", "120 ms"],
    );
    assert_has(
        &warnings(&["solver.flux={ type = 'penalty', alpha = 0 }"]),
        &["absorb nothing"],
    );
    assert_eq!(
        warnings(&[
            "solver.flux={ type = 'penalty', alpha = 0 }",
            "boundary.default=free"
        ]),
        ""
    );
    assert_has(
        &warnings(&[
            "material.type=thomsen",
            "material.epsilon=0.2",
            "material.tilt=30",
            "material.azimuth=40",
        ]),
        &["motion along y"],
    );
    assert_has(
        &warnings(&["material.attenuation={ type = 'constant-q', q = 30, band = [100, 1000] }"]),
        &["outside the band"],
    );
    let in_plane = "material.0={ type = 'anisotropic', density = 2500, stiffness = { c11 = 26e9, c33 = 26e9, c13 = 9e9, c55 = 8e9 } }";
    assert_eq!(warnings(&[in_plane]), "");
    let carcione = "material.attenuation={ type = 'carcione', tau_epsilon = [1.1, 1.1, 1.1, 1.1], tau_sigma = [1, 1, 1, 1] }";
    assert_has(&warnings(&[in_plane, carcione]), &["c22, c44 and c66"]);
}
