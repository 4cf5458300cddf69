//! Sound in a box: the smallest new physics. `docs/tutorial.md` walks through it.

use std::f64::consts::PI;

use dg_core::{
    Boundary, Constitutive, Coupling, Discretization, Matrix, Medium, Solver, SymmetricHyperbolic,
};
use dg_io::picture::FieldImage;
use dg_mesh::BoxMesh;

/// p'/κ = −div v and ρ v' = −grad p.
#[derive(Clone, Debug)]
struct Acoustics {
    density: f64,
    speed: f64,
}

impl<const D: usize> SymmetricHyperbolic<D> for Acoustics {
    const VELOCITIES: usize = D;
    const STRESSES: usize = 1;
    const COUPLINGS: &'static [Coupling] = MINUS_DIVERGENCE.split_at(D).0;

    fn constitutive(&self) -> Constitutive {
        let bulk_modulus = self.density * self.speed * self.speed;
        Constitutive::Stiffness(Matrix::scalar(1, bulk_modulus))
    }

    fn density(&self) -> Matrix {
        Matrix::scalar(D, self.density)
    }
}

/// Each entry is (axis, stress, velocity, value).
const MINUS_DIVERGENCE: &[Coupling] = &[
    Coupling::new(0, 0, 0, -1.0),
    Coupling::new(1, 0, 1, -1.0),
    Coupling::new(2, 0, 2, -1.0),
];

const WATER: Acoustics = Acoustics {
    density: 1000.0,
    speed: 1500.0,
};

/// vx, vz and p of a standing wave in the unit square, with no pressure on the walls.
fn standing_wave([x, z]: [f64; 2], t: f64) -> Vec<f64> {
    let (kx, kz) = (3.0 * PI, 2.0 * PI);
    let omega = WATER.speed * kx.hypot(kz);
    let motion = -(omega * t).sin() / (WATER.density * omega);
    vec![
        motion * kx * (kx * x).cos() * (kz * z).sin(),
        motion * kz * (kx * x).sin() * (kz * z).cos(),
        (omega * t).cos() * (kx * x).sin() * (kz * z).sin(),
    ]
}

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs for 2 ms, draws the pressure, and returns its L² error.
fn run(picture: &std::path::Path) -> Result<f64> {
    let mesh = BoxMesh::new([0.0; 2], [1.0; 2]).size(0.1).build()?;
    let discretization =
        Discretization::new(mesh, Medium::uniform(WATER), 5)?.with_default_boundary(Boundary::Free);
    let mut solver = Solver::builder(&discretization).build()?;
    solver.set_field(|x| standing_wave(x, 0.0))?;
    solver.run_until(0.002)?;

    let field = solver.field();
    let image = FieldImage::sample([0.0; 2], [1.0; 2], 400, |x| Some(field.at(x)?[2]));
    image.quantity("p", "Pa").draw().save_png(picture)?;
    Ok(field.l2_errors(|x| standing_wave(x, 0.002))?[2])
}

fn main() -> Result<()> {
    let error = run("acoustics.png".as_ref())?;
    println!("wrote acoustics.png; the error in p is {error:.1e}");
    Ok(())
}

#[test]
fn acoustics_passes_the_checks() -> Result<()> {
    use dg_core::checks::Checks;
    use proptest::strategy::Strategy;

    let fluids =
        (1.0..2000.0, 300.0..2000.0).prop_map(|(density, speed)| Acoustics { density, speed });
    Checks::<2>::new().run_over(&fluids)?;
    Checks::<3>::new().run_over(&fluids)?;
    Ok(())
}

#[test]
fn the_standing_wave_is_right() -> Result<()> {
    assert!(run(&tempfile::tempdir()?.path().join("p.png"))? < 1e-4);
    Ok(())
}

#[test]
fn a_layer_hides_the_walls() -> Result<()> {
    let listen = |padding: f64, layer: bool| -> Result<Vec<f64>> {
        let (min, max) = ([0.0; 2], [1.0; 2]);
        let mesh = BoxMesh::new(min, max).size(0.1).padding([[padding; 2]; 2]);
        let mut discretization = Discretization::new(mesh.build()?, Medium::uniform(WATER), 5)?;
        if layer {
            discretization = discretization
                .with_absorbing_layer(dg_core::AbsorbingLayer::outside(min, max, 3e3)?);
        }
        let mut solver = Solver::builder(&discretization).build()?;
        solver.set_field(|x| {
            let [x, z] = x.map(|x| (x - 0.4) / 0.1);
            vec![0.0, 0.0, (x + z) * (-x * x - z * z).exp()]
        })?;
        solver.run_until(0.001)?;
        let pressure = |n: i32| Some(solver.field().at([f64::from(n) / 20.0, 0.13])?[2]);
        Ok((1..20).filter_map(pressure).collect())
    };
    let unbounded = listen(1.0, false)?;
    let echo = |heard: Vec<f64>| -> f64 {
        let differences = heard.iter().zip(&unbounded).map(|(a, b)| (a - b).abs());
        differences.max_by(f64::total_cmp).unwrap()
    };
    assert!(echo(listen(0.3, true)?) < 0.05 * echo(listen(0.3, false)?));
    Ok(())
}
