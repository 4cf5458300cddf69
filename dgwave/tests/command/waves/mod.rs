//! Waves at surfaces and interfaces, against seismograms from wavenumber integration in unbounded layers.
//!
//! That method shares no code with the solver, and agrees with closed forms to 3e-5. The boxes are closed,
//! and so large that no echo returns in time, so the absorbing layer plays no part.

use crate::support::{Folder, table, worst_receiver};

#[track_caller]
fn assert_matches(case: &str, reference: &str, tolerance: f64) {
    let traces = Folder::with_case(case).traces(&[]);
    let misfit = worst_receiver(&traces, &table(reference), 2);
    assert!(misfit < tolerance, "{misfit}");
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
