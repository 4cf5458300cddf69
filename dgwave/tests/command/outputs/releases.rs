//! Checkpoints that releases wrote. Never make one anew: they stand for those that users hold.

use std::path::Path;

use super::{columns, files};
use crate::support::{Folder, assert_close, assert_has, worst_receiver};

/// The run goes on from the same field in the same model, so only the absorbing layer may differ.
/// The release's own echo is up to 0.25 % in these cases, by a thicker layer. This allows a later layer
/// as much, and leaves 0.5 % for another time step and another form of the source.
const TOLERANCE: f64 = 0.01;

fn copy_of(fixture: &str) -> Folder {
    let folder = Folder::empty();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    for (name, bytes) in files(&root.join(fixture)) {
        folder.write(name.to_str().unwrap(), bytes);
    }
    folder
}

fn resume(folder: &Folder) {
    let outcome = folder.succeed(&["run", "case.toml", "--out", "stopped", "--resume"], &[]);
    assert_has(&outcome.stderr, &["resuming at"]);
}

/// The columns of the resumed run and of the release's unbroken one, after the time.
///
/// The run was stopped as its source acted, after `rows` samples, and before the waves came to a layer.
#[track_caller]
fn resumed_and_unbroken(folder: &Folder, rows: usize) -> [Vec<Vec<f64>>; 2] {
    resume(folder);
    let [resumed, unbroken] =
        ["stopped/seismograms.csv", "unbroken.csv"].map(|name| folder.read(name));
    assert!(
        resumed
            .lines()
            .take(1 + rows)
            .eq(unbroken.lines().take(1 + rows))
    );
    let [resumed, unbroken] = [resumed, unbroken].map(|table| columns(&table));
    assert_eq!((resumed.len(), &resumed[0]), (unbroken.len(), &unbroken[0]));
    [resumed, unbroken].map(|all| all[1..].to_vec())
}

#[track_caller]
fn assert_ends_as_the_release_did(fixture: &str, dimension: usize, rows: usize) {
    let [resumed, unbroken] = resumed_and_unbroken(&copy_of(fixture), rows);
    for (resumed, unbroken) in resumed.chunks(dimension).zip(unbroken.chunks(dimension)) {
        assert_close(resumed, 1.0, unbroken, TOLERANCE);
    }
}

/// The release's straight sides put an error of 4 % into its seismograms, and part of that into the saved field.
/// The rest of the run is on curved elements, so it must end nearer to the true ones.
#[test]
fn an_automatic_mesh_with_topography_q_and_a_pml_resumes() {
    let folder = copy_of("checkpoint-1/hill");
    let exact = folder.traces(&["solver.accuracy=0.001"]);
    let [resumed, unbroken] =
        resumed_and_unbroken(&folder, 32).map(|own| worst_receiver(&own, &exact, 2));
    assert!(
        resumed < unbroken && unbroken < 0.04,
        "{resumed} {unbroken}"
    );
}

#[test]
fn a_3d_box_with_a_pml_resumes() {
    assert_ends_as_the_release_did("checkpoint-1/box3d", 3, 28);
}

#[test]
fn a_gmsh_mesh_with_a_pml_resumes() {
    assert_ends_as_the_release_did("checkpoint-1/gmsh", 2, 32);
}

#[test]
fn a_checkpoint_of_format_1_still_opens() {
    let folder = copy_of("checkpoint-1");
    resume(&folder);
    folder.succeed(&["run", "case.toml", "--out", "unbroken"], &[]);
    for table in ["seismograms.csv", "energy.csv"] {
        let [resumed, unbroken] =
            ["stopped", "unbroken"].map(|out| columns(&folder.read(&format!("{out}/{table}"))));
        // A later release may step differently, so this is not to the bit.
        (0..unbroken.len())
            .for_each(|i| assert_close(&resumed[i..=i], 1.0, &unbroken[i..=i], 1e-2));
    }
}
