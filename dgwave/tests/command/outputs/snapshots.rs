//! Snapshots fall at their times, and leave the run alone.

use super::columns;
use crate::support::{BASE, Folder, assert_close, assert_has, traces};

const SNAPSHOTS: &str =
    "output.snapshots={ times = [0.3, 0, 0.1234, 0.1235], formats = ['png', 'vtu'] }";

#[test]
fn snapshots_do_not_change_the_seismograms() {
    let everywhere = "solver.skip_quiet=false";
    assert_eq!(
        traces(&[everywhere, SNAPSHOTS, "output.energy=true"]),
        traces(&[everywhere])
    );
    assert_close(&traces(&[SNAPSHOTS]), 1.0, &traces(&[]), 1e-4);
}

/// The numbers of the raw array that follows the order and `skipped` others in a VTU file.
pub fn array<const N: usize>(file: &[u8], skipped: usize) -> &[[u8; N]] {
    let mut rest = &file[file.windows(3).position(|bytes| bytes == b">\n_").unwrap() + 3..];
    let length = |bytes: &[u8]| u64::from_le_bytes(*bytes.first_chunk().unwrap()) as usize;
    for _ in 0..=skipped {
        rest = &rest[8 + length(rest)..];
    }
    rest[8..][..length(rest)].as_chunks().0
}

#[test]
fn a_snapshot_between_two_steps_has_the_field_of_its_own_time() {
    // Order 6 has a node at each centroid, and here is one.
    let folder = Folder::with_case(BASE.replace("size = 80", "cells = [10, 10]"));
    let snapshots = "output.snapshots={ times = [0.2013, 0.2014], formats = 'vtu' }";
    folder.traces(&[snapshots]);
    let read = |number: usize| {
        std::fs::read(folder.path(format!("output/case/snapshots/field_000{number}.vtu"))).unwrap()
    };
    let points: Vec<f64> = array(&read(1), 0)
        .iter()
        .map(|&bytes| f64::from_le_bytes(bytes))
        .collect();
    let near = |node: &usize| (points[3 * node] - 150.0).hypot(points[3 * node + 2] - 50.0) < 30.0;
    let node = (27..).step_by(28).find(near).unwrap();

    let position = format!(
        "receiver.position=[{}, {}]",
        points[3 * node],
        points[3 * node + 2]
    );
    folder.traces(&[snapshots, &position, "output.interval=0.0001"]);
    let table = columns(&folder.read("output/case/seismograms.csv"));
    let change = (table[2][2014] - table[2][2013]).abs();
    for (number, row) in [(1, 2013), (2, 2014)] {
        let vz = f32::from_le_bytes(array(&read(number), 1)[3 * node + 2]);
        assert!(
            (f64::from(vz) - table[2][row]).abs() < 0.1 * change,
            "{vz:e} is not {:e}",
            table[2][row]
        );
    }
}

#[test]
fn a_thin_model_is_drawn_with_vertical_exaggeration() {
    let folder = Folder::with_case(BASE);
    let thin = [
        "mesh.min=[-500, -12]",
        "mesh.max=[500, 12]",
        "receiver.position=[120, 0]",
    ];
    folder.traces(&[&thin[..], &["output.snapshots={ times = [0.2] }"]].concat());
    assert_has(
        &folder.read("output/case/report.html"),
        &["vertical exaggeration 10×"],
    );
    let mut pictures = std::fs::read_dir(folder.path("output/case/snapshots")).unwrap();
    let png = std::fs::read(pictures.next().unwrap().unwrap().path()).unwrap();
    // 240 rows and the margins. At true aspect the colour bar would set the height, at about 200.
    assert!(u32::from_be_bytes(*png[20..].first_chunk().unwrap()) > 300);
}
