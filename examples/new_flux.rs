//! A flux of your own: the upwind flux with only a share of its damping.
//!
//! It runs elastic plane waves on a coarse mesh, and draws how their error depends on that share.

use std::f64::consts::TAU;
use std::path::Path;

use dg_core::{Discretization, Flux, FluxMatrices, Material, Medium, PlaneWave, Solver, Upwind};
use dg_io::picture::{Plot, Series};
use dg_mesh::BoxMesh;
use physics_elastic::Elastic;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// With `share` = 1 this is the upwind flux. With 0 it is a mean weighted by impedance, which loses nothing.
#[derive(Clone, Copy)]
struct PartlyUpwind {
    share: f64,
}

impl Flux for PartlyUpwind {
    fn matrices(&self, inner: &Material, outer: &Material, normal: &[f64]) -> FluxMatrices {
        let upwind = Upwind.matrices(inner, outer, normal);
        // These two are the damping; the other two are the mean.
        FluxMatrices {
            v_from_t: &upwind.v_from_t * self.share,
            t_from_v: &upwind.t_from_v * self.share,
            ..upwind
        }
    }
}

/// The relative L² error in velocity of a P and an S wave, after ten periods of the P wave.
fn error(flux: PartlyUpwind, cells: usize) -> Result<f64> {
    let rock = Elastic::<2>::isotropic(2500.0, 3200.0, 1800.0)?;
    let waves = PlaneWave::travelling(&rock, [TAU / 100.0; 2]);
    let end = 10.0 * TAU / waves[0].angular_frequency();

    let mesh = BoxMesh::new([0.0; 2], [100.0; 2])
        .cells([cells; 2])
        .periodic([true; 2])
        .build()?;
    let discretization = Discretization::new(mesh, Medium::uniform(rock), 3)?.with_flux(flux);
    let mut solver = Solver::builder(&discretization).build()?;
    solver.set_field(|x| PlaneWave::superpose(&waves, x, 0.0))?;
    solver.run_until(end)?;

    let errors = solver
        .field()
        .l2_errors(|x| PlaneWave::superpose(&waves, x, end))?;
    let norms = solver.field().l2_errors(|_| vec![0.0; 5])?;
    Ok(errors[0].hypot(errors[1]) / norms[0].hypot(norms[1]))
}

/// Returns the error with half of the damping, on the finest mesh.
fn run(picture: &Path) -> Result<f64> {
    let mut plot = Plot::new("share of the upwind damping", "error in velocity")
        .log_y()
        .y_range(1e-4, 0.5)
        .title("Plane waves after ten periods, N = 3");
    for cells in [4, 6, 10] {
        let shares = [0.0, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0];
        let points = shares
            .iter()
            .map(|&share| Ok([share, error(PartlyUpwind { share }, cells)?]));
        plot = plot.series(
            Series::line(points.collect::<Result<Vec<_>>>()?)
                .with_dots()
                .label(format!("{cells} × {cells} cells")),
        );
    }
    plot.draw().save_png(picture)?;
    error(PartlyUpwind { share: 0.5 }, 10)
}

fn main() -> Result<()> {
    let error = run("new_flux.png".as_ref())?;
    println!("wrote new_flux.png; with half of the damping, the error is {error:.1e}");
    Ok(())
}

#[test]
fn the_flux_passes_the_checks() -> Result<()> {
    use dg_core::Boundary;
    use dg_core::checks::{Checks, Face};
    use proptest::strategy::Strategy;

    // Its energy theorem. The two sides of a face share the loss; an absorbing wall has only one.
    let flux = PartlyUpwind { share: 0.5 };
    let loss = move |face: &Face| {
        let matrices = flux.matrices(face.inner, face.outer, face.normal);
        let form = |matrix: &dg_core::Matrix, x: &[f64]| {
            matrix
                .apply(x)
                .iter()
                .zip(x)
                .map(|(a, b)| a * b)
                .sum::<f64>()
        };
        let both = form(&matrices.v_from_t, &face.traction_jump)
            + form(&matrices.t_from_v, &face.velocity_jump);
        both * if face.boundary == Some(Boundary::Absorbing) {
            1.0
        } else {
            0.5
        }
    };
    let rocks = (1500.0..3000.0, 2000.0..6000.0, 0.3..0.7);
    Checks::<2>::of_flux_with_loss(flux, loss).run_over(
        rocks
            .clone()
            .prop_map(|(density, vp, ratio)| Elastic::isotropic(density, vp, ratio * vp).unwrap()),
    )?;
    Checks::<3>::of_flux_with_loss(flux, loss).run_over(
        rocks.prop_map(|(density, vp, ratio)| Elastic::isotropic(density, vp, ratio * vp).unwrap()),
    )?;
    Ok(())
}

#[test]
fn plane_waves_stay_accurate() -> Result<()> {
    assert!(run(&tempfile::tempdir()?.path().join("error.png"))? < 1e-3);
    Ok(())
}
