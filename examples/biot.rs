//! Biot's poroelasticity, which needs a density matrix and a drag.
//!
//! It measures the speeds of the fast, shear and slow waves, compares them with Biot's dispersion
//! relation, and draws the three fronts of a point force.

use std::f64::consts::{PI, TAU};
use std::path::Path;

use dg_core::{
    Constitutive, Coupling, Discretization, Matrix, Medium, PlaneWave, PointSource, Precision,
    Solver, SymmetricHyperbolic,
};
use dg_io::picture::{FieldImage, Mark, Picture};
use dg_mesh::BoxMesh;
use num_complex::Complex64;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// An isotropic, saturated rock in plane strain.
///
/// The velocities are the frame's v and the pore fluid's Darcy flux q. The stresses are the total
/// stress (xx, zz, xz) and minus the pore pressure.
#[derive(Clone, Copy, Debug)]
struct Biot {
    /// The drained Lamé moduli.
    lambda: f64,
    mu: f64,
    /// Biot's coefficient α and modulus M.
    alpha: f64,
    modulus: f64,
    /// Of the saturated rock, and of the fluid.
    density: f64,
    fluid_density: f64,
    /// The fluid's density times tortuosity over porosity.
    flow_density: f64,
    /// Viscosity over permeability.
    resistivity: f64,
}

impl SymmetricHyperbolic<2> for Biot {
    const VELOCITIES: usize = 4;
    const STRESSES: usize = 4;
    const COUPLINGS: &'static [Coupling] = &[
        // The frame's strain rate.
        Coupling::new(0, 0, 0, 1.0),
        Coupling::new(1, 1, 1, 1.0),
        Coupling::new(0, 2, 1, 1.0),
        Coupling::new(1, 2, 0, 1.0),
        // The divergence of q.
        Coupling::new(0, 3, 2, 1.0),
        Coupling::new(1, 3, 3, 1.0),
    ];

    fn constitutive(&self) -> Constitutive {
        let coupling = self.alpha * self.modulus;
        let lambda = self.lambda + self.alpha * coupling;
        let p_modulus = lambda + 2.0 * self.mu;
        Constitutive::Stiffness(Matrix::from_rows(&[
            [p_modulus, lambda, 0.0, coupling],
            [lambda, p_modulus, 0.0, coupling],
            [0.0, 0.0, self.mu, 0.0],
            [coupling, coupling, 0.0, self.modulus],
        ]))
    }

    fn density(&self) -> Matrix {
        let (rock, fluid, flow) = (self.density, self.fluid_density, self.flow_density);
        Matrix::from_rows(&[
            [rock, 0.0, fluid, 0.0],
            [0.0, rock, 0.0, fluid],
            [fluid, 0.0, flow, 0.0],
            [0.0, fluid, 0.0, flow],
        ])
    }

    fn drag(&self) -> Option<Matrix> {
        Some(Matrix::diagonal(&[
            0.0,
            0.0,
            self.resistivity,
            self.resistivity,
        ]))
    }
}

/// A water-filled sandstone of 20 % porosity and 20 darcy, whose slow wave travels above about 1 kHz.
const SANDSTONE: Biot = Biot {
    lambda: 4e9,
    mu: 6e9,
    alpha: 0.78,
    modulus: 9.4e9,
    density: 2320.0,
    fluid_density: 1000.0,
    flow_density: 10_000.0,
    resistivity: 5e7,
};

const WAVES: [&str; 3] = ["fast", "shear", "slow"];

impl Biot {
    /// The complex speeds c of the three waves, which vary as e^(s(t − x/c)).
    fn speeds(&self, s: Complex64) -> [Complex64; 3] {
        let flow = self.flow_density + self.resistivity / s;
        let (drained, coupling) = (self.lambda + 2.0 * self.mu, self.alpha * self.modulus);
        // The compressional waves solve a c⁴ − b c² + drained · M = 0.
        let a = self.density * flow - self.fluid_density.powi(2);
        let b = (drained + self.alpha * coupling) * flow + self.modulus * self.density
            - 2.0 * coupling * self.fluid_density;
        let root = (b * b - 4.0 * a * drained * self.modulus).sqrt();
        [
            (b + root) / (2.0 * a),
            self.mu * flow / a,
            (b - root) / (2.0 * a),
        ]
        .map(Complex64::sqrt)
    }

    /// The exponents s = ikc(s) of the waves of wavenumber k, by iteration.
    fn exponents(&self, k: f64) -> [Complex64; 3] {
        [0, 1, 2].map(|wave| {
            (0..50).fold(Complex64::new(0.0, 1e9), |s, _| {
                Complex64::I * k * self.speeds(s)[wave]
            })
        })
    }
}

/// Runs each wave for a while, and reads its exponent from the change in its phase and amplitude.
fn measure_exponents(wavelength: f64) -> Result<Vec<Complex64>> {
    let k = TAU / wavelength;
    let mesh = BoxMesh::new([0.0; 2], [wavelength; 2])
        .cells([6, 6])
        .periodic([true; 2])
        .build()?;
    let discretization = Discretization::new(mesh, Medium::uniform(SANDSTONE), 5)?;
    let mut exponents = Vec::new();
    for (wave, component) in PlaneWave::travelling(&SANDSTONE, [k, 0.0])
        .iter()
        .zip([0, 1, 2])
    {
        let mut solver = Solver::builder(&discretization)
            .precision(Precision::F64)
            .build()?;
        solver.set_field(|x| wave.at(x, 0.0))?;
        let amplitude = |solver: &Solver<2>| {
            let places = (0..24).map(|n| (f64::from(n) + 0.3) / 24.0 * wavelength);
            places
                .map(|x| {
                    Some(
                        solver.field().at([x, 0.3 * wavelength])?[component]
                            * Complex64::cis(k * x),
                    )
                })
                .sum::<Option<Complex64>>()
        };
        let before = amplitude(&solver).ok_or("a point is outside the mesh")?;
        // Under half a period, so that the phase does not wrap.
        solver.run_until(2.5 / wave.angular_frequency())?;
        exponents.push(
            (amplitude(&solver).ok_or("a point is outside the mesh")? / before).ln()
                / solver.time(),
        );
    }
    Ok(exponents)
}

/// The frame's motion and the flow around a force on both, with an arc where each wave should be.
fn fronts() -> Result<Picture> {
    let (frequency, delay, travel) = (20e3, 6e-5, 3e-4);
    let ricker = move |t: f64| {
        let a = (PI * frequency * (t - delay)).powi(2);
        (1.0 - 2.0 * a) * (-a).exp()
    };
    let (min, max) = ([-1.15; 2], [1.15; 2]);
    let mesh = BoxMesh::new(min, max).size(0.05).build()?;
    let discretization = Discretization::new(mesh, Medium::uniform(SANDSTONE), 4)?;
    let source = PointSource::new([0.0; 2], ricker).force(&[0.7, 0.7, 0.7, 0.7]);
    let mut solver = Solver::builder(&discretization).source(source).build()?;
    solver.run_until(delay + travel)?;

    // A quarter of each ring, so that the waves stay in view.
    let arcs = SANDSTONE
        .speeds(Complex64::new(0.0, TAU * frequency))
        .map(|speed| {
            let radius = travel / speed.inv().re;
            Mark::Line(
                (0..=45)
                    .map(|n| Complex64::from_polar(radius, f64::from(n) * PI / 90.0))
                    .map(|z| [z.re, z.im])
                    .collect(),
            )
        });
    let field = solver.field();
    let panel = |index: usize, name: &str, title: &str| {
        let image = FieldImage::sample(min, max, 380, |x| Some(field.at(x)?[index]));
        image
            .quantity(name, "m/s")
            .title(title)
            .marks(arcs.clone())
            .draw()
    };
    Ok(Picture::grid(
        &[
            panel(1, "vz", "The frame"),
            panel(3, "qz", "The pore fluid's flux"),
        ],
        2,
    ))
}

/// Returns the worst relative error of an exponent, which holds both speed and damping.
fn run(picture: &Path) -> Result<f64> {
    let wavelength = 0.1;
    let k = TAU / wavelength;
    let (measured, exact) = (measure_exponents(wavelength)?, SANDSTONE.exponents(k));
    let mut worst: f64 = 0.0;
    for (wave, name) in WAVES.iter().enumerate() {
        let (ours, theirs) = (measured[wave], exact[wave]);
        println!(
            "{name:>5} wave: {:.2} m/s (exact {:.2}), damped at {:.1}/s (exact {:.1})",
            ours.im / k,
            theirs.im / k,
            -ours.re,
            -theirs.re
        );
        // `f64::max` would hide a NaN.
        worst = std::cmp::max_by(worst, (ours / theirs - 1.0).norm().abs(), f64::total_cmp);
    }
    fronts()?.save_png(picture)?;
    Ok(worst)
}

fn main() -> Result<()> {
    let error = run("biot.png".as_ref())?;
    println!("wrote biot.png; the worst relative error is {error:.1e}");
    Ok(())
}

#[test]
fn biot_passes_the_checks() -> Result<()> {
    use proptest::strategy::Strategy;

    let rocks = (1e9..1e10, 0.3..1.0, 5e3..3e4, 1e7..1e10).prop_map(
        |(mu, alpha, flow_density, resistivity)| Biot {
            mu,
            alpha,
            flow_density,
            resistivity,
            ..SANDSTONE
        },
    );
    Ok(dg_core::checks::Checks::new().run_over(rocks)?)
}

#[test]
fn the_three_waves_have_their_speeds_and_damping() -> Result<()> {
    assert!(run(&tempfile::tempdir()?.path().join("v.png"))? < 1e-5);
    Ok(())
}
