//! The error of viscoelastic plane waves, against the size of the cells.

use std::array;
use std::f64::consts::TAU;

use dg_core::{Discretization, Medium, Penalty, PlaneWave, Precision, Solver};
use dg_io::picture::{Picture, Plot, Series};
use dg_mesh::BoxMesh;
use physics_viscoelastic::{Preset, Viscoelastic};

use super::page::{Page, row};
use super::{ALPHAS, Result};

/// In a square of this side the P wave has 45 Hz, where sandstone loses most.
const SIDE: f64 = 100.0;
const PAPER_RATES: [[f64; 5]; 3] = [
    [0.91, 2.10, 2.97, 4.08, 4.98],
    [1.83, 2.95, 3.93, 5.07, 5.97],
    [1.99, 3.25, 3.98, 5.26, 5.98],
];

/// The relative L² error of the P and S waves together, after one period of the P wave.
/// Stresses are divided by the P impedance, which gives them the units of velocity.
fn error<const D: usize>(order: usize, alpha: f64, cells: usize) -> Result<f64> {
    let sandstone = Viscoelastic::<D>::new(&Preset::Sandstone.material())?;
    let waves = PlaneWave::travelling(
        &sandstone,
        array::from_fn(|axis| [1.0, -1.0, 0.0][axis] * TAU / SIDE),
    );
    let end = TAU / waves[0].angular_frequency();

    let mesh = BoxMesh::new([0.0; D], [SIDE; D])
        .cells([cells; D])
        .periodic([true; D])
        .build()?;
    let discretization = Discretization::new(mesh, Medium::uniform(sandstone), order)?
        .with_flux(Penalty::new(alpha));
    // At a high order the automatic step would let the fourth-order error in time show on the finest squares.
    let cfl = if D == 2 && order >= 4 { 0.2 } else { 1.0 };
    let mut solver = Solver::builder(&discretization)
        .precision(Precision::F64)
        .cfl(cfl)
        .build()?;
    solver.set_field(|x| PlaneWave::superpose(&waves, x, 0.0))?;
    solver.run_until(end)?;

    let norm = |fields: Vec<f64>| {
        let scaled = fields
            .iter()
            .enumerate()
            .map(|(i, norm)| norm / if i < D { 1.0 } else { 2500.0 * 3200.0 });
        scaled.map(|norm| norm * norm).sum::<f64>().sqrt()
    };
    let errors = solver
        .field()
        .l2_errors(|x| PlaneWave::superpose(&waves, x, end))?;
    let zeros = vec![0.0; errors.len()];
    Ok(norm(errors) / norm(solver.field().l2_errors(|_| zeros.clone())?))
}

fn rate(cells: &[usize], errors: &[f64]) -> f64 {
    let last = cells.len() - 1;
    (errors[last - 1] / errors[last]).ln() / (cells[last] as f64 / cells[last - 1] as f64).ln()
}

pub fn make_2d(page: &Page) -> Result<()> {
    let cells = [4, 8, 16, 32];
    let mut rows = vec![row([
        "N", "α = 0", "paper", "α = ½", "paper", "α = 1", "paper",
    ])];
    rows.extend((1..=5).map(|order| vec![order.to_string()]));
    let mut panels = Vec::new();
    for ((alpha, label), paper) in ALPHAS.into_iter().zip(PAPER_RATES) {
        let mut plot = Plot::new("cell size (m)", "relative L² error")
            .title(label)
            .log_x()
            .log_y()
            .y_range(1e-14, 1.0)
            .size(340, 400);
        for order in 1..=5 {
            let errors = cells
                .iter()
                .map(|&cells| error::<2>(order, alpha, cells))
                .collect::<Result<Vec<_>>>()?;
            rows[order]
                .extend([rate(&cells, &errors), paper[order - 1]].map(|rate| format!("{rate:.2}")));
            let points = cells
                .iter()
                .zip(errors)
                .map(|(&cells, error)| [SIDE / cells as f64, error]);
            plot = plot.series(
                Series::line(points)
                    .with_dots()
                    .label(format!("N = {order}")),
            );
        }
        panels.push(plot.draw());
    }
    Picture::grid(&panels, 3).save_png(page.picture("convergence"))?;
    page.set_table("convergence2d", &rows)
}

pub fn make_3d(page: &Page) -> Result<()> {
    let mut rows = vec![row([
        "N",
        "cells to a side",
        "α = 0: error",
        "rate",
        "α = ½: error",
        "rate",
        "α = 1: error",
        "rate",
    ])];
    for (order, cells) in (1..).zip([[12, 16], [9, 12], [14, 18], [5, 7], [7, 9]]) {
        let mut line = vec![order.to_string(), format!("{} and {}", cells[0], cells[1])];
        for (alpha, _) in ALPHAS {
            let errors = [
                error::<3>(order, alpha, cells[0])?,
                error::<3>(order, alpha, cells[1])?,
            ];
            line.extend([
                format!("{:.1e}", errors[1]),
                format!("{:.2}", rate(&cells, &errors)),
            ]);
        }
        rows.push(line);
    }
    page.set_table("convergence3d", &rows)
}

#[test]
fn with_a_penalty_the_rate_is_at_least_n_plus_four_fifths() -> Result<()> {
    for alpha in [0.5, 1.0] {
        for order in 1..=5 {
            let cells = if order < 3 { [16, 32] } else { [8, 12] };
            let rate = rate(
                &cells,
                &[
                    error::<2>(order, alpha, cells[0])?,
                    error::<2>(order, alpha, cells[1])?,
                ],
            );
            assert!(
                rate >= order as f64 + 0.8,
                "N = {order}, α = {alpha}: {rate}"
            );
        }
    }
    Ok(())
}
