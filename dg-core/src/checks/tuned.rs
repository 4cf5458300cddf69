//! The tuned operator against the plain one.

use super::failure::{Failure, within};
use super::measures::field_weights;
use crate::{Discretization, InstructionSet, NodalSpace, PlainOperator, Precision, Solver};

/// Checks that two steps of the [`Solver`] from `state` are those of the [`PlainOperator`], with every
/// instruction set that this processor has, in `f32` and `f64`.
///
/// The state should be rough, as [`random_state`](super::random_state) is, so that a step changes it much.
pub fn tuned_equals_plain<const D: usize>(
    discretization: &Discretization<D>,
    state: &[f64],
) -> Result<(), Failure> {
    // The second step reads the traces that the first has left.
    const STEPS: usize = 2;
    let operator = PlainOperator::new(discretization);
    crate::error::check_length("the state", operator.space().size(), state.len())?;
    let builder = Solver::builder(discretization).local_time_stepping(false);

    let plan = builder.clone().plan()?;
    let step = |start: Vec<f64>, _| {
        let horner = |sum: Vec<f64>, c: &f64| {
            operator
                .apply(&sum)
                .iter()
                .zip(&start)
                .map(|(rate, u)| c * u + plan.dt() * rate)
                .collect()
        };
        plan.polynomial()
            .coefficients()
            .iter()
            .rev()
            .fold(vec![0.0; start.len()], horner)
    };
    let expected = (0..STEPS).fold(state.to_vec(), step);

    for set in InstructionSet::available() {
        for (precision, tolerance) in [(Precision::F64, 1e-11), (Precision::F32, 2e-5)] {
            let mut solver = builder
                .clone()
                .instruction_set(set)
                .precision(precision)
                .build()?;
            solver.set_state(state)?;
            (0..STEPS).try_for_each(|_| solver.step())?;
            let error: Vec<f64> = solver
                .state()
                .iter()
                .zip(&expected)
                .map(|(a, b)| a - b)
                .collect();
            let difference = size(operator.space(), &error) / size(operator.space(), state);
            if !within(difference, tolerance) {
                return Err(Failure::TunedDiffers {
                    simd: set.name(),
                    precision,
                    difference,
                });
            }
        }
    }
    Ok(())
}

/// A norm of the nodal values. Unlike the energy, it sees a shear stress in a fluid.
pub(super) fn size<const D: usize>(space: &NodalSpace<D>, state: &[f64]) -> f64 {
    let discretization = space.discretization();
    let square = |element: usize| {
        let (values, weights) = (
            space.get(state, element),
            field_weights(discretization.material(element)),
        );
        let terms = weights
            .iter()
            .enumerate()
            .flat_map(|(field, weight)| values.row(field).iter().map(move |u| weight * u * u));
        terms.sum::<f64>()
    };
    (0..discretization.mesh().element_count())
        .map(square)
        .sum::<f64>()
        .sqrt()
}
