//! Each check fails on a physics or a flux that is wrong on purpose.

use std::sync::atomic::{AtomicU32, Ordering};

use dg_core::checks::{self, Checks, Failure};
use dg_core::{
    Boundary, Constitutive, Coupling, Discretization, Flux, FluxMatrices, Inadmissible, Material,
    Matrix, NodalSpace, Penalty, Solver, SymmetricHyperbolic, Upwind,
};
use physics_elastic::{Elastic, Stiffness};
use physics_viscoelastic::{Preset, Viscoelastic};

/// The paper's equations for xz shear, with Q_s⁻¹ = diag(C⁻¹, 1) and its unscaled memory variable a:
/// σ' = c55 (γ' + e) and a' = −(T + 1/τ_σ) e, where e = a + Tσ/c55 and T = 1/τ_ε − 1/τ_σ.
#[derive(Clone, Debug)]
struct Unscaled(Preset);

impl SymmetricHyperbolic<2> for Unscaled {
    const VELOCITIES: usize = 2;
    const STRESSES: usize = 3;
    const COUPLINGS: &'static [Coupling] = Elastic::<2>::COUPLINGS;

    fn constitutive(&self) -> Constitutive {
        let mut q = Matrix::identity(4);
        q.set_block(0, 0, &self.0.stiffness().restricted(2));
        Constitutive::Stiffness(q)
    }

    fn density(&self) -> Matrix {
        Matrix::scalar(2, self.0.density())
    }

    fn relaxation(&self) -> Option<Matrix> {
        let (times, c55) = (self.0.times(), self.0.stiffness()[(4, 4)]);
        let t = 1.0 / times.tau_epsilon[2] - 1.0 / times.tau_sigma[2];
        let rate = t + 1.0 / times.tau_sigma[2];
        let mut s = Matrix::zeros(4, 4);
        s.set_block(
            2,
            2,
            &Matrix::from_rows(&[[t / c55, 1.0], [-rate * t / c55, -rate]]),
        );
        Some(s)
    }
}

#[derive(Clone)]
struct Matrices {
    stiffness: Matrix,
    density: Matrix,
}

impl SymmetricHyperbolic<2> for Matrices {
    const VELOCITIES: usize = 2;
    const STRESSES: usize = 3;
    const COUPLINGS: &'static [Coupling] = Elastic::<2>::COUPLINGS;

    fn constitutive(&self) -> Constitutive {
        Constitutive::Stiffness(self.stiffness.clone())
    }

    fn density(&self) -> Matrix {
        self.density.clone()
    }
}

/// A solid whose copies are 1 % denser than itself, so that the solver's waves are not its own.
struct Swelling(f64);

impl Clone for Swelling {
    fn clone(&self) -> Self {
        Self(1.01 * self.0)
    }
}

impl SymmetricHyperbolic<2> for Swelling {
    const VELOCITIES: usize = 2;
    const STRESSES: usize = 3;
    const COUPLINGS: &'static [Coupling] = Elastic::<2>::COUPLINGS;

    fn constitutive(&self) -> Constitutive {
        rock().constitutive()
    }

    fn density(&self) -> Matrix {
        Matrix::scalar(2, self.0)
    }
}

/// The upwind flux times a factor.
#[derive(Clone)]
struct Scaled(f64);

impl Flux for Scaled {
    fn matrices(&self, inner: &Material, outer: &Material, normal: &[f64]) -> FluxMatrices {
        let mut flux = Upwind.matrices(inner, outer, normal);
        for matrix in [
            &mut flux.v_from_v,
            &mut flux.v_from_t,
            &mut flux.t_from_v,
            &mut flux.t_from_t,
        ] {
            *matrix = &*matrix * self.0;
        }
        flux
    }
}

/// A flux that answers differently each time that it is asked.
struct Drifting(AtomicU32);

impl Flux for Drifting {
    fn matrices(&self, inner: &Material, outer: &Material, normal: &[f64]) -> FluxMatrices {
        let calls = self.0.fetch_add(1, Ordering::Relaxed);
        Penalty::new(0.5 + 1e-7 * f64::from(calls)).matrices(inner, outer, normal)
    }
}

fn rock() -> Elastic<2> {
    Elastic::isotropic(2500.0, 3200.0, 1800.0).unwrap()
}

fn small() -> (Discretization<2>, Vec<f64>) {
    let discretization = checks::random_discretization(&[rock()], [2, 1], 2, 4).unwrap();
    let state = checks::random_state(&NodalSpace::new(&discretization), 4);
    (discretization, state)
}

#[test]
fn the_papers_unscaled_memory_variables_are_inadmissible() {
    for &preset in Preset::ALL {
        let found = Checks::<2>::new().run(&[Unscaled(preset)], 0).unwrap_err();
        let Failure::Admissibility(Inadmissible::NotPositive { matrix, eigenvalue }) =
            found.failure
        else {
            panic!("{found}");
        };
        assert!(matrix.contains('S') && eigenvalue < -1.0);
        assert!(found.to_string().starts_with("admissibility"));

        // Only the energy is wrong: the shear wave is that of the admissible form.
        let k = [0.0, 1e-3 / preset.times().tau_sigma[0]];
        let admissible = Viscoelastic::<2>::new(&preset.material()).unwrap();
        let [printed, ours] = [
            dg_core::PlaneWave::travelling(&Unscaled(preset), k),
            dg_core::PlaneWave::travelling(&admissible, k),
        ];
        assert!((printed[1].decay_rate() / ours[1].decay_rate() - 1.0).abs() < 1e-6);
    }
}

#[test]
fn lopsided_or_indefinite_matrices_are_inadmissible() {
    let good = Matrices {
        stiffness: Stiffness::from_moduli(2.0, 1.0).restricted(2),
        density: Matrix::identity(2),
    };
    checks::admissibility(&good).unwrap();
    let lopsided = Matrices {
        density: Matrix::from_rows(&[[1.0, 0.1], [0.0, 1.0]]),
        ..good.clone()
    };
    assert!(matches!(
        checks::admissibility(&lopsided),
        Err(Failure::Admissibility(Inadmissible::NotSymmetric { .. }))
    ));
    let indefinite = Matrices {
        stiffness: Stiffness::from_moduli(2.0, -1.0).restricted(2),
        ..good
    };
    assert!(matches!(
        checks::admissibility(&indefinite),
        Err(Failure::Admissibility(Inadmissible::NotPositive { .. }))
    ));
}

#[test]
fn a_flux_that_is_off_by_a_millionth_breaks_the_energy_identity() {
    let (discretization, state) = small();
    let result = checks::energy_identity(
        &discretization.with_flux(Scaled(1.0 + 1e-6)),
        &state,
        &|face| face.upwind_loss(),
    );
    assert!(matches!(result, Err(Failure::EnergyIdentity { .. })));
}

#[test]
fn a_negative_penalty_creates_energy_and_grows() {
    let found = Checks::<2>::of_flux(Penalty::split(0.5, -1e-4))
        .run(&[rock()], 0)
        .unwrap_err();
    assert!(
        matches!(found.failure, Failure::Dissipation { .. }),
        "{found}"
    );

    let spectrum = checks::spectrum(&small().0.with_flux(Penalty::new(-1e-4))).unwrap();
    assert!(
        matches!(checks::stable_spectrum(&spectrum), Err(Failure::GrowingMode { eigenvalue, .. }) if eigenvalue.re > 0.0)
    );
}

#[test]
fn a_faint_penalty_leaves_the_imaginary_axis() {
    let closed = small().0.with_boundary(2, Boundary::Free);
    let on_axis = |alpha| {
        checks::imaginary_spectrum(
            &checks::spectrum(&closed.clone().with_flux(Penalty::new(alpha))).unwrap(),
        )
    };
    on_axis(0.0).unwrap();
    assert!(matches!(on_axis(1e-6), Err(Failure::OffAxis { .. })));
}

#[test]
fn a_step_that_ignores_a_strong_penalty_is_unstable() {
    let discretization = small().0;
    let plan = Solver::builder(&discretization)
        .local_time_stepping(false)
        .plan()
        .unwrap();
    let spectrum = checks::spectrum(&discretization.clone().with_flux(Penalty::new(5.0))).unwrap();
    assert!(
        matches!(checks::stable_step(&plan, &spectrum), Err(Failure::UnstableStep { dt, limit, .. }) if dt > limit)
    );
}

#[test]
fn a_physics_that_changes_when_cloned_does_not_converge() {
    checks::convergence(&rock(), Upwind, 2, [6, 12], 2.8).unwrap();
    let result = checks::convergence(&Swelling(2500.0), Upwind, 2, [6, 12], 1.0);
    assert!(
        matches!(result, Err(Failure::Convergence { .. })),
        "{result:?}"
    );
}

#[test]
fn a_drifting_flux_parts_the_two_operators() {
    let (discretization, state) = small();
    let result = checks::tuned_equals_plain(
        &discretization.with_flux(Drifting(AtomicU32::new(0))),
        &state,
    );
    assert!(
        matches!(result, Err(Failure::TunedDiffers { .. })),
        "{result:?}"
    );
}
