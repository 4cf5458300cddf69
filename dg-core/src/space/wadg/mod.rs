//! Material that varies inside an element, by the weight-adjusted method.
//!
//! Each matrix of the material acts on an element's polynomials as "evaluate at the points of a
//! rule, multiply, project back". That map is symmetric and positive wherever the matrix is, so the
//! energy estimate holds with its inverse as the mass matrix.

pub(crate) mod extremes;
pub(crate) mod fill;
pub(crate) mod sample;
pub(crate) mod survey;
