//! The plain operator, which reads like the equations. Tests hold the tuned one equal to it.

pub(crate) mod absorbing;
mod curved;
pub(crate) mod operator;
pub(crate) mod wadg;
