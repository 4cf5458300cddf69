//! The same problem with each field in another unit.

use std::array;

use super::failure::{Failure, within};
use super::random;
use crate::{
    Constitutive, Coupling, Discretization, Flux, Matrix, NodalSpace, Precision, Solver,
    SymmetricHyperbolic,
};

/// Checks that the step, and the state after two steps, are the same when each field is measured in
/// another unit. The units differ by up to 1e13, and the mesh is a small random one of these materials.
pub fn unit_independence<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: &[P],
    flux: impl Flux + Clone,
    seed: u64,
) -> Result<(), Failure> {
    with_flux(materials, &|own| own.with_flux(flux.clone()), seed)
}

pub(super) fn with_flux<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: &[P],
    set_flux: &dyn Fn(Discretization<D>) -> Discretization<D>,
    seed: u64,
) -> Result<(), Failure> {
    let rescaled: Vec<_> = materials.iter().cloned().map(Rescaled::new).collect();
    let cells = array::from_fn(|axis| [3, 2, 1][axis]);
    let length = random::natural_length(materials)?;
    let given = set_flux(random::of_length(materials, cells, 2, length, seed)?);
    let other = set_flux(random::of_length(&rescaled, cells, 2, length, seed)?);
    let space = NodalSpace::new(&given);
    let state = super::random_state(&space, seed);
    let convert = |state: &[f64], power: i32| {
        let mut converted = state.to_vec();
        for element in 0..given.mesh().element_count() {
            let values = space.get(state, element);
            let factor = |field: usize| match field.checked_sub(P::VELOCITIES) {
                None => velocity_unit(field).powi(power),
                Some(stress) => stress_unit(stress).powi(power),
            };
            let factors: Vec<f64> = (0..values.rows()).map(factor).collect();
            space.set(
                &mut converted,
                element,
                &(&Matrix::diagonal(&factors) * &values),
            );
        }
        converted
    };

    for (precision, tolerance) in [(Precision::F64, 1e-9), (Precision::F32, 4e-5)] {
        let run = |discretization: &Discretization<D>, state: &[f64]| {
            let builder = Solver::builder(discretization).precision(precision);
            let mut solver = builder.local_time_stepping(false).build()?;
            solver.set_state(state)?;
            (0..2).try_for_each(|_| solver.step())?;
            Ok::<_, Failure>((solver.dt(), solver.state()))
        };
        let (dt, expected) = run(&given, &state)?;
        let (other_dt, found) = run(&other, &convert(&state, -1))?;
        let found = convert(&found, 1);
        let error: Vec<f64> = found.iter().zip(&expected).map(|(a, b)| a - b).collect();
        let size = |state: &[f64]| super::tuned::size(&space, state);
        for (what, difference) in [
            ("the step", (other_dt / dt - 1.0).abs()),
            ("the state", size(&error) / size(&state)),
        ] {
            if !within(difference, tolerance) {
                return Err(Failure::Units {
                    what,
                    precision,
                    difference,
                });
            }
        }
    }
    Ok(())
}

/// Powers of two, so that converting is exact.
const UNITS: [f64; 5] = [4194304.0, 1.0 / 2097152.0, 32.0, 1.0 / 2048.0, 16384.0];

const fn velocity_unit(velocity: usize) -> f64 {
    UNITS[velocity % UNITS.len()]
}

const fn stress_unit(stress: usize) -> f64 {
    UNITS[(2 * stress + 1) % UNITS.len()]
}

/// As many as the largest system has entries in its A_i.
const MOST_COUPLINGS: usize = 3 * 8 * 12;

/// A physics whose fields are those of another, each over a unit of its own.
#[derive(Clone)]
pub(super) struct Rescaled<const D: usize, P> {
    physics: P,
    lossy: bool,
}

impl<const D: usize, P: SymmetricHyperbolic<D>> Rescaled<D, P> {
    const PADDED: &'static [Coupling; MOST_COUPLINGS] = &{
        let mut all = [Coupling::new(0, 0, 0, 0.0); MOST_COUPLINGS];
        let mut k = 0;
        while k < P::COUPLINGS.len() {
            all[k] = P::COUPLINGS[k];
            all[k].value *= stress_unit(all[k].stress) * velocity_unit(all[k].velocity);
            k += 1;
        }
        all
    };

    fn new(physics: P) -> Self {
        Self {
            physics,
            lossy: true,
        }
    }

    /// Also without its S and R. One type serves both checks, since each type is a kernel to compile.
    pub fn lossless(physics: P) -> Self {
        Self {
            physics,
            lossy: false,
        }
    }
}

fn in_units(matrix: &Matrix, unit: impl Fn(usize) -> f64) -> Matrix {
    Matrix::from_fn(matrix.rows(), matrix.columns(), |i, j| {
        matrix[(i, j)] * unit(i) * unit(j)
    })
}

impl<const D: usize, P: SymmetricHyperbolic<D>> SymmetricHyperbolic<D> for Rescaled<D, P> {
    const VELOCITIES: usize = P::VELOCITIES;
    const STRESSES: usize = P::STRESSES;
    const COUPLINGS: &'static [Coupling] = Self::PADDED.split_at(P::COUPLINGS.len()).0;

    fn constitutive(&self) -> Constitutive {
        match self.physics.constitutive() {
            Constitutive::Compliance(own) => Constitutive::Compliance(in_units(&own, stress_unit)),
            Constitutive::Stiffness(own) => {
                Constitutive::Stiffness(in_units(&own, |i| stress_unit(i).recip()))
            }
        }
    }

    fn density(&self) -> Matrix {
        in_units(&self.physics.density(), velocity_unit)
    }

    fn relaxation(&self) -> Option<Matrix> {
        let own = self.physics.relaxation().filter(|_| self.lossy)?;
        Some(in_units(&own, stress_unit))
    }

    fn drag(&self) -> Option<Matrix> {
        let own = self.physics.drag().filter(|_| self.lossy)?;
        Some(in_units(&own, velocity_unit))
    }
}
