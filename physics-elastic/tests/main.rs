//! Stiffness tensors against their definitions, and elastic waves against closed forms.

use std::array;

use dg_core::PlaneWave;
use physics_elastic::{Elastic, ElasticError, Rotation, Stiffness, Thomsen};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const VOIGT: [[usize; 3]; 3] = [[0, 5, 4], [5, 1, 3], [4, 3, 2]];

fn shale() -> Stiffness {
    Stiffness::thomsen(
        2400.0,
        Thomsen::new(3000.0, 1500.0)
            .epsilon(0.25)
            .delta(-0.05)
            .gamma(0.2),
    )
    .unwrap()
}

fn assert_speeds<const D: usize>(stiffness: &Stiffness, direction: [f64; D], expected: &[f64]) {
    let waves = PlaneWave::travelling(&Elastic::<D>::new(2400.0, stiffness).unwrap(), direction);
    assert_eq!(waves.len(), expected.len());
    for (wave, speed) in waves.iter().zip(expected) {
        assert!(
            (wave.speed() - speed).abs() < 1e-8,
            "{} is not {speed}",
            wave.speed()
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn rotation_is_that_of_a_fourth_order_tensor(
        entries in prop::collection::vec(-1.0..1.0, 36), tilt in -180.0..180.0_f64, azimuth in -180.0..180.0_f64,
    ) {
        let c = Stiffness::from_fn(|i, j| entries[6 * i + j]);
        let ((st, ct), (sa, ca)) = (tilt.to_radians().sin_cos(), azimuth.to_radians().sin_cos());
        let about_y = [[ct, 0.0, st], [0.0, 1.0, 0.0], [-st, 0.0, ct]];
        let about_z = [[ca, -sa, 0.0], [sa, ca, 0.0], [0.0, 0.0, 1.0]];
        let r = |i: usize, j: usize| (0..3).map(|k| about_z[i][k] * about_y[k][j]).sum::<f64>();
        let indices = || (0..81_usize).map(|n| array::from_fn(|place| n / 3_usize.pow(place as u32) % 3));

        let turned = c.rotated(&Rotation::from_degrees(tilt, azimuth));
        for [i, j, k, l] in indices() {
            let term = |[p, q, s, t]: [usize; 4]| r(i, p) * r(j, q) * r(k, s) * r(l, t) * c[(VOIGT[p][q], VOIGT[s][t])];
            prop_assert!((turned[(VOIGT[i][j], VOIGT[k][l])] - indices().map(term).sum::<f64>()).abs() < 1e-12);
        }
    }
}

#[test]
fn thomsen_parameters_meet_their_definitions() {
    let c = shale();
    let (c13, c33, c55) = (c[(0, 2)], c[(2, 2)], c[(4, 4)]);
    assert!(
        (((c13 + c55).powi(2) - (c33 - c55).powi(2)) / (2.0 * c33 * (c33 - c55)) + 0.05).abs()
            < 1e-14
    );
    let across = [3000.0 * 1.5_f64.sqrt(), 1500.0 * 1.4_f64.sqrt(), 1500.0];
    assert_speeds(&c, [0.6, 0.8, 0.0], &across);
}

#[test]
fn the_axis_goes_where_tilt_and_azimuth_say() {
    let (tilt, azimuth) = (35_f64.to_radians(), 50_f64.to_radians());
    let axis = [
        tilt.sin() * azimuth.cos(),
        tilt.sin() * azimuth.sin(),
        tilt.cos(),
    ];
    assert_speeds(
        &shale().rotated(&Rotation::from_degrees(35.0, 50.0)),
        axis,
        &[3000.0, 1500.0, 1500.0],
    );
    assert_speeds(
        &shale().rotated(&Rotation::from_degrees(35.0, 0.0)),
        [tilt.sin(), tilt.cos()],
        &[3000.0, 1500.0],
    );
}

#[test]
fn rotation_keeps_the_zeros_that_symmetry_demands() {
    let zeros = |c: Stiffness| {
        c.restricted(3)
            .as_slice()
            .iter()
            .filter(|&&entry| entry == 0.0)
            .count()
    };
    assert_eq!(
        zeros(shale().rotated(&Rotation::from_degrees(0.0, 33.0))),
        24
    );
    assert_eq!(
        zeros(shale().rotated(&Rotation::from_degrees(90.0, 90.0))),
        24
    );
    assert_eq!(
        zeros(shale().rotated(&Rotation::from_degrees(30.0, 0.0))),
        16
    );
}

#[test]
fn only_an_azimuth_couples_shale_to_motion_along_y() {
    let coupling = |tilt, azimuth| {
        shale()
            .rotated(&Rotation::from_degrees(tilt, azimuth))
            .out_of_plane_coupling()
    };
    assert!(
        coupling(30.0, 0.0).is_none()
            && coupling(30.0, 180.0).is_none()
            && coupling(90.0, 90.0).is_none()
    );
    assert!(coupling(30.0, 10.0).is_some());
}

#[test]
fn a_fluid_carries_one_wave_however_it_is_turned() {
    let water = Stiffness::isotropic(2400.0, 1500.0, 1e-9)
        .unwrap()
        .rotated(&Rotation::from_degrees(17.0, 71.0));
    assert!(water.is_fluid(3));
    assert_speeds(&water, [1.0, 2.0, 3.0], &[1500.0]);
    assert_speeds(&water, [1.0, 2.0], &[1500.0]);
}

#[test]
fn a_plane_p_wave_has_the_impedance_rho_vp() {
    let waves = PlaneWave::travelling(
        &Elastic::<2>::isotropic(2400.0, 3000.0, 1500.0).unwrap(),
        [0.1, 0.0],
    );
    let here = waves[0].at([3.0, 5.0], 0.0);
    assert!((here[2] / here[0] / (2400.0 * 3000.0) + 1.0).abs() < 1e-12);
    assert!((waves[0].at([33.0, -1.0], 0.01)[0] / here[0] - 1.0).abs() < 1e-12);
}

#[test]
fn two_dimensions_need_only_their_own_entries() {
    let mut c = Stiffness::ZERO;
    [(0, 0, 9e9), (2, 2, 4e9), (0, 2, 2e9), (4, 4, 1e9)]
        .into_iter()
        .for_each(|(i, j, value)| c.set(i, j, value));
    assert!(Elastic::<2>::new(2000.0, &c).is_ok());
    assert!(Elastic::<3>::new(2000.0, &c).is_err());
}

#[test]
fn inadmissible_materials_are_refused_with_their_values() {
    let indefinite = Stiffness::orthorhombic([1.0, 0.0, 3.0, 1.0, 0.0, 1.0, 1.0, 1.0, 1.0]) * 1e9;
    let error = Elastic::<2>::new(2000.0, &indefinite).unwrap_err();
    assert!(
        matches!(error, ElasticError::NotPositiveDefinite { eigenvalue, .. } if (eigenvalue + 2e9).abs() < 1.0)
    );

    let thomsen = |parameters| {
        Stiffness::thomsen(2000.0, parameters).and_then(|c| Elastic::<3>::new(2000.0, &c))
    };
    let cases = [
        (
            Elastic::<3>::isotropic(-1.0, 3000.0, 1500.0),
            "density is -1",
        ),
        (Elastic::isotropic(2000.0, f64::NAN, 1500.0), "vp is NaN"),
        (Elastic::isotropic(2000.0, 3000.0, -1.0), "vs is -1"),
        (Elastic::isotropic(2000.0, 3000.0, 2700.0), "below 2598.07"),
        (Elastic::isotropic(2000.0, 1e200, 1.0), "finite"),
        (
            Elastic::new(2000.0, &Stiffness::ZERO),
            "not positive definite",
        ),
        (
            thomsen(Thomsen::new(3000.0, 1500.0).delta(-0.4)),
            "at least -0.375",
        ),
        (
            thomsen(Thomsen::new(3000.0, 1500.0).delta(0.9)),
            "not positive definite",
        ),
    ];
    for (result, cause) in cases {
        let error = result.unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn each_name_is_that_of_the_field_that_the_couplings_give_it() {
    fn check<const D: usize>(axes: &str) {
        use dg_core::{Field, SymmetricHyperbolic};
        let (axis, named) = (|i: usize| &axes[i..=i], Field::named::<D, Elastic<D>>);
        for coupling in Elastic::<D>::COUPLINGS {
            let (i, j) = (coupling.velocity, coupling.axis);
            assert_eq!(named(&format!("v{}", axis(i))), Some(Field::Velocity(i)));
            let stress = format!("s{}{}", axis(i.min(j)), axis(i.max(j)));
            assert_eq!(named(&stress), Some(Field::Stress(coupling.stress)));
        }
        assert_eq!(named("p"), None);
    }
    check::<2>("xz");
    check::<3>("xyz");
}
