//! Polynomials on the reference triangle and tetrahedron.

pub(crate) mod basis;
pub(crate) mod modal;
pub(crate) mod nodal;
pub(crate) mod nodes;
pub(crate) mod quadrature;
#[cfg(test)]
mod tests;
