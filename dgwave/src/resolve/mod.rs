//! From a case as typed to a [`Problem`], through the stages of `dg-seismic`.

mod changes;
mod facets;
mod format1;
mod points;
mod problem;
mod stages;

pub(crate) use changes::Changes;
pub use problem::{AnyProblem, Problem};
