//! The tuned solver: an operator, a shot and a state, put together.

pub(crate) mod builder;
pub(crate) mod growth;
pub(crate) mod operator;
pub(crate) mod plan;
pub(crate) mod run;
pub(crate) mod saved;
pub(crate) mod state;
pub(crate) mod transfer;
pub(crate) mod wavefield;
