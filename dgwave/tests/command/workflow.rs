//! From `dgwave new` to results, and again from the results.

use serde_json::Value;

use crate::support::{BASE, Folder, assert_has, norm, resolve};

#[test]
fn a_new_case_runs_without_warnings_and_is_never_overwritten() {
    for (flags, sets, columns) in [
        (&[][..], &[][..], 60),
        (&["--3d"], &["solver.order=1", "mesh.size=350"], 36),
    ] {
        let folder = Folder::empty();
        folder.succeed(&[&["new", "case.toml"], flags].concat(), &[]);
        assert_eq!(folder.check(&[])["warnings"], Value::Array(Vec::new()));
        let traces = folder.traces(sets);
        assert_eq!(traces.len(), columns);
        assert!(norm(&traces) > 0.0);

        folder.write("case.toml", "my work");
        assert_eq!(folder.dgwave(&["new", "case.toml"], &[]).status, 2);
        assert_eq!(folder.read("case.toml"), "my work");
    }
}

#[test]
fn the_written_case_has_its_defaults_and_gives_the_same_result() {
    let folder = Folder::empty();
    let case = BASE
        .replace("size = 80\n", "")
        .replace("order = 6\n", "")
        .replace("interval = 0.002\n", "");
    folder.write("mes modèles/a b.toml", case);
    let bell = (0..=100).map(|i| {
        format!(
            "{} {}\n",
            f64::from(i) * 0.003,
            (-(f64::from(i - 50) / 10.0).powi(2)).exp()
        )
    });
    folder.write("mes modèles/données/w.txt", bell.collect::<String>());
    let sets = [
        "source.1={ type = 'force', position = [0, 9], force = [1, 0], wavelet = { type = 'file', file = 'données/w.txt' } }",
        "material[0].attenuation={ type = 'constant-q', q = 30 }",
        "receiver.1={ from = [0, 0], to = [90, 0], count = 2 }",
        "receiver.0.name=a \"b\" \\ c",
    ];
    folder.succeed(&["run", "mes modèles/a b.toml", "--threads", "2"], &sets);
    let written = folder.read("output/a b/case.toml");
    assert_has(
        &written,
        &[
            "accuracy = 0.01",
            "order = ",
            "delay = 0.12",
            "reference_frequency = ",
            "precision = \"f32\"",
            "default = \"absorbing\"",
            "interval = ",
        ],
    );

    folder.succeed(
        &[
            "run",
            "output/a b/case.toml",
            "--out",
            "again",
            "--threads",
            "1",
        ],
        &[],
    );
    assert!(folder.read("again/seismograms.csv") == folder.read("output/a b/seismograms.csv"));
    assert_eq!(folder.read("again/case.toml"), written);
}

#[test]
fn a_bad_rerun_leaves_the_results_alone() {
    let folder = Folder::with_case(BASE);
    folder.traces(&[]);
    let before = folder.read("output/case/seismograms.csv");
    assert_eq!(
        folder
            .dgwave(&["run", "case.toml"], &["receiver.position=[0, 1e6]"])
            .status,
        2
    );
    assert!(folder.read("output/case/seismograms.csv") == before);
}

#[test]
fn an_unstable_run_fails_with_status_one() {
    let outcome =
        Folder::with_case(BASE).dgwave(&["run", "case.toml"], &["solver.cfl=3", "duration=3"]);
    assert_eq!(outcome.status, 1);
    assert_has(&outcome.stderr, &["warning: solver.cfl", "error: "]);
}

#[test]
fn growth_in_the_last_steps_is_noticed() {
    let (folder, overrides) = (Folder::with_case(BASE), ["solver.cfl=3", "duration=0.1"]);
    assert!(folder.check(&overrides)["steps"].as_u64().unwrap() < 16);
    assert_eq!(folder.dgwave(&["run", "case.toml"], &overrides).status, 1);
}

#[test]
fn the_case_in_the_readme_and_the_first_example_are_valid() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let readme = std::fs::read_to_string(root.join("README.md")).unwrap();
    let case = readme
        .split("```toml\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    resolve(case, &[]).unwrap();
    resolve(
        &std::fs::read_to_string(root.join("examples/shale2d.toml")).unwrap(),
        &[],
    )
    .unwrap();
}

/// The message for an unknown type lists those that the reader knows.
#[test]
fn the_schema_has_every_type() {
    let schema: Value =
        serde_json::from_str(&Folder::empty().succeed(&["schema"], &[]).stdout).unwrap();
    let tables = &schema["properties"];
    let (material, source) = (&tables["material"]["items"], &tables["source"]["items"]);
    for (key, forms) in [
        ("mesh", &tables["mesh"]),
        ("material", material),
        (
            "material.attenuation",
            &material["oneOf"][0]["properties"]["attenuation"],
        ),
        ("source", source),
        (
            "source.wavelet",
            &source["oneOf"][0]["properties"]["wavelet"],
        ),
    ] {
        let mut listed: Vec<_> = forms["oneOf"]
            .as_array()
            .unwrap()
            .iter()
            .map(|form| form["properties"]["type"]["const"].as_str().unwrap())
            .collect();
        listed.sort_unstable();
        let error = resolve(BASE, &[&format!("{key}.type=?")]).err().unwrap();
        assert_eq!(
            error.remedy().unwrap(),
            format!("use one of: {}", listed.join(", "))
        );
    }
}
