//! The files in `data` hold every fifth row of seismograms from a separate implementation.

use std::f64::consts::PI;

use physics_elastic::Stiffness;
use physics_viscoelastic::green::{Green, Quantity, Source};
use physics_viscoelastic::{ConstantQ, Material, MaterialError, Preset, Quality};

fn ricker(frequency: f64, delay: f64) -> impl Fn(f64) -> f64 {
    move |t| {
        let a = (PI * frequency * (t - delay)).powi(2);
        (1.0 - 2.0 * a) * (-a).exp()
    }
}

fn elastic() -> Material {
    Material::elastic(
        2500.0,
        &Stiffness::isotropic(2500.0, 3200.0, 1800.0).unwrap(),
    )
}

fn misfit(values: impl IntoIterator<Item = f64>, expected: impl IntoIterator<Item = f64>) -> f64 {
    let (error, norm) = values
        .into_iter()
        .zip(expected)
        .fold((0.0, 0.0), |(error, norm), (a, b)| {
            (error + (a - b) * (a - b), norm + b * b)
        });
    (error / norm).sqrt()
}

/// The worst receiver's misfit.
fn against_file<const D: usize>(green: &Green<D>, offsets: &[[f64; D]], file: &str) -> f64 {
    let parse = |line: &str| line.split(',').map(|x| x.trim().parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = file.lines().skip(1).map(parse).collect();
    let receiver = |(r, &offset): (usize, &[f64; D])| {
        let ours = green.seismogram(offset, Quantity::Velocity, rows[1][0] / 5.0, 5 * rows.len());
        let expected = rows.iter().flat_map(|row| row[1 + r * D..][..D].to_vec());
        misfit(ours.into_iter().step_by(5).flatten(), expected)
    };
    offsets
        .iter()
        .enumerate()
        .map(receiver)
        .max_by(f64::total_cmp)
        .unwrap()
}

#[test]
fn elastic_forces_match_the_references() {
    let wavelet = ricker(20.0, 0.06);
    let green = Green::new(&elastic(), Source::force([0.0, 1.0]), &wavelet).unwrap();
    let offsets = [[250.0, 250.0], [400.0, 100.0], [0.0, 450.0]];
    let error = against_file(&green, &offsets, include_str!("data/box2d.csv"));
    assert!(error < 1e-5, "{error}");

    let wavelet = ricker(10.0, 0.12);
    let green = Green::new(&elastic(), Source::force([0.0, 0.0, 1.0]), &wavelet).unwrap();
    let offsets = [[200.0, 150.0, 100.0], [0.0, 0.0, 300.0], [300.0, 0.0, 0.0]];
    let error = against_file(&green, &offsets, include_str!("data/box3d.csv"));
    assert!(error < 1e-5, "{error}");
}

#[test]
fn sandstone_matches_the_reference() {
    let gabor = |t: f64| {
        let phase = PI * 45.0 * (t - 0.05);
        (-phase * phase / 4.0).exp() * (2.0 * phase).cos()
    };
    let green = Green::new(
        &Preset::Sandstone.material(),
        Source::force([0.0, 1.0]),
        &gabor,
    )
    .unwrap();
    let error = against_file(
        &green,
        &[[250.0, 250.0]],
        include_str!("data/sandstone2d.csv"),
    );
    assert!(error < 1e-5, "{error}");
}

#[test]
fn a_moment_in_constant_q_matches_the_reference_and_the_fit_is_close() {
    let (wavelet, source) = (ricker(15.0, 0.08), Source::moment([[4e8, 1e9], [1e9, 0.0]]));
    let (offsets, file) = (
        [[446.0, 291.0], [146.0, 541.0]],
        include_str!("data/constant-q2d.csv"),
    );
    let exact = Green::constant_q(
        2000.0,
        [3000.0, 1700.0],
        [40.0, 20.0],
        15.0,
        source,
        &wavelet,
    )
    .unwrap();
    let error = against_file(&exact, &offsets, file);
    assert!(error < 1e-4, "{error}");

    let stiffness = Stiffness::isotropic(2000.0, 3000.0, 1700.0).unwrap();
    for (mechanisms, tolerance) in [(None, 7e-3), (Some(6), 2e-3)] {
        let fit = ConstantQ::new([2.0, 60.0], 15.0, mechanisms).unwrap();
        let rock = fit
            .material(2000.0, &stiffness, &Quality::Waves { qp: 40.0, qs: 20.0 })
            .unwrap();
        let error = against_file(
            &Green::new(&rock, source, &wavelet).unwrap(),
            &offsets,
            file,
        );
        assert!(error < tolerance, "{mechanisms:?}: {error}");
    }
}

#[test]
fn an_explosion_in_water_gives_a_delayed_copy_of_its_source() {
    // p = M''(t − r/c) / 4πc²r, where the wavelet is M'.
    let water = Material::elastic(1000.0, &Stiffness::fluid(1000.0, 1500.0).unwrap());
    let pulse = |t: f64| (-((t - 0.06) / 0.01).powi(2)).exp();
    let explosion = Source::moment([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    let green = Green::new(&water, explosion, &pulse).unwrap();
    let pressure = green.seismogram([20.0, 30.0, 60.0], Quantity::Pressure, 0.001, 200);
    let expected = (0..200).map(|n| {
        let t = f64::from(n) * 0.001 - 70.0 / 1500.0;
        -2.0 * (t - 0.06) / 1e-4 * pulse(t) / (4.0 * PI * 1500.0 * 1500.0 * 70.0)
    });
    assert!(misfit(pressure.into_iter().flatten(), expected) < 1e-8);
}

/// Newton's law and the definitions of strain and rotation, by central differences.
fn derivatives_agree<const D: usize>(
    source: Source<D>,
    offset: [f64; D],
    voigt: [[usize; D]; D],
    planes: &[(usize, usize)],
) {
    let wavelet = ricker(20.0, 0.08);
    let green = Green::new(&Preset::Sandstone.material(), source, &wavelet).unwrap();
    let record = |point, quantity| green.seismogram(point, quantity, 0.004, 60);
    let slopes = |quantity| {
        std::array::from_fn::<_, D, _>(|axis| {
            let [ahead, behind] = [0.005, -0.005].map(|step| {
                let mut point = offset;
                point[axis] += step;
                record(point, quantity)
            });
            move |n: usize, column: usize| (ahead[n][column] - behind[n][column]) / 0.01
        })
    };
    let (du, d_stress) = (slopes(Quantity::Displacement), slopes(Quantity::Stress));
    let close = |quantity, column: usize, expected: &dyn Fn(usize) -> f64| {
        let error = misfit(
            record(offset, quantity).iter().map(|row| row[column]),
            (0..60).map(expected),
        );
        assert!(error < 1e-5, "{quantity:?} {column}: {error}");
    };
    for i in 0..D {
        close(Quantity::Acceleration, i, &|n| {
            (0..D).map(|j| d_stress[j](n, voigt[i][j])).sum::<f64>() / 2500.0
        });
        for j in i..D {
            close(Quantity::Strain, voigt[i][j], &|n| {
                0.5 * (du[j](n, i) + du[i](n, j))
            });
        }
    }
    for (column, &(i, j)) in planes.iter().enumerate() {
        close(Quantity::Rotation, column, &|n| {
            0.5 * (du[j](n, i) - du[i](n, j))
        });
    }
    let stress = record(offset, Quantity::Stress);
    close(Quantity::Pressure, 0, &|n| {
        -stress[n][..D].iter().sum::<f64>() / D as f64
    });
}

#[test]
fn stress_strain_and_rotation_are_derivatives_of_the_motion() {
    derivatives_agree(
        Source::moment([[1.0, 0.4], [0.4, -0.3]]),
        [90.0, -50.0],
        [[0, 2], [2, 1]],
        &[(0, 1)],
    );
    let (voigt, planes) = ([[0, 5, 4], [5, 1, 3], [4, 3, 2]], [(2, 1), (0, 2), (1, 0)]);
    let moment = Source::moment([[1.0, 0.4, 0.7], [0.4, -0.3, 0.2], [0.7, 0.2, 0.5]]);
    derivatives_agree(moment, [90.0, -50.0, 30.0], voigt, &planes);
    derivatives_agree(
        Source::force([0.3, 1.0, 0.8]),
        [90.0, -50.0, 30.0],
        voigt,
        &planes,
    );
}

#[test]
fn anisotropy_is_refused() {
    let green = Green::new(
        &Preset::ClayShale.material(),
        Source::force([0.0, 1.0]),
        &|_| 0.0,
    );
    assert_eq!(green.err(), Some(MaterialError::NotIsotropic));
}
