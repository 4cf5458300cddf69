//! Outputs that cannot be, refused before anything is written.

use super::RUN;
use crate::support::{BASE, Folder, IN_3D, assert_has, warnings};

#[track_caller]
fn assert_refused(overrides: &[&str], parts: &[&str]) {
    let folder = Folder::with_case(BASE);
    let outcome = folder.dgwave(&RUN, overrides);
    assert_eq!(outcome.status, 2, "{}", outcome.stderr);
    assert_has(&outcome.stderr, parts);
    assert_has(&outcome.stderr, &["help:"]);
    assert!(!folder.path("output").exists());
}

#[test]
fn what_segy_cannot_hold_is_refused_with_a_format_that_can() {
    for (interval, cause) in [
        ("50 ns", "0.05 µs"),
        ("12.5 us", "12.5 µs"),
        ("40 ms", "32767"),
        ("2 us", "150001"),
    ] {
        assert_refused(
            &[
                "output.formats=segy",
                &format!("output.interval={interval}"),
            ],
            &["output.formats", cause, "sac"],
        );
    }
}

#[test]
fn bad_sampling_and_snapshots_are_refused() {
    for (set, cause) in [
        ("interval=0", "not positive"),
        ("interval=1e-9", "100 million"),
        ("interval=2", "longer than the duration"),
        ("quantities=[]", "empty"),
        ("quantities=['velocty']", "velocity"),
        ("formats=['mseed']", "segy"),
        ("checkpoint={ every = -1 }", "not positive"),
        ("snapshots={}", "`times` or `every`"),
        ("snapshots={ times = 0.1, every = 0.1 }", "not both"),
        ("snapshots={ times = [0.1, 0.31] }", "310 ms is outside"),
        ("snapshots={ every = 1 }", "0 snapshots"),
        ("snapshots={ every = 1e-9 }", "10000"),
        (
            "snapshots={ every = 0.1, fields = 'vy' }",
            "cannot show `vy`",
        ),
        ("snapshots={ every = 0.1, slice = { x = 0 } }", "2D"),
    ] {
        assert_refused(&[&format!("output.{set}")], &["output.", cause]);
    }
    for (set, cause) in [
        ("slice={ x = 501 }", "misses"),
        ("slice={ x = 0, y = 0 }", "exactly one"),
        ("view=surface", "no free surface"),
    ] {
        let set = format!("output.snapshots.{set}");
        assert_refused(
            &[&IN_3D[..], &["output.snapshots.every=0.1", &set]].concat(),
            &[cause],
        );
    }
}

#[test]
fn bad_fibres_are_refused() {
    for (set, cause) in [
        ("fibre.path=[[0, 0], [0, 0]]", "two different points"),
        ("fibre.path=[[0, 0], [0, 900]]", "outside the mesh"),
        ("fibre.path=[[0, 0], [0, 1, 2]]", "3 entries"),
        ("fibre.gauge_length=101", "does not suit"),
        ("fibre.spacing=1e-9", "too many"),
        ("receiver.name=F002", "already"),
    ] {
        assert_refused(
            &[
                "fibre={ path = [[0, 0], [0, 100]], spacing = 10, gauge_length = 10 }",
                set,
            ],
            &["fibre.", cause],
        );
    }
}

#[test]
fn what_would_disappoint_gets_a_warning() {
    assert_has(&warnings(&["output.interval=0.05"]), &["alias"]);
    assert_has(&warnings(&["receiver=[]"]), &["records nothing"]);
    assert_has(
        &warnings(&["output.formats=sac", "receiver.name=hydrophone12"]),
        &["`hydrop12`"],
    );
}
