use std::f64::consts::PI;
use std::fs;

use dg_core::checks::Checks;
use physics_viscoelastic::green::{Green, Quantity, Source};
use physics_viscoelastic::{Material, Viscoelastic};
use proptest::strategy::Strategy;

use super::*;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs the example's case with other layers, and returns the output folder.
fn run(layers: &str) -> Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    let case = concat!(env!("CARGO_MANIFEST_DIR"), "/new_material/case.toml");
    let (layers, out) = (
        format!("material.layers={layers}"),
        folder.path().to_string_lossy(),
    );
    dgwave::execute(["run", case, "--quiet", "--out", &out, "--set", &layers])?;
    Ok(folder)
}

#[test]
fn layers_of_one_shear_modulus_act_as_an_isotropic_solid() -> Result<()> {
    let folder = run(
        "[{ thickness = 1, density = 2000, vp = 3000, vs = 2000 }, { thickness = 3, density = 3125, vp = 4000, vs = 1600 }]",
    )?;
    assert!(folder.path().join("snapshots").read_dir()?.count() > 0);

    // Its P modulus is the harmonic mean of 18 and 50 GPa.
    let p_modulus = 4.0 / (1.0 / 18e9 + 3.0 / 50e9);
    let solid = Material::elastic(
        2843.75,
        &Stiffness::from_moduli(p_modulus - 4.0 / 3.0 * 8e9, 8e9),
    );
    let ricker = |t: f64| {
        let a = (PI * 20.0 * (t - 0.06)).powi(2);
        (1.0 - 2.0 * a) * (-a).exp()
    };
    let exact = Green::new(&solid, Source::force([0.0, 1.0]), &ricker)?.seismogram(
        [200.0, 150.0],
        Quantity::Velocity,
        0.001,
        251,
    );

    let (mut error, mut norm) = (0.0, 0.0);
    for (line, row) in fs::read_to_string(folder.path().join("seismograms.csv"))?
        .lines()
        .skip(1)
        .zip(exact)
    {
        for (text, expected) in line.split(',').skip(1).zip(row) {
            error += (text.parse::<f64>()? - expected).powi(2);
            norm += expected * expected;
        }
    }
    assert!((error / norm).sqrt() < 0.01, "{}", (error / norm).sqrt());
    Ok(())
}

#[test]
fn a_bad_layer_is_named() {
    let error = run("[{ thickness = 1, density = 2000, vp = 3000, vs = 2900 }]").unwrap_err();
    assert!(error.to_string().contains("layers"), "{error}");
}

#[test]
fn any_stack_passes_the_checks() -> Result<()> {
    let layer = (0.1..1.0, 1500.0..3000.0, 2000.0..6000.0, 0.3..0.7).prop_map(
        |(thickness, density, vp, ratio)| {
            (thickness, Rock::isotropic(density, vp, ratio * vp).unwrap())
        },
    );
    let stacks = proptest::collection::vec(layer, 2..5).prop_map(|layers| {
        let rock = average(&layers);
        Viscoelastic::<2>::new(&Material::elastic(rock.density, &rock.stiffness)).unwrap()
    });
    Ok(Checks::new().run_over(stacks)?)
}
