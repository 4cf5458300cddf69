//! The weight-adjusted products of a block whose material varies inside its elements.
//!
//! What varies is computed first, into extra fields after the right-hand side. The block's usual inverse mass matrix
//! then applies what is constant, and adds those in.

pub(crate) mod collapsed;
pub(crate) mod conditioning;
pub(crate) mod energy;
pub(crate) mod gathered;
pub(crate) mod product;
pub(crate) mod sampled;
