//! One set-up for many shots.

use std::sync::Arc;

use super::builder::SolverBuilder;
use super::plan::Plan;
use super::run::Solver;
use crate::engine::start::AnyAssembly;
use crate::{Error, Shot};

/// All that is fixed for a model: the coefficients of its elements, and their time steps.
///
/// It is cheap to clone, and any number of threads can solve [`Shot`]s on it at once.
///
/// ```no_run
/// # use dg_core::*;
/// # use rayon::prelude::*;
/// # fn survey(discretization: &Discretization<2>, shots: &[Shot<2>]) -> Result<Vec<f64>, Error> {
/// let operator = Solver::builder(discretization).operator()?;
/// let energy = |shot: &Shot<2>| {
///     let mut solver = operator.solver(shot)?;
///     solver.run_until(1.0)?;
///     Ok(solver.energy())
/// };
/// shots.par_iter().map(energy).collect()
/// # }
/// ```
#[derive(Clone)]
pub struct Operator<const D: usize> {
    /// That of a shot with nothing in it.
    plan: Arc<Plan<D>>,
    assembly: Arc<dyn AnyAssembly>,
}

impl<const D: usize> SolverBuilder<D> {
    /// Assembles the operator alone. Any sources, receivers or duration given here play no part in it.
    ///
    /// It needs the whole mesh, and not one rank's part.
    pub fn operator(self) -> Result<Operator<D>, Error> {
        if !self.discretization.is_whole() {
            return Err(Error::InParts("an operator for many shots"));
        }
        let plan = Arc::new(self.shot(Shot::new()).plan()?);
        Ok(Operator {
            assembly: plan.assemble()?,
            plan,
        })
    }
}

impl<const D: usize> Operator<D> {
    /// A solver for one shot, at rest at time zero. Only its fields are allocated.
    pub fn solver(&self, shot: &Shot<D>) -> Result<Solver<D>, Error> {
        let plan = self.plan.for_shot(shot)?;
        Ok(Solver::around(
            plan.engine(Arc::clone(&self.assembly)),
            &plan,
        ))
    }
}
