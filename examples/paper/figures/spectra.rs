//! The eigenvalues of the operator for sandstone.

use dg_core::{Discretization, Medium, Penalty, checks};
use dg_io::picture::{Picture, Plot, Series};
use dg_mesh::BoxMesh;
use physics_viscoelastic::{Preset, Viscoelastic};

use super::page::{Page, row};
use super::{ALPHAS, Result};

const PAPER_RADII: [f64; 3] = [13.5653, 45.6388, 93.1184];

pub fn make(page: &Page) -> Result<()> {
    let sandstone = Viscoelastic::<2>::new(&Preset::Sandstone.material())?;
    let mesh = BoxMesh::new([0.0; 2], [150.0; 2])
        .cells([3, 3])
        .periodic([true; 2])
        .build()?;
    let discretization = Discretization::new(mesh, Medium::uniform(sandstone), 3)?;

    let mut rows = vec![row([
        "penalty",
        "largest real part (1/s)",
        "spectral radius (1/s)",
        "over that of α = 0",
        "the paper's ratio",
    ])];
    let (mut radii, mut panels) = (Vec::new(), Vec::new());
    for ((alpha, label), paper) in ALPHAS.into_iter().zip(PAPER_RADII) {
        let spectrum = checks::spectrum(&discretization.clone().with_flux(Penalty::new(alpha)))?;
        checks::stable_spectrum(&spectrum)?;
        let rightmost = spectrum
            .iter()
            .map(|z| z.re)
            .fold(f64::NEG_INFINITY, f64::max);
        let radius = spectrum.iter().map(|z| z.norm()).fold(0.0, f64::max);
        radii.push(radius);
        let ratios = [radius / radii[0], paper / PAPER_RADII[0]].map(|ratio| format!("{ratio:.2}"));
        rows.push(row([
            label,
            &format!("{rightmost:.1e}"),
            &format!("{radius:.0}"),
            &ratios[0],
            &ratios[1],
        ]));

        let points = Series::scatter(spectrum.iter().map(|z| [z.re, z.im]));
        panels.push(
            Plot::new("Re λ (1/s)", "Im λ (1/s)")
                .title(label)
                .size(340, 340)
                .series(points)
                .draw(),
        );
    }
    Picture::grid(&panels, 3).save_png(page.picture("spectra"))?;
    page.set_table("spectra", &rows)
}
