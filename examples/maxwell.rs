//! Ground-penetrating radar: Maxwell's equations in a conducting medium with a Debye pole.
//!
//! It compares the field of a line current in wet soil with the exact one, and draws a pulse that
//! enters the ground from an antenna on its surface.

use std::f64::consts::{PI, TAU};
use std::path::Path;

use dg_core::{
    AbsorbingLayer, Constitutive, Coupling, Discretization, Field, Matrix, Medium, PointSource,
    Receiver, Signal, Solver, SymmetricHyperbolic,
};
use dg_io::picture::{ColorScale, FieldImage, Mark, Picture, Plot, Series};
use dg_mesh::BoxMesh;
use num_complex::Complex64;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const EPSILON_0: f64 = 8.854_187_8e-12;
const MU_0: f64 = 1.256_637_06e-6;

/// ε E' = curl H − σE − P',  τ P' = Δε E − P,  μ H' = −curl E.
///
/// H takes the place of velocity, E that of stress, and the polarisation P is a memory variable.
/// In 2D, E is along y and H lies in the (x, z) plane.
#[derive(Clone, Copy, Debug)]
struct Maxwell {
    /// The relative permittivity at high frequency.
    permittivity: f64,
    /// In S/m.
    conductivity: f64,
    /// How much higher the static relative permittivity is, and the pole's time.
    pole: Option<(f64, f64)>,
}

impl<const D: usize> SymmetricHyperbolic<D> for Maxwell {
    const VELOCITIES: usize = D;
    const STRESSES: usize = if D == 2 { 1 } else { 3 };
    const COUPLINGS: &'static [Coupling] = if D == 2 { CURL_2D } else { CURL_3D };
    const FIELD_NAMES: &'static [&'static str] = match D {
        2 => &["Hx", "Hz", "Ey"],
        _ => &["Hx", "Hy", "Hz", "Ex", "Ey", "Ez"],
    };

    /// The electric energy is ½(εE² + P²/Δε).
    fn constitutive(&self) -> Constitutive {
        let components = <Self as SymmetricHyperbolic<D>>::STRESSES;
        let mut diagonal = vec![EPSILON_0 * self.permittivity; components];
        if let Some((step, _)) = self.pole {
            diagonal.resize(2 * components, 1.0 / (EPSILON_0 * step));
        }
        Constitutive::Compliance(Matrix::diagonal(&diagonal))
    }

    fn density(&self) -> Matrix {
        Matrix::scalar(D, MU_0)
    }

    /// The heat is σE² + (Δε E − P)²/τΔε.
    fn relaxation(&self) -> Option<Matrix> {
        let n = <Self as SymmetricHyperbolic<D>>::STRESSES;
        let Some((step, tau)) = self.pole else {
            return Some(Matrix::scalar(n, -self.conductivity));
        };
        let step = EPSILON_0 * step;
        let block = [
            [-self.conductivity - step / tau, 1.0 / tau],
            [1.0 / tau, -1.0 / (tau * step)],
        ];
        Some(Matrix::from_fn(2 * n, 2 * n, |i, j| {
            if i % n == j % n {
                block[i / n][j / n]
            } else {
                0.0
            }
        }))
    }
}

const CURL_2D: &[Coupling] = &[Coupling::new(1, 0, 0, 1.0), Coupling::new(0, 0, 1, -1.0)];
const CURL_3D: &[Coupling] = &[
    Coupling::new(1, 0, 2, 1.0),
    Coupling::new(2, 0, 1, -1.0),
    Coupling::new(2, 1, 0, 1.0),
    Coupling::new(0, 1, 2, -1.0),
    Coupling::new(0, 2, 1, 1.0),
    Coupling::new(1, 2, 0, -1.0),
];

const AIR: Maxwell = Maxwell {
    permittivity: 1.0,
    conductivity: 0.0,
    pole: None,
};
const SOIL: Maxwell = Maxwell {
    permittivity: 6.0,
    conductivity: 2e-3,
    pole: Some((1.0, 1e-9)),
};
const ROCK: Maxwell = Maxwell {
    permittivity: 16.0,
    conductivity: 1e-3,
    pole: None,
};

const FREQUENCY: f64 = 200e6;
const DELAY: f64 = 1.5 / FREQUENCY;

/// A line current in soil: a Ricker pulse of 1 A.
fn antenna(position: [f64; 2]) -> PointSource<2> {
    let current = |t: f64| {
        let a = (PI * FREQUENCY * (t - DELAY)).powi(2);
        (1.0 - 2.0 * a) * (-a).exp()
    };
    PointSource::new(position, current).stress_rate(&[-1.0 / (EPSILON_0 * SOIL.permittivity)])
}

/// The antenna's field in unbounded soil: E = −sμ I K₀(qr)/2π with q² = sμ(σ + sε(s)), summed over s = iω.
fn exact(distance: f64, times: &[f64]) -> Result<Vec<f64>> {
    let (step, tau) = SOIL.pole.ok_or("the soil has no pole")?;
    let spacing = FREQUENCY / 100.0;
    let mut field = vec![0.0; times.len()];
    for f in (1..500).map(|k| f64::from(k) * spacing) {
        let s = Complex64::new(0.0, TAU * f);
        let current =
            2.0 * f * f / (PI.sqrt() * FREQUENCY.powi(3)) * (-(f / FREQUENCY).powi(2)).exp();
        let permittivity = EPSILON_0 * (SOIL.permittivity + step / (1.0 + s * tau));
        let q = (s * MU_0 * (SOIL.conductivity + s * permittivity)).sqrt();
        let spectrum = -s * MU_0 * current * complex_bessel::besselk(0.0, q * distance)? / TAU;
        for (sum, t) in field.iter_mut().zip(times) {
            *sum += 2.0 * spacing * (spectrum * (s * (t - DELAY)).exp()).re;
        }
    }
    Ok(field)
}

/// The trace one metre from the antenna, and its relative L² misfit.
fn in_soil() -> Result<(Picture, f64)> {
    // The box is tight, and an absorbing layer outside it hides the walls.
    let (min, max) = ([-0.6; 2], [0.6; 2]);
    let mesh = BoxMesh::new(min, max)
        .size(0.15)
        .padding([[0.45; 2]; 2])
        .build()?;
    let discretization = Discretization::new(mesh, Medium::uniform(SOIL), 5)?
        .with_absorbing_layer(AbsorbingLayer::outside(min, max, FREQUENCY)?);
    let field = Field::named::<2, Maxwell>("Ey").ok_or("there is no such field")?;
    let receiver = Receiver::new([0.4, 0.3], &[field]);
    let mut solver = Solver::builder(&discretization)
        .source(antenna([-0.4, -0.3]))
        .receiver(receiver)
        .build()?;

    let times: Vec<f64> = (1..=240).map(|n| f64::from(n) * 1e-10).collect();
    let mut trace = vec![0.0; times.len()];
    for (&time, sample) in times.iter().zip(trace.chunks_mut(1)) {
        while solver.time() < time {
            solver.step()?;
        }
        solver.sample(time, Signal::Value, sample);
    }

    let expected = exact(1.0, &times)?;
    let error: f64 = trace
        .iter()
        .zip(&expected)
        .map(|(a, b)| (a - b).powi(2))
        .sum();
    let misfit = (error / expected.iter().map(|b| b * b).sum::<f64>()).sqrt();
    let line = |values: &[f64]| Series::line(times.iter().zip(values).map(|(t, &e)| [t * 1e9, e]));
    let plot = Plot::new("t (ns)", "E (V/m)")
        .title("1 m from a line current in soil")
        .size(520, 400);
    Ok((
        plot.series(line(&trace).label("dgwave"))
            .series(line(&expected).dashed().label("exact"))
            .draw(),
        misfit,
    ))
}

/// Air over 1.2 m of soil over rock.
fn survey() -> Result<Picture> {
    let (min, max) = ([-2.5, -2.5], [2.5, 1.0]);
    let mesh = BoxMesh::new(min, max)
        .interfaces([0.0, -1.2])
        .sizes(vec![0.3, 0.15, 0.1])
        .padding([[0.6; 2]; 2])
        .build()?;
    let medium = Medium::new()
        .with_region(1, AIR)
        .with_region(2, SOIL)
        .with_region(3, ROCK);
    let discretization = Discretization::new(mesh, medium, 4)?
        .with_absorbing_layer(AbsorbingLayer::outside(min, max, FREQUENCY)?);
    let mut solver = Solver::builder(&discretization)
        .source(antenna([0.0, -0.02]))
        .build()?;
    solver.run_until(24e-9)?;

    let field = solver.field();
    let image = FieldImage::sample(min, max, 460, |x| Some(field.at(x)?[2]));
    let level = |z| Mark::Line(vec![[min[0], z], [max[0], z]]);
    let image = image.marks([level(0.0), level(-1.2), Mark::Source([0.0, -0.02])]);
    Ok(image
        .quantity("E", "V/m")
        .scale(ColorScale::Diverging(30.0))
        .title("Air, soil and rock at 24 ns")
        .draw())
}

fn run(picture: &Path) -> Result<f64> {
    let (trace, misfit) = in_soil()?;
    Picture::grid(&[survey()?, trace], 2).save_png(picture)?;
    Ok(misfit)
}

fn main() -> Result<()> {
    let misfit = run("maxwell.png".as_ref())?;
    println!("wrote maxwell.png; the misfit to the exact trace is {misfit:.1e}");
    Ok(())
}

#[test]
fn maxwell_passes_the_checks() -> Result<()> {
    use dg_core::checks::Checks;
    use proptest::strategy::Strategy;

    let pole = proptest::option::weighted(0.7, (0.1..10.0, 1e-10..1e-8));
    let media =
        (1.0..30.0, 0.0..0.05, pole).prop_map(|(permittivity, conductivity, pole)| Maxwell {
            permittivity,
            conductivity,
            pole,
        });
    Checks::<2>::new().run_over(&media)?;
    Checks::<3>::new().cases(1).run_over(&media)?;
    Ok(())
}

#[test]
fn a_line_current_gives_the_exact_field() -> Result<()> {
    assert!(run(&tempfile::tempdir()?.path().join("e.png"))? < 3e-4);
    Ok(())
}
