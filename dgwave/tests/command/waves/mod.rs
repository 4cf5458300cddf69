//! Waves at surfaces and interfaces, against seismograms from wavenumber integration in unbounded layers.
//!
//! That method shares no code with the solver, and agrees with closed forms to 3e-5. The boxes are closed,
//! and so large that no echo returns in time, so the absorbing layer plays no part.

use crate::support::{Folder, assert_close};

#[track_caller]
fn assert_matches(case: &str, reference: &str, tolerance: f64) {
    let traces = Folder::with_case(case).traces(&[]);
    let column = |i: usize| -> Vec<f64> {
        let cells = reference
            .lines()
            .skip(1)
            .map(|row| row.split(',').nth(i).unwrap());
        cells.map(|cell| cell.parse().unwrap()).collect()
    };
    assert_eq!(
        1 + traces.len(),
        reference.lines().next().unwrap().split(',').count()
    );
    for (i, receiver) in traces.chunks(2).enumerate() {
        assert_close(
            receiver,
            1.0,
            &[column(2 * i + 1), column(2 * i + 2)],
            tolerance,
        );
    }
}

#[test]
fn an_interface_between_lossy_anisotropic_rocks_reflects_and_transmits() {
    assert_matches(
        include_str!("interface.toml"),
        include_str!("interface.csv"),
        3e-3,
    );
}

#[test]
fn a_rayleigh_wave_runs_along_a_free_surface() {
    assert_matches(
        include_str!("rayleigh.toml"),
        include_str!("rayleigh.csv"),
        3e-3,
    );
}

#[test]
fn a_scholte_wave_runs_along_a_soft_sea_floor() {
    assert_matches(
        include_str!("scholte.toml"),
        include_str!("scholte.csv"),
        3e-3,
    );
}
