//! How the equations are solved.

use dg_core::{Discretization, MAX_ORDER, Penalty, Precision, Solver, SolverBuilder};

use crate::diagnostics::{Cause, Error, Log};

/// How a [`Simulation`](crate::Simulation) solves its model. The defaults aim at an error of 1 %.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Settings {
    order: Option<usize>,
    precision: Precision,
    pub(crate) element_size: Option<f64>,
}

impl Settings {
    /// The polynomial order, from 1 to 8; by default 7 in 2D and 6 in 3D.
    pub fn order(mut self, order: usize) -> Self {
        self.order = Some(order);
        self
    }

    /// The floating-point type of the fields; `f32` by default.
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// The size of all elements. By default each layer's follows from its slowest wave and the sources' band.
    pub fn element_size(mut self, size: f64) -> Self {
        self.element_size = Some(size);
        self
    }

    pub(crate) fn solver(&self, dimension: usize, log: &Log) -> Result<SolverSettings, Error> {
        Ok(SolverSettings {
            precision: self.precision,
            ..SolverSettings::new(dimension, self.order, log)?
        })
    }
}

/// The solver's settings, with none left open.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct SolverSettings {
    pub order: usize,
    pub precision: Precision,
    /// On stress and on velocity; `None` is the upwind flux.
    pub penalties: Option<[f64; 2]>,
    pub cfl: f64,
    pub local_time_stepping: bool,
    pub skip_quiet: bool,
}

impl SolverSettings {
    /// The defaults. The default order is the one that reaches 1 % soonest.
    pub fn new(dimension: usize, order: Option<usize>, log: &Log) -> Result<Self, Error> {
        let order = order.unwrap_or(if dimension == 2 { 7 } else { 6 });
        if !(1..=MAX_ORDER).contains(&order) {
            let error = log.at("order").error(format!("there is no order {order}"));
            return Err(error
                .with_cause(Cause::OutOfRange {
                    value: order as f64,
                })
                .with_remedy(format!("give one from 1 to {MAX_ORDER}")));
        }
        Ok(Self {
            order,
            precision: Precision::F32,
            penalties: None,
            cfl: 1.0,
            local_time_stepping: true,
            skip_quiet: true,
        })
    }

    pub fn with_flux<const D: usize>(
        &self,
        discretization: Discretization<D>,
    ) -> Discretization<D> {
        match self.penalties {
            Some([stress, velocity]) => discretization.with_flux(Penalty::split(stress, velocity)),
            None => discretization,
        }
    }

    /// A solver with these settings, and no sources or receivers.
    pub fn builder<const D: usize>(&self, discretization: &Discretization<D>) -> SolverBuilder<D> {
        // The model's tags have been checked, and this may be only a piece of its mesh.
        Solver::builder(&discretization.clone().allow_unused_tags())
            .precision(self.precision)
            .cfl(self.cfl)
            .local_time_stepping(self.local_time_stepping)
    }
}
