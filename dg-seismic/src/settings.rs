//! How the equations are solved.

use dg_core::{Discretization, MAX_ORDER, Penalty, Precision, Solver, SolverBuilder};

use crate::diagnostics::{Cause, Error, Log};

pub(crate) const DEFAULT_ACCURACY: f64 = 0.01;

/// How a [`Simulation`](crate::Simulation) solves its model. The defaults aim at an error of 1 %.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Settings {
    accuracy: Option<f64>,
    order: Option<usize>,
    precision: Precision,
    pub(crate) element_size: Option<f64>,
}

impl Settings {
    /// The relative L2 error that each seismogram should stay under, from 0.1 to 1e-4; 0.01 by default.
    ///
    /// It steers the mesh, the order and the absorbing layer. Where it may not be met, there is a warning.
    pub fn accuracy(mut self, accuracy: f64) -> Self {
        self.accuracy = Some(accuracy);
        self
    }

    /// The polynomial order, from 1 to 8; at the default accuracy, 7 in 2D and 6 in 3D.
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
            ..SolverSettings::new(dimension, self.accuracy, self.order, log)?
        })
    }
}

/// The solver's settings, with none left open.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct SolverSettings {
    pub accuracy: f64,
    pub order: usize,
    pub precision: Precision,
    /// On stress and on velocity; `None` is the upwind flux.
    pub penalties: Option<[f64; 2]>,
    pub cfl: f64,
    pub local_time_stepping: bool,
    pub skip_quiet: bool,
}

impl SolverSettings {
    /// The defaults. The default order is the one that reaches the accuracy soonest.
    pub fn new(
        dimension: usize,
        accuracy: Option<f64>,
        order: Option<usize>,
        log: &Log,
    ) -> Result<Self, Error> {
        let accuracy = accuracy.unwrap_or(DEFAULT_ACCURACY);
        if !(1e-4..=0.1).contains(&accuracy) {
            let error = log
                .at("accuracy")
                .error(format!("{accuracy} is not from 0.0001 to 0.1"));
            return Err(error
                .with_cause(Cause::OutOfRange { value: accuracy })
                .with_remedy("give the relative error as a share: 0.01 is 1 %"));
        }
        let order = order.unwrap_or_else(|| Self::order_for(dimension, accuracy));
        if !(1..=MAX_ORDER).contains(&order) {
            let error = log.at("order").error(format!("there is no order {order}"));
            return Err(error
                .with_cause(Cause::OutOfRange {
                    value: order as f64,
                })
                .with_remedy(format!("give one from 1 to {MAX_ORDER}")));
        }
        Ok(Self {
            accuracy,
            order,
            precision: Precision::F32,
            penalties: None,
            cfl: 1.0,
            local_time_stepping: true,
            skip_quiet: true,
        })
    }

    /// One more for each tenth of the error.
    pub fn order_for(dimension: usize, accuracy: f64) -> usize {
        let more = (DEFAULT_ACCURACY / accuracy).log10().round();
        ((9.0 - dimension as f64 + more) as usize).min(MAX_ORDER)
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
