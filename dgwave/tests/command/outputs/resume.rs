//! Checkpoints.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use super::{RUN, files};
use crate::support::{BASE, Folder, assert_has};

const RESUME: [&str; 3] = ["run", "case.toml", "--resume"];
const CHECKPOINT: &str = "output/case/checkpoint/state.dgw";

/// The files that hold no wall-clock times.
fn results(folder: &Folder) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = files(&folder.path("output/case"));
    files.retain(|name, _| {
        ![".dgwave", "summary.json", "report.html"]
            .iter()
            .any(|other| name.starts_with(other))
    });
    files
}

#[test]
fn a_killed_run_goes_on_to_the_same_bytes_on_other_threads() {
    let outputs = "quantities = ['velocity', 'displacement', 'rotation']\nformats = ['sac', 'npy']\nenergy = true\n\
                   snapshots = { times = [0, 0.25], formats = ['png', 'vtu'] }\n";
    let [unbroken, killed] = [(); 2].map(|()| Folder::with_case(format!("{BASE}{outputs}")));
    assert_has(
        &unbroken.succeed(&RESUME, &[]).stderr,
        &["no checkpoint", "afresh"],
    );

    let mut command = Command::new(env!("CARGO_BIN_EXE_dgwave"));
    let mut child = command
        .current_dir(killed.path(""))
        .args(RUN)
        .args(["--set", "output.checkpoint.every=1 ns"])
        .spawn()
        .unwrap();
    let bytes_written =
        || fs::metadata(killed.path("output/case/energy.csv")).map_or(0, |file| file.len());
    while bytes_written() < 1500 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    // A spreadsheet may have saved over it in the meantime.
    killed.write("output/case/seismograms.csv", "t;A.vx");
    assert_has(
        &killed
            .succeed(&[&RESUME[..], &["--threads", "3"]].concat(), &[])
            .stderr,
        &["resuming at"],
    );
    assert!(results(&killed) == results(&unbroken));
    assert_eq!(
        killed.summary()["element_updates"],
        unbroken.summary()["element_updates"]
    );
}

#[test]
fn a_checkpoint_that_does_not_fit_is_refused_and_left_alone() {
    let case = BASE.replace(
        "\"ricker\", frequency = 10",
        "\"file\", file = \"pulse.txt\"",
    ) + "checkpoint = { every = '1 h' }\n";
    let pulse = |height: f64| {
        (0..100)
            .map(|i| {
                format!(
                    "{} {}\n",
                    f64::from(i) * 0.003,
                    height * (-(f64::from(i - 50) / 12.0).powi(2)).exp()
                )
            })
            .collect::<String>()
    };
    let folder = Folder::with_case(case);
    folder.write("pulse.txt", pulse(1.0));
    folder.succeed(&RUN, &[]);

    let assert_refused = |overrides: &[&str], cause: &str| {
        let before = files(&folder.path(""));
        let outcome = folder.dgwave(&RESUME, overrides);
        assert_eq!(outcome.status, 2, "{}", outcome.stderr);
        assert_has(&outcome.stderr, &["cannot resume", cause]);
        assert!(files(&folder.path("")) == before);
    };
    assert_refused(
        &["material.vp=3201"],
        "material.0.vp was 3200, and is now 3201",
    );
    assert_refused(&["output.energy=true"], "output.energy was not given");
    let read = |name: &str| fs::read(folder.path(name)).unwrap();
    let flipped = |name: &str| {
        read(name)
            .iter()
            .enumerate()
            .map(|(i, byte)| byte ^ u8::from(i == 3000))
            .collect()
    };
    let journal = "output/case/.dgwave/seismograms";
    for (name, bytes, cause) in [
        (
            "pulse.txt",
            pulse(2.0).into_bytes(),
            "pulse.txt has changed",
        ),
        (CHECKPOINT, flipped(CHECKPOINT), "checksum"),
        (CHECKPOINT, read(CHECKPOINT)[..5000].to_vec(), "cut short"),
        (CHECKPOINT, Vec::new(), "cut short"),
        (
            journal,
            flipped(journal),
            "seismograms, which holds the output so far, is damaged",
        ),
    ] {
        let whole = read(name);
        folder.write(name, bytes);
        assert_refused(&[], cause);
        folder.write(name, whole);
    }

    // Neither moving everything, nor another interval, nor running the case as it was written, matters.
    let moved = Folder::empty();
    files(&folder.path(""))
        .into_iter()
        .for_each(|(name, bytes)| moved.write(name.to_str().unwrap(), bytes));
    assert_has(
        &moved
            .succeed(&RESUME, &["output.checkpoint.every=1"])
            .stderr,
        &["resuming at"],
    );
    assert_has(
        &moved
            .succeed(&["run", "output/case/case.toml", "--resume"], &[])
            .stderr,
        &["resuming at"],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_in_the_set_up_of_a_rerun_changes_nothing() {
    use std::io::Write;
    use std::os::{fd::OwnedFd, unix::net::UnixStream};

    let folder = Folder::with_case(BASE);
    folder.succeed(&RUN, &["output.checkpoint.every=1 h"]);
    let before = files(&folder.path(""));
    // Its standard error is full, so the run waits in its set-up, at the note about the checkpoint.
    let (_reader, mut full) = UnixStream::pair().unwrap();
    full.set_nonblocking(true).unwrap();
    while full.write(&[0; 64]).is_ok() {}
    full.set_nonblocking(false).unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_dgwave"))
        .current_dir(folder.path(""))
        .args(["run", "case.toml"])
        .stderr(OwnedFd::from(full))
        .spawn()
        .unwrap();
    let id = child.id();
    let has_threads = || fs::read_dir(format!("/proc/{id}/task")).unwrap().count() > 1;
    while !has_threads() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    let kill = format!("kill -INT {id}");
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(files(&folder.path("")) == before);
}
