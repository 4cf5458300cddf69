use std::f64::consts::{PI, TAU};

use dg_core::{Matrix, PlaneWave, SymmetricHyperbolic};
use num_complex::Complex64;
use physics_elastic::{Rotation, Stiffness, Thomsen};
use physics_viscoelastic::{
    BlockDiagonal, Carcione, ConstantQ, Material, MaterialError, Preset, Quality, RelaxationTimes,
    Viscoelastic,
};

fn isotropic(vp: f64, vs: f64) -> Stiffness {
    Stiffness::isotropic(2000.0, vp, vs).unwrap()
}

fn waves(qp: f64, qs: f64) -> Quality {
    Quality::Waves { qp, qs }
}

fn shale_3d() -> Material {
    let shale = Preset::ClayShale;
    shale
        .attenuation()
        .with_deviator(1)
        .unwrap()
        .material(shale.density(), &shale.stiffness())
}

/// The stress for a unit strain e^(st), from the system's own matrices.
fn response<const D: usize, P: SymmetricHyperbolic<D>>(system: &P, s: f64) -> Matrix {
    let q = system.constitutive().into_stiffness();
    let n = P::STRESSES;
    let memory = q.rows() - n;
    let rates = system.relaxation().unwrap().block(n, n, memory, memory);
    let lag = Matrix::from_fn(memory, memory, |i, j| rates[(i, j)] / (rates[(i, i)] - s));
    let b = q.block(0, n, n, memory);
    &q.block(0, 0, n, n) - &(&(&b * &lag) * &b.transpose())
}

fn keeps_the_series<const D: usize>(material: &Material) {
    let builders = [
        Viscoelastic::<D>::new,
        Viscoelastic::varying,
        Viscoelastic::varying_in_azimuth,
    ];
    for (build, s) in builders.into_iter().zip([30.0, 150.0, 900.0]) {
        let series = material
            .terms()
            .fold(material.unrelaxed(), |c, (tau, term)| {
                c - term * (1.0 / (1.0 + s * tau))
            });
        let error = &response(&build(material).unwrap(), s) - &series.restricted(D);
        assert!(error.max_abs() < 1e-12 * series.largest_entry());
    }
}

#[test]
fn every_factorisation_keeps_the_prony_series() {
    let fit = ConstantQ::new([2.0, 60.0], 15.0, None).unwrap();
    let shale = Preset::ClayShale.stiffness();
    let materials = [
        shale_3d(),
        Preset::Phenolic.material(),
        fit.material(2590.0, &shale, &waves(60.0, 25.0)).unwrap(),
        fit.material(2590.0, &shale, &Quality::Uniform(10.0))
            .unwrap(),
        fit.material(2000.0, &isotropic(1500.0, 0.0), &waves(100.0, 0.0))
            .unwrap(),
    ];
    for material in materials {
        for (tilt, azimuth) in [(0.0, 0.0), (30.0, 0.0), (35.0, 50.0), (90.0, 180.0)] {
            let turned = material
                .clone()
                .oriented(Rotation::from_degrees(tilt, azimuth));
            keeps_the_series::<2>(&turned);
            keeps_the_series::<3>(&turned);
        }
    }
}

#[test]
fn memory_variables_are_as_few_as_the_rank() {
    let count = |material: &Material| {
        let plane = Viscoelastic::<2>::new(material).unwrap().memory_variables();
        (
            plane,
            Viscoelastic::<3>::new(material).unwrap().memory_variables(),
        )
    };
    // One for dilatation, one for each shear, and the normal deviator's two, which in 2D share a plane.
    assert_eq!(count(&Preset::Sandstone.material()), (4, 6));
    assert_eq!(
        count(&shale_3d().oriented(Rotation::from_degrees(30.0, 0.0))),
        (3, 6)
    );
    assert_eq!(
        count(&Material::elastic(2000.0, &isotropic(3000.0, 1700.0))),
        (0, 0)
    );

    let fit = ConstantQ::new([2.0, 60.0], 15.0, Some(3)).unwrap();
    let of = |vs, quality| {
        count(
            &fit.material(2000.0, &isotropic(3000.0, vs), &quality)
                .unwrap(),
        )
    };
    assert_eq!(of(1700.0, waves(40.0, 20.0)), (9, 18));
    assert_eq!(of(1700.0, waves(40.0, f64::INFINITY)), (3, 3));
    assert_eq!(of(0.0, waves(40.0, 20.0)), (3, 3));
    assert_eq!(of(1700.0, Quality::Uniform(f64::INFINITY)), (0, 0));
}

#[test]
fn a_varying_material_has_one_layout_and_a_continuous_factor() {
    let fit = ConstantQ::new([2.0, 60.0], 15.0, None).unwrap();
    let from_water = |x: f64| {
        fit.material(
            2000.0,
            &isotropic(3000.0, 1700.0 * x),
            &waves(30.0 + 10.0 * x, 20.0),
        )
        .unwrap()
    };
    let turning = |x: f64| {
        Preset::Phenolic
            .material()
            .oriented(Rotation::from_degrees(180.0 * x, 0.0))
    };
    let swivelling = |x: f64| {
        Preset::Phenolic
            .material()
            .oriented(Rotation::from_degrees(40.0, 180.0 * x))
    };
    fn along<const D: usize>(path: &dyn Fn(f64) -> Viscoelastic<D>) {
        let n = Viscoelastic::<D>::STRESSES;
        let factor = |step: u32| {
            let q = path(f64::from(step) / 500.0)
                .constitutive()
                .into_stiffness();
            q.block(0, n, n, q.rows() - n)
        };
        for step in 0..500 {
            assert!(
                (&factor(step + 1) - &factor(step)).max_abs() < 0.03 * factor(step).max_abs(),
                "{step}"
            );
        }
    }
    along(&|x| Viscoelastic::<2>::varying(&from_water(x)).unwrap());
    along(&|x| Viscoelastic::<3>::varying(&from_water(x)).unwrap());
    along(&|x| Viscoelastic::<2>::varying(&turning(x)).unwrap());
    along(&|x| Viscoelastic::<3>::varying(&swivelling(x)).unwrap());
    along(&|x| Viscoelastic::<2>::varying_in_azimuth(&swivelling(x)).unwrap());
}

#[test]
fn carcione_moduli_are_sums_of_standard_linear_solids() {
    let sets = [(0.032, 0.030), (0.0033, 0.0030)];
    let times = sets.map(|(e, s)| RelaxationTimes {
        tau_epsilon: [e; 4],
        tau_sigma: [s; 4],
    });
    let stiffness = isotropic(3000.0, 1700.0);
    let material = Carcione::new(&times).unwrap().material(2000.0, &stiffness);
    let s = Complex64::new(0.0, 100.0);
    let factor = sets
        .iter()
        .map(|(e, t)| (1.0 + s * e) / (1.0 + s * t))
        .sum::<Complex64>()
        / sets.iter().map(|(e, t)| e / t).sum::<f64>();
    for entry in [(0, 0), (0, 2), (3, 3), (5, 5)] {
        assert!((material.modulus(entry, s) / stiffness[entry] - factor).norm() < 1e-14);
    }
}

#[test]
fn the_presets_lose_most_at_their_stated_frequencies() {
    for (preset, peak) in [
        (Preset::ClayShale, 20.0),
        (Preset::Phenolic, 250e3),
        (Preset::Sandstone, 45.0),
    ] {
        let q = |factor: f64| preset.material().axial_waves(factor * peak).qs;
        assert!(q(1.0) < q(0.8) && q(1.0) < q(1.25), "{preset:?}");
        assert_eq!(
            Preset::from_name(&preset.name().to_uppercase()),
            Some(preset)
        );
    }
    let unrelaxed = Preset::Sandstone.material().axial_waves(f64::INFINITY);
    assert!((unrelaxed.vp - 3200.0).abs() < 1e-9 && (unrelaxed.vs - 1800.0).abs() < 1e-9);
}

#[test]
fn clay_shale_needs_the_first_deviator_in_3d() {
    let shale = Preset::ClayShale;
    assert!(Viscoelastic::<2>::new(&shale.material()).is_ok());
    let error = Viscoelastic::<3>::new(&shale.material()).unwrap_err();
    assert!(
        matches!(error, MaterialError::RelaxedNotPositiveDefinite { eigenvalue, .. } if (eigenvalue + 0.085e9).abs() < 1e6)
    );
    assert_eq!(
        shale
            .attenuation()
            .admissible_deviator::<3>(shale.density(), &shale.stiffness()),
        Some(1)
    );
    assert!((shale_3d().relaxed().smallest_eigenvalue(3) - 0.818e9).abs() < 1e6);
}

#[test]
fn constant_q_follows_kjartanssons_law_at_any_scale() {
    for (scale, q, reference) in [
        (1.0, 20.0, 15.0),
        (1e5, 5.0, 2.5),
        (1e-3, 600.0, 60.0),
        (1.0, 50.0, 0.1),
    ] {
        let fit = ConstantQ::new(
            ConstantQ::default_band(20.0 * scale),
            reference * scale,
            None,
        )
        .unwrap();
        assert_eq!(fit.mechanisms(), 3);
        let quality = waves(2.0 * q, q);
        let rock = fit
            .material(2000.0, &isotropic(3000.0, 1700.0), &quality)
            .unwrap();
        let reported = fit.worst_error(&rock, &quality);
        // The times suit weak loss; strong loss adds an error of first order in 1/Q.
        assert!(reported < 0.015 + 0.15 / q, "{reported}");
        for frequency in [2.5, 4.0, 9.0, 15.0, 33.0, 60.0] {
            let found = rock.axial_waves(frequency * scale);
            assert!((found.qs / q - 1.0).abs() <= 1.01 * reported);
            assert!((found.qp / (2.0 * q) - 1.0).abs() <= 1.01 * reported);
            let speed = 1700.0 * f64::powf(frequency / reference, q.recip().atan() / PI);
            // A tenth of the law's own dispersion across the band, which is about 1/Q.
            let tolerance = if frequency == reference {
                1e-12
            } else {
                0.1 / q
            };
            assert!(
                (found.vs / speed - 1.0).abs() < tolerance,
                "{q} {frequency}: {}",
                found.vs / speed
            );
        }
    }
}

#[test]
fn more_mechanisms_fit_better() {
    let error = |band, count| {
        let fit = ConstantQ::new(band, 1.0, Some(count)).unwrap();
        let quality = Quality::Uniform(30.0);
        let rock = fit
            .material(2000.0, &isotropic(3000.0, 1700.0), &quality)
            .unwrap();
        Viscoelastic::<3>::new(&rock).unwrap();
        fit.worst_error(&rock, &quality)
    };
    for band in [
        [0.9, 1.1],
        [0.5, 5.0],
        [0.1, 3.0],
        [0.05, 5.0],
        [1e-3, 10.0],
    ] {
        let errors: Vec<f64> = (1..=10).map(|count| error(band, count)).collect();
        assert!(
            errors
                .windows(2)
                .all(|pair| pair[1] < pair[0].clamp(1e-4, f64::MAX)),
            "{band:?}: {errors:?}"
        );
    }
}

#[test]
fn qp_may_sit_on_its_limit_but_not_beyond() {
    // The half-space of the LOH.3 benchmark.
    let fit = ConstantQ::new([0.05, 5.0], 2.5, None).unwrap();
    let stiffness = isotropic(6000.0, 3464.0);
    for qp in [155.9, 158.5] {
        let rock = fit.material(2000.0, &stiffness, &waves(qp, 69.3)).unwrap();
        assert!(Viscoelastic::<3>::new(&rock).is_ok() && Viscoelastic::<3>::varying(&rock).is_ok());
        assert!((rock.axial_waves(2.5).vp - 6000.0).abs() < 1e-6);
        assert!(fit.worst_error(&rock, &waves(qp, 69.3)) < 0.05);
    }
    let error = fit
        .material(2000.0, &stiffness, &waves(160.0, 69.3))
        .unwrap_err();
    assert!(
        matches!(error, MaterialError::QpTooHigh { limit, .. } if (limit - 155.93).abs() < 0.01)
    );
}

#[test]
fn anisotropic_solids_get_their_q() {
    let fit = ConstantQ::new([2.0, 60.0], 15.0, Some(5)).unwrap();
    let stiffness = Stiffness::thomsen(
        2000.0,
        Thomsen::new(3000.0, 1500.0)
            .epsilon(0.2)
            .delta(0.1)
            .gamma(0.15),
    )
    .unwrap();
    let axial = fit
        .material(2000.0, &stiffness, &waves(50.0, 30.0))
        .unwrap()
        .axial_waves(15.0);
    assert!(
        (axial.vp - 3000.0).abs() < 1e-6
            && (axial.qp - 50.0).abs() < 0.1
            && (axial.qs - 30.0).abs() < 0.1
    );

    let mut q = Box::new([[60.0; 6]; 6]);
    (q[0][0], q[1][1], q[2][2], q[4][4]) = (50.0, 50.0, 35.0, 20.0);
    let rock = fit
        .material(2000.0, &stiffness, &Quality::Entries(q.clone()))
        .unwrap();
    assert!(Viscoelastic::<3>::new(&rock).is_ok());
    for (i, j) in [(0, 0), (0, 2), (2, 2), (4, 4)] {
        let modulus = rock.modulus((i, j), Complex64::new(0.0, TAU * 10.0));
        assert!((modulus.re / modulus.im / q[i][j] - 1.0).abs() < 0.005);
    }
    q[0][2] = 5.0;
    let rock = fit
        .material(2000.0, &stiffness, &Quality::Entries(q))
        .unwrap();
    assert!(matches!(
        Viscoelastic::<2>::new(&rock),
        Err(MaterialError::CreatesEnergy { .. })
    ));
}

#[test]
fn bad_attenuation_is_refused_with_its_cause() {
    let rock = || Material::elastic(2000.0, &isotropic(3000.0, 1700.0));
    let water = Material::elastic(2000.0, &isotropic(1500.0, 0.0));
    let with = |base: Material, term| {
        Viscoelastic::<2>::new(&base.with_term(0.01, &term).unwrap()).unwrap_err()
    };
    let fit = ConstantQ::new([1.0, 10.0], 3.0, None).unwrap();
    let swapped = RelaxationTimes {
        tau_epsilon: [1.0, 1.0, 0.5, 1.0],
        tau_sigma: [0.9; 4],
    };
    let cases = [
        (
            with(rock(), Stiffness::from_moduli(0.0, -1e8)),
            "create energy",
        ),
        (with(rock(), Stiffness::from_moduli(f64::NAN, 1e8)), "NaN"),
        (
            with(rock(), Stiffness::from_moduli(0.0, 6e9)),
            "relaxed stiffness",
        ),
        (
            with(rock(), Stiffness::from_moduli(0.0, 5.78e9)),
            "relaxed stiffness",
        ),
        (
            with(water, Stiffness::from_moduli(0.0, 1e6)),
            "relaxed stiffness",
        ),
        (
            rock().with_term(0.0, &Stiffness::ZERO).unwrap_err(),
            "tau is 0",
        ),
        (Carcione::new(&[swapped]).unwrap_err(), "pair 3"),
        (Carcione::new(&[]).unwrap_err(), "at least one"),
        (
            Preset::Sandstone
                .attenuation()
                .with_deviator(0)
                .unwrap_err(),
            "deviator is 0",
        ),
        (
            ConstantQ::new([10.0, 1.0], 3.0, None).unwrap_err(),
            "[10, 1]",
        ),
        (
            ConstantQ::new([1.0, f64::NAN], 3.0, None).unwrap_err(),
            "NaN",
        ),
        (
            ConstantQ::new([1.0, 10.0], 3.0, Some(0)).unwrap_err(),
            "mechanisms is 0",
        ),
        (
            fit.material(2000.0, &isotropic(3000.0, 1700.0), &waves(40.0, 0.0))
                .unwrap_err(),
            "qs is 0",
        ),
        (
            fit.material(
                2000.0,
                &isotropic(3000.0, 1700.0),
                &Quality::Uniform(f64::NAN),
            )
            .unwrap_err(),
            "q is NaN",
        ),
    ];
    for (error, cause) in cases {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn plane_waves_obey_the_dispersion_relation_in_both_forms() {
    let material = Preset::Sandstone.material();
    let system = Viscoelastic::<3>::new(&material).unwrap();
    let k = [0.02, 0.03, 0.06];
    for waves in [
        PlaneWave::travelling(&system, k),
        PlaneWave::travelling(&BlockDiagonal::new(&system), k),
    ] {
        assert_eq!(waves.len(), 3);
        for (wave, entry) in waves.iter().zip([(0, 0), (4, 4), (4, 4)]) {
            let s = Complex64::new(-wave.decay_rate(), wave.angular_frequency());
            let residual = 1.0 + material.modulus(entry, s) * 0.07 * 0.07 / (2500.0 * s * s);
            assert!(residual.norm() < 1e-12);
        }
    }
}

/// The two S waves of isotropic rock share an eigenvalue, which makes their fields hard to find.
#[test]
fn plane_waves_solve_the_system_where_two_have_one_speed() {
    let system = Viscoelastic::<3>::new(&Preset::Sandstone.material()).unwrap();
    let stiffness = dg_core::Material::new(&system).unwrap().stiffness().clone();
    let unit = TAU / 100.0;
    for k in [[unit, -unit, 0.0], [0.0, 0.0, unit], [0.02, 0.03, 0.06]] {
        let waves = PlaneWave::travelling(&system, k);
        assert_eq!(waves.len(), 3);
        for wave in waves {
            // A quarter of a wavelength on, a wave is its own derivative with respect to the phase.
            let quarter = k.map(|own| own * PI / 2.0 / k.iter().map(|k| k * k).sum::<f64>());
            let (here, slope) = (wave.at([0.0; 3], 0.0), wave.at(quarter, 0.0));
            let (mut forces, mut strains) =
                ([0.0; 3], system.relaxation().unwrap().apply(&here[3..]));
            for a in Viscoelastic::<3>::COUPLINGS {
                forces[a.velocity] += a.value * k[a.axis] * slope[3 + a.stress] / 2500.0;
                strains[a.stress] += a.value * k[a.axis] * slope[a.velocity];
            }
            let rate =
                |i: usize| -wave.decay_rate() * here[i] - wave.angular_frequency() * slope[i];
            for (first, rates) in [(0, forces.to_vec()), (3, stiffness.apply(&strains))] {
                let size = (first..first + rates.len())
                    .map(|i| here[i].hypot(slope[i]))
                    .fold(0.0, f64::max);
                for (i, expected) in (first..).zip(rates) {
                    let residual = (rate(i) - expected) / (size * wave.angular_frequency());
                    assert!(residual.abs() < 1e-12, "{k:?}, field {i}: {residual:e}");
                }
            }
        }
    }
}

#[test]
fn mechanisms_in_proportion_hold_q_and_have_parallel_columns() {
    let rock = isotropic(3600.0, 1700.0);
    for band in [ConstantQ::default_band(10.0), [0.1, 100.0], [5.0, 20.0]] {
        let own = ConstantQ::new(band, 10.0, None).unwrap();
        for near in [20.0, 80.0, f64::INFINITY] {
            let shared = own.clone().in_proportion_near(near);
            for (qs, ratio) in
                (0..90).map(|i| (8.0 * 1.06f64.powi(i), [1.0, 2.0, 3.3][i as usize % 3]))
            {
                let quality = Quality::Waves { qp: ratio * qs, qs };
                let error = |fit: &ConstantQ| {
                    fit.worst_error(&fit.material(2000.0, &rock, &quality).unwrap(), &quality)
                };
                assert!(
                    error(&shared) <= error(&own) + 0.015,
                    "{band:?}, {near}, {qs}: {} against {}",
                    error(&shared),
                    error(&own)
                );
            }
        }
    }

    let fit = ConstantQ::new(ConstantQ::default_band(10.0), 10.0, None)
        .unwrap()
        .in_proportion_near(80.0);
    let ratios = [(90.0, 45.0), (500.0, 150.0)].map(|(qp, qs)| {
        let material = fit
            .material(2000.0, &rock, &Quality::Waves { qp, qs })
            .unwrap();
        let system =
            dg_core::Material::new(&Viscoelastic::<3>::varying(&material).unwrap()).unwrap();
        (0..6)
            .map(|i| system.stiffness()[(i, 12 + i)] / system.stiffness()[(i, 6 + i)])
            .collect::<Vec<_>>()
    });
    assert!(
        ratios
            .iter()
            .flatten()
            .all(|ratio| (ratio / ratios[0][0] - 1.0).abs() < 1e-14),
        "{ratios:?}"
    );
}
