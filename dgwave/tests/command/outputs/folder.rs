//! The output folder: nothing of the user's is lost, and names stay text.

use std::fs::{self, File};
use std::path::Path;

use super::{RUN, files};
use crate::support::{BASE, Folder, assert_has};

const EVERYTHING: [&str; 4] = [
    "output.formats=['sac', 'segy', 'npy']",
    "output.energy=true",
    "output.snapshots={ times = 0.2, formats = ['png', 'gif', 'vtu'] }",
    "output.checkpoint.every=1 h",
];

fn visible_files(root: &Path) -> Vec<String> {
    let names = files(root)
        .into_keys()
        .map(|path| path.to_string_lossy().replace('\\', "/"));
    names.filter(|name| !name.starts_with(".dgwave")).collect()
}

#[test]
fn a_rerun_removes_its_own_files_and_no_others() {
    let folder = Folder::with_case(BASE);
    folder.succeed(&RUN, &EVERYTHING);
    assert_eq!(visible_files(&folder.path("output/case")).len(), 16);
    let own = ["mine.segy", "sac/B.vx.sac", "snapshots/vz_0002.png"]
        .map(|name| format!("output/case/{name}"));
    own.iter().for_each(|name| folder.write(name, "mine"));

    let before = files(&folder.path(""));
    assert_eq!(folder.dgwave(&RUN, &["material.vs=-1"]).status, 2);
    let clash = folder.dgwave(&RUN, &["output.snapshots.every=0.1"]);
    assert_eq!(clash.status, 2);
    assert_has(&clash.stderr, &["vz_0002.png", "in the way"]);
    assert!(files(&folder.path("")) == before);

    folder.succeed(&RUN, &[]);
    let expected = "case.toml mine.segy receivers.csv report.html sac/B.vx.sac seismograms.csv snapshots/vz_0002.png summary.json";
    assert_eq!(
        visible_files(&folder.path("output/case")).join(" "),
        expected
    );
    assert!(own.iter().all(|name| folder.read(name) == "mine"));
}

#[test]
fn the_case_and_its_inputs_are_never_replaced() {
    let folder = Folder::with_case(BASE);
    let outcome = folder.dgwave(&["run", "case.toml", "--out", "."], &[]);
    assert_eq!(outcome.status, 2);
    assert_has(&outcome.stderr, &["case.toml is in the way"]);
    assert_eq!(
        files(&folder.path("")).into_values().collect::<Vec<_>>(),
        [BASE.as_bytes()]
    );

    folder.succeed(&RUN, &["output.quantities=pressure"]);
    let outcome = folder.dgwave(
        &RUN,
        &["source.wavelet={ type = 'file', file = 'output/case/seismograms.csv' }"],
    );
    assert_eq!(outcome.status, 2);
    assert_has(&outcome.stderr, &["seismograms.csv", "would replace"]);
}

#[test]
fn the_folders_own_case_may_be_edited_and_run_in_place() {
    let folder = Folder::with_case(BASE);
    let in_place = ["run", "output/case/case.toml", "--quiet"];
    folder.succeed(&RUN, &[]);
    folder.succeed(&in_place, &[]);
    assert!(!folder.path("output/case/case-as-run.toml").exists());

    let edited = format!("# My notes.\n{BASE}");
    folder.write("output/case/case.toml", &edited);
    folder.succeed(&in_place, &["solver.order=3"]);
    assert_eq!(folder.read("output/case/case.toml"), edited);
    assert_has(&folder.read("output/case/case-as-run.toml"), &["order = 3"]);

    let record = [
        "run",
        "output/case/case-as-run.toml",
        "--out",
        "output/case",
    ];
    let outcome = folder.dgwave(&record, &[]);
    assert_eq!(outcome.status, 2);
    assert_has(&outcome.stderr, &["case-as-run.toml", "would replace"]);
}

#[test]
fn outputs_that_no_disk_can_hold_are_refused() {
    let folder = Folder::with_case(BASE);
    // 100 000 traces of 75 million samples, each of 22 bytes or more.
    let vast = [
        "receiver={ name = 'A', from = [-400, 0], to = [400, 0], count = 50000 }",
        "output.interval=4e-9",
        "output.formats=['npy', 'sac']",
    ];
    let outcome = folder.dgwave(&RUN, &vast);
    assert_eq!(outcome.status, 2);
    assert_has(&outcome.stderr, &["at least 165 TB", "output.interval"]);
    assert!(!folder.path("output").exists());
    assert_has(&folder.check(&vast)["warnings"].to_string(), &["165 TB"]);
}

#[test]
fn the_list_of_files_cannot_reach_outside_the_folder() {
    let folder = Folder::with_case(BASE);
    folder.write(
        "output/case/.dgwave/files",
        format!("../../case.toml\n{}\n", folder.path("case.toml").display()),
    );
    folder.succeed(&RUN, &[]);
    assert_eq!(folder.read("case.toml"), BASE);
}

#[test]
fn a_folder_in_use_or_impossible_is_refused() {
    let folder = Folder::with_case(BASE);
    folder.succeed(&RUN, &[]);
    let (before, lock) = (
        files(&folder.path("")),
        File::open(folder.path("output/case/.dgwave/lock")).unwrap(),
    );
    lock.lock().unwrap();
    for (out, cause) in [
        ("output/case", "another run"),
        ("case.toml/out", "cannot write to the folder"),
    ] {
        let outcome = folder.dgwave(&["run", "case.toml", "--out", out], &[]);
        assert_eq!(outcome.status, 2);
        assert_has(&outcome.stderr, &[out, cause]);
    }
    drop(lock);
    assert!(files(&folder.path("")) == before);
}

#[test]
fn names_stay_text() {
    let folder = Folder::with_case(BASE);
    let receivers = ["<b>C", "=1+1", "a,b", "../x"]
        .map(|name| format!("{{ name = '{name}', position = [120, 90] }}"));
    folder.succeed(
        &RUN,
        &[
            &format!("receiver=[{}]", receivers.join(", ")),
            "output.quantities=pressure",
            "output.formats=sac",
        ],
    );
    assert!(
        folder
            .read("output/case/seismograms.csv")
            .starts_with("t,<b>C.p,'=1+1.p,\"a,b.p\",../x.p\n")
    );
    assert_has(
        &folder.read("output/case/receivers.csv"),
        &["\n'=1+1,120,90,'=1+1\n", "\n\"a,b\",120,90,\"a,b\"\n"],
    );
    assert_eq!(
        visible_files(&folder.path("output/case/sac")),
        [
            "%2E%2E%2Fx.p.sac",
            "%3Cb%3EC.p.sac",
            "%3D1%2B1.p.sac",
            "a%2Cb.p.sac"
        ]
    );
    assert_eq!(fs::read_dir(folder.path("output")).unwrap().count(), 1);
    let report = folder.read("output/case/report.html");
    assert!(report.contains("&lt;b&gt;C") && !report.contains("<b>C"));
}

#[test]
fn an_unstable_run_keeps_its_seismograms() {
    let folder = Folder::with_case(BASE);
    let outcome = folder.dgwave(
        &RUN,
        &[
            "solver.cfl=1.9",
            "duration=5",
            "output.formats=sac",
            "output.energy=true",
        ],
    );
    assert_eq!(outcome.status, 1, "{}", outcome.stderr);
    assert_eq!(folder.summary()["status"], "failed");
    let rows = folder.read("output/case/seismograms.csv").lines().count() as u64 - 1;
    assert!((2..2500).contains(&rows));
    assert_eq!(
        fs::metadata(folder.path("output/case/sac/A.vz.sac"))
            .unwrap()
            .len(),
        632 + 4 * rows
    );
    assert_has(
        &folder.read("output/case/report.html"),
        &["seismograms so far"],
    );
}
